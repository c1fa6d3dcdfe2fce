"""An evaluation as one HTML page: tables, plots, and the wrong trees beside the gold ones."""

import base64
import json
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from html import escape

import numpy as np

from depparse.base.arrays import offsets
from depparse.base.table import cell_text
from depparse.data.phrases import Tree
from depparse.data.sentence import Sentence
from depparse.draw import page
from depparse.draw.arc_diagram import Errors, Style, arc_svg
from depparse.draw.layout import printable
from depparse.draw.plots import line_plot
from depparse.draw.svg import phrase_svg
from depparse.metrics.breakdown import breakdown
from depparse.metrics.comparison import Comparison, base_labels
from depparse.metrics.report import Evaluation, ReportTable, tables

_FILTER = """
<script>
const choice = document.getElementById("relation");
function filter() {
  let shown = 0;
  for (const section of document.querySelectorAll("section")) {
    const errors = JSON.parse(section.dataset.errors);
    section.hidden = choice.selectedIndex > 0 && !errors.includes(choice.value);
    shown += !section.hidden;
  }
  document.getElementById("shown").textContent = shown;
}
choice.addEventListener("change", filter);
filter();
</script>
"""

_STYLE = Style(enhanced=False)  # the errors are those of the basic trees

# A gold sentence, the relations or labels that were got wrong in it, and captioned pictures.
Case = tuple[Sentence, set[str], dict[str, str]]


def _safe(text: str) -> str:
    return escape(printable(text))


def _table(table: ReportTable) -> str:
    header = "".join(f"<th>{_safe(title)}</th>" for title in table.header)
    rows = ("".join(f"<td>{_safe(cell_text(cell))}</td>" for cell in row) for row in table.rows)
    return f"<table><tr>{header}</tr>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _plots(evaluations: Mapping[str, Evaluation]) -> Iterator[str]:
    plots: dict[tuple[str, str], dict[str, dict[str, float]]] = {}
    for name, (report, comparison, _, _) in evaluations.items():
        if comparison is None:
            heights = report["brackets"]["all"]["f1_by_height"]
            plots.setdefault(("Node height, at most", "F1"), {})[name] = heights
            continue
        for by in ("link-length", "sentence-length"):
            points = {group: row["attachment"] for group, row in breakdown(comparison, by).items()}
            plots.setdefault((by.replace("-", " ").capitalize(), "Attachment, %"), {})[name] = (
                points
            )
    for (across, upwards), series in plots.items():
        data = base64.b64encode(line_plot(series, across, upwards).encode()).decode()
        yield f'<img alt="{upwards} by {across.lower()}" src="data:image/svg+xml;base64,{data}">'


def _arc_cases(comparisons: Mapping[str, Comparison]) -> Iterator[Case]:
    gold = next(iter(comparisons.values())).gold
    labels, bounds = base_labels(gold), offsets(list(map(len, gold.sentences))).tolist()
    starts = {
        name: offsets(list(map(len, c.predicted.sentences))).tolist()
        for name, c in comparisons.items()
    }
    for number, (sentence, (left, right)) in enumerate(
        zip(gold.sentences, gold.sentence_spans, strict=True)
    ):
        words, pictures = slice(*bounds[number : number + 2]), {}
        missed = {
            k for c in comparisons.values() for k in np.flatnonzero(~c.labelled[words]).tolist()
        }
        mistagged = {
            k for c in comparisons.values() for k in np.flatnonzero(~c.tagged[words]).tolist()
        }
        if not (missed or mistagged):
            continue
        for name, comparison in comparisons.items():
            spans, drawn = comparison.predicted.sentence_spans, []
            first = bisect_right(spans, left, key=lambda span: span[1])
            for k in range(first, bisect_left(spans, right, key=lambda span: span[0])):
                own = comparison.predicted.sentences[k]
                twins = [
                    comparison.gold_index.get(starts[name][k] + word) for word in range(len(own))
                ]
                wrong = (
                    {word for word, twin in enumerate(twins) if twin is None or not correct[twin]}
                    for correct in (comparison.attached, comparison.labelled, comparison.tagged)
                )
                drawn.append(arc_svg(own, _STYLE, Errors(*wrong)))
            pictures[f"Predicted: {name}"] = "".join(drawn)
        errors = {labels[words.start + word] for word in missed}
        yield sentence, errors, {"Gold": arc_svg(sentence, _STYLE)} | pictures


def _spans(tree: Tree, start: int = 0) -> set[tuple[str, int, int]]:
    found, stop = set(), start
    for child in tree.phrases:
        found |= _spans(child, stop)
        stop += sum(1 for _ in child.leaves())
    return found | {(tree.category, start, stop)} if tree.phrases else found


def _phrase_cases(evaluations: Mapping[str, Evaluation]) -> Iterator[Case]:
    def bare(trees: list[Tree]) -> Tree | None:
        return Tree(
            "TOP", tuple(part for tree in trees for part in tree.unwrapped())
        ).without_traces()

    for number, sentence in enumerate(next(iter(evaluations.values())).gold):
        gold = bare([sentence.tree] if sentence.tree else [])
        parses = {
            name: tree for name, each in evaluations.items() if (tree := bare(each.trees[number]))
        }
        if gold and any(_spans(tree) != _spans(gold) for tree in parses.values()):
            truth, found = _spans(gold), set.intersection(*map(_spans, parses.values()))
            pictures = {
                f"Predicted: {name}": phrase_svg(tree, truth) for name, tree in parses.items()
            }
            yield (
                sentence,
                {label for label, _, _ in truth - found},
                {"Gold": phrase_svg(gold)} | pictures,
            )


def report_page(evaluations: Mapping[str, Evaluation], notes: Sequence[str]) -> Iterator[str]:
    yield page.head("Evaluation") + "<h1>Evaluation</h1>\n"
    yield from (f"<p><strong>Note:</strong> {_safe(note)}.</p>\n" for note in notes)
    yield '<div class="tables">'
    yield from map(_table, tables({name: each.report for name, each in evaluations.items()}))
    yield f"</div>\n<p>{''.join(_plots(evaluations))}</p>\n"
    comparisons = {name: each.comparison for name, each in evaluations.items() if each.comparison}
    cases = list(_arc_cases(comparisons) if comparisons else _phrase_cases(evaluations))
    counts = Counter(name for _, errors, _ in cases for name in sorted(errors))
    options = "".join(
        f'<option value="{_safe(k)}">{_safe(k)} ({n})</option>' for k, n in counts.most_common()
    )
    yield (
        f"<h2>Errors</h2>\n<p><label>Gold {'relation' if comparisons else 'label'} "
        f'<select id="relation"><option>any</option>{options}</select></label> '
        f'<span id="shown">{len(cases)}</span> sentences. Red marks what is wrong.</p>\n'
    )
    for sentence, errors, pictures in cases:
        listed = escape(json.dumps(sorted(map(printable, errors))))
        yield f'<section data-errors="{listed}">{page.heading(sentence)}'
        yield f"{page.side_by_side(pictures)}</section>\n"
    yield _FILTER + page.TAIL
