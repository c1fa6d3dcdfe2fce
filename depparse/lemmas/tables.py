"""The lemmatizer's two tables: lemmas by word, and edit scripts by ending."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from itertools import chain

from depparse.base.characters import Casing
from depparse.lemmas.edit_script import BETWEEN, JOINER, EditScript
from depparse.lemmas.examples import NAME, Example
from depparse.lemmas.lexicon import Lexicon

LONGEST_ENDING = 6
RARE = 3
# An ending keeps its best few scripts, of those that have at least this share of the best's votes.
ALTERNATIVES, _ALTERNATIVE_SHARE = 3, 0.05
# A word of the corpus has this many votes, and one of the lexicon has one.
_CORPUS_VOTES = 3
# The distinct words that an inherited rule must get wrong to be changed, by its ending's length.
_MIN_ERRORS = (81, 27, 9, 3)


def word_keys(form: str, upos: str, morph_tag: str, casing: Casing) -> list[str]:
    """Most specific first."""
    form = form.replace("’", "'")
    exact, lower = f"{form}{JOINER}{upos}", f"{JOINER}{casing.lower(form)}{JOINER}{upos}"
    return [f"{exact}{JOINER}{morph_tag}", f"{lower}{JOINER}{morph_tag}", exact, lower]


def ending_keys(form: str, upos: str, morph_tag: str) -> Iterator[list[str]]:
    """For the full tag and then for UPOS alone, keys from the shortest ending to the longest."""
    lower = Casing().lower(form)
    case = "a" if form == lower else "A" if form[1:] == lower[1:] else "AA"
    endings = [lower[len(lower) - size :] for size in range(min(len(lower), LONGEST_ENDING) + 1)]
    for tag in (f"{upos} {morph_tag}", upos):
        yield [f"{tag}{JOINER}{case}{JOINER}{ending}" for ending in endings]


def _winners(votes: dict[str, Counter[str]]) -> dict[str, str]:
    return {key: counts.most_common(1)[0][0] for key, counts in votes.items()}


def learn_words(seen: Counter[Example], lexicon: Lexicon) -> dict[str, str]:
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for example, count in seen.items():
        # A short form of a noun may be another noun, as Jan is.
        only_as_tagged = example.shortened and example.upos in (NAME, "NOUN")
        for key in word_keys(*example[:3], lexicon.casing)[: 2 if only_as_tagged else 4]:
            votes[key][example.lemma] += count
    words, needed = _winners(votes), {}
    # People leave out apostrophes, as in "dont".
    for key, lemma in list(words.items()):
        if key[0] == JOINER:
            _, form, upos, *_ = (bare := key.replace("'", "")).split(JOINER)
            if form and upos != NAME and bare not in words:
                needed[bare] = lemma
    # An entry is needless where the look-up would go on to find the same.
    for form, upos, morph_tag, _ in seen:
        found, keys = None, word_keys(form, upos, morph_tag, lexicon.casing)
        ambiguous = len({each for lemmas in lexicon.lemmas(form).values() for each in lemmas}) > 1
        for key in filter(words.__contains__, reversed(keys)):
            if words[key] != found or (ambiguous and key == keys[1]):
                found = needed[key] = words[key]
    return needed


def _regular_scripts(seen: Counter[Example], casing: Casing) -> dict[Example, EditScript]:
    """Not those that a few common words have to themselves, such as born to bear."""
    scripts = {
        each: EditScript.between(each.form, each.lemma, casing)
        for each in seen
        if not each.shortened
    }
    users: dict[tuple[str, ...], list[Example]] = defaultdict(list)
    for example, script in scripts.items():
        users[script[1:]].append(example)

    def is_regular(examples: list[Example]) -> bool:
        script = scripts[examples[0]]
        stem = max(script.kept(each.form) for each in examples)
        if len({each.lemma.lower() for each in examples}) > 1:
            return stem > 1
        rare = sum(seen[each] for each in examples) < RARE
        return not (script.old_prefix or script.new_prefix) and stem > (1 if rare else 2)

    regular = {edit for edit, examples in users.items() if not any(edit) or is_regular(examples)}
    return {example: script for example, script in scripts.items() if script[1:] in regular}


def learn_endings(
    seen: Counter[Example], listed: Iterable[Example], casing: Casing
) -> dict[str, str]:
    """From the corpus's words, and those `listed` in a lexicon."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    shorter: dict[str, str] = {}
    for example, script in _regular_scripts(Counter(listed) | seen, casing).items():
        for keys in ending_keys(*example[:3]):
            shorter.update(zip(keys[1:], keys, strict=False))
            for key in keys:
                votes[key][JOINER.join(script)] += _CORPUS_VOTES if example in seen else 1
    ranked = {
        key: [each for each, count in best if count >= _ALTERNATIVE_SHARE * best[0][1]]
        for key, counts in votes.items()
        if (best := counts.most_common(ALTERNATIVES))[0][1] >= _CORPUS_VOTES
    }

    def is_needed(key: str) -> bool:
        """Unless a shorter ending offers the same, with the same one first."""
        others = ranked.get(shorter.get(key, ""), [""])
        return ranked[key][0] != others[0] or not set(ranked[key]) <= set(others)

    return {key: BETWEEN.join(scripts) for key, scripts in ranked.items() if is_needed(key)}


def corrected_endings(
    seen: Counter[Example], mistakes: Container[Example], casing: Casing
) -> dict[str, str]:
    """Scripts for the endings at which an inherited lemmatizer is wrong more often than right."""
    errors: dict[str, Counter[str]] = defaultdict(Counter)
    totals: Counter[str] = Counter()
    for example, script in _regular_scripts(seen, casing).items():
        keys = list(chain.from_iterable(ending_keys(*example[:3])))
        totals.update(keys)
        for key in keys if example in mistakes else ():
            errors[key][JOINER.join(script)] += 1

    def is_settled(key: str, count: int) -> bool:
        length = min(len(key.rpartition(JOINER)[2]), len(_MIN_ERRORS) - 1)
        return count >= _MIN_ERRORS[length] and 2 * count > totals[key]

    return {
        key: each for key, each in _winners(errors).items() if is_settled(key, errors[key][each])
    }


def corrected_words(
    seen: Counter[Example],
    mistakes: Container[Example],
    known: Container[str],
    casing: Casing,
) -> dict[str, str]:
    """Entries for the words that an inherited lemmatizer gets wrong.

    A `known` word changes only for this form and these tags, so its other uses are kept.
    """
    usual = {example[:3]: example for example, _ in reversed(seen.most_common())}
    words: dict[str, str] = {}
    for example in usual.values():
        if example in mistakes:
            keys = word_keys(*example[:3], casing)
            is_new = not (example.shortened or any(key in known for key in keys))
            words |= dict.fromkeys(keys if is_new else keys[:1], example.lemma)
    return words
