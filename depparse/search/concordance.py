"""Matches in their sentences: as cells of a table, as aligned lines, and as trees."""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from depparse.base.formatting import Column
from depparse.base.strings import Strings
from depparse.data.sentence import Sentence
from depparse.draw import page
from depparse.draw.arc_diagram import FULL, arc_svg
from depparse.draw.elements import clipped, display_width, padded
from depparse.draw.layout import carried_text, printable
from depparse.io.writers.rows import ColumnTypes, sentence_columns
from depparse.search.matcher import Matches

_HIGHLIGHT, _PLAIN = "\x1b[1;31m", "\x1b[0m"
_ID_SHARE, _LEFT_SHARE = 0.2, 0.4  # of a line, and of what the ID leaves of it


class Hit(NamedTuple):
    sentence: Sentence
    words: list[int]  # of the nodes, from 0

    def pieces(self) -> list[tuple[str, bool]]:
        """The sentence's text, cut around each token that has a matched word, which is marked."""
        pieces = [("", False)]
        for form, start, stop, space_after in self.sentence.tokens():
            if not self.words or any(start <= word < stop for word in self.words):
                pieces += (form, True), ("", False)
            else:
                pieces[-1] = pieces[-1][0] + form, False
            pieces[-1] = pieces[-1][0] + " " * space_after, False
        return pieces

    def context(self) -> tuple[str, str, str]:
        """The text before, from the first matched word to the last, and after."""
        left, *middle, right = (text for text, _ in self.pieces())
        return left.rstrip(), "".join(middle), right.strip()


def hits_of(matches: Matches) -> list[Hit]:
    batch = matches.graphs.batch
    distinct, owners = np.unique(matches.sentences, return_inverse=True)
    sentences = list(batch.select(distinct)) if len(distinct) else []
    words = (matches.words - batch.bounds[matches.sentences, None]).tolist()
    return [Hit(sentences[owner], own) for owner, own in zip(owners.tolist(), words, strict=True)]


def match_columns(nodes: list[str]) -> ColumnTypes:
    columns: ColumnTypes = dict.fromkeys(("doc_id", "sentence_id", "left", "match", "right"), str)
    for node in nodes:
        columns |= {f"{node}.id": int, f"{node}.form": str, f"{node}.lemma": str}
    return columns


def match_cells(matches: Matches, nodes: list[str], columns: ColumnTypes) -> list[Column]:
    batch = matches.graphs.batch
    cells = sentence_columns(batch, columns, matches.sentences)
    contexts = [hit.context() for hit in hits_of(matches)]
    for place, name in enumerate(("left", "match", "right")):
        cells[name] = Strings.of([each[place] for each in contexts])
    for node, words in zip(nodes, matches.words.T, strict=True):
        cells[f"{node}.id"] = batch.word_ids()[words]
        cells |= {f"{node}.{name}": batch.column(name).taken(words) for name in ("form", "lemma")}
    return [cells[name] for name in columns]


def aligned_line(hit: Hit, width: int, carried: tuple[str, ...], highlights: bool) -> str:
    """Each match starts in the same column. What the line has no room for is cut off."""
    sentence, (left, *rest) = hit.sentence, [(printable(x), marked) for x, marked in hit.pieces()]
    values = [sentence.meta.get(name, "") for name in carried] or [sentence.doc_id or ""]
    label = printable(" ".join([*values, f"#{sentence.comment('sent_id') or ''}"]))
    label_width = round(_ID_SHARE * width)
    left_width = round(_LEFT_SHARE * (width - label_width))
    before = clipped(left[0].rstrip(), left_width, keeps_end=True)
    line = padded(clipped(label, label_width, keeps_end=not carried), label_width)
    line += " " * (1 + left_width - display_width(before)) + before + "  "
    shown = clipped("".join(text for text, _ in rest).rstrip(), width - display_width(line))
    ends = accumulate((len(text) for text, _ in rest), initial=0)
    for (text, is_marked), start in zip(rest, ends, strict=False):
        part = shown[start : start + len(text)]
        line += f"{_HIGHLIGHT}{part}{_PLAIN}" if is_marked and part and highlights else part
    return line + "\n"


def tree_sections(matches: Matches, nodes: list[str], carried: tuple[str, ...]) -> Iterator[str]:
    for hit in hits_of(matches):
        sentence, marked = hit.sentence, dict(zip(hit.words, nodes, strict=True))
        text = "".join(page.marked(text, is_marked) for text, is_marked in hit.pieces())
        notes = sentence.doc_id, f"#{sentence.comment('sent_id')}", carried_text(sentence, carried)
        yield page.section(
            page.heading_of(" ".join(filter(None, notes)), text),
            arc_svg(sentence, FULL._replace(marked=marked)),
        )
