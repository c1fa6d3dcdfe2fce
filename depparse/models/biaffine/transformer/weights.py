"""PyTorch's weights as the plain arrays of a model file, in half precision."""

import numpy as np
import torch
from torch import Tensor, nn

from depparse.base.stored import State, Stored


def weights_state(module: nn.Module) -> State:
    return {name: weights.half().numpy() for name, weights in module.state_dict().items()}


def stored_weights(stored: Stored) -> dict[str, Tensor]:
    """Their shapes are checked by the module that takes them."""
    arrays = {
        name: stored.array(name, np.float16, stored.value(name, np.ndarray).shape)
        for name in stored.state
    }
    return {name: torch.from_numpy(array).float() for name, array in arrays.items()}


def round_as_saved(module: nn.Module) -> None:
    """So that a model parses the same before it is saved as after."""
    with torch.no_grad():
        for weights in module.parameters():
            weights.copy_(weights.half())
