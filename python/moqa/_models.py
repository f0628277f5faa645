"""Whatever a user has as a model, as files or as numbers for the engine."""

import json
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from . import _graphs, _programs
from ._engine import Error
from ._libraries import is_a
from ._numbers import Numbers

File = bytes | str | os.PathLike[str]

_PROGRAMS: list[tuple[str, str, Callable[[Any], Numbers]]] = [
    ("dimod", "BinaryQuadraticModel", _programs.binary_quadratic_model),
    ("dimod", "ConstrainedQuadraticModel", _programs.constrained_quadratic_model),
    ("docplex.mp.model", "Model", _programs.docplex),
    ("pulp", "LpProblem", _programs.pulp),
    ("pyomo.core", "Block", _programs.pyomo),
]


def source_of(model: Any, flags: Mapping[str, str]) -> list[File] | Numbers:
    if isinstance(model, str | bytes | os.PathLike):
        return [model]
    if isinstance(model, dict):
        return [to_json(model)]
    if isinstance(model, list | tuple) and model and all(isinstance(file, str | os.PathLike) for file in model):
        return list(model)
    if isinstance(model, np.ndarray):
        return _graphs.array(model, flags.get("from"))
    if "from" in flags:
        raise Error(f"from_ says how to read a file or an array; leave it out for a {type(model).__name__}")
    if is_a(model, "networkx", "Graph"):
        return _graphs.networkx(model, flags.get("weight"))
    if is_a(model, "rustworkx", "PyGraph", "PyDiGraph"):
        return _graphs.rustworkx(model, flags.get("weight"))
    for module, kind, read in _PROGRAMS:
        if is_a(model, module, kind):
            return read(model)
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
