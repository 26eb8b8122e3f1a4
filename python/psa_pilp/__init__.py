"""An exact solver for integer linear programs by the Projective Splitting Algorithm.

`milp` stands in for `scipy.optimize.milp`, `knapsack` takes values, weights and capacities, and `solve_file` reads a
model file. The modules `pulp`, `pyomo` and `cvxpy` each have a solver `PSA` for that modeller. A float is read as
meant, so 0.1 is 1/10 and `1 / 3` is a third; int, Fraction and Decimal are exact.
"""

import importlib

from . import _native

# Each name is imported on first use: the `psa` command starts through this package, and must not wait for NumPy.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from . import conditions
    from ._file import solve_file
    from ._knapsack import knapsack
    from ._milp import milp
    from ._result import Result, Solution
    from ._solve import Settings

__all__ = ["Result", "Settings", "Solution", "conditions", "knapsack", "milp", "solve_file"]
__version__ = _native.VERSION

_MODULES = ("conditions", "cvxpy", "pulp", "pyomo")
_HOMES = {
    "Result": "_result",
    "Settings": "_solve",
    "Solution": "_result",
    "knapsack": "_knapsack",
    "milp": "_milp",
    "solve_file": "_file",
}


def __getattr__(name: str) -> "Any":
    if name in _MODULES:
        return importlib.import_module(f".{name}", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals().setdefault(name, getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
