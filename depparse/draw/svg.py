"""Trees as SVG."""

import re
from collections import defaultdict
from collections.abc import Sequence, Set
from html import escape
from itertools import accumulate

from depparse.base.table import display_width
from depparse.corpus.phrases import Tree
from depparse.corpus.sentence import Sentence
from depparse.draw.layout import DOUBTFUL, arcs_of, captions_of, is_right_to_left, printable

INK, QUIET, WRONG = "#1f2328", "#59636e", "#c4161c"
_WORD_SIZE, _LABEL_SIZE, _LEVEL, _MARGIN = 15, 11, 24, 10


def _width(text: str, size: int) -> float:
    """A generous guess, since the reader's font is not known."""
    return size * (0.6 * display_width(text) + 0.15 * sum(map(str.isupper, text)))


def _text(x: float, y: float, text: str, size: int, colour: str) -> str:
    place = f'x="{x:.0f}" y="{y:.0f}"'
    return f'<text {place} font-size="{size}" fill="{colour}">{escape(text)}</text>'


def _line(path: str, colour: str, more: str = "") -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}"{more}/>'


def _picture(width: float, height: float, title: str, parts: Sequence[str]) -> str:
    size = f'width="{width:.0f}" height="{height:.0f}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:.0f} {height:.0f}" '
        f'role="img" font-family="sans-serif" text-anchor="middle">'
        f"<title>{escape(printable(title))}</title>"
        f'<rect {size} fill="#fff"/>{"".join(parts)}</svg>\n'
    )


def _centres(widths: Sequence[float], text: str) -> tuple[list[float], float]:
    edges = list(accumulate(widths, initial=float(_MARGIN)))
    total, centres = edges[-1] + _MARGIN, [e + w / 2 for e, w in zip(edges, widths, strict=False)]
    return [total - x for x in centres] if is_right_to_left(text) else centres, total


def as_svg(sentence: Sentence) -> str:
    return phrase_svg(sentence.tree) if sentence.tree else arc_svg(sentence)


def arc_svg(
    sentence: Sentence, wrong_arcs: Set[int] = frozenset(), wrong_tags: Set[int] = frozenset()
) -> str:
    """Words count from 0. A doubtful arc is dashed."""
    arcs, captions = arcs_of(sentence), captions_of(sentence)
    widths = [
        max(_width(c.form, _WORD_SIZE), _width(c.tag, _LABEL_SIZE), 24) + 12 for c in captions
    ]
    for head, child, _ in arcs:  # shortest first: stretch each until its label fits
        low, high = sorted((head, child))
        room = sum(widths[low : high + 1]) - (widths[low] + widths[high]) / 2
        lacking = max(_width(captions[child].deprel, _LABEL_SIZE) + 30 - room, 0)
        widths[low], widths[high] = widths[low] + lacking, widths[high] + lacking
    centres, total = _centres(widths, sentence.text)
    floor = _MARGIN + 8 + _LEVEL * (1 + max((arc.level for arc in arcs), default=0))
    # Arcs leave a head side by side, the longest nearest the middle, so that they do not cross.
    paths, taken = {}, defaultdict[tuple[int, bool], int](int)
    for head, child, level in reversed(arcs):
        way = 1 if centres[child] > centres[head] else -1
        taken[head, way > 0] += 1
        start = centres[head] + way * min(2 + 4 * taken[head, way > 0], widths[head] / 2 - 4)
        end, top = centres[child], floor - _LEVEL * level
        path = f"M{start:.0f} {floor}V{top + 8}q0 -8 {8 * way} -8"
        path += f"H{end - 8 * way:.0f}q{8 * way} 0 {8 * way} 8V{floor}"
        paths[child] = path, (start + end) / 2, top + 4

    lines, labels = [], []
    for word, (x, caption) in enumerate(zip(centres, captions, strict=True)):
        colour = WRONG if word in wrong_arcs else QUIET
        if sentence.heads[word] is not None:
            path, middle, top = paths.get(
                word, (f"M{x:.0f} {_MARGIN + 14}V{floor}", x, _MARGIN + 9)
            )
            doubtful = caption.confidence is not None and caption.confidence < DOUBTFUL
            lines.append(_line(path, colour, ' stroke-dasharray="4 3"' * doubtful))
            lines.append(f'<path d="M{x:.0f} {floor + 2}l-3 -7h6z" fill="{colour}"/>')
            size = _width(caption.deprel, _LABEL_SIZE) + 6 * bool(caption.deprel)
            ground = f'x="{middle - size / 2:.0f}" y="{top - 9}" width="{size:.0f}" height="11"'
            labels.append(f'<rect {ground} fill="#fff"/>')
            labels.append(_text(middle, top, caption.deprel, _LABEL_SIZE, colour))
        labels.append(_text(x, floor + 19, caption.form, _WORD_SIZE, INK))
        labels.append(
            _text(x, floor + 35, caption.tag, _LABEL_SIZE, WRONG if word in wrong_tags else QUIET)
        )
    return _picture(total, floor + 35 + _MARGIN, sentence.text, lines + labels)


def phrase_svg(tree: Tree, right: Set[tuple[str, int, int]] | None = None) -> str:
    """If the `right` labelled spans are given, other phrases are marked."""
    leaves = [(printable(leaf.label), printable(leaf.word or "")) for leaf in tree.leaves()]
    text = " ".join(word for _, word in leaves)
    widths = [
        max(_width(word, _WORD_SIZE), _width(tag, _LABEL_SIZE), 36) + 12 for tag, word in leaves
    ]
    centres, total = _centres(widths, text)
    parts, step, floor = [], 34, _MARGIN + 12 + 34 * _height(tree)

    def draw(node: Tree, start: int) -> tuple[float, int, int]:
        """Return where the node stands, and the word after it."""
        if node.word is not None:
            parts.append(_text(centres[start], floor, leaves[start][0], _LABEL_SIZE, QUIET))
            parts.append(_text(centres[start], floor + 19, leaves[start][1], _WORD_SIZE, INK))
            return centres[start], floor, start + 1
        below, stop = [], start
        for child in node.phrases:
            x, y, stop = draw(child, stop)
            below.append((x, y))
        x, y = (below[0][0] + below[-1][0]) / 2, min(y for _, y in below) - step
        path = "".join(f"M{x:.0f} {y + 4}v7H{to:.0f}V{down - 12}" for to, down in below)
        wrong = right is not None and (node.category, start, stop) not in right
        parts.append(_line(path, QUIET))
        parts.append(
            _text(x, y, printable(node.label or "TOP"), _LABEL_SIZE + 1, WRONG if wrong else INK)
        )
        return x, y, stop

    draw(tree.rebuilt(lambda leaf: leaf) or tree, 0)
    return _picture(total, floor + 19 + _MARGIN, text, parts)


def _height(tree: Tree) -> int:
    return 1 + max([_height(child) for child in tree.phrases], default=-1)


def stacked(pictures: Sequence[str]) -> str:
    """One document, from pictures of this module's making."""
    if len(pictures) == 1:
        return pictures[0]
    parts, width, height = [], 1, 1
    for picture in pictures:
        own_width, own_height = map(int, re.findall(r'(?:width|height)="(\d+)"', picture[:100])[:2])
        parts.append(f'<g transform="translate(0 {height})">{picture}</g>')
        width, height = max(width, own_width), height + own_height
    return _picture(width, height, "Parses", parts)
