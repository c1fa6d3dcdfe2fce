"""Bounds that keep time and memory finite on any input, as listed in docs/reference/formats.md."""

from depparse.base.errors import DepparseError

SENTENCE_WORDS = 10_000
LINE_CHARACTERS = 1_000_000
RECORD_CHARACTERS = 50_000_000
BINARY_BYTES = 1 << 32  # of a binary format that must be copied from a pipe or decompressed
XLSX_BYTES = 1 << 30  # unpacked
DOCX_BYTES = 200 << 20
# Past the first, an archive may unpack to at most this multiple of its size.
ANY_ARCHIVE_BYTES, COMPRESSION_RATIO = 20 << 20, 100
BRACKET_DEPTH = 200
MARKDOWN_DEPTH = 50  # of lists
EXCEL_ROWS, EXCEL_CELL_CHARACTERS = 1 << 20, 32_767
KBEST = 1_000
MODEL_BYTES = 1 << 30
CHECKPOINT_BYTES = 1 << 34  # it has the optimizer's state too, all in single precision
MANIFEST_BYTES = 1 << 26

# Running text with no sentence end in this many tokens is cut at its best boundary.
RUN_ON_TOKENS = 200
# And with none in this many characters, where it stands, even inside a token.
RUN_ON_CHARACTERS = 250_000


def check_words(forms: list[str], source: str | None, line: int | None) -> None:
    """Refuse a sentence that is past a hard limit."""
    if len(forms) > SENTENCE_WORDS:
        raise DepparseError(
            f"the sentence has more than {SENTENCE_WORDS:,} words; split it", source, line
        )
