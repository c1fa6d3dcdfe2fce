"""The prose of a Markdown document: CommonMark, with GitHub's tables, tasks and footnotes."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from html import escape
from itertools import islice
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock, html_block
from markdown_it.token import Token
from mdit_py_plugins.footnote.index import footnote_plugin

from depparse.base import limits
from depparse.base.errors import DepparseError
from depparse.io.documents.html import UNSEEN, visible_text
from depparse.io.documents.input_file import InputFile
from depparse.io.documents.stray_tags import Tags
from depparse.io.files.lines import LINE_END

# YAML or TOML. It opens with a key or a comment, unlike prose between two rules.
_FRONT_MATTER = re.compile(
    r"\A\s*(---|\+\+\+)[ \t]*\n(?=[\w\"'.-]+[ \t]*[:=]|[#\[]|\1)(?:.*\n)*?(?:\1|\.\.\.)[ \t]*$",
    re.M,
)
_ALERT = re.compile(r"^([ \t]*>[ \t]*)\[![A-Z]+\][ \t]*$", re.M)
_TASK = re.compile(r"\A\[[ xX]\] ")
_ONLY_A_URL = re.compile(r"(?:https?://|www\.)\S+")
# The line under a table's header.
_TABLE_RULE = re.compile(r"^(?=.*\|)[ \t|]*:?-[ \t|:-]*$", re.M)
_CELL = re.compile(r"(?:[^|\n\\]|\\.?)+")
_INLINE_MARKUP = re.compile(r"[\\`*_\[<>&~\n]")
# In a line of prose, these are being talked about. As elements they would hide their content.
_RAW_TEXT_TAG = re.compile(r"</?(?:script|style|title|textarea|template|pre|xmp|plaintext)>", re.I)
_BLOCKS_AT_ONCE = 5_000


def _html_block(state: StateBlock, line: int, last: int, silent: bool) -> bool:
    """As CommonMark's rule, for a line that does open with a tag."""
    start = state.bMarks[line] + state.tShift[line]
    if not (state.src.startswith("<", start) and state.env["tags"].is_tag(state.src, start)):
        return False
    if tag := _RAW_TEXT_TAG.match(state.src, start):
        rest = state.src[tag.end() : state.eMarks[line]]
        if rest.startswith(" ") and rest.strip() and "</" not in rest:
            return False
    return html_block(state, line, last, silent)


def _html_inline(_: object, tokens: Sequence[Token], index: int, __: object, env: Any) -> str:
    tag = tokens[index].content
    return tag if env["tags"].is_tag(tag) and not _RAW_TEXT_TAG.match(tag) else escape(tag)


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": 2 * limits.MARKDOWN_DEPTH + 2})
    parser.enable("strikethrough").use(footnote_plugin, inline=False, move_to_end=False)
    parser.block.ruler.at(
        "html_block", _html_block, {"alt": ["paragraph", "reference", "blockquote"]}
    )
    parser.add_render_rule("html_inline", _html_inline)
    parser.add_render_rule("footnote_ref", lambda *_: "")
    return parser


class _Blocks(list[Token]):
    """Takes the block parser's tokens, and keeps only their text, which is far smaller."""

    def __init__(self) -> None:
        self.found: list[tuple[str, str]] = []  # each block's type and content
        self.last: Token | None = None  # the parser fills a token in after it has handed it over

    def append(self, token: Token) -> None:
        if token.level > 2 * limits.MARKDOWN_DEPTH:
            problem = f"lists or quotations are nested over {limits.MARKDOWN_DEPTH} deep"
            line = self.last and self.last.map and self.last.map[0] + 1
            raise DepparseError(f"{problem}; indent them less", line=line or None)
        if self.last and self.last.type in ("inline", "html_block"):
            self.found.append((self.last.type, self.last.content))
        self.last = token


def _paragraphs(content: str) -> Iterator[str]:
    """A table has one for each cell. The library's rule would drop those past the header's."""
    if rule := _TABLE_RULE.search(content):
        header = content.rfind("\n", 0, max(rule.start() - 1, 0)) + 1
        yield content[:header]
        for rows in content[header : rule.start()], content[rule.end() :]:
            yield from (cell[0].replace("\\|", "|").strip() for cell in _CELL.finditer(rows))
    else:
        yield _TASK.sub("", content)


def _html_of_blocks(markup: str) -> Iterator[str]:
    parser, blocks, tags = _parser(), _Blocks(), Tags(markup)
    env = {"tags": tags}  # which also gains the definitions of links and footnotes
    parser.block.parse(markup, parser, env, blocks)
    blocks.append(Token("end", "", 0))
    for kind, content in blocks.found:
        if kind == "html_block":
            yield tags.escaped(content)
            continue
        for text in _paragraphs(content):
            html = parser.renderInline(text, env) if _INLINE_MARKUP.search(text) else text
            yield f"<p>{html}</p>"


def record_text(markup: str) -> str:
    blocks, parts = _html_of_blocks(_ALERT.sub(r"\1", LINE_END.sub("\n", markup))), []
    while html := "".join(islice(blocks, _BLOCKS_AT_ONCE)):
        paragraphs = visible_text(html, UNSEEN | {"pre"}).split("\n\n")
        parts.append("\n\n".join(x for x in paragraphs if not _ONLY_A_URL.fullmatch(x)))
    return "\n\n".join(filter(None, parts))


def read(file: InputFile) -> list[str]:
    # The front matter leaves its lines behind, so that an error names the right one.
    text = _FRONT_MATTER.sub(lambda found: "\n" * found[0].count("\n"), file.whole_text(), count=1)
    try:
        return [record_text(text)]
    except DepparseError as error:
        raise DepparseError(error.message, file.name, error.line) from None
