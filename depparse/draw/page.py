"""The frame of a self-contained HTML page."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

from depparse.data.sentence import Sentence
from depparse.draw.arc_diagram import FULL, Style
from depparse.draw.layout import printable
from depparse.draw.svg import as_svg

_STYLE = """
body { font: 15px/1.5 sans-serif; color: #1f2328; background: #fff; margin: 1.5rem; }
section { border-top: 1px solid #d1d9e0; padding: 0.5rem 0; }
section p { margin: 0.3rem 0; }
figure { margin: 0; overflow-x: auto; }
figcaption, .id { color: #59636e; font-size: 0.85em; }
.pair { display: flex; flex-wrap: wrap; gap: 0 2rem; align-items: flex-start; }
.pair figure { max-width: 100%; }
.tables { display: flex; flex-wrap: wrap; gap: 1rem 3rem; align-items: flex-start; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th { border-bottom: 1px solid #59636e; }
th, td { padding: 0 0.6rem; text-align: right; }
th:first-child, td:first-child { text-align: left; padding-left: 0; }
img { max-width: 100%; }
"""
TAIL = "</body>\n</html>\n"


def head(title: str, more_style: str = "") -> str:
    return (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}{more_style}</style>\n</head>\n<body>\n"
    )


def marked(text: str, is_marked: bool) -> str:
    written = escape(printable(text))
    return f"<mark>{written}</mark>" if is_marked else written


def heading_of(name: str, markup: str) -> str:
    return f'<p><span class="id">{escape(printable(name))}</span> <bdi>{markup}</bdi></p>'


def heading(sentence: Sentence) -> str:
    return heading_of(sentence.comment("sent_id") or "", marked(sentence.text, False))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{marked(str(x), False)}</{tag}>" for x in cells)

    return f"<table>{line('th', header)}{''.join(line('td', row) for row in rows)}</table>"


def side_by_side(pictures: Mapping[str, str]) -> str:
    """By their captions."""
    figures = (
        f"<figure><figcaption>{marked(caption, False)}</figcaption>{picture}</figure>"
        for caption, picture in pictures.items()
    )
    return f'<div class="pair">{"".join(figures)}</div>'


def section(heading: str, picture: str) -> str:
    return f"<section>{heading}<figure>{picture}</figure></section>\n"


def as_section(sentence: Sentence, style: Style = FULL) -> str:
    return section(heading(sentence), as_svg(sentence, style))
