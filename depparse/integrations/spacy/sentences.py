"""From a Doc's tokens to sentences of syntactic words, and from their parses back to the Doc."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from spacy.tokens import Doc

from depparse.base import limits
from depparse.data.sentence import BLANK, NO_SPACE, Sentence, Word
from depparse.data.tags import upos_of
from depparse.integrations.spacy.tokenizer import WORDS_KEY
from depparse.segment.cleaning import cleaned
from depparse.segment.splitting import sentence_bounds
from depparse.segment.tokens import Tokenizer, Tokens, spans_array

_ATTRIBUTES = ["LEMMA", "POS", "TAG", "MORPH", "DEP", "HEAD"]
_BLANK_LINE = re.compile(r"\n\s*\n|[\u2029\f]")


class _Token(NamedTuple):
    """One that has words, as a blank does not."""

    place: int  # in the Doc
    forms: list[str]
    starts_sentence: bool | None
    gap: str  # the blanks after it


def _tokens_of(doc: Any, known: dict[tuple[int, int], list[str]]) -> list[_Token]:
    tokens: list[_Token] = []
    is_pending = False  # whether a sentence has started at a blank
    for token in doc:
        forms = known.get((token.idx, token.idx + len(token)))
        if forms is None:
            form = token.text if token.is_alpha and token.is_ascii else cleaned(token.text)[0]
            forms = [" ".join(form.split())] if form.strip() else []
        if forms:
            start = is_pending or token.is_sent_start
            tokens.append(_Token(token.i, list(forms), start, token.whitespace_))
        elif tokens:
            tokens[-1] = tokens[-1]._replace(gap=tokens[-1].gap + token.text_with_ws)
        is_pending = not forms and bool(is_pending or token.is_sent_start)
    return tokens


def _segmented(tokens: list[_Token], tokenizer: Tokenizer, expand: bool) -> list[_Token]:
    """With the tokenizer's choice wherever a sentence start is unset, and with multiword tokens
    expanded if that is asked for."""
    text, spans, line_breaks = "", [], []
    for token, following in pairwise([*tokens, None]):
        assert token
        spans.append((len(text), len(text := text + "".join(token.forms))))
        may_end = following and following.starts_sentence is not False
        if not following or (may_end and _BLANK_LINE.search(token.gap)):
            text += "\n"
        elif token.gap:
            line_breaks += [len(text)] if "\n" in token.gap else []
            text += " "
    seen = Tokens.at(text, *spans_array(spans))
    seen.line_breaks = np.array(line_breaks, np.int64)
    scores, expansions = tokenizer.find_boundaries(seen)
    for index, token in enumerate(tokens[1:]):
        if token.starts_sentence is not None:
            scores[index] = np.inf if token.starts_sentence else -np.inf
    firsts, decided = set(sentence_bounds(seen, scores)), []
    for index, token in enumerate(tokens):
        if expand and index in expansions and expansions[index].multiword:
            token = token._replace(forms=list(expansions[index].words))
        is_unset = token.starts_sentence is None
        decided.append(token._replace(starts_sentence=index in firsts) if is_unset else token)
    return decided


def _depth(word: Word) -> int:
    return 0 if word.parent is None else 1 + _depth(word.parent)


def _annotation(word: Word) -> tuple[str, ...]:
    cells = word.lemma, word.upos, word.xpos, word.feats, word.deprel
    lemma, upos, xpos, feats, deprel = ("" if cell == BLANK else cell for cell in cells)
    feats = feats if all("=" in each for each in feats.split("|")) else ""
    return lemma, upos and upos_of(upos), xpos, feats, "ROOT" if word.head == 0 else deprel or "dep"


@dataclass
class DocSentences:
    doc: Any
    groups: list[list[_Token]]  # a sentence's tokens

    @classmethod
    def of(cls, doc: Any, tokenizer: Tokenizer) -> "DocSentences":
        listed = doc.user_data.get(WORDS_KEY)
        tokens = _tokens_of(doc, {(start, end): forms for start, end, forms in listed or ()})
        is_foreign = listed is None  # another tokenizer made it
        if tokens and (is_foreign or any(token.starts_sentence is None for token in tokens)):
            tokens = _segmented(tokens, tokenizer, expand=is_foreign)
        firsts = [index for index, token in enumerate(tokens) if token.starts_sentence or not index]
        return cls(doc, [tokens[first:stop] for first, stop in pairwise([*firsts, len(tokens)])])

    def sentences(self) -> list[Sentence]:
        sentences = []
        for tokens in self.groups:
            sentence = Sentence(form for token in tokens for form in token.forms)
            limits.check_words(sentence.forms, None, None)
            is_joined = (
                not token.gap and place == len(token.forms)
                for token in tokens
                for place in range(1, len(token.forms) + 1)
            )
            sentence.misc = [NO_SPACE if each else BLANK for each in is_joined]
            sentences.append(sentence)
        return sentences

    def annotate(self, parses: list[Sentence]) -> None:
        """A token of several words takes the annotation of the highest. What the model does not
        predict, and all that is not syntax, such as entities, stays as it was."""
        doc = self.doc
        doc.user_data.pop(WORDS_KEY, None)
        rows: list[tuple[str, ...]] = [(token.text, "SPACE", "_SP", "", "dep") for token in doc]
        heads = self._heads_of_blanks()
        for tokens, parse in zip(self.groups, parses, strict=True):
            place_of_word, first = [token.place for token in tokens for _ in token.forms], 0
            for token in tokens:
                words = parse[first : (first := first + len(token.forms))]
                word = min(words, key=_depth) if len(words) > 1 else words[0]
                rows[token.place] = _annotation(word)
                heads[token.place] = place_of_word[word.head - 1] if word.head else token.place
        if rows:
            names = "lemmas", "pos", "tags", "morphs", "deps"
            columns = dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))
            new = Doc(doc.vocab, [token.text for token in doc], heads=heads, **columns)
            array = new.to_array(_ATTRIBUTES)
            is_blank = np.array([[not cell for cell in row] + [False] for row in rows])
            old = doc.to_array(_ATTRIBUTES)
            doc.from_array(_ATTRIBUTES, np.where(is_blank & (old != 0), old, array))

    def _heads_of_blanks(self) -> list[int]:
        """A blank depends on the token before it, or on the next word if it starts a sentence."""
        places = [token.place for tokens in self.groups for token in tokens]
        heads = list(range(-1, len(self.doc) - 1))
        for index in set(range(len(heads))).difference(places):
            if self.doc[index].is_sent_start:
                following = int(np.searchsorted(places, index))
                heads[index] = places[following] if following < len(places) else index
        return heads
