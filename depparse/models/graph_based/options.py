"""The training options that graph-based kinds share."""

from depparse.models.options import Option

EPOCHS = Option(
    "epochs", int, None, "Passes over the corpus; by default, by its size.", bounds=(1, 1e4)
)
LAYERS = Option(
    "layers",
    int,
    None,
    "Encoder layers; by default 3 of BiLSTM, or the lowest 8 of a transformer.",
    bounds=(1, 8),
)
DECODER = Option(
    "decoder",
    str,
    "auto",
    "auto allows non-projective arcs if over 1% of the corpus's are such.",
    choices=("auto", "projective", "spanning"),
)
AUGMENT = Option("augment", bool, True, "Also train on recased and unpunctuated sentences.")
LEXICON = Option(
    "lexicon",
    str,
    None,
    "A word list for lemmas and tags: rows of form, lemma and tag, or a UniMorph file.",
    names_file=True,
)
RESUME = Option("resume", bool, False, "Continue an interrupted run of the same command.")
