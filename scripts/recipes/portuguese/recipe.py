"""The Portuguese model."""

from collections.abc import Iterable, Iterator
from random import Random

from depparse.data.sentence import Sentence
from depparse.io.lexicon import Entry
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.declaration import Augment, Recipe, by_role
from scripts.recipes.portuguese import lexicon
from scripts.recipes.portuguese.checking import TagChecker
from scripts.recipes.portuguese.clitics import with_clitics
from scripts.recipes.portuguese.cues import CUES
from scripts.recipes.portuguese.homographs import HOMOGRAPHS, with_homographs_whole
from scripts.recipes.portuguese.persons import Persons
from scripts.recipes.portuguese.restyling import SHORTENED, UNACCENTED, with_interjection
from scripts.recipes.social_media import Tags
from scripts.recipes.typing_habits import as_typed

# Of the sentences of up to so many words, the shares that are changed in each way.
SHORT, AS_TYPED, WITH_INTERJECTION, IN_OTHER_PERSON = 16, 0.12, 0.01, 0.6

_ABBREVIATIONS = {
    LEADING: """
        Sr Sra Srs Sras Srta Dr Dra Drs Dras Prof Profa Eng Enga Arq Exmo Exma Ilmo Ilma Pe Fr
        Sto Sta Gen Cel Ten Cap Sgt Dep Sen Pres Av Trav Pç Rod cf vs aprox
    """,
    PLAIN: """
        Jr Ltda Lda Cia Inc Depto Dept Univ apto tel pág págs pp vol vols séc sécs ed eds org
        orgs trad op cit ibid al obs fev abr jun jul nov
    """,
    CLOSING: "etc",
    NUMBERED: "art arts cap fig n p jan mar ago set out dez",
}


def _augmentation(entries: Iterable[Entry]) -> Augment:
    listed = list(entries)
    checker, persons = TagChecker(listed), Persons(listed)

    def restyled(sentence: Sentence, random: Random) -> Sentence:
        if random.random() < WITH_INTERJECTION and sentence.upos[0] not in ("INTJ", "PUNCT"):
            sentence = with_interjection(sentence, random)
        is_typed = random.random() < AS_TYPED
        return as_typed(sentence, SHORTENED, UNACCENTED, random) if is_typed else sentence

    def variants(sentence: Sentence, random: Random) -> Iterator[Sentence]:
        if not (checked := checker.corrected(sentence)):
            return
        if len(checked) > SHORT:
            yield checked
            return
        chosen = [person for person in (1, 2) if random.random() < IN_OTHER_PERSON]
        copies = [persons.in_person(checked, person, random) for person in chosen]
        yield from (restyled(each, random) for each in (checked, *copies) if each)

    return variants


def _tokenizer_silver(gold: list[Sentence], labelled: Iterable[Sentence]) -> list[Sentence]:
    unsplit = [x for x in labelled if len(x) <= SHORT and not HOMOGRAPHS.keys().isdisjoint(x.forms)]
    return [*with_clitics(gold), *unsplit]


PORTUGUESE = Recipe(
    language="pt",
    treebanks=("pt_bosque",),
    credit=(
        "Trained on UD Portuguese-Bosque, by Alexandre Rademaker, Cláudia Freitas, Eckhard Bick "
        "and others, and on model-labelled text from Wikipedia, Tatoeba and old novels. Its "
        "lexicon is from the Natura dictionary, (c) José João de Almeida, Rui Vilela and Alberto "
        "Simões"
    ),
    example=(
        "A ponte foi projetada por uma empresa dinamarquesa. A Ana e o Rui não pintaram a casa."
    ),
    teacher_options=("--layers", "12", "--epochs", "5"),
    student_options=("--features", "60000", "--epochs", "48"),
    lexicon=lexicon.entries,
    abbreviations=by_role(_ABBREVIATIONS),
    cues=CUES,
    social_media_tags=Tags(),
    augmentation=_augmentation,
    quotas={"wikipedia": 1_100_000, "tatoeba": 500_000, "fiction-brazil": 150_000},
    spliced_copies=2,
    prepared=with_homographs_whole,
    tokenizer_silver=_tokenizer_silver,
)
