"""The encoder and its scorer, as a source of scores for decoding."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

import torch
from torch import Tensor

from depparse.base.arrays import Array, offsets
from depparse.base.errors import DepparseError
from depparse.base.stored import State, Stored
from depparse.base.strings import Strings
from depparse.models.biaffine.model import BiaffineModel, WordScores, stored_temperatures
from depparse.models.biaffine.scheme import AnnotationScheme
from depparse.models.biaffine.transformer.encoder import Encoder
from depparse.models.biaffine.transformer.scorer import BiaffineScorer
from depparse.models.biaffine.transformer.weights import stored_weights, weights_state

_NO_MEMORY = re.compile("out of memory|allocate memory|not enough memory")


@contextmanager
def torch_threads(count: int) -> Iterator[None]:
    before = torch.get_num_threads()
    torch.set_num_threads(count)
    try:
        yield
    finally:
        torch.set_num_threads(before)


@contextmanager
def reporting_memory(advice: str) -> Iterator[None]:
    """On CUDA the error has a class of its own. On the CPU and on MPS it has only its message."""
    try:
        yield
    except RuntimeError as error:
        if isinstance(error, torch.OutOfMemoryError) or _NO_MEMORY.search(str(error)):
            raise DepparseError(f"PyTorch ran out of memory; {advice}") from error
        raise


@dataclass
class TransformerPredictor(BiaffineModel):
    encoder: Encoder
    scorer: BiaffineScorer
    # PyTorch's threads for one batch. In parsing, `--jobs` runs batches side by side instead.
    threads: int = 1

    @contextmanager
    def _inference(self) -> Iterator[None]:
        with (
            torch.inference_mode(),
            torch_threads(self.threads),
            reporting_memory("use fewer --jobs"),
        ):
            yield

    def _states(self, forms: Strings, lengths: Array) -> Tensor:
        words = forms.values
        sentences = [words[start:stop] for start, stop in pairwise(offsets(lengths).tolist())]
        return self.scorer.states(self.encoder(sentences), lengths.tolist())

    def scores(self, forms: Strings, lengths: Array, given: Mapping[str, Strings]) -> WordScores:
        with self._inference():
            states = self._states(forms, lengths)
            return WordScores(
                self.scorer.tag_logits(states).cpu().numpy(),
                self.scorer.arc_scores(states, lengths.tolist()).cpu().numpy(),
                self.scorer.label_vectors(states).cpu().numpy(),
            )

    def tag_logits(self, forms: Strings, lengths: Array) -> Array:
        with self._inference():
            return self.scorer.tag_logits(self._states(forms, lengths)).cpu().numpy()

    def label_logits(self, scores: WordScores, children: Array, heads: Array) -> Array:
        device = self.scorer.parts.device
        with self._inference():
            inputs = (torch.tensor(x, device=device) for x in (scores.vectors, children, heads))
            return self.scorer.label_logits(*inputs).cpu().numpy()

    def describe(self) -> dict[str, Any]:
        encoder = self.encoder
        facts = {"name": encoder.name, "revision": encoder.revision, "layers": encoder.layers}
        return super().describe() | {"encoder": facts}

    def state(self) -> State:
        own = {"encoder": self.encoder.state(), "scorer": weights_state(self.scorer)}
        return super().state() | own

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> Self:
        scheme, encoder = AnnotationScheme.restore(stored), Encoder.restore(stored.part("encoder"))
        scorer = BiaffineScorer(encoder.output_size, scheme.inventory, scheme.projective)
        scorer.load_state_dict(stored_weights(stored.part("scorer")))
        temperatures = stored_temperatures(stored)
        return cls(*scheme, encoder.eval(), scorer.eval(), temperatures=temperatures)
