"""The prose of a Markdown document: CommonMark, with GitHub's tables, tasks and footnotes."""

import re
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.footnote.index import footnote_plugin
from mdit_py_plugins.tasklists import tasklists_plugin

from depparse.corpus.documents.html import UNSEEN, visible_text
from depparse.corpus.documents.input_file import InputFile

# YAML or TOML. It opens with a key or a comment, unlike prose between two rules.
_FRONT_MATTER = re.compile(
    r"\A\s*(---|\+\+\+)[ \t]*\n(?=[\w\"'.-]+[ \t]*[:=]|[#\[]|\1)(?:.*\n)*?(?:\1|\.\.\.)[ \t]*$",
    re.M,
)
_ALERT = re.compile(r"^([ \t]*>[ \t]*)\[![A-Z]+\][ \t]*$", re.M)
_ONLY_AN_ADDRESS = re.compile(r"(?:https?://|www\.)\S+")


def _nothing(*arguments: Any) -> str:
    return ""


@cache
def _renderer() -> MarkdownIt:
    renderer = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    renderer.use(footnote_plugin, inline=False).use(tasklists_plugin)
    # A footnote's text follows the document's, without its number or the link back.
    for rule in ("footnote_ref", "footnote_anchor"):
        renderer.add_render_rule(rule, _nothing)
    return renderer


def record_text(markup: str) -> str:
    html = _renderer().render(_ALERT.sub(r"\1", markup))
    paragraphs = visible_text(html, UNSEEN | {"pre"}).split("\n\n")
    return "\n\n".join(each for each in paragraphs if not _ONLY_AN_ADDRESS.fullmatch(each))


def read(file: InputFile) -> list[str]:
    return [record_text(_FRONT_MATTER.sub("", file.whole_text(), count=1))]
