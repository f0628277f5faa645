"""Matrices in all their forms: NumPy's, SciPy's and pandas's, nested lists, and dicts of pairs."""

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._engine import Error
from ._libraries import is_a
from ._numbers import Numbers, functions_of, graph_of, named, sum_of


class Matrix(NamedTuple):
    labels: list[Hashable]
    # The row, the column and the number, for each number that is not 0.
    entries: list[tuple[int, int, float]]


def is_matrix(value: Any) -> bool:
    """A data frame is one if its rows and its columns have the same labels. Any other is a table."""
    if is_a(value, "pandas", "DataFrame"):
        return len(value.index) == len(value.columns) and set(value.index) == set(value.columns)
    if isinstance(value, Mapping):
        return bool(value) and all(isinstance(key, tuple) and len(key) == 2 for key in value)
    if isinstance(value, list | tuple):
        return bool(value) and all(is_vector(row) for row in value)
    return is_a(value, "scipy.sparse", "spmatrix", "sparray") or (
        isinstance(value, np.ndarray) and value.ndim not in (1, 3)
    )


def is_vector(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return bool(value) and all(isinstance(number, int | float | np.number) for number in value)
    return is_a(value, "pandas", "Series") or (isinstance(value, np.ndarray) and value.ndim == 1)


def _real(numbers: Any, what: str) -> Any:
    array = np.asarray(numbers)
    if array.dtype.kind not in "biuf":
        raise Error(f"{what} holds {array.dtype}; give real numbers")
    return array.astype(float)


def _matrix(value: Any) -> Matrix:
    if isinstance(value, Mapping):
        labels = list(dict.fromkeys(label for pair in value for label in pair))
        labels = sorted(labels) if all(isinstance(label, int | np.integer) for label in labels) else labels
        index, weights = {label: k for k, label in enumerate(labels)}, _real(list(value.values()), "the dict").tolist()
        return Matrix(labels, [(index[a], index[b], weight) for (a, b), weight in zip(value, weights, strict=True)])
    if isinstance(value, list | tuple):
        if len({len(row) for row in value}) > 1:
            raise Error("the rows of the matrix differ in length; give each a number for every column")
        if isinstance(value[0], tuple) and len(value[0]) in (2, 3):
            raise Error("these tuples may be edges or a matrix's rows; give a NetworkX graph, or a NumPy array")
        value = np.array(value)
    if value.ndim != 2 or value.shape[0] != value.shape[1] or not value.shape[0]:
        raise Error(f"the array has the shape {value.shape}; give a square matrix, or a list of numbers")
    labels = list(range(value.shape[0]))
    if is_a(value, "pandas", "DataFrame"):
        labels, value = list(value.index), value[list(value.index)].to_numpy()
    if isinstance(value, np.ndarray):
        numbers = _real(value, "the matrix")
        rows, columns = np.nonzero(numbers)
        weights = numbers[rows, columns]
    else:
        sparse = value.tocsr().tocoo()
        rows, columns, weights = sparse.row, sparse.col, _real(sparse.data, "the matrix")
    return Matrix(labels, list(zip(rows.tolist(), columns.tolist(), list(weights), strict=True)))


def matrices(values: Iterable[Any], format: str | None, vartype: str | None) -> Numbers:
    """Each is one objective, `x @ matrix @ x`. Those with labels are matched by them, and the others by position."""
    values = list(values)
    read = [_matrix(value) for value in values]
    if format not in (None, "matrix", "adjacency") or (format == "adjacency" and len(read) > 1):
        raise Error(f'this cannot be read as "{format}"; a matrix is a QUBO, or alone a graph with from_="adjacency"')
    if vartype not in (None, "binary", "spin"):
        raise Error(f'"{vartype}" is not a vartype; use "binary" or "spin"')
    is_labelled = [isinstance(value, Mapping) or is_a(value, "pandas", "DataFrame") for value in values]
    sizes = {len(matrix.labels) for matrix, has_labels in zip(read, is_labelled, strict=True) if not has_labels}
    if len(sizes) > 1:
        raise Error(f"the matrices have {min(sizes)} and {max(sizes)} rows; give all the same size")
    labels = named(dict.fromkeys(label for matrix in read for label in matrix.labels))
    if format == "adjacency":
        vertices = [(name, 0.0, None) for name in labels]
        return graph_of("adjacency matrix", vertices, read[0].entries, labels, is_matrix=True)
    index, objectives = {label: k for k, label in enumerate(labels.values())}, []
    for own, entries in read:
        # A bit is its own square, and the square of a spin is 1.
        diagonal = [(index[own[i]], weight) for i, j, weight in entries if i == j]
        pairs = ((index[own[i]], index[own[j]], weight) for i, j, weight in entries if i != j)
        trace = math.fsum(weight for _, weight in diagonal)
        objectives.append(sum_of(trace, [], pairs) if vartype == "spin" else sum_of(0, diagonal, pairs))
    return functions_of("QUBO matrix" if len(read) == 1 else "QUBO matrices", labels, objectives, vartype == "spin")


def vector(value: Any, format: str | None) -> Numbers:
    """Numbers to split."""
    if format not in (None, "numbers"):
        raise Error(f'a list of numbers cannot be read as "{format}"; leave out from_')
    weights = _real(value, "the list").tolist()
    labels = named(value.index if is_a(value, "pandas", "Series") else range(len(weights)))
    return graph_of("list of numbers", [(name, w, None) for name, w in zip(labels, weights, strict=True)], [], labels)
