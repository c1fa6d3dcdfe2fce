"""Any input, as batches of sentences that are ready for a model."""

import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from depparse.base import limits
from depparse.base.errors import DepparseError, OptionError, quoted
from depparse.corpus.block import Batch, Block
from depparse.corpus.files.source import (
    CHUNK_BYTES,
    Location,
    files_in,
    form_by_name,
    peek,
    read_text,
    source_name,
)
from depparse.corpus.sentence import Sentence, batched_by_words
from depparse.corpus.treebank.brackets import looks_like_brackets
from depparse.corpus.treebank.dialects import looks_like_conll
from depparse.corpus.treebank.reader import read_brackets, read_conll
from depparse.pipeline.annotation import forget_earlier_parse
from depparse.segment.sentences import segment
from depparse.segment.tokens import Tokenizer

FORMS = ("auto", "text", "lines", "tokens", "conll", "brackets")
# A batch's k-best parses hold about this many words at most.
_KBEST_WORDS = 30_000

Batches = Iterator[Batch]


class Reading(NamedTuple):
    form: str
    encoding: str | None = None
    skip_invalid: bool = False
    # Whether heads in the input matter, so that broken ones are errors.
    trees: bool = False


def from_files(tokenizer: Tokenizer, locations: Iterable[Location], reading: Reading) -> Batches:
    for location in locations:
        for file in files_in(location, treebanks_only=reading.form in ("conll", "brackets")):
            form = reading.form
            if form == "auto" and file == "-" and sys.stdin.isatty():
                form = "lines"
            elif form == "auto":
                form = form_by_name(file) or form
            chunks = read_text(file, reading.encoding)
            yield from _from_chunks(
                tokenizer, chunks, source_name(file), reading._replace(form=form)
            )


def from_string(tokenizer: Tokenizer, text: str, form: str, trees: bool) -> Batches:
    chunks = (text[start : start + CHUNK_BYTES] for start in range(0, len(text), CHUNK_BYTES))
    return _from_chunks(tokenizer, chunks, None, Reading(form, trees=trees))


def _from_chunks(
    tokenizer: Tokenizer, chunks: Iterator[str], source: str | None, reading: Reading
) -> Batches:
    form = reading.form
    if form not in FORMS:
        raise OptionError(f"unknown input form {form!r}; choose from {', '.join(FORMS)}")
    if form == "auto":
        sample, chunks = peek(chunks)
        form = (
            "brackets"
            if looks_like_brackets(sample)
            else "conll"
            if looks_like_conll(sample)
            else "text"
        )
    if form == "brackets":
        return from_sentences(filter(None, read_brackets(chunks, source, reading.skip_invalid)))
    if form == "conll":
        return from_sentences(read_conll(chunks, source, reading.skip_invalid, reading.trees))
    return segment(tokenizer, chunks, form, source)


def from_sentences(sentences: Iterable[Sentence | Sequence[str]]) -> Batches:
    """Copies, so that the caller's sentences stay as they are."""

    def own(given: Sentence | Sequence[str]) -> Sentence:
        sentence = given.copy() if isinstance(given, Sentence) else _from_forms(given)
        limits.check_words(sentence.forms, sentence.source, sentence.line_of())
        forget_earlier_parse(sentence)
        return sentence

    return batched_by_words(map(own, sentences))


def _from_forms(forms: Sequence[str]) -> Sentence:
    if isinstance(forms, str):
        raise DepparseError(
            f"expected a sentence's words but got the string {quoted(forms)}; "
            "give one string of text, or a list of words for each sentence"
        )
    sentence = Sentence(unicodedata.normalize("NFC", " ".join(form.split())) for form in forms)
    if "" in sentence.forms:
        raise DepparseError(f"a word of {quoted(sentence.text)} is blank; remove it")
    return sentence


def prepared(batches: Batches, kbest: int | None) -> Batches:
    """Number the sentences, and make batches smaller if each sentence is to have many parses."""
    first = 1
    for batch in batches:
        if isinstance(batch, Block):
            batch.first_id = first
        else:
            for number, sentence in enumerate(batch, first):
                sentence.identify(number)
        first += len(batch)
        yield from batched_by_words(batch, _KBEST_WORDS // kbest) if kbest else [batch]
