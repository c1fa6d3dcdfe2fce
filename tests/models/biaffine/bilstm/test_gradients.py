"""Each backward pass against finite differences, in double precision."""

import numpy as np
import pytest

import depparse
from depparse.models.biaffine.arcs import DECODERS
from depparse.models.biaffine.bilstm.kernels import layers
from depparse.models.biaffine.bilstm.kernels.lstm import lstm
from depparse.models.biaffine.bilstm.kernels.packing import Packing
from depparse.models.biaffine.bilstm.network.shape import Shape
from depparse.models.biaffine.bilstm.training.examples import Examples
from depparse.models.biaffine.bilstm.training.float_network import FloatNetwork
from depparse.models.biaffine.bilstm.training.hyperparameters import Hyperparameters
from depparse.models.biaffine.bilstm.training.model_setup import ModelSetup
from depparse.models.biaffine.tree_loss import tree_loss
from depparse.models.protocol import Training
from tests.oracles import all_trees, parts_of
from tests.samples import TRAIN

LENGTHS = np.array([3, 1, 4])
WORDS = LENGTHS.sum()


def directional_slope(loss, array, direction, step):
    original = array.copy()
    array[...] = original + step * direction
    above = loss()
    array[...] = original - step * direction
    below = loss()
    array[...] = original
    return (above - below) / (2 * step)


def check_layer(layer, *shapes, tolerance=1e-6):
    random = np.random.default_rng(0)
    arguments = [0.5 * random.standard_normal(shape) for shape in shapes]
    out, backward = layer(*arguments)
    pull = random.standard_normal(out.shape)
    for argument, gradient in zip(arguments, backward(pull.copy()), strict=True):
        for direction in random.standard_normal((3, *argument.shape)):
            expected = directional_slope(
                lambda: (layer(*arguments)[0] * pull).sum(), argument, direction, 1e-6
            )
            assert (gradient * direction).sum() == pytest.approx(expected, tolerance, tolerance)


def test_linear():
    check_layer(layers.linear, (4, 3), (3, 5), 5)


def test_leaky_relu():
    check_layer(layers.leaky_relu, (4, 5))


def test_arc_scores():
    shapes = (WORDS, 5), (WORDS, 5), 5, 2 * layers.MAX_DISTANCE + 1
    check_layer(lambda *arrays: layers.arc_scores(*arrays, LENGTHS), *shapes)


def test_sibling_scores():
    off_diagonal = np.concatenate([1 - np.eye(n).ravel() for n in LENGTHS])

    def layer(vectors, distance):
        scores, backward = layers.sibling_scores(vectors, distance, LENGTHS)
        return scores * off_diagonal, lambda gradient: backward(gradient * off_diagonal)

    check_layer(layer, (WORDS, 6), 2 * layers.MAX_DISTANCE + 1)


def test_pair_features():
    check_layer(lambda *arrays: layers.pair_features(*arrays, np.array([1, 1, 0])), (3, 4), (3, 4))


def test_embedding():
    ids = np.array([[0, 2, -1], [2, 2, 1]], np.int32)

    def layer(table):
        return layers.embed(table, np.ones(3), ids), lambda gradient: layers.sum_by_row(
            gradient, ids
        )[1:]

    check_layer(layer, (3, 4))


def test_cross_entropy():
    def layer(logits):
        loss, gradient = layers.cross_entropy(logits, np.array([2, -1, 0]), smoothing=0.1)
        return np.array(loss), lambda pull: (pull * gradient,)

    check_layer(layer, (3, 4))


@pytest.mark.parametrize("side", [0, 1])
def test_lstm(side):
    steps, mask = Packing.of(LENGTHS).steps, 1.5 * (np.random.default_rng(1).random((3, 16)) > 0.3)
    shapes = (WORDS, 6), (6, 64), 64, (16, 64)
    # The backward pass uses tanh's exact derivative, and the forward pass an approximation.
    check_layer(lambda *arrays: lstm(*arrays, steps, side, mask), *shapes, tolerance=2e-3)


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize(
    "heads", [(2, 0, 2, 3), (2, -1, -1, 3), (3, 4, 0, 3), (0, 1, 0, 3), (-1,) * 4]
)
def test_tree_loss_sums_over_the_trees_that_keep_the_most_given_heads(decoder, heads):
    arcs = np.random.default_rng(2).standard_normal((2 if decoder == "projective" else 1, 16))
    trees = all_trees(4, decoder == "projective")
    agreement = np.array([np.equal(tree, heads).sum() for tree in trees])

    def brute_force():
        scores = np.array([arcs.reshape(-1, 4, 4)[parts_of(t, len(arcs))].sum() for t in trees])
        return np.logaddexp.reduce(scores) - np.logaddexp.reduce(
            scores[agreement == agreement.max()]
        )

    exact = np.array([heads in trees])
    loss, gradient = tree_loss(arcs, np.array([4]), np.array(heads), exact, DECODERS[decoder])
    assert loss == pytest.approx(brute_force(), abs=1e-4)
    expected = [
        directional_slope(brute_force, arcs, unit, 1e-5)
        for unit in np.eye(arcs.size).reshape(-1, *arcs.shape)
    ]
    assert gradient.ravel() == pytest.approx(expected, abs=1e-4)


def test_the_whole_network():
    sentences = list(depparse.read(TRAIN))[:5]
    options = dict.fromkeys(("layers", "width", "vectors", "lexicon")) | {"decoder": "projective"}
    setup, random = (
        ModelSetup.of(
            sentences,
            Training("neural", sentences, options=options),
            None,
            Hyperparameters(1, 1, 0),
        ),
        np.random.default_rng(3),
    )
    network = FloatNetwork(
        Shape(16, 3, 16, 16, 16, 8), setup.scheme.inventory, DECODERS["projective"], 0.2
    )
    batch = Examples([sentences], setup.features, setup.scheme.inventory, True, True).batch(
        np.arange(5), random
    )
    weights = network.initial(len(setup.features), random)
    weights = {name: 0.15 * random.standard_normal(array.shape) for name, array in weights.items()}

    def run():
        return network.loss_and_gradients(weights, batch, np.random.default_rng(4))

    _, gradients = run()
    rows, by_row = layers.sum_by_row(gradients["embeddings"], batch.features)
    gradients["embeddings"] = np.zeros_like(weights["embeddings"])
    gradients["embeddings"][rows] = by_row
    for name, array in weights.items():
        direction = gradients[name] / np.linalg.norm(gradients[name])
        expected = directional_slope(lambda: run()[0], array, direction, 1e-3)
        assert np.linalg.norm(gradients[name]) == pytest.approx(expected, rel=0.02), name
