"""Knapsacks with any number of capacities."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ._native import Model
from ._numbers import array, pack, vector
from ._result import Result
from ._rows import add_rows, matrix
from ._solve import Settings, solve

if TYPE_CHECKING:
    from typing_extensions import Unpack


def knapsack(values: Any, weights: Any, capacities: Any, *, copies: Any = 1, **settings: Unpack[Settings]) -> Result:
    """Chooses the items of the greatest total value that fit every capacity.

    Args:
        values: One number for each item.
        weights: One number for each item, or one such row for each capacity, dense or sparse.
        capacities: A number, or one for each row of `weights`.
        copies: How often an item may be taken: a number, or one for each item. None is without limit.
        settings: `time_limit`, `threads`, `best` and the rest of `Settings`.

    Returns:
        A `Result` whose `x` says how often each item is taken. The items are named `x1`, `x2`, ...
    """
    costs = array(values, "values")
    if costs.ndim != 1:
        raise ValueError(f"values has shape {costs.shape}; expected one number for each item")
    items = len(costs)
    left = matrix(weights, "weights", items)
    upper = vector(copies, "copies", items, math.inf)
    model = Model(pack(costs), b"\1" * items, pack(np.zeros(items)), pack(upper))
    model.set_sense(maximize=True)
    add_rows(model, left, np.full(left.height, -math.inf), vector(capacities, "capacities", left.height, math.inf))
    return solve(model, settings)
