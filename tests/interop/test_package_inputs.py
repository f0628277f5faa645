"""The package takes problems in the forms that people have them in."""

import itertools

import dimod
import moqa
import numpy as np
import pandas as pd
import pyomo.environ as pyomo
import pytest
from docplex.mp.model import Model
from qiskit.quantum_info import SparsePauliOp
from qiskit_addon_opt_mapper import OptimizationProblem
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("ignore::moqa.MoqaWarning")

QUBOS = np.random.default_rng(1).integers(-9, 10, (2, 4, 4))
STATES = np.array(list(itertools.product([0, 1], repeat=4)))


def pairs(matrix):
    return {(i, j): weight for (i, j), weight in np.ndenumerate(matrix)}


def shuffled_frame(matrix):
    return pd.DataFrame(matrix)[[2, 0, 3, 1]]


FORMS = [np.array, np.ndarray.tolist, pairs, sparse.csr_array, sparse.coo_matrix, shuffled_frame]


@pytest.mark.parametrize("form", [*FORMS, lambda matrix: dimod.BQM.from_qubo(pairs(matrix))])
@pytest.mark.parametrize("count", [1, 2])
def test_one_qubo_or_several(form, count):
    values = np.einsum("si,mij,sj->sm", STATES, QUBOS[:count], STATES)
    optimum = moqa.solve(form(QUBOS[0]) if count == 1 else [form(matrix) for matrix in QUBOS]).optimum
    state = np.array([optimum.values[k] for k in range(4)])
    assert optimum.value == values.max(axis=1).min()
    assert optimum.objectives == [state @ matrix @ state for matrix in QUBOS[:count]]


def test_a_stack_is_a_list_and_may_be_of_spins():
    assert moqa.read(QUBOS) == moqa.read(list(QUBOS)) == moqa.read(QUBOS.tolist())
    spins = 1 - 2 * STATES
    lowest = np.einsum("si,mij,sj->sm", spins, QUBOS, spins).max(axis=1).min()
    assert moqa.solve(QUBOS, vartype="spin").optimum.value == lowest


def test_labels_are_matched_and_come_back_also_from_a_core():
    first, second = {("a", "a"): -3, ("a", (1, 2)): 1}, {((1, 2), (1, 2)): -2, ("c", "c"): 1}
    assert moqa.solve([first, second]).optimum.values == {"a": 1, (1, 2): 1, "c": 0}
    assert set(moqa.solve(QUBOS, qubits=2).optimum.values) == {0, 1, 2, 3}
    assert set(moqa.solve(moqa.read(QUBOS), qubits=2).optimum.values) == {0, 1, 2, 3}


def test_a_data_frame_that_is_no_matrix_is_read_as_its_table():
    edges = pd.DataFrame({"source": ["a", "b", "c"], "target": ["b", "c", "d"], "weight": [1, 3, 2.5]})
    assert moqa.read(edges) == moqa.read(edges.to_csv(index=False).encode()) == moqa.read(edges.set_index("source"))
    assert moqa.read(edges.iloc[[2, 0]]).variables == ["c", "d", "a", "b"]
    split = moqa.solve(pd.Series({"tent": 5, "stove": 3, "rope": 2})).optimum
    assert split.value == 5 and split.values["stove"] == split.values["rope"] != split.values["tent"]


def test_diagonal_operators_keep_their_energies():
    operators = [SparsePauliOp(["IZZ", "ZZZ", "III"], [1, -2, 0.5]), SparsePauliOp(["ZII", "IIZ"], [1, 3])]
    diagonals = np.array([operator.to_matrix().diagonal().real for operator in operators])
    expanded = moqa.expand(operators, p=2, shift=4).to_qiskit().to_matrix().diagonal()
    np.testing.assert_allclose(expanded, ((diagonals + 4) ** 2).sum(axis=0))
    assert moqa.solve(operators[0]).optimum.value == diagonals[0].min()


@pytest.mark.parametrize(("kind", "products"), [("binary", None), ("binary", {3: {(0, 1, 2): -7}}), ("spin", None)])
def test_qiskits_own_problem(kind, products):
    problem = OptimizationProblem()
    for name in "abc":
        getattr(problem, f"{kind}_var")(name)
    problem.maximize(constant=1, linear=[3, 2, 4], quadratic={(0, 2): -2}, higher_order=products)
    problem.linear_constraint([1, 1, -1], "<=", 1, "room")
    problem.quadratic_constraint([0, 0, 1], {(0, 1): 1}, ">=", 1, "need")
    states = itertools.product([0, 1] if kind == "binary" else [-1, 1], repeat=3)
    best = max(problem.objective.evaluate(list(state)) for state in states if problem.is_feasible(list(state)))
    optimum = moqa.solve(problem).optimum
    assert optimum.value == best == problem.objective.evaluate([optimum.values[name] for name in "abc"])


def test_several_objectives_of_docplex_and_pyomo_give_one_front():
    cplex = Model()
    a, b = cplex.binary_var_list(2, name=["a", "b"])
    cplex.set_multi_objective("max", [a + 2 * b, 3 * a + 4 * b], weights=[1, -1], names=["gain", "cost"])
    model = pyomo.ConcreteModel()
    model.a, model.b = pyomo.Var(domain=pyomo.Binary), pyomo.Var(domain=pyomo.Binary)
    model.gain = pyomo.Objective(expr=model.a + 2 * model.b, sense=pyomo.maximize)
    model.cost = pyomo.Objective(expr=3 * model.a + 4 * model.b)
    for one in [cplex, cplex.export_as_lp_string().encode(), model]:
        front = moqa.front(one)
        assert (front.objectives, front.senses) == (["gain", "cost"], ["max", "min"])
        assert [point.objectives for point in front.points] == [[3, 7], [2, 4], [1, 3], [0, 0]]
    cplex.set_multi_objective("max", [a, b], priorities=[2, 1])
    with pytest.raises(moqa.Error, match="different priorities"):
        moqa.read(cplex)


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ([np.eye(2), np.eye(3)], "2 and 3 rows"),
        ([[1, 2], [3]], "differ in length"),
        ([(0, 1, 2), (1, 2, 5), (0, 2, 1)], "may be edges"),
        ({(0, 1): "heavy"}, "real numbers"),
        ({(0, 1): float("nan")}, "not a finite number"),
        (sparse.eye_array(2, 3), "square"),
        ([], "empty"),
        (SparsePauliOp("XZ"), "not diagonal"),
        (SparsePauliOp("ZZ", 1j), "real numbers"),
        ([dimod.BQM({"a": 1}, {}, 0, "SPIN"), dimod.BQM({"a": 1}, {}, 0, "BINARY")], "change_vartype"),
    ],
)
def test_what_cannot_be_read_says_why(model, words):
    with pytest.raises(moqa.Error, match=words):
        moqa.read(model)
