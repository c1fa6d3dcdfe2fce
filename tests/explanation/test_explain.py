"""`depparse explain`, against the decoders' own scores."""

import json
import math
from functools import cache
from itertools import islice, product
from pathlib import Path

import numpy as np
import pytest

import depparse
from depparse.chart.derivations import best_tree
from depparse.data.batch import Batch
from depparse.data.trees import non_projective_arcs, word_in_cycle
from depparse.explanation.analysis import explanation
from depparse.explanation.chart import cells_of, steps_of
from depparse.explanation.text import derivation_of
from tests.samples import TEST, TRAIN, oldest_release, sentence

EISNER = ["a", "b", "c", "c-prime"]
TEXT = "The owner sold the ferry ."


@cache
def trained(kind, **options):
    return depparse.train(depparse.read(TRAIN), kind=kind, **options)._pipeline


def assert_factors_are_the_decoders(pipeline, forms):
    found = explanation("model", pipeline, depparse.Sentence(forms))
    assert math.fsum(each.log_prob for each in found.factors) == pytest.approx(
        found.log_prob, abs=1e-6
    )
    # The compiled chart has single precision.
    normalized = pipeline.normalizer.normalize(Batch.of([found.parse])).values
    best = best_tree(pipeline.model.scores(pipeline.model.readings(normalized)))
    assert best.score == pytest.approx(found.log_prob, rel=1e-6)
    assert best.heads.tolist() == found.parse.heads


@pytest.mark.parametrize(
    ("kind", "options"),
    [*((kind, {}) for kind in EISNER), ("a", {"ngram": 2}), ("b", {"smoothing": "pilot"})],
)
def test_the_factors_multiply_to_the_models_score(kind, options):
    for each in [*islice(depparse.read(TEST), 6), depparse.Sentence(["Zyxt"])]:
        assert_factors_are_the_decoders(trained(kind, **options), each.forms)


@pytest.mark.parametrize("kind", EISNER)
def test_likewise_on_the_wsj(treebanks, kind):
    corpus = islice(depparse.read(treebanks / "wsj/wsj-train.conll"), 1_000)
    pipeline = depparse.train(corpus, kind=kind)._pipeline
    for each in islice(depparse.read(treebanks / "wsj/wsj-test.conll"), 10):
        assert_factors_are_the_decoders(pipeline, each.forms)


def test_a_level_is_the_finest_for_what_was_seen_often():
    table = trained("c").model.tables["child_tag"]
    fields = {
        "head_tag": np.arange(4),
        "side": np.array([0]),
        "previous": np.array([1]),
        "tag": np.array([0]),
    }
    assert sum(table.contributions(fields)) == pytest.approx(table.probability(fields), rel=1e-5)
    factors = explanation(
        "c", trained("c"), depparse.Sentence("The zyxt sold the ferry .".split())
    ).factors
    levels = {each.event: each.level for each in factors}
    assert levels["word zyxt"] == "tag, by spelling" and "head" in levels["word the"]


def test_a_derivation_is_made_of_covered_concatenations():
    found = explanation("c", trained("c"), depparse.Sentence(TEXT.split()))
    made = {}
    for step in derivation_of(found):
        if shared := step["shared"]:
            first, second = made[step["left"], shared], made[shared, step["right"]]
            assert first["minimal"]
            assert step["links"] == first["links"] + second["links"] + [step["cover"]] * bool(
                step["cover"]
            )
        made[step["left"], step["right"]] = step
    assert sorted(step["links"], key=lambda link: link[1]) == [
        [w.head or 7, w.id] for w in found.parse
    ]
    assert len(made) == 2 * 6 - 1 and step["score"] == found.log_prob


def test_a_networks_marginals_and_chart_agree_with_enumeration():
    pipeline, forms = depparse.load()._pipeline, "Time flies like arrows".split()
    best, marginals = explanation("en", pipeline, depparse.Sentence(forms)), np.zeros((5, 4))
    for heads in product(range(5), repeat=4):
        if heads.count(0) == 1 and not word_in_cycle(heads) and not non_projective_arcs(heads):
            (given := depparse.Sentence(forms)).heads = list(heads)
            other = explanation("en", pipeline, given)
            assert other.parse.heads == given.heads and other.log_prob <= best.log_prob
            marginals[heads, range(4)] += math.exp(other.log_prob)
    assert marginals == pytest.approx(best.marginals, abs=1e-4)
    whole = max(
        (x for x in cells_of(best.scores) if len(x["links"]) == 4), key=lambda x: x["score"]
    )
    *_, last = steps_of(best.derivation, 4)
    assert whole == last and last["score"] + best.factors[-1].log_prob == pytest.approx(
        best.log_prob
    )


def test_models_stand_side_by_side(run):
    models = [argument for kind in "abc" for argument in ("-m", oldest_release(kind))]
    data = json.loads(run("explain", TEXT, *models, "-m", "en", "--json").stdout)
    assert [each["kind"] for each in data] == ["a", "b", "c", "neural"]
    assert [{x["formula"] for x in each["factors"]} - {""} for each in data] == [
        {"3", "7"},
        {"3", "6"},
        {"5"},
        set(),
    ]
    for each in data:
        assert sum(x["log_prob"] for x in each["factors"]) == pytest.approx(
            each["log_prob"], abs=1e-6
        )
    lines = run("explain", TEXT, *models, "-m", "en").stdout.splitlines()
    assert lines[2].count("1 The/") == 4 and any(
        line.startswith("P(head | words)") for line in lines
    )


def test_a_given_tree_is_the_one_explained(run):
    model = oldest_release("c")
    depparse.write([sentence("The/DET/0/root owner/NOUN/3/nsubj left/VERB/1/dep")], "odd.conllu")
    (best,) = json.loads(run("explain", "The owner left", "-m", model, "--json").stdout)
    for source, piped in ("odd.conllu", None), ("-", Path("odd.conllu").read_text()):
        (given,) = json.loads(run("explain", source, "-m", model, "--json", input=piped).stdout)
        assert [word["head"] for word in given["words"]] == [0, 3, 1]
        assert given["log_prob"] < best["log_prob"]


def test_refusals(run):
    assert (
        "of kind treegram"
        in run("explain", TEXT, "-m", oldest_release("treegram"), status=2).stderr
    )
    assert (
        "too long to draw"
        in run("explain", "so " * 30, "-m", "en", "--html=x.html", status=2).stderr
    )
    assert not Path("x.html").exists() and run("explain", "so " * 30, "-m", "en", "--json").stdout
    assert "not one sentence" in run("explain", TEST, "-m", "en", status=1).stderr
    depparse.write([sentence("a/X/3/dep b/X/4/dep c/X/0/root d/X/3/dep")], "crossing.conllu")
    error = run("explain", "crossing.conllu", "-m", oldest_release("c"), status=1).stderr
    assert "non-projective" in error


def test_the_k_best_trees_have_their_ranks(run):
    output = run("parse", "--kbest=2", "--format=tree", input="I saw her duck.").stdout
    ranks = [line.split() for line in output.splitlines() if line.startswith("rank")]
    assert [each[1] for each in ranks] == ["1,", "2,"] and 1 >= float(ranks[0][3]) >= float(
        ranks[1][3]
    ) > 0
