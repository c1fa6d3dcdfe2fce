"""The subword features whose embeddings sum to a word's input vector."""

import re
import struct
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from depparse.base.arrays import Array
from depparse.base.memo import Memo
from depparse.models.neural.lemmas.lexicon import Lexicon
from depparse.models.vocabulary import Vocabulary
from depparse.segment.characters import MAIL, shape_of

# A feature is a letter for its kind, then its text. These kinds fill a word's slots, in order:
# the form, its pretrained vector, its shape, suffixes, prefixes, and first and last parts. With a
# lexicon there is one more slot, for the tags that it lists.
SLOTS = 14
# Slots that nearly identify the word, and so are dropped more often when it is rare.
SPECIFIC = [0, 6, 7, 11]

_PLAIN = str.maketrans("“”„‘’123456789", '"""\'\'000000000')
_PARTS = re.compile(r"[ '-]")


def normalised(form: str) -> str:
    return form.lower().translate(_PLAIN)


def feature_names(form: str, lexicon: Lexicon) -> list[str]:
    """One name a slot; "" where the word is too short to have that feature."""
    plain = form.translate(_PLAIN)
    word = plain.lower()
    size, parts = len(word), _PARTS.split(word)
    return [
        "w" + word,
        "v" + word,
        "h" + shape_of(plain, 2)[:8],
        "s" + word[-1:],
        "s" + word[-2:] if size > 1 else "",
        "s" + word[-3:] if size > 2 else "",
        "s" + word[-4:] if size > 3 else "",
        "s" + word[-5:] if size > 4 else "",
        "p" + word[:1],
        "p" + word[:2] if size > 1 else "",
        "p" + word[:3] if size > 2 else "",
        "p" + word[:4] if size > 3 else "",
        "f" + parts[0] if len(parts) > 1 else "",
        "l" + parts[-1] if len(parts) > 1 else "",
        *(["c" + lexicon.word_class(word)] if lexicon else []),
    ]


def given_name(column: str, value: str) -> str:
    """Tags that the user gives are features too, in further slots."""
    return f"g{column}={value}"


def pretrained_name(word: str) -> str:
    return "v" + word


def is_pretrained(name: str) -> bool:
    return name.startswith("v")


def holds_address(name: str) -> bool:
    return bool(MAIL.search(name, 1))


def common_features(forms: Iterable[str], lexicon: Lexicon, most: int) -> list[str]:
    """The features seen twice or more, commonest first."""
    counts: Counter[str] = Counter()
    for form, count in Counter(forms).items():
        for name in feature_names(form, lexicon):
            counts[name] += count
    common = (name for name, count in counts.most_common() if count > 1)
    return [name for name in common if name and not is_pretrained(name)][:most]


class Features(Vocabulary[str]):
    def __init__(self, values: Iterable[str], lexicon: Lexicon) -> None:
        super().__init__(values)
        self.lexicon, self.slots = lexicon, SLOTS + bool(lexicon)
        self._pack = struct.Struct(f"{self.slots}i").pack
        self._row = Memo(self._look_up).__getitem__

    def _look_up(self, form: str) -> bytes:
        find = self.ids.get
        return self._pack(*[find(name, -1) for name in feature_names(form, self.lexicon)])

    def of(self, forms: Sequence[str]) -> Array:
        """Feature IDs as [word, slot], with -1 for none."""
        rows = bytearray().join(map(self._row, forms))
        return np.frombuffer(rows, np.int32).reshape(-1, self.slots)

    def of_given(self, tags: Mapping[str, Sequence[str]]) -> Array:
        """Likewise for whole columns of tags, a slot a column."""
        slots = [self.encode(given_name(name, tag) for tag in tags[name]) for name in tags]
        return np.column_stack(slots).astype(np.int32)
