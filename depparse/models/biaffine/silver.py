"""Choosing which silver sentences, those that a parser labelled, to train on."""

import sys
from collections import Counter
from collections.abc import Iterable, Sequence

from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.base.sampling import Reservoir
from depparse.data.sentence import BLANK, Sentence
from depparse.models.biaffine.inventory import TAG_COLUMNS, ClassInventory
from depparse.models.biaffine.model import MAX_WORDS

# More than training has time to learn from. The sample bounds its memory.
MAX_SILVER_WORDS = 5_000_000
# Above this share of unknown values in a column, the silver trees follow another scheme.
_UNKNOWN_SHARE = 0.05


def _text_key(text: str) -> int:
    """Equal for two sentences that differ only in tokenization, spacing and letter case."""
    return hash("".join(text.split()).upper().casefold())


def _keys(sentence: Sentence) -> set[int]:
    return {_text_key(sentence.text), _text_key("".join(sentence.forms))}


def _trimmed(sentence: Sentence) -> Sentence:
    """A copy with only what the network learns from, and one object for each distinct string."""
    trimmed = Sentence(map(sys.intern, map(str, sentence.forms)))
    trimmed.heads = sentence.heads
    for name in (*TAG_COLUMNS, "deprel"):
        trimmed.column(name)[:] = map(sys.intern, map(str, sentence.column(name)))
    trimmed.deps = trimmed.misc = trimmed.lemmas
    return trimmed


def usable_silver(
    silver: Iterable[Sentence], gold: Sequence[Sentence], dev: Sequence[Sentence], seed: int
) -> list[Sentence]:
    """A sample in random order. What is left out is counted, and the counts are logged."""
    sample, dropped = Reservoir[Sentence](MAX_SILVER_WORDS, seed), Counter[str]()
    reasons = {key: "in the corpus" for sentence in gold for key in _keys(sentence)}
    reasons |= {key: "in the dev set" for sentence in dev for key in _keys(sentence)}
    previous: set[int] = set()
    for sentence in silver:
        keys = _keys(sentence)
        if reason := next(filter(None, map(reasons.get, sorted(keys))), None):
            dropped[f"also {reason}"] += 1
        elif keys == previous:  # as in the output of `parse --kbest`, where the best is first
            dropped["repeating the one before"] += 1
        elif not sentence.has("head"):
            dropped["with no heads"] += 1
        elif len(sentence) > MAX_WORDS:
            dropped[f"of over {MAX_WORDS} words"] += 1
        else:
            sample.add(_trimmed(sentence))
        previous = keys
    for reason, count in sorted(dropped.items()):
        log.info("left out %s %s", counted(count, "silver sentence"), reason)
    kept = sample.items()
    if len(kept) < sample.seen:
        log.info("taking a random sample of the %s", counted(sample.seen, "silver sentence"))
    return kept


def note_unknown_classes(silver: Sequence[Sentence], inventory: ClassInventory) -> None:
    for column in ("upos", "xpos", "deprel"):
        known = {*inventory.classes[column].values, inventory.root, BLANK}
        values = Counter(value for sentence in silver for value in sentence.column(column))
        unknown = Counter({value: n for value, n in values.items() if value not in known})
        if inventory.classes[column] and unknown.total() > _UNKNOWN_SHARE * values.total():
            log.warning(
                "%.0f%% of the silver words have a %s that the corpus lacks, such as %s; "
                "check that both follow one annotation scheme",
                100 * unknown.total() / values.total(),
                column.upper(),
                unknown.most_common(1)[0][0],
            )
