"""The training options of the reranker."""

from depparse.models.eisner.options import TAG_BEAM, TAGS
from depparse.models.options import Option

ESTIMATOR = Option(
    "estimator",
    str,
    "pseudo-likelihood",
    "correct-parses uses only the few general features; baseline is model C.",
    choices=("pseudo-likelihood", "correct-parses", "baseline"),
)
OPTIONS = (
    TAGS,
    TAG_BEAM,
    ESTIMATOR,
    Option("candidates", int, 100, "How many of model C's best parses to rank.", bounds=(2, 1000)),
    Option(
        "folds",
        int,
        10,
        "Parts of the corpus, each parsed by a model of the rest.",
        bounds=(2, 100),
    ),
    Option(
        "sigma",
        float,
        0.18,
        "A weight's prior deviation, as a multiple of its feature's largest value.",
        bounds=(1e-4, 1e4),
    ),
    Option(
        "margin",
        float,
        2.0,
        "In training, how far a parse should lose for each wrong head.",
        bounds=(0, 100),
    ),
)
