"""Pretrained word vectors, as input embeddings that training leaves alone."""

import hashlib
import unicodedata
from collections.abc import Set
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.io.vectors import read_vectors
from depparse.models.biaffine.bilstm.network.features import normalised
from depparse.segment.urls import MAIL

# Files list the commonest words first. Beyond these, only the corpus's own words are kept.
MAX_WORDS = 100_000
_SCALE = 0.7  # about half the deviation that a trained input vector has


class PretrainedVectors(NamedTuple):
    words: list[str]  # normalised
    embeddings: Array
    digest: str  # of the vectors as they were read

    @classmethod
    def of(cls, path: str | None, wanted: Set[str], width: int) -> "PretrainedVectors":
        if not path:
            return cls([], np.zeros((0, width), np.float32), "")

        def key_of(word: str, kept: int) -> str | None:
            key = normalised(unicodedata.normalize("NFC", word))
            return key if (kept < MAX_WORDS or key in wanted) and not MAIL.search(key) else None

        vectors = read_vectors(path, key_of)
        covered = 100 * sum(word in vectors for word in wanted) / len(wanted)
        log.info("read %s, for %.0f%% of the vocabulary", counted(len(vectors), "vector"), covered)
        table = np.stack(list(vectors.values()))
        digest = hashlib.sha256(table.data).hexdigest()
        return cls(list(vectors), _projected(table, width), digest)


def _projected(table: Array, width: int) -> Array:
    """On at most `width` principal axes."""
    table /= np.linalg.norm(table, axis=1, keepdims=True) + 1e-9
    table -= table.mean(axis=0)
    if len(table) < table.shape[1] > 2_000:  # too wide for a covariance matrix
        axes = np.linalg.svd(table, full_matrices=False).Vh.T
    else:
        axes = np.linalg.eigh(table.T @ table)[1][:, ::-1]
    table = table @ axes[:, :width]
    # Dropout would often erase a signal that lay in a few dimensions, so spread it over all.
    rotation = np.linalg.qr(np.random.default_rng(0).standard_normal((width, width), np.float32)).Q
    table = table @ rotation[: table.shape[1]]
    return table * np.float32(_SCALE / (table.std() + 1e-9))
