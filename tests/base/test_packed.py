"""Packed collections behave as the plain ones do."""

import pickle

import pytest

from depparse.base.packed import PackedMap, PackedSet, PackedStrings


@pytest.mark.parametrize("strings", [[], [""], ["a", "", "åäö", "猫 😀", "\x1f\u2028"]])
def test_strings_come_back_in_order(strings):
    packed = pickle.loads(pickle.dumps(PackedStrings(strings)))
    assert list(packed) == strings and len(packed) == len(strings)
    assert [packed[place] for place in range(len(strings))] == strings
    assert all(each in packed for each in strings) and "b" not in packed


def test_a_set_joins_a_plain_one_on_either_side():
    packed, plain = PackedSet(["a", "b"]), frozenset("bc")
    assert packed | plain == plain | packed == frozenset("abc")
    assert packed == frozenset("ab")


def test_a_map_is_unpacked_only_by_a_look_up():
    packed = PackedMap(["a", "b", "c"], ["x", "", "x"])
    assert (list(packed), list(packed.values())) == (["a", "b", "c"], ["x", "", "x"])
    assert not any(isinstance(each, dict) for each in vars(packed).values())
    assert packed == {"a": "x", "b": "", "c": "x"} and "d" not in packed


def test_a_map_needs_a_value_for_each_key():
    with pytest.raises(ValueError, match="differ in number"):
        PackedMap(["a"], [])
