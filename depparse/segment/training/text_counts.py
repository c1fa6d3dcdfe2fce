"""Estimating `CorpusStatistics` from any amount of text.

Abbreviations are found as Kiss and Strunk's Punkt finds them: they keep their period too often for
chance. What follows the period then tells them from words that merely tend to end sentences.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self

from depparse.base.characters import CLOSER, FINAL_MARK, OPENER, QUOTE, WORD, caseless, pattern
from depparse.base.word_set import WordSet
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN, CorpusStatistics

# Common words: the commonest that are seen inside sentences.
MAX_WORDS, _MIN_WORD_COUNT = 20_000, 2
MAX_VOCABULARY, _MIN_BARE_SHARE = 100_000, 0.2
# A truncation has up to so many letters, and leaves out at least two of a frequent word's.
_LONGEST_TRUNCATION = 5
# With fewer distinct words than this, too many real ones would pass for truncations.
AMPLE_VOCABULARY = 10_000
# A word that stands before a period half of the time, beyond a first time, is not counted as one.
_MAX_FINAL_SHARE = 0.5

# A sentence starter opens this many sentences. With a capital, it does so this many times as often
# as it stands inside one; in a script without capitals, at least this share as often.
_MIN_STARTS, _STARTS_PER_INNER_CAPITAL, _STARTS_PER_INNER_USE = 2, 2, 0.5

# A non-final word is among the commonest, is seen this often, and ends a sentence less than once
# in so many times.
_FUNCTION_WORD_RANKS, _MIN_NON_FINAL_COUNT, _NON_FINAL_ONE_IN = 200, 31, 50

# A dialogue verb is in this many dialogue tags, or in one for every so many of its uses.
_MIN_DIALOGUE_TAGS, _DIALOGUE_ONE_IN = 3, 40

# A single capital is a word, as I is, if it is over one in so many words with no period after it.
_CAPITAL_WORD_ONE_IN = 1_000

# A compound opener comes before a hyphen in one of so many uses. A conjunction follows one in so
# many of all suspended hyphens.
_COMPOUND_ONE_IN, _CONJUNCTION_ONE_IN = 30, 20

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
# A LEADING one mostly stands before names, and at most this share of the time ends a sentence.
_LEADING_NAMES, _MAX_LEADING_END_SHARE = _Threshold(3, 0.5), 0.03
# A CLOSING one often ends a sentence, and does so before at least this share of the capitals.
_CLOSING_ENDS, _MIN_END_SHARE_OF_CAPITALS = _Threshold(3, 0.2), 0.5
_NUMBERS = _Threshold(3, 0.7)  # after a NUMBERED one

_ANY_NUMBER, _LINE_END = "0", ""
_BEFORE_PERIOD = rf"(?<![\w.\-])({WORD})\.(?![.\w])(?= ?([,;]|\w+|$))"
_IN_SENTENCE = rf"(?<=[\w,]) ({WORD})"
# A period after a word of five letters or more is taken for a boundary, as is any other final mark.
_AFTER_BOUNDARY = rf"(?:^|(?:(?<=\w{{5}})\.|[{FINAL_MARK}--[.…]]){CLOSER}? ){OPENER}?({WORD})"
_BEFORE_FINAL_MARK = rf"\b({WORD}){FINAL_MARK}"
_DIALOGUE_TAG = rf"(?<=\w)([,?!]){QUOTE} (\w+) ({WORD})([.,]?)"
_HYPHENATED = rf"\b({WORD})-(?: ({WORD}) |\w)"


class _AfterPeriod(NamedTuple):
    """How often each kind of token follows a word's period."""

    total: int
    numbers: int
    continuations: int  # numbers, commas, semicolons and words in lower case
    ends: int  # sentence starters, and the ends of lines
    names: int  # all other words

    @classmethod
    def of(cls, following: Counter[str], sentence_starters: frozenset[str]) -> Self:
        continuations = ends = 0
        for token, count in following.items():
            if token[:1].islower() or token in (",", ";", _ANY_NUMBER):
                continuations += count
            elif token == _LINE_END or caseless(token) in sentence_starters:
                ends += count
        total = following.total()
        return cls(total, following[_ANY_NUMBER], continuations, ends, total - continuations - ends)


def _by_case(counts: Counter[str]) -> tuple[Counter[str], Counter[str]]:
    """By `caseless` word: its counts with no capital, and with a first one."""
    plain, capitalised = Counter[str](), Counter[str]()
    for word, count in counts.items():
        if word == word.lower():
            plain[caseless(word)] += count
        elif word.istitle():
            capitalised[caseless(word)] += count
    return plain, capitalised


def _truncations(words: list[str]) -> set[str]:
    starts = (
        word[:size]
        for word in words[:MAX_WORDS]
        for size in range(2, min(len(word) - 2, _LONGEST_TRUNCATION) + 1)
    )
    return set(starts).difference(words[:MAX_WORDS])


def _has_case(word: str) -> bool:
    return word.lower() != word.upper()


class TextCounts:
    def __init__(self) -> None:
        self.words: Counter[str] = Counter()
        self.inner: Counter[str] = Counter()  # inside a sentence
        self.initial: Counter[str] = Counter()  # at its start
        self.final: Counter[str] = Counter()  # before a final mark
        self.in_dialogue_tags: Counter[str] = Counter()
        self.before_hyphen: Counter[str] = Counter()
        self.after_suspended_hyphen: Counter[str] = Counter()
        self.after_period: dict[str, Counter[str]] = defaultdict(Counter)
        self.annotated: Counter[str] = Counter()  # with their period, as a treebank's token

    def read(self, line: str) -> None:
        """`line` is clean text of whole sentences."""
        self.words.update(pattern(WORD).findall(line))
        self.inner.update(pattern(_IN_SENTENCE).findall(line))
        self.initial.update(pattern(_AFTER_BOUNDARY).findall(line))
        self.final.update(pattern(_BEFORE_FINAL_MARK).findall(line))
        for word, following in pattern(_BEFORE_PERIOD).findall(line):
            if len(word) <= _MAX_ABBREVIATION_LETTERS:
                self.after_period[word][_ANY_NUMBER if following[:1].isdigit() else following] += 1
        for mark, subject, verb, pause in pattern(_DIALOGUE_TAG).findall(line):
            # After ? or ! only a lower-case letter shows that the sentence goes on.
            continues = mark == "," or subject.islower()
            if verb.islower() and continues and (pause or subject.istitle()):
                self.in_dialogue_tags[verb] += 1
        for first, conjunction in pattern(_HYPHENATED).findall(line) if "-" in line else ():
            if conjunction:
                self.after_suspended_hyphen[conjunction] += 1
            else:
                self.before_hyphen[first] += 1

    def read_tokens(self, inner_forms: Iterable[str]) -> None:
        """A treebank also says outright which words have a period inside a sentence."""
        self.annotated.update(
            form[:-1]
            for form in inner_forms
            if form[-1] == "." and pattern(WORD).fullmatch(form[:-1])
        )

    def statistics(self) -> CorpusStatistics:
        (inner, inner_capital), (final, _) = _by_case(self.inner), _by_case(self.final)
        (initial, initial_capital), (uses, _) = _by_case(self.initial), _by_case(self.words)
        common = [
            word
            for word, count in inner.most_common()
            if count >= max(_MIN_WORD_COUNT, inner_capital[word] + 1)
            and final[word] - 1 < _MAX_FINAL_SHARE * uses[word]
        ][:MAX_WORDS]
        starters = frozenset(
            word
            for word in common
            if initial_capital[word]
            >= max(_MIN_STARTS, _STARTS_PER_INNER_CAPITAL * inner_capital[word])
        ) | {
            word
            for word, count in initial.most_common(MAX_WORDS)
            if not _has_case(word)
            and count >= max(_MIN_STARTS, _STARTS_PER_INNER_USE * inner[word])
        }
        non_final = frozenset(
            word
            for word in common[:_FUNCTION_WORD_RANKS]
            if inner[word] >= max(_MIN_NON_FINAL_COUNT, _NON_FINAL_ONE_IN * final[word] + 1)
        )
        final_rate = max(self.final.total(), 1) / max(self.words.total(), 2)
        roles = {word: self._role(word, starters, final_rate) for word in sorted(self.after_period)}
        whole = self.whole_words()
        verbs = filter(self._is_dialogue_verb, self.in_dialogue_tags)
        return CorpusStatistics(
            abbreviations={word: role for word, role in roles.items() if role},
            common_words=frozenset(common),
            sentence_starters=starters,
            non_final_words=non_final,
            dialogue_verbs=frozenset(map(caseless, verbs)) - non_final,
            capital_words=frozenset(self._capital_words()),
            compound_openers=frozenset(self._compound_openers()).intersection(common) - non_final,
            conjunctions=frozenset(self._conjunctions()),
            words=WordSet.of(whole),
            truncations=WordSet.of(_truncations(whole) if len(whole) >= AMPLE_VOCABULARY else ()),
        )

    def whole_words(self) -> list[str]:
        """The commonest first, as `caseless` gives them. One with a period may be cut short."""
        counts = Counter[str]()
        for word, count in self.words.items():
            if (
                len(word) > _LONGEST_TRUNCATION
                or count - self.final[word] > _MIN_BARE_SHARE * count
            ):
                counts[caseless(word)] += count
        return [word for word, _ in counts.most_common(MAX_VOCABULARY)]

    def _is_dialogue_verb(self, word: str) -> bool:
        tags, uses = self.in_dialogue_tags[word], self.words[word]
        return tags >= _MIN_DIALOGUE_TAGS or _MIN_WORD_COUNT <= uses < _DIALOGUE_ONE_IN * tags

    def _capital_words(self) -> Iterator[str]:
        total = self.words.total()
        for word, count in self.inner.items():
            is_capital = len(word) == 1 and word.isupper()
            if is_capital and _CAPITAL_WORD_ONE_IN * (count - self.final[word]) > total:
                yield caseless(word)

    def _compound_openers(self) -> Iterator[str]:
        for word, count in self.before_hyphen.items():
            if count >= _MIN_WORD_COUNT and _COMPOUND_ONE_IN * count > self.words[word]:
                yield caseless(word)

    def _conjunctions(self) -> Iterator[str]:
        total = self.after_suspended_hyphen.total()
        for word, count in self.after_suspended_hyphen.items():
            if count >= _MIN_WORD_COUNT and _CONJUNCTION_ONE_IN * count > total:
                yield caseless(word)

    def _role(self, word: str, sentence_starters: frozenset[str], final_rate: float) -> str | None:
        """`final_rate` is the probability that any word stands before a final mark."""
        if len(word) == 1 and word.isupper():
            return None  # an initial
        after = _AfterPeriod.of(self.after_period[word], sentence_starters)
        periods, uses = after.total, self.words[word]
        is_short = len(word) <= _SHORT_WORD_LETTERS
        looks_abbreviated = is_short or word.istitle()
        seldom_ends = after.ends <= _MAX_LEADING_END_SHARE * periods

        keeps_period = periods >= _MIN_PERIOD_SHARE * uses
        is_surprising = -periods * math.log(final_rate) > _MIN_SURPRISE + len(word)
        # Without capitals, any word may be a name, so only the ends of lines can tell.
        is_continued = _CONTINUATIONS.is_met(after.continuations, periods) or (
            looks_abbreviated
            and _NAMES.is_met(after.names, periods)
            and (seldom_ends or _has_case(word))
        )
        # A single token is too little evidence for a longer word.
        is_annotated = self.annotated[word] > max(_ANNOTATED_SHARE * uses, 0 if is_short else 1)
        if not (is_annotated or (keeps_period and is_surprising and is_continued)):
            return (
                NUMBERED if looks_abbreviated and _NUMBERS.is_met(after.numbers, periods) else None
            )

        if seldom_ends and _LEADING_NAMES.is_met(after.names, periods):
            return LEADING
        mostly_ends = after.ends >= _MIN_END_SHARE_OF_CAPITALS * (after.ends + after.names)
        return CLOSING if mostly_ends and _CLOSING_ENDS.is_met(after.ends, periods) else PLAIN
