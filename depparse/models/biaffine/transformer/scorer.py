"""The layers above the encoder: a BiLSTM, a tagger, and a biaffine arc scorer.

The scorer is that of Dozat and Manning (2017), "Deep Biaffine Attention for Neural Dependency
Parsing".
"""

import torch
from torch import Tensor, nn
from torch.nn import functional
from torch.nn.utils import rnn

from depparse.models.biaffine.inventory import ClassInventory

# The BiLSTM's two directions together, and the vectors for arcs and labels, have this size at most.
WIDTH = 512
DROPOUT = 0.2
MAX_DISTANCE = 24  # arcs longer than this share a bias
# Adam moves a weight by about its learning rate a step, too little for a bias that must reach 5.
DISTANCE_GAIN = 20


class PairScorer(nn.Module):
    """score[a, b] = left(a) · W right(b) / √size + distance[b - a], for words a and b.

    For arcs, a is the head, and the diagonal holds each word's score as the root.
    """

    def __init__(self, inputs: int, size: int) -> None:
        super().__init__()
        self.projection = nn.Linear(inputs, 2 * size)
        self.bilinear = nn.Linear(size, size)
        self.root = nn.Parameter(torch.zeros(size))
        self.distance = nn.Parameter(torch.zeros(2 * MAX_DISTANCE + 1))
        nn.init.eye_(self.bilinear.weight)

    def forward(self, states: Tensor, lengths: list[int]) -> Tensor:
        """A square for each sentence, end to end, as the charts take them."""
        vectors = functional.gelu(self.projection(states))
        left, right = functional.dropout(vectors, DROPOUT, self.training).chunk(2, 1)
        right = self.bilinear(right) / right.shape[1] ** 0.5
        places = torch.arange(max(lengths), device=states.device)
        distances = (places - places[:, None]).clamp(-MAX_DISTANCE, MAX_DISTANCE)
        bias = DISTANCE_GAIN * self.distance[distances + MAX_DISTANCE]
        squares = []
        for lefts, rights in zip(left.split(lengths), right.split(lengths), strict=True):
            square = (lefts @ rights.T).diagonal_scatter(rights @ self.root)
            squares.append((square + bias[: len(square), : len(square)]).flatten())
        return torch.cat(squares)


class BiaffineScorer(nn.Module):
    parts: Tensor

    def __init__(self, inputs: int, inventory: ClassInventory, siblings: bool) -> None:
        """With `siblings`, it also scores adjacent siblings, for the projective chart."""
        super().__init__()
        width = min(WIDTH, inputs // 2 * 2)
        half = width // 2
        self.projection = nn.Linear(inputs, width)
        self.lstm = nn.LSTM(width, half, bidirectional=True)
        # A FEATS class's weights are its own plus those of its features: see `shared_parts`.
        self.register_buffer("parts", torch.from_numpy(inventory.shared_parts()), persistent=False)
        self.tag_weights = nn.Parameter(torch.zeros(width, inventory.tag_count))
        self.part_weights = nn.Parameter(torch.zeros(width, len(self.parts)))
        self.tag_bias = nn.Parameter(torch.zeros(inventory.tag_count))
        self.pairs = nn.ModuleList(PairScorer(width, half) for _ in range(1 + siblings))
        self.label_projection = nn.Linear(width, width)
        self.label_weights = nn.Parameter(torch.zeros(3 * half, len(inventory.classes["deprel"])))
        self.label_bias = nn.Parameter(torch.zeros(len(inventory.classes["deprel"])))

    def _dropped(self, values: Tensor, rate: float = DROPOUT) -> Tensor:
        return functional.dropout(values, rate, self.training)

    def states(self, encoded: Tensor, lengths: list[int]) -> Tensor:
        """[word, width], from the encoder's [word, inputs]. The BiLSTM is residual."""
        words = self.projection(self._dropped(encoded, DROPOUT / 2))
        words = functional.layer_norm(words, words.shape[1:])
        # Packing the words' indices gives the order in which the BiLSTM takes them.
        indices = torch.arange(len(words), device=words.device).split(lengths)
        packed = rnn.pack_sequence(list(indices), enforce_sorted=False)
        context, _ = self.lstm(rnn.PackedSequence(words[packed.data], *packed[1:]))
        return self._dropped(words.index_add(0, packed.data, context.data))

    def tag_logits(self, states: Tensor) -> Tensor:
        """[word, class]"""
        by_parts = states @ self.part_weights @ self.parts
        return (states @ self.tag_weights + by_parts) / 2 + self.tag_bias

    def arc_scores(self, states: Tensor, lengths: list[int]) -> Tensor:
        """[arcs or siblings, cell]"""
        return torch.stack([scorer(states, lengths) for scorer in self.pairs])

    def label_vectors(self, states: Tensor) -> Tensor:
        """[word, width]: each word as a child, and then as a head."""
        return self._dropped(functional.gelu(self.label_projection(states)))

    def label_logits(self, vectors: Tensor, children: Tensor, heads: Tensor) -> Tensor:
        """[arc, label], linear in the child's vector, the head's, and their product."""
        as_child, as_head = vectors.chunk(2, 1)
        child, head = as_child.index_select(0, children), as_head.index_select(0, heads)
        return torch.cat([child, head, child * head], 1) @ self.label_weights + self.label_bias
