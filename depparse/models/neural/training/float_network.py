"""The network in floats, with its loss and gradient. `scorer` is the same network for parsing."""

from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from depparse.base.arrays import Array
from depparse.models.graph_based.arcs import head_indices
from depparse.models.graph_based.inventory import TAG_COLUMNS, Labels
from depparse.models.graph_based.tree_loss import tree_loss
from depparse.models.neural.kernels import layers
from depparse.models.neural.kernels.lstm import lstm
from depparse.models.neural.kernels.packing import Packing
from depparse.models.neural.network.shape import Parameters, Shape
from depparse.models.neural.training.auxiliary_tasks import CLASSES, SIDE_TASKS

# Draws a dropout mask of so many rows and columns, at some multiple of the usual rate.
Mask = Callable[..., Array]
INPUT_DROPOUT, RECURRENT_DROPOUT = 1.25, 0.35

SMOOTHING = 0.1
TAG_WEIGHT = 0.5  # of each tag column's loss, beside those of the tree and the relations


@dataclass
class Minibatch:
    """Arrays over all its words, sentence by sentence. Unknown heads and classes are -1."""

    lengths: Array
    features: Array  # [word, slot]
    tags: Array  # [word, tag column]
    heads: Array
    relations: Array
    side_classes: Array  # [word, side task]
    exact: Array  # [sentence]: whether its heads are one of the decoder's trees


class Network:
    def __init__(self, shape: Shape, labels: Labels, decoder: ModuleType, dropout: float) -> None:
        self.shape, self.labels, self.decoder, self.dropout = shape, labels, decoder, dropout
        self.parts = labels.shared_parts()

    def initial(self, features: int, random: np.random.Generator) -> Parameters:
        shape, sizes = self.shape, (self.labels.tag_count, len(self.labels.classes["deprel"]))

        def normal(size: tuple[int, int], deviation: float) -> Array:
            return random.standard_normal(size, np.float32) * np.float32(deviation)

        weights = {
            name: normal(
                size, 0 if name in ("tagger", "biaffine", "labeller") else 0.7 / size[0] ** 0.5
            )
            for name, size in shape.matrices(*sizes).items()
        }
        for name, size in shape.vectors(*sizes).items():
            weights[name] = np.zeros(size, np.float32)
            if name.startswith("input"):
                weights[name][shape.width : 2 * shape.width] = 1  # the forget gate starts open
        weights["siblings"] /= 2
        for name, task in SIDE_TASKS.items():
            inputs = shape.width * (task.halves[1] - task.halves[0])
            weights[name] = np.zeros((inputs, CLASSES), np.float32)
            weights[f"{name}.bias"] = np.zeros(CLASSES, np.float32)
        weights["parts"] = np.zeros((2 * shape.width, len(self.parts)), np.float32)
        return weights | {"embeddings": normal((features, shape.embedding), 0.12)}

    def tagger_weights(self, weights: Parameters) -> Array:
        return weights["tagger"] + weights["parts"] @ self.parts

    def gradient(
        self, weights: Parameters, batch: Minibatch, random: np.random.Generator
    ) -> tuple[float, Parameters]:
        """The batch's summed loss and its slopes. Those under "embeddings" are one a word."""
        slopes: Parameters = {}
        table, packing = weights["embeddings"], Packing.of(batch.lengths)
        to_words, to_rows = packing.row_of_word, packing.word_of_row

        def mask(rows: int, columns: int, severity: float = 1.0) -> Array:
            draws = np.frombuffer(random.bytes(rows * columns), np.uint8).reshape(rows, columns)
            cut = round(256 * severity * self.dropout)
            return (draws >= cut) * table.dtype.type(256 / (256 - cut))

        states = [layers.embed(table, np.ones(len(table), table.dtype), batch.features[to_rows])]
        passes = []
        for layer in range(self.shape.layers):
            state, backward = self._bilstm(weights, layer, states[-1], packing, mask, slopes)
            states.append(state)
            passes.append(backward)

        kept = mask(*states[-1].shape)
        outputs = [state[to_words] * kept for state in states[1:]]
        by_outputs = [np.zeros_like(output) for output in outputs]
        loss, by_outputs[-1] = self._link(weights, outputs[-1], batch, mask, slopes)
        tag_loss, by_tagged = self._tag(weights, outputs[self.shape.tag_layer], batch, slopes)
        by_outputs[self.shape.tag_layer] += by_tagged
        for (name, task), gold in zip(SIDE_TASKS.items(), batch.side_classes.T, strict=True):
            seen = slice(*(half * self.shape.width for half in task.halves))
            logits, backward = _linear(weights, name, outputs[task.layer][:, seen], slopes)
            side_loss, by_logits = layers.cross_entropy(logits, gold)
            by_outputs[task.layer][:, seen] += backward(task.weight * by_logits)
            loss += task.weight * side_loss

        slope = np.zeros_like(kept)
        for backward, by_output in zip(passes[::-1], by_outputs[::-1], strict=True):
            slope = backward(slope + (by_output * kept)[to_rows])
        slopes["embeddings"] = slope[to_words]
        return loss + tag_loss, slopes

    def _bilstm(
        self,
        weights: Parameters,
        layer: int,
        inputs: Array,
        packing: Packing,
        mask: Mask,
        slopes: Parameters,
    ) -> tuple[Array, Callable[[Array], Array]]:
        """Both directions side by side. Each layer after the first adds to its input."""
        kept = mask(*inputs.shape, 1.0 if layer else INPUT_DROPOUT)
        dropped, halves, passes = inputs * kept, [], {}
        for side in range(2):
            names = f"input{layer}.{side}", f"input{layer}.{side}.bias", f"recurrent{layer}.{side}"
            matrix, bias, recurrent = (weights[name] for name in names)
            memory = mask(int(packing.steps[1]), self.shape.width, RECURRENT_DROPOUT)
            half, passes[names] = lstm(
                dropped, matrix, bias, recurrent, packing.steps, side, memory
            )
            halves.append(half)

        def backward(slope: Array) -> Array:
            by_dropped = []
            for (names, lstm_backward), half in zip(
                passes.items(), np.hsplit(slope, 2), strict=True
            ):
                by_inputs, *by_own = lstm_backward(half)
                slopes.update(zip(names, by_own, strict=True))
                by_dropped.append(by_inputs)
            through = (by_dropped[0] + by_dropped[1]) * kept
            return slope + through if layer else through

        return np.hstack(halves) + inputs if layer else np.hstack(halves), backward

    def _tag(
        self, weights: Parameters, states: Array, batch: Minibatch, slopes: Parameters
    ) -> tuple[float, Array]:
        logits, backward = layers.linear(
            states, self.tagger_weights(weights), weights["tagger.bias"]
        )
        results = [
            layers.cross_entropy(logits[:, self.labels.spans[column]], gold, SMOOTHING)
            for column, gold in zip(TAG_COLUMNS, batch.tags.T, strict=True)
        ]
        slope = TAG_WEIGHT * np.hstack([slope for _, slope in results])
        by_states, slopes["tagger"], slopes["tagger.bias"] = backward(slope)
        slopes["parts"] = slopes["tagger"] @ self.parts.T
        return TAG_WEIGHT * sum(loss for loss, _ in results), by_states

    def _link(
        self,
        weights: Parameters,
        states: Array,
        batch: Minibatch,
        mask: Mask,
        slopes: Parameters,
    ) -> tuple[float, Array]:
        lengths = batch.lengths
        projected, projection_backward = _linear(weights, "projection", states, slopes)
        vectors, relu_backward = layers.leaky_relu(projected)
        kept = mask(len(lengths), vectors.shape[1]).repeat(lengths, axis=0)
        arc_head, arc_child, label_head, label_child = np.hsplit(vectors * kept, self.shape.cuts)
        wanted, biaffine_backward = _linear(weights, "biaffine", arc_child, slopes)
        arcs, arcs_backward = layers.arc_scores(
            arc_head, wanted, weights["root"], weights["distance"], lengths
        )
        as_sibling, as_sibling_backward = _linear(weights, "siblings", states, slopes)
        siblings, siblings_backward = layers.sibling_scores(
            as_sibling, weights["sibling_distance"], lengths
        )
        head_of = head_indices(batch.heads, lengths)
        pairs, pairs_backward = layers.pair_features(label_child, label_head, head_of)
        logits, labeller_backward = _linear(weights, "labeller", pairs, slopes)

        parts = np.stack([arcs, siblings] if self.shape.sibling else [arcs])
        arc_loss, by_parts = tree_loss(parts, lengths, batch.heads, batch.exact, self.decoder)
        label_loss, by_logits = layers.cross_entropy(logits, batch.relations, SMOOTHING)

        by_label_child, by_label_head = pairs_backward(labeller_backward(by_logits))
        by_as_sibling, slopes["sibling_distance"] = siblings_backward(by_parts[1:].sum(axis=0))
        by_arc_head, by_wanted, slopes["root"], slopes["distance"] = arcs_backward(by_parts[0])
        pieces = [by_arc_head, biaffine_backward(by_wanted), by_label_head, by_label_child]
        by_states = projection_backward(*relu_backward(np.hstack(pieces) * kept))
        return arc_loss + label_loss, by_states + as_sibling_backward(by_as_sibling)


def _linear(
    weights: Parameters, name: str, inputs: Array, slopes: Parameters
) -> tuple[Array, Callable[[Array], Array]]:
    """A linear layer whose backward pass records its parameters' slopes."""
    out, backward = layers.linear(inputs, weights[name], weights[f"{name}.bias"])

    def recording(slope: Array) -> Array:
        by_inputs, slopes[name], slopes[f"{name}.bias"] = backward(slope)
        return by_inputs

    return out, recording
