"""Words as the grammar's terminals."""

from collections import Counter
from collections.abc import Sequence
from typing import Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.data.sentence import Sentence
from depparse.data.vocabulary import Vocabulary
from depparse.models.classic.counting.lexical_model import CASES, LexicalModel, case_fields

COMMON = 5  # a word seen fewer times is renamed
# The space keeps these apart from any word between brackets.
UNKNOWN = "UNKNOWN "
_SUFFIXES = ("ing", "ed", "ly", "ion", "er", "est", "al", "ity", "ive", "ous", "s", "y")
_TAG_BEAM = 1e-3


def paper_token(form: str) -> str:
    """CAP+UNKNOWN+SUFF."""
    suffix = next((suffix for suffix in _SUFFIXES if form.endswith(suffix)), "")
    return f"{form[0].isupper():d}{UNKNOWN}{'0' if form[-1].isdigit() else suffix}"


class Words:
    """With `by_spelling`, all rare words are one token, and a lexicon tells which word it is."""

    def __init__(
        self, tokens: Vocabulary[str], lexicon: LexicalModel, cases: Array, by_spelling: bool
    ) -> None:
        self.tokens, self.lexicon, self.cases, self.by_spelling = (
            tokens,
            lexicon,
            cases,
            by_spelling,
        )
        # P(capitals | tag, whether the word opens a sentence), among rare words
        self.case_probabilities = (cases + 0.1) / (cases + 0.1).sum(axis=1, keepdims=True)
        self.rare_share = (cases.sum(axis=(0, 1)) + 1) / (lexicon.tag_counts + 1)

    @classmethod
    def count(cls, sentences: Sequence[Sentence], tags: Vocabulary[str], by_spelling: bool) -> Self:
        forms = [form for sentence in sentences for form in sentence.forms]
        tag_ids = tags.encode(tag for sentence in sentences for tag in sentence.xpos)
        counts, cases = Counter(forms), np.zeros((2, CASES, len(tags)), np.int32)
        lexical = case_fields(*(sentence.forms for sentence in sentences))
        np.add.at(
            cases,
            (lexical["opening"], lexical["case"], tag_ids),
            [counts[f] < COMMON for f in forms],
        )
        renamed = (
            form if n >= COMMON else UNKNOWN if by_spelling else paper_token(form)
            for form, n in counts.items()
        )
        tokens = Vocabulary(dict.fromkeys([UNKNOWN, *renamed]))
        return cls(tokens, LexicalModel.count(forms, tag_ids, len(tags)), cases, by_spelling)

    def token(self, form: str) -> str:
        return (
            form if form in self.tokens.ids else UNKNOWN if self.by_spelling else paper_token(form)
        )

    def emissions(self, forms: list[str]) -> Array:
        """[word, tag]: log P(word | tag, its token is UNKNOWN), or minus infinity if negligible."""
        lexical = case_fields(forms)
        probabilities = (
            self.lexicon.emissions(self.lexicon.encode(forms))
            * self.case_probabilities[lexical["opening"], lexical["case"]]
        )
        joint = probabilities * self.lexicon.tag_counts
        likely = joint >= _TAG_BEAM * joint.max(axis=1, keepdims=True)
        return np.where(likely, np.log(np.clip(probabilities / self.rare_share, 1e-30, 1)), -np.inf)

    def state(self) -> State:
        return {"tokens": self.tokens.values, "lexicon": self.lexicon.state(), "cases": self.cases}

    @classmethod
    def restore(cls, stored: Stored, tags: int, by_spelling: bool) -> Self:
        cases = stored.array("cases", np.int32, [2, CASES, tags], (0, 2**31))
        lexicon = LexicalModel.restore(stored.part("lexicon"), tags)
        return cls(Vocabulary(stored.strings("tokens")), lexicon, cases, by_spelling)
