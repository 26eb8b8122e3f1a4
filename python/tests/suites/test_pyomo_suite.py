"""The tests that Pyomo runs on each of its solvers, from the installed package, through both of our routes.

Pyomo makes them on import, for each solver in a table and each model that the solver's capabilities allow. Its
releases leave out the files of expected solutions, so HiGHS stands in for those.
"""

import importlib

import pyomo.environ as pyo
import pyomo.kernel as pmo
import pytest
from pyomo.contrib.appsi.solvers import Highs
from pyomo.solvers.tests import solvers
from pyomo.solvers.tests.models import base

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


def quiet_highs():
    highs = Highs()
    highs.config.load_solution = False
    return highs


def by_highs(name):
    """The optimum of one of Pyomo's models, and by name its duals and reduced costs if it is one that tests those."""
    twin = base._test_models[name.removesuffix("_kernel")]()
    twin.generate_model()
    model, highs = twin.model, quiet_highs()
    if "compiled" in name:  # Pyomo's interface to HiGHS takes no rows in matrix form.
        rows = [(row.lb, row.body, row.ub) for row in model.Amatrix.values() if row.variables]
        model.del_component(model.Amatrix)
        model.plain = pyo.ConstraintList(rule=rows)
    sets = list(model.component_data_objects(pyo.SOSConstraint))
    for each in sets:
        each.parent_component().deactivate()
    if sets:
        (only,) = (each for each in sets if list(each.get_variables()))
        members, values = list(only.get_variables()), []
        for first in range(len(members)):
            for place, member in enumerate(members):
                member.unfix() if first <= place < first + only.level else member.fix(0)
            values.append(quiet_highs().solve(model).best_feasible_objective)
        best = min if next(model.component_data_objects(pyo.Objective)).is_minimizing() else max
        return best(value for value in values if value is not None), {}
    optimum = highs.solve(model).best_feasible_objective
    prices = {"dual": highs.get_duals(), "rc": highs.get_reduced_costs()} if "duals" in name else {}
    return optimum, {kind: {item.name: price for item, price in table.items()} for kind, table in prices.items()}


def validate(case, suffixes=(), **_):
    def active(kind):
        if not case.description.endswith("_kernel"):
            return list(case.model.component_data_objects(kind, active=True))
        return list(case.model.components(ctype=getattr(pmo, kind.__name__.lower())._ctype))

    optimum, prices = by_highs(case.description)
    assert [pyo.value(objective) for objective in active(pyo.Objective)] == [pytest.approx(optimum)]
    for row in active(pyo.Constraint):
        assert row.lb is None or pyo.value(row.body) >= row.lb - 1e-9, row.name
        assert row.ub is None or pyo.value(row.body) <= row.ub + 1e-9, row.name
    for kind in prices.keys() & set(suffixes):
        found = {item.name: price for item, price in getattr(case.model, kind).items()}
        assert {name: found.get(name, 0) for name in prices[kind]} == pytest.approx(prices[kind])
    return True, ""


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(base._BaseTestModel, "validate_current_solution", validate)
    monkeypatch.setattr(SUITES[0], "thisDir", str(tmp_path))
