"""Streaming treebanks: CoNLL in any dialect, and brackets."""

import re
import sys
import unicodedata
from collections.abc import Generator, Iterable, Iterator
from itertools import chain, dropwhile, islice, tee

from depparse.base import limits
from depparse.base.errors import DepparseError, counted, quoted
from depparse.base.progress import log
from depparse.data.batch import Batch, unbatched
from depparse.data.places import DocumentTracker
from depparse.data.sentence import Sentence
from depparse.data.tags import are_tags
from depparse.io.files.decoding import read_text
from depparse.io.files.folders import files_in
from depparse.io.files.invalid import FileSkipper, valid
from depparse.io.files.lines import numbered_lines, peek
from depparse.io.files.location import Location, format_by_name, source_name
from depparse.io.treebanks.brackets import bracketed_sentences, looks_like_brackets
from depparse.io.treebanks.dialects import (
    CONLLU,
    TAGGED_WORDS,
    Dialect,
    declared_dialect,
    guess_dialect,
    holds_prose,
    split_cells,
    unquoted,
)
from depparse.io.treebanks.heads import HeadRules
from depparse.io.treebanks.pieces import Pieces
from depparse.io.treebanks.rows import SentenceLines, sentence_from

Line = tuple[int, str]

# The kernel is not worth compiling for a few lines, nor numba worth importing for a short file.
FEW_LINES, LINES_BEFORE_NUMBA = 100, 30_000
_CONLLU = Dialect(CONLLU)
_SAMPLE_LINES = 200
_TITLE_LINES = 3
_SPREADSHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A)\t")
# The first number of an ID, and whether it opens a range or an empty node.
_ID_START = re.compile(r'[ \t]*"?([0-9]{1,9})([-.]?)')


def read(
    path: Location,
    *,
    encoding: str | None = None,
    skip_invalid: bool = False,
    head_rules: Location | None = None,
) -> Iterator[Sentence]:
    """The sentences of a CoNLL or bracket file, a folder of them, or standard input (`"-"`)."""
    documents = DocumentTracker()
    for sentence in unbatched(read_in_batches(path, encoding, skip_invalid, head_rules)):
        documents.advance(sentence)
        yield sentence


def read_in_batches(
    path: Location, encoding: str | None, skip_invalid: bool, head_rules: Location | None
) -> Iterator[Sentence | Batch]:
    """As `read`, with the sentences that a kernel has read left in their batches."""
    rules = HeadRules.read(head_rules) if head_rules is not None else None
    files = files_in(path, treebanks_only=True)
    skipper = FileSkipper(len(files), skip_invalid)
    for file in files:
        with skipper.attempt():
            sample, chunks = peek(read_text(file, encoding))
            if format_by_name(file) == "brackets" or looks_like_brackets(sample):
                yield from read_brackets(chunks, source_name(file), skip_invalid, rules)
            else:
                yield from read_conll(chunks, source_name(file), skip_invalid)
    skipper.report()


def read_conll(
    chunks: Iterable[str],
    source: str | None,
    skip_invalid: bool = False,
    trees: bool = True,
    batch_lines: int = 0,
) -> Iterator[Sentence | Batch]:
    """A batch has at least `batch_lines` of the file's lines, unless it is the last."""

    def attempt(block: SentenceLines | Batch) -> Sentence | Batch | DepparseError:
        try:
            return block if isinstance(block, Batch) else sentence_from(block, source, trees)
        except DepparseError as error:
            return error

    found = map(attempt, _blocks_and_batches(chunks, source, batch_lines))
    return valid(found, source, skip_invalid, "sentence")


def _blocks_and_batches(
    chunks: Iterable[str], source: str | None, batch_lines: int
) -> Iterator[SentenceLines | Batch]:
    sampled, chunks = tee(chunks)
    dialect, last_title = _opening(_clean_lines(sampled, source), source)
    del sampled  # or `tee` would keep the whole file for it

    def by_lines(text: Iterable[str]) -> Generator[SentenceLines, None, Dialect]:
        lines = dropwhile(lambda each: each[0] <= last_title, _clean_lines(text, source, line))
        return _blocks(lines, dialect, source)

    line, pieces = 1, Pieces(chunks, batch_lines)
    for piece, lines in pieces if dialect == _CONLLU else ():
        if _repays_kernel(line, lines) and (batch := _plain_batch(piece, source, line)):
            yield batch
        else:
            dialect = yield from by_lines([piece])
        line += lines
        if dialect != _CONLLU:
            break
    yield from by_lines(pieces.rest())


def _repays_kernel(first_line: int, lines: int) -> bool:
    return lines >= FEW_LINES and (first_line > LINES_BEFORE_NUMBA or "numba" in sys.modules)


def _plain_batch(piece: str, source: str | None, line: int) -> Batch | None:
    from depparse.io.treebanks.plain import plain_batch  # this imports numba

    return plain_batch(piece, source, line)


def read_brackets(
    chunks: Iterable[str], source: str | None, skip_invalid: bool, rules: HeadRules | None = None
) -> Iterator[Sentence]:
    found = bracketed_sentences(_clean_lines(chunks, source), source, rules or HeadRules.read(None))
    return valid(found, source, skip_invalid, "sentence")


def _clean_lines(chunks: Iterable[str], source: str | None, first: int = 1) -> Iterator[Line]:
    for number, line in chain.from_iterable(
        numbered_lines(chunks, source, limits.RECORD_CHARACTERS, first=first)
    ):
        if not line.isascii():
            line = unicodedata.normalize("NFC", line.lstrip("\ufeff"))
        # Ctrl-Z is how old Windows tools end a file.
        yield number, line if line.replace('""', "").strip().strip("\x1a") else ""


def _comment(line: str, dialect: Dialect) -> str | None:
    """The line as a comment, if it is one. Where rows have no ID, `#` may be a word."""
    line = line.lstrip(" ")
    if line.startswith('"#'):
        line = unquoted(line.rstrip("\t "))
    if not line.startswith("#") or _SPREADSHEET_ERROR.match(line):
        return None
    if dialect.columns[0] != "ID" and "HEAD" in dialect.columns:
        cells = split_cells(line)
        if dialect.fits(len(cells)) and cells[dialect.columns.index("HEAD")].isdecimal():
            return None
    is_word = dialect.columns == TAGGED_WORDS and split_cells(line)[0] == "#"
    return None if is_word and are_tags([*split_cells(line)[1:2], "NN"]) else line


def _opening(lines: Iterator[Line], source: str | None) -> tuple[Dialect, int]:
    """The file's dialect, and the last line of any title."""
    sample = list(islice(lines, _SAMPLE_LINES))
    while sample and not any(text[:1] not in ("#", "") for _, text in sample[-_SAMPLE_LINES:]):
        if len(sample) > limits.SENTENCE_WORDS or not (more := list(islice(lines, _SAMPLE_LINES))):
            break
        sample += more
    texts = [text for _, text in sample if text]
    declared = next(filter(None, map(declared_dialect, texts[: _TITLE_LINES + 1])), None)
    if not declared and holds_prose(texts):
        problem = "this is a table of text, not a treebank"
        raise DepparseError(f"{problem}; parse it with `parse --text-column`", source)
    dialect = declared or guess_dialect(texts)
    if dialect is None:
        for number, text in sample:
            if text and not text.startswith("#"):
                raise DepparseError(
                    f"{quoted(text)} is no CoNLL row; expected a word a line, in tab-separated "
                    "columns (for running text, use `parse --input text`)",
                    source,
                    number,
                )
        dialect = Dialect(CONLLU)
    if "FORM" not in dialect.columns:
        raise DepparseError("the declared columns lack FORM; add it", source, sample[0][0])

    titles = last_title = 0
    for number, text in sample:
        if not text:
            continue
        if _comment(text, dialect) or "HEAD" not in dialect.columns:
            break
        cells = split_cells(text)
        is_row = (_ID_START.match(text) and len(cells) > 3) or "_" in cells
        if is_row or ("\t" in text.strip() and len(cells) > 2) or guess_dialect([text]):
            break
        if declared_dialect(text) or (titles := titles + 1) > _TITLE_LINES:
            break
        log.warning("%s:%d: skipped %s as a title", source, number, quoted(text))
        last_title = number
    return dialect, last_title


def _blocks(
    lines: Iterator[Line], dialect: Dialect, source: str | None
) -> Generator[SentenceLines, None, Dialect]:
    """Group lines by sentence, and return the dialect that they end in. IDs, where there are any,
    outweigh blank lines."""
    block, comments = SentenceLines(dialect), list[str]()
    after_blank, last_word = False, 0
    for number, line in lines:
        if not line:
            after_blank = True
            continue
        if line.startswith("-DOCSTART-") and "HEAD" not in dialect.columns:
            continue
        if not line[0].isdigit():
            if declared := declared_dialect(line):
                dialect = declared
                if dialect.columns == CONLLU and line.startswith("#"):
                    comments.append(line)
                continue
            if comment := _comment(line, dialect):
                comments.append(comment)
                _check_size(comments, source, number)
                continue
        starts_sentence = after_blank
        if dialect.columns[0] == "ID" and (id_start := _ID_START.match(line)):
            word, mark = int(id_start[1]), id_start[2]
            continues = word == last_word + (mark != ".")
            starts_sentence = not continues and (after_blank or word == (mark != "."))
            last_word = word - (mark == "-")
        if block.rows and starts_sentence:
            yield block
        if not block.rows or starts_sentence:
            block = SentenceLines(dialect)
        block.comments += comments
        block.rows.append((number, line))
        _check_size(block.rows, source, block.rows[0][0])
        after_blank, comments = False, []
    if block.rows:
        yield block
    if comments:
        log.warning("%s: ignored %s with no sentence", source, counted(len(comments), "comment"))
    return dialect


def _check_size(lines: list[str] | list[Line], source: str | None, number: int) -> None:
    """Stop a sentence that never ends before it fills the memory."""
    if len(lines) > 2 * limits.SENTENCE_WORDS:
        message = f"the sentence has more than {limits.SENTENCE_WORDS:,} words; split it"
        raise DepparseError(message, source, number)
