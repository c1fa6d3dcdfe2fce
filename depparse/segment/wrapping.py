"""Making words whole again that were split at the end of a line.

What must go is overwritten with `GONE`, so that no position moves, and `cleaned` then drops it.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from depparse.base.characters import UNSPACED, WIDE_PUNCTUATION, WORD, pattern
from depparse.segment.tokens import Tokenizer

if TYPE_CHECKING:
    from regex import Match

GONE, HYPHENS = "\ufeff", "-‐\xad"
_INNER_BREAK = rf"(?<=[{UNSPACED}、，]) {{0,2}}\r?\n(?=[{UNSPACED}{WIDE_PUNCTUATION}])"
_FULL_LINE, _NARROWEST_PAGE = 0.85, 12

# Portuguese, Polish and others repeat a real hyphen at the start of the next line.
_HYPHEN_AND_BREAK = re.compile(rf"([{HYPHENS}])([ \t]{{0,8}}(?:\r\n?|\n)[ \t]{{0,80}})(-?)")
_BEFORE = rf"(?:(-)?({WORD})|\d)\Z"
_AFTER = rf"({WORD})(-\w| \w+-\w)?|\d"
_LONGEST_PART = 40
_LONGEST_CONJUNCTION = 4


def unwrapped(text: str) -> str:
    """Where words have no spaces between them, wrapping is none either, and may split a word."""
    if text.isascii() or "\n" not in text:
        return text

    def joined(found: Match[str]) -> str:
        *earlier, line = text[max(found.start() - 500, 0) : found.start()].split("\n")[-2:]
        following = text[found.end() : found.end() + 250].partition("\n")[0]
        widest = max(len(each.strip()) for each in (*earlier, following))
        full = len(line) >= max(_FULL_LINE * widest, _NARROWEST_PAGE) and following[0] != "・"
        return GONE * len(found[0]) if full else found[0]

    return pattern(_INNER_BREAK).sub(joined, text)


def dehyphenated(text: str, tokenizer: Tokenizer) -> str:
    """Drops the line break after a hyphen inside a word, and the hyphen unless it is a real one."""
    if "\n" not in text and "\r" not in text:
        return text

    def joined(found: re.Match[str]) -> str:
        hyphen, gap, repeated = found.groups()
        before = pattern(_BEFORE).search(
            text[max(found.start() - _LONGEST_PART, 0) : found.start()]
        )
        after = pattern(_AFTER).match(text, found.end())
        if not (before and after) or _is_suspended(before, after, tokenizer):
            return found[0]
        is_real = hyphen != "\xad" and (
            repeated or _is_real_hyphen(before, after, tokenizer.is_word)
        )
        return (hyphen if is_real else GONE) + GONE * len(gap + repeated)

    return _HYPHEN_AND_BREAK.sub(joined, text)


def _is_suspended(before: Match[str], after: Match[str], tokenizer: Tokenizer) -> bool:
    """As in `pre- and post-war`, where the line break stands for a space."""
    first, second = before[2] or "", after[1] or ""
    if not second or (first and tokenizer.is_word(first + second)):
        return False
    if tokenizer.is_conjunction(second):
        return after.string.startswith((" ", "\r", "\n"), after.end(1))
    is_before_compound = (after[2] or "").startswith(" ")
    return is_before_compound and len(second) <= _LONGEST_CONJUNCTION and tokenizer.is_word(second)


def _is_real_hyphen(before: Match[str], after: Match[str], is_word: Callable[[str], bool]) -> bool:
    first, second = before[2], after[1]
    # Hyphenation leaves two letters or more on each side, and no change of letter case.
    if not (first and second) or min(len(first), len(second)) < 2:
        return True
    if first[-1].isupper() != second[0].isupper():
        return True
    are_words = is_word(first) and is_word(second)
    # A compound that has other hyphens is seldom split except at its own.
    if are_words and (before[1] or (after[2] or "").startswith("-")):
        return True
    return is_word(f"{first}-{second}") or (are_words and not is_word(first + second))
