"""A parsed sentence as people type it in messages, with the analysis carried over."""

import unicodedata
from collections.abc import Mapping
from random import Random

from depparse.data.sentence import Sentence
from scripts.recipes.editing import part_of

_SHORTENING = 0.6  # the share of the words


def pairs_in(text: str) -> dict[str, str]:
    """From words such as `porque:pq`."""
    return dict(pair.split(":") for pair in text.split())


def unaccented(form: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFD", form) if each.isascii())


def as_typed(
    sentence: Sentence, shortened: Mapping[str, str], unaccented_share: float, random: Random
) -> Sentence:
    """In lower case, with no full stop, and with some common words shortened."""
    has_stop = (
        sentence.forms[-1] == "." and sentence.heads[-1] and len(sentence) not in sentence.heads
    )
    copy = part_of(sentence, sentence[:-1] if has_stop else list(sentence))
    drops_accents = random.random() < unaccented_share
    for word in copy:
        form = word.form.lower()
        form = shortened.get(form, form) if random.random() < _SHORTENING else form
        # A word of one letter keeps its accent, as "é" would be "e".
        is_changed = drops_accents and form.isalpha() and len(form) > 1
        word.form = (unaccented(form) or form) if is_changed else form
    return copy
