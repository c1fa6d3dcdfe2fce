"""What a parse adds to MISC and to the comments, such as its probabilities."""

from itertools import chain

from depparse.data.batch import Batch
from depparse.data.sentence import BLANK, Sentence

# The key in MISC for each of a prediction's probabilities.
PROBABILITIES = {"head": "HeadProb", "deprel": "DeprelProb", "tag": "TagProb"}
# What an earlier parse may have written, and a new one outdates.
_OUR_MISC = tuple(f"{name}=" for name in (*PROBABILITIES.values(), "Nucleus", "Landing"))
_OUR_COMMENTS = ("# tree_prob =", "# log_prob =", "# rank =", "# fallback =")


def forget_earlier_parse(sentence: Sentence) -> None:
    sentence.comments = [line for line in sentence.comments if not line.startswith(_OUR_COMMENTS)]
    everything = "".join(sentence.misc)
    if any(key in everything for key in _OUR_MISC):
        sentence.misc = [
            "|".join(each for each in misc.split("|") if not each.startswith(_OUR_MISC)) or BLANK
            for misc in sentence.misc
        ]


def has_earlier_parse(batch: Batch) -> bool:
    """Whether `forget_earlier_parse` may have anything to remove from its sentences."""
    misc = batch.column("misc").text
    comments = "\n".join(chain.from_iterable(own.comments for own in batch.metadata))
    return any(key in misc for key in _OUR_MISC) or any(key in comments for key in _OUR_COMMENTS)
