"""What a bundled model stores for triples and enhanced graphs, which training cannot learn."""

from dataclasses import replace

from udtools.data import Data

from depparse.extraction.markers import MARKED_LABELS, CaseLabels
from depparse.pipeline.pipeline import Pipeline
from scripts.recipes.declaration import Recipe


def registered_labels(language: str) -> CaseLabels:
    """Those that UD's validator accepts for the language."""
    registry = Data()
    marked = registry.get_edeprel_for_language(language) - registry.get_deprel_for_language(
        language
    )
    prefixes = tuple(f"{label}:" for label in MARKED_LABELS)
    return CaseLabels(sorted(label for label in marked if label.startswith(prefixes)))


def with_extraction_words(pipeline: Pipeline, recipe: Recipe) -> Pipeline:
    learned = pipeline.case_labels
    case_labels = learned if learned.attested else registered_labels(recipe.language)
    return replace(pipeline, cues=recipe.cues, case_labels=case_labels)
