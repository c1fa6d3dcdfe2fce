"""The training options of the neural model."""

from depparse.models.options import Option

OPTIONS = (
    Option(
        "epochs", int, None, "Passes over the corpus; by default, by its size.", bounds=(1, 1e4)
    ),
    Option("layers", int, None, "BiLSTM layers; 3 by default.", bounds=(1, 8)),
    Option(
        "width",
        int,
        None,
        "LSTM units a direction; 128 by default.",
        choices=(32, 64, 96, 128, 160, 192, 256),
    ),
    Option(
        "decoder",
        str,
        "auto",
        "auto allows crossing links if over 1% of the corpus's are such.",
        choices=("auto", "projective", "spanning"),
    ),
    Option("augment", bool, True, "Also train on recased and unpunctuated sentences."),
    Option(
        "vectors",
        str,
        None,
        "A file of word vectors as word2vec, fastText or GloVe write them.",
        names_file=True,
    ),
    Option(
        "lexicon",
        str,
        None,
        "A word list for lemmas and tags: rows of form, lemma and tag, or a UniMorph file.",
        names_file=True,
    ),
    Option("init", str, None, "A neural model to adapt to the corpus.", names_file=True),
    Option("resume", bool, False, "Continue an interrupted run of the same command."),
)
