"""Numbers as fractions."""

from typing import Any

import numpy as np


def rat(x: float, tolerance: Any = None) -> tuple[int, int]:
    """MATLAB's rat: the numerator and denominator of the first continued fraction near x."""
    if not np.isfinite(x):
        return int(x > 0) - int(x < 0), 0
    tolerance = max(1e-6 * abs(x) if tolerance is None else tolerance, np.spacing(abs(x)))
    top, last_top, bottom, last_bottom, rest = 1, 0, 0, 1, float(x)
    while True:
        term = int(np.copysign(np.floor(abs(rest) + 0.5), rest))
        top, last_top = term * top + last_top, top
        bottom, last_bottom = term * bottom + last_bottom, bottom
        if rest == term or abs(top / bottom - x) <= tolerance:
            return (top, bottom) if bottom > 0 else (-top, -bottom)
        rest = 1 / (rest - term)


def rats(x: Any) -> str:
    """MATLAB's rats: a number or a vector as fractions, such as 3/4."""
    values = np.ravel(x)
    tolerance = min(1e-6 * np.abs(values[np.isfinite(values)]).sum(), 0.1)
    return "  ".join("{}/{}".format(*rat(each, tolerance)).removesuffix("/1") for each in values)
