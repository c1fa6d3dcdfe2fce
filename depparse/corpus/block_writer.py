"""A parsed block as CoNLL-U, straight into bytes. `writer.as_conllu` says what they must be."""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import integer, kernel
from depparse.base.strings import Choices, Spans, Strings
from depparse.base.utf8 import put, put_byte, put_number
from depparse.corpus.block import Block
from depparse.corpus.sentence import BLANK, NO_SPACE

_PIECES = Strings.of(
    [
        *(f"\t{BLANK}\t{BLANK}\n", f"\t{BLANK}\t{NO_SPACE}\n"),
        *("# newpar\n", "# sent_id = ", "\n# text = ", f"\t{BLANK}" * 6),
    ]
)
# The first two end a row, as its word is followed by a space or not.
_NEW_PARAGRAPH, _ID, _TEXT, _NO_ANNOTATION = range(2, 6)
_TAB, _LINE_FEED, _SPACE, _HYPHEN, _BLANK = map(ord, "\t\n -_")
_ROW_BYTES, _SENTENCE_BYTES = 48, 64  # beside their strings


@kernel
def _write(
    columns: tuple[Spans, ...],
    surfaces: Spans,
    pieces: Spans,
    headings: Spans,
    heads: Array,
    joined: Array,
    multiwords: Array,
    bounds: Array,
    opens: Array,
    first_id: int,
    out: Array,
) -> int:
    """`columns` are FORM to FEATS, and DEPREL. `multiwords` ends with one past all the words."""
    at = token = integer(0)
    for sentence in range(len(opens)):
        first, stop = bounds[sentence], bounds[sentence + 1]
        at = put(out, at, headings, sentence)
        if opens[sentence]:
            at = put(out, at, pieces, integer(_NEW_PARAGRAPH))
        at = put_number(out, put(out, at, pieces, integer(_ID)), first_id + sentence)
        at, word, ahead = put(out, at, pieces, integer(_TEXT)), first, token
        while word < stop:
            if word == multiwords[ahead, 0]:
                at, word, ahead = put(out, at, surfaces, ahead), multiwords[ahead, 1], ahead + 1
            else:
                at, word = put(out, at, columns[0], word), word + 1
            if word < stop and not joined[word - 1]:
                at = put_byte(out, at, integer(_SPACE))
        at, covered, tab = put_byte(out, at, integer(_LINE_FEED)), first, integer(_TAB)
        for word in range(first, stop):
            if word == multiwords[token, 0]:
                covered = multiwords[token, 1]
                at = put_byte(out, put_number(out, at, word - first + 1), integer(_HYPHEN))
                at = put_byte(out, put_number(out, at, covered - first), tab)
                at = put(out, put(out, at, surfaces, token), pieces, integer(_NO_ANNOTATION))
                at, token = put(out, at, pieces, integer(joined[word])), token + 1
            at = put_number(out, at, word - first + 1)
            for column in range(len(columns)):
                if column == len(columns) - 1:
                    at = put_byte(out, at, tab)
                    if heads[word] < 0:
                        at = put_byte(out, at, integer(_BLANK))
                    else:
                        at = put_number(out, at, heads[word])
                at = put(out, put_byte(out, at, tab), columns[column], word)
            at = put(out, at, pieces, integer(joined[word] and word >= covered))
        at = put_byte(out, at, integer(_LINE_FEED))
    return at


def block_as_conllu(block: Block) -> bytes:
    assert block.is_plain and block.first_id is not None
    words, openers = len(block.forms), np.flatnonzero(block.opens_document).tolist()
    lines = [""] * len(block)
    for sentence in openers:
        lines[sentence] = f"{heading}\n" if (heading := block.texts[sentence].heading) else ""
    headings = Strings.of(lines)
    blank = Choices(Strings.of([BLANK]), np.zeros(words, np.int64))
    names = "lemma", "upos", "xpos", "feats", "deprel"
    columns = [block.forms, *(block.columns.get(name, blank) for name in names)]
    written = (*columns, block.forms, block.surfaces, block.surfaces, headings)
    characters = sum(int(each.ends.sum() - each.starts.sum()) for each in written)
    rows = words + len(block.multiwords)
    out = np.empty(4 * characters + _ROW_BYTES * rows + _SENTENCE_BYTES * len(block), np.uint8)
    size = _write(
        tuple(each.arrays for each in columns),
        block.surfaces.arrays,
        _PIECES.arrays,
        headings.arrays,
        np.full(words, -1) if block.heads is None else block.heads,
        block.joined,
        np.vstack([block.multiwords, [words, words]]),
        block.bounds,
        block.opens_paragraph,
        block.first_id,
        out,
    )
    return out[:size].tobytes()
