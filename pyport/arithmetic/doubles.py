"""IEEE doubles, as Python floats."""

from __future__ import annotations

import math
import sys
from typing import TYPE_CHECKING, Any

from pyport.arithmetic.base import Arithmetic

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Doubles(Arithmetic):
    digits = None
    eps = sys.float_info.epsilon
    inf = math.inf
    dtype = float

    def convert(self, value: Any) -> float:
        if isinstance(value, str) and "/" in value:
            from fractions import Fraction

            value = Fraction(value)
        # NumPy would drop an imaginary part with only a warning.
        elif isinstance(value, bytes) or getattr(getattr(value, "dtype", None), "kind", "") == "c":
            raise TypeError
        try:
            return float(value)
        except OverflowError:
            return math.inf if value > 0 else -math.inf

    def sqrt(self, x: float) -> float:
        return math.sqrt(x)

    def log(self, x: float) -> float:
        return math.log(x)

    def isfinite(self, x: float) -> bool:
        return math.isfinite(x)

    def result(self, x: float) -> float:
        return float(x)

    def results(self, items: Any) -> NDArray[Any]:
        return self.array(items)


DOUBLES = Doubles()
