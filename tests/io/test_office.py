"""Workbooks, Word documents and PDFs."""

import datetime
import gzip
import sys
from pathlib import Path

import pytest

from depparse import DepparseError
from tests.io.reading import documents, text_of
from tests.office import pdf, run_of, saved, with_member, word_document, workbook
from tests.samples import make

ROWS = [["Reviews"], [], ["ID", "Text"], [7, "It fell._x000D_\nSo."], [], [None, "#N/A"], [2.5, 12]]


@pytest.mark.parametrize("name", ["a.xlsx", "a"])
def test_a_sheet_is_read_as_it_is_shown(name):
    book = workbook(Data=[*ROWS, [datetime.datetime(2024, 1, 5), "Last."]])
    book["Data"]["A4"].number_format = "000"
    expected = [("007", "It fell.\r\nSo."), ("2.5", "12"), ("2024-01-05", "Last.")]
    assert documents(name, saved(book)) == expected


def test_choosing_a_sheet(caplog):
    content = saved(workbook(Cover=[["By Kim"]], A=[["text"], ["One"]], B=[["text"], [], ["Two"]]))
    assert documents("a.xlsx", content) == [("A:1", "One"), ("B:2", "Two")]
    assert "read 'A', 'B' and not 'Cover'; --sheet" in caplog.text
    assert documents("a.xlsx", content, sheet="b") == [("2", "Two")]
    with pytest.raises(DepparseError, match="no sheet is named 'C', among 'Cover', 'A', 'B'"):
        documents("a.xlsx", content, sheet="C")


def test_a_word_document_with_changes_tables_and_boxes():
    box = (
        f"<w:r><w:pict><w:txbxContent><w:p>{run_of('A box.')}</w:p></w:txbxContent></w:pict></w:r>"
    )
    body = f"""
    <w:p><w:pPr><w:tabs><w:tab w:val="left" w:pos="9"/></w:tabs></w:pPr>{run_of("It f")}{box}
      <w:del><w:r><w:delText>lew</w:delText></w:r></w:del><w:ins>{run_of("ell")}</w:ins>
      {run_of("secret", "<w:rPr><w:vanish/></w:rPr>")}<w:r><w:instrText>PAGE</w:instrText></w:r>
      <w:hyperlink>{run_of(" here.")}</w:hyperlink></w:p>
    <w:tbl><w:tr><w:tc><w:p>{run_of("A cell")}</w:p></w:tc></w:tr></w:tbl>
    <w:sdt><w:sdtContent><w:p>{run_of("The end.")}</w:p></w:sdtContent></w:sdt>"""
    assert text_of("a", word_document(body)) == "It fell here.\n\nA box.\n\nA cell\n\nThe end."


ARCHIVES = {
    "word/document.xml": lambda: word_document(f"<w:p>{run_of('WORD')}</w:p>"),
    "xl/worksheets/sheet1.xml": lambda: saved(workbook(A=[["text"], [12345]])),
}


@pytest.mark.parametrize("member", ARCHIVES)
def test_an_archive_that_unpacks_too_far_is_refused(member):
    content = with_member(ARCHIVES[member](), member, lambda xml: xml + b" " * (30 << 20))
    with pytest.raises(DepparseError, match=r"a: the file unpacks to 30 MB, past its limit"):
        documents("a", content)


def test_an_office_document_loads_no_entity():
    Path("secret").write_text("Hidden")
    declared = (
        b'<!DOCTYPE d [<!ENTITY e SYSTEM "%b">]>' % Path("secret").resolve().as_uri().encode()
    )
    (word, make_word), (sheet, make_sheet) = ARCHIVES.items()

    def in_word(xml):
        return xml.replace(b"?>", b"?>" + declared, 1).replace(b"WORD", b"Seen&e;")

    assert text_of("a", with_member(make_word(), word, in_word)) == "Seen"
    content = with_member(make_sheet(), sheet, lambda xml: declared + xml.replace(b"12345", b"&e;"))
    with pytest.raises(DepparseError, match="is damaged"):
        documents("a", content)


def page(number, header, *lines):
    return [(40, header), *lines, (770, f"Page {number} of 3")]


PAGES = [
    page(
        1,
        "Annual report",
        (100, "1 Results", 16),
        (130, "The committee met twice, and asked for more infor-"),
        (142, "mation about the bridge that was closed in May."),
        (166, "A second paragraph starts here and runs on over the"),
        (730, "1 A footnote.", 8),
    ),
    page(2, "Annual report", (100, "page to end in S˜ao Paulo."), (124, "See table 2.")),
    page(3, "Annual report", (100, "3 Costs", 16), (124, "See table 3.")),
]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_pdf_without_its_headers_and_page_numbers(pack):
    assert text_of("a", pack(pdf(PAGES))).split("\n\n") == [
        "1 Results",
        "The committee met twice, and asked for more infor-\n"
        "mation about the bridge that was closed in May.",
        "A second paragraph starts here and runs on over the page to end in São Paulo.",
        *("See table 2.", "3 Costs", "See table 3.", "1 A footnote."),
    ]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (pdf([[]]), "no text layer, so it may be scanned"),
        (pdf(PAGES, encrypt="word"), "encrypted"),
        (pdf(PAGES)[:300], "damaged"),
    ],
    ids=["scanned", "encrypted", "damaged"],
)
def test_a_pdf_that_cannot_be_read_says_why(content, said):
    with pytest.raises(DepparseError, match=f"a.pdf: .*{said}"):
        documents("a.pdf", content)


def test_from_a_pipe_and_never_replaced(run):
    content = word_document(f"<w:p>{run_of('It fell.')}</w:p>")
    assert "# text = It fell." in run("parse", "--only=tokens", input=content).stdout
    make({"in/a.docx": content, "in/b.md": b"It *fell*."})
    for given, output in [("in/a.docx",) * 2, ("in/b.md",) * 2, ("in", "in/a.docx")]:
        assert (
            "would be lost" in run("parse", given, "--format=conllu", "-o", output, status=1).stderr
        )


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    with pytest.raises(DepparseError, match=r"a\.pdf needs the `documents` extra"):
        documents("a.pdf", b"%PDF-1.7")


def test_an_unreadable_file_costs_only_itself(run):
    late = b"It rose.\n\n" * 5000 + b"\xff"
    make({"in/a.pdf": b"%PDF-", "in/b.txt": late, "in/c.csv": b"x,y\n", "in/d": b"It fell."})
    make({"in/_SUCCESS": b"", "in/_metadata": b"PAR1\x15"})
    assert "a.pdf" in run("parse", "in", status=1).stderr
    result = run("parse", "in", "--skip-invalid", "--only=tokens")
    assert "# text = It fell." in result.stdout and "skipped 3 unreadable files" in result.stderr
    assert "left out 2 as a table's bookkeeping" in result.stderr
    assert (
        "none of the 2" in run("parse", "in/a.pdf", "in/c.csv", "--skip-invalid", status=1).stderr
    )
