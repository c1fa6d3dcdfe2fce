"""Sentences too long for a model's chart: parsed in pieces, then joined into one tree."""

import re
from collections.abc import Sequence
from itertools import accumulate, chain, islice, pairwise

from depparse.data.phrases import UNKNOWN_PHRASE, Tree
from depparse.models.prediction import (
    ModelInput,
    Prediction,
    Request,
    SentenceInput,
    SentencePrediction,
    concatenated,
)
from depparse.models.protocol import Model
from depparse.segment.splitting import cut_quality


def predict_in_pieces(model: Model, inputs: ModelInput, request: Request | None) -> Prediction:
    """As `model.predict`, for sentences of any length. One that is cut gets a single parse."""
    if inputs.lengths.max() <= model.max_words:
        return model.predict(inputs, request)
    sentences = inputs.sentences()
    pieces = [_cut(sentence, model.max_words) for sentence in sentences]
    all_pieces = ModelInput.of(list(chain.from_iterable(pieces)))
    parses = iter(model.predict(all_pieces, request).by_sentence(all_pieces.lengths))
    by_sentence = []
    for sentence, own in zip(sentences, pieces, strict=True):
        if len(own) == 1:
            by_sentence.append(next(parses))
        else:
            by_sentence.append([_join([best for best, *_ in islice(parses, len(own))], sentence)])
    return Prediction.of(by_sentence)


def _cut(inputs: SentenceInput, longest: int) -> list[SentenceInput]:
    """Pieces of at most `longest` words that end at the strongest punctuation in reach."""
    forms, bounds = inputs.forms, [0]
    if len(forms) <= longest:
        return [inputs]
    while len(forms) - bounds[-1] > longest:
        reach = range(bounds[-1] + longest // 3, bounds[-1] + longest)
        bounds.append(1 + max(reach, key=lambda k: (cut_quality(forms[k]), k)))
    pieces = []
    for start, stop in pairwise([*bounds, len(forms)]):
        given = {name: column[start:stop] for name, column in inputs.given.items()}
        if "head" in given:
            given["head"] = [h - start if h and start < h <= stop else None for h in given["head"]]
        pieces.append(SentenceInput(forms[start:stop], given))
    return pieces


def _shifted(text: str, by: int) -> str:
    return re.sub(r"\d+", lambda number: str(int(number[0]) + by), text)


def _join(pieces: Sequence[SentencePrediction], inputs: SentenceInput) -> SentencePrediction:
    """One analysis from each piece's best. An arc that no piece chose has no confidence."""
    columns = concatenated([piece.columns for piece in pieces])
    confidence = pieces[0].confidence and concatenated([p.confidence or {} for p in pieces])
    if "misc" in columns:
        # The numbers in what a model adds to MISC are word IDs.
        starts = accumulate((len(piece.columns["misc"]) for piece in pieces), initial=0)
        columns["misc"] = [
            _shifted(entry, start)
            for piece, start in zip(pieces, starts, strict=False)
            for entry in piece.columns["misc"]
        ]
    if "head" in columns:
        chosen: list[int] = []
        for piece in pieces:
            start = len(chosen)
            chosen += [head and head + start for head in piece.columns["head"]]
        given = inputs.given.get("head") or [None] * len(chosen)
        columns["head"] = _one_tree(chosen, given)
        root = chosen.index(0)
        root_deprel = columns["deprel"][root] if "deprel" in columns else None
        for word, (old, new) in enumerate(zip(chosen, columns["head"], strict=True)):
            if old != new and root_deprel and (given[word] is None or not (old and new)):
                columns["deprel"][word] = "dep" if new else root_deprel
            if old != new and confidence:
                confidence["head"][word] = float(given[word] is not None)
    log_probs = [piece.log_prob for piece in pieces if piece.log_prob is not None]
    reason = "too long for the chart, and parsed in pieces"
    tree = None
    if first := pieces[0].tree:
        parts = tuple(part for piece in pieces if piece.tree for part in piece.tree.unwrapped())
        tree = Tree(first.label, (Tree(UNKNOWN_PHRASE, parts),))
    return SentencePrediction(
        columns, sum(log_probs) if log_probs else None, confidence, reason, tree
    )


def _one_tree(chosen: list[int], given: list[int | None]) -> list[int]:
    """Keep the given arcs, then chosen ones that close no cycle; the root takes the rest."""
    heads = list(given)
    group = list(range(len(heads) + 1))

    def leader(word: int) -> int:
        while group[word] != word:
            group[word] = group[group[word]]
            word = group[word]
        return word

    for word, head in enumerate(given, 1):
        if head:
            group[leader(word)] = leader(head)
    for word, head in enumerate(chosen, 1):
        if heads[word - 1] is None and head and leader(word) != leader(head):
            heads[word - 1], group[leader(word)] = head, leader(head)
    root = 1 + heads.index(0 if 0 in heads else None)
    return [0 if word == root else head or root for word, head in enumerate(heads, 1)]
