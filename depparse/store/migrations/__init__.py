"""Turning what an earlier release saved into today's state. No other code knows an old format.

A state may be a whole model, or just the tokenizer that spaCy saved.
"""

import json
from pathlib import Path

import numpy as np

from depparse.base.stored import State
from depparse.base.word_set import WordSet
from depparse.lemmas.edit_script import JOINER
from depparse.store.installed import bundled_words

_NO_COUNTS = {"keys": np.zeros(0, np.int64), "counts": np.zeros(0, np.int32)}


def migrated(state: State) -> State:
    """This changes `state`. Its `format_version` stays that of its file."""
    if state["format_version"] < 2:
        _from_format_1(state)
    if state["format_version"] < 4:
        _from_format_3(state)
    return migrated_summary(state)


def migrated_summary(state: State) -> State:
    """Only what a model says of itself and its language, which is quick."""
    if state["format_version"] < 3:
        _complete_english(state)
    if state["format_version"] < 4:
        # The cues of the bundled languages were in the code. With no DEPS, any marker would do.
        if "attested" not in state.get("case_labels", {}):
            state.pop("case_labels", None)
        state.update(bundled_words(state.get("about", {}).get("language")) | state)
    return state


def _from_format_1(state: State) -> None:
    model = state.get("model", {})
    match state.get("kind"):
        case "neural":
            lexicon: State = {"forms": [], "patterns": [], "keys": [], "matches": []}
            lexicon["pattern_of"] = np.zeros(0, np.int32)
            contexts: State = {"keys": [], "lemmas": []}
            model["lemmatizer"].update(
                lexicon=lexicon, contexts=contexts, names=[], plain_numbers=False
            )
            _requantize(model["scorer"]["matrices"])
        case "rerank":  # features that it was not trained on have no weight
            attributes: State = {"names": [], "keys": [], "feats": []}
            model["panel"] = {"attributes": attributes, "adjacent_conjuncts": True} | model["panel"]
        case "treegram":
            for grammar in model["grammars"].values():
                grammar.setdefault("binary_heads", np.full(len(grammar["binary"]), -1, np.int8))
        case "tesniere":
            model["options"].setdefault("moved_strings", 1)
            _add_empty_tables(model["tables"])


def _requantize(matrices: State) -> None:
    """The microkernels now need each pair of neighbouring weights to sum to 128 at most."""
    from depparse.models.biaffine.int8.matmul import Quantized  # this imports numba

    for name, matrix in matrices.items():
        sizes = np.abs(matrix["values"].astype(np.int16))
        if (sizes[:, ::2] + sizes[:, 1::2]).max(initial=0) > 128:
            matrices[name] = Quantized.for_matmul(Quantized(**matrix).dequantize()).state()


def _add_empty_tables(tables: State) -> None:
    """A context with no counts backs off to the one before it, and so changes nothing."""
    from depparse.models.classic.tesniere.schemas import SCHEMAS  # this imports numba

    unseen = dict.fromkeys(("joint", "total", "distinct"), _NO_COUNTS)
    for name, schema in SCHEMAS.items():
        tables[name] = {context or "all": unseen for context in schema.contexts} | tables.get(
            name, {}
        )


def _complete_english(state: State) -> None:
    """The English model of format 2 kept its language, scores, common words and labels in a file
    beside it. They belong to any copy of that model, which is known by the size of its corpus."""
    if "model_labelled_words" in (about := state.get("about", {})) and "language" not in about:
        facts = json.loads(Path(__file__).with_name("english_0_2.json").read_bytes())
        if facts["describes"].items() <= about.items():
            state.update(facts["parts"], about=about | facts["about"])


def _from_format_3(state: State) -> None:
    from depparse.store.migrations.tokenizer import migrated_tokenizer  # this imports numba

    state["tokenizer"], model = migrated_tokenizer(state["tokenizer"]), state.get("model", {})
    if "lemmatizer" in model:
        _pack_lemmatizer(model["lemmatizer"])
    if state.get("kind") == "neural":
        exact = model["scorer"]["embeddings"]
        tiers = np.zeros(len(exact["scales"]), np.int8)
        model["scorer"]["embeddings"] = {"tiers": tiers, "exact": exact}


def _pack_lemmatizer(lemmatizer: State) -> None:
    """Its lexicon was a list of forms, and it knew the lemmas of its table of words."""
    from depparse.base.automaton import Automaton  # this imports numba

    lexicon = lemmatizer["lexicon"]
    forms = dict(zip(lexicon["forms"], lexicon.pop("pattern_of").tolist(), strict=True))
    lexicon.update(forms=Automaton.of(forms).state(), size=len(forms), has_dotless_i=False)
    words = zip(lemmatizer["words"], lemmatizer["lemmas"], strict=True)
    known = (
        f"{lemma} {(key + JOINER).split(JOINER)[2]}" for key, lemma in words if key[0] == JOINER
    )
    lemmatizer.update(known=WordSet.of(known).state(), text_words=WordSet.of().state())
