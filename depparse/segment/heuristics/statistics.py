"""What plain text shows about a language's words: abbreviations, letter case, dialogue tags.

Abbreviations are found as Kiss and Strunk's Punkt finds them: they keep their period too often for
chance. The case of the next word then tells them from words that merely tend to end sentences.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

from depparse.base.stored import State, Stored, require
from depparse.corpus.sentence import Sentence
from depparse.segment.characters import cleaned

# An abbreviation's role. It never ends a sentence (Mr.); may (Inc.); does before any capital
# (etc.); or is an ordinary word except before a number (No.).
LEADING, PLAIN, CLOSING, NUMBERED = ROLES = "leading", "plain", "closing", "numbered"
LONGEST_ABBREVIATION = 7
MAX_WORDS, AMPLE_VOCABULARY = 20_000, 10_000

_WORD = re.compile(r"[^\W\d_]+")
_BEFORE_PERIOD = re.compile(r"(?<![\w.'’-])([^\W\d_]+)\.(?![.\w])(?= ?([,;]|\w*))")
_IN_SENTENCE = re.compile(r"(?<=[\w,]) ([^\W\d_]+)")
_AFTER_STOP = re.compile(r"""(?:^|(?<=\w{5})[.!?]["”»]? )["“«]?([^\W\d_]+)""")
_BEFORE_STOP = re.compile(r"\b([^\W\d_]+)[.!?]")
_DIALOGUE_TAG = re.compile(r"""(?<=\w)([,?!])["”»] (\w+) ([^\W\d_]+)([.,]?)""")

# Each field of `CorpusStatistics`, in order, with its key in a model file.
_STORED_AS = {
    "abbreviations": "abbreviations",
    "lowercase_words": "small",
    "sentence_starters": "openers",
    "non_final_words": "dangling",
    "dialogue_verbs": "speech_verbs",
    "capital_words": "capital_words",
}


@dataclass(frozen=True)
class CorpusStatistics:
    abbreviations: dict[str, str]  # each without its period, with its role
    # The rest hold words in lower case.
    lowercase_words: frozenset[str]  # written without a capital inside a sentence
    sentence_starters: frozenset[str]  # with a capital, these all but surely open a sentence
    non_final_words: frozenset[str]  # these hardly ever end one
    dialogue_verbs: frozenset[str]
    capital_words: frozenset[str]  # single capitals that are words, not initials

    def is_ordinary(self, word: str) -> bool:
        return word in self.lowercase_words and word not in self.abbreviations

    def is_capitalised(self, word: str) -> bool:
        """Whether it has a capital that it would not have inside a sentence."""
        return word.istitle() and word.lower() in self.lowercase_words

    @property
    def is_ample(self) -> bool:
        """Whether so many words are known that a short unknown one is hardly a word."""
        return len(self.lowercase_words) >= AMPLE_VOCABULARY

    def role(self, word: str) -> str | None:
        """As it is listed, or with the capital that it gets at the start of a sentence."""
        find = self.abbreviations.get
        return find(word) or (find(word.lower()) if len(word) > 1 and word.istitle() else None)

    def role_in_other_case(self, word: str) -> str | None:
        """For a word that is listed only in another letter case, and so may be another word."""
        find, lower = self.abbreviations.get, word.lower()
        if len(word) < 2 or self.role(word) or not (word.isupper() or word.islower()):
            return None
        return find(lower) or find(word.capitalize())

    def __or__(self, other: "CorpusStatistics") -> "CorpusStatistics":
        return CorpusStatistics(
            *(getattr(self, f.name) | getattr(other, f.name) for f in fields(self))
        )

    def state(self) -> State:
        lists = {key: sorted(getattr(self, name)) for name, key in _STORED_AS.items()}
        return lists | {"roles": [self.abbreviations[word] for word in lists["abbreviations"]]}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        words, *sets = map(stored.strings, _STORED_AS.values())
        roles = stored.strings("roles")
        require(set(roles) <= set(ROLES), "an abbreviation's role is unknown")
        return cls(dict(zip(words, roles, strict=True)), *map(frozenset, sets))


class TextCounts:
    """Counts over any amount of text."""

    def __init__(self) -> None:
        self.words: Counter[str] = Counter()
        self.inner: Counter[str] = Counter()
        self.opening: Counter[str] = Counter()
        self.ending: Counter[str] = Counter()
        self.in_dialogue_tags: Counter[str] = Counter()
        self.after_period: dict[str, Counter[str]] = defaultdict(Counter)
        self.annotated: Counter[str] = Counter()

    def read(self, paragraph: str) -> None:
        text = " ".join(cleaned(paragraph)[0].split())
        self.words.update(_WORD.findall(text))
        self.inner.update(_IN_SENTENCE.findall(text))
        self.opening.update(_AFTER_STOP.findall(text))
        self.ending.update(_BEFORE_STOP.findall(text))
        for word, following in _BEFORE_PERIOD.findall(text):
            if len(word) <= LONGEST_ABBREVIATION:
                self.after_period[word]["0" if following[:1].isdigit() else following] += 1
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
        inner, total = self.inner, self.words.total()
        common = (word for word, count in inner.most_common(2 * MAX_WORDS) if count > 1)
        lowercase_words = [
            word
            for word in common
            if word.islower()
            and inner[word] > inner[word.capitalize()]
            and 2 * self.ending[word] < self.words[word] + 2
        ][:MAX_WORDS]
        sentence_starters = frozenset(
            word
            for word in lowercase_words
            if self.opening[word.capitalize()] >= max(2, 2 * inner[word.capitalize()])
        )
        non_final_words = {
            w for w in lowercase_words[:200] if inner[w] > 30 and 50 * self.ending[w] < inner[w]
        }
        verbs = (
            w
            for w, count in self.in_dialogue_tags.items()
            if count > 2 or 40 * count > self.words[w] > 1
        )
        letters = (w for w in inner if len(w) == 1 and w.isupper())
        capitals = (w.lower() for w in letters if 1000 * (inner[w] - self.ending[w]) > total)
        chance = max(self.ending.total(), 1) / max(total, 2)
        roles = {
            word: role
            for word in sorted(self.after_period)
            if (role := self._role(word, sentence_starters, chance))
        }
        sets = (
            lowercase_words,
            sentence_starters,
            non_final_words,
            set(verbs) - non_final_words,
            capitals,
        )
        return CorpusStatistics(roles, *map(frozenset, sets))

    def _role(self, word: str, sentence_starters: frozenset[str], chance: float) -> str | None:
        if len(word) == 1 and word.isupper():
            return None  # initials have a rule of their own
        following = self.after_period[word]
        periods = following.total()
        numbers = following["0"]
        continues = sum(n for w, n in following.items() if w[:1].islower() or w in (",", ";", "0"))
        capitals = sum(n for w, n in following.items() if w[:1].isupper())
        opens = sum(
            n for w, n in following.items() if w[:1].isupper() and w.lower() in sentence_starters
        )
        names = capitals - opens

        bound = periods >= 0.8 * self.words[word]
        # The longer the word, the less it looks like an abbreviation.
        surprising = -periods * math.log(chance) > 3 + len(word)
        likely = len(word) <= 3 or word.istitle()
        continued = continues >= max(2, periods / 4) or (likely and names >= max(4, 0.8 * periods))
        annotated = 2 * self.annotated[word] > max(self.words[word], 2 * (len(word) > 3))
        if annotated or (bound and surprising and continued):
            if names >= max(3, periods / 2) and opens <= 0.03 * periods:
                return LEADING
            return CLOSING if opens >= max(3, capitals / 2, periods / 5) else PLAIN
        return NUMBERED if likely and numbers >= max(3, 0.7 * periods) else None
