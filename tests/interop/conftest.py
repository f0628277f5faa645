import json
import os
import subprocess

import numpy as np
import pytest


@pytest.fixture(scope="session")
def moqa():
    def run(*arguments, problem=None):
        call = [os.environ["MOQA_COMMAND"], *map(str, arguments)]
        done = subprocess.run(call, input=json.dumps(problem), capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def value():
    """A problem file's function at one assignment of its variables."""

    def at(function, x):
        pairs = sum(weight * x[i] * x[j] for i, j, weight in function.get("pairs", []))
        terms = sum(weight * np.prod([x[k] for k in factors]) for factors, weight in function.get("terms", []))
        return function.get("constant", 0) + np.dot(function.get("linear", np.zeros(len(x))), x) + pairs + terms

    return at
