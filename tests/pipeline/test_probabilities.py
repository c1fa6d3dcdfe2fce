"""--confidence, --kbest and --keep, end to end."""

import functools
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.models.calibration import best_temperature
from scripts.experiments.confidence import head_calibration_error
from tests.oracles import all_trees
from tests.samples import TEST, TRAIN, assert_valid, is_tree, marked, sentence

WITH_PROBABILITIES = "neural", "spanning", "transformer", "a", "b", "c", "c-prime", "rerank"
FORMS = ["We", "paint", "the", "barn"]


@pytest.fixture(scope="module", params=[marked(kind, kind) for kind in WITH_PROBABILITIES])
def parser(request, trained):
    if request.param == "spanning":
        return depparse.train(depparse.read(TRAIN), decoder="spanning", layers=1, width=32)
    return trained(request.param)


@functools.cache
def all_parses(parser):
    return parser.parse([FORMS], kbest=1000)


def stated(word, key):
    return float(dict(entry.split("=") for entry in word.misc.split("|"))[key])


def test_confidence_is_the_mass_of_the_parses_that_agree(parser):
    everything = all_parses(parser)
    probabilities = [math.exp(float(parse.comment("log_prob"))) for parse in everything]
    assert sum(probabilities) == pytest.approx(1, abs=0.01) and probabilities == sorted(
        probabilities, reverse=True
    )
    assert len({(*parse.heads, *parse.xpos, *parse.upos) for parse in everything}) == len(
        everything
    )
    (best,) = parser.parse([FORMS], confidence=True)
    assert best.heads == everything[0].heads == parser.parse([FORMS])[0].heads
    assert float(best.comment("tree_prob")) == pytest.approx(probabilities[0], rel=0.01)
    for k, word in enumerate(best):
        mass = sum(
            p
            for p, parse in zip(probabilities, everything, strict=True)
            if parse.heads[k] == word.head
        )
        assert stated(word, "HeadProb") == pytest.approx(mass, abs=0.01)
        assert 0 < stated(word, "TagProb") <= 1 and 0 < stated(word, "DeprelProb") <= 1


@given(
    st.sampled_from(all_trees(4, projective=False)), st.lists(st.booleans(), min_size=4, max_size=4)
)
@settings(max_examples=25)
def test_given_heads_are_kept_even_if_they_cross(parser, tree, shown):
    partial = depparse.Sentence(FORMS)
    partial.heads = [head if show else None for head, show in zip(tree, shown, strict=True)]

    def agrees(parse):
        return all(old in (None, new) for old, new in zip(partial.heads, parse.heads, strict=True))

    parses = parser.parse([partial], keep="head", kbest=3, confidence=True)
    assert all(agrees(parse) and is_tree(parse.heads) for parse in parses)
    assert all(
        stated(w, "HeadProb") > 0.999 for w, show in zip(parses[0], shown, strict=True) if show
    )
    allowed = next(filter(agrees, all_parses(parser)), None)
    if allowed and parser.info()["kind"] != "rerank":
        assert parses[0].heads == allowed.heads == parser.parse([partial], keep="head")[0].heads


def test_only_blanks_are_filled(parser):
    partial = sentence("We/_/_ paint/NOUN/_/root the/ODD/_ barn/_/_/mine")
    partial[0].lemma = "us"
    (parsed,) = parser.parse([partial], keep="all")
    assert (parsed.upos[1:3], parsed.heads[1], parsed.lemmas[0]) == (["NOUN", "ODD"], 0, "us")
    assert parsed.deprels[3] == "mine" and "_" not in parsed.upos + parsed.deprels


@pytest.mark.parametrize("kind", ["en", "c"])
def test_given_tags_inform_the_parse(kind, trained):
    parser = depparse.load() if kind == "en" else trained(kind)
    specs = "Birds/NOUN/_ paint/VERB/_ leaks/NOUN/_", "Birds/NOUN/_ paint/NOUN/_ leaks/VERB/_"
    parses = parser.parse(map(sentence, specs), keep=["upos"])
    assert [parse.heads.index(0) for parse in parses] == [1, 2]
    assert [parse.xpos[1][0] for parse in parses] == ["V", "N"]


@pytest.mark.parametrize(
    ("spec", "cause"), [("a/X/_ b/X/3 c/X/2", "cycle"), ("a/X/0 b/X/0", "second root")]
)
def test_heads_that_allow_no_tree_name_their_line(run, spec, cause):
    depparse.write([sentence("ok/X/0"), sentence(spec)], "in")
    error = run("parse", "in", "--keep=head", status=1).stderr.splitlines()[-1]
    assert error.startswith("in:4: ") and cause in error


def test_the_output_is_valid_and_a_reparse_drops_old_figures(run):
    run("parse", TEST, "--kbest=3", "--confidence", "-o", "out")
    assert_valid("out")
    first, second, *_ = depparse.read("out")
    assert (first.comment("rank"), second.comment("rank")) == ("1", "2")
    assert first.starts_paragraph() and not second.starts_paragraph()
    again = run("parse", "out").stdout
    assert "Prob=" not in again and "rank" not in again and "SpaceAfter=No" in again


def test_keeping_everything_changes_nothing(run, model_file):
    Path("in").write_text(TEST.read_text().replace("\troot\t_", "\troot\t0:root"))
    assert run("parse", "in", "--keep=all", "-m", model_file).stdout == Path("in").read_text()


@pytest.mark.parametrize("option", ["--kbest=0", "--kbest=1001", "--keep=form", "--jobs=0"])
def test_options_out_of_range(run, option):
    assert len(run("parse", option, input="Hi", status=2).stderr.splitlines()) == 1


def test_calibration_finds_the_true_temperature():
    random = np.random.default_rng(0)
    logits = 6 * random.standard_normal(20_000)
    right = random.random(len(logits)) < 1 / (1 + np.exp(-logits / 2.5))
    found = best_temperature(lambda t: np.column_stack([1 / (1 + np.exp(-logits / t)), right]))
    assert found == pytest.approx(2.5, rel=0.08)


def test_a_dev_set_calibrates_an_eisner_model(trained, gold):
    for each in gold:
        each.heads = [0] + [1] * (len(each) - 1)
    humbled = depparse.train(depparse.read(TRAIN), kind="c", dev=gold)
    sure, unsure = (p.parse([FORMS], confidence=True)[0] for p in (trained("c"), humbled))
    assert float(unsure.comment("tree_prob")) < float(sure.comment("tree_prob"))


def test_a_corpus_too_small_for_a_dev_set_is_calibrated(treebanks):
    train, dev = (
        list(depparse.read(treebanks / "wo_wtb" / f"wo_wtb-ud-{part}.conllu"))
        for part in ("train", "dev")
    )
    parser = depparse.train(train[:100], width=32, layers=1, jobs=1)
    assert head_calibration_error(parser, dev) < 8
