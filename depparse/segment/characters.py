"""What counts as a space, what is ignored, and what no tokenizer may split."""

import re
import unicodedata
from functools import partial
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.memo import Memo
from depparse.base.strings import encodable

# Every kind of blank, and control characters.
_BLANKS = re.compile(r"[^\S ]|[\x00-\x1f\x7f-\x9f]")
# A terminal's escape sequences, by ECMA-48: colours and cursor moves, titles and links, and others.
_ESCAPE_SEQUENCE = re.compile(
    r"\x1b(?:\[[0-?]{0,60}[!-/]{0,2}[@-~]|\][^\x07\x1b\n]{0,2000}(?:\x07|\x1b\\)|[#-/][0-~]|[=>78])"
)
# Soft hyphens, zero-width spaces, word joiners and direction marks. Tokenizers and models do not
# see them, but a word keeps those that touch it.
INVISIBLES = "\xad\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069"
INVISIBLE = re.compile(f"[{INVISIBLES}]")
_IGNORED = re.compile(f"{INVISIBLE.pattern}|\ufeff")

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
ADDRESS = (
    r"""(?:(?:https?|ftp)://|www\.)[^\s<>"“”，。]{0,2000}[^\s<>"“”，。.,;:!?'’)\]}]"""
    r"|[A-Za-z0-9][\w.+-]{0,63}@[A-Za-z0-9-]{1,63}(?:\.[A-Za-z0-9-]{1,63}){1,8}"
)
# Anything that may be a mail address or part of one. No model stores such a string.
MAIL = re.compile(r"\S@\w")
_FOR_APOSTROPHE = re.compile(r"[´`‘′](?<=[^\W\d_].)(?=[^\W\d_])")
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


def without_escapes(text: str) -> str:
    """With spaces in the place of escape sequences, so that no position moves."""
    return _ESCAPE_SEQUENCE.sub(lambda found: " " * len(found[0]), text) if "\x1b" in text else text


def with_apostrophes(text: str) -> str:
    """With an apostrophe for each mark that is typed for one between letters, as in `don´t`."""
    return _FOR_APOSTROPHE.sub("’", text)


def cleaned(raw: str) -> tuple[str, Array | None]:
    """Text in NFC with every blank a space; and, if positions moved, where each was in `raw`."""
    text = raw if raw.isprintable() else _BLANKS.sub(" ", without_escapes(raw))
    if text.isascii():
        return text, None
    text = encodable(text)
    if unicodedata.is_normalized("NFC", text) and not _IGNORED.search(text):
        return text, None
    clusters: list[str] = []
    starts: list[int] = []
    for position, character in enumerate(text):
        if _IGNORED.match(character):
            continue
        if clusters and not character.isascii() and _composes(clusters[-1], character):
            clusters[-1] += character
        else:
            clusters.append(character)
            starts.append(position)
    clusters = [unicodedata.normalize("NFC", cluster) for cluster in clusters]
    origins = np.repeat(np.array(starts, np.int64), list(map(len, clusters)))
    return "".join(clusters), np.append(origins, len(text))


def without_invisibles(form: str) -> str:
    """A form as tokenizers and models see it. One that has no other character stays as it is."""
    return form if form.isascii() else INVISIBLE.sub("", form) or form


def with_invisibles(form: str, raw: str) -> str:
    """A token with the invisible characters that it had in the text."""
    written = unicodedata.normalize("NFC", " ".join(raw.replace("\ufeff", "").split()))
    return written if INVISIBLE.sub("", written) == form else form


def _composes(cluster: str, character: str) -> bool:
    """Whether normalising may merge or reorder a character with those before it."""
    if cluster == " ":
        return False
    if unicodedata.combining(unicodedata.normalize("NFD", character)[0]):
        return True
    before = unicodedata.normalize("NFC", cluster[-4:])
    apart = before + unicodedata.normalize("NFC", character)
    return unicodedata.normalize("NFC", before + character) != apart


class _Shapes(dict[int, str]):
    def __missing__(self, code: int) -> str:
        letter = chr(code)
        if letter.isalpha():
            return "A" if letter.isupper() else "a" if letter.islower() else "x"
        return "0" if letter.isdigit() else letter


_SHAPES = _Shapes()
_SHAPES.update({code: _SHAPES[code] for code in range(0x530)})
_RUNS = {1: re.compile(r"(.)(?=\1)"), 2: re.compile(r"(.)(?=\1\1)")}
_SHORTENED = {size: Memo(partial(runs.sub, "")) for size, runs in _RUNS.items()}


def shape_of(form: str, longest_run: int) -> str:
    """Its start, with A, a and x for upper-case, lower-case and other letters, 0 for digits."""
    return _SHORTENED[longest_run][form[:30].translate(_SHAPES)]
