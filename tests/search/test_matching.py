"""The matcher against brute force, on random requests and trees."""

import re
from itertools import combinations, permutations
from random import Random

import pytest

import depparse
from depparse.data.sentence import enhanced_arcs

LABELS = ["nsubj", "nsubj:pass", "obj", "obl", "obl:with"]
VALUES = {
    "upos": ["NOUN", "VERB", "ADJ"],
    "lemma": ["be", "Bee", "go"],
    "Number": ["Sing", "Plur"],
    "Gloss": ["be", "x"],
}


def random_sentence(random):
    size = random.randint(1, 6)
    sentence, order = depparse.Sentence(["w"] * size), random.sample(range(1, size + 1), size)
    for word in sentence:
        word.head = random.choice(order[: order.index(word.id)] or [0])
        word.deprel = random.choice(LABELS) if word.head else "root"
        word.upos, word.lemma = (
            random.choice(VALUES["upos"]),
            random.choice([*VALUES["lemma"], "_"]),
        )
        word.feats = random.choice(["_", "Number=Sing", "Case=Nom|Number=Plur"])
        word.misc = random.choice(["_", "Gloss=be", "Gloss=x|SpaceAfter=No"])
        arcs = [
            f"{random.randint(0, size)}:{random.choice(LABELS)}"
            for _ in range(random.randint(0, 2))
        ]
        word.deps = "|".join(arcs) or "_"
    sentence.comments = random.choice([[], ["# author = Ann"], ["# meta::author = Bob"]])
    return sentence


def value_of(word, name):
    cells = dict(x.split("=") for x in f"{word.misc}|{word.feats}".split("|") if x != "_")
    value = getattr(word, name) if name.islower() else cells.get(name)
    return None if value == "_" else value


class Graph:
    def __init__(self, sentence, enhanced):
        self.sentence = sentence
        self.edges = {(word.head, word.deprel, word.id) for word in sentence}
        self.edges |= {(*arc, w.id) for w in sentence if enhanced for arc in enhanced_arcs(w.deps)}
        self.edges = {edge for edge in self.edges if edge[0]}
        self.paths = {(head, word) for head, _, word in self.edges}
        for _ in sentence:
            self.paths |= {(a, d) for a, b in self.paths for c, d in self.paths if b == c}
        spans = [sorted((word.head, word.id)) for word in sentence]
        self.is_projective = not any(a < c < b < d for (a, b), (c, d) in permutations(spans, 2))
        self.author = sentence.comments[0].split()[-1] if sentence.comments else None


def random_test(random):
    """Its text, and what it asks of a word."""
    name = random.choice(list(VALUES))
    some = random.sample(VALUES[name], random.randint(1, 2))
    text, holds = random.choice(
        [
            (f"{name}={'|'.join(some)}", lambda x: x in some),
            (f'{name} <> "{some[0]}"', lambda x: x not in (None, some[0])),
            (name, lambda x: x is not None),
            (f"!{name}", lambda x: x is None),
            (f'{name}=re"\\(b\\|S\\).*"', lambda x: x and x[0] in "bS"),
            (f"{name}=/b./i", lambda x: x and re.fullmatch("[bB].", x)),
        ]
    )
    return text, lambda word: holds(value_of(word, name))


def random_arrow(random):
    some = random.sample(LABELS, 2)
    return random.choice(
        [
            ("->", lambda label: True),
            (f"-[{some[0]}]->", lambda label: label == some[0]),
            (f"-[{'|'.join(some)}]->", lambda label: label in some),
            (f"-[^{'|'.join(some)}]->", lambda label: label not in some),
            ('-[re"o.*"]->', lambda label: label[0] == "o"),
            ("-[1=obl]->", lambda label: label.startswith("obl")),
            ("-[1=nsubj|obl, !2]->", lambda label: label in ("nsubj", "obl")),
            ("-[2<>pass]->", lambda label: label == "obl:with"),
        ]
    )


def random_clause(random, names):
    """Its text, its nodes, and a test of a graph and of those nodes' words."""
    x, y = random.sample(names, 2)
    (arrow, fits), size = random_arrow(random), random.randint(-2, 2)
    (first, a), (second, b), (third, c) = (random_test(random) for _ in range(3))
    sign, compare = random.choice(
        [
            ("=", int.__eq__),
            ("<", int.__lt__),
            ("<=", int.__le__),
            (">", int.__gt__),
            (">=", int.__ge__),
        ]
    )

    def has_edge(graph, head, word):
        return any(
            fits(label) for h, label, w in graph.edges if head in (h, None) and word in (w, None)
        )

    def same(p, q):
        values = value_of(p, "lemma"), value_of(q, "Gloss")
        return None if None in values else values[0] == values[1]

    return random.choice(
        [
            *[(f"{x} {arrow} {y}", [x, y], lambda g, p, q: has_edge(g, p.id, q.id))] * 4,
            (f"{x} [{first}]", [x], lambda g, p: a(p)),
            (f"{x} [{first}, {second}] | [{third}]", [x], lambda g, p: (a(p) and b(p)) or c(p)),
            (f"{x}.upos = VERB", [x], lambda g, p: p.upos == "VERB"),
            (f"* {arrow} {x}", [x], lambda g, p: has_edge(g, None, p.id)),
            (f"{x} {arrow} *", [x], lambda g, p: has_edge(g, p.id, None)),
            (f"{x} ->> {y}", [x, y], lambda g, p, q: (p.id, q.id) in g.paths),
            (f"{x} < {y}", [x, y], lambda g, p, q: p.id + 1 == q.id),
            (f"{x} << {y}", [x, y], lambda g, p, q: p.id < q.id),
            (f"delta({x},{y}) {sign} {size}", [x, y], lambda g, p, q: compare(q.id - p.id, size)),
            (f"length({x}, {y}) {sign} 2", [x, y], lambda g, p, q: compare(abs(q.id - p.id), 2)),
            (f"{x}[]; {y}[]; {x}.lemma = {y}.Gloss", [x, y], lambda g, p, q: same(p, q) is True),
            (f"{x}[]; {y}[]; {x}.lemma <> {y}.Gloss", [x, y], lambda g, p, q: same(p, q) is False),
            ("meta.author <> Ann", [], lambda g: g.author == "Bob"),
            ("is_not_projective", [], lambda g: not g.is_projective),
        ]
    )


def assignments(graph, clauses, bound):
    new = [x for x in dict.fromkeys(x for _, nodes, _ in clauses for x in nodes) if x not in bound]
    free = [word for word in graph.sentence if word not in bound.values()]
    for words in permutations(free, len(new)):
        nodes = bound | dict(zip(new, words, strict=True))
        if all(holds(graph, *map(nodes.get, names)) for _, names, holds in clauses):
            yield nodes


@pytest.mark.parametrize("enhanced", [False, True])
def test_the_matches_are_those_of_brute_force(enhanced):
    random, with_matches = Random(int(enhanced)), 0
    for _ in range(250):
        pattern = [random_clause(random, "XYZ") for _ in range(random.randint(1, 3))]
        filters = [
            (
                random.choice(["with", "without"]),
                [random_clause(random, "XYW") for _ in range(size)],
            )
            for size in random.sample([1, 1, 2], random.randint(0, 2))
        ]
        request = "\n".join(
            f"{keyword} {{ {'; '.join(text for text, _, _ in clauses)} }}"
            for keyword, clauses in [*filters[:1], ("pattern", pattern), *filters[1:]]
        )
        sentences = [random_sentence(random) for _ in range(12)]
        expected = [
            (id(graph.sentence), nodes)
            for graph in (Graph(each, enhanced) for each in sentences)
            for nodes in assignments(graph, pattern, {})
            if all(
                (next(assignments(graph, clauses, nodes), None) is not None) == (keyword == "with")
                for keyword, clauses in filters
            )
        ]
        found = depparse.search(request, sentences, enhanced=enhanced)
        assert [(id(match.sentence), dict(match)) for match in found] == expected, request
        with_matches += bool(expected)
    assert with_matches > 120


def test_equivalent_nodes_match_in_each_order():
    sentence = depparse.Sentence("a b c d".split())
    sentence.heads, sentence.deprels = [0, 1, 1, 1], ["root", *["conj"] * 3]
    found = [(each["X"].id, each["Y"].id) for each in depparse.search("H -> X; H -> Y", [sentence])]
    assert sorted(map(sorted, found)) == sorted(map(list, [*combinations((2, 3, 4), 2)] * 2))
