"""A sentence as CoNLL-U, CoNLL-X, JSON or brackets."""

import json
from typing import Any

from depparse.base import limits
from depparse.corpus.sentence import BLANK, Sentence

_IDS = [str(number) for number in range(1, limits.SENTENCE_WORDS + 1)]
_HEADS: dict[int | None, str] = {None: BLANK, 0: "0", **dict(enumerate(_IDS, 1))}
_JSON_COLUMNS = ("lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
# JSON may leave these bare, but many readers would take them for line ends.
_SEPARATORS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def _rows(sentence: Sentence, ninth: list[str], tenth: list[str]) -> list[str]:
    if len(sentence) > len(_IDS):
        limits.check_words(sentence.forms, sentence.source, sentence.line_of())
    cells = zip(
        _IDS,
        sentence.forms,
        sentence.lemmas,
        sentence.upos,
        sentence.xpos,
        sentence.feats,
        map(_HEADS.__getitem__, sentence.heads),
        sentence.deprels,
        ninth,
        tenth,
        strict=False,
    )
    return list(map("\t".join, cells))


def has_projective_heads(sentence: Sentence) -> bool:
    """Whether the last two columns are CoNLL-X's PHEAD and PDEPREL, not DEPS and MISC."""
    return sentence.deps[0].isdecimal()


def as_conllu(sentence: Sentence) -> str:
    if has_projective_heads(sentence):
        rows = _rows(sentence, [BLANK] * len(sentence), [BLANK] * len(sentence))
    else:
        rows = _rows(sentence, sentence.deps, sentence.misc)
    for first, last, form, misc, feats in sentence.multiwords:
        rows[first - 1] = (
            f"{first}-{last}\t{form}\t_\t_\t_\t{feats}\t_\t_\t_\t{misc}\n{rows[first - 1]}"
        )
    for after, line in reversed(sentence.empty_nodes):
        rows.insert(after, line)
    return "\n".join([*sentence.comments, *rows, "\n"])


def as_conllx(sentence: Sentence) -> str:
    if has_projective_heads(sentence):
        rows = _rows(sentence, sentence.deps, sentence.misc)
    else:
        rows = _rows(sentence, [BLANK] * len(sentence), [BLANK] * len(sentence))
    return "\n".join([*rows, "\n"])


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
    if sentence.tree:
        record["tree"] = str(sentence.tree)
    return json.dumps(record, ensure_ascii=False).translate(_SEPARATORS) + "\n"
