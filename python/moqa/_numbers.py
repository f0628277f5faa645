"""What the engine takes in place of a file: a model or a graph as plain numbers, with a name for each label."""

import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

Sum = dict[str, Any]


@dataclass
class Numbers:
    # What it was, such as "PuLP model".
    title: str
    # In the shape of the engine's `Given`.
    content: dict[str, Any]
    labels: dict[str, Hashable]


def named(labels: Iterable[Hashable]) -> dict[str, Hashable]:
    """A distinct name for each label in turn, even where two print alike."""
    labels_by_name: dict[str, Hashable] = {}
    for label in labels:
        name = unicodedata.normalize("NFC", str(label)).strip() or "_"
        while name in labels_by_name:
            name += "_"
        labels_by_name[name] = label
    return labels_by_name


def sum_of(constant: Any, linear: Iterable[tuple[int, Any]], quadratic: Iterable[tuple[int, int, Any]] = ()) -> Sum:
    return {
        "constant": float(constant),
        "linear": [(k, float(weight)) for k, weight in linear],
        "quadratic": [(i, j, float(weight)) for i, j, weight in quadratic],
    }


def graph_of(
    title: str,
    vertices: Sequence[tuple[str, float, list[float] | None]],
    edges: Iterable[tuple[int, int, float]],
    labels: dict[str, Hashable],
    is_directed: bool = False,
    is_matrix: bool = False,
) -> Numbers:
    content = {"vertices": vertices, "edges": list(edges)}
    return Numbers(title, {"Graph": content | {"is_directed": is_directed, "is_matrix": is_matrix}}, labels)


def functions_of(title: str, labels: dict[str, Hashable], objectives: list[Sum], has_spins: bool) -> Numbers:
    content = {"names": list(labels), "has_spins": has_spins, "objectives": objectives}
    return Numbers(title, {"Quadratic": content}, labels)
