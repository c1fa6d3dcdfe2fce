"""Patterns for special tokens, such as dates, file names and numbers with units.

A treebank has too few of each for a classifier, but it does show whether it keeps a kind whole.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self

from depparse.base.stored import State, Stored
from depparse.segment.characters import UNSPACED
from depparse.segment.heuristics.statistics import CorpusStatistics
from depparse.segment.urls import URL
from depparse.segment.word_shape import shape_of

_LETTER = rf"[^\W\d_{UNSPACED}]"
_PLAIN = "[A-Za-z0-9_]"
# A kind that is not whole is cut around its group. Those in _BY_GROUP also vary with that group.
# The names are part of the model format.
_KINDS = {
    "hashtag": rf"(?:(?<![^\s(\"“。！？])|(?<=^\.))([#@])(?:\d+{_LETTER})?{_LETTER}\w+"
    rf"|(?<![^\s。！？])(#)[{UNSPACED}]\w*+(?!#)",  # Chinese also writes #topic#
    "option": r"(?<![^\s(\"“‘'`\[|/])(?:(--)[a-z][a-z\d]+(?:-[a-z\d]+)*|(-)[A-Za-z]\d?(?![-.]\w))",
    "path": rf"(?<![^\s(\"“`])[~.]?(/)[.]?{_PLAIN}+(?:[/.-]+{_PLAIN}+)*/{_PLAIN}+(?:\.{_PLAIN}+)*",
    "iso date": r"\d{4}(-)\d\d-\d\d",
    "date": r"\d\d?(/)\d\d?/\d{2,4}",
    "fraction": r"(?<![/.,:])\d{1,3}(?:\.\d)?(/)\d{1,3}(?!/|[.,:]\d)",
    "slashed": r"(?<!/)[A-Za-z](/)[A-Za-z]?(?!/)",
    "version": r"v?\d+(\.)\d+(?:\.\d+)+",
    "dotted": rf"{_LETTER}{{1,2}}(\.)(?:{_LETTER}\.)*{_LETTER}(?=\.)",
    "file": rf"{_PLAIN}*[A-Za-z]{_PLAIN}+(?:\.{_PLAIN}+)*\.([a-z][a-z0-9]{{1,4}})",
    "identifier": rf"_*[A-Za-z0-9]+(_)[A-Za-z0-9]{_PLAIN}*|(__)[a-z]+__",
    "sharp": r"[A-Za-z]+(\+\+)(?!\+)\d*|[A-Z](#)",
    "ampersand": r"[A-Z]{1,3}(&)[A-Z]{1,3}",
    "elision": rf"({_LETTER}['’´]){_LETTER}{{3,}}(?!-)",
    "unit": rf"(?<![.,]\d)(?<!\d[.,])\d+(?:[.,]\d+)*({_LETTER}{{1,5}})",
    "code": r"[A-Z]{2,}(\d+)[A-Z\d]*|[A-Z](\d+)[A-Z][A-Z\d]*",
    "designation": r"[A-Z]+(-)\d+",
    "quoted": rf"(?<!\S)['‘]({_LETTER}{{2,}})['’]",
    "bracketed": r"\((\w{1,4})\)",
    "leading dash": rf"(?<!\S)(-){_LETTER}{{2,}}",
    "trailing dash": rf"{_LETTER}{{4,}}(-)(?!\S)",
}
_BY_GROUP = ("file", "elision", "unit")
# What is done with a kind that the treebank lacks; the others are kept whole.
_APART_BY_DEFAULT = ("quoted", "bracketed", "leading dash", "trailing dash")
_OPEN_BY_DEFAULT = ("unit", "elision", "hyphen")
# These may also be written against a word.
_EMOTICON = (
    r"(?:>?[:;=]['’]?[-^]?(?:\)+|\(+|(?<![\w)\]][:;=])[DPpOoSXc3|/\\*\]\[])"
    r"|(?:(?<![^\s!.])|(?<=[a-z]{3}))(?:</?3+)+"
    r"|(?<!\S)(?:\(-?[:;]|[-^>;T*][_.]+[-^<;T*]|\^\^|[8B]-[)(]|[oO]_[oO]|\\o/))(?=[.,!?]*$)"
)
_UNBOUNDED = {"url": URL, "ellipsis": r"(\.)\.\.+", "emoticon": _EMOTICON}
# A token of these kinds never takes in what stands before it.
_SET_OFF = ("emoticon", "hashtag", "option")
_NAMES = {kind.replace(" ", "_"): kind for kind in (*_UNBOUNDED, *_KINDS, "hyphen")}
_WHOLE_WORDS = "|".join(f"(?P<{kind.replace(' ', '_')}>{each})" for kind, each in _KINDS.items())
_ANY = (
    "".join(f"(?P<{kind}>{each})|" for kind, each in _UNBOUNDED.items())
    + rf"(?<!\w)(?:(?:{_WHOLE_WORDS})(?!\w)|(?P<hyphen>({_LETTER}+)-(?=({_LETTER}+))))"
)
_LONGEST_CHUNK = 200  # in characters; a longer one is not searched
_WORD_ENDING = re.compile(r"(?=.*[aeiou])[a-z]{3,}")  # unlike a unit such as `mph` or `kWh`
_OPTION_LETTERS = re.compile(r"-[a-z]{2,4}")

# A treebank's convention for a kind: one token, cut at its marks, or left to the classifier.
WHOLE, APART, OPEN = "whole", "apart", "open"
# The distinct tokens that it takes to set a convention, and to change an inherited one.
MIN_VOTES, MIN_VOTES_TO_CHANGE = 2, 5
# Hyphens are common enough to leave to the classifier, unless this share of them follow one
# convention, and at most the second share are cut in some other way.
_MIN_HYPHEN_AGREEMENT, _MAX_IRREGULAR_HYPHENS = 0.8, 0.04


class SpecialToken(NamedTuple):
    kind: str
    start: int
    end: int
    cuts: frozenset[int]
    keys: list[str]  # for looking up the convention, most specific first


def special_tokens_in(chunk: str) -> Iterator[SpecialToken]:
    """In a stretch of text that has no spaces."""
    for match in re.finditer(_ANY, chunk if len(chunk) <= _LONGEST_CHUNK else ""):
        kind, (start, end) = _NAMES[str(match.lastgroup)], match.span()
        outer = match.lastindex or 0
        if kind == "hyphen":  # the next word may be the first of another compound
            keys = [f"= {match[0]}{match[outer + 2]}".lower(), f"{kind} {match[outer + 1].lower()}"]
            yield SpecialToken(kind, start, end + 1, frozenset((end - 1, end)), [*keys, kind])
        elif kind == "emoticon":
            inside = frozenset(range(start + 1, end))
            yield SpecialToken(kind, start, end, inside, [f"= {match[0]}", kind])
        elif kind != "url":
            group = outer + 1 if match[outer + 1] else outer + 2
            part = (match[group] or "").replace("’", "'")
            keys = (
                [f"{kind} {part}", f"{kind} like {shape_of(part, 2)}"] if kind in _BY_GROUP else []
            )
            cuts = frozenset(match.span(group)) - {start, end, -1}
            yield SpecialToken(kind, start, end, cuts, [f"= {match[0]}", *keys, kind])


def _by_its_words(special: SpecialToken, text: str, statistics: CorpusStatistics) -> str | None:
    """What to do with a look-alike, whose parts show that it is not of the kind after all."""
    if special.kind == "file" and text.rpartition(".")[2] in statistics.non_final_words:
        return OPEN  # a missing space is likelier than a file named `home.the`
    if special.kind == "option" and (text[2:] in statistics.non_final_words or text == "-I"):
        return OPEN  # a dash
    letters = text.lstrip("0123456789.,-")
    if letters in statistics.lowercase_words or not statistics.is_ample:
        return None
    if special.kind == "unit" and _WORD_ENDING.fullmatch(letters):
        return WHOLE  # a word made from a number
    return WHOLE if special.kind == "leading dash" and _OPTION_LETTERS.fullmatch(text) else None


class SpecialTokenPatterns:
    def __init__(self, conventions: dict[str, str]) -> None:
        """`conventions` says for each key whether to keep WHOLE, cut APART, or leave OPEN."""
        self.conventions = conventions

    @classmethod
    def learn(
        cls, chunks: Iterable[tuple[str, set[int]]], inherited: "SpecialTokenPatterns | None"
    ) -> Self:
        """From stretches of text, each with the places where the treebank's tokens meet in it."""
        seen: dict[str, Counter[str]] = defaultdict(Counter)
        keys_of = {}
        for chunk, bounds in chunks:
            for each in special_tokens_in(chunk):
                if each.kind == "option":
                    continue  # in a treebank, that is a dash before a word or a signature
                cuts = {bound for bound in bounds if each.start < bound < each.end}
                seen[each.keys[0]][APART if cuts == each.cuts else OPEN if cuts else WHOLE] += 1
                keys_of[each.keys[0]] = each.keys
        # Each distinct token has one vote, and each distinct group one among those of its shape.
        ways = {key: counts.most_common(1)[0][0] for key, counts in seen.items()}
        votes: dict[str, dict[str, str]] = defaultdict(dict)
        for key, keys in keys_of.items():
            votes[keys[1]][key] = ways[key]
            for wider in keys[2:]:
                votes[wider][keys[1]] = ways[key]
        conventions = dict(inherited.conventions) if inherited else {}
        for key, voters in votes.items():
            counts = Counter(voters.values())
            ((way, count),) = counts.most_common(1)
            divided = count < _MIN_HYPHEN_AGREEMENT * len(voters)
            divided |= counts[OPEN] > _MAX_IRREGULAR_HYPHENS * len(voters)
            least = MIN_VOTES_TO_CHANGE if key in conventions else MIN_VOTES
            if len(voters) >= least and 2 * count > len(voters):
                conventions[key] = OPEN if key == "hyphen" and divided else way
        general = cls(conventions)
        # Words may be exceptions, but not numbers.
        exceptions = {
            key: way
            for key, way in ways.items()
            if seen[key][way] > 1
            and key.lower() != key.upper()
            and general._convention(keys_of[key]) not in (way, OPEN)
        }
        return cls(conventions | exceptions)

    def may_open(self, word: str) -> bool:
        """Whether the treebank has several hyphenated compounds that start with this word."""
        return f"hyphen {word}" in self.conventions

    def _convention(self, keys: list[str]) -> str:
        kind = keys[-1]
        default = (
            APART if kind in _APART_BY_DEFAULT else OPEN if kind in _OPEN_BY_DEFAULT else WHOLE
        )
        return next((self.conventions[key] for key in keys if key in self.conventions), default)

    def boundaries(self, chunk: str, statistics: CorpusStatistics) -> tuple[list[int], list[int]]:
        """The places in a chunk where tokens must not meet, and those where they must."""
        joins: list[int] = []
        cuts: list[int] = []
        for each in special_tokens_in(chunk):
            convention = _by_its_words(
                each, chunk[each.start : each.end], statistics
            ) or self._convention(each.keys)
            if convention != OPEN:
                inner = each.cuts if convention == APART else frozenset()
                joins += (k for k in range(each.start + 1, each.end) if k not in inner)
                cuts += inner
                if each.kind in _SET_OFF and each.start:
                    cuts.append(each.start)
                if each.kind == "emoticon" and each.end < len(chunk):
                    cuts.append(each.end)
        return joins, cuts

    def state(self) -> State:
        return {"keys": list(self.conventions), "habits": list(self.conventions.values())}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        return cls(dict(zip(stored.strings("keys"), stored.strings("habits"), strict=True)))
