"""Training the tokenizer on a treebank's text, on plain text, and on corrupted copies of both."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice, pairwise
from operator import methodcaller
from random import Random

import numpy as np

from depparse.data.sentence import BLANK, Sentence
from depparse.segment.learned.attributes import word_key
from depparse.segment.learned.classifier import Schedule
from depparse.segment.learned.dictionary import Dictionary
from depparse.segment.learned.expansions import Expansions, folded
from depparse.segment.learned.tokenizer import LearnedTokenizer
from depparse.segment.statistics import CorpusStatistics
from depparse.segment.tokens import JOINED, PASSAGE_END
from depparse.segment.training.conventions import Conventions
from depparse.segment.training.corruption import corrupted_passages
from depparse.segment.training.examples import GoldExamples, Segmented
from depparse.segment.training.plain_text import PlainText, boundaries_in
from depparse.segment.training.stock import Stock
from depparse.segment.training.templates import untrained_classifiers
from depparse.segment.training.written import (
    AnnotatedText,
    Passage,
    Token,
    Written,
    as_written,
    detokenized,
    passages_of,
    shows_spacing,
    text_of,
)
from depparse.segment.urls import MAIL

# More of a treebank than this adds little but time and memory.
MAX_WORDS = 600_000
# The shares of the treebank that are seen a second time, lower-cased and upper-cased.
LOWER_CASED, UPPER_CASED = 0.1, 0.05
# The share of it that gets another style of apostrophes and quotes.
RESTYLED = 0.2
_OTHER_QUOTES = str.maketrans("'", "’"), str.maketrans("’“”„«»", "'" + '"' * 5)
# Corrupted passages: so many for each sentence that there is to corrupt, within these bounds.
CORRUPTIONS_PER_SENTENCE, MIN_CORRUPTIONS, MAX_CORRUPTIONS = 8, 4_000, 40_000
_SHORT_TOKENS, _SHORT_CHARACTERS, _SENTENCES_OF_TEXT = 20, 80, 4_000  # of those to corrupt
_LINES_FOR_TYPOS = 40_000
USUAL = Schedule()
FOR_FINE_TUNING = Schedule(epochs=6, word_dropout=0, smallest_weight=0)  # which is to change little
FOR_EXPANSIONS = Schedule(epochs=24)  # which have few examples
# Where spaces do not show the words, classes tell little, and many small weights add up.
FOR_UNSPACED = Schedule(word_dropout=0, smallest_weight=0.03)
_MAX_XPOS_TAGS = 99  # with more, UPOS serves as a word's usual tag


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


def _treebank_passages(sentences: Sequence[Sentence], has_spacing: bool) -> list[Passage]:
    if has_spacing:
        written = [x for x in sentences if x.comment("text") is not None or shows_spacing(x)]
        return list(passages_of(written, as_written))
    hyphens = Counter(
        form == "-"
        for each in sentences
        for form in each.forms
        if "-" in form.strip("-") or form == "-"
    )
    return list(
        passages_of(sentences, partial(detokenized, splits_hyphens=hyphens[True] > hyphens[False]))
    )


def _varied(
    passages: Sequence[Passage], conventions: Conventions, random: Random, max_words: int
) -> Iterator[Passage]:
    """A sample of the passages, some of them again in another letter case."""
    share = max_words / sum(len(each) for passage in passages for each in passage)
    casing = conventions.casing
    for passage in (each for each in passages if random.random() < share):
        if conventions.is_unspaced:  # sentences then may or may not have spaces between them
            yield [[*x[:-1], x[-1]._replace(space=random.random() < 0.5)] for x in passage]
            continue
        if random.random() < RESTYLED:
            swap = methodcaller("translate", random.choice(_OTHER_QUOTES))
            passage = [[token.recased(swap) for token in each] for each in passage]
        yield passage
        for change, rate in ((casing.lower, LOWER_CASED), (casing.upper, UPPER_CASED)):
            if random.random() < rate:
                yield [[token.recased(change) for token in each] for each in passage]


def _statistics(written: Sequence[Written], text: PlainText) -> CorpusStatistics:
    text.counts.read_tokens(token.form for each in written for token in each[:-1])
    for each in written:
        text.counts.read(text_of(each))
    return text.counts.statistics()


def _tokenized(tokenizer: LearnedTokenizer, lines: Iterable[str]) -> Iterator[Written]:
    tokens = tokenizer.tokenize("".join(f"{line}\n" for line in lines))
    made = list(map(Token, tokens.forms, (tokens.gaps != JOINED).tolist()))
    bounds = [0, *(np.flatnonzero(tokens.gaps == PASSAGE_END) + 1).tolist()]
    return (made[start:stop] for start, stop in pairwise(bounds))


def _typos_that_are_words(expansions: Expansions, gold: Segmented) -> set[str]:
    """Such as `its`, which the treebank sometimes splits as if it were `it's`, and mostly not."""
    forms = list(map(folded, gold.tokens.forms))
    uses, splits = Counter(forms), Counter(forms[k] for k in gold.expansions)
    is_typo = expansions.lacks_apostrophe
    return {x for x in splits if x in expansions.rules and is_typo(x) and 2 * splits[x] < uses[x]}


def _fit_boundaries(
    examples: GoldExamples,
    short: list[Written],
    text: PlainText,
    conventions: Conventions,
    seed: int,
) -> None:
    """Train the classifiers of tokens and sentences. `short` are sentences to corrupt."""
    tokenizer, joins, boundaries = examples.tokenizer, [examples.joins], []
    classifiers, untrained = tokenizer.classifiers, tokenizer.classifiers["join"]
    schedule = FOR_UNSPACED if tokenizer.dictionary or tokenizer.spaced_words else USUAL
    if text.lines:  # which a first tokenizer, from the treebank alone, has to cut
        classifiers["join"] = untrained.fitted(joins, seed, schedule)
        lines = text.single_sentences(_SHORT_CHARACTERS // (1 + 2 * conventions.is_unspaced))
        short = [*short, *_tokenized(tokenizer, islice(lines, _SENTENCES_OF_TEXT))]
        boundaries = list(boundaries_in(text, tokenizer))
        joins += (examples.joins_at_periods(each, conventions) for each in boundaries)

    count = min(max(CORRUPTIONS_PER_SENTENCE * len(short), MIN_CORRUPTIONS), MAX_CORRUPTIONS)
    stock, invented = Stock(short, tokenizer.statistics, conventions, Random(int(seed))), []
    corrupted = list(corrupted_passages(stock, count))
    for is_fixed in (True, False) if corrupted else ():
        annotated = AnnotatedText.of(each for each, fixed in corrupted if fixed == is_fixed)
        invented.append(Segmented.of(annotated))
        joins.append(examples.invented_joins(invented[-1], follow_treebank=not is_fixed))

    classifiers["join"] = untrained.fitted(joins, seed, schedule)
    ends = [*map(examples.ends_at, boundaries), *chain(*map(examples.invented_ends, invented))]
    classifiers["end"] = classifiers["end"].fitted([examples.ends, *ends], seed, USUAL)


def learn_tokenizer(
    sentences: Sequence[Sentence],
    text: PlainText,
    seed: int,
    inherited: LearnedTokenizer | None = None,
    words: Iterable[str] = (),
    abbreviations: Mapping[str, str] | None = None,
    max_words: int = MAX_WORDS,
) -> LearnedTokenizer:
    """`words` are a lexicon's, and are read only if the text has no spaces. `abbreviations` are
    known beforehand, each with its role."""
    random, has_spacing = (
        Random(int(seed)),
        10 * sum(map(shows_spacing, sentences)) >= len(sentences),
    )
    passages = _treebank_passages(sentences, has_spacing) or [[[Token(".")]]]
    written = list(chain.from_iterable(passages))
    statistics = _statistics(written, text) | CorpusStatistics(dict(abbreviations or {}))
    if inherited:
        statistics |= inherited.statistics
        if not has_spacing:
            return replace(inherited, statistics=statistics)
    conventions = Conventions.of(
        written, statistics, inherited.splits_last_period if inherited else None
    )
    if inherited and conventions.is_unspaced and not inherited.dictionary:
        inherited = None  # it has no features for such a script
    gold = Segmented.of(AnnotatedText.of(_varied(passages, conventions, random, max_words)))

    dictionary = listed = inherited.dictionary if inherited else None
    if conventions.is_unspaced or listed:
        listed = Dictionary.listing(words, map("\n".join, text.blocks())) | listed
        dictionary = listed.extended(gold.words, np.ones(len(gold.tokens.text), bool))
    lexicon = _lexicon(sentences) | dict(inherited.lexicon if inherited else {})
    lexicon = {word: entry for word, entry in lexicon.items() if not MAIL.search(word)}
    seen = [(gold.tokens.forms[k], expansion) for k, expansion in gold.expansions.items()]
    has_spaced_words = 1000 * sum(" " in form for form in gold.tokens.forms) > len(gold.tokens)
    start = inherited.classifiers if inherited else untrained_classifiers(bool(dictionary))
    tokenizer = LearnedTokenizer(
        lexicon,
        statistics,
        Expansions.learn(seen, lexicon, inherited.expansions if inherited else None),
        dict(start),
        dictionary,
        has_spaced_words or bool(inherited and inherited.spaced_words),
        conventions.splits_last_period,
    )
    examples = GoldExamples(tokenizer, gold, listed)
    if inherited:  # which has learned from plain and corrupted text already
        parts = {"join": examples.joins, "end": examples.ends, "expand": examples.expansions}
        tokenizer.classifiers = {
            k: start[k].fitted([each], seed, FOR_FINE_TUNING) for k, each in parts.items()
        }
        return tokenizer
    short = [each for each in written if len(each) <= _SHORT_TOKENS] or written
    _fit_boundaries(examples, short, text, conventions, seed)
    ambiguous = _typos_that_are_words(tokenizer.expansions, gold)
    correct = examples.correct_spellings(
        text.lines[: _LINES_FOR_TYPOS * bool(ambiguous)], ambiguous
    )
    tokenizer.classifiers["expand"] = start["expand"].fitted(
        [examples.expansions, correct], seed, FOR_EXPANSIONS
    )
    return tokenizer
