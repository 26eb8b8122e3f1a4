import itertools

import numpy as np
import pytest
from scipy import optimize, sparse

from psa_pilp import milp
from psa_pilp.conditions import SOS1, SOS2, Abs, And, Indicator, Max, Min, Or


def binary(*values):
    return set(values) <= {0, 1}


MEANINGS = [
    (SOS1([0, 2, 3]), lambda x: sum(x[j] != 0 for j in (0, 2, 3)) <= 1),
    (SOS2(np.array([2, 0, 3])), lambda x: not (x[2] and x[3])),
    (Indicator(0, [0, 2, 1, 0], ub=1), lambda x: x[0] == 0 or (x[0] == 1 and 2 * x[1] + x[2] <= 1)),
    (Indicator(0, {1: 1, 3: -1}, 1, 1, on=False), lambda x: x[0] == 1 or (x[0] == 0 and x[1] - x[3] == 1)),
    (Indicator(3, sparse.dok_array([[0.5, 0.5, 0, 0]]), lb=1), lambda x: x[3] == 0 or (x[3] == 1 and x[0] + x[1] >= 2)),
    (Max(0, [1, 2], constant=0), lambda x: x[0] == max(x[1], x[2], 0)),
    (Min(3, range(3)), lambda x: x[3] == min(x[:3])),
    (Abs(1, 2), lambda x: x[1] == abs(x[2])),
    (And(0, [1, 2]), lambda x: binary(*x[:3]) and x[0] == min(x[1:3])),
    (Or(3, [1, 2]), lambda x: binary(*x[1:]) and x[3] == max(x[1:3])),
]


@pytest.mark.parametrize(("condition", "holds"), MEANINGS, ids=lambda each: type(each).__name__)
def test_admits_exactly_the_points_that_meet_it(condition, holds):
    expected = [x for x in itertools.product(range(-1, 3), repeat=4) if holds(x)]
    res = milp([1, -2, 3, -1], integrality=1, bounds=(-1, 2), conditions=[condition], options={"best": 300})
    assert sorted(tuple(each.x) for each in res.solutions) == expected


def test_semi_continuous_and_semi_integer_variables_agree_with_scipy():
    for seed in range(40):
        rng = np.random.default_rng(seed)
        lower = rng.integers(1, 4, 5)
        model = {
            "integrality": rng.integers(0, 4, 5),
            "bounds": (lower, lower + rng.integers(0, 4, 5)),
            "constraints": (rng.integers(1, 9, (2, 5)), 15, 45.5),
        }
        c = rng.integers(-9, 10, 5)
        ours, theirs = milp(c, **model), optimize.milp(c, **model)
        assert (ours.status, ours.fun) == (theirs.status, pytest.approx(theirs.fun, abs=1e-4)), seed


def test_a_missing_bound_is_a_value_error_that_names_the_variable():
    with pytest.raises(ValueError, match='"x2"'):
        milp([1, 1], integrality=[0, 2], bounds=(1, np.inf), conditions=SOS1([0, 1]), constraints=([1, 0], 0, 5))


@pytest.mark.parametrize(
    ("condition", "error", "message"),
    [
        ((0, 1), TypeError, "expected a class of psa_pilp.conditions"),
        (SOS1([0, 2]), ValueError, "no variable at position 2"),
        (SOS1([0, -1]), ValueError, "from 0 up"),
        (SOS2([0, 1, 0]), ValueError, "a member twice"),
        (Max(0, 1), TypeError, "a sequence of positions"),
        (Max(0, []), ValueError, "at least one variable"),
        (Min(0, [1], np.inf), ValueError, "constant: expected a finite number"),
        (Abs(0, 0.5), TypeError, "expected an int"),
        (Indicator(0, [[0, 1], [1, 0]], ub=1), ValueError, "expected one"),
        (Indicator(0, [0, 1], ub=[1, 2]), ValueError, "expected one number"),
        (Indicator(0, [0, 1], ub=1, on="no"), TypeError, "True or False"),
    ],
)
def test_refuses_a_bad_condition_by_name(condition, error, message):
    with pytest.raises(error, match=rf"conditions\[0\].*{message}"):
        milp([1, 1], bounds=(0, 1), conditions=[condition])
