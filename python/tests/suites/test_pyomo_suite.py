"""The tests that Pyomo runs on each of its solvers, from the installed package, through both of our routes.

Pyomo makes them on import, for each solver in a table and each model that the solver's capabilities allow.
"""

import importlib

import pytest
from pyomo.solvers.tests import solvers

import psa_pilp.pyomo  # noqa: F401

CAPABILITIES = {"linear", "integer", "sos1", "sos2"}

for name, interface, suffixes in [("psa", "python", ["slack", "dual", "rc"]), ("asl:psa", "nl", ["dual"])]:
    case = solvers.initialize(name=name, io=interface, capabilities=CAPABILITIES, import_suffixes=suffixes)
    assert case.available, f"Pyomo does not find {name}"
    case.update({"export_suffixes": [], "options": {}, "io_options": {}})
    solvers._test_solver_cases[name, interface] = case

SUITES = [
    importlib.import_module(f"pyomo.solvers.tests.checks.test_{name}")
    for name in ("writers", "no_solution_behavior", "pickle")
]
for suite in SUITES:
    for model, tests in suite.driver.items():
        globals()[f"Test_{suite.__name__.rpartition('.test_')[2]}_{model}"] = tests
del tests


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(SUITES[0], "thisDir", str(tmp_path))
