"""The training options of Samuelsson's model."""

from depparse.models.options import Option

OPTIONS = (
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
