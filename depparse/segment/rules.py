"""Tokens and sentences by rule, for corpora that carry no text to learn from."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.data.sentence import Sentence
from depparse.segment.characters import FULL_STOP, MARKS, SYMBOL
from depparse.segment.tokens import JOINED, PASSAGE_END, Expansion, Tokens, spans_array
from depparse.segment.urls import URL

# A corpus is English if these are this share of its words. The next three lists are only for it.
_ENGLISH_WORDS, _ENGLISH_SHARE = frozenset(["the", "and", "with", "you", "that", "n't"]), 0.02
_ENGLISH_ABBREVIATIONS = "mr. mrs. ms. dr. prof. st. jr. sr. vs. etc. inc. corp. ltd. co."
_TITLES = frozenset(["mr.", "mrs.", "ms.", "dr.", "prof.", "st.", "vs.", "e.g.", "i.e."])
# After an abbreviation, a capital marks a new sentence only on a word that is no name.
_SENTENCE_STARTERS = frozenset(["The", "It", "He", "She", "They", "We", "This", "But", "In", "A"])
_INITIALS = re.compile(r"(?:[^\W\d_]\.){2,}|[A-HJ-Z]\.")
_CLOSERS = frozenset([*"\"')]}”’»」』）", "''"])
_MARK_RUN = r"\.{2,}|[!?]{2,}|``|''|(?P<mark>[-*=_~#+])(?P=mark)+"


class RuleTokenizer:
    """Follows a corpus in its abbreviations, clitics, elisions and hyphens."""

    def __init__(self, listed: Sequence[str], split_hyphens: bool, english: bool) -> None:
        """`listed` are the corpus's words that end in a period, or have an outer apostrophe."""
        self.listed, self.split_hyphens, self.english = list(listed), split_hyphens, english
        self.abbreviations = {form for form in listed if form.endswith(".")}
        self.clitics = tuple(form for form in listed if form.startswith(("'", "n't")))
        self.elisions = tuple(form for form in listed if form.endswith("'"))
        inner = r"['’´.&]|(?<=\d)[,:/](?=\d)" + ("" if split_hyphens else "|[-/]")
        word = rf"(?:[^\W_]|_(?=[^\W_]))[\w{MARKS}]*"
        self.pattern = re.compile(
            rf"{URL}|-[LR][RCS]B-|(?P<word>{word}(?:(?:{inner}){word})*)|{_MARK_RUN}"
            rf"|(?P<apostrophe>['’][^\W\d_]{{1,3}}\b)|{SYMBOL}"
        )

    @classmethod
    def train(cls, sentences: Sequence[Sentence]) -> Self:
        counts = Counter(form.lower() for sentence in sentences for form in sentence.forms)
        english = sum(counts[word] for word in _ENGLISH_WORDS) > _ENGLISH_SHARE * counts.total()
        listed = set(_ENGLISH_ABBREVIATIONS.split() if english else ())
        for form, count in counts.items():
            plain = form.replace("’", "'")
            if re.fullmatch(r"[^\W\d][\w.]*\.", plain):
                if count > counts[form[:-1]]:
                    listed.add(plain)
            elif re.fullmatch(r"n't|'[^\W\d_]{1,3}|[^\W\d_]{1,7}'", plain):
                listed.add(plain)
        hyphenated = sum(n for form, n in counts.items() if re.search(r"\w-\w", form))
        return cls(sorted(listed), split_hyphens=counts["-"] > hyphenated, english=english)

    def tokenize(self, text: str) -> Tokens:
        return Tokens.at(text, *spans_array(list(self._spans(text))))

    def _spans(self, text: str) -> Iterator[tuple[int, int]]:
        position = 0
        while match := self.pattern.search(text, position):
            start, end = match.span()
            plain = re.sub("[’´]", "'", match[0].lower())
            if match["apostrophe"] and plain not in self.clitics:
                end = start + 1
            elif match["word"] and len(plain) == end - start:
                if self._takes_period(match[0] + ".", text, end):
                    end += 1
                elif "'" in plain:
                    for cut in self._cuts(plain):
                        yield start, match.start() + cut
                        start = match.start() + cut
            yield start, end
            position = end

    def _takes_period(self, form: str, text: str, end: int) -> bool:
        """At the end of a passage, the period is the sentence's."""
        if text[end : end + 1] != "." or text[end + 1 : end + 2] == ".":
            return False
        if text[end + 1 : end + 20].lstrip(" ").startswith("\n"):
            return False
        return form.lower() in self.abbreviations or bool(_INITIALS.fullmatch(form))

    def _cuts(self, word: str) -> list[int]:
        cuts = {len(elision) for elision in self.elisions if word.startswith(elision)}
        end = len(word)
        for _ in range(2):  # as in "shouldn't've"
            end -= max((len(c) for c in self.clitics if word.endswith(c, 0, end)), default=0)
            cuts.add(end)
        return sorted(cut for cut in cuts if 0 < cut < len(word))

    def find_boundaries(self, tokens: Tokens) -> tuple[Array, dict[int, Expansion]]:
        forms, gaps = tokens.forms, tokens.gaps.tolist()
        scores = np.full(len(forms), -9.0)
        closing = False
        for k, form in enumerate(forms[:-1]):
            following = forms[k + 1]
            closing = bool(FULL_STOP.fullmatch(form)) or (closing and form in _CLOSERS)
            unspaced = gaps[k] == JOINED
            if gaps[k] == PASSAGE_END or following in (",", ";", ".", ")", "”", "''"):
                closing &= gaps[k] != PASSAGE_END
            elif closing and not (unspaced and (form.isascii() or following in _CLOSERS)):
                scores[k] = -1 if following[0].islower() and form != "." else 1
            elif form.endswith(".") and len(form) > 2:
                if not (self.english and form.lower() in _TITLES):
                    scores[k] = 1 if self.english and following in _SENTENCE_STARTERS else -2
            elif form in (";", ":", ",", "--", "—"):
                scores[k] = -5 if form == "," else -3
        return scores, {}

    def is_word(self, form: str) -> bool:
        return False

    def usual_tag(self, form: str) -> str:
        return ""

    def state(self) -> State:
        settings = {"split_hyphens": self.split_hyphens, "english": self.english}
        return {"method": "rules", "listed": self.listed, **settings}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        english = stored.value("english", bool)
        return cls(stored.strings("listed"), stored.value("split_hyphens", bool), english)
