"""Each library's samples in a form that the engine reads. What they mean is settled there, as for a file."""

import os
import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from ._engine import Error
from ._libraries import is_a
from ._models import File, to_json
from .results import Record


@dataclass
class Labels:
    # The engine's name for each label of a variable or a qubit.
    names: Mapping[Hashable, str]
    variables: list[Hashable]
    qubits: list[Hashable]

    def are_among(self, labels: Iterable[Hashable]) -> bool:
        found = set(labels)
        return found.issuperset(self.variables) or found.issuperset(self.qubits)

    def translated(self, labels: Iterable[Hashable]) -> list[str]:
        """Labels that are not the problem's own may be its names in an exported file, or the numbers of its qubits."""
        labels = list(labels)
        names = self.names if self.are_among(labels) else {}
        return [names.get(label, str(label)) for label in labels]


def file_of(samples: Any, labels: Labels) -> tuple[File, str | None]:
    """Also gives the bit order, where the library has one that its file would not show."""
    if isinstance(samples, str | bytes | os.PathLike):
        return samples, None
    if is_a(samples, "dimod", "SampleSet"):
        return to_json(_sample_set(samples, labels)), None
    if is_a(samples, "pandas", "DataFrame"):
        return samples.set_axis(labels.translated(samples.columns), axis=1).to_csv(index=False).encode(), None
    if is_a(samples, "cirq", "Result"):
        return to_json(_cirq_rows(samples.measurements).astype(int)), None
    if is_a(samples, "braket.tasks", "GateModelQuantumTaskResult"):
        return to_json({"measurements": samples.measurements, "measuredQubits": samples.measured_qubits}), None
    if is_a(samples, "pytket.backends.backendresult", "BackendResult"):
        return file_of(samples.get_counts(), labels)
    if (counts := _qiskit_counts(samples)) is not None:
        return to_json(counts), "last"
    if isinstance(samples, np.ndarray):
        rows = samples.astype(int) if samples.dtype == bool else samples
        return to_json(rows if rows.dtype.kind == "U" else np.atleast_2d(rows)), None
    if isinstance(getattr(samples, "sample", None), Mapping):
        return file_of(samples.sample, labels)
    if isinstance(samples, Mapping) and _counts_integers(samples, labels):
        # As text, the integer 10 would be taken for two bits. Libraries differ in which of its bits is qubit 0.
        lines = (f"{state:0{len(labels.qubits)}b},{count}" for state, count in samples.items())
        return "\n".join(["state,count", *lines]).encode(), None
    if isinstance(samples, Mapping):
        return to_json(_object(samples, labels)), None
    if isinstance(samples, list | tuple):
        plain = (sample.to_dict() if isinstance(sample, Record) else sample for sample in samples)
        return to_json([_object(one, labels) if isinstance(one, Mapping) else one for one in plain]), None
    raise TypeError(
        f"moqa cannot read samples from a {type(samples).__name__}; give a path, a dict of counts, "
        "a list or an array of states, or a result of dimod, Qiskit or Cirq"
    )


def _counts_integers(entries: Mapping[Any, Any], labels: Labels) -> bool:
    """Whether the keys are states as integers, and not the variables or the qubits of one sample."""
    is_by_qubit = set(entries) >= set(range(len(labels.qubits))) and all(one in (-1, 0, 1) for one in entries.values())
    return all(isinstance(key, Integral) for key in entries) and not (is_by_qubit or labels.are_among(entries))


def _object(entries: Mapping[Any, Any], labels: Labels) -> dict[str, Any]:
    """The values of the variables, or the counts of states."""
    if labels.are_among(entries):
        return dict(zip(labels.translated(entries), entries.values(), strict=True))
    return {str(tuple(map(int, key)) if isinstance(key, tuple) else key): value for key, value in entries.items()}


def _qiskit_counts(samples: Any) -> Mapping[str, float] | None:
    """With a space between registers, as in `get_counts()`."""
    if is_a(samples, "qiskit.primitives", "PrimitiveResult"):
        return _qiskit_counts(_only(list(samples), "results"))
    if is_a(samples, "qiskit.primitives", "SamplerPubResult"):
        return _qiskit_counts(samples.data)
    if is_a(samples, "qiskit.primitives", "DataBin"):
        shots = zip(*(register.get_bitstrings() for register in reversed(list(samples.values()))), strict=True)
        states, counts = np.unique([" ".join(shot) for shot in shots], return_counts=True)
        return dict(zip(states.tolist(), counts.tolist(), strict=True))
    if is_a(samples, "qiskit.primitives", "BitArray"):
        return dict(samples.get_counts())
    if is_a(samples, "qiskit.result", "Result"):
        _only(samples.results, "results")
        return dict(samples.get_counts())
    if is_a(samples, "qiskit.result", "QuasiDistribution"):
        return _qiskit_counts(samples.nearest_probability_distribution())
    if is_a(samples, "qiskit.result", "ProbDistribution"):
        return dict(samples.hex_probabilities())
    return dict(samples) if is_a(samples, "qiskit.result", "Counts") else None


def _cirq_rows(measurements: Mapping[str, Any]) -> Any:
    """Cirq reads a register of OpenQASM as one key for each bit: `c_0`, `c_1` and so on."""
    register = re.sub(r"_\d+$", "", next(iter(measurements), ""))
    keys = [f"{register}_{bit}" for bit in range(len(measurements))]
    if set(keys) == set(measurements):
        return np.hstack([measurements[key] for key in keys])
    return _only(list(measurements.values()), "measurement keys")


def _only(items: list[Any], what: str) -> Any:
    if len(items) != 1:
        raise Error(f"the samples hold {len(items)} {what}; give just one")
    return items[0]


def _sample_set(samples: Any, labels: Labels) -> dict[str, Any]:
    """Without its `info`, which may hold anything."""
    return {
        "type": "SampleSet",
        "variable_labels": labels.translated(samples.variables),
        "variable_type": getattr(samples.vartype, "name", samples.vartype),
        "sample_packed": False,
        "sample_data": {"data": samples.record.sample},
        "vectors": {"num_occurrences": {"data": samples.record.num_occurrences}},
    }
