"""The training options of the biaffine parsers."""

from dataclasses import replace

from depparse.models.training_option import Option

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
INIT = Option(
    "init", str, None, "A model of the same kind, to adapt to the corpus.", names_file=True
)
RESUME = Option("resume", bool, False, "Continue an interrupted run of the same command.")


BILSTM_OPTIONS = (
    EPOCHS,
    LAYERS,
    Option(
        "width",
        int,
        None,
        "LSTM units a direction; 128 by default.",
        choices=(32, 64, 96, 128, 160, 192, 256),
    ),
    Option(
        "features",
        int,
        None,
        "The most subword features to embed, which sets the size of the model file.",
        bounds=(100, 1_000_000),
    ),
    DECODER,
    AUGMENT,
    Option(
        "vectors",
        str,
        None,
        "A file of word vectors as word2vec, fastText or GloVe write them.",
        names_file=True,
    ),
    LEXICON,
    INIT,
    RESUME,
)


DEFAULT_ENCODER, DEFAULT_LAYERS, MAX_LAYERS = "FacebookAI/xlm-roberta-base", 8, 48

TRANSFORMER_OPTIONS = (
    Option(
        "encoder",
        str,
        DEFAULT_ENCODER,
        "The pretrained encoder: a Hugging Face model's name, or a folder.",
        names_file=True,
    ),
    Option("device", str, "cpu", "The device that PyTorch trains on, such as cuda."),
    EPOCHS,
    replace(LAYERS, bounds=(1, MAX_LAYERS)),
    DECODER,
    AUGMENT,
    LEXICON,
    INIT,
    RESUME,
)
