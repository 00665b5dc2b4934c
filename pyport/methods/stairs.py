"""Tell a function that is level from one whose values are too coarse to show its slope.

``round((x - 3)**2, 4)`` has one value on both sides of x = 1, where its slope is -4. Further out it
jumps by 0.0001. A truly level stretch, as of ``max(x, 0)**2``, ends without a jump.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from numpy.typing import NDArray

from pyport.arithmetic import Arithmetic, Real

_WIDEN, _FARTHEST, _HALVINGS = 8, 1e6, 40


class Stair(NamedTuple):
    """A jump in value, and a relative step that is sure to cross it. Without one, both are 0."""

    height: Real = 0
    reach: Real = 0


def stair_at(
    ar: Arithmetic,
    fun: Callable[[NDArray[Any]], Real],
    x: NDArray[Any],
    value: Real,
    axis: int,
    step: Real,
) -> Stair:
    """The stair that x stands on, along an axis where differences of this step show no slope."""
    scale = max(1, abs(x[axis]))

    def change(shift: Real) -> Real:
        trial = x.copy()
        trial[axis] += shift * scale
        try:
            return fun(trial) - value
        except (ValueError, ZeroDivisionError):  # a far point may be outside the domain
            return ar.inf

    rounding = 4 * ar.eps * abs(value)
    edges = [_edge(ar, change, sign * step, rounding) for sign in (1, -1)]
    # A rise on one side alone may be a wall beside a true floor.
    if not (all(edge.height for edge in edges) or any(edge.height < 0 for edge in edges)):
        return Stair()
    height = min(abs(edge.height) for edge in edges if edge.height)
    return Stair(height, max(edge.reach for edge in edges))


def _edge(ar: Arithmetic, change: Callable[[Real], Real], outside: Real, rounding: Real) -> Stair:
    """Walk out to the first change, and close in on it: a jump keeps its height."""
    inside = 0
    while (height := change(outside)) == 0 and abs(outside) < _FARTHEST:
        inside, outside = outside, outside * _WIDEN
    if not inside and height > 0:  # the usual step shows a rise, as at any symmetric minimum
        return Stair()
    reach, halfway = abs(outside), height
    for count in range(_HALVINGS):
        if not rounding < abs(height) < ar.inf:
            return Stair()
        if count == _HALVINGS // 2:
            halfway = height
        middle = (inside + outside) / 2
        if (seen := change(middle)) == 0:
            inside = middle
        else:
            outside, height = middle, seen
    return Stair(height, reach) if abs(halfway) < 2 * abs(height) < ar.inf else Stair()
