"""Standard test problems, mostly from Moré, Garbow and Hillstrom (1981).

Each is a sum of squares. Complex-step differentiation gives its gradient to the last digits.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class Problem(NamedTuple):
    residuals: Callable
    x0: list

    def fun(self, x):
        return np.sum(np.square(self.residuals(x)))

    def gfun(self, x):
        return np.array([self.fun(x + 1e-30j * axis).imag / 1e-30 for axis in np.eye(len(x))])


def _rosenbrock(x):
    return np.concatenate([10 * (x[1:] - x[:-1] ** 2), 1 - x[:-1]])


def _powell(x):
    a, b, c, d = x
    return [a + 10 * b, 5**0.5 * (c - d), (b - 2 * c) ** 2, 10**0.5 * (a - d) ** 2]


def _wood(x):
    a, b, c, d = x
    coupling = [10**0.5 * (b + d - 2), (b - d) / 10**0.5]
    return [10 * (b - a * a), 1 - a, 90**0.5 * (d - c * c), 1 - c, *coupling]


def _beale(x):
    return [y - x[0] * (1 - x[1] ** k) for k, y in enumerate([1.5, 2.25, 2.625], 1)]


def _freudenstein_roth(x):
    a, b = x
    return [a - 13 + ((5 - b) * b - 2) * b, a - 29 + ((b + 1) * b - 14) * b]


def _helical_valley(x):
    turn = np.arctan(x[1] / x[0]) / (2 * np.pi) + (0.5 if x[0].real < 0 else 0)
    return [10 * (x[2] - 10 * turn), 10 * (np.sqrt(x[0] ** 2 + x[1] ** 2) - 1), x[2]]


def _box(x):
    t = np.arange(1, 11) / 10
    return np.exp(-t * x[0]) - np.exp(-t * x[1]) - x[2] * (np.exp(-t) - np.exp(-10 * t))


def _trigonometric(x):
    return len(x) - np.cos(x).sum() + np.arange(1, len(x) + 1) * (1 - np.cos(x)) - np.sin(x)


def _variably_dimensioned(x):
    total = np.arange(1, len(x) + 1) @ (x - 1)
    return [*(x - 1), total, total**2]


def _broyden_tridiagonal(x):
    padded = np.concatenate([[0], x, [0]])
    return (3 - 2 * x) * x - padded[:-2] - 2 * padded[2:] + 1


def _brown_dennis(x):
    t = np.arange(1, 21) / 5
    return (x[0] + t * x[1] - np.exp(t)) ** 2 + (x[2] + x[3] * np.sin(t) - np.cos(t)) ** 2


PROBLEMS = {
    "Rosenbrock": Problem(_rosenbrock, [-1.2, 1]),
    "Rosenbrock, n = 10": Problem(_rosenbrock, [-1.2, 1] * 5),
    "Powell singular": Problem(_powell, [3, -1, 0, 1]),
    "Wood": Problem(_wood, [-3, -1, -3, -1]),
    "Beale": Problem(_beale, [1, 1]),
    "Himmelblau": Problem(lambda x: [x[0] ** 2 + x[1] - 11, x[0] + x[1] ** 2 - 7], [1, 1]),
    "Booth": Problem(lambda x: [x[0] + 2 * x[1] - 7, 2 * x[0] + x[1] - 5], [0, 0]),
    "Freudenstein-Roth": Problem(_freudenstein_roth, [0.5, -2]),
    "Helical valley": Problem(_helical_valley, [-1, 0, 0]),
    "Box 3-D": Problem(_box, [0, 10, 20]),
    "Powell badly scaled": Problem(
        lambda x: [1e4 * x[0] * x[1] - 1, np.exp(-x[0]) + np.exp(-x[1]) - 1.0001], [0, 1]
    ),
    "Brown badly scaled": Problem(lambda x: [x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2], [1, 1]),
    "Brown-Dennis": Problem(_brown_dennis, [25, 5, -5, -1]),
    "Trigonometric, n = 10": Problem(_trigonometric, [0.1] * 10),
    "Variably dimensioned, n = 10": Problem(
        _variably_dimensioned, [0.9 - k / 10 for k in range(10)]
    ),
    "Broyden tridiagonal, n = 10": Problem(_broyden_tridiagonal, [-1] * 10),
    "Penalty I, n = 4": Problem(lambda x: [*(1e-5**0.5 * (x - 1)), x @ x - 0.25], [1, 2, 3, 4]),
}
