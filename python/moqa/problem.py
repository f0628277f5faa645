"""A problem that has been read."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _engine
from ._models import File, source_of
from ._numbers import Numbers
from ._options import flags
from ._samples import Labels, file_of
from .display import Figure
from .keywords import SampleReadingKeywords, ScoringKeywords, takes
from .results import POINTS, Score, Values, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A result's keys as JSON; and if it has a table, that as text and as JSON.
Reply = tuple[str, tuple[str, str] | None]


class Problem:
    """A graph to split, several objectives, or a model with constraints. `moqa.read` makes one."""

    def __init__(self, model: Any, **reading: Any) -> None:
        given = dict(flags(reading))
        labels = model._labels if isinstance(model, Problem) else {}
        source = source_of(model.to_json().encode() if isinstance(model, Problem) else model, given)
        if isinstance(source, Numbers):
            self._engine, labels = (
                _engine.Problem.of_numbers(source.content, source.title, [*given.items()]),
                source.labels,
            )
        else:
            self._engine = _engine.Problem(source, [*given.items()])
        # The engine drops names that merely count the variables, and calls those x0 or s0, x1 or s1 and so on.
        if labels and list(labels) == [str(k) for k in range(len(labels))]:
            names = set(self._engine.all_names())
            labels = {next(iter({k, f"x{k}", f"s{k}"} & names), k): label for k, label in labels.items()}
        self._label_with(labels)
        self.summary: str = self._engine.summary
        self.notes: list[str] = self._engine.notes
        """What was assumed or left out when it was read. Each is a warning too."""
        for note in self.notes:
            warn(note)

    def _label_with(self, labels: dict[str, Hashable]) -> None:
        names, self._qubit_names = self._engine.names()
        self._labels: dict[str, Hashable] = labels
        self.variables: list[Hashable] = [self._label(name) for name in names]
        """The labels of the variables or vertices that have qubits, in the order of those."""

    def __getstate__(self) -> dict[str, Any]:
        return {"file": self.to_json(), "labels": self._labels, "summary": self.summary, "notes": self.notes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._engine = _engine.Problem([state["file"].encode()], [])
        self._label_with(state["labels"])
        self.summary, self.notes = state.get("summary", self._engine.summary), state.get("notes", [])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and (self.to_json(), self.variables) == (other.to_json(), other.variables)

    def __hash__(self) -> int:
        return hash(self.to_json())

    def decode(self, bits: Iterable[int | str] | Mapping[Hashable, float]) -> Values:
        """The variables at a state, such as `"0110"`, a row of bits, or a dict of values by label.

        In a string or a row, qubit 0 comes first, and slack qubits last.
        """
        qubits = len(self._qubit_names)
        state = list(self._engine.state(self._file(bits)[0]) if isinstance(bits, Mapping) else bits)
        if len(state) < qubits or not set(state) <= {0, 1, "0", "1"}:
            raise _engine.Error(f"{state} is not a state; give 0 or 1 for each of {qubits} qubits")
        values = json.loads(self._engine.values([bit in (1, "1") for bit in state[:qubits]]))
        return {self._label(name): value for name, value in values.items()}

    @takes(ScoringKeywords, "score")
    def score(self, samples: Any, **options: Unpack[ScoringKeywords]) -> Score:
        """Scores samples of any formulation, beside a proven bound.

        It takes dimod's sample sets, Qiskit's and Cirq's results, a dict of counts, states in a list or an array, or a
        path. Their source decides where qubit 0 stands; where it does not, give `bit_order` as "first" or "last".
        """
        file, given = self._with_order(samples, options)
        return Score(*self._result(self._engine.run("score", given, file)))

    @takes(SampleReadingKeywords, "score")
    def plot(self, name: str = "problem", samples: Any = None, **options: Unpack[SampleReadingKeywords]) -> Figure:
        """One of the page's figures as SVG: "problem", "plane", "landscape", "samples" or "front".

        All but the front show the Hamiltonian that `expand` gives with no options. `Hamiltonian.plot` shows any other.
        Your own `samples` are drawn into the figure.
        """
        shots = None if samples is None else self._with_order(samples, options)
        return Figure(self._engine.plot_front(shots) if name == "front" else self._engine.expand([]).plot(name, shots))

    def link(self, page: str) -> str:
        """The link that opens it on the page that is hosted at this address."""
        return linked(page, self._engine.link())

    def to_json(self) -> str:
        """Its problem file."""
        return self._engine.to_json()

    def __repr__(self) -> str:
        return f"<moqa.Problem: {self.summary}>"

    def _label(self, name: str) -> Hashable:
        return self._labels.get(name, name)

    def _file(self, samples: Any) -> tuple[File, str | None]:
        names = {self._label(name): name for name in [*self._labels, *self._qubit_names]}
        return file_of(samples, Labels(names, self.variables, [self._label(name) for name in self._qubit_names]))

    def _with_order(self, samples: Any, options: Mapping[str, Any]) -> tuple[File, list[tuple[str, str]]]:
        file, order = self._file(samples)
        return file, flags({**options, "bit_order": options.get("bit_order") or order})

    def _result(self, reply: Reply) -> tuple[dict[str, Any], tuple[str, str] | None]:
        """A result's keys, with its states under the user's labels, and its table."""
        keys: dict[str, Any] = json.loads(reply[0])
        for point in keys.get("points", []):
            point["values"] = {self._label(name): value for name, value in point["values"].items()}
        for part in (keys, keys.get("score", {})):
            for point in (part[key] for key in POINTS if isinstance(part.get(key), dict)):
                point["values"] = self.decode(point["bits"])
            for warning in part.get("warnings", []):
                warn(warning)
        return keys, reply[1]


def linked(page: str, fragment: str) -> str:
    return f"{page.partition('#')[0]}#{fragment}"
