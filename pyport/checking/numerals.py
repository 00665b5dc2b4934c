"""Reading the numbers in printed text. Every check reads them this way.

>>> [str(each.value) for each in numerals_in("x1 = -2.50e-3, then 1/4 and Inf")]
['-0.00250', '0.25', 'Infinity']
"""

import math
import re
from decimal import Decimal
from typing import NamedTuple

# Digits that end a name, as in x1, are part of that name. In 1 - 2i the sign is the number's.
NUMBER = re.compile(
    r"(?:-(?: (?=[\d.e+-]+i\b))?|(?<![A-Za-z_\d.]))"
    r"(?:\d{1,40}/[1-9]\d{0,40}(?![\d./])"
    r"|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?"
    r"|(?:[Ii]nf|NaN|nan)(?![A-Za-z_]))"
    # A number may also follow a word with no space, as in x0.5.
    r"|\d+\.\d+(?:[eE][-+]?\d{1,3})?",
    re.ASCII,
)
_RATIONAL = Decimal("2e-5")  # format rat stops within about a millionth


class Numeral(NamedTuple):
    text: str
    value: Decimal
    unit: Decimal  # of its last digit; 0 for a whole number

    def distance_to(self, other: "Numeral") -> float:
        if self.value.is_finite() and other.value.is_finite():
            return float(abs(self.value - other.value))
        return 0.0 if str(self.value) == str(other.value) else math.inf


def numerals_in(text: str, scale: int = 0) -> list[Numeral]:
    """``scale`` is a power of ten that MATLAB printed once, above a matrix."""
    return [numeral(each, scale) for each in NUMBER.findall(text)]


def numeral(text: str, scale: int = 0) -> Numeral:
    top, _, bottom = text.replace(" ", "").partition("/")
    value = Decimal(top)
    if bottom:
        value /= Decimal(bottom)
        return Numeral(text, value, _RATIONAL * abs(value))
    if not value.is_finite():
        return Numeral(text, value, Decimal(0))
    is_whole = top.lstrip("-").rstrip(".").isdigit()
    unit = Decimal(0) if is_whole else Decimal(1).scaleb(int(value.as_tuple().exponent) + scale)
    if scale:
        return Numeral(f"{text} × 1e{scale}", value.scaleb(scale), unit)
    return Numeral(text, value, unit)


def nearest_double(text: str) -> float:
    """The same as ``float(numeral(text).value)``, and quicker."""
    return float(numeral(text).value) if "/" in text or " " in text else float(text)
