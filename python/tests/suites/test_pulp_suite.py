"""The tests that PuLP runs on each of its solvers, from the installed package."""

import pytest

from psa_pilp.pulp import PSA

try:
    from pulp.tests.solver_common import BaseSolverTest
except ImportError:  # Before PuLP 4.
    from pulp.tests.test_pulp import BaseSolverTest

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


class TestPulps(BaseSolverTest.PuLPTest):
    solveInst = PSA

    @pytest.fixture(autouse=True)
    def in_a_scratch_folder(self, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)
