import numpy as np
import pytest


@pytest.fixture(scope="session")
def hard_knapsack():
    """Values, weights and capacities in the manner of Chu and Beasley, at a size that no solver has proven."""
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 1001, (30, 500))
    return weights.sum(axis=0) // 30 + rng.integers(0, 501, 500), weights, weights.sum(axis=1) // 4
