"""The peers of the benchmark: `peers.py PEER PROBLEM P OURS`.

Each times its own way to the same result, fails if ours differs, and prints its median time and peak memory.
"""

import json
import resource
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Keys = NDArray[np.uint64]
Problem = dict[str, Any]
Objective = tuple[Floats, Floats, float]
"""The matrix A, the vector a and the constant of a function of spins."""

RUNS = 5
BUDGET_SECONDS = 8
KEYS = np.random.default_rng(0).integers(0, 2**63, 2048, dtype=np.uint64)
"""A term is known by the sum of its qubits' keys."""


def timed(work: Callable[[], Any]) -> Any:
    times: list[float] = []
    while len(times) < RUNS and sum(times) < BUDGET_SECONDS:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps({"seconds": statistics.median(times), "bytes": peak}))
    return result


def symmetric(pairs: list[Any], n: int) -> Floats:
    matrix = np.zeros((n, n))
    for i, j, weight in pairs:
        matrix[i, j] += weight / 2
        matrix[j, i] += weight / 2
    return matrix


def shifted_objectives(problem: Problem) -> list[Objective]:
    if problem["kind"] == "partition":
        weights = np.array([vertex["weight"] for vertex in problem["vertices"]])
        edges = 2 * symmetric(problem["edges"], len(weights))
        field, constant = (edges.sum(1) + weights) / 2, (edges.sum() + 2 * weights.sum()) / 4
        objectives = [(edges / 4, field, constant), (edges / 4, -field, constant)]
    else:
        n = problem["variables"]
        objectives = [
            (symmetric(f["pairs"], n), np.array(f.get("linear", np.zeros(n))), f.get("constant", 0))
            for f in problem["objectives"]
        ]

    def floor(matrix: Floats, field: Floats, constant: float) -> float:
        bordered = np.block([[matrix, field[:, None] / 2], [field[None] / 2, np.zeros((1, 1))]])
        return float(len(bordered) * np.linalg.eigvalsh(bordered)[0] + constant)

    shift = -min(floor(*objective) for objective in objectives)
    return [(matrix, field, constant + shift) for matrix, field, constant in objectives]


def spins(bits: int) -> Floats:
    return np.asarray(1.0 - 2.0 * (np.arange(1 << bits)[:, None] >> np.arange(bits) & 1))


def landscape(matrix: Floats, field: Floats, constant: float) -> Floats:
    """All energies, as one matrix product of the two half-states."""
    cut = len(field) // 2
    low, high = spins(cut), spins(len(field) - cut)
    values = high @ (2 * matrix[cut:, :cut]) @ low.T
    values += ((low @ matrix[:cut, :cut] + field[:cut]) * low).sum(1)
    values += ((high @ matrix[cut:, cut:] + field[cut:]) * high).sum(1)[:, None] + constant
    return np.asarray(values.ravel())


def check_terms(keys: Keys, coefficients: Floats, ours: Path) -> None:
    table = {f"Z{qubit}": int(key) for qubit, key in enumerate(KEYS)} | {"I": 0}
    rows = [line.split(",") for line in ours.read_text().splitlines()[1:]]
    our_keys = np.array([sum(map(table.__getitem__, row[1].split())) % 2**64 for row in rows], dtype=np.uint64)
    _, places = np.unique(np.concatenate([keys, our_keys]), return_inverse=True)
    differences = np.bincount(places, np.concatenate([coefficients, [-float(row[0]) for row in rows]]))
    if np.abs(differences).max() > 1e-12 * np.abs(coefficients).max():
        sys.exit(f"the coefficients differ by {np.abs(differences).max()}")


def higher_objectives(problem: Problem) -> list[Any]:
    """Of spins with longer products, or of four parts. The file brings our shift, which spares Qiskit that work."""
    from qiskit.quantum_info import SparseObservable

    if problem["kind"] == "minmax":
        lists = [[("Z" * len(qubits), qubits, weight) for qubits, weight in f["terms"]] for f in problem["objectives"]]
        return [
            SparseObservable.from_sparse_list([*own, ("", [], problem["shift"])], problem["variables"]) for own in lists
        ]

    def load(part: int) -> Any:
        def inside(vertex: int) -> list[tuple[list[int], float]]:
            subsets = [[], [0], [1], [0, 1]]
            return [([2 * vertex + k for k in own], (-1) ** sum(part >> k & 1 for k in own) / 4) for own in subsets]

        terms = [(a, vertex["weight"] * x) for k, vertex in enumerate(problem["vertices"]) for a, x in inside(k)]
        terms += [(a + b, 2 * w * x * y) for i, j, w in problem["edges"] for a, x in inside(i) for b, y in inside(j)]
        listed = [("Z" * len(qubits), qubits, weight) for qubits, weight in [*terms, ([], problem["shift"])]]
        return SparseObservable.from_sparse_list(listed, 2 * len(problem["vertices"])).simplify()

    return [load(part) for part in range(4)]


def quadratic_objectives(problem: Problem) -> list[Any]:
    from qiskit.quantum_info import SparseObservable

    def observable(matrix: Floats, field: Floats, constant: float) -> Any:
        terms: list[Any] = [("", [], constant + np.trace(matrix))]
        terms += [("Z", [k], field[k]) for k in np.flatnonzero(field)]
        terms += [("ZZ", [i, j], 2 * matrix[i, j]) for i, j in np.argwhere(np.triu(matrix, 1))]
        return SparseObservable.from_sparse_list(terms, len(field))

    return [observable(*objective) for objective in shifted_objectives(problem)]


def qiskit(problem: Problem, p: int, ours: Path) -> None:
    is_higher = "parts" in problem or any("terms" in f for f in problem.get("objectives", []))

    def expand() -> Any:
        powers = []
        for factor in higher_objectives(problem) if is_higher else quadratic_objectives(problem):
            power = factor
            for _ in range(p - 1):
                power = power.compose(factor).simplify()
            powers.append(power)
        return sum(powers[1:], powers[0]).simplify()

    total = timed(expand)
    running = np.concatenate([np.zeros(1, np.uint64), np.cumsum(KEYS[np.asarray(total.indices)])])
    check_terms(np.diff(running[np.asarray(total.boundaries)]), np.asarray(total.coeffs).real, ours)


def numpy(problem: Problem, p: int, ours: Path) -> None:
    def expand() -> tuple[Any, Floats]:
        objectives = shifted_objectives(problem)
        n = len(objectives[0][1])
        values = np.zeros(1 << n)
        for objective in objectives:
            values += landscape(*objective) ** p
        for qubit in range(n):
            halves = values.reshape(-1, 2, 1 << qubit)
            difference = halves[:, 0] - halves[:, 1]
            halves[:, 0] += halves[:, 1]
            halves[:, 1] = difference
        masks = np.flatnonzero(np.bitwise_count(np.arange(1 << n)) <= 2 * p)
        return masks, values[masks] / (1 << n)

    masks, coefficients = timed(expand)
    keys = ((masks[:, None] >> np.arange(32) & 1).astype(np.uint64) * KEYS[:32]).sum(1)
    check_terms(keys, coefficients, ours)


def study(problem: Problem, last_p: int, ours: Path) -> None:
    def minima() -> list[int]:
        values = np.array([landscape(*objective) for objective in shifted_objectives(problem)])
        values /= values.max(0).min()
        powers, found = np.ones_like(values), []
        for _ in range(last_p):
            powers *= values
            found.append(int(powers.sum(0).argmin()))
        return found

    if timed(minima) != [int(bits[::-1], 2) for bits in json.loads(ours.read_text())]:
        sys.exit("the minima differ")


def statevector(claim: Problem, _p: int, ours: Path) -> None:
    from qiskit import qasm2
    from qiskit.quantum_info import SparsePauliOp, Statevector

    circuit = qasm2.load(ours).remove_final_measurements(inplace=False)
    terms = [("Z" * len(qubits), qubits, coefficient) for qubits, coefficient in claim["terms"]]
    state = timed(lambda: Statevector(circuit))
    if (
        abs(state.expectation_value(SparsePauliOp.from_sparse_list(terms, claim["qubits"])) - claim["expectation"])
        > 1e-9
    ):
        sys.exit("the expectations differ")


if __name__ == "__main__":
    name, problem_path, level, ours_path = sys.argv[1:]
    peers = {"qiskit": qiskit, "numpy": numpy, "study": study, "statevector": statevector}
    peers[name](json.loads(Path(problem_path).read_text()), int(level), Path(ours_path))
