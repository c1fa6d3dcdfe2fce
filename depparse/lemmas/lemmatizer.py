"""Lemmas from the treebank's words, then a lexicon's, then edit scripts by tag and ending."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from depparse.base import word_cache
from depparse.base.arrays import Array
from depparse.base.character_table import table_for
from depparse.base.characters import Casing, caseless
from depparse.base.kernel_text import Workspace
from depparse.base.packed import PackedMap
from depparse.base.stored import State, Stored
from depparse.base.string_tables import StringMap, string_index
from depparse.base.strings import Strings, code_points
from depparse.base.word_set import WordSet
from depparse.data.sentence import BLANK, Sentence
from depparse.io.lexicon import Entry
from depparse.lemmas.columns import CACHED_WIDTH, ContextTables, Words, lemmatize
from depparse.lemmas.context import Contexts
from depparse.lemmas.edit_script import JOINER, stored_scripts
from depparse.lemmas.examples import (
    AUXILIARY,
    NAME,
    Example,
    examples_in,
    name_tags,
)
from depparse.lemmas.lexicon import NO_LEXICON, Lexicon
from depparse.lemmas.look_up import MOST_SCRIPTS, LemmaTables
from depparse.lemmas.particles import particle_joiner, stored_joiner
from depparse.lemmas.tables import (
    corrected_endings,
    corrected_words,
    learn_endings,
    learn_words,
    word_keys,
)
from depparse.lemmas.verbatim import GROUPED_NUMBER
from depparse.segment.urls import MAIL

# In fine-tuning, it takes so many examples to change how numbers or names are lemmatized.
MIN_NUMBERS, MIN_NAMES = 3, 20
# An inherited lemmatizer that gets this share of so many distinct words wrong is for another
# language or scheme, and the corpus's tables replace its own wherever they overlap.
UNRELATED_SHARE, UNRELATED_WORDS = 0.3, 50
LEXICON_EXAMPLES = 1_500  # for each tag, of the lexicon's forms that teach edit scripts
_USUAL_LENGTH = 16  # a batch is lemmatized twice if its lemmas are longer than this on average
_COLUMNS, _BLANK = ("upos", "xpos", "feats", "deprel"), code_points(BLANK)


def _word_of(key: str, casing: Casing) -> tuple[str, str]:
    """The form of a key, in lower case and with no apostrophe, and its UPOS."""
    form, upos, *_ = key.removeprefix(JOINER).split(JOINER)
    return casing.lower(form).replace("'", ""), upos


@dataclass(eq=False)
class Lemmatizer:
    words: Mapping[str, str]  # lemmas by key, where the rest would get them wrong
    endings: Mapping[str, str]  # scripts, with their fields joined
    lexicon: Lexicon
    contexts: Contexts
    names: frozenset[str] = frozenset()  # the XPOS tags of names
    plain_numbers: bool = False  # whether the lemma of 1,000 is 1000
    known: WordSet = field(default_factory=WordSet.of)  # the corpus's lemmas, each with its UPOS
    text_words: WordSet = field(default_factory=WordSet.of)
    splits_compounds: bool = False
    particle_joiner: str | None = None  # if a lemma includes the verb's separated particle

    def __post_init__(self) -> None:
        self._cache = word_cache.WordCache(CACHED_WIDTH)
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
        joiner = particle_joiner(sentences, old.particle_joiner)
        examples = list(examples_in(sentences, names, joiner))
        seen = Counter(example for _, _, example in examples)
        casing = max(old.casing, Casing.of(each.form for each in seen))
        lexicon = Lexicon.of(entries, (x for x in seen if not x.shortened), old.lexicon, casing)
        words, endings = (
            {key: value for key, value in table.items() if not MAIL.search(key + value)}
            for table in (old.words, old.endings)
        )
        numbers = [
            "," not in each.lemma for each in seen if re.fullmatch(GROUPED_NUMBER, each.form)
        ]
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
            old.splits_compounds or lexicon.explains_compounds(seen),
            joiner,
        )
        wrong = len(old.mistakes(seen)) if old.is_trained else 0
        if not old.is_trained or wrong > UNRELATED_SHARE * max(len(seen), UNRELATED_WORDS):
            listed = lexicon.examples(LEXICON_EXAMPLES)
            new = replace(new, endings=endings | learn_endings(seen, listed, casing))
            return replace(new, words=words | new._exceptions(seen))
        new = replace(new, endings=endings | corrected_endings(seen, new.mistakes(seen), casing))
        return replace(new, words=words | corrected_words(seen, new.mistakes(seen), words, casing))

    def _exceptions(self, seen: Counter[Example]) -> dict[str, str]:
        """Store a word only if the lexicon and the scripts could get it wrong: under its own tag,
        under the commonest one, which a tagger may give it, or as people carelessly type it."""
        seen = Counter({each: count for each, count in seen.items() if not self._is_slip(each)})
        tags = Counter((each.upos, each.morph_tag) for each in seen)
        commonest = {upos: morph_tag for (upos, morph_tag), _ in reversed(tags.most_common())}
        retagged = {x: x._replace(morph_tag=commonest[x.upos]) for x in seen if seen[x] > 1}
        wrong = self.mistakes([*seen, *retagged.values()])
        needed = {
            _word_of(word_keys(*each[:3], self.casing)[0], self.casing)
            for each in seen
            if each.upos == AUXILIARY
            or each.lemma != each.lemma.lower()  # which no script could tell from `paris`
            or "'" in each.form.replace("’", "'")
            or each in wrong
            or retagged.get(each) in wrong
        }
        words = learn_words(seen, self.lexicon).items()
        return {key: lemma for key, lemma in words if _word_of(key, self.casing) in needed}

    def _is_slip(self, example: Example) -> bool:
        """Whether the corpus's lemma is no word of the text, though the lexicon's is."""
        tag = f"{example.upos} {example.morph_tag}"
        listed = self.lexicon.candidates(self.lexicon.lemmas(example.form), tag)
        is_unknown = example.lemma.isalpha() and caseless(example.lemma) not in self.text_words
        is_known = bool(listed) and caseless(listed[0]) in self.text_words
        return is_unknown and is_known and caseless(listed[0]) != caseless(example.form)

    def mistakes(self, examples: Iterable[Example]) -> set[Example]:
        """Those whose lemmas it gets wrong."""
        listed = list(examples)
        forms, upos, morph_tags = (Strings.of([each[k] for each in listed]) for k in range(3))
        found = self.lemmas(forms, None, {"upos": upos, "feats": morph_tags}).values
        return {each for each, lemma in zip(listed, found, strict=True) if lemma != each.lemma}

    @cached_property
    def _tables(self) -> LemmaTables:
        pairs = zip(self.words, self.words.values(), strict=True)
        lower = ((key, lemma) for key, lemma in pairs if key.startswith(JOINER))
        auxiliaries = Counter(
            lemma for key, lemma in lower if f"{key}{JOINER}".split(JOINER)[2] == AUXILIARY
        )
        endings = StringMap.of(self.endings)
        table_for(endings.codes)
        return LemmaTables(
            StringMap.of(self.words),
            endings,
            self.lexicon.arrays,
            string_index(lemma for lemma, _ in auxiliaries.most_common()),
            self.known.hashes,
            self.text_words.hashes,
            self.plain_numbers,
            self.splits_compounds,
        )

    @cached_property
    def _context_tables(self) -> ContextTables:
        forms = string_index({key.partition(JOINER)[0] for key in self.contexts.lemmas})
        lemmas = StringMap.of(self.contexts.lemmas)
        particles = self.particle_joiner is not None, code_points(self.particle_joiner or "")
        return ContextTables(lemmas, forms, string_index(self.names), code_points(NAME), *particles)

    @cached_property
    def _most_added(self) -> int:
        """A bound on how much longer than its form a text in the kernel's workspace is."""
        return 2 * max(self.lexicon.longest, self._tables.endings.longest, MOST_SCRIPTS)

    def lemmas(
        self, forms: Strings, parents: Array | None, columns: Mapping[str, Strings]
    ) -> Strings:
        """For a batch of words. `parents` are their heads' places in it, or -1, if parsed."""
        bounds, blank = np.zeros(len(forms) + 1, np.int64), np.zeros(len(forms), np.int64)
        blanks = _BLANK, blank, blank + 1
        upos, xpos, feats, labels = (
            columns[x].arrays if x in columns else blanks for x in _COLUMNS
        )
        words = Words(
            forms.arrays, upos, xpos, feats, labels, blank[:0] if parents is None else parents
        )
        longest_tag = int((feats[2] - feats[1]).max(initial=0))
        work = Workspace.for_words(forms, self._most_added + longest_tag)
        tables = self._tables, self._context_tables, self._cache.table, self._cache.seed
        row, bounds[-1] = np.zeros(CACHED_WIDTH, np.uint32), _USUAL_LENGTH * len(forms)
        codes = row[:0]
        while bounds[-1] > len(codes):
            codes = np.empty(bounds[-1], np.uint32)
            lemmatize(work, words, *tables, row, blank - 1, codes, bounds)
        return Strings(codes[: bounds[-1]], bounds[:-1], bounds[1:])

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
            **({"splits_compounds": True} if self.splits_compounds else {}),
            **({} if self.particle_joiner is None else {"particle_joiner": self.particle_joiner}),
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        return cls(
            PackedMap(stored.strings("words"), stored.strings("lemmas")),
            PackedMap(stored.strings("endings"), stored_scripts(stored, "scripts")),
            Lexicon.restore(stored.part("lexicon")),
            Contexts.restore(stored.part("contexts")),
            frozenset(stored.strings("names")),
            stored.value("plain_numbers", bool),
            WordSet.restore(stored.part("known")),
            WordSet.restore(stored.part("text_words")),
            "splits_compounds" in stored and stored.value("splits_compounds", bool),
            stored_joiner(stored),
        )
