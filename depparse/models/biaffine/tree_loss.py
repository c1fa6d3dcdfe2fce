"""The tree CRF loss: a whole tree's conditional likelihood (Johnson et al. 1999, equations 6, 7).

loss = log Σ over all trees of exp(score) - score(gold tree)
gradient of an arc's score = the arc's marginal probability - 1 if it is gold
"""

from collections.abc import Iterable
from types import ModuleType

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.chart.constraints import CONTRADICTION_PENALTY
from depparse.data.sentence import Sentence
from depparse.data.trees import non_projective_arcs
from depparse.models.biaffine.arcs import arc_cells, previous_siblings


def gold_heads(sentences: Iterable[Sentence]) -> Array:
    """End to end, with -1 for unknown."""
    return np.array([-1 if head is None else head for each in sentences for head in each.heads])


def is_exact(sentence: Sentence, projective: bool) -> bool:
    """Whether its heads are one of the trees that the decoder can produce."""
    heads = sentence.heads
    return (
        None not in heads
        and heads.count(0) == 1
        and not (projective and non_projective_arcs(heads))
    )


def tree_loss(
    arcs: Array, lengths: Array, heads: Array, exact: Array, decoder: ModuleType
) -> tuple[float, Array]:
    """-log P(the given heads | words), summed over a batch, and its gradient in `arcs`.

    `exact` marks the sentences whose heads are one of the decoder's trees. For the others (a
    head is -1 for unknown, arcs cross, or there are several roots) the numerator sums over
    the trees that keep the most given heads.
    """
    arcs = arcs.astype(np.float32, copy=False)
    totals, gradient = decoder.marginals(arcs, lengths)
    loss, cells, whole = totals.sum(), arc_cells(heads, lengths), np.repeat(exact, lengths)
    previous = previous_siblings(heads, lengths)
    gold = cells[whole], arc_cells(previous, lengths)[whole & (previous > 0)]
    for row in range(len(arcs)):
        gradient[row, gold[row]] -= 1
        loss -= arcs[row, gold[row]].sum(dtype=np.float64)

    first_word, first_cell = offsets(lengths), offsets(lengths**2)
    for sentence in np.flatnonzero(~exact):
        words = slice(*first_word[sentence : sentence + 2])
        square, given = slice(*first_cell[sentence : sentence + 2]), heads[words] >= 0
        penalty = np.tile(given * np.float32(CONTRADICTION_PENALTY), lengths[sentence])
        penalty[cells[words][given] - square.start] = 0
        penalised = arcs[:, square].copy()
        penalised[0] -= penalty
        (total,), expected = decoder.marginals(penalised, lengths[sentence : sentence + 1])
        gradient[:, square] -= expected
        # The contradictions that no tree can avoid are no fault of the model.
        loss -= (
            total + np.rint(expected[0] @ penalty / CONTRADICTION_PENALTY) * CONTRADICTION_PENALTY
        )
    return float(loss), gradient
