"""Pyomo's two routes: `psa` in memory, and `asl:psa` through the command."""

from fractions import Fraction

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError
from pyomo.gdp import Disjunction

import psa_pilp.pyomo  # noqa: F401
from psa_pilp import solve_file

both_routes = pytest.mark.parametrize("route", ["psa", "asl:psa"])
Ending = pyo.TerminationCondition


def packing(values, weights, capacities):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(len(values)), domain=pyo.Binary)
    model.value = pyo.Objective(expr=pyo.sum_product(values.tolist(), model.x), sense=pyo.maximize)
    model.rows = pyo.ConstraintList()
    for row, capacity in zip(weights.tolist(), capacities.tolist(), strict=True):
        model.rows.add(pyo.sum_product(row, model.x) <= capacity)
    return model


@pytest.fixture
def mean():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(3), domain=pyo.NonNegativeIntegers)
    model.total = pyo.Objective(expr=pyo.quicksum(model.x.values()))
    model.mean = pyo.Constraint(expr=pyo.quicksum(model.x.values()) / 3 >= 2)
    return model


@both_routes
def test_reads_floats_as_meant_and_says_so(route, mean):
    results = pyo.SolverFactory(route).solve(mean, symbolic_solver_labels=True)
    assert pyo.check_optimal_termination(results) and mean.total() == 6
    assert 'row "mean" as 1/3' in (results.solver.notes[0] if route == "psa" else results.solver.message)
    pyo.SolverFactory(route).solve(mean, options={"literal": 1})
    assert mean.total() == 7


def test_keeps_the_exact_result_and_writes_its_log(mean, tmp_path, capsys):
    mean.x[0].domain = pyo.NonNegativeReals
    mean.more = pyo.Constraint(expr=3 * mean.x[0] == 1)
    solver = pyo.SolverFactory("psa")
    results = solver.solve(mean, tee=True, logfile=str(tmp_path / "solve.log"))
    assert (solver.result.objective, solver.result.solution["x[0]"]) == (Fraction(19, 3), Fraction(1, 3))
    assert results.problem.lower_bound == results.problem.upper_bound == 19 / 3
    assert capsys.readouterr().out == (tmp_path / "solve.log").read_text() != ""


@both_routes
def test_a_limit_with_a_warm_start_and_without(route, hard_knapsack):
    model, solver = packing(*hard_knapsack), pyo.SolverFactory(route)
    ending = Ending.maxTimeLimit if route == "psa" else Ending.maxIterations
    assert solver.solve(model, options={"time_limit": 0}).solver.termination_condition == ending
    assert model.x[0].value is None
    model.x.set_values({j: int(j == 0) for j in model.x})
    keywords = {"timelimit": 0, "warmstart": True} if route == "psa" else {"options": {"timelimit": 0}}
    assert solver.solve(model, **keywords).solver.termination_condition == ending
    assert model.value() == hard_knapsack[0][0] and not model.x[0].stale


def test_a_partial_warm_start_is_filled_in(hard_knapsack):
    model = packing(*hard_knapsack)
    model.x.set_values({j: int(j == 0) for j in range(499)})
    pyo.SolverFactory("psa").solve(model, warmstart=True, options={"absolute_gap": 10**9})
    assert model.value() >= hard_knapsack[0][0] + hard_knapsack[0][499]


@both_routes
def test_reaching_the_gap_is_optimal(route, medium_knapsack):
    results = pyo.SolverFactory(route).solve(packing(*medium_knapsack), options={"mipgap": 0.2, "threads": 1})
    assert pyo.check_optimal_termination(results)


@both_routes
def test_a_piecewise_function_through_an_ordered_set(route):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, 2.5)), pyo.Var()
    shape = {"pw_pts": [0, 1, 2, 3], "f_rule": [0, -1, -3, 9], "pw_constr_type": "EQ", "pw_repn": "SOS2"}
    model.curve = pyo.Piecewise(model.y, model.x, **shape, warn_domain_coverage=False)
    model.height = pyo.Objective(expr=model.y, sense=pyo.maximize)
    pyo.SolverFactory(route).solve(model)
    assert (model.x.value, model.y.value) == (2.5, 3)


def test_a_refusal_names_the_part_and_leaves_the_solver_usable(mean, caplog):
    solver = pyo.SolverFactory("psa")
    mean.curve = pyo.Constraint(expr=pyo.exp(mean.x[0]) <= 5)
    with pytest.raises(ValueError, match=r"'curve' has the term exp\(x\[0\]\)"):
        solver.solve(mean)
    with pytest.raises(ApplicationError):
        pyo.SolverFactory("asl:psa").solve(mean, symbolic_solver_labels=True)
    assert "constraint `curve` has the non-linear `exp`" in caplog.text
    mean.curve.deactivate()
    mean.either = Disjunction(expr=[[mean.x[0] >= 9], [mean.x[1] >= 8]])
    with pytest.raises(ValueError, match="cannot take the Disjunct"):
        solver.solve(mean)
    mean.x.setub(20)
    pyo.TransformationFactory("gdp.bigm").apply_to(mean)
    solver.solve(mean)
    assert mean.total() == 8


def test_refuses_a_domain_with_gaps(mean):
    mean.x[0].domain = pyo.RangeSet(0, 10, 5)
    with pytest.raises(ValueError, match=r"'x\[0\]' has another domain"):
        pyo.SolverFactory("psa").solve(mean)


def random_model(seed):
    """Every kind of variable, bound and row, with constants, a fixed variable, a named expression and a set."""
    rng = np.random.default_rng(seed)

    def number():
        return int(rng.integers(-9, 10)) / int(rng.choice([1, 1, 3, 4, 10]))

    def ends():
        lower = number()
        return [None if rng.random() < 0.15 else end for end in (lower, lower + int(rng.integers(0, 9)))]

    def total():
        return sum(number() * x for x in model.x.values() if rng.random() < 0.7) + 2 * model.x[0] + number()

    model = pyo.ConcreteModel()
    model.x, model.rows = pyo.Var(range(rng.integers(3, 7))), pyo.ConstraintList()
    for x in model.x.values():
        x.domain = [pyo.Reals, pyo.Integers, pyo.Binary][rng.integers(3)]
        x.bounds = (None, None) if x.is_binary() else ends()
    if seed % 5 == 0:
        model.x[1].bounds = (None, None)
        model.x[1].fix(1)
    model.named = pyo.Expression(expr=total())
    model.cost = pyo.Objective(expr=total() + model.named, sense=[pyo.minimize, pyo.maximize][seed % 2])
    for _ in range(rng.integers(1, 4)):
        body, side = total() - seed % 2 * model.named, number()
        model.rows.add([body <= side + 9, body >= side - 9, (side - 4, body, side + 4), body == side][rng.integers(4)])
    if seed % 4 == 0:
        model.y = pyo.Var(range(3), bounds=(0, 2))
        model.set = pyo.SOSConstraint(var=model.y, sos=1 + seed % 8 // 4, weights={0: 3, 1: 1, 2: 2})
        model.cost.expr += sum(number() * y for y in model.y.values())
        model.rows.add(sum(model.y.values()) >= 1)
    return model


def test_the_nl_reader_agrees_with_the_lp_reader_and_with_the_model_in_memory(tmp_path):
    solver, optimal = pyo.SolverFactory("psa"), 0
    for seed in range(200):
        model, results = random_model(seed), []
        for path in (tmp_path / "model.nl", tmp_path / "model.lp"):
            model.write(str(path), io_options={"symbolic_solver_labels": seed % 3 == 0})
            results.append(solve_file(path))
        solver.solve(model, load_solutions=False)
        assert results[0].status == results[1].status == solver.result.status, seed
        if solver.result.status == "optimal":
            optimal += 1
            assert results[0].objective == results[1].objective == solver.result.objective, seed
    assert optimal >= 50
