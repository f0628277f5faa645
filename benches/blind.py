"""How good the best sample of each formulation is: `blind.py MOQA [tuned|held-out|tight|files] [FIRST_SEED COUNT]`."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from cases import Case, gap_cell, read_model
from textbook import HELD_OUT, TUNED, Floats
from tight import TIGHT

FILES = Path(__file__).parent.parent / "tests/inputs/large"

COLUMNS: dict[str, Callable[[Case], Floats | None]] = {
    "Plain call": Case.plain,
    "`--blind`": Case.blind,
    "`cqm_to_bqm`": Case.by_dimod,
    "Slack": lambda case: case.blind("--formulation", "slack"),
    "Unbalanced": lambda case: case.blind("--formulation", "unbalanced"),
    "MOQA, p = 2": lambda case: case.blind("-p", 2),
    "Rounded": Case.rounded,
}


def measure(case: Case) -> tuple[list[float], float, bool]:
    """Each column's gap, or NaN where it does not apply; the plain call's feasible share; whether HiGHS finished."""
    samples = [sample(case) for sample in COLUMNS.values()]
    scores = [np.array([np.nan]) if points is None else case.model.scores(points) for points in samples]
    known, is_proven = case.best_known()
    best = float(np.nanmin([known, *(column.min() for column in scores)]))
    return (
        [(column.min() - best) / (abs(best) or 1) for column in scores],
        float(np.isfinite(scores[0]).mean()),
        is_proven,
    )


def cases(command: str, group: str, seeds: range) -> Iterator[tuple[str, list[Case]]]:
    for name, make in {"tuned": TUNED, "held-out": HELD_OUT, "tight": TIGHT}.get(group, {}).items():
        yield name, [Case(command, make(np.random.default_rng(seed)), seed) for seed in seeds]
    for path in sorted(FILES.glob("*.lp")) if group == "files" else []:
        if read := read_model(str(path)):
            yield f"`{path.name}`", [Case(command, read[0], seeds[0], str(path), read[1])]


def table(command: str, group: str, seeds: range) -> None:
    headings = [group.capitalize(), *COLUMNS, "Plain call: worst", "feasible", "Proven optima"]
    print(f"| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
    with ProcessPoolExecutor() as pool:
        for name, instances in cases(command, group, seeds):
            gaps, feasible, proven = map(np.array, zip(*pool.map(measure, instances), strict=True))
            cells = [*map(gap_cell, np.median(gaps, axis=0)), gap_cell(gaps[:, 0].max()), f"{np.median(feasible):.0%}"]
            print(f"| {name} | {' | '.join(cells)} | {proven.sum()} of {len(proven)} |", flush=True)


if __name__ == "__main__":
    first, count = map(int, sys.argv[3:5] or ["1", "4"])
    for wanted in sys.argv[2:3] or ["tuned", "held-out", "tight", "files"]:
        table(sys.argv[1], wanted, range(first, first + count))
