"""A Pyomo model, of either the `environ` or the `kernel` kind, as a model of ours."""

from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.component import ActiveComponent
from pyomo.repn import generate_standard_repn

from ._builder import Builder

# Any other active component, such as a disjunction, says something that would be lost.
_UNDERSTOOD = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.SOSConstraint, pyo.Suffix)


class Translation:
    """The model, and the Pyomo components that its variables and rows stand for.

    As with Pyomo's own writers, it has the variables that an active component uses, wherever they are declared.
    """

    def __init__(self, block: Any) -> None:
        self.variables: list[Any] = []
        self.constraints: list[Any] = []
        self.sides: list[tuple[Any, Any]] = []
        """Those of each row, to which the constant of the constraint's body has been moved."""
        self.nonzeros = 0
        self._builder, self._known = Builder(), set[int]()
        _refuse_other_components(block)
        objectives = _active(block, pyo.Objective)
        if len(objectives) > 1:
            raise ValueError(f"PSA takes one active objective, and the model has {len(objectives)}")
        self.objective = objectives[0] if objectives else None
        self.maximize = self.objective is not None and self.objective.sense == pyo.maximize
        if self.objective is not None:
            self._builder.set_objective(*self._linear(self.objective.expr, self.objective))
        for constraint in _active(block, pyo.Constraint):
            if constraint.has_lb() or constraint.has_ub():
                self._add_row(constraint)
        for ordered_set in _active(block, pyo.SOSConstraint):
            items = ordered_set.get_items() if hasattr(ordered_set, "get_items") else ordered_set.items()
            members = [self._key(member) for member, _ in sorted(items, key=lambda item: pyo.value(item[1]))]
            self._builder.add_set(str(ordered_set.name), ordered_set.level, members)
        self.model = self._builder.build(maximize=self.maximize)

    def _add_row(self, constraint: Any) -> None:
        terms, constant = self._linear(constraint.body, constraint)
        lower = pyo.value(constraint.lower) - constant if constraint.has_lb() else None
        upper = pyo.value(constraint.upper) - constant if constraint.has_ub() else None
        self._builder.add_row(str(constraint.name), terms, lower, upper)
        self.constraints.append(constraint)
        self.sides.append((lower, upper))
        self.nonzeros += len(terms)

    def _linear(self, expression: Any, owner: Any) -> tuple[list[tuple[int, Any]], Any]:
        """The terms and the constant. A fixed variable counts as its value."""
        parts = generate_standard_repn(expression, quadratic=False)
        if parts.nonlinear_expr is not None:
            raise ValueError(f"PSA takes linear models only, and {owner.name!r} has the term {parts.nonlinear_expr}")
        return list(zip(map(self._key, parts.linear_vars), parts.linear_coefs, strict=True)), parts.constant

    def _key(self, variable: Any) -> int:
        if id(variable) not in self._known:
            if not (variable.is_continuous() or variable.is_integer()):
                raise ValueError(f"PSA takes real and integer variables, and {variable.name!r} has another domain")
            bounds = [variable.value] * 2 if variable.fixed else variable.bounds
            lower, upper = (None if bound is None else pyo.value(bound) for bound in bounds)
            self._builder.add_variable(id(variable), str(variable.name), lower, upper, variable.is_integer())
            self._known.add(id(variable))
            self.variables.append(variable)
        return id(variable)


def _active(block: Any, kind: Any) -> list[Any]:
    return list(block.component_data_objects(kind, active=True, descend_into=True))


def _refuse_other_components(block: Any) -> None:
    for kind in block.collect_ctypes(active=True):
        if issubclass(kind, ActiveComponent) and kind not in _UNDERSTOOD:
            for component in _active(block, kind):
                raise ValueError(f"PSA cannot take the {kind.__name__} {component.name!r}; transform the model first")
