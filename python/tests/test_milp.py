import itertools
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import scipy
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint

from psa_pilp import milp

SPARSE = [sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.lil_matrix, sparse.dok_array, sparse.dia_array]


def random_model(seed):
    """Pure integer, mixed or continuous, with every kind of row and bound."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(1, 9), rng.integers(1, 5)
    a = rng.integers(-9, 10, (m, n)) * (rng.random((m, n)) < 0.8) / rng.choice([1, 4, 10])
    lower = rng.integers(-4, 2, n).astype(float)
    upper = lower + rng.integers(0, 7, n)
    middle = np.round(a @ rng.integers(lower, upper + 1) + rng.integers(-2, 3, m), 2)
    below, above = (np.round(middle + sign * rng.choice([0, 2.5, 7, np.inf], m), 2) for sign in (-1, 1))
    integrality = [np.ones(n), rng.integers(0, 2, n), np.zeros(n)][seed % 3]
    lower[(rng.random(n) < 0.2) & (integrality == 0)] = -np.inf
    upper[rng.random(n) < 0.2] = np.inf
    rows = LinearConstraint(SPARSE[seed // 2 % len(SPARSE)](a) if seed % 2 else a, below, above)
    return (
        rng.integers(-20, 21, n) / 10,
        a,
        {"integrality": integrality, "bounds": Bounds(lower, upper), "constraints": rows},
    )


def decimal(value):
    return value if np.isinf(value) else Fraction(str(value))


@pytest.mark.skipif(scipy.__version__.startswith("1.9."), reason="the HiGHS of SciPy 1.9 aborts on one of the models")
def test_agrees_with_scipy_on_seeded_models():
    seen = Counter()
    for seed in range(600):
        c, a, model = random_model(seed)
        ours = milp(c, **model)
        theirs = optimize.milp(c, **model, options={"mip_rel_gap": 0, "presolve": False})
        expected = theirs.status
        if expected == 4:  # "Unbounded or infeasible": the same model without costs tells which.
            expected = {0: 3, 2: 2}[optimize.milp(0 * c, **model).status]
        assert (ours.status, ours.success) == (expected, expected == 0), seed
        assert isinstance(ours, optimize.OptimizeResult) and ours.keys() >= theirs.keys()
        seen[ours.status] += 1
        if not ours.success:
            assert ours.x is ours.fun is ours.x_exact is ours.fun_exact is None
            continue
        assert ours.fun == pytest.approx(theirs.fun, abs=1e-4), seed
        expected = (0, ours.fun, int) if model["integrality"].any() else (None, None, type(None))
        assert (ours.mip_gap, ours.mip_dual_bound, type(ours.mip_node_count)) == expected
        assert ours.x.dtype == np.float64
        x, rows, bounds = np.array(ours.x_exact, dtype=object), model["constraints"], model["bounds"]
        assert ours.fun_exact == x @ [decimal(cost) for cost in c]
        assert all(bounds.lb <= x) and all(x <= bounds.ub)
        assert all(type(value) is int for value in x[model["integrality"] == 1])
        for row, lower, upper in zip(a, rows.lb, rows.ub, strict=True):
            assert decimal(lower) <= x @ [decimal(entry) for entry in row] <= decimal(upper), seed
    assert min(seen[0], seen[2], seen[3]) >= 20, seen


A = [[-1, 1], [3, 2], [2, 3]]
B = [1, 12, 12]


@pytest.mark.parametrize(
    "arguments",
    [
        {"constraints": (A, -np.inf, B)},
        {"constraints": [A, [-np.inf] * 3, B]},
        {"constraints": (sparse.csr_array(A), -np.inf, np.array(B))},
        {"constraints": [(A, -np.inf, B)]},
        {"constraints": [(row, -np.inf, side) for row, side in zip(A, B, strict=True)]},
        {"constraints": [LinearConstraint(row, ub=side) for row, side in zip(A, B, strict=True)]},
        {"constraints": [LinearConstraint(A[:2], ub=B[:2]), (sparse.coo_matrix(A[2:]), 0, 12)]},
        {"constraints": ([1, 2], 0, 5.5)},
        {"constraints": [], "bounds": (0, 2.5)},
        {"bounds": ([0, 1], [3, 4])},
        {"bounds": Bounds(ub=2)},
        {"bounds": Bounds(3, 2)},
        {"bounds": Bounds(np.inf, np.inf)},
        {"constraints": (A, -np.inf, -np.inf)},
    ],
)
@pytest.mark.parametrize("integrality", [None, 1, True, [0, 1], np.ones(2)])
def test_takes_each_form_of_scipys_arguments(arguments, integrality):
    ours, theirs = (solver([0, -1], integrality=integrality, **arguments) for solver in (milp, optimize.milp))
    assert ours.status == theirs.status
    assert ours.fun == pytest.approx(theirs.fun)


def test_variables_are_continuous_and_not_negative_by_default():
    assert milp(1).x_exact == [0]
    assert milp(-1).status == 3
    assert milp(-1, constraints=(2, 0, 1)).x_exact == [Fraction(1, 2)]


def test_repeated_sparse_entries_add_up_exactly_and_stay_in_the_callers_matrix():
    for a in (
        sparse.coo_array(([0.1, 0.2], ([0, 0], [0, 0])), shape=(1, 1)),
        sparse.csr_array(([0.1, 0.2], [0, 0], [0, 2]), shape=(1, 1)),
    ):
        assert milp([-1], constraints=LinearConstraint(a, ub=0.3)).x_exact == [1]
        assert list(a.data) == [0.1, 0.2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"c": []}, "at least one element"),
        ({"c": [[1, 2]]}, "one dimension"),
        ({"c": sparse.csr_array([[1, 2]])}, "c must be a dense array"),
        ({"c": [1, np.inf]}, r"c\[1\]: expected a finite number, found inf"),
        ({"integrality": [0, 4]}, r"integrality\[1\]: expected 0, 1, 2 or 3"),
        ({"integrality": [0.5, 1]}, "expected 0, 1, 2 or 3, found 0.5"),
        ({"integrality": [1, 1, 1]}, "integrality has shape"),
        ({"bounds": 5}, "expected a Bounds"),
        ({"bounds": [(0, 1)] * 3}, "not a pair for each variable"),
        ({"bounds": (0, [1, np.nan])}, r"bounds.ub\[1\]: .* found nan"),
        ({"constraints": 5}, "expected a LinearConstraint"),
        ({"constraints": ([[1, 2, 3]], 0, 1)}, "expected rows of 2 numbers"),
        ({"constraints": ([[1, 2], [3]], 0, 1)}, r"constraints.A\[1\] has shape"),
        ({"constraints": [([[1, 2], [np.nan, 1]], 0, 1)]}, r"constraints\[0\].A\[1, 0\]: .* found nan"),
        ({"constraints": ([[1, 2]], [0, 0], 1)}, "constraints.lb has shape"),
        ({"options": {"time_limit": -1}}, "time_limit: expected a number from 0 up"),
        ({"options": {"method": "join"}}, "pure integer"),
    ],
)
def test_refuses_bad_arguments_by_name(arguments, message):
    with pytest.raises(ValueError, match=message):
        milp(**{"c": [1, 2]} | arguments)


def test_warns_of_an_ignored_option_and_leaves_the_options_alone(capsys):
    options = {"random_seed": 1, "disp": True, "presolve": False}
    with pytest.warns(RuntimeWarning, match="random_seed"):
        assert milp([1], options=options).success
    assert len(options) == 3
    assert "optimal, objective 0" in capsys.readouterr().err


def test_a_time_limit_keeps_the_incumbent(hard_knapsack):
    values, weights, capacities = hard_knapsack
    options = {"time_limit": 0.3, "start": np.eye(len(values))[0]}
    res = milp(-values, integrality=1, bounds=(0, 1), constraints=(weights, 0, capacities), options=options)
    assert (res.status, res.success) == (1, False)
    assert all(weights @ res.x <= capacities) and res.fun == -values @ res.x
    assert res.mip_gap > 0


def packed(knapsack, **options):
    values, weights, capacities = knapsack
    return milp(-values, integrality=1, bounds=(0, 1), constraints=(weights, 0, capacities), options=options)


def test_a_node_limit_ends_the_search(hard_knapsack):
    res = packed(hard_knapsack, node_limit=50, method="split", start=0)
    assert (res.status, res.message) == (1, "Node limit reached.") and res.mip_node_count >= 50


def test_an_absolute_gap_ends_the_search(hard_knapsack):
    res = packed(hard_knapsack, mip_abs_gap=10**6, start=0)
    assert res.success and 0 < res.fun - res.mip_dual_bound <= 10**6


def test_a_plain_lp_has_exact_duals_on_request():
    model = {"c": [-1, -1, 1], "constraints": ([[3, 1, 1], [1, 4, 0]], None, 2)}
    res = milp(**model, options={"duals": True})
    assert (res.duals, res.reduced_costs) == ([Fraction(-3, 11), Fraction(-2, 11)], [0, 0, Fraction(14, 11)])
    assert milp(**model).duals is milp(**model, integrality=1, options={"duals": True}).duals is None


@pytest.mark.parametrize("form", [list, tuple])
@pytest.mark.parametrize("wrap", [list, np.array, lambda row: [row], lambda row: sparse.csr_array([row])])
def test_three_constraints_as_tuples_are_three(form, wrap):
    rows = form((wrap(row), [-np.inf], [side]) for row, side in zip(A, B, strict=True))
    assert milp([0, -1], constraints=rows).fun_exact == Fraction(14, -5)


def test_reaching_the_gap_is_a_success(medium_knapsack):
    res = packed(medium_knapsack, mip_rel_gap=0.2)
    assert (res.status, res.success) == (0, True)
    assert 0 < res.mip_gap <= 0.2
    assert res.mip_gap == (res.fun - res.mip_dual_bound) / -res.fun


def test_lists_the_best_solutions():
    res = milp([1, 2], integrality=1, bounds=(0, 2), options={"best": 5})
    every = sorted(x + 2 * y for x, y in itertools.product(range(3), repeat=2))
    assert [each.objective for each in res.solutions] == every[:5]
