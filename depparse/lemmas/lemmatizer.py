"""Lemmas from the treebank's words, then a lexicon's, then edit scripts by tag and ending."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.memo import Memo
from depparse.base.stored import State, Stored
from depparse.base.string_memo import StringMemo
from depparse.base.strings import Categorical, Strings
from depparse.data.sentence import BLANK, Sentence
from depparse.io.lexicon import Entry
from depparse.lemmas.context import Contexts
from depparse.lemmas.edit_script import JOINER, EditScript, stored_scripts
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
from depparse.segment.urls import MAIL, URL

# In fine-tuning, it takes so many examples to change how numbers or names are lemmatized.
MIN_NUMBERS, MIN_NAMES = 3, 20
# An inherited lemmatizer that gets this share of so many distinct words wrong is for another
# language or scheme, and the corpus's tables replace its own wherever they overlap.
UNRELATED_SHARE, UNRELATED_WORDS = 0.3, 50
_LONGEST_KEPT = 15
_CODE = re.compile(rf"{URL}|^[@#]\w|\w[_@\\]\w|\w\w(?:[./]|::)\w|^[a-z]{{2,}}[A-Z][a-z]")
_INFLECTED_CODE = re.compile(r"\w['’]\w+$")
_GROUPED_NUMBER = re.compile(r"\d{1,3}(?:,\d{3})+(?:\.\d+)?")


class Lemmatizer:
    def __init__(
        self,
        words: dict[str, str],
        endings: dict[str, str],
        lexicon: Lexicon,
        contexts: Contexts,
        names: frozenset[str] = frozenset(),
        plain_numbers: bool = False,
    ) -> None:
        """`words` maps keys to lemmas, and `endings` to scripts with their fields joined.

        `names` are the XPOS tags of names. `plain_numbers` says that the lemma of 1,000 is 1000.
        """
        self.words, self.endings, self.lexicon = words, endings, lexicon
        self.contexts, self.names, self.plain_numbers = contexts, names, plain_numbers
        self._memo = StringMemo(_LONGEST_KEPT + 1, np.uint32)
        self._usual = Memo[tuple[str, ...], str](lambda word: self.lemma(*word))

    @classmethod
    def train(
        cls,
        sentences: Sequence[Sentence],
        inherited: "Lemmatizer | None",
        entries: Iterable[Entry] = (),
    ) -> Self:
        old = inherited or cls({}, {}, NO_LEXICON, Contexts({}))
        names = old.names | name_tags(sentences, MIN_NAMES if old.words else 1)
        examples = list(examples_in(sentences, names))
        seen = Counter(example for _, _, example in examples)
        lexicon = Lexicon.of(entries, (each for each in seen if not each.shortened), old.lexicon)
        words, endings = (
            {key: value for key, value in table.items() if not MAIL.search(key + value)}
            for table in (old.words, old.endings)
        )
        numbers = ["," not in each.lemma for each in seen if _GROUPED_NUMBER.fullmatch(each.form)]
        settled = len(numbers) >= (MIN_NUMBERS if old.words else 1)
        plain_numbers = 2 * sum(numbers) > len(numbers) if settled else old.plain_numbers
        rest = lexicon, Contexts.learn(examples, lexicon, old.contexts), names, plain_numbers
        wrong = sum(not old.agrees_with(each) for each in seen) if old.words else 0
        if not old.words or wrong > UNRELATED_SHARE * max(len(seen), UNRELATED_WORDS):
            return cls(words | learn_words(seen, lexicon), endings | learn_endings(seen), *rest)
        endings |= corrected_endings(seen, cls(words, endings, *rest).agrees_with)
        words |= corrected_words(seen, cls(words, endings, *rest).agrees_with, words)
        return cls(words, endings, *rest)

    def agrees_with(self, example: Example) -> bool:
        return self.lemma(example.form, example.upos, BLANK, example.morph_tag) == example.lemma

    @cached_property
    def _known(self) -> Counter[tuple[str, str]]:
        """Each lemma with its UPOS, and how many of the corpus's forms have them."""
        words = self.words.items()
        return Counter(
            (lemma, f"{key}{JOINER}".split(JOINER)[2]) for key, lemma in words if key[0] == JOINER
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
        exact, lower, *loose = map(self.words.get, word_keys(form, upos, morph_tag))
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
            known = [x for each in listed.values() for x in each if (x, upos) in self._known]
            if known:
                return max(known, key=lambda lemma: self._known[lemma, upos])
        if _CODE.search(form) and not _INFLECTED_CODE.search(form):
            return form
        if self.lexicon and form.isupper() and len(form) > 1 and not listed:
            return form  # no word of the language, so an acronym
        if self.plain_numbers and _GROUPED_NUMBER.fullmatch(form):
            return form.replace(",", "")
        return self._guess(form, upos, morph_tag)

    def _guess(self, form: str, upos: str, morph_tag: str) -> str:
        scripts = [
            EditScript(*self.endings[key].split(JOINER))
            for keys in ending_keys(form, upos, morph_tag)
            for key in reversed(keys)
            if key in self.endings
        ]
        if not (form.isupper() or form.istitle()) and form[1:] != form[1:].lower():
            scripts = [each._replace(case="keep") for each in scripts]  # as in DVDs or McAdams
        guesses = list(dict.fromkeys(filter(None, (each.apply(form) for each in scripts))))
        if len(guesses) < 2:
            return guesses[0] if guesses else form
        for guess in guesses:
            listed = guess in self.lexicon.candidates(self.lexicon.lemmas(guess), upos)
            if listed or (guess, upos) in self._known:
                return guess
        return guesses[0]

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
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        words = dict(zip(stored.strings("words"), stored.strings("lemmas"), strict=True))
        endings = dict(
            zip(stored.strings("endings"), stored_scripts(stored, "scripts"), strict=True)
        )
        lexicon = Lexicon.restore(stored.part("lexicon"))
        contexts = Contexts.restore(stored.part("contexts"))
        names = frozenset(stored.strings("names"))
        return cls(words, endings, lexicon, contexts, names, stored.value("plain_numbers", bool))
