"""Trees as SVG."""

import re
from collections.abc import Sequence, Set

from depparse.data.phrases import Tree
from depparse.data.sentence import Sentence
from depparse.draw.arc_diagram import FULL, Style, arc_svg
from depparse.draw.elements import (
    INK,
    LABEL_SIZE,
    MARGIN,
    QUIET,
    WORD_SIZE,
    WRONG,
    centres_of,
    line_element,
    picture,
    text_element,
    text_width,
)
from depparse.draw.layout import carried_text, is_right_to_left, printable


def as_svg(sentence: Sentence, style: Style = FULL) -> str:
    tree = phrase_svg(sentence.tree) if sentence.tree else arc_svg(sentence, style)
    if not (carried := carried_text(sentence, style.carried)):
        return tree
    width = text_width(carried, LABEL_SIZE) + 2 * MARGIN
    caption = text_element(width / 2, MARGIN + 4, carried, LABEL_SIZE, QUIET)
    return stacked([picture(width, 2 * MARGIN, carried, [caption]), tree])


def phrase_svg(tree: Tree, right: Set[tuple[str, int, int]] | None = None) -> str:
    """If the `right` labelled spans are given, other phrases are marked."""
    leaves = [(printable(leaf.label), printable(leaf.word or "")) for leaf in tree.leaves()]
    text = " ".join(word for _, word in leaves)
    widths = [
        max(text_width(word, WORD_SIZE), text_width(tag, LABEL_SIZE), 36) + 12
        for tag, word in leaves
    ]
    centres, total = centres_of(widths, is_right_to_left(text))
    parts, step, floor = [], 34, MARGIN + 12 + 34 * _height(tree)

    def draw(node: Tree, start: int) -> tuple[float, int, int]:
        """Return where the node stands, and the word after it."""
        if node.word is not None:
            parts.append(text_element(centres[start], floor, leaves[start][0], LABEL_SIZE, QUIET))
            parts.append(text_element(centres[start], floor + 19, leaves[start][1], WORD_SIZE, INK))
            return centres[start], floor, start + 1
        below, stop = [], start
        for child in node.phrases:
            x, y, stop = draw(child, stop)
            below.append((x, y))
        x, y = (below[0][0] + below[-1][0]) / 2, min(y for _, y in below) - step
        path = "".join(f"M{x:.0f} {y + 4}v7H{to:.0f}V{down - 12}" for to, down in below)
        wrong = right is not None and (node.category, start, stop) not in right
        parts.append(line_element(path, QUIET))
        parts.append(
            text_element(
                x, y, printable(node.label or "TOP"), LABEL_SIZE + 1, WRONG if wrong else INK
            )
        )
        return x, y, stop

    draw(tree.rebuilt(lambda leaf: leaf) or tree, 0)
    return picture(total, floor + 19 + MARGIN, text, parts)


def _height(tree: Tree) -> int:
    return 1 + max([_height(child) for child in tree.phrases], default=-1)


def stacked(pictures: Sequence[str]) -> str:
    """One document, from pictures of this module's making."""
    if len(pictures) == 1:
        return pictures[0]
    parts, width, height = [], 1, 1
    for each in pictures:
        own_width, own_height = map(int, re.findall(r'(?:width|height)="(\d+)"', each[:100])[:2])
        parts.append(f'<g transform="translate(0 {height})">{each}</g>')
        width, height = max(width, own_width), height + own_height
    return picture(width, height, "Parses", parts)
