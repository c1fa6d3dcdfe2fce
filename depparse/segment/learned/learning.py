"""Training the learned tokenizer on the text that a treebank's tokens spell."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from depparse.base.arrays import Array, rolled
from depparse.base.strings import Strings
from depparse.data.sentence import BLANK, Sentence
from depparse.segment.gold import GoldText, passages_of
from depparse.segment.learned.atoms import atoms_of
from depparse.segment.learned.classifier import Classifier
from depparse.segment.learned.dictionary import Dictionary
from depparse.segment.learned.expansions import Expansions
from depparse.segment.learned.tokenizer import (
    LearnedTokenizer,
    templates_for,
    with_places,
    word_key,
)
from depparse.segment.tokens import Expansion, Tokens, spans_array
from depparse.segment.urls import MAIL

# More text than this adds little but time and memory.
MAX_WORDS = 600_000
FOLDS = 20
_MAX_XPOS_TAGS = 99  # with more, UPOS serves as a word's usual tag
# The shares of the text that are seen a second time, lower-cased and upper-cased.
RECASED: list[tuple[Callable[[str], str], float]] = [(str.lower, 0.1), (str.upper, 0.05)]


def _is_unspaced(sentences: Sequence[Sentence]) -> bool:
    spaces = sum(sentence.joined_tokens().count(" ") for sentence in sentences)
    return 4 * spaces < sum(map(len, sentences))


def _running_text(
    sentences: Sequence[Sentence], unspaced: bool, random: np.random.Generator, max_words: int
) -> GoldText:
    words, text = sum(map(len, sentences)), GoldText()
    for recase, share in [(str, 1.0), *([] if unspaced else RECASED)]:
        for passage in passages_of(sentences):
            if random.random() < share * min(1, max_words / words):
                for sentence in passage[:-1]:
                    # Where words have no spaces between them, sentences may or may not.
                    text.add(sentence, recase, "" if unspaced and random.random() < 0.5 else " ")
                text.add(passage[-1], recase, "\n")
    return text


def _lexicon(sentences: Sequence[Sentence]) -> dict[str, str]:
    """Words seen once are left out, so that training meets unknown words too."""
    tags: dict[str, Counter[str]] = defaultdict(Counter)
    capitals: Counter[str] = Counter()
    xpos_tags = {tag for sentence in sentences for tag in sentence.xpos} - {BLANK}
    fine = 0 < len(xpos_tags) <= _MAX_XPOS_TAGS
    for sentence in sentences:
        for place, (form, tag) in enumerate(
            zip(sentence.forms, sentence.xpos if fine else sentence.upos, strict=True)
        ):
            key = word_key(form)
            tags[key][tag] += 1
            if place:
                capitals[key] += 1 if form[0].isupper() else -1

    def usual_case(key: str) -> str:
        """Capitalised, mixed or lower case. `capitals` counts those with one, less the rest."""
        if capitals[key] > 0:
            return "c"
        return "m" if capitals[key] > -tags[key].total() / 2 else "l"

    return {
        key: usual_case(key) + counts.most_common(1)[0][0]
        for key, counts in tags.items()
        if counts.total() > 1
    }


def _jackknifed(listed: Dictionary, atoms: Tokens, tokens: Strings) -> Array:
    """Each atom's attributes by a dictionary of the rest, as new text will have them."""
    fold = np.arange(len(atoms.codes)) * FOLDS // len(atoms.codes)
    parts = []
    for held in range(FOLDS):
        inside = np.flatnonzero(fold == held)
        if len(ends := atoms.ends[fold[atoms.ends - 1] == held]):
            rest = listed.extended(tokens.taken(fold[tokens.starts] != held), fold != held)
            parts.append(rest.attributes(atoms.codes[inside], ends - inside[0]))
    return np.concatenate(parts)


def learn_tokenizer(
    sentences: Sequence[Sentence],
    seed: int,
    inherited: LearnedTokenizer | None = None,
    words: Iterable[str] = (),
    max_words: int = MAX_WORDS,
) -> LearnedTokenizer:
    """`words` are a lexicon's, and are read only if the text has no spaces."""
    unspaced = _is_unspaced(sentences)
    gold = _running_text(sentences, unspaced, np.random.default_rng(seed), max_words)
    text = gold.text()
    atoms = atoms_of(text)
    starts, ends = spans_array(gold.spans)
    # Gold tokens that meet inside an atom, as "do" and "n't" may, are first found as one.
    last = np.isin(ends, atoms.ends)
    last[-1:] = True
    tokens = Tokens.at(text, starts[rolled(last, 1)], ends[last])
    group: Array = np.cumsum(last) - last
    sizes = np.bincount(group)
    expanded = {
        int(group[k]): Expansion(words, True)
        for k, words in gold.multiwords.items()
        if sizes[group[k]] == 1
    }
    for merged in np.flatnonzero(sizes > 1).tolist():
        first = int(np.searchsorted(group, merged))
        parts = tuple(text[a:b] for a, b in gold.spans[first : first + sizes[merged]])
        expanded[merged] = Expansion(parts, False)

    seen = [(tokens.forms[k], expansion) for k, expansion in expanded.items()]
    seen = [each for each in seen if not MAIL.search(each[0])]
    spaced = 1000 * sum(" " in form for form in tokens.forms) > len(tokens.forms)
    lexicon = _lexicon(sentences) | (inherited.lexicon if inherited else {})
    dictionary = listed = inherited.dictionary if inherited else None
    if unspaced or listed:
        listed = Dictionary.listing(words) | listed
        dictionary = listed.extended(Strings(tokens.codes, starts, ends), np.ones(len(text), bool))
    tokenizer = LearnedTokenizer(
        {word: entry for word, entry in lexicon.items() if not MAIL.search(word)},
        Expansions.learn(seen, inherited.expansions if inherited else None),
        spaced or bool(inherited and inherited.spaced_words),
        {
            name: Classifier(table, inherited.classifiers[name].weights if inherited else None)
            for name, table in templates_for(dictionary).items()
        },
        dictionary,
    )
    atom_units, token_units = tokenizer.units(atoms), tokenizer.units(tokens)
    join_candidates = tokenizer.join_candidates(atoms, atom_units)
    if listed:
        atom_units = with_places(
            atom_units, _jackknifed(listed, atoms, Strings(tokens.codes, starts, ends))
        )
    answers = {
        "join": ~np.isin(atoms.ends, tokens.ends),
        "end": np.isin(tokens.ends, gold.sentence_ends),
        "expand": np.isin(np.arange(len(tokens.forms)), list(expanded)),
    }
    for name, units, (centres, priors) in (
        ("join", atom_units, join_candidates),
        ("end", token_units, tokenizer.end_candidates(tokens, token_units)),
        ("expand", token_units, tokenizer.expand_candidates(tokens, token_units)),
    ):
        tokenizer.classifiers[name].fit(units, centres, priors, answers[name][centres], seed)
    return tokenizer
