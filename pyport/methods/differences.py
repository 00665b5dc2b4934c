"""The gradient by finite differences, with steps suited to the working precision."""

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

from pyport.arithmetic import Arithmetic, Real


class Differences:
    """Central differences, good to two thirds of the digits, until `sharpen` asks for more.

    Attributes
    ----------
    blur
        About the largest error that rounding put into an entry of the last gradient.
    """

    def __init__(self, ar: Arithmetic, fun: Callable[[NDArray[Any]], Real], tol: Real) -> None:
        self.ar = ar
        self.blur: Real = 0
        self._fun = fun
        self._tol = tol
        self._sharp = False
        self._step = ar.eps ** (ar.convert(1) / 3)
        self._widest = ar.eps ** (ar.convert(1) / 7)

    def sharpen(self) -> bool:
        """Go over to fourth order, at twice the cost. False if that was done already."""
        was_sharp, self._sharp = self._sharp, True
        return not was_sharp

    def gradient(self, x: NDArray[Any], value: Real) -> NDArray[Any]:
        ar = self.ar
        rounding = ar.eps * abs(value) / 2
        # A large value drowns small differences, so the sharp form widens its step to meet tol.
        wanted = min(4 * rounding / self._tol, self._widest) if self._sharp and self._tol else 0
        self.blur = 0
        slopes = []
        for axis, coordinate in enumerate(x.tolist()):
            h = max(self._step * max(1, abs(coordinate)), wanted)
            # Near the edge of the function's domain, only a shorter step stays inside.
            while not ar.isfinite(slope := self._slope(x, axis, h)) and h > ar.eps:
                h /= 100
            slopes.append(slope)
            self.blur = max(self.blur, rounding / h)
        return ar.array(slopes)

    def _slope(self, x: NDArray[Any], axis: int, h: Real) -> Real:
        near = self._central(x, axis, h)
        return near + (near - self._central(x, axis, 2 * h)) / 3 if self._sharp else near

    def _central(self, x: NDArray[Any], axis: int, h: Real) -> Real:
        ahead, behind = x.copy(), x.copy()
        ahead[axis] += h
        behind[axis] -= h
        width = self.ar.convert(ahead[axis] - behind[axis])  # 2h, as it was rounded
        return (self._fun(ahead) - self._fun(behind)) / width if width else self.ar.inf
