import numpy as np
import pytest

import depparse
from depparse.base.stored import Stored
from depparse.models.biaffine.bilstm.network import embeddings as module
from depparse.models.biaffine.bilstm.network.embeddings import COARSE, EXACT, FINE, Embeddings
from tests.samples import TRAIN


@pytest.fixture(scope="module")
def table():
    random = np.random.default_rng(0)
    return (random.standard_normal((3000, 32)) * random.uniform(0.01, 2, (3000, 1))).astype("f4")


@pytest.fixture(scope="module")
def compressed(table):
    return Embeddings.of(table, np.arange(3, dtype=np.int8).repeat(1000))


def test_each_tier_has_the_error_of_its_bits(table, compressed):
    restored = Embeddings.restore(Stored(compressed.state()), *table.shape).rows.dequantize()
    errors = ((restored - table) ** 2).sum(axis=1) / (table**2).sum(axis=1)
    # For a Gaussian, b bits a dimension leave about 4 ** -b of the variance.
    for tier, most in ((EXACT, 1e-3), (FINE, 0.1), (COARSE, 0.33)):
        assert errors[compressed.tiers == tier].mean() < most


def test_fine_tuning_keeps_the_codes_of_rows_that_stay_and_makes_the_others_exact(compressed):
    sources = np.array([2500, 1500, 1501, 5, -1])
    table = compressed.rows.dequantize()[sources] * np.float32(1.01)
    table[2] *= -1
    tuned = compressed.tuned(table, sources)
    assert tuned.tiers.tolist() == [COARSE, FINE, EXACT, EXACT, EXACT]
    assert (tuned.rows.dequantize()[:2] == compressed.rows.dequantize()[sources[:2]]).all()
    np.testing.assert_allclose(tuned.rows.dequantize()[2:], table[2:], atol=0.03)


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
