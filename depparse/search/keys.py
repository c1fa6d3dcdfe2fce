"""The keys that matches are counted by, such as `V.lemma`, `e.label` and `meta.author`."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from depparse.base.errors import OptionError, quoted
from depparse.search.matcher import Matches, label_mask
from depparse.search.parsing import field_parts
from depparse.search.request import META, Edge, Request, label_feature

_DISTANCE = re.compile(r"(length|delta)\s*\(\s*(\w+)\s*,\s*(\w+)\s*\)")


class Key(NamedTuple):
    values: Callable[[Matches], list[str | None]]  # for each match
    meta: str | None = None  # the key of `meta` that it reads


def meta_key(written: str) -> str:
    """`meta.year`, or just `year`."""
    return field_parts(written)[1] if written.startswith(f"{META}.") else written


def _feature(node: int, name: str, matches: Matches) -> list[str | None]:
    return matches.graphs.feature(name).at(matches.words[:, node])


def _meta(key: str, matches: Matches) -> list[str | None]:
    return list(map(matches.graphs.meta(key).__getitem__, matches.sentences.tolist()))


def _distance(function: str, source: int, target: int, matches: Matches) -> list[str | None]:
    deltas = matches.words[:, target] - matches.words[:, source]
    return list(map(str, (abs(deltas) if function == "length" else deltas).tolist()))


def _label(edge: Edge, name: str, source: int, target: int, matches: Matches) -> list[str | None]:
    """Of several edges between two words, the first that fits."""
    labels, edges = matches.graphs.labels_and_edges
    fits, found = label_mask(matches.graphs, edge.tests)[edges.labels], []
    for head, word in matches.words[:, [source, target]].tolist():
        own = range(edges.bounds[word], edges.bounds[word + 1])
        first = next(each for each in own if fits[each] and edges.sources[each] == head)
        found.append(label_feature(labels[edges.labels[first]], name))
    return found


def key_for(written: str, request: Request) -> Key:
    nodes, (owner, name) = request.nodes, field_parts(written)
    if (distance := _DISTANCE.fullmatch(written)) and {distance[2], distance[3]} <= set(nodes):
        return Key(
            partial(_distance, distance[1], nodes.index(distance[2]), nodes.index(distance[3]))
        )
    if owner in nodes and name:
        return Key(partial(_feature, nodes.index(owner), name))
    if edge := request.edges.get(owner):
        ends = nodes.index(edge.source or ""), nodes.index(edge.target or "")
        if name in ("label", "1", "2", "deep"):
            return Key(partial(_label, edge, name, *ends))
        if name in ("length", "delta"):
            return Key(partial(_distance, name, *ends))
    elif not distance and owner not in nodes and (owner == META or not name):
        return Key(partial(_meta, meta_key(written)), meta_key(written))
    known = [*(f"{x}.lemma" for x in nodes), *(f"{x}.label" for x in request.edges), "meta.KEY"]
    raise OptionError(f"cannot count by {quoted(written)}; give a key such as {', '.join(known)}")
