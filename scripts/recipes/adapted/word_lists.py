"""Sources that the lexicons of several languages draw on."""

import gzip
import json
from collections.abc import Mapping
from typing import Any

from scripts.recipes.packages import Package, member_of

_SPACY_LOOKUPS = Package(
    "spacy-lookups-data",
    "spacy_lookups_data-1.0.5-py2.py3-none-any.whl",
    "466f21f087e4144bc93800679437ec5a17be7d0888734b1ba880b3ecb0978bc6",
)


def spacy_table(name: str) -> dict[str, Any]:
    member = member_of(_SPACY_LOOKUPS, f"spacy_lookups_data/data/{name}.json.gz")
    table: dict[str, Any] = json.loads(gzip.decompress(member))
    return table


def frequencies(language: str) -> dict[str, float]:
    """Of words in lower case, the commonest first. They choose what a large dictionary keeps."""
    import wordfreq

    return dict(wordfreq.get_frequency_dict(language))


def simplemma_table(language: str) -> Mapping[str, str]:
    """One lemma for each form."""
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    return DefaultDictionaryFactory().get_dictionary(language)
