"""The encoder's linear layers in int8, for parsing on a CPU.

A few of a transformer's activations are far larger than the rest, and would leave those no
precision. SmoothQuant (Xiao et al. 2023) moves half of that range into the weights:
x W = (x / s) (s W), with s = √(max |x| / max |W|) for each input.
"""

from collections.abc import Callable
from functools import partial
from typing import Self

import numpy as np
import torch
from torch import Tensor, nn

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored, require
from depparse.models.biaffine.int8.matmul import Int8Linear, Quantized, quantize_rows

_INPUT_MULTIPLE = 4  # the kernel takes its inputs so many at a time
_SMALLEST, _LARGEST = 1e-4, 1e4


class QuantizedLinear(nn.Module):
    def __init__(self, matrix: Quantized, bias: Array, smoothing: Array) -> None:
        """`matrix` is [output, input], and holds s W. `smoothing` is s."""
        super().__init__()
        self.matrix, self.offsets, self.smoothing = matrix, bias, smoothing
        self._matmul = Int8Linear.of(matrix, bias)

    @classmethod
    def of(cls, layer: nn.Linear, input_range: Tensor) -> Self:
        weights = layer.weight.detach()
        ratios = input_range / weights.abs().amax(0).clamp(min=_SMALLEST)
        smoothing = ratios.clamp(_SMALLEST, _LARGEST).sqrt()
        bias = torch.zeros(len(weights)) if layer.bias is None else layer.bias.detach()
        matrix = Quantized.for_matmul((weights * smoothing).numpy())
        return cls(matrix, bias.numpy(), smoothing.numpy())

    def forward(self, inputs: Tensor) -> Tensor:
        rows = inputs.numpy().reshape(-1, len(self.smoothing))
        smoothed = np.divide(rows, self.smoothing, order="C")
        outputs = self._matmul.applied_to(quantize_rows(smoothed))[: len(rows), : len(self.offsets)]
        return torch.from_numpy(np.ascontiguousarray(outputs)).view(*inputs.shape[:-1], -1)

    def dequantized(self) -> nn.Linear:
        layer = nn.Linear(len(self.smoothing), len(self.offsets), device="meta")
        layer.weight = nn.Parameter(torch.tensor(self.matrix.dequantize() / self.smoothing))
        layer.bias = nn.Parameter(torch.tensor(self.offsets))
        return layer

    def state(self) -> State:
        return {"matrix": self.matrix.state(), "bias": self.offsets, "smoothing": self.smoothing}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        bias = stored.array("bias", np.float32, [None], (-_LARGEST, _LARGEST))
        smoothing = stored.array("smoothing", np.float32, [None], (_SMALLEST, _LARGEST))
        require(len(smoothing) % _INPUT_MULTIPLE == 0, "a quantized layer has the wrong size")
        matrix = Quantized.restore(stored.part("matrix"), len(bias), len(smoothing))
        return cls(matrix, bias, smoothing)


def quantize(network: nn.Module, run: Callable[[], object]) -> None:
    """Replace its linear layers. `run` must pass typical input through it."""
    ranges: dict[str, Tensor] = {}

    def record(name: str, _: nn.Module, inputs: tuple[Tensor, ...]) -> None:
        largest = inputs[0].abs().flatten(end_dim=-2).amax(0)
        ranges[name] = largest.maximum(ranges.get(name, largest))

    hooks = [
        layer.register_forward_pre_hook(partial(record, name))
        for name, layer in network.named_modules()
        if type(layer) is nn.Linear and layer.in_features % _INPUT_MULTIPLE == 0
    ]
    with torch.no_grad():
        run()
    for hook in hooks:
        hook.remove()
    for name, input_range in ranges.items():
        network.set_submodule(name, QuantizedLinear.of(network.get_submodule(name), input_range))


def quantized_layers(network: nn.Module) -> dict[str, QuantizedLinear]:
    return {name: each for name, each in network.named_modules() if type(each) is QuantizedLinear}


def dequantize(network: nn.Module) -> None:
    """Give it linear layers that can be trained again."""
    for name, layer in quantized_layers(network).items():
        network.set_submodule(name, layer.dequantized())
