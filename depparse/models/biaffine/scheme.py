"""What is learned without a network: classes, lemmas, the decoder and label constraints."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.base.stored import Stored, require
from depparse.data.sentence import Sentence
from depparse.data.trees import non_projective_arcs
from depparse.io.lexicon import read_lexicon
from depparse.lemmas.lemmatizer import Lemmatizer
from depparse.lemmas.lexicon import Lexicon
from depparse.models.biaffine.arcs import DECODERS
from depparse.models.biaffine.constraints.tables import LabelConstraints, can_learn
from depparse.models.biaffine.inventory import ClassInventory
from depparse.models.biaffine.model import BiaffineModel
from depparse.models.protocol import Training

# Above this share of non-projective arcs, forbidding them costs more than the constraint gains.
MOSTLY_PROJECTIVE = 0.01
# An inherited decoder counts as this many words, with no non-projective arcs or twice that share.
INHERITED_WORDS = 20_000


def suitable_decoder(sentences: Sequence[Sentence], inherited: BiaffineModel | None) -> str:
    non_projective = sum(len(non_projective_arcs(sentence.heads)) for sentence in sentences)
    allowed = MOSTLY_PROJECTIVE * sum(map(len, sentences))
    if inherited:
        sign = 1 if inherited.decoder == "projective" else -1
        allowed += sign * MOSTLY_PROJECTIVE * INHERITED_WORDS
    return "spanning" if non_projective > allowed else "projective"


def _note_coverage(lexicon: Lexicon, forms: list[str], path: str) -> None:
    types = set(forms)
    covered = 100 * sum(bool(lexicon.lemmas(form)) for form in types) / len(types)
    log.info(
        "the lexicon has %s, and %.0f%% of the corpus's", counted(len(lexicon), "form"), covered
    )
    if not lexicon.matches:
        message = "no tag of this lexicon gives the corpus's lemmas; check its language and columns"
        log.warning("%s: %s", path, message)


class AnnotationScheme(NamedTuple):
    """The first fields of a `BiaffineModel`."""

    inventory: ClassInventory
    lemmatizer: Lemmatizer
    decoder: str
    constraints: LabelConstraints | None

    @classmethod
    def learn(
        cls,
        sentences: Sequence[Sentence],
        training: Training,
        inherited: BiaffineModel | None = None,
    ) -> Self:
        options = training.options
        inventory = ClassInventory.of(sentences, inherited.inventory if inherited else None)
        entries = read_lexicon(options["lexicon"]) if options["lexicon"] else ()
        lemmatizer = Lemmatizer.train(
            sentences, inherited.lemmatizer if inherited else None, entries, training.text_words
        )
        if options["lexicon"]:
            forms = [form for sentence in sentences for form in sentence.forms]
            _note_coverage(lemmatizer.lexicon, forms, options["lexicon"])
        decoder = options["decoder"]
        if decoder == "auto":
            decoder = suitable_decoder(sentences, inherited)
        constraints = None
        if can_learn(inventory) and not inherited:
            constraints = LabelConstraints.learn(sentences, inventory)
        elif can_learn(inventory) and inherited and inherited.constraints:
            constraints = inherited.constraints.relaxed(inherited.inventory, sentences, inventory)
        return cls(inventory, lemmatizer, decoder, constraints)

    @property
    def projective(self) -> bool:
        return self.decoder == "projective"

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        inventory = ClassInventory.restore(stored.part("labels"))
        decoder = stored.value("decoder", str)
        require(decoder in DECODERS, "the decoder is unknown")
        constraints = (
            LabelConstraints.restore(stored.part("rules"), inventory) if "rules" in stored else None
        )
        return cls(inventory, Lemmatizer.restore(stored.part("lemmatizer")), decoder, constraints)
