"""Each library's samples as a file for the engine's reader."""

import os
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from ._engine import Error
from ._libraries import is_a
from ._models import File, to_json
from .results import Record


def file_of(samples: Any, names: Mapping[Hashable, str], variables: list[Hashable]) -> File:
    """`names` are the engine's, for the labels of the problem's variables and qubits."""
    if isinstance(samples, str | bytes | os.PathLike):
        return samples
    if is_a(samples, "dimod", "SampleSet"):
        return to_json(_sample_set(samples, names, variables))
    if is_a(samples, "qiskit.primitives", "PrimitiveResult"):
        return file_of(_only(list(samples), "results"), names, variables)
    if is_a(samples, "qiskit.primitives", "SamplerPubResult"):
        return file_of(samples.join_data(), names, variables)
    if is_a(samples, "qiskit.primitives", "BitArray") or is_a(samples, "qiskit.result", "Result"):
        return to_json(samples.get_counts())
    if is_a(samples, "cirq", "Result"):
        return to_json(_only(list(samples.measurements.values()), "measurement keys").astype(int))
    if isinstance(samples, Mapping):
        return to_json({str(bits): count for bits, count in samples.items()})
    if isinstance(samples, np.ndarray):
        return to_json(np.atleast_2d(samples.astype(int) if samples.dtype == bool else samples))
    if isinstance(samples, list | tuple):
        return to_json([sample.to_dict() if isinstance(sample, Record) else sample for sample in samples])
    raise TypeError(
        f"moqa cannot read samples from a {type(samples).__name__}; give a path, a dict of counts, "
        "a list or an array of states, or a result of dimod, Qiskit or Cirq"
    )


def _only(items: list[Any], what: str) -> Any:
    if len(items) != 1:
        raise Error(f"the samples hold {len(items)} {what}; give just one")
    return items[0]


def _sample_set(samples: Any, names: Mapping[Hashable, str], variables: list[Hashable]) -> dict[str, Any]:
    """Without its `info`, which may hold anything."""
    has_variables = all(label in samples.variables for label in variables)
    is_by_qubit = not has_variables and all(isinstance(label, int) for label in samples.variables)
    return {
        "type": "SampleSet",
        "variable_labels": [label if is_by_qubit else names.get(label, str(label)) for label in samples.variables],
        "variable_type": getattr(samples.vartype, "name", samples.vartype),
        "sample_packed": False,
        "sample_data": {"data": samples.record.sample},
        "vectors": {"num_occurrences": {"data": samples.record.num_occurrences}},
    }
