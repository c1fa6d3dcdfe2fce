"""Training lists for the reranker, made by jackknifing, and their feature matrix."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from depparse.base.arrays import Array
from depparse.base.errors import DepparseError
from depparse.base.progress import progress
from depparse.corpus.sentence import Sentence
from depparse.loglinear import Candidates
from depparse.models.protocol import Problem
from depparse.models.rerank.features import GENERAL, Features, features_of
from depparse.models.rerank.lists import Panel

LONGEST_SENTENCE = 80
# Beyond this many words, lists are made for a sample of the corpus, to bound time and memory.
MAX_LISTED_WORDS = 100_000
# A counting feature must tell candidates apart in this many sentences.
LEAST_SENTENCES = 3


class Judged(NamedTuple):
    features: Features
    errors: Array  # each candidate's wrong heads
    wrong_tags: Array


def jackknifed(sentences: list[Sentence], options: dict[str, Any], seed: int) -> Iterator[Judged]:
    """Each sentence's list, from models that were trained without it."""
    folds, random = min(options["folds"], len(sentences)), np.random.default_rng(seed)
    if folds < 2:
        raise DepparseError("reranking needs two sentences or more; add some", sentences[0].source)
    share = MAX_LISTED_WORDS / sum(map(len, sentences))
    for fold in progress(range(folds), "jackknifing", "folds"):
        panel = Panel.train([s for k, s in enumerate(sentences) if k % folds != fold], options)
        for sentence in sentences[fold::folds]:
            if len(sentence) <= LONGEST_SENTENCE and random.random() < share:
                yield judged(panel, sentence, options["candidates"])


def judged(panel: Panel, sentence: Sentence, wanted: int) -> Judged:
    found = panel.candidates(Problem(sentence.forms, {}), wanted)
    gold = np.array([-1 if head is None else head for head in sentence.heads])
    return Judged(
        features_of(panel.base, found, sentence.forms),
        ((found.heads != gold) & (gold >= 0)).sum(axis=1),
        (found.tags != panel.base.tags.encode([sentence])).sum(axis=1),
    )


def _differences(keys: Array) -> tuple[Array, sparse.csr_array]:
    """The features that vary within a list, and each candidate's counts less the first one's."""
    rows, words, templates = np.nonzero(keys != keys[0])
    both = np.concatenate([keys[rows, words, templates], keys[0, words, templates]])
    varying, columns = np.unique(both, return_inverse=True)
    signs = np.repeat(np.array([1, -1], np.int16), len(rows))
    places = np.tile(rows, 2).astype(np.int32), columns.astype(np.int32)
    matrix = sparse.csr_array((signs, places), shape=(len(keys), len(varying)))
    matrix.eliminate_zeros()
    return varying, matrix


def as_candidates(lists: Iterator[Judged], counting: bool) -> tuple[Candidates, Array]:
    """The general features and, if `counting`, the others, whose keys are returned in order.

    A list's correct candidates have the fewest wrong heads, and then the fewest wrong tags.
    """
    general, correct, blocks = [], [], []
    for (values, keys), errors, wrong_tags in lists:
        cost = errors * keys.shape[1] + wrong_tags * (keys.shape[1] - 1) / keys.shape[1]
        if cost.min() < cost.max():
            general.append(values - values[0])
            correct.append(cost == cost.min())
            blocks.append(_differences(keys if counting else keys[:, :0]))
    if not general:
        raise DepparseError("no sentence has parses to choose between; train on longer ones")
    seen, sentences = np.unique(np.concatenate([keys for keys, _ in blocks]), return_counts=True)
    kept = seen[sentences >= LEAST_SENTENCES]

    def renumbered(varying: Array, block: sparse.csr_array) -> sparse.csr_array:
        columns = np.searchsorted(kept, varying).astype(np.int32)
        known = np.append(kept, 0)[columns] == varying
        known &= columns < len(kept)
        block = block[:, known]
        parts = block.data, columns[known][block.indices], block.indptr
        return sparse.csr_array(parts, shape=(block.shape[0], len(kept)))

    counts = sparse.vstack([renumbered(*block) for block in blocks], format="csr")
    values = sparse.hstack(
        [sparse.csr_array(np.vstack(general)), counts], format="csr", dtype=float
    )
    sizes, names = np.array(list(map(len, general))), [*GENERAL, *map(str, kept.tolist())]
    return Candidates(values, sizes, np.concatenate(correct), names), kept
