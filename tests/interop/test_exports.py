"""Each export in the real library, on a problem whose every state has its own energy."""

import csv
import io
import json
import re
import runpy

import cirq
import dimod
import numpy as np
import openfermion
import pytest
from qiskit import qasm2, qasm3
from qiskit.circuit.library import RXGate
from qiskit.quantum_info import Statevector

N, P = 5, 3
BITS = np.arange(1 << N)[:, None] >> np.arange(N) & 1
BIG_ENDIAN = BITS @ (1 << np.arange(N)[::-1])
NAMES = ['"""; raise SystemExit #', "back\\slash\\", "two\nlines\r", "Zoë 🚚 \u2028", "\\end{align*} coding: rot13"]


@pytest.fixture(scope="module")
def problem(moqa):
    generated = json.loads(moqa("generate", "--kind", "random", "--n", N, "--objectives", 3))
    return generated | {"domain": "binary", "variables": NAMES, "name": " ".join(NAMES[::-1])}


@pytest.fixture(scope="module")
def objectives(problem, value):
    return np.array([[value(objective, bits) for objective in problem["objectives"]] for bits in BITS])


@pytest.fixture(scope="module")
def energies(moqa, problem, objectives):
    shift = json.loads(moqa("solve", "-", "-p", P, "--json", problem=problem))["shift"]
    found = ((objectives + shift) ** P).sum(1)
    assert len(set(found.round(6))) == len(found)
    return found


def of_terms(terms, n=N):
    spins = 1 - 2 * (np.arange(2**n)[:, None] >> np.arange(n) & 1)
    return sum(coefficient * np.prod(spins[:, list(qubits)], axis=1) for qubits, coefficient in terms)


def load(tmp_path, text):
    (tmp_path / "exported.py").write_text(text, encoding="utf-8")
    return runpy.run_path(str(tmp_path / "exported.py"))


DIAGONALS = {
    "qiskit": lambda h: h.to_matrix().diagonal(),
    "pennylane": lambda h: h.sparse_matrix(wire_order=range(N)).diagonal()[BIG_ENDIAN],
    "cirq": lambda h: h.matrix(cirq.LineQubit.range(N)).diagonal()[BIG_ENDIAN],
    "dimod": lambda h: h.to_binary().energies((BITS, NAMES if set(h.variables) == set(NAMES) else list(range(N)))),
}


@pytest.mark.parametrize("flags", [[], ["--normalize"]])
@pytest.mark.parametrize("library", DIAGONALS)
def test_python_files_have_the_right_energies(moqa, problem, energies, tmp_path, library, flags):
    text = moqa("expand", "-", "-p", P, "--format", library, *flags, problem=problem)
    module = load(tmp_path, text)
    np.testing.assert_allclose(
        module["scale"] * DIAGONALS[library](module["hamiltonian"]) + module["offset"], energies, rtol=1e-11
    )
    assert module["variables"] == NAMES
    assert module["decode"]("01100") == dict(zip(NAMES, [0, 1, 1, 0, 0], strict=True))
    assert text.splitlines()[-1].startswith("#")


@pytest.mark.parametrize("library", DIAGONALS)
def test_an_empty_list_loads(moqa, tmp_path, library):
    flat = {"kind": "minmax", "domain": "spin", "variables": N, "objectives": [{}]}
    module = load(tmp_path, moqa("expand", "-", "-p", 2, "--format", library, problem=flat))
    assert not np.any(DIAGONALS[library](module["hamiltonian"]))


@pytest.mark.parametrize("name", ["pennylane_order.json", "idle.lp"])
def test_every_qubit_is_there_and_in_order(moqa, tmp_path, name):
    def exported(library):
        text = moqa("expand", f"tests/inputs/{name}", "-p", 1, "--normalize", "--format", library)
        return load(tmp_path, text)["hamiltonian"]

    assert exported("pennylane").wires.tolist() == [0, 1, 2]
    for polynomial in (exported("dimod"), exported("dimod").to_binary()):
        assert len(dimod.ExactPolySolver().sample_poly(polynomial).variables) == 3


def test_openfermion_loads_its_file(moqa, problem, energies, tmp_path):
    moqa("expand", "-", "-p", P, "--format", "openfermion", "-o", tmp_path / "h.data", problem=problem)
    operator = openfermion.load_operator("h", str(tmp_path), plain_text=True)
    np.testing.assert_allclose(
        openfermion.get_sparse_operator(operator, N).diagonal()[BIG_ENDIAN], energies, rtol=1e-11
    )


def test_plain_lists_have_the_right_energies(moqa, problem, energies):
    def export(name):
        return moqa("expand", "-", "-p", P, "--format", name, problem=problem)

    def qubits(text):
        return [int(digits) for digits in re.findall(r"\d+", text)]

    body = "".join(line for line in export("latex").split("\n") if not line.startswith("%"))
    assert body.count(r"\end{align*}") == 1
    products = re.findall(r"(-? ?[\d.]+)(?:\\,((?:Z_\{\d\})+))?", body.split("&", 1)[1])
    for terms in (
        json.loads(export("json"))["terms"],
        [(qubits(row["qubits"]), float(row["coefficient"])) for row in csv.DictReader(io.StringIO(export("csv")))],
        [(qubits(product), float(number.replace(" ", ""))) for number, product in products],
    ):
        np.testing.assert_allclose(of_terms(terms), energies, rtol=1e-11)


def measured(circuit):
    """The chance of each value of the classical register."""
    pairs = [(circuit.find_bit(step.clbits[0]).index, step.qubits[0]) for step in circuit.data if step.clbits]
    wires = [circuit.find_bit(qubit).index for _, qubit in sorted(pairs)]
    return Statevector(circuit.remove_final_measurements(inplace=False)).probabilities(wires)


@pytest.mark.parametrize("topology", ["all", "line"])
@pytest.mark.parametrize("threshold", [0, 0.2])
def test_qiskit_runs_the_circuit_as_we_simulate_it(moqa, problem, objectives, threshold, topology):
    flags = ["-", "-p", P, "--threshold", threshold]
    gammas, betas = [0.3, 1e-7, 0.8], [-0.5, 0.2, -0.1]
    angles = ["--gammas", ",".join(map(str, gammas)), "--betas", ",".join(map(str, betas))]

    def export(*more):
        return moqa("expand", *flags, "--topology", topology, "--format", *more, problem=problem)

    cost = of_terms(json.loads(moqa("expand", *flags, "--normalize", problem=problem))["terms"])
    state = np.full(len(cost), len(cost) ** -0.5, dtype=complex)
    for gamma, beta in zip(gammas, betas, strict=True):
        state = Statevector(state * np.exp(-1j * gamma * cost))
        for qubit in range(state.num_qubits):
            state = state.evolve(RXGate(2 * beta), [qubit])
        state = state.data
    ours = json.loads(moqa("simulate", *flags, *angles, "--json", problem=problem))
    inputs = {f"{name}_{k + 1}": each[k] for name, each in [("gamma", gammas), ("beta", betas)] for k in range(3)}
    for circuit in [
        qasm2.loads(export("qasm", *angles), strict=True),
        qasm3.loads(export("qasm3", *angles)),
        qasm3.loads(export("qasm3", "--layers", 3)).assign_parameters(inputs),
    ]:
        chances = measured(circuit)
        np.testing.assert_allclose(chances, abs(state) ** 2, atol=1e-12)
        assert ours["success_probability"] == pytest.approx(chances[objectives.max(1).argmin()], abs=1e-12)
        assert ours["expectation"] == pytest.approx(chances @ cost, abs=1e-12)


@pytest.mark.parametrize("topology", ["all", "line"])
def test_qiskit_counts_the_gates_and_the_depth_of_the_header(moqa, problem, topology):
    text = moqa("expand", "-", "-p", P, "--topology", topology, "--format", "qasm", problem=problem)
    circuit = qasm2.loads(text)
    depth = circuit.depth(lambda step: step.name == "cx")
    assert f"has {circuit.count_ops()['cx']} CNOTs, at a two-qubit depth of {depth}." in text


def test_qiskit_loads_fifty_thousand_terms(moqa, tmp_path):
    large = json.loads(moqa("generate", "--kind", "random", "--n", 20))
    assert (
        len(load(tmp_path, moqa("expand", "-", "-p", 3, "--format", "qiskit", problem=large))["hamiltonian"]) == 60_460
    )
