"""Telling one training run from another, so that a checkpoint resumes only its own."""

import hashlib
import json
import zlib
from collections.abc import Iterable

from depparse.data.batch import Batch
from depparse.data.sentence import Sentence, batched_by_words
from depparse.io.writers.sentences import as_conllu
from depparse.models.protocol import Training

# These name files, which count by their content, or do not change what is learned.
_IGNORED_OPTIONS = ("resume", "device", "vectors", "lexicon", "init", "encoder")


def run_identity(training: Training, sentences: Iterable[Sentence], inputs: object) -> str:
    """`inputs` are JSON values and arrays, and stand for all else that the run depends on."""
    options = {
        name: value for name, value in training.options.items() if name not in _IGNORED_OPTIONS
    }
    settings = training.kind, int(training.seed), options, inputs
    text = json.dumps(settings, default=lambda array: zlib.crc32(array.tobytes()))
    digest = hashlib.sha256(text.encode())
    for group in batched_by_words(sentences):
        digest.update(as_conllu(Batch.of(group)))
    return digest.hexdigest()
