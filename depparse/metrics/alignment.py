"""Matching the words of two files that hold the same text, as in the CoNLL 2018 shared task."""

import os
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Iterator

from depparse.base.errors import DepparseError, quoted
from depparse.data.phrases import unescaped
from depparse.data.sentence import Sentence

Span = tuple[int, int]
ROOT, UNKNOWN = -1, -2


def _unspaced(form: str) -> str:
    if form.isascii():
        return form.replace(" ", "")
    return "".join(character for character in form if unicodedata.category(character) != "Zs")


def _plain(form: str) -> str:
    """Without the Penn Treebank's ways of writing brackets, slashes and quotation marks."""
    return '"' if form in ("``", "''") else unescaped(form).replace("\\/", "/").replace("\\*", "*")


class WordSequence:
    """A file's words end to end, placed in its text. Spaces are no part of that text."""

    def __init__(self, sentences: Iterable[Sentence], plain: bool = False) -> None:
        self.sentences = [sentence for sentence in sentences if sentence]
        self.token_spans: list[Span] = []
        self.sentence_spans: list[Span] = []
        self.spans: list[Span] = []  # for each word, that of its token
        self.in_multiword: list[bool] = []
        self.heads: list[int] = []  # indices into these lists, ROOT or UNKNOWN
        self.places: list[tuple[Sentence, int]] = []
        pieces, end = [], 0
        for sentence in self.sentences:
            first, opening = len(self.heads), end
            multiwords = {multiword.first - 1 for multiword in sentence.multiwords}
            for token in sentence.tokens():
                pieces.append(_unspaced(_plain(token.form) if plain else token.form))
                span = end, (end := end + len(pieces[-1]))
                self.token_spans.append(span)
                self.spans += [span] * (token.stop - token.start)
                self.in_multiword += [token.start in multiwords] * (token.stop - token.start)
            self.sentence_spans.append((opening, end))
            self.heads += [
                UNKNOWN if head is None else first + head - 1 if head else ROOT
                for head in sentence.heads
            ]
            self.places += [(sentence, index) for index in range(len(sentence))]
        self.text = "".join(pieces)
        self.forms = [form for sentence in self.sentences for form in sentence.forms]

    def __len__(self) -> int:
        return len(self.forms)

    def column(self, name: str) -> list[str]:
        return [cell for sentence in self.sentences for cell in sentence.column(name)]

    def place_of(self, character: int) -> tuple[str | None, int | None, str]:
        """The file, the line and a description of what stands at a position of the text."""
        if not self.sentences:
            return None, None, "no words"
        word = bisect_right(self.spans, character, key=lambda span: span[1])
        sentence, index = self.places[min(word, len(self) - 1)]
        spans = list(dict.fromkeys(self.spans[word : word + 9]))[:3]
        tokens = " ".join(self.text[start:end] for start, end in spans)
        found = quoted(tokens) if word < len(self) else "its end"
        return sentence.source, sentence.line_of(index), found


def align(gold: WordSequence, predicted: WordSequence) -> list[tuple[int, int]]:
    """Pairs of word indices. Tokens match by their spans, words of multiword tokens by form."""
    if gold.text != predicted.text:
        differing = len(os.path.commonprefix([gold.text, predicted.text]))  # noqa: RUF071
        gold_source, gold_line, expected = gold.place_of(differing)
        source, line, found = predicted.place_of(differing)
        where = f"{gold_source}:{gold_line}" if gold_source else "the gold"
        message = f"the texts differ: this has {found} where {where} has {expected}"
        raise DepparseError(f"{message}; compare parses of the same text", source, line)
    pairs: list[tuple[int, int]] = []
    g = p = 0
    while g < len(gold) and p < len(predicted):
        if gold.in_multiword[g] or predicted.in_multiword[p]:
            gold_run, predicted_run = _multiword_region(gold, predicted, g, p)
            pairs += _common_subsequence(gold, predicted, gold_run, predicted_run)
            g, p = gold_run.stop, predicted_run.stop
        elif gold.spans[g] == predicted.spans[p]:
            pairs.append((g, p))
            g, p = g + 1, p + 1
        elif gold.spans[g][0] <= predicted.spans[p][0]:
            g += 1
        else:
            p += 1
    return pairs


def _multiword_region(
    gold: WordSequence, predicted: WordSequence, g: int, p: int
) -> tuple[range, range]:
    """The least stretch from here on that cuts no multiword token of either file."""
    documents, at = (gold, predicted), [g, p]
    leader = 0 if gold.in_multiword[g] else 1
    start, end = documents[leader].spans[at[leader]]
    other = documents[1 - leader]
    if not other.in_multiword[at[1 - leader]] and other.spans[at[1 - leader]][0] < start:
        at[1 - leader] += 1
    first = at[:]

    def inside(side: int) -> bool:
        document, word = documents[side], at[side]
        if word == len(document):
            return False
        left, right = document.spans[word]
        return left < end if document.in_multiword[word] else right <= end

    while inside(0) or inside(1):
        unfinished = [side for side in (0, 1) if at[side] < len(documents[side])]
        side = min(unfinished, key=lambda side: documents[side].spans[at[side]][0])
        if documents[side].in_multiword[at[side]]:
            end = max(end, documents[side].spans[at[side]][1])
        at[side] += 1
    return range(first[0], at[0]), range(first[1], at[1])


def _common_subsequence(
    gold: WordSequence, predicted: WordSequence, gold_run: range, predicted_run: range
) -> Iterator[tuple[int, int]]:
    def keys(document: WordSequence, run: range) -> list[str]:
        return [
            (
                document.forms[k] if document.in_multiword[k] else _unspaced(document.forms[k])
            ).lower()
            for k in run
        ]

    left, right = keys(gold, gold_run), keys(predicted, predicted_run)
    # longest[i][j] is the length of the longest common subsequence of left[i:] and right[j:].
    longest = [[0] * (len(right) + 1) for _ in range(len(left) + 1)]
    for i in reversed(range(len(left))):
        for j in reversed(range(len(right))):
            both = longest[i + 1][j + 1] + (left[i] == right[j])
            longest[i][j] = max(both, longest[i + 1][j], longest[i][j + 1])
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] == right[j]:
            yield gold_run[i], predicted_run[j]
            i, j = i + 1, j + 1
        elif longest[i][j] == longest[i + 1][j]:
            i += 1
        else:
            j += 1
