"""The subword features whose embeddings sum to a word's input vector."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.string_memo import StringMemo
from depparse.base.strings import Categorical, Strings
from depparse.models.graph_based.lemmas.lexicon import Lexicon
from depparse.models.vocabulary import Vocabulary
from depparse.segment.characters import MAIL, shape_of

# A feature is a letter for its kind, then its text. These kinds fill a word's slots, in order:
# the form, its pretrained vector, its shape, suffixes, prefixes, and first and last parts. With a
# lexicon there is one more slot, for the tags that it lists.
SLOTS = 14
# Slots that nearly identify the word, and so are dropped more often when it is rare.
LEXICAL_SLOTS = [0, 6, 7, 11]

_FEW_WORDS = 100  # among which it does not pay to look for repeats
_PLAIN = str.maketrans("“”„‘’123456789", '"""\'\'000000000')
_PARTS = re.compile(r"[ '-]")


def normalised(form: str) -> str:
    return form.lower().translate(_PLAIN)


def feature_names(form: str, lexicon: Lexicon) -> list[str | None]:
    """A name for each slot, or None where the form is too short to have one."""
    plain = form if form.isalpha() else form.translate(_PLAIN)
    word = plain.lower()
    length, parts = len(word), [] if word.isalpha() else _PARTS.split(word)
    names: list[str | None] = ["w" + word, "v" + word, "h" + shape_of(plain, 2)[:8]]
    for size in (1, 2, 3, 4, 5):
        names.append("s" + word[-size:] if size <= length else None)
    for size in (1, 2, 3, 4):
        names.append("p" + word[:size] if size <= length else None)
    names += ("f" + parts[0], "l" + parts[-1]) if len(parts) > 1 else (None, None)
    if lexicon.forms:
        names.append("c" + lexicon.word_class(word))
    return names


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
        for name in filter(None, feature_names(form, lexicon)):
            counts[name] += count
    common = (name for name, count in counts.most_common() if count > 1)
    return [name for name in common if not is_pretrained(name)][:most]


class FeatureVocabulary(Vocabulary[str]):
    def __init__(self, values: Iterable[str], lexicon: Lexicon) -> None:
        super().__init__(values)
        self.lexicon = lexicon
        self._memo = StringMemo(SLOTS + bool(lexicon), np.int32)

    def of(self, forms: Sequence[str]) -> Array:
        """Feature IDs as [word, slot], with -1 for none."""
        names: list[Any] = [name for form in forms for name in feature_names(form, self.lexicon)]
        return self.encode(names).astype(np.int32).reshape(len(forms), SLOTS + bool(self.lexicon))

    def of_types(self, forms: Strings) -> tuple[Array, Array]:
        """As `of`, with a form that recurs given once; and each word's row."""
        rows, ids = self._memo.look_up(forms, lambda indices: self.of(forms.pick(indices)))
        if len(ids) < _FEW_WORDS:
            return rows[ids], np.arange(len(ids))
        types, type_of_word = np.unique(ids, return_inverse=True)
        return rows[types], type_of_word

    def of_given(self, tags: Mapping[str, Categorical]) -> Array:
        """Likewise for whole columns of tags, a slot a column."""
        slots = [
            self.encode(given_name(name, tag) for tag in column.names.values)[column.ids]
            for name, column in tags.items()
        ]
        return np.column_stack(slots).astype(np.int32)
