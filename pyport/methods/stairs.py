"""Tell a function that is level from one whose values are too coarse to show its slope.

``round((x - 3)**2, 4)`` has one value on both sides of x = 1, where its slope is -4. Further out it
jumps by 0.0001. A truly level stretch, as of ``max(x, 0)**2``, ends without a jump.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from numpy.typing import NDArray

from pyport.arithmetic import Arithmetic, Real

_WIDEN, _NEARBY, _FARTHEST, _HALVINGS = 8, 1 / 128, 1e6, 40


class Stair(NamedTuple):
    """A jump in value, and a relative step that is sure to cross it. Without one, both are 0."""

    height: Real = 0
    reach: Real = 0


class Stairs:
    """A look along one axis. Its shifts are relative to x's size, as the differences' steps are."""

    def __init__(
        self, ar: Arithmetic, fun: Callable[[NDArray[Any]], Real], x: Any, value: Real, axis: int
    ) -> None:
        self._ar, self._fun, self._x, self._value, self._axis = ar, fun, x, value, axis
        self._rounding = 4 * ar.eps * abs(value)

    def around(self, step: Real) -> Stair:
        """The stair that x stands on, where differences of this step show no slope at all."""
        edges = [self._first_edge(sign * step) for sign in (1, -1)]
        # A rise on one side alone may be a wall beside a true floor.
        if not (all(edge.height for edge in edges) or any(edge.height < 0 for edge in edges)):
            return Stair()
        height = min(abs(edge.height) for edge in edges if edge.height)
        return Stair(height, max(edge.reach for edge in edges))

    def nearby(self) -> Stair:
        """A stair down, where they show a slight one: a smooth term may tilt the stairs."""
        for shift in (_NEARBY, -_NEARBY):
            if (change := self._change(shift)) < 0 and (jump := self._jump(0, shift, change)) < 0:
                return Stair(-jump, _NEARBY)
        return Stair()

    def _first_edge(self, outside: Real) -> Stair:
        inside = 0
        while (change := self._change(outside)) == 0 and abs(outside) < _FARTHEST:
            inside, outside = outside, outside * _WIDEN
        if not inside and change > 0:  # the usual step shows a rise, as at any symmetric minimum
            return Stair()
        jump = self._jump(inside, outside, change)
        return Stair(jump, abs(outside)) if jump else Stair()

    def _jump(self, inside: Real, outside: Real, at_outside: Real) -> Real:
        """Close in on the steeper half of a change: a jump keeps its height, and a slope not."""
        at_inside = halfway = 0
        for count in range(_HALVINGS):
            height = at_outside - at_inside
            if not max(self._rounding, abs(halfway) / 2) < abs(height) < self._ar.inf:
                return 0
            if count == _HALVINGS // 2:
                halfway = height
            middle = (inside + outside) / 2
            seen = self._change(middle)
            if abs(seen - at_inside) < abs(at_outside - seen):
                inside, at_inside = middle, seen
            else:
                outside, at_outside = middle, seen
        return height

    def _change(self, shift: Real) -> Real:
        trial = self._x.copy()
        trial[self._axis] += shift * max(1, abs(trial[self._axis]))
        try:
            return self._fun(trial) - self._value
        except Exception:  # the run had no need of this point, and it may be outside the domain
            return self._ar.inf
