from fractions import Fraction

import pulp
import pytest

from psa_pilp.pulp import PSA

pytestmark = pytest.mark.filterwarnings("error")
IS_PULP_4 = hasattr(pulp.LpProblem, "has_sos")


def rows(problem):
    return problem.constraints() if callable(problem.constraints) else list(problem.constraints.values())


def statuses(problem, **settings):
    assert problem.solve(PSA(msg=False, **settings)) == problem.status
    return problem.status, problem.sol_status


@pytest.fixture
def small():
    problem = pulp.LpProblem("small", pulp.LpMaximize)
    x, y = problem.add_variable("x", 0, cat="Integer"), problem.add_variable("y", None, 1)
    problem += 2 * x + y + 10
    problem += 0.2 * x + 0.3 * y <= 0.7, "capacity"
    problem += y >= 0, "floor"
    return problem, x, y


def packing(values, weights, capacities):
    problem = pulp.LpProblem("packing", pulp.LpMaximize)
    x = [problem.add_variable(f"x{j}", cat="Binary") for j in range(len(values))]
    problem += pulp.lpDot(x, values.tolist())
    for row, capacity in zip(weights.tolist(), capacities.tolist(), strict=True):
        problem += pulp.lpDot(x, row) <= capacity
    return problem


def test_optimal(small):
    problem, x, y = small
    solver = PSA(msg=False)
    assert problem.solve(solver) == pulp.LpStatusOptimal
    assert problem.sol_status == pulp.LpSolutionOptimal
    assert (x.value(), y.value()) == (3, 1 / 3)
    assert (solver.result.objective, solver.result.solution) == (Fraction(49, 3), {"x": 3, "y": Fraction(1, 3)})
    assert [constraint.slack for constraint in rows(problem)] == [0, -1 / 3]


def test_relaxation(small):
    problem, x, _ = small
    assert statuses(problem, mip=False) == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
    assert x.value() == 3.5


def test_infeasible_leaves_no_values_of_an_earlier_solve(small):
    problem, x, _ = small
    statuses(problem)
    problem += 2 * x == 3
    assert statuses(problem) == (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible)
    assert x.value() is None or IS_PULP_4


def test_unbounded(small):
    problem, _, _ = small
    problem.setObjective(problem.objective + problem.add_variable("z", cat="Integer"))
    assert statuses(problem) == (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded)


def test_time_limit(hard_knapsack):
    hard = packing(*hard_knapsack)
    assert statuses(hard, timeLimit=0) == (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)
    assert statuses(hard, timeLimit=0.3, warmStart=True) == (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
    assert hard.valid()


def test_gap(medium_knapsack):
    hard = packing(*medium_knapsack)
    assert statuses(hard, gapRel=0.2, threads=1) == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
    assert hard.solver.result.reason == "gap"


def test_an_infeasible_warm_start_is_ignored(small):
    problem, x, _ = small
    x.setInitialValue(100)
    with pytest.warns(UserWarning, match="warmStart is ignored"):
        assert statuses(problem, warmStart=True) == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)


def test_a_warm_start_needs_only_the_integer_variables(hard_knapsack):
    hard = packing(*hard_knapsack)
    hard += hard.add_variable("unset") == 5
    statuses(hard, warmStart=True, gapAbs=10**9)
    assert hard.solver.result.solution["unset"] == 5


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_duals_are_the_rates_at_which_the_optimum_changes(sense):
    problem = pulp.LpProblem("prices", sense)
    x, y, z = (problem.add_variable(name, 0) for name in "xyz")
    problem += sense * (z - x - y)
    problem += 3 * x + y + z <= 2
    problem += -x - 4 * y >= -2
    statuses(problem)
    assert [row.pi for row in rows(problem)] == [sense * -3 / 11, sense * 2 / 11]
    assert [x.dj, y.dj, z.dj] == [0, 0, sense * 14 / 11]


def test_writes_a_log(small, tmp_path):
    statuses(small[0], logPath=tmp_path / "solve.log")
    assert "optimal, objective 16.33" in (tmp_path / "solve.log").read_text()


def test_a_bad_number_is_refused_with_its_place(small):
    problem, x, _ = small
    x.upBound = float("nan")
    with pytest.raises(ValueError, match="the upper bound of 'x'"):
        statuses(problem)


def test_a_problem_without_an_objective_stays_pure_integer():
    problem = pulp.LpProblem("feasibility")
    x = problem.add_variable("x", cat="Integer")
    problem += 3 * x == -6
    assert statuses(problem, method="join") == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
    assert x.value() == -2


def test_an_empty_problem():
    assert statuses(pulp.LpProblem("empty")) == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)


@pytest.mark.parametrize(("kind", "expected"), [("sos1", [0, 0, 1]), ("sos2", [1, 0, 1])])
def test_ordered_sets_go_by_their_weights(kind, expected):
    problem = pulp.LpProblem("sets", pulp.LpMaximize)
    x, y, z = (problem.add_variable(name, 0, 1) for name in "xyz")
    problem += 2 * x + y + 3 * z
    weights = {x: 2, y: 3, z: 1, problem.add_variable("elsewhere_unused", 0, 1): 4}
    if IS_PULP_4:
        problem.add_sos_group(getattr(pulp._rustcore.SosKind, kind.title()), "set", weights)
    else:
        getattr(problem, kind)["set"] = weights
    assert statuses(problem) == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
    assert [x.value(), y.value(), z.value()] == expected


def test_is_found_by_name_and_from_its_dictionary():
    solver = pulp.getSolver("PSA", msg=False, timeLimit=5, gapRel=0.1, literal=True)
    assert isinstance(solver, PSA) and pulp.getSolverFromDict(solver.toDict()).toDict() == solver.toDict()


def test_a_copy_keeps_the_settings():
    solver = PSA(msg=False, timeLimit=5, gapRel=0.1, maxMemory=100)
    assert solver.available() and solver.copy().toDict() == solver.toDict()


def test_warns_of_another_solvers_option(small):
    with pytest.warns(UserWarning, match="no option 'cuts'"):
        assert statuses(small[0], cuts=True, options=[], keepFiles=False)[0] == pulp.LpStatusOptimal
