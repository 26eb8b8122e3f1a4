"""An exact solver for integer linear programs by the Projective Splitting Algorithm.

`milp` stands in for `scipy.optimize.milp`, `knapsack` takes values, weights and capacities, `solve_file` reads a model
file, and `solve_table` chooses rows of a workbook or a DataFrame. The modules `pulp`, `pyomo` and `cvxpy` each have a
solver `PSA` for that modeller. A float is read as meant, so 0.1 is 1/10 and `1 / 3` is a third; int, Fraction and
Decimal are exact.
"""

import importlib

from . import _native

# Each name is imported on first use: the `psa` command starts through this package, and must not wait for NumPy.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from . import conditions
    from ._certificate import Proven, check_certificate
    from ._file import solve_file
    from ._knapsack import knapsack
    from ._milp import milp
    from ._result import Result, Solution
    from ._solve import Settings
    from ._table import Choice, TableResult, solve_table
    from ._why import Explanation

__all__ = [
    "Choice",
    "Explanation",
    "Proven",
    "Result",
    "Settings",
    "Solution",
    "TableResult",
    "check_certificate",
    "conditions",
    "knapsack",
    "milp",
    "solve_file",
    "solve_table",
]
__version__ = _native.VERSION

_MODULES = ("conditions", "cvxpy", "pulp", "pyomo")
_HOMES = {
    "Choice": "_table",
    "Explanation": "_why",
    "Proven": "_certificate",
    "Result": "_result",
    "Settings": "_solve",
    "Solution": "_result",
    "TableResult": "_table",
    "check_certificate": "_certificate",
    "knapsack": "_knapsack",
    "milp": "_milp",
    "solve_file": "_file",
    "solve_table": "_table",
}


def __getattr__(name: str) -> "Any":
    if name in _MODULES:
        return importlib.import_module(f".{name}", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals().setdefault(name, getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
