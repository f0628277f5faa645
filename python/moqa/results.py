"""What the commands return. Each key of a command's JSON is an attribute, and one that does not apply is `None`."""

import inspect
import json
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

from ._libraries import need
from .display import Figure, as_html, as_text, cell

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


class Result(Record):
    """The result of a command. It shows as the table that the command prints."""

    def __init__(self, keys: Mapping[str, Any], table: tuple[str, str] | None = None) -> None:
        super().__init__(keys)
        # As text, and as JSON.
        self._table = table

    def to_pandas(self) -> Any:
        """A data frame of one row, with a column for each key."""
        return need("pandas").json_normalize(_with_text_keys(self._keys))

    def __repr__(self) -> str:
        return self._table[0].rstrip() if self._table else super().__repr__()

    def _repr_html_(self) -> str | None:
        return as_html(**json.loads(self._table[1])) if self._table else None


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


class Judged(Result):
    """A result that rests on one Hamiltonian."""

    # Unless it is MOQA.
    formulation: str | None = None
    p: int
    parameters: Any
    used_answer: bool
    choice: str | None = None
    core: Any = None
    """For a core: `whole_qubits`, and the `whole_bound` that no state of the whole problem beats."""
    trade_off: Any = None
    """Under weights: the `weights`, and the `ideal` values and the `ranges` that they apply to."""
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


class Score(Result):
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
    core: Any = None
    """For a core, `bound` and `gap` speak of the whole problem, and `optimum` of the core."""
    bit_order: str | None
    slack_qubits: int
    warnings: list[str]


class Sampling(Judged):
    """The samples of classical simulated annealing, and their score."""

    samples: list[Sample]
    score: Score

    def __init__(self, keys: Mapping[str, Any], table: tuple[str, str] | None = None) -> None:
        super().__init__(keys, table)
        self.score = Score(keys["score"], table)

    def to_pandas(self) -> Any:
        """A data frame with a row for each state that was drawn."""
        return need("pandas").DataFrame(self._keys["samples"])


class Comparison(Result):
    """A row for each formulation, and which to use."""

    rows: list[Any]
    effort: str
    reads: int
    sweeps: int
    bound: float | None
    random_guess: float | None
    recommended: str | None
    recommendation: str

    def to_pandas(self) -> Any:
        """A data frame with a row for each formulation."""
        return need("pandas").json_normalize(self._keys["rows"], max_level=1).set_index("formulation")


class FrontPoint(Record):
    """A point of a Pareto front. With `p`, its `weights` make it MOQA's ground state; without one, the optimum."""

    bits: str
    values: Values
    objectives: list[float]
    weights: list[float] | None
    p: int | None


class Front(Record):
    """The feasible states that no other beats in one objective without losing in another."""

    exact: bool
    """Whether an exact search has shown that these are all. Otherwise a seeded search found them."""
    points: list[FrontPoint]
    objectives: list[str]
    senses: list[str]
    ideal: list[float]
    ranges: list[float]
    used_answer: bool
    core: Any = None
    warnings: list[str]

    def to_pandas(self) -> Any:
        """A data frame with a row for each point."""
        return need("pandas").DataFrame(self._rows(), columns=self._headings()).astype({"p": "Int64"})

    def _headings(self) -> list[str]:
        return [*self.objectives, "p", "weights", "bits"]

    def _rows(self) -> list[list[Any]]:
        return [[*point.objectives, point.p, point.weights, point.bits] for point in self.points]

    def _shown(self) -> tuple[list[str], list[list[str]], list[str]]:
        claim = "these are all" if self.exact else "a search found them, so some may be missing or beaten"
        return (
            self._headings(),
            [list(map(cell, row)) for row in self._rows()],
            [f"{len(self.points):,} points: {claim}."],
        )

    def __repr__(self) -> str:
        return as_text(*self._shown())

    def _repr_html_(self) -> str:
        return as_html(*self._shown())


class Study(list[dict[str, Any]]):
    """A dict for each row of a study's table."""

    def __init__(self, rows: list[dict[str, Any]], figure: str) -> None:
        super().__init__(rows)
        self._figure = figure

    def plot(self) -> Figure:
        """The error curves, as the page draws them."""
        return Figure(self._figure)

    def to_pandas(self) -> Any:
        """A data frame of its rows."""
        return need("pandas").DataFrame(list(self))

    def _shown(self) -> tuple[list[str], list[list[str]], list[str]]:
        """A column that is the same in every row becomes a remark."""
        varying = [key for key in self[0] if any(row[key] != self[0][key] for row in self)] or list(self[0])
        same = [f"{key} = {cell(value)}" for key, value in self[0].items() if key not in varying and value is not None]
        return varying, [[cell(row[key]) for key in varying] for row in self], [", ".join(same)]

    def __repr__(self) -> str:
        return as_text(*self._shown()) if self else "[]"

    def _repr_html_(self) -> str | None:
        return as_html(*self._shown()) if self else None


POINTS = ("optimum", "penalised_minimum", "moqa", "best")
_CLASSES: dict[str, type[Record]] = {"verdict": Verdict, "samples": Sample, "points": FrontPoint}
_CLASSES |= dict.fromkeys(POINTS, Point)


def _wrapped(key: str, value: Any) -> Any:
    if isinstance(value, list):
        return [_wrapped(key, item) for item in value]
    return _CLASSES.get(key, Record)(value) if isinstance(value, dict) else value


def _with_text_keys(value: Any) -> Any:
    return {str(key): _with_text_keys(item) for key, item in value.items()} if isinstance(value, dict) else value
