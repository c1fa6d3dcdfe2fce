"""Suspects in order, as a table or as a page of trees."""

from collections.abc import Iterable, Iterator, Sequence
from typing import IO

from depparse.base.table import table
from depparse.checking.suspect import Suspect
from depparse.data.sentence import Sentence
from depparse.data.trees import word_in_cycle
from depparse.draw import page
from depparse.draw.arc_diagram import Errors, Style, arc_svg
from depparse.draw.layout import printable
from depparse.io.writers.formats import write_table
from depparse.io.writers.rows import ColumnTypes

COLUMNS: ColumnTypes = {
    **{"sentence_id": str, "id": int},
    **dict.fromkeys(("form", "column", "given", "suggested"), str),
    **{"probability": float, "line": int},
}
DRAWN = 300  # suspects, on a page
_BASIC = Style(enhanced=False)


def ranked(typos: Iterable[Suspect], others: Iterable[Suspect]) -> list[Suspect]:
    """The typos, and then the least probable first. No cell is listed twice."""
    found = dict[tuple[int, int, str], Suspect]()
    for each in (*typos, *sorted(others, key=lambda each: each.probability)):
        found.setdefault((id(each.sentence), each.word, each.column), each)
    return list(found.values())


def _row(suspect: Suspect) -> list[object]:
    sentence, word, column, suggested, probability, _ = suspect
    place = sentence.comment("sent_id"), word + 1, sentence.forms[word]
    return [*place, column, suspect.given, suggested, f"{probability:.3g}", sentence.line_of(word)]


def _corrected(suspect: Suspect) -> Sentence:
    """If the new head lies under the word, or is the root, the two change places."""
    copy = suspect.sentence.copy()
    word = copy[suspect.word]
    if suspect.column != "head":
        setattr(word, suspect.column, suspect.suggested)
        return copy
    old_root, old = copy.root, (word.head, word.deprel)
    word.head, word.deprel = int(suspect.suggested), suspect.label or word.deprel
    if word.head == 0 and old_root:
        old_root.head, old_root.deprel = word.id, old[1]
    elif word_in_cycle(copy.heads) and word.parent:
        word.parent.head, word.parent.deprel = old
    return copy


def _sections(suspects: Sequence[Suspect]) -> Iterator[str]:
    if len(suspects) > DRAWN:
        yield f"<p>These are the first {DRAWN} of {len(suspects):,}. A table lists them all.</p>\n"
    for suspect in suspects[:DRAWN]:
        _, _, form, column, given, suggested, probability, line = _row(suspect)
        word, none = {suspect.word}, set[int]()
        errors = Errors(
            *(word if column in x else none for x in (["head"], ["deprel"], ["upos", "xpos"]))
        )
        said = f"Line {line}: the {str(column).upper()} of “{form}” is {given}"
        said += f", with probability {probability}."
        pictures = {
            "Given": arc_svg(suspect.sentence, _BASIC, errors),
            f"Suggested: {suggested}": arc_svg(
                _corrected(suspect), _BASIC._replace(marked={suspect.word: ""})
            ),
        }
        yield f"<section>{page.heading(suspect.sentence)}<p>{page.marked(said, False)}</p>"
        yield f"{page.side_by_side(pictures)}</section>\n"


def write_suspects(suspects: Sequence[Suspect], output: IO[bytes], format: str) -> None:
    rows = list(map(_row, suspects))
    if format == "html":
        parts = page.head("Likely errors"), *_sections(suspects), page.TAIL
        output.write("".join(parts).encode(errors="replace"))
    elif format == "text":
        cells = ([printable(str(cell)) for cell in row] for row in rows)
        output.write(f"{table(list(COLUMNS), cells, left=6)}\n".encode())
    else:
        write_table(output, format, COLUMNS, rows)
