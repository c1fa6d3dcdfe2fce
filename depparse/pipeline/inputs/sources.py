"""Files, strings and lists, as documents to segment or sentences to parse."""

import os
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from depparse.base import limits
from depparse.base.errors import DepparseError, OptionError, quoted
from depparse.base.progress import log
from depparse.base.strings import encodable
from depparse.corpus.checks import check_cells
from depparse.corpus.documents.columns import Columns, Record
from depparse.corpus.documents.delimited import delimited_records
from depparse.corpus.documents.json_records import json_records
from depparse.corpus.documents.pages import visible_text
from depparse.corpus.documents.parquet import is_parquet, parquet_records
from depparse.corpus.documents.text import Text, newdoc_comment
from depparse.corpus.files.invalid import valid
from depparse.corpus.files.source import (
    CHUNK_BYTES,
    Location,
    peek,
    read_bytes,
    read_text,
    source_name,
    with_line_feeds,
)
from depparse.corpus.forms import FORMS, PLAIN, RECORDS, TREEBANKS, form_of
from depparse.corpus.sentence import Sentence
from depparse.corpus.targets import identity
from depparse.corpus.treebank.reader import read_brackets, read_conll
from depparse.pipeline.annotation import forget_earlier_parse

Item = Text | Sentence


class Reading(NamedTuple):
    form: str = "auto"
    encoding: str | None = None
    skip_invalid: bool = False
    # Whether heads in the input matter, so that broken ones are errors.
    trees: bool = False
    columns: Columns = Columns()
    # Whether plain text keeps its own line ends, for offsets to count.
    exact: bool = False

    def check(self) -> None:
        if self.form not in FORMS:
            raise OptionError(f"unknown input form {self.form!r}; choose from {', '.join(FORMS)}")
        if any(self.columns) and self.form not in ("auto", *RECORDS):
            raise OptionError(f"--input {self.form} has no columns to name; leave one of them out")


def from_file(file: Location, reading: Reading, name: str, several: bool) -> Iterator[Item]:
    """`name` is the file's ID, and `several` says that others share its output."""
    form, source, name = reading.form, source_name(file), encodable(name)
    if form == "parquet" or (form == "auto" and _is_parquet(file)):
        yield from _documents(parquet_records(file, reading.columns), source, name, several)
        return
    if form == "auto" and file == "-" and sys.stdin.isatty():
        form = "lines"
    chunks = read_text(
        file, reading.encoding, keep_line_ends=True, blocks=read_bytes(file, form in PLAIN)
    )
    if form == "auto":
        sample, chunks = peek(chunks)
        form = form_of(file, "".join(with_line_feeds([sample])), reading.columns)
        if any(reading.columns) and form not in RECORDS and not several:
            log.warning("%s: read as %s, which has no columns; see --input", source, form)
    if form not in ("csv", "tsv") and not (form in PLAIN and reading.exact):
        chunks = with_line_feeds(chunks)
    if form in TREEBANKS:
        for number, sentence in enumerate(_sentences(chunks, source, reading._replace(form=form))):
            if several and not number and not any("newdoc" in each for each in sentence.comments):
                declared = "global.columns" in "".join(sentence.comments[:1])
                sentence.comments.insert(declared, newdoc_comment(name))
            yield sentence
    elif form in RECORDS:
        records = _records(chunks, source, reading._replace(form=form))
        yield from _documents(records, source, name, several)
    else:
        id = None if file == "-" and not several else name
        live = file == "-" or identity(file) is None
        chunks, form = (visible_text(chunks), "text") if form == "html" else (chunks, form)
        yield Text(chunks, id, source, 1, form, "file", live)


def _is_parquet(file: Location) -> bool:
    return os.fspath(file).lower().endswith(".parquet") or is_parquet(file)


def from_string(text: str, reading: Reading) -> Iterable[Item]:
    reading.check()
    form = form_of("", text[:8_000], Columns()) if reading.form == "auto" else reading.form
    chunks = (text[start : start + CHUNK_BYTES] for start in range(0, len(text), CHUNK_BYTES))
    if form == "parquet":
        raise OptionError("a string cannot be Parquet; give its texts to `parse_documents`")
    if form in TREEBANKS:
        return _sentences(chunks, None, reading._replace(form=form))
    if form in RECORDS:
        return _documents(_records(chunks, None, reading._replace(form=form)), None, "", False)
    return [Text(visible_text(chunks)) if form == "html" else Text(chunks, form=form)]


def _sentences(chunks: Iterator[str], source: str | None, reading: Reading) -> Iterator[Sentence]:
    if reading.form == "brackets":
        return from_sentences(filter(None, read_brackets(chunks, source, reading.skip_invalid)))
    return from_sentences(read_conll(chunks, source, reading.skip_invalid, reading.trees))


def _records(
    chunks: Iterator[str], source: str | None, reading: Reading
) -> Iterator[Record | None]:
    """None stands for one that was skipped, so that the others keep their numbers."""
    if reading.form == "jsonl":
        found = json_records(chunks, reading.columns, source)
    else:
        usual = "\t" if reading.form == "tsv" else ","
        found = delimited_records(chunks, usual, reading.columns, source)
    spaced = (x for each in found for x in ((each,) if isinstance(each, Record) else (each, None)))
    return valid(spaced, source, reading.skip_invalid, "record")


def _documents(
    records: Iterable[Record | None], source: str | None, name: str, several: bool
) -> Iterator[Text]:
    for number, record in enumerate(records, 1):
        if record:
            id = record.id if record.id.strip() else f"{name}:{number}" if several else str(number)
            yield Text((record.text,), id, source, record.line, "text", "record")


def identified(texts: Iterable[Any]) -> Iterator[tuple[str, str]]:
    """IDs and strings, from strings, pairs or a mapping."""
    if (
        isinstance(texts, str | bytes)
        or hasattr(texts, "columns")
        or not isinstance(texts, Iterable)
    ):
        problem = f"expected many texts but got one {type(texts).__name__}"
        raise DepparseError(f"{problem}; give a list of strings, or of (id, string) pairs")

    def pair(number: int, given: Any) -> tuple[str, str]:
        id, text = given if isinstance(given, tuple | list) and len(given) == 2 else (number, given)
        # pandas has NaN or NA for an empty cell.
        if text is None or (not isinstance(text, str) and str(text) in ("nan", "<NA>")):
            text = ""
        if not isinstance(text, str):
            problem = f"text {number} is of type {type(text).__name__}"
            raise DepparseError(f"{problem}; give strings, or (id, string) pairs")
        return encodable(str(id)), text

    items = texts.items() if isinstance(texts, Mapping) else texts
    return (pair(number, given) for number, given in enumerate(items, 1))


def from_sentences(sentences: Iterable[Sentence | Sequence[str]]) -> Iterator[Sentence]:
    """Copies, so that the caller's sentences stay as they are."""
    for given in sentences:
        sentence = given.copy() if isinstance(given, Sentence) else _from_forms(given)
        if not all(form and isinstance(form, str) for form in sentence.forms):
            check_cells(sentence)
        limits.check_words(sentence.forms, sentence.source, sentence.line_of())
        forget_earlier_parse(sentence)
        yield sentence


def _from_forms(forms: Sequence[str]) -> Sentence:
    if isinstance(forms, str):
        raise DepparseError(
            f"expected a sentence's words but got the string {quoted(forms)}; give one string of "
            "text, a list of words for each sentence, or many texts to `parse_documents`"
        )
    words = list(forms) if isinstance(forms, Iterable) else [forms]
    if wrong := [type(word).__name__ for word in words if not isinstance(word, str)]:
        raise DepparseError(f"expected a word but got a {wrong[0]}; give lists of strings")
    words = [" ".join(encodable(word).split()) for word in words]
    sentence = Sentence(unicodedata.normalize("NFC", word) for word in words)
    if "" in sentence.forms:
        raise DepparseError(f"a word of {quoted(sentence.text)} is blank; remove it")
    return sentence
