"""Which columns of two files can be compared, and what to tell the user about the others."""

from collections import Counter
from collections.abc import Iterator

from depparse.data.sentence import BLANK
from depparse.data.tags import UNIVERSAL_TAGS
from depparse.metrics.alignment import UNKNOWN, WordSequence

# The gold column and the predicted one, in order of preference. Older treebanks keep their only
# tags, such as Penn's, in the column that is now UPOS.
_TAG_PAIRS = (("upos", "upos"), ("xpos", "xpos"), ("upos", "xpos"), ("xpos", "upos"))
# Two columns share a scheme if this share of each one's words have a value that the other has too.
_SHARED = 0.5
_METRICS = {
    "lemma": "Lemmas, BLEX",
    "upos": "UPOS, AllTags, MLAS",
    "xpos": "XPOS, AllTags",
    "feats": "UFeats, AllTags, MLAS",
    "deprel": "LAS, CLAS, MLAS, BLEX",
}
_RESTING_ON = {
    "lemma": "Lemmas BLEX",
    "upos": "UPOS",
    "xpos": "XPOS",
    "feats": "UFeats",
    "head": "UAS LAS CLAS MLAS BLEX",
    "deprel": "LAS CLAS MLAS BLEX",
}


def _values(document: WordSequence, column: str) -> Counter[str]:
    return Counter(value for value in document.column(column) if value != BLANK)


def _share_scheme(one: Counter[str], other: Counter[str]) -> bool:
    if not (one and other):
        return False
    return one.keys() | other.keys() <= UNIVERSAL_TAGS or all(
        sum(own[value] for value in opposite) >= _SHARED * own.total()
        for own, opposite in ((one, other), (other, one))
    )


def tag_columns(gold: WordSequence, predicted: WordSequence) -> tuple[str, str]:
    """The gold and the predicted column that tagging is judged on."""
    values = {pair: (_values(gold, pair[0]), _values(predicted, pair[1])) for pair in _TAG_PAIRS}
    comparable = [pair for pair in _TAG_PAIRS if _share_scheme(*values[pair])]
    filled = [pair for pair in _TAG_PAIRS[:2] if all(values[pair])]
    return (comparable or filled or list(_TAG_PAIRS))[0]


def _examples(values: Counter[str]) -> str:
    return " ".join(value for value, _ in values.most_common(3))


def unscorable_metrics(gold: WordSequence) -> list[str]:
    """Those that rest on a column which the gold lacks, and so would be 0 or 100 by default."""
    lacking = [name for name in _METRICS if not _values(gold, name)]
    lacking += ["head"] * all(head == UNKNOWN for head in gold.heads)
    return list(dict.fromkeys(metric for name in lacking for metric in _RESTING_ON[name].split()))


def caveats(gold: WordSequence, predicted: WordSequence) -> Iterator[str]:
    """A sentence for each column whose scores do not mean what they seem to."""
    if all(head == UNKNOWN for head in gold.heads):
        yield "the gold has no HEAD, so these mean nothing: attachment, UAS, LAS, CLAS, MLAS, BLEX"
    for column, metrics in _METRICS.items():
        ours, theirs, name = _values(gold, column), _values(predicted, column), column.upper()
        if not ours:
            yield f"the gold has no {name}, so these mean nothing: {metrics}"
        elif theirs and column not in ("lemma", "feats") and not _share_scheme(ours, theirs):
            yield (
                f"{name} follows different schemes, with {_examples(ours)} in the gold and "
                f"{_examples(theirs)} in the prediction, so these mean nothing: {metrics}"
            )
    if (pair := tag_columns(gold, predicted)) != _TAG_PAIRS[0]:
        yield f"tagging compares the gold's {pair[0].upper()} with the predicted {pair[1].upper()}"
