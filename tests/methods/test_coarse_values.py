"""With no gradient, values that are too coarse to show a slope must not pass for a minimum."""

import math

import numpy as np
import pytest

from pyport import minimize

COARSE = {
    "rounded": lambda y: round(y, 4),
    "whole": round,
    "single": lambda y: np.float32(y + 1e4),
    "half": lambda y: np.float16(y),
    "cancelled": lambda y: (y + 1e12) - 1e12,
}


@pytest.mark.parametrize("method", ["bfgs", "steepest", "coordinate", "memory"])
@pytest.mark.parametrize("coarse", COARSE.values(), ids=COARSE)
def test_it_goes_down_and_claims_no_more_than_it_knows(coarse, method):
    result = minimize(lambda x: coarse(float((x[0] - 3) ** 2)), [1.0], method=method)
    assert coarse(float((result.x[0] - 3) ** 2)) <= coarse(0.002)
    if result.success:
        assert abs(2 * (result.x[0] - 3)) < 1e-3
    else:
        assert "move in steps of" in result.message


def test_one_coarse_variable_among_fine_ones_is_seen():
    result = minimize(lambda x: (x[0] - 1) ** 2 + round((x[1] - 3) ** 2, 3), [0, 1])
    assert not result.success
    assert result.x == pytest.approx([1, 3], abs=0.05)


def test_a_slight_smooth_term_does_not_hide_the_stairs():
    result = minimize(lambda x: round((x[0] - 3) ** 2, 4) + 1e-9 * x[0] ** 2, [1.0])
    assert result.x[0] == pytest.approx(3, abs=0.01)


def test_a_tolerance_that_the_values_allow_is_met():
    result = minimize(lambda x: round((x[0] - 3) ** 2, 4), [1.0], tol=0.1)
    assert result.success
    assert abs(2 * (result.x[0] - 3)) <= 0.1


@pytest.mark.parametrize(
    "fun",
    [
        lambda x: 7,
        "@(x) (x(1) - 1)^2 + 0 * sqrt(x(2))",
        lambda x: (x[0] + 1) ** 3 + (x[1] - 2) ** 2,
        lambda x: (x[0] - 1) ** 2,
        lambda x: max(x[0], 0) ** 2 + max(abs(x[1]) - 5, 0),
        lambda x: (x[0] - 1) ** 2 + (1e9 if x[1] > 10 else 0),
        lambda x: (x[0] - 1) ** 2 + 0 * math.log(x[1]),
        lambda x: 1 + x[0] ** 4 + (x[1] - 2) ** 4,
    ],
)
def test_a_truly_level_function_still_succeeds(fun):
    assert minimize(fun, [-1, 2]).success
