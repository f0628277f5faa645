"""The example notebook, cell by cell, and the examples in the manual."""

import json
import re
from pathlib import Path

import pytest

NOTEBOOK = Path(__file__).parents[2] / "python/example.ipynb"


def test_the_notebook_runs_and_its_claims_hold():
    names = {}
    for cell in json.loads(NOTEBOOK.read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    hamiltonian, score, measured = names["hamiltonian"], names["score"], names["measured"]
    assert (hamiltonian.qubits, hamiltonian.locality, hamiltonian.used_answer) == (60, 2, False)
    chosen = [[score.best.values[bit.name] for bit in row] for row in names["runs"]]
    assert score.best.value == score.best.values["finish"] == (names["minutes"] * chosen).sum(axis=0).max()
    assert score.bound <= score.best.value <= 1.25 * score.bound
    assert measured.optimum_share == pytest.approx(names["angles"].success_probability, abs=0.04)
    assert set(measured.best.values) == set(names["graph"])


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_example_runs(page):
    names = {}
    exec(re.search(r"```python\n(.*?)```", (NOTEBOOK.parents[1] / page).read_text(), re.S)[1], names)
    assert len(names["hamiltonian"].terms) > 1
