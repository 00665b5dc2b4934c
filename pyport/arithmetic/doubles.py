"""IEEE doubles, as Python floats."""

from __future__ import annotations

import math
import struct
import sys
from typing import TYPE_CHECKING, Any

from pyport.arithmetic import constants
from pyport.arithmetic.base import Arithmetic

if TYPE_CHECKING:
    from numpy.typing import NDArray


_PLAIN = frozenset((float, int))
_LARGEST = sys.float_info.max


class Doubles(Arithmetic):
    """Its overrides are short cuts for the usual types: a whole search takes microseconds."""

    digits = None
    eps = sys.float_info.epsilon
    inf = math.inf
    dtype = kind = float
    sqrt = staticmethod(math.sqrt)
    log = staticmethod(math.log)
    isfinite = staticmethod(math.isfinite)
    result = staticmethod(float)

    def convert(self, value: Any) -> float:
        if isinstance(value, float):
            return float(value)
        if constants.is_symbolic(value):
            return float(constants.numeral(value, 40))
        if isinstance(value, str) and "/" in value:
            from fractions import Fraction

            value = Fraction(value)
        # NumPy would drop an imaginary part with only a warning.
        elif (
            isinstance(value, bytes | bytearray)
            or getattr(getattr(value, "dtype", None), "kind", "") == "c"
        ):
            raise TypeError
        try:
            return float(value)
        except OverflowError:
            return math.inf if value > 0 else -math.inf

    def number(self, value: Any, name: str, *, finite: bool = True) -> float:
        if type(value) in _PLAIN and abs(value) <= _LARGEST:
            return float(value)
        return super().number(value, name, finite=finite)

    def vector(self, value: Any, name: str) -> list[float]:
        items = self._plain_floats(value)
        if items and all(map(math.isfinite, items)):
            return items
        return super().vector(value, name)

    def returned(self, value: Any, name: str) -> float:
        return float(value) if isinstance(value, float) else super().returned(value, name)

    def returned_vector(self, value: Any, name: str, length: int) -> list[float]:
        items = self._plain_floats(value)
        if items and len(items) == length:
            return items
        return super().returned_vector(value, name, length)

    results = Arithmetic.array

    def result_rows(self, items: list[float], width: int) -> NDArray[Any]:
        packed = bytearray(struct.pack(f"{len(items)}d", *items))  # twice as fast as np.array
        return self.numpy.ndarray((len(items) // width, width), float, packed)

    def _plain_floats(self, value: Any) -> list[float] | None:
        """The entries of a flat array, list or tuple of floats or ints; otherwise None."""
        if type(value) is self.numpy.ndarray:
            return value.tolist() if value.ndim == 1 and value.dtype.char == "d" else None
        if type(value) is not list and type(value) is not tuple:
            return None
        items = []
        for item in value:
            if not (isinstance(item, float) or (type(item) is int and abs(item) <= _LARGEST)):
                return None
            items.append(float(item))
        return items


DOUBLES = Doubles()
