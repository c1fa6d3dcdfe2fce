"""The text that a browser would show of an HTML page, with a blank line between blocks."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser

_BLOCKS = frozenset(
    """address article aside blockquote body button caption center dd details dialog dir div dl dt
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main
    menu nav ol optgroup option p pre section select summary table tbody td textarea tfoot th thead
    tr ul""".split()
)
_UNSEEN = frozenset(
    """annotation annotation-xml audio canvas datalist iframe noembed noframes noscript object rp rt
    script style svg template title video""".split()
)
_VOID = frozenset("area base br col embed hr img input link meta param source track wbr".split())
_PREFORMATTED = ("pre", "textarea")
# End tags that may be left out: each element, and the start tags that close it.
_CLOSED_BY = {
    "p": _BLOCKS - {"button", "select", "textarea"},
    "li": {"li"},
    "dt": {"dt", "dd"},
    "dd": {"dt", "dd"},
    "td": {"td", "th", "tr"},
    "th": {"td", "th", "tr"},
    "tr": {"tr"},
    "option": {"option", "optgroup"},
    "rt": {"rt", "rp"},
    "rp": {"rt", "rp"},
    "title": {"body"},
}
_HIDING_STYLE = re.compile(r"(?:^|[;\s])(?:display\s*:\s*none|visibility\s*:\s*hidden)", re.I)
_SPACES = re.compile(r"[ \t\r\n\f]+")
_GAPS = ("", " ", "\n", "\n\n")
_NONE, _SPACE, _LINE, _PARAGRAPH = range(4)


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.open: list[tuple[str, bool]] = []  # each element, and whether it is unseen
        self.depths: Counter[str] = Counter()
        self.gap, self.started = _NONE, False

    @property
    def unseen(self) -> bool:
        return bool(self.open) and self.open[-1][1]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        while self.open and tag in _CLOSED_BY.get(self.open[-1][0], ()):
            self._close()
        hidden = any(
            name == "hidden" or (name == "style" and _HIDING_STYLE.search(value or ""))
            for name, value in attrs
        )
        # A page that hides its whole body is waiting for a script to show it.
        unseen = self.unseen or tag in _UNSEEN or (hidden and tag not in ("html", "body"))
        if not unseen and tag in _BLOCKS:
            self.gap = _PARAGRAPH
        elif not unseen and tag == "br":
            self.gap = _PARAGRAPH if self.gap >= _LINE else _LINE
        if tag not in _VOID:
            self.open.append((tag, unseen))
            self.depths[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        if not self.depths[tag] and tag == "p" and not self.unseen:
            self.gap = _PARAGRAPH
        while self.depths[tag] and self._close() != tag:
            pass

    def _close(self) -> str:
        tag, unseen = self.open.pop()
        self.depths[tag] -= 1
        if tag in _BLOCKS and not unseen:
            self.gap = _PARAGRAPH
        return tag

    def handle_data(self, data: str) -> None:
        if self.unseen:
            return
        if not any(self.depths[tag] for tag in _PREFORMATTED):
            data = _SPACES.sub(" ", data)
            self.gap = max(self.gap, data.startswith(" "))
            after, data = data.endswith(" "), data.strip(" ")
        else:
            after = False
        if data:
            self.pieces += [_GAPS[self.gap] * self.started, data]
            self.gap, self.started = int(after), True

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """Browsers take `<![...]>` for a comment; Python may raise an AssertionError."""
        return self.parse_bogus_comment(i)

    def taken(self) -> str:
        text, self.pieces = "".join(self.pieces), []
        return text


def visible_text(chunks: Iterable[str]) -> Iterator[str]:
    page = _Page()
    for chunk in chunks:
        page.feed(chunk)
        if text := page.taken():
            yield text
    # A page that was cut short may end inside a tag or a comment.
    if not re.match(r"<[A-Za-z/!?]", page.rawdata):
        page.close()
    if text := page.taken():
        yield text
