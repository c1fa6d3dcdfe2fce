"""What the page shows. Its requests and replies are its own, and may change."""

from itertools import islice
from typing import Any

from depparse.base.errors import DepparseError
from depparse.corpus.documents.opening import ReadOptions
from depparse.corpus.sentence import Sentence, misc_value
from depparse.draw.layout import DOUBTFUL, is_right_to_left
from depparse.draw.svg import arc_svg, as_svg, stacked
from depparse.pipeline.inputs.sources import from_string
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.outputs.formats import as_text
from depparse.server.models import Models
from depparse.server.scheduler import Work, parse_in_time_slices
from depparse.server.udpipe import Fields, data_of

MAX_CHARACTERS, RANKS = 20_000, 5


def choices(models: Models) -> list[tuple[str, str]]:
    """Each model's name and label."""
    languages = {name: each.about.get("language_name") for name, each in models.by_name.items()}
    return [(name, f"{each} ({name})" if each else name) for name, each in languages.items()]


def parses(models: Models, fields: Fields) -> Work[dict[str, Any]]:
    model, text, sentences = models.find(fields.get("model")), data_of(fields), list[Sentence]()
    if len(text) > MAX_CHARACTERS:
        limit = f"the page takes up to {MAX_CHARACTERS:,} characters"
        raise DepparseError(f"{limit}; for more, use `depparse parse` or /process")
    pipeline = model.pipeline()
    profile = pipeline.profile
    options = ParseOptions(confidence="confidence" not in model.kind.unsupported_options)
    yield from parse_in_time_slices(
        pipeline, from_string(text, ReadOptions("text")), options, sentences.extend
    )
    shown = list(map(_shown, sentences))
    files = {format: as_text(sentences, format) for format in ("conllu", "csv")}
    return {
        "sentences": shown,
        "files": files | {"svg": stacked([each["svg"] for each in shown])},
        "ranks": "kbest" not in model.kind.unsupported_options,
        "foreign": bool(profile and profile.is_foreign(text)),
    }


def next_best(models: Models, fields: Fields) -> Work[dict[str, Any]]:
    """For one sentence's CoNLL-U, other parses, with the arcs marked that differ from its own."""
    pipeline, found = models.find(fields.get("model")).pipeline(), list[Sentence]()
    given = list(islice(from_string(data_of(fields), ReadOptions("conll")), 2))
    if len(given) != 1 or not isinstance(best := given[0], Sentence):
        raise DepparseError("next-best parses are of one sentence; send just that")
    options = ParseOptions(confidence=True, kbest=RANKS)
    yield from parse_in_time_slices(pipeline, [best.copy()], options, found.extend)
    others = []
    for other in found:
        pairs = list(enumerate(zip(other, best, strict=True)))
        arcs = {k for k, (new, old) in pairs if (new.head, new.deprel) != (old.head, old.deprel)}
        tags = {k for k, (new, old) in pairs if (new.upos, new.xpos) != (old.upos, old.xpos)}
        if arcs or tags:
            others.append(_shown(other) | {"svg": arc_svg(other, arcs, tags)})
    return {"sentences": others}


def _shown(sentence: Sentence) -> dict[str, Any]:
    probabilities = [misc_value(misc, "HeadProb") for misc in sentence.misc]
    return {
        "text": sentence.text,
        "svg": as_svg(sentence),
        "right_to_left": is_right_to_left(sentence.text),
        "conllu": as_text([sentence], "conllu"),
        "probability": sentence.comment("tree_prob"),
        "fallback": sentence.comment("fallback"),
        "rows": [
            [w.id, w.form, w.lemma, w.upos, w.xpos, w.feats, w.head, w.deprel, probability]
            for w, probability in zip(sentence, probabilities, strict=True)
        ],
        "doubtful": [
            probability is not None and float(probability) < DOUBTFUL
            for probability in probabilities
        ],
    }
