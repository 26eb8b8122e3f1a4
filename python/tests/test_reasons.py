import gzip
import itertools
from fractions import Fraction

import pytest

from psa_pilp import check_certificate, knapsack, milp, solve_file

UKP = "Maximize\n 9 a + 3 b + 8 c\nSubject To\n load: 10 a + 5 b + 7 c <= 12\nGeneral\n a b c\nEnd\n"
CLASH = "Minimize\n x\nSubject To\n low: 2 x >= 3\n far: x + y <= 90\n high: 4 x <= 7\nGeneral\n x\nEnd\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="model.lp"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


def test_an_infeasible_model_gets_its_conflict(saved):
    why = solve_file(saved(CLASH), why=True).why
    assert why.conflict["rows"] == ["low", "high"] and why.conflict["irreducible"] and why.conflict["integrality"]
    assert "2 x >= 3" in str(why)
    assert solve_file(saved(CLASH)).why is None


def test_an_unbounded_model_gets_a_ray():
    ray = milp([-1, 0], constraints=([[1, -2]], 0, 0), options={"why": True}).why.ray
    assert ray["step"]["x1"] == 2 * ray["step"]["x2"] == -ray["change"] > 0


def test_a_name_gets_its_price(saved):
    variable = solve_file(saved(UKP), why="a").why.variable
    assert (variable["from"], variable["to"], variable["cost"]) == (0, 1, 2)
    row = solve_file(saved(UKP), why="load").why.row
    assert (row["to"], row["gain"]) == (14, 5)
    with pytest.raises(ValueError, match="the nearest name is `load`"):
        solve_file(saved(UKP), why="laod")


def test_solutions_differ_as_asked():
    found = knapsack(range(1, 9), [1] * 8, 4, best=3, differ=4).solutions
    assert [each.objective for each in found] == [26, 22, 20]
    for one, other in itertools.combinations(found, 2):
        assert sum(a != b for a, b in zip(one.x, other.x, strict=True)) >= 4


def test_a_certificate_is_written_and_checked(saved, tmp_path):
    proof = tmp_path / "proof.vipr.gz"
    assert solve_file(saved(UKP), certificate=proof).certified
    proven = check_certificate(saved(UKP), proof)
    assert (proven.infeasible, proven.objective, proven.bound) == (False, 11, Fraction(11))
    with pytest.raises(ValueError, match=r"proof\.vipr\.gz: "):
        check_certificate(saved(UKP.replace("12", "13")), proof)
    text = gzip.decompress(proof.read_bytes()).decode()
    with pytest.raises(ValueError, match="line"):
        check_certificate(saved(UKP), saved(text[: text.rindex("{")], "cut.vipr"))

    assert solve_file(saved(CLASH), certificate=proof).certified
    assert check_certificate(saved(CLASH), proof).infeasible


def test_a_result_without_a_certificate_stands(tmp_path):
    with pytest.warns(UserWarning, match="there is no certificate"):
        result = milp([-1], options={"certificate": tmp_path / "proof.vipr"})
    assert (result.status, result.certified) == (3, False) and not list(tmp_path.iterdir())
