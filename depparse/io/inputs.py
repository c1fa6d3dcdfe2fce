"""Files, strings and lists, as documents to segment or sentences to parse."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.base.progress import log
from depparse.base.strings import encodable
from depparse.data.batch import UNKNOWN, Batch, unbatched
from depparse.data.checks import check_cells
from depparse.data.parse_notes import forget_earlier_parse, has_earlier_parse
from depparse.data.sentence import BATCH_WORDS, Sentence, has_whole_tree
from depparse.data.text import Text, newdoc_comment
from depparse.io.documents.formats import INPUT_FORMATS, holds
from depparse.io.documents.input_file import InputFile
from depparse.io.documents.opening import ReadOptions, open_file, open_string
from depparse.io.files.invalid import FileSkipper
from depparse.io.files.lines import with_line_feeds
from depparse.io.files.location import Location
from depparse.io.overwriting import file_identity
from depparse.io.records import note_repeated_ids, record_texts
from depparse.io.treebanks.reader import read_brackets, read_conll

Item = Text | Sentence | Batch
# What a program may ask to have parsed: a string, or sentences, or the words of each.
Source = str | Iterable[Sentence | Sequence[str]]


def items_of(
    source: Source, input_format: str = "text", keeps_heads: bool = False
) -> Iterable[Item]:
    if isinstance(source, str):
        return from_string(source, ReadOptions(input_format, trees=keeps_heads))
    if isinstance(source, bytes) or not isinstance(source, Iterable):
        advice = "give a string, or sentences, as `depparse.read(path)` does"
        raise DepparseError(f"a {type(source).__name__} cannot be parsed; {advice}")
    return from_sentences([source] if isinstance(source, Sentence) else source)


def from_files(files: Sequence[tuple[Location, str]], read_options: ReadOptions) -> Iterator[Item]:
    """Each file comes with its ID."""
    skipper = FileSkipper(len(files), read_options.skip_invalid)

    def items() -> Iterator[Item]:
        for file, name in files:
            for item in skipper.guarded(from_file(file, read_options, name, len(files) > 1)):
                if isinstance(item, Text) and item.noun == "file":
                    item.chunks = skipper.guarded(item.chunks)  # they are read as they are parsed
                yield item

    yield from note_repeated_ids(items())
    skipper.report()


def from_file(
    location: Location,
    read_options: ReadOptions,
    name: str,
    several: bool,
) -> Iterator[Item]:
    """`name` is the file's ID, and `several` says that others share its output."""
    name = encodable(name)
    with open_file(location, read_options) as file:
        if not several and (unused := read_options.unused_by(file.format)):
            log.warning(
                "%s: read as %s, which has no %s; see --input", file.name, file.format, unused
            )
        if holds(file.format) == "records":
            yield from record_texts(file, read_options, f"{name}:" if several else "")
        elif holds(file.format) == "treebank":
            file.chunks = with_line_feeds(file.chunks)
            sentences = _sentences(file, read_options)
            yield from _as_document(sentences, name) if several else sentences
        else:
            if holds(file.format) == "text" and not read_options.exact:
                file.chunks = with_line_feeds(file.chunks)
            text = _text(file)
            text.id = None if location == "-" and not several else name
            text.is_assumed = (read_options.format, file.format) == ("auto", "text")
            text.noun, text.live = "file", location == "-" or file_identity(location) is None
            yield text


def from_string(text: str, read_options: ReadOptions) -> Iterable[Text | Sentence]:
    file = open_string(text, read_options)
    if holds(file.format) == "records":
        return record_texts(file, read_options, "")
    return (
        unbatched(_sentences(file, read_options))
        if holds(file.format) == "treebank"
        else [_text(file)]
    )


def _text(file: InputFile) -> Text:
    if holds(file.format) == "text":
        return Text(file.chunks, source=file.name, input_format=file.format)
    return Text(INPUT_FORMATS[file.format].read(file), source=file.name)


def _sentences(file: InputFile, read_options: ReadOptions) -> Iterator[Sentence | Batch]:
    skip_invalid, reuse_trees = read_options.skip_invalid, read_options.reuse_trees
    if file.format == "brackets":
        yield from from_sentences(filter(None, read_brackets(file.chunks, file.name, skip_invalid)))
        return
    # Trees that are only read take little time for each batch, beside its fixed cost.
    size = BATCH_WORDS * (3 if reuse_trees else 1)
    for item in read_conll(file.chunks, file.name, skip_invalid, read_options.trees, size):
        if isinstance(item, Batch) and _needs_no_change(item, reuse_trees):
            yield item
        else:
            yield from from_sentences(unbatched([item]), reuse_trees)


def _needs_no_change(batch: Batch, reuse_trees: bool) -> bool:
    """Whether its sentences are all treated alike, and `from_sentences` would leave them so."""
    if reuse_trees and (batch.heads != UNKNOWN).any():
        return batch.has_whole_trees()
    return not has_earlier_parse(batch)


def _as_document(items: Iterable[Sentence | Batch], name: str) -> Iterator[Sentence | Batch]:
    for number, item in enumerate(items):
        if not number:
            comments = (item.metadata[0] if isinstance(item, Batch) else item).comments
            if not any("newdoc" in each for each in comments):
                comments.insert("global.columns" in "".join(comments[:1]), newdoc_comment(name))
        yield item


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


def from_sentences(
    sentences: Iterable[Sentence | Sequence[str]], reuse_trees: bool = False
) -> Iterator[Sentence]:
    """Copies, so that the caller's sentences stay as they are."""
    for given in sentences:
        sentence = given.copy() if isinstance(given, Sentence) else _from_forms(given)
        if not all(form and isinstance(form, str) for form in sentence.forms):
            check_cells(sentence)
        limits.check_words(sentence.forms, sentence.source, sentence.line_of())
        if not (reuse_trees and has_whole_tree(sentence)):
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
