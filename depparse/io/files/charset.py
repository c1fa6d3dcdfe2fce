"""The encoding that an HTML or XML file declares, by the WHATWG Encoding Standard's labels."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress

import webencodings
from selectolax.lexbor import LexborHTMLParser

_XML_DECLARATION = re.compile(r"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)""")
_CONTENT_TYPE = re.compile(r"""charset\s*=\s*["']?([^\s"';]+)""", re.I)
# What the standard decodes these as. A file whose declaration reads as ASCII is not UTF-16.
_DECODED_AS = {
    "gbk": "gb18030",
    "x-user-defined": "cp1252",
    "utf-16le": "utf-8",
    "utf-16be": "utf-8",
}


def _labels(start: str) -> Iterator[str]:
    for meta in LexborHTMLParser(start).css("meta"):
        attributes = {name: value or "" for name, value in meta.attributes.items()}
        if "charset" in attributes:
            yield attributes["charset"]
        elif attributes.get("http-equiv", "").lower() == "content-type":
            yield from _CONTENT_TYPE.findall(attributes.get("content", ""))
    if declaration := _XML_DECLARATION.match(start):
        yield declaration[1]


def declared_encoding(head: bytes) -> str | None:
    """Python's name for the first label that is known."""
    labels = list(_labels(head.decode("latin-1")))
    for encoding in filter(None, map(webencodings.lookup, labels)):
        if encoding.name != "replacement":
            return str(_DECODED_AS.get(encoding.name, encoding.codec_info.name))
    # XML has more labels than the web, and programs make some up.
    for label in labels:
        with suppress(LookupError, ValueError):
            if "<a+\\".encode(label) == b"<a+\\":
                return codecs.lookup(label).name
    return None
