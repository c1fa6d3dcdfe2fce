"""The text of a Word document: its body with tracked changes accepted, and then its notes."""

from collections.abc import Iterator
from typing import Any

from docx.opc.package import OpcPackage
from docx.oxml.parser import parse_xml

from depparse.base import limits
from depparse.corpus.documents.input_file import InputFile
from depparse.corpus.files.archives import reading_archive

# By local name, which is the same in the transitional and the strict namespaces.
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Deleted text, ruby, properties (among them tab stops), and the second copy of a text box.
_SKIPPED = frozenset(("del", "moveFrom", "rt", "pPr", "rPr", "Fallback"))
_NOTES = ("/footnotes", "/endnotes")


def read(file: InputFile) -> list[str]:
    with reading_archive(file.stream, limits.DOCX_BYTES, "a docx document", file.name):
        main = OpcPackage.open(file.stream).main_document_part
        notes = [
            link.target_part
            for kind in _NOTES
            for link in main.rels.values()
            if link.reltype.endswith(kind) and not link.is_external
        ]
        # python-docx's parser resolves no entities. It has parsed only the parts that it knows.
        roots = [
            part.element if hasattr(part, "element") else parse_xml(part.blob)
            for part in (main, *notes)
        ]
        paragraphs = [text.strip() for root in roots for text in _paragraphs(root)]
    return ["\n\n".join(filter(None, paragraphs))]


def _name(element: Any) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def _paragraphs(parent: Any) -> Iterator[str]:
    """In tables and content controls too. A text box follows the paragraph that it is in."""
    for element in parent:
        if _name(element) == "p":
            boxes: list[Any] = []
            yield "".join(_pieces(element, boxes))
            for box in boxes:
                yield from _paragraphs(box)
        elif _name(element) not in _SKIPPED:
            yield from _paragraphs(element)


def _pieces(parent: Any, boxes: list[Any]) -> Iterator[str]:
    for element in parent:
        name = _name(element)
        if name == "t":
            yield element.text or ""
        elif name in _CHARACTERS:
            yield _CHARACTERS[name]
        elif name == "txbxContent":
            boxes.append(element)
        elif name not in _SKIPPED and not (name == "r" and _is_hidden(element)):
            yield from _pieces(element, boxes)


def _is_hidden(run: Any) -> bool:
    marks = (each for child in run if _name(child) == "rPr" for each in child)
    return any(
        _name(mark) == "vanish" and not {"0", "false", "off"} & set(mark.attrib.values())
        for mark in marks
    )
