"""Trying an encoder on all that a run will ask of it, so that none fails only after hours."""

import copy

from depparse.base.errors import DepparseError
from depparse.base.stored import Stored
from depparse.models.biaffine.transformer.encoder import Encoder
from depparse.models.biaffine.transformer.quantized import quantize

_SENTENCES = [["a", "b", "c", "d", "e", "f", "g", "h", "."], ["i", "j"]]


def _train_once(encoder: Encoder) -> None:
    encoder.train()(_SENTENCES).sum().backward()
    encoder.zero_grad()


def try_out(encoder: Encoder, source: str) -> None:
    """Refuses one that fails. One that fails only in mixed precision is set not to use it."""
    step = "be trained on subword embeddings that are kept outside it"
    try:
        try:
            _train_once(encoder)
        except RuntimeError:  # DeBERTa v1 masks with a number that bfloat16 cannot hold
            encoder.allows_bfloat16 = False
            _train_once(encoder)
        step = "be quantized to int8 and saved"
        trial = copy.deepcopy(encoder.eval(), {id(encoder.subwords): encoder.subwords})
        quantize(trial.transformer, lambda: trial(_SENTENCES))
        Encoder.restore(Stored(trial.state())).eval().requires_grad_(False)(_SENTENCES)
    except Exception as error:  # each architecture fails in its own way
        reason = " ".join(str(error).partition("\n")[0].split()).rstrip(".")
        problem = f"a {encoder.transformer.config.model_type} encoder cannot {step} ({reason})"
        raise DepparseError(f"{problem}; give one like BERT or XLM-R", source) from error
