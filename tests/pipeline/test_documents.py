"""Documents through the parser, and out as CoNLL-U, tables, frames and spaCy's documents."""

import csv
import functools
import io
import itertools
import json
import pickle
import re
import shutil
import subprocess
import unicodedata
from pathlib import Path

import pandas
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import depparse
from depparse.base import extras
from depparse.data.batch import Batch
from depparse.data.text import Text
from depparse.io.writers.formats import FORMATS
from depparse.models.biaffine.bilstm.network.quantized import QuantizedNetwork
from depparse.pipeline.options import ParseOptions
from tests.samples import TEST, assert_valid, sentence

bundled = functools.cache(depparse.load)
COLUMNS = "doc_id paragraph_id sentence_id id form lemma upos xpos feats head deprel start end"
PIECES = [
    *" \t\n\r|\\\"'.,_#=\xa0\xad\u200b\ufeff\u2028\x00\x0c",
    "\r\n",
    "\n\n",
    "e\u0301",
    "\U0001d15e",
]
WORDS = ["It", "fell", "don't", "Dr.", "cannot", "NA", "漢字", "SpaceAfter=No"]
texts = st.lists(st.sampled_from(PIECES + WORDS) | st.characters(codec="utf-8"), max_size=30).map(
    "".join
)


def write_records(records, name="in.jsonl"):
    Path(name).write_text("".join(json.dumps({"id": i, "text": t}) + "\n" for i, t in records))
    return name


def rebuilt(conllu):
    """Each document's text, by UDPipe's rules."""
    escapes = dict(zip("strnp\\", " \t\r\n|\\", strict=True))
    documents, covered = [], 0
    for line in conllu.split("\n"):
        if line.startswith("# newdoc"):
            documents.append("")
        elif not line:
            covered = 0
        elif not line.startswith("#"):
            id, form, *_, misc = line.split("\t")
            if int(id.split("-")[0]) > covered:
                covered = int(id.split("-")[-1])
                entries = (entry.split("=", 1) for entry in misc.split("|"))
                own = {k: re.sub(r"\\(.)", lambda m: escapes[m[1]], v) for k, v in entries}
                documents[-1] += own.get("SpacesBefore", "")
                start = len(documents[-1])
                documents[-1] += own.get("SpacesInToken", form)
                assert own["TokenRange"] == f"{start}:{len(documents[-1])}"
                documents[-1] += own.get("SpacesAfter", "" if "SpaceAfter" in own else " ")
    return documents


def table(output):
    return pandas.read_csv(io.BytesIO(output), sep="\t", dtype=str, keep_default_na=False)


def squashed(text):
    return re.sub("[\\s\xad\u200b\ufeff]", "", unicodedata.normalize("NFD", text))


@given(st.lists(texts.map(lambda text: text[:4] + "x" + text[4:]), min_size=1, max_size=4))
@example(["  It fell. " * 4000 + "\r\n" * 20_000 + "So?\n", "\u200bNext"])
def test_any_text_is_rebuilt_from_offsets_and_indexed_by_tables(run, english, documents):
    name = write_records(enumerate(documents))
    assert rebuilt(run("parse", name, "--offsets").stdout_bytes.decode()) == documents
    Path("in.txt").write_bytes(("x " + documents[0]).encode("utf-8-sig"))
    for form in ("text", "tokens"):
        output = run("parse", "in.txt", "--input", form, "--offsets").stdout_bytes.decode()
        assert rebuilt(output) == ["x " + documents[0]]

    rows = table(run("parse", name, "--format", "tsv").stdout_bytes)
    run("parse", name, "--format", "parquet", "-o", "out.parquet")
    assert pandas.read_parquet("out.parquet").astype(str).values.tolist() == rows.values.tolist()
    for id, words in rows.groupby("doc_id"):
        # The words of a multiword token share its span, as do the halves of a split character.
        spans = words.groupby(words.start.astype(int))
        for start, token in spans:
            written = documents[int(id)][start : int(token.end.iloc[-1])]
            assert squashed(written) == squashed("".join(token.form))


def test_documents_are_kept_apart_and_parsed_as_if_alone(run):
    records = [
        ("a\nb", "No stop here"),
        ("e", " "),
        ("c", "and none. Dr.\n\nSo"),
        ("d", "Lee came."),
    ]
    Path("x.txt").write_text("Unfinished")
    result = run("parse", write_records(records), "x.txt", TEST, TEST, "-o", "out.conllu")
    assert "1 document had no text" in result.stderr
    assert_valid("out.conllu")
    parsed = list(depparse.read("out.conllu"))
    ids = [id for each in parsed if (id := each.comment("newdoc id"))]
    assert ids[:4] == [r"a\nb", "c", "d", "x.txt"]
    assert len({each.comment("sent_id") for each in parsed}) == len(parsed)
    alone = [each for _, text in records for each in bundled().parse(text)]
    assert [(s.text, s.heads) for s in alone] == [(s.text, s.heads) for s in parsed[: len(alone)]]


def test_tables_agree_between_parse_convert_and_the_library(run, english):
    records = [("007", 'He said "NA". It\'s fine.\n\nBye'), ("8", "Go")]
    name = write_records(records)
    rows = table(run("parse", name, "--format", "tsv").stdout_bytes)
    assert list(rows) == COLUMNS.split() and list(rows.form[2:5]) == ['"', "NA", '"']
    places = rows[["doc_id", "paragraph_id", "sentence_id"]].drop_duplicates().values.tolist()
    assert places == [["007", "1", "1"], ["007", "1", "2"], ["007", "2", "3"], ["8", "1", "4"]]
    assert depparse.to_frame(bundled().parse_documents(records)).astype(str).equals(rows)
    for options in ([], ["--offsets"]):
        run("parse", name, *options, "-o", "out.conllu")
        assert table(run("convert", "out.conllu", "--format", "tsv").stdout_bytes).equals(rows)


@pytest.mark.parametrize("only", [None, "tokens", "tags"])
@given(st.lists(st.tuples(texts, texts), max_size=3))
@example([(" =a", '"Go", @me; -1 +2 ＝x well-known a=b'), ("b\r\n", "It's 5\" 😀 " * 90)])
def test_a_batch_is_written_as_its_sentences_are(only, records):
    options = ParseOptions(only=only)
    pipeline = bundled()._pipeline
    for batch in pipeline.batches([Text([text], id) for id, text in records], options):
        batch = pipeline.annotate(batch, options).batch
        for format in map(FORMATS.get, ["conllu", "tsv", "csv", "parquet"]):
            assert format.render(batch) == format.render(Batch.of(list(batch)))


def test_probabilities_become_columns(run, english):
    output = run("parse", "--format", "tsv", "--confidence", "--kbest", 2, input="I saw her duck")
    rows = pandas.read_csv(io.BytesIO(output.stdout_bytes), sep="\t")
    assert list(rows)[13:] == "head_prob deprel_prob tag_prob tree_prob rank log_prob".split()
    assert list(rows["rank"]) == [1] * 4 + [2] * 4 and rows.head_prob.between(0, 1).all()
    assert list(rows.start) == [0, 2, 6, 10] * 2


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_r_reads_the_tsv(run):
    run("parse", "--input", "tokens", "--format", "tsv", "-o", "t", input='" it\'s # "a" 5" NA')
    code = 'cat(read.delim("t", na.strings="")$form)'
    assert subprocess.check_output(["Rscript", "-e", code]) == b'" it\'s # "a" 5" NA'


def test_csv_holds_no_formula(run):
    name = write_records([("=1+1", "Zoë, @me - =SUM")])
    output = run("parse", name, "--format", "csv").stdout_bytes
    assert output.startswith("\ufeffdoc_id,".encode()) and output.endswith(b"\r\n")
    rows = list(csv.reader(io.StringIO(output.decode())))[1:]
    assert [row[4] for row in rows[:4]] == ["Zoë", ",", "'@me", "'-"] and rows[0][0] == "'=1+1"
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row)


@pytest.mark.parametrize(
    "source", ["The mice don't run.", [["The", "mice", "do", "n't", "run", "."]]]
)
def test_only_does_no_further_work(source, monkeypatch):
    monkeypatch.delattr(QuantizedNetwork, "score")
    (tagged,) = bundled().parse(source, only="tags")
    assert tagged.lemmas == ["the", "mouse", "do", "not", "run", "."] and tagged[1].upos == "NOUN"
    assert not tagged.has("head") and not tagged.has("deprel")
    monkeypatch.delattr(QuantizedNetwork, "tag_logits")
    (split,) = bundled().parse(source, only="tokens")
    assert split.forms == tagged.forms and not split.has("upos")


def test_only_lets_no_gold_through_unless_it_is_kept(run, model_file, gold):
    for model in ("en", model_file):
        for only, keep in itertools.product(("tags", "tokens"), ([], ["--keep", "head"])):
            run("parse", TEST, "-m", model, "--only", only, *keep, "-o", "out")
            first = next(depparse.read("out"))
            assert first.has("upos") == (only == "tags") and not first.has("deprel")
            assert first.heads == (gold[0].heads if keep else [None] * len(first))
    assert "\t_\t_\t_\t_\t_\t_\t_\t_\n" in run("parse", "--only", "tokens", input="Go").stdout
    run("parse", "--only", "tags", "--kbest", 2, status=2)


def test_parse_documents_is_lazy_and_keeps_empty_ones():
    endless = itertools.cycle(["", "It fell. We ran.", None])
    found = list(itertools.islice(bundled().parse_documents(endless), 4))
    assert [(each.id, len(each)) for each in found] == [("1", 0), ("2", 2), ("3", 0), ("4", 0)]
    word = pickle.loads(pickle.dumps(found[1]))[1][1]
    assert found[1].text[word.start : word.end] == "ran"
    assert [each.id for each in bundled().parse_documents({7: "Go", 8: ""})] == ["7", "8"]
    for wrong in ("one text", [["a", "b", "c"]], pandas.DataFrame({"text": ["a"]})):
        with pytest.raises(depparse.DepparseError, match="give"):
            list(bundled().parse_documents(wrong))


def test_a_word_knows_its_relatives():
    made = sentence("a/X/4 b/X/0 c/X/2 d/X/2")
    a, b, c, d = made
    assert (made.root, b.parent, a.parent) == (b, None, d)
    assert (b.children, d.subtree, b.subtree, c.children) == ([c, d], [a, d], [a, b, c, d], [])
    a.feats = "Case=Acc,Nom|Odd"
    assert (a.features, b.features) == ({"Case": "Acc,Nom", "Odd": ""}, {})
    b.head = 1
    assert made.root is None and d.subtree == [a, b, c, d]


def test_a_missing_extra_names_its_command(run, monkeypatch):
    monkeypatch.setattr(extras.importlib.util, "find_spec", lambda name: None)
    result = run("parse", "--format", "parquet", "-o", "out", input="Go", status=1)
    assert "pip install '.[tables]'" in result.stderr and not Path("out").exists()


def test_a_local_model_is_announced_with_the_way_back(run, model_file):
    shutil.copy(model_file, "model.depparse")
    assert re.search(r"using \./model\.depparse.*-m auto", run("parse", input="Go").stderr)
