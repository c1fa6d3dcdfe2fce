"""Turning what an earlier release saved into today's state. No other code knows an old format.

Each step takes the state of one format to the next. A state may be a whole model, or just the
tokenizer that spaCy saved.
"""

import json
from pathlib import Path

import numpy as np

from depparse.base.stored import State
from depparse.store.installed import bundled_words

_NO_COUNTS = {"keys": np.zeros(0, np.int64), "counts": np.zeros(0, np.int32)}


def migrated(state: State) -> State:
    """This changes `state`. Its `format_version` stays that of its file."""
    for step in _STEPS[state["format_version"] - 1 :]:
        step(state)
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


def _from_format_2(state: State) -> None:
    # The English model kept its language, scores, common words and labels in a file beside it.
    # They belong to any copy of that model, which is known by the size of its corpus.
    if "model_labelled_words" in (about := state.get("about", {})) and "language" not in about:
        facts = json.loads(Path(__file__).with_name("english_0_2.json").read_bytes())
        if facts["describes"].items() <= about.items():
            state.update(facts["parts"], about=about | facts["about"])


def _from_format_3(state: State) -> None:
    """The cues of the bundled languages were in the code. With no DEPS, any marker would do."""
    if state["tokenizer"]["method"] == "rules":  # whose English lists applied to every corpus
        state["tokenizer"].setdefault("english", True)
    if "attested" not in state.get("case_labels", {}):
        state.pop("case_labels", None)
    state.update(bundled_words(state.get("about", {}).get("language")) | state)


_STEPS = (_from_format_1, _from_format_2, _from_format_3)
