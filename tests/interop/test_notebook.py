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
    assert measured.optimum_share == pytest.approx(names["predicted"].success_probability, abs=0.04)
    predicted = names["predicted"]
    assert predicted.random_guess < predicted.start_probability < predicted.success_probability
    assert set(measured.best.values) == set(names["graph"])


def example(page):
    names = {}
    exec(re.search(r"```python\n(.*?)```", (NOTEBOOK.parents[1] / page).read_text(), re.S)[1], names)
    return names


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_example_runs(page):
    assert len(example(page)["hamiltonian"].terms) > 1


def test_the_researchers_walk_ends_in_a_score_that_beats_guessing(capsys):
    names = example("docs/start.md")
    hamiltonian, score = names["hamiltonian"], names["score"]
    assert (hamiltonian.qubits, hamiltonian.formulation, hamiltonian.locality) == (60, "anchored", 2)
    assert score.beats_guessing and score.bound <= score.best.value
    assert re.search("Feasible.*Best.*Bound.*beat 100 random guesses", capsys.readouterr().out, re.S)


def test_a_core_on_a_noisy_chip_beats_guessing():
    names = example("docs/devices.md")
    score, alone = names["score"], names["alone"]
    assert (score.core.whole_qubits, len(score.best.values), names["hamiltonian"].used_answer) == (100, 101, False)
    assert score.beats_guessing and alone.beats_guessing and score.bound == alone.bound <= score.best.value


def test_every_link_in_the_manual_leads_somewhere():
    root = NOTEBOOK.parents[1]
    for page in [*root.glob("*.md"), *root.glob("docs/*.md")]:
        for path, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor else []
            anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
            assert not anchor or anchor in anchors, (page.name, path, anchor)
