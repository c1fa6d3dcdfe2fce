"""Explanations as text, and as JSON."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from depparse.base.errors import OptionError, counted
from depparse.base.table import table
from depparse.draw.layout import printable
from depparse.explanation.analysis import Explanation
from depparse.explanation.chart import Described, steps_of
from depparse.models.kinds import KINDS

LONGEST_DRAWN = 25  # words, of a chart or a matrix
FACTOR_HEADER = "Formula", "Event", "Context", "Back-off level", "Probability", "Log"


def check_drawable(explanation: Explanation) -> None:
    if (size := len(explanation.parse)) > LONGEST_DRAWN:
        problem = f"a sentence of {counted(size, 'word')} is too long to draw"
        raise OptionError(f"{problem}; give up to {LONGEST_DRAWN}, or use --json")


def names_of(explanation: Explanation) -> list[str]:
    """By position: ROOT, the words, and EOS."""
    return ["ROOT", *map(printable, explanation.parse.forms), "EOS"]


def title_of(explanation: Explanation) -> str:
    return f"{printable(explanation.name)} ({KINDS[explanation.kind].summary})"


def total_of(explanation: Explanation) -> str:
    event = "words, tags, links" if explanation.marginals is None else "heads | words"
    return f"log P({event}) = {explanation.log_prob:.4f}"


def factor_rows(explanation: Explanation) -> list[list[str]]:
    return [
        [
            *map(printable, (x.formula, x.event, x.context, x.level)),
            f"{x.probability:.4g}",
            f"{x.log_prob:.3f}",
        ]
        for x in explanation.factors
    ]


def derivation_of(explanation: Explanation) -> list[Described]:
    span = explanation.derivation
    return list(steps_of(span, len(explanation.parse))) if span else []


def _step_row(number: int, step: Described, names: list[str]) -> list[object]:
    left, right, shared = step["left"], step["right"], step["shared"]
    made = (
        f"[{left}, {shared}] + [{shared}, {right}], sharing {names[shared]}"
        if shared
        else "two words"
    )
    cover = " → ".join(map(names.__getitem__, step["cover"] or ()))
    ends = f"{names[left]} {'… ' * bool(shared)}{names[right]}"
    return [str(number), f"[{left}, {right}] {ends}", made, cover, step["score"]]


def _parses(explanations: Sequence[Explanation]) -> str:
    def cells(each: Explanation) -> Iterator[str]:
        for word in each.parse:
            tag, head = word.upos if word.xpos == "_" else word.xpos, word.parent
            yield printable(
                f"{word.id} {word.form}/{tag} ← {f'{head.id} {head.form}' if head else 'ROOT'}"
            )

    rows = [
        *zip_longest(*map(cells, explanations), fillvalue=""),
        list(map(total_of, explanations)),
    ]
    return table([printable(each.name) for each in explanations], rows, left=len(explanations))


def _sections(explanation: Explanation) -> Iterator[str]:
    names = names_of(explanation)
    yield title_of(explanation)
    if explanation.marginals is None:
        yield table(FACTOR_HEADER, factor_rows(explanation), left=4)
    else:
        check_drawable(explanation)
        rows = [
            [f"{word} {names[word]}", *(f"{x:.2f}" if x >= 0.005 else "." for x in column)]
            for word, column in enumerate(explanation.marginals.T.tolist(), 1)
        ]
        yield table(["P(head | words)", "ROOT", *map(str, range(1, len(rows) + 1))], rows)
    if steps := derivation_of(explanation):
        header = "Step", "Span", "Made of", "Covering link", "Score"
        yield table(header, (_step_row(*each, names) for each in enumerate(steps, 1)), 3, left=4)


def as_text(explanations: Sequence[Explanation]) -> str:
    sections = (section for each in explanations for section in _sections(each))
    return "\n\n".join([_parses(explanations), *sections])


def as_data(explanation: Explanation) -> dict[str, Any]:
    columns = "id", "form", "upos", "xpos", "head", "deprel"
    data = {
        "model": explanation.name,
        "kind": explanation.kind,
        "words": [{name: getattr(word, name) for name in columns} for word in explanation.parse],
        "log_prob": explanation.log_prob,
        "factors": [x._asdict() | {"probability": x.probability} for x in explanation.factors],
        "derivation": derivation_of(explanation),
    }
    return (
        data
        if explanation.marginals is None
        else data | {"marginals": explanation.marginals.tolist()}
    )
