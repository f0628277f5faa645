"""How often the exported Hamiltonian is right: `families.py MOQA table`, `… comparison`, `… check` or `… problems N`.

The judge shares no code with the engine. It adds up the exported terms, and the problem, at every state.
"""

import json
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Json = dict[str, Any]
Floats = NDArray[np.float64]
Random = np.random.Generator
INSTANCES = 200
SIMULATED = 40
COMPARED = 30
ANNEALING_TIME = 30
CHECKED = 4
BLIND = ("--blind",)
BLIND_MOQA = ("--blind", "-p", 2)


@dataclass
class Moqa:
    command: str

    def __call__(self, *arguments: object, problem: Json | None = None) -> Json:
        call = [self.command, *map(str, arguments)]
        done = subprocess.run(call, input=json.dumps(problem), capture_output=True, text=True, check=True)
        reply: Json = json.loads(done.stdout)
        return reply


def model(sense: str, objective: Any, rows: list[tuple[Any, str, Any]]) -> Json:
    def linear(weights: Any) -> Json:
        return {"linear": [float(weight) for weight in weights]}

    return {
        "kind": "constrained",
        "domain": "binary",
        "variables": len(objective),
        "sense": sense,
        "objective": linear(objective),
        "constraints": [
            {"function": linear(row), "relation": relation, "bound": float(bound)} for row, relation, bound in rows
        ],
    }


def knapsack(random: Random, n: int) -> Json:
    weights = random.integers(1, 20, n)
    return model("max", random.integers(1, 30, n), [(weights, "<=", weights.sum() // 2)])


def independent_set(random: Random, n: int) -> Json:
    edges = [np.eye(n)[i] + np.eye(n)[j] for i in range(n) for j in range(i) if random.random() < 0.25]
    return model("max", random.integers(1, 10, n), [(edge, "<=", 1) for edge in edges])


def set_cover(random: Random, n: int) -> Json:
    rows: list[Any] = []
    while len(rows) < 8:
        rows += [row for row in [random.random(n) < 0.25] if row.any()]
    return model("min", random.integers(1, 10, n), [(row, ">=", 1) for row in rows])


def assignment(random: Random, n: int) -> Json:
    side = int(n**0.5)
    lines = [*np.kron(np.eye(side), np.ones(side)), *np.kron(np.ones(side), np.eye(side))]
    return model("min", random.integers(1, 20, side * side), [(line, "=", 1) for line in lines])


def knapsack_in_grams(random: Random, n: int) -> Json:
    grams = random.integers(100, 2000, n)
    return model("max", random.integers(1, 30, n), [(grams, "<=", grams.sum() // 3), (np.ones(n), "<=", 5)])


FAMILIES: dict[str, str | Callable[[Random, int], Json]] = {
    "Graph partition": "partition",
    "Two random objectives": "random",
    "Knapsack": knapsack,
    "Weighted independent set": independent_set,
    "Weighted set cover": set_cover,
    "Assignment": assignment,
    "Knapsack in grams, at most 5 items": knapsack_in_grams,
}


def instance(moqa: Moqa, family: str, n: int, seed: int) -> Json:
    make = FAMILIES[family]
    if isinstance(make, str):
        return moqa("generate", "--kind", make, "--n", n, "--seed", seed)
    return make(np.random.default_rng(seed), n)


def all_bits(n: int) -> Floats:
    return (np.arange(1 << n)[:, None] >> np.arange(n) & 1).astype(np.float64)


def scores(problem: Json) -> Floats:
    """What the problem minimises at each state, and infinity where a constraint is broken."""
    if problem["kind"] == "partition":
        weights = np.array([vertex["weight"] for vertex in problem["vertices"]])
        sides = [all_bits(len(weights)), 1 - all_bits(len(weights))]
        inside = [sum(2 * w * side[:, i] * side[:, j] for i, j, w in problem.get("edges", [])) for side in sides]
        loads = np.array([side @ weights + edges for side, edges in zip(sides, inside, strict=True)])
        return np.asarray(loads.max(axis=0))
    variables = problem["variables"]
    x = all_bits(variables if isinstance(variables, int) else len(variables))
    x = 1 - 2 * x if problem["domain"] == "spin" else x

    def values(function: Json) -> Floats:
        pairs = sum(w * x[:, i] * x[:, j] for i, j, w in function.get("pairs", []))
        return np.asarray(function.get("constant", 0) + x @ function.get("linear", np.zeros(x.shape[1])) + pairs)

    sign = -1 if problem.get("sense") == "max" else 1
    worst: Floats = np.max([sign * values(f) for f in problem.get("objectives", [problem.get("objective")])], axis=0)
    for row in problem.get("constraints", []):
        surplus = values(row["function"]) - row["bound"]
        worst[{"<=": surplus, ">=": -surplus, "=": abs(surplus)}[row["relation"]] > 1e-9] = np.inf
    return worst


def locality(listed: Json) -> int:
    return max((len(qubits) for qubits, _ in listed["terms"]), default=0)


def is_right(problem: Json, listed: Json) -> bool:
    """Whether every state that ties with the lowest is an optimum."""
    # As a share of the spectrum's width. High powers have true gaps below a billionth of it.
    tie = 1e-9 if locality(listed) <= 4 else 1e-14
    spins = 1 - 2 * all_bits(listed["qubits"])
    energies = sum((c * spins[:, qubits].prod(axis=1) for qubits, c in listed["terms"] if qubits), np.zeros(len(spins)))
    score = scores(problem)
    # A formulation's extra qubits come last, and are not judged.
    lowest = score[np.flatnonzero(energies <= energies.min() + tie * np.ptp(energies)) % len(score)]
    return bool(np.isfinite(score.min()) and lowest.max() <= score.min() + 1e-9)


def judged(moqa: Moqa, problem: Json, *flags: object) -> Json:
    """An export, once its verdict is found to be true."""
    listed = moqa("expand", "-", *flags, problem=problem)
    if is_right(problem, listed) != listed["matches_optimum"]:
        raise SystemExit(f"matches_optimum is wrong with the flags {flags} for {json.dumps(problem)}")
    if "--blind" in flags and listed["used_answer"]:
        raise SystemExit(f"the blind call used the answer for {json.dumps(problem)}")
    return listed


def right_locality(moqa: Moqa, problem: Json, *flags: object) -> float:
    """The most qubits in one term of an export, or infinity if it is wrong."""
    listed = judged(moqa, problem, *flags)
    return locality(listed) if listed["matches_optimum"] else np.inf


def check(moqa: Moqa) -> None:
    """A short run over the ways to get a list. It fails at the first verdict that is not true."""
    calls: list[tuple[object, ...]] = [(), BLIND, BLIND_MOQA, ("-p", 3), ("--threshold", 0.2), ("--budget", 0)]
    verdicts = []
    for family, make in FAMILIES.items():
        baselines: list[tuple[object, ...]] = [] if isinstance(make, str) else [("--formulation", "unbalanced")]
        for seed in range(2001, 2001 + CHECKED):
            problem = instance(moqa, family, 9, seed)
            verdicts += [judged(moqa, problem, *flags)["matches_optimum"] for flags in calls + baselines]
    if len(set(verdicts)) < 2:
        raise SystemExit("all verdicts are the same, so the run shows little")
    print(f"families: {len(verdicts)} passed, 0 failed")


def measure(moqa: Moqa, family: str) -> list[float]:
    problems = [instance(moqa, family, 12, seed) for seed in range(1, INSTANCES + 1)]
    paper = np.array([min(right_locality(moqa, problem, "-p", p) for p in range(1, 5)) for problem in problems])
    blind = np.array([right_locality(moqa, problem, *BLIND) for problem in problems])
    blind_moqa = np.array([right_locality(moqa, problem, *BLIND_MOQA) for problem in problems])
    centred = np.array([right_locality(moqa, problem, "--shift", "centred") for problem in problems])
    chosen = np.array([right_locality(moqa, problem, "--formulation", "moqa") for problem in problems])

    def chance(*flags: object) -> float:
        call = ["simulate", "-", "--json", "--anneal", ANNEALING_TIME, *flags]
        return float(np.mean([moqa(*call, problem=problem)["success_probability"] for problem in problems[:SIMULATED]]))

    shares = [
        float(np.mean(right))
        for right in (blind <= 4, blind <= 2, blind_moqa <= 4, paper <= 4, centred <= 4, chosen <= 4, chosen <= 2)
    ]
    return [*shares, chance("-p", 2), chance()]


def table(moqa: Moqa) -> None:
    headings = [
        "Blind",
        "As a QUBO",
        "Blind MOQA, p = 2",
        "Paper's shift",
        "Centred",
        "Automatic",
        "On two qubits",
        "Chance at p = 2",
        "Chance, automatic",
    ]
    print(f"| Family | {' | '.join(headings)} |\n|{' --- |' * (1 + len(headings))}")
    rows = {family: measure(moqa, family) for family in FAMILIES}
    for family, row in {**rows, "All": list(np.mean(list(rows.values()), axis=0))}.items():
        print(f"| {family} | {' | '.join(f'{share:.1%}' for share in row)} |")


def comparison(moqa: Moqa) -> None:
    """At 10 variables, so that most slacks can be simulated. Sizes and chances are medians."""
    headings = ["Family", "Formulation", "Right", "Qubits", "Locality", "Gates", "Chance", "Recommended"]
    print(f"| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
    for family in FAMILIES:
        found = [
            moqa("compare", "-", "--json", "--qaoa", 2, problem=instance(moqa, family, 10, k + 1))
            for k in range(COMPARED)
        ]
        for rows in zip(*(one["rows"] for one in found), strict=True):
            if rows[0]["qubits"] is None:
                continue
            name, chances = rows[0]["formulation"], [row["success_probability"] for row in rows]
            sizes = [
                f"{np.median([row[key] for row in rows]):,.0f}" for key in ("qubits", "locality", "two_qubit_gates")
            ]
            chance = (
                "too large"
                if 2 * chances.count(None) > COMPARED
                else f"{np.median([c for c in chances if c is not None]):.2%}"
            )
            right = np.mean([row["matches_optimum"] is True for row in rows])
            recommended = np.mean([one["recommended"] == name for one in found])
            print(f"| {family} | {name} | {right:.0%} | {' | '.join(sizes)} | {chance} | {recommended:.0%} |")


if __name__ == "__main__":
    engine = Moqa(sys.argv[1])
    if sys.argv[2] == "table":
        table(engine)
    elif sys.argv[2] == "check":
        check(engine)
    elif sys.argv[2] == "comparison":
        comparison(engine)
    else:
        size = int(sys.argv[3])
        print(json.dumps({name: [instance(engine, name, size, seed) for seed in range(1, 21)] for name in FAMILIES}))
