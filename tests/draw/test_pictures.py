import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import depparse
from depparse.draw.arc_diagram import Style, arc_svg
from depparse.draw.elements import display_width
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


def test_a_labels_number_is_for_its_head_and_label_together():
    made = sentence("a/X/2/nsubj b/X/0/root")
    made.misc[0] = "HeadProb=0.9|DeprelProb=0.5"
    picture = drawn([made], "svg")
    assert "nsubj 0.45" in texts(picture) and "dasharray" in picture


def test_enhanced_arcs_are_below_the_words():
    made = sentence("a/X/3/nsubj b/X/1/conj c/X/0/root")
    made.deps = ["3:nsubj", "1:conj:and|3:extra|9:none|1.1:empty", "0:root"]
    heights = {text: float(node.get("y")) for text, node in texts(drawn([made], "svg")).items()}
    assert heights.keys() == {*"abcX", "nsubj", "conj", "root", "extra"}
    assert heights["conj"] < heights["b"] < heights["extra"]


def test_the_compact_drawing_fits_its_width(run):
    text = "The owner of the old mill, who had seen it all before, " * 4 + "left."
    parsed = run("parse", "--confidence", "--enhanced", input=text).stdout

    def compact(*options):
        return run("show", "--format=svg", "--compact", *options, input=parsed).stdout

    for width in (300, 960):
        root = ElementTree.fromstring(compact("--width", width))
        assert width / 2 < int(root.get("width")) <= width
        words = [node.text for node in root.iter(f"{SVG}text") if node.get("font-size") == "15"]
        assert "".join(words) == text.replace(" ", "")
    assert "↑" in compact() and "punct" not in compact() and "det 0." not in compact()
    assert "punct" in compact("--punctuation") and "det 0." in compact("--probabilities")
    assert "--format svg" in run("show", "--compact", status=2).stderr


def test_the_report_marks_only_what_is_wrong(run):
    depparse.write([sentence("a/X/2/nsubj b/X/0/root c/X/2/obj")], "gold")
    depparse.write([sentence("a/X/3/nsubj b/X/0/root c/X/2/obl")], "predicted")
    run("eval", "gold", "predicted", "--html", "report")
    _, gold, predicted = Path("report").read_text("utf-8").split("<figure><figcaption>")
    assert gold.startswith("Gold") and "#c4161c" not in gold
    assert predicted.count('stroke="#c4161c"') == 1 and 'fill="#c4161c">obl<' in predicted


def test_a_repeated_word_is_numbered_where_another_row_names_it():
    words = "said/V/0/root " + "a/N/1/obj " * 6 + "said/V/1/conj " + "b/N/8/obj " * 9
    picture = arc_svg(sentence(words), Style(width=200))
    assert "↑said (1)" in picture and "↑said (2)" in picture
