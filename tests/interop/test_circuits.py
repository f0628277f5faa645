"""Qiskit measures what we predict of the circuits whose start and angles we choose."""

import re

import moqa as package
import numpy as np
import pytest
from qiskit import qasm2, qasm3
from test_exports import measured, of_terms

pytestmark = pytest.mark.filterwarnings("ignore::moqa.MoqaWarning")

CASES = [
    ("www/examples/knapsack.json", {"blind": True}),
    ("www/examples/knapsack.json", {"formulation": "slack"}),
    ("www/examples/vans.json", {"p": 3}),
    ("www/examples/triangle.json", {"p": 1, "parts": 3}),
    ("www/examples/scenarios.json", {"formulation": "anchored"}),
]


@pytest.mark.parametrize("topology", ["all", "line"])
@pytest.mark.parametrize(("start", "layers"), [("warm", 1), ("warm", 3), ("plus", 1), ("plus", 2)])
@pytest.mark.parametrize(("path", "options"), CASES)
def test_qiskit_measures_the_predicted_energy_and_distribution(path, options, start, layers, topology):
    hamiltonian = package.expand(path, normalize=True, **options)
    angles, cost = hamiltonian.angles(layers, start), of_terms(hamiltonian.terms, hamiltonian.qubits)
    text = hamiltonian.export("qasm", layers=layers, start=start, topology=topology)
    chances = measured(qasm2.loads(text, strict=True))
    assert float(re.search(r"which is (\S+) after", text)[1]) == angles.expectation == pytest.approx(chances @ cost)
    assert angles.expectation < angles.start_expectation

    # The same circuit as plain matrices: phases, and then a turn of each qubit about its start.
    state = np.ones(1, dtype=complex)
    for chance in angles.start:
        state = np.kron(np.sqrt([1 - chance, chance]), state)
    assert abs(state) ** 2 @ cost == pytest.approx(angles.start_expectation, abs=1e-12)
    for gamma, beta in zip(angles.gammas, angles.betas, strict=True):
        state = state * np.exp(-1j * gamma * cost)
        for qubit, chance in enumerate(angles.start):
            along, across = 1 - 2 * chance, 2 * np.sqrt(chance * (1 - chance))
            turn = np.cos(beta) * np.eye(2) - 1j * np.sin(beta) * np.array([[along, across], [across, -along]])
            state = (turn @ state.reshape(-1, 2, 2**qubit)).ravel()
    inputs = qasm3.loads(hamiltonian.export("qasm3", layers=layers, start=start, topology=topology))
    for circuit in [
        hamiltonian.to_circuit(topology=topology, angles=angles),
        hamiltonian.to_circuit(layers, topology, start=start).assign_parameters(angles.betas + angles.gammas),
        inputs.assign_parameters(angles.betas + angles.gammas),
    ]:
        np.testing.assert_allclose(measured(circuit), chances, atol=1e-12)
    np.testing.assert_allclose(abs(state) ** 2, chances, atol=1e-12)
    simulated = package.simulate(path, qaoa=layers, start=start, normalize=True, **options)
    assert (simulated.gammas, simulated.expectation) == (angles.gammas, pytest.approx(angles.expectation))
    assert (simulated.start_probability is None) == (start == "plus")


def test_the_plain_export_is_warm_and_lowers_the_energy_at_any_size():
    hamiltonian = package.expand("tests/inputs/large/sched100.lp", blind=True)
    angles, text = hamiltonian.angles(), hamiltonian.export("qasm")
    assert "Warm start" in text and f"gamma = {angles.gammas[0]}" in text
    assert angles.expectation < angles.start_expectation < 0
    assert hamiltonian.angles(start="warm", gammas=angles.gammas, betas=angles.betas) == angles
    assert hamiltonian.angles(3).expectation is None and "an estimate" in hamiltonian.export("qasm", layers=3)
    assert "Warm start" not in hamiltonian.export("qasm", gammas=[0.4], betas=[-0.4]) + hamiltonian.export("qasm3")


def test_given_angles_reach_24_qubits_and_agree_with_the_closed_form():
    problem, given = package.generate("random", 24, objectives=1), {"gammas": [0.2], "betas": [-0.3], "start": "warm"}
    closed = package.expand(problem, p=1).angles(**given).expectation
    assert package.simulate(problem, p=1, **given).expectation == pytest.approx(closed, abs=1e-9)
    with pytest.raises(package.LimitError, match="at most 20 qubits fit, or 24 with given angles"):
        package.simulate(problem, p=1, qaoa=1)
