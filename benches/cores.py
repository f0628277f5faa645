"""By how much a core's own optimum misses the whole problem's: `cores.py MOQA [FIRST_SEED]`.

A cell of a family is the median of three instances of about 100 bits. The whole optimum is HiGHS's best in ten seconds,
or ours where that is better. The constants of the core were set on the seeds from 1001 up.
"""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from math import inf
from pathlib import Path
from statistics import median

import numpy as np
import textbook
from unseen import TIGHT

SIZES = [16, 20, 30]
INSTANCES = 3
CLOSE = 0.03


def optimum(content: bytes, *flags: object) -> float | None:
    """The best feasible value that `solve` finds. Most cores are searched exactly."""
    call = [sys.argv[1], "solve", "-", "--json", "--blind", "--budget", "20", *map(str, flags)]
    done = subprocess.run(call, input=content, capture_output=True, check=False)
    point = json.loads(done.stdout)["optimum"] if done.returncode == 0 else None
    return None if point is None or point.get("violated") else float(point["value"])


def misses(content: bytes, best: float) -> list[float]:
    found = [optimum(content, "--qubits", qubits) for qubits in SIZES]
    return [inf if value is None else abs(value - best) / max(abs(best), 1) for value in found]


def of_instance(model: textbook.Model) -> list[float]:
    content = json.dumps(model.problem()).encode()
    known = [float(model.scores(model.solve()[0][None])[0]), optimum(content)]
    return misses(content, min(value for value in known if value is not None))


def row(name: str, cells: list[float]) -> None:
    print("|", " | ".join([name, *("refused" if miss == inf else f"{miss:.1%}" for miss in cells)]), "|", flush=True)


def main() -> None:
    first, close = int(sys.argv[2]) if sys.argv[2:] else 1, np.zeros(len(SIZES), dtype=int)
    print("| Model |", " | ".join(f"{qubits} qubits" for qubits in SIZES), "|\n|" + " --- |" * (1 + len(SIZES)))
    families = textbook.TUNED | textbook.HELD_OUT
    for name, family in families.items():
        models = [family(np.random.default_rng(seed)) for seed in range(first, first + INSTANCES)]
        with ThreadPoolExecutor(2) as pool:
            cells = [median(column) for column in zip(*pool.map(of_instance, models), strict=True)]
        close += np.array(cells) <= CLOSE
        row(name, cells)
    print("|", " | ".join([f"Families within {CLOSE:.0%}, of {len(families)}", *map(str, close)]), "|")
    for path in sorted(Path("tests/inputs/tight").iterdir()):
        content = path.read_bytes()
        best = TIGHT.get(path.stem, optimum(content))
        if best is not None:
            row(f"`{path.stem}`", misses(content, best))


if __name__ == "__main__":
    main()
