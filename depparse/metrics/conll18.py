"""The metrics of the CoNLL 2018 shared task."""

from collections.abc import Callable
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.corpus.sentence import BLANK
from depparse.metrics.alignment import Span, WordSequence
from depparse.metrics.comparison import Comparison, base_labels, precision_recall

_FUNCTIONAL = "aux case cc clf cop det mark"
_CONTENT = (
    "acl advcl advmod amod appos ccomp compound conj csubj dep discourse dislocated expl fixed "
    "flat goeswith iobj list nmod nsubj nummod obj obl orphan parataxis reparandum root vocative "
    "xcomp"
)
_FEATURES = (
    "Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood NumType Number Person "
    "Polarity Polite Poss PronType Reflex Tense VerbForm Voice"
)
FUNCTIONAL, CONTENT, UNIVERSAL_FEATURES = (
    frozenset(names.split()) for names in (_FUNCTIONAL, _CONTENT, _FEATURES)
)


def _universal_features(document: WordSequence) -> list[frozenset[str]]:
    column = document.column("feats")
    kept = {
        feats: frozenset(f for f in feats.split("|") if f.partition("=")[0] in UNIVERSAL_FEATURES)
        for feats in set(column)
    }
    return [kept[feats] for feats in column]


def _function_words(
    document: WordSequence, identity: Callable[[int], int | None]
) -> list[list[Any]]:
    """For each word, what MLAS compares of its functional children."""
    children: list[list[Any]] = [[] for _ in range(len(document))]
    rows = zip(
        base_labels(document),
        document.column("upos"),
        _universal_features(document),
        strict=True,
    )
    for word, (head, row) in enumerate(zip(document.heads, rows, strict=True)):
        if head >= 0 and row[0] in FUNCTIONAL:
            children[head].append((identity(word), *row))
    return children


def conll18_metrics(comparison: Comparison) -> dict[str, dict[str, float]]:
    gold, predicted = comparison.gold, comparison.predicted
    gold_content, predicted_content = (
        np.array([relation in CONTENT for relation in base_labels(document)], bool)
        for document in (gold, predicted)
    )

    def of_spans(gold: list[Span], predicted: list[Span]) -> dict[str, float]:
        return precision_recall(len(set(gold) & set(predicted)), len(gold), len(predicted))

    def of_words(correct: Array) -> dict[str, float]:
        return precision_recall(correct.sum(), len(gold), len(predicted))

    def of_content_words(correct: Array) -> dict[str, float]:
        right = comparison.labelled & correct & gold_content
        return precision_recall(right.sum(), gold_content.sum(), predicted_content.sum())

    aligned = comparison.agree([True] * len(gold), [True] * len(predicted))
    upos, xpos = comparison.same("upos"), comparison.same("xpos")
    feats = comparison.agree(_universal_features(gold), _universal_features(predicted))
    no_lemma = np.array([lemma == BLANK for lemma in gold.column("lemma")], bool)
    lemmas = comparison.same("lemma") | (aligned & no_lemma)
    function_words = comparison.agree(
        _function_words(gold, int), _function_words(predicted, comparison.gold_index.get)
    )
    return {
        "Tokens": of_spans(gold.token_spans, predicted.token_spans),
        "Sentences": of_spans(gold.sentence_spans, predicted.sentence_spans),
        "Words": of_words(aligned),
        "UPOS": of_words(upos),
        "XPOS": of_words(xpos),
        "UFeats": of_words(feats),
        "AllTags": of_words(upos & xpos & feats),
        "Lemmas": of_words(lemmas),
        "UAS": of_words(comparison.attached),
        "LAS": of_words(comparison.labelled),
        "CLAS": of_content_words(aligned),
        "MLAS": of_content_words(upos & feats & function_words),
        "BLEX": of_content_words(lemmas),
    }
