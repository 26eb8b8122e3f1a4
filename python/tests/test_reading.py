"""Floats are read as meant, and our own answers can be handed back."""

import csv
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pulp
import pytest

from psa_pilp import knapsack, milp, solve_file
from psa_pilp.pulp import PSA

WRITTEN = Path(__file__).parents[2] / "tests" / "written"
EXPECTED = list(csv.DictReader((WRITTEN / "expected.csv").read_text().splitlines()))


def least_sum(third, **options):
    return milp([1] * 3, integrality=1, constraints=([[third] * 3], 2, None), options=options)


def test_a_mean_of_three_through_milp():
    meant, literal = least_sum(1 / 3), least_sum(1 / 3, literal=True)
    assert (meant.fun, literal.fun) == (6, 7)
    assert "1/3" in meant.notes[0] and literal.notes == []


@pytest.mark.parametrize("third", [Decimal("0.3333333333333333"), Fraction("0.3333333333333333")])
def test_a_decimal_or_a_fraction_is_literal(third):
    res = least_sum(third)
    assert (res.fun, res.notes) == (7, [])


def test_a_float_of_1e20_is_no_bound_but_an_int_is():
    assert milp([-1], bounds=(0, 1e20)).status == 3
    assert milp([-1], bounds=(0, 1e20), options={"literal": True}).x_exact == [10**20]
    assert milp([-1], bounds=(0, 10**20)).x_exact == milp([-1], bounds=(0, Decimal("1e20"))).x_exact == [10**20]


def test_a_tolerance_widens_each_row_exactly():
    res = milp([-1], constraints=(1, None, 1), options={"tolerance": 1e-6})
    assert res.x_exact == [Fraction(1000001, 10**6)] and res.notes
    for wrong in (-1, float("inf"), float("nan")):
        with pytest.raises(ValueError, match="tolerance: expected"):
            knapsack([1], [1], 1, tolerance=wrong)


def test_a_mean_of_three_through_pulp(capsys):
    problem = pulp.LpProblem("mean")
    x = [problem.add_variable(f"x{j}", 0, cat="Integer") for j in range(3)]
    problem += sum(x)
    problem += sum(x) / 3 >= 2, "mean"
    problem.solve(solver := PSA())
    assert problem.objective.value() == 6 and solver.result.activities == [2]
    assert 'row "mean"' in solver.result.notes[0] and solver.result.notes[0] in capsys.readouterr().err
    problem.solve(PSA(msg=False, literal=True))
    assert problem.objective.value() == 7


@pytest.mark.parametrize("category", ["Integer", "Continuous"])
@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
@pytest.mark.parametrize("side", range(1, 12))
def test_an_optimum_is_feasible_as_the_side_of_the_next_solve(category, sense, side):
    problem = pulp.LpProblem("sequence", sense)
    x, y = (problem.add_variable(name, 1, 9, category) for name in "xy")
    problem += 3 * x + 7 * y <= 10 + 3 * side
    problem += 7 * x + 3 * y >= 10 + side
    statuses = problem.sequentialSolve([0.1 * x + 0.7 * y, x + y], solver=PSA(msg=False))
    assert statuses == [pulp.LpStatusOptimal] * 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("factor", [3, 7, 0.3, 12345.678])
def test_our_answer_is_accepted_as_a_start_and_as_a_bound(factor):
    problem = pulp.LpProblem("third")
    x = problem.add_variable("x", 0)
    problem += x
    problem += factor * x >= 1
    problem.solve(PSA(msg=False))
    first = x.value()
    assert problem.solve(PSA(msg=False, warmStart=True)) == pulp.LpStatusOptimal
    x.fixValue()
    assert problem.solve(PSA(msg=False)) == pulp.LpStatusOptimal
    assert x.value() == pytest.approx(first, rel=1e-13)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_files_as_other_programs_write_them(case):
    result = solve_file(WRITTEN / case["file"], time_limit=60)
    assert result.status == case["status"]
    if result.status == "optimal":
        expected = Fraction(case["objective"])
        assert abs(result.objective - expected) <= Fraction(case["relative"] or 0) * abs(expected)


def test_a_file_keeps_its_digits_and_its_code_page(tmp_path):
    path = tmp_path / "huge.lp"
    path.write_bytes("Maximize\n цена\nSubject To\nBounds\n цена <= 1e30\nEnd\n".encode("cp1251"))
    assert solve_file(path, encoding="windows-1251").status == "unbounded"
    assert solve_file(path, encoding="windows-1251", literal=True).solution == {"цена": 10**30}
    with pytest.raises(ValueError, match="`encoding`"):
        solve_file(path, encoding="morse")
