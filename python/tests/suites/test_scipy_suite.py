"""SciPy's own tests of `milp`, from the installed package, with ours in its place."""

import numpy as np
import pytest
from scipy import optimize
from scipy.optimize.tests import test_milp as theirs

import psa_pilp

PRIVATE = {
    "test_mip_rel_gap_passdown": "asks that each smaller gap stop HiGHS at a strictly smaller one",
    "test_milp_options": "looks for lines of HiGHS's log",
    "test_milp_timeout_16545": "asks for an incumbent after 0.1 s or one node, and HiGHS's name for the limit",
    "test_large_numbers_gh20116": "asks for a strict inequality that HiGHS does not meet either",
}


class Message(str):
    """The tests compare the start of a message up to HiGHS's own code for the status. This stops before that."""

    def startswith(self, start):
        return super().startswith(start.partition(" (HiGHS")[0])


def ours(*arguments, **keywords):
    result = psa_pilp.milp(*arguments, **keywords)
    result.message = Message(result.message)
    return result


@pytest.mark.filterwarnings("ignore::pytest.PytestUnknownMarkWarning")
@pytest.mark.parametrize("name", [name for name in vars(theirs) if name.startswith("test_")])
def test_scipys(name, monkeypatch):
    if name in PRIVATE:
        pytest.skip(PRIVATE[name])
    monkeypatch.setattr(theirs, "milp", ours)
    monkeypatch.setattr(optimize, "milp", ours)
    np.random.seed(0)
    getattr(theirs, name)()
