"""Tables 1 to 3 of Johnson et al. (1999) for WSJ candidate lists, and the reranker's gain."""

from collections import Counter
from typing import Any

import numpy as np

import depparse
from depparse import loglinear
from depparse.base.table import table
from depparse.models.classic.options import ESTIMATOR
from depparse.models.classic.rerank.features import GENERAL, RULE, TEMPLATES
from depparse.models.classic.rerank.model import Reranker
from depparse.models.classic.rerank.training import jackknifed
from depparse.models.kinds import checked_options
from depparse.models.prediction import SentenceInput
from scripts.common.treebanks import sentences_of, words_only

# The paper's sets have about ten analyses, and annealing copes only with few features.
CANDIDATES, RULES = 10, 24


def small_lists(training: list[depparse.Sentence]) -> loglinear.Candidates:
    """Only lists that hold the treebank's own analysis, as the paper's always do."""
    options = checked_options("rerank", {"candidates": CANDIDATES, "folds": 5})
    lists = [
        each for each in jackknifed(training, options, 1) if 0 in each.errors + each.wrong_tags
    ]
    rules = [each.features.keys[..., TEMPLATES.index(RULE)] for each in lists]
    varying = Counter(rule for keys in rules for rule in np.unique(keys[keys != keys[0]]).tolist())
    common = [rule for rule, _ in varying.most_common(RULES)]
    records = []
    for each, keys in zip(lists, rules, strict=True):
        candidates = []
        for general, own, errors in zip(
            each.features.general, keys, each.errors + each.wrong_tags, strict=True
        ):
            features = dict(zip(GENERAL, general, strict=True))
            features |= {f"rule {rule}": int((own == rule).sum()) for rule in common}
            candidates.append({"features": features, "correct": bool(errors == 0)})
        records.append({"candidates": candidates})
    return loglinear.Candidates.from_records(records)


def paper_tables(candidates: loglinear.Candidates) -> None:
    counts = loglinear.describe(candidates) | {"rule_features": RULES}
    tables = {
        "Table 1": {
            "sets": ("Sentences", 540, 980),
            "ambiguous_sets": ("Ambiguous sentences", 314, 481),
            "candidates_in_ambiguous_sets": ("Their parses", 3245, 3169),
        },
        "Table 2": {
            "features": ("Features", 191, 227),
            "rule_features": ("Rule features", 59, 57),
            "pseudo_constant": ("Pseudo-constant", 19, 41),
            "pseudo_maximal": ("Pseudo-maximal", 12, 4),
            "pseudo_minimal": ("Pseudo-minimal", 8, 5),
        },
    }
    corpora = ["Verbmobil (paper)", "Homecentre (paper)"]
    for title, lines in tables.items():
        rows = [[name, counts[key], *paper] for key, (name, *paper) in lines.items()]
        print(table([title, "WSJ lists", *corpora], rows, markdown=True), end="\n\n", flush=True)
    published = {
        "baseline": ("9.7%, 533", "15.2%, 655"),
        "pseudo-likelihood": ("58.7%, 396", "58.8%, 583"),
        "correct-parses": ("53.7%, 469", "53.2%, 604"),
    }
    rows = []
    for estimator in sorted(ESTIMATOR.choices, key=list(published).index):
        result = loglinear.cross_validate(candidates, estimator)
        ours = f"{result['correct_parses'] / result['sets']:.1%}, {result['negative_log_pl']:.0f}"
        rows.append([estimator, ours, *published[estimator]])
    print(
        table(["Table 3: correct, -log PL", "WSJ lists", *corpora], rows, markdown=True), end="\n\n"
    )


def reranking(training: list[depparse.Sentence], gold: list[depparse.Sentence]) -> None:
    rows: list[list[Any]] = []
    for kind in ("c", "rerank"):
        parser = depparse.train(training, kind=kind)
        scores = depparse.evaluate(gold, parser.parse(words_only(gold)))["classes"]["all"]
        rows.append([f"`{kind}`", scores["tagging"], scores["attachment"]])
    model = parser._pipeline.model
    assert isinstance(model, Reranker)
    lists = (
        model.base_models.candidates(SentenceInput(s.forms, {}), model.options["candidates"])
        for s in gold
    )
    best = sum(
        (found.heads == s.heads).sum(axis=1).max() for found, s in zip(lists, gold, strict=True)
    )
    rows.append(["The best in each list", None, 100 * float(best) / scores["tokens"]])
    print(table(["WSJ test", "Tagging", "Attachment"], rows, 1, markdown=True))


def by_annotation(name: str) -> None:
    """What the features of functions and of attributes add: the corpus loses their columns."""
    training, gold, rows = sentences_of(name, "train"), sentences_of(name, "test"), []
    for title, kind, blanked in (
        ("`rerank`", "rerank", ""),
        ("Without FEATS", "rerank", "feats"),
        ("Without relations either", "rerank", "deprel"),
        ("`c`", "c", ""),
    ):
        for sentence in training if blanked else ():
            sentence.column(blanked)[:] = "_" * len(sentence)
        parses = depparse.train(training, kind=kind).parse(words_only(gold))
        scores = depparse.evaluate(gold, parses)["classes"]["all"]
        rows.append([title, scores["tagging"], scores["attachment"]])
    print(f"\n{table([f'{name} test', 'Tagging', 'Attachment'], rows, 1, markdown=True)}")


if __name__ == "__main__":
    corpus = sentences_of("wsj", "train")
    paper_tables(small_lists(corpus))
    reranking(corpus, sentences_of("wsj", "test"))
    by_annotation("tr_imst")
