"""Examples of sentence boundaries from plain text, by learning from positive and unlabelled data.

The end of a line ends a sentence. A mark inside a line may or may not, but its context tells how
likely that is (Elkan and Noto 2008). If sentences end inside lines r times as often as at their
ends, then a context c has r * ends(c) sentence ends among its inner(c) places inside lines:

    P(end | c, inside a line) = r * ends(c) / inner(c)

So `Dr. Smith` and `3. Mai`, which lines hardly ever end in the middle of, are no boundaries.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.characters import SENTENCE_END, ends_sentence, pattern
from depparse.base.sampling import Reservoir
from depparse.segment.cleaning import cleaned
from depparse.segment.learned.attributes import column
from depparse.segment.learned.classes import After, Before, Kind
from depparse.segment.learned.context import CONTEXT_SHAPE, Enclosed, Trail
from depparse.segment.learned.tokenizer import LearnedTokenizer
from depparse.segment.tokens import JOINED, PASSAGE_END
from depparse.segment.training.text_counts import TextCounts

SAMPLE_CHARACTERS = 8_000_000  # of the lines; the statistics come from all of them
_LINES_IN_BLOCK = 1_000
# A context is a boundary above the second probability, and none below the first.
UNLIKELY, LIKELY = 0.15, 0.5
# More examples of one context than this would only outweigh the treebank.
EXAMPLES_OF_CONTEXT = 150
_PSEUDOCOUNT, _MIN_INNER = 1, 3
_CONTEXT, _ENCLOSED, _OPENING = map(column, ("context", "enclosed", "opening"))
_ORDINARY = Before.COMMON, Before.CAPITALISED, Before.RARE, Before.CASELESS, Before.UNSPACED


def lines_of(paragraph: str) -> Iterator[str]:
    """Clean, and with wrapped lines joined."""
    held: list[str] = []
    for line in paragraph.splitlines():
        if line := " ".join(cleaned(line)[0].split()):
            if held and (ends_sentence(held[-1]) or not line[0].islower()):
                yield " ".join(held)
                held = []
            held.append(line)
    if held:
        yield " ".join(held)


@dataclass
class PlainText:
    counts: TextCounts
    lines: list[str]  # a sample of those that end in a final mark, in random order

    @classmethod
    def read(cls, paragraphs: Iterable[str], seed: int) -> Self:
        counts, sample = TextCounts(), Reservoir[str](SAMPLE_CHARACTERS, seed)
        for paragraph in paragraphs:
            for line in lines_of(paragraph):
                counts.read(line)
                if ends_sentence(line):
                    sample.add(line)
        return cls(counts, sample.items())

    def blocks(self) -> Iterator[list[str]]:
        return (
            self.lines[k : k + _LINES_IN_BLOCK] for k in range(0, len(self.lines), _LINES_IN_BLOCK)
        )

    def single_sentences(self, longest: int) -> Iterator[str]:
        """The lines of up to so many characters that have no other final mark."""
        short = (line for line in self.lines if len(line) <= longest)
        return (x for x in short if len(pattern(SENTENCE_END).findall(x)) == 1)


class Boundaries(NamedTuple):
    """A text, some places in it, and whether each ends a sentence."""

    text: str
    places: Array
    labels: Array


def _marks(tokenizer: LearnedTokenizer, lines: list[str]) -> tuple[str, Array]:
    """The lines joined, and for each place after a final mark: (place, context, is at line end)."""
    gap = "" if tokenizer.dictionary else " "
    tokens = tokenizer.tokenize(text := gap.join(lines) + "\n")
    attributes = tokenizer.units(tokens).attributes
    at_line_end = np.isin(tokens.ends, offsets([len(x) + len(gap) for x in lines]) - len(gap))
    _, mark, _, gaps, after = np.unravel_index(attributes[:, _CONTEXT], CONTEXT_SHAPE)
    chosen = (mark >= Kind.PERIOD) & (mark <= Kind.WIDE_STOP) & (gaps != PASSAGE_END)
    if tokenizer.dictionary:
        chosen &= at_line_end | (attributes[:, _ENCLOSED] <= Enclosed.ALONE)
    else:  # joined lines say nothing of a missing space
        chosen &= (gaps != JOINED) | (after <= After.PAUSE)
        # Nor does lower case say anything, from a writer who uses no capitals.
        chosen &= at_line_end | (attributes[:, _OPENING] != Kind.LOWER) | (after != After.LOWER)
    return text, np.column_stack([tokens.ends, attributes[:, _CONTEXT], at_line_end])[chosen]


def end_probabilities(contexts: Array, at_line_end: Array) -> Array:
    """For each of some marks, in the order of the text, if it is inside its line. NaN where the
    text cannot tell."""
    before, mark, trail, _, after = np.unravel_index(contexts, CONTEXT_SHAPE)
    ending = np.ravel_multi_index((before, mark, trail), CONTEXT_SHAPE[:3])
    is_sure = np.isin(before, _ORDINARY) & (trail == Trail.NONE) & (after >= After.UNSPACED)
    # A text may mix lone sentences with paragraphs of another style. The paragraphs are the ones
    # to go by, so each line counts as many times as it has sure boundaries inside it.
    line = np.cumsum(at_line_end) - at_line_end
    weights = np.append(np.bincount(line, is_sure & ~at_line_end), 0)
    of_ending = np.bincount(ending, at_line_end * weights[line])[ending]
    of_start = np.bincount(after, at_line_end * weights[line + 1])[after]
    # The lines are in random order, so how one ends is independent of how the next starts.
    expected = (of_ending + _PSEUDOCOUNT) * (of_start + _PSEUDOCOUNT)
    cell = ending * len(After) + after
    inner = np.bincount(cell, ~at_line_end)[cell].clip(1)
    sure_cells = np.unique(cell[is_sure], return_index=True)[1]
    ratio = weights.sum() / max(expected[is_sure][sure_cells].sum(), 1)
    probabilities = ratio * expected / inner
    # Slips of typing and the habits of paragraphs must not teach that a sentence goes on elsewhere.
    is_period = mark == Kind.PERIOD
    may_go_on = (after <= After.PAUSE) | (after == After.SPEAKER)
    may_go_on |= (after == After.LOWER) & ~(is_period & (before < Before.UPPER))
    may_go_on |= is_period & (before >= Before.SMALL_NUMBER) & (after != After.STARTER)
    may_go_on |= (mark != Kind.WIDE_STOP) & (after == After.UNSPACED) & (before != Before.UNSPACED)
    return np.where(
        (may_go_on & (inner >= _MIN_INNER)) | (probabilities > LIKELY), probabilities, np.nan
    )


def boundaries_in(text: PlainText, tokenizer: LearnedTokenizer) -> Iterator[Boundaries]:
    blocks = [_marks(tokenizer, lines) for lines in text.blocks()]
    if not blocks:
        return
    _, contexts, at_line_end = np.concatenate([marks for _, marks in blocks]).T
    probabilities = end_probabilities(contexts, at_line_end > 0)
    labels = (at_line_end > 0) | (probabilities > LIKELY)
    is_known = labels | (probabilities < UNLIKELY)
    share = EXAMPLES_OF_CONTEXT / np.bincount(contexts, is_known).clip(1)
    is_chosen = is_known & (np.random.default_rng(0).random(len(labels)) < share[contexts])
    for (block, marks), start in zip(blocks, offsets([len(x) for _, x in blocks]), strict=False):
        own = slice(start, start + len(marks))
        yield Boundaries(block, marks[is_chosen[own], 0], labels[own][is_chosen[own]])
