"""Training lists for the reranker, made by jackknifing, and their feature matrix."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from depparse.base.arrays import Array
from depparse.base.errors import DepparseError
from depparse.base.progress import progress
from depparse.data.sentence import Sentence
from depparse.loglinear import Candidates
from depparse.models.classic.rerank.features import GENERAL, Features, features_of
from depparse.models.classic.rerank.lists import BaseModels
from depparse.models.prediction import SentenceInput

LONGEST_SENTENCE = 80
# Beyond this many words, lists are made for a sample of the corpus, to bound time and memory.
MAX_LISTED_WORDS, LONGEST_LIST = 100_000, 50  # these bound training's memory
# A counting feature must tell candidates apart in this many sentences.
MIN_SENTENCES = 3


class ScoredCandidates(NamedTuple):
    features: Features
    errors: Array  # each candidate's wrong heads
    wrong_tags: Array


def jackknifed(
    sentences: list[Sentence], options: dict[str, Any], seed: int
) -> Iterator[ScoredCandidates]:
    """Each sentence's list, from models that were trained without it."""
    folds, random = min(options["folds"], len(sentences)), np.random.default_rng(seed)
    if folds < 2:
        raise DepparseError("reranking needs two sentences or more; add some", sentences[0].source)
    share = MAX_LISTED_WORDS / sum(map(len, sentences))
    for fold in progress(range(folds), "jackknifing", "folds"):
        base_models = BaseModels.train(
            [s for k, s in enumerate(sentences) if k % folds != fold], options
        )
        for sentence in sentences[fold::folds]:
            if len(sentence) <= LONGEST_SENTENCE and random.random() < share:
                yield scored_candidates(
                    base_models, sentence, min(options["candidates"], LONGEST_LIST)
                )


def scored_candidates(base_models: BaseModels, sentence: Sentence, wanted: int) -> ScoredCandidates:
    found = base_models.candidates(SentenceInput(sentence.forms, {}), wanted)
    gold = np.array([-1 if head is None else head for head in sentence.heads])
    return ScoredCandidates(
        features_of(base_models, found, sentence.forms),
        ((found.heads != gold) & (gold >= 0)).sum(axis=1),
        (found.tags != base_models.base.tags.encode([sentence])).sum(axis=1),
    )


def _differences(keys: Array) -> tuple[Array, sparse.csr_array]:
    """The features that vary within a list, and each candidate's counts less the first one's."""
    rows, words, templates = np.nonzero(keys != keys[0])
    both = np.concatenate([keys[rows, words, templates], keys[0, words, templates]])
    varying, columns = np.unique(both, return_inverse=True)
    signs = np.repeat(np.array([1, -1], np.int16), len(rows))
    indices = np.tile(rows, 2).astype(np.int32), columns.astype(np.int32)
    matrix = sparse.csr_array((signs, indices), shape=(len(keys), len(varying)))
    matrix.eliminate_zeros()
    return varying, matrix


def _columns(known: Array, keys: Array) -> Array:
    """Each key's place among sorted ones, or their number if it is not there."""
    indices = np.searchsorted(known, keys)
    return np.where(np.append(known, 0)[indices] == keys, indices, len(known)).astype(np.int32)


def _peaks(first: Array, varying: Array, differences: sparse.csr_array) -> tuple[Array, Array]:
    """The features that some candidate has more than once, and the most times that one does."""
    keys, counts = np.unique(first, return_counts=True)
    gains = np.zeros(len(varying), np.int64)
    np.maximum.at(gains, differences.indices, differences.data)
    keys, counts = (
        np.append(keys, varying),
        np.append(counts, np.append(counts, 0)[_columns(keys, varying)] + gains),
    )
    return keys[counts > 1], counts[counts > 1]


def as_candidates(
    lists: Iterator[ScoredCandidates], counting: bool, margin: float = 0
) -> tuple[Candidates, Array]:
    """The general features and, if `counting`, the others, whose keys are returned in order.

    A list's correct candidates have the fewest wrong heads, and then the fewest wrong tags.
    """
    general, correct, margins, blocks = [], [], [], []
    largest, peaks = np.zeros(len(GENERAL)), []
    for (values, keys), errors, wrong_tags in lists:
        varying, differences = _differences(keys if counting else keys[:, :0])
        largest = np.maximum(largest, np.abs(values).max(axis=0))
        peaks.append(_peaks(keys[0], varying, differences))
        cost = errors * keys.shape[1] + wrong_tags * (keys.shape[1] - 1) / keys.shape[1]
        if cost.min() < cost.max():
            general.append(values - values[0])
            correct.append(cost == cost.min())
            margins.append(margin * (errors - errors.min()))
            blocks.append((varying, differences))
    if not general:
        raise DepparseError("no sentence has parses to choose between; train on longer ones")
    seen, sentences = np.unique(np.concatenate([keys for keys, _ in blocks]), return_counts=True)
    kept = seen[sentences >= MIN_SENTENCES]

    def renumbered(varying: Array, block: sparse.csr_array) -> sparse.csr_array:
        columns = _columns(kept, varying)
        known = columns < len(kept)
        block = block[:, known]
        parts = block.data, columns[known][block.indices], block.indptr
        return sparse.csr_array(parts, shape=(block.shape[0], len(kept)))

    counts = sparse.vstack([renumbered(*block) for block in blocks], format="csr")
    values = sparse.hstack(
        [sparse.csr_array(np.vstack(general)), counts], format="csr", dtype=float
    )
    sizes, names = np.array(list(map(len, general))), [*GENERAL, *map(str, kept.tolist())]
    most = np.ones(len(kept) + 1)
    for keys, counts_at_most in peaks:
        np.maximum.at(most, _columns(kept, keys), counts_at_most)
    largest = np.append(largest, most[:-1])
    parts = values, sizes, np.concatenate(correct), names, largest, np.concatenate(margins)
    return Candidates(*parts), kept
