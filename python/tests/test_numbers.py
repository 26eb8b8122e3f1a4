from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from psa_pilp import knapsack, milp

TENTH = Fraction(1, 10)


def read_back(values):
    return milp(np.zeros(len(values)), bounds=(values, values), options={"literal": True}).x_exact


@pytest.mark.parametrize(
    ("value", "meaning"),
    [
        (0.1, TENTH),
        (0.1 + 0.2, Fraction("0.30000000000000004")),
        (-0.0, 0),
        (1e23, 10**23),
        (2.0**62, 4611686018427388000),
        (5e-324, Fraction(5, 10**324)),
        (np.float16(0.1), TENTH),
        (np.float32(0.1), TENTH),
        (np.float64(0.1), TENTH),
        (np.longdouble("0.1"), TENTH),
        (np.int8(-128), -128),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.True_, 1),
        (2**53 + 1, 2**53 + 1),
        (-(2**63) - 1, -(2**63) - 1),
        pytest.param(-(10**5000) - 1, -(10**5000) - 1, id="past Python's limit on digits"),
        (Fraction(-(10**30), 7), Fraction(-(10**30), 7)),
        (Decimal("0.1000000000000000000000000000000001"), TENTH + Fraction(1, 10**34)),
    ],
)
def test_a_number_means_the_same_in_any_container(value, meaning):
    assert read_back([value]) == [meaning]
    assert read_back(np.array([value])) == [meaning]
    assert read_back([value, 0.5]) == [meaning, Fraction(1, 2)]
    assert type(read_back([value])[0]) is type(meaning)


def test_rows_of_different_types_do_not_round_each_other():
    rows = [np.array([0.1, 0], dtype=np.float32), np.array([0, 2**53 + 1])]
    assert milp([-1, -1], constraints=(rows, None, 1)).x_exact == [10, Fraction(1, 2**53 + 1)]


def test_strided_and_byte_swapped_arrays():
    assert read_back(np.arange(6)[::-2]) == [5, 3, 1]
    assert read_back(np.array([0.1, 2], dtype=">f8")) == [TENTH, 2]
    assert read_back(np.array([1, 2], dtype=">i8")) == [1, 2]


def test_a_value_beyond_floats_is_kept_exact():
    res = milp([-1], bounds=(0, 10**400))
    assert (res.fun, res.fun_exact, res.x[0]) == (-np.inf, -(10**400), np.inf)


@pytest.mark.parametrize("value", [np.nan, -np.inf, np.float32("nan"), Decimal("sNaN"), Decimal("1e999999999")])
def test_refuses_a_coefficient_that_is_not_finite(value):
    with pytest.raises(ValueError, match=r"values\[1\]: expected"):
        knapsack([1, value], [1, 1], 1)


@pytest.mark.parametrize("values", [["1"], [None], [1j], np.array([1j]), {1: 2}, "1"])
def test_refuses_what_is_not_a_real_number(values):
    with pytest.raises(TypeError, match="values.*expected a real number"):
        knapsack(values, [1], 1)


def test_takes_a_dictionarys_values_and_a_generator():
    assert knapsack({"a": 1, "b": 2}.values(), (weight for weight in [1, 1]), 1).x == [0, 1]


def test_refuses_masked_elements():
    with pytest.raises(ValueError, match="values has masked elements"):
        knapsack(np.ma.array([1, 2], mask=[0, 1]), [1, 1], 1)
