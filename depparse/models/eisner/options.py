"""The training options of Eisner's models."""

from depparse.models.options import Option

TAGS = Option(
    "tags",
    str,
    "auto",
    "The column to tag with; auto takes both unless that gives over 150 tags.",
    choices=("auto", "upos", "xpos", "both"),
)
SMOOTHING = Option(
    "smoothing",
    str,
    "interpolated",
    "pilot is the paper's rule: back off below a denominator of 10.",
    choices=("interpolated", "pilot"),
)
TAG_BEAM = Option(
    "tag_beam",
    float,
    0.01,
    "Search only the tags at least this likely beside a word's best; 0 searches all.",
    bounds=(0, 1),
)
NGRAM = Option("ngram", int, 3, "The order of the tag model.", choices=(2, 3))

BASELINE = (TAGS,)
GENERATIVE = (TAGS, SMOOTHING, TAG_BEAM)
WITH_NGRAMS = (*GENERATIVE, NGRAM)
