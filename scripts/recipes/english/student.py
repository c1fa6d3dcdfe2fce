"""Train the default network on both treebanks and the teacher's sentences; resumable."""

import logging
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from random import Random

import depparse
from depparse.base.progress import log
from depparse.corpus.lexicon import read_lexicon
from depparse.corpus.sentence import Sentence
from depparse.models.kinds import checked_options
from depparse.models.neural.training.hyperparameters import Hyperparameters
from depparse.models.neural.training.plan import Plan
from depparse.models.neural.training.trainer import Trainer
from depparse.models.protocol import Training
from depparse.pipeline.archive import write_archive
from depparse.pipeline.checkpoint import CheckpointFile
from scripts.common.treebanks import sentences_of
from scripts.recipes.english import lexicon, selection, sources
from scripts.recipes.english.restyling import restyled
from scripts.recipes.english.rewording import Verbs

PATH = sources.FOLDER / "student.model"
# Each epoch has both treebanks and a quarter of the rest. 80,000 embeddings fill 10 MB.
RECIPE = Hyperparameters(
    epochs=24, batch_words=2_400, dropout=0.15, features=80_000, silver_shards=4
)
REPEATS = {"recipes": 3, "wordnet-verbs": 2}
IN_PRESENT, AS_COMMAND, AS_QUESTION = 0.8, 0.5, 0.8


def treebanks() -> list[Sentence]:
    """EWT, and GUM by EWT's conventions."""
    ewt, gum = (
        sources.treebank("en_ewt", "train"),
        list(depparse.read(sources.labelled_path("gum"))),
    )
    lemmas: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for word in (word for sentence in ewt for word in sentence if "Typo" not in word.feats):
        lemmas[word.form, word.upos, word.xpos][word.lemma] += 1
    for word in (word for sentence in gum for word in sentence):
        known = lemmas[word.form, word.upos, word.xpos]
        if known.total() > 1 and 4 * known[word.lemma] < known.total() and word.upos != "AUX":
            word.lemma = known.most_common(1)[0][0]
    return ewt + gum


def _variants(sentence: Sentence, verbs: Verbs, random: Random) -> Iterator[Sentence | None]:
    if random.random() < IN_PRESENT:
        yield verbs.in_present(sentence)
    if random.random() < AS_COMMAND:
        yield verbs.as_command(sentence, random)
    if random.random() < AS_QUESTION:
        yield verbs.as_question(sentence, random)


def model_labelled() -> list[Sentence]:
    verbs, random, sentences = Verbs(read_lexicon(lexicon.PATH)), Random(0), []
    for source in selection.SOURCES:
        for sentence in list(depparse.read(sources.labelled_path(source))) * REPEATS.get(source, 1):
            made = () if source == "spliced" else filter(None, _variants(sentence, verbs, random))
            sentences += [restyled(each, random) for each in (sentence, *made)]
    random.shuffle(sentences)
    return _not_held_out(sentences)


def _not_held_out(sentences: list[Sentence]) -> list[Sentence]:
    """A short sentence may by chance be a dev or test sentence, or among other test cases."""

    def squashed(text: str) -> str:
        return re.sub(r"[\s\\]", "", text).lower()

    parts = (sentences_of(name, part) for name in sources.TREEBANKS for part in ("dev", "test"))
    held = {squashed("".join(each.forms)) for part in parts for each in part}
    cases = squashed(sources.test_cases())
    keyed = ((squashed("".join(each.forms)), each) for each in sentences)
    return [each for key, each in keyed if key not in held and key not in cases]


def main() -> None:
    logging.basicConfig(format="%(message)s")
    log.setLevel(logging.INFO)
    dev = [each for name in sources.TREEBANKS for each in sources.treebank(name, "dev")]
    options = checked_options("neural", {"lexicon": lexicon.PATH, "resume": True})
    training = Training("neural", treebanks(), dev, seed=1, jobs=2, options=options)
    training.checkpoint = CheckpointFile(checkpoint := PATH.with_suffix(".checkpoint"))
    labelled = model_labelled()
    log.info("%s model-labelled words", f"{sum(map(len, labelled)):,}")
    model = Trainer(
        training, Plan.of(training)._replace(silver=labelled, hyperparameters=RECIPE)
    ).run()
    write_archive(PATH, {"model": model.state(), "labelled_words": sum(map(len, labelled))})
    checkpoint.unlink()


if __name__ == "__main__":
    main()
