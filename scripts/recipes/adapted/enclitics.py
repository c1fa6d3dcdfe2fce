"""Pronouns that are written as one token with their verb, as in "dámelo" and "portarlo".

A small treebank has few of them, and a tokenizer cannot guess the rest. The lexicon can.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, cycle
from random import Random
from typing import NamedTuple

from depparse.data.sentence import BLANK, NO_SPACE, Multiword, Sentence
from depparse.io.lexicon import Entry
from scripts.recipes.typing_habits import unaccented

_SHORT = 12  # words, of a sentence that the tokenizer learns from
_COMMON_VERBS, _EXAMPLES_OF_TOKEN = 300, 2
_SHOWN_HOSTS = "Mood=Imp|Number=Sing", "Mood=Imp|Number=Plur|Person=3", "VerbForm=Ger"

Words = tuple[str, ...]


class Spelling(NamedTuple):
    clusters: tuple[Words, ...]  # the pronouns that may follow a verb, the commonest first
    # A verb's entry and a cluster, to the token and its first word; None if they do not join.
    joined: Callable[[Entry, Words], tuple[str, str] | None]
    common_clusters: int  # so many are shown to the tokenizer with each common imperative
    contractions: Mapping[str, Words] = {}  # those that the treebank lacks
    hosts: tuple[str, ...] = ("VERB",)  # how the tags start of the entries that may take them


def _sentence_of(tokens: Iterable[tuple[str, Words, bool]]) -> Sentence:
    """From each token with its words, and whether a space follows."""
    forms, misc, multiwords = list[str](), list[str](), list[Multiword]()
    for form, words, space_after in tokens:
        spacing = BLANK if space_after else NO_SPACE
        if len(words) > 1:
            multiwords.append(Multiword(len(forms) + 1, len(forms) + len(words), form, spacing))
        forms += words
        misc += [spacing] if len(words) == 1 else [BLANK] * len(words)
    sentence = Sentence(forms)
    sentence.misc, sentence.multiwords = misc, multiwords
    return sentence


def _tokens(sentence: Sentence) -> list[tuple[str, Words, bool]]:
    return [
        (each.form, tuple(sentence.forms[each.start : each.stop]), each.space_after)
        for each in sentence.tokens()
    ]


def _cased_as(token: str, form: str) -> str:
    return form[0].upper() + form[1:] if token[0].isupper() else form


class Enclitics:
    def __init__(self, spelling: Spelling | None, entries: Iterable[Entry]) -> None:
        self.spelling, self.listed = spelling, set[str]()
        self.hosts = defaultdict[str, list[Entry]](list)  # by their unaccented forms
        self.lemmas: dict[str, str] = {}
        for entry in entries if spelling else ():
            self.listed.add(entry.form)
            if entry.tag.startswith("VERB"):
                self.lemmas.setdefault(entry.form, entry.lemma)
            is_host = spelling and entry.tag.startswith(spelling.hosts)
            if spelling and is_host and spelling.joined(entry, spelling.clusters[0]):
                self.hosts[unaccented(entry.form)].append(entry)

    def _words(self, token: str) -> Words | None:
        """Those of a token in lower case that is a verb with pronouns, and nothing else."""
        if not self.spelling or token in self.listed:
            return None
        if token in self.spelling.contractions:
            return self.spelling.contractions[token]
        for cluster in self.spelling.clusters:
            if token.endswith(pronouns := "".join(cluster)):
                stem = unaccented(token.removesuffix(pronouns))
                # A letter may be lost or doubled where they meet.
                for key in (stem, stem + "e", stem + "re", stem + "s", stem[:-1]):
                    for entry in self.hosts.get(key, ()):
                        joined = self.spelling.joined(entry, cluster)
                        if joined and joined[0] == token:
                            return joined[1], *cluster
        return None

    def split(self, sentence: Sentence) -> Sentence:
        """A copy of its tokens and spacing, in which the lexicon has the last word."""
        tokens = _tokens(sentence)
        for place, (form, words, space_after) in enumerate(tokens):
            may_be_name = place > 1 and not form.islower()
            if not may_be_name and (found := self._words(form.lower())):
                tokens[place] = form, (_cased_as(form, found[0]), *found[1:]), space_after
            elif self._is_wrongly_split(form.lower(), words):
                tokens[place] = form, (form,), space_after
        return _sentence_of(tokens)

    def _is_wrongly_split(self, token: str, words: Words) -> bool:
        is_enclitic = bool(self.spelling and words[1:] in self.spelling.clusters)
        # A contraction starts with a short preposition.
        return (
            is_enclitic and len(words[0]) > 3 and (token in self.listed or not self._words(token))
        )

    def examples(self, labelled: Iterable[Sentence]) -> Iterator[Sentence]:
        """For the tokenizer: the tokens that end like a pronoun, and the common verbs with one."""
        if not self.spelling:
            return
        endings = *map("".join, self.spelling.clusters), *self.spelling.contractions
        verbs, uses, commands = Counter[str | None](), Counter[str](), []
        for sentence in labelled:
            verbs.update(self.lemmas.get(w.form.lower()) for w in sentence if w.upos == "VERB")
            if len(sentence) > _SHORT:
                continue
            tokens = [each.form.lower() for each in sentence.tokens()]
            alike = [each for each in tokens if each.endswith(endings)]
            if any(uses[each] < _EXAMPLES_OF_TOKEN for each in alike):
                uses.update(alike)
                yield sentence
            if self._words(tokens[0]) and len(sentence) <= _SHORT // 2:
                commands.append(sentence)
        common = {lemma for lemma, _ in verbs.most_common(_COMMON_VERBS)}
        yield from self._imperatives(self.spelling, common, commands)

    def _imperatives(
        self, spelling: Spelling, verbs: set[str | None], commands: list[Sentence]
    ) -> Iterator[Sentence]:
        """Each takes the place of the first token of one of the `commands`."""
        random, frames = Random(0), cycle(commands)
        for entry in chain.from_iterable(self.hosts.values()) if commands else ():
            if entry.lemma in verbs and any(each in entry.tag for each in _SHOWN_HOSTS):
                for cluster in spelling.clusters[: spelling.common_clusters]:
                    joined = spelling.joined(entry, cluster)
                    if joined and joined[0] not in self.listed:
                        frame, case = next(frames), random.choice((str.capitalize, str.lower))
                        (_, old, space_after), *rest = _tokens(frame)
                        first = case(joined[0]), (case(joined[1]), *cluster), space_after
                        sentence = _sentence_of([first, *rest])
                        sentence.upos = ["VERB", *["PRON"] * len(cluster), *frame.upos[len(old) :]]
                        yield sentence
