import csv
import gzip
from fractions import Fraction
from pathlib import Path

import pytest

from psa_pilp import solve_file

CASES = Path(__file__).parents[2] / "tests" / "cases"
EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text().splitlines()))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_known_answers(case):
    result = solve_file(CASES / case["file"], time_limit=60)
    assert result.status == case["status"]
    assert result.objective == (Fraction(case["objective"]) if result.status == "optimal" else None)


def test_passes_on_the_readers_warnings():
    with pytest.warns(UserWarning, match=r"negative-up.mps: line \d+"):
        solve_file(CASES / "32-mps-negative-up.mps")


def test_index_format_and_sense(tmp_path):
    path = tmp_path / "two.gz"
    path.write_bytes(gzip.compress(b"2\n2 1 0\n3 4\n1 1\n1\n2 1 0\n5 6\n1 1\n2\n"))
    assert [solve_file(path, format="orlib", index=index).objective for index in (0, 1)] == [4, 11]
    assert solve_file(str(path), format="orlib", index=1, maximize=False).objective == 0
    with pytest.raises(ValueError, match="holds 2 instances; choose one with `index`"):
        solve_file(path, format="orlib")
    with pytest.raises(ValueError, match="no instance 2"):
        solve_file(path, format="orlib", index=2)
    with pytest.raises(ValueError, match="`format`: expected one of mps"):
        solve_file(path, format="xls")


def test_errors_name_the_file_and_the_line(tmp_path):
    path = tmp_path / "broken.lp"
    with pytest.raises(FileNotFoundError, match="broken.lp"):
        solve_file(path)
    path.write_text("Maximize\n x\nSubject To\n x <= <= 1\nEnd\n")
    with pytest.raises(ValueError, match="broken.lp: line 4: expected"):
        solve_file(path)
