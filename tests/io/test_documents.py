"""Tables and JSON, as people save them, give the right documents."""

import gzip
import json
from pathlib import Path

import pandas
import pyarrow
import pyarrow.parquet
import pytest

from depparse import DepparseError, read
from depparse.io.documents.columns import Columns
from depparse.io.documents.detection import text_format
from depparse.io.documents.opening import ReadOptions
from depparse.io.inputs import from_file
from tests.io.reading import documents

EXPECTED = [("007", 'She said "no", twice.'), ("b", "Zoë left.\nWe stayed.")]
CSV = 'id,text,stars\n007,"She said ""no"", twice.",5\nb,"Zoë left.\nWe stayed.",3\n'
SEMICOLONS = 'ID;Text;Stars\n007;"She said ""no"", twice.";5\nb;"Zoë left.\nWe stayed.";3\n'
JSONL = "".join(json.dumps({"Id": id, "TEXT": text}) + "\n" for id, text in EXPECTED)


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


def test_a_title_of_several_rows_above_a_single_column():
    assert documents("a.csv", "Reviews\nMay 2024\n\ntext\nOne\n") == [("1", "One")]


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
    assert documents(name, content, format="text") == [(name, content)]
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
    assert text_format("a.txt", text, Columns()) == "text"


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
    sentences = from_file("a.txt", ReadOptions(), "a.txt", several=False)
    assert [each.forms for each in sentences] == [["Dogs", "bark"], ["#", "No"]]


def test_tags_inside_words_are_refused():
    with pytest.raises(DepparseError, match=r"word/TAG.*--input text"):
        documents("a.txt", "Dogs/NNS bark/VBP ./.\n")


@pytest.mark.parametrize(
    "content",
    [
        "key,via,body\n1,post,It was late.\n2,text,We left.\n",
        ",via,body\na,text,It was late.\nb,text,We left.\n",
        "via,body\ntext,It was late.\npost,We left.\n",
        "1,text,It was late.\n2,post,We left.\n",
        "key,body\na,Hello\nb,text\nc,Bye\n",
    ],
)
def test_a_cell_that_says_text_is_no_header(content):
    with pytest.raises(DepparseError, match=r"no column is named 'text'.*--text-column"):
        documents("a.csv", content)


@pytest.mark.parametrize("suffix", [".csv", ".txt"])
@pytest.mark.parametrize(
    "content",
    [
        ",via,text\n0,text,It was late.\n1,text,We left.\n",
        '"Stars\n(1 to 5)",text,"Who, if\nknown"\n5,It was late.,a\n3,We left.,b\n',
        "Exported,2024-01-05\nstars,text\n5,It was late.\n3,We left.\n",
        "text,2023,2024\nIt was late.,1,2\nWe left.,3,4\n",
        "".join(f"question {k}," for k in range(1500))
        + f"text\n{',' * 1500}It was late.\n{',' * 1500}We left.\n",
    ],
    ids=range(5),
)
def test_headers_as_programs_write_them(content, suffix):
    assert documents("a" + suffix, content) == [("1", "It was late."), ("2", "We left.")]


@pytest.mark.parametrize(
    "header",
    ["", "stars,via,comment\n", "Stars,,What did you like?\n", "0,1,2\n"],
)
def test_a_column_by_its_number_with_or_without_a_header(header):
    rows = "5,post,It was late.\n3,text,We left.\n"
    assert documents("a.csv", header + rows, "3") == [("1", "It was late."), ("2", "We left.")]


def test_excels_unicode_text_is_a_table():
    rows = (
        'Who\tStars\tWhy?\r\nR1\t2\t"Late.\nCold.\nDear."\r\n\t4\t\r\nR3\t1\t"- loud\n- dark"\r\n'
    )
    with pytest.raises(DepparseError, match=r"'Why\?'.*--text-column"):
        documents("a.txt", rows.encode("utf-16"))
    found = documents("a.txt", rows.encode("utf-16"), "why?", "who")
    assert found == [("R1", "Late.\nCold.\nDear."), ("2", ""), ("R3", "- loud\n- dark")]


@pytest.mark.parametrize("above", ["", "# Exported today\n# By Kim\n", "Person\tAnswer\t\n"])
def test_line_breaks_in_the_middle_column_of_a_small_table(above):
    rows = 'Who\tWhy?\tStars\nR1\t"Late.\nCold."\t2\nR2\t"Loud.\nDark."\t1\n'
    assert documents("a.txt", above + rows, "2") == [("1", "Late.\nCold."), ("2", "Loud.\nDark.")]


def test_numbers_follow_the_rows_of_pandas():
    found = documents("a.csv", "n,text\n1,One\n\n,\n3,Two\n\n\n,\n,\n4,Three\n")
    texts = pandas.read_csv("a.csv")["text"].dropna()
    assert found == [(str(row + 1), text) for row, text in texts.items()]


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.csv", "doc_id,text\nx,One\nx,Two\n"), ("a.jsonl", '{"doc_id": "x", "text": "A"}\n' * 2)],
)
def test_doc_id_is_an_id_and_a_repeat_is_noted(name, content, caplog):
    assert [id for id, _ in documents(name, content)] == ["x", "x"]
    assert "the ID 'x' is repeated" in caplog.text


@pytest.mark.parametrize(
    ("index", "ids"),
    [
        (pandas.Index(["x", "y"], name="key"), ["x", "y"]),
        (pandas.Index([4, 2]), ["4", "2"]),
        (pandas.RangeIndex(5, 7), ["5", "6"]),
        (None, ["1", "2"]),
    ],
)
def test_a_pandas_index_in_parquet(index, ids):
    content = pandas.DataFrame({"text": ["One", "Two"]}, index=index).to_parquet()
    assert [id for id, _ in documents("a", content)] == ids


def test_a_nested_column_in_parquet():
    content = pandas.DataFrame({"review": [{"text": "One", "n": 1}, None]}).to_parquet()
    assert documents("a", content, "review.text") == [("1", "One"), ("2", "")]


ITEMS = [{"id": "a", "text": "One"}, {"id": "b", "text": "Two"}]


@pytest.mark.parametrize("indent", [None, 0, 2])
@pytest.mark.parametrize(
    ("value", "column"),
    [
        ({"count": 2, "tags": [{"n": 1}], "reviews": ITEMS}, None),
        ({"data": {"train": ITEMS[:1], "test": ITEMS[1:]}}, None),
        ({"reviews": ITEMS}, "reviews.text"),
        ([{"id": each["id"], "review": {"Text": each["text"]}} for each in ITEMS], "review.text"),
        (json.loads(pandas.DataFrame(ITEMS).to_json()), None),
    ],
)
def test_shapes_of_json(value, column, indent):
    assert documents("a", json.dumps(value, indent=indent), column) == [("a", "One"), ("b", "Two")]


def test_objects_over_several_lines():
    objects = [json.dumps(each | {"replies": [{"text": "No"}]}, indent=2) for each in ITEMS]
    assert documents("a.json", objects[0]) == [("a", "One")]
    assert documents("a.json", "\r\n".join(objects)) == [("a", "One"), ("b", "Two")]
    with pytest.raises(DepparseError, match=r"a\.json:3: this is no JSON object"):
        documents("a.json", objects[0].replace('"One"', "One"))


def test_a_nested_key_is_offered():
    with pytest.raises(DepparseError, match=r"'review\.body'.*--text-column"):
        documents("a.json", '[{"review": {"body": "One"}}]')


@pytest.mark.parametrize(
    ("markup", "cell"),
    [
        ("html", "It&#39;s <b>fun</b>.<br /><br />Go &amp; see.\n\nNow."),
        ("markdown", "It's **fun**.\n\nGo & [see](https://a.org).\n\n- Now."),
    ],
)
def test_markup_in_a_record(markup, cell, caplog):
    content = json.dumps({"text": cell})
    assert documents("a.jsonl", content, markup=markup) == [("1", "It's fun.\n\nGo & see.\n\nNow.")]
    assert not caplog.text
    assert documents("a.jsonl", content) == [("1", cell)]
    assert f"--markup {markup}" in caplog.text
