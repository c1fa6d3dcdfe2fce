"""The subword features whose embeddings sum to a word's input vector."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from depparse.base.arrays import Array
from depparse.base.string_memo import StringMemo
from depparse.base.strings import Strings
from depparse.models.graph_based.lemmas.lexicon import Lexicon
from depparse.models.vocabulary import Vocabulary
from depparse.segment.characters import MAIL, shape_of

# A feature is a letter for its kind, then its text. These kinds fill a word's slots, in order:
# the form, its pretrained vector, its shape, suffixes, prefixes, and first and last parts. With a
# lexicon there is one more slot, for the tags that it lists.
SLOTS = 14
# Slots that nearly identify the word, and so are dropped more often when it is rare.
LEXICAL_SLOTS = [0, 6, 7, 11]

_PLAIN = str.maketrans("“”„‘’123456789", '"""\'\'000000000')
_PARTS = re.compile(r"[ '-]")


def normalised(form: str) -> str:
    return form.lower().translate(_PLAIN)


def slot_texts(forms: Sequence[str], lexicon: Lexicon) -> Iterator[tuple[str, list[str | None]]]:
    """For each slot, its kind and each form's text; None where a form is too short to have one."""
    plain = [form if form.isalpha() else form.translate(_PLAIN) for form in forms]
    words = list(map(str.lower, plain))
    parts = [None if word.isalpha() else _PARTS.split(word) for word in words]
    yield "w", list(words)
    yield "v", list(words)
    yield "h", [shape_of(form, 2)[:8] for form in plain]
    for size in range(1, 6):
        yield "s", [word[-size:] if len(word) >= size else None for word in words]
    for size in range(1, 5):
        yield "p", [word[:size] if len(word) >= size else None for word in words]
    for kind, end in (("f", 0), ("l", -1)):
        yield kind, [each[end] if each and len(each) > 1 else None for each in parts]
    if lexicon:
        yield "c", [lexicon.word_class(word) for word in words]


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
    types = Counter(forms)
    kinds, texts = zip(*slot_texts(list(types), lexicon), strict=True)
    for count, *row in zip(types.values(), *texts, strict=True):
        for kind, text in zip(kinds, row, strict=True):
            if text is not None:
                counts[kind + text] += count
    common = (name for name, count in counts.most_common() if count > 1)
    return [name for name in common if not is_pretrained(name)][:most]


class FeatureVocabulary(Vocabulary[str]):
    def __init__(self, values: Iterable[str], lexicon: Lexicon) -> None:
        super().__init__(values)
        self.lexicon = lexicon
        self._memo = StringMemo(SLOTS + bool(lexicon), np.int32)

    def of(self, forms: Sequence[str]) -> Array:
        """Feature IDs as [word, slot], with -1 for none."""
        find = self.ids.get
        slots = [
            [-1 if text is None else find(kind + text, -1) for text in texts]
            for kind, texts in slot_texts(forms, self.lexicon)
        ]
        return np.array(slots, np.int32).T.copy()

    def of_types(self, forms: Strings) -> tuple[Array, Array]:
        """As `of`, for each distinct form once; and each word's row."""
        rows, ids = self._memo.look_up(forms, lambda indices: self.of(forms.pick(indices)))
        types, type_of_word = np.unique(ids, return_inverse=True)
        return rows[types], type_of_word

    def of_given(self, tags: Mapping[str, Sequence[str]]) -> Array:
        """Likewise for whole columns of tags, a slot a column."""
        slots = [self.encode(given_name(name, tag) for tag in tags[name]) for name in tags]
        return np.column_stack(slots).astype(np.int32)
