"""Telling tags from text that has a `<`, where HTML is mixed into prose.

A browser would take `<name>`, `<ann@example.org>` and `a<b` for tags, and hide them or all that
follows. In Markdown or in a record, they are the author's words.
"""

import re

_NAME = r"[A-Za-z][\w:-]*"
_ATTRIBUTE = r"""\s+[^\s"'<>/=]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s<>]+))?"""
_TAG = re.compile(rf"<(?P<name>{_NAME})(?P<attributes>(?:{_ATTRIBUTE})*+)\s*(?P<empty>/)?>")
_CLOSING_TAG = re.compile(rf"</({_NAME})\s*>")
_DECLARATION = re.compile(r"<!(?:doctype\s|\[)[^<>]*>|<\?\w[^<>]*>", re.I)
# These elements have no end tag, or may leave it out.
_UNCLOSED = frozenset("br col dd dt hr img li p td th tr wbr".split())


class Tags:
    """Of one text, whose end tags show which names are those of elements."""

    def __init__(self, text: str) -> None:
        self.closed = {name.lower() for name in _CLOSING_TAG.findall(text)}
        self.has_comments = "-->" in text

    def is_tag(self, text: str, start: int = 0) -> bool:
        """For the `<` at `start`."""
        if tag := _TAG.match(text, start):
            name, attributes = tag["name"].lower(), tag["attributes"]
            needs_no_end = name in _UNCLOSED and not attributes
            return bool(name in self.closed or needs_no_end or tag["empty"] or "=" in attributes)
        if text.startswith("<!--", start):
            return self.has_comments
        return bool(_CLOSING_TAG.match(text, start) or _DECLARATION.match(text, start))

    def escaped(self, text: str) -> str:
        """With each `<` that opens no tag written as an entity."""
        return re.sub("<", lambda sign: "<" if self.is_tag(text, sign.start()) else "&lt;", text)
