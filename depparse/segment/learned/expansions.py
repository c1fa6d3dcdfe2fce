"""How a token may be rewritten as several words. Whether it is, is the tokenizer's decision."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Self

from depparse.base.stored import State, Stored, require
from depparse.segment.cleaning import with_apostrophes
from depparse.segment.tokens import Expansion
from depparse.segment.urls import MAIL

LONGEST_AFFIX, _LONG_STEM = 12, 3
_FUNCTION_WORDS = 100  # at most this many words share the tag of one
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
    shared = len(os.path.commonprefix([token, words[0]]))  # noqa: RUF071
    is_inside = len(words) == 2 and f"-{words[1]}-" in token  # as in "vendê-lo-ei"
    if token.startswith(words[0]) and token != words[0]:
        yield STEM + token[shared:], (STEM, *words[1:])
    elif is_inside or (shared > 1 and token.endswith(words[-1]) and token != words[-1]):
        # The verb is spelt in another way before its pronoun, as in "diciéndole".
        yield STEM + token[shared:], (STEM + words[0][shared:], *words[1:])
    elif token.endswith(words[-1]) and token != words[-1]:
        yield token[: -len(words[-1])] + STEM, (*words[:-1], STEM)
    if "".join(words) == token and len(words[-1]) > len(words[0]):
        yield token[: -len(words[-1])] + STEM, (*words[:-1], STEM)


def _generalizes(
    pattern: str, words: tuple[str, ...], tokens: set[str], lexicon: Mapping[str, str]
) -> bool:
    """Whether some tokens are enough to show a rule."""
    if STEM not in pattern:
        return True
    has_long_stem = max(map(len, tokens)) - len(pattern) + 1 >= _LONG_STEM
    if "".join(words) != pattern:  # `della` is `di la`, but that says nothing of other words
        return len(tokens) > 1 and has_long_stem
    is_clitic = words[0] == STEM and all(len(x) > 1 and x in lexicon for x in words[1:])
    return len(tokens) > 1 or (is_clitic and has_long_stem)


class Expansions:
    def __init__(self, rules: dict[str, Expansion]) -> None:
        """A rule's pattern is a whole token, or an affix with STEM on its open side."""
        self.rules = rules
        self.suffixes = tuple(pattern[1:] for pattern in rules if pattern.startswith(STEM))
        self.prefixes = tuple(pattern[:-1] for pattern in rules if pattern.endswith(STEM))
        self.longest = min(max(map(len, self.suffixes + self.prefixes), default=0), LONGEST_AFFIX)

    @classmethod
    def learn(
        cls,
        seen: Iterable[tuple[str, Expansion]],
        lexicon: Mapping[str, str],
        inherited: "Expansions | None",
    ) -> Self:
        """`lexicon` is the tokenizer's."""
        votes: dict[str, Counter[Expansion]] = defaultdict(Counter)
        tokens: dict[str, set[str]] = defaultdict(set)
        for token, (words, multiword) in seen:
            for pattern, result in _rules_from(folded(token), tuple(map(folded, words))):
                votes[pattern][Expansion(result, multiword)] += 1
                tokens[pattern].add(folded(token))

        rules = {
            pattern: rule
            for pattern, results in votes.items()
            for rule, _ in results.most_common(1)
            if _generalizes(pattern, rule.words, tokens[pattern], lexicon)
            and not MAIL.search(pattern)
        }
        for pattern in cls(rules).inflections(lexicon):
            del rules[pattern]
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

    def lacks_apostrophe(self, pattern: str) -> bool:
        """Whether a rule splits off a clitic whose apostrophe was left out, as in `dont`."""
        host, clitic, *_ = self.rules[pattern].words
        spellings = (f"{STEM}{clitic[:k]}'{clitic[k:]}" for k in range(len(clitic)))
        return pattern == host + clitic and any(each in self.rules for each in spellings)

    def inflections(self, lexicon: Mapping[str, str]) -> list[str]:
        """The patterns of typos, such as `cats` for `cat's`, that are also words spelt correctly.

        They take one letter from something other than a function word.
        """
        sizes = Counter(entry[1:] for entry in lexicon.values())
        return [
            pattern
            for pattern, ((host, clitic, *_), _) in self.rules.items()
            if len(clitic) == 1
            and self.lacks_apostrophe(pattern)
            and (host not in lexicon or sizes[lexicon[host][1:]] > _FUNCTION_WORDS)
        ]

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
