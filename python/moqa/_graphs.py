"""The graphs of NetworkX and rustworkx."""

import math
from collections.abc import Hashable, Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from ._engine import NO_WEIGHTS, Error
from ._libraries import is_a
from ._numbers import Numbers, graph_of, named

Attributes = Mapping[Any, Any]
Edge = tuple[Hashable, Hashable, Attributes]


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal)


def _number(value: Any, place: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise Error(f"{place} has the weight {value!r}; give it a number") from None


def _position(data: Attributes) -> list[float] | None:
    """A position changes no result, so a bad one is left out."""
    try:
        x, y = map(float, (data["x"], data["y"]) if "x" in data and "y" in data else data["pos"])
    except (KeyError, TypeError, ValueError):
        return None
    return [x, y] if math.isfinite(x + y) else None


def _weight_attribute(edges: list[Edge], given: str | None) -> Hashable:
    """As for a graph's file. `None` stands for weights of 1."""
    keys = list(dict.fromkeys(key for _, _, data in edges for key in data))
    if given == "none":
        return None
    if given is not None:
        if given not in keys:
            raise Error(f"no edge has the attribute {given!r}; choose one that they have, or None")
        return given
    for usual in ("weight", "Weight", "value"):
        if usual in keys:
            return usual

    def may_be_weight(key: Hashable) -> bool:
        values = [data[key] for _, _, data in edges if key in data]
        is_usable = all(_is_number(value) and math.isfinite(value) for value in values)
        return is_usable and any(value != 1 for value in values) and str(key).lower() not in NO_WEIGHTS

    choices = [f'weight="{key}"' for key in keys if may_be_weight(key)]
    if choices:
        raise Error(
            f'the edges have no "weight", but they have other numbers; choose {", ".join(choices[:4])}, '
            "or weight=None for edges that all weigh 1"
        )
    return None


def _graph(
    title: str, nodes: Mapping[Hashable, Attributes], edges: list[Edge], is_directed: bool, weight: str | None
) -> Numbers:
    labels, index, key = named(nodes), {label: k for k, label in enumerate(nodes)}, _weight_attribute(edges, weight)
    vertices = [
        (name, _number(data.get("weight", 0), f"the node {name}"), _position(data))
        for name, data in zip(labels, nodes.values(), strict=True)
    ]
    weighted = [(index[a], index[b], _number(data.get(key, 1), f"the edge {a!r}–{b!r}")) for a, b, data in edges]
    return graph_of(title, vertices, weighted, labels, is_directed=is_directed)


def networkx(graph: Any, weight: str | None) -> Numbers:
    return _graph("NetworkX graph", graph.nodes, list(graph.edges(data=True)), graph.is_directed(), weight)


def rustworkx(graph: Any, weight: str | None) -> Numbers:
    """Distinct payloads label the nodes, and otherwise their indices do. Any other number is a weight."""

    def attributes(payload: object) -> Attributes:
        return payload if isinstance(payload, Mapping) else {"weight": payload} if _is_number(payload) else {}

    payloads = dict(zip(graph.node_indices(), graph.nodes(), strict=True))
    are_labels = len({one for one in payloads.values() if isinstance(one, str | Integral | tuple)}) == len(payloads)
    labels = payloads if are_labels else {index: index for index in payloads}
    nodes = {labels[index]: {} if are_labels else attributes(payload) for index, payload in payloads.items()}
    edges = [(labels[a], labels[b], attributes(payload)) for a, b, payload in graph.weighted_edge_list()]
    return _graph("rustworkx graph", nodes, edges, is_a(graph, "rustworkx", "PyDiGraph"), weight)
