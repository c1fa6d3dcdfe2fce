"""Triples and noun phrases."""

import csv
import json
from itertools import pairwise
from pathlib import Path

import pandas
import pytest

import depparse
from depparse.data.sentence import Multiword
from depparse.extraction.cues import Cues
from tests.extraction.trees import random_tree, tree


@pytest.fixture(scope="module")
def parser():
    return depparse.load()


def shown(sentences, embedded=False):
    return [
        f"{each.subject} | {each.predicate} | {each.object}" + " !" * each.negated
        for sentence in sentences
        for each in depparse.triples(sentence, embedded=embedded)
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ann and Bob sold the car.", ["Ann | sold | the car", "Bob | sold | the car"]),
        ("Ann or Bob sold the car.", ["Ann or Bob | sold | the car"]),
        ("Neither Ann nor Bob sold the car.", ["Neither Ann nor Bob | sold | the car !"]),
        ("Ann sold the car to Bob.", ["Ann | sold | the car", "Ann | sold the car to | Bob"]),
        ("Ann didn't sell the car to Bob.", ["Ann | didn't sell | the car to Bob !"]),
        ("Nobody bought the car.", ["Nobody | bought | the car !"]),
        (
            "Ann did not wash the car or clean the house.",
            ["Ann | did not wash | the car !", "Ann | did not clean | the house !"],
        ),
        (
            "Ann did not wash the car but cleaned the house.",
            ["Ann | did not wash | the car !", "Ann | cleaned | the house"],
        ),
        ("At no time did Ann sell the car.", ["Ann | At no time did sell | the car !"]),
        ("Ann fixed the car at no cost.", ["Ann | fixed | the car at no cost"]),
        ("Ann might sell the car.", ["Ann | might sell | the car"]),
        ("Ann refused to sell the car.", ["Ann | refused to sell | the car"]),
        ("The car was sold by Ann.", ["The car | was sold by | Ann"]),
        ("The car is not in the garage.", ["The car | is not in | the garage !"]),
        ("Bob said that Ann sold the car.", ["Bob | said | that Ann sold the car"]),
        ("Bob denied that Ann sold the car.", ["Bob | denied | that Ann sold the car"]),
        ("Did Ann sell the car?", []),
        ("If Ann sold the car, we should leave.", []),
        (
            "Ann, who owns a farm, sells eggs.",
            ["Ann | owns | a farm", "Ann | sells | eggs"],
        ),
        ("We met Ann, the mayor.", ["We | met | Ann", "Ann | be | the mayor"]),
    ],
)
def test_english(parser, text, expected):
    assert shown(parser.parse(text)) == expected


def test_a_fused_token_is_never_cut():
    sentence = tree("Ela/PRON/2/nsubj gosta/VERB/0/root de/ADP/5/case o/DET/5/det mar/NOUN/2/obl")
    sentence.multiwords = [Multiword(3, 4, "do")]
    assert shown([sentence]) == ["Ela | gosta do | mar"]
    sentence = tree("Ela/PRON/2/nsubj gosta/VERB/0/root de/ADP/4/case ele/PRON/2/obl")
    sentence.multiwords = [Multiword(3, 4, "dele")]
    assert shown([sentence]) == ["Ela | gosta | dele"]


def test_a_head_final_language_without_spaces():
    sentence = tree(
        "彼/PRON/5/nsubj は/ADP/1/case 駅/NOUN/5/obl に/ADP/3/case 行か/VERB/0/root "
        "ない/AUX/5/aux/neg"
    )
    sentence.misc = ["SpaceAfter=No"] * 6
    assert shown([sentence]) == ["彼 | に行かない | 駅 !"]


def test_noun_phrases(parser):
    text = 'Ann\'s old dog ate the "lucky" bone of the Red Cross (RC) team.'
    phrases = depparse.noun_phrases(parser.parse(text)[0])
    assert list(map(str, phrases)) == [
        "Ann's old dog",
        'the "lucky" bone',
        "the Red Cross (RC) team",
    ]
    assert [text[each.start : each.end] for each in phrases] == list(map(str, phrases))
    assert [each.head.form for each in phrases] == ["dog", "bone", "team"]


def test_any_tree_gives_sound_phrases(parser):
    found = 0
    for sentence in map(random_tree, range(4000)):
        phrases = depparse.noun_phrases(sentence)
        assert all(a.words[-1].id < b.words[0].id for a, b in pairwise(phrases))
        sentence._cues = parser._pipeline.cues if len(sentence) % 2 else None
        triples = depparse.triples(sentence, embedded=True)
        assert sum(not each.context for each in triples) == len(depparse.triples(sentence))
        found += len(triples)
        for phrase in phrases + [part for each in triples for part in (each.subject, each.object)]:
            forms = [word.form for word in phrase.words if word != phrase.head]
            assert phrase.head in phrase.words
            assert sentence.multiwords or phrase.text in sentence.text
            if phrase.head.upos != "PUNCT":
                assert forms.count("(") == forms.count(")") and forms.count('"') % 2 == 0
    assert found > 1000


def test_a_sentence_without_a_tree_is_refused():
    with pytest.raises(depparse.DepparseError, match="parse the sentence first"):
        depparse.triples(depparse.Sentence(["a"]))


RECORDS = 'id,text\nr1,"Hello.  He\'s a friend."\nr2,=Bob did not pay the bill.\n'


def test_every_format_has_the_same_table(run, english):
    Path("in.csv").write_text(RECORDS)
    for format in ("tsv", "csv", "jsonl", "parquet"):
        run("extract", "triples", "in.csv", "--confidence", "--format", format, "-o", format)
    first, second = rows = list(map(json.loads, Path("jsonl").read_text().splitlines()))
    assert 0.5 < first.pop("confidence") <= 1 and second.pop("confidence")
    assert first == {
        "doc_id": "r1", "sentence_id": "2", "subject": "He", "predicate": "'s",
        "object": "a friend",
        "subject_lemma": "he", "predicate_lemma": "be", "object_lemma": "friend",
        "negated": False, "passive": False,
        "subject_start": 8, "subject_end": 10, "object_start": 13, "object_end": 21,
    }  # fmt: skip
    assert second["negated"] is True
    for frame in (
        pandas.read_parquet("parquet"),
        pandas.read_csv("tsv", sep="\t", dtype={"sentence_id": str}),
    ):
        assert frame.drop(columns="confidence").to_dict("records") == rows
    cells = csv.reader(Path("csv").read_text("utf-8-sig").splitlines())
    assert not any(cell.startswith("=") for row in cells for cell in row)


def test_a_text_with_nothing_to_extract_gives_a_header(run, english):
    header = "doc_id sentence_id phrase head_lemma upos deprel start end"
    assert run("extract", "phrases", input="Go!").stdout.split() == header.split()
    run("extract", "triples", "--format=parquet", "-o", "none", input="Go!")
    assert pandas.read_parquet("none").shape == (0, 14)


def test_given_trees_are_used_and_other_sentences_are_parsed(run):
    odd = tree("dogs/NOUN/2/obj chase/VERB/0/root cats/NOUN/2/nsubj")
    odd.misc = ["HeadProb=0.5|DeprelProb=0.5", "HeadProb=0.1", "HeadProb=0.5"]
    depparse.write([odd, depparse.Sentence(odd.forms), odd], "trees")

    def extracted(*options):
        lines = run("extract", "triples", "trees", "--format=jsonl", *options).stdout.splitlines()
        return list(map(json.loads, lines))

    rows = extracted("--confidence")
    assert [row["subject"] for row in rows] == ["cats", "dogs", "cats"]
    assert rows[0]["confidence"] == 0.125 and rows[1]["confidence"] > 0.125
    assert [row["subject"] for row in extracted("--keep=upos")] == ["dogs"] * 3


def test_folders_overrides_and_inputs(run):
    Path("a.txt").write_text("Ann sold the bases.")
    Path("o.toml").write_text('[words]\nbases = { lemma = "own" }')
    run("extract", "phrases", "a.txt", "--overrides=o.toml", "--output-dir=out")
    assert "\tthe bases\town\t" in Path("out/a.txt.tsv").read_text()
    run("extract", "triples", "a.txt", "--output-dir=out")
    assert "predicate" in Path("out/a.txt.tsv").read_text(), "another table is not skipped as done"
    run("extract", "triples", "a.txt", "--format=jsonl", "-o", "a.txt", status=1)
    assert Path("a.txt").read_text() == "Ann sold the bases."


def test_a_korean_auxiliary_is_in_the_predicate_and_may_negate_it():
    made = tree("나는/PRON/3/nsubj 책을/NOUN/3/obj 읽지/VERB/0/root 않았다/VERB/3/flat")
    made.lemmas[3], made._cues = "않+았+다", Cues.of(negative_stems="않")
    assert shown([made]) == ["나는 | 읽지 않았다 | 책을 !"]


def test_a_clause_in_the_conditional_mood_is_kept():
    made = tree("Yağarsa/VERB/4/advcl Ali/PROPN/4/nsubj evi/NOUN/4/obj satar/VERB/0/root")
    made._cues = Cues.of(factual="çünkü")
    assert shown([made]) == ["Ali | satar | evi"]
    made.feats[0] = "Mood=Cnd"
    assert shown([made]) == ["Ali | Yağarsa satar | evi"]
