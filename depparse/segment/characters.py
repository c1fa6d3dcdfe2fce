"""Classes of characters, as ranges for regular expressions."""

import re
from typing import Any

# What clings to the character before it: combining marks (the blocks from Devanagari to Sinhala
# whole, as letters and vowel signs alternate there), variation selectors, skin tones and tags.
MARKS = (
    r"\u0300-\u036f\u0483-\u0489\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a"
    r"\u064b-\u065f\u0670\u06d6-\u06dc\u0900-\u0963\u0971-\u0dff\u0e31\u0e34-\u0e3a\u0e47-\u0e4e"
    r"\u1ab0-\u1aff\u1dc0-\u1dff\u200c\u200d\u20d0-\u20ff\u3099\u309a\ufe00-\ufe0f\ufe20-\ufe2f"
    r"\U0001f3fb-\U0001f3ff\U000e0020-\U000e01ef"
)
# Scripts that put no space between words: Thai, Lao, Tibetan, Myanmar, Khmer, kana and Han.
UNSPACED = (
    r"\u0e00-\u0fff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff"
    r"\U00020000-\U0003ffff"
)
# Pictographs, dingbats, and the selector that makes an emoji of the character before it.
EMOJI = r"\U0001f000-\U0001ffff\u2600-\u27bf\ufe0f"
FULL_STOP = re.compile(r"[.!?…。！？।؟]+")
# A flag, or any one character with its marks and whatever a zero-width joiner ties to it.
SYMBOL = rf"[\U0001f1e6-\U0001f1ff]{{2}}|\S(?:\u200d[^\s\w]|[{MARKS}])*"
# Full-width forms of ASCII's characters, each to its own.
NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def is_emoji(code: Any) -> Any:
    """Whether a code point is in EMOJI; or, for an array of them, a mask."""
    return (code >> 12 == 0x1F) | (code == 0xFE0F) | ((code >= 0x2600) & (code < 0x27C0))
