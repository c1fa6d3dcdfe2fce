"""Sentences as CoNLL-U, CoNLL-X, JSON or brackets."""

import json
from bisect import bisect_right
from itertools import count
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.formatting import Column, format_rows
from depparse.base.strings import Categorical, Strings
from depparse.data.batch import Batch
from depparse.data.metadata import Outline
from depparse.data.sentence import BLANK, LANGUAGE_KEY, Sentence
from depparse.data.text import language_comments

# The lines that precede a word, and then its ten columns.
_CONLL_ROW = "{}" + "\t".join(["{}"] * 10) + "\n"
_MULTIWORD_ROW = "%s-%s\t%s\t_\t_\t_\t%s\t_\t_\t_\t%s\n"
_JSON_COLUMNS = ("lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
# JSON may leave these bare, but many readers would take them for line ends.
_SEPARATORS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def as_conllu(batch: Batch) -> bytes:
    outline = batch.outline
    other_lines = (
        _lines_of_outline(outline) if outline and outline.first_id else _other_lines(batch)
    )
    return _conll(batch, other_lines, hide_last_two=batch.has_projective_heads())


def _lines_of_outline(outline: Outline) -> dict[int, str]:
    """As `_other_lines`, with no object for each sentence."""
    openings = ["", *["\n"] * (len(outline) - 1)]
    for run in outline.runs:
        openings[run.first] += "\n".join([*run.comments, ""])
    ids = count(outline.first_id or 0)
    lines = {
        start: f"{opening}# sent_id = {id}\n# text = {text}\n"
        for start, opening, id, text in zip(
            outline.bounds, openings, ids, outline.texts, strict=False
        )
    }
    for first, last, form, misc, _ in outline.multiwords:
        before = outline.bounds[bisect_right(outline.bounds, word := first - 1) - 1]
        line = _MULTIWORD_ROW % (first - before, last - before, form, BLANK, misc)
        lines[word] = lines.get(word, "") + line
    return lines | {outline.bounds[-1]: "\n"}


def _other_lines(batch: Batch) -> dict[int, str]:
    """All but the rows of words, by the index of the word that they precede."""
    other_lines, bounds = {0: ""}, batch.bounds.tolist()
    for start, stop, own in zip(bounds, bounds[1:], batch.metadata, strict=False):
        if own.comments:
            other_lines[start] += "\n".join(own.comments) + "\n"
        for previous_id, line in own.empty_nodes:
            word = min(start + previous_id, stop)
            other_lines[word] = f"{other_lines.get(word, '')}{line}\n"
        for first, last, form, misc, feats in own.multiwords:
            word, line = start + first - 1, _MULTIWORD_ROW % (first, last, form, feats, misc)
            other_lines[word] = other_lines.get(word, "") + line
        other_lines[stop] = other_lines.get(stop, "") + "\n"
    return other_lines


def as_conllx(batch: Batch) -> bytes:
    blank_lines = dict.fromkeys(batch.bounds[1:].tolist(), "\n")
    return _conll(batch, blank_lines, hide_last_two=~batch.has_projective_heads())


def _conll(batch: Batch, other_lines: dict[int, str], hide_last_two: Array) -> bytes:
    """`other_lines` go before the word with their index, or else at the end.

    The last two columns mean different things in CoNLL-U and CoNLL-X, so they are blank for the
    words of sentences that were read in the other format.
    """
    ending = other_lines.pop(len(batch.forms), "")
    before = np.zeros(len(batch.forms), np.int64)
    before[list(other_lines)] = np.arange(1, len(other_lines) + 1)
    columns: list[Column] = [
        Categorical(Strings.of(["", *other_lines.values()]), before),
        batch.word_ids(),
        *map(batch.column, ("form", "lemma", "upos", "xpos", "feats")),
        batch.heads,
        batch.column("deprel"),
        batch.column("deps").filled(hide_last_two, BLANK),
        batch.column("misc").filled(hide_last_two, BLANK),
    ]
    return format_rows(_CONLL_ROW, columns, missing=BLANK) + ending.encode()


def as_brackets(sentence: Sentence) -> str:
    if sentence.tree is None:
        raise sentence.error("there is no phrase-structure tree to write; choose another --format")
    return f"{sentence.tree}\n"


def offsets_in_own_text(sentence: Sentence) -> list[tuple[int | None, int | None]]:
    text, spans, end = sentence.text, list[tuple[int | None, int | None]](), 0
    for token in sentence.tokens():
        start = text.find(token.form, end)
        end = end if start < 0 else start + len(token.form)
        spans += [(None, None) if start < 0 else (start, end)] * (token.stop - token.start)
    return spans


def as_json_line(sentence: Sentence) -> str:
    spans = list(zip(sentence.starts, sentence.ends, strict=True)) or offsets_in_own_text(sentence)
    words = []
    for word, (start, end) in zip(sentence, spans, strict=True):
        cells = {name: getattr(word, name) for name in _JSON_COLUMNS}
        cells = {name: None if cell == BLANK else cell for name, cell in cells.items()}
        words.append({"id": word.id, "form": word.form, **cells, "start": start, "end": end})
    record: dict[str, Any] = {
        "id": sentence.comment("sent_id"),
        "text": sentence.text,
        "start": spans[0][0],
        "end": spans[-1][1],
        "comments": sentence.comments,
        "words": words,
        "multiwords": [
            {"first": m.first, "last": m.last, "form": m.form} for m in sentence.multiwords
        ],
    }
    if sentence.place and language_comments(sentence.place.language):
        record[LANGUAGE_KEY] = sentence.place.language
    if sentence.place and sentence.place.meta:
        record["meta"] = dict(sentence.place.meta)
    if sentence.tree:
        record["tree"] = str(sentence.tree)
    return json_line(record)


def json_line(record: dict[str, Any]) -> str:
    return json.dumps(record, ensure_ascii=False).translate(_SEPARATORS) + "\n"
