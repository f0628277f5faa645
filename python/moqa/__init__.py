"""MOQA Hamiltonians: min-max and constrained problems over bits, as sums of Pauli-Z terms.

    hamiltonian = moqa.expand("model.lp")
    operator = hamiltonian.to_qiskit()
    hamiltonian.score(samples).best.values

Each function is the `moqa` command of its name, and takes that command's flags as keywords: `p=4`, `blind=True`,
`max_terms=10_000`, `from_="rudy"`. A `model` is anything that `read` takes.
"""

import json
from typing import Any

from . import _engine
from ._engine import Error, LimitError
from ._options import flags as _flags
from ._options import reading as _reading
from .hamiltonian import Hamiltonian
from .problem import Problem
from .results import Angles, Comparison, MoqaWarning, Point, Sampling, Score, Simulation, Solution, Verdict
from .results import warn as _warn

__version__: str = _engine.VERSION
__all__ = [
    "Angles",
    "Comparison",
    "Error",
    "Hamiltonian",
    "LimitError",
    "MoqaWarning",
    "Point",
    "Problem",
    "Sampling",
    "Score",
    "Simulation",
    "Solution",
    "Verdict",
    "compare",
    "expand",
    "generate",
    "read",
    "sample",
    "score",
    "simulate",
    "solve",
    "study",
]


def read(model: Any, **reading: Any) -> Problem:
    """Reads a problem once, for several calls.

    It takes a path or a list of them, a file's content as bytes, a problem file as a dict, a NetworkX or rustworkx
    graph, or a model of dimod, DOcplex, PuLP or Pyomo. A NumPy matrix is a QUBO, unless `from_="adjacency"`; a vector
    holds numbers to split. The options are the command's flags of reading, such as `from_`, `maximize`, `parts` and
    `weight`. Every function that takes a `model` takes them too. Where a model can be read in two ways, the error names
    the one that chooses.
    """
    return model if isinstance(model, Problem) and not reading else Problem(model, **reading)


def generate(kind: str, n: int, **options: Any) -> dict[str, Any]:
    """A seeded random problem of the kind "partition", "numbers", "random" or "constrained", as a problem file."""
    problem: dict[str, Any] = _parsed(*_engine.generate(_flags({"kind": kind, "n": n, **options})))
    return problem


def expand(model: Any, **options: Any) -> Hamiltonian:
    """The problem's Hamiltonian.

    With no options it is the cheapest MOQA that an exact search proves right, and past that search the anchored
    formulation. `p=4` gives the paper's Hamiltonian, and `blind=True` never uses the answer.
    """
    problem, flags = _opened(model, options)
    terms = problem._engine.expand(flags)
    return Hamiltonian(problem, terms, problem._result(terms.header()))


def solve(model: Any, **options: Any) -> Solution:
    """The problem's optimum, beside the ground state of its Hamiltonian."""
    problem, flags = _opened(model, options)
    return Solution(problem._result(problem._engine.run("solve", flags)))


def simulate(model: Any, **options: Any) -> Simulation:
    """Runs QAOA or annealing on up to 20 qubits. Give `qaoa` layers, `gammas` with `betas`, or an `anneal` time.

    Given angles may have 24 qubits. `start="warm"` leans each qubit toward the continuous relaxation.
    """
    problem, flags = _opened(model, options)
    return Simulation(problem._result(problem._engine.run("simulate", flags)))


def sample(model: Any, **options: Any) -> Sampling:
    """Draws and scores samples by classical simulated annealing. It takes `reads`, `sweeps` and a `seed` too."""
    problem, flags = _opened(model, options)
    return Sampling(problem._result(problem._engine.run("sample", flags)))


def score(model: Any, samples: Any, **options: Any) -> Score:
    """Scores samples of any formulation in the problem's own terms, as `Problem.score` does."""
    return read(model, **_reading(options)).score(samples, **options)


def compare(model: Any, **options: Any) -> Comparison:
    """Sets MOQA beside the other formulations, and recommends one."""
    problem, flags = _opened(model, options)
    return Comparison(problem._result(problem._engine.run("compare", flags)))


def study(name: str, **options: Any) -> list[dict[str, Any]]:
    """Error curves over many random instances, on one core: a dict for each row of the command's table."""
    rows: list[dict[str, Any]] = _parsed(*_engine.study(_flags({"study": name, **options})))
    return rows


def _opened(model: Any, options: dict[str, Any]) -> tuple[Problem, list[tuple[str, str]]]:
    return read(model, **_reading(options)), _flags(options)


def _parsed(text: str, remarks: list[str]) -> Any:
    for remark in remarks:
        _warn(remark)
    return json.loads(text)
