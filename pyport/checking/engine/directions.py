"""Making the processor round up, down or toward zero, for the rest of a worker's life.

What moves in such a run is what rounding decides.
"""

import ctypes
import ctypes.util
import sys
from importlib import import_module

from pyport.errors import PyportError

DIRECTIONS = (1, 2, 3)
_PLACES = (10, 22, 8)  # of the two bits for them in fenv.h: on x86, on Arm and on Windows


def round_toward(direction: int) -> None:
    import_module("pyport.runtime.algebra.linear")
    import_module("numpy").finfo(float)  # it measures the arithmetic once
    library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else ctypes.util.find_library("m"))
    for place in _PLACES:
        if library.fesetround(direction << place) == 0 and _is_directed(1.0, 2.0**-60):
            return
    raise PyportError("the direction of rounding cannot be set here")


def _is_directed(one: float, tiny: float) -> bool:
    return one + tiny != one or one - tiny != one
