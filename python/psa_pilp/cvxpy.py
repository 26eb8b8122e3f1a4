"""A solver for CVXPY: `problem.solve(solver=PSA())`."""

import math
import sys
from collections.abc import Mapping
from typing import Any

import cvxpy.settings as keys
import numpy as np
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from ._guess import Guess
from ._log import summary
from ._native import Model
from ._numbers import Array, Exact, array, pack, to_float, vector
from ._result import Result
from ._rows import add_rows, matrix
from ._solve import renamed, solve

__all__ = ["PSA"]

_STATUSES = {"optimal": keys.OPTIMAL, "infeasible": keys.INFEASIBLE, "unbounded": keys.UNBOUNDED}


class PSA(ConicSolver):  # type: ignore[misc]
    """Solves exactly whatever CVXPY can write as a linear or mixed-integer linear program.

    Variables get the nearest floats. `problem.solver_stats.extra_stats` is the exact `Result` of the program that CVXPY
    wrote, which always minimises, with its `notes`.

    Args:
        settings: Any key of `psa_pilp.Settings`. `problem.solve` takes them too, and those come first.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    MI_SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS

    def __init__(self, **settings: Any) -> None:
        super().__init__()
        self.settings = renamed(settings)

    def name(self) -> str:
        """The name in `solver_stats`."""
        return "PSA"

    def import_solver(self) -> None:
        """The solver is part of this package."""

    def cite(self, data: Any) -> str:
        """The method's paper, for `problem.solve(bibtex=True)`."""
        return (
            "@misc{psa,\n  author = {Federico Rodes and Isabel Mendez-Diaz and Paula Zabala},\n"
            "  title = {Projective Splitting Algorithms for Integer Linear Programming, Part 1},\n"
            "  eprint = {1404.3965},\n  archivePrefix = {arXiv},\n  year = {2014}\n}\n"
        )

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Adds what a conic solver is not told: which variables are integer, the constant, and the values so far."""
        data, inverse_data = super().apply(problem)
        data[keys.BOOL_IDX] = [int(index[0]) for index in problem.x.boolean_idx]
        data[keys.INT_IDX] = [int(index[0]) for index in problem.x.integer_idx]
        data[keys.OFFSET] = inverse_data[keys.OFFSET]
        data["init_value"] = values = np.full(problem.x.size, math.nan)
        for variable in problem.variables:
            if isinstance(variable.value, np.ndarray | np.generic):
                first = problem.var_id_to_col[variable.id]
                values[first : first + variable.size] = np.ravel(variable.value, order="F")
        return data, inverse_data

    def solve_via_data(
        self,
        data: Mapping[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: Mapping[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Result:
        """Solves `A x <= b`, whose first rows are equations. `problem.solve` calls this."""
        settings = {"duals": True} | self.settings | renamed(solver_opts or {})
        # CVXPY's own option, which it hands to every solver.
        settings.pop("use_quad_obj", None)
        values, guess = data["init_value"], None
        if warm_start and (data[keys.BOOL_IDX] or data[keys.INT_IDX]):
            # A variable with attributes reaches us as a new one without a value, so the last solve may know more.
            last = (solver_cache or {}).get(self.name())
            if last is not None and last.x is not None and len(last.x) == len(values):
                values = [old if math.isnan(new) else new for old, new in zip(last.x, values, strict=True)]
            guess = Guess(values)
        result = solve(_model(data), settings, statistics=False, streams=[sys.stdout] if verbose else [], guess=guess)
        if solver_cache is not None:
            solver_cache[self.name()] = result
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Any:
        """The result in CVXPY's terms. The duals of an infeasible LP are a Farkas certificate."""
        if solution.status == "limit" and solution.x is None:
            raise SolverError(f"PSA stopped before it found a feasible point: {summary(solution)}")
        status = keys.OPTIMAL if solution.reason == "gap" else _STATUSES.get(solution.status, keys.USER_LIMIT)
        stats = {keys.SOLVE_TIME: solution.seconds, keys.NUM_ITERS: solution.nodes, keys.EXTRA_STATS: solution}
        duals = None
        if solution.duals is not None:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            prices = _floats([-dual for dual in solution.duals])
            duals = utilities.get_dual_values(prices, utilities.extract_dual_value, constraints)
        if solution.x is None or solution.objective is None:
            failure = failure_solution(status, stats)
            failure.dual_vars = duals or {}
            return failure
        values = {inverse_data[self.VAR_ID]: _floats(solution.x)}
        return Solution(status, to_float(solution.objective), values, duals, stats)


def _model(data: Mapping[str, Any]) -> Model:
    costs = array(data[keys.C], "the objective")
    width = len(costs)
    lower = vector(data.get("lower_bounds"), "the lower bounds", width, -math.inf).astype(np.float64)
    upper = vector(data.get("upper_bounds"), "the upper bounds", width, math.inf).astype(np.float64)
    binary, kinds = data[keys.BOOL_IDX], np.zeros(width, np.uint8)
    kinds[binary + data[keys.INT_IDX]] = 1
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    model = Model(pack(costs), kinds.tobytes(), pack(lower), pack(upper))
    model.set_constant(array(data[keys.OFFSET], "the objective's constant").item())
    left = matrix(data[keys.A], "the constraints", width)
    right = vector(data[keys.B], "the constraints' sides", left.height, math.inf)
    add_rows(model, left, np.where(np.arange(left.height) < data[ConicSolver.DIMS].zero, right, -math.inf), right)
    return model


def _floats(values: list[Exact]) -> Array:
    return np.array([to_float(value) for value in values])
