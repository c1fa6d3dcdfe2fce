"""The pretrained encoder, turning words into vectors."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Self

import numpy as np
import torch
from llvmlite.binding import get_host_cpu_features
from torch import Tensor, nn

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored, require
from depparse.models.biaffine.transformer.pretrained import PretrainedEncoder, config_json, rebuilt
from depparse.models.biaffine.transformer.quantized import QuantizedLinear, quantized_layers
from depparse.models.biaffine.transformer.subwords import Subwords
from depparse.models.biaffine.transformer.weights import stored_weights, weights_state

# The subwords of one pass through the encoder, with their padding.
PASS_SUBWORDS = 1_024
# The share of the layers, from the bottom, that fine-tuning leaves as they are.
FROZEN_SHARE = 0.25
_ROWS_AT_ONCE = 10_000
_SMALLEST_WINDOW = 8


def by_length(lengths: Sequence[int] | Array, order: Array, budget: int) -> Iterator[list[int]]:
    """Cut `order` into groups that each fit the budget when padded to their longest."""
    group: list[int] = []
    longest = 0
    for item in order.tolist():
        longest = max(longest, lengths[item])
        if group and longest * (len(group) + 1) > budget:
            yield group
            group, longest = [], lengths[item]
        group.append(item)
    yield group


@cache
def _has_bfloat16() -> bool:
    """Whether the processor multiplies bfloat16 itself. Emulating that is slower than float32."""
    return bool(get_host_cpu_features().get("avx512bf16"))


def _quantized(embeddings: nn.Module, count: int) -> tuple[Tensor, Tensor]:
    """The table as int8 with a scale for each row: row ≈ values * scale."""
    values, scales = [], []
    with torch.no_grad():
        for ids in torch.arange(count).split(_ROWS_AT_ONCE):
            rows = embeddings(ids)
            scales.append(rows.abs().amax(1).clamp(min=1e-12) / 127)
            values.append((rows / scales[-1][:, None]).round().to(torch.int8))
    return torch.cat(values), torch.cat(scales)


class Encoder(nn.Module):
    """The subword embeddings are most of a multilingual encoder. They are kept as int8, and are
    not trained, so that those which the corpus lacks keep their place among the rest."""

    embeddings: Tensor
    scales: Tensor
    allows_bfloat16 = True

    def __init__(
        self, pretrained: PretrainedEncoder, table: tuple[Tensor, Tensor] | None = None
    ) -> None:
        super().__init__()
        self.name, self.revision, self.transformer = pretrained[:3]
        self.subwords = Subwords(pretrained.tokenizer_json, pretrained.window)
        values, scales = table or _quantized(
            self.transformer.get_input_embeddings(), self.subwords.vocabulary_size
        )
        require(len(values) == self.subwords.vocabulary_size, "the subwords lack embeddings")
        self.register_buffer("embeddings", values)
        self.register_buffer("scales", scales)
        self.transformer.set_input_embeddings(nn.Identity())
        self.transformer.config.vocab_size = len(values)
        self.layers: int = self.transformer.config.num_hidden_layers
        self.output_size: int = 2 * self.transformer.config.hidden_size

    def freeze_lowest(self) -> None:
        """No gradient is then computed below the lowest layer that is trained."""
        if hasattr(self.transformer, "embeddings"):  # those of positions, which not all have
            self.transformer.embeddings.requires_grad_(False)
        for module in self.transformer.modules():
            if isinstance(module, nn.ModuleList) and len(module) == self.layers:
                module[: int(FROZEN_SHARE * self.layers)].requires_grad_(False)
                break

    def forward(self, sentences: Sequence[Sequence[str]]) -> Tensor:
        """[word, output]: the top layer at each word's first and last subword, side by side."""
        windows, word_ends = self.subwords.windows(sentences)
        lengths = np.array(list(map(len, windows)))
        states: dict[int, Tensor] = {}
        for group in self._passes(lengths):
            padded = self._encode([windows[window] for window in group])
            for window, rows in zip(group, padded.unbind(), strict=True):
                states[window] = rows[: lengths[window]]
        end_to_end = torch.cat([states[window] for window in range(len(windows))])
        ends = torch.as_tensor(word_ends.ravel(), device=end_to_end.device)
        return end_to_end.index_select(0, ends).view(len(word_ends), -1)

    def _passes(self, lengths: Array) -> Iterator[list[int]]:
        """In parsing no window is padded. Padding changes the last bits of its neighbours' sums,
        and quantization would magnify that into a parse that depends on the batch."""
        order = np.argsort(lengths, kind="stable")
        cuts = np.flatnonzero(np.diff(lengths[order])) + 1
        for alike in [order] if self.training else np.split(order, cuts):
            yield from by_length(lengths, alike, PASS_SUBWORDS)

    def _encode(self, windows: list[list[int]]) -> Tensor:
        """[window, position, hidden]"""
        ids = nn.utils.rnn.pad_sequence(list(map(torch.tensor, windows)), True, -1)
        ids = ids.to(self.scales.device)
        inputs = self.embeddings[ids] * self.scales[ids, None]
        mixed_precision = self.training and self.allows_bfloat16 and ids.is_cpu and _has_bfloat16()
        with torch.autocast("cpu", torch.bfloat16, enabled=mixed_precision):
            output = self.transformer(inputs_embeds=inputs, attention_mask=(ids >= 0).long())
        return output.last_hidden_state.float()

    def state(self) -> State:
        return {
            "name": self.name,
            "revision": self.revision,
            "config": config_json(self.transformer),
            "tokenizer": np.frombuffer(self.subwords.tokenizer_json.encode(), np.int8),
            "window": self.subwords.window,
            "embeddings": self.embeddings.numpy(),
            "scales": self.scales.numpy(),
            "weights": weights_state(self.transformer),
            "quantized": {
                name: layer.state() for name, layer in quantized_layers(self.transformer).items()
            },
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        values = stored.array("embeddings", np.int8, [None, None])
        scales = stored.array("scales", np.float32, [len(values)], (0, 100))
        weights = stored_weights(stored.part("weights"))
        layers = stored.part("quantized")
        quantized = {name: QuantizedLinear.restore(layers.part(name)) for name in layers.state}
        network = rebuilt(stored.value("config", str), weights, quantized, values.shape[1])
        window = stored.value("window", int)
        longest = network.config.max_position_embeddings - 2
        require(_SMALLEST_WINDOW <= window <= longest, "the encoder's window is out of range")
        pretrained = PretrainedEncoder(
            stored.value("name", str),
            stored.value("revision", str),
            network,
            stored.array("tokenizer", np.int8, [None]).tobytes().decode(),
            window,
        )
        return cls(pretrained, (torch.from_numpy(values), torch.from_numpy(scales)))
