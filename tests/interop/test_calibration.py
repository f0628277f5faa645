"""The anchored Hamiltonian as a reader writes it down, and as a device calibrates it."""

import json

import moqa as package
import numpy as np
import pytest
from dwave.samplers import SimulatedAnnealingSampler

pytestmark = pytest.mark.filterwarnings("ignore::moqa.MoqaWarning")


def energy(terms, bits):
    return sum(coefficient * np.prod(1 - 2 * bits[qubits]) for qubits, coefficient in terms)


@pytest.mark.parametrize(
    ("source", "flags"),
    [
        ("tight/partition100.lp", []),
        ("tight/colours20.lp", []),
        ("tight/tour10.lp", ["--blind"]),
        ("large/mkp60.lp", ["--stiffness", 2.5, "--calibrate"]),
        ("large/span60.lp", ["--stiffness", 3]),
    ],
)
def test_the_documented_formula_gives_the_terms(moqa, value, source, flags):
    problem = json.loads(moqa("convert", f"tests/inputs/{source}"))
    listed = json.loads(moqa("expand", "-", *flags, problem=problem))
    parameters, sign = listed["parameters"], -1 if problem.get("sense") == "max" else 1
    of_objectives = [entry for entry in parameters["multipliers"] if "objective" in entry]
    for bits in np.random.default_rng(1).integers(0, 2, (5, listed["qubits"])):
        objectives = [sign * value(one, bits) for one in problem.get("objectives") or [problem["objective"]]]
        mean = total = sum(entry["multiplier"] * objectives[entry["objective"]] for entry in of_objectives)
        for entry in parameters["multipliers"]:
            if "slack_terms" in entry:
                slack = energy(entry["slack_terms"], bits)
            elif "objective" in entry:
                slack = mean - objectives[entry["objective"]]
            else:
                slack = np.dot(
                    entry["slack"], [value(problem["constraints"][entry["constraint"]]["function"], bits), 1]
                )
            total -= entry["multiplier"] * slack * ("constraint" in entry)
            total += parameters["stiffness"] * entry["weight"] * ((slack - entry["target"]) ** 2 - entry["offset"])
        assert energy(listed["terms"], bits) == pytest.approx(total, rel=1e-9)


def test_a_sampler_of_ones_own_calibrates_in_steps():
    hamiltonian, shares = package.expand("tests/inputs/tight/sat50.lp", blind=True), []
    for seed in range(40):
        samples = SimulatedAnnealingSampler().sample(hamiltonian.to_dimod(), num_reads=20, num_sweeps=300, seed=seed)
        shares.append(hamiltonian.score(samples).feasible_share)
        hamiltonian = hamiltonian.recalibrate(samples)
    assert shares[0] == 0
    assert max(shares) >= 0.25
    assert (hamiltonian.parameters.tuned, hamiltonian.used_answer) == (["rows"], True)


def test_only_the_anchored_formulation_is_recalibrated():
    with pytest.raises(package.Error, match="anchored"):
        package.expand("tests/inputs/samples/pack.lp", p=2).recalibrate([[1, 1, 0, 0, 0]])
