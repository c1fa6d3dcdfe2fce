"""The English lexicon, with Penn tags, from LemmInflect's tables and WordNet's."""

import gzip
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from depparse.io.lexicon import Entry
from scripts.recipes.english import resources

# The tags of a lemma itself, and then those of each cell in LemmInflect's row for it.
_TAGS = {
    "noun": ("NN", "NNS"),
    "verb": ("VB", "VBD", "VBN", "VBG", "VBZ"),
    "adj": ("JJ", "JJR", "JJS"),
    "adv": ("RB", "RBR", "RBS"),
}
# A word is tagged AUX only if its lemma is known to be one.
_RARE_AUXILIARIES = {
    **{"sha": "shall", "shalt": "shall", "canst": "can"},
    **{"hath": "have", "hast": "have", "doth": "do", "dost": "do"},
}


def _inflected() -> Iterator[Entry]:
    for row in gzip.decompress(resources.lemminflect("infl_lu.csv.gz")).decode().splitlines():
        lemma, word_class, *cells = row.split(",")
        if word_class == "verb":
            cells[1] = cells[1] or cells[0]  # a regular participle is left out
        for tag, cell in zip(_TAGS[word_class], [lemma, *cells], strict=True):
            spellings = cell.split("/")
            for form in spellings:
                # A noun's own form among its plurals marks a use as a mass noun.
                if form and not (tag == "NNS" and form == lemma and len(spellings) > 1):
                    yield Entry(form, lemma, tag)


def _verb_tags(form: str) -> tuple[str, ...]:
    return ("VBG",) if form.endswith("ing") else ("VBZ",) if form.endswith("s") else ("VBD", "VBN")


def _irregular() -> Iterator[Entry]:
    for word_class in ("noun", "verb"):
        for form, lemma, *_ in map(str.split, resources.wordnet()[f"{word_class}.exc"]):
            for tag in ("NNS",) if word_class == "noun" else _verb_tags(form):
                if form != lemma:
                    yield Entry(form, lemma, tag)


def _rare_lemmas() -> Iterator[Entry]:
    """WordNet's verbs, adjectives and adverbs, for the edit scripts to aim at."""
    for word_class in ("verb", "adj", "adv"):
        for cells in map(str.split, resources.wordnet()[f"data.{word_class}"]):
            for word in cells[4 : 4 + 2 * int(cells[3], 16) : 2]:
                lemma = word.partition("(")[0]
                yield Entry(lemma, lemma, _TAGS[word_class][0])


def _frequencies() -> Counter[tuple[str, str]]:
    """By lemma and the first letter of its tags."""
    counts = Counter(
        (line.partition(" ")[0], tags[0][0])
        for word_class, tags in _TAGS.items()
        for line in resources.wordnet()[f"index.{word_class}"]
    )
    for sense, _, count in map(str.split, resources.wordnet()["cntlist.rev"]):
        lemma, _, word_class = sense.partition("%")
        counts[lemma, "NVJRJ"[int(word_class[0]) - 1]] += int(count)
    return counts


def _is_plain_word(entry: Entry) -> bool:
    """Not a phrase, nor a name, which keeps its form. Adjectives like Dutch have a capital."""
    return (
        bool(re.fullmatch("[A-Z]?[a-z]+" if entry.tag == "JJ" else "[a-z]+", entry.form))
        and entry.lemma.isalpha()
    )


def _corrected(entries: Iterator[Entry], counts: Counter[tuple[str, str]]) -> Iterator[Entry]:
    """A lemma that WordNet lacks, such as `mimick`, gives way to its own for that form."""
    irregular = {(entry.form, entry.tag): entry for entry in _irregular()}
    for entry in entries:
        other = irregular.get((entry.form, entry.tag), entry)
        is_better = counts[other.lemma, entry.tag[0]] and not counts[entry.lemma, entry.tag[0]]
        yield other if is_better else entry


def entries() -> list[Entry]:
    """Commonest lemmas first, as the first that fits is taken."""
    counts = _frequencies()
    main = list(_corrected(_inflected(), counts))
    covered = {entry.form for entry in main}
    extra = (entry for entry in chain(_irregular(), _rare_lemmas()) if entry.form not in covered)
    rare = (Entry(form, lemma, "AUX") for form, lemma in _RARE_AUXILIARIES.items())
    words = dict.fromkeys(filter(_is_plain_word, chain(main, extra, rare)))
    return sorted(words, key=lambda entry: -counts[entry.lemma, entry.tag[0]])
