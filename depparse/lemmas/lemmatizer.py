"""Lemmas from the treebank's words, then a lexicon's, then edit scripts by tag and ending."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.characters import Casing, caseless
from depparse.base.memo import Memo
from depparse.base.stored import State, Stored
from depparse.base.string_memo import StringMemo
from depparse.base.strings import Categorical, Strings
from depparse.base.word_set import WordSet
from depparse.data.sentence import BLANK, Sentence
from depparse.io.lexicon import Entry
from depparse.lemmas.context import Contexts
from depparse.lemmas.edit_script import BETWEEN, JOINER, EditScript, stored_scripts
from depparse.lemmas.examples import (
    AUXILIARY,
    NAME,
    TYPO,
    Example,
    examples_in,
    morph_tag_of,
    name_tags,
)
from depparse.lemmas.lexicon import NO_LEXICON, Lexicon
from depparse.lemmas.tables import (
    corrected_endings,
    corrected_words,
    ending_keys,
    learn_endings,
    learn_words,
    word_keys,
)
from depparse.segment.urls import MAIL

# In fine-tuning, it takes so many examples to change how numbers or names are lemmatized.
MIN_NUMBERS, MIN_NAMES = 3, 20
# An inherited lemmatizer that gets this share of so many distinct words wrong is for another
# language or scheme, and the corpus's tables replace its own wherever they overlap.
UNRELATED_SHARE, UNRELATED_WORDS = 0.3, 50
LEXICON_EXAMPLES = 1_500  # for each tag, of the lexicon's forms that teach edit scripts
_LONGEST_KEPT = 15
_CODE = re.compile(r"://|^[@#]\w|\w[_@\\]\w|\w\w(?:[./]|::)\w|^[a-z]{2,}[A-Z][a-z]")
_INFLECTED_CODE = re.compile(r"\w['’]\w+$")
_GROUPED_NUMBER = re.compile(r"\d{1,3}(?:,\d{3})+(?:\.\d+)?")


def _word_of(key: str, casing: Casing) -> tuple[str, str]:
    """The form of a key, in lower case and with no apostrophe, and its UPOS."""
    form, upos, *_ = key.removeprefix(JOINER).split(JOINER)
    return casing.lower(form).replace("'", ""), upos


@dataclass(eq=False)
class Lemmatizer:
    words: dict[str, str]  # lemmas by key, where the rest would get them wrong
    endings: dict[str, str]  # scripts, with their fields joined
    lexicon: Lexicon
    contexts: Contexts
    names: frozenset[str] = frozenset()  # the XPOS tags of names
    plain_numbers: bool = False  # whether the lemma of 1,000 is 1000
    known: WordSet = field(default_factory=WordSet.of)  # the corpus's lemmas, each with its UPOS
    text_words: WordSet = field(default_factory=WordSet.of)

    def __post_init__(self) -> None:
        self._memo = StringMemo(_LONGEST_KEPT + 1, np.uint32)
        self._usual = Memo[tuple[str, ...], str](lambda word: self.lemma(*word))
        self.casing, self.is_trained = self.lexicon.casing, bool(self.known)

    @classmethod
    def train(
        cls,
        sentences: Sequence[Sentence],
        inherited: "Lemmatizer | None",
        entries: Iterable[Entry] = (),
        text_words: WordSet | None = None,
    ) -> "Lemmatizer":
        old = inherited or cls({}, {}, NO_LEXICON, Contexts({}))
        names = old.names | name_tags(sentences, MIN_NAMES if old.is_trained else 1)
        examples = list(examples_in(sentences, names))
        seen = Counter(example for _, _, example in examples)
        casing = max(old.casing, Casing.of(each.form for each in seen))
        lexicon = Lexicon.of(entries, (x for x in seen if not x.shortened), old.lexicon, casing)
        words, endings = (
            {key: value for key, value in table.items() if not MAIL.search(key + value)}
            for table in (old.words, old.endings)
        )
        numbers = ["," not in each.lemma for each in seen if _GROUPED_NUMBER.fullmatch(each.form)]
        settled = len(numbers) >= (MIN_NUMBERS if old.is_trained else 1)
        new = cls(
            words,
            endings,
            lexicon,
            Contexts.learn(examples, lexicon, old.contexts),
            names,
            2 * sum(numbers) > len(numbers) if settled else old.plain_numbers,
            old.known | WordSet.of(f"{each.lemma} {each.upos}" for each in seen),
            old.text_words | (text_words or old.text_words),
        )
        wrong = sum(not old.agrees_with(each) for each in seen) if old.is_trained else 0
        if not old.is_trained or wrong > UNRELATED_SHARE * max(len(seen), UNRELATED_WORDS):
            endings |= learn_endings(seen, lexicon.examples(LEXICON_EXAMPLES), casing)
            new._add_exceptions(seen)
        else:
            endings |= corrected_endings(seen, new.agrees_with, casing)
            words |= corrected_words(seen, new.agrees_with, words, casing)
        return new

    def _add_exceptions(self, seen: Counter[Example]) -> None:
        """Store a word only if the lexicon and the scripts could get it wrong: under its own tag,
        under the commonest one, which a tagger may give it, or as people carelessly type it."""
        seen = Counter({each: count for each, count in seen.items() if not self._is_slip(each)})
        tags = Counter((each.upos, each.morph_tag) for each in seen)
        commonest = {upos: morph_tag for (upos, morph_tag), _ in reversed(tags.most_common())}
        needed = {
            _word_of(word_keys(*each[:3], self.casing)[0], self.casing)
            for each in seen
            if each.upos == AUXILIARY
            or each.lemma != each.lemma.lower()  # which no script could tell from `paris`
            or "'" in each.form.replace("’", "'")
            or not self.agrees_with(each)
            or (
                seen[each] > 1
                and not self.agrees_with(each._replace(morph_tag=commonest[each.upos]))
            )
        }
        words = learn_words(seen, self.lexicon).items()
        self.words |= {key: lemma for key, lemma in words if _word_of(key, self.casing) in needed}

    def _is_slip(self, example: Example) -> bool:
        """Whether the corpus's lemma is no word of the text, though the lexicon's is."""
        tag = f"{example.upos} {example.morph_tag}"
        listed = self.lexicon.candidates(self.lexicon.lemmas(example.form), tag)
        is_unknown = example.lemma.isalpha() and caseless(example.lemma) not in self.text_words
        is_known = bool(listed) and caseless(listed[0]) in self.text_words
        return is_unknown and is_known and caseless(listed[0]) != caseless(example.form)

    def agrees_with(self, example: Example) -> bool:
        return self.lemma(example.form, example.upos, BLANK, example.morph_tag) == example.lemma

    @cached_property
    def _auxiliaries(self) -> Counter[str]:
        """Their lemmas, and how many of the corpus's forms have each."""
        lower = ((key, lemma) for key, lemma in self.words.items() if key[0] == JOINER)
        return Counter(
            lemma for key, lemma in lower if f"{key}{JOINER}".split(JOINER)[2] == AUXILIARY
        )

    def lemmas(
        self, forms: Strings, parents: Array | None, columns: Mapping[str, Categorical]
    ) -> Strings:
        """For a batch of words. `parents` are their heads' places in it, or -1, if parsed."""
        tags = [columns.get(name) for name in ("upos", "xpos", "feats")]

        def lemmas_at(indices: Array) -> list[str]:
            cells = (each.pick(indices) if each else [BLANK] * len(indices) for each in tags)
            return list(map(self.lemma, forms.pick(indices), *cells))

        def rows_at(indices: Array) -> Array:
            """A lemma's code points, and then its length, or 0 if it is worked out each time."""
            lemmas, varying = lemmas_at(indices), self.contexts.forms
            pairs = zip(forms.pick(indices), map(len, lemmas), strict=True)
            sizes = [0 if size > _LONGEST_KEPT or form in varying else size for form, size in pairs]
            codes = np.array(lemmas, f"U{_LONGEST_KEPT}").view(np.uint32).reshape(len(indices), -1)
            return np.column_stack([codes, sizes])

        salts = sum(each.hashes() * (2 * k + 1) for k, each in enumerate(tags) if each)
        rows = self._memo.rows(forms, rows_at, salts)
        starts, unkept = np.arange(len(rows)) * rows.shape[1], np.flatnonzero(rows[:, -1] == 0)
        heads = parents.tolist() if len(unkept) and parents is not None else []
        settled = [
            (heads and self.contexts.lemma(forms, columns, word, heads))
            or self._usual[forms[word], *(each[word] if each else BLANK for each in tags)]
            for word in unkept.tolist()
        ]
        return Strings(rows.ravel(), starts, starts + rows[:, -1]).replaced(unkept, settled)

    def lemma(self, form: str, upos: str, xpos: str, feats: str) -> str:
        if TYPO in feats:
            feats = "|".join(each for each in feats.split("|") if each != TYPO) or BLANK
        upos, morph_tag = NAME if xpos in self.names else upos, morph_tag_of(xpos, feats)
        exact, lower, *loose = map(self.words.get, word_keys(form, upos, morph_tag, self.casing))
        if found := exact or lower:
            return found
        seen = loose[0] or loose[1]
        listed = self.lexicon.lemmas(form)
        fitting = self.lexicon.candidates(listed, f"{upos} {morph_tag}")
        if seen:
            # The lexicon may tell two words apart, but not overrule the treebank's spelling of one.
            other_word = fitting and seen not in fitting and any(seen in x for x in listed.values())
            return fitting[0] if other_word else seen
        if fitting := fitting or self.lexicon.candidates({} if form.isupper() else listed, upos):
            return fitting[0]
        if upos == AUXILIARY:  # a lexicon lists an unseen form of one as a verb's
            known = [x for each in listed.values() for x in each if x in self._auxiliaries]
            if known:
                return max(known, key=self._auxiliaries.__getitem__)
        if _CODE.search(form) and not _INFLECTED_CODE.search(form):
            return form
        if self.lexicon and form.isupper() and len(form) > 1 and not listed:
            return form  # no word of the language, so an acronym
        if self.plain_numbers and _GROUPED_NUMBER.fullmatch(form):
            return form.replace(",", "")
        return self._guess(form, upos, morph_tag)

    def _guess(self, form: str, upos: str, morph_tag: str) -> str:
        """By the script of the longest ending, unless another gives a better-known lemma."""
        chains = [
            [self.endings[key].split(BETWEEN) for key in reversed(keys) if key in self.endings]
            for keys in ending_keys(form, upos, morph_tag)
        ]
        firsts = [scripts[0] for chain in chains for scripts in chain]
        guesses = self._applied(
            form, firsts + [x for chain in chains for scripts in chain for x in scripts[1:]]
        )
        if len(guesses) < 2:
            return guesses[0] if guesses else form
        for guess in guesses:
            listed = guess in self.lexicon.candidates(self.lexicon.lemmas(guess), upos)
            if listed or f"{guess} {upos}" in self.known:
                return guess
        # Any form may be a word of the text, so that says nothing for leaving it as it is.
        if (own := caseless(form)) != caseless(guesses[0]):
            for guess in self._applied(form, [x for scripts in chains[0] for x in scripts]):
                if caseless(guess) != own and caseless(guess) in self.text_words:
                    return guess
        return guesses[0]

    def _applied(self, form: str, joined: list[str]) -> list[str]:
        scripts = [EditScript(*each.split(JOINER)) for each in dict.fromkeys(joined)]
        if not (form.isupper() or form.istitle()) and form[1:] != form[1:].lower():
            scripts = [each._replace(case="keep") for each in scripts]  # as in DVDs or McAdams
        return list(dict.fromkeys(filter(None, (x.apply(form, self.casing) for x in scripts))))

    def state(self) -> State:
        return {
            "words": list(self.words),
            "lemmas": list(self.words.values()),
            "endings": list(self.endings),
            "scripts": list(self.endings.values()),
            "lexicon": self.lexicon.state(),
            "contexts": self.contexts.state(),
            "names": sorted(self.names),
            "plain_numbers": self.plain_numbers,
            "known": self.known.state(),
            "text_words": self.text_words.state(),
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        return cls(
            dict(zip(stored.strings("words"), stored.strings("lemmas"), strict=True)),
            dict(zip(stored.strings("endings"), stored_scripts(stored, "scripts"), strict=True)),
            Lexicon.restore(stored.part("lexicon")),
            Contexts.restore(stored.part("contexts")),
            frozenset(stored.strings("names")),
            stored.value("plain_numbers", bool),
            WordSet.restore(stored.part("known")),
            WordSet.restore(stored.part("text_words")),
        )
