"""A Hamiltonian is a value, results show as tables and figures, and `help()` knows the keywords."""

import inspect
import json
import pickle
import pydoc
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from urllib.parse import parse_qsl
from xml.etree import ElementTree

import moqa
import networkx as nx
import numpy as np
import pytest
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap
from qiskit_aer.primitives import SamplerV2
from qiskit_ibm_runtime.fake_provider import FakeFez

pytestmark = pytest.mark.filterwarnings("ignore::moqa.MoqaWarning")

KNAPSACK, PROJECTS = "www/examples/knapsack.json", "www/examples/projects.json"
CASES = [
    (KNAPSACK, {}),
    (KNAPSACK, {"p": 2, "normalize": True, "threshold": 0.05}),
    (KNAPSACK, {"formulation": "slack"}),
    (PROJECTS, {"weights": [1, 2], "blind": True}),
    ("tests/inputs/large/sched100.lp", {"qubits": 9, "blind": True, "normalize": True}),
    (nx.grid_2d_graph(2, 5), {"p": 5}),
]


@pytest.mark.parametrize(("model", "options"), CASES)
def test_a_saved_or_pickled_hamiltonian_is_the_same(model, options, tmp_path):
    hamiltonian = moqa.expand(model, **options)
    hamiltonian.save(tmp_path / "saved.json")
    for copy in [moqa.load(tmp_path / "saved.json"), pickle.loads(pickle.dumps(hamiltonian))]:
        assert (copy, copy.problem, copy.variables) == (hamiltonian, hamiltonian.problem, hamiltonian.variables)
        for format in ["json", "qiskit", "dimod", "qasm"]:
            assert copy.export(format) == hamiltonian.export(format)
        # A loaded list gives its shift as the number, in place of the rule that found it.
        link, own = (dict(parse_qsl(one.link("").lstrip("#"))) for one in (copy, hamiltonian))
        assert link in (own, own | {"shift": str(hamiltonian.shift)})
        assert moqa.sample(copy, reads=5).samples == moqa.sample(hamiltonian, reads=5).samples
    assert [path.name for path in tmp_path.iterdir()] == ["saved.json"]


@pytest.mark.parametrize(("model", "options"), CASES)
def test_simulate_sample_and_score_take_a_hamiltonian(model, options):
    hamiltonian, run = moqa.expand(model, **options), {"gammas": [0.3], "betas": [-0.2], "start": "warm"}
    assert moqa.simulate(hamiltonian, **run) == moqa.simulate(model, **run, **options)
    sampling = moqa.sample(hamiltonian, reads=20)
    counts = {sample.bits: sample.count for sample in sampling.samples}
    assert moqa.score(hamiltonian, counts, bit_order="first").best == sampling.score.best
    assert pickle.loads(pickle.dumps(sampling)) == sampling
    with pytest.raises(moqa.Error, match="p cannot change a Hamiltonian"):
        moqa.sample(hamiltonian, p=3)


def test_calibration_by_own_samples_goes_on_after_a_save(tmp_path):
    samples = np.ones((20, 6), dtype=int)
    once = moqa.expand(KNAPSACK, blind=True).recalibrate(samples)
    once.save(tmp_path / "once.json")
    again = moqa.load(tmp_path / "once.json").recalibrate(samples)
    np.testing.assert_allclose([c for _, c in again.terms], [c for _, c in once.recalibrate(samples).terms])
    assert again.terms != once.terms


def test_a_process_pool_takes_hamiltonians():
    hamiltonians, run = [moqa.expand(KNAPSACK, p=p) for p in (1, 2)], partial(moqa.simulate, qaoa=1)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert list(pool.map(run, hamiltonians)) == list(map(run, hamiltonians))


FIRST_LIST = {
    "format": "moqa-terms", "version": 1, "qubits": 3, "variables": ["a", "b", "c"], "p": 2, "shift": 0.0,
    "scale": 60.0, "offset": 120.0, "dropped": 0, "dropped_bound": 0.0, "rounding_bound": 1e-13,
    "ground_state": "safe", "warnings": ["a remark"], "terms": [[[0, 1], 0.8], [[1, 2], 1.0]],
}  # fmt: skip


def test_a_term_list_of_the_first_release_loads_with_what_it_holds(tmp_path):
    (tmp_path / "old.json").write_text(json.dumps(FIRST_LIST, indent=1))
    old = moqa.load(tmp_path / "old.json")
    assert (old.terms, old.verdict, old.used_answer) == ([((0, 1), 0.8), ((1, 2), 1.0)], None, None)
    assert json.loads(old.export()) == FIRST_LIST and "not stated" in repr(old)
    assert old.decode("011") == {"a": 0, "b": 1, "c": 1} and old.to_circuit().num_qubits == 3
    with pytest.raises(moqa.Error, match="problem=model"):
        moqa.simulate(old, qaoa=1)
    with pytest.raises(moqa.Error, match="other qubits"):
        moqa.load(tmp_path / "old.json", problem=KNAPSACK)
    path = nx.path_graph("abc")
    assert moqa.sample(moqa.load(tmp_path / "old.json", problem=path)).score.optimum_share == 1


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": "other"}, "no term list"),
        ({"version": 2}, "newer release"),
        ({"scale": 0}, "above 0"),
        ({"terms": [[[0, 3], 1]]}, "below 3"),
        ({"terms": [[[0, 1], 1], [[0, 1], 2]]}, "out of order"),
        ({"terms": [[[0], "1"]]}, "no coefficient"),
        ({"source": {}}, "damaged"),
    ],
)
def test_a_damaged_term_list_is_refused(change, words, tmp_path):
    (tmp_path / "bad.json").write_text(json.dumps(FIRST_LIST | change))
    with pytest.raises(moqa.Error, match=words):
        moqa.load(tmp_path / "bad.json")


def texts(figure):
    return " ".join(" ".join(ElementTree.fromstring(figure).itertext()).split())


def test_plots_are_the_pages_figures(tmp_path):
    graph, weighted = moqa.expand(nx.path_graph(["<a>", "b&", "c"]), p=3), moqa.expand(PROJECTS, weights=[1, 1], p=2)
    assert "<a>" in texts(graph.plot("problem")) and "p = 3" in texts(graph.plot("landscape"))
    assert "your samples" in texts(graph.plot("plane", [[0, 1, 0]]))
    assert "guessing" in texts(graph.plot("samples")).lower()
    assert "Your samples" in texts(graph.plot("samples", [[0, 1, 0]]))
    assert "p = 2 can reach" in texts(weighted.plot("front")) and "12 points" in texts(
        moqa.read(PROJECTS).plot("front")
    )
    study = moqa.study("random_m2", n=4, samples=20, p_max=3)
    study.plot().save(tmp_path / "study.svg")
    assert "n = 4" in texts((tmp_path / "study.svg").read_text()) and len(study) == 3
    with pytest.raises(moqa.Error, match="expand with a p"):
        moqa.expand(KNAPSACK, blind=True).plot("landscape")


def test_results_are_tables():
    results = {
        "Optimum": (moqa.solve(KNAPSACK), 1),
        "Success": (moqa.simulate(KNAPSACK, qaoa=1), 1),
        "Feasible": (moqa.sample(KNAPSACK, reads=1), 1),
        "Qubits": (moqa.compare(KNAPSACK), 5),
        "profit in dollars": (moqa.front(PROJECTS), 12),
        "epsilon": (moqa.study("random_m2", n=4, samples=20, p_max=3), 3),
    }
    for word, (result, rows) in results.items():
        assert word in str(result).splitlines()[0] + str(result).splitlines()[1]
        assert f">{word}</th>" in result._repr_html_() and len(result.to_pandas()) == rows
    assert "<b>" not in moqa.sample(nx.path_graph(["<b>", "c"]))._repr_html_()


COMMANDS = ["expand", "solve", "simulate", "sample", "score", "compare", "front", "generate", "study"]


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_every_keyword_that_the_engine_takes(name):
    function = getattr(moqa, name)
    declared = {moqa._options.keyword(flag) for flag, *_ in moqa._engine.keywords(name)} - {"study"}
    parameters = inspect.signature(function).parameters
    assert declared == set(parameters) - {"model", "samples" if name == "score" else "", "name"}
    keywords = [one for one in parameters.values() if one.kind == one.KEYWORD_ONLY]
    text = pydoc.render_doc(function)
    assert all(f"{one.name}: " in function.__doc__ and one.annotation is not one.empty for one in keywords)
    assert "--" not in text


def test_a_long_call_shows_its_progress_and_clears_it(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    for share in (0.5, 0.501, None):
        moqa._progress.show(share)
    assert [line.strip()[-3:] for line in capsys.readouterr().err.split("\r") if line] == ["50%", ""]


def test_a_backends_circuit_fits_it_and_its_counts_score_rightly():
    backend = GenericBackendV2(9, coupling_map=CouplingMap.from_grid(3, 3), seed=1)
    hamiltonian = moqa.expand(KNAPSACK, blind=True)
    angles = hamiltonian.angles(2)
    circuit = hamiltonian.to_circuit(angles=angles, backend=backend)
    for step in circuit.data:
        assert backend.target.instruction_supported(step.name, tuple(circuit.find_bit(q).index for q in step.qubits))
    assert 0 < circuit.metadata["fidelity"] < 1 and circuit.metadata["two_qubit_gates"] == circuit.count_ops()["cx"]
    score = hamiltonian.score(SamplerV2(seed=1).run([circuit], shots=20_000).result())
    predicted = moqa.simulate(hamiltonian, qaoa=2, start="warm").success_probability
    assert score.optimum_share == pytest.approx(predicted, abs=0.015)
    with pytest.warns(moqa.MoqaWarning, match=r"mostly noise.*qubits=\d"):
        moqa.expand(moqa.generate("random", 9), p=3).to_circuit(3, "line", backend=backend)
    with pytest.raises(moqa.Error, match=r"expand with qubits=\d"):
        moqa.expand(np.eye(10), p=1).to_circuit(backend=backend)


def test_a_graph_in_the_chips_shape_stays_shallow_although_some_couplers_are_broken():
    backend = FakeFez()
    chip = nx.Graph(list(backend.coupling_map.get_edges())).subgraph(range(80))
    assert any(backend.target["cz"][edge].error == 1 for edge in chip.edges)
    sizes = moqa.expand(np.triu(nx.to_numpy_array(chip)), p=1).to_circuit(backend=backend).metadata
    assert (sizes["two_qubit_gates"], sizes["two_qubit_depth"]) == (2 * chip.number_of_edges(), 6)
