import pytest

import depparse
from depparse.data.batch import Batch
from depparse.data.text import Text
from depparse.segment.normalization import Normalizer
from depparse.segment.rules import RuleTokenizer
from depparse.segment.sentences import segment

PENN = [depparse.Sentence("`` do n't 's '' -LRB- well-known Calif. -RRB-".split())]
FRENCH = [depparse.Sentence("l' eau - là".split())]


def split(text, corpus=PENN):
    batches = segment(RuleTokenizer.train(corpus), [Text([text])], "text")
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
        ("We left the U.S. The end", "We left the U.S. | The end"),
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
    assert Normalizer.of(PENN).normalize(Batch.of([sentence])).values == seen
    assert "".join(sentence.forms) == '"So"(hesaid)“no”'
    assert Normalizer.of(FRENCH).normalize(Batch.of([sentence])).values[:4] == ['"', "So", '"', "("]


def test_english_words_apply_only_to_english():
    text = "Han bor i St. The er et ord. Der står co. Hun gik."
    assert [len(each) for each in split(text, FRENCH)] == [5, 5, 4, 3]
    assert "St." in split(text)[0].forms
