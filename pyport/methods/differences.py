"""The gradient by finite differences, with steps suited to the working precision."""

from collections.abc import Callable, Iterator
from typing import Any

from numpy.typing import NDArray

from pyport.arithmetic import Arithmetic, Real
from pyport.methods.stairs import Stair, Stairs

_SHRINK = 8


class Differences:
    """Central differences, good to two thirds of the digits, until `sharpen` asks for more.

    Attributes
    ----------
    doubt
        About the largest error in an entry of the gradient that `sharpen` last gave.
    grain
        The steps in which the function's values move there, if those are coarser than rounding.
    """

    def __init__(self, ar: Arithmetic, fun: Callable[[NDArray[Any]], Real], tol: Real) -> None:
        self.ar = ar
        self.doubt: Real = 0
        self.grain: Real = 0
        self._fun = fun
        self._tol = tol
        self._sharp = False
        self._step = self._inside = self._usual_step = ar.eps ** (ar.convert(1) / 3)

    def gradient(self, x: NDArray[Any]) -> NDArray[Any]:
        slopes = []
        self._inside = self._step
        for axis, coordinate in enumerate(x.tolist()):
            step, scale = self._step, max(1, abs(coordinate))
            # Near the edge of the function's domain, only a shorter step stays inside.
            while not self.ar.isfinite(slope := self._slope(x, axis, step * scale)):
                if step < self.ar.eps:
                    break
                step /= 100
            slopes.append(slope)
            self._inside = min(self._inside, step)
        return self.ar.array(slopes)

    def sharpen(self, x: NDArray[Any], value: Real, gradient: NDArray[Any]) -> NDArray[Any]:
        """Go over to fourth order, with the step that best meets tol at x; return the gradient.

        Large or coarse values need a wider step, to rise above rounding. Fine detail needs a
        shorter one, so the step shrinks for as long as the estimates draw together.
        """
        ar, goal = self.ar, self._tol / 4
        if self._sharp:
            self._sharp, self._step = False, self._usual_step
            gradient = self.gradient(x)
        self._sharp = True
        stairs = list(self._stairs(x, value, gradient))
        self.grain = max((stair.height for stair in stairs), default=0)
        rounding = max(ar.eps * abs(value), self.grain) / 2 / max(1, min(abs(x)))
        widest = max([ar.eps ** (ar.convert(1) / 7), *(stair.reach for stair in stairs)])
        self._step = max(self._usual_step, min(rounding / goal, widest) if goal else 0)
        best = self.gradient(x)
        self._step = self._inside
        gap = max(abs(best - gradient))
        # On stairs a shorter step sees only the level, so the gap there is no sign of fine detail.
        while gap > goal and self._step > ar.eps and not self.grain:
            self._step /= _SHRINK
            finer = self.gradient(x)
            finer_gap = max(abs(finer - best))
            if not 4 * rounding / self._step < finer_gap < gap:  # rounding has taken over
                self._step *= _SHRINK
                gap = finer_gap / _SHRINK
                break
            best, gap = finer, finer_gap
        self.doubt = max(gap, rounding / self._step)
        return best

    def _stairs(self, x: NDArray[Any], value: Real, gradient: NDArray[Any]) -> Iterator[Stair]:
        for axis, slope in enumerate(gradient):
            stairs = Stairs(self.ar, self._fun, x, value, axis)
            if slope == 0:
                yield stairs.around(self._usual_step)
            elif abs(slope) <= self._tol:
                yield stairs.nearby()

    def _slope(self, x: NDArray[Any], axis: int, h: Real) -> Real:
        near = self._central(x, axis, h)
        return near + (near - self._central(x, axis, 2 * h)) / 3 if self._sharp else near

    def _central(self, x: NDArray[Any], axis: int, h: Real) -> Real:
        ahead, behind = x.copy(), x.copy()
        ahead[axis] += h
        behind[axis] -= h
        width = self.ar.convert(ahead[axis] - behind[axis])  # 2h, as it was rounded
        return (self._fun(ahead) - self._fun(behind)) / width if width else self.ar.inf
