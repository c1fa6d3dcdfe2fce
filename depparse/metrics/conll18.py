"""The metrics of the CoNLL 2018 shared task."""

from collections.abc import Callable
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.data.sentence import BLANK, enhanced_arcs
from depparse.data.tags import CONTENT_RELATIONS, FUNCTIONAL_RELATIONS
from depparse.metrics.alignment import ROOT, Span, WordSequence
from depparse.metrics.comparison import Comparison, base_labels, precision_recall

_FEATURES = (
    "Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood NumType Number Person "
    "Polarity Polite Poss PronType Reflex Tense VerbForm Voice"
)
UNIVERSAL_FEATURES = frozenset(_FEATURES.split())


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
        if head >= 0 and row[0] in FUNCTIONAL_RELATIONS:
            children[head].append((identity(word), *row))
    return children


def conll18_metrics(comparison: Comparison) -> dict[str, dict[str, float]]:
    gold, predicted = comparison.gold, comparison.predicted
    gold_content, predicted_content = (
        np.array([relation in CONTENT_RELATIONS for relation in base_labels(document)], bool)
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
    } | _enhanced_metrics(comparison)


def _graph(document: WordSequence) -> list[list[tuple[int, str]]]:
    """The heads and labels of each word's enhanced arcs. Heads are as in `document.heads`."""
    return [
        [
            (word - index + head - 1 if head else ROOT, label)
            for head, label in enhanced_arcs(sentence.deps[index])
            if head <= len(sentence)
        ]
        for word, (sentence, index) in enumerate(document.places)
    ]


def _without_subtypes(label: str) -> str:
    """Where empty nodes were collapsed, a label is a path, such as `conj:and>obl:for`."""
    return ">".join(step.partition(":")[0] for step in label.split(">"))


def _enhanced_metrics(comparison: Comparison) -> dict[str, dict[str, float]]:
    """ELAS and EULAS of the IWPT 2020 shared task (Bouma et al. 2020), if both sides have DEPS."""
    gold, predicted = _graph(comparison.gold), _graph(comparison.predicted)
    sizes = sum(map(len, gold)), sum(map(len, predicted))
    if not all(sizes):
        return {}
    label_pairs = [
        (gold_label, label)
        for gold_word, word in comparison.pairs
        for head, label in predicted[word]
        for gold_head, gold_label in gold[gold_word]
        if comparison.gold_index.get(head) == gold_head
    ]
    same_relation = sum(_without_subtypes(a) == _without_subtypes(b) for a, b in label_pairs)
    return {
        "ELAS": precision_recall(sum(a == b for a, b in label_pairs), *sizes),
        "EULAS": precision_recall(same_relation, *sizes),
    }
