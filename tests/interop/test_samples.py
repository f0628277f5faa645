"""Round trips: an export goes through the real library's sampler, and `moqa score` reads what comes back."""

import itertools
import json
import runpy

import cirq
import dimod
import numpy as np
import pennylane as qml
import pytest
from dwave.samplers import SimulatedAnnealingSampler
from qiskit import qasm2
from qiskit.primitives import StatevectorSampler

SHOTS, GAMMA, BETA = 500, 0.6, -0.4
KNAPSACK = "Maximize\n 9 a + 5 b + 2 c + d\nSubject To\n room: 2 a + 3 b + 4 c + 5 d <= 6\nBinaries\n a b c d\nEnd"
CRATES = (
    "Maximize\n 5 crates + 4 flag\nSubject To\n room: 2 crates + 3 flag <= 9\n few: crates - flag >= 2\n"
    "Bounds\n 1 <= crates <= 6\nBinaries\n flag\nGenerals\n crates\nEnd"
)
WEIGHTS, EDGES = [7, 1, 2, 4], [[0, 1, 3], [1, 2, 1], [1, 3, 2]]
GRAPH = json.dumps({"kind": "partition", "parts": 3, "vertices": [{"weight": w} for w in WEIGHTS], "edges": EDGES})


def knapsack(x):
    """The value, and whether each row is broken."""
    return 9 * x["a"] + 5 * x["b"] + 2 * x["c"] + x["d"], [2 * x["a"] + 3 * x["b"] + 4 * x["c"] + 5 * x["d"] > 6]


def crates(x):
    return 5 * x["crates"] + 4 * x["flag"], [2 * x["crates"] + 3 * x["flag"] > 9, x["crates"] - x["flag"] < 2]


def three_parts(x):
    loads = np.bincount(list(x.values()), WEIGHTS, minlength=3)
    for i, j, weight in EDGES:
        loads[x[str(i)]] += 2 * weight * (x[str(i)] == x[str(j)])
    return loads.max(), []


CASES = {
    "slack qubits": ("m.lp", KNAPSACK, ["--formulation", "slack"], knapsack, max, 4, 3),
    "whole numbers": ("m.lp", CRATES, ["--blind"], crates, max, 4, 0),
    "three parts": ("g.json", GRAPH, ["--blind"], three_parts, min, 8, 0),
}


def by_qiskit(exported, _):
    """Each sampler returns the shots with qubit 0 first, and the file that its users would save."""
    circuit = qasm2.loads(exported("qasm", "--gammas", GAMMA, "--betas", BETA))
    (register,) = StatevectorSampler(seed=1).run([circuit], shots=SHOTS).result()[0].data.values()
    return register.to_bool_array(order="little").astype(int), json.dumps(register.get_counts())


def by_pennylane(_, loaded):
    module = loaded("pennylane")
    wires = range(module["num_qubits"])

    @qml.qnode(qml.device("default.qubit", wires=wires, seed=1), shots=SHOTS)
    def circuit():
        for wire in wires:
            qml.Hadamard(wire)
        qml.qaoa.cost_layer(GAMMA, module["hamiltonian"])
        qml.qaoa.mixer_layer(BETA, qml.qaoa.x_mixer(wires))
        return qml.sample(), qml.counts()

    shots, counts = circuit()
    return shots, json.dumps([{"bits": str(bits), "count": int(count)} for bits, count in counts.items()])


def by_cirq(_, loaded):
    module = loaded("cirq")
    qubits = module["qubits"]
    circuit = cirq.Circuit(
        cirq.H.on_each(qubits),
        cirq.PauliSumExponential(module["hamiltonian"], -GAMMA),
        cirq.rx(2 * BETA).on_each(qubits),
        cirq.measure(*qubits, key="x"),
    )
    shots = cirq.Simulator(seed=1).run(circuit, repetitions=SHOTS).measurements["x"]
    return shots, json.dumps(shots.tolist())


def by_dwave(_, loaded):
    """Hot, so that it returns many states. Terms on more than two qubits get helper qubits, which are dropped again."""
    module = loaded("dimod")
    sampler = dimod.HigherOrderComposite(SimulatedAnnealingSampler())
    found = sampler.sample_poly(module["hamiltonian"], num_reads=SHOTS, num_sweeps=5, beta_range=(0.1, 1), seed=1)
    found.info.clear()
    columns = [found.variables.index(label) for label in module["labels"]]
    return (1 - module["spin_sign"] * found.record.sample[:, columns]) // 2, json.dumps(
        found.aggregate().to_serializable()
    )


def scored(shots, decode, judge, best_of, optimum):
    judged = [judge(decode(bits)) for bits in shots]
    values = [value for value, broken in judged if not any(broken)]
    shares = np.mean([broken for _, broken in judged], axis=0).tolist()
    return [len(shots), len(values) / len(shots), best_of(values), values.count(optimum) / len(shots), *shares]


@pytest.mark.parametrize("sampler", [by_qiskit, by_pennylane, by_cirq, by_dwave])
@pytest.mark.parametrize("case", CASES)
def test_a_round_trip_is_scored_as_plain_python_scores_it(moqa, tmp_path, case, sampler):
    name, text, flags, judge, best_of, own_qubits, slack_qubits = CASES[case]
    (problem := tmp_path / name).write_text(text)

    def exported(library, *more):
        return moqa("expand", problem, *flags, "--normalize", "--format", library, *more)

    def loaded(library):
        (tmp_path / "exported.py").write_text(exported(library))
        return runpy.run_path(str(tmp_path / "exported.py"))

    shots, saved = sampler(exported, loaded)
    (tmp_path / "samples.json").write_text(saved)
    score = json.loads(moqa("score", problem, tmp_path / "samples.json", "--json"))

    decode = loaded("dimod")["decode"]
    everything = map(judge, map(decode, itertools.product([0, 1], repeat=own_qubits)))
    optimum = best_of(value for value, broken in everything if not any(broken))
    expected = scored(shots, decode, judge, best_of, optimum)
    found = [score["shots"], score["feasible_share"], score["best"]["value"], score["optimum_share"]]
    assert found + score["violations"] == pytest.approx(expected, abs=1e-12)
    assert scored(shots[:, ::-1], decode, judge, best_of, optimum) != expected
    assert (score["optimum"], score["slack_qubits"]) == (optimum, slack_qubits)
    assert best_of(score["bound"], optimum) == score["bound"]
    assert score["best"]["values"] == decode(score["best"]["bits"])
    assert judge(score["best"]["values"])[0] == score["best"]["value"]
    assert score["best"]["count"] == sum(
        "".join(map(str, bits[:own_qubits])) == score["best"]["bits"] for bits in shots
    )


def test_pennylanes_counts_need_their_order(moqa, tmp_path):
    @qml.qnode(qml.device("default.qubit", wires=4, seed=1), shots=SHOTS)
    def near_the_optimum():
        for wire, angle in enumerate([2.8, 2.8, 0.3, 0.3]):
            qml.RY(angle, wire)
        return qml.counts()

    (tmp_path / "m.lp").write_text(KNAPSACK)
    counts = {str(bits): int(count) for bits, count in near_the_optimum().items()}
    with pytest.raises(AssertionError, match="--bit-order first"):
        moqa("score", tmp_path / "m.lp", "-", problem=counts)
    right = json.loads(moqa("score", tmp_path / "m.lp", "-", "--json", "--bit-order", "first", problem=counts))
    assert (right["warnings"], right["optimum_share"]) == ([], counts["1100"] / SHOTS)


def test_a_sample_set_by_name_has_whole_numbers(moqa, tmp_path):
    (tmp_path / "m.lp").write_text(CRATES)
    rows = [{"flag": 1, "crates": 3}, {"flag": 0, "crates": 6}]
    found = dimod.SampleSet.from_samples(rows, "INTEGER", energy=0, num_occurrences=[1, 3])
    score = json.loads(
        moqa("score", tmp_path / "m.lp", "-", "--json", problem=found.to_serializable(pack_samples=False))
    )
    assert (score["best"]["values"], score["violations"], score["bit_order"]) == (rows[0], [0.75, 0], None)
