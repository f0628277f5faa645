"""What a warm start and more layers gain: `qaoa.py MOQA [FIRST_SEED]`.

In the first table, each cell is the median chance of an optimum, in per cent, over seven anchored Hamiltonians of 16
qubits. The second counts the generated problems on which one layer does worse than guessing.
The constants of the warm start were set on the seeds from 1001 up, so those from 1 up are fresh.
"""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median

import families
import numpy as np
import textbook
from families import Json, Moqa
from textbook import Model, Random

QUBITS = 16
INSTANCES = 7
# Generated problems are quadratic, so their relaxations have local minima.
GENERATED = {
    "Graph partition": "--kind partition",
    "Two random objectives": "--kind random",
    "One random objective": "--kind random --objectives 1",
    "A random objective with a constraint": "--kind constrained",
}
GENERATED_QUBITS = [8, 12, 16]
GENERATED_INSTANCES = 40
RUNS = {
    "γ = 0.4, β = −0.4": "--gammas 0.4 --betas=-0.4",
    "Cold, 1 layer": "--qaoa 1",
    "Cold, 3": "--qaoa 3",
    "Warm start alone": "--start warm --gammas 0 --betas 0",
    "Warm, 1 layer": "--start warm --qaoa 1",
    "Warm, 3": "--start warm --qaoa 3",
}


def three_limits(random: Random) -> Json:
    weights = random.integers(1, 100, (3, QUBITS))
    values = weights.mean(axis=0).round() + random.integers(0, 51, QUBITS)
    return Model(-values, [(row, "<=", row.sum() // 3) for row in weights]).problem()


def four_scenarios(random: Random) -> Json:
    return Model(random.integers(1, 100, (4, QUBITS)), [(np.ones(QUBITS), ">=", 5)]).problem()


def two_machines(random: Random) -> Json:
    """Each job takes another time on each machine."""
    first, second = random.integers(10, 100, (2, QUBITS))
    return Model([first, -second], [], constants=[0, second.sum()]).problem()


def partition(random: Random) -> Json:
    lengths = np.triu((random.random((QUBITS, QUBITS)) < 0.3) * random.integers(1, 10, (QUBITS, QUBITS)), 1)
    return textbook.partition(random.integers(1, 10, QUBITS), lengths + lengths.T).problem()


FAMILIES: dict[str, Callable[[Random], Json]] = {
    "Knapsack": partial(families.knapsack, n=QUBITS),
    "Three limits": three_limits,
    "Set cover": partial(families.set_cover, n=QUBITS),
    "Independent set": partial(families.independent_set, n=QUBITS),
    "Four scenarios": four_scenarios,
    "Two machines": two_machines,
    "Graph partition": partition,
    "Assignment": partial(families.assignment, n=QUBITS),
}


def chances(moqa: Moqa, family: str, seed: int) -> list[float]:
    """That of guessing, and then that of each run."""
    problem = FAMILIES[family](np.random.default_rng(seed))
    runs = [moqa("simulate", "-", "--blind", "--json", *flags.split(), problem=problem) for flags in RUNS.values()]
    return [runs[0]["random_guess"], *(run["success_probability"] for run in runs)]


def loses_to_guessing(moqa: Moqa, kind: str, qubits: int, seed: int) -> list[bool]:
    """For the warm start alone, a warm layer and a cold layer."""
    problem = moqa("generate", *GENERATED[kind].split(), "--n", qubits, "--seed", seed)
    warm, cold = (
        moqa("simulate", "-", "--blind", "--json", "--qaoa", 1, "--start", start, problem=problem)
        for start in ["warm", "plus"]
    )
    found = [warm["start_probability"], warm["success_probability"], cold["success_probability"]]
    return [chance < warm["random_guess"] for chance in found]


def print_losses(moqa: Moqa, first: int) -> None:
    print("\n| Kind | Problems | Warm start alone | Warm, 1 layer | Cold, 1 layer |\n|" + " --- |" * 5)
    for kind in GENERATED:
        cases = [(moqa, kind, n, seed) for n in GENERATED_QUBITS for seed in range(first, first + GENERATED_INSTANCES)]
        with ThreadPoolExecutor(2) as pool:
            losses = np.sum(list(pool.map(lambda case: loses_to_guessing(*case), cases)), axis=0)
        print("|", " | ".join(map(str, [kind, len(cases), *losses])), "|")


def print_chances(moqa: Moqa, first: int) -> None:
    headings = ["Family", "Guessing", *RUNS, "Warm layer over guessing", "Over the start alone"]
    print("|", " | ".join(headings), "|\n|" + " --- |" * len(headings))
    for family in FAMILIES:
        with ThreadPoolExecutor(2) as pool:
            found = list(pool.map(partial(chances, moqa, family), range(first, first + INSTANCES)))
        medians = [median(column) for column in zip(*found, strict=True)]
        guessing, alone, warm = medians[0], medians[4], medians[5]
        cells = [f"{100 * chance:.2g}" for chance in medians] + [f"{warm / guessing:,.0f}", f"{warm / alone:.2f}"]
        print("|", " | ".join([family, *cells]), "|")


def main() -> None:
    moqa, first = Moqa(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 1
    print_chances(moqa, first)
    print_losses(moqa, first)


if __name__ == "__main__":
    main()
