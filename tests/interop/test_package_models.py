"""Random models of each library, beside that library's own evaluation of them."""

import random
from decimal import Decimal

import dimod
import moqa
import networkx as nx
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
import rustworkx as rx
from docplex.mp.model import Model

pytestmark = pytest.mark.filterwarnings("ignore::moqa.MoqaWarning")
SEEDS = range(12)
NAMES = ["gen", "end", "1", "st", "e1", "bin", "Subject_To", "inf", "x_0", "größe", "0", "free"]
LABELS = [7, 0, "0", (1, "a"), "(1, 'a')", 3, "end", " ", frozenset([2]), "é", "e\u0301", -1]


class Recipe:
    """Five variables, of which one is a whole number, with coefficients of 17 digits."""

    def __init__(self, seed, labels):
        self.random = random.Random(seed)
        self.labels = self.random.sample(labels, 5)
        self.whole = self.random.randrange(5)
        self.is_maximised = self.random.random() < 0.5
        self.unit = self.random.choice([1, 1e-13, 1e9])

    def function(self, x, is_quadratic=False):
        order = self.random.sample(range(5), 5)
        linear = sum(self.random.uniform(-1, 1) * x[k] for k in order[:4]) + self.random.uniform(-1, 1)
        return linear + self.random.uniform(-1, 1) * x[order[4]] * x[order[0]] if is_quadratic else linear

    def states(self):
        for _ in range(12):
            yield [self.random.randint(-1, 2) if k == self.whole else self.random.randint(0, 1) for k in range(5)]


def assert_agrees(model, labels, states, evaluate):
    """`evaluate` gives the library's objective at a state, and whether that is feasible."""
    problem = moqa.read(model)
    assert problem.variables == labels
    for state in states:
        values, (objective, is_feasible) = dict(zip(labels, state, strict=True)), evaluate(state)
        score = problem.score(values, budget=0)
        assert (score.feasible_share, problem.decode(values)) == (is_feasible, values)
        if is_feasible:
            assert (score.best.value, score.best.values) == (pytest.approx(objective, rel=1e-13, abs=0), values)


@pytest.mark.parametrize("seed", SEEDS)
def test_docplex(seed):
    recipe, model = Recipe(seed, NAMES), Model()
    x = [
        model.integer_var(-1, 2, name) if k == recipe.whole else model.binary_var(name)
        for k, name in enumerate(recipe.labels)
    ]
    model.set_objective("max" if recipe.is_maximised else "min", recipe.unit * recipe.function(x, True))
    rows = [
        model.add(recipe.function(x, True) <= 0.7),
        model.add_range(-1.1, recipe.function(x), 1.3),
        recipe.function(x) >= -0.6,
        model.add_indicator(x[recipe.whole - 1], x[recipe.whole] + x[recipe.whole - 2] <= 1),
    ]
    model.add_lazy_constraint(rows[2])

    def evaluate(state):
        solution = model.new_solution(dict(zip(x, state, strict=True)))
        return solution.get_value(model.objective_expr), all(row.is_satisfied(solution, 1e-12) for row in rows)

    assert_agrees(model, recipe.labels, recipe.states(), evaluate)


@pytest.mark.parametrize("seed", SEEDS)
def test_pulp(seed):
    recipe = Recipe(seed, NAMES)
    model, labels = pulp.LpProblem(sense=-1 if recipe.is_maximised else 1), sorted(recipe.labels)
    x = [
        model.add_variable(name, *(-1, 2) if k == recipe.whole else (0, 1), "Integer") for k, name in enumerate(labels)
    ]
    model += recipe.unit * (recipe.function(x) + pulp.lpSum(x))
    model += recipe.function(x) <= 0.7
    model += recipe.function(x) >= -0.6

    def evaluate(state):
        model.assignVarsVals(dict(zip(labels, state, strict=True)))
        return model.objective.value(), model.valid()

    assert_agrees(model, labels, recipe.states(), evaluate)


@pytest.mark.parametrize("seed", SEEDS)
def test_pyomo(seed):
    recipe, model = Recipe(seed, NAMES), pyo.ConcreteModel()
    model.x = pyo.Var(recipe.labels, domain=pyo.Binary)
    x = list(model.x.values())
    x[recipe.whole].domain, x[recipe.whole].bounds = pyo.Integers, (-1, 2)
    sense = pyo.maximize if recipe.is_maximised else pyo.minimize
    model.cost = pyo.Objective(expr=recipe.unit * recipe.function(x, True), sense=sense)
    model.one, model.two = (
        pyo.Constraint(expr=recipe.function(x, True) <= 0.7),
        pyo.Constraint(expr=(-1.1, recipe.function(x), 1.3)),
    )

    def evaluate(state):
        for variable, value in zip(x, state, strict=True):
            variable.value = value
        return model.cost(), model.one.slack() >= 0 and model.two.slack() >= 0

    assert_agrees(model, [variable.name for variable in x], recipe.states(), evaluate)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_constrained_quadratic_model(seed):
    recipe, model = Recipe(seed, LABELS), dimod.CQM()
    x = [
        dimod.Integer(label, lower_bound=-1, upper_bound=2) if k == recipe.whole else dimod.Binary(label)
        for k, label in enumerate(recipe.labels)
    ]
    for k, label in enumerate(recipe.labels):
        model.add_variable(*(("INTEGER", label) if k == recipe.whole else ("BINARY", label)), **bounds(k, recipe))
    model.set_objective(recipe.unit * recipe.function(x, True))
    model.add_constraint(recipe.function(x, True) <= 0.7, label=("room", 1))
    model.add_constraint(recipe.function(x) >= -0.6)

    def evaluate(state):
        values = dict(zip(recipe.labels, state, strict=True))
        return model.objective.energy(values), model.check_feasible(values)

    assert_agrees(model, recipe.labels, recipe.states(), evaluate)


def bounds(k, recipe):
    return {"lower_bound": -1, "upper_bound": 2} if k == recipe.whole else {}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_a_binary_quadratic_model(seed, vartype):
    recipe = Recipe(seed, LABELS if seed % 2 else [4, 0, 3, 1, 2])
    model = dimod.generators.gnp_random_bqm(recipe.labels, 0.7, vartype, random_state=seed)
    labels = list(model.variables)
    states = [recipe.random.choices(sorted(model.vartype.value), k=5) for _ in range(8)]
    assert_agrees(model, labels, states, lambda state: (model.energy((state, labels)), True))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("library", ["networkx", "rustworkx"])
def test_graphs(seed, library):
    recipe, graph = Recipe(seed, LABELS[:8] if seed % 2 else [4, 0, 3, 1, 2]), nx.MultiGraph()
    unused = {"ID": 3, "Source": "b", "inf": float("inf"), "label": float("nan")}
    for label in recipe.labels:
        graph.add_node(label, weight=recipe.random.random() * (library == "networkx"), **unused)
    for _ in range(8):
        graph.add_edge(*recipe.random.sample(recipe.labels, 2), weight=recipe.random.random(), **unused)

    def evaluate(state):
        sides = [graph.subgraph(np.array(recipe.labels, dtype=object)[np.equal(state, side)]) for side in (0, 1)]
        return max(2 * side.size("weight") + sum(dict(side.nodes("weight")).values()) for side in sides), True

    model = graph if library == "networkx" else rx.networkx_converter(graph)
    assert_agrees(model, recipe.labels, [recipe.random.choices([0, 1], k=5) for _ in range(8)], evaluate)


def test_what_docplex_adds_stays_apart_from_the_users_variables():
    model = Model()
    x, n = model.binary_var_list(2, name="x"), model.integer_var(0, 5, "n")
    model.add(model.max(x[0] + 2 * x[1], n - 1) <= 4)
    b, y = model.binary_var("b"), model.binary_var("y")
    model.add(b == (n >= 1))
    model.maximize(n + x[0] - x[1] - 2 * b - y)
    best = moqa.solve(model).optimum
    assert (best.value, [best.values[name] for name in ["x_0", "x_1", "n", "b", "y"]]) == (4, [1, 0, 5, 1, 0])


def test_a_model_without_an_objective_is_a_feasibility_problem():
    model, (a, b) = dimod.CQM(), dimod.Binaries("ab")
    model.add_constraint(a - b == 1)
    assert moqa.solve(model).optimum.values == {"a": 1, "b": 0}


def test_what_is_not_supported_is_refused_by_name():
    ordered, soft, cubic, paired = Model(), dimod.CQM(), pyo.ConcreteModel(), pulp.LpProblem()
    ordered.add_sos2(ordered.binary_var_list(3), name="steps")
    soft.add_constraint(dimod.Binary("a") <= 0, label="wish", weight=2)
    cubic.x = pyo.Var(range(3), domain=pyo.Binary)
    cubic.cost = pyo.Objective(expr=cubic.x[0] * cubic.x[1] * cubic.x[2])
    paired.sos1["either"] = {paired.add_variable("a", cat="Binary"): 1}
    for model, name in [(ordered, "steps"), (soft, "wish"), (cubic, "cost"), (paired, "either")]:
        with pytest.raises(moqa.Error, match=f"{name}.* is not supported; "):
            moqa.read(model)


def test_weights_are_used_or_asked_for():
    graph = nx.Graph([(0, 1, {"cost": 5}), (1, 2, {"cost": 7}), (0, 2, {"cost": 9})])
    with pytest.raises(moqa.Error, match='weight="cost", or weight=None'):
        moqa.solve(graph)
    assert [moqa.solve(graph, weight=weight).optimum.value for weight in ("cost", None)] == [10, 2]
    path = rx.generators.path_graph(weights=[3.5, 5.0, 8.0])
    path.update_edge(0, 1, Decimal("0.25"))
    assert moqa.solve(path).optimum.value == 9


def test_a_note_is_a_warning_and_a_question_names_its_keyword():
    with pytest.warns(moqa.MoqaWarning, match="no weight, and got 1") as caught:
        moqa.read(b"a b 2\nb c\nc a 4\n")
    assert caught[0].filename == __file__
    with pytest.raises(moqa.Error, match=r"header=True \(.*header=False"):
        moqa.read("tests/inputs/doubtful/header.csv")


def test_decode_takes_labels_and_refuses_what_is_no_bit():
    problem = moqa.read(np.diag([1, 2]))
    assert problem.decode({1: 0, 0: 1}) == {0: 1, 1: 0}
    with pytest.raises(moqa.Error, match="is not a state"):
        problem.decode([0.9999999, 0])
