import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.base import string_memo
from depparse.base.string_memo import StringMemo
from depparse.base.strings import Strings

words = st.lists(st.tuples(st.text("ab\0😀", max_size=3), st.integers(0, 2)), max_size=30)


@given(st.lists(words, max_size=8))
def test_a_memo_gives_what_it_would_compute_even_as_it_fills(batches):
    def row(text, salt):
        return [len(text), sum(k * ord(letter) for k, letter in enumerate(text, 1)), salt]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(string_memo, "CAPACITY", 16)
        memo = StringMemo(3, np.int64)
        for batch in batches:
            strings = Strings.of([text for text, _ in batch])
            salts = np.array([salt for _, salt in batch], np.int64)
            found = memo.rows(strings, lambda new, b=batch: [row(*b[k]) for k in new], salts)
            assert found.tolist() == [row(*each) for each in batch]


def test_each_string_is_computed_once_and_a_failure_leaves_nothing_behind():
    memo, asked = StringMemo(1, np.int64), []
    with pytest.raises(ZeroDivisionError):
        memo.rows(Strings.of(["a"]), lambda _: 1 / 0)

    def compute(places):
        asked.append(places.tolist())
        return places[:, None] + 7

    assert memo.rows(Strings.of(["a", "b", "a"]), compute).tolist() == [[7], [8], [7]]
    assert memo.rows(Strings.of(["b", "c"]), compute).tolist() == [[8], [8]]
    assert asked == [[0, 1], [1]]
