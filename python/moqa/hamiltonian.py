"""A Hamiltonian, and its forms in other libraries."""

import html
import json
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._circuits import qaoa_circuit
from ._libraries import need
from ._options import flags
from .problem import Problem, linked
from .results import Angles, Judged, Score, Values, Verdict


class Hamiltonian(Judged):
    """A sum of Pauli-Z terms. Its energy is `scale * sum(terms) + offset`, and bit 0 is spin +1.

    Each key of the term list is an attribute. `moqa.expand` makes one.
    """

    name: str | None = None
    generator: str
    qubits: int
    encoding: list[Any] | None = None
    shift: float
    shift_rule: str
    prepared: bool
    penalty: float | None = None
    penalties: list[float] | None = None
    matches_optimum: bool | None
    verdict: Verdict
    scale: float
    offset: float
    dropped: int
    dropped_bound: float
    rounding_bound: float | None
    ground_state: str

    def __init__(self, problem: Problem, terms: _engine.Terms, keys: dict[str, Any]) -> None:
        super().__init__(keys)
        self.problem, self._terms = problem, terms
        self.locality: int = terms.size()[1]
        """The most qubits in one term."""
        names = keys.get("variables")
        own = [problem._label(name) for name in names or (problem._qubit_names if problem._labels else [])]
        self.variables: list[Hashable] = [*own, *range(len(own), self.qubits)]
        """A label for each qubit: that of its variable, or else its number."""

    def __len__(self) -> int:
        return self._terms.size()[0]

    @property
    def terms(self) -> list[tuple[tuple[int, ...], float]]:
        """The qubits and the coefficient of each term, those with fewer qubits first."""
        weights, qubits, coefficients = self._arrays()
        listed, ends = qubits.tolist(), np.cumsum(weights).tolist()
        spans = zip([0, *ends], ends, coefficients.tolist(), strict=False)
        return [(tuple(listed[start:end]), coefficient) for start, end, coefficient in spans]

    def to_qiskit(self) -> Any:
        """A `SparsePauliOp`. Qiskit prints qubit 0 last."""
        quantum_info, (weights, qubits, coefficients) = need("qiskit.quantum_info"), self._arrays()
        if not len(self):
            return quantum_info.SparsePauliOp("I" * self.qubits, 0)
        z = np.zeros((len(self), self.qubits), dtype=bool)
        z.ravel()[np.repeat(np.arange(0, z.size, self.qubits), weights) + qubits] = True
        paulis = quantum_info.PauliList.from_symplectic(z, np.zeros_like(z))
        return quantum_info.SparsePauliOp(paulis, coefficients.astype(complex), ignore_pauli_phase=True, copy=False)

    def to_pennylane(self) -> Any:
        """An operator on the wires 0, 1 and so on."""
        pauli = need("pennylane.pauli")
        words = {pauli.PauliWord(dict.fromkeys(wires, "Z")): coefficient for wires, coefficient in self.terms}
        # With the identity first, the operator has all wires, in order.
        return pauli.PauliSentence({pauli.PauliWord({}): 0.0} | words).operation(wire_order=range(self.qubits))

    def to_cirq(self) -> Any:
        """A `PauliSum` on `cirq.LineQubit.range(qubits)`."""
        cirq = need("cirq")
        line = cirq.LineQubit.range(self.qubits)
        strings = [cirq.PauliString({line[k]: cirq.Z for k in qubits}, coefficient=c) for qubits, c in self.terms]
        return cirq.PauliSum.from_pauli_strings(strings)

    def to_dimod(self) -> Any:
        """A `BinaryQuadraticModel` of spins over `variables`, or a `BinaryPolynomial` if a term has three or more.

        A problem's own spins keep their values. Elsewhere dimod's spin is `2 * bit - 1`, which is -Z.
        """
        dimod, labels = need("dimod"), self.variables
        sign = 1 if self.problem._engine.has_own_spins() else -1
        if self.locality > 2:
            terms = {tuple(labels[k] for k in qubits): sign ** len(qubits) * c for qubits, c in self.terms}
            return dimod.BinaryPolynomial({(label,): 0.0 for label in labels} | terms, "SPIN")
        weights, qubits, coefficients = self._arrays()
        singles, linear = np.count_nonzero(weights == 1), np.zeros(self.qubits)
        linear[qubits[:singles]] = sign * coefficients[weights == 1]
        pairs = (*qubits[singles:].astype(int).reshape(-1, 2).T, coefficients[weights == 2])
        constant = coefficients[weights == 0].sum()
        return dimod.BinaryQuadraticModel.from_numpy_vectors(linear, pairs, constant, "SPIN", variable_order=labels)

    def angles(self, layers: int | None = None, start: str | None = None, **given: Any) -> Angles:
        """The start and the angles of QAOA that lower the mean energy, at any size. They never use the answer.

        It has one layer unless `layers` says otherwise. `start` is "warm", the default, or "plus". With `gammas` and
        `betas` it gives the mean energy at those angles instead, and the default start is "plus".
        """
        return Angles(json.loads(self._terms.angles(flags({"layers": layers, "start": start, **given}))))

    def to_circuit(
        self, layers: int | None = None, topology: str = "all", *, start: str | None = None, angles: Angles | None = None
    ) -> Any:
        """The QAOA circuit of the normalised terms for Qiskit. Classical bit k is qubit k, on whichever wire it ends.

        Given the result of `angles()`, the circuit has that start and those angles. Otherwise it has one layer or
        `layers`, the parameter vectors `beta` and `gamma`, and the start "plus" unless `start` is "warm".
        `topology` is "all" or "line".
        """
        if angles is not None and (start is not None or layers not in (None, len(angles.gammas))):
            raise _engine.Error("angles bring their own start and layers; leave out start and layers")
        options = {"layers": len(angles.gammas) if angles else layers, "topology": topology, "start": start}
        cost_layers, wires, chances = self._terms.circuit(flags(options))
        return qaoa_circuit(cost_layers, wires, chances, angles)

    def export(self, format: str = "json", **circuit: Any) -> str:
        """The file that `moqa expand --format` writes.

        A circuit takes `gammas`, `betas`, `layers`, `start` and `topology`.
        """
        return self._terms.export(flags({**circuit, "format": format})).decode()

    def score(self, samples: Any, **options: Any) -> Score:
        """Scores samples of it in the problem's own terms, as `Problem.score` does."""
        return self.problem.score(samples, **options)

    def recalibrate(self, samples: Any, **options: Any) -> "Hamiltonian":
        """The anchored Hamiltonian after one step of calibration on samples of it, such as a device's.

        The constraints that they break get larger numbers, and the others smaller ones.
        """
        file, options = self.problem._with_order(samples, options)
        terms = self._terms.recalibrated(file, flags(options))
        return Hamiltonian(self.problem, terms, self.problem._result(terms.header()))

    def decode(self, bits: Iterable[int | str] | Mapping[Hashable, float]) -> Values:
        """The problem's variables at a state, as `Problem.decode` gives them."""
        return self.problem.decode(bits)

    def link(self, page: str) -> str:
        """The link that opens it on the page that is hosted at this address."""
        return linked(page, self._terms.link())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Hamiltonian) and self._keys == other._keys and self.terms == other.terms

    def __repr__(self) -> str:
        return f"<moqa.Hamiltonian: {'; '.join(f'{key.lower()}: {value}' for key, value in self._summary().items())}>"

    def _repr_html_(self) -> str:
        rows = [*self._summary().items(), *(("Warning", warning) for warning in self.warnings)]
        cell = '<td style="text-align: left">'
        body = "".join(f"<tr><th>{key}</th>{cell}{html.escape(value)}</td></tr>" for key, value in rows)
        return f"<table>{body}</table>"

    def _summary(self) -> dict[str, str]:
        return {
            "Formulation": self.formulation or f"MOQA, p = {self.p}, shift {self.shift:.6g}",
            "Qubits": f"{self.qubits:,}",
            "Terms": f"{len(self):,}, of locality {self.locality}",
            "Verdict": self.verdict.status,
            "Used the answer": "yes" if self.used_answer else "no",
        }

    def _arrays(self) -> tuple[NDArray[np.uint16], NDArray[np.uint16], NDArray[np.float64]]:
        weights, qubits, coefficients = self._terms.arrays()
        return np.frombuffer(weights, np.uint16), np.frombuffer(qubits, np.uint16), np.frombuffer(coefficients)
