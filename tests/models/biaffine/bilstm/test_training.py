from pathlib import Path

import numpy as np
import pytest

import depparse
from depparse.base.characters import Casing
from depparse.base.strings import Strings
from depparse.lemmas.edit_script import EditScript
from depparse.lemmas.lemmatizer import Lemmatizer
from depparse.models.biaffine import inventory
from depparse.models.biaffine.bilstm.training import hyperparameters, trainer
from depparse.store.installed import bundled_path
from depparse.training import small_corpus
from tests.samples import TEST, TRAIN, assert_valid, sentence

SMALL = {"layers": 1, "width": 32}
FLAGS = ["--layers=1", "--width=32", "--epochs=6"]


def train(corpus, **options):
    return depparse.train(corpus, **SMALL | options)


def test_the_same_seed_and_jobs_give_the_same_bytes(run, monkeypatch):
    monkeypatch.setattr(trainer, "MIN_SHARD_WORDS", 10)
    for name, seed in (("one", 1), ("again", 1), ("other", 2)):
        run("train", TRAIN, *FLAGS, "--jobs=2", "--seed", seed, "-o", name)
    assert Path("one").read_bytes() == Path("again").read_bytes() != Path("other").read_bytes()
    assert not list(Path().glob("*.checkpoint"))


def test_an_interrupted_run_resumes_to_the_same_model(run, monkeypatch):
    Path("vectors").write_text("the 1 0\na 0 1\nof 1 1\n")
    arguments = ["train", TRAIN, "--dev", TEST, *FLAGS, "--vectors", "vectors"]
    assert "dev:" in run(*arguments, "-o", "whole").stderr
    real = trainer.Trainer._epoch

    def interrupted(self, pool):
        if self.epochs_done == 3:
            raise KeyboardInterrupt
        return real(self, pool)

    with monkeypatch.context() as patch:
        patch.setattr(trainer, "CHECKPOINT_SECONDS", -1)
        patch.setattr(trainer.Trainer, "_epoch", interrupted)
        notes = run(*arguments, "-o", "parts", status=130).stderr
    assert "to go on from parts.checkpoint, repeat the command with --resume" in notes
    assert not Path("parts").exists()
    error = run("parse", TEST, "-m", "parts.checkpoint", status=1).stderr
    assert "this is a checkpoint" in error and "damaged" not in error
    assert (
        "other options" in run(*arguments, "-o", "parts", "--resume", "--seed=2", status=1).stderr
    )
    arguments[-1] = Path("vectors").rename("moved")
    Path("vectors").write_text("the 0 1\na 1 0\nof 1 1\n")
    changed = run(*arguments[:-1], "vectors", "-o", "parts", "--resume", status=1)
    assert "other files" in changed.stderr
    assert "resuming after epoch 3" in run(*arguments, "-o", "parts", "--resume").stderr
    assert Path("parts").read_bytes() == Path("whole").read_bytes()


@pytest.mark.parametrize(
    ("by_epoch", "kept"),
    [([10, 90, 50], 2), ([70, 82, 81], 3), ([82, 79, 76], 2), ([100, 100, 100], 3)],
)
def test_a_dev_share_is_held_out_and_the_last_epoch_near_the_best_kept(
    caplog, monkeypatch, by_epoch, kept
):
    monkeypatch.setattr(small_corpus, "MAX_SENTENCES", 0)
    scores = iter(by_epoch)  # the dev set has about 100 words, so a standard error is 4 points
    monkeypatch.setattr(trainer, "dev_scores", lambda model, dev: {"UAS": next(scores)})
    with caplog.at_level("INFO", "depparse"):
        train(list(depparse.read(TRAIN)) * 8, epochs=3)
    assert "holding out 13 sentences" in caplog.text and f"keeping epoch {kept}" in caplog.text


def test_the_schedule_scales_with_the_corpus():
    small, large = (
        hyperparameters.Hyperparameters.for_corpus(words, None) for words in (20_000, 2_000_000)
    )
    assert small.epochs > large.epochs and small.batch_words < large.batch_words


@pytest.mark.parametrize("words", [500_000, 2_000_000, 100_000_000])
def test_a_large_corpus_has_a_budget_of_updates(words):
    usual = hyperparameters.Hyperparameters.for_corpus(words, None)
    assert 0.95 < usual.epochs * usual.max_batches / hyperparameters.MAX_UPDATES <= 1
    assert usual.max_batches * usual.batch_words <= words
    assert hyperparameters.Hyperparameters.for_corpus(words, 30).max_batches is None


def test_the_budget_is_kept(monkeypatch):
    steps, real = [], trainer.Optimizer.step
    monkeypatch.setattr(hyperparameters, "MAX_UPDATES", 8)
    monkeypatch.setattr(small_corpus, "MAX_SENTENCES", 0)
    monkeypatch.setattr(trainer.Optimizer, "step", lambda *given: steps.append(real(*given)))
    train(list(depparse.read(TRAIN)) * 3, epochs=None)
    assert len(steps) == 8


def test_non_projective_arcs_choose_the_spanning_decoder_and_are_learned():
    corpus = [sentence("a/X/3 b/Y/4 c/Z/0 d/W/3")] * 30
    parser = train(corpus)
    assert parser.info()["decoder"] == "spanning"
    assert parser.parse([list("abcd")])[0].heads == [3, 4, 0, 3]
    assert train(corpus, decoder="projective").parse([list("abcd")])[0].heads != [3, 4, 0, 3]


def test_partial_trees_add_up_and_lacking_columns_stay_blank():
    corpus = [sentence("a/_/2 b/_/_ c/_/_ d/_/3"), sentence("a/_/_ b/_/3 c/_/0 d/_/_")] * 20
    (parsed,) = train(corpus).parse([list("abcd")])
    assert parsed.heads == [2, 3, 0, 3]
    assert not any(map(parsed.has, ("lemma", "upos", "xpos", "feats", "deprel")))


def test_a_huge_tag_set_is_capped_with_a_warning(caplog):
    corpus = [each.copy() for each in list(depparse.read(TRAIN)) * 70]
    for number, word in enumerate(word for each in corpus for word in each):
        word.xpos = f"tag{number}"
    parser = train(corpus, epochs=1)
    assert parser.info()["classes"]["xpos"] == inventory.MAX_CLASSES
    assert "XPOS has 20," in caplog.text


def test_init_keeps_what_was_known_and_learns_new_classes(trained, gold):
    trained("neural").save("old")
    new = [sentence("Zorp/INTJ/3/discourse we/PRON/3/nsubj left/VERB/0/root")] * 10
    parser = depparse.train([*new, *list(depparse.read(TRAIN))[:10]], init="old", epochs=25)
    assert parser.parse([["Zorp", "we", "left"]])[0].deprels == ["discourse", "nsubj", "root"]
    scores = depparse.evaluate(gold, parser.parse([each.forms for each in gold]))["metrics"]
    assert scores["Lemmas"]["f1"] > 90 and scores["UPOS"]["f1"] > 85
    trained("c").save("counts")
    with pytest.raises(depparse.DepparseError, match="of kind c"):
        depparse.train(new, init="counts")


@pytest.mark.parametrize("header", ["", "200 3\n"])
def test_vectors_tell_unseen_words_apart(header):
    random = np.random.default_rng(0)
    words = ["".join(random.choice(list("abcdefgh"), 7)) for _ in range(200)]
    rows = (
        f"{word} {k % 2} {1 - k % 2} {random.random() / 9:.3f} \n" for k, word in enumerate(words)
    )
    Path("vectors").write_text(header + "".join(rows))
    corpus = [sentence(f"{word}/{'NV'[k % 2]}/0") for k, word in enumerate(words[:160])]
    parses = train(corpus, vectors="vectors").parse([[word] for word in words[160:]])
    assert [parse.upos[0] for parse in parses] == list("NV" * 20)


def test_bad_vectors_name_their_line(run):
    Path("vectors").write_text("a 1 2\nb 1 x\n")
    assert "vectors:2: expected" in run("train", TRAIN, "--vectors=vectors", status=1).stderr


@pytest.mark.parametrize(
    ("form", "lemma"), [("Went", "go"), ("gemacht", "machen"), ("NASA", "NASA"), ("İle", "ile")]
)
def test_an_edit_script_rebuilds_its_lemma(form, lemma):
    script = EditScript.between(form, lemma, Casing())
    assert (
        script.apply(form, Casing()) == lemma
        or script.old_prefix + script.old_suffix == form.lower()
    )


def test_unseen_words_are_lemmatised_by_tag_and_ending():
    seen = sentence("cities/NOUN/0 boats/NOUN/1 oars/NOUN/1 walked/VERB/1 Paris/PROPN/1")
    seen.lemmas = ["city", "boat", "oar", "walk", "Paris"]
    lemmatizer = Lemmatizer.train([seen], None)
    asked = {"ladies": "NOUN", "cups": "NOUN", "jumped": "VERB", "Tunis": "PROPN", "PARIS": "PROPN"}
    lemmas = lemmatizer.lemmas(Strings.of(asked), None, {"upos": Strings.of(asked.values())}).values
    assert lemmas == ["lady", "cup", "jump", "Tunis", "Paris"]


def test_the_bundled_model_is_the_default_and_gives_its_credit(run):
    result = run("parse", input="The children don’t like the price of the stock")
    assert "the model of each document's language" in result.stderr
    Path("out").write_bytes(result.stdout_bytes)
    assert_valid("out")
    (parsed,) = depparse.read("out")
    assert parsed.lemmas[:5] == ["the", "child", "do", "not", "like"]
    assert parsed.heads == [2, 5, 5, 5, 0, 7, 5, 10, 10, 7]
    assert "CC BY-SA 4.0" in run("info").stdout and bundled_path("en").stat().st_size <= 15_000_000


def test_the_bundled_model_on_the_english_dev_set(treebanks):
    dev = list(depparse.read(treebanks / "en_ewt/en_ewt-ud-dev.conllu"))
    parses = depparse.load().parse([each.without_annotation() for each in dev])
    assert depparse.evaluate(dev, parses)["metrics"]["LAS"]["f1"] >= 88
    depparse.write(parses[:300], "out")
    assert_valid("out")


def test_features_bounds_the_embeddings():
    gold = list(depparse.read(TRAIN))
    usual, few = (train(gold, epochs=1, features=n).info()["features"] for n in (None, 100))
    assert few < usual - 50
