"""The models of dimod, DOcplex, PuLP and Pyomo, each read through its own API."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, NoReturn

from ._engine import Error
from ._libraries import is_a, need
from ._numbers import Numbers, Sum, functions_of, named, sum_of

# A name, a weight and a sum. A negative weight reverses the sense.
Objective = tuple[str | None, float, Sum]

# Pyomo's components that state nothing but what its objective and its constraints do.
_PLAIN_COMPONENTS = "Var Param Set RangeSet SetOf Expression Objective Constraint Block Suffix BuildAction BuildCheck"


@dataclass
class Program:
    labels: list[Hashable] = field(default_factory=list)
    variables: list[dict[str, Any]] = field(default_factory=list)
    constraints: list[dict[str, Any]] = field(default_factory=list)
    splits: list[list[int]] = field(default_factory=list)

    def variable(
        self, label: Hashable, low: Any, high: Any, is_whole: bool, is_semi: bool = False, is_generated: bool = False
    ) -> None:
        self.labels.append(label)
        self.variables.append(
            {"range": _limits(low, high), "is_whole": is_whole, "is_semi": is_semi, "is_generated": is_generated}
        )

    def constraint(
        self, name: object, left: Sum, low: Any, high: Any, condition: tuple[int, bool, bool] | None = None
    ) -> None:
        title = None if name is None else str(name)
        self.constraints.append({"name": title, "sum": left, "limits": _limits(low, high), "condition": condition})

    def numbers(self, title: str, objectives: list[Objective], is_maximised: bool) -> Numbers:
        labels = named(self.labels)
        content = {
            "is_maximised": is_maximised,
            "variables": [variable | {"name": name} for name, variable in zip(labels, self.variables, strict=True)],
            "objectives": objectives,
            "constraints": self.constraints,
            "splits": self.splits,
        }
        return Numbers(title, {"Program": content}, labels)


def _limits(low: Any, high: Any) -> list[float]:
    return [-math.inf if low is None else float(low), math.inf if high is None else float(high)]


def sides(relation: str, bound: Any = 0) -> tuple[Any, Any]:
    """`relation` is "<=", ">=" or "=="."""
    return (None if relation == "<=" else bound, None if relation == ">=" else bound)


def _refuse(what: str, remedy: str = "state it with linear or quadratic constraints") -> NoReturn:
    raise Error(f"{what} is not supported; {remedy}")


def _dimod_sum(model: Any, index: dict[Hashable, int]) -> Sum:
    linear = ((index[label], bias) for label, bias in model.iter_linear())
    return sum_of(model.offset, linear, ((index[a], index[b], bias) for a, b, bias in model.iter_quadratic()))


def binary_quadratic_models(models: list[Any]) -> Numbers:
    """Each is one objective, and their variables are matched by their labels."""
    if len({model.vartype.name for model in models}) > 1:
        raise Error("some of the models have spins and others bits; call change_vartype() so that all agree")
    labels = named(dict.fromkeys(label for model in models for label in model.variables))
    index = {label: k for k, label in enumerate(labels.values())}
    objectives, has_spins = [_dimod_sum(model, index) for model in models], models[0].vartype.name == "SPIN"
    return functions_of("dimod model" if len(models) == 1 else "dimod models", labels, objectives, has_spins)


def constrained_quadratic_model(model: Any) -> Numbers:
    program, index = Program(), {label: k for k, label in enumerate(model.variables)}
    for label in model.variables:
        kind = model.vartype(label).name
        if kind == "SPIN":
            _refuse(f"the spin {label!r} in a constrained model", "call spin_to_binary() on the model first")
        program.variable(label, model.lower_bound(label), model.upper_bound(label), kind != "REAL")
    for label, row in model.constraints.items():
        if row.lhs.is_soft():
            _refuse(f"the soft constraint {label!r}", "leave out its weight, or add its penalty to the objective")
        program.constraint(label, _dimod_sum(row.lhs, index), *sides(row.sense.value, row.rhs))
    return program.numbers("dimod model", [(None, 1.0, _dimod_sum(model.objective, index))], False)


def _docplex_sum(left: Any, right: Any = None) -> Sum:
    """The left side less the right. A side may be a constraint, which stands for whether that holds."""
    constant, linear, quadratic = 0.0, list[tuple[int, float]](), list[tuple[int, int, float]]()
    for sign, side in [(1, left)] if right is None else [(1, left), (-1, right)]:
        if is_a(side, "docplex.mp.quad", "QuadExpr"):
            quadratic += [(a.index, b.index, sign * weight) for a, b, weight in side.iter_quad_triplets()]
        else:
            side = side.to_linear_expr()
        constant += sign * side.get_constant()
        linear += [(variable.index, sign * weight) for variable, weight in side.iter_terms()]
    return sum_of(constant, linear, quadratic)


def _docplex_objectives(model: Any) -> list[Objective]:
    if not model.has_multi_objective():
        return [(None, 1.0, _docplex_sum(model.objective_expr))]
    listed = list(model.iter_multi_objective_tuples())
    if len({priority for _, priority, *_ in listed}) > 1:
        _refuse("a model whose objectives have different priorities", "give all the same priority")
    return [(name, float(weight), _docplex_sum(expression)) for expression, _, weight, _, _, name in listed]


def docplex(model: Any) -> Numbers:
    """DOcplex states a maximum or a logical operation with variables and constraints of its own, which it lists too."""
    program = Program()
    for row in [*model.iter_constraints(), *model.iter_lazy_constraints(), *model.iter_user_cut_constraints()]:
        name, condition = row.name, None
        if is_a(row, "docplex.mp.constr", "LogicalConstraint"):
            condition = (row.binary_var.index, bool(row.active_value), row.is_equivalence())
            row = row.linear_constraint
        if is_a(row, "docplex.mp.constr", "RangeConstraint"):
            program.constraint(name, _docplex_sum(row.expr), row.lb, row.ub, condition)
        elif is_a(row, "docplex.mp.constr", "BinaryConstraint"):
            left = _docplex_sum(row.get_left_expr(), row.get_right_expr())
            program.constraint(name, left, *sides(row.sense.operator_symbol), condition)
        else:
            _refuse(f"the {type(row).__name__} {name or row}")
    for members in model.iter_sos():
        parts = list(members.iter_variables())
        if not all(part.is_generated() for part in parts):
            _refuse(f"the special ordered set {members.name or members}")
        program.splits.append([part.index for part in parts])
    for variable in model.iter_variables():
        kind = variable.cplex_typecode
        program.variable(
            variable.lp_name, variable.lb, variable.ub, kind in "BIN", kind in "SN", variable.is_generated()
        )
    return program.numbers("DOcplex model", _docplex_objectives(model), model.is_maximized())


def pulp(model: Any) -> Numbers:
    for name in [*model.sos1, *model.sos2]:
        _refuse(f"the special ordered set {name!r}")
    program, variables = Program(), model.variables()
    index = {id(variable): k for k, variable in enumerate(variables)}

    def read(expression: Any) -> Sum:
        return sum_of(expression.constant, ((index[id(variable)], weight) for variable, weight in expression.items()))

    for variable in variables:
        # PuLP adds this one to an empty objective when it solves.
        is_dummy = variable.name == "__dummy"
        program.variable(variable.name, variable.lowBound, variable.upBound, variable.cat == "Integer", False, is_dummy)
    for name, row in model.constraints.items():
        program.constraint(name, read(row), *sides({-1: "<=", 0: "==", 1: ">="}[row.sense]))
    objective = sum_of(0, []) if model.objective is None else read(model.objective)
    return program.numbers("PuLP model", [(None, 1.0, objective)], model.sense == need("pulp").LpMaximize)


def pyomo(model: Any) -> Numbers:
    core, standard_form = need("pyomo.core"), need("pyomo.repn").generate_standard_repn
    for component in model.component_objects(active=True):
        if component.ctype.__name__ not in _PLAIN_COMPONENTS.split():
            _refuse(f"the {component.ctype.__name__} {component.name}")
    objectives, rows = (
        list(model.component_data_objects(kind, active=True)) for kind in (core.Objective, core.Constraint)
    )
    forms = [standard_form(one.expr) for one in objectives] + [standard_form(row.body) for row in rows]
    for form, owner in zip(forms, objectives + rows, strict=True):
        if form.nonlinear_expr is not None:
            _refuse(f"{owner.name}, which is more than quadratic,")
    program, variables = Program(), _pyomo_variables(model.component_data_objects(core.Var), forms)
    for variable in variables:
        if not (variable.is_integer() or variable.is_continuous()):
            _refuse(f"the domain of {variable.name}", "use Binary, or Integers with bounds")
        low, high = (variable.value, variable.value) if variable.fixed else variable.bounds
        program.variable(variable.name, low, high, variable.is_integer())
    index = {id(variable): k for k, variable in enumerate(variables)}

    def read(form: Any) -> Sum:
        linear = zip((index[id(variable)] for variable in form.linear_vars), form.linear_coefs, strict=True)
        pairs = zip(form.quadratic_vars, form.quadratic_coefs, strict=True)
        return sum_of(form.constant, linear, ((index[id(a)], index[id(b)], weight) for (a, b), weight in pairs))

    for row, form in zip(rows, forms[len(objectives) :], strict=True):
        program.constraint(row.name, read(form), row.lb, row.ub)
    is_maximised = bool(objectives) and not objectives[0].is_minimizing()
    sums: list[Objective] = [
        (one.name, -1.0 if one.is_minimizing() == is_maximised else 1.0, read(form))
        for one, form in zip(objectives, forms, strict=False)
    ]
    return program.numbers("Pyomo model", sums or [(None, 1.0, sum_of(0, []))], is_maximised)


def _pyomo_variables(declared: Iterable[Any], forms: list[Any]) -> list[Any]:
    """In the model's order. A block may use variables of its parent, and one that nothing uses need have no bounds."""
    used = {
        id(one): one
        for form in forms
        for one in [*form.linear_vars, *(a for pair in form.quadratic_vars for a in pair)]
    }
    own = {
        id(one): one
        for one in declared
        if id(one) in used or one.fixed or (one.is_integer() and None not in one.bounds)
    }
    return list((own | used).values())
