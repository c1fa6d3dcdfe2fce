"""A request, as the clauses of its items. docs/reference/requests.md gives their meaning."""

from typing import NamedTuple

from regex import Pattern

from depparse.base.errors import OptionError, quoted

COLUMNS = ("form", "lemma", "upos", "xpos", "deprel")
META = "meta"
_REGEX_SECONDS = 0.5  # on one value


class Test(NamedTuple):
    """Of one feature. With no values and no pattern, it asks only whether there is one."""

    name: str
    values: frozenset[str] = frozenset()
    pattern: Pattern[str] | None = None
    is_negated: bool = False

    def passes(self, value: str | None) -> bool:
        if not self.values and not self.pattern:
            return (value is None) == self.is_negated
        return value is not None and self._matches(value) != self.is_negated

    def _matches(self, value: str) -> bool:
        try:
            return bool(
                self.pattern.fullmatch(value, timeout=_REGEX_SECONDS)
                if self.pattern
                else value in self.values
            )
        except TimeoutError:
            problem = f"the regular expression for {self.name} takes too long on {quoted(value)}"
            raise OptionError(f"{problem}; avoid a repetition inside another") from None


Tests = tuple[Test, ...]  # all of which must pass


class Node(NamedTuple):
    name: str
    alternatives: tuple[Tests, ...]


class Edge(NamedTuple):
    """None stands for `*`. The features of a label are `label`, `1`, `2` and `deep`."""

    source: str | None
    target: str | None
    tests: Tests
    name: str = ""


class Dominance(NamedTuple):
    source: str
    target: str


class Distance(NamedTuple):
    """The target's position less the source's, or its absolute value, lies within bounds."""

    source: str
    target: str
    least: int
    most: int
    is_absolute: bool = False


class Comparison(NamedTuple):
    source: str
    target: str
    features: tuple[str, str]
    is_equal: bool


class Meta(NamedTuple):
    test: Test


class Projectivity(NamedTuple):
    is_projective: bool


Clause = Node | Edge | Dominance | Distance | Comparison | Meta | Projectivity
Item = tuple[Clause, ...]


def nodes_in(clause: Clause) -> list[str]:
    if isinstance(clause, Meta | Projectivity):
        return []
    return (
        [clause.name]
        if isinstance(clause, Node)
        else list(filter(None, (clause.source, clause.target)))
    )


class Request(NamedTuple):
    pattern: Item  # the union of the `pattern` and `global` items
    filters: tuple[tuple[bool, Item], ...]  # True for `with`, and False for `without`

    @property
    def nodes(self) -> list[str]:
        """Those of a match, as they first appear."""
        return list(dict.fromkeys(name for clause in self.pattern for name in nodes_in(clause)))

    @property
    def edges(self) -> dict[str, Edge]:
        """Those of a match that have names."""
        return {each.name: each for each in self.pattern if isinstance(each, Edge) and each.name}

    @property
    def clauses(self) -> list[Clause]:
        return [*self.pattern, *(clause for _, item in self.filters for clause in item)]

    @property
    def meta_keys(self) -> list[str]:
        return [each.test.name for each in self.clauses if isinstance(each, Meta)]


def label_feature(label: str, name: str) -> str | None:
    """`comp:obl@agent` has `comp` for 1, `obl` for 2, and `agent` for deep."""
    main, _, deep = label.partition("@")
    first, _, second = main.partition(":")
    return {"label": label, "1": first, "2": second, "deep": deep}[name] or None
