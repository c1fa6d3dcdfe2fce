"""Case markers in enhanced labels, as in `obl:on`, `advcl:because` and `conj:and`."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Self

from depparse.base.memo import Memo
from depparse.base.stored import State, Stored
from depparse.data.sentence import BLANK, Sentence, enhanced_arcs
from depparse.extraction.syntax import Syntax, has_universal_tree

# For each label that takes a marker, the relations of the dependents that can be one.
_MARKERS = {
    **dict.fromkeys(("nmod", "obl", "obl:arg", "acl", "advcl"), ("case", "mark")),
    "conj": ("cc",),
}
MARKED_LABELS = frozenset(_MARKERS)


def marker_of(syntax: Syntax, word: int, label: str) -> str:
    """The lemmas that mark a word's arc, joined by underscores, or else ""."""
    markers = syntax.dependents(word, _MARKERS[label])
    if label == "conj" and not markers:  # a list's one conjunction serves all of its items
        conjuncts = syntax.dependents(syntax.heads[word], ("conj",))
        later = [syntax.dependent(each, ("cc",)) for each in conjuncts if each > word]
        markers = [each for each in later if each][:1]
    elif label == "advcl" and not markers:  # "when" and "where" are adverbs in UD
        adverbs = syntax.dependents(word, ("advmod",))
        markers = [each for each in adverbs if syntax.has_feature(each, "PronType=Int")][:1]
    lemmas = []
    for marker in markers:
        lemmas.append(syntax.lemma(marker))
        if syntax.children[marker]:
            lemmas += (syntax.forms[each].lower() for each in syntax.dependents(marker, ("fixed",)))
    return "_".join(lemmas)


def _key(syntax: Syntax, word: int, label: str, marker: str) -> str:
    """All that an enhanced label depends on: the basic one, the word's case, and the marker."""
    case = "" if label == "conj" else syntax.feature(word, "Case").partition(",")[0].lower()
    return f"{label} {case} {marker}"


@dataclass
class CaseLabels:
    """The marked labels of a language: those of a training corpus's DEPS, or those that UD has
    registered. No other is valid, so with none, no label gets a marker."""

    attested: list[str] = field(default_factory=list)
    # By `_key`, the corpus's usual label where that is not the rules' one, as `conj:and` for "&".
    exceptions: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._attested = frozenset(self.attested)
        self._labels = Memo[str, str](lambda key: self.exceptions.get(key) or self._by_rule(key))

    def label(self, syntax: Syntax, word: int, label: str, marker: str) -> str:
        return self._labels[_key(syntax, word, label, marker)]

    def _by_rule(self, key: str) -> str:
        label, case, marker = key.split(" ", 2)
        parts = marker.replace(" ", "_").split("_")
        # The longest and last run of the marker's words with which the corpus has the label.
        runs = (
            "_".join(parts[start : start + size])
            for size in range(len(parts), -1, -1)
            for start in range(len(parts) - size, -1, -1)
        )
        candidates = (_joined(label, run, ending) for run in runs for ending in (case, ""))
        return next(filter(self._attested.__contains__, candidates), label)

    @classmethod
    def learn(cls, corpus: Sequence[Sentence]) -> Self:
        seen = defaultdict[str, Counter[str]](Counter)
        for sentence in corpus:
            for key, enhanced in _examples(sentence):
                seen[key][enhanced] += 1
        rules = cls(sorted({label for labels in seen.values() for label in labels}))
        usual = {key: seen[key].most_common(1)[0][0] for key in sorted(seen)}
        return cls(
            rules.attested, {k: each for k, each in usual.items() if each != rules._by_rule(k)}
        )

    def added_to(self, inherited: Self) -> Self:
        """For a fine-tuned model, whose corpus may be small or have no DEPS."""
        attested = sorted({*inherited.attested, *self.attested})
        return type(self)(attested, inherited.exceptions | self.exceptions)

    def state(self) -> State:
        if not self.attested:
            return {}
        keys, labels = list(self.exceptions), list(self.exceptions.values())
        return {"attested": self.attested, "exception_keys": keys, "exception_labels": labels}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        keys, labels = stored.strings("exception_keys"), stored.strings("exception_labels")
        return cls(stored.strings("attested"), dict(zip(keys, labels, strict=True)))


def _joined(*parts: str) -> str:
    return ":".join(filter(None, parts))


def _examples(sentence: Sentence) -> Iterator[tuple[str, str]]:
    """The key and the enhanced label of each basic arc that can have a marker and is in DEPS."""
    if sentence.deps.count(BLANK) == len(sentence) or not has_universal_tree(sentence):
        return
    syntax = Syntax.of(sentence)
    for word, label in zip(syntax.words, sentence.deprels, strict=True):
        for head, enhanced in enhanced_arcs(sentence.deps[word - 1]) if label in _MARKERS else ():
            if head == syntax.heads[word] and f"{enhanced}:".startswith(f"{label}:"):
                yield _key(syntax, word, label, marker_of(syntax, word, label)), enhanced
