"""A solver for Pyomo: `SolverFactory("psa")`, once this module is imported."""

import logging
import sys
from contextlib import ExitStack
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.common.tempfiles import TempfileManager
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition
from pyomo.solvers.plugins.solvers.direct_solver import DirectSolver

from . import _native
from ._guess import Guess
from ._log import summary
from ._numbers import Exact, scalar, slack, to_float
from ._pyomo_model import Translation
from ._result import Result
from ._solve import renamed, solve

__all__ = ["PSA"]

_LOGGER = logging.getLogger("pyomo.solvers")
_ENDINGS = {
    "optimal": (TerminationCondition.optimal, SolutionStatus.optimal),
    "gap": (TerminationCondition.optimal, SolutionStatus.optimal),
    "infeasible": (TerminationCondition.infeasible, SolutionStatus.infeasible),
    "unbounded": (TerminationCondition.unbounded, SolutionStatus.unbounded),
    "time": (TerminationCondition.maxTimeLimit, SolutionStatus.stoppedByLimit),
    "nodes": (TerminationCondition.maxEvaluations, SolutionStatus.stoppedByLimit),
    "memory": (TerminationCondition.resourceInterrupt, SolutionStatus.stoppedByLimit),
    "interrupt": (TerminationCondition.userInterrupt, SolutionStatus.stoppedByLimit),
}


class PSA(DirectSolver):  # type: ignore[misc]
    """Solves a linear Pyomo model exactly, in memory. Variables get the nearest floats, and `result` the exact values.

    `solve` takes `tee`, `logfile`, `timelimit`, `warmstart` and `load_solutions`, and `options` any key of
    `psa_pilp.Settings`. It fills the suffix `slack`, and for a plain LP `dual` and `rc`. `results.solver.notes` says
    where numbers were read other than by their digits.
    """

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**{"type": "psa"} | keywords)
        self._python_api_exists = True
        self._version = (*map(int, _native.VERSION.partition("-")[0].split(".")), 0)
        self._capabilities = Bunch(linear=True, integer=True, sos1=True, sos2=True)
        self.result: Result | None = None
        """The exact result of the latest solve."""

    def warm_start_capable(self) -> bool:
        """With `warmstart=True` it starts from the variables' values. Those that have none are filled in."""
        return True

    def _set_instance(self, model: Any, keywords: dict[str, Any]) -> None:
        super()._set_instance(model, keywords)
        self.result, self._starts_warm = None, False

    def _warm_start(self) -> None:
        self._starts_warm = True

    def _apply_solver(self) -> Any:
        try:
            translation = Translation(self._pyomo_model)
            self.result = self._solve(translation)
        except BaseException:
            self._forget_symbols()
            raise
        finally:
            TempfileManager.pop(remove=not self._keepfiles)
        self.results = _results(self.result, translation)
        self.results.problem.name = self._pyomo_model.name
        if self.result.x is not None:
            self.results.solution.insert(self._solution(self.result, translation))
        return Bunch(rc=0, log=None)

    def _presolve(self, *arguments: Any, **keywords: Any) -> None:
        # The values always travel in the results, from which Pyomo loads them.
        super()._presolve(*arguments, **keywords | {"save_results": True})

    def _forget_symbols(self) -> None:
        """Pyomo has hung them on the model by now, and takes them off only after a solve that returns."""
        if hasattr(self._pyomo_model, "._symbol_maps"):
            delattr(self._pyomo_model, "._symbol_maps")
        else:
            self._pyomo_model.solutions.delete_symbol_map(self._smap_id)

    def _solve(self, translation: Translation) -> Result:
        wants_duals = not {"dual", "rc"}.isdisjoint(self._suffixes)
        settings = {"time_limit": self._timelimit, "duals": wants_duals} | renamed(self.options)
        guess = None
        if self._starts_warm:
            values = [variable.value for variable in translation.variables]
            guess = Guess(values, lambda cause: _LOGGER.info("PSA ignores the warm start: %s", cause))
        with ExitStack() as stack:
            streams = [stack.enter_context(open(self._log_file, "w", encoding="utf-8"))]
            result = solve(translation.model, settings, streams=streams + [sys.stdout] * bool(self._tee), guess=guess)
        if wants_duals and result.status == "optimal" and result.duals is None:
            _LOGGER.warning("PSA has duals and reduced costs only for a plain LP")
        return result

    def _solution(self, result: Result, translation: Translation) -> Any:
        solution = Solution()
        solution.status = _ENDINGS[result.reason or result.status][1]
        if result.objective is not None and result.bound is not None:
            solution.gap = abs(to_float(result.objective - result.bound))

        def fill(table: Any, components: list[Any], key: str, values: Any) -> None:
            for component, value in zip(components, values or [], strict=False):
                table.setdefault(self._symbol_map.getSymbol(component, self._labeler), {})[key] = to_float(value)

        fill(solution.variable, translation.variables, "Value", result.x)
        if translation.objective is not None:
            fill(solution.objective, [translation.objective], "Value", [result.objective])
        if "rc" in self._suffixes:
            fill(solution.variable, translation.variables, "Rc", result.reduced_costs)
        if "dual" in self._suffixes:
            fill(solution.constraint, translation.constraints, "Dual", result.duals)
        if "slack" in self._suffixes:
            slacks = list(map(_slack, translation.sides, result.activities or []))
            fill(solution.constraint, translation.constraints, "Slack", slacks)
        return solution


def _slack(sides: tuple[Any, Any], activity: Exact) -> float:
    """The side less the body. As with Pyomo's other solvers, a range has that of its farther side."""
    return max((slack(scalar(side, "a side"), activity) for side in sides if side is not None), key=abs)


def _results(result: Result, translation: Translation) -> Any:
    results = SolverResults()
    solver, problem = results.solver, results.problem
    solver.name, solver.wallclock_time = f"PSA {_native.VERSION}", result.seconds
    solver.termination_condition = condition = _ENDINGS[result.reason or result.status][0]
    solver.termination_message, solver.notes = summary(result), result.notes
    solver.statistics.branch_and_bound.number_of_created_subproblems = result.nodes
    if condition == TerminationCondition.optimal:
        solver.status = SolverStatus.ok
    else:
        # Pyomo raises an error for an aborted solve that has no point.
        solver.status = SolverStatus.warning if result.x is None else SolverStatus.aborted
    problem.sense = pyo.maximize if translation.maximize else pyo.minimize
    lower, upper = (result.objective, result.bound) if translation.maximize else (result.bound, result.objective)
    if lower is not None:
        problem.lower_bound = to_float(lower)
    if upper is not None:
        problem.upper_bound = to_float(upper)
    variables = translation.variables
    problem.number_of_variables, problem.number_of_constraints = len(variables), len(translation.constraints)
    problem.number_of_binary_variables = sum(variable.is_binary() for variable in variables)
    problem.number_of_integer_variables = integers = sum(variable.is_integer() for variable in variables)
    problem.number_of_continuous_variables = len(variables) - integers
    problem.number_of_nonzeros = translation.nonzeros
    problem.number_of_objectives = int(translation.objective is not None)
    return results


pyo.SolverFactory.register("psa", doc="An exact solver for integer linear programs")(PSA)
