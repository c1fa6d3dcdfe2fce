"""Any input, as batches of sentences that are ready for a model."""

import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count

from depparse.base import limits
from depparse.base.errors import DepparseError, OptionError, quoted
from depparse.corpus.dialects import looks_like_conll
from depparse.corpus.reader import read_conll
from depparse.corpus.sentence import Sentence
from depparse.corpus.source import Location, files_in, named_as_conll, read_text, source_name
from depparse.segment.sentences import segment
from depparse.segment.tokens import Tokenizer

FORMS = ("auto", "text", "lines", "tokens", "conll")
BATCH_WORDS = 3_000
_SAMPLE_CHARACTERS = 8_000

Batches = Iterator[list[Sentence]]


def from_files(
    tokenizer: Tokenizer,
    locations: Iterable[Location],
    form: str,
    encoding: str | None,
    skip_invalid: bool,
) -> Batches:
    for location in locations:
        for file in files_in(location, conll_only=form == "conll"):
            known = form
            if form == "auto" and file == "-" and sys.stdin.isatty():
                known = "lines"
            elif form == "auto" and named_as_conll(file):
                known = "conll"
            chunks = read_text(file, encoding)
            yield from from_chunks(tokenizer, chunks, known, source_name(file), skip_invalid)


def from_string(tokenizer: Tokenizer, text: str, form: str) -> Batches:
    if form in ("auto", "conll"):
        text = text.replace("\r\n", "\n")
    step = _SAMPLE_CHARACTERS
    chunks = (text[start : start + step] for start in range(0, len(text), step))
    return from_chunks(tokenizer, chunks, form, None, skip_invalid=False)


def from_chunks(
    tokenizer: Tokenizer, chunks: Iterator[str], form: str, source: str | None, skip_invalid: bool
) -> Batches:
    if form not in FORMS:
        raise OptionError(f"unknown input form {form!r}; choose from {', '.join(FORMS)}")
    if form == "auto":
        sample = ""
        while len(sample) < _SAMPLE_CHARACTERS and (chunk := next(chunks, "")):
            sample += chunk
        form = "conll" if looks_like_conll(sample[:_SAMPLE_CHARACTERS]) else "text"
        chunks = chain([sample], chunks)
    if form == "conll":
        return from_sentences(read_conll(chunks, source, skip_invalid, trees=False))
    return segment(tokenizer, chunks, form, source)


def from_sentences(sentences: Iterable[Sentence | Sequence[str]]) -> Batches:
    """Copies, so that the caller's sentences stay as they are."""
    batch, words = [], 0
    for given in sentences:
        sentence = given.copy() if isinstance(given, Sentence) else _from_forms(given)
        limits.check_words(sentence.forms, sentence.source, sentence.line_of())
        batch.append(sentence)
        words += len(sentence)
        if words >= BATCH_WORDS:
            yield batch
            batch, words = [], 0
    if batch:
        yield batch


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


def identified(batches: Batches) -> Batches:
    """Add the `# sent_id` and `# text` that valid CoNLL-U needs, where they are lacking."""
    numbers = count(1)
    for batch in batches:
        for sentence, number in zip(batch, numbers, strict=False):
            comments = sentence.comments
            if sentence.comment("text") is None:
                comments.append(f"# text = {sentence.joined_tokens()}")
            if sentence.comment("sent_id") is None:
                comments.insert(len(comments) - 1, f"# sent_id = {number}")
        yield batch
