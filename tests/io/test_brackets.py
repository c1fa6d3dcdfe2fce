from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from tests.samples import TREES, assert_valid

ONE_LINE = (
    "(S (NP-SBJ-1 (PRP We)) (VP (VBD tried) "
    "(S (NP-SBJ (-NONE- *-1)) (VP (TO to) (VP (VB go))))) (. .))"
)


def read(text, **options):
    Path("in").write_text(text, "utf-8")
    return list(depparse.read("in", **options))


@pytest.mark.parametrize(
    "wrapper", ["{}", "( {} )", "({})", "(TOP {})", "*x* header *x*\n(ROOT\n  {})"]
)
@pytest.mark.parametrize("gap", [" (", "\n    (", "\r\n\t("])
def test_layout_and_wrappers_make_no_difference(wrapper, gap):
    text = wrapper.format(ONE_LINE.replace(" (", gap))
    for sentence in (sentences := read(f"\ufeff{text}\n\n{text}")):
        assert sentence.forms == ["We", "tried", "to", "go", "."]
        assert sentence.heads == [2, 0, 2, 3, 2]
        assert sentence.deprels == ["dep:comp", "root", "dep:comp", "dep:comp", "punct"]
        assert str(sentence.tree.unwrapped()[0]) == ONE_LINE
    assert len(sentences) == 2


@pytest.mark.parametrize(
    ("tree", "heads", "complements"),
    [
        ("(NP (NP (NNP Ann) (POS 's)) (JJ old) (NN hat))", [2, 4, 4, 0], []),
        ("(NP (NP (NN tea)) (, ,) (CC and) (NP (NN cake)))", [0, 1, 1, 1], []),
        ("(NP (NN tea) (CC and) (NN cake))", [0, 1, 1], []),
        ("(VP (VB eat) (NP (NN tea)) (NP-TMP (NN today)))", [0, 1, 1], [2]),
        ("(PP (IN of) (`` ``) (ADJP (JJ late)))", [0, 1, 1], [3]),
        ("(NEW (, ,) (A a) (B b))", [2, 0, 2], []),
    ],
)
def test_heads_and_complements(tree, heads, complements):
    (sentence,) = read(tree + "\n")
    assert sentence.heads == heads
    assert [word.id for word in sentence if word.deprel == "dep:comp"] == complements


def test_a_file_replaces_the_rules(run):
    Path("rules").write_text("# mine\nhead S right\n")
    assert read(ONE_LINE, head_rules="rules")[0].heads == [5, 5, 2, 3, 0]
    Path("rules").write_text("head S right\nhead VP upwards\n")
    assert "rules:2: " in run("convert", "in", "--head-rules=rules", status=1).stderr


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        (ONE_LINE[:-2], "lacks 2"),
        (ONE_LINE.replace("(PRP We)", "(PRP We) all"), "no tag"),
        ("(S " * 300 + "(A a)" + ")" * 300, "200 brackets deep"),
        ("(S " * 100_000, "200 brackets deep"),
    ],
    ids=range(4),
)
def test_a_broken_tree_names_its_line_or_is_skipped(broken, cause):
    text = f"{ONE_LINE}\n{broken}\n{ONE_LINE}\n"
    with pytest.raises(depparse.DepparseError, match=f"in:2: .*{cause}"):
        read(text)
    assert len(read(text, skip_invalid=True)) == 2


@pytest.mark.parametrize("gap", [" (", "\n  ("])
@pytest.mark.parametrize("broken", ["(NP (DT The) (NN title)", "(NP (DT The)) (NN title) (. .))"])
def test_a_broken_tree_of_any_label_costs_only_itself(broken, gap):
    trees = [broken, ONE_LINE, ONE_LINE, "(NP (DT The) (NN end))", broken, ONE_LINE]
    text = "\n".join(tree.replace(" (", gap) for tree in trees)
    assert [len(each) for each in read(text, skip_invalid=True)] == [5, 5, 2, 5]


def test_trees_with_no_indentation_are_not_taken_apart():
    whole = "(S\n(NP (PRP We))\n(VP (VBD ran)))\n"
    assert [len(each) for each in read(whole + whole[:-2] + "\n" + whole, skip_invalid=True)] == [
        2,
        2,
    ]


@pytest.mark.parametrize(
    ("tree", "lemmas"),
    [
        ("(frase (sn (d Los) (n gatos)) (v duermen))", ["_"] * 3),
        (
            "(\n (S\n  (sn.e *0*) (sn (da Los el) (nc gatos gato))\n  (gv (vm duermen dormir))))",
            ["el", "gato", "dormir"],
        ),
    ],
)
def test_other_treebanks_conventions(run, tree, lemmas):
    (sentence,) = read(tree)
    assert (sentence.forms, sentence.lemmas) == (["Los", "gatos", "duermen"], lemmas)
    assert "# text = Los gatos duermen\n" in run("parse", "in").stdout


def test_penn_brackets_are_the_brackets_of_the_text(run, trained):
    tree = "(NP (NN a) (-LRB- -LCB-) (NN b) (-RRB- -RRB-))\n"
    assert read(tree)[0].forms == ["a", "{", "b", ")"]
    assert run("convert", "in", "--format=brackets").stdout == tree
    assert "-LCB-)" in str(trained("treegram").parse(read(tree))[0].tree)
    for forms in ("a { b )", "a -LCB- b -RRB-"):
        report = depparse.evaluate(read(tree), [depparse.Sentence(forms.split())])
        assert report["metrics"]["Words"]["f1"] == 100


def test_a_bracket_too_many_names_its_line():
    with pytest.raises(depparse.DepparseError, match=r"in:2: '\)' is outside"):
        read(f"{ONE_LINE}\n{ONE_LINE})\n")


@pytest.mark.parametrize("format", ["conllu", "brackets", "jsonl", "tree", "svg", "latex"])
def test_the_deepest_tree_allowed_can_be_written(run, format):
    assert "a" in run("convert", "--format", format, input="(S " * 199 + "(A a)" + ")" * 199).stdout


def test_escaped_brackets():
    assert read(r"(S (-LRB- -LRB-) (SYM :\)) (CD 1\/2))")[0].forms == ["(", ":)", r"1\/2"]


@given(st.lists(st.text("()\\ab 🙂", min_size=1).filter(str.strip), min_size=1, max_size=4))
def test_any_words_give_balanced_output(trained, words):
    depparse.write(trained("treegram").parse([words]), "out.mrg", format="brackets")
    (sentence,) = depparse.read("out.mrg")
    assert sentence.forms == ["_".join(word.split()) for word in words]


def test_brackets_convert_to_valid_conllu_and_train_any_kind(run):
    run("convert", TREES, "--format=conllu", "-o", "out")
    assert_valid("out")
    assert run("convert", TREES, "--format=brackets").stdout == TREES.read_text()
    run("train", TREES, "--kind=c")
    assert "Attachment" in run("eval", TREES, "-m", "model.depparse").stdout


@pytest.mark.parametrize("text", ["(A (small) note) follows.", "(see (for example)) (the end)."])
def test_prose_in_parentheses_is_text(run, text):
    assert run("parse", input=text).stdout.count("PUNCT") >= 4


def test_real_trees_give_the_words_of_the_dependency_version(treebanks):
    trees, links = (
        list(depparse.read(treebanks / f"wsj/wsj-dev.{end}")) for end in ("mrg", "conll")
    )
    assert [(each.tree.words(), each.xpos) for each in trees] == [
        (each.forms, each.xpos) for each in links
    ]
