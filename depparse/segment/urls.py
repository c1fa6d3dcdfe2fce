"""Patterns for URLs and mail addresses."""

import re

from depparse.base.characters import CLOSER, FINAL_MARK, PAUSE, QUOTE, UNSPACED, WIDE_PUNCTUATION

_IN_URL = rf"[[^\s<>{QUOTE}{UNSPACED}{WIDE_PUNCTUATION}]']"
# In a script without spaces, the sentence goes on straight after a URL. Its letters belong to the
# URL only where a name is due: up to a blank or more of the URL, or else up to the first hiragana.
_UNSPACED_NAME = (
    rf"(?<=[/=#_])(?:{UNSPACED}++(?!{WIDE_PUNCTUATION})|[{UNSPACED}--\p{{Hiragana}}]++)"
)
URL = (
    rf"(?:(?:https?|ftp)://|www\.)(?:{_IN_URL}|{_UNSPACED_NAME}){{1,2000}}"
    rf"(?<![{FINAL_MARK}{PAUSE}{CLOSER}])"
    rf"|[A-Za-z0-9][[\w.+\-]--{UNSPACED}]{{0,63}}@[A-Za-z0-9\-]{{1,63}}(?:\.[A-Za-z0-9\-]{{1,63}}){{1,8}}"
)
# Anything that may be a mail address or part of one. No model stores such a string.
MAIL = re.compile(r"\S@\w")
