import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.base.strings import Strings
from depparse.models.graph_based.constraints import search as label_search
from depparse.models.graph_based.constraints.decoder import Mender
from depparse.models.graph_based.constraints.search import BREACH, Costs, cheapest_labelling
from depparse.models.graph_based.constraints.tables import Rules
from depparse.models.graph_based.inventory import Labels
from depparse.models.graph_based.lemmas.lemmatizer import Lemmatizer
from tests.samples import sentence

KINDS, RELATIONS = 2, 3


def random_problem(seed, words):
    random = np.random.default_rng(seed)
    order = random.permutation(words)
    parents = np.full(words, -1)
    for place in range(1, words):
        parents[order[place]] = order[random.integers(place)]
    own, below, beside = (
        (random.random(shape) < 0.25).astype(np.int8)
        for shape in ((2, KINDS, RELATIONS), (KINDS, RELATIONS, RELATIONS), (RELATIONS,) * 2)
    )
    costs = Costs(6 * random.random((words, KINDS)), 6 * random.random((words, RELATIONS)))
    barred = {(int(random.integers(2)), int(random.integers(words)), int(random.integers(2)))}
    return Rules(own, below, beside | beside.T, [], [], []), costs, parents, barred


def price(rules, costs, parents, barred, categories, relations):
    """A labelling's cost, and how many rules it breaks."""
    broken = sum((categories, relations)[table][word] == choice for table, word, choice in barred)
    for word, parent in enumerate(parents):
        broken += rules.own[int(0 <= parent < word), categories[word], relations[word]]
        if parent >= 0:
            broken += rules.below[categories[parent], relations[parent], relations[word]]
            siblings = (other for other in range(word) if parents[other] == parent)
            broken += sum(rules.beside[relations[word], relations[other]] for other in siblings)
    places = range(len(parents))
    return costs.categories[places, categories].sum() + costs.relations[
        places, relations
    ].sum(), broken


def search(rules, costs, parents, barred):
    def unlisted(chosen):
        return [each for each in barred if chosen[each[0], each[1]] == each[2]]

    return cheapest_labelling(rules, costs, parents, unlisted)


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
    if lawful < min(cost for cost, _ in prices) + BREACH:
        assert not broken and cost == pytest.approx(lawful)


def test_a_search_past_its_limit_still_ends_without_clashes(monkeypatch):
    monkeypatch.setattr(label_search, "BRANCHES", 3)
    rules, costs, _, _ = random_problem(0, 60)
    rules = Rules(0 * rules.own, 0 * rules.below, np.diag([1, 1, 0]).astype(np.int8), [], [], [])
    _, relations = search(rules, costs, np.array([-1] + [0] * 59), set())
    assert max((relations[1:] == 0).sum(), (relations[1:] == 1).sum()) == 1


@pytest.fixture(scope="module")
def mended():
    """In a made-up verb-final language: relabels a tree whose first choices are as written."""
    corpus = 120 * [
        sentence("ko/NOUN/4/nsubj ta/DET/3/det mi/NOUN/4/obj ru/VERB/0/root na/AUX/4/aux"),
        sentence("ko/NOUN/4/nsubj so/NOUN/4/obl mi/NOUN/4/obl ru/VERB/0/root pe/ADV/4/advmod"),
    ]
    for each in corpus:
        each.lemmas = each.forms
    labels = Labels.of(corpus, None)
    mender = Mender(Rules.learn(corpus, labels), labels, Lemmatizer.train(corpus, None))

    def mend(spec):
        asked, heads = sentence(spec), np.array(sentence(spec).heads)
        tags = 4.0 * (np.array(labels.classes["upos"].values) == np.array(asked.upos)[:, None])
        relations = np.array(labels.classes["deprel"].values) == np.array(asked.deprels)[:, None]
        # Later words are surer of their relations.
        logits = tags.astype(np.float32), relations * np.linspace(3, 4, len(asked))[:, None]
        best = labels.best_classes(logits[0]), logits[1].argmax(axis=1)
        mender.mend(Strings.of(asked.forms), heads, np.array([len(asked)]), logits, best)
        names = (
            labels.tag_columns(best[0])["upos"].values,
            labels.relation_column(best[1], heads).values,
        )
        return ["/".join(pair) for pair in zip(*names, strict=True)]

    return mend


def test_rules_come_from_the_corpus(mended):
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
