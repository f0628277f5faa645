"""The plain call on large independent sets beside `cqm_to_bqm`, and the scoring of many shots: `large.py COMMAND`."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dimod
import networkx as nx
import numpy as np

RUNS = 3


def measured(*words: str | Path) -> tuple[float, float]:
    """The least seconds of some runs of the command, and its most megabytes."""
    runs = []
    for _ in range(RUNS):
        start = time.perf_counter()
        process = subprocess.Popen([sys.argv[1], *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"moqa {words} failed")
        runs.append((time.perf_counter() - start, usage.ru_maxrss / 1000))
    return min(seconds for seconds, _ in runs), max(megabytes for _, megabytes in runs)


def write_lp(path: Path, objective: list[str], rows: list[str], n: int) -> None:
    binaries = " ".join(f"x{k}" for k in range(n))
    lines = ["Maximize", " + ".join(objective), "Subject To", *rows, "Binaries", binaries, "End"]
    path.write_text("\n".join(lines))


def independent_sets(folder: Path) -> None:
    sizes, ours = (1000, 10_000), []
    # A child's peak memory starts at its parent's, so the command runs before the peer does.
    for n in sizes:
        edges = nx.gnm_random_graph(n, 10 * n, seed=1).edges
        rows = [f"c{k}: x{i} + x{j} <= 1" for k, (i, j) in enumerate(edges)]
        write_lp(folder / f"{n}.lp", [f"x{k}" for k in range(n)], rows, n)
        ours.append(measured("expand", folder / f"{n}.lp", "-o", folder / f"{n}.json"))
    print("| Vertices | Edges | Terms | `moqa expand` | Its memory | `cqm_to_bqm` alone | Ratio |")
    print("| --- " * 7 + "|")
    for n, (seconds, megabytes) in zip(sizes, ours, strict=True):
        model = dimod.lp.load(str(folder / f"{n}.lp"))
        start = time.perf_counter()
        dimod.cqm_to_bqm(model)
        theirs, terms = time.perf_counter() - start, len(json.loads((folder / f"{n}.json").read_text())["terms"])
        cells = f"{seconds:.2f} s | {megabytes:.0f} MB | {theirs:.2f} s | {seconds / theirs:.2f}"
        print(f"| {n:,} | {10 * n:,} | {terms:,} | {cells} |")


def scoring(folder: Path) -> None:
    n, random = 1000, np.random.default_rng(1)
    weights, shots = random.integers(1, 100, (101, n)), (random.random((10_000, n)) < 0.25).astype(int)
    objective, *sums = ([f"{weight} x{k}" for k, weight in enumerate(row)] for row in weights)
    bounds = weights[1:].sum(axis=1) * 28 // 100
    write_lp(folder / "dense.lp", objective, [f"{' + '.join(s)} <= {b}" for s, b in zip(sums, bounds, strict=True)], n)
    times = []
    for count in (1, len(shots)):
        (folder / "shots.csv").write_text("bits\n" + "\n".join("".join(map(str, row)) for row in shots[:count]))
        times.append(measured("score", folder / "dense.lp", folder / "shots.csv", "--bit-order", "first")[0])
    start = time.perf_counter()
    (shots.astype(float) @ weights[1:].T.astype(float) <= bounds).all(axis=1).mean()
    print("\n| One shot | 10,000 shots | Added | NumPy's product alone |\n| --- | --- | --- | --- |")
    print(
        f"| {times[0]:.2f} s | {times[1]:.2f} s | {times[1] - times[0]:.2f} s | {time.perf_counter() - start:.2f} s |"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        independent_sets(Path(name))
        scoring(Path(name))
