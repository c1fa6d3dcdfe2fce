"""Between a batch and a model: what the model is shown, and how its prediction is written back."""

import math
from collections.abc import Iterator
from itertools import compress, groupby

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.strings import Categorical, Strings
from depparse.data.batch import UNKNOWN, Batch, merge_misc
from depparse.data.metadata import Metadata
from depparse.data.parse_notes import PROBABILITIES
from depparse.data.phrases import Tree, unescaped
from depparse.data.sentence import (
    ANNOTATION,
    BLANK,
    LANGUAGE_KEY,
    META_PREFIX,
    TREE_COLUMNS,
    comment_key,
)
from depparse.models.prediction import ModelInput, ParseInfo, Prediction
from depparse.pipeline.options import ParseOptions

_DECIMALS = 4
# These comments stay only on the first of a sentence's k best parses.
_FIRST_PARSE_ONLY = ("newdoc", "newpar", "global.columns", "parallel_id", LANGUAGE_KEY, META_PREFIX)


def model_input(batch: Batch, forms: Strings, keep: tuple[str, ...]) -> ModelInput:
    """Only the forms and the kept columns reach a model, and no sentence without words does."""
    given = {name: batch.columns[name] for name in keep if batch.has(name)}
    has_heads = "head" in keep and (batch.heads != UNKNOWN).any()
    lengths = batch.lengths
    return ModelInput(forms, lengths[lengths > 0], given, batch.heads if has_heads else None)


def with_prediction(
    batch: Batch, inputs: ModelInput, prediction: Prediction, options: ParseOptions
) -> Batch:
    """The batch filled in, with a copy of each sentence for each of its parses."""
    if len(prediction.parses) > len(inputs.lengths):
        sentences, copies = prediction.sentence_indices(), np.ones(len(batch), np.int64)
        copies[batch.lengths > 0] = np.bincount(sentences)
        batch, inputs = batch.select(np.arange(len(batch)).repeat(copies)), inputs.select(sentences)
    if prediction.heads is not None:
        _replace_trees(batch, inputs, prediction.heads)
    for name, column in prediction.columns.items():
        if name != "misc":
            batch.columns[name] = inputs.overlay(name, column) if name in inputs.given else column
        elif not options.only:
            batch.columns[name] = merge_misc(batch.column(name), column)
    for name in inputs.given.keys() - prediction.columns.keys():  # which the model does not predict
        batch.columns[name] = inputs.overlay(name, batch.column(name))
    for name, key in PROBABILITIES.items():
        if name in prediction.confidence and (name == "tag" or not options.only):
            batch.misc_entries[key] = _as_decimals(prediction.confidence[name])

    if not prediction.parses:
        outdates_trees = prediction.heads is not None or not options.only
        for own in batch.metadata if outdates_trees and not batch.outline else ():
            own.tree = None
        return batch
    parsed = compress(zip(batch.slices(), batch.metadata, strict=True), batch.lengths.tolist())
    for (words, own), (rank, parse) in zip(parsed, _ranked(prediction.parses), strict=True):
        if prediction.heads is not None or not options.only:
            own.tree = parse.tree and _with_forms(parse.tree, batch.forms.pick(words), own.tree)
        _add_comments(own, parse, rank, options)
    return batch


def _replace_trees(batch: Batch, inputs: ModelInput, heads: Array) -> None:
    """Write the new heads, and remove what described each old tree, unless all of it was kept."""
    if "deps" in batch.columns:
        is_kept = inputs.is_given("head") & inputs.is_given("deprel")
        _remove_enhanced_graphs(batch, _word_counts(batch, ~is_kept) > 0)
    if inputs.given_heads is not None:
        heads = np.where(inputs.is_given("head"), batch.heads, heads)
    batch.heads = heads
    if "deprel" not in inputs.given:
        batch.columns.pop("deprel", None)


def _word_counts(batch: Batch, mask: Array) -> Array:
    """For each sentence, how many of its words a mask has."""
    return np.diff(offsets(mask)[batch.bounds])


def _remove_enhanced_graphs(batch: Batch, sentences: Array) -> None:
    """For a mask of sentences, blank DEPS, or PHEAD and PDEPREL, and drop the empty nodes."""
    if "deps" not in batch.columns:
        return
    words = sentences.repeat(batch.lengths)
    batch.columns["misc"] = batch.columns["misc"].filled(
        words & batch.has_projective_heads(), BLANK
    )
    batch.columns["deps"] = batch.columns["deps"].filled(words, BLANK)
    for index in np.flatnonzero(sentences).tolist():
        batch.metadata[index].empty_nodes = []


def replace_graphs(batch: Batch, deps: Strings) -> None:
    _remove_enhanced_graphs(batch, np.ones(len(batch), bool))
    batch.columns["deps"] = deps


def _as_decimals(probabilities: Array) -> Categorical:
    scale = 10**_DECIMALS
    rounded = np.rint(np.minimum(probabilities.astype(np.float64), 1) * scale)
    distinct, ids = np.unique(rounded, return_inverse=True)
    return Categorical(
        Strings.of([f"{each / scale:.{_DECIMALS}f}" for each in distinct.tolist()]), ids
    )


def _ranked(parses: list[ParseInfo]) -> Iterator[tuple[int, ParseInfo]]:
    for _, of_one_sentence in groupby(parses, lambda parse: parse.sentence):
        yield from enumerate(of_one_sentence, 1)


def _with_forms(tree: Tree, forms: list[str], old_tree: Tree | None) -> Tree | None:
    """The tree with the user's spelling of its words, and any old tree's way to write brackets."""
    if old_tree and list(map(unescaped, old_tree.words())) == forms:
        forms = old_tree.words()
    remaining = iter(forms)
    return tree.rebuilt(lambda leaf: Tree(leaf.label, (next(remaining),)))


def _add_comments(own: Metadata, parse: ParseInfo, rank: int, options: ParseOptions) -> None:
    if parse.fallback:
        own.comments.append(f"# fallback = {parse.fallback}")
    if options.kbest:
        own.comments = [
            f"{line.rstrip()}-{rank}" if comment_key(line) == "sent_id" else line
            for line in own.comments
            if rank == 1 or not comment_key(line).startswith(_FIRST_PARSE_ONLY)
        ]
        own.comments += [f"# rank = {rank}", f"# log_prob = {min(parse.log_prob or 0, 0):.4f}"]
    if options.confidence and not options.only:
        own.comments.append(f"# tree_prob = {min(math.exp(parse.log_prob or 0), 1):.4g}")


def blank_later_stages(batch: Batch, inputs: ModelInput, only: str) -> None:
    """Blank the columns that lie past the requested stage, except for what was to be kept."""
    for name in ANNOTATION if only == "tokens" else TREE_COLUMNS:
        if name in inputs.given:
            batch.columns[name] = inputs.given[name]
        else:
            batch.columns.pop(name, None)
    batch.heads = (
        np.full(len(batch.forms), UNKNOWN) if inputs.given_heads is None else inputs.given_heads
    )
    has_no_heads = _word_counts(batch, batch.heads != UNKNOWN) == 0
    _remove_enhanced_graphs(batch, has_no_heads)
    for index in np.flatnonzero(has_no_heads).tolist():
        batch.metadata[index].tree = None
