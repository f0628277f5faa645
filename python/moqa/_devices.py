"""A circuit for one of Qiskit's backends. Its transpiler does the routing, and the best of a few tries is kept."""

import math
from statistics import median
from typing import Any

from ._engine import Error
from ._libraries import need
from .results import warn

_SEEDS = range(4)
# Below the first fidelity a warning says how many qubits would reach the second, if none decayed.
_HOPELESS, _USEFUL = 0.01, 0.1


def _is_pair(step: Any) -> bool:
    return bool(step.operation.num_qubits == 2 and step.operation.name != "barrier")


def _reported(key: str, target: Any, name: str, qubits: tuple[int, ...]) -> float:
    """An operation's `error` or `duration`, or 0 if the backend does not know it."""
    properties = target[name].get(qubits) if name in target else None
    return float(getattr(properties, key, None) or 0)


def _decay_rate(properties: Any) -> float:
    """The chance per second of a Pauli error on an idle qubit with these properties."""
    t1, t2 = (getattr(properties, key, None) or math.inf for key in ("t1", "t2"))
    return 1 / (4 * t1) + 1 / (2 * t2)


def _log_fidelity(circuit: Any, target: Any) -> float:
    """The logarithm of the chance that no gate or measurement fails, and no qubit decays while it waits for one."""
    rates = dict(enumerate(map(_decay_rate, target.qubit_properties or [])))
    total, ends = 0.0, dict[int, float]()
    for step in circuit.data:
        name, qubits = step.operation.name, tuple(circuit.find_bit(qubit).index for qubit in step.qubits)
        start = max((ends.get(qubit, 0.0) for qubit in qubits), default=0.0)
        total -= sum((start - ends.get(qubit, start)) * rates.get(qubit, 0) for qubit in qubits)
        # A broken gate is reported with the error 1, but even pure noise leaves the right state now and then.
        total += math.log(max(1 - _reported("error", target, name, qubits), 0.5 ** len(qubits)))
        ends |= dict.fromkeys(qubits, start + _reported("duration", target, name, qubits))
    return total


def _qubits_that_survive(target: Any) -> int:
    """For a dense QUBO, which takes n² two-qubit gates on a line, at the device's median errors."""

    def typical(names: list[str]) -> float:
        errors = [_reported("error", target, name, qubits) for name in names for qubits in target[name] if qubits]
        return median(errors or [0])

    pair = typical([name for name in target if any(len(qubits or ()) == 2 for qubits in target[name])])
    readout = typical(["measure"] if "measure" in target else [])
    sizes = range(1, target.num_qubits + 1)
    return max((n for n in sizes if (1 - pair) ** (n * n) * (1 - readout) ** n >= _USEFUL), default=1)


def for_backend(candidates: list[Any], backend: Any) -> Any:
    """Each candidate measures qubit k into classical bit k, and the transpiler keeps that whatever the layout is."""
    target, qubits = backend.target, candidates[0].num_qubits
    if target.num_qubits is not None and qubits > target.num_qubits:
        remedy = f"expand with qubits={_qubits_that_survive(target)}"
        raise Error(f"the circuit has {qubits} qubits, and the backend {target.num_qubits}; {remedy}")
    transpile = need("qiskit").transpile
    tries = [transpile(one, backend, optimization_level=3, seed_transpiler=k) for one in candidates for k in _SEEDS]
    best = max(tries, key=lambda one: (_log_fidelity(one, target), -sum(map(_is_pair, one.data)), -one.depth()))
    fidelity = math.exp(_log_fidelity(best, target))
    best.metadata = {
        "two_qubit_gates": sum(map(_is_pair, best.data)),
        "two_qubit_depth": best.depth(_is_pair),
        "depth": best.depth(),
        "fidelity": fidelity,
    }
    if fidelity < _HOPELESS:
        fewer = max(1, min(_qubits_that_survive(target), qubits - 1))
        warn(
            f"a run of this circuit is free of errors with a chance of about {fidelity:.1g}, so expect mostly noise; "
            f"one layer of a QUBO on a core with qubits={fewer} would do far better"
        )
    return best
