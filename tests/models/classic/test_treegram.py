import functools
import math
from collections import Counter, defaultdict
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.chart.scores import LEFT, RIGHT
from depparse.data.phrases import Tree
from depparse.io.treebanks.heads import HeadRules
from depparse.io.treebanks.reader import read_brackets
from depparse.models.classic.treegram.cky import Chart, Leaves
from depparse.models.classic.treegram.enriched import TOP, Category, Slot, enriched
from depparse.models.classic.treegram.extraction import NOTHING, Extraction, HeadSite
from depparse.models.classic.treegram.grammar import GrammarBuilder
from depparse.models.classic.treegram.heads import HeadedForest
from depparse.models.classic.treegram.settings import Settings
from depparse.models.prediction import SentenceInput
from tests.samples import TREES, is_tree

SMALL = "(S (NP (NN dogs)) (VP (VB eat) (NP (NN meat)) (ADVP (RB now))))"
TINY = [
    "(S (NP (NN dogs)) (VP (VB eat) (NP (NN fish))))",
    "(S (NP (NN dogs)) (VP (VB fish)))",
    "(S (NP (NN fish)) (VP (VB eat) (NP (NP (NN fish)) (PP (IN in) (NP (NN ponds))))))",
    "(S (NP (NN dogs)) (VP (VB fish) (PP (IN in) (NP (NN ponds))) (PP (IN in) (NP (NN ponds)))))",
    "(S (NP (NN fish) (NN dogs)) (VP (VB eat) (NP (NN fish) (NN ponds))))",
]


def extract(texts, **options):
    chosen = Settings(**{"preset": "paper", "frequency": 1} | options)
    trees = [each.tree for each in read_brackets(["\n".join(texts)], None, False)]
    return Extraction([enriched(tree, HeadRules.read(None), chosen, str) for tree in trees], chosen)


def children_of(found, run):
    if run == NOTHING:
        return []
    step = found.runs[run]
    earlier, child = children_of(found, step.earlier), [(step.slot, step.expansion)]
    return child + earlier if step.side == LEFT else earlier + child


def shown(found, number):
    """As in the paper: a bracket marks a side on which the node is complete."""
    gram = found.grams[number]
    if gram.word is not None:
        return f"{gram.category.label}:{gram.word}"
    role = found.runs[gram.run].role
    parts = [
        s.category.label if e == NOTHING else shown(found, e)
        for s, e in children_of(found, gram.run)
    ]
    left, right = "[" * (role != RIGHT and not gram.left), "]" * (role != LEFT and not gram.right)
    return f"{left}{gram.category.label}{right}({' '.join(parts)})"


def grams_at(found, label):
    heads = {shown(found, g) for site, g in found.heads if site.slot.category.label == label}
    return heads, {
        shown(found, g) for context, g in found.dependents if context.category.label == label
    }


def test_depth_one_is_a_markov_grammar():
    found = extract([SMALL], depth=1)
    assert grams_at(found, "VP") == ({"[VP(VB)"}, {"VP(NP)", "VP](ADVP)"})
    assert grams_at(found, "S") == ({"S](VP)"}, {"[S(NP)"})
    assert grams_at(found, "NN") == ({"NN:dogs", "NN:meat"}, set())


def test_depth_is_measured_on_the_linearised_tree():
    two, three = (grams_at(extract([SMALL], depth=depth), "VP") for depth in (2, 3))
    assert two[0] == {"[VP(VB)", "[VP(VB:eat)", "[VP(VB NP)", "[VP(VB [NP](NN))"}
    assert two[1] == {
        "VP(NP)", "VP([NP](NN))", "VP](ADVP)", "VP]([ADVP](RB))",
        "VP](NP ADVP)", "VP](NP [ADVP](RB))",
    }  # fmt: skip
    assert {"[VP](VB NP ADVP)", "[VP(VB:eat NP)", "[VP(VB [NP](NN:meat))"} <= three[0] - two[0]


def test_the_other_bounds():
    def largest(**bound):
        found = extract([SMALL], depth=8, **{"open_sites": 8, "words": 8} | bound)
        return [shown(found, gram) for _, gram in found.heads]

    assert max(text.count(":") for text in largest()) == 4
    assert max(text.count(":") for text in largest(words=2)) == 2
    assert "[VP](VB NP ADVP)" in largest(open_sites=3)
    assert not {"[VP](VB NP ADVP)", "[VP(VB NP)"} & set(largest(open_sites=2))
    assert {"[VP(VB NP)", "[VP](VB NP ADVP)"} & set(largest(branching=2)) == {"[VP(VB NP)"}
    assert set(largest(frequency=2)) == {"[NP](NN)", "NN:dogs", "VB:eat", "NN:meat", "RB:now"}


def test_pre_heads_and_conditioning():
    assert [
        {
            s.slot.category.pre_head
            for s, _ in extract([SMALL], pre_head=k).heads
            if s.slot.category.label == "S"
        }
        for k in range(3)
    ] == [{""}, {"VB"}, {"VB VP"}]
    found = extract(["(VP (VB give) (NP (NN a)) (ADVP (RB b)) (PP (IN c)))"], depth=1)
    assert {shown(found, gram): context[2:] for context, gram in found.dependents} == {
        "VP(NP)": ("VB", ("NP",), True, ""),
        "VP(ADVP)": ("VB", (), False, "NP"),
        "VP](PP)": ("VB", (), False, "ADVP"),
    }
    found = extract(
        ["(NP (NP (DT a) (NN b)) (PP (IN c)))", "(NP (NP (NP (NN b)) (PP (IN c))) (SBAR (IN d)))"],
        depth=1,
    )
    adjacent = {shown(found, gram): context.adjacent for context, gram in found.dependents}
    assert adjacent["NP](PP)"] and not adjacent["NP](SBAR)"]


def all_derivations(found, longest):
    """Generate top-down, as section 2.3 says: every (words, log-probability) up to a length."""
    choices = defaultdict(Counter)
    for (condition, gram), count in (found.heads + found.dependents).items():
        choices[condition][gram] = count

    def joined(parts, room, depth):
        results = [((), 0.0)]
        for number, (function, argument) in enumerate(parts, 1):
            results = [
                (words + more, score + gain)
                for words, score in results
                for more, gain in function(
                    argument, room - len(words) - (len(parts) - number), depth
                )
            ]
        return results

    @functools.cache
    def rewrite(condition, room, depth):
        counts = choices[condition]
        return [
            (words, score + math.log(count / counts.total()))
            for gram, count in (counts.items() if room > 0 and depth else ())
            for words, score in complete(gram, room, depth - 1)
        ]

    @functools.cache
    def complete(number, room, depth):
        gram = found.grams[number]
        if gram.word is not None:
            return [((gram.word,), 0.0)] if room > 0 else []
        inside = [
            (rewrite, HeadSite(slot, gram.category.label))
            if expansion == NOTHING
            else (complete, expansion)
            for slot, expansion in children_of(found, gram.run)
        ]
        left, right = ([(rewrite, side)] if side else [] for side in (gram.left, gram.right))
        return joined(left + inside + right, room, depth)

    return rewrite(HeadSite(Slot(Category(TOP)), ""), longest, 30)


@pytest.mark.parametrize(
    "options", [{"depth": 1}, {"depth": 2, "pre_head": 0, "markov": False}, {"depth": 3}]
)
def test_the_parser_finds_the_most_probable_of_all_derivations(options):
    corpus = list(read_brackets(["\n".join(TINY * 5)], None, False))
    model = depparse.train(
        corpus, kind="treegram", preset="paper", frequency=1, **options
    )._pipeline.model
    best = defaultdict(lambda: -np.inf)
    for words, score in all_derivations(extract(TINY, **options), 4):
        best[words] = max(best[words], score)
    assert len(best) > 10
    for words in (w for n in range(1, 5) for w in product(["dogs", "fish", "eat", "in"], repeat=n)):
        assert model._chart("full", SentenceInput(list(words), {})).score == pytest.approx(
            best[words], abs=1e-4
        )


def every_tree(model, forms):
    """(log-probability, tree) for each tree of the compiled grammar, by its best derivation."""
    grammar, labels = model.grammars["full"], model.inventory.labels.values
    leaves, rules = model.leaves(grammar, SentenceInput(forms, {})), defaultdict(list)
    for table, scores in (
        (grammar.unary, grammar.unary_scores),
        (grammar.binary, grammar.binary_scores),
    ):
        for (parent, *children), score in zip(table.tolist(), scores.tolist(), strict=True):
            rules[parent].append((children, score))

    @functools.cache
    def phrases(symbol, start, stop):
        own = (leaves.symbol == symbol) & (leaves.position == start) & (stop == start + 1)
        found = [(score, (forms[start],)) for score in leaves.score[own].tolist()]
        for children, score in rules[symbol]:
            for cuts in combinations(range(start + 1, stop), len(children) - 1):
                for parts in product(*map(phrases, children, (start, *cuts), (*cuts, stop))):
                    inside = tuple(phrase for _, each in parts for phrase in each)
                    found.append((score + sum(gain for gain, _ in parts), inside))
        label, best = grammar.labels[symbol], {}
        for score, inside in sorted(found, key=lambda pair: pair[0]):
            best[(Tree(labels[label], inside),) if label > 0 else inside] = score
        return [(score, inside) for inside, score in best.items()]

    return [(score, Tree(TOP, inside)) for score, inside in phrases(0, 0, len(forms))]


@pytest.mark.parametrize("depth", [1, 2])
@pytest.mark.parametrize(
    "text", ["dogs fish", "fish eat fish in ponds", "fish dogs fish in ponds in ponds"]
)
def test_arcs_between_head_words_are_scored_as_by_brute_force(text, depth):
    corpus, forms = list(read_brackets(["\n".join(TINY * 5)], None, False)), text.split()
    options = {"preset": "paper", "frequency": 1, "depth": depth, "pre_head": 0, "markov": False}
    model = depparse.train(corpus, kind="treegram", **options)._pipeline.model
    labels = model.grammars["full"].labels
    forest = HeadedForest(model._chart("full", SentenceInput(forms, {})), labels, 1000)
    readings = [(k, model.inventory.labels.values[tag]) for k, tag in forest.readings.tolist()]

    def gain(tree, bilexical):
        dependencies = model.head_rules.sentence(tree)
        own = [readings.index(pair) for pair in enumerate(dependencies.xpos)]
        return sum(
            bilexical[own[head - 1], own[k]] for k, head in enumerate(dependencies.heads) if head
        )

    derivations = every_tree(model, forms)
    for bilexical in np.random.default_rng(0).normal(0, 3, (5, len(readings), len(readings))):
        expected = max(score + gain(tree, bilexical) for score, tree in derivations)
        score, best = forest.best(bilexical)
        tree = Tree(TOP, model._phrases(forest, best, labels, forms))
        own = max(inside for inside, each in derivations if each == tree)
        assert (score, own + gain(tree, bilexical)) == pytest.approx((expected, expected), abs=1e-3)


def test_a_word_has_every_tag_that_it_occurred_with():
    trees = [f"(S (NP (NN it)) (VP ({tag} stopped)))" for tag in ("VBD", "VBN")] * 3
    trees += [f"(S (NP (NN it)) (VP ({tag} {tag.lower()})))" for tag in ("VBD", "VBN")] * 5
    corpus = read_brackets(["\n".join(trees)], None, False)
    (parsed,) = depparse.train(corpus, kind="treegram", preset="paper").parse([["it", "stopped"]])
    assert parsed.comment("fallback") is None


def test_with_proper_no_symbols_rules_sum_to_more_than_one():
    def most(proper):
        model = depparse.train(depparse.read(TREES), kind="treegram", proper=proper)._pipeline.model
        grammar = model.grammars["full"]
        parents = np.append(grammar.unary[:, 0], grammar.binary[:, 0])
        scores = np.append(grammar.unary_scores, grammar.binary_scores)
        return np.bincount(parents, np.exp(scores)).max()

    assert most(True) == pytest.approx(1, abs=1e-4) and most(False) > 2


@given(st.integers(0, 10**6), st.integers(1, 4))
@settings(max_examples=40)
def test_cky_and_its_pruning_equal_brute_force(seed, words):
    random, builder = np.random.default_rng(seed), GrammarBuilder()
    for symbol in range(4):
        builder.symbol(symbol, of_class=symbol)
    for size in (3, 3, 3, 3, 3, 2, 2, 2):
        builder.rule(*random.integers(4, size=size).tolist(), score=-3 * random.random())
    leaves = Leaves(
        words,
        np.arange(words).repeat(2),
        np.tile(np.int32([2, 3]), words),
        -random.random(2 * words, np.float32),
    )

    def derivations(symbol, start, stop, above=()):
        """(score, its labelled spans); a unary chain need not visit a symbol twice."""
        found = (
            [(float(leaves.score[2 * start + symbol - 2]), set())]
            if stop - start == 1 and symbol > 1
            else []
        )
        for (parent, *children), score in builder.scores.items():
            if parent == symbol and len(children) == 1 and above.count(children[0]) < 2:
                found += [
                    (s + score, used)
                    for s, used in derivations(children[0], start, stop, (*above, symbol))
                ]
            for split in range(start + 1, stop) if parent == symbol and len(children) == 2 else ():
                halves = (
                    derivations(children[0], start, split),
                    derivations(children[1], split, stop),
                )
                found += [(a + b + score, x | y) for (a, x), (b, y) in product(*halves)]
        return [(score, used | {(start, stop, symbol)}) for score, used in found if score > -9]

    chart, everything = Chart(builder.built().rules(), leaves, 4, None), derivations(0, 0, words)
    if chart.score > -7:
        assert chart.score == pytest.approx(max(score for score, _ in everything), abs=1e-4)
        near = set().union(*(used for score, used in everything if score >= chart.score - 2))
        assert set(map(tuple, np.argwhere(chart.survivors(2)[..., :4]).tolist())) == near
    else:
        assert all(score <= -7 for score, _ in everything)


def test_the_commands(run):
    run("train", TREES, "--kind=treegram")
    tree = "( (S (NP (DT The) (NN goat)) (VP (VBD found) (NP (DT a) (JJ red) (NN key))) (. .)))\n"
    assert run("parse", input="The goat found a red key.").stdout == tree
    assert run("parse", input=tree.replace("NP", "XP")).stdout == tree
    assert "\t3\tdep:comp\t" in run("parse", "--format=conllu", input=tree).stdout
    assert "Labelled recall" in run("eval", TREES, "-m", "model.depparse").stdout
    assert "Attachment" in run("eval", TREES, "-m", "model.depparse", "--dependencies").stdout


def test_given_tags_are_kept(trained):
    sentence = depparse.Sentence(["We", "paint", "bark", "."])
    sentence.xpos[1:3] = ["VBD", "NN"]
    (parsed,) = trained("treegram").parse([sentence], keep="xpos")
    assert [leaf.label for leaf in parsed.tree.leaves()] == ["PRP", "VBD", "NN", "."]


@pytest.mark.parametrize("preset", ["smoothed", "paper", "pcfg"])
def test_every_sentence_gets_a_tree_and_fallbacks_are_counted(preset, caplog):
    corpus = read_brackets(["(S (A a) (B b))\n" * 9], None, False)
    parser, inputs = (
        depparse.train(corpus, kind="treegram", preset=preset),
        [["a"], ["a", "b"] * 50],
    )
    for parsed, words in zip(parser.parse(inputs), inputs, strict=True):
        assert [leaf.word for leaf in parsed.tree.leaves()] == words and is_tree(parsed.heads)
        assert parsed.comment("fallback")
    assert "1 sentence marked `# fallback`" in caplog.text


def test_dependency_files_are_refused(run):
    Path("in").write_text("a\tX\t0\n")
    assert "phrase-structure" in run("train", "in", "--kind=treegram", status=1).stderr
