"""Lemmas that tags alone cannot settle, such as *be* or *have* for *'s*."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Self

from depparse.base.stored import State, Stored
from depparse.data.sentence import BLANK, Sentence
from depparse.lemmas.edit_script import JOINER
from depparse.lemmas.examples import AUXILIARY, Example, morph_tag_of
from depparse.lemmas.lexicon import Lexicon
from depparse.segment.learned.expansions import folded

# A context needs this many examples, and this share of them for one lemma.
MIN_EXAMPLES, AGREEMENT = 3, 0.75

# Likewise for the inflection of the verbs after an auxiliary or a marker.
_MIN_GOVERNED, _GOVERNED_AGREEMENT = 20, 0.95
GOVERNOR_REACH = 5  # how many words before its verb such a word is looked for
GOVERNOR_LABELS, GOVERNED = ("aux", "mark"), "after"

Cells = list[str]
Columns = Mapping[str, Cells]
Examples = Sequence[tuple[Sentence, int, Example]]


def _own_key(form: str, upos: str, morph_tag: str) -> str:
    """The verb that follows an auxiliary tells more of it than its own, less certain, tags."""
    return JOINER.join((folded(form), upos, "" if upos == AUXILIARY else morph_tag))


def _governor(forms: Cells, labels: Cells, word: int, parents: Sequence[int]) -> str:
    """The auxiliary or marker that last stands before a word, with its label."""
    for child in range(word - 1, max(word - GOVERNOR_REACH, 0) - 1, -1):
        if parents[child] == word and labels[child].startswith(GOVERNOR_LABELS):
            return f"{folded(forms[child])} {labels[child]}"
    return ""


def _governed_key(form: str, upos: str, governor: str) -> str:
    return JOINER.join((folded(form), upos, GOVERNED, governor))


def _governed(examples: Examples, lexicon: Lexicon) -> dict[str, str]:
    """After *to* or *will*, *found* is an infinitive, however sure the tagger is that it is not."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence, index, example in examples if lexicon else ():
        if example.upos == "VERB":
            governor = _governor(sentence.forms, sentence.deprels, index, _parents(sentence))
            votes[governor][example.morph_tag] += 1
    morph_tags = {
        governor: morph_tag
        for governor, counts in votes.items()
        for morph_tag, count in counts.most_common(1)
        if governor and count >= max(_MIN_GOVERNED, _GOVERNED_AGREEMENT * counts.total())
    }
    return {
        _governed_key(form, "VERB", governor): lemmas[morph_tag]
        for form, lemmas in lexicon.homographs("VERB")
        for governor, morph_tag in morph_tags.items()
        if morph_tag in lemmas
    }


def _parents(sentence: Sentence) -> list[int]:
    return [(head or 0) - 1 for head in sentence.heads]


def _keys(forms: Cells, columns: Columns, word: int, parents: Sequence[int]) -> list[str]:
    """Most specific first. `parents` are the places of the words' heads, or -1."""

    def cell(name: str, index: int) -> str:
        return columns[name][index] if name in columns and index >= 0 else BLANK

    own = _own_key(
        forms[word], cell("upos", word), morph_tag_of(cell("xpos", word), cell("feats", word))
    )
    own, parent = f"{own}{JOINER}{cell('deprel', word)}", parents[word]
    # The next word in a chain of auxiliaries, or else the head.
    between = range(word + 1, parent)
    chained = (k for k in between if parents[k] == parent and cell("upos", k) == AUXILIARY)
    verb = next(chained, parent)
    tag = cell("feats", verb) if cell("xpos", verb) == BLANK else cell("xpos", verb)
    return [f"{own}{JOINER}{cell('upos', verb)} {tag}", f"{own}{JOINER}{tag}", own]


def _telling_contexts(places: list[tuple[Sentence, int]]) -> dict[str, str]:
    """Those in which a word nearly always has one lemma; none, if that is always the same one."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence, index in places:
        columns = {name: sentence.column(name) for name in ("upos", "xpos", "feats", "deprel")}
        for key in _keys(sentence.forms, columns, index, _parents(sentence)):
            votes[key][sentence.lemmas[index]] += 1
    settled = {}
    for key, lemmas in votes.items():
        ((lemma, count),) = lemmas.most_common(1)
        if count >= max(MIN_EXAMPLES, AGREEMENT * lemmas.total()):
            settled[key] = lemma
    return settled if len(set(settled.values())) > 1 else {}


class Contexts:
    def __init__(self, lemmas: dict[str, str]) -> None:
        self.lemmas = lemmas

    @classmethod
    def learn(cls, examples: Examples, lexicon: Lexicon, old: "Contexts") -> Self:
        by_word: dict[str, list[tuple[Sentence, int]]] = defaultdict(list)
        for sentence, index, (form, upos, morph_tag, _) in examples:
            by_word[_own_key(form, upos, morph_tag)].append((sentence, index))
        found = _governed(examples, lexicon)
        for places in by_word.values():
            counts = Counter(sentence.lemmas[index].lower() for sentence, index in places)
            if len(counts) > 1 and counts.most_common(2)[1][1] >= MIN_EXAMPLES:
                found |= _telling_contexts(places)
        return cls(old.lemmas | found)

    def state(self) -> State:
        return {"keys": list(self.lemmas), "lemmas": list(self.lemmas.values())}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        return cls(dict(zip(stored.strings("keys"), stored.strings("lemmas"), strict=True)))
