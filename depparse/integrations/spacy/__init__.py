"""depparse inside spaCy. The other modules here import spaCy, which finds two by entry points."""

from typing import Any

from depparse.api import Parser, pipeline_of
from depparse.base.extras import require_extra


def to_spacy(parser: Parser) -> Any:
    """A `spacy.Language` with a parser's tokenizer, and the parser as its one component."""
    require_extra("spacy", "to_spacy", "spacy")
    from depparse.integrations.spacy.language import ParsingLanguage

    return ParsingLanguage.of(pipeline_of(parser))
