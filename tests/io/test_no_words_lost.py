"""Each reader gives the words that the file shows, or an error that names the cause."""

import io
import json
import re
import tracemalloc
import zipfile

import pandas
import pytest
from reportlab.pdfgen.canvas import Canvas

from depparse import DepparseError
from depparse.io import records
from depparse.io.documents import markdown
from tests.io.reading import documents, text_of
from tests.office import run_of, saved, with_member, word_document, workbook
from tests.samples import make


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("A <style> tag helps.\n\nSo does <textarea>.", None),
        ("<script> tags run code.\n\nEnd them with </script> always.", None),
        ("Pass <path> to a Map<Key> if a<b and c>d.", None),
        ("Use the <table> element.\n\nIt has rows.", None),
        ("A <kbd>key</kbd><br>and <img src=a.png>more.", "A key\nand more."),
        ("<script>\nlet a;\n</script>\n\nShown.", "Shown."),
        ("<div align=center>Hello <you></div>", "Hello <you>"),
        ("It ran.\n\n[^a]: Never cited.", "It ran.\n\nNever cited."),
        ("| a | *b* |\n|---|:-:|\n| c \\| d | e | f |", "a\n\nb\n\nc | d\n\ne\n\nf"),
        (
            "".join(f"{'  ' * k}- L{k}\n" for k in range(30)),
            "\n\n".join(f"L{k}" for k in range(30)),
        ),
    ],
    ids=range(10),
)
def test_markdown(source, text):
    assert text_of("a.md", source) == (text or source)


def test_markdown_that_is_nested_too_deep_is_refused():
    with pytest.raises(DepparseError, match=r"a\.md:\d+: .*nested over 50 deep"):
        text_of("a.md", "".join(f"{'  ' * k}- x\n" for k in range(80)))


def test_a_markdown_table_takes_a_few_times_its_size():
    table = "| a | b | c |\n|---|---|---|\n" + "| one | two | 3 |\n" * 30_000
    markdown.record_text("*Warm*")
    tracemalloc.start()
    text = markdown.record_text(table)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert text.count("two") == 30_000 and peak < 30 * len(table)


def test_angle_brackets_in_a_record_of_html():
    cell = "Mail <kim@example.com> if x<y holds.<br>I <3 the <b>new</b> <thing>."
    found = documents("a.jsonl", json.dumps({"text": cell}), markup="html")
    assert found == [("1", "Mail <kim@example.com> if x<y holds.\nI <3 the new <thing>.")]


@pytest.mark.parametrize(
    ("marked", "text"),
    [
        ("3 × 10{-4} g on 5 m{2}", "3 × 10⁻⁴ g on 5 m²"),
        ("It is 2{k} wide.", "It is 2^k wide."),
        ("The 21{st} day", "The 21st day"),
        ("It grew.{7} It fell.{[8]}", "It grew ⁷. It fell [8]."),
        ("as Kim et al.{3,4} found", "as Kim et al. ³,⁴ found"),
        ("as others{a} say", "as others a say"),
        ("{14}C dates it", "¹⁴C dates it"),
    ],
)
def test_a_superscript_is_not_glued_to_its_word(marked, text):
    tagged = marked.replace("{", "<sup>").replace("}", "</sup>")
    raised = '<w:rPr><w:vertAlign w:val="superscript"/></w:rPr>'
    runs = (run_of(x, raised * (k % 2)) for k, x in enumerate(re.split("[{}]", marked)))
    assert text_of("a.html", f"<p>{tagged}</p>") == text
    assert text_of("a.xml", f"<p>{tagged}</p>") == text
    assert text_of("a.docx", word_document(f"<w:p>{''.join(runs)}</w:p>")) == text


@pytest.mark.parametrize(
    ("xml", "paragraphs"),
    [
        ("<p>Stock: <table><row><cell>tea</cell><cell>3</cell></row></table></p>", "Stock:|tea|3"),
        ("<p>By <n><last>Oh</last><first>Mina</first></n>.</p>", "By Oh Mina."),
        (
            "<post><n>4</n><b>Fine</b><by>Kim</by><body>It works.</body></post>",
            "4|Fine|Kim|It works.",
        ),
        ("<p>It rose.<xref>9</xref> See <xref>Table 1</xref>.</p>", "It rose ⁹. See Table 1."),
        ("<p>H<sub>2</sub>O is <hi>w</hi><hi>et</hi>.</p>", "H2O is wet."),
        ("<p>Add <mfrac><mn>1</mn><mn>3</mn></mfrac> cup.</p>", "Add 1/3 cup."),
    ],
)
def test_cells_and_fields_of_xml_stay_apart(xml, paragraphs):
    assert text_of("a.xml", xml).split("\n\n") == paragraphs.split("|")


def math(name, **parts):
    inner = "".join(f"<m:{k}><m:r><m:t>{text}</m:t></m:r></m:{k}>" for k, text in parts.items())
    return f"<m:oMath><m:{name}>{inner}</m:{name}></m:oMath>"


@pytest.mark.parametrize(
    ("inner", "text"),
    [
        ('<w:r><w:sym w:font="Symbol" w:char="F0B1"/></w:r>', "2± on"),
        ('<w:r><w:sym w:font="Wingdings" w:char="F04A"/></w:r>', "2☺ on"),
        (run_of("m", '<w:rPr><w:rFonts w:ascii="Symbol"/></w:rPr>'), "2µ on"),
        ('<w:r><e:symEx xmlns:e="e" e:font="Emoji" e:char="1F44D"/></w:r>', "2👍 on"),
        (math("f", num="3", den="4"), "2 3/4 on"),
        (math("f", num="a+b", den="c"), "2 (a+b)/c on"),
        (math("sSup", e="x", sup="3"), "2x³ on"),
        (
            f"<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>{run_of('Type here')}"
            "</w:sdtContent></w:sdt>",
            "2 on",
        ),
        ("<w:pPr><w:rPr><w:del/></w:rPr></w:pPr></w:p><w:p>", "2 on"),
    ],
    ids=range(9),
)
def test_what_word_shows(inner, text):
    assert text_of("a", word_document(f"<w:p>{run_of('2')}{inner}{run_of(' on')}</w:p>")) == text


def with_part(body, name, content):
    link = f'<Relationship Id="own" Type="other" Target="{name}"/></Relationships>'.encode()
    document = with_member(
        word_document(body),
        "word/_rels/document.xml.rels",
        lambda xml: xml.replace(b"</Relationships>", link),
    )
    with zipfile.ZipFile(copy := io.BytesIO(document), "a") as archive:
        if content is not None:
            archive.writestr(f"word/{name}", content)
    return copy.getvalue()


CHUNK = '<w:altChunk r:id="own"/>'
MHT = b"Content-Type: text/html; charset=latin-1\nContent-Transfer-Encoding: quoted-printable\n\n"


@pytest.mark.parametrize(
    ("body", "name", "content"),
    [
        (CHUNK, "a.html", "<p>Café.</p>"),
        (CHUNK, "a.txt", "Café.".encode("utf-16")),
        (CHUNK, "a.mht", MHT + b"<p>Caf=E9.</p>"),
        (CHUNK, "a.docx", word_document(f"<w:p>{run_of('Café.')}</w:p>")),
        (
            '<w:p><w:r><d:relIds xmlns:d="d" r:dm="own"/></w:r></w:p>',
            "diagrams/data1.xml",
            "<model><pt><t><p><r><t>Café.</t></r></p></t></pt></model>",
        ),
        (f"<w:p>{run_of('Café.')}</w:p>", "media/gone.png", None),
    ],
    ids=range(6),
)
def test_the_other_parts_of_a_word_document(body, name, content):
    assert text_of("a", with_part(body, name, content)) == "Café."


def test_a_part_that_cannot_be_read_is_named():
    with pytest.raises(DepparseError, match=r"another document inside it, 'word/a\.rtf'"):
        text_of("a", with_part(CHUNK, "a.rtf", r"{\rtf1 Lost.}"))


def strict(archive):
    def renamed(xml):
        old = rb"http://schemas.openxmlformats.org/(\w+ml|officeDocument)/2006/"
        return re.sub(old, rb"http://purl.oclc.org/ooxml/\1/", xml)

    for member in zipfile.ZipFile(io.BytesIO(archive)).namelist():
        archive = with_member(archive, member, renamed)
    return archive


def test_the_strict_formats():
    assert text_of("a", strict(word_document(f"<w:p>{run_of('It ran.')}</w:p>"))) == "It ran."
    assert documents("a", strict(saved(workbook(A=[["text"], ["It ran."]])))) == [("1", "It ran.")]


@pytest.mark.parametrize("shown", [0, 90, 180, 270])
@pytest.mark.parametrize("drawn", [0, 90, 180, 270])
def test_a_rotated_page(shown, drawn):
    lines = ["The ferry left the harbour at dawn, and", "it reached the island before the storm."]
    canvas = Canvas(content := io.BytesIO(), pagesize=(600, 600))
    canvas.setPageRotation(shown)
    canvas.translate(300, 300)
    canvas.rotate(drawn)
    for top, line in ((100, lines[0]), (86, lines[1]), (50, "Nobody was hurt.")):
        canvas.drawString(-200, top, line)
    canvas.save()
    assert text_of("a", content.getvalue()) == " ".join(lines) + "\n\nNobody was hurt."


def test_a_formula_with_no_saved_value():
    content = saved(workbook(A=[["n", "text"], [1, None], [2, "=A2&A3"], [3, "Kept."]]))
    with pytest.raises(DepparseError, match=r"a:3: cell B3 of 'A' is a formula with no saved"):
        documents("a", content)
    assert documents("a", content, skip_invalid=True) == [("1", ""), ("3", "Kept.")]


def test_stray_quotes_do_not_merge_records():
    content = 'id,text\nr1,"Fine\nr2,Cold\nr3,It is 9"\n'
    with pytest.raises(DepparseError, match=r"a\.csv:2: a quote joins this row to line 4"):
        documents("a.csv", content)
    proper = 'id,text\nr1,"Dear Kim, hello\nBest, Lee\n1,200 thanks"\n'
    assert documents("a.csv", proper) == [("r1", "Dear Kim, hello\nBest, Lee\n1,200 thanks")]


def test_two_columns_of_one_name():
    with pytest.raises(DepparseError, match="columns 1 and 3 are both named 'text'"):
        documents("a.csv", "text,n,text\nOne,1,Two\n")
    assert documents("a.csv", "text,n,text\nOne,1,Two\n", "3") == [("1", "Two")]


def test_a_wrapper_with_a_text_of_its_own():
    content = json.dumps({"text": "query", "hits": [{"text": "One"}, {"text": "Two"}]})
    with pytest.raises(DepparseError, match=r"--text-column hits\.text or --text-column text"):
        documents("a.json", content)
    assert documents("a.json", content, "hits.text") == [("1", "One"), ("2", "Two")]
    assert documents("a.json", content, "text") == [("1", "query")]


@pytest.mark.parametrize("orient", ["split", "index", "columns", "records", "table"])
def test_the_layouts_of_pandas(orient):
    frame = pandas.DataFrame({"text": ["One", "Two"], "n": [5, 6]})
    assert documents("a.json", frame.to_json(orient=orient)) == [("1", "One"), ("2", "Two")]
    if orient in ("split", "index", "columns"):
        named = frame.set_axis(["x", "y"]).to_json(orient=orient)
        assert documents("a.json", named) == [("x", "One"), ("y", "Two")]


def test_a_record_without_the_key(caplog):
    first = '{"text": "One", "by": "Kim"}\n'
    with pytest.raises(
        DepparseError, match=r"a\.jsonl:2: record 2 has no key 'text', but has 'msg'"
    ):
        documents("a.jsonl", first + '{"msg": "Two", "by": "Lee"}')
    assert documents("a.jsonl", first + '{"by": "Lee"}') == [("1", "One"), ("2", "")]
    assert "a.jsonl:2: record 2 has no key 'text', and so no text" in caplog.text


def test_ids_that_differ_in_a_line_break_stay_different(run):
    rows = "".join(json.dumps({"id": id, "text": "Go."}) + "\n" for id in ("a b", "a\nb", "a\tb"))
    result = run("parse", "--only=tokens", input=rows)
    assert re.findall("newdoc id = (.*)", result.stdout) == ["a b", r"a\nb", r"a\tb"]
    assert "repeated" not in result.stderr


def test_a_repeat_is_found_among_any_number_of_ids(monkeypatch, caplog):
    monkeypatch.setattr(records, "_RECENT_IDS", 7)
    documents("a.csv", "id,text\n" + "".join(f"{id},Go\n" for id in [*range(50), 20, 49]))
    assert "a.csv:52: the ID '20' is repeated (2 repeats" in caplog.text


def test_what_the_system_puts_in_a_folder(run):
    junk = {"Thumbs.db": b"\xd0\xcf\x11\xe0", "~$a.docx": b"\x03Kim\0\0", "desktop.ini": b"[Shell]"}
    make({f"in/{name}": content for name, content in (junk | {"a.txt": b"It fell."}).items()})
    result = run("parse", "in", "--only=tokens")
    assert result.stdout.count("# text") == 1 and "left out 3 as the system's own" in result.stderr
