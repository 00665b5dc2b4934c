"""The text of each number in an echo: Octave's choice of notation, width and decimals."""

import math
import struct
from typing import NamedTuple

from pyport.runtime.display.notations import NOTATIONS, non_finite, spelled
from pyport.runtime.display.settings import Settings
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.values import DIAGONAL, Element, Matrix
from pyport.runtime.vpa import Vpa

_SINGLE = struct.Struct("f")
_SPECIAL_WIDTH = len("-Inf")
_EXPONENT_ROOM = len("-.e+00")


class Layout(NamedTuple):
    width: int
    spec: str  # for Python's format()

    def text(self, x: Element) -> str:
        if type(x) is Vpa:
            return repr(x).rjust(self.width)
        if x == 0:
            return "0".rjust(self.width)
        if x - x != 0:
            return non_finite(x).rjust(self.width)
        return format(x, self.spec).rjust(self.width)


class Spelled(NamedTuple):
    """The layout of the `notations`."""

    width: int
    settings: Settings

    def text(self, x: Element) -> str:
        return spelled(x, self.settings).rjust(self.width)


def scalar_text(x: Element, settings: Settings) -> str:
    if type(x) is Vpa:
        return repr(x)
    if settings.notation in NOTATIONS:
        return spelled(x, settings)
    precision, finite = settings.precision, x - x == 0
    if settings.notation == "g":
        return Layout(precision, _general(precision, settings)).text(x)
    if settings.notation == "e":
        return Layout(precision + 5 if finite else 0, _exponential(settings)).text(x)
    digits = _digit_count(x) if finite else 0
    left, right = _places(digits, precision) if finite and not _is_whole(x) else (digits, 0)
    spec = f".{right}f" if left + right <= _most_places(precision) else _exponential(settings)
    return Layout(0, spec).text(x)


def matrix_layout(value: Matrix, settings: Settings) -> Layout | Spelled:
    precision = settings.precision
    if Vpa in map(type, value.data):
        # A double among them shows as the shortest decimal that is that double.
        widest = max(len(Layout(0, "").text(abs(x))) for x in value.data)
        return Layout(widest + 1, "")
    if settings.notation in NOTATIONS:
        texts = [spelled(x, settings) for x in value.data]
        widest = max(len(text.lstrip("-")) for text in texts) + (settings.notation != "hex")
        return Spelled({"rat": max(widest - 1, 9), "+": 1}.get(settings.notation, widest), settings)
    if settings.notation == "g":
        return Layout(precision + _EXPONENT_ROOM, _general(precision, settings))
    is_range = type(value.form) is tuple
    most, least, whole = _range_extent(*value.form) if is_range else _extent(value)
    if not settings.notation and whole:
        width = max(most, 1) + 1
        if width <= _most_places(precision):
            if not all(map(math.isfinite, value.data)):
                width = max(width, _SPECIAL_WIDTH)
            return Layout(width, _general(width, settings))
    elif not settings.notation:
        left, right = map(max, _places(most, precision), _places(least, precision))
        if left + right <= _most_places(precision):
            return Layout(left + right + 2 + is_range, f".{right}f")
    long_exponent = most > 100 if whole and not is_range else max(abs(most), abs(least)) >= 100
    return Layout(precision + _EXPONENT_ROOM + long_exponent + is_range, _exponential(settings))


class ComplexLayout(NamedTuple):
    real: Layout
    imaginary: Layout

    @property
    def width(self) -> int:
        return self.real.width + self.imaginary.width + len(" + i")

    def text(self, z: complex) -> str:
        sign = "-" if math.copysign(1, z.imag) < 0 and z.imag == z.imag else "+"
        return f"{self.real.text(z.real)} {sign} {self.imaginary.text(abs(z.imag))}i"


def complex_layout(data: list[complex], settings: Settings) -> ComplexLayout:
    precision, is_scalar = settings.precision, len(data) == 1
    if settings.notation == "g":
        layout = Layout(precision + _EXPONENT_ROOM, _general(precision, settings))
        return ComplexLayout(layout, layout)
    sides = [z.real for z in data], [z.imag for z in data]
    sizes = [[abs(x) for x in side if x - x == 0] or [0.0] for side in sides]
    most = max(_digit_count(max(side)) for side in sizes)
    least = (min if is_scalar else max)(_digit_count(min(side)) for side in sizes)
    parts = sides[0] + sides[1]
    is_finite = all(map(math.isfinite, parts))
    is_whole = not is_finite or all(map(_is_whole, parts)) if is_scalar else _all_whole(parts)
    if is_whole:
        digits = max(most, 1)
        fits = digits + (not is_scalar) <= _most_places(precision)
        width, spec = (
            max(digits + 1, 0 if is_finite else _SPECIAL_WIDTH),
            _general(digits, settings),
        )
    else:
        left, right = map(max, _places(most, precision), _places(least, precision))
        fits, width, spec = left + right <= _most_places(precision), left + right + 2, f".{right}f"
    if settings.notation or not fits:
        long_exponent = most > 100 if is_whole else max(abs(most), abs(least)) >= 100
        width, spec = precision + _EXPONENT_ROOM + long_exponent, _exponential(settings)
    return ComplexLayout(Layout(width, spec), Layout(width - 1, spec))


def integer_layout(array: NDArray) -> Layout:
    """Octave overlooks the most negative integer, whose size it cannot hold."""
    data = array[array != np.iinfo(array.dtype).min].tolist() or [0]
    return Layout(len(str(max(map(abs, data)))) + (min(data) < 0), "d")


def _all_whole(data: list[Element]) -> bool:
    return all(map(_looks_whole, data))


def _extent(value: Matrix) -> tuple[int, int, bool]:
    """The digit counts of the largest and smallest entries, and whether all are whole."""
    data = value.data
    if value.form is DIAGONAL:
        data = data[:: value.rows + 1][: min(value.rows, value.cols)]
    sizes = [abs(x) for x in data if x - x == 0] or [0.0]
    return _digit_count(max(sizes)), _digit_count(min(sizes)), _all_whole(data)


def _range_extent(start: float, step: float, limit: float) -> tuple[int, int, bool]:
    """The same for a range, where the limit counts even if it is not reached."""
    least, most = sorted([abs(start), abs(limit)])
    return _digit_count(most), _digit_count(least), _is_whole(start) and _is_whole(step)


def _digit_count(x: float) -> int:
    """The digits before the point; zero or less for a number below 1."""
    return math.floor(math.log10(abs(x))) + 1 if x else 0


def _places(digits: int, precision: int) -> tuple[int, int]:
    """The places before and after the point that show ``precision`` significant digits."""
    if digits > 0:
        return digits, precision - digits if precision > digits else precision
    return 1, precision - digits if digits < 0 else max(precision - 1, 1)


def _most_places(precision: int) -> int:
    """Fixed point gives way to an exponent past this many places."""
    return max(precision, 7)


def _is_whole(x: float) -> bool:
    """Octave rounds by adding a half, which an odd number above 2^52 does not survive."""
    return (x + 0.5) // 1 == x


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
