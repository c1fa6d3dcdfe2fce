"""A tokenizer learned from a treebank's text.

Text is cut into atoms, which no token may split: runs of letters or digits, URLs and single
other characters. One classifier joins atoms into tokens, one ends sentences, and one expands tokens
into words. Each corrects a rule-based prior, which alone decides unfamiliar cases.
"""

import math
import re
from collections import Counter
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from depparse.base.arrays import Array, rolled
from depparse.base.compiled import kernel
from depparse.base.memo import Memo
from depparse.base.stored import State, Stored, require
from depparse.base.string_memo import StringMemo
from depparse.segment.characters import FULL_STOP, NARROW, UNSPACED
from depparse.segment.cleaning import with_apostrophes
from depparse.segment.learned import templates
from depparse.segment.learned.atoms import atoms_of
from depparse.segment.learned.classifier import WEIGHTS, Classifier, Units, hashed
from depparse.segment.learned.dictionary import Dictionary
from depparse.segment.learned.expansions import STEM, Expansions, folded
from depparse.segment.tokens import JOINED, PASSAGE_END, SPACE, Expansion, Tokens
from depparse.segment.word_shape import shape_of

_UNSPACED = re.compile(f"[{UNSPACED}]")
_PLAIN = str.maketrans("“”„‘123456789", '"""\'000000000')
# What the prior see of a unit. It rides behind the unit's attributes.
OTHER, LOWER, CAPITAL, NUMBER, STOP, WIDE_STOP, NUMBER_MARK, CLOSER = range(8)
_WIDTH = len(templates.ATTRIBUTES) + 2
_WORD, _GAP, _SINCE, _UNTIL = map(templates.ATTRIBUTES.index, ("word", "gap", "since", "until"))
_LENGTH, _CLASS, _EXPANDABLE = templates.ATTRIBUTES.index("length"), -2, -1
# At most this many words share the tag of a function word, and that of a determiner or the like.
_FUNCTION_WORDS, _DETERMINERS = 100, 20
_LONGEST = 8  # longer units have this length
_JOIN_PRIOR, _END_PRIOR = 2.0, 3.0  # log-odds
_DISTANCES = np.searchsorted([0, 1, 2, 3, 5, 8, 14], np.arange(16)).astype(np.uint32)


@kernel
def _set_positions(gaps: Array, buckets: Array, attributes: Array, passage: Array) -> None:
    """Each unit's gap, its passage, and its distances from the full stops on either side of it.
    The end of a passage counts as a full stop."""
    previous, number, farthest = -1, 0, len(buckets) - 1
    for unit in range(len(gaps) + 1):
        if unit < len(gaps):
            attributes[unit, _GAP], passage[unit] = gaps[unit], number
            number += gaps[unit] == PASSAGE_END
            token_class = attributes[unit, _CLASS]
            if gaps[unit] != PASSAGE_END and token_class != STOP and token_class != WIDE_STOP:
                continue
        for between in range(previous + 1, min(unit + 1, len(gaps))):
            attributes[between, _SINCE] = buckets[min(between - previous, farthest)]
            attributes[between, _UNTIL] = buckets[min(unit - between, farthest)]
        previous = unit


def templates_for(dictionary: Dictionary | None) -> dict[str, Array]:
    join = templates.JOIN_UNSPACED if dictionary else templates.JOIN
    return {"join": join, "end": templates.END, "expand": templates.EXPAND}


def with_places(units: Units, indices: Array) -> Units:
    """With a dictionary's attributes after the others."""
    return units._replace(attributes=np.hstack([units.attributes[:, :_CLASS], indices]))


def word_key(form: str) -> str:
    return folded(form).translate(_PLAIN)


def _token_class(form: str) -> int:
    first = form[0]
    if first.isalpha():
        return OTHER if _UNSPACED.match(first) else LOWER if first.islower() else CAPITAL
    if FULL_STOP.fullmatch(form):
        return STOP if form.isascii() or first == "…" else WIDE_STOP
    if first.isdigit():
        return NUMBER
    return NUMBER_MARK if form in ",:" else CLOSER if form in "\"')]”’»」』" else OTHER


class LearnedTokenizer:
    def __init__(
        self,
        lexicon: dict[str, str],
        expansions: Expansions,
        spaced_words: bool,
        classifiers: dict[str, Classifier],
        dictionary: Dictionary | None = None,
    ) -> None:
        """`lexicon` gives a common word's usual case, as a letter, and then its usual tag."""
        self.lexicon, self.expansions, self.spaced_words = lexicon, expansions, spaced_words
        self.classifiers, self.dictionary = classifiers, dictionary
        self._memo = StringMemo(_WIDTH, np.uint32)
        self._expansion = Memo(expansions.apply).__getitem__

    def _attributes(self, forms: list[str]) -> Array:
        """[form, attribute], with the prior's two behind them."""
        cells = chain.from_iterable(map(self._attributes_of, forms))
        return np.fromiter(cells, np.uint32, len(forms) * _WIDTH).reshape(-1, _WIDTH)

    def _attributes_of(self, form: str) -> list[int]:
        """In the order of `templates.ATTRIBUTES`, with zeros for those that depend on position."""
        form = form if form.isalpha() else with_apostrophes(form)
        token_class = _token_class(form)
        if self.dictionary:  # such text has digits and signs in two widths
            form = form.translate(NARROW)
            token_class = token_class if token_class == WIDE_STOP else _token_class(form)
        token = folded(form)
        word = token if token.isalpha() else token.translate(_PLAIN)
        shape = shape_of(form if form.isascii() else form.translate(_PLAIN), 1)[:5]
        known, affix = self.lexicon.get(word, "?"), self.expansions.affix(token)
        tag, stem = known[1:] or "?" + shape, self._stem_tag(word, affix)
        is_expandable = bool(affix) or token in self.expansions.rules
        row = hashed((word, shape, word[0], word[-1], word[-3:], "", tag, known[0], affix, stem))
        row[_LENGTH] = min(len(form), _LONGEST)
        return [*row, 0, 0, 0, token_class, is_expandable]

    def _stem_tag(self, word: str, affix: str) -> str:
        if not affix:
            return ""
        size = len(affix) - 1
        return self.usual_tag(word[:-size] if affix[0] == STEM else word[size:])

    def units(self, tokens: Tokens) -> Units:
        forms = tokens.strings
        attributes = self._memo.rows(forms, lambda indices: self._attributes(forms.pick(indices)))
        passage = np.empty(len(attributes), np.int64)
        _set_positions(tokens.gaps, _DISTANCES, attributes, passage)
        return Units(attributes, passage)

    def join_candidates(self, atoms: Tokens, units: Units) -> tuple[Array, Array]:
        """The atoms that may join the next, and the prior's log-odds that they do."""
        centres = np.flatnonzero(atoms.gaps <= (SPACE if self.spaced_words else JOINED))
        token_class, word = units.attributes[:, _CLASS], units.attributes[:, _WORD]
        tight = atoms.gaps == JOINED
        alphanumeric = (token_class >= LOWER) & (token_class <= NUMBER)
        mark = (token_class == NUMBER_MARK) | (token_class == STOP)
        in_number = (
            mark
            & rolled(tight & (token_class == NUMBER), 1)
            & tight
            & (rolled(token_class, -1) == NUMBER)
        )
        joins = (alphanumeric & rolled(alphanumeric, -1)) | in_number | rolled(in_number, -1)
        joins |= (token_class == STOP) & (word == rolled(word, -1))
        return centres, np.where(joins & tight, _JOIN_PRIOR, -_JOIN_PRIOR)[centres]

    def end_candidates(self, tokens: Tokens, units: Units) -> tuple[Array, Array]:
        centres = np.flatnonzero(tokens.gaps != PASSAGE_END)
        token_class = units.attributes[:, _CLASS]
        stop = (token_class == STOP) | (token_class == WIDE_STOP)
        closed = (token_class == CLOSER) & rolled(stop & (tokens.gaps == JOINED), 1)
        ends = (stop | closed) & (tokens.gaps == SPACE) & (rolled(token_class, -1) != LOWER)
        ends |= (token_class == WIDE_STOP) & (rolled(token_class, -1) != CLOSER)
        return centres, np.where(ends, _END_PRIOR, -_END_PRIOR)[centres]

    def expand_candidates(self, tokens: Tokens, units: Units) -> tuple[Array, Array]:
        centres = np.flatnonzero(units.attributes[:, _EXPANDABLE])
        return centres, np.zeros(len(centres))

    def tokenize(self, text: str) -> Tokens:
        atoms = atoms_of(seen := with_apostrophes(text))
        units = self.units(atoms)
        centres, priors = self.join_candidates(atoms, units)
        if self.dictionary:
            units = with_places(units, self.dictionary.attributes(atoms.codes, atoms.ends))
        last = np.ones(len(atoms), bool)
        last[centres] = priors + self.classifiers["join"].scores(units, centres) <= 0
        codes = atoms.codes if seen == text else None
        return Tokens.at(text, atoms.starts[rolled(last, 1)], atoms.ends[last], codes)

    def find_boundaries(self, tokens: Tokens) -> tuple[Array, dict[int, Expansion]]:
        units = self.units(tokens)
        centres, priors = self.end_candidates(tokens, units)
        ends = np.zeros(len(tokens))
        ends[centres] = priors + self.classifiers["end"].scores(units, centres)
        centres, _ = self.expand_candidates(tokens, units)
        chosen = centres[self.classifiers["expand"].scores(units, centres) > 0].tolist()
        expansions = {k: e for k in chosen if (e := self._expansion(tokens.strings[k]))}
        return ends, {k: e for k, e in expansions.items() if self._is_plausible(e, tokens, k)}

    def _is_plausible(self, expansion: Expansion, tokens: Tokens, token: int) -> bool:
        """A treebank splits typos such as `its` for `it's`, and that is no reason to split a word
        that is spelt correctly."""
        form = tokens.strings[token]
        if not (form.isalpha() and self.expansions.lacks_apostrophe(folded(form), expansion.words)):
            return True
        host, clitic = expansion.words
        if len(clitic) == 1 and self._class_size(host) > _FUNCTION_WORDS:
            return False  # an inflection, as in `farmers`
        # A known word is a typo only where it could not stand, as `its` before `the`.
        following = tokens.strings[token + 1] if tokens.gaps[token] == SPACE else ""
        is_out_of_place = following.isalpha() and self._class_size(following) <= _DETERMINERS
        return is_out_of_place or not self.is_word(form)

    def _class_size(self, form: str) -> float:
        """How many words share a word's usual tag."""
        return self._tag_counts.get(self.usual_tag(form), math.inf)

    @cached_property
    def _tag_counts(self) -> Counter[str]:
        return Counter(entry[1:] for entry in self.lexicon.values())

    def is_word(self, form: str) -> bool:
        """A word with a hyphenated clitic, such as `vendê-lo`, counts too."""
        if "-" in self.expansions.affix(folded(form)):
            return word_key(form).replace("-", "") not in self.lexicon
        return word_key(form) in self.lexicon

    def usual_tag(self, form: str) -> str:
        return self.lexicon.get(word_key(form), "?")[1:]

    def state(self) -> State:
        return {
            "method": "learned",
            "words": list(self.lexicon),
            "entries": list(self.lexicon.values()),
            "expansions": self.expansions.state(),
            "spaced_words": self.spaced_words,
            **({"dictionary": self.dictionary.state()} if self.dictionary else {}),
            **{name: each.weights.astype(np.float16) for name, each in self.classifiers.items()},
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        lexicon = dict(zip(stored.strings("words"), stored.strings("entries"), strict=True))
        require(all(lexicon.values()), "a lexicon entry is empty")
        dictionary = (
            Dictionary.restore(stored.part("dictionary")) if "dictionary" in stored else None
        )
        classifiers = {
            name: Classifier(table, stored.array(name, np.float16, [WEIGHTS], (-1e4, 1e4)))
            for name, table in templates_for(dictionary).items()
        }
        expansions = Expansions.restore(stored.part("expansions"))
        return cls(lexicon, expansions, stored.value("spaced_words", bool), classifiers, dictionary)
