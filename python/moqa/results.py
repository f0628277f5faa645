"""What the commands return. Each key of a command's JSON is an attribute, and one that does not apply is `None`."""

import inspect
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

Values = dict[Hashable, float]


class MoqaWarning(UserWarning):
    """A result that may not be what you want, such as a Hamiltonian whose ground state is no optimum."""


def warn(message: str) -> None:
    """Blames the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, MoqaWarning, stacklevel=level)


class Record:
    """A JSON object whose keys are attributes."""

    def __init__(self, keys: Mapping[str, Any]) -> None:
        self._keys = dict(keys)
        vars(self).update({key: value if key == "values" else _wrapped(key, value) for key, value in keys.items()})

    def to_dict(self) -> dict[str, Any]:
        """Its keys as plain data."""
        return dict(self._keys)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._keys == other._keys

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={getattr(self, key)!r}' for key in self._keys)})"


class Verdict(Record):
    """Whether every ground state is an optimum: `right`, `wrong`, `refuted`, `infeasible` or `unproven`."""

    status: str
    reason: str | None = None
    counterexample: Any = None


class Point(Record):
    """A state. Qubit 0 comes first in `bits`, and `values` has the variables under their own labels."""

    bits: str
    value: float
    objectives: list[float]
    values: Values
    violated: list[int] | None = None
    count: float | None = None
    objective: float | None = None
    penalised: bool | None = None


class Sample(Record):
    """A state, with qubit 0 first, and how often it was drawn."""

    bits: str
    count: int


class Judged(Record):
    """A result that rests on one Hamiltonian."""

    # Unless it is MOQA.
    formulation: str | None = None
    p: int
    parameters: Any
    used_answer: bool
    choice: str | None = None
    warnings: list[str]


class Solution(Judged):
    """The problem's `optimum`, beside the ground state `moqa`."""

    variables: int
    objectives: int
    shift: float
    shift_rule: str
    prepared: bool
    penalty: float | None = None
    verdict: Verdict
    feasible: bool | None = None
    exact: bool
    optimum: Point
    penalised_minimum: Point | None = None
    moqa: Point
    agrees: bool
    all_agree: bool | None
    relative_error: float | None
    gap_ratio: float | None
    p_guaranteed: int | None


class Simulation(Judged):
    """The outcome of QAOA or annealing."""

    verdict: Verdict
    success_probability: float
    expectation: float
    random_guess: float
    start_probability: float | None = None
    """For a warm start: the chance of an optimum before any layer, which is classical rounding."""
    gammas: list[float] | None = None
    betas: list[float] | None = None
    time: float | None = None


class Angles(Record):
    """All numbers of a QAOA circuit. Its energies are those of the normalised terms."""

    gammas: list[float]
    betas: list[float]
    start: list[float]
    """For each qubit, its chance of a 1 at the start."""
    expectation: float | None
    """The exact mean energy after the last layer. Where it cannot be computed, the angles are an estimate."""
    start_expectation: float
    """The mean energy of the start alone."""


class Score(Record):
    """Samples in the problem's own terms. No feasible state is better than `bound`."""

    shots: float | None
    feasible_share: float
    best: Point | None
    mean: float | None
    repaired: Any
    guessing: Any
    beats_guessing: bool
    violations: list[float]
    constraints: list[str]
    bound: float | None
    gap: float | None
    optimum: float | None
    optimum_share: float | None
    bit_order: str | None
    slack_qubits: int
    warnings: list[str]


class Sampling(Judged):
    """The samples of classical simulated annealing, and their score."""

    samples: list[Sample]
    score: Score


class Comparison(Record):
    """A row for each formulation, and which to use."""

    rows: list[Any]
    effort: str
    reads: int
    sweeps: int
    bound: float | None
    random_guess: float | None
    recommended: str | None
    recommendation: str


POINTS = ("optimum", "penalised_minimum", "moqa", "best")
_CLASSES: dict[str, type[Record]] = {"verdict": Verdict, "score": Score, "samples": Sample} | dict.fromkeys(
    POINTS, Point
)


def _wrapped(key: str, value: Any) -> Any:
    if isinstance(value, list):
        return [_wrapped(key, item) for item in value]
    return _CLASSES.get(key, Record)(value) if isinstance(value, dict) else value
