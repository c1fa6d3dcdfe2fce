"""Sentences from one stretch of text, as arrays. A `Sentence` is made only if someone asks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from depparse.base.arrays import Array
from depparse.base.strings import Strings
from depparse.corpus.sentence import ANNOTATION, BLANK, NO_SPACE, Multiword, Sentence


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
    opens_paragraph: Array
    lines: Array
    source: str | None
    # The number in the first sentence's `# sent_id`, if they are to have one.
    first_id: int | None = None
    # Columns of tags, lemmas and relations, and then the heads, once a model has given them.
    columns: dict[str, Strings] = field(default_factory=dict)
    heads: Array | None = None
    # Puts back what the arrays lack, given a sentence and its number in the block.
    finish: Callable[[Sentence, int], None] | None = None

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __iter__(self) -> Iterator[Sentence]:
        misc = [NO_SPACE if joined else BLANK for joined in self.joined.tolist()]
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
        texts, opens, lines = self._texts(), self.opens_paragraph.tolist(), self.lines.tolist()
        for number, (first, stop) in enumerate(pairwise(bounds)):
            sentence = Sentence(self.forms.values[first:stop])
            vars(sentence).update({name: cells[first:stop] for name, cells in columns.items()})
            sentence.multiwords, sentence.lines = multiwords[number], [lines[number]]
            sentence.source, sentence.comments = self.source, ["# newpar"] * opens[number]
            if self.first_id is not None:
                sentence.comments.append(f"# sent_id = {self.first_id + number}")
            sentence.comments.append(f"# text = {''.join(texts[first:stop]).rstrip(' ')}")
            if self.finish:
                self.finish(sentence, number)
            yield sentence

    def _texts(self) -> list[str]:
        """What each word adds to its sentence's text."""
        joined = self.joined.tolist()
        pairs = zip(self.forms.values, joined, strict=True)
        texts = [form if tight else form + " " for form, tight in pairs]
        for (first, stop), form in zip(self.multiwords.tolist(), self.surfaces.values, strict=True):
            texts[first:stop] = [form if joined[first] else form + " "] + [""] * (stop - first - 1)
        return texts


Batch = Block | list[Sentence]
