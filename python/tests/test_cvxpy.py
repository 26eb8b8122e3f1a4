from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest

from psa_pilp.cvxpy import PSA


def packing(values, weights, capacities):
    x = cp.Variable(len(values), boolean=True)
    return cp.Problem(cp.Maximize(values @ x), [weights @ x <= capacities]), x


def test_reads_floats_as_meant_and_says_so(capsys):
    x = cp.Variable(3, integer=True)
    problem = cp.Problem(cp.Minimize(cp.sum(x) + 10), [cp.sum(x) / 3 >= 2, x >= 0])
    assert problem.solve(solver=PSA(), verbose=True) == 16
    result = problem.solver_stats.extra_stats
    assert result.objective == 16 and result.notes[0] in capsys.readouterr().out
    assert problem.solve(solver=PSA(literal=True)) == 17
    assert problem.solve(solver=PSA(literal=True), literal=False) == 16


def test_takes_what_cvxpy_makes_linear_and_follows_a_parameter():
    x, target = cp.Variable((2, 2), integer=True), cp.Parameter((2, 2))
    problem, solver = cp.Problem(cp.Minimize(cp.max(cp.abs(3 * x - target)) + cp.sum(cp.abs(3 * x - target)))), PSA()
    for target.value in (np.array([[3, 7], [-4, 11]]), np.array([[0, 30], [2, 1]])):
        problem.solve(solver=solver)
        assert (x.value == np.round(target.value / 3)).all()


def test_duals_are_exact_and_have_cvxpys_signs():
    x = cp.Variable(2, nonneg=True)
    rows = [3 * x[0] + x[1] <= 2, x[0] + 4 * x[1] == 2]
    problem = cp.Problem(cp.Maximize(cp.sum(x)), rows)
    problem.solve(solver=PSA())
    assert [row.dual_value for row in rows] == [3 / 11, 2 / 11]
    assert problem.solver_stats.extra_stats.objective == Fraction(-10, 11)


def test_a_limit_with_a_warm_start_and_without(hard_knapsack):
    problem, x = packing(*hard_knapsack)
    with pytest.raises(cp.SolverError, match="before it found a feasible point: time limit"):
        problem.solve(solver=PSA(), time_limit=0)
    x.value = np.eye(x.size)[0]
    with pytest.warns(UserWarning, match="inaccurate"):
        assert problem.solve(solver=PSA(), time_limit=0) == hard_knapsack[0][0]
    assert problem.status == cp.USER_LIMIT


def test_reaching_the_gap_is_optimal(medium_knapsack):
    problem, _ = packing(*medium_knapsack)
    problem.solve(solver=PSA(), mip_rel_gap=0.2, threads=1)
    assert (problem.status, problem.solver_stats.extra_stats.reason) == (cp.OPTIMAL, "gap")


def test_refuses_a_quadratic_program_and_an_unknown_option():
    x = cp.Variable()
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.square(x))).solve(solver=PSA())
    with pytest.raises(TypeError, match="'eps' is not a setting"):
        cp.Problem(cp.Minimize(x), [x >= 1]).solve(solver=PSA(), eps=1e-6)
