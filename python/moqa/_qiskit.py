"""Qiskit's diagonal operators and its optimisation problems."""

from collections.abc import Iterable
from typing import Any

from ._engine import Error
from ._numbers import Numbers, Sum, sum_of
from ._programs import Program, sides

Term = tuple[list[int], float]
_RELATIONS = {"LE": "<=", "GE": ">=", "EQ": "=="}


def operators(listed: list[Any]) -> dict[str, Any]:
    """A problem file with one objective for each `SparsePauliOp`. Spin k is the value of Z on qubit k."""
    sizes = {operator.num_qubits for operator in listed}
    if len(sizes) > 1:
        raise Error(f"the operators are on {min(sizes)} and on {max(sizes)} qubits; give all the same number")
    objectives = [{"terms": list(_diagonal_terms(operator))} for operator in listed]
    return {"kind": "minmax", "domain": "spin", "variables": sizes.pop(), "objectives": objectives}


def _diagonal_terms(operator: Any) -> Iterable[Term]:
    if operator.parameters:
        raise Error("the operator has parameters; assign numbers to them first")
    for letters, qubits, coefficient in operator.to_sparse_list():
        if set(letters) - {"Z"}:
            raise Error(f"the term {letters} on the qubits {qubits} is not diagonal; use only I and Z")
        if abs(coefficient.imag) > 1e-12 * abs(coefficient.real):
            raise Error(f"the term on the qubits {qubits} has the coefficient {coefficient}; use real numbers")
        yield list(qubits), float(coefficient.real)


def _terms(part: Any) -> list[Term]:
    """Of an objective or a constraint, which has only some of these kinds of terms."""
    products = [getattr(part, "quadratic", None), *getattr(part, "higher_order", {}).values()]
    linear = [([int(k)], float(weight)) for k, weight in part.linear.to_dict().items()]
    each = (term for expression in products if expression is not None for term in expression.to_dict().items())
    return linear + [([int(k) for k in factors], float(weight)) for factors, weight in each]


def _sum(constant: float, terms: list[Term]) -> Sum:
    linear = ((factors[0], weight) for factors, weight in terms if len(factors) == 1)
    return sum_of(constant, linear, ((k[0], k[1], weight) for k, weight in terms if len(k) == 2))


def optimization_problem(problem: Any) -> Numbers | dict[str, Any]:
    """A solver's model has neither spins nor longer products, so a problem with those becomes a problem file."""
    rows = problem.linear_constraints + problem.quadratic_constraints + getattr(problem, "higher_order_constraints", [])
    objective, *left_sides = (_terms(part) for part in [problem.objective, *rows])
    constant, is_maximised = float(problem.objective.constant), problem.objective.sense.name == "MAXIMIZE"
    kinds = {variable.vartype.name for variable in problem.variables}
    if "SPIN" not in kinds and all(len(factors) <= 2 for terms in [objective, *left_sides] for factors, _ in terms):
        program = Program()
        for one in problem.variables:
            program.variable(one.name, one.lowerbound, one.upperbound, one.vartype.name != "CONTINUOUS")
        for row, terms in zip(rows, left_sides, strict=True):
            program.constraint(row.name, _sum(0, terms), *sides(_RELATIONS[row.sense.name], row.rhs))
        return program.numbers("Qiskit problem", [(None, 1.0, _sum(constant, objective))], is_maximised)
    if kinds != {"SPIN"} and not kinds <= {"BINARY", "INTEGER"}:
        raise Error("spins and longer products cannot be mixed with other kinds of variable; make all of them binary")
    ranges = [{"name": one.name, "min": one.lowerbound, "max": one.upperbound} for one in problem.variables]
    return {
        "kind": "constrained",
        "domain": "spin" if "SPIN" in kinds else "binary",
        "variables": [one.name for one in problem.variables] if "SPIN" in kinds else ranges,
        "sense": "max" if is_maximised else "min",
        "objective": {"constant": constant, "terms": objective},
        "constraints": [
            {
                "name": row.name,
                "function": {"terms": terms},
                "relation": _RELATIONS[row.sense.name].replace("==", "="),
                "bound": row.rhs,
            }
            for row, terms in zip(rows, left_sides, strict=True)
        ],
    }
