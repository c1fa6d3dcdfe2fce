"""Patterns for URLs and mail addresses."""

import re

URL = (
    r"""(?:(?:https?|ftp)://|www\.)[^\s<>"“”，。]{0,2000}[^\s<>"“”，。.,;:!?'’)\]}]"""
    r"|[A-Za-z0-9][\w.+-]{0,63}@[A-Za-z0-9-]{1,63}(?:\.[A-Za-z0-9-]{1,63}){1,8}"
)
# Anything that may be a mail address or part of one. No model stores such a string.
MAIL = re.compile(r"\S@\w")
