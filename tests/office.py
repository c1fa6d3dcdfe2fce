"""Small workbooks, Word documents and PDFs, made with the libraries that people use."""

import io
import zipfile

import docx
import openpyxl
from reportlab.pdfgen.canvas import Canvas


def saved(document):
    document.save(content := io.BytesIO())
    return content.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def with_member(archive, name, change):
    """A copy of a zip archive in which one member's bytes have gone through `change`."""
    with (
        zipfile.ZipFile(io.BytesIO(archive)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return out.getvalue()


def run_of(text, properties=""):
    return f'<w:r>{properties}<w:t xml:space="preserve">{text}</w:t></w:r>'


def word_document(body):
    """`body` is WordprocessingML."""
    opened = b"<w:body>" + body.encode()
    return with_member(
        saved(docx.Document()), "word/document.xml", lambda xml: xml.replace(b"<w:body>", opened)
    )


def pdf(pages, **options):
    """Each page is a list of (distance from the top, text) or (distance, text, font size)."""
    canvas = Canvas(content := io.BytesIO(), pagesize=(600, 800), invariant=True, **options)
    for lines in pages:
        for top, text, *size in lines:
            canvas.setFont("Helvetica", *size or [10])
            canvas.drawString(72, 800 - top, text)
        canvas.showPage()
    canvas.save()
    return content.getvalue()
