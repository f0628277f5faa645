"""The engine's gates as a Qiskit circuit."""

import math
from typing import Any

import numpy as np

from . import _engine
from ._libraries import need
from .results import Angles


def qaoa_circuit(
    cost_layers: list[tuple[bytes, bytes]], wires: list[list[int]], chances: list[float], angles: Angles | None
) -> Any:
    """`wires` has the qubit on each wire before the first layer, and after each. `angles` bring their own `chances`."""
    qiskit, qubits = need("qiskit.circuit"), len(chances)
    if angles is None:
        gammas, betas = (qiskit.ParameterVector(name, len(cost_layers)) for name in ("gamma", "beta"))
    elif len(angles.start) == qubits:
        gammas, betas, chances = angles.gammas, angles.betas, angles.start
    else:
        raise _engine.Error(
            f"these angles are for {len(angles.start)} qubits, not {qubits}; use this Hamiltonian's own"
        )
    tilts = [None if chance == 0.5 else 2 * math.asin(math.sqrt(chance)) for chance in chances]

    circuit = qiskit.QuantumCircuit(qubits, qubits)
    for wire, qubit in enumerate(wires[0]):
        if tilts[qubit] is None:
            circuit.h(wire)
        else:
            circuit.ry(tilts[qubit], wire)
    for (gates, coefficients), held, gamma, beta in zip(cost_layers, wires[1:], gammas, betas, strict=True):
        pairs = np.frombuffer(gates, np.int16).reshape(-1, 2).tolist()
        for (control, target), coefficient in zip(pairs, np.frombuffer(coefficients).tolist(), strict=True):
            if control < 0:
                circuit.rz(2 * coefficient * gamma, target)
            else:
                circuit.cx(control, target)
        for wire, qubit in enumerate(held):
            _mix(circuit, wire, tilts[qubit], beta)
    circuit.measure(circuit.qubits, wires[-1])
    return circuit


def _mix(circuit: Any, wire: int, tilt: float | None, beta: Any) -> None:
    """Turns a qubit about its start, which is the x axis where it has no tilt."""
    if tilt is None:
        circuit.rx(2 * beta, wire)
    else:
        circuit.ry(-tilt, wire)
        circuit.rz(2 * beta, wire)
        circuit.ry(tilt, wire)
