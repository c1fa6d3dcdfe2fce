"""spaCy's `noun_chunks`, for the labels of Universal Dependencies."""

from collections.abc import Iterator
from typing import Any

from depparse.data.sentence import BLANK, Sentence
from depparse.extraction.noun_phrases import noun_phrase_spans
from depparse.extraction.phrase import Wording
from depparse.extraction.syntax import ROOT, Syntax


def noun_chunks(span: Any) -> Iterator[tuple[int, int, int]]:
    """Those of `depparse.noun_phrases`, where spaCy's English rule knows only its own labels."""
    doc, (start, end) = span.doc, (span[0].i, span[-1].i + 1) if len(span) else (0, 0)
    label = doc.vocab.strings.add("NP")
    for sentence in doc[start:end].sents if end else ():
        tokens = [token for token in sentence if not token.is_space]
        ids = {token.i: id for id, token in enumerate(tokens, 1)}
        forms, blank = [token.text for token in tokens], [BLANK] * len(tokens)
        heads = [ROOT if each.head == each else ids.get(each.head.i, ROOT) for each in tokens]
        upos, labels = [token.pos_ for token in tokens], [token.dep_ for token in tokens]
        syntax = Syntax(forms, blank, upos, blank, heads, labels)
        for _, words in noun_phrase_spans(syntax, Wording(Sentence(forms), syntax.upos)):
            first, last = tokens[words[0] - 1].i, tokens[words[-1] - 1].i
            if start <= first and last < end:
                yield first, last + 1, label
