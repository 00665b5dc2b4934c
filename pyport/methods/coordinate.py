"""Coordinate descent."""

from pyport.arithmetic import Real
from pyport.errors import ArgumentError, LineSearchError
from pyport.methods.bracketing import enclose
from pyport.methods.directions import Method
from pyport.methods.probe import Probe, Sample
from pyport.methods.problem import Move, Point, Problem, Vector
from pyport.methods.ray import Search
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

    def move(self, point: Point) -> Move:
        x, value = point.x.copy(), point.value
        for axis in range(len(x)):
            best = self._least_along(x, value, axis)
            x[axis] += best.x
            value = best.value
        if not value < point.value:
            raise LineSearchError(
                "no move along an axis lowers the function: it has a kink here, "
                "or is level to within rounding"
            )
        return Move(self.problem.point(x, value), 1, x - point.x)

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
