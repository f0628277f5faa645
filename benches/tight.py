"""Seeded families with few feasible states. No constant of the engine was fitted on them."""

import itertools
from typing import Any

import numpy as np
from textbook import Families, Model, Random, Row, distances, edges, one_each


def groups(labels: Any, relation: str = "=", bound: int = 1) -> list[Row]:
    """One row for each label, over the variables that have it."""
    return [(np.ravel(labels) == label, relation, bound) for label in np.unique(labels)]


def queens(random: Random) -> Model:
    row, column = np.indices((10, 10))
    diagonals = groups(row + column, "<=") + groups(row - column, "<=")
    return Model(random.integers(1, 50, 100), groups(row) + groups(column) + diagonals)


def latin_square(random: Random) -> Model:
    rows = [groups(5 * first + second) for first, second in itertools.combinations(np.indices((5, 5, 5)), 2)]
    return Model(random.integers(1, 50, 125), list(itertools.chain(*rows)))


def three_way_assignment(random: Random) -> Model:
    return Model(random.integers(1, 100, 216), [row for index in np.indices((6, 6, 6)) for row in groups(index)])


def round_robin(random: Random) -> Model:
    """Six teams meet once each, in five rounds."""
    games = list(itertools.combinations(range(6), 2))
    plays = [np.kron([team in game for game in games], day) for team in range(6) for day in np.eye(5)]
    return Model(random.integers(1, 30, 75), one_each(15, 5) + [(row, "=", 1) for row in plays])


def dominating_set(random: Random) -> Model:
    near = np.eye(100)
    for i, j in edges(random, 100, 0.05):
        near[i, j] = near[j, i] = 1
    return Model(np.ones(100), [(row, ">=", 1) for row in near])


def roster(random: Random) -> Model:
    """Eight nurses share 14 shifts: three on each, at most six for each, and never two in a row."""
    nurse, shift = np.indices((8, 14))
    rests = [(((nurse == n) & np.isin(shift, [s, s + 1])).ravel(), "<=", 1) for n in range(8) for s in range(13)]
    return Model(random.integers(1, 20, 112), groups(shift, "=", 3) + groups(nurse, "<=", 6) + rests)


def exams(random: Random) -> Model:
    """Exams that share a student take different slots. A hidden timetable makes sure that there is one."""
    hidden, unit = random.permutation(25) % 4, np.eye(25)
    clashes = [unit[i] + unit[j] for i, j in edges(random, 25, 0.3) if hidden[i] != hidden[j]]
    apart = [(np.kron(clash, slot), "<=", 1) for clash in clashes for slot in np.eye(4)]
    return Model(random.integers(1, 20, 100), one_each(25, 4) + apart)


def one_machine(random: Random) -> Model:
    """Eight jobs fill the machine's time with no gap, at the least weighted time of completion."""
    lengths = random.permutation([1, 1, 2, 2, 2, 2, 3, 3])
    job, start = np.array([(j, t) for j in range(8) for t in range(17 - lengths[j])]).T
    busy = [((start <= t) & (t < start + lengths[job]), "<=", 1) for t in range(16)]
    return Model(random.integers(1, 10, 8)[job] * (start + lengths[job]), groups(job) + busy)


def two_factor(random: Random) -> Model:
    """Each of 15 towns lies on exactly two of the chosen roads."""
    first, second = np.triu_indices(15, 1)
    degrees = [((first == town) | (second == town), "=", 2) for town in range(15)]
    return Model(distances(random, 15, 15)[first, second], degrees)


def diet(random: Random) -> Model:
    """Ten nutrients must each lie within a tenth of those of a hidden menu."""
    contents = random.integers(0, 20, (10, 100))
    menu = contents @ (random.random(100) < 0.3)
    lows = [(row, ">=", int(0.9 * amount)) for row, amount in zip(contents, menu, strict=True)]
    highs = [(row, "<=", int(1.1 * amount)) for row, amount in zip(contents, menu, strict=True)]
    return Model(random.integers(10, 50, 100), lows + highs)


TIGHT: Families = {
    "Ten queens with costs": queens,
    "Latin square with costs": latin_square,
    "Three-way assignment": three_way_assignment,
    "Round robin": round_robin,
    "Dominating set": dominating_set,
    "Nurses' roster": roster,
    "Exam timetable": exams,
    "Jobs on one machine": one_machine,
    "Two roads at each town": two_factor,
    "Diet with ranges": diet,
}
