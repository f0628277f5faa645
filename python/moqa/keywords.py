"""The keywords of each function, with their types. `help()` on a function says what each one does."""

import inspect
import textwrap
from collections.abc import Callable, Sequence
from typing import Any, Literal, TypedDict, TypeVar

from . import _engine
from ._options import keyword

Start = Literal["plus", "warm"]


class Overrides(TypedDict, total=False):
    """Those of reading that change what the problem is."""

    maximize: bool
    minimize: bool
    penalty: float
    parts: int
    qubits: int


class FileKeywords(Overrides, total=False):
    from_: str
    columns: Sequence[str | int]
    pick: int
    sum_arcs: bool
    decimal: Literal["point", "comma"]
    header: bool
    total: bool
    weight: str | None
    vartype: Literal["binary", "spin"]
    offset: float
    halve_brackets: bool
    blind: bool


class ReadKeywords(FileKeywords, total=False):
    weights: Sequence[float]


class FrontKeywords(FileKeywords, total=False):
    budget: float


class SolveKeywords(ReadKeywords, total=False):
    p: int | Literal["auto"]
    shift: float | Literal["auto", "spectral", "tight", "centred", "exact"]
    prepare: bool | str
    used_answer: bool | Sequence[str]
    formulation: Literal["auto", "moqa", "anchored", "slack", "unbalanced"]
    stiffness: float
    calibrate: bool
    budget: float


class ExpandKeywords(SolveKeywords, total=False):
    threshold: float
    normalize: bool
    method: Literal["auto", "algorithm1", "walsh", "ranked", "sparse"]
    max_terms: int


class GivenAngles(TypedDict, total=False):
    gammas: Sequence[float]
    betas: Sequence[float]


class CircuitKeywords(GivenAngles, total=False):
    layers: int
    start: Start
    topology: Literal["all", "line"]


class SimulateKeywords(ExpandKeywords, GivenAngles, total=False):
    qaoa: int
    anneal: float
    start: Start


class SampleKeywords(ExpandKeywords, total=False):
    reads: int
    sweeps: int
    seed: int


class SampleReadingKeywords(TypedDict, total=False):
    bit_order: Literal["first", "last"]
    register: int


class ScoringKeywords(SampleReadingKeywords, total=False):
    budget: float


class ScoreKeywords(ReadKeywords, ScoringKeywords, total=False):
    pass


class CompareKeywords(ReadKeywords, total=False):
    stiffness: float
    budget: float
    qaoa: int
    anneal: float


class GenerateKeywords(TypedDict, total=False):
    seed: int
    objectives: int
    constraints: int
    penalty: float
    density: float
    parts: int


class StudyKeywords(GenerateKeywords, total=False):
    kind: Literal["partition", "numbers", "random", "constrained"]
    n: int | Sequence[int]
    samples: int
    p_min: int
    p_max: int
    shift: float | Literal["spectral", "tight", "centred", "exact"]
    as_published: bool


Function = TypeVar("Function", bound=Callable[..., Any])


def takes(keywords: type, subject: str) -> Callable[[Function], Function]:
    """Puts the keywords into a function's signature, and the engine's help on them into its docstring."""

    def described(function: Function) -> Function:
        types, signature = keywords.__annotations__, inspect.signature(function)
        helps = {keyword(one[0]): _help(*one) for one in _engine.keywords(subject) if keyword(one[0]) in types}
        own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        kind = inspect.Parameter.KEYWORD_ONLY
        added = [inspect.Parameter(name, kind, default=None, annotation=types[name]) for name in helps]
        vars(function)["__signature__"] = signature.replace(parameters=own + added)
        lines = [
            textwrap.fill(text, 110, initial_indent="    ", subsequent_indent="        ") for text in helps.values()
        ]
        function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", "Keywords:", *lines])
        return function

    return described


def _help(flag: str, text: str, choices: list[str], default: str) -> str:
    text, _, stated = text.removesuffix("]").partition(" [default: ")
    default = stated or ("" if default == "false" else default)
    sentences = [text, choices and f"One of: {', '.join(choices)}", default and f"The default is {default}"]
    return f"{keyword(flag)}: " + " ".join(f"{sentence}." for sentence in sentences if sentence)
