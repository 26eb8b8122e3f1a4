import doctest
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
    outcome = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert outcome.attempted > 0 and outcome.failed == 0


def test_needs_neither_scipy_nor_pulp(tmp_path):
    script = """
import sys
sys.modules.update(scipy=None, pulp=None)
import psa_pilp
print(psa_pilp.knapsack([2, 3], [1, 1], 1).x, psa_pilp.milp([1], bounds=(4, 5)).fun)
"""
    assert python("-c", script, folder=tmp_path) == "[0, 1] 4.0\n"


def test_ships_its_types():
    assert {"py.typed", "_native.pyi"} <= {file.name for file in metadata.files("psa-pilp")}


def test_has_the_workspaces_version():
    assert f'\nversion = "{psa_pilp.__version__}"\n' in (ROOT / "Cargo.toml").read_text()


def test_ctrl_c_from_another_thread_ends_a_solve(hard_knapsack):
    """The timer's thread runs only if the GIL is released. The solve has no other end."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
            psa_pilp.knapsack(*hard_knapsack)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert psa_pilp.knapsack([1], [1], 1).objective == 1


def test_verbose_reports_progress(hard_knapsack, capsys):
    psa_pilp.knapsack(*hard_knapsack, time_limit=0.1, verbose=True)
    printed = capsys.readouterr()
    assert printed.out == "" and "s: time limit" in printed.err
