"""`--enhanced`."""

from pathlib import Path

import pytest
from udtools.data import Data

import depparse
from depparse.data.batch import Batch
from depparse.data.sentence import enhanced_arcs, raw_text
from depparse.extraction.batches import deps_column
from depparse.extraction.markers import CaseLabels
from tests.extraction.trees import random_tree, tree
from tests.samples import RELEASED, TEST, assert_valid

MARKED = CaseLabels("conj:and conj:or obl:to obl:via obl:in obl:because_of".split())


def deps(sentence, case_labels=MARKED):
    return deps_column(Batch.of([sentence]), case_labels).values


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        (
            "Mia/PROPN/4/nsubj and/CCONJ/3/cc Tom/PROPN/1/conj ran/VERB/0/root",
            {"Tom": "1:conj:and|4:nsubj"},
        ),
        (
            "we/PRON/2/nsubj read/VERB/0/root and/CCONJ/4/cc sign/VERB/2/conj it/PRON/2/obj",
            {"we": "2:nsubj|4:nsubj", "it": "2:obj|4:obj", "sign": "2:conj:and"},
        ),
        (
            "he/PRON/2/nsubj ran/VERB/0/root or/CCONJ/5/cc was/AUX/5/aux:pass hit/VERB/2/conj",
            {"he": "2:nsubj|5:nsubj:pass"},
        ),
        (
            "go/VERB/0/root to/ADP/3/case Rome/PROPN/1/obl Bern/PROPN/3/conj or/CCONJ/7/cc "
            "via/ADP/7/case Oslo/PROPN/3/conj",
            {"Rome": "1:obl:to", "Bern": "1:obl:to|3:conj:or", "Oslo": "1:obl:via|3:conj:or"},
        ),
        (
            "she/PRON/2/nsubj seems/VERB/0/root trying/VERB/2/xcomp hard/ADJ/3/xcomp",
            {"she": "2:nsubj|3:nsubj:xsubj|4:nsubj:xsubj"},
        ),
        (
            "she/PRON/2/nsubj let/VERB/0/root him/PRON/2/obj go/VERB/2/xcomp",
            {"she": "2:nsubj", "him": "2:obj|4:nsubj:xsubj"},
        ),
        (
            "town/NOUN/0/root in/ADP/3/case which/PRON/5/obl/rel I/PRON/5/nsubj "
            "live/VERB/1/acl:relcl",
            {"town": "0:root|5:obl:in", "which": "1:ref"},
        ),
        ("book/NOUN/0/root I/PRON/3/nsubj read/VERB/1/acl:relcl", {"book": "0:root|3:obj"}),
        (
            "lost/VERB/0/root because/ADP/4/case of/ADP/2/fixed rain/NOUN/1/obl",
            {"rain": "1:obl:because_of"},
        ),
        ("A/PROPN/0/root &/CCONJ/3/cc B/PROPN/1/conj", {"B": "1:conj"}),
    ],
)
def test_the_universal_rules(spec, expected):
    sentence = tree(spec)
    found = dict(zip(sentence.forms, deps(sentence), strict=True))
    assert {form: found[form] for form in expected} == expected


def test_labels_come_from_the_corpus():
    def lives(marker, cell="_"):
        sentence = tree(f"lives/VERB/0/root {marker}/ADP/3/case town/NOUN/1/obl/loc")
        sentence.deps = ["0:root", "3:case", cell] if cell != "_" else ["_"] * 3
        return sentence

    learned = CaseLabels.learn([lives("in", "1:obl:in"), lives("@", "1:obl:at")])
    found = [deps(lives(marker), learned)[2] for marker in ("in", "@", "near")]
    assert found == ["1:obl:in", "1:obl:at", "1:obl"]
    without_graphs = CaseLabels.learn([lives("in")])
    assert deps(lives("near"), without_graphs)[2] == "1:obl"
    assert without_graphs.added_to(learned) == learned


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("ja", "猫が庭で魚を食べた。", set()),
        ("pt", "O gato come peixe em casa e dorme perante mim.", {"obl:em", "conj:e"}),
    ],
)
def test_a_model_without_deps_writes_only_registered_markers(language, text, expected):
    registered = Data().get_edeprel_for_language(language)
    (sentence,) = depparse.load(language).parse(text, enhanced=True)
    labels = {label for cell in sentence.deps for _, label in enhanced_arcs(cell)}
    assert expected <= labels <= registered and any(x.startswith("obl") for x in labels)


def test_the_labels_are_saved_with_a_model(gold):
    for sentence in gold:
        sentence.deps = [f"{w.head}:{w.deprel}" + ":zz" * (w.deprel == "obl") for w in sentence]
    depparse.train(gold, kind="c").save("model")
    parsed = depparse.load("model").parse(gold, enhanced=True)
    assert any(cell.endswith(":obl:zz") for sentence in parsed for cell in sentence.deps)


def test_any_tree_gives_a_valid_graph():
    sentences = [random_tree(seed) for seed in range(1, 1500)]
    for sentence in sentences:
        sentence.deps = deps(sentence)
        sentence.forms, sentence.multiwords, sentence.comments = ["w"] * len(sentence), [], []
    depparse.write(depparse.load().parse(sentences, keep="all", only="tokens"), "graphs")
    assert Path("graphs").read_text().count(":ref") > 20
    assert_valid("graphs")


def test_only_deps_changes_and_old_graphs_are_replaced(run):
    text = "Mia and Tom want to go."
    plain, enhanced = (depparse.load().parse(text, enhanced=each)[0] for each in (False, True))
    assert enhanced.deps[2] == "1:conj:and|4:nsubj|6:nsubj:xsubj"
    plain.deps, plain.empty_nodes = ["1.1:dep"] * 7, [(1, "1.1\tx\t_\t_\t_\t_\t_\t_\t0:root\t_")]
    depparse.write([plain], "old"), depparse.write([enhanced], "new")
    assert run("parse", "old", "--keep=all", "--enhanced").stdout == Path("new").read_text()


def test_tables_gain_a_column_only_under_the_option(run, english):
    table = run("parse", "--enhanced", "--format=tsv", input="It rained.").stdout
    assert [row.split("\t")[-1] for row in table.splitlines()[:2]] == ["deps", "2:nsubj"]
    parsed = depparse.load().parse("It rained.", enhanced=True)
    assert "deps" in depparse.to_frame(parsed)
    assert "deps" not in depparse.to_frame(depparse.load().parse(parsed))
    depparse.write(parsed, "graph")
    assert "deps" not in run("convert", "graph", "--format=tsv").stdout


def test_refusals(run):
    assert "--only" in run("parse", "--enhanced", "--only=tags", input="a", status=2).stderr
    assert "cannot show" in run("parse", "--enhanced", "--format=conllx", status=2).stderr
    unlabelled = RELEASED / "format-1" / "x.depparse"
    for command in (["parse", "--enhanced"], ["extract", "triples"]):
        assert "predicts no labels" in run(*command, "-m", unlabelled, status=2).stderr
    Path("old").write_text(TEST.read_text().replace("\tobj\t", "\tdobj\t"))
    depparse.train(depparse.read("old"), kind="c").save("stanford")
    for command in (["parse", "--enhanced", "-m", "stanford"], ["extract", "phrases"]):
        error = run(*command, "old", status=1).stderr.splitlines()[-1]
        assert error.startswith("old:") and "'dobj' is not one" in error


def test_scores_on_ewt(treebanks):
    gold = list(depparse.read(treebanks / "en_ewt" / "en_ewt-ud-dev.conllu"))
    parser = depparse.load()
    from_trees = depparse.evaluate(gold, parser.parse(gold, keep="all", enhanced=True))["metrics"]
    from_text = depparse.evaluate(gold, parser.parse(raw_text(gold), enhanced=True))["metrics"]
    assert 99.3 < from_trees["ELAS"]["f1"] < 100
    assert from_text["ELAS"]["f1"] > from_text["LAS"]["f1"] - 1.1
