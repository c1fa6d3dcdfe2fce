"""Statistical dependency parsing. docs/library.md describes all that is public."""

from depparse.base.errors import DepparseError
from depparse.base.version import VERSION
from depparse.corpus.reader import read
from depparse.corpus.sentence import Sentence, Word
from depparse.corpus.writer import write
from depparse.metrics.report import evaluate
from depparse.pipeline.loading import load
from depparse.pipeline.parser import Parser
from depparse.pipeline.training import train

__version__ = VERSION
__all__ = [
    "DepparseError",
    "Parser",
    "Sentence",
    "Word",
    "evaluate",
    "load",
    "read",
    "train",
    "write",
]
