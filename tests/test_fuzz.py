import pytest

from tests import fuzz


@pytest.mark.parametrize("target", fuzz.TARGETS)
def test_a_mutated_file_gives_a_result_or_an_error_that_names_it(target, tmp_path):
    results = {
        fuzz.attempt(target, seed, tmp_path) for seed in range(60 if target == "model" else 300)
    }
    assert results == {True, False}
