"""Some words of a sentence, as the text has them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from operator import add

from depparse.base.memo import Memo
from depparse.data.sentence import Multiword, Sentence, Word, is_joined

_BRACKETS = dict(zip("([{（［「『【〈《«‹“„‘\"'`", ")]}）］」』】〉》»›”“’\"''", strict=True))
_BRACKETS |= {"-LRB-": "-RRB-", "``": "''"}
_MARKS = frozenset((*_BRACKETS, *_BRACKETS.values()))
# Single quotes that have no partner are mostly apostrophes.
_OPENING_QUOTES, _CLOSING_QUOTES = (
    frozenset(("“", "„", "«", "「", "``")),
    frozenset(("”", "»", "」", "''")),
)
_QUOTES = _OPENING_QUOTES | {'"', "'", "‘", "‹", "『"}
_PERCENT_SIGNS = frozenset("%％‰")  # which some treebanks tag as punctuation
_gap_after = Memo[str, str](lambda misc: "" if is_joined(misc) else " ").__getitem__


@dataclass(frozen=True, slots=True)
class Phrase:
    """`start` and `end` say where its words lie in the text, as they do on a `Word`."""

    text: str
    head: Word = field(repr=False)
    start: int | None
    end: int | None
    _ids: tuple[int, ...] = field(repr=False)

    @property
    def words(self) -> list[Word]:
        return [Word(self.head._sentence, id) for id in self._ids]

    def __str__(self) -> str:
        return self.text


class Wording:
    """How a sentence's words are written. Each list is indexed by word ID."""

    def __init__(self, sentence: Sentence, upos: Sequence[str]) -> None:
        self.sentence, self.upos = sentence, upos
        self.pieces = ["", *sentence.forms]
        self.gaps = ["", *map(_gap_after, sentence.misc)]  # after each
        unknown = [None] * len(sentence)
        self.starts: list[int | None] = [None, *(sentence.starts or unknown)]
        self.ends: list[int | None] = [None, *(sentence.ends or unknown)]
        # The token of each word that cannot be cut out of it, as "de" and "o" are in "do".
        self.fused: dict[int, Multiword] = {}
        for token in sentence.multiwords:
            self._divide(token)
        self.partners = self._paired_marks()

    def _divide(self, token: Multiword) -> None:
        words, spans, end = range(token.first, token.last + 1), [], 0
        for word in words:
            start = token.form.lower().find(self.pieces[word].lower(), end)
            spans.append((start, end := start + len(self.pieces[word])))
        self.gaps[token.last] = _gap_after(token.misc)
        is_spelled = spans[0][0] == 0 and min(spans)[0] >= 0 and end == len(token.form)
        if not is_spelled or self.upos[token.first] == "ADP":
            self.fused |= dict.fromkeys(words, token)
            return
        first, last = self.starts[token.first], self.ends[token.last]
        for word, (start, end), following in zip(words, spans, [*spans[1:], None], strict=True):
            self.pieces[word] = token.form[start:end]
            if following:
                self.gaps[word] = token.form[end : following[0]]
            if first is not None and last == first + len(token.form):
                self.starts[word], self.ends[word] = first + start, first + end

    def _paired_marks(self) -> dict[int, int]:
        """For each bracket or quotation mark, its partner, or 0 if it has none."""
        partners, opened = {}, list[int]()
        for word, piece in enumerate(self.pieces) if not _MARKS.isdisjoint(self.pieces) else ():
            # An apostrophe may be a possessive, and a double quote may mean inches.
            if piece in _MARKS and self.upos[word] not in ("PART", "NOUN"):
                closed = [each for each in opened if _BRACKETS[self.pieces[each]] == piece]
                partners[word] = closed[-1] if closed else 0
                if closed:
                    partners[closed[-1]] = word
                    del opened[opened.index(closed[-1]) :]
                elif piece in _BRACKETS:
                    opened.append(word)
        return partners

    def are_quoted(self, *words: int) -> bool:
        """Whether one quotation holds them all. It may begin or end in another sentence."""
        for mark, partner in self.partners.items():
            piece = self.pieces[mark]
            if partner:
                is_around = piece in _QUOTES and mark < min(words) <= max(words) < partner
            elif piece in _OPENING_QUOTES or (piece == '"' and self._opens(mark)):
                is_around = mark < min(words)
            else:
                is_around = (piece in _CLOSING_QUOTES or piece == '"') and mark > max(words)
            if is_around:
                return True
        return False

    def _opens(self, mark: int) -> bool:
        return mark == 1 or bool(self.gaps[mark - 1] and not self.gaps[mark])

    def span(self, head: int, words: Iterable[int], bounds: range | None = None) -> range:
        """The unbroken run of these words around the head, less the punctuation at its ends, and
        with its brackets and quotes balanced. It takes no word outside `bounds` to balance them."""
        chosen, upos, first, last = set(words), self.upos, head, head
        lowest, highest = (bounds[0], bounds[-1]) if bounds else (1, len(self.pieces) - 1)
        while first > lowest and (first - 1 in chosen or upos[first - 1] == "PUNCT"):
            first -= 1
        while last < highest and (last + 1 in chosen or upos[last + 1] == "PUNCT"):
            last += 1
        while self.partners and (stray := self._unpaired(first, last, head)):
            first = max([first, *(word + 1 for word in stray if word < head)])
            last = min([last, *(word - 1 for word in stray if word > head)])
        while first < last and "PUNCT" in (self.upos[first], self.upos[last]):
            if self.partners.get(first) == last and head not in (first, last):
                first, last = first + 1, last - 1
            elif first != head and self._is_loose(first, head):
                first = max(first, self.partners.get(first, 0)) + 1
            elif last != head and self._is_loose(last, head):
                last = (self.partners.get(last) or last) - 1
            else:
                break
        if (token := self.fused.get(first)) and token.first < first and token.last < head:
            first = token.last + 1
        return range(first, last + 1)

    def _unpaired(self, first: int, last: int, head: int) -> list[int]:
        """The marks in a span whose partners are outside it."""
        inside = range(first, last + 1)
        return [
            w
            for w, other in self.partners.items()
            if w in inside and other not in inside and w != head
        ]

    def _is_loose(self, word: int, head: int) -> bool:
        """Whether it is punctuation that encloses no word."""
        if not (partner := self.partners.get(word)):
            is_beside_number = "NUM" in self.upos[word - 1 : word + 2]
            is_unit = self.pieces[word] in _PERCENT_SIGNS and is_beside_number
            return self.upos[word] == "PUNCT" and not is_unit
        low, high = sorted((word, partner))
        return not low <= head <= high and all(
            each == "PUNCT" for each in self.upos[low : high + 1]
        )

    def phrase(self, head: int, words: Sequence[int]) -> Phrase:
        """The words need not be neighbours, or in their own order."""
        if isinstance(words, range) and not self.fused:
            first, last = words[0], words[-1]
            text = (
                "".join(map(add, self.pieces[first:last], self.gaps[first:last]))
                + self.pieces[last]
            )
        else:
            first, last, text = min(words), max(words), self.text_of(words)
        return Phrase(
            text, Word(self.sentence, head), self.starts[first], self.ends[last], tuple(words)
        )

    def text_of(self, words: Sequence[int]) -> str:
        text, previous = "", 0
        for word in words:
            token = self.fused.get(word)
            if token and previous == token.last:
                continue
            if word == previous + 1:
                text += self.gaps[previous]
            elif previous and " " in self.gaps[min(previous, word) : max(previous, word)]:
                text += " "
            text += token.form if token else self.pieces[word]
            previous = token.last if token else word
        return text
