"""A modeller's warm start, which may be partial, rounded by another solver, or out of date."""

import math
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from . import _native
from ._log import Log
from ._numbers import Exact, scalar

# Filling in a guess may take this part of the time limit, or without one these seconds.
TIME_SHARE = 0.2
SECONDS = 10.0


class Guess(NamedTuple):
    """A value for each variable, or None or NaN, and what to call with the cause if they are of no use."""

    values: Sequence[Any]
    ignored: Callable[[str], None] = lambda _: None


def solve_from(guess: Guess, model: _native.Model, options: dict[str, Any], log: Log) -> dict[str, Any]:
    """Starts from the guess if it is feasible, or else from a point that has its values for the integer variables."""
    began, values = time.monotonic(), [_finite(value) for value in guess.values]
    cause = "some variables have no value"
    if None not in values:
        try:
            return _native.solve(model, options | {"start": values}, log)
        except _native.InfeasibleStart as error:
            cause = str(error)
    found = None
    if (narrowed := model.with_integers_fixed(values)) is not None:
        aside = {name: options[name] for name in ("reading", "threads", "memory_limit") if name in options}
        limit = options["time_limit"] * TIME_SHARE if "time_limit" in options else SECONDS
        found = _native.solve(narrowed, aside | {"time_limit": limit, "statistics": False}, None)
        if found["interrupt"] is not None:
            # The bound and the status are those of the narrowed model.
            unproven = {"status": "limit", "reason": "interrupt", "bound": None}
            return found | unproven
    if "time_limit" in options:
        options = options | {"time_limit": max(options["time_limit"] - (time.monotonic() - began), 0.0)}
    if found and found["solutions"]:
        try:
            return _native.solve(model, options | {"start": found["solutions"][0][1]}, log)
        except _native.InfeasibleStart as error:
            # The narrowed model's rows may have been widened further than the whole model's.
            cause = str(error)
    guess.ignored(cause)
    return _native.solve(model, options, log)


def _finite(value: Any) -> Exact | float | None:
    number = None if value is None else scalar(value, "a starting value")
    return None if isinstance(number, float) and not math.isfinite(number) else number
