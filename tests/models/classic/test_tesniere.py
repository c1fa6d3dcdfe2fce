import functools
import math
from itertools import permutations, product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.models.classic.tesniere.chart.items import NONE
from depparse.models.classic.tesniere.events import Events, Tagged
from depparse.models.classic.tesniere.nuclei import ROOT, Nucleus, derive, within_reach
from depparse.models.classic.tesniere.parsing import Parse
from depparse.models.prediction import SentenceInput
from tests.oracles import all_trees
from tests.samples import assert_valid, is_tree, sentence

# None of the paper's five sentences is among these.
TREEBANK = [
    "Mary/PROPN/2/nsubj ate/VERB/0/root beans/NOUN/2/obj",
    "John/PROPN/2/nsubj saw/VERB/0/root Mary/PROPN/2/obj",
    "John/PROPN/2/nsubj cooked/VERB/0/root rice/NOUN/2/obj",
    "Did/AUX/3/aux Mary/PROPN/3/nsubj eat/VERB/0/root rice/NOUN/3/obj ?/PUNCT/3/punct",
    "Did/AUX/3/aux John/PROPN/3/nsubj buy/VERB/0/root bread/NOUN/3/obj ?/PUNCT/3/punct",
    "Did/AUX/3/aux Ann/PROPN/3/nsubj cook/VERB/0/root beans/NOUN/3/obj ?/PUNCT/3/punct",
    "Ann/PROPN/3/nsubj did/AUX/3/aux say/VERB/0/root "
    "that/SCONJ/6/mark John/PROPN/6/nsubj ate/VERB/3/ccomp figs/NOUN/6/obj",
    "What/DET/2/det rice/NOUN/8/obj did/AUX/5/aux John/PROPN/5/nsubj say/VERB/0/root "
    "that/SCONJ/8/mark Mary/PROPN/8/nsubj ate/VERB/5/ccomp ?/PUNCT/5/punct",
    "What/DET/2/det beans/NOUN/8/obj did/AUX/5/aux Ann/PROPN/5/nsubj say/VERB/0/root "
    "that/SCONJ/8/mark John/PROPN/8/nsubj cooked/VERB/5/ccomp ?/PUNCT/5/punct",
    "Ne/ADV/3/advmod me/PRON/3/obj regarde/VERB/0/root pas/ADV/3/advmod !/PUNCT/3/punct",
    "Ne/ADV/3/advmod le/PRON/3/obj quitte/VERB/0/root pas/ADV/3/advmod !/PUNCT/3/punct",
]
LATIN = [
    "magnam/ADJ/3/amod vidit/VERB/0/root urbem/NOUN/2/obj",
    "urbem/NOUN/2/obj vidit/VERB/0/root magnam/ADJ/1/amod",
    "rex/NOUN/4/nsubj in/ADP/3/case urbem/NOUN/4/obl venit/VERB/0/root",
    "in/ADP/3/case magnam/ADJ/3/amod urbem/NOUN/4/obl venit/VERB/0/root",
    "ne/ADV/2/advmod venit/VERB/0/root pas/ADV/2/advmod",
    "magnam/ADJ/3/amod magnam/ADJ/3/amod urbem/NOUN/0/root",
]


@functools.cache
def trained_on(name, **options):
    corpus = list(map(sentence, {"paper": TREEBANK, "latin": LATIN * 3}[name]))
    return depparse.train(corpus, kind="tesniere", **options)


def analysis(text):
    (parsed,) = trained_on("paper").parse(text)
    assert parsed.comment("fallback") is None
    return " ".join(f"{w.form}/{w.head}/{w.deprel}" for w in parsed), parsed


def nuclei(parsed):
    ids = [int(word.misc.partition("Nucleus=")[2].partition("|")[0]) for word in parsed]
    return {" ".join(w.form for w, n in zip(parsed, ids, strict=True) if n == k) for k in ids}


def test_figure_1():
    assert analysis("John ate beans")[0] == "John/2/nsubj ate/0/root beans/2/obj"


def test_figure_4_movement_and_discontinuous_nuclei():
    arcs, parsed = analysis("What beans did Mary say that John ate?")
    assert arcs == (
        "What/2/det beans/8/obj did/5/aux Mary/5/nsubj say/0/root "
        "that/8/mark John/8/nsubj ate/5/ccomp ?/5/punct"
    )
    assert nuclei(parsed) == {"What beans", "did say", "Mary", "that ate", "John", "?"}
    assert [word.misc for word in parsed if "Landing" in word.misc] == ["Nucleus=2|Landing=5"]
    depparse.write([parsed], "out")
    assert_valid("out")


def test_figure_7_string_merging():
    arcs, parsed = analysis("Ne me quitte pas!")
    assert arcs == "Ne/3/advmod me/3/obj quitte/0/root pas/3/advmod !/3/punct"
    assert nuclei(parsed) == {"Ne pas", "me", "quitte", "!"}


@pytest.mark.parametrize(("verb", "noun"), [("xxx", "beans"), ("eat", "xxx")])
def test_figure_8_unknown_words(verb, noun):
    arcs, parsed = analysis(f"Did John {verb} {noun}?")
    assert arcs == f"Did/3/aux John/3/nsubj {verb}/0/root {noun}/3/obj ?/3/punct"
    assert f"Did {verb}" in nuclei(parsed)


def partitions(found, covered=0):
    """Each way to cover the sentence with nuclei of the initial chart."""
    free = ~covered & (1 << len(found.word_cost)) - 1
    if not free:
        yield []
    for nucleus, index in enumerate(found.index.tolist()):
        if index & free & -free and not index & covered:
            yield from ([nucleus, *rest] for rest in partitions(found, covered | index))


def best_by_enumeration(model, found):
    """Over every segmentation, tree and choice of roles that the lexicon and the parser allow."""
    grammar, readings = model.grammar, found.readings
    position = readings.position.tolist()
    inventory, events, capitals = grammar.inventory, Events(grammar.inventory), []
    for chosen in partitions(found):
        used = [
            r for n in chosen for r in (found.content[n], *found.function_reading[found.members[n]])
        ]
        used.sort(key=readings.position.__getitem__)
        tagged = Tagged(readings.word[used].tolist(), readings.tag[used].tolist())
        functions = [
            {
                position[found.function_reading[f]]: inventory.functions.values[
                    found.function_type[f] - len(inventory.roles)
                ]
                for f in np.flatnonzero(found.members[n])
            }
            for n in chosen
        ]
        for heads in all_trees(len(chosen), projective=False):
            options = [
                [
                    r
                    for r in np.flatnonzero(found.roles[n])
                    if (r == 0) == (head == 0)
                    and (
                        not head or grammar.takes[readings.tag[found.content[chosen[head - 1]]], r]
                    )
                ]
                for n, head in zip(chosen, heads, strict=True)
            ]
            for roles in product(*options):
                nodes = [
                    Nucleus(position[found.content[n]], inventory.roles.values[r], own)
                    for n, r, own in zip(chosen, roles, functions, strict=True)
                ]
                for node, head in zip(nodes, heads, strict=True):
                    if head:
                        nodes[head - 1].dependents.append(node)
                top = next(node for node in nodes if node.role == ROOT)
                valencies = [inventory.valency_of(node) for node in nodes]
                if any(
                    v == len(inventory.valencies) or not found.valencies[n, v]
                    for n, v in zip(chosen, valencies, strict=True)
                ):
                    continue
                if any(node.merges and node.dependents for node in nodes):
                    continue
                derivation = derive(top, range(len(used)))
                if not isinstance(derivation, int) and within_reach(
                    derivation, model.options["moved_strings"]
                ):
                    events.add(tagged, top, derivation)
                    capitals.append(readings.capitals[used].sum())
    return max(np.add(*grammar.log_probabilities(events)) + capitals) if capitals else -np.inf


def best_score(parse):
    return -np.inf if parse.goal == NONE else parse.forest.score(parse.goal)


latin_words = st.lists(
    st.sampled_from("magnam vidit urbem rex in venit ne pas".split()), min_size=1, max_size=5
)


@given(latin_words)
@settings(max_examples=80)
def test_with_no_beam_the_parser_equals_exhaustive_search(forms):
    model = trained_on("latin", span_beam=0, pruning=False, movement_bias=0)._pipeline.model
    parse = Parse(model, SentenceInput(forms, {}))
    assert best_score(parse) == pytest.approx(best_by_enumeration(model, parse.found), abs=1e-3)


def random_tree(random, size):
    """Few words, each of several classes, in any order with any relations."""
    heads = random.choice(all_trees(size, projective=False))
    relations = ["root" if not head else random.choice(["obj", "amod", "case"]) for head in heads]
    rows = zip(heads, relations, strict=True)
    return " ".join(f"{random.choice('abc')}/{random.choice('NV')}/{h}/{r}" for h, r in rows)


@pytest.mark.parametrize("seed", range(24))
def test_the_same_on_random_corpora_with_any_bag_of_moved_strings(seed):
    random = Random(seed)
    corpus = [sentence(random_tree(random, random.choice([3, 4, 4, 5]))) for _ in range(6)]
    options = {"span_beam": 0, "movement_bias": 0, "moved_strings": 1 + seed % 3}
    if seed % 4:
        options["function_words"] = "none"
    model = depparse.train(corpus * 5, kind="tesniere", **options)._pipeline.model
    for known in [each for each in corpus if len(each) < 5][:2]:
        # Two words have their classes open, so that regents of either may compete.
        parse = Parse(model, SentenceInput(known.forms, {"upos": ["_", "_", *known.upos[2:]]}))
        assert best_score(parse) == pytest.approx(best_by_enumeration(model, parse.found), abs=1e-3)


def test_two_strings_can_leave_one_regent():
    tree = sentence("a/A/4/amod b/B/4/nummod v/V/0/root n/N/3/obj")
    heads = [
        depparse.train([tree] * 9, kind="tesniere", moved_strings=most).parse([tree.forms])[0].heads
        for most in (1, 2)
    ]
    assert heads[0] != tree.heads == heads[1]


def test_word_order_follows_the_clauses_own_role():
    second = "{0}/N/2/nsubj sieht/V/0/root {1}/N/2/obj"
    last = "{0}/N/2/nsubj sagt/V/0/root dass/C/6/mark {1}/N/6/nsubj {0}/N/6/obj sieht/V/2/ccomp"
    pairs = list(permutations(["Anna", "Ben", "Eva", "Jan"], 2))
    corpus = [sentence(each.format(*pair)) for each in (second, last) for pair in pairs] * 5
    parser = depparse.train(corpus, kind="tesniere")
    for spec, wrong in ((second, [0, 2, 1]), (last, [0, 1, 2, 3, 5, 4])):
        tree = sentence(spec.format("Anna", "Ben"))
        assert parser.score(tree)[1] > parser.score(reordered(tree, wrong))[1] + math.log(3)


def test_a_function_word_follows_its_content_word_and_the_regent():
    def tree(verb, preposition, noun):
        return sentence(f"{verb}/V/0/root {preposition}/P/3/case {noun}/N/1/obl")

    seen = [
        ("wait", "for", "Ann"),
        ("look", "at", "Ann"),
        ("go", "by", "bus"),
        ("go", "on", "foot"),
    ]
    parser = depparse.train([tree(*each) for each in seen] * 10, kind="tesniere")
    for (verb, right, noun), wrong in zip(seen, ["at", "for", "on", "by"], strict=True):
        assert (
            parser.score(tree(verb, right, noun))[0]
            > parser.score(tree(verb, wrong, noun))[0] + 0.3
        )


@given(
    latin_words
    | st.lists(st.sampled_from("John ate beans did What xxx me".split()), min_size=1, max_size=5),
    st.sampled_from(["latin", "paper"]),
)
def test_pruning_never_changes_the_best_parse(forms, name):
    whole, pruned = (
        Parse(trained_on(name, span_beam=0, pruning=on)._pipeline.model, SentenceInput(forms, {}))
        for on in (False, True)
    )
    assert best_score(pruned) == pytest.approx(best_score(whole), abs=1e-6)
    assert pruned.forest.edge_count <= whole.forest.edge_count


def test_pruning_strikes_out_a_role_that_nobody_seeks():
    model = trained_on("latin")._pipeline.model
    found = Parse(model, SentenceInput(["magnam", "urbem"], {})).found
    assert not found.roles[:, model.grammar.inventory.roles.ids["obj"]].any()


def reordered(tree, order):
    words = [tree[k] for k in order]
    return sentence(
        " ".join(
            f"{w.form}/{w.upos}/{w.head and order.index(w.head - 1) + 1}/{w.deprel}" for w in words
        )
    )


def test_the_tree_and_its_word_order_are_scored_apart():
    parser, tree = (
        trained_on("paper"),
        sentence("John/PROPN/2/nsubj ate/VERB/0/root beans/NOUN/2/obj"),
    )
    scores = {
        " ".join((s := reordered(tree, list(o))).forms): parser.score(s)
        for o in permutations(range(3))
    }
    assert len({round(of_tree, 6) for of_tree, _ in scores.values()}) == 1
    # With every word a dependent of the root, nothing can move, and all the rest is word order.
    assert 0.7 < sum(math.exp(of_string) for _, of_string in scores.values()) <= 1
    expected = sorted(
        ((text.split(), score) for text, (_, score) in scores.items()), key=lambda pair: -pair[1]
    )
    assert parser.word_orders(reordered(tree, [2, 0, 1]), 6) == [
        (words, pytest.approx(s)) for words, s in expected
    ]
    assert expected[0][0] == ["John", "ate", "beans"]


def test_the_likeliest_orders_include_movement():
    parser, tree = trained_on("latin"), sentence(LATIN[0])
    expected = sorted(
        parser.score(reordered(tree, list(order)))[1] for order in permutations(range(3))
    )
    assert [score for _, score in parser.word_orders(tree, 6)] == pytest.approx(expected[::-1])


def test_scoring_needs_this_kind_and_a_known_tree(trained):
    with pytest.raises(depparse.DepparseError, match="use kind tesniere"):
        trained("c").score(sentence(LATIN[0]))
    with pytest.raises(depparse.DepparseError, match="has not seen 'amod'"):
        trained_on("paper").score(sentence(LATIN[0]))


def test_without_movement_no_arc_crosses():
    words = [["magnam", "vidit", "urbem"]]
    assert trained_on("latin").parse(words)[0].heads == [3, 0, 2]
    assert trained_on("latin", movement=False).parse(words)[0].heads != [3, 0, 2]


def test_a_sentence_past_the_budget_gets_a_marked_and_counted_fallback(caplog):
    (parsed,) = trained_on("paper", edge_budget=30).parse("What beans did Mary say that John ate?")
    assert is_tree(parsed.heads) and "budget" in parsed.comment("fallback")
    assert "1 sentence marked" in caplog.text


def test_a_long_sentence_numbers_its_nuclei_throughout():
    (parsed,) = trained_on("paper").parse(["John ate beans".split() * 25])
    assert is_tree(parsed.heads) and parsed[-1].misc.startswith("Nucleus=75")
