"""The text of each number in an echo: Octave's choice of notation, width and decimals."""

import math
import struct
from collections.abc import Sequence
from typing import NamedTuple

from pyport.runtime.display.settings import Settings
from pyport.runtime.values import Element, Matrix
from pyport.runtime.vpa import Vpa

_SINGLE = struct.Struct("f")


class Layout(NamedTuple):
    width: int
    spec: str  # for Python's format()

    def text(self, x: Element) -> str:
        if type(x) is Vpa:
            return repr(x).rjust(self.width)
        if x == 0:
            return "0".rjust(self.width)
        if x - x != 0:
            return ("NaN" if x != x else "Inf" if x > 0 else "-Inf").rjust(self.width)
        return format(x, self.spec).rjust(self.width)


def scalar_text(x: Element, settings: Settings) -> str:
    if type(x) is Vpa:
        return repr(x)
    precision, finite = settings.precision, x - x == 0
    if settings.notation == "g":
        return Layout(precision, _general(precision, settings)).text(x)
    if settings.notation == "e":
        return Layout(precision + 5 if finite else 0, _exponential(settings)).text(x)
    digits = _digit_count(x) if finite else 0
    if not finite or x.is_integer():
        left, right = digits, 0
    else:
        left, right = _places(digits, precision)
    spec = f".{right}f" if left + right <= _most_digits(precision) else _exponential(settings)
    return Layout(0, spec).text(x)


def matrix_layout(value: Matrix, settings: Settings) -> Layout:
    data, precision = value.data, settings.precision
    if Vpa in map(type, data):
        spec = _general(15, settings)
        return Layout(1 + max(len(Layout(0, spec).text(abs(x))) for x in data), spec)
    if settings.notation == "g":
        return Layout(precision + 6, _general(precision, settings))
    is_range = type(value.form) is tuple
    if is_range:
        start, step, limit = value.form
        sizes = sorted([abs(start), abs(limit)])
        whole = start % 1 == 0 == step % 1
    else:
        sizes = [abs(x) for x in data if x - x == 0] or [0.0]
        whole = all(map(_looks_whole, data))
    most, least = _digit_count(max(sizes)), _digit_count(min(sizes))
    if settings.notation != "e":
        if whole:
            width = max(most, 1) + 1
            if width <= _most_digits(precision):
                special = any(x - x != 0 for x in data)
                return Layout(max(width, 4 * special), _general(max(width, 4 * special), settings))
        else:
            left, right = map(max, _places(most, precision), _places(least, precision))
            if left + right <= _most_digits(precision):
                return Layout(left + right + 2 + is_range, f".{right}f")
    long_exponent = max(abs(most), abs(least)) > 100
    return Layout(precision + 6 + long_exponent + is_range, _exponential(settings))


def _digit_count(x: float) -> int:
    """The digits before the point; zero or less for a number below 1."""
    return math.floor(math.log10(abs(x))) + 1 if x else 0


def _places(digits: int, precision: int) -> Sequence[int]:
    """The places before and after the point that show ``precision`` significant digits."""
    if digits > 0:
        return digits, precision - digits if precision > digits else precision
    return 1, precision - digits if digits < 0 else max(precision - 1, 1)


def _most_digits(precision: int) -> int:
    """Fixed point gives way to an exponent past this many places."""
    return 7 if precision <= 7 else 16


def _looks_whole(x: float) -> bool:
    """Octave tests a matrix's entries in single precision."""
    if not abs(x) < 2**25:
        return True
    single = _single(x)
    return math.floor(_single(single + 0.5)) == single


def _single(x: float) -> float:
    return _SINGLE.unpack(_SINGLE.pack(x))[0]


def _general(digits: int, settings: Settings) -> str:
    return f".{digits}{'G' if settings.uppercase else 'g'}"


def _exponential(settings: Settings) -> str:
    return f".{settings.precision - 1}{'E' if settings.uppercase else 'e'}"
