"""Dense and sparse matrices as rows of a model."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ._native import Model
from ._numbers import Array, array, pack


class Matrix(NamedTuple):
    """Checked entries with their places, in any order. Those at the same place add up."""

    height: int
    rows: Array
    columns: Array
    entries: Array


def matrix(values: Any, name: str, width: int) -> Matrix:
    """Checks a matrix with one column for each variable. A vector is one row."""
    if hasattr(values, "tocoo"):
        sparse = (values.reshape((1, -1)) if values.ndim == 1 else values).tocoo()
        _check_shape(sparse.shape, name, width)
        return Matrix(sparse.shape[0], sparse.row, sparse.col, array(sparse.data, f"{name}.tocoo().data"))
    dense = np.atleast_2d(array(values, name))
    _check_shape(dense.shape, name, width)
    rows, columns = dense.nonzero()
    return Matrix(len(dense), rows, columns, dense[rows, columns])


def _check_shape(shape: tuple[int, ...], name: str, width: int) -> None:
    if shape[1:] != (width,):
        raise ValueError(f"{name} has shape {shape}; expected rows of {width} numbers, one for each variable")


def add_rows(model: Model, left: Matrix, lower: Array, upper: Array, names: Sequence[str] = ()) -> None:
    """Adds `lower <= left @ x <= upper`."""
    rows, columns = (index.astype(np.int64).tobytes() for index in (left.rows, left.columns))
    model.add_rows(rows, columns, pack(left.entries), pack(lower), pack(upper), list(names))
