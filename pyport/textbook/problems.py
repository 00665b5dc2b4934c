"""The printed problems. Each function works in the precision of its argument."""

import math
from typing import Any

import mpmath

from pyport.arithmetic import Real


def _library(x: Real) -> Any:
    return math if isinstance(x, float) else mpmath


def phi(s: Real) -> Real:
    """The function of the textbook's tables 2.1 and 2.2."""
    return s**2 - _library(s).sin(s)


def rosenbrock(x: Any) -> Real:
    return 100 * (x[0] ** 2 - x[1]) ** 2 + (x[0] - 1) ** 2


def rosenbrock_gradient(x: Any) -> list[Real]:
    return [400 * x[0] * (x[0] ** 2 - x[1]) + 2 * (x[0] - 1), -200 * (x[0] ** 2 - x[1])]


def exponentials(x: Any) -> Real:
    """The report's f, least at (-ln(2)/2, 0)."""
    up, down, back = _terms(x)
    return up + down + back


def exponentials_gradient(x: Any) -> list[Real]:
    up, down, back = _terms(x)
    return [up + down - back, 3 * up - 3 * down]


def _terms(x: Any) -> tuple[Real, Real, Real]:
    x1, x2 = x
    exp = _library(x1).exp
    tenth = type(x1)(1) / 10  # the literal 0.1 would be a double at any precision
    return exp(x1 + 3 * x2 - tenth), exp(x1 - 3 * x2 - tenth), exp(-x1 - tenth)
