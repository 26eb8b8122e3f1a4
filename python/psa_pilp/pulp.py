"""A solver for PuLP: `problem.solve(PSA())`."""

import math
import warnings
from typing import Any

import numpy as np
import pulp

from ._native import InfeasibleStart, Model
from ._numbers import Array, Exact, array, exact, pack, scalar, to_float
from ._result import Result
from ._rows import Matrix, add_rows
from ._solve import Settings, solve

__all__ = ["PSA"]

_PULP_OPTIONS = {"gapRel": "gap", "maxMemory": "memory_limit"}
_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    # As with PuLP's CBC and HiGHS, only `sol_status` tells an incumbent from an optimum.
    "incumbent": (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    "limit": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}


class PSA(pulp.LpSolver):  # type: ignore[misc]
    """Solves a PuLP problem exactly. Variables get the nearest floats, and `result` keeps the exact values.

    Args:
        mip: False solves the LP relaxation.
        msg: Print progress on standard error.
        timeLimit: Seconds of wall time.
        gapRel: Stop at this relative gap. The default is 0.
        threads: The default is one for each core.
        warmStart: Start from the variables' values, if they are feasible.
        settings: `maxMemory` in megabytes, and any key of `psa_pilp.Settings`. Others get a warning.
    """

    name = "PSA"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        gapRel: float | None = None,
        threads: int | None = None,
        warmStart: bool = False,
        **settings: Any,
    ) -> None:
        for name in sorted(settings.keys() - _PULP_OPTIONS.keys() - Settings.__annotations__.keys()):
            if settings.pop(name):
                warnings.warn(f"PSA has no option {name!r}; it is ignored", stacklevel=2)
        super().__init__(mip, msg, None, timeLimit, gapRel=gapRel, threads=threads, warmStart=warmStart, **settings)
        self.result: Result | None = None
        """The exact result of the latest solve."""

    def available(self) -> bool:
        """The solver is part of this package."""
        return True

    def copy(self) -> "PSA":
        """A solver with the same settings."""
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> int:
        """Solves the problem, and sets its status, values and slacks. `LpProblem.solve` calls this."""
        self.result = None
        if lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("PSA: SOS constraints are not supported")
        variables = lp.variables()
        constraints = lp.constraints() if callable(lp.constraints) else list(lp.constraints.values())
        model = _model(lp, variables, constraints, self.mip)
        self.result = result = self._solve(model, [variable.varValue or 0 for variable in variables])
        _assign(result.x, variables, constraints)
        stopped_with_point = result.status == "limit" and result.x is not None
        lp.assignStatus(*_STATUSES["incumbent" if stopped_with_point else result.status])
        return int(lp.status)

    def _solve(self, model: Model, values: list[Any]) -> Result:
        settings = {"time_limit": self.timeLimit, "verbose": bool(self.msg)}
        settings |= {_PULP_OPTIONS.get(name, name): value for name, value in self.optionsDict.items()}
        if settings.pop("warmStart", False):
            try:
                return solve(model, settings | {"start": values})
            except InfeasibleStart as error:
                warnings.warn(f"warmStart is ignored: {error}", stacklevel=4)
        return solve(model, settings)


def _model(lp: Any, variables: list[Any], constraints: list[Any], mip: bool) -> Model:
    objective = pulp.LpAffineExpression() if lp.objective is None else lp.objective
    costs = array([objective.get(variable, 0) for variable in variables], "the objective's coefficients")
    # PuLP gives a constant objective a continuous variable fixed at 0, which must not make the program mixed.
    integer = bytes(v is lp.dummyVar or bool(mip and v.cat == pulp.LpInteger) for v in variables)
    model = Model(pack(costs), integer, *map(pack, _sides(variables, "variables")))
    model.set_names([variable.name for variable in variables])
    model.set_sense(lp.sense == pulp.LpMaximize)
    model.set_constant(scalar(objective.constant, "the objective's constant"))
    column = {id(variable): j for j, variable in enumerate(variables)}
    rows = np.repeat(np.arange(len(constraints)), [len(constraint) for constraint in constraints])
    columns = np.array([column[id(variable)] for row in constraints for variable, _ in row.items()])
    entries = array([entry for row in constraints for entry in row.values()], "the constraints' coefficients")
    add_rows(model, Matrix(len(constraints), rows, columns, entries), *_sides(constraints, "constraints"))
    return model


def _sides(bounded: list[Any], name: str) -> tuple[Array, Array]:
    lower = array([each.getLb() for each in bounded], f"the {name}' lower bounds", -math.inf)
    return lower, array([each.getUb() for each in bounded], f"the {name}' upper bounds", math.inf)


def _assign(x: list[Exact] | None, variables: list[Any], constraints: list[Any]) -> None:
    """Leaves nothing of an earlier solve. A slack is the right side less the left, as with CBC."""
    for j, variable in enumerate(variables):
        variable.varValue, variable.dj = None if x is None else to_float(x[j]), None
    nonzero = {id(variable): value for variable, value in zip(variables, x or [], strict=False) if value}
    for constraint in constraints:
        constraint.slack = constraint.pi = None
        if x is not None:
            left = sum(exact(scalar(a, v.name)) * nonzero[id(v)] for v, a in constraint.items() if id(v) in nonzero)
            right = -scalar(constraint.constant, "a constant")
            constraint.slack = right if abs(right) == math.inf else to_float(exact(right) - left)
