import doctest
import json
import shutil
import signal
import subprocess
import sys
import threading
from importlib import metadata
from pathlib import Path

import pytest

import psa_pilp

ROOT = Path(__file__).parents[2]


def python(*arguments, folder):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "data", "data")
    outcome = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert outcome.attempted > 0 and outcome.failed == 0


def test_needs_no_modeller(tmp_path):
    script = """
import sys
sys.modules.update(scipy=None, pulp=None, pyomo=None, cvxpy=None)
import psa_pilp
print(psa_pilp.knapsack([2, 3], [1, 1], 1).x, psa_pilp.milp([1], bounds=(4, 5)).fun)
"""
    assert python("-c", script, folder=tmp_path) == "[0, 1] 4.0\n"


def test_ships_its_types():
    assert {"py.typed", "_native.pyi"} <= {file.name for file in metadata.files("psa-pilp")}


def test_has_the_workspaces_version():
    assert f'\nversion = "{psa_pilp.__version__}"\n' in (ROOT / "Cargo.toml").read_text()


@pytest.fixture
def ctrl_c():
    """The timer's thread runs only if the GIL is released. The solves have no other end."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start
    signal.signal(signal.SIGINT, previous)


def test_ctrl_c_in_a_script_raises_with_the_incumbent(hard_knapsack, ctrl_c):
    with pytest.raises(KeyboardInterrupt) as caught:
        ctrl_c()
        psa_pilp.knapsack(*hard_knapsack, start=0)
    assert caught.value.result.reason == "interrupt" and caught.value.result.objective >= 0
    assert psa_pilp.knapsack([1], [1], 1).objective == 1


@pytest.mark.parametrize("at_a_prompt", [True, False])
def test_ctrl_c_at_a_prompt_or_on_request_returns_the_incumbent(hard_knapsack, ctrl_c, monkeypatch, at_a_prompt):
    if at_a_prompt:
        monkeypatch.setattr(sys, "ps1", "In : ", raising=False)
    ctrl_c()
    result = psa_pilp.knapsack(*hard_knapsack, start=0, on_interrupt=None if at_a_prompt else "return")
    assert (result.status, result.reason) == ("limit", "interrupt")
    assert result.objective == hard_knapsack[0] @ result.x


def test_carries_the_command_which_needs_no_numpy(tmp_path):
    (tmp_path / "one.lp").write_text("Maximize\n x\nSubject To\n 2 x <= 7\nGeneral\n x\nEnd\n")
    done = subprocess.run(["psa", "solve", "one.lp", "--json"], cwd=tmp_path, capture_output=True, check=True)
    assert json.loads(done.stdout)["objective"] == "3"
    assert subprocess.run(["psa", "solve", "absent.lp"], capture_output=True, check=False).returncode == 2
    script = "import sys; sys.modules['numpy'] = None; from psa_pilp.__main__ import main; main()"
    assert python("-c", script, "--version", folder=tmp_path) == f"psa {psa_pilp.__version__}\n"


def test_verbose_reports_progress(hard_knapsack, capsys):
    psa_pilp.knapsack(*hard_knapsack, time_limit=0.1, verbose=True)
    printed = capsys.readouterr()
    assert printed.out == "" and "s: time limit" in printed.err
