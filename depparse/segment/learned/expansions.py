"""How a token may be rewritten as several words. Whether it is, is the tokenizer's decision."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Self

from depparse.base.stored import State, Stored, require
from depparse.segment.cleaning import with_apostrophes
from depparse.segment.tokens import Expansion

LONGEST_AFFIX = 12
# Stands for the rest of the token, in a rule's pattern and among its words.
STEM = "\x1f"
_SEPARATOR = "\x1e"


def folded(form: str) -> str:
    """In lower case and with a plain apostrophe, at the same length."""
    if form.isascii() and form.isalnum():
        return form.lower()
    lower = with_apostrophes(form).replace("İ", "i").lower().replace("’", "'")
    return lower if len(lower) == len(form) else form


def _rules_from(token: str, words: tuple[str, ...]) -> Iterable[tuple[str, tuple[str, ...]]]:
    yield token, words
    if len(words) == 2 and f"-{words[1]}-" in token:  # inside the verb, as in "vendê-lo-ei"
        shared = len(os.path.commonprefix([token, words[0]]))  # noqa: RUF071
        yield STEM + token[shared:], (STEM + words[0][shared:], words[1])
    elif token.startswith(words[0]) and token != words[0]:
        yield STEM + token[len(words[0]) :], (STEM, *words[1:])
    elif token.endswith(words[-1]) and token != words[-1]:
        yield token[: -len(words[-1])] + STEM, (*words[:-1], STEM)
    if "".join(words) == token and len(words[-1]) > len(words[0]):
        yield token[: -len(words[-1])] + STEM, (*words[:-1], STEM)


class Expansions:
    def __init__(self, rules: dict[str, Expansion]) -> None:
        """A rule's pattern is a whole token, or an affix with STEM on its open side."""
        self.rules = rules
        self.suffixes = tuple(pattern[1:] for pattern in rules if pattern.startswith(STEM))
        self.prefixes = tuple(pattern[:-1] for pattern in rules if pattern.endswith(STEM))
        self.longest = min(max(map(len, self.suffixes + self.prefixes), default=0), LONGEST_AFFIX)

    @classmethod
    def learn(cls, seen: Iterable[tuple[str, Expansion]], inherited: "Expansions | None") -> Self:
        votes: dict[str, Counter[Expansion]] = defaultdict(Counter)
        tokens: dict[str, set[str]] = defaultdict(set)
        for token, (words, multiword) in seen:
            for pattern, result in _rules_from(folded(token), tuple(map(folded, words))):
                votes[pattern][Expansion(result, multiword)] += 1
                tokens[pattern].add(folded(token))
        rules = {
            pattern: results.most_common(1)[0][0]
            for pattern, results in votes.items()
            if STEM not in pattern or len(tokens[pattern]) > 1
        }
        return cls(inherited.rules | rules if inherited else rules)

    def affix(self, token: str) -> str:
        """The pattern of the longest affix rule for a folded token, or ""."""
        if token.endswith(self.suffixes) or token.startswith(self.prefixes):
            for size in range(min(len(token) - 1, self.longest), 0, -1):
                for pattern in (STEM + token[-size:], token[:size] + STEM):
                    if pattern in self.rules:
                        return pattern
        return ""

    def apply(self, form: str) -> Expansion | None:
        token = folded(form)
        pattern = token if token in self.rules else self.affix(token)
        if not pattern or " " in form:
            return None
        words, multiword = self.rules[pattern]
        size = len(form) - len(pattern) + 1
        stem = slice(size) if pattern.startswith(STEM) else slice(-size, None)
        if "".join(words).replace(STEM, token[stem]) == token:
            pieces, start = [], 0
            for word in words:
                pieces.append(
                    form[start : (start := start + (size if word == STEM else len(word)))]
                )
            return Expansion((*self._split_host(pieces[0]), *pieces[1:]), multiword)
        pieces = [
            (word.upper() if form.isupper() and len(form) > 1 else word).replace(STEM, form[stem])
            for word in words
        ]
        if form[0].isupper():
            pieces[0] = pieces[0][0].upper() + pieces[0][1:]
        return Expansion(tuple(pieces), multiword=True)

    def _split_host(self, host: str) -> tuple[str, ...]:
        """Clitics may be stacked, as in `shouldn't've`. Only an apostrophe shows that for sure."""
        pattern = self.affix(folded(host))
        has_clitic = pattern.startswith(STEM) and "'" in pattern and len(pattern) > 2
        return inner.words if has_clitic and (inner := self.apply(host)) else (host,)

    def lacks_apostrophe(self, token: str, words: tuple[str, ...]) -> bool:
        """Whether a split is that of a clitic with its apostrophe left out, as in `dont`."""
        stem, clitic = folded(words[0]), folded(words[-1])
        if len(words) != 2 or stem + clitic != token:
            return False
        spellings = (f"{clitic[:k]}'{clitic[k:]}" for k in range(len(clitic)))
        return any(STEM + each in self.rules for each in spellings)

    def state(self) -> State:
        return {
            "patterns": list(self.rules),
            "words": [_SEPARATOR.join(rule.words) for rule in self.rules.values()],
            "multiword": [rule.multiword for rule in self.rules.values()],
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        words = [tuple(each.split(_SEPARATOR)) for each in stored.strings("words")]
        require(all(len(each) > 1 and all(each) for each in words), "an expansion lacks words")
        rules = map(Expansion, words, map(bool, stored.value("multiword", list)))
        return cls(dict(zip(stored.strings("patterns"), rules, strict=True)))
