"""The library answers a caller's slip with a DepparseError."""

import base64
from pathlib import Path
from random import Random

import pytest

import depparse
from depparse import Sentence, evaluate, read, train, write
from depparse.models.kinds import KINDS
from tests.samples import TEST, is_tree, marked, sentence


def changed(**cells):
    made = sentence("a/X/0 b/X/1")
    for name, cell in cells.items():
        setattr(made[1], name, cell)
    return [made]


@pytest.mark.parametrize(
    "slip",
    [
        lambda: Sentence("The price fell"),
        lambda: train("x.conllu"),
        lambda: train(Path("x.conllu")),
        lambda: train([["a", "b"]]),
        lambda: train(read(TEST), dev="dev.conllu"),
        lambda: train(read(TEST), kind="c", text=Path("x.txt")),
        lambda: train(read(TEST), vectors=""),
        lambda: train(changed(form="a\tb")),
        lambda: evaluate("g", "p"),
        lambda: evaluate(changed(), changed(head=7)),
        lambda: evaluate(changed(head=-1), changed()),
        lambda: write("text", "out"),
        lambda: write(changed(), ""),
        lambda: write(changed(form="a\tb"), "out"),
        lambda: write(changed(lemma=""), "out"),
        lambda: write(changed(misc=None), "out"),
        lambda: write(changed(head=7), "out"),
        lambda: write(changed(head="1"), "out", format="tsv"),
        lambda: write(changed(head=7), "out", format="svg"),
        lambda: list(read("")),
        lambda: depparse.load(""),
        lambda: depparse.load(None),
        lambda: depparse.load().parse(None),
        lambda: depparse.load().parse(b"bytes"),
        lambda: depparse.load().parse([["a", 1]]),
        lambda: depparse.load().parse([Sentence([""])]),
        lambda: depparse.load().parse("a", kbest=1.5),
    ],
)
def test_a_slip(slip):
    with pytest.raises(depparse.DepparseError):
        slip()
    assert not list(Path().iterdir())


def test_a_class_may_be_one_pattern(gold):
    classes = evaluate(gold, gold, classes={"one": "NOUN", "list": ["NOUN"]})["classes"]
    assert classes["one"] == classes["list"]


def test_misc_is_read_by_its_keys():
    made = Sentence(["a", "b", "c"])
    made.misc[:2] = "CorrectSpaceAfter=No", "X=1|SpaceAfter=No"
    assert made.text == "a bc"


@pytest.mark.parametrize(
    "kind", ["bundled", *(marked(kind, kind) for kind in KINDS if kind not in ("neural", "x"))]
)
def test_a_huge_token_costs_no_more_than_its_sentence(trained, kind):
    parser = depparse.load() if kind == "bundled" else trained(kind)
    blob = base64.b64encode(Random(0).randbytes(30_000)).decode().replace("+", "").replace("/", "")
    parsed = parser.parse(f"The ferry left.\n\nSee {blob} {'é' * 40_000} now.\n\nThe ferry left.")
    assert parsed[0].heads == parsed[-1].heads and all(is_tree(each.heads) for each in parsed)
    write(parsed, "out")
    assert blob in "".join(form for each in read("out") for form in each.forms)
