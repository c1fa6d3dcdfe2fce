"""Explanations as one page, side by side. Its script draws the charts."""

import json
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path

from depparse.base.arrays import Array
from depparse.draw import page
from depparse.draw.svg import as_svg
from depparse.explanation.analysis import Explanation
from depparse.explanation.chart import cells_of
from depparse.explanation.text import (
    FACTOR_HEADER,
    check_drawable,
    derivation_of,
    factor_rows,
    names_of,
    title_of,
    total_of,
)

_CONTROLS = """
<h3>The chart</h3>
<p class="id">A row is a span's left endword, and a column is its right one. Choose a cell, or move
with the arrow keys. The numbered cells are the steps of this parse's derivation.</p>
<figure><table class="chart" role="grid" aria-label="The chart"></table></figure>
<p class="steps"><button type="button">Back</button>
<input type="range" min="1" value="1" aria-label="Step of the derivation">
<button type="button">Next</button></p>
<div class="detail" aria-live="polite"></div>
"""


def _matrix(marginals: Array, names: list[str]) -> str:
    def cell(probability: float) -> str:
        shade = f"background: rgb(11 92 173 / {0.45 * probability:.2f})"
        return f'<td style="{shade}">{f"{probability:.2f}" if probability >= 0.005 else ""}'

    header = "".join(f"<th><span>{escape(name)}</span>" for name in names[:-1])
    rows = (
        f"<tr><th>{escape(name)}{''.join(map(cell, column))}"
        for name, column in zip(names[1:], marginals.T.tolist(), strict=False)
    )
    return f'<figure><table class="matrix"><tr><th>{header}{"".join(rows)}</table></figure>'


def _article(explanation: Explanation) -> Iterator[str]:
    names = names_of(explanation)
    yield f"<article><h2>{escape(title_of(explanation))}</h2><p>{total_of(explanation)}</p>"
    yield f"<figure>{as_svg(explanation.parse)}</figure>"
    if explanation.scores is not None:
        data = {
            "names": names,
            "steps": derivation_of(explanation),
            "cells": cells_of(explanation.scores),
        }
        yield f'<div data-chart="{escape(json.dumps(data))}">{_CONTROLS}</div>'
    if explanation.marginals is None:
        factors = page.table(FACTOR_HEADER, factor_rows(explanation))
        yield f'<h3>Factors</h3><figure class="factors">{factors}</figure>'
    else:
        yield '<h3>Arc marginals</h3><p class="id">A row is a word, and a column is its head.</p>'
        yield _matrix(explanation.marginals, names)
    yield "</article>\n"


def as_page(explanations: Sequence[Explanation]) -> str:
    for each in explanations:
        check_drawable(each)
    style, script = (
        Path(__file__).with_name(f"page.{x}").read_text("utf-8") for x in ("css", "js")
    )
    text = explanations[0].parse.text
    articles = "".join(part for each in explanations for part in _article(each))
    body = f"<h1><bdi>{page.marked(text, False)}</bdi></h1><main>{articles}</main>"
    return f"{page.head(text, style)}{body}<script>{script}</script>{page.TAIL}"
