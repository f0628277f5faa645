"""One layer of QAOA on Qiskit's model of the chip Fez: `to_circuit(backend=…)` beside `qaoa_ansatz` at level 3."""

import warnings
from typing import Any

import moqa
import networkx as nx
import numpy as np
from qiskit import transpile
from qiskit.circuit.library import qaoa_ansatz
from qiskit_ibm_runtime.fake_provider import FakeFez

SEEDS = range(3)


def sizes(circuit: Any) -> list[int]:
    def is_pair(step: Any) -> bool:
        return bool(step.operation.num_qubits == 2)

    return [sum(map(is_pair, circuit.data)), circuit.depth(is_pair), circuit.depth()]


def main() -> None:
    warnings.simplefilter("ignore", moqa.MoqaWarning)
    backend, random = FakeFez(), np.random.default_rng(1)
    graphs = {
        "100 vertices of the chip": nx.Graph(list(backend.coupling_map.get_edges())).subgraph(range(100)),
        "3-regular, 80 vertices": nx.random_regular_graph(3, 80, seed=1),
        "Dense, 20 vertices": nx.complete_graph(20),
    }
    print("| QUBO | Two-qubit gates | Two-qubit depth | Depth |\n| --- | --- | --- | --- |")
    for name, graph in graphs.items():
        matrix = np.triu(nx.to_numpy_array(graph) * random.normal(size=(len(graph),) * 2))
        hamiltonian = moqa.expand(matrix, p=1, normalize=True)
        stock = qaoa_ansatz(hamiltonian.to_qiskit())
        stock.measure_all()
        # Qiskit gets the best of a few seeds, in each column apart.
        theirs = np.min([sizes(transpile(stock, backend, optimization_level=3, seed_transpiler=k)) for k in SEEDS], 0)
        pairs = zip(sizes(hamiltonian.to_circuit(backend=backend)), theirs, strict=True)
        print("|", " | ".join([name, *(f"{ours:,} against {other:,}" for ours, other in pairs)]), "|")


if __name__ == "__main__":
    main()
