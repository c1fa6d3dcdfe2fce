"""`search`, `sketch` and `--carry`, as a user meets them."""

import csv
import json
import math
import re
from io import StringIO
from pathlib import Path

import openpyxl
import pandas
import pytest

import depparse
from depparse.cli.file_run import Run
from depparse.draw.elements import display_width

REVIEWS = [
    ("r1", "The battery is great. Mia gave her brother the old phone.", "Phone", "05"),
    ("r2", "The battery is not great. It has a bright and sharp screen.", "Tablet", "=2+3"),
    ("r3", "A great battery!", "Phone", "a\nb"),
]
GIVE = "V [lemma=give]; V -[iobj]-> R"


@pytest.fixture
def reviews(run):
    table = pandas.DataFrame(REVIEWS, columns=["id", "text", "product", "stars"])
    table.to_csv("reviews.csv", index=False)
    return table


def rows(result):
    return list(csv.DictReader(StringIO(result.stdout), delimiter="\t"))


def tree(text):
    """From words such as `form/UPOS/head/label`."""
    cells = [word.split("/") for word in text.split()]
    sentence = depparse.Sentence(form for form, *_ in cells)
    for word, (form, word.upos, head, word.deprel) in zip(sentence, cells, strict=True):
        word.lemma, word.head = form, int(head)
    return sentence


@pytest.mark.parametrize("suffix", ["csv", "jsonl", "parquet", "xlsx"])
def test_columns_are_carried_from_any_table(run, reviews, suffix):
    reviews.loc[1, "stars"] = "2"
    reviews.to_json("reviews.jsonl", orient="records", lines=True)
    (
        reviews.to_csv("reviews.csv"),
        reviews.to_parquet("reviews.parquet"),
        reviews.to_excel("reviews.xlsx"),
    )
    found = rows(run("parse", f"reviews.{suffix}", "--carry", "stars, Product", "--format=tsv"))
    assert list(found[0])[-3:] == ["lang", "stars", "Product"]
    assert {x["doc_id"]: x["stars"] for x in found} == {"r1": "05", "r2": "2", "r3": "a\nb"}
    assert (
        "no column is named 'star'"
        in run("parse", f"reviews.{suffix}", "--carry=star", status=1).stderr
    )


@pytest.mark.parametrize(
    "command", [["parse"], ["extract", "phrases"], ["search", "N [upos=NOUN]"]]
)
def test_carried_values_stay_text(run, reviews, command):
    for suffix in ("parquet", "xlsx", "csv"):
        run(*command, "reviews.csv", "--carry=stars,id", "-o", f"out.{suffix}")
    assert set(pandas.read_parquet("out.parquet").stars) == set(reviews.stars)
    header, *cells = openpyxl.load_workbook("out.xlsx").active.rows
    assert header[-1].value == ("meta.id" if command == ["parse"] else "id")
    assert {(row[-2].value, row[-2].data_type) for row in cells} == {
        (x, "s") for x in reviews.stars
    }
    assert "'=2+3" in Path("out.csv").read_text("utf-8")


def test_every_format_of_parse_has_them(run, reviews):
    for format in ("conllu", "jsonl", "tree", "html", "svg", "latex"):
        assert "Tablet" in run("parse", "reviews.csv", "--carry=product", "--format", format).stdout
    assert (
        "no place"
        in run("parse", "reviews.csv", "--carry=product", "--format=conllx", status=2).stderr
    )


def test_a_sentence_knows_its_document(run, reviews):
    run("parse", "reviews.csv", "--carry=product,stars", "-o", "parsed.conllu")
    assert "# newdoc id = r1\n# meta::product = Phone\n" in Path("parsed.conllu").read_text("utf-8")
    read = list(depparse.read("parsed.conllu"))
    documents = [(each.doc_id, each.meta["product"]) for each in read[1:4]]
    assert documents == [("r1", "Phone"), ("r2", "Tablet"), ("r2", "Tablet")]
    assert [each.meta["stars"] for each in depparse.load().parse(read[1::2])] == ["05", "=2+3"]
    (match,) = depparse.search(GIVE, read)
    assert (match.sentence.doc_id, match.sentence.meta["stars"], match["R"].form) == (
        "r1",
        "05",
        "brother",
    )
    (document,) = depparse.load().parse_documents([("d7", "It fell. It rose.")])
    assert [each.doc_id for each in document] == ["d7", "d7"]


def test_the_table_is_the_same_from_text_and_from_trees(run, reviews):
    run("parse", "reviews.csv", "--carry=product", "-o", "parsed.conllu")
    for source in ("reviews.csv", "parsed.conllu"):
        assert rows(run("search", GIVE, source, "--carry=product")) == [
            {
                "doc_id": "r1", "sentence_id": "2",
                "left": "Mia", "match": "gave her brother", "right": "the old phone.",
                "V.id": "2", "V.form": "gave", "V.lemma": "give",
                "R.id": "4", "R.form": "brother", "R.lemma": "brother",
                "lang": "en", "product": "Phone",
            }
        ]  # fmt: skip


def test_counts(run, reviews):
    request = "N [lemma=battery]; e: H -> N"
    assert run("search", request, "reviews.csv", "--count").stdout == "2\n"
    assert run("search", "X [lemma=zebra]", "reviews.csv", "--count").stdout == "0\n"
    by_product = run("search", "N [lemma=battery]", "reviews.csv", "--by=meta.product").stdout
    assert by_product == "meta.product\tcount\nPhone\t2\nTablet\t1\n"
    keys = "--by=e.label", "--by=H.upos", "--by=delta(H,N)"
    found = run(
        "search", f'{request}; meta.product = "Phone"', "reviews.csv", *keys, "--format=jsonl"
    )
    assert json.loads(found.stdout) == {
        "e.label": "nsubj",
        "H.upos": "ADJ",
        "delta(H,N)": "-2",
        "count": 1,
    }
    assert "cannot count by 'Z.lemma'" in run("search", request, "--by=Z.lemma", status=2).stderr


def test_matching_sentences_keep_their_documents(run, reviews):
    run(
        "search",
        "X [upos=NOUN, lemma<>battery]",
        "reviews.csv",
        "--carry=product",
        "-o",
        "found.conllu",
    )
    found = [(x.doc_id, x.meta["product"], x.forms[0]) for x in depparse.read("found.conllu")]
    assert found == [("r1", "Phone", "Mia"), ("r2", "Tablet", "It")]


def test_the_concordance_is_aligned_and_highlighted_at_a_terminal(run, reviews, monkeypatch):
    monkeypatch.setattr(Run, "writes_to_terminal", True)
    monkeypatch.setenv("COLUMNS", "44")
    lines = run("search", "N [upos=NOUN]", "reviews.csv").stdout_bytes.decode().splitlines()
    assert (
        len(lines) == 6 and len({display_width(line.partition("\x1b")[0]) for line in lines}) == 1
    )
    assert "\x1b[1;31mbattery\x1b[0m" in lines[0]
    assert max(len(re.sub("\x1b.*?m", "", line)) for line in lines) == 44


def test_the_page_marks_the_words_and_escapes_the_text(run):
    page = run(
        "search", "V -[obj]-> O", "--format=html", input="Mia fixed the door, not the <b> tag."
    ).stdout
    assert "<mark>fixed</mark>" in page and "<b>" not in page and ">O</text>" in page


def test_enhanced_edges_are_found_or_made(run):
    text, request = "Mia sang and danced.", "V [lemma=dance]; V -[nsubj]-> S"
    trees = run("parse", input=text).stdout
    for given in (text, trees):
        assert run("search", request, "--count", input=given).stdout == "0\n"
        assert run("search", request, "--count", "--enhanced", input=given).stdout == "1\n"


@pytest.mark.parametrize(
    ("request_", "said", "column"),
    [
        ("V [upos=VERB; V -> O", "expected , or ]", 13),
        ("V -[obj]->", "expected * or a name", 11),
        ("V [lemma=/(/]", "no regular expression", 10),
        ("V -> O$", "non-injective node is not supported", 6),
        ("e: V -> O; f: A -> B; e >< f", "relative position of edges", 25),
        ("e: V -> O; X << e", "constraint on a named edge", 17),
        ("V []; V.lemma = verbs.lemma", "lexicons are not supported", 17),
        ("global { is_cyclic }", "is_cyclic is not supported", 10),
        ("X []; Y []; X.__id__ < Y.__id__", "__id__ is not supported", 13),
        ("pattern { X [] } commands { }", "'commands' is not supported", 18),
    ],
)
def test_a_fault_is_pointed_at(run, request_, said, column):
    message, line, caret = run("search", request_, status=2).stderr.splitlines()
    assert said in message and f"column {column}:" in message
    assert (line, caret) == (f"  {request_}", " " * (column + 1) + "^")


def test_what_the_input_never_has_gets_a_note(run, reviews):
    notes = run("search", "V [upos=verb, Tens=Past]; V -[dobj|root|iobj]-> O", "reviews.csv").stderr
    for wrong, nearest in ("verb", "VERB"), ("Tens", "Tense"), ("dobj", "obj"):
        assert f"'{wrong}'; the nearest is '{nearest}'" in notes
    assert "X [deprel=root]" in notes and "'iobj'" not in notes
    assert "the input has no" not in run("search", GIVE, "reviews.csv").stderr


def test_explosions_are_stopped(run):
    text = "a" * 60 + " " + "word " * 60
    error = run("search", "A []; B []; C []; D []", "--count", input=text, status=1).stderr
    assert "<stdin>:1: the request fits this sentence in too many ways" in error
    nothing = "A []; B []; C []; D []; E []; F []; without { A -> * } without { * -> A }"
    assert "too many ways" in run("search", nothing, input=text, status=1).stderr
    assert (
        "takes too long"
        in run("search", "X [form=/(a|aa)+b?c/]", input=text + "c", status=2).stderr
    )


def test_a_sketch_finds_an_adjectives_noun_and_tells_negation_apart(run):
    trees = [
        "good/ADJ/2/amod food/NOUN/0/root",
        "food/NOUN/3/nsubj is/AUX/3/cop good/ADJ/0/root",
        "food/NOUN/3/nsubj is/AUX/3/cop hot/ADJ/0/root and/CCONJ/5/cc good/ADJ/3/conj",
        "hot/ADJ/4/amod and/CCONJ/3/cc good/ADJ/1/conj food/NOUN/0/root",
        "food/NOUN/2/nsubj looks/VERB/0/root good/ADJ/2/xcomp",
        "wine/NOUN/4/nsubj is/AUX/4/cop not/PART/4/advmod good/ADJ/0/root",
        "wine/NOUN/3/nsubj not/PART/3/advmod hot/ADJ/0/root or/CCONJ/5/cc good/ADJ/3/conj",
        "tea/NOUN/3/nsubj not/PART/3/advmod hot/ADJ/0/root but/CCONJ/5/cc good/ADJ/3/conj",
        "eat/VERB/0/root food/NOUN/1/obj with/ADP/4/case tea/NOUN/1/obl",
    ]
    depparse.write(map(tree, trees), "trees.conllu")

    def sketch(lemma):
        found = rows(run("sketch", lemma, "trees.conllu", "-m", "en"))
        return {
            (x["relation"], x["collocate"]): (int(x["count"]), float(x["log_dice"])) for x in found
        }

    counts = {pair: count for pair, (count, _) in sketch("good").items() if "amod" in pair[0]}
    assert counts == {("amod_of", "food"): 5, ("amod_of", "tea"): 1, ("amod:neg_of", "wine"): 2}
    # "good" describes six nouns with no negation, and "food" occurs six times.
    assert sketch("good")["amod_of", "food"][1] == round(14 + math.log2(2 * 5 / (6 + 6)), 2)
    assert set(sketch("eat")) == {("obj", "food"), ("obl:with", "tea")}
    assert ("obl:with_of", "eat") in sketch("tea")


def test_a_sketch_by_groups(run, reviews):
    command = "sketch", "battery", "reviews.csv", "--by=meta.product"
    assert [list(row.values())[:5] for row in rows(run(*command))] == [
        ["Phone", "amod", "great", "ADJ", "2"],
        ["Tablet", "amod:neg", "great", "ADJ", "1"],
    ]
    assert "amod Phone" in run(*command, "--format=text").stdout
    assert "<td>The battery is not great.</td>" in run(*command, "--format=html").stdout
    assert "the nearest is 'battery'" in run("sketch", "batteries", "reviews.csv").stderr


def test_ditransitives_in_ewt(run, treebanks):
    request = "V [upos=VERB]; V -[iobj]-> R; V -[obj]-> T"
    assert (
        run("search", request, treebanks / "en_ewt/en_ewt-ud-train.conllu", "--count").stdout
        == "320\n"
    )
