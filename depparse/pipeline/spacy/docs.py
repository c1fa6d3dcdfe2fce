"""Parsed documents as spaCy's. Importing this imports spaCy."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby, tee
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import DummyTokenizer, get_lang_class
from spacy.vocab import create_vocab

from depparse.corpus.sentence import BLANK, Sentence, Word
from depparse.corpus.treebank.tags import upos_of
from depparse.pipeline.documents import Document
from depparse.pipeline.parser import Parser

_NOMINAL = ("NOUN", "PROPN", "PRON")
_IN_A_NOUN_PHRASE = ("det", "amod", "compound", "nummod", "flat", "fixed", "clf", "goeswith")
_ANNOTATIONS = ("lemmas", "pos", "tags", "morphs", "deps")
_SPACE = ("", "SPACE", "_SP", "", "dep")


def noun_chunks(span: Any) -> Iterator[tuple[int, int, int]]:
    """Base noun phrases by UD's relations, where spaCy's English rule knows only its own."""
    label, taken = span.doc.vocab.strings.add("NP"), -1
    for token in span:
        if token.pos_ not in _NOMINAL or _is_inside(token) or token.i <= taken:
            continue
        inner = [child for child in token.children if _is_inside(child)]
        before = [child.left_edge.i for child in inner if child.i < token.i]
        last = token.i
        for child in inner:
            if last < child.i <= last + 2 and not any(
                span.doc[last + 1 : child.i].text.split()[1:]
            ):
                last = child.i
        first = max(min([token.i, *before]), taken + 1)
        yield first + span.doc[first].is_space, last + 1, label
        taken = last


def _is_inside(token: Any) -> bool:
    """Whether it belongs to its head's base noun phrase."""
    relation = token.dep_.partition(":")[0] if token.dep_ != "nmod:poss" else "det"
    within = relation in _IN_A_NOUN_PHRASE or token.dep_ == "nmod:desc"
    return (
        within and (token.head.pos_ in _NOMINAL or token.head.pos_ == "ADJ") and token.head != token
    )


def _depth(word: Word) -> int:
    return 0 if word.parent is None else 1 + _depth(word.parent)


def _pieces(sentence: Sentence, text: str) -> Iterator[tuple[int, int, list[Word]]]:
    """Each stretch of text that is to be a token, with its words, the highest first."""
    for token in sentence.tokens():
        words, start = sentence[token.start : token.stop], sentence.starts[token.start]
        end = sentence.ends[token.start]
        if len(words) > 1 and "".join(word.form for word in words) == text[start:end]:
            for word in words:
                yield start, (start := start + len(word.form)), [word]
        else:
            yield start, end, sorted(words, key=_depth) if len(words) > 1 else words


def _annotation(word: Word) -> tuple[str, ...]:
    cells = word.lemma, word.upos, word.xpos, word.feats, word.deprel
    lemma, upos, xpos, feats, deprel = ("" if cell == BLANK else cell for cell in cells)
    feats = feats if all("=" in each for each in feats.split("|")) else ""
    return lemma, upos and upos_of(upos), xpos, feats, "ROOT" if word.head == 0 else deprel or "dep"


class _Builder:
    def __init__(self, text: str) -> None:
        self.text, self.done = text, 0
        self.words: list[str] = []
        self.spaces: list[bool] = []
        self.rows: list[tuple[str, ...]] = []
        self.heads: list[Word | int] = []
        self.token_of: dict[Word, int] = {}

    def add(self, end: int, row: tuple[str, ...], head: Word | int) -> None:
        self.words.append(self.text[self.done : end])
        self.spaces.append(self.text.startswith(" ", end))
        self.rows.append(row)
        self.heads.append(head)
        self.done = end + self.spaces[-1]

    def add_blanks(self, end: int, first: Word | int) -> None:
        """They hang from the token before, or at the very start from the `first`."""
        if end > self.done:
            head = len(self.words) - 1 if self.words else first
            self.add(end, (self.text[self.done : end], *_SPACE[1:]), head)

    def doc(self, vocab: Any) -> Any:
        heads = [each if isinstance(each, int) else self.token_of[each] for each in self.heads]
        columns = dict(zip(_ANNOTATIONS, map(list, zip(*self.rows, strict=True)), strict=False))
        return Doc(vocab, self.words, self.spaces, heads=heads or None, **columns)


def as_doc(document: Document, vocab: Any) -> Any:
    builder = _Builder(document.text)
    for sentence in document:
        for start, end, words in _pieces(sentence, document.text):
            builder.add_blanks(start, words[0])
            is_empty = end <= builder.done  # as half of a character that was normalised to two
            builder.token_of |= dict.fromkeys(words, len(builder.words) - is_empty)
            if not is_empty:
                builder.add(end, _annotation(words[0]), words[0].parent or words[0])
    builder.add_blanks(len(document.text), 0)
    return builder.doc(vocab)


class _Tokenizer(DummyTokenizer):  # type: ignore[misc]
    """It parses too, as a Doc cannot hold the words of every multiword token."""

    def __init__(self, parser: Parser, vocab: Any) -> None:
        self.parser, self.vocab = parser, vocab

    def __call__(self, text: str) -> Any:
        return next(self.pipe([text], jobs=1))

    def pipe(self, texts: Iterable[str], jobs: int | None = None, **_: Any) -> Iterator[Any]:
        documents = self.parser.parse_documents(texts, jobs=jobs)
        return (as_doc(document, self.vocab) for document in documents)


class ParsingLanguage(Language):  # type: ignore[misc]
    @classmethod
    def of(cls, parser: Parser, language: str) -> "ParsingLanguage":
        try:
            defaults = get_lang_class(language).Defaults
        except ImportError:
            language, defaults = "xx", get_lang_class("xx").Defaults
        vocab = create_vocab(language, defaults)
        vocab.get_noun_chunks = noun_chunks
        pipeline = cls(vocab, max_length=1 << 30)
        pipeline.lang, pipeline.tokenizer = language, _Tokenizer(parser, vocab)
        return pipeline

    def pipe(self, texts: Iterable[Any], *, as_tuples: bool = False, **options: Any) -> Any:
        """Parse in batches, where spaCy would call the tokenizer for one text after another."""
        if not as_tuples:
            return super().pipe(self._docs(texts), **options)
        first, second = tee(texts)
        docs = super().pipe(self._docs(text for text, _ in first), **options)
        return zip(docs, (context for _, context in second), strict=True)

    def _docs(self, texts: Iterable[Any]) -> Iterator[Any]:
        runs = groupby(texts, lambda text: isinstance(text, str))
        return chain.from_iterable(self.tokenizer.pipe(x) if is_text else x for is_text, x in runs)
