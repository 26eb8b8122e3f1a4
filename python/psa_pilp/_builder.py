"""A model from a modeller that keeps its variables and rows as objects."""

import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ._native import Model
from ._numbers import Array, array, pack
from ._rows import Matrix, add_rows


class Builder:
    """Gathers a model piece by piece, and hands it over at once. A variable is known by any key. None is no bound."""

    def __init__(self) -> None:
        self._columns: dict[Hashable, int] = {}
        self._variables, self._rows = _Bounded(), _Bounded()
        self._kinds = bytearray()
        self._costs: list[Any] = []
        self._constant: Any = 0
        self._entry_rows: list[int] = []
        self._entry_columns: list[int] = []
        self._entries: list[Any] = []
        self._sets: list[tuple[str, str, list[int]]] = []

    def add_variable(self, key: Hashable, name: str, lower: Any, upper: Any, integer: bool, semi: bool = False) -> None:
        self._columns[key] = len(self._columns)
        self._variables.add(name, lower, upper)
        self._kinds.append(integer + 2 * semi)
        self._costs.append(0)

    def set_objective(self, terms: Iterable[tuple[Hashable, Any]], constant: Any) -> None:
        for key, cost in terms:
            self._costs[self._columns[key]] = cost
        self._constant = constant

    def add_row(self, name: str, terms: Iterable[tuple[Hashable, Any]], lower: Any, upper: Any) -> None:
        for key, entry in terms:
            self._entry_rows.append(len(self._rows.names))
            self._entry_columns.append(self._columns[key])
            self._entries.append(entry)
        self._rows.add(name, lower, upper)

    def add_set(self, name: str, kind: int, members: Iterable[Hashable]) -> None:
        """Adds a special ordered set of type 1 or 2, whose members are in order."""
        if kind not in (1, 2):
            raise ValueError(f"the special ordered set {name!r} is of type {kind}; expected 1 or 2")
        self._sets.append((name, f"sos{kind}", [self._columns[key] for key in members]))

    def build(self, *, maximize: bool) -> Model:
        """Checks the numbers. An error names the variable or the row."""
        names, row_names = self._variables.names, self._rows.names
        costs = _checked(self._costs, (f"the cost of {name!r}" for name in names))
        model = Model(pack(costs), bytes(self._kinds), *map(pack, self._variables.bounds()))
        model.set_names(names)
        model.set_sense(maximize)
        model.set_constant(array(self._constant, "the objective's constant").item())
        places = zip(self._entry_columns, self._entry_rows, strict=True)
        entries = _checked(self._entries, (f"the coefficient of {names[j]!r} in {row_names[i]!r}" for j, i in places))
        left = Matrix(len(row_names), np.array(self._entry_rows), np.array(self._entry_columns), entries)
        add_rows(model, left, *self._rows.bounds(), row_names)
        for name, kind, members in self._sets:
            model.add_condition(name, kind, members, None)
        return model


class _Bounded:
    """The names and the bounds of the variables, or of the rows."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self._lower: list[Any] = []
        self._upper: list[Any] = []

    def add(self, name: str, lower: Any, upper: Any) -> None:
        self.names.append(name)
        self._lower.append(-math.inf if lower is None else lower)
        self._upper.append(math.inf if upper is None else upper)

    def bounds(self) -> tuple[Array, Array]:
        return (
            _checked(self._lower, (f"the lower bound of {name!r}" for name in self.names), -math.inf),
            _checked(self._upper, (f"the upper bound of {name!r}" for name in self.names), math.inf),
        )


def _checked(values: list[Any], places: Iterable[str], infinity: float | None = None) -> Array:
    """The places are put into words only if a value is at fault."""
    try:
        return array(values, "a number", infinity)
    except (TypeError, ValueError) as error:
        fault = error
    for value, place in zip(values, places, strict=True):
        array(value, place, infinity)
    raise fault
