"""Keyword arguments as the engine's flags, which it checks."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _engine


def flag(keyword: str) -> str:
    """`max_terms` is `max-terms`, and `from_` is `from`."""
    return keyword.rstrip("_").replace("_", "-")


def keyword(flag: str) -> str:
    return "from_" if flag == "from" else flag.replace("-", "_")


def flags(options: Mapping[str, Any]) -> list[tuple[str, str]]:
    """An option that is `None` counts as left out, except that `weight=None` means unit weights, as in NetworkX."""
    given = {keyword: value for keyword, value in options.items() if value is not None or keyword == "weight"}
    return [(flag(keyword), "none" if value is None else _text(value)) for keyword, value in given.items()]


def reading(options: Mapping[str, Any]) -> dict[str, Any]:
    """Those that are options of reading a problem. `blind` is one only beside weights, whose scales it decides."""
    flags = [*_engine.READING_FLAGS, *(["blind"] if options.get("weights") is not None else [])]
    return {keyword: value for keyword, value in options.items() if flag(keyword) in flags}


def _text(value: object) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(_text, value))
    return str(value)
