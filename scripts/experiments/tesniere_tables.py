"""Samuelsson's model beside model C, on test sentences of up to 20 words, from words alone."""

from copy import deepcopy
from typing import Any

import numpy as np

import depparse
from depparse.base.table import table
from depparse.data.trees import non_projective_arcs
from depparse.models.classic.tesniere.chart.items import MAX_MOVED
from depparse.models.classic.tesniere.inventory import class_names
from depparse.models.classic.tesniere.model import TesniereModel
from depparse.models.classic.tesniere.nuclei import Conventions, analysis_of, within_reach
from depparse.models.classic.tesniere.parsing import Parse
from depparse.models.kinds import checked_options
from depparse.models.prediction import SentenceInput
from scripts.common.measure import Stopwatch
from scripts.common.treebanks import sentences_of, words_only

LONGEST, EXACT_UP_TO = 20, 3


def figures(gold: list[depparse.Sentence], parser: depparse.Parser) -> list[Any]:
    parses = parser.parse(words_only(gold))
    pairs = list(zip(gold, parses, strict=True))
    crossing = [
        g.heads[k - 1] == p.heads[k - 1] for g, p in pairs for k in non_projective_arcs(g.heads)
    ]
    metrics = depparse.evaluate(gold, parses)["metrics"]
    parsed = 100 * sum(parse.comment("fallback") is None for parse in parses) / len(parses)
    proposed = sum(len(non_projective_arcs(parse.heads)) for parse in parses)
    return [
        parsed,
        metrics["UAS"]["f1"],
        metrics["LAS"]["f1"],
        f"{sum(crossing)} of {len(crossing)}",
        proposed,
    ]


def pruning(model: TesniereModel, gold: list[depparse.Sentence]) -> str:
    rows = []
    for title, beam, longest in (
        ("No beam", 0, EXACT_UP_TO),
        ("Default beam", model.options["span_beam"], LONGEST),
    ):
        problems, seconds, edges, answers = (
            [SentenceInput(s.forms, {}) for s in gold if len(s) <= longest][:100],
            [],
            [],
            [],
        )
        for on in (False, True):
            model.options |= {"span_beam": beam, "pruning": on}
            with Stopwatch() as watch:
                results = [
                    (p.forest.edge_count, p.prediction())
                    for p in (Parse(model, each) for each in problems)
                ]
            seconds.append(watch.seconds)
            edges.append(sum(count for count, _ in results))
            answers.append([solution for _, solution in results])
        same = f"{sum(a == b for a, b in zip(*answers, strict=True))} of {len(problems)}"
        rows.append(
            [
                f"{title}, up to {longest} words",
                same,
                100 * edges[1] / edges[0],
                seconds[0] / seconds[1],
            ]
        )
    return table(["Pruning, Latin", "Same parse", "Edges left, %", "Speed-up"], rows, markdown=True)


def given_classes(training: list[depparse.Sentence]) -> depparse.Parser:
    """Model C with the word classes of Samuelsson's model as its tags."""
    conventions, refined = Conventions(checked_options("tesniere", {})), deepcopy(training)
    for sentence in refined:
        names = class_names(sentence, conventions, "upos")
        sentence.xpos[:] = ("/".join(name.split(" ")[:2]) for name in names)
    return depparse.train(refined, kind="c", tags="xpos")


def reach(training: list[depparse.Sentence]) -> str:
    """The share of trees that the parser can build, with each limit on moved strings."""
    conventions = Conventions(checked_options("tesniere", {}))
    trees = ((s.forms, [head or 0 for head in s.heads], s.deprels) for s in training)
    derivations = [analysis_of(*tree, conventions)[1] for tree in trees]
    limits = range(MAX_MOVED + 1)
    shares = [100 * np.mean([within_reach(d, most) for d in derivations]) for most in limits]
    header = ["Moved strings at a node", *map(str, limits)]
    return table(header, [["Latin training trees, %", *shares]], 1, markdown=True)


def main() -> None:
    rows = []
    for name in ("en_ewt", "fr_sequoia", "la_perseus"):
        training = sentences_of(name, "train")
        gold = [sentence for sentence in sentences_of(name, "test") if len(sentence) <= LONGEST]
        rows.append([f"{name}: model C", *figures(gold, depparse.train(training, kind="c"))])
        rows.append([f"{name}: C, given the classes", *figures(gold, given_classes(training))])
        parser = depparse.train(training, kind="tesniere")
        model = parser._pipeline.model
        assert isinstance(model, TesniereModel)
        for movement in (False, True):
            model.options["movement"] = movement  # this only steers the parser
            rows.append(
                [f"{name}: {'with' if movement else 'no'} movement", *figures(gold, parser)]
            )
    header = ["System", "No fallback, %", "UAS", "LAS", "Non-projective right", "Proposed"]
    print(table(header, rows, 1, markdown=True), end="\n\n", flush=True)

    assert isinstance(model, TesniereModel)
    print(reach(training), end="\n\n")
    print(pruning(model, gold))


if __name__ == "__main__":
    main()
