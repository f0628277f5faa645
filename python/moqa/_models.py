"""Each library's model as a file for the engine's readers, with the labels that its names stand for."""

import json
import os
import re
import tempfile
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ._engine import Error
from ._libraries import is_a, need

File = bytes | str | os.PathLike[str]
Label = TypeVar("Label", bound=Hashable)
# What an LP file may take for a number or a keyword.
_NO_LP_NAME = re.compile(r"[\de]|min|max|subj|such|bin|bound|gen|int|inf|nan|semi|(st|sos|free|all|lazy|user|)$", re.I)


@dataclass
class Source:
    files: list[File]
    # Where it is not to be detected.
    format: str | None = None
    labels: dict[str, Hashable] = field(default_factory=dict)


def source_of(model: Any) -> Source:
    if isinstance(model, str | bytes | os.PathLike):
        return Source([model])
    if isinstance(model, dict):
        return Source([to_json(model)])
    if isinstance(model, np.ndarray):
        return _array(model)
    if isinstance(model, list | tuple) and model and all(isinstance(file, str | os.PathLike) for file in model):
        return Source(list(model))
    for module, classes, convert in _CONVERTERS:
        if is_a(model, module, *classes):
            return convert(model)
    raise TypeError(
        f"moqa cannot read a {type(model).__name__}; give a path, a dict, a NumPy array, "
        "a NetworkX or rustworkx graph, or a dimod, DOcplex, PuLP or Pyomo model"
    )


def to_json(data: object) -> bytes:
    def plain(value: object) -> object:
        return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)

    try:
        return json.dumps(data, default=plain, allow_nan=False).encode()
    except ValueError as error:
        raise Error(f"the input cannot be written as JSON: {error}; use finite numbers") from None


def _names(labels: Iterable[Label], name_of: Callable[[Label], str] = str) -> dict[Label, str]:
    """A distinct name for each label, even where two print alike."""
    labels_by_name: dict[str, Label] = {}
    for label in labels:
        name = name_of(label).strip() or "_"
        while name in labels_by_name:
            name += "_"
        labels_by_name[name] = label
    return {label: name for name, label in labels_by_name.items()}


def _labelled(file: bytes, format: str, names: Mapping[Label, str]) -> Source:
    return Source([file], format, {name: label for label, name in names.items()})


def _array(array: Any) -> Source:
    if array.ndim not in (1, 2) or not array.size or array.dtype.kind not in "biuf":
        raise Error(
            f"the array holds {array.dtype} in the shape {array.shape}; give a matrix or a list of real numbers"
        )
    rows = np.asarray(array, dtype=float).reshape(len(array), -1).tolist()
    text = "\n".join(" ".join(map(repr, row)) for row in rows)
    return _labelled(text.encode(), "matrix" if array.ndim == 2 else "numbers", _names(range(len(rows))))


def _node_link(
    nodes: list[tuple[Hashable, Any]], edges: Iterable[tuple[Hashable, Hashable, Any]], **kind: bool
) -> Source:
    def attributes(data: Any, *reserved: str) -> dict[str, Any]:
        given = data.items() if isinstance(data, Mapping) else ()
        return {str(key): value for key, value in given if key not in reserved}

    names = _names(label for label, _ in nodes)
    graph = {
        "nodes": [attributes(data, "label", "name") | {"id": names[label]} for label, data in nodes],
        "edges": [attributes(data) | {"source": names[a], "target": names[b]} for a, b, data in edges],
    }
    return _labelled(to_json({**graph, **kind}), "node-link", names)


def _networkx(graph: Any) -> Source:
    nodes, edges = list(graph.nodes(data=True)), graph.edges(data=True)
    return _node_link(nodes, edges, directed=graph.is_directed(), multigraph=graph.is_multigraph())


def _rustworkx(graph: Any) -> Source:
    """Distinct payloads label the nodes, and otherwise their indices do. A number on an edge is its weight."""
    payloads = dict(zip(graph.node_indices(), graph.nodes(), strict=True))
    distinct = {payload for payload in payloads.values() if isinstance(payload, str | int | tuple)}
    labels = payloads if len(distinct) == len(payloads) else {index: index for index in payloads}
    edges = [
        (labels[a], labels[b], {"weight": data} if isinstance(data, Real) else data)
        for a, b, data in graph.weighted_edge_list()
    ]
    nodes = [(labels[index], payload) for index, payload in payloads.items()]
    return _node_link(nodes, edges, directed=is_a(graph, "rustworkx", "PyDiGraph"), multigraph=graph.multigraph)


def _binary_quadratic_model(model: Any) -> Source:
    names = _names(model.variables)
    return _labelled(to_json(model.relabel_variables(names, inplace=False).to_serializable()), "dimod", names)


def _lp_name(label: object) -> str:
    name = re.sub(r"\W+", "_", str(label), flags=re.ASCII).strip("_")[:200]
    return f"x_{name}" if _NO_LP_NAME.match(name) else name


def _constrained_quadratic_model(model: Any) -> Source:
    names = _names(model.variables, _lp_name)
    renamed = model.relabel_variables(names, inplace=False)
    renamed.relabel_constraints(_names(model.constraints, _lp_name))
    try:
        return _labelled(need("dimod").lp.dumps(renamed).encode(), "lp", names)
    except ValueError as error:
        raise Error(f"dimod cannot write this model: {error}; use hard constraints, and bits for spins") from None


def _docplex(model: Any) -> Source:
    """DOcplex changes some names as it writes them, and does not say how. So a copy gets names that it keeps."""
    copy, labels = model.clone(), [variable.lp_name for variable in model.iter_variables()]
    names = _names(range(len(labels)), lambda index: _lp_name(labels[index])).values()
    for variable, name in zip(copy.iter_variables(), names, strict=True):
        variable.name = name
    return Source([copy.export_as_lp_string().encode()], "lp", dict(zip(names, labels, strict=True)))


def _written(write: Callable[[str], object]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.lp")
        write(str(path))
        return path.read_bytes()


def _pulp(model: Any) -> Source:
    """PuLP leaves the objective's constant out of its file."""
    file, constant = _written(model.writeLP), float(getattr(model.objective, "constant", 0))
    heading = b"\nSubject To"
    return Source([file.replace(heading, f" {constant:+}".encode() + heading, 1) if constant else file], "lp")


def _pyomo(model: Any) -> Source:
    writer, symbols = need("pyomo.repn.plugins.lp_writer").LPWriter(), {}

    def write(path: str) -> None:
        with open(path, "w", encoding="utf-8") as file:
            symbols.update(writer.write(model, file, symbolic_solver_labels=True).symbol_map.bySymbol)

    return Source([_written(write)], "lp", {name: component.name for name, component in symbols.items()})


_CONVERTERS: list[tuple[str, list[str], Callable[[Any], Source]]] = [
    ("networkx", ["Graph"], _networkx),
    ("rustworkx", ["PyGraph", "PyDiGraph"], _rustworkx),
    ("dimod", ["BinaryQuadraticModel"], _binary_quadratic_model),
    ("dimod", ["ConstrainedQuadraticModel"], _constrained_quadratic_model),
    ("docplex.mp.model", ["Model"], _docplex),
    ("pulp", ["LpProblem"], _pulp),
    ("pyomo.core", ["Block"], _pyomo),
]
