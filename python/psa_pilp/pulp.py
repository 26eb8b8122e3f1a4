"""A solver for PuLP: `problem.solve(PSA())`, or `pulp.getSolver("PSA")` once this module is imported."""

import warnings
from contextlib import ExitStack
from typing import Any

import pulp

from ._builder import Builder
from ._guess import Guess
from ._native import Model
from ._numbers import scalar, slack, to_float
from ._result import Result
from ._solve import Settings, renamed, solve

__all__ = ["PSA"]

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
        msg: Print progress and notes on standard error.
        timeLimit: Seconds of wall time.
        gapRel: Stop at this relative gap. The default is 0.
        threads: The default is one for each core.
        warmStart: Start from the variables' values, or from the best point that has those of the integer ones.
        settings: `gapAbs`, `maxNodes`, `logPath`, `maxMemory` in megabytes, and any key of `psa_pilp.Settings`.
            Others get a warning.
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
        for name in sorted(renamed(settings).keys() - Settings.__annotations__.keys() - {"logPath"}):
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
        """Solves the problem, and sets its status, values, slacks and duals. `LpProblem.solve` calls this."""
        self.result = None
        # PuLP 4 makes a new object for a variable at each look, and numbers them. Before that, each is one object.
        key = (lambda variable: variable.id) if hasattr(lp, "has_sos") else id
        sets = _ordered_sets(lp) if self.mip else []
        members = [member for _, _, members in sets for member in members]
        variables = list({key(variable): variable for variable in lp.variables() + members}.values())
        constraints = lp.constraints() if callable(lp.constraints) else list(lp.constraints.values())
        builder = Builder()
        for variable in variables:
            # PuLP gives a constant objective a continuous variable fixed at 0, which must not make the program mixed.
            integer = variable.name == "__dummy" or bool(self.mip and variable.cat == pulp.LpInteger)
            builder.add_variable(key(variable), variable.name, variable.getLb(), variable.getUb(), integer)
        if lp.objective is not None:
            builder.set_objective(((key(v), cost) for v, cost in lp.objective.items()), lp.objective.constant)
        for row in constraints:
            builder.add_row(row.name or "", ((key(v), entry) for v, entry in row.items()), row.getLb(), row.getUb())
        for name, kind, members in sets:
            builder.add_set(name, kind, map(key, members))
        model = builder.build(maximize=lp.sense == pulp.LpMaximize)
        self.result = result = self._solve(model, variables)
        _assign(result, variables, constraints)
        lp.assignStatus(*_STATUSES[_ending(result)])
        return int(lp.status)

    def _solve(self, model: Model, variables: list[Any]) -> Result:
        settings = {"time_limit": self.timeLimit, "verbose": bool(self.msg), "duals": True} | renamed(self.optionsDict)
        # As with CBC, a variable without a value starts at 0.
        guess = Guess([each.varValue or 0 for each in variables], _warn) if settings.pop("warmStart", False) else None
        path = settings.pop("logPath", None)
        with ExitStack() as stack:
            streams = [stack.enter_context(open(path, "w", encoding="utf-8"))] if path else []
            return solve(model, settings, streams=streams, guess=guess)


def _warn(cause: str) -> None:
    warnings.warn(f"warmStart is ignored: {cause}", stacklevel=7)


def _ordered_sets(lp: Any) -> list[tuple[str, int, list[Any]]]:
    """The name and the type of each special ordered set, and its members in order of their weights."""
    # PuLP 4 has no public way to read its sets.
    by_type = lp._sos_dicts_for_xpress() if hasattr(lp, "has_sos") else (lp.sos1, lp.sos2)
    return [
        (str(name), kind, [member for member, _ in sorted(weights.items(), key=lambda pair: pair[1])])
        for kind, sets in enumerate(by_type, start=1)
        for name, weights in sets.items()
    ]


def _ending(result: Result) -> str:
    if result.reason == "gap":
        # CBC calls it optimal too.
        return "optimal"
    return "incumbent" if result.status == "limit" and result.x is not None else result.status


def _assign(result: Result, variables: list[Any], constraints: list[Any]) -> None:
    """Leaves nothing of an earlier solve, except in PuLP 4, which has no way to take a value back."""
    duals = None if result.x is None else result.duals
    for j, variable in enumerate(variables):
        variable.varValue = None if result.x is None else to_float(result.x[j])
        variable.dj = None if result.reduced_costs is None else to_float(result.reduced_costs[j])
    for i, constraint in enumerate(constraints):
        constraint.pi = None if duals is None else to_float(duals[i])
        right = -scalar(constraint.constant, "a constant")
        constraint.slack = None if result.activities is None else slack(right, result.activities[i])


if all(solver.name != PSA.name for solver in pulp.apis._all_solvers):
    # PuLP 4's `addSolver` does the same. Before it, there is only the list.
    pulp.apis._all_solvers.append(PSA)
