"""``format rat``, ``bank``, ``hex``, ``+`` and ``Eng``, in which each number stands by itself."""

import math
import struct
from decimal import Decimal

from pyport.runtime.display.settings import Settings
from pyport.runtime.formats.fractions import fraction_text

NOTATIONS = frozenset({"rat", "bank", "hex", "+", "eng"})
_LONGEST_FRACTION = 17


def non_finite(x: float) -> str:
    return "NaN" if x != x else "Inf" if x > 0 else "-Inf"


def spelled(x: float, settings: Settings) -> str:
    match settings.notation:
        case "hex":
            return struct.pack(">d", x).hex()
        case "+":
            return "+" if x > 0 else "-" if x < 0 else " "
        case "rat":
            return fraction_text(x, 1e-6 * abs(x), _LONGEST_FRACTION)
        case _ if not math.isfinite(x):
            return non_finite(x)
        case "bank":
            return f"{x:.2f}"
    return _engineering(x, is_long=settings.precision > 5)


def _engineering(x: float, *, is_long: bool) -> str:
    """The short form has 4 decimals, and the long one 15 significant digits."""
    digits = Decimal(f"{x:.14e}")
    power = digits.adjusted() if x else 0
    exponent = power - power % 3
    mantissa = f"{digits.scaleb(-exponent):.{14 - power % 3 if is_long else 4}f}"
    if mantissa.lstrip("-").startswith("1000"):  # it was rounded up
        mantissa, exponent = f"{math.copysign(1, x):.4f}", exponent + 3
    return f"{mantissa}e{exponent:+04d}"
