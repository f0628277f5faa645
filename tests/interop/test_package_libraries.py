"""`import moqa` between other libraries' models, operators and samples."""

import itertools

import cirq
import dimod
import moqa
import networkx as nx
import numpy as np
import pennylane as qml
import pulp
import pyomo.environ as pyo
import pytest
import rustworkx as rx
from docplex.mp.model import Model
from qiskit import qasm3
from qiskit.primitives import StatevectorSampler
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.quantum_info import Operator

pytestmark = pytest.mark.filterwarnings("ignore::moqa.MoqaWarning")
ODD_LABELS = [[(0, 1), "(0, 1)", 7, "end"], [3, 1, 0, 2], ["e1", "2", "bin", "größe x"], [10, 30, 20, 0]]


def assert_split(problem, labels):
    """Of a path. A side weighs its vertices and the edges within it."""
    best = moqa.solve(problem).optimum
    sides = [best.values[label] for label in labels]
    assert (best.value, sides) in [(20, [0, 1, 0, 1]), (20, [1, 0, 1, 0])]


@pytest.mark.parametrize("labels", ODD_LABELS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_networkx_nodes_come_back(labels, kind):
    graph = kind()
    graph.add_nodes_from(labels, weight=np.int64(10), label="same", owner=object())
    graph.add_weighted_edges_from(zip(labels, labels[1:], [5, np.float32(1), 4], strict=False))
    assert_split(graph, labels)
    assert moqa.expand(graph).variables == labels


@pytest.mark.parametrize("labels", ODD_LABELS)
def test_rustworkx_payloads_label_the_nodes(labels):
    graph = rx.PyGraph()
    graph.add_nodes_from(labels)
    graph.add_edges_from([(0, 1, 2.5), (1, 2, {"weight": 3})])
    problem = moqa.read(graph)
    assert (problem.variables, "[1, 2, 3.0]" in problem.to_json()) == (labels, True)


def test_rustworkx_indices_label_nodes_with_attributes():
    graph = rx.PyGraph()
    graph.add_nodes_from([{"weight": 10} for _ in range(5)])
    graph.remove_node(1)
    graph.add_edges_from([(0, 2, 5), (2, 3, 1), (3, 4, 4)])
    assert_split(graph, [0, 2, 3, 4])


def test_arrays_are_qubos_graphs_or_numbers():
    assert moqa.solve(np.array([[-1, 3, 0], [0, -2, 0], [0, 0, 1]])).optimum.values == {0: 0, 1: 1, 2: 0}
    assert moqa.solve(np.array([[0, 1, 2], [1, 0, 4], [2, 4, 0]]), from_="adjacency").optimum.value == 2
    assert moqa.solve(np.array([3, 5, 8, 1, 1])).optimum.value == 9


@pytest.mark.parametrize("labels", ODD_LABELS)
@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_a_binary_quadratic_model_goes_round(labels, vartype):
    model = dimod.generators.gnp_random_bqm(labels, 1, vartype, random_state=1)
    model.scale(-1)
    theirs, hamiltonian = dimod.ExactSolver().sample(model), moqa.expand(model)
    for samples in [theirs, dimod.ExactSolver().sample(hamiltonian.to_dimod()).truncate(1)]:
        best = hamiltonian.score(samples).best
        assert (best.value, best.values) == (pytest.approx(theirs.first.energy), theirs.first.sample)


@pytest.mark.parametrize("labels", ODD_LABELS)
def test_a_constrained_quadratic_model_goes_round(labels):
    model, (a, b, c), n = dimod.CQM(), dimod.Binaries(labels[:3]), dimod.Integer(labels[3], upper_bound=5)
    model.set_objective(3 * a * b - 2 * a - 3 * b + 3 * c - 2 * n + 9)
    model.add_constraint(n + 2 * b - c <= 3, label=("room", 1))
    model.add_constraint(a + b + c >= 1)
    expected = (1.0, dict(zip(labels, [1, 0, 0, 3], strict=True)))
    assert (moqa.solve(model).optimum.value, moqa.solve(model).optimum.values) == expected
    assert moqa.score(model, dimod.ExactCQMSolver().sample_cqm(model)).best.values == expected[1]


def test_modelling_languages_keep_their_names_and_constants():
    docplex = Model()
    x = [docplex.binary_var(name) for name in ["job 1", "e2", "job_1"]]
    docplex.minimize(docplex.max(3 * x[0] + 4 * x[1], 9 - 5 * x[1] - x[0]) + x[2] + 10)
    in_pulp = pulp.LpProblem()
    y = [in_pulp.add_variable(name, cat="Binary") for name in ["a", "b_1", "c"]]
    in_pulp += y[0] - 2 * y[1] + y[2] + 16
    in_pyomo = pyo.ConcreteModel()
    in_pyomo.z = z = pyo.Var(["a b", "c", "d"], domain=pyo.Binary)
    in_pyomo.cost = pyo.Objective(expr=z["a b"] - 2 * z["c"] + z["d"] + 16)
    for model, variables in [(docplex, x), (in_pulp, y), (in_pyomo, z.values())]:
        best = moqa.solve(model).optimum
        assert (best.value, [best.values[variable.name] for variable in variables]) == (14, [0, 1, 0])


@pytest.mark.parametrize("p", [1, 3])
def test_each_operator_has_the_energies_of_the_terms(p):
    hamiltonian = moqa.expand(moqa.generate("random", 5), p=p)
    states = np.array(list(itertools.product([0, 1], repeat=5)))
    energies = sum(c * (1 - 2 * states[:, qubits]).prod(axis=1) for qubits, c in hamiltonian.terms)
    model = hamiltonian.to_dimod()
    assert isinstance(model, dimod.BinaryQuadraticModel if p == 1 else dimod.BinaryPolynomial)
    for found in [
        Operator(hamiltonian.to_qiskit()).reverse_qargs().data.diagonal(),
        qml.matrix(hamiltonian.to_pennylane(), wire_order=range(5)).diagonal(),
        hamiltonian.to_cirq().matrix(cirq.LineQubit.range(5)).diagonal(),
        model.energies((1 - 2 * states, range(5))),
    ]:
        np.testing.assert_allclose(found, energies, rtol=1e-10)


@pytest.mark.parametrize("topology", ["all", "line"])
def test_the_circuit_is_the_exported_one(topology):
    hamiltonian, angles = moqa.expand(moqa.generate("random", 5), p=2), [0.1, 0.2, 0.3, -0.4, -0.5, -0.6]
    exported = qasm3.loads(hamiltonian.export("qasm3", layers=3, topology=topology))
    ours, theirs = (circuit.assign_parameters(angles) for circuit in [hamiltonian.to_circuit(3, topology), exported])
    for a, b in zip(ours.data, theirs.data, strict=True):
        assert (a.name, a.params) == (b.name, pytest.approx(b.params))
        assert [ours.find_bit(bit).index for bit in a.qubits + a.clbits] == [
            theirs.find_bit(bit).index for bit in b.qubits + b.clbits
        ]


def test_each_librarys_result_is_scored_in_its_own_order():
    hamiltonian = moqa.expand(np.diag([1, 2, 4]))
    circuit = qasm3.loads('include "stdgates.inc"; qubit[3] q; bit[3] c; x q[0]; c = measure q;')
    result, line = StatevectorSampler().run([circuit], shots=5).result(), cirq.LineQubit.range(3)
    for samples in [
        result,
        result[0],
        result[0].data.c,
        result[0].data.c.get_counts(),
        BasicSimulator().run(circuit, shots=5).result(),
        cirq.sample(cirq.Circuit(cirq.X(line[0]), cirq.measure(*line)), repetitions=5),
        np.tile([True, False, False], (5, 1)),
        [{0: 1, 1: 0, 2: 0}] * 5,
    ]:
        score = hamiltonian.score(samples)
        assert (score.shots, score.best.values) == (5, {0: 1, 1: 0, 2: 0})
