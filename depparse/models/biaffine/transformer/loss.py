"""The training loss: the tree's conditional likelihood, and cross-entropy for tags and labels."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from depparse.data.sentence import Sentence
from depparse.models.biaffine.arcs import DECODERS, head_indices
from depparse.models.biaffine.inventory import TAG_COLUMNS
from depparse.models.biaffine.transformer.predictor import TransformerPredictor
from depparse.models.biaffine.tree_loss import gold_heads, is_exact, tree_loss

LABEL_SMOOTHING = 0.03
TAG_WEIGHT = 0.4  # of each tag column's loss, beside those of the tree and the labels


def batch_loss(model: TransformerPredictor, batch: Sequence[Sentence]) -> Tensor:
    """Summed over the batch's words. Whatever the gold trees leave blank costs nothing."""
    scorer, inventory = model.scorer, model.inventory
    lengths, heads = np.array(list(map(len, batch))), gold_heads(batch)
    states = scorer.states(model.encoder([each.forms for each in batch]), lengths.tolist())

    def cross_entropy(logits: Tensor, column: str) -> Tensor:
        gold = torch.tensor(inventory.gold_classes(batch, column), device=states.device)
        if not logits.shape[1]:
            return logits.sum()
        return functional.cross_entropy(
            logits, gold, ignore_index=-1, reduction="sum", label_smoothing=LABEL_SMOOTHING
        )

    # The chart gives the tree's loss and its gradient; `linear` hands that gradient to autograd.
    arcs = scorer.arc_scores(states, lengths.tolist())
    exact = np.array([is_exact(each, model.decoder == "projective") for each in batch])
    value, gradient = tree_loss(
        arcs.detach().cpu().numpy(), lengths, heads, exact, DECODERS[model.decoder]
    )
    linear = (arcs * torch.from_numpy(gradient).to(arcs)).sum()
    loss = linear - linear.detach() + value

    ends = np.arange(len(heads)), head_indices(heads, lengths)
    children, parents = (torch.tensor(each, device=states.device) for each in ends)
    label_logits = scorer.label_logits(scorer.label_vectors(states), children, parents)
    loss += cross_entropy(label_logits, "deprel")
    tag_logits = scorer.tag_logits(states)
    for column in TAG_COLUMNS:
        loss += TAG_WEIGHT * cross_entropy(tag_logits[:, inventory.spans[column]], column)
    return loss
