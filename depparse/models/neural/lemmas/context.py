"""Lemmas that tags alone cannot settle, such as *be* or *have* for *'s*."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Self

from depparse.base.stored import State, Stored
from depparse.base.strings import Strings
from depparse.corpus.sentence import BLANK, Sentence
from depparse.models.neural.lemmas.examples import Example, detail_of
from depparse.models.neural.lemmas.script import JOINER
from depparse.segment.characters import MAIL
from depparse.segment.expansions import folded

# A context needs this many examples, and this share of them for one lemma.
LEAST_EXAMPLES, AGREEMENT = 3, 0.75

Columns = Mapping[str, Strings | list[str]]


def _keys(forms: Sequence[str], columns: Columns, word: int, parent: int) -> list[str]:
    """Most specific first. `parent` is the place of the word's head, or -1."""

    def cell(name: str, index: int) -> str:
        return columns[name][index] if name in columns else BLANK

    detail = detail_of(cell("xpos", word), cell("feats", word))
    own = JOINER.join((folded(forms[word]), cell("upos", word), detail, cell("deprel", word)))
    # Only a word that its head follows is sure to have a next word in its own sentence.
    following = folded(forms[word + 1]) if parent > word else ""
    above = f"{cell('upos', parent)} {cell('xpos', parent)}" if parent >= 0 else ""
    return [f"{own}{JOINER}next {following}", f"{own}{JOINER}head {above}", own]


class Contexts:
    def __init__(self, lemmas: dict[str, str]) -> None:
        self.lemmas = lemmas
        words = {key.partition(JOINER)[0] for key in lemmas}
        words |= {word.replace("'", "’") for word in words}
        self.forms = {case(word) for word in words for case in (str, str.upper, str.capitalize)}

    @classmethod
    def learn(cls, examples: Iterable[tuple[Sentence, int, Example]], old: "Contexts") -> Self:
        by_tags: dict[tuple[str, ...], list[tuple[Sentence, int]]] = defaultdict(list)
        for sentence, index, (form, upos, detail, _) in examples:
            by_tags[folded(form), upos, detail].append((sentence, index))
        found: dict[str, str] = {}
        for places in by_tags.values():
            counts = Counter(sentence.lemmas[index].lower() for sentence, index in places)
            if len(counts) == 1 or counts.most_common(2)[1][1] < LEAST_EXAMPLES:
                continue
            votes: dict[str, Counter[str]] = defaultdict(Counter)
            for sentence, index in places:
                columns = {n: sentence.column(n) for n in ("upos", "xpos", "feats", "deprel")}
                for key in _keys(sentence.forms, columns, index, (sentence.heads[index] or 0) - 1):
                    votes[key][sentence.lemmas[index]] += 1
            settled = {}
            for key, lemmas in votes.items():
                ((lemma, count),) = lemmas.most_common(1)
                usual = lemma.lower() == counts.most_common(1)[0][0]
                # The next word is only evidence for an exception, or it would hide the head's.
                wanted = not (usual and f"{JOINER}next " in key) and not MAIL.search(key)
                if wanted and count >= max(LEAST_EXAMPLES, AGREEMENT * lemmas.total()):
                    settled[key] = lemma
            if len(set(settled.values())) > 1:
                found |= settled
        return cls(old.lemmas | found)

    def lemma(self, forms: Sequence[str], columns: Columns, word: int, parent: int) -> str | None:
        keys = _keys(forms, columns, word, parent) if forms[word] in self.forms else ()
        return next(filter(None, map(self.lemmas.get, keys)), None)

    def state(self) -> State:
        return {"keys": list(self.lemmas), "lemmas": list(self.lemmas.values())}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        return cls(dict(zip(stored.strings("keys"), stored.strings("lemmas"), strict=True)))
