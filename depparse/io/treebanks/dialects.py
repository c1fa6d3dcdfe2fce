"""Telling CoNLL's dialects apart, from each other and from running text."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from depparse.base.characters import UNSPACED, pattern
from depparse.data.tags import are_tags

CONLLU = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
TAGGED_WORDS = ("FORM", "XPOS")
ROW_ID = re.compile(r"[0-9]{1,9}(?:[-.][0-9]{1,9})?")

_CONLL_2009 = ("ID", "FORM", "LEMMA", "", "XPOS", "", "FEATS", "", "HEAD", "", "DEPREL", "")
_ALIASES = {
    "CPOSTAG": "UPOS",
    "UPOSTAG": "UPOS",
    "POSTAG": "XPOS",
    "XPOSTAG": "XPOS",
    "POS": "XPOS",
    "TAG": "XPOS",
    "FEAT": "FEATS",
    "WORD": "FORM",
}
_DECLARATION = re.compile(r"#\s*global\.columns\s*=(.*)")
_UD_COMMENT = re.compile(r"#\s*(?:sent_id|text|global\.columns)\s*=")
_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_SPACES = re.compile(r"[ \t]+")


@dataclass(frozen=True)
class Dialect:
    """What each column of a file holds, by its CoNLL-U name."""

    columns: tuple[str, ...]
    # CoNLL 2009 adds a column for each predicate of the sentence.
    open_ended: bool = False

    def fits(self, width: int) -> bool:
        return width == len(self.columns) or (self.open_ended and width > len(self.columns))


def split_cells(line: str) -> list[str]:
    """A row's cells, less the blanks around them and the empty ones at its end."""
    line = line.strip(" \t")
    return [cell.strip() for cell in line.split("\t")] if "\t" in line else split_at_blanks(line)


def split_at_blanks(line: str) -> list[str]:
    return _SPACES.split(line.strip(" \t"))


def unquoted(cell: str) -> str:
    """A cell without the quoting that a spreadsheet adds."""
    if cell.startswith('"') and _QUOTED.fullmatch(cell):
        return cell[1:-1].replace('""', '"')
    return cell


def declared_dialect(line: str) -> Dialect | None:
    """The dialect that a `# global.columns` line or a header row names."""
    if declaration := _DECLARATION.match(line):
        return Dialect(tuple(declaration[1].upper().split()))
    cells = [unquoted(cell).upper() for cell in split_cells(line)]
    names = tuple(_ALIASES.get(cell, cell) for cell in cells)
    if names[:2] in (("ID", "FORM"), ("FORM", "XPOS")) and len(set(names) & set(CONLLU)) >= 3:
        if names[8:] == ("PHEAD", "PDEPREL"):
            names = names[:8] + CONLLU[8:]
        return Dialect(names, open_ended="FILLPRED" in names)
    return None


def guess_dialect(lines: Sequence[str]) -> Dialect | None:
    """The dialect that most of a file's first lines have."""
    votes = Counter(_dialect_of_row(split_cells(line)) for line in lines)
    del votes[None]
    if Dialect(CONLLU) in votes and 3 * votes[Dialect(CONLLU)] >= votes.total():
        return Dialect(CONLLU)
    tagged = _tagged_words(lines) if 2 * votes.total() < len(lines) else None
    return tagged or (votes.most_common(1)[0][0] if votes else None)


def _tagged_words(lines: Sequence[str]) -> Dialect | None:
    """A word and its tag a line, with no heads, and perhaps an ID before or more columns after."""
    rows = [split_cells(line) for line in lines if not line.startswith(("# ", "-DOCSTART-"))]
    ((width, count),) = Counter(map(len, rows)).most_common(1) or [(0, 0)]
    rows = [row for row in rows if len(row) == width] if count >= 0.9 * len(rows) else []
    numbered = width > 2 and all(row[0].isdecimal() for row in rows)
    if rows and 2 <= width <= 5 and are_tags([row[1 + numbered] for row in rows]):
        return Dialect(("ID",) * numbered + TAGGED_WORDS, open_ended=True)
    return None


def holds_prose(lines: Sequence[str]) -> bool:
    """Whether tab-separated rows have a column of sentences, where a treebank would have words."""
    rows = [split_cells(line) for line in lines if "\t" in line.strip() and line[0] != "#"]
    if not rows or 4 * sum("_" in row for row in rows) > len(rows):
        return False
    for column in range(min(max(map(len, rows)), 20)):
        cells = [row[column] for row in rows if column < len(row)]
        words = [len(cell.split()) + len(pattern(UNSPACED).findall(cell)) // 4 for cell in cells]
        if sum(words) >= 2.5 * len(rows) or sum(count > 1 for count in words) > 0.6 * len(rows):
            return True
    return False


def _dialect_of_row(cells: list[str]) -> Dialect | None:
    cells = [unquoted(cell) for cell in cells]
    width = len(cells)
    if width in (3, 4) and (cells[2].isdecimal() or cells[2] == "_"):
        return Dialect(("FORM", "XPOS", "HEAD", "DEPREL")[:width])
    if not ROW_ID.fullmatch(cells[0]):
        return None
    if width in (4, 5) and cells[3].isdecimal():
        return Dialect(("ID", "FORM", "XPOS", "HEAD", "DEPREL")[:width])
    if width >= 13:
        return Dialect(_CONLL_2009, open_ended=True)
    if width >= 6:
        return Dialect(CONLLU[:width] if width in (6, 7, 8) else CONLLU)
    return None


def looks_like_conll(head: str) -> bool:
    """Whether a file that starts so is meant as CoNLL, however damaged it may be."""
    lines = [line.strip("\ufeff \t") for line in head.split("\n")[:200]]
    lines = [line for line in lines if line]
    if any(_UD_COMMENT.match(line) or declared_dialect(line) for line in lines[:5]):
        return True
    lines = [line for line in lines if not line.startswith("#")]
    rows = sum(map(_looks_like_row, lines))
    if holds_prose(lines):
        return False
    return (rows > 0 and 2 * rows >= len(lines)) or bool(_tagged_words(lines))


def _looks_like_row(line: str) -> bool:
    cells = [unquoted(cell) for cell in split_cells(line[:2000])]
    if len(cells) < 3:
        cells = re.split("[,;]", line[:2000])
        return len(cells) >= 6 and "_" in cells
    if "\t" in line:
        numbered = ROW_ID.fullmatch(cells[0]) and len(cells) >= 4
        return bool(numbered or _dialect_of_row(cells) or cells.count("_") >= 2)
    # With only spaces to go by, prose such as "Room number 12" must not count.
    dialect = _dialect_of_row(cells)
    if dialect is None:
        return False
    if len(cells) <= 5:
        return not any(map(str.islower, cells[dialect.columns.index("XPOS")]))
    return "_" in cells or (len(cells) in (8, 10) and cells[6].isdecimal() and cells[3].isupper())
