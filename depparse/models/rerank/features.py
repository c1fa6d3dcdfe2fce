"""The reranker's features: the kinds of Johnson et al.'s section 2, carried over to dependencies.

A few *general* features are real numbers. The rest count the words that match a template, each
identified by a hash of the text of its tags and words. All are part of the model format.
"""

import zlib
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.counting.counts import keys_of
from depparse.models.counting.lexicon import word_key
from depparse.models.eisner.model import EisnerModel
from depparse.models.rerank.lists import PANEL, CandidateList
from depparse.models.rerank.structure import Structure

GENERAL = (
    *(f"log P under {kind}" for kind in PANEL),
    *("left arguments", "right arguments", "left adjuncts", "right adjuncts"),
    *("high attachment", "low attachment", "link length", "right spine", "not right-branching"),
    *("parallel coordination", "non-parallel coordination", "unequal conjuncts"),
)
RULE = "rule"
TEMPLATES = (
    # Whole rules
    RULE,
    "rule word",
    "rule head_tag side",
    # Arguments and adjuncts, and their order
    "argument tag head_tag side",
    "tag head_tag inner_tag side",
    "tag inner_tag outer_tag side",
    "word inner_word side",
    "word inner_tag head_tag side",
    "tag inner_word head_tag side",
    # High and low attachment: how far a link reaches, and over what
    "tag head_tag side distance",
    "word head_tag side distance",
    "tag head_word side distance",
    "tag head_tag side passed",
    "tag head_tag side commas",
    "tag head_tag side like_head",
    "tag head_tag side verbs",
    "tag head_tag before head_after side",
    "tag head_tag after head_before side",
    "tag head_tag before head_before side",
    "tag head_tag after head_after side",
    # Branching: a phrase's weight, and what stands at its edges
    "tag side size closes",
    "tag head_tag first_tag before_phrase",
    "tag head_tag last_tag after_phrase",
    "tag before_phrase after_phrase",
    "tag first_tag last_tag",
    # Coordination
    "conjunction head_tag inner_tag outer_tag",
    "conjunction word head_tag grand_tag imbalance",
    # Head to head
    "word head_word side",
    "word tag head_tag side",
    "tag head_word head_tag side",
    # Grandparents
    "tag head_tag grand_tag side grand_side",
    "tag head_word grand_tag side grand_side",
    "word head_word grand_tag",
    "tag head_word grand_word",
    # Tags in their context
    "word tag",
    "tag before after",
)
# A child is an argument if its head's word calls for its tag this strongly.
ARGUMENT = 0.2
_CONJUNCTIONS, _VERBS = ("CC", "CCONJ", "CONJ", "KON"), ("V", "MD", "AUX")
_SIZES = np.array([0, 1, 2, 3, 4, 6, 9, 14, 24])


class Features(NamedTuple):
    general: Array  # [candidate, feature]
    keys: Array  # [candidate, word, template]


def _hashes(texts: Iterable[str]) -> Array:
    return np.array([zlib.crc32(text.encode()) for text in texts], np.int64)


def _arguments(model: EisnerModel, found: CandidateList, head_tag: Array, side: Array) -> Array:
    readings = found.search.readings
    words = np.append(readings.word[readings.first[:-1]], -1)
    fields = {
        "head_word": words[found.structure.head],
        "head_tag": head_tag,
        "side": side,
        "previous": np.array([readings.edge]),
        "tag": found.tags,
    }
    by_tag = model.tables["child_tag"].probability(fields)
    return model.tables["lexical_child_tag"].probability(fields, by_tag) >= ARGUMENT


def features_of(model: EisnerModel, found: CandidateList, forms: list[str]) -> Features:
    size, place = len(forms), np.arange(len(forms))
    names = [tag[0] for tag in model.tags.tags.values]
    tag = _hashes(map(" ".join, model.tags.tags.values))[found.tags]
    word = np.broadcast_to(_hashes(map(word_key, forms)), tag.shape)
    kin = Structure.of(found.heads, tag)

    def at(places: Array, values: Array, otherwise: int = 0) -> Array:
        """A place of -1 or `size` is outside the sentence."""
        padded = np.concatenate([values, np.full((len(values), 1), otherwise)], axis=1)
        return padded[np.arange(len(values))[:, None], places]

    def between(marked: Array) -> Array:
        totals = np.broadcast_to(marked, tag.shape).cumsum(axis=1)
        return np.minimum(at(high - 1, totals) - at(low, totals), 2)

    head, grand = kin.head, at(kin.head, kin.head, size)
    linked, side = head < size, np.where(place > head, RIGHT, LEFT)
    low, high = np.minimum(head, place), np.maximum(head, place)
    weight = kin.end - kin.start + 1
    # How many words lie between the head and this phrase: those of the closer siblings.
    passed = linked * np.maximum(np.where(side == RIGHT, kin.start - head, head - kin.end) - 1, 0)
    conjunction = np.array([name in _CONJUNCTIONS for name in names])[found.tags]
    # A conjunction stands between its conjuncts, or under the second, as in UD.
    first = np.where(kin.outer < size, np.where(kin.inner < size, kin.inner, head), grand)
    second = np.where(kin.outer < size, kin.outer, head)
    imbalance = np.abs(at(first, weight) - at(second, weight))
    parallel = at(first, tag) == at(second, tag)
    argument = _arguments(model, found, at(head, found.tags, len(names)), side)
    inside = (place > low[..., None]) & (place < high[..., None])
    last_word = max((k for k in place if forms[k][0].isalnum()), default=size - 1)

    fields = {
        "word": word,
        "tag": tag,
        RULE: kin.rule,
        "side": side,
        "argument": argument,
        "conjunction": conjunction,
        "grand_side": at(head, side),
        "distance": linked * np.searchsorted(_SIZES, high - low),
        "passed": np.searchsorted(_SIZES, passed),
        "size": np.searchsorted(_SIZES, weight),
        "imbalance": np.searchsorted(_SIZES, imbalance),
        "closes": kin.end >= last_word,
        "commas": between(np.array([not any(map(str.isalnum, form)) for form in forms])),
        "verbs": between(np.array([name.startswith(_VERBS) for name in names])[found.tags]),
        "like_head": np.minimum((inside & (tag[:, None] == at(head, tag)[..., None])).sum(2), 2),
    }
    for name, places in (("head", head), ("grand", grand), ("inner", kin.inner)):
        fields |= {f"{name}_tag": at(places, tag), f"{name}_word": at(places, word)}
    for name, places in {
        "outer_tag": kin.outer,
        "before": place - 1,
        "after": place + 1,
        "head_before": np.where(linked, head - 1, size),
        "head_after": np.minimum(head + 1, size),
        "first_tag": kin.start,
        "last_tag": kin.end,
        "before_phrase": kin.start - 1,
        "after_phrase": kin.end + 1,
    }.items():
        fields[name] = at(places, tag)
    salts = _hashes(TEMPLATES)
    keys = np.stack([keys_of(fields, template.split()) for template in TEMPLATES], axis=2) + salts
    keys[..., [t.startswith("conjunction") for t in TEMPLATES]] *= conjunction[..., None]

    counts = (
        *(
            linked & (argument == sort) & (side == each)
            for sort in (True, False)
            for each in (LEFT, RIGHT)
        ),
        np.log1p(passed),
        linked & (passed == 0),
        linked * np.log(high - low),
        kin.depth * (place == last_word),
        (weight > 1) & (kin.end < at(head, kin.end)),
        conjunction & parallel,
        conjunction & ~parallel,
        conjunction * np.log1p(imbalance),
    )
    return Features(
        np.column_stack([found.log_probs, *(each.sum(axis=1) for each in counts)]), keys
    )
