"""The teacher: MiniLM under a BiLSTM and a biaffine scorer, told whose conventions to follow."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

WIDTH, LAYERS, HEADS = 384, 6, 12
HIDDEN, ARC, RELATION = 256, 256, 192
CASES, MAX_DISTANCE = 5, 24
MIXED_LAYERS = 4
ENCODER_DROPOUT, DROPOUT = 0.1, 0.25


class Inputs(NamedTuple):
    pieces: Tensor  # [sentence, piece], padded with 0
    cases: Tensor  # likewise: the letter case of the piece's word, which the pieces do not show
    pooling: Tensor  # [sentence, word, piece]: the mean of each word's pieces
    lengths: Tensor
    treebanks: Tensor


def _dropout(values: Tensor, rate: float, active: bool) -> Tensor:
    """Several times as fast on a CPU as torch's own, which draws a double for each value."""
    if not active:
        return values
    draws = torch.empty(values.numel() // 8, dtype=torch.int64).random_(-(2**63), None)
    cut = round(256 * rate)
    kept = draws.view(torch.uint8).view(values.shape) >= cut
    return values * (kept.to(values.dtype) * (256 / (256 - cut)))


class _Layer(nn.Module):
    def __init__(self, pretrained: dict[str, Tensor], prefix: str) -> None:
        super().__init__()

        def loaded(module: nn.Module, *names: str) -> nn.Module:
            parts = {
                kind: torch.cat([pretrained[f"{prefix}.{name}.{kind}"] for name in names])
                for kind in ("weight", "bias")
            }
            module.load_state_dict(parts)
            return module

        roles = (f"attention.self.{role}" for role in ("query", "key", "value"))
        self.roles = loaded(nn.Linear(WIDTH, 3 * WIDTH), *roles)
        self.merge = loaded(nn.Linear(WIDTH, WIDTH), "attention.output.dense")
        self.first_norm = loaded(nn.LayerNorm(WIDTH, 1e-12), "attention.output.LayerNorm")
        self.widen = loaded(nn.Linear(WIDTH, 4 * WIDTH), "intermediate.dense")
        self.narrow = loaded(nn.Linear(4 * WIDTH, WIDTH), "output.dense")
        self.second_norm = loaded(nn.LayerNorm(WIDTH, 1e-12), "output.LayerNorm")

    def forward(self, states: Tensor, visible: Tensor) -> Tensor:
        roles = self.roles(states).unflatten(2, (3, HEADS, -1)).permute(2, 0, 3, 1, 4)
        if self.training:  # the backward pass of torch's fused attention is slow in bfloat16
            query, key, value = roles.contiguous().unbind()
            scores = query @ key.transpose(2, 3) * (WIDTH / HEADS) ** -0.5
            seen = scores.masked_fill(~visible, -1e4).softmax(3) @ value
        else:
            seen = functional.scaled_dot_product_attention(*roles, attn_mask=visible)
        change = self.merge(seen.transpose(1, 2).flatten(2))
        states = self.first_norm(states + _dropout(change, ENCODER_DROPOUT, self.training))
        change = self.narrow(functional.gelu(self.widen(states)))
        return self.second_norm(states + _dropout(change, ENCODER_DROPOUT, self.training))


class TeacherNetwork(nn.Module):
    def __init__(self, pretrained: dict[str, Tensor], tags: int, relations: int) -> None:
        super().__init__()
        # Word pieces stay fixed, so that those the treebanks lack keep their place among the rest.
        self.pieces = pretrained["embeddings.word_embeddings.weight"]
        first_segment = pretrained["embeddings.token_type_embeddings.weight"][0]
        self.places = pretrained["embeddings.position_embeddings.weight"] + first_segment
        self.norm = nn.LayerNorm(WIDTH, 1e-12)
        self.norm.load_state_dict(
            {kind: pretrained[f"embeddings.LayerNorm.{kind}"] for kind in ("weight", "bias")}
        )
        self.encoder = nn.ModuleList(
            _Layer(pretrained, f"encoder.layer.{layer}") for layer in range(LAYERS)
        )
        self.cases = nn.Parameter(torch.zeros(CASES, WIDTH))
        self.treebanks = nn.Parameter(torch.zeros(2, WIDTH))
        self.mix = nn.Parameter(torch.zeros(MIXED_LAYERS))
        self.lstm = nn.LSTM(WIDTH, HIDDEN, batch_first=True, bidirectional=True)
        self.shortcut = nn.Linear(WIDTH, 2 * HIDDEN)
        self.tagger = nn.Linear(2 * HIDDEN, tags)
        self.projection = nn.Linear(2 * HIDDEN, 2 * ARC + 2 * RELATION)
        self.biaffine = nn.Linear(ARC, ARC)
        nn.init.zeros_(self.biaffine.weight)
        self.root = nn.Parameter(torch.zeros(ARC))
        self.distance = nn.Parameter(torch.zeros(2 * MAX_DISTANCE + 1))
        self.labeller = nn.Sequential(
            nn.Linear(3 * RELATION, HIDDEN), nn.GELU(), nn.Linear(HIDDEN, relations)
        )

    def forward(self, inputs: Inputs) -> tuple[Tensor, Tensor, Tensor]:
        """Tag logits; arc scores as [sentence, child, head], with the root's on the diagonal; and
        what `relations` needs."""
        states = self.pieces[inputs.pieces] + self.places[: inputs.pieces.shape[1]]
        states = self.norm(states) + functional.embedding(inputs.cases, self.cases)
        visible, layers = (inputs.pieces > 0)[:, None, None], []
        for layer in self.encoder:
            layers.append(states := layer(states, visible))
        shares = zip(self.mix.softmax(0), layers[-MIXED_LAYERS:], strict=True)
        words = inputs.pooling @ sum(share * layer for share, layer in shares)
        words = _dropout(words, DROPOUT / 2, self.training) + self.treebanks[inputs.treebanks, None]
        place = torch.arange(words.shape[1])
        present = place < inputs.lengths[:, None]
        words = (words * present[..., None]).to(layers[0].dtype)
        words = _dropout(self.lstm(words)[0] + self.shortcut(words), DROPOUT, self.training)
        vectors = _dropout(functional.gelu(self.projection(words)), DROPOUT, self.training)
        heads, children, for_relations = vectors.split([ARC, ARC, 2 * RELATION], 2)
        wanted = self.biaffine(children)
        links = (wanted @ heads.transpose(1, 2)).float()
        links = torch.where(place == place[:, None], (wanted @ self.root)[..., None], links)
        links = (
            links
            + self.distance[
                (place - place[:, None]).clamp(-MAX_DISTANCE, MAX_DISTANCE) + MAX_DISTANCE
            ]
        )
        return self.tagger(words).float(), links.masked_fill(~present[:, None], -1e4), for_relations

    def relations(self, vectors: Tensor, heads: Tensor) -> Tensor:
        """Logits of each word's relation to the word at the given place."""
        as_head, as_child = vectors.chunk(2, 2)
        as_head = as_head.gather(1, heads[..., None].expand_as(as_head))
        return self.labeller(torch.cat([as_child, as_head, as_child * as_head], 2)).float()
