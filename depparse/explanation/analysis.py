"""What one model makes of one sentence."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import OptionError, counted
from depparse.chart.scores import START, Scores, independent_senses
from depparse.data.batch import Batch
from depparse.data.sentence import Sentence
from depparse.data.trees import non_projective_arcs
from depparse.models.biaffine.arcs import DECODERS, previous_siblings
from depparse.models.biaffine.inventory import TAG_COLUMNS
from depparse.models.biaffine.model import BiaffineModel
from depparse.models.classic.eisner import spans
from depparse.models.classic.eisner.factors import Factorization
from depparse.models.classic.eisner.model import EisnerModel
from depparse.models.classic.eisner.search import Search
from depparse.models.factor import Factor
from depparse.models.prediction import ModelInput
from depparse.pipeline.annotation import model_input
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.pipeline import Pipeline
from depparse.store.overrides import Overrides

EXPLAINED_KINDS = ("a", "b", "c", "c-prime", "neural", "transformer")
LONGEST = 150  # words
_KEPT = ("upos", "xpos", "head", "deprel")


@dataclass
class Explanation:
    name: str
    kind: str
    parse: Sentence
    # Of words, tags and links together for Eisner's models; of the heads given the words otherwise.
    log_prob: float
    factors: list[Factor]
    scores: Scores | None  # with one sense a word; None if the decoder is not projective
    marginals: Array | None = None  # [head, word], with the root as head 0

    @cached_property
    def derivation(self) -> spans.Span | None:
        if self.scores is None or non_projective_arcs(self.parse.heads):
            return None
        return _derivation(self.scores, np.array(self.parse.heads))


def _derivation(scores: Scores, heads: Array) -> spans.Span:
    """A tree has exactly one, which the paper's parser finds when it is allowed no other link."""
    is_link = np.arange(1, len(heads) + 1)[:, None] == heads
    arc, root = (
        np.where(is_link[:, :, None], scores.arc, -np.inf),
        np.where(heads, -np.inf, scores.root),
    )
    allowed = scores._replace(arc=arc, root=root)
    return spans.best_span(allowed, spans.filled_chart(allowed))


def _with_senses(scores: Scores, senses: Array) -> Scores:
    """Each word keeps one sense."""
    own = scores.reading[senses]
    parts = scores.arc[np.ix_(own, own)], scores.stop[own], scores.root[own]
    states = np.append(scores.entry[senses[1:]] - scores.first_state[1:-2], 0)
    fixed = independent_senses(np.ones_like(own), scores.tag[senses], *parts, np.float64)
    return fixed._replace(exit=scores.exit[senses, states][:, None])


def _of_eisner(name: str, model: EisnerModel, inputs: ModelInput, parse: Sentence) -> Explanation:
    if non_projective_arcs(parse.heads):
        raise parse.error(
            f"this tree is non-projective, so kind {model.kind} gives it no probability"
        )
    search = Search(model, inputs.sentences()[0], 1)
    _, heads, senses = search.trees[0]
    # The chart's single precision would show in the sixth decimal.
    scores = _with_senses(model.scores(replace(search.readings, dtype=np.float64)), senses)
    factors = Factorization(
        model, inputs.forms.values, search.readings, search.scores.reading[senses], heads
    )
    return Explanation(
        name, model.kind, parse, _derivation(scores, heads).score, list(factors), scores
    )


def _of_network(
    name: str, kind: str, model: BiaffineModel, inputs: ModelInput, parse: Sentence
) -> Explanation:
    """P(heads | words) is the product of exp(score) over the tree's parts, divided by Z."""
    size, heads, names = len(parse), np.array(parse.heads), ["ROOT", *parse.forms]
    given = {column: inputs.given[column] for column in TAG_COLUMNS if column in inputs.given}
    arcs = model.scores(inputs.forms, inputs.lengths, given).arcs / np.float32(
        model.temperatures["head"]
    )
    (log_partition,), marginals = DECODERS[model.decoder].marginals(arcs, inputs.lengths)
    squares, square = (
        arcs.reshape(-1, size, size).astype(np.float64),
        marginals[0].reshape(size, size),
    )
    factors = [
        Factor(
            "",
            f"arc to {names[word]}",
            f"head {names[head]}",
            squares[0, (head or word) - 1, word - 1],
        )
        for word, head in enumerate(heads.tolist(), 1)
    ]
    scores = None
    if model.decoder == "projective":
        if non_projective_arcs(parse.heads):
            raise parse.error("this tree is non-projective, so this model gives it no probability")
        for word, previous in enumerate(previous_siblings(heads, inputs.lengths).tolist(), 1):
            if previous:
                context, score = f"after {names[previous]}", squares[1, previous - 1, word - 1]
                factors.append(Factor("", f"sibling {names[word]}", context, score))
        # The paper's parser sees only the previous child's tag, so each word is its own tag.
        arc = squares[0][:, :, None] + np.insert(squares[1].T, START, 0, axis=1)
        parts = arc, np.zeros((size, 2, size + 1)), squares[0].diagonal()
        scores = independent_senses(
            np.ones(size, np.int64), np.arange(1, size + 1), *parts, np.float64
        )
    factors.append(Factor("", "1 / Z", "all trees", -float(log_partition)))
    matrix = np.vstack([square.diagonal(), square * (1 - np.eye(size))])
    return Explanation(name, kind, parse, sum(x.log_prob for x in factors), factors, scores, matrix)


def explanation(name: str, pipeline: Pipeline, given: Sentence) -> Explanation:
    """Any tags and tree that the sentence has are the ones that are explained."""
    kind, model = pipeline.kind, pipeline.model
    if kind not in EXPLAINED_KINDS:
        problem = f"{name} is of kind {kind}, which gives links no probabilities on Eisner's chart"
        raise OptionError(f"{problem}; `explain` takes {', '.join(EXPLAINED_KINDS)}")
    if len(given) > LONGEST:
        raise given.error(
            f"{counted(len(given), 'word')} are too many to explain; give up to {LONGEST}"
        )
    if given.heads.count(0) > 1:
        raise given.error("this tree has several roots, and no model gives it a probability")
    # Overrides are no part of a model's probabilities.
    plain = replace(pipeline, overrides=Overrides())
    (parse,) = plain.stream([given.copy()], ParseOptions(keep=_KEPT), jobs=1)
    batch = Batch.of([given])
    inputs = model_input(batch, pipeline.normalizer.normalize(batch), _KEPT)
    if isinstance(model, EisnerModel):
        return _of_eisner(name, model, inputs, parse)
    assert isinstance(model, BiaffineModel)
    return _of_network(name, kind, model, inputs, parse)
