from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.data.trees import non_projective_arcs
from tests.oracles import all_trees, is_projective

CONLLU = """\
# newdoc
#a comment that ends in a blank\x20
# text = Vámonos a New York "ya,"
0.1\tnosotros\t_\tPRON\t_\t_\t_\t_\t1:nsubj\t_
1-2\tVámonos\t_\t_\t_\tTypo=Yes\t_\t_\t_\tGloss=go
1\tVamos\tir\tVERB\t_\tMood=Imp\t0\troot\t0:root\t_
2\tnos\tyo\tPRON\t_\t_\t1\tobj\t1:obj\t_
2.1\tir\t_\t_\t_\t_\t_\t_\t1:conj\t_
2.2\t_\t_\t_\t_\t_\t_\t_\t1:conj\t_
3\ta\ta\tADP\t_\t_\t4\tcase\t4:case\t_
4\tNew York\tNew York\tPROPN\t_\t_\t1\tobl\t1:obl\t_
5\t"ya,"\t_\tADV\t_\t_\t1\tadvmod\t1:advmod\t_

1\t#\t_\t_\t_\t_\t_\t_\t_\t_
2\t_\t_\t_\t_\t_\t_\t_\t_\t_

"""
CONLLX = "1\tJa\tja\tI\tINT\t_\t0\tROOT\t0\tROOT\n2\t!\t!\tP\tPUN\t_\t0\tROOT\t1\tpunct\n\n"


@pytest.mark.parametrize(("text", "format"), [(CONLLU, "conllu"), (CONLLX, "conllx")])
def test_a_valid_file_comes_back_byte_for_byte(text, format):
    Path("in").write_bytes(text.encode())
    depparse.write(depparse.read("in"), "out", format=format)
    assert Path("out").read_bytes() == text.encode()


def test_words_are_live_views_of_their_sentence():
    Path("in").write_bytes(CONLLU.encode())
    first, second = depparse.read("in")
    assert [(word.id, word.form, word.head) for word in first[2:4]] == [
        (3, "a", 4),
        (4, "New York", 1),
    ]
    assert second[-1].head is None and second.text == "# _"
    twin = first.copy()
    first[0].upos = "X"
    assert (first[0].upos, twin[0].upos) == ("X", "VERB")


def test_reading_streams():
    Path("in").write_bytes(CONLLX.encode() * 10_000 + b"\xff")
    assert next(depparse.read("in")).forms == ["Ja", "!"]


@given(st.sampled_from(all_trees(5, projective=False)))
def test_non_projective_arcs_are_found_in_just_the_non_projective_trees(heads):
    assert bool(non_projective_arcs(heads)) != is_projective(heads)


def test_real_treebanks_come_back_byte_for_byte(treebanks):
    for path in [*treebanks.glob("*/*-test.conllu"), treebanks / "wsj/wsj-test.conll"]:
        depparse.write(depparse.read(path), "out")
        assert Path("out").read_bytes() == path.read_bytes(), path
