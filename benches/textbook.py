"""Seeded textbook models of about 100 bits, and their optima by HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp

Floats = NDArray[np.float64]
Random = np.random.Generator
Row = tuple[Any, str, Any]
SOLVER_SECONDS = 10


@dataclass
class Model:
    """Minimise `max(costs @ x + constants) + Σ w·x_i·x_j` over whole numbers up to `upper`. Products are of bits."""

    costs: Any
    rows: list[Row]
    upper: Any = 1
    pairs: list[tuple[int, int, float]] = field(default_factory=list)
    constants: Any = 0
    # The partition that it stands for, as a problem file.
    graph: dict[str, Any] | None = None

    def __post_init__(self) -> None:
        self.costs = np.atleast_2d(self.costs).astype(float)
        self.size: int = self.costs.shape[1]
        self.upper = np.broadcast_to(self.upper, self.size)
        self.constants = np.broadcast_to(self.constants, len(self.costs))
        self.matrix: Floats = np.array([row[0] for row in self.rows], dtype=float).reshape(-1, self.size)
        self.low = np.array([-np.inf if relation == "<=" else bound for _, relation, bound in self.rows], dtype=float)
        self.high = np.array([np.inf if relation == ">=" else bound for _, relation, bound in self.rows], dtype=float)

    def scores(self, points: Floats) -> Floats:
        """The objective of each point, and infinity where it breaks a row."""
        sums = points @ self.matrix.T
        is_feasible = ((sums >= self.low - 1e-9) & (sums <= self.high + 1e-9)).all(axis=1)
        products = sum(w * points[:, i] * points[:, j] for i, j, w in self.pairs)
        return np.where(is_feasible, (points @ self.costs.T + self.constants).max(axis=1) + products, np.inf)

    def problem(self) -> dict[str, Any]:
        """Its problem file."""
        objectives = zip(self.costs.tolist(), self.constants.tolist(), strict=True)
        return self.graph or {
            "kind": "minmax",
            "domain": "binary",
            "variables": [{"name": f"x{k}", "max": int(most)} for k, most in enumerate(self.upper)],
            "objectives": [{"linear": costs, "constant": c, "pairs": self.pairs} for costs, c in objectives],
            "constraints": [
                {"function": {"linear": weights}, "relation": relation, "bound": float(bound)}
                for weights, (_, relation, bound) in zip(self.matrix.tolist(), self.rows, strict=True)
            ],
        }

    def solve(self, is_whole: bool = True, seconds: float = SOLVER_SECONDS) -> tuple[Floats, bool]:
        """HiGHS's best point, and whether it is proven. The largest cost and each product get a column."""
        n, columns = self.size, self.size + 1 + len(self.pairs)
        unit = np.eye(columns)
        rows = [LinearConstraint(np.pad(self.matrix, ((0, 0), (0, columns - n))), self.low, self.high)]
        rows.append(LinearConstraint(self.costs @ unit[:n] - unit[n], ub=-self.constants))
        for z, (i, j, w) in zip(unit[n + 1 :], self.pairs, strict=True):
            both = LinearConstraint([unit[i] + unit[j] - z], ub=1)
            rows.append(both if w > 0 else LinearConstraint([z - unit[i], z - unit[j]], ub=0))
        found = milp(
            np.r_[np.zeros(n), 1, [w for _, _, w in self.pairs]],
            constraints=[row for row in rows if len(row.A)],
            integrality=(np.arange(columns) < n) & is_whole,
            bounds=Bounds(np.where(unit[n], -np.inf, 0), np.r_[self.upper, np.inf, np.ones(len(self.pairs))]),
            options={"time_limit": seconds},
        )
        return (found.x[:n].round() if is_whole else found.x[:n]), found.status == 0


def one_each(groups: int, choices: int, relation: str = "=", extra: int = 0) -> list[Row]:
    """Each group of neighbouring variables takes one of its choices. `extra` variables follow them."""
    return [(np.pad(row, (0, extra)), relation, 1) for row in np.kron(np.eye(groups), np.ones(choices))]


def loads(sizes: Any) -> Any:
    """For the variables "job j goes to machine m", with `sizes[j, m]`: what they add to each machine."""
    return np.array([(sizes * chosen).ravel() for chosen in np.eye(sizes.shape[1])])


def edges(random: Random, n: int, chance: float) -> list[tuple[int, int]]:
    return [(j, i) for i in range(n) for j in range(i) if random.random() < chance]


def subsets(random: Random, count: int, n: int, density: float, least: int = 1) -> Any:
    found: list[Any] = []
    while len(found) < count:
        found += [row for row in [random.random(n) < density] if row.sum() >= least]
    return np.array(found, dtype=float)


def distances(random: Random, customers: int, sites: int) -> Any:
    points = random.random((customers + sites, 2))
    return (100 * np.linalg.norm(points[:customers, None] - points[customers:], axis=2)).round()


def only_if_open(customers: int, sites: int) -> list[Row]:
    unit = np.eye((customers + 1) * sites)
    return [(unit[k] - unit[customers * sites + k % sites], "<=", 0) for k in range(customers * sites)]


def knapsack(random: Random) -> Model:
    weights = random.integers(10, 100, 100)
    return Model(-np.maximum(weights + random.integers(-15, 30, 100), 1), [(weights, "<=", weights.sum() // 3)])


def five_limits(random: Random) -> Model:
    weights = random.integers(1, 1000, (5, 100))
    values = weights.mean(axis=0).round() + random.integers(0, 501, 100)
    return Model(-values, [(row, "<=", row.sum() // 4) for row in weights])


def set_cover(random: Random) -> Model:
    return Model(random.integers(1, 30, 100), [(row, ">=", 1) for row in subsets(random, 60, 100, 0.08)])


def conflicts(random: Random, chance: float) -> list[Row]:
    return [(np.eye(100)[list(edge)].sum(axis=0), "<=", 1) for edge in edges(random, 100, chance)]


def independent_set(random: Random) -> Model:
    return Model(-random.integers(1, 20, 100), conflicts(random, 0.06))


def agents(random: Random) -> Model:
    room = [(row, "<=", int(0.16 * row.sum())) for row in loads(random.integers(5, 26, (20, 5)))]
    return Model(random.integers(10, 51, 100), one_each(20, 5) + room)


def makespan(random: Random) -> Model:
    return Model(loads(np.outer(random.integers(10, 100, 25), np.ones(4))), one_each(25, 4))


def scenarios(random: Random) -> Model:
    return Model(random.integers(1, 100, (8, 100)), [(np.ones(100), ">=", 25)])


def two_machines(random: Random) -> Model:
    times = random.integers(10, 100, 100)
    return Model([times, -times], [], constants=[0, times.sum()])


def facility_location(random: Random) -> Model:
    costs = np.r_[distances(random, 13, 7).ravel(), random.integers(30, 100, 7)]
    return Model(costs, one_each(13, 7, extra=7) + only_if_open(13, 7))


def setups(random: Random) -> Model:
    """A knapsack whose ten classes each need a set-up, written with a big M."""
    weights = random.integers(10, 100, 100)
    values = np.r_[weights[:90] + random.integers(-9, 40, 90), -random.integers(20, 120, 10)]
    opened = np.c_[np.kron(np.eye(10), np.ones(9)), -10_000 * np.eye(10)]
    return Model(-values, [(weights, "<=", weights.sum() // 3)] + [(row, "<=", 0) for row in opened])


def precedence(random: Random) -> Model:
    weights = random.integers(10, 100, 100)
    order = [(np.eye(100)[later] - np.eye(100)[first], "<=", 0) for first, later in edges(random, 100, 0.025)]
    return Model(-random.integers(1, 100, 100), [(weights, "<=", weights.sum() // 3), *order])


def maximum_coverage(random: Random) -> Model:
    covered = [(row, ">=", 0) for row in np.c_[subsets(random, 60, 40, 0.08), -np.eye(60)]]
    return Model(np.r_[np.zeros(40), -random.integers(1, 20, 60)], [(np.arange(100) < 40, "<=", 8), *covered])


def assignment(random: Random) -> Model:
    columns = [(row, "=", 1) for row in loads(np.ones((10, 10)))]
    return Model(random.integers(10, 100, 100), one_each(10, 10) + columns)


def bin_packing(random: Random) -> Model:
    sizes = np.c_[loads(np.outer(random.integers(15, 50, 13), np.ones(7))), -100 * np.eye(7)]
    return Model(np.arange(98) >= 91, one_each(13, 7, extra=7) + [(row, "<=", 0) for row in sizes])


def quadratic_knapsack(random: Random) -> Model:
    weights = random.integers(1, 51, 100)
    pairs = [(i, j, -float(random.integers(1, 101))) for i, j in edges(random, 100, 0.1)]
    return Model(-random.integers(1, 101, 100), [(weights, "<=", weights.sum() // 3)], pairs=pairs)


def correlated_knapsack(random: Random) -> Model:
    weights = random.integers(1, 100, 100)
    return Model(-(weights + 10), [(weights, "<=", weights.sum() // 2)])


def two_equalities(random: Random) -> Model:
    weights = random.integers(5, 60, 100)
    return Model(random.integers(10, 100, 100), [(weights, "=", weights.sum() // 3), (np.ones(100), "=", 30)])


def shortest_path(random: Random) -> Model:
    """Across a grid of 7 by 8 nodes, with a limit on the time."""
    nodes = np.eye(56).reshape(7, 8, 56)
    arcs = np.r_[(nodes[:-1] - nodes[1:]).reshape(-1, 56), (nodes[:, :-1] - nodes[:, 1:]).reshape(-1, 56)]
    flow = [(row, "=", supply) for row, supply in zip(arcs.T, nodes[0, 0] - nodes[-1, -1], strict=True)]
    return Model(random.integers(1, 30, len(arcs)), [(random.integers(1, 30, len(arcs)), "<=", 170), *flow])


def shifts(random: Random) -> Model:
    """How many people start an eight-hour shift at each hour of the day."""
    at_work = (np.arange(24)[:, None] - np.arange(24)) % 24 < 8
    return Model(random.integers(80, 120, 24), [(row, ">=", random.integers(8, 30)) for row in at_work], upper=15)


def auction(random: Random) -> Model:
    bids = subsets(random, 100, 40, 0.08)
    prices = (bids.sum(axis=1) * random.uniform(10, 30, 100)).round()
    return Model(-prices, [(good, "<=", 1) for good in bids.T])


def multiple_choice(random: Random) -> Model:
    weights = random.integers(10, 100, 100)
    return Model(-(weights + random.integers(-9, 30, 100)), [(weights, "<=", 900), *one_each(20, 5)])


def p_median(random: Random) -> Model:
    costs = np.r_[distances(random, 11, 8).ravel(), np.zeros(8)]
    return Model(costs, [(np.arange(96) >= 88, "=", 3), *one_each(11, 8, extra=8), *only_if_open(11, 8)])


def multiple_knapsack(random: Random) -> Model:
    weights = random.integers(10, 100, 25)
    room = [(row, "<=", random.integers(100, 240)) for row in loads(np.outer(weights, np.ones(4)))]
    return Model(-np.repeat(random.integers(10, 100, 25), 4), one_each(25, 4, "<=") + room)


def unrelated_machines(random: Random) -> Model:
    return Model(loads(random.integers(10, 100, (25, 4))), one_each(25, 4))


def whole_numbers(random: Random) -> Model:
    weights = random.integers(10, 100, (2, 33))
    values = weights.mean(axis=0).round() + random.integers(-9, 30, 33)
    return Model(-values, [(row, "<=", 7 * row.sum() // 3) for row in weights], upper=7)


def knapsack_with_conflicts(random: Random) -> Model:
    weights = random.integers(10, 100, 100)
    return Model(-random.integers(10, 100, 100), [(weights, "<=", weights.sum() // 5), *conflicts(random, 0.04)])


def vertex_cover(random: Random) -> Model:
    return Model(random.integers(10, 100, 100), [(row, ">=", 1) for row, _, _ in conflicts(random, 0.08)])


def multicover(random: Random) -> Model:
    rows = subsets(random, 40, 100, 0.1, least=4)
    return Model(random.integers(1, 30, 100), [(row, ">=", random.integers(1, 4)) for row in rows])


def capacitated_location(random: Random) -> Model:
    demands = np.c_[loads(np.outer(random.integers(5, 35, 15), np.ones(6))), -np.diag(random.integers(80, 160, 6))]
    costs = np.r_[distances(random, 15, 6).ravel(), random.integers(50, 150, 6)]
    return Model(costs, one_each(15, 6, extra=6) + [(row, "<=", 0) for row in demands])


def partition(weights: Any, lengths: Any) -> Model:
    """Both loads have the same products, so the larger is those plus the larger of two linear functions."""
    found = [(int(i), int(j), float(lengths[i, j])) for i, j in zip(*np.nonzero(np.triu(lengths, 1)), strict=True)]
    graph = {"kind": "partition", "vertices": [{"weight": float(weight)} for weight in weights], "edges": found}
    costs, constants = [-weights - 2 * lengths.sum(axis=1), weights], [weights.sum() + lengths.sum(), 0]
    return Model(costs, [], pairs=[(i, j, 2 * length) for i, j, length in found], constants=constants, graph=graph)


def complete_graph(random: Random) -> Model:
    points = random.normal(size=(100, 2))
    return partition(random.normal(size=100), np.linalg.norm(points[:, None] - points, axis=2))


def sparse_graph(random: Random) -> Model:
    lengths = np.triu((random.random((100, 100)) < 0.06) * random.integers(1, 10, (100, 100)), 1)
    return partition(random.integers(1, 10, 100), lengths + lengths.T)


Families = dict[str, Callable[[Random], Model]]
# The constants of the anchored formulation were fitted on these, with the seeds from 1001 up.
TUNED: Families = {
    "Knapsack": knapsack,
    "Knapsack with five limits": five_limits,
    "Set cover": set_cover,
    "Independent set": independent_set,
    "20 jobs for 5 agents": agents,
    "25 jobs on 4 machines": makespan,
    "Eight scenarios": scenarios,
    "100 jobs on 2 machines": two_machines,
    "Facility location": facility_location,
    "Knapsack with set-ups, big M": setups,
    "Knapsack with precedences": precedence,
    "Maximum coverage": maximum_coverage,
    "Assignment": assignment,
    "Bin packing": bin_packing,
    "Quadratic knapsack": quadratic_knapsack,
    "Strongly correlated knapsack": correlated_knapsack,
    "Two equalities": two_equalities,
    "Shortest path with a limit": shortest_path,
    "Shift scheduling": shifts,
    "Combinatorial auction": auction,
    "Complete graph": complete_graph,
    "Sparse graph": sparse_graph,
}
HELD_OUT: Families = {
    "Vertex cover": vertex_cover,
    "Multiple-choice knapsack": multiple_choice,
    "p-median": p_median,
    "Multiple knapsack": multiple_knapsack,
    "Unrelated machines": unrelated_machines,
    "Knapsack of whole numbers": whole_numbers,
    "Knapsack with conflicts": knapsack_with_conflicts,
    "Set multicover": multicover,
    "Capacitated facility location": capacitated_location,
}
