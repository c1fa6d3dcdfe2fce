"""The text of an XML document, such as TEI, DocBook or JATS.

No schema is needed. An element among running text is inline, and any other is a paragraph, unless
its name is well known to be the other kind.
"""

import re
from html.entities import html5
from typing import Any, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.base.strings import encodable
from depparse.io.documents.input_file import InputFile
from depparse.io.documents.paragraphs import Gap, TextBuilder
from depparse.io.documents.superscripts import LOWER, RAISE

_BLOCKS = frozenset(
    """ab caption cell div entry fig figure head item li lg list list-item listitem p para row sp
    speaker stage table td th tr""".split()
)
_INLINE = frozenset(
    """add b bold c choice corr em emph emphasis expan foreign g hi i italic lem mi mn mo mrow pc
    persName phr placeName q reg rs said sc seg span strong sub subscript sup superscript supplied
    u unclear underline w""".split()
)
_SUPERSCRIPTS = frozenset(("sup", "superscript"))
# These are citation marks, where they touch the word before them.
_REFERENCES = frozenset(("xref", "ref", "citation"))
# Metadata, running heads, deletions, variant readings, index entries and code.
_SKIPPED = frozenset(
    "teiHeader fw del rdg indexterm programlisting screen script style binaryObject".split()
)
# In a <choice>, the editor's version is read in the place of these.
_ORIGINALS = frozenset(("sic", "orig", "abbr"))
_NOTES = frozenset(("note", "footnote", "fn"))
_MILESTONES = frozenset(("lb", "pb", "cb", "br"))


def read(file: InputFile) -> list[str]:
    builder = TextBuilder()
    _Walk(builder).block(_tree(file))
    return [builder.text()]


def _tree(file: InputFile) -> Element:
    """Expat loads nothing by itself, and bounds how far the document's own entities expand."""
    parser, tree, depth = expat.ParserCreate(), TreeBuilder(), 0

    def refuse(problem: str) -> NoReturn:
        raise DepparseError(problem, file.name, parser.CurrentLineNumber)

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + 1) > limits.BRACKET_DEPTH:
            refuse(f"elements are over {limits.BRACKET_DEPTH} deep here; see that they are closed")
        tree.start(name.rpartition(":")[2], attributes)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        tree.end(name.rpartition(":")[2])

    def undeclared(name: str, is_parameter: bool) -> None:
        # The DTDs in use declare the same names for characters as HTML has.
        if not is_parameter and f"{name};" not in html5:
            refuse(f"the entity {quoted(name)} is not declared in this file; write out its text")
        tree.data(html5.get(f"{name};", ""))

    def external(*arguments: Any) -> NoReturn:
        refuse("this entity is in another file, which is never loaded; put its text here")

    parser.buffer_text = True
    parser.UseForeignDTD(True)  # so that an undeclared entity reaches its handler
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.SkippedEntityHandler = tree.data, undeclared
    parser.ExternalEntityRefHandler = external
    text = encodable(file.whole_text()).rstrip("\x1a")
    if not text.strip():
        return Element("empty")
    try:
        # Nothing may stand before the declaration, but editors do leave blank lines there.
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        line = error.lineno + text.removesuffix(text.lstrip()).count("\n")
        problem = f"this is not well-formed XML ({expat.ErrorString(error.code)})"
        advice = "mend it, or read it with --input html or --input text"
        raise DepparseError(f"{problem}; {advice}", file.name, line) from None
    return tree.close()


class _Walk:
    def __init__(self, builder: TextBuilder) -> None:
        self.builder = builder
        self.notes: list[Element] = []  # they wait for the end of the paragraph that they are in

    def block(self, element: Element) -> None:
        self.builder.separate(Gap.PARAGRAPH)
        self.content(element, inline=False)
        self.builder.separate(Gap.PARAGRAPH)
        notes, self.notes = self.notes, []
        for note in notes:
            self.block(note)

    def content(self, element: Element, inline: bool) -> None:
        texts = [element.text or "", *(child.tail or "" for child in element)]
        if element.tag == "choice":
            texts = [""] * len(texts)
        inline = inline or any(map(str.strip, texts)) or _holds_words(element)
        self.builder.add(texts[0])
        previous = None  # the child before, if nothing stands between them
        for child, tail in zip(element, texts[1:], strict=True):
            if previous is not None and _are_fields(previous, child):
                self.builder.separate(Gap.SPACE)
            previous = None if tail or child.tag in _MILESTONES else child
            if child.tag in _MILESTONES and child.get("break") == "no":
                self.builder.join_words()
                tail = tail.lstrip()
            elif child.tag not in _SKIPPED and not _has_replacement(child, element):
                self.child(child, inline)
            self.builder.add(tail)

    def child(self, element: Element, inline: bool) -> None:
        tag = element.tag
        if tag in _MILESTONES:
            self.builder.separate(Gap.LINE if tag in ("lb", "br") else Gap.SPACE)
        elif tag in _NOTES and inline:
            self.notes.append(element)
        elif tag == "l":  # a line of verse
            self.builder.separate(Gap.LINE)
            self.content(element, inline=True)
            self.builder.separate(Gap.LINE)
        elif tag in _BLOCKS or not inline:
            self.block(element)
        elif self._is_raised(element):
            self.builder.begin_superscript()
            self.builder.add("".join(element.itertext()))
            self.builder.end_superscript()
        elif tag in ("mfrac", "msup") and len(element) == 2:  # MathML
            base, other = ("".join("".join(each.itertext()).split()) for each in element)
            self.builder.add(
                f" {base}/{other}" if tag == "mfrac" else f" {base}{RAISE}{other}{LOWER}"
            )
        else:
            self.content(element, inline=True)

    def _is_raised(self, element: Element) -> bool:
        if element.tag in _REFERENCES:
            return self.builder.is_in_word() and not _has_words(element)
        style = element.get("rend") or element.get("rendition") or ""
        return element.tag in _SUPERSCRIPTS or style.lstrip("#").startswith("sup")


def _has_words(element: Element) -> bool:
    return bool(re.search(r"[^\W\d]{2}", "".join(element.itertext())))


def _holds_words(element: Element) -> bool:
    """For an element with no text of its own, which may also be a record of several fields."""
    inline = sum(child.tag in _INLINE for child in element)
    return inline > 0 and (element.tag in _BLOCKS or 2 * inline >= len(element))


def _are_fields(one: Element, other: Element) -> bool:
    """For two elements that touch, as a surname and a given name may."""
    if other.tag in _SUPERSCRIPTS | _REFERENCES | _MILESTONES:
        return False
    has_text = all("".join(each.itertext()) and each.tag not in _SKIPPED for each in (one, other))
    return has_text and not {one.tag, other.tag} <= _INLINE


def _has_replacement(child: Element, parent: Element) -> bool:
    return parent.tag == "choice" and len(parent) > 1 and child.tag in _ORIGINALS
