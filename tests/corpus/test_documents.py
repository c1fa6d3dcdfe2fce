"""Tables, JSON and pages, as people save them, give the right documents."""

import gzip
import json
from pathlib import Path

import pyarrow
import pyarrow.parquet
import pytest

from depparse import DepparseError, read
from depparse.corpus.documents.columns import Columns
from depparse.corpus.documents.pages import visible_text
from depparse.corpus.forms import form_of
from depparse.pipeline.inputs.sources import Reading, from_file

EXPECTED = [("007", 'She said "no", twice.'), ("b", "Zoë left.\nWe stayed.")]
CSV = 'id,text,stars\n007,"She said ""no"", twice.",5\nb,"Zoë left.\nWe stayed.",3\n'
SEMICOLONS = 'ID;Text;Stars\n007;"She said ""no"", twice.";5\nb;"Zoë left.\nWe stayed.";3\n'
JSONL = "".join(json.dumps({"Id": id, "TEXT": text}) + "\n" for id, text in EXPECTED)


def documents(name, content, *columns, **reading):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    texts = from_file(name, Reading(columns=Columns(*columns), **reading), name, several=False)
    return [(text.id, "".join(text.chunks)) for text in texts]


@pytest.mark.parametrize("suffix", [".csv", ".txt", ""])
@pytest.mark.parametrize(
    "content",
    [
        CSV,
        SEMICOLONS,
        SEMICOLONS.replace(";", "\t").encode("utf-16"),
        CSV.encode("utf-8-sig"),
        gzip.compress(CSV.encode()),
        "sep=;\n" + SEMICOLONS,
        'Text of "reviews,,\n,,\n' + CSV.replace("5\n", "5\n,,\n\n") + ",,\n",
        CSV + CSV[: CSV.index("\n") + 1],
        JSONL,
        "\ufeff" + JSONL.replace("\n", "\r\n\r\n"),
        json.dumps([json.loads(line) for line in JSONL.splitlines()], indent=2),
    ],
    ids=range(11),
)
def test_saved_forms_of_one_table(content, suffix):
    name = "reviews" + (".json" if suffix == ".csv" and "TEXT" in str(content) else suffix)
    assert documents(name, content) == EXPECTED


@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_a_cell_keeps_its_own_line_ends(end):
    expected = [(id, text.replace("\n", end)) for id, text in EXPECTED]
    assert documents("a.csv", CSV.replace("\n", end)) == expected


def test_parquet_is_known_by_its_content():
    table = pyarrow.table({"n": [1, 2], "Text": [EXPECTED[0][1], None], "ID": [7, 8]})
    pyarrow.parquet.write_table(table, "table")
    content = Path("table").read_bytes()
    assert documents("table", content) == [("7", EXPECTED[0][1]), ("8", "")]
    with pytest.raises(DepparseError, match="'n' does not hold text"):
        documents("table", content, "n")
    with pytest.raises(DepparseError, match="table: this is not Parquet, or is damaged"):
        documents("table", content[:-20])


def test_json_numbers_stay_as_written_and_a_long_array_streams():
    lines = (
        '{"id": 1.50, "text": "a"}\n{"id": 12345678901234567890123, "text": null}\n{"text": "c"}'
    )
    assert documents("a.jsonl", lines) == [
        ("1.50", "a"),
        ("12345678901234567890123", ""),
        ("3", "c"),
    ]
    many = [{"text": "x" * (n % 7) ** 6} for n in range(50)]
    assert [text for _, text in documents("a.json", json.dumps(many))] == [r["text"] for r in many]


def test_tsv_with_no_quoting_keeps_its_quotation_marks():
    texts = ['"Great" he said.', '"It never ends', "Plain.", 'And so on."']
    rows = "".join(f"{n}\t{text}\t5\n" for n, text in enumerate(texts))
    assert [text for _, text in documents("a.tsv", "id\ttext\tstars\n" + rows)] == texts


def test_a_single_column_needs_no_quotes():
    assert documents("a.csv", 'text\nOne, two.\n"Three" it is\n') == [
        ("1", "One, two."),
        ("2", '"Three" it is'),
    ]


@pytest.mark.parametrize(
    ("name", "content", "line"),
    [
        ("a.csv", 'text,n\nOne,1\n"Two,2\nThree,3\n', 3),
        ("a.csv", "text,n\nOne,1\nTwo, too,2\nThree,3\n", 3),
        ("a.jsonl", '{"text": "One"}\n{"text": "Two\n{"text": "Three"}\n', 2),
        ("a.jsonl", '{"text": "One"}\n{"text": ["Two"]}\n{"text": "Three"}\n', 2),
    ],
)
def test_a_broken_record_costs_only_itself(name, content, line, caplog):
    with pytest.raises(DepparseError, match=f"{name}:{line}: .*--skip-invalid"):
        documents(name, content)
    assert documents(name, content, skip_invalid=True) == [("1", "One"), ("3", "Three")]
    assert "skipped 1 invalid record" in caplog.text


@pytest.mark.parametrize("suffixed", [True, False])
@pytest.mark.parametrize(
    ("suffix", "content", "column"),
    [
        (".csv", "key,body\n1,It was late.\n2,We left.\n", "Body"),
        (".tsv", "1\tIt was late.\t5\n2\tWe left.\t3\n", "2"),
        (".tsv", "It was late.\tneg\t1\nWe left.\tneg\t0\n", "1"),
        (".jsonl", '{"body": "It was late."}\n{"body": "We left."}\n', "body"),
    ],
)
def test_an_unnamed_text_column_is_asked_for(suffix, content, column, suffixed):
    name = "a" + suffix * suffixed
    with pytest.raises(DepparseError, match=r"'(body|It was late\.)'.*--text-column"):
        documents(name, content)
    assert documents(name, content, column) == [("1", "It was late."), ("2", "We left.")]
    assert documents(name, content, form="text") == [(name, content)]
    with pytest.raises(DepparseError):
        list(read(name))


@pytest.mark.parametrize(
    "text",
    [
        "Call, text, or write\nWe answer at once, always.\nThank you.\n",
        "1.\tA warm coat\tor two\n2.\tA hat\tof wool\n",
        "\tIt was late.\n\tWe left.\n",
        "HELLO WORLD\nGOOD MORNING\n",
        "Room 12\nRoom 14\n",
        "<b>Bold</b> words are fine.",
        "{Braces} start this text.",
        "and/or he/she",
        "text\nis all that this is\n",
    ],
)
def test_prose_stays_prose(text):
    assert form_of("a.txt", text, Columns()) == "text"


@pytest.mark.parametrize(
    "content",
    [
        "-DOCSTART- -X- O\n\nDogs NNS B-NP\nbark VBP B-VP\n\n# # O\nNo DT O\n",
        "Dogs\tNOUN\nbark\tVERB\n\n#\tSYM\nNo\tDET\n",
        "1\tDogs\tNNS\n2\tbark\tVBP\n\n1\t#\tSYM\n2\tNo\tDT\n",
    ],
)
def test_words_with_tags_are_words(content):
    Path("a.txt").write_text(content)
    sentences = from_file("a.txt", Reading(), "a.txt", several=False)
    assert [each.forms for each in sentences] == [["Dogs", "bark"], ["#", "No"]]


def test_tags_inside_words_are_refused():
    with pytest.raises(DepparseError, match=r"word/TAG.*--input text"):
        documents("a.txt", "Dogs/NNS bark/VBP ./.\n")


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("<title>T</title><h1>A</h1><p>un<b>break</b>able &eacute;&#x21;", "A\n\nunbreakable é!"),
        ("<ul><li>a<li hidden>b<li>c</ul>d\n  e<br>f<br><br>g", "a\n\nc\n\nd e\nf\n\ng"),
        ("a<script>if (1 < 2) '<p>'</script><!-- b --> <i style='display: none'>c</i>d", "a d"),
        ("<table><tr><td>a<td>b</table><pre>c\n d</pre>", "a\n\nb\n\nc\n d"),
        ("<ruby>漢<rt>かん</ruby>字<![odd[ x ]]><a href='cut", "漢字"),
    ],
)
def test_visible_text_however_it_arrives(page, text):
    assert "".join(visible_text([page])) == "".join(visible_text(page)) == text


@pytest.mark.parametrize(
    ("declared", "saved"),
    [
        ("iso-8859-1", "cp1252"),
        ("windows-1252", "utf-8"),
        ("utf-8", "utf-16"),
        ("no-such", "utf-8"),
    ],
)
def test_a_pages_charset(declared, saved):
    page = f'<!DOCTYPE html><meta charset="{declared}"><p>“Café”'
    assert documents("page", page.encode(saved)) == [("page", "“Café”")]
