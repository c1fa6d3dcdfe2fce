"""Reading Penn Treebank bracket files."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.corpus.phrases import Tree
from depparse.corpus.sentence import Sentence
from depparse.corpus.treebank.heads import HeadRules

# A backslash protects a bracket.
_TOKEN = re.compile(r"[()]|(?:\\[()]|[^\s()])+")
_OPENING = re.compile(r"(?:\(\s*(?:[A-Z][^\s()]*\s*)?)+\([^\s()a-z]+\s+[^\s()]+\s*\)\s*[()]")
_COMMENTS = ("*x*", "#", "%%", ";;")
_MAX_NODES = 10 * limits.SENTENCE_WORDS


def looks_like_brackets(head: str) -> bool:
    lines = (line.strip("\ufeff \t") for line in head.split("\n"))
    return bool(_OPENING.match(" ".join(x for x in lines if x and not x.startswith(_COMMENTS))))


@dataclass
class _Open:
    line: int
    label: str | None = None
    children: list[Tree] = field(default_factory=list)
    words: list[str] = field(default_factory=list)

    def closed(self, source: str | None) -> Tree:
        label = self.label or ""
        if len(self.words) > 1 or (self.words and self.children):
            message = f"{quoted(self.words[-1])} has no tag of its own; write it as (TAG word)"
            raise DepparseError(message, source, self.line)
        return Tree(label, (self.words[0],) if self.words else tuple(self.children))


def _unescaped(token: str) -> str:
    return token.replace("\\(", "(").replace("\\)", ")")


def _blocks(
    lines: Iterable[tuple[int, str]], source: str | None
) -> Iterator[tuple[int, Tree] | DepparseError]:
    """Each tree with its first line, or what is wrong with it."""
    stack: list[_Open] = []
    skipping, nodes, first_indent = False, 0, 0
    for number, line in lines:
        indent = len(line) - len(line.lstrip())
        # Where a file indents its trees, or has one a line, the margin shows where they start.
        at_margin = line.lstrip().startswith("(") and indent <= first_indent
        if stack and at_margin and _new_tree(line, stack):
            yield _unclosed(stack, source)
            stack = []
        skipping &= not at_margin
        if skipping or (not stack and line.lstrip().startswith(_COMMENTS)):
            continue
        try:
            for token in _TOKEN.findall(line):
                if token == "(":
                    if stack:
                        stack[-1].label = stack[-1].label or ""
                    else:
                        nodes, first_indent = 0, indent
                    stack.append(_Open(number))
                    if (nodes := nodes + 1) > _MAX_NODES or len(stack) > limits.BRACKET_DEPTH:
                        limit = f"{limits.BRACKET_DEPTH} brackets deep or {_MAX_NODES:,} in all"
                        raise DepparseError(
                            f"the tree is over {limit}; split it", source, stack[0].line
                        )
                elif not stack:
                    raise DepparseError(
                        f"{quoted(token)} is outside any tree; balance the brackets", source, number
                    )
                elif token == ")":
                    node = stack.pop()
                    if stack:
                        stack[-1].children.append(node.closed(source))
                    else:
                        yield node.line, node.closed(source)
                elif stack[-1].label is None:
                    stack[-1].label = _unescaped(token)
                else:
                    stack[-1].words.append(_unescaped(token))
        except DepparseError as error:
            yield error
            stack, skipping = [], True
    if stack:
        yield _unclosed(stack, source)


def _new_tree(line: str, stack: list[_Open]) -> bool:
    """Whether a line at the margin opens as the unfinished tree did, and so is not part of it."""
    label = re.match(r"\s*\(\s*([^\s()]*)", line)
    return bool(label and label[1] == stack[0].label)


def _unclosed(stack: list[_Open], source: str | None) -> DepparseError:
    message = f"the tree that starts here lacks {len(stack)} of its closing brackets; add them"
    return DepparseError(message, source, stack[0].line)


def bracketed_sentences(
    lines: Iterable[tuple[int, str]], source: str | None, rules: HeadRules
) -> Iterator[Sentence | DepparseError]:
    """A tree with no words, as parsers write when they fail, gives an empty sentence."""
    for block in _blocks(lines, source):
        if isinstance(block, DepparseError):
            yield block
            continue
        sentence = rules.sentence(block[1])
        sentence.source, sentence.lines = source, [block[0]]
        limits.check_words(sentence.forms, source, block[0])
        yield sentence
