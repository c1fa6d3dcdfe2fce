import numpy as np
import pytest

import depparse
from depparse.base.stored import Stored
from depparse.models.biaffine.bilstm.kernels.embedding import Scratch, embed_words
from depparse.models.biaffine.bilstm.network import embeddings as module
from depparse.models.biaffine.bilstm.network.embeddings import COARSE, EXACT, FINE, Embeddings
from depparse.models.biaffine.int8.matmul import Quantized
from depparse.models.biaffine.int8.microkernel import ZERO_POINT
from tests.samples import TRAIN


@pytest.fixture(scope="module")
def table():
    random = np.random.default_rng(0)
    return (random.standard_normal((3000, 32)) * random.uniform(0.01, 2, (3000, 1))).astype("f4")


@pytest.fixture(scope="module")
def compressed(table):
    return Embeddings.of(table, np.arange(3, dtype=np.int8).repeat(1000))


def test_each_tier_has_the_error_of_its_bits(table, compressed):
    restored = Embeddings.restore(Stored(compressed.state()), *table.shape).dequantize()
    errors = ((restored - table) ** 2).sum(axis=1) / (table**2).sum(axis=1)
    # For a Gaussian, b bits a dimension leave about 4 ** -b of the variance.
    for tier, most in ((EXACT, 1e-3), (FINE, 0.1), (COARSE, 0.33)):
        assert errors[compressed.tiers == tier].mean() < most


@pytest.mark.parametrize("tiers", [[EXACT], [COARSE, EXACT], [FINE, COARSE, EXACT, FINE]])
def test_a_word_s_input_is_the_sum_of_its_decoded_rows(table, tiers):
    embeddings = Embeddings.of(table, np.resize(np.array(tiers, np.int8), len(table)))
    features = np.random.default_rng(0).integers(0, len(table), (40, 6), np.int32)
    features[::3, 2] = -1
    types, out = np.arange(50) % 40, Quantized.empty(50, table.shape[1])
    scratch, state = Scratch.sized(embeddings.table, features), np.ones((1, 1), np.float32)
    embed_words(embeddings.table, features, types, np.arange(50), scratch, state, out)
    sums = (embeddings.dequantize()[features] * (features >= 0)[:, :, None]).sum(axis=1)
    levels = out.values[:50].astype(int) - ZERO_POINT
    assert np.abs(levels - sums[types] / out.scales[:50, None]).max() < 0.501


def test_fine_tuning_keeps_the_codes_of_rows_that_stay_and_makes_the_others_exact(compressed):
    sources = np.array([2500, 1500, 1501, 5, -1])
    table = compressed.dequantize()[sources] * np.float32(1.01)
    table[2] *= -1
    tuned = compressed.tuned(table, sources)
    assert tuned.tiers.tolist() == [COARSE, FINE, EXACT, EXACT, EXACT]
    assert (tuned.dequantize()[:2] == compressed.dequantize()[sources[:2]]).all()
    np.testing.assert_allclose(tuned.dequantize()[2:], table[2:], atol=0.03)


def test_a_compressed_model_parses_as_it_did_before_it_was_saved(monkeypatch, gold):
    monkeypatch.setattr(module, "EXACT_ROWS", 20)
    monkeypatch.setattr(module, "_FEWEST_CODED", 20)
    first = depparse.train(depparse.read(TRAIN), layers=1, width=32, epochs=3)
    first.save("first")
    second = depparse.train(depparse.read(TRAIN), init="first", epochs=1)
    second.save("second")
    for parser, name in ((first, "first"), (second, "second")):
        assert parser._pipeline.model.scorer.embeddings.coded
        assert depparse.load(name).parse(gold, confidence=True) == parser.parse(
            gold, confidence=True
        )
