from hypothesis import given
from hypothesis import strategies as st

from depparse.base.automaton import ABSENT, Automaton
from depparse.base.stored import Stored

words = st.text("abя語", max_size=5)


@given(st.dictionaries(words, st.integers(0, 2)), st.lists(words))
def test_it_is_the_smallest_automaton_for_its_dictionary(mapping, others):
    automaton = Automaton.restore(Stored(Automaton.of(mapping).state()), 3)
    assert list(automaton.items()) == sorted(mapping.items())
    assert [automaton.get(word) for word in others] == [mapping.get(x, ABSENT) for x in others]
    # By Myhill and Nerode, it has a state for each distinct set of continuations.
    starts = {word[:size] for word in mapping for size in range(len(word) + 1)} | {""}
    continuations = {
        frozenset((word[len(start) :], x) for word, x in mapping.items() if word.startswith(start))
        for start in starts
    }
    assert len(automaton.values) == len(continuations)
