"""The 2 × 2 system written out, since most course problems are in the plane."""

from math import sqrt

from pyport.arithmetic.base import Real


def solve_two(matrix: list[Real], rhs: list[Real]) -> list[Real] | None:
    """What `linear` gives, step for step, or None for all but the plainest case.

    That case is in doubles, well conditioned and moderate in size, and meets no zero.
    """
    a, c, b, d = matrix
    f, g = rhs
    squares = a * a + b * b + c * c + d * d
    if type(squares + f + g) is not float or not (b and c and f and g):
        return None
    if not 1e-200 < squares < abs(a * d - b * c) * 1e13 < 1e200:
        return None
    if b == c and a > 0 and d > 0 and b * b < a * d:
        first = sqrt(a)
        below = c * (1 / first)
        second = sqrt(d - below * below)
        f /= first
        g -= f * below
        y = g / second / second
        return [(f - below * y) / first, y] if f and y else None
    if abs(c) > abs(a):
        a, b, c, d, f, g = c, d, a, b, g, f
    multiplier = c * (1 / a)
    y = (g - f * multiplier) / (d - b * multiplier)
    f -= y * b
    return [f / a, y] if f and y else None
