"""Sentences as CoNLL-U and CoNLL-X."""

from collections.abc import Callable, Iterable

from depparse.base import limits
from depparse.base.errors import OptionError
from depparse.corpus.destination import open_output
from depparse.corpus.sentence import BLANK, Sentence
from depparse.corpus.source import Location

_IDS = [str(number) for number in range(1, limits.SENTENCE_WORDS + 1)]
_HEADS: dict[int | None, str] = {None: BLANK, 0: "0", **dict(enumerate(_IDS, 1))}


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


FORMATS: dict[str, Callable[[Sentence], str]] = {"conllu": as_conllu, "conllx": as_conllx}


def formatter(format: str) -> Callable[[Sentence], str]:
    if format not in FORMATS:
        raise OptionError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[format]


def write(sentences: Iterable[Sentence], path: Location, *, format: str = "conllu") -> None:
    """Write sentences to a file, which is replaced only on success, or to standard output."""
    as_text = formatter(format)
    with open_output(path) as output:
        for sentence in sentences:
            if sentence:
                output.write(as_text(sentence).encode())
