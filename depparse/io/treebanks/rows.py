"""From the rows of one CoNLL block to a checked sentence."""

from dataclasses import dataclass, field

from depparse.base import limits
from depparse.base.errors import DepparseError, counted, quoted
from depparse.data.checks import check_tree
from depparse.data.sentence import BLANK, Multiword, Sentence
from depparse.io.treebanks.dialects import (
    CONLLU,
    ROW_ID,
    Dialect,
    split_at_blanks,
    split_cells,
    unquoted,
)


@dataclass
class SentenceLines:
    dialect: Dialect
    comments: list[str] = field(default_factory=list)
    rows: list[tuple[int, str]] = field(default_factory=list)


def sentence_from(block: SentenceLines, source: str | None, trees: bool) -> Sentence:
    """With `trees`, broken heads are errors; without, they are read as unknown."""
    comments = _trimmed_comments(block)
    words: list[list[str]] = []
    lines: list[int] = []
    multiwords: list[Multiword] = []
    empty_nodes: list[tuple[int, str]] = []
    multiword_line = 0
    for line, row in block.rows:
        cells = _conllu_cells(row, block, source, line)
        row_id, expected = cells[0], len(words) + 1
        if row_id == str(expected) or "ID" not in block.dialect.columns:
            words.append(cells)
            lines.append(line)
        elif ROW_ID.fullmatch(row_id) and row_id.startswith(f"{expected}-"):
            last = int(row_id.partition("-")[2])
            if last < expected or (multiwords and multiwords[-1].last >= expected):
                message = f"the range {row_id} runs backwards or overlaps another; correct it"
                raise DepparseError(message, source, line)
            multiwords.append(Multiword(expected, last, cells[1], cells[9], cells[5]))
            multiword_line = line
        elif ROW_ID.fullmatch(row_id) and row_id.startswith(f"{len(words)}."):
            empty_nodes.append((len(words), "\t".join(cells)))
        else:
            message = f"the ID is {quoted(row_id)} where {expected} is due; renumber the sentence"
            raise DepparseError(message, source, line)
    if multiwords and multiwords[-1].last > len(words):
        message = "the range runs past the sentence's last word; correct it"
        raise DepparseError(message, source, multiword_line)
    if not words:
        raise DepparseError("the sentence has no words; remove it", source, block.rows[0][0])

    _, forms, lemmas, upos, xpos, feats, heads, deprels, deps, misc = map(
        list, zip(*words, strict=True)
    )
    limits.check_words(forms, source, lines[0])
    sentence = Sentence(forms)
    sentence.lemmas, sentence.upos, sentence.xpos, sentence.feats = lemmas, upos, xpos, feats
    sentence.deprels, sentence.deps, sentence.misc = deprels, deps, misc
    sentence.comments, sentence.multiwords, sentence.empty_nodes = comments, multiwords, empty_nodes
    sentence.source, sentence.lines = source, lines
    sentence.heads = [int(head) if head.isdecimal() and len(head) < 10 else None for head in heads]
    try:
        _check_head_cells(sentence, heads)
        check_tree(sentence)
    except DepparseError:
        if trees:
            raise
        sentence.heads = [None] * len(sentence)
    return sentence


def _check_head_cells(sentence: Sentence, cells: list[str]) -> None:
    if None in sentence.heads:
        for index, (head, cell) in enumerate(zip(sentence.heads, cells, strict=True)):
            if head is None and cell != BLANK:
                raise sentence.error(f"HEAD is {quoted(cell)}; write a word's ID, 0 or _", index)


def _trimmed_comments(block: SentenceLines) -> list[str]:
    """A comment may end in a blank of its own, so only those that an editor added are cut."""
    padded = block.rows[0][1].endswith((" ", "\t"))
    return [
        comment.rstrip(" \t")
        if padded or comment.endswith("\t\t") or comment.startswith(("# text =", "# sent_id ="))
        else comment
        for comment in block.comments
    ]


def _conllu_cells(row: str, block: SentenceLines, source: str | None, line: int) -> list[str]:
    """A row's cells in CoNLL-U's ten columns."""
    dialect = block.dialect
    cells = row.split("\t")
    if len(cells) != len(dialect.columns) or " " in row or "" in cells:
        cells = _tidied_cells(row, dialect)
    if not dialect.fits(len(cells)):
        message = (
            f"the line has {counted(len(cells), 'column')} where {len(dialect.columns)} are due; "
            "separate columns by tabs and write _ for an empty one"
        )
        raise DepparseError(message, source, line)
    if '"' in row:
        cells = _unquoted_cells(cells, block.comments)
    if dialect.columns != CONLLU:
        named = dict(zip(dialect.columns, cells, strict=False))
        cells = [named.get(column, BLANK) for column in CONLLU]
    if not cells[1].strip():
        raise DepparseError("FORM is empty; write the word there", source, line)
    return [cell or BLANK for cell in cells] if "" in cells else cells


def _tidied_cells(row: str, dialect: Dialect) -> list[str]:
    cells = split_cells(row)
    width = len(dialect.columns)
    if len(cells) < width <= row.count("\t") + 1:
        return cells + [""] * (width - len(cells))
    if len(cells) < width and dialect.fits(len(mixed := split_at_blanks(row))):
        return mixed
    return cells


def _unquoted_cells(cells: list[str], comments: list[str]) -> list[str]:
    """A spreadsheet quotes all text or just the cells that need it; other quotes are the word's."""
    if sum(unquoted(cell) != cell for cell in cells) > 2:
        return [unquoted(cell) for cell in cells]
    return [
        unquoted(cell)
        if any(mark in cell[1:-1] for mark in '",;') and not any(cell in c for c in comments)
        else cell
        for cell in cells
    ]
