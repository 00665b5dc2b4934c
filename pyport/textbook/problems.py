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


def dphi(s: Real) -> Real:
    return 2 * s - _library(s).cos(s)


def d2phi(s: Real) -> Real:
    return 2 + _library(s).sin(s)


def rosenbrock(x: Any) -> Real:
    return 100 * (x[0] ** 2 - x[1]) ** 2 + (x[0] - 1) ** 2


def rosenbrock_gradient(x: Any) -> list[Real]:
    return [400 * x[0] * (x[0] ** 2 - x[1]) + 2 * (x[0] - 1), -200 * (x[0] ** 2 - x[1])]


def himmelblau(x: Any) -> Real:
    """The paper's first problem."""
    return (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2


def himmelblau_gradient(x: Any) -> list[Real]:
    first, second = x[0] ** 2 + x[1] - 11, x[0] + x[1] ** 2 - 7
    return [4 * x[0] * first + 2 * second, 2 * first + 4 * x[1] * second]


def quartic(x: Any) -> Real:
    """The paper's second problem, least at 0."""
    p, q, r, s = _quartic_bases(x)
    return p**4 + 5 * q**4 + r**4 + 10 * s**4


def quartic_gradient(x: Any) -> list[Real]:
    p, q, r, s = (4 * base**3 for base in _quartic_bases(x))
    return [p + 10 * s, 10 * p + r, 5 * q - 2 * r, -5 * q - 10 * s]


def _quartic_bases(x: Any) -> tuple[Real, Real, Real, Real]:
    return x[0] + 10 * x[1], x[2] - x[3], x[1] - 2 * x[2], x[0] - x[3]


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
