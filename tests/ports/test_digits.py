"""At N digits, against values that are known without the ports."""

from fractions import Fraction

import mpmath
import pytest

from pyport import armijo, backSearch, golds, qmin, step
from pyport.textbook import problems


def test_golds_finds_the_true_minimiser_to_30_digits():
    s = golds(problems.phi, 0, 1, 1e-32, 1e-60, digits=30).s
    assert str(s) == "0.450183611294873573036538696763"


@pytest.mark.parametrize("digits", [5, 30, 300])
def test_every_digit_of_golds_last_interval_is_right(digits):
    length = golds(problems.phi, 0, 1, 1e-4, 1e-5, digits=digits).E[0]
    with mpmath.workdps(1000):
        assert str(length) == mpmath.nstr(mpmath.phi**-20, digits, strip_zeros=False)


def test_backSearch_finds_the_reports_minimum_to_30_digits():
    functions = problems.exponentials, problems.exponentials_gradient
    x1, x2 = backSearch([-0.47, 0.1], 0.25, 0.5, 1e-33, *functions).xSolved
    assert str(x1) == "-0.346573590279972654708616060729"  # -ln(2) / 2
    assert abs(x2) < 1e-33


def test_qmins_own_constants_are_decimals():
    points = []
    qmin(lambda s: points.append(s) or (s - 20001) ** 2, 20000, 30000, 1, 0.1, digits=30)
    assert [mpmath.nstr(s, 40) for s in points[:4]] == [
        "20000.00001",
        "19999.99999",
        "20000.0",
        "20002.0",
    ]


@pytest.mark.parametrize("tenth", [0.1, "0.1", "1/10", Fraction(1, 10)])
def test_a_float_is_the_decimal_that_was_typed(tenth):
    functions = (lambda x: x @ x), (lambda x: 2 * x)
    assert str(step([tenth], 0.25, tenth, *functions)[0]) == "0.08" + "0" * 29
    found = armijo([tenth], [-1], *functions, beta=tenth, full_output=True, digits=20)
    assert str(found.alpha) == "0.1" + "0" * 19
