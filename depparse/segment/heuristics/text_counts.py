"""Estimating `CorpusStatistics` from any amount of text.

Abbreviations are found as Kiss and Strunk's Punkt finds them: they keep their period too often for
chance. The case of the next word then tells them from words that merely tend to end sentences.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

from depparse.data.sentence import Sentence
from depparse.segment.cleaning import cleaned
from depparse.segment.heuristics.statistics import (
    CLOSING,
    LEADING,
    NUMBERED,
    PLAIN,
    CorpusStatistics,
)

# Lower-case words: the commonest that are seen inside sentences, from twice as many candidates.
MAX_WORDS, _MAX_CANDIDATES, _MIN_WORD_COUNT = 20_000, 40_000, 2
# One that stands before a period half of the time, beyond a first time, may be an abbreviation.
_MAX_FINAL_SHARE = 0.5

# A sentence starter has its capital this often after a boundary, and so many times as often there
# as inside a sentence.
_MIN_STARTS, _STARTS_PER_INNER_CAPITAL = 2, 2

# A non-final word is among the commonest, is seen this often, and ends a sentence less than once
# in so many times.
_FUNCTION_WORD_RANKS, _MIN_NON_FINAL_COUNT, _NON_FINAL_ONE_IN = 200, 31, 50

# A dialogue verb is in this many dialogue tags, or in one for every so many of its uses.
_MIN_DIALOGUE_TAGS, _DIALOGUE_ONE_IN = 3, 40

# A single capital is a word, as I is, if it is over one in so many words with no period after it.
_CAPITAL_WORD_ONE_IN = 1_000

# An abbreviation has at most so many letters. Up to the second length, any word could be one.
_MAX_ABBREVIATION_LETTERS, _SHORT_WORD_LETTERS = 7, 3
# It has its period this share of the time,
_MIN_PERIOD_SHARE = 0.8
# and that is surprising by this many nats, plus one for each of its letters.
_MIN_SURPRISE = 3
# A treebank's own tokens outweigh all that, if they give the word its period over half of the time.
_ANNOTATED_SHARE = 0.5


class _Threshold(NamedTuple):
    """How often something must follow a word's period: in all, and as a share of its periods."""

    min_count: int
    min_share: float

    def is_met(self, count: int, periods: int) -> bool:
        return count >= max(self.min_count, self.min_share * periods)


# The sentence goes on after an abbreviation, or a name follows a short or capitalised one.
_CONTINUATIONS, _NAMES = _Threshold(2, 0.25), _Threshold(4, 0.8)
# A LEADING one mostly stands before names, and at most this share of the time before starters.
_LEADING_NAMES, _MAX_LEADING_STARTER_SHARE = _Threshold(3, 0.5), 0.03
# After a CLOSING one, sentence starters are common, and are at least this share of the capitals.
_CLOSING_STARTERS, _MIN_STARTER_SHARE_OF_CAPITALS = _Threshold(3, 0.2), 0.5
_NUMBERS = _Threshold(3, 0.7)  # after a NUMBERED one

_ANY_NUMBER = "0"
_WORD = re.compile(r"[^\W\d_]+")
_BEFORE_PERIOD = re.compile(r"(?<![\w.'’-])([^\W\d_]+)\.(?![.\w])(?= ?([,;]|\w*))")
_IN_SENTENCE = re.compile(r"(?<=[\w,]) ([^\W\d_]+)")
# A mark after a word of five letters or more is taken for a boundary.
_AFTER_BOUNDARY = re.compile(r"""(?:^|(?<=\w{5})[.!?]["”»]? )["“«]?([^\W\d_]+)""")
_BEFORE_FINAL_MARK = re.compile(r"\b([^\W\d_]+)[.!?]")
_DIALOGUE_TAG = re.compile(r"""(?<=\w)([,?!])["”»] (\w+) ([^\W\d_]+)([.,]?)""")


class _AfterPeriod(NamedTuple):
    """How often each kind of token follows a word's period."""

    total: int
    numbers: int
    continuations: int  # numbers, commas, semicolons and words in lower case
    starters: int
    names: int  # the other words with a capital

    @classmethod
    def of(cls, following: Counter[str], sentence_starters: frozenset[str]) -> Self:
        continuations = starters = names = 0
        for token, count in following.items():
            if token[:1].islower() or token in (",", ";", _ANY_NUMBER):
                continuations += count
            elif token[:1].isupper() and token.lower() in sentence_starters:
                starters += count
            elif token[:1].isupper():
                names += count
        return cls(following.total(), following[_ANY_NUMBER], continuations, starters, names)


class TextCounts:
    def __init__(self) -> None:
        self.words: Counter[str] = Counter()
        self.inner: Counter[str] = Counter()  # inside a sentence
        self.initial: Counter[str] = Counter()  # at its start
        self.final: Counter[str] = Counter()  # before . ! or ?
        self.in_dialogue_tags: Counter[str] = Counter()
        self.after_period: dict[str, Counter[str]] = defaultdict(Counter)
        self.annotated: Counter[str] = Counter()  # with their period, as a treebank's token

    def read(self, paragraph: str) -> None:
        text = " ".join(cleaned(paragraph)[0].split())
        self.words.update(_WORD.findall(text))
        self.inner.update(_IN_SENTENCE.findall(text))
        self.initial.update(_AFTER_BOUNDARY.findall(text))
        self.final.update(_BEFORE_FINAL_MARK.findall(text))
        for word, following in _BEFORE_PERIOD.findall(text):
            if len(word) <= _MAX_ABBREVIATION_LETTERS:
                self.after_period[word][_ANY_NUMBER if following[:1].isdigit() else following] += 1
        for mark, subject, verb, pause in _DIALOGUE_TAG.findall(text):
            # After ? or ! only a lower-case letter shows that the sentence goes on.
            continues = mark == "," or subject.islower()
            if verb.islower() and continues and (pause or subject.istitle()):
                self.in_dialogue_tags[verb] += 1

    def read_tokens(self, sentences: Sequence[Sentence]) -> None:
        """A treebank also says outright which words have a period inside a sentence."""
        inner = (form for sentence in sentences for form in sentence.forms[:-1])
        self.annotated.update(f[:-1] for f in inner if f[-1] == "." and f[:-1].isalpha())

    def statistics(self) -> CorpusStatistics:
        lowercase_words = list(self._lowercase_words())[:MAX_WORDS]
        starters = frozenset(filter(self._is_sentence_starter, lowercase_words))
        non_final = frozenset(filter(self._is_non_final, lowercase_words[:_FUNCTION_WORD_RANKS]))
        final_rate = max(self.final.total(), 1) / max(self.words.total(), 2)
        roles = {word: self._role(word, starters, final_rate) for word in sorted(self.after_period)}
        return CorpusStatistics(
            abbreviations={word: role for word, role in roles.items() if role},
            lowercase_words=frozenset(lowercase_words),
            sentence_starters=starters,
            non_final_words=non_final,
            dialogue_verbs=frozenset(filter(self._is_dialogue_verb, self.in_dialogue_tags))
            - non_final,
            capital_words=frozenset(self._capital_words()),
        )

    def _lowercase_words(self) -> Iterator[str]:
        """The commonest first."""
        for word, count in self.inner.most_common(_MAX_CANDIDATES):
            is_mostly_lower = word.islower() and count > self.inner[word.capitalize()]
            is_seldom_final = self.final[word] - 1 < _MAX_FINAL_SHARE * self.words[word]
            if count >= _MIN_WORD_COUNT and is_mostly_lower and is_seldom_final:
                yield word

    def _is_sentence_starter(self, word: str) -> bool:
        starts, inner = self.initial[word.capitalize()], self.inner[word.capitalize()]
        return starts >= max(_MIN_STARTS, _STARTS_PER_INNER_CAPITAL * inner)

    def _is_non_final(self, word: str) -> bool:
        inner = self.inner[word]
        return inner >= _MIN_NON_FINAL_COUNT and _NON_FINAL_ONE_IN * self.final[word] < inner

    def _is_dialogue_verb(self, word: str) -> bool:
        tags, uses = self.in_dialogue_tags[word], self.words[word]
        return tags >= _MIN_DIALOGUE_TAGS or _MIN_WORD_COUNT <= uses < _DIALOGUE_ONE_IN * tags

    def _capital_words(self) -> Iterator[str]:
        total = self.words.total()
        for word, count in self.inner.items():
            is_capital = len(word) == 1 and word.isupper()
            if is_capital and _CAPITAL_WORD_ONE_IN * (count - self.final[word]) > total:
                yield word.lower()

    def _role(self, word: str, sentence_starters: frozenset[str], final_rate: float) -> str | None:
        """`final_rate` is the probability that any word stands before a final mark."""
        if len(word) == 1 and word.isupper():
            return None  # initials have a rule of their own
        after = _AfterPeriod.of(self.after_period[word], sentence_starters)
        periods, uses = after.total, self.words[word]
        is_short = len(word) <= _SHORT_WORD_LETTERS
        looks_abbreviated = is_short or word.istitle()

        keeps_period = periods >= _MIN_PERIOD_SHARE * uses
        is_surprising = -periods * math.log(final_rate) > _MIN_SURPRISE + len(word)
        is_continued = _CONTINUATIONS.is_met(after.continuations, periods) or (
            looks_abbreviated and _NAMES.is_met(after.names, periods)
        )
        # A single token is too little evidence for a longer word.
        is_annotated = self.annotated[word] > max(_ANNOTATED_SHARE * uses, 0 if is_short else 1)
        if not (is_annotated or (keeps_period and is_surprising and is_continued)):
            return (
                NUMBERED if looks_abbreviated and _NUMBERS.is_met(after.numbers, periods) else None
            )

        seldom_ends = after.starters <= _MAX_LEADING_STARTER_SHARE * periods
        if seldom_ends and _LEADING_NAMES.is_met(after.names, periods):
            return LEADING
        capitals = after.starters + after.names
        mostly_ends = after.starters >= _MIN_STARTER_SHARE_OF_CAPITALS * capitals
        return (
            CLOSING if mostly_ends and _CLOSING_STARTERS.is_met(after.starters, periods) else PLAIN
        )
