"""What a run trains on, and for how long."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self

from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.data.sentence import Sentence
from depparse.models.biaffine.bilstm.predictor import BiLstmPredictor
from depparse.models.biaffine.bilstm.training.hyperparameters import (
    MAX_REHEARSED_WORDS,
    REHEARSAL_EPOCHS,
    REHEARSED_PER_GOLD_WORD,
    Hyperparameters,
)
from depparse.models.biaffine.bilstm.training.rehearsal import invented_parses
from depparse.models.biaffine.dev_set import dev_scores, split, subsample
from depparse.models.biaffine.model import BiaffineModel
from depparse.models.biaffine.silver import usable_silver
from depparse.models.protocol import Training

# A starting model with a lower UAS is for another language or scheme, and has little to lose.
UNRELATED_UAS, PROBE_WORDS = 50, 5_000


def word_count(sentences: Iterable[Sentence]) -> int:
    return sum(map(len, sentences))


def _first_words(sentences: Iterable[Sentence], words: int) -> Iterator[Sentence]:
    for sentence in sentences:
        yield sentence
        if (words := words - len(sentence)) <= 0:
            return


class Plan(NamedTuple):
    gold: list[Sentence]
    dev: list[Sentence]
    silver: list[Sentence]
    rehearsed: list[Sentence]  # the starting model's own parses
    hyperparameters: Hyperparameters
    fine_tunes: bool

    @classmethod
    def of(cls, training: Training) -> Self:
        gold, dev = split(training)
        epochs, words = training.options["epochs"], word_count(gold)

        def usable(sentences: Iterable[Sentence]) -> list[Sentence]:
            return usable_silver(sentences, gold, training.dev or dev, training.seed)

        silver, rehearsed = usable(training.silver), list[Sentence]()
        hyperparameters = Hyperparameters.for_corpus(words, epochs)
        if silver:
            sizes = counted(len(silver), "silver sentence"), counted(word_count(silver), "word")
            log.info("also learning from %s, %s", *sizes)
            hyperparameters = Hyperparameters.with_silver(words, word_count(silver), epochs)
        elif training.silver:
            log.warning("no silver sentence can be used; give parses of other text")
        hyperparameters = hyperparameters.sized(
            training.options["width"], training.options["layers"]
        )
        if features := training.options["features"]:
            hyperparameters = hyperparameters._replace(features=features)
        start = training.inherited
        fine_tunes = False
        if isinstance(start, BiLstmPredictor) and (fine_tunes := _is_related(start, gold)):
            wanted = REHEARSED_PER_GOLD_WORD * words * (epochs or REHEARSAL_EPOCHS)
            parses = training.rehearsal or invented_parses(start, gold, training.seed)
            rehearsed = usable(_first_words(parses, min(wanted, MAX_REHEARSED_WORDS)))
            source = "the text" if training.rehearsal else "the starting model's own words"
            log.info("rehearsing on %s of %s", counted(len(rehearsed), "sentence"), source)
            hyperparameters = hyperparameters.for_fine_tuning(
                words, word_count(rehearsed), bool(training.rehearsal), epochs
            )
        return cls(gold, dev, silver, rehearsed, hyperparameters, fine_tunes)


def _is_related(start: BiaffineModel, gold: list[Sentence]) -> bool:
    score = dev_scores(start, subsample(gold, PROBE_WORDS)).get("UAS", 100)
    if score < UNRELATED_UAS:
        log.info("the starting model has a UAS of only %.0f here, so it is trained in full", score)
    return score >= UNRELATED_UAS
