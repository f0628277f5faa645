"""How near the heuristic comes to HiGHS's optimum: `incumbents.py FIRST_SEED COUNT MOQA...`, a column for each command.

The families of `textbook.py` are joined by larger ones with big Ms or many equalities.
"""

import json
import subprocess
import sys
import time

import numpy as np
from textbook import HELD_OUT, TUNED, Families, Model, Random, distances, loads, one_each, subsets


def fixed_charges(random: Random) -> Model:
    """Options in 30 groups, each behind a big M, must meet 15 demands."""
    opened = np.c_[np.kron(np.eye(30), np.ones(8)), -9999 * np.eye(30)]
    supplies = np.pad(subsets(random, 15, 240, 0.15) * random.integers(10, 200, (15, 240)), ((0, 0), (0, 30)))
    costs = np.r_[random.integers(5, 100, 240), random.integers(50, 400, 30)]
    return Model(costs, [(row, ">=", row.sum() // 4) for row in supplies] + [(row, "<=", 0) for row in opened])


def set_partition(random: Random) -> Model:
    """Among 300 sets of 40 items, three partitions are planted."""
    planted = [np.eye(10)[random.permutation(40) % 10].T for _ in range(3)]
    sets = random.permutation(np.r_[np.vstack(planted), subsets(random, 270, 40, 0.1)])
    return Model(sets.sum(axis=1) * random.integers(10, 30, 300), [(item, "=", 1) for item in sets.T])


def alphametic(random: Random) -> Model:
    """Ten letters take different digits, so that a weighted sum of them has a given value."""
    weights = random.choice([-1, 1], 10) * (10 ** random.uniform(0, 5, 10)).round()
    digits = [(row, "=", 1) for row in loads(np.ones((10, 10)))]
    total = (np.outer(weights, np.arange(10)).ravel(), "=", weights @ random.permutation(10))
    return Model(np.pad(np.arange(10), (0, 90)), [*one_each(10, 10), *digits, total])


def latin_square(random: Random) -> Model:
    """The cheapest of side 6: 108 equalities."""
    cells = np.eye(216).reshape(6, 6, 6, 216)
    lines = [(row, "=", 1) for axis in range(3) for row in cells.sum(axis=axis).reshape(-1, 216)]
    return Model(random.integers(1, 100, 216), lines)


def warehouses(random: Random) -> Model:
    """25 customers for 10 sites, each with a capacity and a big M."""
    opened = np.c_[loads(np.ones((25, 10))), -10_000 * np.eye(10)]
    demands = np.pad(loads(np.outer(random.integers(5, 35, 25), np.ones(10))), ((0, 0), (0, 10)))
    rows = [(row, "<=", 0) for row in opened] + [(row, "<=", random.integers(80, 160)) for row in demands]
    return Model(
        np.r_[distances(random, 25, 10).ravel(), random.integers(50, 150, 10)], one_each(25, 10, extra=10) + rows
    )


def planted_equalities(random: Random) -> Model:
    """30 sparse rows with small weights, which a random state meets."""
    rows = subsets(random, 30, 120, 0.07, least=4) * random.integers(1, 6, (30, 120))
    planted = random.integers(0, 2, 120)
    return Model(random.integers(1, 100, 120), [(row, "=", row @ planted) for row in rows])


# The constants of the search were chosen on these and on TUNED, with the seeds from 1001 up.
TUNED_HERE: Families = {"Fixed charges, big M": fixed_charges, "Set partition": set_partition, "Alphametic": alphametic}
HELD_OUT_HERE: Families = {
    "Latin square": latin_square,
    "Warehouses, big M": warehouses,
    "Planted equalities": planted_equalities,
}


def gap(command: str, model: Model, optimum: float) -> tuple[float, float]:
    """Relative to the optimum, or to 1 if that is more; infinite without a feasible state. Then the seconds."""
    problem, start = json.dumps(model.problem()), time.perf_counter()
    call = [command, "solve", "-", "-p", "1", "--json"]
    found = json.loads(subprocess.run(call, input=problem, capture_output=True, text=True, check=True).stdout)
    seconds, values = time.perf_counter() - start, (found["optimum"] or {}).get("values")
    value = model.scores(np.array([list(values.values())]))[0] if values else np.inf
    return (value - optimum) / max(abs(optimum), 1), seconds


def main() -> None:
    first, count, commands = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:]
    groups = {f"{name} (tuned)": [family] for name, family in TUNED_HERE.items()}
    groups |= {name: [family] for name, family in HELD_OUT_HERE.items()}
    groups |= {"Textbook models (tuned)": list(TUNED.values()), "Other textbook models": list(HELD_OUT.values())}
    print("| Family | Models |" + " Feasible | Optimal | Mean gap | Time |" * len(commands))
    print("| --- | --- |" + " --- |" * 4 * len(commands))
    for name, families in groups.items():
        models = [family(np.random.default_rng(seed)) for family in families for seed in range(first, first + count)]
        cases = [(model, model.scores(model.solve()[0][None])[0]) for model in models if model.rows]
        cells = [name, str(len(cases))]
        for command in commands:
            gaps, seconds = np.transpose([gap(command, *case) for case in cases])
            met = gaps[np.isfinite(gaps)]
            mean = f"{met.mean():.2%}" if len(met) else ""
            cells += [str(len(met)), str((met < 1e-9).sum()), mean, f"{np.median(seconds):.2f} s"]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
