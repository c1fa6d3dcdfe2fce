"""Sentences from one stretch of text, as arrays. A `Sentence` is made only if someone asks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from depparse.base.arrays import Array
from depparse.base.strings import Strings
from depparse.corpus.documents.text import Text
from depparse.corpus.sentence import ANNOTATION, BLANK, NO_SPACE, Multiword, Place, Sentence


@dataclass
class Block:
    # For each word. Those of a multiword token each have its offsets and spacing.
    forms: Strings
    starts: Array
    ends: Array
    joined: Array  # whether no space follows
    # For each multiword token.
    multiwords: Array  # [token, (its first word, the word after its last)]
    surfaces: Strings
    # For each sentence.
    bounds: Array  # with one more, for the end of the last
    texts: list[Text]
    opens_document: Array
    opens_paragraph: Array
    paragraphs: Array  # counted from 1 in each document
    lines: Array
    # The number in the first sentence's `# sent_id`, if they are to have one.
    first_id: int | None = None
    # Columns of tags, lemmas and relations, and then the heads, once a model has given them.
    columns: dict[str, Strings] = field(default_factory=dict)
    heads: Array | None = None
    # For each word, what its token has in MISC, if that is more than `joined` says.
    misc: list[str] | None = None
    # Puts back what the arrays lack, given a sentence and its number in the block.
    finish: Callable[[Sentence, int], None] | None = None

    def __len__(self) -> int:
        return len(self.bounds) - 1

    @property
    def is_plain(self) -> bool:
        """Whether the arrays hold all that its CoNLL-U needs."""
        return not (self.finish or self.misc)

    def __iter__(self) -> Iterator[Sentence]:
        misc = list(self.misc or (NO_SPACE if joined else BLANK for joined in self.joined.tolist()))
        bounds, multiwords = self.bounds.tolist(), [list[Multiword]() for _ in range(len(self))]
        owners = (np.searchsorted(self.bounds, self.multiwords[:, 0], "right") - 1).tolist()
        for (first, stop), form, owner in zip(
            self.multiwords.tolist(), self.surfaces.values, owners, strict=True
        ):
            ids = first - bounds[owner] + 1, stop - bounds[owner]
            multiwords[owner].append(Multiword(*ids, form, misc[first]))
            misc[first:stop] = [BLANK] * (stop - first)
        columns: dict[str, list[str] | list[int]] = {
            "misc": misc,
            "starts": self.starts.tolist(),
            "ends": self.ends.tolist(),
            **{ANNOTATION[name]: strings.values for name, strings in self.columns.items()},
            **({} if self.heads is None else {"heads": self.heads.tolist()}),
        }
        spelt, opens, lines = self._spelt(), self.opens_paragraph.tolist(), self.lines.tolist()
        begins, paragraphs = self.opens_document.tolist(), self.paragraphs.tolist()
        for number, (text, (first, stop)) in enumerate(
            zip(self.texts, pairwise(bounds), strict=True)
        ):
            sentence = Sentence(self.forms.values[first:stop])
            vars(sentence).update({name: cells[first:stop] for name, cells in columns.items()})
            sentence.multiwords, sentence.lines = multiwords[number], [lines[number]]
            sentence.source, sentence.comments = text.source, ["# newpar"] * opens[number]
            sentence.place = Place(text.name, text.number, paragraphs[number])
            if begins[number] and text.heading:
                sentence.comments.insert(0, text.heading)
            if self.first_id is not None:
                sentence.comments.append(f"# sent_id = {self.first_id + number}")
            sentence.comments.append(f"# text = {''.join(spelt[first:stop]).rstrip(' ')}")
            if self.finish:
                self.finish(sentence, number)
            yield sentence

    def _spelt(self) -> list[str]:
        """What each word adds to its sentence's text."""
        joined = self.joined.tolist()
        pairs = zip(self.forms.values, joined, strict=True)
        texts = [form if tight else form + " " for form, tight in pairs]
        for (first, stop), form in zip(self.multiwords.tolist(), self.surfaces.values, strict=True):
            texts[first:stop] = [form if joined[first] else form + " "] + [""] * (stop - first - 1)
        return texts


Batch = Block | list[Sentence]
