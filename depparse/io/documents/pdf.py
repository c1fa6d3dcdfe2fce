"""The lines of a PDF's text layer, read with PDFium."""

import math
import re
import threading
import unicodedata
from statistics import median, mode
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from depparse.base.errors import DepparseError, counted
from depparse.base.progress import log
from depparse.base.strings import encodable
from depparse.io.documents.input_file import InputFile
from depparse.io.documents.page_layout import Page, PrintedLine, running_text

# PDFium is not thread-safe, even for separate documents.
_LOCK = threading.Lock()
# It marks a hyphen at a line's end with one of these, and leaves out the line break.
_HYPHENS = "\x02\ufffe"
_LINE = re.compile(rf"[^\s{_HYPHENS}][^\r\n{_HYPHENS}]*[{_HYPHENS}]?")
_LIGATURES = ("ff", "fi", "fl", "ffi", "ffl", "st", "st")
_PLAIN = {0xFB00 + k: letters for k, letters in enumerate(_LIGATURES)} | {2: "-", 0xFFFE: "-"}
# Older TeX sets an accent as a character of its own, beside its letter.
_COMBINING = dict(zip("´`ˆ˜¨ˇ¸", "\u0301\u0300\u0302\u0303\u0308\u030c\u0327", strict=True))
_ACCENTED = re.compile(r"(?:[´ˆ˜¨]|(?<=\w)`)[aeiouıAEIOU]|˜[nN]|ˇ[cszreCSZR]|¸[cC]|[cC]¸")
_LOCKED = (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY)
_ANGLES_SAMPLED = 100

Box = tuple[float, float, float, float]  # left, bottom, right and top


def read(file: InputFile) -> list[str]:
    with _LOCK:
        try:
            with pypdfium2.PdfDocument(file.stream) as document:
                found = [_page(document[number]) for number in range(len(document))]
        except pypdfium2.PdfiumError as error:
            if error.err_code in _LOCKED:
                message = "the PDF is encrypted; open it with its password, and save a copy without"
            else:
                message = "this is not a PDF, or is damaged; get a whole copy, or choose an --input"
            raise DepparseError(message, file.name) from None
    pages = [page for page, _ in found]
    if not any(page.lines for page in pages):
        problem = "the PDF has no text layer, so it may be scanned"
        raise DepparseError(f"{problem}; add one with OCR, as OCRmyPDF does", file.name)
    if scanned := sum(has_picture and not page.lines for page, has_picture in found):
        note = "%s: left out %s with a picture and no text layer; if scanned, use OCR"
        log.warning(note, file.name, counted(scanned, "page"))
    text, dropped = running_text(pages)
    if dropped:
        log.info("%s: left out %s of page headers and numbers", file.name, counted(dropped, "line"))
    return [text]


def _page(page: Any) -> tuple[Page, bool]:
    """Its lines, and whether it has a picture."""
    layer = page.get_textpage()
    # PDFium orders lines as the page is shown, so it must be shown with its text upright.
    if (turns := _quarter_turns(layer)) != pdfium.FPDFPage_GetRotation(page):
        layer.close()
        page.set_rotation(90 * turns)
        layer = page.get_textpage()
    # One character for each of PDFium's indices, which its own text does not promise.
    codes = (pdfium.FPDFText_GetUnicode(layer, index) for index in range(layer.count_chars()))
    text = "".join(chr(code) if 0 < code < 0x110000 else " " for code in codes)
    _, bottom, _, top = _turned(page.get_bbox(), turns)
    lines = [_line(layer, found, top, turns) for found in _LINE.finditer(text)]
    has_picture = not lines and any(page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]))
    page.close()
    return Page(lines, top - bottom), has_picture


def _quarter_turns(layer: Any) -> int:
    """How far to turn the page clockwise, for most of its text to be upright."""
    count = layer.count_chars()
    sample = range(0, count, count // _ANGLES_SAMPLED + 1)
    written = (index for index in sample if not pdfium.FPDFText_IsGenerated(layer, index))
    angles = (pdfium.FPDFText_GetCharAngle(layer, index) for index in written)
    return mode([round(-angle / (math.pi / 2)) % 4 for angle in angles] or [0])


def _turned(box: Box, turns: int) -> Box:
    for _ in range(turns):
        box = box[1], -box[2], box[3], -box[0]
    return box


def _line(layer: Any, found: re.Match[str], page_top: float, turns: int) -> PrintedLine:
    written = found[0].rstrip()
    places = [found.start() + k for k, each in enumerate(written) if not each.isspace()]
    # Each box is as high as its font. A few outvote a footnote's mark.
    sampled = [*places[:: len(places) // 4 + 1], places[-1]]
    boxes = [_turned(layer.get_charbox(place, loose=True), turns) for place in sampled]
    baseline = page_top - median(box[1] for box in boxes)
    height = median(box[3] - box[1] for box in boxes)
    # Characters past the first plane come as two surrogates.
    text = written.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    text = _ACCENTED.sub(_composed, text.translate(_PLAIN))
    return PrintedLine(encodable(text), boxes[0][0], boxes[-1][2], baseline, height)


def _composed(found: re.Match[str]) -> str:
    accent, letter = sorted(found[0], key=lambda each: each not in _COMBINING)
    return unicodedata.normalize("NFC", letter.replace("ı", "i") + _COMBINING[accent])
