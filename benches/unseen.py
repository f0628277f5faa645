"""The samples of tight and of public models: `unseen.py MOQA [NAME...]`.

The public ones are in `miplib/` and `qoblib/` under the folder that `MOQA_REAL_FILES` names.
"""

import lzma
import os
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import dimod
import numpy as np
from cases import READS, SWEEPS, Case, decoded, gap_cell, is_qubo, read_model
from textbook import Floats, Model

Scorer = Callable[[Floats], Floats]

# The optima that MIPLIB and QOBLIB publish. For our own files: the best that any solver or sampler has found.
TIGHT = {
    "colours20": 4, "knapsack100x30": 21865, "maxsat20": 2, "partition100": 187, "qap9": 245, "sat50": 0,
    "tour10": 345, "triples9": 5,
}  # fmt: skip
PUBLIC = {
    "gt2": 21166, "lseu": 1120, "misc03": 3360, "mod008": 307, "p0033": 3089, "p0201": 7615, "p0548": 8691,
    "seymour": 423, "stein27": 18, "Addition_025_Tiny": 0, "bhS-03-001": 2, "bqp_a010_t10_orig_b004_l0": -110541,
    "karate": 20, "keller4": 11, "labs012": 10,
}  # fmt: skip
HEADINGS = ["Model", "Best known", "Plain call", "`--blind`", "`cqm_to_bqm`", "Guessing, repaired", "Gap", "Time"]


def annealed(listed: dict[str, Any]) -> Floats:
    """Metropolis on terms of any degree, which dwave-samplers cannot take. It cools as that does."""
    random, n, terms = np.random.default_rng(1), listed["qubits"], [term for term in listed["terms"] if term[0]]
    spins, weights = random.choice([-1, 1], (READS, n)), np.array([weight for _, weight in terms])
    parts = weights * np.array([spins[:, qubits].prod(axis=1) for qubits, _ in terms]).T
    touching = [np.flatnonzero([k in qubits for qubits, _ in terms]) for k in range(n)]
    hottest = 2 * max(np.abs(weights[own]).sum() for own in touching) / np.log(2)
    for temperature in np.geomspace(hottest, 2 * np.abs(weights).min() / np.log(100), SWEEPS):
        for k, own in enumerate(touching):
            flips = np.flatnonzero(-2 * parts[:, own].sum(axis=1) < temperature * random.exponential(size=READS))
            spins[flips, k] *= -1
            parts[np.ix_(flips, own)] *= -1
    return np.asarray((1 - spins) / 2)


def by_dimods_reader(path: str) -> tuple[Scorer, list[str]]:
    """For quadratic constraints, which HiGHS does not read."""
    model: Any = dimod.lp.load(path)
    names = list(model.variables)

    def scores(points: Floats) -> Floats:
        samples = (dict(zip(names, point, strict=True)) for point in points)
        return np.array([model.objective.energy(x) if model.check_feasible(x) else np.inf for x in samples])

    return scores, names


def measure(path: Path, known: float) -> tuple[str, float]:
    """The model's row, and the plain call's gap: infinity without a feasible sample."""
    with tempfile.NamedTemporaryFile(suffix=".lp") as unpacked:
        if path.suffix == ".xz":
            Path(unpacked.name).write_bytes(lzma.decompress(path.read_bytes()))
        read = read_model(unpacked.name if path.suffix == ".xz" else str(path))
        score, names = (read[0].scores, read[1]) if read else by_dimods_reader(unpacked.name)
    model, _, sign = read or (Model([0], []), names, 1)
    case, start = Case(sys.argv[1], model, 1, str(path), names), time.perf_counter()
    plain = case.call("expand")
    seconds = time.perf_counter() - start
    lists = [plain, case.call("expand", "--blind")]
    samples = [decoded(one, annealed(one), names) if one and not is_qubo(one) else case.sampled(one) for one in lists]
    samples += [case.by_dimod(), case.guessed()] if read else []
    scores = [np.array([np.inf]) if points is None else score(points) for points in samples]
    cells = [f"{np.isfinite(s).mean():.0%}: {sign * s.min() + 0:,.6g}" if s.min() < np.inf else "none" for s in scores]
    name = f"`{path.name.split('.')[0]}`{' †' if plain and not is_qubo(plain) else ''}"
    gap, cells = float(scores[0].min() - sign * known) / (abs(known) or 1), [*cells, "n/a", "n/a"][:4]
    return f"| {name} | {known:,} | {' | '.join(cells)} | {gap_cell(gap)} | {seconds:.1f} s |", gap


def table(folders: list[Path], known: dict[str, int]) -> None:
    found = {path.name.split(".")[0]: path for folder in folders for path in folder.iterdir()}
    names = [name for name in known if name in (sys.argv[2:] or found)]
    print(f"\n| {' | '.join(HEADINGS)} |\n|{' --- |' * len(HEADINGS)}")
    gaps = []
    with ProcessPoolExecutor() as pool:
        for row, gap in pool.map(measure, [found[name] for name in names], [known[name] for name in names]):
            print(row, flush=True)
            gaps.append(gap)
    if feasible := [gap for gap in gaps if gap < np.inf]:
        print(f"\nFeasible on {len(feasible)} of {len(gaps)}; the median gap of those is {np.median(feasible):.1%}.")


if __name__ == "__main__":
    table([Path(__file__).parent.parent / "tests/inputs/tight"], TIGHT)
    if published := os.environ.get("MOQA_REAL_FILES"):
        table([Path(published, "miplib"), Path(published, "qoblib")], PUBLIC)
