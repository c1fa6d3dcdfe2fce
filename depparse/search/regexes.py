"""Grew has two kinds of regular expression: `re"…"` as OCaml's Str has them, and `/…/` as Perl."""

import re

import regex

from depparse.base.progress import log

# A set, an escape, or a character that is an operator in only one of the two syntaxes.
_PIECE = re.compile(r"\[\^?\]?[^\]]*\]|\\.|[(|){}]", re.S)


def _as_perl(piece: re.Match[str]) -> str:
    text = piece[0]
    if text[0] == "[":  # in which a backslash is an ordinary character
        return "[" + re.sub(r"[\\\[]", r"\\\g<0>", text[1:])
    if text[0] != "\\":
        return f"\\{text}"
    return text[1] if text[1] in "(|)" else text if text[1] in "b123456789" else re.escape(text[1])


def compiled(written: str) -> regex.Pattern[str]:
    """From the whole of either kind, with its delimiters."""
    if written.startswith("/"):
        source, _, flags = written[1:].rpartition("/")
        return regex.compile(source, regex.IGNORECASE if flags else 0)
    source = written[3:-1]
    if {"|", "\\d", "\\w"}.intersection(_PIECE.findall(source)):
        log.warning(
            "in %s, |, \\d and \\w are plain characters; /%s/ has them as in Perl", written, source
        )
    return regex.compile(_PIECE.sub(_as_perl, source))
