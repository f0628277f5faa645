"""Each export goes through its library and comes back, as an object and in each way of saving it."""

import json
import random

import cirq
import dimod
import moqa
import networkx as nx
import numpy as np
import pennylane as qml
import pytest
from cirq.contrib.qasm_import import circuit_from_qasm
from qiskit import ClassicalRegister, QuantumCircuit, qasm2, qasm3
from qiskit.primitives import StatevectorSampler
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.quantum_info import Statevector
from qiskit.result import QuasiDistribution

pytestmark = pytest.mark.filterwarnings("ignore::moqa.MoqaWarning")


def model_of(kind, seed):
    draw = random.Random(seed)
    if kind == "spins":
        return moqa.generate("random", 5, seed=seed) | ({"variables": list("badce")} if seed % 2 else {})
    labels = draw.sample([0, 1, 2, 3, 4] if seed % 2 else [(0, "a"), "b", 7, 0, "c d"], 5)
    if kind == "graph":
        graph = nx.Graph()
        graph.add_weighted_edges_from((a, b, draw.random()) for k, a in enumerate(labels) for b in labels[:k])
        return graph
    if kind == "dimod spins":
        return dimod.generators.gnp_random_bqm(labels, 1, "SPIN", random_state=seed)
    model, x = dimod.CQM(), [*dimod.Binaries(labels[:3]), dimod.Integer(labels[3], upper_bound=3)]
    model.set_objective(sum(-draw.random() * variable for variable in x))
    model.add_constraint(sum(draw.randint(1, 4) * variable for variable in x) <= 6)
    return model


@pytest.fixture(params=[(kind, seed) for kind in ["spins", "graph", "dimod spins", "knapsack"] for seed in range(4)])
def case(request):
    """A right Hamiltonian, its optimum, and the bits of that."""
    problem = moqa.read(model_of(*request.param))
    return moqa.expand(problem), moqa.solve(problem).optimum


def saved(data):
    return json.dumps(data, default=lambda array: array.tolist()).encode()


def exported(hamiltonian, format):
    names = {}
    exec(hamiltonian.export(format), names)
    return names


def assert_optimal(case, *all_samples, **options):
    hamiltonian, optimum = case
    for samples in all_samples:
        score = hamiltonian.score(samples, **options)
        assert (score.optimum_share, score.best.value) == (1, pytest.approx(optimum.value)), samples


def lowest(energies, qubits):
    """The bits of the lowest entry of a diagonal, the most significant first."""
    return [int(bit) for bit in f"{np.argmin(np.real(energies)):0{qubits}b}"]


def test_most_cases_score_otherwise_when_reversed():
    kinds = [(kind, seed) for kind in ["spins", "graph", "dimod spins", "knapsack"] for seed in range(4)]
    problems = [moqa.read(model_of(*kind)) for kind in kinds]
    shares = [problem.score([moqa.solve(problem).optimum.bits], bit_order="last").optimum_share for problem in problems]
    assert shares.count(0) >= 10


def test_dimod(case):
    hamiltonian = case[0]
    for model in [hamiltonian.to_dimod(), exported(hamiltonian, "dimod")["hamiltonian"]]:
        is_quadratic = isinstance(model, dimod.BinaryQuadraticModel)
        found = dimod.ExactSolver().sample(model) if is_quadratic else dimod.ExactPolySolver().sample_poly(model)
        ground = found.truncate(1)
        as_bits = ground.change_vartype("BINARY", inplace=False)
        files = [saved(one.to_serializable(pack_samples=packs)) for one in (ground, as_bits) for packs in (True, False)]
        table = ground.to_pandas_dataframe()
        assert_optimal(case, ground, as_bits, ground.first, ground.first.sample, *files, table, table.to_csv().encode())


def test_qiskit(case):
    hamiltonian = case[0]
    for operator in [hamiltonian.to_qiskit(), exported(hamiltonian, "qiskit")["hamiltonian"]]:
        circuit = QuantumCircuit(hamiltonian.qubits)
        for qubit in np.flatnonzero(lowest(operator.to_matrix().diagonal(), hamiltonian.qubits)[::-1]):
            circuit.x(qubit)
        probabilities = Statevector(circuit).probabilities_dict()
        assert_optimal(case, probabilities, QuasiDistribution(probabilities))
        for has_spare_register in (False, True):
            measured = circuit.copy()
            if has_spare_register:
                measured.add_register(ClassicalRegister(hamiltonian.qubits, "spare"))
            measured.measure_all()
            primitive = StatevectorSampler().run([measured], shots=3).result()
            result = BasicSimulator().run(measured, shots=3, memory=True).result()
            data, counts = primitive[0].data, result.get_counts()
            whole = saved({"results": [one.to_dict() for one in result.results]})
            assert_optimal(case, primitive, primitive[0], data, data.meas, result, counts, saved(counts), whole)
            assert_optimal(case, result.get_memory(), data.meas.get_int_counts(), bit_order="last")


def test_cirq_and_pennylane(case):
    hamiltonian = case[0]
    line, wires = cirq.LineQubit.range(hamiltonian.qubits), range(hamiltonian.qubits)
    bits = lowest(exported(hamiltonian, "cirq")["hamiltonian"].matrix(line).diagonal(), len(line))
    flips = [cirq.X(qubit) ** bit for qubit, bit in zip(line, bits, strict=True)]
    result = cirq.sample(cirq.Circuit(flips, cirq.measure(*line, key="m")), repetitions=3)
    assert_optimal(case, result, result.measurements["m"], saved(result.measurements["m"]))

    @qml.qnode(qml.device("default.qubit", wires=wires), shots=3)
    def run():
        matrix = qml.matrix(exported(hamiltonian, "pennylane")["hamiltonian"], wire_order=wires)
        qml.BasisState(np.array(lowest(matrix.diagonal(), len(wires))), wires)
        return qml.sample(), qml.counts()

    rows, counts = run()
    assert_optimal(case, rows, saved(rows), "\n".join(" ".join(f"{bit:.18e}" for bit in row) for row in rows).encode())
    assert_optimal(case, counts, bit_order="first")


def test_our_circuit_scores_the_same_in_qiskit_and_in_cirq(case):
    hamiltonian = case[0]
    text = hamiltonian.export("qasm", gammas=[0.9], betas=[-0.5], topology="line")
    counts = StatevectorSampler(seed=1).run([qasm2.loads(text)], shots=4000).result()
    in_cirq = cirq.sample(circuit_from_qasm(text), repetitions=4000, seed=1)
    exact = moqa.simulate(hamiltonian.problem, gammas=[0.9], betas=[-0.5]).success_probability
    for samples in (counts, in_cirq):
        assert hamiltonian.score(samples).optimum_share == pytest.approx(exact, abs=4 * (exact / 4000) ** 0.5)


def test_right_counts_of_a_slack_circuit_raise_no_doubt():
    hamiltonian = moqa.expand("www/examples/knapsack.json", formulation="slack")
    circuit = qasm2.loads(hamiltonian.export("qasm"))
    for seed in range(3):
        counts = StatevectorSampler(seed=seed).run([circuit], shots=4096).result()[0].join_data().get_counts()
        assert hamiltonian.score(counts).warnings == []


def test_spins_without_labels_get_advice_that_holds():
    hamiltonian = moqa.expand("tests/inputs/samples/pack.lp", blind=True)
    with pytest.raises(moqa.Error, match="give dimod’s sample set itself"):
        hamiltonian.score(dimod.ExactSolver().sample(hamiltonian.to_dimod()).record.sample)


def test_a_qubos_file_defines_a_quadratic_model():
    hamiltonian = moqa.expand("tests/inputs/samples/pack.lp", blind=True)
    assert exported(hamiltonian, "dimod")["bqm"].is_almost_equal(hamiltonian.to_dimod())


def test_ten_layers_are_bound_in_their_order():
    circuit = qasm3.loads(moqa.expand(np.diag([1, 2])).export("qasm3", layers=11))
    assert [int(angle.name.split("_")[1]) for angle in circuit.parameters] == 2 * list(range(1, 12))


def test_a_message_names_pythons_own_keyword():
    problem = moqa.read("www/examples/knapsack.json")
    with pytest.raises(moqa.Error, match='choose bit_order="first"'):
        problem.score(["110000"])
    with pytest.warns(moqa.MoqaWarning, match="set p to auto"):
        moqa.expand(problem, p=4)
