"""Every option either works for a kind or is refused in one line."""

from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

import depparse
from depparse.cli import main
from depparse.io.writers.formats import FORMATS
from depparse.loglinear import estimators
from depparse.models.kinds import KINDS, all_options
from tests.samples import EACH_KIND, RELEASED, TEST, corpus_for, oldest_release

# For each training option, something other than its default.
VALUES = {
    "epochs": 3, "layers": 1, "width": 64, "decoder": "spanning", "augment": False,
    "vectors": "vectors", "init": RELEASED / "format-1" / "neural.depparse", "resume": True,
    "lexicon": "lexicon", "encoder": "other", "device": "cpu:0", "features": 100,
    "tags": "xpos", "smoothing": "pilot", "tag_beam": 0.5, "ngram": 2,
    "estimator": "correct-parses", "candidates": 5, "folds": 3, "sigma": 7, "margin": 0,
    "preset": "paper", "depth": 2, "pre_head": 1, "markov": False, "branching": 1, "open_sites": 1,
    "words": 1, "frequency": 2, "beam": 5, "head_rules": "rules",
    "bilexical": False, "proper": True,
    "function_words": "det", "arguments": "nsubj", "merging": "do+n't", "class_features": "Number",
    "agreement": "Tense", "movement": False, "movement_bias": 0, "moved_strings": 1,
    "span_beam": 5, "edge_budget": 999, "pruning": False,
}  # fmt: skip
QUICK = {
    "neural": ["--epochs=8"],
    "transformer": ["--epochs=2"],
    "rerank": ["--folds=2", "--candidates=10"],
}
REFUSED = {
    "treegram": {"--confidence", "--kbest=2", "--keep=head,deprel", "--keep=all", "--keep=upos"},
    "tesniere": {"--confidence", "--kbest=2", "--keep=head,deprel", "--keep=all"},
}


@pytest.mark.parametrize("kind", EACH_KIND)
def test_training_options(run, kind, monkeypatch, request):
    monkeypatch.setattr(estimators, "ANNEALING_STEPS", 100)
    Path("vectors").write_text("the 1 0\na 0 1\n")
    Path("lexicon").write_text("oxen ox NOUN\n")
    Path("rules").write_text("head S right\n")
    depparse.write(list(depparse.read(corpus_for(kind)))[:16], "corpus", format=KINDS[kind].format)
    common = ["train", "corpus", "--kind", kind, "--dev=corpus", "--seed=2", "--jobs=2"]
    encoder = []
    if kind == "transformer":
        from scripts.testing.tiny_encoder import write_tiny_encoder

        encoder = ["--encoder", request.getfixturevalue("tiny_encoder")]
        write_tiny_encoder(Path("other"), "bert")
    run(*common, *encoder, *QUICK.get(kind, []), "-o", "plain")
    for name, option in all_options().items():
        # A transformer starts only from another, and has that one's encoder.
        value = "plain" if (kind, name) == ("transformer", "init") else VALUES[name]
        flag = option.flag.replace("--", "--no-") if value is False else option.flag
        arguments = [*common, *([] if name == "init" else encoder), *QUICK.get(kind, []), flag]
        arguments += [] if option.type is bool else [value]
        if KINDS[kind].option(name):
            run(*arguments)
            changed = Path("model.depparse").read_bytes() != Path("plain").read_bytes()
            assert changed == (name not in ("resume", "device")), name
            assert run("parse", input="The ferry left.").stdout
        else:
            assert f"does not apply to kind {kind}" in run(*arguments, status=2).stderr


@pytest.mark.parametrize("kind", EACH_KIND)
def test_parsing_options(run, kind):
    model = oldest_release(kind)
    refused = REFUSED.get(kind, set()) | ({"--format=brackets"} if kind != "treegram" else set())
    for option in (
        *("--confidence", "--kbest=2", "--jobs=2", "--input=conll", "--encoding=latin-1"),
        *(f"--keep={columns}" for columns in ("lemma,feats", "xpos", "upos", "head,deprel", "all")),
        *(f"--format={format}" for format in FORMATS),
    ):
        result = run("parse", TEST, "-m", model, option, status=2 * (option in refused))
        written = result.stdout_bytes
        if option == "--format=xlsx":
            written = b"".join(map((book := ZipFile(BytesIO(written))).read, book.namelist()))
        assert len(result.stderr.splitlines()) == 1 if option in refused else b"owner" in written
    run("parse", TEST, "-m", model, "--output-dir=out")
    assert len(list(Path("out").glob("sample-test.*"))) == 1
    assert "UPOS" in run("eval", TEST, "-m", model, "--raw").stdout
    assert kind in run("info", model).stdout


@pytest.mark.parametrize("command", main.commands)
def test_each_command_has_an_example(run, command):
    assert f"depparse {command}" in run(command, "--help").stdout.partition("Example:")[2]


def test_version_and_completion(run, monkeypatch):
    assert depparse.__version__ in run("--version").stdout
    completing = {
        "_DEPPARSE_COMPLETE": "bash_complete",
        "COMP_WORDS": "depparse train --kind te",
        "COMP_CWORD": "3",
    }
    for name, value in completing.items():
        monkeypatch.setenv(name, value)
    assert run().stdout.split() == ["plain,tesniere"]
