"""From words to the windows of subword IDs that an encoder reads."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from tokenizers import Tokenizer

from depparse.base.arrays import Array, offsets
from depparse.base.memo import Memo

# A longer word, such as a URL, is shown by its two ends.
_FIRST_SUBWORDS, _LAST_SUBWORDS = 5, 3
# SentencePiece and byte-level BPE write these for the space before a word.
_SPACE_MARKS = ("▁", "Ġ")


class Windows(NamedTuple):
    """The encoder's input for a batch. Most sentences are one window."""

    ids: list[list[int]]  # [window][position], with the special tokens
    # [word, first or last]: where its subwords are, in the windows laid end to end.
    word_ends: Array


def window_spans(length: int, size: int) -> Iterator[tuple[range, range]]:
    """Windows of `size` that overlap by half, each with the positions that are read from it.

    Each position is read from one window, with a quarter of it or more as context on either side.
    """
    done = 0
    while done < length:
        start = max(min(done - size // 4, length - size), 0)
        stop = min(start + size, length)
        read_to = stop if stop == length else stop - size // 4
        yield range(start, stop), range(done, read_to)
        done = read_to


class Subwords:
    def __init__(self, tokenizer_json: str, window: int) -> None:
        """`window` is the longest input that the encoder takes."""
        self.tokenizer_json, self.window = tokenizer_json, window
        try:
            self._tokenizer = tokenizer = Tokenizer.from_str(tokenizer_json)
        except Exception as error:  # the library raises no narrower class
            raise ValueError(f"the subword tokenizer does not load: {error}") from error
        tokenizer.no_padding()
        tokenizer.no_truncation()
        # A "<s>" or "[SEP]" in the user's text is text.
        tokenizer.encode_special_tokens = True
        sample = tokenizer.encode("a")
        text = [place for place, special in enumerate(sample.special_tokens_mask) if not special]
        self._before, self._after = sample.ids[: text[0]], sample.ids[text[-1] + 1 :]
        self._space_ids = set(map(tokenizer.token_to_id, _SPACE_MARKS))
        self.vocabulary_size = 1 + max(*tokenizer.get_vocab().values(), *sample.ids)
        self.of_word = Memo(self._split).__getitem__

    def _encode(self, form: str) -> list[int]:
        ids: list[int] = self._tokenizer.encode(f" {form}", add_special_tokens=False).ids
        return ids

    def _split(self, form: str) -> list[int]:
        # The tokenizer's normalization may leave nothing of a word.
        ids = self._encode(form) or self._encode("a")
        # A bare space says nothing, and would stand before every punctuation mark.
        if len(ids) > 1 and ids[0] in self._space_ids:
            ids = ids[1:]
        if len(ids) > _FIRST_SUBWORDS + _LAST_SUBWORDS:
            return ids[:_FIRST_SUBWORDS] + ids[-_LAST_SUBWORDS:]
        return ids

    def count(self, forms: Sequence[str]) -> int:
        """A sentence's length for the encoder."""
        return sum(len(self.of_word(form)) for form in forms) + len(self._before + self._after)

    def windows(self, sentences: Sequence[Sequence[str]]) -> Windows:
        room = self.window - len(self._before + self._after)
        windows, word_ends, filled = [], [], 0
        for forms in sentences:
            words = list(map(self.of_word, forms))
            ids, bounds = list(chain.from_iterable(words)), offsets(list(map(len, words)))
            positions: list[int] = []
            for shown, read in window_spans(len(ids), room):
                shift = filled + len(self._before) - shown.start
                positions += range(read.start + shift, read.stop + shift)
                windows.append(self._before + ids[shown.start : shown.stop] + self._after)
                filled += len(windows[-1])
            word_ends.append(np.take(positions, np.column_stack([bounds[:-1], bounds[1:] - 1])))
        return Windows(windows, np.concatenate(word_ends))
