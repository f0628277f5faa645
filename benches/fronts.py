"""Pareto fronts: `fronts.py MOQA`.

The first table has the published instances in the folder `fronts` of MOQA_REAL_FILES, beside NSGA-II in equal time.
The second has the share of the front that each p reaches, as the mean of eight random instances of 16 variables.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import moocore
import networkx as nx
import numpy as np
from families import Json, Moqa
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.optimize import minimize
from scipy.optimize import Bounds, LinearConstraint, milp
from textbook import Floats, Random

# The exact front's points, its hypervolume and the reference point, from Kotil and others and from vOptLib.
PUBLISHED = {
    "three_cuts42": (2067, 43_471.704, [-12.137398079531431, -19.64152167587139, -18.33061914071653]),
    "two_profits100": (149, 9_759_731, [0, 0]),
}
POWERS = [1, 2, 4]


def values(function: Json, states: Floats) -> Floats:
    products = sum(weight * states[:, i] * states[:, j] for i, j, weight in function.get("pairs", []))
    total: Floats = function.get("constant", 0) + states @ np.array(function["linear"]) + products
    return total


def by_nsga2(model: Json, seconds: float) -> Floats:
    """Every feasible state that it evaluates counts, and not only its last population. Both models are maximised."""
    rows, seen = model.get("constraints", []), []

    class Peer(Problem):  # type: ignore[misc]
        def _evaluate(self, bits: Any, out: dict[str, Any]) -> None:
            states = bits.astype(float)
            out["F"] = -np.column_stack([values(objective, states) for objective in model["objectives"]])
            excesses = [values(row["function"], states) - row["bound"] for row in rows]
            if excesses:
                out["G"] = np.column_stack(excesses)
            seen.append(-out["F"][np.all(np.array(excesses).reshape(-1, len(states)) <= 0, axis=0)])

    problem = Peer(n_var=model["variables"], n_obj=len(model["objectives"]), n_ieq_constr=len(rows), xl=0, xu=1)
    operators = {"sampling": BinaryRandomSampling(), "crossover": UniformCrossover(), "mutation": BitflipMutation()}
    minimize(problem, NSGA2(pop_size=200, eliminate_duplicates=False, **operators), ("time", seconds), seed=1)
    return np.concatenate(seen)


def exact_front(model: Json) -> set[tuple[int, ...]]:
    """Of a knapsack with two whole profits. HiGHS maximises the first, and each time more is asked of the second."""
    first, second = (np.array(objective["linear"]) for objective in model["objectives"])
    limits = LinearConstraint(model["constraints"][0]["function"]["linear"], ub=model["constraints"][0]["bound"])
    points, least = set[tuple[int, ...]](), 0
    while True:
        demands = [limits, LinearConstraint(second, lb=least)]
        costs = -(first * (second.sum() + 1) + second)
        found = milp(costs, constraints=demands, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0})
        if found.x is None:
            return points
        points.add((round(first @ found.x.round()), least := round(second @ found.x.round())))
        least += 1


def published(moqa: Moqa, folder: Path) -> None:
    print("| Instance | Search | Seconds | Points | Hypervolume |\n| --- | --- | --- | --- | --- |")
    for name, (count, volume, reference) in PUBLISHED.items():
        path, start = folder / f"{name}.json", time.perf_counter()
        ours = np.array([point["objectives"] for point in moqa("front", path, "--json")["points"]])
        seconds = time.perf_counter() - start
        model = json.loads(path.read_text())
        exact = exact_front(model) if "constraints" in model else None
        for search, points in [("`front`", ours), ("NSGA-II", by_nsga2(model, seconds))]:
            front = moocore.filter_dominated(points, maximise=True)
            share = moocore.hypervolume(front, ref=reference, maximise=True) / volume
            right = exact and exact & {tuple(point) for point in front.round().astype(int).tolist()}
            found = f"{len(front):,} found" if right is None else f"{len(right)} right"
            print(f"| `{name}` | {search} | {seconds:.1f} | {found}, of {count:,} | {share:.4%} |")


def cuts(random: Random) -> list[Json]:
    edges = list(nx.random_regular_graph(3, 16, seed=int(random.integers(1 << 30))).edges)
    return [{"pairs": [[i, j, random.normal()] for i, j in edges]} for _ in range(2)]


def dense(count: int) -> Callable[[Random], list[Json]]:
    return lambda random: [{"matrix": np.triu(random.normal(size=(16, 16))).tolist()} for _ in range(count)]


def reach(moqa: Moqa) -> None:
    families = {
        "Two cuts of a 3-regular graph": ("spin", cuts),
        "Two dense quadratics": ("binary", dense(2)),
        "Three dense quadratics": ("binary", dense(3)),
    }
    print("| Problem | Points | Ideal point |", " | ".join(f"p = {p}" for p in POWERS), "|\n|" + " --- |" * 6)
    for name, (domain, family) in families.items():
        problems = [
            {"kind": "minmax", "domain": domain, "variables": 16, "objectives": family(np.random.default_rng(seed))}
            for seed in range(1, 9)
        ]
        for ideal, flags in [("exact", []), ("blind", ["--blind"])]:
            fronts = [moqa("front", "-", "--json", *flags, problem=problem)["points"] for problem in problems]
            lowest = [np.array([point["p"] or np.inf for point in front]) for front in fronts]
            shares = [f"{np.mean([np.mean(powers <= p) for powers in lowest]):.0%}" for p in POWERS]
            print("|", " | ".join([name, f"{np.mean([len(front) for front in fronts]):.0f}", ideal, *shares]), "|")


if __name__ == "__main__":
    if "MOQA_REAL_FILES" in os.environ:
        published(Moqa(sys.argv[1]), Path(os.environ["MOQA_REAL_FILES"], "fronts"))
        print()
    reach(Moqa(sys.argv[1]))
