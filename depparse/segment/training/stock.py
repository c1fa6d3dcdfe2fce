"""The sentences and words from which corrupted passages are put together, drawn at random."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from random import Random

from depparse.base.characters import caseless, is_final_mark
from depparse.segment.statistics import ROLES, CorpusStatistics
from depparse.segment.training.conventions import Conventions
from depparse.segment.training.special_tokens import SpecialTokens
from depparse.segment.training.written import Token, Written

_OWN_ENDING = 0.02  # the share of sentences that a mark must end, as ; does in Greek


def tight(tokens: Written) -> Written:
    """With no space after the last."""
    return [*tokens[:-1], tokens[-1]._replace(space=False)]


def spaced(tokens: Written, space: bool = True) -> Written:
    return [*tokens[:-1], tokens[-1]._replace(space=space)]


def touching(forms: Sequence[str]) -> Written:
    return spaced([Token(form, False) for form in forms])


def _is_plain(tokens: Written) -> bool:
    """Whether a sentence opens with a word in its proper case, and ends in a word and a mark."""
    first = tokens[0].form
    is_opened = len(tokens) > 1 and first.isalpha() and not first.islower()
    return is_opened and tokens[-2].form.isalnum() and is_final_mark(tokens[-1].form)


class Stock:
    def __init__(
        self,
        sentences: Sequence[Written],
        statistics: CorpusStatistics,
        conventions: Conventions,
        random: Random,
    ) -> None:
        self.statistics, self.conventions, self.random = statistics, conventions, random
        self.is_spaced, self.casing = not conventions.is_unspaced, conventions.casing
        plain = [
            [x._replace(is_taught=False) for x in each] for each in filter(_is_plain, sentences)
        ]
        self.sentences = [each for each in plain if len(each) > 2]
        self.lone_words = [each for each in plain if len(each) == 2]  # such as `Thanks!`
        starters = statistics.sentence_starters | statistics.capital_words
        self.started = [
            x for x in self.sentences if caseless(x[0].form) in starters and self.is_spaced
        ]
        lasts = Counter(each[-1].form for each in sentences)
        usual = (mark for mark, count in lasts.items() if count > _OWN_ENDING * len(sentences))
        self.own_endings = [mark for mark in usual if mark == ";" or is_final_mark(mark)]

        inner = sorted({x.form for each in self.sentences for x in each[1:] if x.form.isalpha()})
        common = statistics.common_words
        self.names = [x for x in inner if x.istitle() and len(x) > 1 and caseless(x) not in common]
        self.words = [x for x in inner if x == x.lower() and len(x) > (3 if x.islower() else 1)]
        self.cased_words = list(filter(str.islower, self.words))
        self.is_cased = 2 * len(self.cased_words) > len(self.words)
        self.function_words = [x for x in inner if x in statistics.non_final_words]
        self.long_words = [x for x in inner if len(x) > 4]
        self.short_words = [x for x in inner if len(x) <= 2 and x.islower()]
        content_words = sorted(common - statistics.non_final_words)
        self.three_letter_words = [x for x in content_words if len(x) == 3 and x.islower()]
        forms = sorted({token.form for each in sentences for token in each})
        self.contractions = [x for x in forms if re.fullmatch(r"\w{2,}['’]\w{1,2}", x)]
        pairs = (pair for each in sentences for pair in pairwise(each))
        leaning = Counter(second.form for first, second in pairs if not first.space)
        self.hyphenated_clitics = [
            x for x, count in leaning.items() if count > 1 and re.fullmatch(r"(?:-[^\W\d]+)+", x)
        ]
        self.dialogue_verbs = sorted(statistics.dialogue_verbs)
        listed = sorted(x for x in statistics.abbreviations if not x.startswith("-"))
        self.abbreviations = {
            role: [x for x in listed if statistics.abbreviations[x] == role] for role in ROLES
        }
        self.capitalised_abbreviations = list(filter(str.istitle, listed))
        self.special = SpecialTokens(self.words, self.function_words, self.is_spaced, random)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def one_of(self, choices: Sequence[str], otherwise: str) -> str:
        """One of some words, or else a pattern of `SpecialTokens` filled in."""
        return self.random.choice(choices) if choices else self.special.filled(otherwise)[0]

    def sentence(self, started: bool = False) -> Written:
        """With `started`, one whose first word shows that it is the first."""
        tokens = self.random.choice((started and self.started) or self.sentences)
        return spaced(tokens, self.is_spaced or self.chance(0.1))

    def any_start(self) -> Written:
        """A sentence, often with a first word that does not show it to be one."""
        first, *rest = self.sentence()
        if self.is_spaced and self.chance(0.4):
            word = self.one_of(
                self.names if self.is_cased and self.chance(0.6) else self.words, "W"
            )
            first = Token(self.casing.capitalize(word), is_taught=False)
        return [first, *rest]

    def common_start(self) -> Written:
        """A sentence whose first word is no name."""
        sentences = (self.sentence() for _ in range(10))
        is_common = self.statistics.common_words.__contains__
        return next(
            (x for x in sentences if is_common(caseless(x[0].form))), self.sentence(started=True)
        )

    def ended(self, tokens: Written, *marks: str) -> Written:
        """With some marks, one against the other, in the place of the last token."""
        is_apart = self.conventions.spaces_before_stop and marks[0][0] in "?!" and self.chance(0.8)
        return spaced([*spaced(tokens[:-1], is_apart), *touching(marks)], tokens[-1].space)

    def halves(self, before_lower_case: bool = False) -> tuple[Written, Written]:
        """A sentence, cut between two words."""
        for _ in range(20):
            tokens = self.sentence()
            cut = self.random.randrange(1, len(tokens) - 1)
            form, is_apart = tokens[cut].form, tokens[cut - 1].space or not self.is_spaced
            if is_apart and form.isalpha() and not (before_lower_case and form[0].isupper()):
                break
        return tokens[:cut], tokens[cut:]
