"""Sums of NumPy arrays in Octave's order: from the first term to the last, starting at zero.

``np.sum`` regroups its terms, but NumPy may not regroup a subtraction. Since rounding is
symmetric, 0 - (0 - a - b - c) has the bits of 0 + a + b + c.
"""

import math
from itertools import pairwise

from pyport.arithmetic import ordered
from pyport.runtime.lazy import NDArray, np

_SHORT = 250  # below this, the plain loop for a norm is as quick
_MAX_STRETCHES = 16


def total(terms: NDArray, axis: int) -> NDArray:
    """The axis stays, with length 1."""
    return 0.0 - np.subtract.reduce(terms, axis, keepdims=True, initial=0.0)


def vector_total(terms: NDArray) -> float:
    """For a 1-D array of doubles that is not empty."""
    if len(terms) < 256:  # the call is cheaper, and each term dearer
        return 0.0 + np.add.accumulate(terms).item(-1)
    return 0.0 - float(np.subtract.reduce(terms, initial=0.0))


def norm(x: NDArray) -> float:
    """`ordered.norm` of a 1-D array of doubles, a stretch with one running scale at a time."""
    if len(x) < _SHORT:
        scale, squares = _leading_squares(np.abs(x))
        size = scale * math.sqrt(squares)
        return size if size == size else ordered.norm(x.tolist())
    sizes = np.abs(x)
    starts = [len(x), int(sizes.argmax())]  # of the stretches, from the last
    scale = sizes.item(starts[1])
    if not 0 < scale < math.inf:
        return scale
    while starts[-1] > _SHORT // 4 and len(starts) < _MAX_STRETCHES:
        starts.append(int(sizes[: starts[-1]].argmax()))
    reached, squares = _leading_squares(sizes[: starts[-1]])
    for start, stop in pairwise(reversed(starts)):
        if top := sizes.item(start):
            terms = sizes[start:stop]
            terms /= top
            terms *= terms
            first = squares * ((reached / top) * (reached / top)) + 1.0
            reached, squares = top, -float(np.subtract.reduce(terms[1:], initial=-first))
    return scale * math.sqrt(squares)


def _leading_squares(sizes: NDArray) -> tuple[float, float]:
    """The scale and the sum of squares after these, where the scale may change at every entry."""
    scale, squares = 0.0, 1.0
    for size in memoryview(sizes):
        if size < scale:
            ratio = size / scale
            squares += ratio * ratio
        elif size:
            ratio = scale / size
            squares = squares * (ratio * ratio) + 1.0
            scale = size
    return scale, squares
