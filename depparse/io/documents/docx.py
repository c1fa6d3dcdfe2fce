"""The text of a Word document: its body with tracked changes accepted, and then its notes.

Elements and attributes go by their local names, which the transitional and strict formats share.
"""

import email
import email.policy
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import IO, Any
from urllib.parse import unquote

from lxml import etree

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.io.documents.html import visible_text
from depparse.io.documents.input_file import InputFile
from depparse.io.documents.superscripts import LOWER, RAISE, with_superscripts
from depparse.io.documents.symbol_fonts import FONTS
from depparse.io.files.archives import reading_archive
from depparse.io.files.decoding import read_text

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Deleted text, ruby, properties (among them tab stops), and the second copy of a text box.
_SKIPPED = frozenset(("del", "moveFrom", "rt", "pPr", "rPr", "Fallback"))
_APART = "\ufdd2"  # a space if a letter or digit precedes it, or 1 and 1/2 would be 11/2
_NOTES = ("footnotes", "endnotes")
# Elements whose text is in another part, and the attribute that names it: SmartArt, and charts.
_DRAWINGS = {"relIds": "dm", "chart": "id"}


def read(file: InputFile) -> list[str]:
    return [_text(file.stream, file.name, is_inserted=False)]


def _text(stream: IO[bytes], source: str | None, is_inserted: bool) -> str:
    with reading_archive(stream, limits.DOCX_BYTES, "a docx document", source):
        package = _Part(zipfile.ZipFile(stream), "", source, is_inserted)
        (main,) = package.related("officeDocument")
        parts = [main, *(part for kind in _NOTES for part in main.related(kind))]
        paragraphs = (_spaced(text) for part in parts for text in part.paragraphs(part.root()))
        return with_superscripts("\n\n".join(filter(None, paragraphs)))


def _spaced(text: str) -> str:
    return re.sub(rf"(?<=\w){_APART}", " ", text).replace(_APART, "").strip()


def _name(element: Any) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def _attribute(element: Any, name: str, default: str = "") -> str:
    attributes = element.attrib.items() if element is not None else ()
    return next((value for key, value in attributes if key.rpartition("}")[2] == name), default)


def _find(element: Any, *path: str) -> Any:
    return element.find("/".join(f"{{*}}{name}" for name in path))


def _is_on(element: Any, *path: str) -> bool:
    found = _find(element, *path)
    return found is not None and _attribute(found, "val") not in ("0", "false", "off")


def _is_unseen(element: Any) -> bool:
    """Among others, hidden text and the prompt of a form field that was not filled in."""
    name = _name(element)
    if name == "r":
        return _is_on(element, "rPr", "vanish")
    return name in _SKIPPED or (name == "sdt" and _is_on(element, "sdtPr", "showingPlcHdr"))


class _Part:
    """A member of the archive, with its relationships to others. One of those may be missing."""

    def __init__(
        self, archive: zipfile.ZipFile, path: str, source: str | None, is_inserted: bool
    ) -> None:
        self.archive, self.path, self.source, self.is_inserted = archive, path, source, is_inserted
        folder, name = posixpath.split(path)
        listing, members = posixpath.join(folder, "_rels", f"{name}.rels"), archive.namelist()
        self.links: dict[str, tuple[str, str]] = {}  # by its ID, each one's kind and member
        for link in self.root(listing) if listing in members else ():
            target = posixpath.normpath(
                posixpath.join("/", folder, unquote(link.get("Target", "")))
            )
            if target[1:] in members:
                self.links[link.get("Id")] = link.get("Type").rpartition("/")[2], target[1:]
        self.raised_styles = {
            _attribute(style, "styleId")
            for part in self.related("styles" if not name.startswith("styles") else "")
            for style in part.root()
            if _attribute(_find(style, "rPr", "vertAlign"), "val") == "superscript"
        }
        self.followed: set[str] = set()

    def root(self, path: str | None = None) -> Any:
        parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
        return etree.fromstring(self.archive.read(path or self.path), parser)

    def _part(self, path: str) -> "_Part":
        return _Part(self.archive, path, self.source, self.is_inserted)

    def related(self, kind: str) -> list["_Part"]:
        return [self._part(path) for own, path in self.links.values() if own == kind]

    def _follow(self, element: Any, attribute: str) -> str | None:
        """The member that an element names, the first time that one does."""
        _, path = self.links.get(_attribute(element, attribute), ("", None))
        if path is None or path in self.followed:
            return None
        self.followed.add(path)
        return path

    def paragraphs(self, parent: Any) -> Iterator[str]:
        """In tables and content controls too. A text box follows the paragraph that it is in."""
        text, boxes = "", list[Any]()
        for element in parent:
            name = _name(element)
            if name == "p":
                text += "".join(self._pieces(element, boxes))
                if any(_is_on(element, "pPr", "rPr", mark) for mark in ("del", "moveFrom")):
                    continue  # its mark was deleted, so the next paragraph goes on with it
            yield text
            for box in boxes:
                yield from self.paragraphs(box)
            text, boxes = "", []
            if name == "altChunk":
                yield self._inserted(element)
            elif name != "p" and not _is_unseen(element):
                yield from self.paragraphs(element)
        yield text
        for box in boxes:
            yield from self.paragraphs(box)

    def _pieces(self, parent: Any, boxes: list[Any]) -> Iterator[str]:
        for element in parent:
            name = _name(element)
            if name == "t":
                font = _attribute(_find(parent, "rPr", "rFonts"), "ascii")
                yield (element.text or "").translate(FONTS.get(font, {}))
            elif name in _CHARACTERS:
                yield _CHARACTERS[name]
            elif name in ("sym", "symEx"):
                character = chr(int(_attribute(element, "char"), 16))
                yield character.translate(FONTS.get(_attribute(element, "font"), {}))
            elif name == "txbxContent":
                boxes.append(element)
            elif name in _DRAWINGS:
                if path := self._follow(element, _DRAWINGS[name]):
                    boxes.append(self.root(path))
            elif name == "r" and self._is_raised(element) and not _is_unseen(element):
                yield from (RAISE, *self._pieces(element, boxes), LOWER)
            elif "math" in (etree.QName(element).namespace or "" if name else "") and name != "r":
                yield self._formula(element, boxes)
            elif not _is_unseen(element):
                yield from self._pieces(element, boxes)

    def _is_raised(self, run: Any) -> bool:
        if (alignment := _find(run, "rPr", "vertAlign")) is not None:
            return _attribute(alignment, "val") == "superscript"
        return _attribute(_find(run, "rPr", "rStyle"), "val", "-") in self.raised_styles

    def _formula(self, element: Any, boxes: list[Any]) -> str:
        """An element of an equation, on one line."""
        name = _name(element)

        def content(child: Any) -> str:
            return "" if child is None else "".join(self._pieces(child, boxes))

        def operand(child: str) -> str:
            text = content(_find(element, child)).strip()
            return text if text.replace(".", "").isalnum() or not text else f"({text})"

        def sign(setting: str, default: str) -> str:
            return _attribute(_find(element, f"{name}Pr", setting), "val", default)

        match name:
            case "f":
                return f"{_APART}{operand('num')}/{operand('den')}"
            case "sup":
                return f"{RAISE}{content(element).strip()}{LOWER}"
            case "rad":
                return f"{_APART}{RAISE}{operand('deg')}{LOWER}√{operand('e')}"
            case "d":
                inside = sign("sepChr", "|").join(map(content, element.findall("{*}e")))
                return sign("begChr", "(") + inside + sign("endChr", ")")
            case "nary":
                return " ".join(
                    [sign("chr", "∫"), *filter(None, map(operand, ("sub", "sup", "e")))]
                )
            case "mr" | "eqArr" | "func" | "limLow" | "limUpp" | "oMathPara":
                return " ".join(filter(None, map(content, element))) + " "
        return content(element)

    def _inserted(self, chunk: Any) -> str:
        """An `altChunk` is a whole file, which Word converts when it opens the document."""
        if not (path := self._follow(chunk, "id")):
            return ""
        content, suffix = self.archive.read(path), posixpath.splitext(path)[1].lower()
        if content.startswith(b"PK") and not self.is_inserted:
            return _text(io.BytesIO(content), self.source, is_inserted=True)
        if suffix in (".mht", ".mhtml"):
            message: Any = email.message_from_bytes(content, policy=email.policy.default)
            page = message.get_body(("html",))
            content, suffix = page.get_payload(decode=True), ".html"
            encoding = page.get_content_charset()
        else:
            encoding = None
        if content.startswith((b"PK", b"{\\rtf")):
            problem = f"it has another document inside it, {quoted(path)}, which cannot be read"
            raise DepparseError(f"{problem}; open it in Word and save it again", self.source)
        text = "".join(read_text(self.source or path, encoding, blocks=iter([content])))
        return text if suffix == ".txt" else visible_text(text)
