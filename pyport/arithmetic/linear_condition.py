"""Estimating the norm of an inverse without forming it, by Hager's method as Higham refined it."""

from collections.abc import Callable

from pyport.arithmetic.base import Real
from pyport.arithmetic.ordered import total

_Product = Callable[[list[Real]], list[Real]]
_MAX_ROUNDS = 4


def _signs(x: list[Real]) -> list[Real]:
    return [1.0 if entry >= 0 else -1.0 for entry in x]


def _largest(x: list[Real]) -> int:
    return max(range(len(x)), key=lambda i: abs(x[i]))


def estimated_norm(n: int, times: _Product, transposed_times: _Product) -> Real:
    """A lower bound, nearly always tight, on the 1-norm of a matrix known by its products."""
    x = times([1 / n] * n)
    estimate = total(map(abs, x))
    if n == 1:
        return estimate
    signs = _signs(x)
    j = _largest(transposed_times(signs))
    for _ in range(_MAX_ROUNDS):
        x = times([float(i == j) for i in range(n)])
        previous, estimate = estimate, total(map(abs, x))
        if _signs(x) == signs or estimate <= previous:
            break
        signs = _signs(x)
        slopes = transposed_times(signs)
        last, j = j, _largest(slopes)
        if slopes[last] == abs(slopes[j]):
            break
    alternating = times([(-1) ** i * (1 + i / (n - 1)) for i in range(n)])
    return max(estimate, 2 * (total(map(abs, alternating)) / (3 * n)))
