"""How good the best sample of each blind formulation is: `blind.py MOQA [tuned|held-out|files] [FIRST_SEED COUNT]`.

It shares no code with the engine: dwave-samplers anneals the exported terms, and HiGHS gives the optimum.
"""

import json
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dimod
import numpy as np
from dwave.samplers import SimulatedAnnealingSampler
from textbook import HELD_OUT, TUNED, Floats, Model, read_lp

READS, SWEEPS = 100, 1000
SAMPLER: Any = SimulatedAnnealingSampler
CONSTRAINED_MODEL: Any = dimod.ConstrainedQuadraticModel
FILES = Path(__file__).parent.parent / "tests/inputs/large"


@dataclass
class Case:
    command: str
    model: Model
    seed: int
    # A file is given to the command as it is.
    path: str = "-"
    names: list[str] | None = None

    def call(self, *arguments: object) -> dict[str, Any] | None:
        """`None` where the command refuses."""
        words = [self.command, str(arguments[0]), self.path, *map(str, arguments[1:])]
        done = subprocess.run(words, input=json.dumps(self.model.problem()), capture_output=True, text=True)
        if done.returncode not in (0, 1):
            raise SystemExit(f"{words} failed: {done.stderr}")
        return json.loads(done.stdout) if done.returncode == 0 else None

    def anneal(self, bqm: Any) -> Any:
        return SAMPLER().sample(bqm, num_reads=READS, num_sweeps=SWEEPS, seed=self.seed)

    def exported(self, *flags: object) -> Floats | None:
        """Samples of a blind term list, as the model's variables. Only a QUBO can be sampled."""
        listed = self.call("expand", "--blind", "--budget", 0, "--max-terms", 100_000, *flags)
        if listed is None or any(len(qubits) > 2 for qubits, _ in listed["terms"]):
            return None
        if listed["used_answer"]:
            raise SystemExit(f"the blind call with {flags} used the answer")
        fields = dict.fromkeys(range(listed["qubits"]), 0.0) | {q[0]: c for q, c in listed["terms"] if len(q) == 1}
        couplings = {tuple(qubits): c for qubits, c in listed["terms"] if len(qubits) == 2}
        found = self.anneal(dimod.BinaryQuadraticModel.from_ising(fields, couplings))
        bits = (1 - found.record.sample[:, [found.variables.index(k) for k in range(listed["qubits"])]]) / 2
        plain = [
            {"name": name, "qubits": [k], "weights": [1], "offset": 0}
            for k, name in enumerate(listed.get("variables", []))
        ]
        values = {c["name"]: c["offset"] + bits[:, c["qubits"]] @ c["weights"] for c in listed.get("encoding", plain)}
        names = self.names or [f"x{k}" for k in range(self.model.size)]
        return np.asarray(bits if self.model.graph else np.array([values[name] for name in names]).T)

    def by_dimod(self) -> Floats | None:
        """`cqm_to_bqm` with its default penalty. Several objectives get a whole number T above them."""
        model, cqm = self.model, CONSTRAINED_MODEL()
        if model.graph:
            return None
        x: list[Any] = [
            dimod.Binary(k) if most == 1 else dimod.Integer(k, upper_bound=int(most))
            for k, most in enumerate(model.upper)
        ]

        def linear(weights: Floats) -> Any:
            return dimod.quicksum(weight * x[k] for k, weight in enumerate(weights) if weight)

        costs = [linear(row) + constant for row, constant in zip(model.costs, model.constants, strict=True)]
        worst = costs[0]
        if len(costs) > 1:
            worst = dimod.Integer(
                "T", upper_bound=int((np.maximum(model.costs, 0) @ model.upper + model.constants).max())
            )
            for cost in costs:
                cqm.add_constraint(cost - worst, "<=", 0)
        cqm.set_objective(worst + dimod.quicksum(w * x[i] * x[j] for i, j, w in model.pairs))
        for row, (_, relation, bound) in zip(model.matrix, model.rows, strict=True):
            if row.any():
                cqm.add_constraint(linear(row), relation.replace("=", "==") if relation == "=" else relation, bound)
        with warnings.catch_warnings(action="ignore"):
            bqm, invert = dimod.cqm_to_bqm(cqm)
        samples = map(invert, ({k: int(bit) for k, bit in sample.items()} for sample in self.anneal(bqm).samples()))
        return np.array([[sample.get(k, 0) for k in range(model.size)] for sample in samples], dtype=float)

    def rounded(self) -> Floats | None:
        """HiGHS's linear relaxation, with each variable rounded up or down at random."""
        if self.model.graph:
            return None
        point, _ = self.model.solve(is_whole=False)
        return np.floor(point + np.random.default_rng(self.seed).random((READS, self.model.size)))

    def best_known(self) -> tuple[float, bool]:
        """And whether it is proven. For a graph it is what our tabu search finds."""
        if self.model.graph:
            bits = (self.call("solve", "-p", 1, "--json") or {})["optimum"]["bits"]
            point, is_proven = np.array(list(bits), dtype=float), False
        else:
            point, is_proven = self.model.solve()
        return float(self.model.scores(point[None])[0]), is_proven


COLUMNS: dict[str, Callable[[Case], Floats | None]] = {
    "Anchored": Case.exported,
    "`cqm_to_bqm`": Case.by_dimod,
    "Slack": lambda case: case.exported("--formulation", "slack"),
    "Unbalanced": lambda case: case.exported("--formulation", "unbalanced"),
    "MOQA, p = 2": lambda case: case.exported("-p", 2),
    "Rounded": Case.rounded,
}


def measure(case: Case) -> tuple[list[float], float, bool]:
    """Each column's gap, or NaN where it does not apply; the anchored feasible share; and whether HiGHS finished."""
    samples = [sample(case) for sample in COLUMNS.values()]
    scores = [np.array([np.nan]) if points is None else case.model.scores(points) for points in samples]
    known, is_proven = case.best_known()
    best = float(np.nanmin([known, *(column.min() for column in scores)]))
    return [(column.min() - best) / abs(best) for column in scores], float(np.isfinite(scores[0]).mean()), is_proven


def cases(command: str, group: str, seeds: range) -> Iterator[tuple[str, list[Case]]]:
    for name, make in {"tuned": TUNED, "held-out": HELD_OUT}.get(group, {}).items():
        yield name, [Case(command, make(np.random.default_rng(seed)), seed) for seed in seeds]
    for path in sorted(FILES.glob("*.lp")) if group == "files" else []:
        model, names = read_lp(str(path))
        yield f"`{path.name}`", [Case(command, model, seeds[0], str(path), names)]


def cell(gap: float) -> str:
    return "n/a" if np.isnan(gap) else "none" if np.isinf(gap) else f"{gap:.1%}" if gap < 0.1 else f"{gap:,.0%}"


def table(command: str, group: str, seeds: range) -> None:
    headings = [group.capitalize(), *COLUMNS, "Anchored: worst", "feasible", "Proven optima"]
    print(f"| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
    with ProcessPoolExecutor() as pool:
        for name, instances in cases(command, group, seeds):
            gaps, feasible, proven = map(np.array, zip(*pool.map(measure, instances), strict=True))
            cells = [*map(cell, np.median(gaps, axis=0)), cell(gaps[:, 0].max()), f"{np.median(feasible):.0%}"]
            print(f"| {name} | {' | '.join(cells)} | {proven.sum()} of {len(proven)} |", flush=True)


if __name__ == "__main__":
    first, count = map(int, sys.argv[3:5] or ["1", "10"])
    for wanted in sys.argv[2:3] or ["tuned", "held-out", "files"]:
        table(sys.argv[1], wanted, range(first, first + count))
