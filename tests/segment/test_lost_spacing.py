"""Corpora that have words alone, with nothing to show how they were spaced."""

import functools

import pytest

import depparse
from depparse.data.batch import Batch
from depparse.data.text import Text
from depparse.segment.normalization import Normalizer
from depparse.segment.sentences import segment
from depparse.segment.tokenizers import train_tokenizer

PENN = (
    "`` We do n't know , '' Mr. Hall said .",
    "The firm 's well-known boss -LRB- J. Hall -RRB- left Calif. last week .",
    "She did n't see the town 's mayor or Mr. Ames .",
    "He said that the U.S. unit paid $ 4 , or 2 % of the cost .",
    "The old ship sank -- and he knew it .",
    "We saw the ship leave the U.S .",
)
FRENCH = "L' eau est - elle là ?", "Il boit l' eau de l' usine .", "Cette eau - là est bonne ."


def corpus_of(lines):
    return [depparse.Sentence(line.split()) for line in lines * 8]


@functools.cache
def tokenizer_of(lines):
    return train_tokenizer(corpus_of(lines), 1)


def split(text, lines=PENN):
    batches = segment(tokenizer_of(lines), [Text([text])], "text")
    return [sentence for batch in batches for sentence in batch]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I don't know John's dog.", "I do n't know John 's dog ."),
        ("I don’t.", "I do n’t ."),
        ("It cost $1,200.50 (3%) at 10:30.", "It cost $ 1,200.50 ( 3 % ) at 10:30 ."),
        ("Mr. J. Lee left Calif. in May. He ran!", "Mr. J. Lee left Calif. in May . | He ran !"),
        ('"Go." She went... "Why?" he said.', '" Go . " | She went ... | " Why ? " he said .'),
        ("A well-known 'trick' -- see a@b.org.", "A well-known ' trick ' -- see a@b.org ."),
        ("See https://x.org/a?b=1, ok", "See https://x.org/a?b=1 , ok"),
        ("We left the U.S. The end", "We left the U.S . | The end"),
        ("We left the U.S.", "We left the U.S ."),
        ("one\ntwo\n\nthree", "one two | three"),
    ],
)
def test_penn_conventions(text, expected):
    assert " | ".join(" ".join(sentence.forms) for sentence in split(text)) == expected


def test_other_corpora_have_other_conventions():
    assert split("l'eau-là don't", FRENCH)[0].forms == ["l'", "eau", "-", "là", "don't"]


def test_the_model_sees_penn_spelling_and_the_user_keeps_theirs():
    (sentence,) = split('"So" (he said) “no”')
    seen = ["``", "So", "''", "-LRB-", "he", "said", "-RRB-", "``", "no", "''"]
    assert Normalizer.of(corpus_of(PENN)).normalize(Batch.of([sentence])).values == seen
    assert "".join(sentence.forms) == '"So"(hesaid)“no”'
    assert Normalizer.of(corpus_of(FRENCH)).normalize(Batch.of([sentence])).values[:4] == [
        '"',
        "So",
        '"',
        "(",
    ]


def test_no_language_is_built_in():
    assert [len(each) for each in split("Han bor hos Mr. Hall.", FRENCH)] == [5, 2]


def test_a_script_without_spaces_is_cut_into_its_words():
    lines = "我們 喜歡 音樂 。", "他 是 學生 。", "學生 喜歡 他 。"
    assert split("他喜歡音樂。我們是學生。", lines)[0].forms == ["他", "喜歡", "音樂", "。"]
