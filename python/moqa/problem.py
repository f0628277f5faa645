"""A problem that has been read."""

import json
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from . import _engine
from ._models import File, source_of
from ._numbers import Numbers
from ._options import flags
from ._samples import Labels, file_of
from .results import POINTS, Score, Values, warn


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
        names, self._qubit_names = self._engine.names()
        # The engine drops names that merely count the variables.
        is_counted = list(labels) == [str(k) for k in range(len(names))]
        self._labels: dict[str, Hashable] = dict(zip(names, labels.values(), strict=True)) if is_counted else labels
        self.variables: list[Hashable] = [self._label(name) for name in names]
        """The labels of the variables or vertices, in the order of their qubits."""
        self.summary: str = self._engine.summary
        self.notes: list[str] = self._engine.notes
        """What was assumed or left out when it was read. Each is a warning too."""
        for note in self.notes:
            warn(note)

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

    def score(self, samples: Any, **options: Any) -> Score:
        """Scores samples of any formulation, beside a proven bound.

        It takes dimod's sample sets, Qiskit's and Cirq's results, a dict of counts, states in a list or an array, or a
        path. Their source decides where qubit 0 stands; where it does not, give `bit_order` as "first" or "last". The
        other options are `register` and `budget`.
        """
        file, options = self._with_order(samples, options)
        return Score(self._result(self._engine.run("score", flags(options), file)))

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

    def _with_order(self, samples: Any, options: dict[str, Any]) -> tuple[File, dict[str, Any]]:
        file, order = self._file(samples)
        return file, options | {"bit_order": options.get("bit_order") or order}

    def _result(self, text: str) -> dict[str, Any]:
        """A result's keys, with its states under the user's labels."""
        keys: dict[str, Any] = json.loads(text)
        for part in (keys, keys.get("score", {})):
            for point in (part[key] for key in POINTS if isinstance(part.get(key), dict)):
                point["values"] = self.decode(point["bits"])
            for warning in part.get("warnings", []):
                warn(warning)
        return keys


def linked(page: str, fragment: str) -> str:
    return f"{page.partition('#')[0]}#{fragment}"
