"""A parser as a spaCy pipeline."""

from typing import Any

from depparse.base.extras import require_extra
from depparse.pipeline.parser import Parser


def to_spacy(parser: Parser) -> Any:
    """A `spacy.Language` whose documents are segmented, tagged and parsed by a parser."""
    require_extra("spacy", "to_spacy", "spacy")
    from depparse.pipeline.spacy.docs import ParsingLanguage

    return ParsingLanguage.of(parser, str(parser.info().get("language", "xx")))
