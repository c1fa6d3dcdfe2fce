"""Inside one process, on one thread: where parsing's time goes, and how the chart scales."""

import os
import timeit
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
from threadpoolctl import threadpool_limits

from depparse.base.table import table
from depparse.chart import projective
from depparse.io.documents.opening import ReadOptions
from depparse.jobs.files import FileJob
from depparse.models.biaffine.bilstm.model import BiLstmModel
from depparse.models.biaffine.bilstm.network.features import FeatureVocabulary
from depparse.models.biaffine.bilstm.network.quantized import QuantizedNetwork
from depparse.models.biaffine.int8.matmul import Int8Linear, Quantized, quantize_rows
from depparse.pipeline.pipeline import Pipeline
from depparse.segment import sentences
from scripts.common.measure import Stopwatch

STAGES = [
    ("Segmenting", sentences, "draft_of"),
    ("Word features", FeatureVocabulary, "of_types"),
    ("Network", QuantizedNetwork, "score"),
    ("Network", QuantizedNetwork, "label_logits"),
    ("Chart", projective, "best_heads"),
    ("Tags, labels and constraints", BiLstmModel, "label"),
    ("Lemmas", BiLstmModel, "lemmatize"),
]


def stage_seconds(text: Path) -> dict[str, float]:
    pipeline, watches = Pipeline.load(), defaultdict[str, Stopwatch](Stopwatch)
    pipeline.parse("This loads the kernels.")

    def timed(stage: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def wrapper(*arguments: Any) -> Any:
            with watches[stage]:
                return function(*arguments)

        return wrapper

    with ExitStack() as patches, Stopwatch() as whole:
        for stage, owner, name in STAGES:
            patches.enter_context(
                mock.patch.object(owner, name, timed(stage, getattr(owner, name)))
            )
        FileJob(ReadOptions("text")).run(pipeline, [(text, "text")], os.devnull, jobs=1)
    seconds = {stage: watch.seconds for stage, watch in watches.items()}
    return seconds | {"Reading and writing": whole.seconds - sum(seconds.values())}


def best_seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=1, repeat=15))


def product_rates() -> tuple[float, float]:
    """Operations a second for a product of the network's size: BLAS in float32, and ours."""
    random = np.random.default_rng(0)
    inputs, weights = random.random((3000, 256), np.float32), random.random((256, 512), np.float32)
    out, layer = inputs @ weights, Int8Linear.of(Quantized.small(weights.T), weights[0])
    rounded, operations = quantize_rows(inputs), 2 * inputs.size * weights.shape[1]
    single = best_seconds(lambda: np.matmul(inputs, weights, out=out))
    integer = best_seconds(lambda: layer.applied_to(rounded))
    return operations / single, operations / integer


def chart_scaling() -> str:
    rows, before = [], None
    for words in (10, 20, 40, 80, 160, 320):
        lengths = np.full(max(1, 100_000 // words**2), words)
        arcs = np.random.default_rng(0).standard_normal((2, lengths @ lengths), np.float32)
        seconds = best_seconds(partial(projective.best_heads, arcs, lengths)) / len(lengths)
        exponent: float | None = None if before is None else float(np.log2(seconds / before))
        rows.append([words, round(1e6 * seconds), 1e9 * seconds / words**3, exponent])
        before = seconds
    return table(
        ["Words", "Chart, µs", "ns / n³", "Exponent since the row above"], rows, markdown=True
    )


def main(text: Path, words: int) -> None:
    with threadpool_limits(1):
        seconds, (single, integer) = stage_seconds(text), product_rates()
    rows: list[list[object]] = [
        [stage, 1e6 * time / words, 100 * time / sum(seconds.values())]
        for stage, time in seconds.items()
    ]
    print(table(["Stage", "µs a word", "Share, %"], rows, 1, markdown=True), end="\n\n")
    model = Pipeline.load().model
    assert isinstance(model, BiLstmModel)
    operations = model.scorer.shape.operations(
        model.inventory.tag_count, len(model.inventory.classes["deprel"])
    )
    rows = [
        ["Bound set by float32 BLAS", round(single / 1e9), round(single / operations)],
        [
            "Bound set by our int8 matrix multiplication",
            round(integer / 1e9),
            round(integer / operations),
        ],
        [
            "The network as run",
            round(words * operations / seconds["Network"] / 1e9),
            round(words / seconds["Network"]),
        ],
    ]
    header = [
        f"{operations / 1e6:.1f} million operations a word",
        "Billions a second",
        "Words a second",
    ]
    print(table(header, rows, markdown=True), end="\n\n")
    print(chart_scaling())
