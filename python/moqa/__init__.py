"""MOQA Hamiltonians: min-max and constrained problems over bits, as sums of Pauli-Z terms.

    hamiltonian = moqa.expand("model.lp")
    operator = hamiltonian.to_qiskit()
    hamiltonian.score(samples).best.values

Each function does what the `moqa` command of its name does, and `help()` on it lists its keywords. A `model` is
anything that `read` takes.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _engine, _progress, _saved, keywords
from ._engine import Error, LimitError
from ._options import flags as _flags
from ._options import reading as _reading
from .display import Figure
from .hamiltonian import Hamiltonian
from .hamiltonian import warned as _warned
from .keywords import takes as _takes
from .problem import Problem
from .results import (
    Angles,
    Comparison,
    Front,
    FrontPoint,
    MoqaWarning,
    Point,
    Sampling,
    Score,
    Simulation,
    Solution,
    Study,
    Verdict,
)
from .results import warn as _warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

__version__: str = _engine.VERSION
__all__ = [
    "Angles",
    "Comparison",
    "Error",
    "Figure",
    "Front",
    "FrontPoint",
    "Hamiltonian",
    "LimitError",
    "MoqaWarning",
    "Point",
    "Problem",
    "Sampling",
    "Score",
    "Simulation",
    "Solution",
    "Study",
    "Verdict",
    "compare",
    "expand",
    "front",
    "generate",
    "load",
    "read",
    "sample",
    "score",
    "simulate",
    "solve",
    "study",
]

_engine.show_progress_by(_progress.show)


@_takes(keywords.ReadKeywords, "expand")
def read(model: Any, **reading: Unpack[keywords.ReadKeywords]) -> Problem:
    """Reads a problem once, for several calls.

    `model` is one of these:

    - a path, a list of paths, a file's content as bytes, or a problem file as a dict;
    - a QUBO: a NumPy or SciPy matrix, a nested list, a square data frame, or a dict such as `{(0, 1): 2.5}`;
    - a list or a stack of QUBOs, of dimod models or of diagonal `SparsePauliOp`s, whose largest value is minimised;
    - a model of dimod, DOcplex, PuLP or Pyomo, or Qiskit's `OptimizationProblem`;
    - a NetworkX or rustworkx graph, a data frame of edges or of points, or a list of numbers to split.

    Every function that takes a `model` takes these keywords too. Where a model can be read in two ways, the error names
    the keyword that chooses.
    """
    return model if isinstance(model, Problem) and not reading else Problem(model, **reading)


def load(path: str | os.PathLike[str], problem: Any = None) -> Hamiltonian:
    """Reads a Hamiltonian that `save` wrote, or any term list in JSON.

    A plain term list does not hold its problem. Give that as `problem` if you want to simulate, sample or score.
    """
    terms, source = _engine.Terms.load(path)
    if source is not None:
        return Hamiltonian(*_saved.of_source(terms, source))
    own = None if problem is None else read(problem)
    return Hamiltonian(own, terms if own is None else own._engine.adopt(terms, None))


@_takes(keywords.GenerateKeywords, "generate")
def generate(
    kind: Literal["partition", "numbers", "random", "constrained"], n: int, **options: Unpack[keywords.GenerateKeywords]
) -> dict[str, Any]:
    """A seeded random problem of `n` variables, as a problem file."""
    problem: dict[str, Any] = _parsed(*_engine.generate(_flags({"kind": kind, "n": n, **options})))
    return problem


@_takes(keywords.ExpandKeywords, "expand")
def expand(model: Any, **options: Unpack[keywords.ExpandKeywords]) -> Hamiltonian:
    """The problem's Hamiltonian.

    With no options it is the cheapest MOQA that an exact search proves right, and past that search the anchored
    formulation. `p=4` gives the paper's Hamiltonian, and `blind=True` never uses the answer.
    """
    problem = read(model, **_reading(options))
    return _warned(Hamiltonian(problem, problem._engine.expand(_flags(options))))


@_takes(keywords.SolveKeywords, "solve")
def solve(model: Any, **options: Unpack[keywords.SolveKeywords]) -> Solution:
    """The problem's optimum, beside the ground state of its Hamiltonian."""
    return Solution(*_run("solve", model, options))


@_takes(keywords.SimulateKeywords, "simulate")
def simulate(model: Any, **options: Unpack[keywords.SimulateKeywords]) -> Simulation:
    """Runs QAOA or annealing on a model or a Hamiltonian of up to 20 qubits, or 24 with given angles.

    Give `qaoa` layers to optimise, `gammas` with `betas`, or an `anneal` time.
    """
    return Simulation(*_run("simulate", model, options))


@_takes(keywords.SampleKeywords, "sample")
def sample(model: Any, **options: Unpack[keywords.SampleKeywords]) -> Sampling:
    """Draws samples of a model or a Hamiltonian by classical simulated annealing, and scores them."""
    return Sampling(*_run("sample", model, options))


@_takes(keywords.ScoreKeywords, "score")
def score(model: Any, samples: Any, **options: Unpack[keywords.ScoreKeywords]) -> Score:
    """Scores samples of a model or a Hamiltonian in the problem's own terms, as `Problem.score` does."""
    if isinstance(model, Hamiltonian):
        _refuse_what_shapes_a_hamiltonian(options, "score")
    problem = model.problem if isinstance(model, Hamiltonian) else read(model, **_reading(options))
    file, flags = problem._with_order(samples, options)
    return Score(*problem._result(problem._engine.run("score", flags, file)))


@_takes(keywords.CompareKeywords, "compare")
def compare(model: Any, **options: Unpack[keywords.CompareKeywords]) -> Comparison:
    """Sets MOQA beside the other formulations, and recommends one."""
    return Comparison(*_run("compare", model, options))


@_takes(keywords.FrontKeywords, "front")
def front(model: Any, **options: Unpack[keywords.FrontKeywords]) -> Front:
    """The Pareto front of a model with 2 to 8 objectives. It is exact as far as the budget allows.

    `expand(model, weights=point.weights, p=point.p)` gives the Hamiltonian whose ground state is one of its points.
    """
    return Front(_run("front", model, options)[0])


@_takes(keywords.StudyKeywords, "study")
def study(name: str, **options: Unpack[keywords.StudyKeywords]) -> Study:
    """Error curves over many random instances, on one core: a dict for each row of the command's table."""
    table, remarks, figure = _engine.study(_flags({"study": name, **options}))
    return Study(_parsed(table, remarks), figure)


def _run(command: str, model: Any, options: Mapping[str, Any]) -> tuple[dict[str, Any], tuple[str, str] | None]:
    if not isinstance(model, Hamiltonian):
        problem = read(model, **_reading(options))
        return problem._result(problem._engine.run(command, _flags(options)))
    if command not in ("simulate", "sample"):
        raise Error(f"{command} takes a model, and not a Hamiltonian; give hamiltonian.problem")
    _refuse_what_shapes_a_hamiltonian(options, command)
    return model.problem._result(model._terms.run(command, _flags(options)))


def _refuse_what_shapes_a_hamiltonian(options: Mapping[str, Any], command: str) -> None:
    for name, value in options.items():
        if value is not None and name != "budget" and name in keywords.ExpandKeywords.__annotations__:
            raise Error(f"{name} cannot change a Hamiltonian that is made already; give it to expand, not to {command}")


def _parsed(text: str, remarks: list[str]) -> Any:
    for remark in remarks:
        _warn(remark)
    return json.loads(text)
