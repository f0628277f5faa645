"""dwave-samplers on a term list, beside our samples of it: `sampler.py TERMS SAMPLES`."""

import json
import sys
import time
from pathlib import Path
from typing import Any

import dimod
import numpy as np
from dwave.samplers import SimulatedAnnealingSampler

READS, SWEEPS = 100, 1000
SAMPLER: Any = SimulatedAnnealingSampler


def quality(energies: list[Any]) -> list[float]:
    """The best and the mean of a run's reads, each averaged over the runs."""
    return [float(np.mean(np.min(energies, axis=1))), float(np.mean(energies))]


if __name__ == "__main__":
    listed, our_runs = (json.loads(Path(path).read_text()) for path in sys.argv[1:3])
    qubits = list(range(listed["qubits"]))
    fields = dict.fromkeys(qubits, 0.0) | {q[0]: c for q, c in listed["terms"] if len(q) == 1}
    model = dimod.BinaryQuadraticModel.from_ising(fields, {tuple(q): c for q, c in listed["terms"] if len(q) == 2})
    model.offset = sum(c for q, c in listed["terms"] if not q)
    ours, theirs, times = [], [], []
    for seed, run in enumerate(our_runs):
        spins = [[1 - 2 * int(bit) for bit in sample["bits"]] for sample in run for _ in range(sample["count"])]
        ours.append(model.energies((spins, qubits)))
        start = time.perf_counter()
        theirs.append(SAMPLER().sample(model, num_reads=READS, num_sweeps=SWEEPS, seed=seed).record.energy)
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": np.median(times), "ours": quality(ours), "theirs": quality(theirs)}))
