"""A saved Hamiltonian is its term list, with one more key that holds its problem, its options and its labels."""

import json
import os
import tempfile
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import numpy as np

from . import _engine
from .problem import Problem


def with_source(term_list: str, terms: _engine.Terms, problem: Problem) -> str:
    labels = {name: _plain(label) for name, label in problem._labels.items()}
    source = {"labels": labels, "problem": json.loads(problem.to_json())}
    if (made := terms.source()) is not None:
        source |= {"options": dict(made[0]), "calibration": json.loads(made[1])}
    return f'{term_list.rstrip().removesuffix("}")},\n"source": {json.dumps(source)}}}\n'


def of_source(terms: _engine.Terms, text: str) -> tuple[Problem, _engine.Terms]:
    try:
        source, problem = json.loads(text), Problem.__new__(Problem)
        labels = {name: _hashable(label) for name, label in source["labels"].items()}
        problem.__setstate__({"file": json.dumps(source["problem"]), "labels": labels})
        made = (list(source["options"].items()), json.dumps(source["calibration"])) if "options" in source else None
        return problem, problem._engine.adopt(terms, made)
    except (KeyError, TypeError, AttributeError) as error:
        raise _engine.Error(f'its "source" is damaged ({error!r}); remove that key, and give the problem') from None


def write_whole(path: str | os.PathLike[str], text: str) -> None:
    """A failure leaves any earlier file as it was."""
    with tempfile.TemporaryDirectory(dir=Path(path).parent) as folder:
        Path(folder, "new").write_text(text, encoding="utf-8")
        os.replace(Path(folder, "new"), path)


def _plain(label: Hashable) -> Any:
    """JSON holds texts, numbers and tuples of those. Any other label is saved as its text."""
    if isinstance(label, tuple):
        return [_plain(part) for part in label]
    value = label.item() if isinstance(label, np.generic) else label
    return value if isinstance(value, str | int | float) else str(value)


def _hashable(label: Any) -> Hashable:
    return tuple(map(_hashable, label)) if isinstance(label, list) else label
