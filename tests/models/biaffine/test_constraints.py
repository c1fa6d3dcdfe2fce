import itertools
from collections import namedtuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.base.compiled import kernel
from depparse.base.strings import Strings
from depparse.lemmas.lemmatizer import Lemmatizer
from depparse.models.biaffine.constraints import search as label_search
from depparse.models.biaffine.constraints.decoder import ConstrainedLabelDecoder
from depparse.models.biaffine.constraints.search import (
    VIOLATION_COST,
    Rules,
    Search,
    best_branch,
    index_children,
)
from depparse.models.biaffine.constraints.tables import LabelConstraints
from depparse.models.biaffine.inventory import ClassInventory
from tests.samples import sentence

KINDS, RELATIONS = 2, 3
Costs = namedtuple("Costs", "categories labels")


def random_problem(seed, words):
    random = np.random.default_rng(seed)
    order = random.permutation(words)
    parents = np.full(words, -1)
    for place in range(1, words):
        parents[order[place]] = order[random.integers(place)]
    unary, head_child, siblings = (
        (random.random(shape) < 0.25).astype(np.int8)
        for shape in ((2, KINDS, RELATIONS), (KINDS, RELATIONS, RELATIONS), (RELATIONS,) * 2)
    )
    costs = Costs(6 * random.random((words, KINDS)), 6 * random.random((words, RELATIONS)))
    barred = {(int(random.integers(2)), int(random.integers(words)), int(random.integers(2)))}
    return (
        LabelConstraints(unary, head_child, siblings | siblings.T, [], [], []),
        costs,
        parents,
        barred,
    )


def price(constraints, costs, parents, barred, categories, labels):
    """A labelling's cost, and how many rules it breaks."""
    broken = sum((categories, labels)[table][word] == choice for table, word, choice in barred)
    for word, parent in enumerate(parents):
        broken += constraints.unary[int(0 <= parent < word), categories[word], labels[word]]
        if parent >= 0:
            broken += constraints.head_child[categories[parent], labels[parent], labels[word]]
            siblings = (other for other in range(word) if parents[other] == parent)
            broken += sum(constraints.siblings[labels[word], labels[other]] for other in siblings)
    places = range(len(parents))
    return costs.categories[places, categories].sum() + costs.labels[places, labels].sum(), broken


@kernel
def solve(rules, problem, words):
    index_children(problem.tree, words)
    return best_branch(rules, problem, words)


def search(constraints, costs, parents, barred):
    problem = Search.sized(len(parents), KINDS, RELATIONS)
    problem.categories[:], problem.labels[:], problem.tree[0] = *costs, parents
    for table, word, choice in barred:
        problem[table][word, choice] += VIOLATION_COST
    best = solve(Rules(*constraints[:3]), problem, len(parents))
    assert not problem.barred.any()  # so that the next sentence can use it
    return problem.chosen[best]


@given(st.integers(0, 10**6), st.integers(1, 4))
def test_the_cheapest_lawful_labelling_is_found(seed, words):
    problem = random_problem(seed, words)
    every = itertools.product(
        itertools.product(range(KINDS), repeat=words),
        itertools.product(range(RELATIONS), repeat=words),
    )
    prices = [price(*problem, *each) for each in every]
    lawful = min((cost for cost, broken in prices if not broken), default=np.inf)
    cost, broken = price(*problem, *search(*problem))
    if lawful < min(cost for cost, _ in prices) + VIOLATION_COST:
        assert not broken and cost == pytest.approx(lawful)


def test_a_search_past_its_limit_still_ends_without_clashes(monkeypatch):
    monkeypatch.setattr(label_search, "MAX_BRANCHES", 3)
    constraints, costs, _, _ = random_problem(0, 60)
    constraints = LabelConstraints(
        0 * constraints.unary,
        0 * constraints.head_child,
        np.diag([1, 1, 0]).astype(np.int8),
        [],
        [],
        [],
    )
    _, labels = search(constraints, costs, np.array([-1] + [0] * 59), set())
    assert max((labels[1:] == 0).sum(), (labels[1:] == 1).sum()) == 1


@pytest.fixture(scope="module")
def mended():
    """In a made-up verb-final language: relabels a tree whose first choices are as written."""
    corpus = 120 * [
        sentence("ko/NOUN/4/nsubj ta/DET/3/det mi/NOUN/4/obj ru/VERB/0/root na/AUX/4/aux"),
        sentence("ko/NOUN/4/nsubj so/NOUN/4/obl mi/NOUN/4/obl ru/VERB/0/root pe/ADV/4/advmod"),
    ]
    for each in corpus:
        each.lemmas = each.forms
    inventory = ClassInventory.of(corpus, None)
    mender = ConstrainedLabelDecoder(
        LabelConstraints.learn(corpus, inventory), inventory, Lemmatizer.train(corpus, None)
    )

    def enforce(spec):
        asked, heads = sentence(spec), np.array(sentence(spec).heads)
        tags = 4.0 * (np.array(inventory.classes["upos"].values) == np.array(asked.upos)[:, None])
        labels = np.array(inventory.classes["deprel"].values) == np.array(asked.deprels)[:, None]
        # Later words are surer of their relations.
        logits = tags.astype(np.float32), labels * np.linspace(3, 4, len(asked))[:, None]
        best = inventory.best_classes(logits[0]), logits[1].argmax(axis=1)
        mender.enforce(Strings.of(asked.forms), heads, np.array([len(asked)]), logits, best)
        names = (
            inventory.tag_columns(best[0])["upos"].values,
            inventory.label_column(best[1], heads).values,
        )
        return ["/".join(pair) for pair in zip(*names, strict=True)]

    return enforce


def test_constraints_come_from_the_corpus(mended):
    lawful = "ko/NOUN/4/obl so/NOUN/4/obl mi/NOUN/4/obl ru/VERB/0/root"
    assert mended(lawful) == ["NOUN/obl"] * 3 + ["VERB/root"]
    first, second, _ = mended("ko/NOUN/3/nsubj mi/NOUN/3/nsubj ru/VERB/0/root")
    assert first in ("NOUN/obj", "NOUN/obl") and second == "NOUN/nsubj"
    assert mended("ta/ADV/2/det mi/NOUN/3/obj ru/VERB/0/root")[0] == "DET/det"
    assert mended("ru/VERB/0/root mi/NOUN/1/obj")[1] == "ADV/advmod"
    assert mended("ta/DET/2/det ta/DET/3/det ru/VERB/0/root")[1].startswith("NOUN/")


def test_auxiliaries_are_a_closed_list(mended):
    assert mended("ru/VERB/0/root na/AUX/1/aux")[1] == "AUX/aux"
    assert mended("ru/VERB/0/root wu/AUX/1/aux")[1] == "ADV/advmod"
