"""`import moqa`: its results against the command's, and its conduct as an extension."""

import base64
import json
import subprocess
import sys
import zlib
from pathlib import Path
from urllib.parse import parse_qs

import moqa as package
import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::moqa.MoqaWarning")
CASES = [json.loads(path.read_text()) for path in sorted(Path("tests/cases").glob("*.json"))]
PACK = "tests/inputs/pack.lp"


def without_values(keys):
    """Python names the variables of every state, where the command does so only for named ones."""
    if not isinstance(keys, dict):
        return keys
    return {key: without_values(value) for key, value in keys.items() if key != "values"}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("options", [{}, {"p": 3, "shift": "tight"}, {"blind": True, "normalize": True}])
def test_the_shared_cases_expand_as_on_the_command_line(moqa, case, options):
    flags = [f"--{key}" if value is True else f"--{key}={value}" for key, value in options.items()]
    text = moqa("expand", "-", *flags, problem=case["problem"])
    hamiltonian, listed = package.expand(case["problem"], **options), json.loads(text)
    assert hamiltonian.export() == text
    assert [[list(qubits), coefficient] for qubits, coefficient in hamiltonian.terms] == listed.pop("terms")
    assert hamiltonian.to_dict() == listed
    assert (hamiltonian.p, hamiltonian.verdict.status) == (listed["p"], listed["verdict"]["status"])


@pytest.mark.parametrize("case", CASES)
def test_the_shared_cases_are_solved_as_on_the_command_line(moqa, case):
    solution = json.loads(moqa("solve", "-", "--json", problem=case["problem"]))
    assert without_values(package.solve(case["problem"]).to_dict()) == without_values(solution)


def test_the_other_commands_agree_too(moqa, tmp_path):
    assert package.generate("random", 5, seed=7) == json.loads(moqa("generate", "--kind=random", "--n=5", "--seed=7"))
    assert package.read(PACK, maximize=True).to_json() == moqa("convert", PACK, "--maximize")
    assert package.compare(PACK, qaoa=1).to_dict() == json.loads(moqa("compare", PACK, "--qaoa=1", "--json"))
    simulation = package.simulate(PACK, gammas=np.array([0.5, 1]), betas=[-0.25, 0.1])
    assert simulation.to_dict() == json.loads(moqa("simulate", PACK, "--gammas=0.5,1", "--betas=-0.25,0.1", "--json"))
    sampling, path = package.sample(PACK, reads=20, seed=3), tmp_path / "samples.csv"
    path.write_text(moqa("sample", PACK, "--reads=20", "--seed=3"))
    assert package.score(PACK, path).to_dict() == json.loads(moqa("score", PACK, path, "--json"))
    assert package.score(PACK, sampling.samples).best == sampling.score.best == package.score(PACK, path).best
    table = moqa("study", "partition", "--n=4,6", "--samples=30", "--p-max=3").splitlines()
    column = table[0].split(",").index("epsilon")
    rows = package.study("partition", n=[4, 6], samples=30, p_max=3)
    assert [row["epsilon"] for row in rows] == [float(line.split(",")[column]) for line in table[1:]]
    circuit = package.expand(PACK).export("qasm3", layers=2, topology="line")
    assert circuit == moqa("expand", PACK, "--format=qasm3", "--layers=2", "--topology=line")


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: package.expand("no/such.lp"), package.Error, "no/such.lp"),
        (lambda: package.expand(PACK, treshold=1), package.Error, 'the nearest is "threshold"'),
        (lambda: package.expand(PACK, p=2.5), package.Error, '"2.5"'),
        (lambda: package.expand({"kind": "partition"}), package.Error, "vertices"),
        (lambda: package.expand(np.array([[1, np.nan], [0, 1]])), package.Error, '"nan" is not a finite number'),
        (lambda: package.expand(np.ones((2, 2, 2, 2))), package.Error, "shape"),
        (lambda: package.expand(np.ones((0, 0))), package.Error, "shape"),
        (lambda: package.expand(package.generate("random", 200), p=9), package.LimitError, "terms"),
        (lambda: package.expand(PACK).decode("01"), package.Error, "each of 3 qubits"),
        (lambda: package.expand(PACK).to_circuit(0), package.Error, "0 layers"),
        (lambda: package.read(package.generate("random", 200)).link("page"), package.LimitError, "for a link"),
        (lambda: package.expand(3), TypeError, "cannot read this int"),
        (lambda: package.score(PACK, 3), TypeError, "cannot read samples"),
    ],
)
def test_refusals_name_the_value_and_the_remedy(call, kind, message):
    with pytest.raises(kind, match=message):
        call()
    assert issubclass(package.LimitError, ValueError)


def test_a_wrong_hamiltonian_warns_its_caller():
    with pytest.warns(package.MoqaWarning, match="ground state") as caught:
        package.expand(package.generate("partition", 8, seed=254), p=2)
    assert caught[0].filename == __file__


def test_a_missing_library_is_named_with_its_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "cirq", None)
    with pytest.raises(ModuleNotFoundError, match="pip install cirq-core"):
        package.expand(PACK).to_cirq()


def test_only_numpy_is_imported():
    script = f"import sys, moqa; moqa.expand('{PACK}'); print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"qiskit", "dimod", "networkx", "scipy"} & set(imported)


INTERRUPTED = """
import signal, threading, moqa
# A background job starts with the signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
try:
    moqa.study("random_m8", n=[24], samples=1_000_000)
except KeyboardInterrupt:
    print("interrupted")
"""


def test_other_threads_run_during_a_call_and_ctrl_c_ends_it():
    """The call would take hours, and only a thread that runs beside it can send the signal."""
    done = subprocess.run([sys.executable, "-c", INTERRUPTED], capture_output=True, text=True, timeout=120, check=True)
    assert done.stdout == "interrupted\n"


def test_the_summary_keeps_names_as_text():
    problem = json.loads(package.read(PACK).to_json())
    problem["constraints"][0]["name"] = "<script>"
    hamiltonian = package.expand(problem, p=1, penalty=0.01)
    assert "&lt;script&gt;" in hamiltonian._repr_html_()
    assert f"terms: {len(hamiltonian)}" in repr(hamiltonian)


def test_a_link_holds_the_problem_and_the_chosen_numbers():
    hamiltonian = package.expand(PACK)
    page, fragment = hamiltonian.link("https://example.org/moqa/#old").split("#")
    given = {key: value for key, [value] in parse_qs(fragment).items()}
    file = zlib.decompress(base64.urlsafe_b64decode(given["problem"][2:] + "=="), -15)
    again = package.expand(file, p=given["p"], shift=given["shift"], prepare=given["prepare"])
    assert (page, again.terms) == ("https://example.org/moqa/", hamiltonian.terms)
