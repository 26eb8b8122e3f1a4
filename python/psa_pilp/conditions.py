"""Constraints that are not linear rows, for the `conditions` of `milp`.

A variable is given by its position in `c`, counted from 0. Each condition is rewritten exactly, which needs finite
bounds, given or implied; a `ValueError` names the variable that lacks one.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from ._native import Model
from ._numbers import array, pack
from ._rows import matrix
from ._solve import count

__all__ = ["SOS1", "SOS2", "Abs", "And", "Condition", "Indicator", "Max", "Min", "Or"]


@dataclass(frozen=True)
class SOS1:
    """At most one of the members is not 0."""

    members: Sequence[int]


@dataclass(frozen=True)
class SOS2:
    """At most two of the members are not 0, and they are neighbours in the sequence."""

    members: Sequence[int]


@dataclass(frozen=True)
class Indicator:
    """`switch` is 0 or 1, and `lb <= row @ x <= ub` holds when it is 1, or with `on=False` when it is 0.

    `row` has a number for each variable, dense or sparse, or is a dict from positions to coefficients.
    """

    switch: int
    row: Any
    lb: Any = None
    ub: Any = None
    on: bool = True


@dataclass(frozen=True)
class Max:
    """`result` is the largest of some variables, and of the constant if there is one."""

    result: int
    of: Sequence[int]
    constant: Any = None


@dataclass(frozen=True)
class Min:
    """`result` is the smallest of some variables, and of the constant if there is one."""

    result: int
    of: Sequence[int]
    constant: Any = None


@dataclass(frozen=True)
class Abs:
    """`result` is the absolute value of a variable."""

    result: int
    of: int


@dataclass(frozen=True)
class And:
    """Each variable is 0 or 1, and `result` is 1 exactly when all the others are."""

    result: int
    of: Sequence[int]


@dataclass(frozen=True)
class Or:
    """Each variable is 0 or 1, and `result` is 1 exactly when any of the others is."""

    result: int
    of: Sequence[int]


Condition: TypeAlias = SOS1 | SOS2 | Indicator | Max | Min | Abs | And | Or

_KINDS = {SOS1: "sos1", SOS2: "sos2", Max: "max", Min: "min", Abs: "abs", And: "and", Or: "or"}


def _add_all(conditions: Iterable[Condition] | Condition, model: Model, width: int) -> int:
    """Returns how many there were."""
    given = list(conditions) if isinstance(conditions, Iterable) else [conditions]
    for i, condition in enumerate(given):
        name = f"conditions[{i}]"
        if not isinstance(condition, Condition):
            raise TypeError(f"{name}: expected a class of psa_pilp.conditions, found {type(condition).__name__}")
        if isinstance(condition, Indicator):
            _add_indicator(condition, name, model, width)
        else:
            _add_other(condition, name, model, width)
    return len(given)


def _add_other(condition: SOS1 | SOS2 | Max | Min | Abs | And | Or, name: str, model: Model, width: int) -> None:
    constant = None
    if isinstance(condition, SOS1 | SOS2):
        variables = _positions(condition.members, name, width)
        if len(set(variables)) < len(variables):
            raise ValueError(f"{name}: a variable is a member twice")
    else:
        operands = [condition.of] if isinstance(condition, Abs) else condition.of
        variables = _positions([condition.result], name, width) + _positions(operands, name, width)
    if isinstance(condition, Max | Min):
        if condition.constant is not None:
            constant = _number(condition.constant, f"{name}.constant")
        elif len(variables) == 1:
            raise ValueError(f"{name}: expected at least one variable or a constant")
    kind = next(kind for each, kind in _KINDS.items() if isinstance(condition, each))
    model.add_condition(name, kind, variables, constant)


def _add_indicator(condition: Indicator, name: str, model: Model, width: int) -> None:
    if condition.on not in (True, False):
        raise TypeError(f"{name}.on: expected True or False, found {condition.on!r}")
    if isinstance(condition.row, Mapping) and not hasattr(condition.row, "tocoo"):
        columns, entries = _positions(condition.row, name, width), array(list(condition.row.values()), f"{name}.row")
    else:
        left = matrix(condition.row, f"{name}.row", width)
        if left.height != 1:
            raise ValueError(f"{name}.row has {left.height} rows; expected one")
        columns, entries = left.columns.tolist(), left.entries
    sides = _number(condition.lb, f"{name}.lb", -math.inf), _number(condition.ub, f"{name}.ub", math.inf)
    (switch,) = _positions([condition.switch], name, width)
    model.add_indicator(name, (switch, bool(condition.on)), columns, pack(entries), sides)


def _positions(values: Any, name: str, width: int) -> list[int]:
    if not isinstance(values, Iterable):
        raise TypeError(f"{name}: expected a sequence of positions, found {type(values).__name__}")
    positions = [count(value, name) for value in values]
    if max(positions, default=0) >= width:
        raise ValueError(f"{name}: there is no variable at position {max(positions)}; the last is at {width - 1}")
    return positions


def _number(value: Any, name: str, infinity: float | None = None) -> Any:
    found = array(value, name, infinity)
    if found.size != 1:
        raise ValueError(f"{name} has shape {found.shape}; expected one number")
    return found.item()
