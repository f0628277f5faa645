"""The libraries that the package works with, and does not depend on."""

import importlib
import sys
from types import ModuleType

_DISTRIBUTIONS = {"cirq": "cirq-core"}


def need(module: str) -> ModuleType:
    """Imports a module, or says how to install it."""
    library = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != library:
            raise
        remedy = f"pip install {_DISTRIBUTIONS.get(library, library)}"
        raise ModuleNotFoundError(f"this needs {library}, which is not installed; run {remedy}", name=library) from None


def is_a(value: object, module: str, *classes: str) -> bool:
    """Imports nothing: whoever has such an object has imported its module."""
    known = (getattr(sys.modules.get(module), name, None) for name in classes)
    return isinstance(value, tuple(one for one in known if one is not None))
