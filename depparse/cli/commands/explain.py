"""`depparse explain`."""

import json
import os
from copy import copy
from itertools import islice
from pathlib import Path

import click

from depparse.base.errors import DepparseError
from depparse.cli import flags
from depparse.cli.console import print_result
from depparse.data.sentence import Sentence
from depparse.data.text import Text
from depparse.io.documents.opening import ReadOptions
from depparse.io.files.destination import open_output
from depparse.io.inputs import Item, from_file, from_string
from depparse.io.overwriting import check_report_target
from depparse.pipeline.options import BEST_PARSE
from depparse.pipeline.pipeline import Pipeline

_NOT_ONE = "this is not one sentence; give the text or the tree of just one"


def _item(given: str, encoding: str | None) -> Item:
    options = ReadOptions(encoding=encoding, trees=True)
    is_file = given == "-" or (os.access(given, os.F_OK) and Path(given).is_file())
    items = from_file(given, options, given, False) if is_file else from_string(given, options)
    found = list[Item]()
    for item in islice(items, 2):
        if isinstance(item, Text):  # which is one sentence, whatever its lines and its periods
            item = Text((" ".join("".join(item.chunks).split()),), input_format="lines")
        found.append(item)
    if len(found) != 1:
        raise DepparseError(_NOT_ONE)
    return found[0]


def _sentence(item: Item, pipeline: Pipeline) -> Sentence:
    # The pipeline uses a text up.
    found = [each for batch in pipeline.batches([copy(item)], BEST_PARSE) for each in batch]
    if len(found) != 1:
        raise DepparseError(_NOT_ONE)
    return found[0]


@click.command("explain")
@click.argument("sentence")
@click.option(
    "-m",
    "--model",
    "models",
    multiple=True,
    required=True,
    type=flags.FILE,
    help="A file or language. Repeat it to set models side by side.",
)
@click.option("--html", type=flags.FILE, help="Write a page with the chart, in place of the text.")
@flags.as_json
@flags.encoding
@flags.quiet
def command(
    sentence: str, models: tuple[str, ...], html: str | None, as_json: bool, encoding: str | None
) -> None:
    """Show why a model gives a sentence its parse.

    SENTENCE is text, a tree in CoNLL or brackets, or a file or - that holds one of these.

    \b
    Example:
      depparse explain "The price of the stock fell." -m c.depparse -m en --html chart.html
    """
    # These import numba.
    from depparse.explanation import analysis, page, text

    if html:
        check_report_target(html, [sentence if os.access(sentence, os.F_OK) else None, *models])
    item, pipelines = _item(sentence, encoding), map(Pipeline.load, models)
    explanations = [
        analysis.explanation(name, pipeline, _sentence(item, pipeline))
        for name, pipeline in zip(models, pipelines, strict=True)
    ]
    if html:
        content = page.as_page(explanations).encode(errors="replace")
        with open_output(html) as file:
            file.write(content)
    if as_json and html != "-":
        print_result(
            json.dumps(list(map(text.as_data, explanations)), indent=2, ensure_ascii=False)
        )
    elif not html:
        print_result(text.as_text(explanations))
