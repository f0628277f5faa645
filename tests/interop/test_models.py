"""Random small models, written by the tools that people use and solved by HiGHS."""

import itertools
import json
import runpy
from dataclasses import dataclass, field

import highspy
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
from docplex.mp.model import Model
from scipy.optimize import linear_sum_assignment

INF = float("inf")
KINDS = ["min-max", "max-min", "loads", "slack", "integers", "indicator", "fractions"]


@dataclass
class Spec:
    sign: int = 1
    objective: dict = field(default_factory=dict)
    # name: (low, high, is whole)
    columns: dict = field(default_factory=dict)
    # (low, weights, high)
    rows: list = field(default_factory=list)
    # (bit, its value, weights, high)
    indicators: list = field(default_factory=list)

    def plain_rows(self):
        """For the writers without indicators. No sum here comes near 200."""
        for bit, value, weights, high in self.indicators:
            yield -INF, weights | {bit: 200 if value else -200}, high + 200 * value
        yield from self.rows


def draw(kind, random):
    def whole(low, high):
        return int(random.integers(low, high + 1))

    def weights(low=-6):
        return {name: whole(low, 9) or 1 for name in point}

    def at(row):
        return sum(weight * point[name] for name, weight in row.items())

    spec = Spec(sign=random.choice([1, -1]).item(), columns={f"b{k}": (0, 1, True) for k in range(whole(2, 4))})
    if kind == "integers" or whole(0, 1):
        low = whole(-3, 2)
        spec.columns["crates"] = (low, low + whole(2, 5), True)
    point = {name: whole(low, high) for name, (low, high, _) in spec.columns.items()}
    spec.objective = weights()
    for row in [weights() for _ in range(whole(0, 2))]:
        below, above = at(row) - whole(0, 4), at(row) + whole(0, 4)
        spec.rows.append([(below, row, INF), (-INF, row, above), (below, row, above)][whole(0, 2)])
    if kind in ("min-max", "max-min", "loads"):
        way, is_whole = -1 if kind == "max-min" else 1, kind != "loads" and not whole(0, 2)
        spec.objective = {"T": way * spec.sign * [1, 2, 0.5][whole(0, 2)]}
        spec.columns["T"] = ([0, -INF, 3][whole(0, 2)], [INF, INF, 25][whole(0, 2)], is_whole)
        for k in range(whole(1, 3)):
            load, base, factor = weights(), whole(0, 12), 1 if is_whole else whole(1, 3)
            if kind == "loads":
                spec.columns |= {f"load{k}": (-INF, INF, False), f"idle{k}": (0, INF, False)}
                spec.rows.append((-base, load | {f"load{k}": -1}, -base))
                spec.rows.append((0, {f"load{k}": 1, f"idle{k}": 1, "T": -factor}, 0))
            else:
                side = [way, -way][whole(0, 1)]
                row = {name: side * weight for name, weight in (load | {"T": -factor}).items()}
                spec.rows.append((-INF, row, -side * base) if side == way else (-side * base, row, INF))
    if kind == "slack":
        for k in range(whole(1, 2)):
            row, is_whole = weights(), bool(whole(0, 1))
            spec.columns[f"s{k}"] = (0, [INF, 6][whole(0, 1)], is_whole)
            spec.objective[f"s{k}"] = whole(-2, 3)
            spec.rows.append((at(row) + 2, row | {f"s{k}": [1, 2][whole(0, 1)]}, at(row) + 2))
    if kind == "integers":
        row = weights(1)
        spec.columns["open"], spec.objective["open"] = (0, INF, True), whole(-9, 9)
        spec.rows.append((-INF, row | {"open": whole(6, 12)}, at(row) + whole(0, 20)))
    if kind == "fractions":
        # Rows that the point meets exactly, until a writer cuts their digits.
        for low in [-INF, None]:
            share = [3, 6, 7, 9][whole(0, 3)]
            row = {name: weight / share for name, weight in weights().items()}
            spec.rows.append((low or at(row), row, at(row)))
    if kind == "indicator":
        for bit in ["b0", "b1"]:
            row = {name: weight for name, weight in weights().items() if name != bit}
            spec.indicators.append((bit, whole(0, 1), row, at(row) + whole(-2, 2)))
    return spec


def linear(weights, x):
    return sum(weight * x[name] for name, weight in weights.items())


def finite(bound):
    return None if abs(bound) == INF else bound


def in_highs(spec):
    model = highspy.Highs()
    model.silent()
    kinds = [highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger]
    x = {n: model.addVariable(low, high, type=kinds[whole], name=n) for n, (low, high, whole) in spec.columns.items()}
    for low, weights, high in spec.plain_rows():
        model.addConstr(linear(weights, x) == [low, high])
    model.setObjective(linear(spec.objective, x), highspy.ObjSense(spec.sign))
    return model


def write_highs(spec, path):
    in_highs(spec).writeModel(str(path))


def write_pulp(spec, path):
    model = pulp.LpProblem("random", spec.sign)
    x = {
        name: model.add_variable(name, finite(low), finite(high), "Integer" if whole else "Continuous")
        for name, (low, high, whole) in spec.columns.items()
    }
    model += linear(spec.objective, x)
    for low, weights, high in spec.plain_rows():
        total = linear(weights, x)
        sides = [total >= low] if finite(low) is not None else []
        for side in [total == low] if low == high else sides + ([total <= high] if finite(high) is not None else []):
            model += side
    (model.writeLP if path.suffix == ".lp" else model.writeMPS)(str(path))


def write_pyomo(spec, path):
    model = pyo.ConcreteModel()
    x = {n: pyo.Var(domain=pyo.Integers if w else pyo.Reals, bounds=(a, b)) for n, (a, b, w) in spec.columns.items()}
    for name, variable in x.items():
        model.add_component(name, variable)
    model.goal, model.rows = pyo.Objective(expr=linear(spec.objective, x), sense=spec.sign), pyo.ConstraintList()
    for low, weights, high in spec.plain_rows():
        model.rows.add(linear(weights, x) == low if low == high else (finite(low), linear(weights, x), finite(high)))
    model.write(str(path), io_options={"symbolic_solver_labels": True})


def write_docplex(spec, path):
    model = Model("random")
    x = {}
    for name, (low, high, whole) in spec.columns.items():
        make = model.integer_var if whole else model.continuous_var
        x[name] = model.binary_var(name) if name[0] == "b" else make(max(low, -1e20), min(high, 1e20), name)
    # CPLEX's MPS has no sense, and would negate a maximum.
    sign = spec.sign if path.suffix == ".lp" else 1
    model.set_objective("min" if sign == 1 else "max", sign * spec.sign * linear(spec.objective, x))
    for low, weights, high in spec.rows:
        if low == high:
            model.add(linear(weights, x) == low)
        elif high == INF:
            model.add(linear(weights, x) >= low)
        else:
            model.add_range(max(low, -1e20), linear(weights, x), high)
    for bit, value, weights, high in spec.indicators:
        model.add_indicator(x[bit], linear(weights, x) <= high, value)
    (model.export_as_lp if path.suffix == ".lp" else model.export_as_mps)(str(path))
    return sign * spec.sign


def ground_states(exported):
    bits = np.array(list(itertools.product([0, 1], repeat=exported["num_qubits"])))
    terms = (c * (1 - 2 * bits[:, qubits]).prod(axis=1) for qubits, c in exported["terms"] if qubits)
    energies = sum(terms, np.zeros(len(bits)))
    return bits[energies <= energies.min() + 1e-13 * np.ptp(energies)]


def is_feasible(spec, point):
    sums = [(low, linear(weights, point), high) for low, weights, high in spec.plain_rows()]
    sums += [(low, point[name], high) for name, (low, high, _) in spec.columns.items()]
    wholes = [point[name] for name, (_, _, whole) in spec.columns.items() if whole]
    return all(low - 1e-9 <= total <= high + 1e-9 for low, total, high in sums) and np.allclose(
        wholes, np.round(wholes)
    )


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("write", [write_highs, write_pulp, write_pyomo, write_docplex])
@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_is_that_of_highs_and_right_ground_states_decode_to_it(moqa, tmp_path, kind, write, suffix):
    random = np.random.default_rng(list(f"{kind}{write.__name__}{suffix}".encode()))
    path, right = tmp_path / f"model{suffix}", 0
    for _ in range(10):
        spec = draw(kind, random)
        factor, oracle = write(spec, path) or 1, in_highs(spec)
        oracle.run()
        solution = json.loads(moqa("solve", path, "--json"))
        if oracle.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            assert solution["feasible"] is False, path.read_text()
            continue
        best = pytest.approx(oracle.getObjectiveValue(), abs=1e-5)
        assert factor * solution["optimum"]["value"] == best, path.read_text()
        points, text = [solution["optimum"]["values"]], moqa("expand", path, "--format", "dimod")
        if "matches_optimum: true" in text:
            (tmp_path / "exported.py").write_text(text)
            exported = runpy.run_path(str(tmp_path / "exported.py"))
            points += [exported["decode"](bits) for bits in ground_states(exported)]
            right += 1
        for point in points:
            assert is_feasible(spec, point), path.read_text()
            assert linear(spec.objective, point) == best, path.read_text()
    assert right >= 5


def shapes(f, larger, smaller, size):
    """Objectives to minimise, over four linear functions."""
    return {
        "max": lambda: larger(f[0], f[1], f[2]),
        "min": lambda: -smaller(f[0], f[1], f[2]),
        "abs": lambda: size(f[0] - f[1]),
        "max and a cost": lambda: 2 * larger(f[0], f[1]) + f[2],
        "two abs": lambda: size(f[0]) + 0.5 * size(f[1]) + f[3],
        "spread": lambda: larger(f[0], f[1], f[2]) - smaller(f[0], f[1], f[2]),
        "nested": lambda: larger(size(f[0]), f[1], -smaller(f[2], f[3])),
    }


def with_bounding_variables(new_variable, add):
    """`max`, `min` and `abs` as they are written where a tool lacks them."""

    def extreme(sign, parts):
        variable = new_variable()
        for part in parts:
            add(sign * variable >= sign * part)
        return variable

    return lambda *parts: extreme(1, parts), lambda *parts: extreme(-1, parts), lambda e: extreme(1, [e, -1 * e])


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("writer", ["docplex", "pulp"])
@pytest.mark.parametrize("shape", list(shapes(*[None] * 4)))
def test_maxima_take_no_qubit_and_give_the_optimum_of_highs(moqa, tmp_path, shape, writer, suffix):
    random, path = np.random.default_rng(list(f"{shape}{writer}{suffix}".encode())), tmp_path / f"model{suffix}"
    for _ in range(4):
        weights = random.choice([-9, -5, -2, 1, 3, 4, 7], (4, 6)) / random.choice([1, 1, 3, 6])
        # PuLP leaves an objective's constant out of its files.
        weights[2:, 5] = 0

        def objective(x, *functions, weights=weights):
            f = [sum(w * bit for w, bit in zip(row.tolist(), [*x, 1], strict=True)) for row in weights]
            return shapes(f, *functions)[shape]()

        oracle = highspy.Highs()
        oracle.silent()
        x = [oracle.addBinary() for _ in range(5)]
        oracle.addConstr(sum(x) >= 2)
        oracle.minimize(objective(x, *with_bounding_variables(lambda o=oracle: o.addVariable(-INF), oracle.addConstr)))
        if writer == "docplex":
            model = Model()
            x = model.binary_var_list(5, name="b")
            model.add(sum(x) >= 2)
            model.minimize(objective(x, model.max, model.min, model.abs))
            (model.export_as_lp if suffix == ".lp" else model.export_as_mps)(str(path))
        else:
            model, names = pulp.LpProblem("random"), (f"t{k}" for k in itertools.count())
            x = [model.add_variable(f"b_{k}", 0, 1, "Integer") for k in range(5)]
            model += sum(x) >= 2
            functions = with_bounding_variables(lambda m=model, n=names: m.add_variable(next(n)), model.addConstraint)
            model += objective(x, *functions)
            (model.writeLP if suffix == ".lp" else model.writeMPS)(str(path))
        solution, best = json.loads(moqa("solve", path, "--json")), pytest.approx(oracle.getObjectiveValue(), abs=1e-5)
        bits = [solution["optimum"]["values"][f"b_{k}"] for k in range(5)]
        assert solution["variables"] == 5, path.read_text()
        assert solution["optimum"]["value"] == best, path.read_text()
        assert objective(bits, max, min, abs) == best, path.read_text()


@pytest.mark.parametrize("family", ["planted_equalities", "latin_square", "warehouses"])
def test_the_heuristic_copes_with_equalities_and_big_ms(moqa, monkeypatch, family):
    monkeypatch.syspath_prepend("benches")
    model = runpy.run_path("benches/incumbents.py")[family](np.random.default_rng(1))
    found = json.loads(moqa("solve", "-", "-p", 1, "--json", problem=model.problem()))["optimum"]
    ours, optimum = model.scores(np.array([list(found["values"].values()), model.solve()[0]]))
    assert ours <= 1.02 * optimum


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_the_heuristic_finds_one_of_a_few_feasible_states(moqa, monkeypatch, seed):
    monkeypatch.syspath_prepend("benches")
    model = runpy.run_path("benches/incumbents.py")["alphametic"](np.random.default_rng(seed))
    found = json.loads(moqa("solve", "-", "-p", 1, "--json", problem=model.problem()))["optimum"]
    assert model.scores(np.array([list(found["values"].values())])) == found["value"]


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("writer", ["docplex", "pyomo"])
def test_products_of_whole_numbers(moqa, tmp_path, writer, suffix):
    def objective(a, y, z):
        return 3 * a * z + 2 * z * z - 5 * y * z + y + 7

    def row(a, y, z):
        return a * y + y * y + z * z - z

    path = tmp_path / f"model{suffix}"
    if writer == "docplex":
        model = Model()
        x = model.binary_var("a"), model.integer_var(0, 4, "y"), model.integer_var(-2, 5, "z")
        model.minimize(objective(*x))
        model.add(row(*x) <= 14)
        (model.export_as_lp if suffix == ".lp" else model.export_as_mps)(str(path))
    else:
        model = pyo.ConcreteModel()
        model.x = pyo.Var(range(3), domain=pyo.Integers, bounds=lambda _, k: [(0, 1), (0, 4), (-2, 5)][k])
        model.goal = pyo.Objective(expr=objective(*model.x.values()))
        model.row = pyo.Constraint(expr=row(*model.x.values()) <= 14)
        model.write(str(path))
    points = [x for x in itertools.product(range(2), range(5), range(-2, 6)) if row(*x) <= 14]
    assert json.loads(moqa("solve", path, "--json"))["optimum"]["value"] == min(objective(*x) for x in points)


@pytest.mark.parametrize("side", [6, 8, 10])
def test_assignments_past_the_exact_search_are_feasible_and_near_the_optimum(moqa, side):
    model = runpy.run_path("benches/families.py")["assignment"]
    excess = []
    for seed in range(6):
        problem = model(np.random.default_rng(seed), side * side)
        costs = np.reshape(problem["objective"]["linear"], (side, side))
        found = json.loads(moqa("solve", "-", "-p", 1, "--json", problem=problem))["optimum"]
        chosen = np.reshape([int(bit) for bit in found["bits"]], (side, side))
        assert (chosen.sum(0) == 1).all()
        assert (chosen.sum(1) == 1).all()
        excess.append((costs * chosen).sum() / costs[linear_sum_assignment(costs)].sum() - 1)
    assert np.mean(excess) <= 0.05
