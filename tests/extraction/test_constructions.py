"""Constructions that English lacks, or in which a row could lose a word that its truth needs."""

import pytest

from depparse.extraction.cues import NO_CUES, Cues
from depparse.extraction.triples import triples_with
from tests.extraction.trees import tree

CUES = Cues.of(
    additive="и and",
    adversative="а",
    disjunctive="eller 나",
    qualifying="возможно по+данным om/SCONJ",
    negative="не ни varken chưa 不 değil",
    verbless="ADJ NOUN",
    existential="var",
)


def rows(spec, cues=CUES):
    return [
        f"{each.subject} | {each.predicate} | {each.object}" + " !" * each.negated
        for each in triples_with(cues, tree(spec))
    ]


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        ("Суп/NOUN/2/nsubj вкусный/ADJ/0/root", ["Суп | be | вкусный"]),
        ("Суп/NOUN/3/nsubj в/ADP/3/case миске/NOUN/0/root", ["Суп | be | в миске"]),
        ("Ali/PROPN/2/nsubj aşçı/NOUN/0/root değil/AUX/2/aux", ["Ali | be | aşçı değil !"]),
        (
            "Возможно/ADV/3/parataxis суп/NOUN/3/nsubj вкусный/ADJ/0/root",
            ["суп | Возможно be | вкусный"],
        ),
        (
            "Суп/NOUN/2/nsubj густой/ADJ/0/root и/CCONJ/4/cc острый/ADJ/2/conj",
            ["Суп | be | густой", "Суп | be | острый"],
        ),
        (
            "Суп/NOUN/3/nsubj не/PART/3/advmod густой/ADJ/0/root и/CCONJ/5/cc острый/ADJ/3/conj",
            ["Суп | be | не густой и острый !"],
        ),
        (
            "Суп/NOUN/3/nsubj не/PART/3/advmod густой/ADJ/0/root а/CCONJ/5/cc жидкий/ADJ/3/conj",
            ["Суп | be | не густой !", "Суп | be | жидкий"],
        ),
        (
            "Суп/NOUN/2/nsubj густой/ADJ/0/root а/SCONJ/5/mark чай/NOUN/5/nsubj жидкий/ADJ/2/conj",
            ["Суп | be | густой", "чай | be | жидкий"],
        ),
        (
            "Суп/NOUN/3/nsubj ни/CCONJ/3/cc густой/ADJ/0/root ни/CCONJ/5/cc острый/ADJ/3/conj",
            ["Суп | be | ни густой ни острый !"],
        ),
        ("Evde/NOUN/3/obl süt/NOUN/3/nsubj var/ADJ/0/root", ["süt | var | Evde"]),
    ],
)
def test_a_clause_with_no_copula(spec, expected):
    assert rows(spec) == expected


def test_a_clause_in_apposition_keeps_its_negation():
    spec = "Вывод/NOUN/0/root суп/NOUN/4/nsubj не/PART/4/advmod густой/ADJ/1/appos"
    (row,) = triples_with(CUES, tree(spec), embedded=True)
    assert row.negated and row.subject.text == "суп"


def test_a_language_that_has_a_copula_implies_none():
    assert rows("Peel/NOUN/2/nsubj potatoes/NOUN/0/root", NO_CUES) == []


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        (
            "Bo/PROPN/2/nsubj äter/VERB/0/root varken/CCONJ/4/cc ris/NOUN/2/obj eller/CCONJ/6/cc "
            "bröd/NOUN/4/conj",
            ["Bo | äter | varken ris eller bröd !"],
        ),
        (
            "Den/PRON/4/nsubj är/AUX/4/cop varken/CCONJ/4/cc ny/ADJ/0/root eller/CCONJ/6/cc "
            "hel/ADJ/4/conj",
            ["Den | är varken | ny !", "Den | är varken | hel !"],
        ),
        (
            "Lan/PROPN/4/nsubj chưa/ADV/3/advmod từng/PRON/4/det ăn/VERB/0/root phở/NOUN/4/obj",
            ["Lan | chưa từng ăn | phở !"],
        ),
        (
            "Он/PRON/2/nsubj сел/VERB/0/root не/PART/5/advmod в/ADP/5/case поезд/NOUN/2/obl",
            ["Он | сел не в | поезд !"],
        ),
        (
            "他/PRON/3/nsubj 不/ADV/3/advmod 吃/VERB/0/root 肉/NOUN/3/obj 吃/VERB/3/conj "
            "鱼/NOUN/5/obj",
            ["他 | 不 吃 | 肉 !", "他 | 吃 | 鱼"],
        ),
        (
            "Eva/PROPN/3/nsubj ci/PRON/3/iobj dice/VERB/0/root di/ADP/5/mark andare/VERB/3/xcomp",
            ["Eva | ci dice | di andare"],
        ),
        (
            "По/ADP/2/case данным/NOUN/5/obl банка/NOUN/2/nmod он/PRON/5/nsubj взял/VERB/0/root "
            "заём/NOUN/5/obj",
            ["он | По данным банка взял | заём"],
        ),
        (
            "Он/PRON/2/nsubj верит/VERB/0/root данным/NOUN/2/obl",
            ["Он | верит | данным"],
        ),
        (
            "Bo/PROPN/2/nsubj talar/VERB/0/root om/ADP/4/case mat/NOUN/2/obl",
            ["Bo | talar om | mat"],
        ),
        (
            "Bo/PROPN/2/nsubj buys/VERB/0/root figs/NOUN/2/obj and/CCONJ/6/cc so/ADV/6/advmod "
            "on/ADV/3/conj",
            ["Bo | buys | figs and so on"],
        ),
        (
            "값이/NOUN/4/nsubj 3/NUM/4/obj %/PUNCT/2/punct 올랐다/VERB/0/root",
            ["값이 | 올랐다 | 3 %"],
        ),
        (
            "나는/PRON/4/nsubj 배+나/NOUN/4/obj 감을/NOUN/2/conj 산다/VERB/0/root",
            ["나는 | 산다 | 배+나 감을"],
        ),
    ],
)
def test_a_row_says_what_its_sentence_does(spec, expected):
    assert rows(spec) == expected
