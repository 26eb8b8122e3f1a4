import itertools

import numpy as np
import pytest

from psa_pilp import knapsack


@pytest.mark.parametrize("method", ["auto", "paper", "split", "join"])
def test_agrees_with_enumeration(method):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        values, weights, copies = rng.integers(1, 50, 6), rng.integers(0, 20, (2, 6)), rng.integers(1, 3, 6)
        capacities = weights.sum(axis=1) // 2
        points = np.array(list(itertools.product(*(range(most + 1) for most in copies))))
        worth = sorted(points[(points @ weights.T <= capacities).all(axis=1)] @ values, reverse=True)
        result = knapsack(values, weights, capacities, copies=copies, method=method, best=3)
        assert [each.objective for each in result.solutions] == worth[:3], seed
        assert result.objective == result.bound == values @ result.x
        assert result.solution == {f"x{j + 1}": taken for j, taken in enumerate(result.x) if taken}


def test_answers_without_a_point():
    assert knapsack([1], [0], 1, copies=None).status == "unbounded"
    result = knapsack([1], [1], -1)
    assert (result.status, result.objective, result.x, result.solutions) == ("infeasible", None, None, [])


def test_no_items():
    result = knapsack([], [], 5)
    assert (result.status, result.objective, result.x) == ("optimal", 0, [])


@pytest.mark.parametrize(("settings", "reason"), [({"time_limit": 0}, "time"), ({"memory_limit": 0.001}, "memory")])
def test_a_limit_gives_its_reason(hard_knapsack, settings, reason):
    result = knapsack(*hard_knapsack, **settings)
    assert (result.status, result.reason) == ("limit", reason)


def test_infinite_limits_are_no_limits():
    assert knapsack([1], [1], 1, time_limit=np.inf, memory_limit=np.inf).status == "optimal"


@pytest.mark.parametrize(
    ("settings", "error", "message"),
    [
        ({"timelimit": 1}, TypeError, "'timelimit' is not a setting"),
        ({"threads": 1.5}, TypeError, "threads: expected an int"),
        ({"presolve": "off"}, TypeError, "presolve: expected True or False"),
        ({"threads": -1}, ValueError, "threads: expected a number from 0 up"),
        ({"gap": np.nan}, ValueError, "gap: expected a number from 0 up"),
        ({"best": 0}, ValueError, "at least 1"),
        ({"method": "fast"}, ValueError, "not a method"),
        ({"start": [1, 1]}, ValueError, "starting point is not feasible"),
    ],
)
def test_refuses_bad_settings(settings, error, message):
    with pytest.raises(error, match=message):
        knapsack([1, 1], [1, 1], 1, **settings)
