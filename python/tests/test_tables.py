import itertools
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from psa_pilp import solve_file, solve_table

pd = pytest.importorskip("pandas")

PROJECTS = Path(__file__).parents[2] / "data" / "projects.xlsx"


def test_a_workbook_gives_its_rows_and_says_how_it_was_read():
    result = solve_table(PROJECTS)
    assert result.objective == 455000 and len(result.rows) == 5
    assert result.rows[0] == {
        "Project": "New boiler",
        "Site": "Plant",
        "Benefit": 95000,
        "Cost": 80000,
        "Staff days": 40,
    }
    assert result.choices[0].totals == {"Benefit": 455000, "Cost": 340000, "Staff days": 165}
    assert "The total of `Benefit` is maximised." in result.notes
    with pytest.warns(UserWarning):
        assert solve_file(PROJECTS).notes[0] == result.notes[0]


def test_the_keywords_are_the_flags():
    result = solve_table(PROJECTS, limits="Cost<=300000", per=["Site>=1"], exclude="Solar roof", best=3)
    assert len(result.choices) == 3
    for choice, solution in zip(result.choices, result.solutions, strict=True):
        assert sum(row["Benefit"] for row in choice.rows) == solution.objective
        assert choice.totals["Cost"] <= 300000 and "Solar roof" not in [row["Project"] for row in choice.rows]
    assert solve_table(PROJECTS, limits="Cost<=1000", require="New boiler").rows is None


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_dataframe_agrees_with_enumeration(kind):
    rng = np.random.default_rng(3)
    for _ in range(20):
        # Three decimals look like thousands.
        values, weights = rng.integers(1001, 9999, (2, 7))
        names = [f'item "{letter}",\nnew' for letter in "abcdefg"]
        frame = pd.DataFrame({"Name": names, "Profit": kind(values / 1000), "Mass": kind(weights / 1000)})
        frame.index = rng.permutation(100)[:7]
        picks = [np.array(pick) for pick in itertools.product([0, 1], repeat=7)]
        best = max(values @ pick for pick in picks if weights @ pick <= 15500)
        result = solve_table(frame, limits="Mass<=15.5")
        assert result.objective == Fraction(int(best), 1000)
        assert result.rows.equals(frame[np.array(result.x) == 1])


def test_a_dataframes_index_names_the_items_and_its_total_is_none():
    frame = pd.DataFrame({"Points": [0.1 + 0.2, 5, 4], "Cost": ["$1,200", "$900", "$800"]}, index=["a", "b", "c"])
    frame.loc["Sum"] = [9.3, "$2,900"]
    result = solve_table(frame, limits="Cost<=2100", require="a")
    assert list(result.rows.index) == ["a", "b"] and result.objective == Fraction(53, 10)


def test_bad_input_names_its_cause(tmp_path):
    frame = pd.DataFrame({"Name": ["a", "b"], "Value": [1, None], "Cost": [4, 3]})
    with pytest.raises(ValueError, match=r"the DataFrame: .*`Value`"):
        solve_table(frame, limits="Cost<=5")
    with pytest.raises(ValueError, match="`Cost`"):
        solve_table(PROJECTS, limits="Cots<=5")
    with pytest.raises(ValueError, match="expected a column, then <="):
        solve_table(PROJECTS, limits="Cost")
    with pytest.raises(TypeError, match="a path or a DataFrame"):
        solve_table([[1, 2]])
    (tmp_path / "one.lp").write_text("Maximize\n x\nSubject To\n 2 x <= 7\nEnd\n")
    with pytest.raises(ValueError, match="use solve_file"):
        solve_table(tmp_path / "one.lp")
