"""One cost layer beside Qiskit's: `circuits.py MOQA`.

Qiskit gets the same terms as a `PauliEvolutionGate`, at level 3, with its default synthesis and with Rustiq. Its cell
is the one with fewer CNOTs. Our time is that of the whole command, with the expansion and the file.
"""

import json
import re
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import PauliEvolutionGate
from qiskit.quantum_info import SparsePauliOp
from qiskit.transpiler import CouplingMap
from qiskit.transpiler.passes import HLSConfig

Result = TypeVar("Result")
# Each with its flags for `generate`, and p.
LISTS = [
    row
    for n in (12, 24)
    for row in [
        ("Partition", f"--kind partition --n {n}", 1),
        ("Partition", f"--kind partition --n {n}", 2),
        ("Two random objectives", f"--kind random --n {n}", 2),
        ("Sparse partition", f"--kind partition --n {n} --density {2.88 / n}", 2),
        ("Three parts", f"--kind partition --n {n // 2} --parts 3", 1),
        ("Three parts", f"--kind partition --n {n // 2} --parts 3", 2),
    ]
]
# Rustiq's time grows with the square of the terms.
RUSTIQ_TERMS = 14_000


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def moqa(arguments: str, problem: bytes = b"") -> bytes:
    return subprocess.run([sys.argv[1], *arguments.split()], input=problem, capture_output=True, check=True).stdout


def ours(problem: bytes, p: int, topology: str) -> tuple[int, int, float]:
    file, seconds = timed(partial(moqa, f"expand - -p {p} --budget 0 --format qasm --topology {topology}", problem))
    [(cnots, depth)] = re.findall(rb"has (\d+) CNOTs, at a two-qubit depth of (\d+)", file[:10_000])
    if file.count(b"\ncx ") != int(cnots):
        sys.exit("the header miscounts the gates")
    return int(cnots), int(depth), seconds


def qiskits(listed: dict[str, Any], topology: str, plugin: str) -> tuple[int, int, float]:
    n, terms = listed["qubits"], [("Z" * len(qubits), qubits, coefficient) for qubits, coefficient in listed["terms"]]
    circuit = QuantumCircuit(n)
    circuit.append(PauliEvolutionGate(SparsePauliOp.from_sparse_list(terms, n), 0.4), range(n))
    settings = {
        "basis_gates": ["cx", "rz", "sx", "x"],
        "coupling_map": CouplingMap.from_line(n) if topology == "line" else None,
        "hls_config": HLSConfig(PauliEvolution=[(plugin, {"preserve_order": False})]) if plugin == "rustiq" else None,
    }
    done, seconds = timed(lambda: transpile(circuit, optimization_level=3, seed_transpiler=1, **settings))
    return done.count_ops().get("cx", 0), done.depth(lambda step: step.name == "cx"), seconds


def cells(cnots: int, depth: int, seconds: float) -> str:
    return f"{cnots:,} | {depth:,} | {seconds:.3g} s"


def main() -> None:
    print("| List | p | Qubits | Terms | Topology | CNOTs | Depth | Time | Qiskit's CNOTs | Depth | Time | By |")
    print("|" + " --- |" * 12)
    for name, flags, p in LISTS:
        problem = moqa(f"generate {flags}")
        listed = json.loads(moqa(f"expand - -p {p} --budget 0 --normalize", problem))
        plugins = ["default", "rustiq"] if len(listed["terms"]) <= RUSTIQ_TERMS else ["default"]
        for topology in ("all", "line"):
            best, plugin = min((qiskits(listed, topology, plugin), plugin) for plugin in plugins)
            start = f"{name} | {p} | {listed['qubits']} | {len(listed['terms']):,} | {topology}"
            print(f"| {start} | {cells(*ours(problem, p, topology))} | {cells(*best)} | {plugin} |", flush=True)
    for topology in ("all", "line"):
        found = cells(*ours(moqa("generate --kind random --n 72"), 2, topology))
        print(f"| Two random objectives | 2 | 72 | 1,091,058 | {topology} | {found} | | | | |")


if __name__ == "__main__":
    main()
