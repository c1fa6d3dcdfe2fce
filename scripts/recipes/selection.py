"""Choosing the sentences for the teacher to label, and among those that it has labelled."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from random import Random

from depparse.data.sentence import BLANK, Sentence, Word
from scripts.recipes.editing import subtree_span

LONGEST, USUAL_LENGTH = 60, 20
_COMMON, _EXAMPLES = 40, 10  # sentences
_LOST_SPACE = re.compile(r"[a-z]{3}[.,]?[A-Z]")


def _is_prose(sentence: Sentence) -> bool:
    text = sentence.text
    is_mostly_letters = 2 * sum(map(str.isalpha, text)) >= len(text)
    return len(sentence) <= LONGEST and is_mostly_letters and not _LOST_SPACE.search(text)


def chosen(sentences: Iterable[Sentence], words: int) -> list[Sentence]:
    """A random sample of the distinct sentences, in which long ones are rarer."""
    usable, random = list(filter(_is_prose, {x.text: x for x in sentences}.values())), Random(0)
    usable.sort(key=lambda sentence: random.random() * max(len(sentence), USUAL_LENGTH))
    size = 0
    return [each for each in usable if (size := size + len(each)) <= words]


def _kind_of_phrase(head: Word) -> tuple[str, str]:
    return head.deprel, f"{head.upos} {head.feats}" if head.xpos == BLANK else head.xpos


def spliced(corpus: list[Sentence], copies: int) -> Iterator[Sentence]:
    """More text of the treebank's own kind: its sentences, with some phrases swapped."""
    random = Random(0)
    phrases: dict[tuple[str, str], list[list[str]]] = defaultdict(list)
    for sentence in corpus:
        for word in sentence:
            start, stop = subtree_span(sentence, word.id)
            if stop - start <= USUAL_LENGTH:
                phrases[_kind_of_phrase(word)].append(sentence.forms[start:stop])
    for sentence in corpus * copies:
        forms = [[form] for form in sentence.forms]
        free = [word for word in sentence if word.head and word.upos != "PUNCT"]
        for word in random.sample(free, min(len(free), 1 + len(free) // 6)):
            start, stop = subtree_span(sentence, word.id)
            if others := phrases[_kind_of_phrase(word)]:
                forms[start:stop] = [random.choice(others)] + [[]] * (stop - start - 1)
        words = [form for part in forms for form in part]
        if words != sentence.forms and 0 < len(words) <= LONGEST:
            yield Sentence(words)


def _classes(sentence: Sentence) -> set[tuple[str, str]]:
    """Each UPOS with its FEATS and with its label. A model predicts those of its gold corpus."""
    return {(word.upos, cell) for word in sentence for cell in (word.feats, word.deprel)}


def with_new_classes(silver: Iterable[Sentence], gold: Iterable[Sentence]) -> list[Sentence]:
    """A few examples of each class that is common in the silver data, and that the gold lacks."""
    known = set().union(*map(_classes, gold))
    short = (each for each in silver if len(each) <= USUAL_LENGTH)
    novel = [(each, new) for each in short if (new := _classes(each) - known)]
    counts = Counter(name for _, new in novel for name in new)
    common = {name for name, count in counts.items() if count >= _COMMON}
    Random(0).shuffle(novel)
    taken, examples = Counter[tuple[str, str]](), []
    for sentence, new in novel:
        if new <= common and any(taken[name] < _EXAMPLES for name in new):
            taken.update(new)
            examples.append(sentence)
    # A model's lemmas are not to be learned. But a label with no lemma at all would be taken for
    # one whose words have none, as those of `goeswith` do.
    gold_cells = {cell for _, cell in known}
    for word in chain.from_iterable(examples):
        word.lemma = BLANK if word.deprel in gold_cells else word.form
    return examples
