"""The subword features whose embeddings sum to a word's input vector."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from depparse.base.arrays import Array
from depparse.base.string_memo import StringMemo
from depparse.base.string_tables import StringIndex
from depparse.base.strings import Categorical, Strings, code_points
from depparse.data.vocabulary import Vocabulary
from depparse.lemmas.lexicon import Lexicon
from depparse.segment.urls import MAIL
from depparse.segment.word_shape import shape_of

# A feature is a letter for its kind, then its text. These kinds fill a word's slots, in order:
# the form, its pretrained vector, its shape, suffixes, prefixes, and first and last parts. With a
# lexicon there is one more slot, for the tags that it lists.
SLOTS = 14
_KINDS = "wvhsssssppppflc"
_SOURCES = np.array([0, 0, 1, *[0] * 9, 2, 3, 4])  # which of `_sources` each slot is cut from
_AFFIX_SIZES = np.array([0, 0, 0, 1, 2, 3, 4, 5, 1, 2, 3, 4, 0, 0, 0])
_SUFFIX_SLOTS, _PREFIX_SLOTS, _PART_SLOTS = slice(3, 8), slice(8, 12), slice(12, 14)
# Slots that nearly identify the word, and so are dropped more often when it is rare.
LEXICAL_SLOTS = [0, 6, 7, 11]

_FEW_WORDS = 100  # among which it does not pay to look for repeats
_PLAIN = str.maketrans("“”„‘’123456789", '"""\'\'000000000')
_PARTS = re.compile(r"[ '-]")


def normalised(form: str) -> str:
    return form.lower().translate(_PLAIN)


def _sources(form: str, lexicon: Lexicon) -> tuple[str, str, str, str, str]:
    """The word, its shape, its first and last parts, and its tags in the lexicon."""
    plain = form if form.isalpha() else form.translate(_PLAIN)
    word = plain.lower()
    parts = [word] if word.isalpha() else _PARTS.split(word)
    return word, shape_of(plain, 2)[:8], parts[0], parts[-1], lexicon.word_class(word)


def slot_texts(forms: Sequence[str], lexicon: Lexicon) -> tuple[Strings, Array]:
    """The text of each slot of each form in turn, and [form, slot]: whether it has that feature."""
    slots = SLOTS + bool(lexicon)
    sources = Strings.of([text for form in forms for text in _sources(form, lexicon)])
    starts, ends = (each.reshape(-1, 5)[:, _SOURCES[:slots]] for each in sources.arrays[1:])
    lengths = ends - starts
    is_present = lengths >= _AFFIX_SIZES[:slots]
    is_present[:, _PART_SLOTS] = lengths[:, _PART_SLOTS] < lengths[:, :1]
    sizes = np.minimum(_AFFIX_SIZES[:slots], lengths)
    starts[:, _SUFFIX_SLOTS] = (ends - sizes)[:, _SUFFIX_SLOTS]
    ends[:, _PREFIX_SLOTS] = (starts + sizes)[:, _PREFIX_SLOTS]
    return Strings(sources.codes, starts.ravel(), ends.ravel()), is_present


def given_name(column: str, value: str) -> str:
    """Tags that the user gives are features too, in further slots."""
    return f"g{column}={value}"


def is_given(name: str) -> bool:
    return name.startswith("g")


def pretrained_name(word: str) -> str:
    return "v" + word


def word_of(name: str) -> str | None:
    """The normalised word that a feature stands for, if it is a whole one."""
    return name[1:] if name.startswith("w") else None


def is_pretrained(name: str) -> bool:
    return name.startswith("v")


def holds_mail_address(name: str) -> bool:
    return bool(MAIL.search(name, 1))


def common_features(forms: Iterable[str], lexicon: Lexicon, most: int) -> list[str]:
    """The features seen twice or more, commonest first."""
    counts: Counter[str] = Counter()
    types = Counter(forms)
    texts, is_present = slot_texts(list(types), lexicon)
    (rows, slots), type_counts = is_present.nonzero(), list(types.values())
    for row, slot, text in zip(
        rows.tolist(), slots.tolist(), texts.pick(is_present.ravel()), strict=True
    ):
        counts[_KINDS[slot] + text] += type_counts[row]
    common = (name for name, count in counts.most_common() if count > 1)
    return [name for name in common if not is_pretrained(name)][:most]


class FeatureVocabulary(Vocabulary[str]):
    def __init__(self, values: Iterable[str], lexicon: Lexicon) -> None:
        super().__init__(values)
        self.lexicon = lexicon
        self._memo = StringMemo(SLOTS + bool(lexicon), np.int32)

    def of(self, forms: Sequence[str]) -> Array:
        """Feature IDs as [word, slot], with -1 for none."""
        texts, is_present = slot_texts(forms, self.lexicon)
        ids = self._index.find(code_points(_KINDS[: is_present.shape[1]]), texts)
        return np.where(is_present, ids.reshape(is_present.shape), -1).astype(np.int32)

    @cached_property
    def _index(self) -> StringIndex:
        return StringIndex(self.values)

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
