"""A problem that has been read."""

import json
import warnings
from collections.abc import Hashable, Iterable
from typing import Any

from . import _engine
from ._models import Source, source_of
from ._options import flag, flags
from ._samples import file_of
from .results import POINTS, MoqaWarning, Score, Values


class Problem:
    """A graph to split, several objectives, or a model with constraints. `moqa.read` makes one."""

    def __init__(self, model: Any, **reading: Any) -> None:
        is_read = isinstance(model, Problem)
        source = Source([model.to_json().encode()], "json", model._labels) if is_read else source_of(model)
        given = {flag(keyword): value for keyword, value in reading.items() if value is not None}
        self._engine = _engine.Problem(source.files, flags({"from": source.format} | given))
        names, self._qubit_names = self._engine.names()
        # A reader drops names that merely count the variables.
        is_counted = set(source.labels) == {str(k) for k in range(len(names))} and set(names) != set(source.labels)
        self._labels: dict[str, Hashable] = (
            {name: source.labels[str(k)] for k, name in enumerate(names)} if is_counted else source.labels
        )
        self.variables: list[Hashable] = [self._label(name) for name in names]
        """The labels of the variables or vertices, in the order of their qubits."""
        self.summary: str = self._engine.summary
        self.notes: list[str] = self._engine.notes
        """What was assumed or left out when it was read."""

    def decode(self, bits: Iterable[int | str]) -> Values:
        """The variables at a state, such as `"0110"` or a row of bits. Qubit 0 comes first, and slack qubits last."""
        state = [int(bit) for bit in bits]
        if len(state) < len(self._qubit_names) or not set(state) <= {0, 1}:
            raise _engine.Error(f"{state} is not a state; give 0 or 1 for each of {len(self._qubit_names)} qubits")
        values = json.loads(self._engine.values([bool(bit) for bit in state[: len(self._qubit_names)]]))
        return {self._label(name): value for name, value in values.items()}

    def score(self, samples: Any, *, bit_order: str | None = None, budget: float | None = None) -> Score:
        """Scores samples of any formulation, beside a proven bound.

        It takes dimod's sample sets, Qiskit's and Cirq's results, a dict of counts, states in a list or an array, or a
        path. Qubit 0 is last in a dict of counts, as in Qiskit, and first elsewhere; `bit_order` is "first" or "last".
        """
        return Score(self._result(self._score(samples, bit_order, budget)))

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

    def _score(self, samples: Any, bit_order: str | None, budget: float | None) -> str:
        names = {self._label(name): name for name in [*self._labels, *self._qubit_names]}
        file = file_of(samples, names, self.variables)
        return self._engine.run("score", flags({"bit_order": bit_order, "budget": budget}), file)

    def _result(self, text: str) -> dict[str, Any]:
        """A result's keys, with its states under the user's labels. It warns the caller of its caller."""
        keys: dict[str, Any] = json.loads(text)
        for part in (keys, keys.get("score", {})):
            for point in (part[key] for key in POINTS if isinstance(part.get(key), dict)):
                point["values"] = self.decode(point["bits"])
            for warning in part.get("warnings", []):
                warnings.warn(warning, MoqaWarning, stacklevel=3)
        return keys


def linked(page: str, fragment: str) -> str:
    return f"{page.partition('#')[0]}#{fragment}"
