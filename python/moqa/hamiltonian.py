"""A Hamiltonian, and its forms in other libraries."""

from __future__ import annotations

import contextlib
import json
import os
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _engine, _saved
from ._circuits import qaoa_circuit
from ._devices import for_backend
from ._libraries import need
from ._options import flags
from .display import Figure, as_html
from .keywords import CircuitKeywords, GivenAngles, SampleReadingKeywords, ScoringKeywords, Start, takes
from .problem import Problem, linked
from .results import Angles, Judged, Score, Values, Verdict, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

# What the first term lists did not say.
_UNKNOWN = dict.fromkeys(
    ["generator", "shift_rule", "prepared", "parameters", "used_answer", "matches_optimum", "verdict"]
)


class Hamiltonian(Judged):
    """A sum of Pauli-Z terms. Its energy is `scale * sum(terms) + offset`, and bit 0 is spin +1.

    Each key of the term list is an attribute. `moqa.expand` makes one, and `moqa.load` reads one back.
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

    def __init__(self, problem: Problem | None, terms: _engine.Terms) -> None:
        keys = json.loads(terms.header())
        super().__init__(keys)
        vars(self).update({key: None for key in _UNKNOWN if key not in keys})
        self._problem, self._terms = problem, terms
        self.locality: int = terms.size()[1]
        """The most qubits in one term."""
        own = keys.get("variables", [])
        if problem is not None:
            own = [problem._label(name) for name in own or (problem._qubit_names if problem._labels else [])]
        self.variables: list[Hashable] = [*own, *range(len(own), self.qubits)]
        """A label for each qubit: that of its variable, or else its number."""

    @property
    def problem(self) -> Problem:
        """The problem that it was made from."""
        if self._problem is None:
            raise _engine.Error("this term list does not hold its problem; give it, as in load(path, problem=model)")
        return self._problem

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._terms.export([]), self._problem, self._terms.source())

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
        sign = 1 if self._problem is not None and self._problem._engine.has_own_spins() else -1
        if self.locality > 2:
            terms = {tuple(labels[k] for k in qubits): sign ** len(qubits) * c for qubits, c in self.terms}
            return dimod.BinaryPolynomial({(label,): 0.0 for label in labels} | terms, "SPIN")
        weights, qubits, coefficients = self._arrays()
        singles, linear = np.count_nonzero(weights == 1), np.zeros(self.qubits)
        linear[qubits[:singles]] = sign * coefficients[weights == 1]
        pairs = (*qubits[singles:].astype(int).reshape(-1, 2).T, coefficients[weights == 2])
        constant = coefficients[weights == 0].sum()
        return dimod.BinaryQuadraticModel.from_numpy_vectors(linear, pairs, constant, "SPIN", variable_order=labels)

    def to_pandas(self) -> Any:
        """A data frame with the `qubits` and the `coefficient` of each term."""
        return need("pandas").DataFrame(self.terms, columns=["qubits", "coefficient"])

    @takes(GivenAngles, "file")
    def angles(self, layers: int | None = None, start: Start | None = None, **given: Unpack[GivenAngles]) -> Angles:
        """The start and the angles of QAOA that lower the mean energy, at any size. They never use the answer.

        It has one layer unless `layers` says otherwise. `start` is "warm", the default, or "plus". With `gammas` and
        `betas` it gives the mean energy at those angles instead, and the default start is "plus".
        """
        return Angles(json.loads(self._terms.angles(flags({"layers": layers, "start": start, **given}))))

    def to_circuit(
        self,
        layers: int | None = None,
        topology: str | None = None,
        *,
        start: Start | None = None,
        angles: Angles | None = None,
        backend: Any = None,
    ) -> Any:
        """The QAOA circuit of the normalised terms for Qiskit. Classical bit k is qubit k, on whichever wire it ends.

        Given the result of `angles()`, the circuit has that start and those angles. Otherwise it has one layer or
        `layers`, the parameter vectors `beta` and `gamma`, and the start "plus" unless `start` is "warm".
        `topology` is "all", the default, or "line".

        Given a Qiskit `backend`, it is transpiled for that, from each topology unless you name one. The try with the
        best estimated fidelity is kept, and its `metadata` has the gates, the depth and that estimate.
        """
        if angles is not None and (start is not None or layers not in (None, len(angles.gammas))):
            raise _engine.Error("angles bring their own start and layers; leave out start and layers")
        options = {"layers": len(angles.gammas) if angles else layers, "start": start}

        def on(topology: str) -> Any:
            return qaoa_circuit(*self._terms.circuit(flags(options | {"topology": topology})), angles)

        circuits = [on(topology or "all")]
        if backend is not None and topology is None:
            # A sparse list would take more gates on a line than the limit allows, and could not win there anyway.
            with contextlib.suppress(_engine.LimitError):
                circuits.append(on("line"))
        return circuits[0] if backend is None else for_backend(circuits, backend)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes its term list together with its problem, for `moqa.load`."""
        text = self.export()
        _saved.write_whole(
            path, text if self._problem is None else _saved.with_source(text, self._terms, self._problem)
        )

    @takes(SampleReadingKeywords, "score")
    def plot(self, name: str = "plane", samples: Any = None, **options: Unpack[SampleReadingKeywords]) -> Figure:
        """One of the page's figures as SVG: "problem", "plane", "landscape", "samples" or "front".

        Your own `samples` are drawn into the figure.
        """
        return Figure(self._terms.plot(name, None if samples is None else self.problem._with_order(samples, options)))

    @takes(CircuitKeywords, "file")
    def export(self, format: str = "json", **circuit: Unpack[CircuitKeywords]) -> str:
        """The text of a file, such as "json", "csv", "qiskit", "qasm" or "qasm3". The keywords are for a circuit."""
        return self._terms.export(flags({**circuit, "format": format})).decode()

    @takes(ScoringKeywords, "score")
    def score(self, samples: Any, **options: Unpack[ScoringKeywords]) -> Score:
        """Scores samples of it in the problem's own terms, as `Problem.score` does."""
        return self.problem.score(samples, **options)

    @takes(SampleReadingKeywords, "score")
    def recalibrate(self, samples: Any, **options: Unpack[SampleReadingKeywords]) -> Hamiltonian:
        """The anchored Hamiltonian after one step of calibration on samples of it, such as a device's.

        The constraints that they break get larger numbers, and the others smaller ones.
        """
        return warned(Hamiltonian(self.problem, self._terms.recalibrated(*self.problem._with_order(samples, options))))

    def decode(self, bits: Iterable[int | str] | Mapping[Hashable, float]) -> Values:
        """The problem's variables at a state, as `Problem.decode` gives them."""
        if self._problem is not None:
            return self._problem.decode(bits)
        # A term list alone holds the names and the bits of the variables.
        state = [bit in (1, "1") for bit in bits if bit in (0, 1, "0", "1")]
        if len(state) != self.qubits or isinstance(bits, Mapping):
            raise _engine.Error(f"{bits} is not a state; give 0 or 1 for each of {self.qubits} qubits")
        if self.encoding is None:
            return dict(zip(self.variables, map(int, state), strict=True))
        return {
            code.name: code.offset + int(np.dot(code.weights, [state[k] for k in code.qubits]))
            for code in self.encoding
        }

    def link(self, page: str) -> str:
        """The link that opens it on the page that is hosted at this address."""
        return linked(page, self._terms.link())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Hamiltonian) and self._keys == other._keys and self.terms == other.terms

    def __repr__(self) -> str:
        return f"<moqa.Hamiltonian: {'; '.join(f'{key.lower()}: {value}' for key, value in self._summary().items())}>"

    def _repr_html_(self) -> str:
        rows = [*self._summary().items(), *(("Warning", warning) for warning in self.warnings)]
        return as_html([], rows)

    def _summary(self) -> dict[str, str]:
        return {
            "Formulation": self.formulation or f"MOQA, p = {self.p}, shift {self.shift:.6g}",
            "Qubits": f"{self.qubits:,}" + (f", a core of {self.core.whole_qubits:,}" if self.core else ""),
            "Terms": f"{len(self):,}, of locality {self.locality}",
            "Verdict": (self.verdict.status if self.verdict else "not stated")
            + (", for the core" if self.core else ""),
            "Used the answer": {True: "yes", False: "no"}.get(self.used_answer, "not stated"),
        }

    def _arrays(self) -> tuple[NDArray[np.uint16], NDArray[np.uint16], NDArray[np.float64]]:
        weights, qubits, coefficients = self._terms.arrays()
        return np.frombuffer(weights, np.uint16), np.frombuffer(qubits, np.uint16), np.frombuffer(coefficients)


def warned(hamiltonian: Hamiltonian) -> Hamiltonian:
    for warning in hamiltonian.warnings:
        warn(warning)
    return hamiltonian


def _unpickled(term_list: bytes, problem: Problem | None, source: Any) -> Hamiltonian:
    terms, _ = _engine.Terms.load(term_list)
    return Hamiltonian(problem, terms if problem is None else problem._engine.adopt(terms, source))
