"""Pretrained word vectors, as input embeddings that training leaves alone."""

import unicodedata
from collections.abc import Set
from itertools import chain

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import DepparseError, counted
from depparse.base.progress import log
from depparse.corpus.files.source import numbered_lines, read_text
from depparse.models.neural.network.features import normalised
from depparse.segment.characters import MAIL

# Files list the commonest words first. Beyond these, only the corpus's own words are kept.
MAX_WORDS = 100_000
_SCALE = 0.7  # about half the deviation that a trained input vector has


def read_vectors(path: str, wanted: Set[str], width: int) -> tuple[list[str], Array]:
    """Normalised words, and their vectors projected on at most `width` principal axes."""
    vectors: dict[str, Array] = {}
    size = 0
    for number, line in chain.from_iterable(numbered_lines(read_text(path), path)):
        cells = line.lstrip("\ufeff").replace("\t", " ").strip(" ").split(" ")
        if cells == [""] or (not size and len(cells) == 2 and all(map(str.isdecimal, cells))):
            continue  # a blank line, or word2vec's header
        size = size or len(cells) - 1
        word = normalised(unicodedata.normalize("NFC", " ".join(cells[: len(cells) - size])))
        if word in vectors or MAIL.search(word):
            continue
        if len(vectors) >= MAX_WORDS and word not in wanted:
            continue
        try:
            vector = np.array(cells[-size:], np.float32)
        except ValueError:
            vector = np.zeros(0, np.float32)
        if not (word and size and len(vector) == size and np.isfinite(vector).all()):
            message = f"expected a word and {counted(size or 1, 'number')}; give vectors as text"
            raise DepparseError(message, path, number)
        vectors[word] = vector
    if len(vectors) < 2:
        raise DepparseError("there are too few vectors; give a word2vec or fastText file", path)
    covered = 100 * sum(word in vectors for word in wanted) / len(wanted)
    log.info("read %s, for %.0f%% of the vocabulary", counted(len(vectors), "vector"), covered)

    table = np.stack(list(vectors.values()))
    table /= np.linalg.norm(table, axis=1, keepdims=True) + 1e-9
    table -= table.mean(axis=0)
    table = table @ np.linalg.eigh(table.T @ table)[1][:, ::-1][:, :width]
    # Dropout would often erase a signal that lay in a few dimensions, so spread it over all.
    rotation = np.linalg.qr(np.random.default_rng(0).standard_normal((width, width), np.float32)).Q
    table = table @ rotation[: table.shape[1]]
    return list(vectors), table * np.float32(_SCALE / (table.std() + 1e-9))
