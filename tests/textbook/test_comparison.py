from fractions import Fraction

import mpmath
import pytest

from pyport.textbook import problems
from pyport.textbook.comparison import reproduces, right_digits


@pytest.mark.parametrize(
    ("printed", "value", "verdict"),
    [
        ("0.450183", 0.4501834, True),
        ("0.450183", 0.4501836, False),
        ("1.5340e-5", 1.53396e-5, True),
        ("1.5340e-5", 1.5341e-5, False),
        ("4", 4.0, True),
        ("4", 4.001, False),
        ("-0.75, 0.5", [-0.75, 0.5], True),
        ("-0.75, 0.5", [-0.75, -0.5], False),
        ("-0.75, 0.5", [-0.75], False),
    ],
)
def test_a_value_must_round_to_the_print(printed, value, verdict):
    assert reproduces(printed, value) is verdict


@pytest.mark.parametrize(
    ("double", "truth", "count"),
    [(0.5, 0.5, "all"), (1.0002, 1, 3), (0.1, Fraction(1, 10), 16), (-5.0, 1, 0), (3e-9, 0, 8)],
)
def test_right_digits(double, truth, count):
    assert right_digits(double, truth) == count


def test_the_reports_f_keeps_every_digit_at_its_known_minimum():
    with mpmath.workdps(60):
        x = [-mpmath.log(2) / 2, mpmath.mpf(0)]
        least = 2 * mpmath.sqrt(2) * mpmath.exp(mpmath.mpf("-0.1"))
        assert abs(problems.exponentials(x) - least) < 1e-58
        assert mpmath.norm(problems.exponentials_gradient(x)) < 1e-58
