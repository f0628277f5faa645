"""Our slack QUBO against the one that dimod makes of the same model."""

import json
import runpy

import dimod
import numpy as np
import pytest

families = runpy.run_path("benches/families.py")


def two_machines(random, n):
    first, second = random.integers(1, 4, (2, n - 2)).tolist()
    objectives = [{"linear": first}, {"constant": sum(second), "linear": [-time for time in second]}]
    return {"kind": "minmax", "domain": "binary", "variables": n - 2, "objectives": objectives}


def as_cqm(problem):
    bits = list(dimod.Binaries(range(problem["variables"])))

    def value(function):
        return function.get("constant", 0) + dimod.quicksum(
            w * x for w, x in zip(function["linear"], bits, strict=True)
        )

    model = dimod.ConstrainedQuadraticModel()
    if "objectives" in problem:
        top = dimod.Integer("T", upper_bound=3 * len(bits))
        model.set_objective(top + 0 * dimod.quicksum(bits))
        for objective in problem["objectives"]:
            model.add_constraint(value(objective) - top <= 0)
        return model
    model.set_objective(value(problem["objective"]) * (-1 if problem["sense"] == "max" else 1))
    for row in problem["constraints"]:
        model.add_constraint(
            value(row["function"]), row["relation"].replace("=", "==", row["relation"] == "="), row["bound"]
        )
    return model


def ground_states(model, count):
    samples = dimod.ExactSolver().sample(model).lowest(atol=1e-6, rtol=0).change_vartype("BINARY")
    return {tuple(row) for row in samples.record.sample[:, [samples.variables.index(k) for k in range(count)]]}


@pytest.mark.filterwarnings("ignore:Did not add constraint")
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("family", ["knapsack", "independent_set", "set_cover", "assignment", "two_machines"])
def test_the_ground_states_are_dimods_on_no_more_qubits(moqa, family, seed):
    problem = (families | globals())[family](np.random.default_rng(seed), 9 if family == "assignment" else 6)
    theirs, _ = dimod.cqm_to_bqm(as_cqm(problem), lagrange_multiplier=1000)
    listed = json.loads(moqa("expand", "-", "--formulation", "slack", problem=problem))
    assert listed["qubits"] <= theirs.num_variables and listed["matches_optimum"]
    # In dimod, spin +1 is bit 1.
    fields = dict.fromkeys(range(listed["qubits"]), 0) | {
        qubits[0]: -c for qubits, c in listed["terms"] if len(qubits) == 1
    }
    ours = dimod.BQM.from_ising(fields, {tuple(qubits): c for qubits, c in listed["terms"] if len(qubits) == 2})
    assert ground_states(ours, problem["variables"]) == ground_states(theirs, problem["variables"])
