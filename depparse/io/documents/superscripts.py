"""Raised text in plain text, where it must not pass for a part of the word or number before it.

A reader puts `RAISE` and `LOWER` around it, and calls `with_superscripts` on the whole text.
"""

import re

from depparse.base.characters import SENTENCE_END, pattern

# These are noncharacters, which Unicode sets aside for a program's own use.
RAISE, LOWER = "\ufdd0", "\ufdd1"
_PLAIN, _RAISED = "0123456789+-−–=()n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ⁿ"
_SUPERSCRIPTS = str.maketrans(_PLAIN, _RAISED)
_NUMBERS = re.compile(rf"[{re.escape(_PLAIN)}]+(?:, ?[{re.escape(_PLAIN)}]+)*")
_SPAN = re.compile(rf"{RAISE}([^{RAISE}{LOWER}]*){LOWER}")
_LAST_WORD = re.compile(r"\w*\Z")
_LAST_MARKS = rf"(?r){SENTENCE_END}"
_NEXT_SENTENCE = re.compile(r"\s*(?:\Z|\n\n)|\s+\W{0,2}(\w)|(?=[^\x00-\u2fff])")
_ORDINAL_OR_TITLE = re.compile(r"\d+|[IVXLC]+|[A-Z][a-z]?|n")  # 1st, XIXe, Mme, no
_ENDING = re.compile(r"[aeort]|[a-zèé]{2,4}")
_CONTEXT = 40  # characters


def with_superscripts(text: str) -> str:
    """An exponent stays on its base, as in 10⁶. A citation mark becomes a token of its own, and
    moves in front of a full stop, so that the sentence still ends there."""
    if RAISE not in text:
        return text
    first, *rest = _SPAN.split(text.replace(LOWER + RAISE, ""))
    pieces = [first]
    for raised, following in zip(rest[::2], rest[1::2], strict=True):
        before = pieces.pop()
        pieces += before[:-_CONTEXT], _attached(before[-_CONTEXT:], raised, following) + following
    return "".join(pieces).replace(RAISE, "").replace(LOWER, "")


def _attached(before: str, raised: str, following: str) -> str:
    """`before` with the raised text in it or after it."""
    mark = raised.strip()
    if not mark:
        return before + raised
    base = "".join(_LAST_WORD.findall(before))
    is_number = bool(_NUMBERS.fullmatch(mark))
    shown = mark.translate(_SUPERSCRIPTS) if is_number else mark
    gap = " " * (raised[-1].isspace() or following[:3].isalpha() * (len(following) > 2))
    if not before or before[-1].isspace():  # as in ¹⁴C, or the mark that opens a note
        return before + shown + gap
    if _ENDING.fullmatch(mark) and _ORDINAL_OR_TITLE.fullmatch(base):
        return before + raised
    is_symbol = base.isdecimal() or 0 < len(base) <= 2 or (before[-1] == ")" and mark[0] in "-−")
    if is_symbol and raised[0] not in " [":
        return before + (shown if is_number else f"^{mark}") + gap
    if (stop := pattern(_LAST_MARKS).match(before)) and _ends_sentence(gap + following):
        return f"{before[: stop.start()]} {shown}{stop[0]}{gap}"
    return f"{before} {shown}{gap}"


def _ends_sentence(following: str) -> bool:
    """Unlike the full stop of "et al.", which a word in lower case follows."""
    found = _NEXT_SENTENCE.match(following)
    return bool(found and not (found[1] or "").islower())
