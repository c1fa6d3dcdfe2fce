"""An input as the reader of its format receives it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO
from typing import IO

from depparse.base import limits
from depparse.base.errors import DepparseError
from depparse.io.documents.columns import Columns
from depparse.io.files.lines import LINE_END


@dataclass
class InputFile:
    name: str | None  # None for a string
    format: str
    # A text format has `chunks`, with the file's own line ends. A binary one has a seekable stream.
    chunks: Iterator[str] = field(default_factory=lambda: iter(()))
    stream: IO[bytes] = field(default_factory=BytesIO)
    columns: Columns = field(default_factory=Columns)
    sheet: str | None = None

    def whole_text(self) -> str:
        """All the text, with line feeds, for a format that cannot be read in pieces."""
        pieces, size = [], 0
        for chunk in self.chunks:
            pieces.append(chunk)
            if (size := size + len(chunk)) > limits.RECORD_CHARACTERS:
                problem = f"the document is over {limits.RECORD_CHARACTERS:,} characters"
                raise DepparseError(f"{problem}; split it into several files", self.name)
        return LINE_END.sub("\n", "".join(pieces))
