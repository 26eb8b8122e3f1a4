"""The interface of `scipy.optimize.milp`."""

import math
import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ._native import Model
from ._numbers import Exact, array, pack, to_float, vector
from ._result import Result
from ._rows import add_rows, matrix
from ._solve import Settings, renamed, solve
from .conditions import Condition, _add_all

ENDINGS = {
    "optimal": (0, "Optimization terminated successfully. The solution is optimal."),
    "gap": (0, "Optimization terminated successfully. The solution is within the requested gap."),
    "time": (1, "Time limit reached."),
    "memory": (1, "Memory limit reached."),
    "nodes": (1, "Node limit reached."),
    "interrupt": (1, "Interrupted."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
    conditions: Iterable[Condition] = (),
) -> Any:
    """Minimises `c @ x` exactly. The arguments and the result are those of `scipy.optimize.milp`.

    Args:
        c: The cost of each variable.
        integrality: 0 for a continuous variable, which is the default, and 1 for an integer one. With 2 and 3 it is
            semi-continuous and semi-integer: 0, or between its bounds.
        bounds: A `Bounds`, or a tuple `(lb, ub)`. The default is from 0 up.
        constraints: A `LinearConstraint`, a tuple `(A, lb, ub)`, or a sequence of either. `A` is dense or sparse.
            `LinearConstraint` rounds its numbers to float64; a tuple keeps them exact.
        options: `disp`, `presolve`, `time_limit`, `node_limit`, `mip_rel_gap` (0 by default), and any key of
            `Settings`.
        conditions: Special ordered sets, indicators and the rest of `psa_pilp.conditions`.

    Returns:
        An `OptimizeResult` with `status` (0 optimal, 1 limit, 2 infeasible, 3 unbounded), `success`, `message`, `x`,
        `fun`, and `mip_dual_bound`, `mip_gap` and `mip_node_count`, which are None for a plain LP and without a point.
        It adds `x_exact`, `fun_exact` and `mip_dual_bound_exact` in int and Fraction, and `exact`, `notes`,
        `solutions`, `duals`, `reduced_costs`, `why` and `certified` as in `Result`.
    """
    try:
        model, is_plain = _model(c, integrality, bounds, constraints, conditions)
    except (TypeError, ValueError) as error:
        raise _as_scipy(error, c, integrality, bounds, constraints) from None
    return _scipy_result(solve(model, _settings(options or {}), statistics=False), is_plain)


def _model(c: Any, integrality: Any, bounds: Any, constraints: Any, conditions: Any) -> tuple[Model, bool]:
    """The model, and whether it is a plain LP."""
    costs = np.atleast_1d(array(c, "c"))
    if costs.ndim != 1 or costs.size == 0:
        raise ValueError(f"c has shape {costs.shape}; expected one dimension and at least one element")
    width = len(costs)
    lower, upper = _bounds(bounds)
    kinds = _kinds(integrality, width)
    model = Model(
        pack(costs),
        kinds,
        pack(vector(lower, "bounds.lb", width, -math.inf)),
        pack(vector(upper, "bounds.ub", width, math.inf)),
    )
    for name, constraint in _constraints(constraints).items():
        entries, lower, upper = _parts(constraint, name)
        left = matrix(entries, f"{name}.A", width)
        lower = vector(lower, f"{name}.lb", left.height, -math.inf)
        add_rows(model, left, lower, vector(upper, f"{name}.ub", left.height, math.inf))
    added = _add_all(conditions, model, width)
    return model, not any(kinds) and not added


class _Refusal(ValueError, TypeError):
    """SciPy raises `ValueError` for an argument of the wrong type too."""


def _as_scipy(error: Exception, *arguments: Any) -> Exception:
    """The error in a form that code written for SciPy's `milp` knows: with SciPy's own sentence, if it has one."""
    message = str(error)
    if not message.startswith("conditions"):
        try:
            from scipy.optimize._milp import _milp_iv

            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                _milp_iv(*arguments, {})
        except ValueError as theirs:
            message += f". In SciPy's words: {theirs}"
        except Exception:  # noqa: BLE001, S110 - SciPy is absent, has moved its private check, or cannot word this.
            pass
    return _Refusal(message) if isinstance(error, TypeError) else ValueError(message)


def _kinds(integrality: Any, width: int) -> bytes:
    kinds = vector(0 if integrality is None else integrality, "integrality", width)
    for j in np.flatnonzero(~np.isin(kinds, range(4))):
        raise ValueError(f"integrality[{j}]: expected 0, 1, 2 or 3, found {kinds[j]}")
    return kinds.astype(np.uint8).tobytes()


def _bounds(bounds: Any) -> tuple[Any, Any]:
    if bounds is None:
        return 0, None
    if hasattr(bounds, "lb"):
        return bounds.lb, bounds.ub
    # A tuple holds the arguments of `Bounds`, the third being `keep_feasible`.
    if not isinstance(bounds, Iterable) or len(given := list(bounds)) > 3 or np.ndim(given[2:]) > 1:
        raise ValueError("bounds: expected a Bounds or a tuple (lb, ub), not a pair for each variable")
    lower, upper, *_ = *given, None, None
    return lower, upper


def _constraints(constraints: Any) -> dict[str, Any]:
    """Each constraint under its name in messages."""
    if constraints is None:
        return {}
    if hasattr(constraints, "lb") or not isinstance(constraints, Iterable):
        return {"constraints": constraints}
    given = list(constraints)
    if len(given) == 3 and _is_side(given[1]):
        return {"constraints": given}
    return {f"constraints[{i}]": constraint for i, constraint in enumerate(given)}


def _is_side(value: Any) -> bool:
    """Tells the `lb` of `(A, lb, ub)` from the second of three constraints, which begins with a matrix."""
    if isinstance(value, list | tuple):
        return not any(isinstance(first, Iterable) for first in value[:1])
    return not hasattr(value, "lb")


def _parts(constraint: Any, name: str) -> tuple[Any, Any, Any]:
    if hasattr(constraint, "A") and hasattr(constraint, "lb"):
        return constraint.A, constraint.lb, constraint.ub
    # A tuple holds the arguments of `LinearConstraint`, the fourth being `keep_feasible`.
    if not isinstance(constraint, list | tuple) or not 1 <= len(constraint) <= 4:
        raise ValueError(f"{name}: expected a LinearConstraint or a tuple (A, lb, ub)")
    entries, lower, upper, *_ = list(constraint) + [None, None]
    return entries, lower, upper


def _settings(options: Mapping[str, Any]) -> dict[str, Any]:
    settings = renamed(options)
    for name in sorted(settings.keys() - Settings.__annotations__.keys()):
        warnings.warn(f"Unrecognized option {name!r} is ignored.", RuntimeWarning, stacklevel=3)
        del settings[name]
    return settings


def _gap(objective: Exact, bound: Exact | None) -> float:
    """As SciPy has it, from the floats that the caller sees, unless they hide it."""
    if bound == objective:
        return 0.0
    if bound is None or objective == 0:
        return math.inf
    fun, dual_bound = to_float(objective), to_float(bound)
    seen = abs((fun - dual_bound) / fun) if fun else 0.0
    return seen if 0 < seen < math.inf else to_float(abs(1 - Fraction(bound, objective)))


def _scipy_result(result: Result, is_plain: bool) -> Any:
    status, message = ENDINGS[result.reason or result.status]
    objective, bound = result.objective, result.bound
    mip: dict[str, Any] = dict.fromkeys(["mip_node_count", "mip_dual_bound", "mip_gap"])
    if objective is not None and not is_plain:
        dual_bound = -math.inf if bound is None else to_float(bound)
        mip = {"mip_node_count": result.nodes, "mip_dual_bound": dual_bound, "mip_gap": _gap(objective, bound)}
    return _result_type()(
        status=status,
        success=status == 0,
        message=message,
        x=None if result.x is None else np.array([to_float(value) for value in result.x]),
        fun=None if objective is None else to_float(objective),
        **mip,
        x_exact=result.x,
        fun_exact=objective,
        mip_dual_bound_exact=bound,
        exact=result.exact,
        notes=result.notes,
        duals=result.duals,
        reduced_costs=result.reduced_costs,
        why=result.why,
        certified=result.certified,
        solutions=result.solutions,
    )


def _result_type() -> Any:
    try:
        from scipy.optimize import OptimizeResult
    except ImportError:
        return _Fields
    return OptimizeResult


class _Fields(dict[str, Any]):
    """Stands in for `OptimizeResult` where SciPy is not installed."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]
