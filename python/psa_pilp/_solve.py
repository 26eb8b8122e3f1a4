"""The one way into the solver, with its settings."""

import math
import operator
import sys
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Literal, TypedDict

from . import _native
from ._numbers import Exact, pack, scalar, to_float, vector
from ._result import Result, Solution

MEGABYTE = 1 << 20
# Longer than any run, and short enough to add to any clock.
FOREVER_SECONDS = 1e9
# Trades news against the length of a log.
PROGRESS_SECONDS = 1.0


class Settings(TypedDict, total=False):
    """The keywords that say how to solve. One that is left out or None has its default."""

    time_limit: float | None
    """Seconds of wall time."""
    memory_limit: float | None
    """Megabytes."""
    gap: float | Exact | Decimal | None
    """Stop once `abs(bound - objective) <= gap * abs(objective)`. The default is 0."""
    threads: int | None
    """The default, 0, is one for each core."""
    method: Literal["auto", "paper", "split", "join"] | None
    """The inspector."""
    best: int | None
    """How many of the best distinct solutions of a pure integer program to find."""
    presolve: bool | None
    """On by default."""
    start: Any
    """A feasible point to start from: one value for each variable."""
    literal: bool | None
    """Read every float as its shortest decimal. By default 0.3333333333333333 is 1/3, and a bound of 1e20 is none."""
    tolerance: float | Exact | Decimal | None
    """Widen each side of every row by exactly this much."""
    verbose: bool | None
    """Print progress and the result on standard error."""


def solve(model: _native.Model, settings: Mapping[str, Any], *, statistics: bool = True) -> Result:
    """Checks the settings and solves the model."""
    for name in settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"{name!r} is not a setting: expected one of {', '.join(Settings.__annotations__)}")
    names = model.names()
    options = {name: _option(name, value, len(names)) for name, value in settings.items() if value is not None}
    log = _Log() if options.pop("verbose", False) else None
    options["reading"] = (options.pop("literal", False), options.pop("tolerance", None))
    fields = _native.solve(model, options | {"statistics": statistics}, log)
    solutions = [
        Solution(objective, x, {name: value for name, value in zip(names, x, strict=True) if value})
        for objective, x in fields.pop("solutions")
    ]
    best = vars(solutions[0]) if solutions else dict.fromkeys(Solution.__annotations__)
    result = Result(**fields, **best, solutions=solutions, names=names, row_names=model.row_names())
    if log:
        ending = f"{result.reason} limit" if result.reason else result.status
        log.write(result.seconds, ending, result.objective, result.bound)
        for note in result.notes:
            print(f"PSA note: {note}", file=sys.stderr, flush=True)
    return result


def _option(name: str, value: Any, variables: int) -> Any:
    if name in ("presolve", "literal", "verbose"):
        if value not in (True, False):
            raise TypeError(f"{name}: expected True or False, found {value!r}")
        return bool(value)
    if name == "method":
        return str(value)
    if name == "start":
        return pack(vector(value, name, variables))
    if name in ("threads", "best"):
        return count(value, name)
    number = scalar(value, name)
    if not number >= 0:
        raise ValueError(f"{name}: expected a number from 0 up, found {value}")
    if name == "tolerance" and number == math.inf:
        raise ValueError("tolerance: expected a finite number, found inf")
    if name == "time_limit":
        return float(min(number, FOREVER_SECONDS))
    if name == "memory_limit":
        return int(min(number * MEGABYTE, sys.maxsize))
    return sys.float_info.max if number == math.inf else number


def count(value: Any, name: str) -> int:
    """Checks a whole number from 0 up."""
    try:
        whole = operator.index(value)
    except TypeError:
        raise TypeError(f"{name}: expected an int, found {type(value).__name__}") from None
    if whole < 0:
        raise ValueError(f"{name}: expected a number from 0 up, found {whole}")
    return min(whole, sys.maxsize)


class _Log:
    """Occasional lines of progress."""

    def __init__(self) -> None:
        self.due = PROGRESS_SECONDS

    def __call__(self, seconds: float, objective: Exact | None, bound: Exact | None) -> None:
        if seconds >= self.due:
            self.due = seconds + PROGRESS_SECONDS
            self.write(seconds, "searching", objective, bound)

    def write(self, seconds: float, state: str, objective: Exact | None, bound: Exact | None) -> None:
        known = {"objective": objective, "bound": bound}
        values = "".join(f", {name} {to_float(value):.15g}" for name, value in known.items() if value is not None)
        print(f"PSA {seconds:.2f} s: {state}{values}", file=sys.stderr, flush=True)
