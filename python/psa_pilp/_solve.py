"""The one way into the solver, with its settings."""

import math
import operator
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, Literal, TextIO, TypedDict

from . import _native
from ._guess import Guess, as_guess
from ._log import Log
from ._numbers import Exact, pack, scalar, vector
from ._result import Result, Solution
from ._why import explanation

MEGABYTE = 1 << 20
# Longer than any run, and short enough to add to any clock.
FOREVER_SECONDS = 1e9
CHECKPOINT_SECONDS = 60.0

# What the modellers, and the solvers that their users come from, call the settings.
_OTHER_NAMES = {
    other: name
    for name, others in {
        "time_limit": ("timeLimit", "TimeLimit", "timelimit", "seconds", "sec", "tmlim"),
        "memory_limit": ("maxMemory",),
        "gap": ("gapRel", "mip_rel_gap", "MIPGap", "mipgap", "ratioGap", "ratio"),
        "absolute_gap": ("gapAbs", "mip_abs_gap", "MIPGapAbs", "allowableGap"),
        "node_limit": ("maxNodes", "mip_max_nodes", "NodeLimit"),
        "threads": ("Threads",),
        "verbose": ("disp",),
    }.items()
    for other in others
}


class Settings(TypedDict, total=False):
    """The keywords that say how to solve. One that is left out or None has its default."""

    time_limit: float | None
    """Seconds of wall time."""
    memory_limit: float | None
    """Megabytes."""
    gap: float | Exact | Decimal | None
    """Stop once `abs(bound - objective) <= gap * abs(objective)`. The default is 0."""
    absolute_gap: float | Exact | Decimal | None
    """Stop once `abs(bound - objective)` is seen to be at most this. It is looked at about ten times a second."""
    node_limit: int | None
    """Stop once branching is seen to have made this many nodes. It is looked at as often."""
    threads: int | None
    """The default, 0, is one for each core."""
    method: Literal["auto", "paper", "split", "join"] | None
    """The inspector."""
    best: int | None
    """How many of the best distinct solutions of a pure integer program to find."""
    differ: int | None
    """Make each of the `best` solutions the best that differs from every earlier one in so many variables."""
    why: bool | str | None
    """Work out `Result.why`: with True, why the model is infeasible or unbounded; with the name of a variable or a row,
    also why the optimum has it as it is."""
    certificate: str | os.PathLike[str] | None
    """Write a VIPR proof of an optimal or infeasible result to this file, gzipped if its name ends in `.gz`."""
    presolve: bool | None
    """On by default."""
    start: Any
    """A point to start from. With a value for each variable it must be feasible. A dict by name, a list that has None,
    or the path of a solution file is completed or repaired if that is cheap, and otherwise dropped with a warning."""
    literal: bool | None
    """Read every float as its shortest decimal. By default 0.3333333333333333 is 1/3, and a bound of 1e20 is none."""
    tolerance: float | Exact | Decimal | None
    """Widen each side of every row by exactly this much."""
    duals: bool | None
    """Work out `Result.duals` and `Result.reduced_costs`, if the model is a plain LP."""
    checkpoint: str | os.PathLike[str] | None
    """Save progress to this file, and resume from it if it exists."""
    checkpoint_every: float | None
    """Seconds between saves, 60 by default. A limit and Ctrl-C save too."""
    on_interrupt: Literal["raise", "return"] | None
    """What Ctrl-C does. "return", the default in a notebook or at the prompt, gives the incumbent as after a limit.
    "raise", the default in a script, raises a `KeyboardInterrupt` that has that as its `result`."""
    verbose: bool | None
    """Print progress and the result on standard error."""


def solve(
    model: _native.Model,
    settings: Mapping[str, Any],
    *,
    statistics: bool = True,
    streams: Iterable[TextIO] = (),
    guess: Guess | None = None,
) -> Result:
    """Checks the settings and solves the model. The log goes to `streams`, and with `verbose` to standard error."""
    for name in settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"{name!r} is not a setting: expected one of {', '.join(Settings.__annotations__)}")
    names = model.names()
    if (partial := as_guess(settings.get("start"), model, names)) is not None:
        guess, settings = partial, {**settings, "start": None}
    options = {name: _option(name, value, len(names)) for name, value in settings.items() if value is not None}
    log = Log([*streams, sys.stderr] if options.pop("verbose", False) else list(streams))
    # Notebooks and the interpreter's own prompt define `ps1`.
    raises = options.pop("on_interrupt", "return" if hasattr(sys, "ps1") else "raise") == "raise"
    options["reading"] = (options.pop("literal", False), options.pop("tolerance", None))
    options["statistics"] = statistics
    if why := options.pop("why", False):
        options["why"] = None if why is True else why
    every = options.pop("checkpoint_every", CHECKPOINT_SECONDS)
    if "checkpoint" in options:
        options["checkpoint"] = (options["checkpoint"], every)

    if guess is not None:
        options["guess"] = guess.numbers()
    fields = _native.solve(model, options, log)
    if (cause := fields.pop("dropped")) and guess is not None:
        guess.ignored(cause)
    interrupt, remarks = fields.pop("interrupt"), fields.pop("warnings")
    fields["why"] = fields["why"] and explanation(*fields["why"])
    solutions = [
        Solution(objective, x, {name: value for name, value in zip(names, x, strict=True) if value})
        for objective, x in fields.pop("solutions")
    ]
    best = vars(solutions[0]) if solutions else dict.fromkeys(Solution.__annotations__)
    result = Result(**fields, **best, solutions=solutions, names=names, row_names=model.row_names())
    log.finish(result)
    if interrupt is not None and raises:
        interrupt.result = result
        raise interrupt
    for remark in remarks:
        warnings.warn(remark, stacklevel=3)
    return result


def _option(name: str, value: Any, variables: int) -> Any:
    if name == "why" and isinstance(value, str):
        return value
    if name in ("presolve", "literal", "duals", "verbose", "why"):
        if value not in (True, False):
            raise TypeError(f"{name}: expected True or False, found {value!r}")
        return bool(value)
    if name == "on_interrupt" and value not in ("raise", "return"):
        raise ValueError(f"on_interrupt: expected 'raise' or 'return', found {value!r}")
    if name in ("method", "on_interrupt"):
        return str(value)
    if name in ("checkpoint", "certificate"):
        if not isinstance(value, str | bytes | os.PathLike):
            raise TypeError(f"{name}: expected a path, found {type(value).__name__}")
        return os.fsdecode(value)
    if name == "start":
        return pack(vector(value, name, variables))
    if name in ("threads", "best", "differ", "node_limit"):
        return count(value, name)
    number = scalar(value, name)
    if not number >= 0:
        raise ValueError(f"{name}: expected a number from 0 up, found {value}")
    if name == "tolerance" and number == math.inf:
        raise ValueError("tolerance: expected a finite number, found inf")
    if name in ("time_limit", "checkpoint_every"):
        return float(min(number, FOREVER_SECONDS))
    if name == "memory_limit":
        return int(min(number * MEGABYTE, sys.maxsize))
    return sys.float_info.max if number == math.inf else number


def renamed(options: Mapping[str, Any]) -> dict[str, Any]:
    """A modeller's options as settings. Those that are None are left out."""
    return {_OTHER_NAMES.get(name, name): value for name, value in options.items() if value is not None}


def count(value: Any, name: str) -> int:
    """Checks a whole number from 0 up."""
    try:
        whole = operator.index(value)
    except TypeError:
        raise TypeError(f"{name}: expected an int, found {type(value).__name__}") from None
    if whole < 0:
        raise ValueError(f"{name}: expected a number from 0 up, found {whole}")
    return min(whole, sys.maxsize)
