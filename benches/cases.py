"""One model, and the ways of getting samples for it.

It shares no code with the engine: dwave-samplers anneals the exported terms, and HiGHS reads the files.
"""

import json
import subprocess
import warnings
from dataclasses import dataclass
from typing import Any

import dimod
import highspy
import numpy as np
from dwave.samplers import SimulatedAnnealingSampler
from scipy.sparse import csc_array
from textbook import Floats, Model

READS, SWEEPS = 100, 1000
SAMPLER: Any = SimulatedAnnealingSampler
CONSTRAINED_MODEL: Any = dimod.ConstrainedQuadraticModel


def read_model(path: str) -> tuple[Model, list[str], int] | None:
    """A file as HiGHS reads it, its variables' names, and -1 if it is maximised. `None` if HiGHS cannot read it.

    A real column is what is minimised: the largest of the values that its rows give it.
    """
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    if highs.readModel(path) == highspy.HighsStatus.kError:
        return None
    lp, hessian = highs.getLp(), highs.getModel().hessian_
    entries, shape = (lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_), (lp.num_row_, lp.num_col_)
    matrix, names = csc_array(entries, shape=shape).toarray(), np.array(lp.col_names_)
    is_whole = (np.array(lp.integrality_) == highspy.HighsVarType.kInteger) & (names != "T")
    low, high, upper = np.array(lp.row_lower_), np.array(lp.row_upper_), np.array(lp.col_upper_)[is_whole]
    relations = np.select([low == high, high < np.inf], ["=", "<="], ">=")
    bounds, real = np.where(high < np.inf, high, low), matrix[:, ~is_whole].sum(axis=1)
    rows = [(matrix[k, is_whole], str(relations[k]), bounds[k]) for k in np.flatnonzero(real == 0)]
    if real.any():
        loads = real != 0
        costs, constants = -matrix[loads][:, is_whole] / real[loads, None], bounds[loads] / real[loads]
        return Model(costs, rows, upper, constants=constants), names[is_whole].tolist(), 1
    lower = np.zeros((len(names), len(names)))
    if hessian.dim_:
        lower = csc_array((hessian.value_, hessian.index_, hessian.start_), shape=lower.shape).toarray()
    sign = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1
    pairs = [(int(i), int(j), sign * lower[i, j]) for i, j in zip(*np.nonzero(np.tril(lower, -1)), strict=True)]
    costs = sign * (lp.col_cost_ + np.diag(lower) / 2)
    return Model(costs, rows, upper, pairs, sign * lp.offset_), names.tolist(), sign


def is_qubo(listed: dict[str, Any]) -> bool:
    return all(len(qubits) <= 2 for qubits, _ in listed["terms"])


def decoded(listed: dict[str, Any], bits: Floats, names: list[str]) -> Floats:
    variables = enumerate(listed.get("variables", []))
    codes = listed.get(
        "encoding", [{"name": name, "qubits": [k], "weights": [1], "offset": 0} for k, name in variables]
    )
    values = {code["name"]: code["offset"] + bits[:, code["qubits"]] @ code["weights"] for code in codes}
    return np.array([values[name] for name in names]).T


def gap_cell(gap: float) -> str:
    return "n/a" if np.isnan(gap) else "none" if np.isinf(gap) else f"{gap:.1%}" if gap < 0.1 else f"{gap:,.0%}"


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
        problem = json.dumps(self.model.problem()) if self.path == "-" else ""
        done = subprocess.run(words, input=problem, capture_output=True, text=True)
        if done.returncode not in (0, 1):
            raise SystemExit(f"{words} failed: {done.stderr}")
        return json.loads(done.stdout) if done.returncode == 0 else None

    def anneal(self, bqm: Any) -> Any:
        return SAMPLER().sample(bqm, num_reads=READS, num_sweeps=SWEEPS, seed=self.seed)

    def blind(self, *flags: object) -> Floats | None:
        listed = self.call("expand", "--blind", "--budget", 0, "--max-terms", 100_000, *flags)
        if listed and listed["used_answer"]:
            raise SystemExit(f"the blind call with {flags} used the answer")
        return self.sampled(listed)

    def plain(self) -> Floats | None:
        return self.sampled(self.call("expand"))

    def sampled(self, listed: dict[str, Any] | None) -> Floats | None:
        """Samples of a QUBO, as the model's variables."""
        if listed is None or not is_qubo(listed):
            return None
        fields = dict.fromkeys(range(listed["qubits"]), 0.0) | {q[0]: c for q, c in listed["terms"] if len(q) == 1}
        couplings = {tuple(qubits): c for qubits, c in listed["terms"] if len(qubits) == 2}
        found = self.anneal(dimod.BinaryQuadraticModel.from_ising(fields, couplings))
        bits = (1 - found.record.sample[:, [found.variables.index(k) for k in range(listed["qubits"])]]) / 2
        names = self.names or [f"x{k}" for k in range(self.model.size)]
        return np.asarray(bits) if self.model.graph else decoded(listed, bits, names)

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

    def guessed(self) -> Floats:
        """Uniform guesses. Each then takes the unit step that mends the most, until none mends anything."""
        model, random = self.model, np.random.default_rng(self.seed)
        points = random.integers(0, model.upper + 1, (READS, model.size)).astype(float)
        scales = np.abs(model.matrix).max(axis=1, initial=1e-9)
        rows, columns = np.nonzero(model.matrix)
        entries = model.matrix[rows, columns]

        def violations(sums: Floats, rows: Any) -> Any:
            return np.maximum(np.maximum(model.low[rows] - sums, sums - model.high[rows]), 0) / scales[rows]

        for point in points:
            sums = model.matrix @ point
            while violations(sums, slice(None)).any():
                after = [violations(sums[rows] + step * entries, rows) for step in (-1, 1)]
                gains = np.array([np.bincount(columns, violations(sums[rows], rows) - a, model.size) for a in after])
                gains[np.array([point == 0, point == model.upper])] = 0
                if gains.max() < 1e-9:
                    break
                costs = np.where(gains > gains.max() - 1e-9, np.outer([-1, 1], model.costs.mean(axis=0)), np.inf)
                is_up, column = np.unravel_index(costs.argmin(), costs.shape)
                point[column] += 2 * is_up - 1
                sums = sums + (2 * is_up - 1) * model.matrix[:, column]
        return points

    def best_known(self) -> tuple[float, bool]:
        """And whether it is proven. For a graph it is what our tabu search finds."""
        if self.model.graph:
            bits = (self.call("solve", "-p", 1, "--json") or {})["optimum"]["bits"]
            point, is_proven = np.array(list(bits), dtype=float), False
        else:
            point, is_proven = self.model.solve()
        return float(self.model.scores(point[None])[0]), is_proven
