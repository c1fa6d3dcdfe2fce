"""The reranker's features: the kinds of Johnson et al.'s section 2, carried over to dependencies.

A few *general* features are real numbers. The rest count the words that match a template, each
identified by a hash of the text of its tags and words. All are part of the model format.
"""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.models.classic.counting.counts import keys_of
from depparse.models.classic.rerank.attributes import BY_FUNCTION
from depparse.models.classic.rerank.fields import CandidateFields, hashes
from depparse.models.classic.rerank.lists import BASE_MODELS, BaseModels, CandidateList

GENERAL = (
    *(f"log P under {kind}" for kind in BASE_MODELS),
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
    # High and low attachment: how far an arc reaches, and over what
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
    # The conjuncts that a conjunction joins
    "joins first_conjunct_tag second_conjunct_tag imbalance",
    "joins first_conjunct_word second_conjunct_word",
    "joins first_conjunct_opening second_conjunct_opening",
    "joins alike_rules alike_endings first_conjunct_tag",
    # Between a head and its child's own last child, as with a preposition's object
    "word head_word last_child_tag",
    "word head_tag last_child_word",
    "word head_word last_child_word",
    "word head_tag last_child_tag side distance",
    "tag head_tag first_word side",
    "tag head_tag inner_tag grand_tag side",
    "tag head_tag inner_tag second_inner_tag side",
    "tag inner_tag side gap",
    "tag head_tag side outermost word",
    "tag head_word side outermost",
    "tag head_tag word_before_phrase",
    "tag head_tag word_after_phrase",
    "tag head_tag side size",
    "tag head_tag side quotes",
    "ending tag head_tag side",
    "word head_ending side",
    "word tag before",
    "word tag after",
    "tag word_before",
    "tag word_after",
)


class Features(NamedTuple):
    general: Array  # [candidate, feature]
    keys: Array  # [candidate, word, template]


def features_of(base_models: BaseModels, found: CandidateList, forms: list[str]) -> Features:
    described, labeller = CandidateFields(base_models, found, forms), base_models.base.labeller
    fields = described.fields() | described.phrase_fields() | described.function_fields(labeller)
    fields |= described.attribute_fields(base_models.attributes)
    templates = [*TEMPLATES, *BY_FUNCTION * bool(labeller), *base_models.attributes.templates]
    keys = np.stack([keys_of(fields, each.split()) for each in templates], 2) + hashes(templates)
    for gate in fields.keys() & {"conjunction", "joins"}:
        keys[..., [each.startswith(gate) for each in templates]] *= fields[gate][..., None]
    return Features(described.general(), keys)
