"""Samuelsson's model beside model C, on test sentences of up to 20 words, from words alone."""

from typing import Any

import depparse
from depparse.base.table import table
from depparse.corpus.trees import crossing_links
from depparse.models.protocol import Problem
from depparse.models.tesniere.model import TesniereModel
from depparse.models.tesniere.parsing import Parse
from scripts.measure import Stopwatch
from scripts.treebanks import sentences_of, words_only

LONGEST, EXACT_UP_TO = 20, 3


def figures(gold: list[depparse.Sentence], parser: depparse.Parser) -> list[Any]:
    parses = parser.parse(words_only(gold))
    pairs = list(zip(gold, parses, strict=True))
    crossing = [g.heads[k - 1] == p.heads[k - 1] for g, p in pairs for k in crossing_links(g.heads)]
    metrics = depparse.evaluate(gold, parses)["metrics"]
    parsed = 100 * sum(parse.comment("fallback") is None for parse in parses) / len(parses)
    proposed = sum(len(crossing_links(parse.heads)) for parse in parses)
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
            [Problem(s.forms, {}) for s in gold if len(s) <= longest][:100],
            [],
            [],
            [],
        )
        for on in (False, True):
            model.options |= {"span_beam": beam, "pruning": on}
            with Stopwatch() as watch:
                results = [
                    (p.forest.edge_count, p.solution())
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


def main() -> None:
    rows = []
    for name in ("en_ewt", "fr_sequoia", "la_perseus"):
        training = sentences_of(name, "train")
        gold = [sentence for sentence in sentences_of(name, "test") if len(sentence) <= LONGEST]
        rows.append([f"{name}: model C", *figures(gold, depparse.train(training, kind="c"))])
        parser = depparse.train(training, kind="tesniere")
        model = parser._model
        assert isinstance(model, TesniereModel)
        for movement in (False, True):
            model.options["movement"] = movement  # this only steers the parser
            rows.append(
                [f"{name}: {'with' if movement else 'no'} movement", *figures(gold, parser)]
            )
    header = ["System", "No fallback, %", "UAS", "LAS", "Crossing links right", "Proposed"]
    print(table(header, rows, 1, markdown=True), end="\n\n", flush=True)

    assert isinstance(model, TesniereModel)
    print(pruning(model, gold))


if __name__ == "__main__":
    main()
