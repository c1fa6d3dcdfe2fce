"""Text as tokenizers and models see it: in NFC, with plain spaces and no invisible characters."""

import re
import unicodedata

import numpy as np

from depparse.base.arrays import Array
from depparse.base.characters import APOSTROPHE_SUBSTITUTES, INVISIBLES
from depparse.base.strings import encodable

# Every kind of blank, and control characters.
_BLANKS = re.compile(r"[^\S ]|[\x00-\x1f\x7f-\x9f]")
# A terminal's escape sequences, by ECMA-48: colours and cursor moves, titles and links, and others.
_ESCAPE_SEQUENCE = re.compile(
    r"\x1b(?:\[[0-?]{0,60}[!-/]{0,2}[@-~]|\][^\x07\x1b\n]{0,2000}(?:\x07|\x1b\\)|[#-/][0-~]|[=>78])"
)
INVISIBLE = re.compile(f"[{INVISIBLES}]")
_IGNORED = re.compile(f"{INVISIBLE.pattern}|\ufeff")
_FOR_APOSTROPHE = re.compile(rf"[{APOSTROPHE_SUBSTITUTES}](?<=[^\W\d_].)(?=[^\W\d_])")


def without_escapes(text: str) -> str:
    """With spaces in the place of escape sequences, so that no position moves."""
    return _ESCAPE_SEQUENCE.sub(lambda found: " " * len(found[0]), text) if "\x1b" in text else text


def with_apostrophes(text: str) -> str:
    """With an apostrophe for each mark that is typed for one between letters, as in `don´t`."""
    has_any = any(map(text.__contains__, APOSTROPHE_SUBSTITUTES))  # far quicker than the pattern
    return _FOR_APOSTROPHE.sub("’", text) if has_any else text


def cleaned(raw: str) -> tuple[str, Array | None]:
    """Text in NFC with every blank a space; and, if positions moved, where each was in `raw`."""
    text = raw if raw.isprintable() else _BLANKS.sub(" ", without_escapes(raw))
    if text.isascii():
        return text, None
    return composed(encodable(text))


def composed(text: str) -> tuple[str, Array | None]:
    """The last step of `cleaned`, which drops the ignored characters and puts the rest in NFC."""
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
