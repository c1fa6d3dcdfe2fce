"""From the text of a request to its clauses."""

import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

import regex
from lark import Lark, Token, Transformer, UnexpectedInput, v_args
from lark.exceptions import VisitError

from depparse.base.errors import OptionError, quoted
from depparse.draw.elements import display_width
from depparse.search import regexes
from depparse.search.request import (
    META,
    Clause,
    Comparison,
    Distance,
    Dominance,
    Edge,
    Item,
    Meta,
    Node,
    Projectivity,
    Request,
    Test,
    Tests,
    nodes_in,
)

MOST_NODES = 30
_FAR = 1 << 30
_ORDERS = {"<": (1, 1), "<<": (1, _FAR), ">": (-1, -1), ">>": (-_FAR, -1)}
_UNSUPPORTED_FEATURES = {
    "__id__": "order two nodes with <<",
    "textform": "use form",
    "wordform": "use form",
}
_DESCRIPTIONS = {
    "NAME": "a name",
    "VALUE": "a value",
    "STRING": "text in quotes",
    "INTEGER": "a number",
    "EQUALITY": "=",
}


class _FaultError(Exception):
    def __init__(self, message: str, token: Token) -> None:
        self.message, self.position = message, token.start_pos or 0


def _unsupported(what: str, token: Token, advice: str = "") -> _FaultError:
    return _FaultError(f"Grew's {what} is not supported" + f"; {advice}" * bool(advice), token)


def _unquoted(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text[1:-1]) if text.startswith('"') else text


def field_parts(field: str) -> tuple[str, str]:
    """Of `X.lemma` or `meta."first name"`."""
    owner, _, name = field.lstrip("!").strip().partition(".")
    return owner, _unquoted(name)


def _test(name: str, equality: str, wanted: Any) -> Test:
    is_negated = equality == "<>"
    if isinstance(wanted, frozenset):
        return Test(name, wanted, None, is_negated)
    return Test(name, frozenset(), None if isinstance(wanted, Token) else wanted, is_negated)


@v_args(inline=True)
class _Builder(Transformer[Token, Request]):
    """A method for each rule of the grammar."""

    def __init__(self) -> None:
        super().__init__()
        self.edge_names = set[str]()
        self.node_uses = list[Token]()

    def NAME(self, name: Token) -> Token:
        if name.endswith("$"):
            raise _unsupported("non-injective node", name, "leave out the $")
        if name in _UNSUPPORTED_FEATURES:
            raise _unsupported(name, name, _UNSUPPORTED_FEATURES[name])
        return name

    def FIELD(self, field: Token) -> Token:
        for part in field_parts(field):
            self.NAME(field.update(value=part))
        return field

    def _node(self, token: Token) -> str:
        self.node_uses.append(token)
        return str(token)

    def start(self, body: Item, *items: tuple[str, Item]) -> Request:
        for use in self.node_uses:
            if use in self.edge_names:
                raise _unsupported("constraint on a named edge", use, "constrain its nodes")
        pattern = (clause for keyword, item in items if keyword == "pattern" for clause in item)
        filters = ((keyword == "with", item) for keyword, item in items if keyword != "pattern")
        return Request((*body, *pattern), tuple(filters))

    def item(self, opening: Token, body: Item) -> tuple[str, Item]:
        keyword = opening[:-1].strip()
        if keyword not in ("pattern", "with", "without"):
            advice = "a request has pattern, with, without and global"
            raise _FaultError(f"the keyword {quoted(keyword)} is not supported; {advice}", opening)
        return keyword, body

    def global_item(self, *clauses: Clause) -> tuple[str, Item]:
        return "pattern", clauses

    def body(self, *clauses: Clause) -> Item:
        return clauses

    def meta_feature(self, test: Test | Clause) -> Clause:
        return Meta(test) if isinstance(test, Test) else test

    def node(self, name: Token, *alternatives: Tests) -> Node:
        return Node(self._node(name), alternatives)

    def features(self, *tests: Test) -> Tests:
        return tests

    def present(self, name: Token) -> Test:
        return Test(name)

    def absent(self, name: Token) -> Test:
        return Test(name, is_negated=True)

    def valued(self, name: Token, equality: Token, wanted: Any) -> Test:
        return _test(name, equality, wanted)

    def values(self, *values: Token) -> frozenset[str]:
        return frozenset(map(_unquoted, map(str, values)))

    def regex(self, written: Token) -> Any:
        try:
            return regexes.compiled(written)
        except (regex.error, RecursionError, OverflowError) as error:
            reason = getattr(error, "msg", "it is too large")
            raise _FaultError(f"this is no regular expression ({reason})", written) from None

    def named_edge(self, name: Token, edge: Edge) -> Edge:
        if name in self.edge_names or None in (edge.source, edge.target):
            raise _FaultError("an edge's name must be new, and the edge must have two nodes", name)
        self.edge_names.add(name)
        return edge._replace(name=str(name))

    def edge(self, source: Token, *rest: Any) -> Edge:
        ends = [None if each == "*" else self._node(each) for each in (source, rest[-1])]
        if not any(ends):
            raise _FaultError("an edge needs a node at one end", source)
        return Edge(ends[0], ends[1], rest[0] if len(rest) > 1 else ())

    def label(self, *parts: Any) -> Tests:
        if not isinstance(parts[0], Test):
            return (_test("label", "=", parts[0]),)
        for name in (each.name for each in parts):
            if isinstance(name, Token) and name not in ("1", "2", "deep"):
                raise _unsupported(f"edge feature {quoted(str(name))}", name, "use 1, 2 or deep")
        return parts

    def excluded(self, values: frozenset[str]) -> Test:
        return _test("label", "<>", values)

    def dominance(self, source: Token, target: Token) -> Dominance:
        return Dominance(self._node(source), self._node(target))

    def order(self, source: Token, sign: Token, target: Token) -> Distance:
        if sign in ("><", "<>"):
            raise _unsupported(f"relative position of edges, {sign},", sign)
        if sign not in _ORDERS:
            raise _FaultError("two nodes are ordered by <, <<, > or >>", sign)
        return Distance(self._node(source), self._node(target), *_ORDERS[sign])

    def distance(
        self, function: Token, source: Token, target: Token, sign: Token, number: Token
    ) -> Distance:
        if sign not in ("=", "<", "<=", ">", ">="):
            raise _FaultError("a distance is compared by =, <, <=, > or >=", sign)
        least = -_FAR if "<" in sign else int(number) + (sign == ">")
        most = _FAR if ">" in sign else int(number) - (sign == "<")
        is_absolute = function.startswith("length")
        return Distance(self._node(source), self._node(target), least, most, is_absolute)

    def field_test(self, field: Token, *rest: Any) -> Node | Meta:
        owner, name = field_parts(field)
        test = _test(name, *rest) if rest else Test(name, is_negated=True)
        return (
            Meta(test) if owner == META else Node(self._node(field.update(value=owner)), ((test,),))
        )

    def comparison(self, left: Token, sign: Token, right: Token) -> Comparison:
        if sign not in ("=", "<>"):
            raise _unsupported("comparison of numbers", sign, "list the values with |")
        (source, first), (target, second) = field_parts(left), field_parts(right)
        if META in (source, target):
            raise _FaultError("metadata is compared only with values", left)
        source, target = (
            self._node(left.update(value=source)),
            self._node(right.update(value=target)),
        )
        return Comparison(source, target, (first, second), sign == "=")

    def structure(self, name: Token) -> Projectivity:
        if not name.endswith("projective"):
            raise _unsupported(name, name, "each sentence here is a tree")
        return Projectivity("not" not in name)


@cache
def _parser() -> Lark:
    return Lark(Path(__file__).with_name("request.lark").read_text("utf-8"), parser="lalr")


def _pointing_at(text: str, position: int, message: str) -> OptionError:
    start = text.rfind("\n", 0, position) + 1
    line = text[start:].partition("\n")[0].replace("\t", " ")
    place = f"line {text.count(chr(10), 0, start) + 1}, " * ("\n" in text.strip())
    caret = " " * display_width(line[: position - start]) + "^"
    return OptionError(
        f"the request, {place}column {position - start + 1}: {message}\n  {line}\n  {caret}"
    )


def _expected(error: UnexpectedInput) -> str:
    def described(name: str) -> str:
        written = next((x.pattern for x in _parser().terminals if x.name == name), None)
        return written.value if written and written.type == "str" else _DESCRIPTIONS.get(name, "")

    names = getattr(error, "accepts", None) or getattr(error, "allowed", None) or ()
    return " or ".join(sorted(filter(None, map(described, names))))


def _check_declared(request: Request, uses: list[Token]) -> None:
    """A node that is only compared is more likely a slip, or a lexicon, than any word at all."""
    for item in (request.pattern, *((*request.pattern, *own) for _, own in request.filters)):
        declared = {
            x for clause in item if not isinstance(clause, Comparison) for x in nodes_in(clause)
        }
        for name in (x for clause in item for x in nodes_in(clause) if x not in declared):
            problem = f"no node is named {name}, and Grew's lexicons are not supported"
            raise _FaultError(f"{problem}; put a value in quotes", uses[uses.index(name)])  # type: ignore[arg-type]
    if len(names := list(dict.fromkeys(uses))) > MOST_NODES:
        raise _FaultError(f"there are over {MOST_NODES} nodes; ask for less", names[MOST_NODES])


def parse_request(text: str) -> Request:
    if not isinstance(text, str):
        raise OptionError(f"a request is a string, not a {type(text).__name__}; give it first")
    text, builder = unicodedata.normalize("NFC", text), _Builder()
    try:
        try:
            request = builder.transform(_parser().parse(text))
        except VisitError as error:
            raise error.orig_exc from None
        _check_declared(request, builder.node_uses)
    except _FaultError as fault:
        raise _pointing_at(text, fault.position, fault.message) from None
    except UnexpectedInput as error:
        is_cut_short = getattr(getattr(error, "token", None), "type", "") == "$END"
        position = len(text.rstrip()) if is_cut_short else error.pos_in_stream or 0
        raise _pointing_at(text, position, f"expected {_expected(error)}") from None
    if not request.clauses:
        raise OptionError("the request asks for nothing; give a clause, such as V [upos=VERB]")
    return request
