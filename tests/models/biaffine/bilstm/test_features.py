import re
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.lemmas.lexicon import NO_LEXICON
from depparse.models.biaffine.bilstm.network.features import common_features, normalised
from tests.samples import LANGUAGES, awkward_forms, bundled
from tests.segment.definition import PLAIN, shape_of


def names_of(form, lexicon):
    """By slot, with None for one that the form lacks."""
    word, shape = normalised(form), shape_of(form.translate(PLAIN).replace("’", "'"), 2)[:8]
    parts = re.split("[ '-]", word)
    names = [f"w{word}", f"v{word}", f"h{shape}"]
    names += [f"s{word[-size:]}" if size <= len(word) else None for size in range(1, 6)]
    names += [f"p{word[:size]}" if size <= len(word) else None for size in range(1, 5)]
    names += [f"f{parts[0]}", f"l{parts[-1]}"] if len(parts) > 1 else [None, None]
    return names + ["c" + " ".join(sorted(lexicon.lemmas(word)))] * bool(lexicon)


@cache
def ids_of(language):
    return {name: number for number, name in enumerate(bundled(language).model.features.values)}


@pytest.mark.parametrize("language", LANGUAGES)
@given(data=st.data())
def test_any_form_has_the_features_of_the_definition(language, data):
    features = bundled(language).model.features
    forms = data.draw(st.lists(awkward_forms(language), min_size=1, max_size=20)) * 2
    expected = [
        [ids_of(language).get(name, -1) for name in names_of(x, features.lexicon)] for x in forms
    ]
    assert features.of(forms).tolist() == expected
    for lexicon in (features.lexicon, NO_LEXICON):
        names = {
            name for form in forms for name in names_of(form, lexicon) if name and name[0] != "v"
        }
        assert set(common_features(forms, lexicon, 1000)) == names
