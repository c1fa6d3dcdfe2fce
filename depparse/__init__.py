"""Statistical dependency parsing. docs/reference/library.md describes all that is public."""

from depparse.api import Parser, load, train
from depparse.base.errors import DepparseError
from depparse.base.version import VERSION
from depparse.data.document import Document
from depparse.data.phrases import Tree
from depparse.data.sentence import Sentence, Word
from depparse.draw.svg import as_svg as _as_svg
from depparse.extraction.noun_phrases import noun_phrases
from depparse.extraction.phrase import Phrase
from depparse.extraction.triples import Triple, triples
from depparse.integrations.spacy import to_spacy
from depparse.io.treebanks.reader import read
from depparse.io.writers.formats import write
from depparse.io.writers.tables import to_frame
from depparse.metrics.report import evaluate
from depparse.search.library import Match, search

# Sentences draw themselves in Jupyter. This is set here because `data` lies below `draw`.
Sentence._repr_svg_ = _as_svg  # type: ignore[attr-defined]

__version__ = VERSION
__all__ = [
    "DepparseError",
    "Document",
    "Match",
    "Parser",
    "Phrase",
    "Sentence",
    "Tree",
    "Triple",
    "Word",
    "evaluate",
    "load",
    "noun_phrases",
    "read",
    "search",
    "to_frame",
    "to_spacy",
    "train",
    "triples",
    "write",
]
