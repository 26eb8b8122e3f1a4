"""The caller's numbers, checked and kept exact.

A checked array holds int64, float64, or objects that are int, float or Fraction. Each float in it is handed over
as its shortest decimal, and the solve decides what that stands for.
"""

import math
import numbers
from collections.abc import Iterator, ValuesView
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Exact: TypeAlias = int | Fraction
Array: TypeAlias = NDArray[Any]

# Past this power of ten, a few characters of a Decimal stand for a number that takes too long to write out.
MAX_EXPONENT = 10_000


def scalar(value: Any, name: str) -> Exact | float:
    """One number, which may be infinite or NaN."""
    if isinstance(value, float):
        return float(value)
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value)
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, np.floating):
        value = Decimal(np.format_float_scientific(value))
    if not isinstance(value, Decimal):
        raise TypeError(f"{name}: expected a real number, found {type(value).__name__}")
    if not value.is_finite():
        return math.nan if value.is_nan() else float(value)
    if abs(value.adjusted()) > MAX_EXPONENT:
        raise ValueError(f"{name}: expected an exponent within ±{MAX_EXPONENT}, found {value:.3e}")
    return Fraction(value)


def array(values: Any, name: str, infinity: float | None = None) -> Array:
    """A checked array of any shape. It is finite, unless it holds bounds: then None stands for `infinity`."""
    found = _gather(values, name)
    if found.dtype.kind in "biu" and (found.dtype != np.uint64 or found.max(initial=0) < np.uint64(2**63)):
        return found.astype(np.int64, copy=False)
    if found.dtype == np.float64:
        floats = found
    else:
        found = _each(found, name, infinity)
        floats = np.array([item if type(item) is float else 0.0 for item in found.flat]).reshape(found.shape)
    wrong = ~np.isfinite(floats) if infinity is None else np.isnan(floats)
    if wrong.any():
        first = int(wrong.argmax())
        expected = "a finite number" if infinity is None else "a number or an infinity"
        raise ValueError(f"{_place(name, first, found.shape)}: expected {expected}, found {found.flat[first]}")
    return found


def _gather(values: Any, name: str) -> Array:
    """An array of the values as given: left to itself, NumPy rounds the ints in a list that also holds a float."""
    if hasattr(values, "tocoo"):
        raise ValueError(f"{name} must be a dense array")
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise ValueError(f"{name} has masked elements")
    if isinstance(values, Iterator | ValuesView):
        values = list(values)
    if not isinstance(values, list | tuple):
        found = np.asarray(values)
        if found.dtype.kind == "f" and found.itemsize < 8:
            # The shortest decimal of a narrow float has so few digits that a float64 keeps it.
            distinct, positions = np.unique(found.ravel(), return_inverse=True)
            return np.array([float(np.format_float_scientific(x)) for x in distinct])[positions].reshape(found.shape)
        return found
    kinds = set(map(type, values))
    if kinds <= {float, np.float64}:
        return np.array(values, dtype=np.float64)
    if kinds == {int} and -(2**63) <= min(values) and max(values) < 2**63:
        return np.array(values, dtype=np.int64)
    if not any(hasattr(kind, "__len__") for kind in kinds):
        return np.fromiter(values, dtype=object, count=len(values))
    rows = [_gather(row, name) for row in values]
    for i, row in enumerate(rows):
        if row.shape != rows[0].shape:
            raise ValueError(f"{name}[{i}] has shape {row.shape}, but {name}[0] has shape {rows[0].shape}")
    same = len({row.dtype for row in rows}) == 1
    return np.stack(rows if same else [row.astype(object) for row in rows])


def _each(found: Array, name: str, infinity: float | None) -> Array:
    items = list(found.flat)
    for i, item in enumerate(items):
        if item is None and infinity is not None:
            items[i] = infinity
        elif type(item) not in (int, float):
            items[i] = scalar(item, _place(name, i, found.shape))
    return np.array(items, dtype=object).reshape(found.shape)


def _place(name: str, position: int, shape: tuple[int, ...]) -> str:
    index = []
    for length in reversed(shape):
        position, last = divmod(position, length)
        index.append(last)
    return f"{name}{index[::-1]}" if index else name


def vector(values: Any, name: str, length: int, infinity: float | None = None) -> Array:
    """A checked array, broadcast to `length`."""
    found = array(values, name, infinity)
    try:
        return np.broadcast_to(found, (length,))
    except ValueError:
        raise ValueError(f"{name} has shape {found.shape}, which does not broadcast to ({length},)") from None


def pack(values: Array) -> list[Exact | float] | tuple[Literal["i", "f"], bytes]:
    """A checked vector as the native module takes it."""
    if values.dtype == object:
        return list(values)
    return ("i" if values.dtype == np.int64 else "f", values.tobytes())


def exact(value: Exact | float) -> Exact:
    """What a checked finite number stands for."""
    return Fraction(repr(float(value))) if isinstance(value, float) else value


def to_float(value: Exact) -> float:
    """The nearest float, or an infinity beyond the range of floats."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def slack(side: Exact | float, activity: Exact) -> float:
    """A row's side less its sum. It is 0 if the side is the float that stands for the sum."""
    if isinstance(side, float) and (math.isinf(side) or side == to_float(activity)):
        return side - to_float(activity)
    return to_float(exact(side) - activity)
