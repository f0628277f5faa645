"""Whatever a user has as a model, as files or as numbers for the engine."""

import json
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from . import _graphs, _matrices, _programs, _qiskit
from ._engine import Error
from ._libraries import is_a
from ._numbers import Numbers

File = bytes | str | os.PathLike[str]

_PROGRAMS: list[tuple[str, str, Callable[[Any], Numbers | dict[str, Any]]]] = [
    ("dimod", "ConstrainedQuadraticModel", _programs.constrained_quadratic_model),
    ("docplex.mp.model", "Model", _programs.docplex),
    ("pulp", "LpProblem", _programs.pulp),
    ("pyomo.core", "Block", _programs.pyomo),
    ("qiskit_addon_opt_mapper", "OptimizationProblem", _qiskit.optimization_problem),
    ("qiskit_optimization", "QuadraticProgram", _qiskit.optimization_problem),
]


def source_of(model: Any, flags: dict[str, str]) -> list[File] | Numbers:
    """Takes `vartype` out of the flags where it is used here, so that the engine does not call it unused."""
    is_several = isinstance(model, list | tuple) or (isinstance(model, np.ndarray) and model.ndim == 3)
    several = list(model) if is_several else [model]
    if not several:
        raise Error("the list is empty; give at least one file, matrix or model")
    if isinstance(model, bytes) or all(isinstance(file, str | os.PathLike) for file in several):
        return several
    if _matrices.is_vector(model):
        return _matrices.vector(model, flags.get("from"))
    for matrices in ([model], several):
        if all(map(_matrices.is_matrix, matrices)):
            return _matrices.matrices(matrices, flags.get("from"), flags.pop("vartype", None))
    if isinstance(model, dict):
        return [to_json(model)]
    if is_a(model, "pandas", "DataFrame"):
        # The engine reads it as it would the saved table. An index that only counts the rows is no column.
        return [model.to_csv(index=model.index.dtype.kind not in "iu" or any(model.index.names)).encode()]
    found = _of_a_library(model, several, flags)
    return found if isinstance(found, Numbers) else [to_json(found)]


def _of_a_library(model: Any, several: list[Any], flags: Mapping[str, str]) -> Numbers | dict[str, Any]:
    if "from" in flags:
        raise Error(f"from_ says how to read a file or an array; leave it out for a {type(model).__name__}")
    if is_a(model, "networkx", "Graph"):
        return _graphs.networkx(model, flags.get("weight"))
    if is_a(model, "rustworkx", "PyGraph", "PyDiGraph"):
        return _graphs.rustworkx(model, flags.get("weight"))
    if all(is_a(one, "dimod", "BinaryQuadraticModel") for one in several):
        return _programs.binary_quadratic_models(several)
    if all(is_a(one, "qiskit.quantum_info", "SparsePauliOp") for one in several):
        return _qiskit.operators(several)
    for module, kind, read in _PROGRAMS:
        if is_a(model, module, kind):
            return read(model)
    raise TypeError(
        f"moqa cannot read this {type(model).__name__}; give a path, a dict, one or several matrices, a data frame, "
        "a NetworkX or rustworkx graph, or a model of dimod, DOcplex, PuLP, Pyomo or Qiskit"
    )


def to_json(data: object) -> bytes:
    def plain(value: object) -> object:
        return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)

    try:
        return json.dumps(data, default=plain, allow_nan=False).encode()
    except ValueError as error:
        raise Error(f"the input cannot be written as JSON: {error}; use finite numbers") from None
