"""A dependency tree as SVG: its arcs above the words, and any enhanced ones below them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Set
from functools import cached_property
from typing import NamedTuple

from depparse.data.sentence import Sentence, enhanced_arcs
from depparse.draw.elements import (
    ENHANCED,
    INK,
    LABEL_SIZE,
    MARGIN,
    MARKED,
    QUIET,
    WORD_SIZE,
    WRONG,
    centres_of,
    line_element,
    picture,
    text_element,
    text_width,
)
from depparse.draw.layout import DOUBTFUL, captions_of, is_right_to_left, printable, stacked_arcs

_ROOT = -1
_UP, _DOWN = -1, 1
_WORDS_HEIGHT = 35  # from the tips of the upper arcs to the baseline of the tags
_LONGEST_HEAD = 12  # characters of a word that is named on another row


class Style(NamedTuple):
    # With a width, the words wrap into rows, and an arc from another row names its head.
    width: int | None = None
    punctuation: bool = True  # whether its arcs are drawn
    probabilities: bool = True
    enhanced: bool = True
    carried: tuple[str, ...] = ()  # the keys of `meta` to show beside it
    marked: Mapping[int, str] = {}  # words to highlight, from 0, each with a name for it


class Errors(NamedTuple):
    """The words, from 0, that are to be marked as having each of these wrong."""

    heads: Set[int] = frozenset()
    labels: Set[int] = frozenset()
    tags: Set[int] = frozenset()


FULL, NO_ERRORS = Style(), Errors()


class _Arrow(NamedTuple):
    head: int  # words count from 0
    child: int
    label: str
    colour: str
    label_colour: str
    is_dashed: bool = False


def arc_svg(sentence: Sentence, style: Style = FULL, errors: Errors = NO_ERRORS) -> str:
    """A doubtful arc is dashed."""
    diagram = _Diagram(sentence, style, errors)
    rows = [diagram.row(words) for words in diagram.wrapped()]
    if len(rows) == 1:
        return picture(rows[0].width, rows[0].height, sentence.text, rows[0].elements)
    width, height, groups = max(row.width for row in rows), 0.0, []
    for row in rows:
        shift = f"{(width - row.width) * diagram.is_mirrored:.0f} {height:.0f}"
        groups.append(f'<g transform="translate({shift})">{"".join(row.elements)}</g>')
        height += row.height
    return picture(width, height, sentence.text, groups)


class _Row(NamedTuple):
    width: float
    height: float
    elements: list[str]


class _Diagram:
    def __init__(self, sentence: Sentence, style: Style, errors: Errors) -> None:
        self.sentence, self.style, self.errors = sentence, style, errors
        self.captions = captions_of(sentence, style.probabilities)
        self.is_mirrored = is_right_to_left(sentence.text)
        self.step, self.padding = (24, 12) if style.width is None else (17, 6)
        self.arrows = {_UP: list(self._basic()), _DOWN: list(self._enhanced())}

    @cached_property
    def names(self) -> list[str]:
        """Each word as a label names it. One that is repeated is numbered, as in "said (2)"."""
        forms = [each.form for each in self.captions]
        forms = [x if len(x) <= _LONGEST_HEAD else x[: _LONGEST_HEAD - 1] + "…" for x in forms]
        totals, seen, names = Counter(forms), Counter[str](), []
        for form in forms:
            seen[form] += 1
            names.append(f"{form} ({seen[form]})" if totals[form] > 1 else form)
        return names

    def _basic(self) -> Iterator[_Arrow]:
        errors = self.errors
        for word, (head, caption) in enumerate(
            zip(self.sentence.heads, self.captions, strict=True)
        ):
            is_wrong = word in errors.heads or word in errors.labels
            is_hidden = self.sentence.deprels[word] == "punct" and not self.style.punctuation
            if head is not None and (is_wrong or not is_hidden):
                colours = WRONG if word in errors.heads else QUIET, WRONG if is_wrong else QUIET
                is_doubtful = caption.confidence is not None and caption.confidence < DOUBTFUL
                yield _Arrow(head - 1, word, caption.deprel, *colours, is_doubtful)

    def _enhanced(self) -> Iterator[_Arrow]:
        for word in self.sentence if self.style.enhanced else ():
            for head, label in dict(enhanced_arcs(word.deps)).items():
                if head not in (0, word.head, word.id) and head <= len(self.sentence):
                    yield _Arrow(head - 1, word.id - 1, printable(label), ENHANCED, ENHANCED)

    def wrapped(self) -> Iterator[range]:
        """The words of each row."""
        first, count, room = 0, len(self.sentence), (self.style.width or 0) - 2 * MARGIN
        while first < count - 1 and self.style.width:
            stop = first + 1
            while stop < count and sum(self._widths(range(first, stop + 1))) <= room:
                stop += 1
            if stop == count:
                break
            # Of the places in the second half of the row, the last that cuts the fewest arcs.
            stop = min(range(stop, (first + stop) // 2, -1), key=self._cost_of_break)
            yield range(first, stop)
            first = stop
        yield range(first, count)

    def _cost_of_break(self, word: int) -> int:
        ends = ((each.head, each.child) for each in self.arrows[_UP] if each.head != _ROOT)
        is_punctuation = self.sentence.upos[word] == "PUNCT"  # which should not start a row
        return sum(min(pair) < word <= max(pair) for pair in ends) + 2 * is_punctuation

    def _into(self, words: range, side: int) -> list[_Arrow]:
        """The arrows that end in a row. The label of one from another row names its head."""

        def named(arrow: _Arrow) -> _Arrow:
            form = self.names[arrow.head]
            return arrow._replace(
                label=f"{arrow.label} {'↑' if arrow.head < arrow.child else '↓'}{form}"
            )

        own = (arrow for arrow in self.arrows[side] if arrow.child in words)
        return [each if each.head in words or each.head == _ROOT else named(each) for each in own]

    def _widths(self, words: range) -> list[float]:
        widths = [
            max(
                text_width(each.form, WORD_SIZE), text_width(each.tag, LABEL_SIZE), 2 * self.padding
            )
            + self.padding
            for each in self.captions[words.start : words.stop]
        ]
        arrows = self._into(words, _UP) + self._into(words, _DOWN)
        for arrow in arrows:
            if arrow.head not in words and arrow.head != _ROOT:
                place = arrow.child - words.start
                widths[place] = max(widths[place], text_width(arrow.label, LABEL_SIZE))
        # Shortest first, each arc is stretched until its label fits.
        for arrow in sorted(arrows, key=lambda each: abs(each.head - each.child)):
            if arrow.head in words:
                low, high = sorted((arrow.head - words.start, arrow.child - words.start))
                room = sum(widths[low : high + 1]) - (widths[low] + widths[high]) / 2
                lacking = max(text_width(arrow.label, LABEL_SIZE) + 2.5 * self.padding - room, 0)
                widths[low], widths[high] = widths[low] + lacking, widths[high] + lacking
        return widths

    def row(self, words: range) -> _Row:
        widths = self._widths(words)
        centres, total = centres_of(widths, self.is_mirrored)
        boxes = dict(zip(words, zip(centres, widths, strict=True), strict=True))
        upper, lower = (
            _Side(self._into(words, side), boxes, side, self.step) for side in (_UP, _DOWN)
        )
        floor = MARGIN + 8 + upper.height
        lines, labels = upper.elements(floor)
        for word, x in zip(words, centres, strict=True):
            form, tag, _, _ = self.captions[word]
            colour = WRONG if word in self.errors.tags else QUIET
            if word in self.style.marked:
                box = f'x="{x - boxes[word][1] / 2 + 3:.0f}" y="{floor + 3}" height="50"'
                lines.append(f'<rect {box} width="{boxes[word][1] - 6:.0f}" fill="{MARKED}"/>')
                name = self.style.marked[word]
                labels.append(text_element(x, floor + _WORDS_HEIGHT + 14, name, LABEL_SIZE, INK))
            labels += (
                text_element(x, floor + 19, form, WORD_SIZE, INK),
                text_element(x, floor + _WORDS_HEIGHT, tag, LABEL_SIZE, colour),
            )
        bottom = floor + _WORDS_HEIGHT + 14 * bool(self.style.marked)
        if lower.arrows:
            more_lines, more_labels = lower.elements(bottom + 8)
            lines, labels, bottom = (
                lines + more_lines,
                labels + more_labels,
                bottom + 8 + lower.height,
            )
        return _Row(total, bottom + MARGIN, lines + labels)


class _Side:
    """The arrows above a row's words, or below them. `boxes` has each word's centre and width."""

    def __init__(
        self, arrows: list[_Arrow], boxes: dict[int, tuple[float, float]], way: int, step: int
    ) -> None:
        self.arrows, self.boxes, self.way, self.step = arrows, boxes, way, step
        pairs = [(each.head, each.child) for each in arrows if each.head in boxes]
        self.arcs = stacked_arcs(pairs, max(boxes, default=0) + 1)
        self.levels = {(arc.head, arc.child): arc.level for arc in self.arcs}
        # An arrow from the root or from another row is straight, and ends past all the arcs.
        highest, straight = max(self.levels.values(), default=0), defaultdict[int, int](int)
        for each in arrows:
            if each.head not in boxes:
                straight[each.child] += 1
                self.levels[each.head, each.child] = highest + straight[each.child]
        self.height = step * max(self.levels.values(), default=1)

    def _starts(self) -> dict[tuple[int, int], float]:
        """Arcs leave a head side by side, the longest nearest the middle, and so never cross."""
        starts, taken = {}, defaultdict[tuple[int, bool], int](int)
        for head, child, _ in reversed(self.arcs):
            (centre, width), is_rightward = self.boxes[head], self.boxes[child] > self.boxes[head]
            taken[head, is_rightward] += 1
            distance = min(2 + 4 * taken[head, is_rightward], width / 2 - 4)
            starts[head, child] = centre + (distance if is_rightward else -distance)
        return starts

    def elements(self, floor: int) -> tuple[list[str], list[str]]:
        """The lines, and the labels to draw over them. `floor` is where the arrows end."""
        lines, labels, starts, way = list[str](), list[str](), self._starts(), self.way
        for head, child, label, colour, label_colour, is_dashed in self.arrows:
            end, y = self.boxes[child][0], floor + way * self.step * self.levels[head, child]
            if (start := starts.get((head, child))) is None:
                path, middle, baseline = (
                    f"M{end:.0f} {y - 6 * way}V{floor}",
                    end,
                    y + (1 if way == _UP else 4),
                )
            else:
                across, out = 8 if end > start else -8, 8 * way
                path = f"M{start:.0f} {floor}V{y - out}q0 {out} {across} {out}"
                path += f"H{end - across:.0f}q{across} 0 {across} {-out}V{floor}"
                middle, baseline = (start + end) / 2, y + 4
            lines.append(line_element(path, colour, ' stroke-dasharray="4 3"' * is_dashed))
            lines.append(
                f'<path d="M{end:.0f} {floor - 2 * way}l-3 {7 * way}h6z" fill="{colour}"/>'
            )
            size = text_width(label, LABEL_SIZE) + 6 * bool(label)
            ground = (
                f'x="{middle - size / 2:.0f}" y="{baseline - 9}" width="{size:.0f}" height="11"'
            )
            labels += (
                f'<rect {ground} fill="#fff"/>',
                text_element(middle, baseline, label, LABEL_SIZE, label_colour),
            )
        return lines, labels
