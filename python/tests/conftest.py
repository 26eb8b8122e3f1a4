import os
import sysconfig

import numpy as np
import pulp
import pytest

# The `psa` command of the package under test comes first.
os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]

if not hasattr(pulp.LpProblem, "add_variable"):
    # The tests make variables in PuLP 4's way, which PuLP 3.3 was the first to have.
    pulp.LpProblem.add_variable = staticmethod(pulp.LpVariable)


@pytest.fixture(scope="session")
def hard_knapsack():
    """Values, weights and capacities in the manner of Chu and Beasley, at a size that no solver has proven."""
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 1001, (30, 500))
    return weights.sum(axis=0) // 30 + rng.integers(0, 501, 500), weights, weights.sum(axis=1) // 4


@pytest.fixture(scope="session")
def medium_knapsack(hard_knapsack):
    """One that soon has a solution within a fifth of its bound, and takes many nodes to prove."""
    values, weights, capacities = hard_knapsack
    return values[:60], weights[:5, :60], capacities[:5] // 8
