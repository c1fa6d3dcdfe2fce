import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import depparse
from depparse.base.table import display_width
from tests.samples import TEST, TREES, sentence

HOSTILE = ["<script>alert(1)</script>", "&amp;", r"\input{x}%$#_^~", '"]]>', "\x1b[2J"]
SVG = "{http://www.w3.org/2000/svg}"


def drawn(sentences, format):
    depparse.write(sentences, "out", format=format)
    return Path("out").read_text("utf-8")


def texts(svg):
    return {node.text: node for node in ElementTree.fromstring(svg).iter(f"{SVG}text")}


@pytest.fixture(params=["c", "treegram"])
def hostile(request, trained):
    return trained(request.param).parse([HOSTILE])


def test_arcs_in_the_terminal_with_a_crossing():
    assert drawn([sentence("a/X/3/one b/Y/4/two c/Z/0/root d/W/3/three")], "tree").splitlines() == [
        " ╭────> a  X  one",
        " │ ╭──> b  Y  two",
        "─┼─┼──> c  Z  root",
        " ╰─┴──> d  W  three",
        "",
    ]


def test_wide_and_combining_characters_keep_the_columns():
    lines = drawn(
        [sentence("我們/AAA/2 q\u0323/AAA/0 abcde/AAA/2 שלום/AAA/2")], "tree"
    ).splitlines()
    assert len({display_width(line.partition("AAA")[0]) for line in lines if line}) == 1
    assert display_width("我們") == 4


def test_phrases_in_the_terminal(run):
    assert run("show", input="(S (NP (N a)) (V b))").stdout == "S\n├─ NP\n│  ╰─ N  a\n╰─ V  b\n\n"


def test_users_text_stays_text(hostile):
    assert set(HOSTILE[:4]) <= set(texts(drawn(hostile * 2, "svg")))
    assert "<script" not in drawn(hostile, "html")
    assert "\x1b" not in drawn(hostile, "tree") + drawn(hostile, "svg") + drawn(hostile, "latex")
    latex = drawn(hostile, "latex")
    assert r"\textbackslash{}input\{x\}\%\$\#\_" in latex and "&amp" not in latex
    assert [word["form"] for word in json.loads(drawn(hostile, "jsonl"))["words"]] == HOSTILE


def test_a_right_to_left_sentence_is_mirrored():
    for first, second, mirrored in (("one", "two", False), ("שלום", "עולם", True)):
        nodes = texts(drawn([sentence(f"{first}/X/0 {second}/X/1")], "svg"))
        assert (float(nodes[first].get("x")) > float(nodes[second].get("x"))) == mirrored


@pytest.mark.parametrize("format", ["tree", "svg", "html", "latex"])
def test_parse_draws_as_show_does_and_confidence_shows(run, format):
    parsed = run("parse", "--confidence", input="It rained.").stdout
    picture = run("parse", "--confidence", "--format", format, input="It rained.").stdout
    assert picture == run("show", "--format", format, input=parsed).stdout
    assert "nsubj 1.00" in picture or "nsubj 0.9" in picture
    assert "NP" in run("show", TREES, "--format", format).stdout


def test_a_sentence_draws_itself_in_a_notebook(gold):
    assert "owner" in texts(gold[0]._repr_svg_())


def test_the_report_marks_errors(run, hostile):
    gold = [each.copy() for each in hostile]
    gold[0].heads, gold[0].deprels = [0, 1, 1, 1, 1], ["root", "</option><b>", "a", "b", "c"]
    depparse.write(gold, "gold")
    depparse.write(hostile, "<i>$x^$")
    run("eval", "gold", "<i>$x^$", "--html", "report")
    page = Path("report").read_text("utf-8")
    assert page.count("<script>") == 1 and "<b>" not in page and "<i>" not in page
    assert "#c4161c" in page and page.count("<img") == 2


def test_the_report_for_brackets(run):
    Path("wrong.mrg").write_text(TREES.read_text().replace("ADJP", "NP"))
    run("eval", TREES, "wrong.mrg", "--html", "report")
    assert "ADJP (2)" in Path("report").read_text("utf-8")


@pytest.mark.parametrize(
    ("package", "extra", "arguments"),
    [
        ("matplotlib", "plot", ["eval", TEST, TEST, "--html=out"]),
        ("distributed", "cluster", ["parse", TEST, "--output-dir=out", "--scheduler=127.0.0.1:1"]),
    ],
)
def test_a_missing_extra_is_named(run, monkeypatch, package, extra, arguments):
    monkeypatch.setitem(sys.modules, package, None)
    assert f"'.[{extra}]'" in run(*arguments, status=1).stderr
