"""The peers of the closed form and of the simulator: `simulators.py iqm|qulacs TERMS.json`.

Each prints the seconds of one evaluation or layer at γ = 0.1 and β = −0.3, and the mean energy that it finds.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

GAMMA, BETA = 0.1, -0.3
Terms = list[tuple[list[int], float]]


def fastest(work: Callable[[], Any]) -> float:
    def seconds() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(seconds() for _ in range(5))


def iqm(terms: Terms, _qubits: int) -> tuple[float, float]:
    import dimod
    from iqm.applications.qubo import QUBOInstance
    from iqm.qaoa.backends import EstimatorSingleLayer
    from iqm.qaoa.qubo_qaoa import QUBOQAOA

    # dimod's spin is −Z.
    fields = {qubits[0]: -c for qubits, c in terms if len(qubits) == 1}
    couplings = {tuple(qubits): c for qubits, c in terms if len(qubits) == 2}
    model = dimod.BinaryQuadraticModel(fields, couplings, 0, "SPIN").change_vartype(dimod.BINARY, inplace=False)
    qaoa, estimator = QUBOQAOA(QUBOInstance(model), 1, gammas=[GAMMA], betas=[BETA]), EstimatorSingleLayer()
    return fastest(lambda: estimator.estimate(qaoa)), float(estimator.estimate(qaoa))


def qulacs(terms: Terms, qubits: int) -> tuple[float, float]:
    """It is given the diagonal of the phases, which is not timed."""
    from qulacs import QuantumCircuit, QuantumState, gate

    spins = [1 - 2 * (np.arange(2**qubits) >> qubit & 1).astype(np.int8) for qubit in range(qubits)]
    energies = sum((c * np.prod([spins[k] for k in factors], axis=0) for factors, c in terms), np.zeros(2**qubits))
    layer, state = QuantumCircuit(qubits), QuantumState(qubits)
    layer.add_gate(gate.DiagonalMatrix(list(range(qubits)), np.exp(-1j * GAMMA * energies)))
    for qubit in range(qubits):
        layer.add_RotX_gate(qubit, 2 * BETA)
    seconds = fastest(lambda: layer.update_quantum_state(state))
    state.load(np.full(2**qubits, 2 ** (-qubits / 2), dtype=complex))
    layer.update_quantum_state(state)
    return seconds, float(np.abs(state.get_vector()) ** 2 @ energies)


if __name__ == "__main__":
    listed = json.loads(Path(sys.argv[2]).read_text())
    print(json.dumps({"iqm": iqm, "qulacs": qulacs}[sys.argv[1]](listed["terms"], listed["qubits"])))
