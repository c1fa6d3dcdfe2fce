"""The network in floats, with its loss and backpropagation.

`network/quantized.py` has the formulas of the forward pass.

    loss = -log P(tree) + cross-entropy of the labels + TAG_WEIGHT * that of each tag column
           + the auxiliary tasks' losses
"""

from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from depparse.base.arrays import Array
from depparse.models.biaffine.arcs import head_indices
from depparse.models.biaffine.bilstm.kernels import layers
from depparse.models.biaffine.bilstm.kernels.lstm import lstm
from depparse.models.biaffine.bilstm.kernels.packing import Packing
from depparse.models.biaffine.bilstm.network.shape import Parameters, Shape
from depparse.models.biaffine.bilstm.training.auxiliary_tasks import AUXILIARY_TASKS, CLASSES
from depparse.models.biaffine.inventory import TAG_COLUMNS, ClassInventory
from depparse.models.biaffine.tree_loss import tree_loss

# Draws a dropout mask of so many rows and columns, at some multiple of the usual rate.
Mask = Callable[..., Array]
INPUT_DROPOUT, RECURRENT_DROPOUT = 1.25, 0.35  # as such multiples

LABEL_SMOOTHING = 0.1
TAG_WEIGHT = 0.5  # of each tag column's loss, beside those of the tree and the labels


@dataclass
class Minibatch:
    """Arrays over all its words, sentence by sentence. Unknown heads and classes are -1."""

    lengths: Array
    features: Array  # [word, slot]
    tags: Array  # [word, tag column]
    heads: Array
    labels: Array
    auxiliary_classes: Array  # [word, auxiliary task]
    exact: Array  # [sentence]: whether its heads are one of the decoder's trees


class FloatNetwork:
    def __init__(
        self, shape: Shape, inventory: ClassInventory, decoder: ModuleType, dropout: float
    ) -> None:
        self.shape, self.inventory, self.decoder, self.dropout = shape, inventory, decoder, dropout
        self.parts = inventory.shared_parts()

    def initial(self, features: int, random: np.random.Generator) -> Parameters:
        shape, sizes = self.shape, (self.inventory.tag_count, len(self.inventory.classes["deprel"]))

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
        for name, task in AUXILIARY_TASKS.items():
            inputs = shape.width * (task.halves[1] - task.halves[0])
            weights[name] = np.zeros((inputs, CLASSES), np.float32)
            weights[f"{name}.bias"] = np.zeros(CLASSES, np.float32)
        weights["parts"] = np.zeros((2 * shape.width, len(self.parts)), np.float32)
        return weights | {"embeddings": normal((features, shape.embedding), 0.12)}

    def tagger_weights(self, weights: Parameters) -> Array:
        return weights["tagger"] + weights["parts"] @ self.parts

    def loss_and_gradients(
        self, weights: Parameters, batch: Minibatch, random: np.random.Generator
    ) -> tuple[float, Parameters]:
        """The summed loss and its gradients. That of "embeddings" has a row for each word."""
        gradients: Parameters = {}
        table, packing = weights["embeddings"], Packing.of(batch.lengths)
        to_words, to_rows = packing.row_of_word, packing.word_of_row

        def mask(rows: int, columns: int, severity: float = 1.0) -> Array:
            draws = np.frombuffer(random.bytes(rows * columns), np.uint8).reshape(rows, columns)
            cut = round(256 * severity * self.dropout)
            return (draws >= cut) * table.dtype.type(256 / (256 - cut))

        states = [layers.embed(table, np.ones(len(table), table.dtype), batch.features[to_rows])]
        passes = []
        for layer in range(self.shape.layers):
            state, backward = self._bilstm(weights, layer, states[-1], packing, mask, gradients)
            states.append(state)
            passes.append(backward)

        dropout_mask = mask(*states[-1].shape)
        outputs = [state[to_words] * dropout_mask for state in states[1:]]
        grad_outputs = [np.zeros_like(output) for output in outputs]
        loss, grad_outputs[-1] = self._parse(weights, outputs[-1], batch, mask, gradients)
        tag_loss, grad_tagged = self._tag(weights, outputs[self.shape.tag_layer], batch, gradients)
        grad_outputs[self.shape.tag_layer] += grad_tagged
        for (name, task), gold in zip(
            AUXILIARY_TASKS.items(), batch.auxiliary_classes.T, strict=True
        ):
            first, last = task.halves
            visible = slice(first * self.shape.width, last * self.shape.width)
            logits, backward = _linear(weights, name, outputs[task.layer][:, visible], gradients)
            auxiliary_loss, grad_logits = layers.cross_entropy(logits, gold)
            grad_outputs[task.layer][:, visible] += backward(task.weight * grad_logits)
            loss += task.weight * auxiliary_loss

        gradient = np.zeros_like(dropout_mask)
        for backward, grad_output in zip(passes[::-1], grad_outputs[::-1], strict=True):
            gradient = backward(gradient + (grad_output * dropout_mask)[to_rows])
        gradients["embeddings"] = gradient[to_words]
        return loss + tag_loss, gradients

    def _bilstm(
        self,
        weights: Parameters,
        layer: int,
        inputs: Array,
        packing: Packing,
        mask: Mask,
        gradients: Parameters,
    ) -> tuple[Array, Callable[[Array], Array]]:
        """Both directions side by side. Each layer after the first adds to its input."""
        dropout_mask = mask(*inputs.shape, 1.0 if layer else INPUT_DROPOUT)
        dropped, halves, passes = inputs * dropout_mask, [], {}
        for side in range(2):
            names = f"input{layer}.{side}", f"input{layer}.{side}.bias", f"recurrent{layer}.{side}"
            matrix, bias, recurrent = (weights[name] for name in names)
            recurrent_mask = mask(int(packing.steps[1]), self.shape.width, RECURRENT_DROPOUT)
            half, passes[names] = lstm(
                dropped, matrix, bias, recurrent, packing.steps, side, recurrent_mask
            )
            halves.append(half)

        def backward(gradient: Array) -> Array:
            grad_dropped = []
            for (names, lstm_backward), half in zip(
                passes.items(), np.hsplit(gradient, 2), strict=True
            ):
                grad_inputs, *grad_own = lstm_backward(half)
                gradients.update(zip(names, grad_own, strict=True))
                grad_dropped.append(grad_inputs)
            through = (grad_dropped[0] + grad_dropped[1]) * dropout_mask
            return gradient + through if layer else through

        return np.hstack(halves) + inputs if layer else np.hstack(halves), backward

    def _tag(
        self, weights: Parameters, states: Array, batch: Minibatch, gradients: Parameters
    ) -> tuple[float, Array]:
        logits, backward = layers.linear(
            states, self.tagger_weights(weights), weights["tagger.bias"]
        )
        results = [
            layers.cross_entropy(logits[:, self.inventory.spans[column]], gold, LABEL_SMOOTHING)
            for column, gold in zip(TAG_COLUMNS, batch.tags.T, strict=True)
        ]
        gradient = TAG_WEIGHT * np.hstack([gradient for _, gradient in results])
        grad_states, gradients["tagger"], gradients["tagger.bias"] = backward(gradient)
        gradients["parts"] = gradients["tagger"] @ self.parts.T
        return TAG_WEIGHT * sum(loss for loss, _ in results), grad_states

    def _parse(
        self,
        weights: Parameters,
        states: Array,
        batch: Minibatch,
        mask: Mask,
        gradients: Parameters,
    ) -> tuple[float, Array]:
        lengths = batch.lengths
        projected, projection_backward = _linear(weights, "projection", states, gradients)
        vectors, relu_backward = layers.leaky_relu(projected)
        dropout_mask = mask(len(lengths), vectors.shape[1]).repeat(lengths, axis=0)
        arc_head, arc_child, label_head, label_child = np.hsplit(
            vectors * dropout_mask, self.shape.cuts
        )
        transformed, biaffine_backward = _linear(weights, "biaffine", arc_child, gradients)
        arcs, arcs_backward = layers.arc_scores(
            arc_head, transformed, weights["root"], weights["distance"], lengths
        )
        as_sibling, as_sibling_backward = _linear(weights, "siblings", states, gradients)
        siblings, siblings_backward = layers.sibling_scores(
            as_sibling, weights["sibling_distance"], lengths
        )
        head_of = head_indices(batch.heads, lengths)
        pairs, pairs_backward = layers.pair_features(label_child, label_head, head_of)
        logits, labeller_backward = _linear(weights, "labeller", pairs, gradients)

        parts = np.stack([arcs, siblings] if self.shape.sibling else [arcs])
        arc_loss, grad_parts = tree_loss(parts, lengths, batch.heads, batch.exact, self.decoder)
        label_loss, grad_logits = layers.cross_entropy(logits, batch.labels, LABEL_SMOOTHING)

        grad_label_child, grad_label_head = pairs_backward(labeller_backward(grad_logits))
        grad_as_sibling, gradients["sibling_distance"] = siblings_backward(
            grad_parts[1:].sum(axis=0)
        )
        grad_arc_head, grad_wanted, gradients["root"], gradients["distance"] = arcs_backward(
            grad_parts[0]
        )
        pieces = [grad_arc_head, biaffine_backward(grad_wanted), grad_label_head, grad_label_child]
        grad_states = projection_backward(*relu_backward(np.hstack(pieces) * dropout_mask))
        return arc_loss + label_loss, grad_states + as_sibling_backward(grad_as_sibling)


def _linear(
    weights: Parameters, name: str, inputs: Array, gradients: Parameters
) -> tuple[Array, Callable[[Array], Array]]:
    """A linear layer whose backward pass records its parameters' gradients."""
    out, backward = layers.linear(inputs, weights[name], weights[f"{name}.bias"])

    def recording(gradient: Array) -> Array:
        grad_inputs, gradients[name], gradients[f"{name}.bias"] = backward(gradient)
        return grad_inputs

    return out, recording
