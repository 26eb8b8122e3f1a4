"""A start that may be partial, rounded by another solver, or out of date."""

import math
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from . import _native
from ._numbers import Exact, scalar


class Guess(NamedTuple):
    """A value for each variable, or None or NaN, and what to call with the cause if they are of no use."""

    values: Sequence[Any]
    ignored: Callable[[str], None] = lambda _: None

    def numbers(self) -> list[Exact | float | None]:
        """The values, with None for each that is missing."""
        numbers = [None if value is None else scalar(value, "a starting value") for value in self.values]
        return [None if isinstance(each, float) and not math.isfinite(each) else each for each in numbers]


def as_guess(start: Any, model: _native.Model, names: list[str]) -> Guess | None:
    """The setting `start`, unless it is a whole point."""
    if isinstance(start, Mapping):
        for name in start.keys() - set(names):
            raise ValueError(f"start: the model has no variable {name!r}")
        values = [start.get(name) for name in names]
    elif isinstance(start, str | os.PathLike):
        with open(start, "rb") as file:
            try:
                values = model.read_solution(file.read(_native.MAX_BYTES + 1))
            except ValueError as error:
                raise ValueError(f"{os.fspath(start)}: {error}") from None
    elif isinstance(start, list | tuple) and any(value is None for value in start):
        if len(start) != len(names):
            raise ValueError(f"start: expected {len(names)} values, found {len(start)}")
        values = list(start)
    else:
        return None
    return Guess(values, lambda cause: warnings.warn(f"the start is dropped: {cause}", stacklevel=5))
