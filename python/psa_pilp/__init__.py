"""An exact solver for integer linear programs by the Projective Splitting Algorithm.

`milp` stands in for `scipy.optimize.milp`, `knapsack` takes values, weights and capacities, `solve_file` reads a
model file, and `psa_pilp.pulp.PSA` is a solver for PuLP. A float is read as meant, so 0.1 is 1/10 and `1 / 3` is
a third; int, Fraction and Decimal are exact.
"""

import importlib
from types import ModuleType

from . import _native, conditions
from ._file import solve_file
from ._knapsack import knapsack
from ._milp import milp
from ._result import Result, Solution
from ._solve import Settings

__all__ = ["Result", "Settings", "Solution", "conditions", "knapsack", "milp", "solve_file"]
__version__ = _native.VERSION


def __getattr__(name: str) -> ModuleType:
    """Imports `psa_pilp.pulp` on first use, since nothing else needs PuLP."""
    if name == "pulp":
        return importlib.import_module(".pulp", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
