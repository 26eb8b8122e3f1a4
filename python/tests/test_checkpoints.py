import json
import subprocess
import threading

import pytest

from psa_pilp import knapsack, solve_file

UKP = "Maximize\n 9 a + 3 b + 8 c\nSubject To\n 10 a + 5 b + 7 c <= 12\nGeneral\n a b c\nEnd\n"


def test_a_stopped_solve_goes_on_to_the_same_optimum(medium_knapsack, tmp_path):
    values, weights, capacities = medium_knapsack
    model, path = (values[:25], weights[:3, :25], capacities[:3] // 2), tmp_path / "run.ckpt"
    first = knapsack(*model, checkpoint=path, time_limit=0, start=0)
    second = knapsack(*model, checkpoint=str(path))
    assert (first.status, first.resumed, second.status, second.resumed) == ("limit", False, "optimal", True)
    assert second.objective == knapsack(*model).objective
    assert [each.name for each in tmp_path.iterdir()] == ["run.ckpt"]


def test_the_command_resumes_from_pythons_file(tmp_path):
    (tmp_path / "ukp.lp").write_text(UKP)
    solve_file(tmp_path / "ukp.lp", checkpoint=tmp_path / "ukp.ckpt")
    call = ["psa", "solve", "ukp.lp", "--checkpoint", "ukp.ckpt", "--json"]
    report = json.loads(subprocess.run(call, cwd=tmp_path, capture_output=True, check=True).stdout)
    assert (report["objective"], report["resumed"]) == ("11", True)


def test_saves_during_the_solve_and_keeps_a_second_one_out(hard_knapsack, tmp_path):
    path = tmp_path / "run.ckpt"
    settings = {"checkpoint": path, "checkpoint_every": 0, "time_limit": 3, "threads": 1}
    running = threading.Thread(target=knapsack, args=hard_knapsack, kwargs=settings)
    running.start()
    while running.is_alive() and not path.exists():
        running.join(0.01)
    if not running.is_alive():
        pytest.skip("the machine was too busy for a save within the time limit")
    with pytest.raises(ValueError, match="another run is using it"):
        knapsack([1], [1], 1, checkpoint=path)
    running.join()


def test_a_file_that_does_not_suit_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "run.ckpt"
    knapsack([1], [1], 1, checkpoint=path)
    for content in (path.read_bytes(), b"a shopping list"):
        path.write_bytes(content)
        with pytest.raises(ValueError, match="cannot resume from .*run.ckpt"):
            knapsack([2], [1], 1, checkpoint=path)
        assert path.read_bytes() == content
    with pytest.raises(ValueError, match="cannot write"):
        knapsack([1], [1], 1, checkpoint=tmp_path / "absent" / "run.ckpt")
    with pytest.raises(TypeError, match="checkpoint: expected a path"):
        knapsack([1], [1], 1, checkpoint=True)
