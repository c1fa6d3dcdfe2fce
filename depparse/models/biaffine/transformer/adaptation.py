"""Starting from another transformer model, whose tags and labels may be other than the corpus's."""

import torch
from torch import Tensor

from depparse.base.errors import OptionError
from depparse.data.vocabulary import Vocabulary
from depparse.models.biaffine.inventory import ClassInventory
from depparse.models.biaffine.options import DEFAULT_ENCODER
from depparse.models.biaffine.transformer.encoder import Encoder
from depparse.models.biaffine.transformer.predictor import TransformerPredictor
from depparse.models.biaffine.transformer.quantized import dequantize
from depparse.models.biaffine.transformer.scorer import BiaffineScorer


def inherited_encoder(start: TransformerPredictor, name: str, layers: int | None) -> Encoder:
    """This uses up the starting model's own. `name` and `layers` are the options."""
    encoder = start.encoder
    if name not in (DEFAULT_ENCODER, encoder.name) or layers not in (None, encoder.layers):
        own = f"{encoder.layers} layers of {encoder.name}"
        raise OptionError(f"--init gives the encoder, {own}; leave out --encoder and --layers")
    dequantize(encoder.transformer)
    return encoder.requires_grad_(True)


def _columns(weights: Tensor, sources: list[int]) -> Tensor:
    """Along the last axis, with zeros for a source of -1."""
    return torch.nn.functional.pad(weights, (0, 1))[..., sources]


def inherit_scorer(
    scorer: BiaffineScorer, inventory: ClassInventory, start: TransformerPredictor
) -> None:
    """A class starts with the weights of the old one of its name. A subtype that is new starts as
    its universal label, and a new FEATS class has at least the weights of its features."""
    old, weights = start.inventory, start.scorer.state_dict()
    tags = Vocabulary(old.tag_names).encode(inventory.tag_names).tolist()
    parts = old.part_names.encode(inventory.part_names.values).tolist()
    known = old.classes["deprel"].ids
    labels = [
        known.get(label, known.get(label.partition(":")[0], -1))
        for label in inventory.classes["deprel"].values
    ]
    sources = {"tag_weights": tags, "tag_bias": tags, "part_weights": parts}
    for name, own in (sources | {"label_weights": labels, "label_bias": labels}).items():
        weights[name] = _columns(weights[name], own)
    # A scorer of siblings that is new must not disturb the arcs, so it starts by giving zeros.
    fresh = {
        name: torch.zeros_like(own) if "bilinear" in name else own
        for name, own in scorer.state_dict().items()
    }
    scorer.load_state_dict({name: weights.get(name, own) for name, own in fresh.items()})
