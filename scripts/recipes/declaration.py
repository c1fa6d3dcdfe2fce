"""What a recipe for a bundled model says. `build.py` carries one out."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from random import Random

from depparse.data.sentence import Sentence, Word
from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from scripts.recipes.social_media import Tags

LICENCE = "CC BY-SA 4.0, https://creativecommons.org/licenses/by-sa/4.0/"
USUAL_QUOTA = 100_000

# From a silver sentence to the sentences to train on in its place.
Augment = Callable[[Sentence, Random], Iterable[Sentence]]


def _bare_words(sentence: Sentence) -> Sentence:
    return Sentence(sentence.forms)


def _none(*arguments: object) -> tuple[()]:
    return ()


def by_role(lists: Mapping[str, str]) -> dict[str, str]:
    """Abbreviations with their roles, from a string of them for each role."""
    return {word: role for role, words in lists.items() for word in words.split()}


@dataclass(frozen=True)
class Recipe:
    language: str
    # The model follows the first one's conventions, and is scored on its test set.
    treebanks: tuple[str, ...]
    credit: str
    example: str  # for the server's page; it must give a triple
    teacher_options: tuple[str, ...]  # for `depparse train`
    student_options: tuple[str, ...]
    lexicon: Callable[[], Iterable[Entry]]
    abbreviations: Mapping[str, str]  # well-known ones, each with its role
    cues: Cues
    social_media_tags: Tags
    augmentation: Callable[[Iterable[Entry]], Augment]  # given the lexicon
    # The words to take from a text, by its file's name up to the first dot, if not USUAL_QUOTA.
    quotas: Mapping[str, int] = field(default_factory=dict)
    spliced_copies: int = 1  # of the first treebank, with phrases swapped between its sentences
    # Texts that come from a package, as paragraphs.
    extra_texts: Mapping[str, Callable[[], Iterable[str]]] = field(default_factory=dict)
    # From a sentence of the text to the words to label. The teacher keeps any UPOS and XPOS.
    prepared: Callable[[Sentence], Sentence] = _bare_words
    # Copies of the gold sentences, to train on as if they were silver.
    gold_variants: Callable[[list[Sentence]], Iterable[Sentence]] = _none
    # The tokenizer learns from the gold sentences, and from others made of gold and labelled ones.
    tokenizer_gold: Callable[[list[Sentence]], list[Sentence]] = list
    tokenizer_silver: Callable[[list[Sentence], Iterable[Sentence]], Iterable[Sentence]] = _none
    updated: Callable[[Sentence], Sentence] = lambda sentence: sentence  # of the first treebank
    student_words: int = 10_000_000  # over all epochs, if the options do not give those
    has_few_contractions: bool = False  # if so, no token is divided for its ending alone
    spoken: tuple[str, ...] = ()  # treebanks of speech, which say nothing of how text is written
    # A silver word's lemma, if its form and tag alone settle that. The lemmatizer learns from them.
    sure_lemma: Callable[[Word], str | None] = lambda word: None
    has_made_up_lemmas: bool = False  # if so, the lexicon overrules the treebank
    fixed_lemmas: Mapping[str, str] = field(default_factory=dict)  # by form; they overrule both
    rare_tokens: tuple[str, ...] = ()  # patterns of `adapted/rare_tokens.py`
    needs_segmenting: bool = False  # if so, a teacher finds the words of the text too
    dictionary: Callable[[], Iterable[str]] = _none  # its words, if the script has no spaces
