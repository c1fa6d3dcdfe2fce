"""From a treebank's name to a scored model."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from depparse.base.errors import DepparseError, OptionError
from depparse.base.progress import log
from depparse.base.stored import State
from depparse.data.sentence import Sentence, raw_text
from depparse.metrics.report import evaluate
from depparse.pipeline.pipeline import Pipeline
from depparse.store.catalogue.fetch import fetch, licence_text
from depparse.store.catalogue.treebanks import Treebank, catalogue, named
from depparse.store.installed import data_folder

_METRICS = {
    "Words": None,
    "Sentences": None,
    "UPOS": "upos",
    "Lemmas": "lemma",
    "UAS": "head",
    "LAS": "deprel",
}


class Split(NamedTuple):
    train: list[Path]
    dev: list[Path]
    test: list[Path]


def for_training(name: str) -> Treebank:
    """A pinned name with no training file stands for the catalogue's version, which has one."""
    treebank = named(name)
    versions = [each for key, each in catalogue().items() if key.partition("@")[0] == treebank.name]
    return next((each for each in versions if "-train" in "".join(each.files)), treebank)


def fetched(treebank: Treebank, brackets: bool) -> Split:
    if brackets and treebank.name != "wsj":
        raise OptionError(
            "this kind needs phrase structure, which only --treebank wsj has; change one"
        )
    log.info("%s, from %s\nlicence: %s", treebank.title, treebank.credit, treebank.terms)
    folder = fetch(treebank, data_folder() / "treebanks")
    if text := licence_text(folder):
        log.info("%s", text.lstrip())
    if treebank.name == "wsj":
        suffix = "mrg" if brackets else "conll"
        return Split(*([folder / f"wsj-{part}.{suffix}"] for part in Split._fields))
    return Split(
        *([folder / f for f in treebank.files if f"-ud-{part}" in f] for part in Split._fields)
    )


def facts_of(treebank: Treebank, about: State) -> State:
    """Beside the credit and licence in `about`, which are those of a model that was adapted."""
    own = {"licence": treebank.terms, "credit": f"{treebank.title}, {treebank.credit}"}
    both = {key: "; and ".join(filter(None, [fact, about.get(key)])) for key, fact in own.items()}
    language = {"language": treebank.code, "language_name": treebank.language}
    return language | {"treebank": treebank.name, **both}


def scores_of(pipeline: Pipeline, test: Iterable[Sentence], jobs: int | None = None) -> State:
    """From the raw text where the treebank has it, for the columns that the model predicts."""
    gold, columns = list(test), (None, *pipeline.model.describe()["columns"])
    raw = all(each.comment("text") for each in gold)
    try:
        report = evaluate(gold, pipeline.parse(raw_text(gold), jobs=jobs)) if raw else None
    except DepparseError:  # its text and its words disagree
        report, raw = None, False
    report = report or evaluate(
        gold, pipeline.parse([x.without_annotation() for x in gold], jobs=jobs)
    )
    if "brackets" in report:
        scores = {"F1": report["brackets"]["all"]["f1"]}
    else:
        wanted = (
            name for name, column in _METRICS.items() if column in columns and (raw or column)
        )
        scores = {name: report["metrics"][name]["f1"] for name in wanted}
    return {
        "scores": {name: round(score, 2) for name, score in scores.items()},
        "scored_on": f"the test set's {'raw text' if raw else 'gold tokens'}",
    }
