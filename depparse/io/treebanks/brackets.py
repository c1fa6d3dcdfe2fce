"""Reading Penn Treebank bracket files."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.data.phrases import TRACE, Tree, unescaped
from depparse.data.sentence import BLANK, Sentence
from depparse.io.treebanks.heads import HeadRules

Line = tuple[int, str]

# A backslash protects a bracket.
_TOKEN = re.compile(r"[()]|(?:\\[()]|[^\s()])+")
_OPENING = re.compile(r"(?:\(\s*+(?:[A-Z][^\s()]*+\s*+)?)+\([^\s()a-z]+\s+[^\s()]+\s*\)\s*[()]")
# Whatever the labels, with x for any other token: phrases hold only phrases and leaves.
_SHAPE = re.compile(r"\((?:x?\()+xxx?\)(?:\(xxx?\)|\(x?(?=\()|\))+(?:\(x{0,3})?")
_COMMENTS = ("*x*", "#", "%%", ";;")
_ELLIPSIS = "*0*"
_MAX_NODES = 10 * limits.SENTENCE_WORDS


def looks_like_brackets(head: str) -> bool:
    lines = (line.strip("\ufeff \t") for line in head.split("\n"))
    text = " ".join(line for line in lines if line and not line.startswith(_COMMENTS))
    if not text.startswith("("):
        return False
    shape = "".join(token if token in "()" else "x" for token in _TOKEN.findall(text)[:100])
    return bool(_OPENING.match(text) or (_SHAPE.fullmatch(shape) and shape.count("x)") > 1))


def _balance(line: str) -> int:
    return line.count("(") - line.count(")") - line.count("\\(") + line.count("\\)")


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _label(line: str) -> str:
    return "".join(re.findall(r"^\s*\(\s*([^\s()]*)", line))


def _at_margin(line: str, record: list[Line]) -> bool:
    return line.lstrip().startswith("(") and _indent(line) <= _indent(record[0][1])


def _cut_at_margins(record: list[Line]) -> list[list[Line]]:
    pieces = [record[:1]]
    for line in record[1:]:
        if _at_margin(line[1], record):
            pieces.append([])
        pieces[-1].append(line)
    return pieces


def _records(lines: Iterable[Line]) -> Iterator[list[Line]]:
    """Lines grouped by tree, so that one with a bracket too few or too many takes no other with it.

    Where a file indents its trees, or has one a line, the margin shows where they start.
    """
    record, depth, unindented = list[Line](), 0, False

    def apart() -> list[list[Line]]:
        """An unclosed record, as the trees that it ran on into."""
        pieces = _cut_at_margins(record)
        whole = all(sum(_balance(text) for _, text in piece) >= 0 for piece in pieces)
        return pieces if whole and not unindented else [record]

    for number, line in lines:
        if not line or (depth <= 0 and line.lstrip().startswith(_COMMENTS)):
            continue
        if record and depth <= 0:
            indented = len(record) > 1 and _indent(line) > _indent(record[0][1])
            if not indented or len(record) > _MAX_NODES:
                unindented |= depth == 0 and len(_cut_at_margins(record)) > 2
                yield record
                record, depth = [], 0
        elif (record and _at_margin(line, record) and _label(line) == _label(record[0][1])) or (
            len(record) > limits.SENTENCE_WORDS
            and (_at_margin(line, record) or len(record) > _MAX_NODES)
        ):
            yield from apart()
            record, depth = [], 0
        record.append((number, line))
        depth += _balance(line)
    if record:
        yield from apart() if depth > 0 else [record]


@dataclass
class _Node:
    line: int
    label: str | None = None
    children: list["_Node"] = field(default_factory=list)
    words: list[str] = field(default_factory=list)

    def leaves(self) -> Iterator["_Node"]:
        if self.words:
            yield self
        for child in self.children:
            yield from child.leaves()

    def tree(self, with_lemmas: bool, source: str | None) -> Tree:
        if len(self.words) > 1 + with_lemmas or (self.words and self.children):
            message = f"{quoted(self.words[-1])} has no tag of its own; write it as (TAG word)"
            raise DepparseError(message, source, self.line)
        if with_lemmas and self.words == [_ELLIPSIS]:
            self.label = TRACE
        children = tuple(child.tree(with_lemmas, source) for child in self.children)
        return Tree(self.label or "", (self.words[0],) if self.words else children)


def _roots(record: list[Line], source: str | None) -> Iterator[_Node]:
    stack, nodes = list[_Node](), 0
    for number, line in record:
        for token in _TOKEN.findall(line):
            if token == "(":
                node, nodes = _Node(number), nodes + 1 if stack else 1
                if stack:
                    stack[-1].label = stack[-1].label or ""
                    stack[-1].children.append(node)
                stack.append(node)
                if nodes > _MAX_NODES or len(stack) > limits.BRACKET_DEPTH:
                    limit = f"{limits.BRACKET_DEPTH} brackets deep or {_MAX_NODES:,} in all"
                    raise DepparseError(
                        f"the tree is over {limit}; split it", source, stack[0].line
                    )
            elif not stack:
                message = f"{quoted(token)} is outside any tree; balance the brackets"
                raise DepparseError(message, source, number)
            elif token == ")":
                node = stack.pop()
                if not stack:
                    yield node
            elif stack[-1].label is None:
                stack[-1].label = _unprotected(token)
            else:
                stack[-1].words.append(_unprotected(token))
    if stack:
        message = f"the tree that starts here lacks {len(stack)} of its closing brackets; add them"
        raise DepparseError(message, source, stack[0].line)


def _unprotected(token: str) -> str:
    return token.replace("\\(", "(").replace("\\)", ")")


def _sentence(root: _Node, source: str | None, rules: HeadRules) -> Sentence | DepparseError:
    leaves = [leaf for leaf in root.leaves() if leaf.words != [_ELLIPSIS] and leaf.label != TRACE]
    with_lemmas = 2 * sum(len(leaf.words) == 2 for leaf in leaves) > len(leaves)
    try:
        sentence = rules.sentence(root.tree(with_lemmas, source))
        limits.check_words(sentence.forms, source, root.line)
    except DepparseError as error:
        return error
    if with_lemmas:
        sentence.lemmas = [unescaped([*leaf.words, BLANK][1]) for leaf in leaves]
    sentence.forms = list(map(unescaped, sentence.forms))
    sentence.source, sentence.lines = source, [root.line]
    return sentence


def bracketed_sentences(
    lines: Iterable[Line], source: str | None, rules: HeadRules
) -> Iterator[Sentence | DepparseError]:
    """A tree with no words, as parsers write when they fail, gives an empty sentence."""
    for record in _records(lines):
        roots: list[_Node] = []
        broken = None
        try:
            roots += _roots(record, source)
        except DepparseError as error:
            # After a bracket too many, what seemed whole trees are the parts of one.
            broken, roots = error, [] if sum(_balance(line) for _, line in record) < 0 else roots
        yield from (_sentence(root, source, rules) for root in roots)
        yield from filter(None, [broken])
