"""The mean cut that dwave-samplers anneals in a given time: `annealer.py GRAPH SECONDS`."""

import json
import sys
import time
from pathlib import Path
from typing import Any

import dimod
import numpy as np
from dwave.samplers import SimulatedAnnealingSampler

RUNS = 5
SAMPLER: Any = SimulatedAnnealingSampler


def anneal(model: dimod.BinaryQuadraticModel, sweeps: int, seed: int) -> tuple[float, float]:
    """The lowest energy, and the seconds that it took."""
    start = time.perf_counter()
    energy = SAMPLER().sample(model, num_sweeps=sweeps, seed=seed).first.energy
    return float(energy), time.perf_counter() - start


if __name__ == "__main__":
    edges, seconds = json.loads(Path(sys.argv[1]).read_text())["edges"], float(sys.argv[2])
    glass = dimod.BinaryQuadraticModel.from_ising({}, {(i, j): weight for i, j, weight in edges})
    # Its time to set up is not counted against it.
    (_, short), (_, long) = anneal(glass, 1000, 0), anneal(glass, 5000, 0)
    count = round(seconds * 4000 / (long - short))
    energies = [anneal(glass, count, seed)[0] for seed in range(RUNS)]
    print(json.dumps({"sweeps": count, "cut": (sum(weight for _, _, weight in edges) - np.mean(energies)) / 2}))
