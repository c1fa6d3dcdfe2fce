"""One direction of an LSTM layer over a packed batch, in floats and with its gradient.

i, f, o = σ(·) and g = tanh(·) of the four quarters of x W + h' U + b
c = f c' + i g
h = o tanh(c)
"""

from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, kernel
from depparse.models.biaffine.bilstm.kernels.float_microkernel import add_matmul, float_panels
from depparse.models.biaffine.bilstm.kernels.layers import Backward, linear


@inlined
def _tanh(value: Any) -> Any:
    """A convergent of Lambert's continued fraction, good to 1e-4. Unlike libm's, it vectorises."""
    single = np.float32
    x: Any = min(max(value, single(-4.97)), single(4.97))
    square = x * x
    above = single(135135) + square * (single(17325) + square * (single(378) + square))
    below = single(135135) + square * (
        single(62370) + square * (single(3150) + square * single(28))
    )
    return x * above / below


@inlined
def _sigmoid(value: Any) -> Any:
    half = np.float32(0.5)
    return half + half * _tanh(half * value)


@kernel
def _forward_steps(
    gates: Array,
    panels: Array,
    steps: Array,
    backwards: int,
    mask: Array,
    trace: Array,
    state: Array,
) -> None:
    """Turn `gates` from x W + b into the activations. `trace` gets h, tanh(c), c' and masked h'."""
    width = mask.shape[1]
    for k in range(len(steps) - 1):
        step = len(steps) - 2 - k if backwards else k
        first, last = steps[step], steps[step + 1]
        add_matmul(state[0, : last - first], panels, gates[first:last])
        for row in range(first, last):
            h, c, keep = state[0, row - first], state[1, row - first], mask[row - first]
            z = gates[row]
            i, f, o, g = z[:width], z[width:], z[2 * width :], z[3 * width :]
            for j in range(3 * width):
                z[j] = _sigmoid(z[j])
            for j in range(width):
                g[j] = _tanh(g[j])
            for j in range(width):
                trace[2, row, j], trace[3, row, j] = c[j], h[j]
            for j in range(width):
                c[j] = f[j] * c[j] + i[j] * g[j]
                trace[1, row, j] = _tanh(c[j])
            for j in range(width):
                trace[0, row, j] = o[j] * trace[1, row, j]
                h[j] = trace[0, row, j] * keep[j]


@kernel
def _backward_steps(
    gates: Array,
    panels: Array,
    steps: Array,
    backwards: int,
    mask: Array,
    trace: Array,
    state: Array,
    gradient: Array,
) -> None:
    """Turn `gates` from the activations into the gradients of their arguments, given that of h."""
    width, one = mask.shape[1], np.float32(1)
    for k in range(len(steps) - 1):
        step = k if backwards else len(steps) - 2 - k
        first, last = steps[step], steps[step + 1]
        for row in range(first, last):
            dh, dc, keep = state[0, row - first], state[1, row - first], mask[row - first]
            z, squashed, before = gates[row], trace[1, row], trace[2, row]
            i, f, o, g = z[:width], z[width:], z[2 * width :], z[3 * width :]
            for j in range(width):
                dh[j] = dh[j] * keep[j] + gradient[row, j]
            for j in range(width):
                dc[j] += dh[j] * o[j] * (one - squashed[j] * squashed[j])
            for j in range(width):
                o[j] = dh[j] * squashed[j] * o[j] * (one - o[j])
                dh[j] = 0
            for j in range(width):
                i[j], g[j] = dc[j] * g[j] * i[j] * (one - i[j]), dc[j] * i[j] * (one - g[j] * g[j])
            for j in range(width):
                f[j], dc[j] = dc[j] * before[j] * f[j] * (one - f[j]), dc[j] * f[j]
        add_matmul(gates[first:last], panels, state[0, : last - first])


def lstm(
    inputs: Array,
    weights: Array,
    bias: Array,
    recurrent: Array,
    steps: Array,
    side: int,
    mask: Array,
) -> tuple[Array, Backward]:
    """h for each row, running backwards if `side` is 1. `mask[place]` is dropout on h'."""
    gates, linear_backward = linear(inputs, weights, bias)
    trace = np.empty((4, len(inputs), len(recurrent)), inputs.dtype)
    state = np.zeros((2, *mask.shape), inputs.dtype)
    _forward_steps(gates, float_panels(recurrent), steps, side, mask, trace, state)

    def backward(gradient: Array) -> tuple[Array, ...]:
        panels, state[:] = float_panels(recurrent.T), 0
        _backward_steps(
            gates, panels, steps, side, mask, trace, state, np.ascontiguousarray(gradient)
        )
        return *linear_backward(gates), trace[3].T @ gates

    return trace[0], backward
