"""The training options of the classic models."""

from depparse.models.training_option import Option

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


ESTIMATOR = Option(
    "estimator",
    str,
    "pseudo-likelihood",
    "correct-parses uses only the few general features; baseline is model C.",
    choices=("pseudo-likelihood", "correct-parses", "baseline"),
)
RERANK_OPTIONS = (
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


TESNIERE_OPTIONS = (
    Option(
        "function_words",
        str,
        "aux,cop,case,det,mark,clf",
        "The dependency labels of words that join their head's nucleus.",
    ),
    Option(
        "arguments",
        str,
        "nsubj,csubj,obj,iobj,ccomp,xcomp,obl:arg,obl:agent",
        "The dependency labels that fill valency slots; the rest are adjuncts.",
    ),
    Option(
        "merging",
        str,
        "ne|n'+pas|jamais|plus|guère|point",
        "Pairs of sibling words that form one nucleus, merged with their regent's string.",
    ),
    Option(
        "class_features", str, "Case,VerbForm", "The features that, with UPOS, make a word class."
    ),
    Option(
        "agreement",
        str,
        "Number,Gender",
        "Further features, in which a word may agree with its regent.",
    ),
    Option("movement", bool, True, "Let strings move, which allows non-projective arcs."),
    Option(
        "moved_strings",
        int,
        2,
        "How many strings may leave, pass or land at one node.",
        bounds=(1, 3),
    ),
    Option(
        "movement_bias",
        float,
        2.0,
        "What the parser adds to the log-probability of each move.",
        bounds=(-20, 20),
    ),
    Option(
        "span_beam", int, 30, "How many edges each span keeps; 0 keeps all.", bounds=(0, 10_000)
    ),
    Option(
        "edge_budget",
        int,
        400_000,
        "A sentence that needs more edges gets a fallback tree.",
        bounds=(1, 5_000_000),
    ),
    Option("pruning", bool, True, "Prune the initial chart by supply and demand."),
)


TREEGRAM_OPTIONS = (
    Option(
        "preset",
        str,
        "smoothed",
        "paper has the paper's bounds and no smoothing; pcfg is a plain treebank grammar.",
        choices=("smoothed", "paper", "pcfg"),
    ),
    Option("depth", int, None, "The greatest depth d of a T-gram.", bounds=(1, 8)),
    Option("pre_head", int, None, "The order of the pre-heads.", choices=(0, 1, 2)),
    Option("markov", bool, None, "Condition dependents on the previous one."),
    Option("bilexical", bool, None, "Also score the dependencies between head words."),
    Option("proper", bool, None, "Have each context's weights sum to one."),
    Option("branching", int, None, "The most children b of a T-gram's node.", bounds=(1, 20)),
    Option("open_sites", int, None, "The most open sites n in a T-gram.", bounds=(1, 8)),
    Option("words", int, None, "The most words w in a T-gram.", bounds=(1, 8)),
    Option("frequency", int, None, "The least frequency f of a T-gram.", bounds=(1, 1e6)),
    Option(
        "beam",
        float,
        None,
        "The first pass keeps what is within this log-probability of its best.",
        bounds=(0.1, 1e3),
    ),
    Option(
        "head_rules",
        str,
        None,
        "A file of head and complement rules to use in place of Collins's.",
        names_file=True,
    ),
)
