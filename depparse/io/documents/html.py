"""The text that a browser would show of an HTML page, with a blank line between blocks."""

import re
from functools import partial
from typing import Any

from selectolax.lexbor import LexborHTMLParser

from depparse.base.strings import encodable
from depparse.io.documents.input_file import InputFile
from depparse.io.documents.paragraphs import Gap, TextBuilder
from depparse.io.documents.stray_tags import Tags

_BLOCKS = frozenset(
    """address article aside blockquote body button caption center dd details dialog dir div dl dt
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main
    menu nav ol optgroup option p pre section select summary table tbody td textarea tfoot th thead
    tr ul""".split()
)
UNSEEN = frozenset(
    """annotation annotation-xml audio canvas datalist iframe noembed noframes noscript object rp rt
    script style svg template title video""".split()
)
_PREFORMATTED = ("pre", "textarea", "listing", "xmp", "plaintext")
_HIDING_STYLE = re.compile(r"(?:^|[;\s])(?:display\s*:\s*none|visibility\s*:\s*hidden)", re.I)
# In XHTML these are empty elements. To an HTML parser, each would hold the rest of the page.
_SELF_CLOSED = re.compile(
    r"<(script|style|title|textarea|iframe|object|audio|video|canvas|div|span|a)(\s[^<>]*[\"'\s])?/>",
    re.I,
)
_BLOCK_TAG = re.compile(r"<(?:p|div|li|table|pre|h[1-6])[\s>]", re.I)
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n")


def read(file: InputFile) -> list[str]:
    return [visible_text(file.whole_text())]


def record_text(markup: str) -> str:
    """Text with a few tags in it, such as a review, still marks its paragraphs by blank lines."""
    markup = Tags(markup).escaped(markup)
    return visible_text(markup if _BLOCK_TAG.search(markup) else _BLANK_LINE.sub("<p>", markup))


def _is_hidden(element: Any) -> bool:
    attributes = element.attributes
    # A page that hides its whole body is waiting for a script to show it.
    if not attributes or element.tag in ("html", "body"):
        return False
    return "hidden" in attributes or bool(_HIDING_STYLE.search(attributes.get("style") or ""))


def visible_text(page: str, unseen: frozenset[str] = UNSEEN) -> str:
    """Lexbor builds the tree by the HTML standard, with its implied and misnested tags."""
    page = _SELF_CLOSED.sub(r"<\1\2></\1>", encodable(page))
    builder = TextBuilder()
    end_block, divide = partial(builder.separate, Gap.PARAGRAPH), partial(builder.add, "/")
    # Each node, and whether it is in preformatted text. A function is what comes after a node.
    stack: list[tuple[Any, bool]] = [(LexborHTMLParser(page, scripting=True).root, False)]
    while stack:
        node, verbatim = stack.pop()
        if callable(node):
            node()
        elif node.is_text_node:
            (builder.add_verbatim if verbatim else builder.add)(node.text_content or "")
        elif node.is_element_node and not _is_hidden(node):
            tag = node.tag
            if tag == "br":
                builder.break_line()
            elif tag in _BLOCKS:
                builder.separate(Gap.PARAGRAPH)
                stack.append((end_block, False))
            elif tag == "sup":
                builder.begin_superscript()
                stack.append((builder.end_superscript, False))
            elif tag in ("mfrac", "msup") and len(operands := list(node.iter())) == 2:  # MathML
                builder.separate(Gap.SPACE)
                steps = [operands[0], divide, operands[1]]
                if tag == "msup":
                    steps[1:] = builder.begin_superscript, operands[1], builder.end_superscript
                stack += ((step, False) for step in reversed(steps))
                continue
            child = None if tag in unseen else node.last_child
            while child is not None:
                stack.append((child, verbatim or tag in _PREFORMATTED))
                child = child.prev
    return builder.text()
