"""Sums and products in Octave's order, on lists of floats or of mpfs.

BLAS, ``numpy.sum`` and Python's own ``sum`` all regroup their terms, which changes the last bit.
"""

import math
from collections.abc import Callable, Iterable

from pyport.arithmetic.base import Real


def total(items: Iterable[Real]) -> Real:
    result: Real = 0.0
    for item in items:
        result += item
    return result


def dot(left: Iterable[Real], right: Iterable[Real]) -> Real:
    result: Real = 0.0
    for a, b in zip(left, right):  # noqa: B905 - callers check lengths; strict= costs time
        result += a * b
    return result


def norm(items: Iterable[Real], sqrt: Callable[[Real], Real] = math.sqrt) -> Real:
    """The 2-norm, by a running scale and a scaled sum of squares."""
    scale: Real = 0.0
    squares: Real = 1.0
    for item in items:
        size = abs(item)
        if size < scale:
            ratio = size / scale
            squares += ratio * ratio
        elif scale < size:
            ratio = scale / size
            squares = squares * (ratio * ratio) + 1.0
            scale = size
        elif size == scale:
            squares += 1.0
        else:
            return size  # NaN
    return scale * sqrt(squares)
