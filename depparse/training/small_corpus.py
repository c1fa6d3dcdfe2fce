"""Calibrating a model whose corpus is too small to spare a dev set.

The model learns from every sentence. A second one is trained without the last fifth of them, has
its temperatures fitted on that fifth, and hands them over. The fifth is one block, since sentences
picked at random would share their documents' words with the rest, and so be too easy.
"""

from dataclasses import replace

from depparse.base.progress import log, without_notes
from depparse.models.protocol import Calibratable, Model, Training

# A larger corpus spares a dev set on which temperatures can be fitted directly.
MAX_SENTENCES = 1_000
HELD_OUT_SHARE, MIN_HELD_OUT_WORDS = 0.2, 80


def calibrate_on_small_corpus(model: Model, training: Training) -> None:
    sentences = [each for each in training.sentences if len(each) <= model.max_words]
    # Models that learn from more than the corpus hold out a dev set, as they can afford to.
    has_other_data = training.dev or training.inherited or training.silver
    if has_other_data or len(sentences) >= MAX_SENTENCES or not isinstance(model, Calibratable):
        return
    annotated = [k for k, each in enumerate(sentences) if each.has("head")] or range(len(sentences))
    held = set(annotated[len(annotated) - int(HELD_OUT_SHARE * len(annotated)) :])
    held_out = [sentences[k] for k in sorted(held)]
    if sum(map(len, held_out)) < MIN_HELD_OUT_WORDS:
        log.warning("the corpus is too small to calibrate probabilities; they will be too high")
        return
    log.info("training again without the last fifth of the corpus, to calibrate probabilities")
    rest = [each for k, each in enumerate(sentences) if k not in held]
    # Each decoder's scores have a scale of their own, so the second model may not choose another.
    options = training.options | {k: v for k, v in model.describe().items() if k == "decoder"}
    with without_notes():
        second = type(model).train(
            replace(training, sentences=rest, dev=held_out, options=options, checkpoint=None)
        )
    model.adopt_temperatures(second)
