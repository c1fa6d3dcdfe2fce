"""Each model's chart scores against its formula, worked out one probability at a time."""

import functools
import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.chart.derivations import best_tree
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.classic.counting import counts
from depparse.models.classic.counting.lexical_model import CASES, case_of, opens_sentence
from depparse.models.classic.eisner.events import END_WORD
from tests.oracles import all_trees, children_outwards
from tests.samples import TRAIN, sentence


@functools.cache
def model_of(kind, **options):
    return depparse.train(depparse.read(TRAIN), kind=kind, **options)._pipeline.model


class Formulas:
    def __init__(self, model, forms):
        self.model, self.edge, self.size = model, len(model.tags), len(forms)
        self.words = [*model.lexicon.encode(forms).tolist(), END_WORD]
        self.cases = list(zip(map(case_of, forms), opens_sentence(forms), strict=True))
        self.emission = model.lexicon.emissions(np.array(self.words[:-1]))
        readings = model.readings(forms)
        self.candidates = [tags.tolist() for tags in np.split(readings.tag, readings.first[1:-1])]

    @functools.cache  # noqa: B019
    def p(self, table, base=None, **fields):
        arrays = {name: np.array([int(value)]) for name, value in fields.items()}
        return self.model.tables[table].probability(arrays, base).item()

    def capitals(self, i, tag):
        case, opening = self.cases[i]
        return self.p("case", word=self.words[i], tag=tag, case=case, opening=opening)

    def ngrams(self, tags):
        table = {2: "bigram", 3: "trigram"}[self.model.options["ngram"]]
        padded = [self.edge, *tags, self.edge]
        for i in range(self.size + 1):
            yield self.p(table, tag=padded[i], next_tag=padded[i + 1], second_tag=padded[i + 2])
        for i in range(self.size):
            yield self.emission[i, tags[i]] * self.capitals(i, tags[i])

    def steps(self, heads, tags):
        """(head, side, previous tag, child or None for STOP), the end mark being the last head."""
        yield self.size, LEFT, self.edge, heads.index(0)
        for head, side in product(range(self.size), (LEFT, RIGHT)):
            previous = self.edge
            for child in children_outwards(heads, head, side):
                yield head, side, previous, child
                previous = tags[child]
            yield head, side, previous, None

    def children(self, heads, tags):
        kind = self.model.kind
        for head, side, previous, child in self.steps(heads, tags):
            tag = self.edge if child is None else tags[child]
            context = {"head_tag": tags[head], "side": side, "tag": tag}
            step = self.p("child_tag", previous=previous, **context)
            context["head_word"] = self.words[head]
            if kind != "c-prime":
                step = self.p("lexical_child_tag", step, previous=previous, **context)
            yield step
            if child is None:
                continue
            word, emission = self.words[child], self.emission[child, tag]
            if kind == "b":
                yield self.p("parent", parent=2 * tags[head] + side, word=word, tag=tag)
            else:
                yield self.capitals(child, tag)
                yield (
                    self.p("child_word", emission, word=word, **context)
                    if kind == "c"
                    else emission
                )

    def links_and_absences(self, heads, tags):
        for head in range(self.size + 1):
            for side, others in ((LEFT, range(head)[::-1]), (RIGHT, range(head + 1, self.size))):
                previous = self.edge
                for other in others:
                    linked = (heads[other] or self.size + 1) == head + 1
                    yield self.p(
                        "link",
                        linked=linked,
                        head_word=self.words[head],
                        head_tag=tags[head],
                        word=self.words[other],
                        tag=tags[other] if linked else self.candidates[other][0],
                        side=side,
                        previous=previous,
                    )
                    previous = tags[other] if linked else previous

    def log_probability(self, heads, tags):
        kind, tags = self.model.kind, [*tags, self.edge]
        factors = list(self.ngrams(tags)) if kind in ("a", "b", "x") else []
        if kind != "x":
            factors += (self.links_and_absences if kind == "a" else self.children)(heads, tags)
        return sum(map(math.log, factors))


WORDS = ["The", "price", "paint", "to", "that", "opens", "Zanzibar", "fell", "42", "."]
SYSTEMS = [
    *((kind, {"ngram": order}) for kind in "abx" for order in (2, 3)),
    ("c", {}),
    ("c", {"smoothing": "pilot"}),
    ("c-prime", {}),
]


@pytest.mark.parametrize(("kind", "options"), SYSTEMS)
@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=4))
@settings(max_examples=12)
def test_the_chart_maximises_the_formula(kind, options, forms):
    model = model_of(kind, tag_beam=0.15, **options)
    direct, readings = Formulas(model, forms), model.readings(forms)
    scores = model.scores(readings)
    tree = best_tree(scores)
    tags = readings.tag[scores.reading[tree.senses]].tolist()
    assert tree.score == pytest.approx(direct.log_probability(tree.heads.tolist(), tags), abs=1e-3)
    everything = product(all_trees(len(forms)), product(*direct.candidates))
    best = max(direct.log_probability(*analysis) for analysis in everything)
    assert tree.score == pytest.approx(best, abs=1e-3)


@pytest.mark.parametrize("smoothing", ["interpolated", "pilot"])
def test_model_c_distributions_sum_to_one(smoothing):
    model = model_of("c", smoothing=smoothing)
    tags, words = len(model.tags), np.arange(len(model.lexicon))
    heads = np.append(model.lexicon.encode(["fell", "price", "unheard"]), END_WORD)
    names = ("head_word", "head_tag", "side", "previous", "tag")
    outcomes = np.arange(tags + 1)
    fields = dict(zip(names, np.ix_(heads, outcomes, [0, 1], outcomes, outcomes), strict=True))
    coarse = model.tables["child_tag"].probability(fields)
    np.testing.assert_allclose(coarse.sum(-1), 1, rtol=1e-4)
    lexical = model.tables["lexical_child_tag"].probability(fields, coarse)
    np.testing.assert_allclose(lexical.sum(-1), 1, rtol=1e-4)

    names = ("head_word", "head_tag", "side", "tag", "word")
    fields = dict(zip(names, np.ix_(heads, outcomes, [0, 1], outcomes[:-1], words), strict=True))
    emissions = model.lexicon.emissions(words).T
    np.testing.assert_allclose(emissions.sum(-1), 1, rtol=1e-6)
    spelt = model.tables["child_word"].probability(fields, emissions)
    np.testing.assert_allclose(spelt.sum(-1), 1, rtol=1e-4)

    names = ("word", "tag", "opening", "case")
    fields = dict(zip(names, np.ix_(words, outcomes, [0, 1], np.arange(CASES)), strict=True))
    np.testing.assert_allclose(model.tables["case"].probability(fields).sum(-1), 1, rtol=1e-4)


def test_arity_keeps_fell_from_taking_two_subjects(monkeypatch):
    """Figure 3. Stocks often fall, but `fell` never takes a noun beyond its subject."""
    corpus = [
        *[sentence("the/DT/2 stock/NN/3 fell/VBD/0")] * 20,
        *[sentence("the/DT/2 price/NN/3 fell/VBD/0")] * 20,
        *[sentence("the/DT/2 price/NN/3 rose/VBD/0 as/RB/3 the/DT/6 stock/NN/7 fell/VBD/4")] * 10,
        *[sentence("the/DT/2 price/NN/6 of/IN/2 the/DT/5 land/NN/3 fell/VBD/0")] * 10,
    ]

    def heads():
        parser = depparse.train(corpus, kind="a")
        return parser.parse("the price of the stock fell", input="tokens")[0].heads

    assert heads() == [2, 6, 2, 5, 3, 0]

    # Blind the model to the closer child, as in formula 2.
    multiplier = counts._multiplier
    monkeypatch.setattr(counts, "_multiplier", lambda name: multiplier(name) * (name != "previous"))
    assert heads() == [2, 6, 2, 5, 6, 0]
