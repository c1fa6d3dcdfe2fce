"""Sentences to rehearse on in fine-tuning, where no general text was given.

A model keeps none of its training text, but it does keep its words. They take the places of the
words in the new corpus's sentences, and the model's own parses of the result stand for what it
knew. This is pseudo-rehearsal. The sentences make no sense, but they show the network that its old
words, with ordinary capitals and punctuation, are to be parsed as before.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, count, islice
from random import Random

from depparse.base.characters import is_final_mark
from depparse.data.sentence import BLANK, Sentence, batched_by_words
from depparse.models.biaffine.bilstm.network.features import word_of
from depparse.models.biaffine.bilstm.predictor import BiLstmPredictor
from depparse.models.prediction import ModelInput, SentenceInput

VOCABULARY = 15_000
# The shares of words that are replaced, and that have any word put before them.
REPLACED, INSERTED = 0.9, 0.1
JOINED = 0.4  # the share of sentences that are made from two

_CLASSES = ("upos", "xpos", "deprel")

_Tags = tuple[str, str, str]


def _parsed(model: BiLstmPredictor, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    for group in batched_by_words(sentences):
        inputs = ModelInput.of([SentenceInput(each.forms, {}) for each in group])
        predictions = model.predict(inputs, None).by_sentence(inputs.lengths)
        for sentence, (best, *_) in zip(group, predictions, strict=True):
            for name, cells in best.columns.items():
                sentence.column(name)[:] = cells
            yield sentence


def _tags(sentence: Sentence) -> Iterator[_Tags]:
    return zip(sentence.upos, sentence.xpos, sentence.feats, strict=True)


class _Words:
    """Words to draw by Zipf's law, with a weight of 1 / rank."""

    def __init__(self, ranked: Sequence[tuple[int, str]]) -> None:
        self.forms = [form for _, form in ranked]
        self.weights = list(accumulate(1 / rank for rank, _ in ranked))

    def draw(self, random: Random) -> str:
        return random.choices(self.forms, cum_weights=self.weights)[0]


class _Inventor:
    def __init__(
        self, model: BiLstmPredictor, forms: list[str], corpus: Sequence[Sentence]
    ) -> None:
        """`forms` are the model's words, commonest first. Each is tagged by itself."""
        by_tags = defaultdict[_Tags, list[tuple[int, str]]](list)
        for rank, alone in enumerate(_parsed(model, (Sentence([form]) for form in forms)), 1):
            form = alone.forms[0].title() if alone.upos == ["PROPN"] else alone.forms[0]
            by_tags[next(_tags(alone))].append((rank, form))
        self.words = {tags: _Words(ranked) for tags, ranked in by_tags.items()}
        self.any_word = _Words(list(enumerate(forms, 1)))
        self.full_stop = list(islice(filter(is_final_mark, forms), 1))
        self.frames = list(_parsed(model, (Sentence(each.forms) for each in corpus)))
        self.max_words = model.max_words

    def _filled_frame(self, random: Random) -> Iterator[str]:
        frame = random.choice(self.frames)
        for form, tags in zip(frame.forms, _tags(frame), strict=True):
            if random.random() < INSERTED:
                yield self.any_word.draw(random)
            is_replaced = tags in self.words and random.random() < REPLACED
            yield self.words[tags].draw(random) if is_replaced else form

    def sentence(self, random: Random) -> Sentence:
        forms = list(self._filled_frame(random))
        if random.random() < JOINED:
            while len(forms) > 1 and not forms[-1].isalnum():
                forms.pop()
            forms += [self.any_word.draw(random), *self._filled_frame(random)]
        forms[0] = forms[0][0].upper() + forms[0][1:]
        return Sentence((forms + self.full_stop * forms[-1].isalnum())[: self.max_words])


def _outdated(
    model: BiLstmPredictor, parses: Sequence[Sentence], corpus: Sequence[Sentence], column: str
) -> set[str]:
    """The tags or labels that the corpus mostly replaces by new ones, which are not rehearsed."""
    known, balance = (
        {*model.inventory.classes[column].values, model.inventory.root, BLANK},
        Counter[str](),
    )
    for parse, gold in zip(parses, corpus, strict=True):
        for old, new in zip(parse.column(column), gold.column(column), strict=True):
            balance[old] += -1 if new in known else 1
    return {value for value, votes in balance.items() if votes > 0}


def invented_parses(
    model: BiLstmPredictor, corpus: Sequence[Sentence], seed: int
) -> Iterator[Sentence]:
    """Without end, unless the model knows no words."""
    if forms := list(islice(filter(None, map(word_of, model.features.values)), VOCABULARY)):
        inventor, random = _Inventor(model, forms, corpus), Random(seed)
        outdated = {name: _outdated(model, inventor.frames, corpus, name) for name in _CLASSES}
        for parse in _parsed(model, (inventor.sentence(random) for _ in count())):
            for name, values in outdated.items():
                cells = parse.column(name)
                cells[:] = [BLANK if cell in values else cell for cell in cells]
            yield parse
