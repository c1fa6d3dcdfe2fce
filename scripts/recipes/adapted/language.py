"""The short declaration of a language, and the recipe that follows from it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from random import Random

from depparse.data.sentence import Sentence, Word
from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from scripts.recipes.adapted.checking import FeatureChecker
from scripts.recipes.adapted.enclitics import Enclitics, Spelling
from scripts.recipes.adapted.rare_tokens import in_sentences
from scripts.recipes.adapted.respelling import Respelling, respelled_copies
from scripts.recipes.declaration import Augment, Recipe, by_role
from scripts.recipes.social_media import Tags
from scripts.recipes.typing_habits import as_typed, pairs_in

# The spanning decoder lets the arcs of punctuation cross others, which UD forbids.
STUDENT_OPTIONS = "--width", "96", "--features", "50000", "--decoder", "projective"
# Of the sentences of up to so many words, the share that are rewritten as people type them.
SHORT, AS_TYPED = 16, 0.08


def tagged(form: str, lemma: str, upos: str, *features: str) -> Entry:
    """A lexicon's tag is a UPOS, followed by any FEATS as the first treebank has them."""
    return Entry(form, lemma, "|".join([upos, *sorted(filter(None, features))]))


def uninflected_name(word: Word) -> str | None:
    """For a language in which only a final s may be a name's ending."""
    is_name = word.upos == "PROPN" and word.form.istitle()
    return word.form if is_name and not word.form.endswith("s") else None


def _is_inflection(entry: Entry) -> bool:
    """Some lexicons give what a word stands for: `kilómetro` for `km`, and `1` for `primer`."""
    is_abbreviation = entry.tag.startswith("NOUN") and len(entry.lemma) > len(entry.form) + 2
    return not (is_abbreviation or entry.lemma.isdecimal() or " " in entry.form + entry.lemma)


@dataclass(frozen=True)
class Language:
    code: str
    treebanks: tuple[str, ...]  # the first one's conventions win, and it has the test set
    credit: str
    example: str
    lexicon: Callable[[], Iterable[Entry]]
    # Pronouns and other function words that the treebanks have too seldom. A line has a tag as
    # the lexicon does, a lemma, and its forms.
    function_words: str
    abbreviations: Mapping[str, str]  # a string of them for each role
    cues: Cues
    interjections: str
    shortened: str = ""  # spellings of messages, as in `porque:pq`
    unaccented_share: float = 0  # of the typed sentences
    social_media_tags: Tags = field(default_factory=Tags)
    enclitics: Spelling | None = None
    has_few_contractions: bool = False
    needs_subject: bool = False  # so a main verb that has none is a command
    # What to learn in place of a labelled sentence, given the teacher's known mistakes.
    corrected: Callable[[Sentence], Iterable[Sentence]] = lambda sentence: [sentence]
    spoken: tuple[str, ...] = ()
    sure_lemma: Callable[[Word], str | None] = Recipe.sure_lemma
    has_made_up_lemmas: bool = False
    fixed_lemmas: str = ""  # as in `mme:madame`, where siblings disagree or have no example
    rare_tokens: tuple[str, ...] = ()
    spliced_copies: int = 1
    silver_words: int = 600_000  # at most
    teacher_options: tuple[str, ...] = ("--epochs", "6")
    # Brings a sentence of an old release of the first treebank to today's guidelines.
    updated: Callable[[Sentence], Sentence] = Recipe.updated
    student_words: int = Recipe.student_words
    respellings: tuple[Respelling, ...] = ()
    # Where spaces do not show the words, a teacher segments the text for the tokenizer.
    needs_segmenting: bool = False
    dictionary: Callable[[], Iterable[str]] = Recipe.dictionary

    def _entries(self) -> list[Entry]:
        rows = map(str.split, self.function_words.strip().splitlines())
        own = (Entry(form, lemma, tag) for tag, lemma, *forms in rows for form in forms)
        return list(filter(_is_inflection, dict.fromkeys(chain(own, self.lexicon()))))

    def _augmentation(self, entries: Iterable[Entry]) -> Augment:
        checker = FeatureChecker(entries, self.interjections.split(), self.needs_subject)
        shortened = pairs_in(self.shortened)

        def variants(labelled: Sentence, random: Random) -> Iterator[Sentence]:
            for sentence in filter(checker.correct, self.corrected(labelled)):
                if len(sentence) <= SHORT and random.random() < AS_TYPED:
                    sentence = as_typed(sentence, shortened, self.unaccented_share, random)
                yield sentence
                yield from respelled_copies([sentence], self.respellings, random)

        return variants

    def _tokenizer_silver(
        self, gold: list[Sentence], labelled: Iterable[Sentence], enclitics: Enclitics
    ) -> list[Sentence]:
        silver = list(labelled if self.needs_segmenting else enclitics.examples(labelled))
        silver += in_sentences(self.rare_tokens, gold)
        return [*silver, *respelled_copies(gold + silver, self.respellings, Random(0))]

    def recipe(self) -> Recipe:
        entries = cache(self._entries)
        enclitics = cache(lambda: Enclitics(self.enclitics, entries()))
        return Recipe(
            language=self.code,
            treebanks=self.treebanks,
            credit=self.credit,
            example=self.example,
            teacher_options=self.teacher_options,
            student_options=STUDENT_OPTIONS,
            lexicon=entries,
            abbreviations=by_role(self.abbreviations),
            cues=self.cues,
            social_media_tags=self.social_media_tags,
            augmentation=self._augmentation,
            quotas={self.code: self.silver_words},
            prepared=lambda sentence: enclitics().split(sentence),
            tokenizer_silver=lambda gold, labelled: self._tokenizer_silver(
                gold, labelled, enclitics()
            ),
            gold_variants=lambda gold: respelled_copies(gold, self.respellings, Random(0)),
            updated=self.updated,
            student_words=self.student_words,
            has_few_contractions=self.has_few_contractions,
            spoken=self.spoken,
            sure_lemma=self.sure_lemma,
            has_made_up_lemmas=self.has_made_up_lemmas,
            fixed_lemmas=pairs_in(self.fixed_lemmas),
            rare_tokens=self.rare_tokens,
            spliced_copies=self.spliced_copies,
            needs_segmenting=self.needs_segmenting,
            dictionary=self.dictionary,
        )
