"""The linear and mixed-integer tests that CVXPY runs on each of its solvers, from the installed package."""

import pytest
from cvxpy.tests import solver_test_helpers, test_mip_vars

from psa_pilp.cvxpy import PSA

SUITES = [getattr(solver_test_helpers, name, object) for name in ("StandardTestLPs", "StandardTestInfeasibleProblems")]
TESTS = {name: getattr(suite, name) for suite in SUITES for name in vars(suite) if "lp_" in name}


@pytest.mark.parametrize("name", TESTS)
def test_cvxpys(name):
    if name == "test_lp_7":
        # It asks SDPA whether it has exact arithmetic, and then does this.
        problem = solver_test_helpers.lp_7()
        problem.solve(PSA())
        problem.verify_objective(4)
    else:
        TESTS[name](solver=PSA())


@pytest.mark.parametrize("name", ["bool_prob", "int_prob"])
def test_cvxpys_integer_variables(name):
    suite = test_mip_vars.TestMIPVariable()
    suite.setUp()
    getattr(suite, name)(PSA())
