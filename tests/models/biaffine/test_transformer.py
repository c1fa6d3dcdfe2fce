"""The transformer kind, on a tiny encoder with random weights. The tests that walk all kinds
cover saving, options, probabilities and `--keep`."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pytest

import depparse
from depparse.models import kinds
from depparse.store.archive import read_archive, write_archive
from scripts.common.servers import serving
from tests.samples import TEST, TRAIN, assert_valid, is_tree, oldest_release, sentence

needs_torch = pytest.mark.transformer


@pytest.fixture
def encoder(tiny_encoder):
    return shutil.copytree(tiny_encoder, Path("encoder"))


def training(encoder, *more):
    return ["train", TRAIN, "--kind=transformer", "--encoder", encoder, "--jobs=1", *more]


def test_other_kinds_import_no_framework():
    program = f"""
import sys, depparse, depparse.cli
parser = depparse.train(depparse.read({str(TRAIN)!r}), epochs=1, layers=1, width=32)
parser.parse("It fell.")
print(sorted({{"torch", "transformers", "tokenizers"}} & sys.modules.keys()))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"


def test_without_the_extra_the_error_says_how_to_install_it(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    for command in (
        ["train", TRAIN, "--kind=transformer"],
        ["parse", TEST, "-m", oldest_release("transformer")],
    ):
        error = run(*command, status=1).stderr
        assert "pip install '.[transformer]'" in error and "damaged" not in error
    assert kinds.KINDS["neural"].model_class()


@needs_torch
@pytest.mark.parametrize("size", [8, 9, 28])
def test_each_subword_is_read_from_one_window_with_context(size):
    from depparse.models.biaffine.transformer.subwords import window_spans

    for length in range(1, 5 * size):
        spans = list(window_spans(length, size))
        assert [place for _, read in spans for place in read] == list(range(length))
        for shown, read in spans:
            assert len(shown) == min(size, length)
            assert read.start - shown.start >= min(size // 4, read.start)
            assert shown.stop - read.stop >= min(size // 4, length - read.stop)


@needs_torch
def test_a_word_is_found_at_its_first_and_last_subword(trained):
    subwords = trained("transformer")._pipeline.model.encoder.subwords
    sentences = [["the", "xyz", "[SEP]", "\u200b"], ["q" * 50, "ab"] * 20]
    windows, word_ends = subwords.windows(sentences)
    assert len(windows) > 4 and max(map(len, windows)) == subwords.window
    words = [subwords.of_word(form) for forms in sentences for form in forms]
    assert np.concatenate(windows)[word_ends].tolist() == [[ids[0], ids[-1]] for ids in words]
    assert windows[0].count(windows[0][-1]) == 1  # the user's "[SEP]" is text


@needs_torch
def test_sentences_longer_than_the_window_are_learned(tiny_encoder):
    forms = "the price of stock".split() * 15
    corpus = [sentence(" ".join(f"{form}/T{k % 4}/{k}/dep" for k, form in enumerate(forms)))] * 8
    parser = depparse.train(corpus, kind="transformer", encoder=tiny_encoder, epochs=8, jobs=1)
    short, long = parser.parse([forms, forms * 9])
    assert (short.heads, short.upos) == (corpus[0].heads, corpus[0].upos)
    assert is_tree(long.heads) and len(long) == 540


@needs_torch
def test_a_parse_does_not_depend_on_its_batch(trained, gold):
    parser = trained("transformer")
    together = parser.parse(gold * 3, jobs=2)[: len(gold)]
    assert together == [parser.parse([each])[0] for each in gold]


@needs_torch
def test_quantization_survives_an_outlier_input():
    import torch

    from depparse.models.biaffine.transformer.quantized import QuantizedLinear, quantize

    torch.manual_seed(0)
    network, inputs = torch.nn.Sequential(torch.nn.Linear(64, 70)), torch.randn(5, 41, 64)
    inputs[..., 3] *= 100
    with torch.no_grad():
        network[0].weight[:, 3] /= 100
        expected = network(inputs)
    quantize(network, lambda: network(inputs))
    assert isinstance(network[0], QuantizedLinear)
    assert (network(inputs) - expected).std() < 0.03 * expected.std()


@needs_torch
@pytest.mark.parametrize("architecture", ["bert", "electra", "deberta-v2"])
def test_the_model_is_one_file_that_names_its_encoder(run, architecture):
    from scripts.testing.tiny_encoder import write_tiny_encoder

    folder = write_tiny_encoder(Path("my-encoder"), architecture)
    assert "epoch 2/2" in run(*training(folder, "--epochs=2", "--layers=1")).stderr
    shutil.rmtree(folder)
    run("parse", "-o", "out", input="The ferry left. We didn't.")
    assert_valid("out")
    facts = json.loads(run("info", "--json").stdout)
    assert facts["columns"] == ["lemma", "upos", "xpos", "feats", "head", "deprel"]
    name, revision, layers = facts["encoder"].values()
    assert (name, revision[:7], layers) == ("my-encoder", "sha256:", 1)


@needs_torch
def test_an_interrupted_run_resumes_to_the_same_model(run, encoder, monkeypatch):
    from depparse.models.biaffine.transformer import trainer

    arguments = training(encoder, "--dev", TEST, "--epochs=3")
    run(*arguments, "-o", "whole")
    real = trainer.Trainer._step

    def interrupted(self, *given):
        if self.steps == 11:
            raise KeyboardInterrupt
        real(self, *given)

    with monkeypatch.context() as patch:
        patch.setattr(trainer, "CHECKPOINT_SECONDS", -1)
        patch.setattr(trainer.Trainer, "_step", interrupted)
        assert "with --resume" in run(*arguments, "-o", "parts", status=130).stderr
    assert (
        "other options" in run(*arguments, "-o", "parts", "--resume", "--seed=2", status=1).stderr
    )
    assert "resuming after 11 updates" in run(*arguments, "-o", "parts", "--resume").stderr
    assert Path("parts").read_bytes() == Path("whole").read_bytes()


@needs_torch
def test_pickled_weights_are_refused(run, encoder):
    import safetensors.torch
    import torch

    weights = encoder / "model.safetensors"
    torch.save(safetensors.torch.load_file(weights), encoder / "pytorch_model.bin")
    weights.unlink()
    error = run(*training(encoder), status=1).stderr.splitlines()[-1]
    assert error.startswith("encoder: cannot load the encoder") and "safetensors" in error


@needs_torch
def test_an_encoders_own_code_never_runs(run, encoder):
    (encoder / "custom.py").write_text(f"open({str(Path('sprung').resolve())!r}, 'w')")
    config = json.loads((encoder / "config.json").read_text())
    config |= {"model_type": "custom", "auto_map": {"AutoConfig": "custom.Config"}}
    (encoder / "config.json").write_text(json.dumps(config))
    assert "cannot load the encoder" in run(*training(encoder), status=1).stderr
    assert not Path("sprung").exists()


@needs_torch
def test_mistakes_are_named(run, encoder):
    assert "encoder has 2" in run(*training(encoder, "--layers=3"), status=2).stderr
    assert "cannot use --device gpu" in run(*training(encoder, "--device=gpu"), status=2).stderr
    (encoder / "config.json").write_text('{"model_type": "gpt2"}')
    assert "a gpt2 model is not an encoder" in run(*training(encoder), status=1).stderr


@needs_torch
def test_the_server_offers_it(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    query = urlencode({"tokenizer": "", "tagger": "", "parser": "", "data": "The price fell."})
    with serving("-m", oldest_release("transformer")) as server:
        (connection := server.connect()).request("GET", f"/process?{query}")
        reply = json.load(connection.getresponse())
        connection.close()
    assert reply["model"] == "transformer" and "\tnsubj\t" in reply["result"]


@needs_torch
@pytest.mark.parametrize(
    ("architecture", "cause"),
    [
        ("eurobert", None),
        ("deberta", None),
        ("xmod", "set default_language"),
        ("longformer", "a longformer encoder cannot be trained"),
    ],
)
def test_an_encoder_works_or_is_refused_before_training(run, architecture, cause):
    from scripts.testing.tiny_encoder import write_tiny_encoder

    folder = write_tiny_encoder(Path("other"), architecture)
    said = run(*training(folder, "--epochs=1"), status=1 if cause else 0).stderr
    if cause:
        assert cause in said.splitlines()[-1] and "loss" not in said
    else:
        assert "\troot\t" in run("parse", input="It fell.").stdout


@needs_torch
@pytest.mark.parametrize(
    "settings",
    [
        {"tokenizer_class": "BertJapaneseTokenizer", "word_tokenizer_type": "sudachi"},
        {"tokenizer_class": "BertJapaneseTokenizer", "word_tokenizer_type": "basic"},
        {"tokenizer_class": "PhobertTokenizer"},
    ],
)
def test_a_slow_tokenizer_is_named_as_the_cause(run, encoder, settings):
    (encoder / "tokenizer.json").unlink()
    (encoder / "vocab.txt").write_text("a 1\nb 1\n")
    (encoder / "bpe.codes").write_text("a b 1\n")
    (encoder / "tokenizer_config.json").write_text(json.dumps(settings))
    assert "has a fast tokenizer" in run(*training(encoder), status=1).stderr


@needs_torch
def test_an_architecture_that_is_not_installed_is_no_damage(run):
    state = read_archive(oldest_release("transformer"))
    encoder = state["model"]["encoder"]
    encoder["config"] = json.dumps(json.loads(encoder["config"]) | {"model_type": "newer"})
    write_archive("model", state)
    error = run("info", "model", status=1).stderr
    assert error.startswith("model: ") and "no architecture 'newer'" in error
    assert "damaged" not in error


@needs_torch
def test_no_kernel_is_fetched_and_no_conversion_is_asked_for(run, encoder, monkeypatch):
    import transformers
    from transformers import modeling_utils

    calls, tokenizer = [], transformers.AutoTokenizer.from_pretrained(encoder)
    for name in ("kernelize", "auto_conversion"):
        monkeypatch.setattr(modeling_utils, name, lambda *_, name=name, **__: calls.append(name))
    run(*training(encoder, "--epochs=1"))
    # A hub whose model has a config and a tokenizer, and no safetensors.
    monkeypatch.delenv("DISABLE_SAFETENSORS_CONVERSION", raising=False)
    monkeypatch.setattr(transformers.utils, "cached_file", lambda _, name: encoder / name)
    monkeypatch.setattr(transformers.AutoTokenizer, "from_pretrained", lambda *_, **__: tokenizer)
    monkeypatch.setattr(modeling_utils, "cached_file", lambda *_, **__: None)
    monkeypatch.setattr(modeling_utils, "has_file", lambda *_, **__: False)
    assert "safetensors" in run(*training("owner/pickled"), status=1).stderr
    assert calls == []


@needs_torch
def test_a_lack_of_memory_is_one_line(run, encoder, monkeypatch):
    import torch

    from depparse.models.biaffine.transformer import trainer

    def exhausted(*_):
        raise torch.OutOfMemoryError("Tried to allocate 2 GiB")

    monkeypatch.setattr(trainer, "batch_loss", exhausted)
    assert "out of memory; use fewer --layers" in run(*training(encoder), status=1).stderr


def renamed(sentences):
    """In another scheme: without XPOS, with a subtype for subjects, and with no determiners."""
    for each in sentences:
        each.xpos = ["_"] * len(each)
        each.deprels = [{"nsubj": "nsubj:own", "det": "amod"}.get(x, x) for x in each.deprels]
        yield each


@needs_torch
@pytest.mark.parametrize("decoder", ["projective", "spanning"])
def test_adapting_keeps_what_was_learned_and_takes_the_new_tags(trained, tiny_encoder, decoder):
    trained("transformer").save("start.depparse")
    corpus, test = list(renamed(depparse.read(TRAIN))), list(renamed(depparse.read(TEST)))

    def accuracy(**start):
        parser = depparse.train(corpus, kind="transformer", epochs=1, decoder=decoder, **start)
        parser.save("new.depparse")
        parses = depparse.load("new.depparse").parse([each.forms for each in test])
        words = [
            pair for both in zip(parses, test, strict=True) for pair in zip(*both, strict=True)
        ]
        assert {(x.xpos, x.deprel in ("det", "nsubj")) for x, _ in words} == {("_", False)}
        subjects = [x.deprel == gold.deprel for x, gold in words if gold.deprel == "nsubj:own"]
        return np.mean([(x.head, x.upos) == (y.head, y.upos) for x, y in words]), np.mean(subjects)

    adapted, afresh = accuracy(init="start.depparse"), accuracy(encoder=tiny_encoder)
    assert adapted[0] > afresh[0] + 0.2 and adapted[1] > 0.5


@needs_torch
def test_a_dequantized_encoder_gives_nearly_the_same_vectors():
    import torch

    from depparse.models.biaffine.transformer.quantized import dequantize, quantized_layers

    encoder = depparse.load(oldest_release("transformer"))._pipeline.model.encoder
    with torch.no_grad():
        before = encoder([["The", "price", "fell"]])
        dequantize(encoder.transformer)
        after = encoder([["The", "price", "fell"]])
    assert not quantized_layers(encoder.transformer)
    assert 0 < (after - before).norm() < 0.02 * before.norm()


@needs_torch
def test_a_starting_model_brings_its_own_kind_and_encoder(run):
    start = oldest_release("transformer")
    adapting = "train", TRAIN, "--init", start
    assert "--kind transformer" in run(*adapting, status=1).stderr
    assert "leave out" in run(*adapting, "--kind=transformer", "--layers=1", status=2).stderr
