"""The recipes of the bundled models, with no download."""

import shutil
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

import depparse
from depparse.data.sentence import Multiword
from depparse.io.lexicon import Entry
from scripts.common.steps import step
from scripts.recipes import selection, social_media
from scripts.recipes.build import Build
from scripts.recipes.english.recipe import ENGLISH
from scripts.recipes.portuguese.checking import TagChecker
from scripts.recipes.portuguese.homographs import with_homographs_whole
from scripts.recipes.portuguese.persons import Persons
from tests.samples import TEST, TRAIN, is_tree, sentence


def present(person):
    return f"Mood=Ind|Number=Sing|Person={person}|Tense=Pres|VerbForm=Fin"


SLEEP = [
    Entry(form, "dormir", f"VERB|{present(person)}")
    for person, form in enumerate(["durmo", "dormes", "dorme"], 1)
]


def test_a_portuguese_verb_is_corrected_or_its_sentence_dropped():
    checker, parse = TagChecker(SLEEP), sentence("dormes/VERB/0/root")
    parse.feats = [present(3)]
    assert checker.corrected(parse).feats == [present(2)]
    assert checker.corrected(sentence("dormes/NOUN/0/root")) is None


def test_a_portuguese_sentence_in_another_person():
    parse = sentence("Ele/PRON/2/nsubj dorme/VERB/0/root bem/ADV/2/advmod")
    parse.feats[1] = present(3)
    copies = [Persons(SLEEP).in_person(parse, 1, Random(seed)) for seed in range(20)]
    assert {" ".join(each.forms) for each in copies} == {"Eu durmo bem", "Durmo bem"}
    assert all(is_tree(each.heads) and each.root.feats == present(1) for each in copies)


def test_a_homograph_of_a_contraction():
    split = depparse.Sentence("não com si ir por o rio".split())
    split.multiwords = [Multiword(2, 3, "consigo"), Multiword(5, 6, "pelo")]
    whole = with_homographs_whole(split)
    assert whole.forms == "não consigo ir por o rio".split()
    assert whole.multiwords == [Multiword(4, 5, "pelo")]


def test_emoji_and_hashtags_hang_from_the_root_and_become_gold_classes(gold):
    random = Random(0)
    silver = [social_media.decorated(x, ["a"], social_media.Tags(), random) for x in gold * 2000]
    added = [w for each in silver for w in each if w.upos == "SYM" or w.form[0] in "#@"]
    assert {word.deprel for word in added} == {"discourse", "parataxis", "vocative"}
    assert all(word.parent.head == 0 for word in added)
    supplement = selection.with_new_classes(silver, gold)
    lemmas = {word.lemma for each in supplement for word in each if word.deprel == "vocative"}
    assert lemmas and all(lemma.startswith("@") for lemma in lemmas)


@pytest.mark.transformer
def test_a_recipe_is_carried_out(monkeypatch, tiny_encoder):
    Path("toy").mkdir()
    for part, path in (("train", TRAIN), ("dev", TEST), ("test", TEST)):
        shutil.copy(path, f"toy/toy-ud-{part}.conllu")
    monkeypatch.setenv("DEPPARSE_DATA", str(Path.cwd()))
    Path("text.txt").write_text("The goat sang a song. The wolf ate a plum.\n\nA secret fox ran.")
    Path("excluded").write_text('{"text": "a secret fox ran!"}')
    recipe = replace(
        ENGLISH,
        treebanks=("toy",),
        teacher_options=("--encoder", str(tiny_encoder), "--epochs", "2"),
        student_options=("--width", "32", "--epochs", "2"),
        lexicon=lambda: [Entry("goats", "goat", "NNS")],
        extra_texts={},
    )
    Build(recipe, {"text": Path("text.txt")}, [Path("excluded")]).bundle(Path("model"))
    silver = Path("build/en/silver.conllu").read_text().lower()
    assert "plum" in silver and "secret" not in silver
    facts = depparse.load("model").info()
    assert "text.txt" in facts["sources"] and facts["language"] == "en" and "LAS" in facts["scores"]


def test_a_step_is_done_again_only_when_its_input_or_code_changes():
    text, source, result, runs = Path("text"), Path("code.py"), Path("build/result"), []

    def run():
        step(result, [text, source, "--width=32"], lambda to: runs.append(to.write_text("made")))
        return len(runs)

    text.write_text("one")
    source.write_text('"""A docstring."""\nwidth = 1\n')
    assert (run(), run()) == (1, 1)
    source.write_text('"""Another."""\n\nwidth = 1  # with a comment\n')
    assert run() == 1
    source.write_text("width = 2\n")
    assert run() == 2
    Path("build/result.checkpoint").touch()
    result.unlink()
    assert run() == 3 and Path("build/result.checkpoint").exists()
    text.write_text("two")
    assert run() == 4 and not Path("build/result.checkpoint").exists()
