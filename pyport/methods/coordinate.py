"""Coordinate descent."""

from contextlib import suppress

from pyport.arithmetic import Real
from pyport.errors import ArgumentError, LineSearchError
from pyport.methods.bracketing import enclose
from pyport.methods.directions import Method
from pyport.methods.probe import Probe, Sample
from pyport.methods.problem import Move, Point, Problem, Vector
from pyport.methods.ray import BY_SLOPES, STUCK, Ray, Search
from pyport.methods.rules import Exact


class Coordinate(Method):
    """One iteration is an exact search along each axis in turn, in either sense."""

    default_search = Exact(alpha0=None)

    def __init__(self, problem: Problem, search: Search | None) -> None:
        super().__init__(problem, search)
        if not isinstance(self.search, Exact):
            raise ArgumentError(
                f'method="coordinate" searches exactly, so search must be Exact, not {search!r}'
            )
        self._rule = self.search
        self._strides: dict[int, Real] = {}
        self._values_gave_out = False

    def move(self, point: Point) -> Move:
        if not self._values_gave_out:
            x, value = self._sweep_by_values(point)
            self._values_gave_out = point.value - value <= self.problem.rounding(value)
            if not self._values_gave_out:
                return Move(Point(x, value, self.problem.gradient(x)), 1, x - point.x)
        end = self._sweep_by_slopes(point)
        return Move(end, 1, end.x - point.x)

    def _sweep_by_values(self, point: Point) -> tuple[Vector, Real]:
        x, value = point.x.copy(), point.value
        for axis in range(len(x)):
            best = self._least_along(x, value, axis)
            x[axis] += best.x
            value = best.value
        return x, value

    def _sweep_by_slopes(self, start: Point) -> Point:
        """Values place a minimum to only half the digits, so the last sweeps follow the slopes."""
        point = start
        for axis in range(len(start.x)):
            direction = start.x * 0
            direction[axis] = -point.gradient[axis]
            with suppress(LineSearchError):  # another axis may still have room
                point = Ray(self.problem, point, direction).step(BY_SLOPES, 1).to
        if (point.x == start.x).all():
            raise LineSearchError(f"no move along an axis lowers the function: {STUCK}")
        return point

    def _least_along(self, x: Vector, value: Real, axis: int) -> Sample:
        def phi(shift: Real) -> Real:
            trial = x.copy()
            trial[axis] += shift
            return self.problem.value(trial)

        ar = self.problem.ar
        probe = Probe(ar, phi, self._rule.max_evals)
        here = Sample(ar.convert(0), value)
        probe.samples.append(here)
        stride = self._rule._first_step(ar, self._strides.get(axis, 1))
        best = self._rule._narrow(probe, enclose(probe, here, stride))
        if not best.value < value:
            return here
        self._strides[axis] = best.x
        return best
