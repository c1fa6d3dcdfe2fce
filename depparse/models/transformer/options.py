"""The training options of the transformer model."""

from dataclasses import replace

from depparse.models.graph_based.options import AUGMENT, DECODER, EPOCHS, LAYERS, LEXICON, RESUME
from depparse.models.options import Option

DEFAULT_LAYERS, MAX_LAYERS = 8, 48

OPTIONS = (
    Option(
        "encoder",
        str,
        "FacebookAI/xlm-roberta-base",
        "The pretrained encoder: a Hugging Face model's name, or a folder.",
        names_file=True,
    ),
    Option("device", str, "cpu", "The device that PyTorch trains on, such as cuda."),
    EPOCHS,
    replace(LAYERS, bounds=(1, MAX_LAYERS)),
    DECODER,
    AUGMENT,
    LEXICON,
    RESUME,
)
