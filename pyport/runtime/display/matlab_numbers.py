"""MATLAB's columns of numbers: one width for all, under a common scale factor.

[1000.5 1] is   1.0e+03 *   over   "    1.0005"  "    0.0010"
"""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from pyport.runtime.display.notations import NOTATIONS, non_finite, spelled
from pyport.runtime.display.settings import Settings
from pyport.runtime.formats.fractions import on_the_bar
from pyport.runtime.values import LOGICAL, SINGLE
from pyport.runtime.vpa import Vpa

_WHOLE_LIMIT = 1e9
_SMALLEST_PLAIN = 1e-3
_OWN_WIDTHS = {"bank": 14, "hex": 19, "+": 1}


class Columns(NamedTuple):
    """Each entry's text, with the blanks before it."""

    texts: list[str]
    exponent: int = 0  # of the scale factor


def columns(data: Sequence[Any], kind: str, settings: Settings) -> Columns:
    if kind == LOGICAL:
        return Columns([f"{x:4.0f}" for x in data])
    if "int" in kind or Vpa in map(type, data):
        return Columns(_widened(list(map(repr, data)), 0, 3))
    if settings.notation in NOTATIONS and complex not in map(type, data):
        return Columns(_in_notation(data, settings))
    is_complex = complex in map(type, data)
    parts = [part for z in data for part in (z.real, z.imag)] if is_complex else data
    sizes = [abs(x) for x in parts if math.isfinite(x)]
    largest = max(sizes, default=0.0)
    if not is_complex and largest < _WHOLE_LIMIT and all(x == int(x) for x in sizes):
        return Columns(_padded(data, "{:.0f}".format, 6 if largest < 1000 else 12))
    spell, width, exponent = _style(largest, len(data) == 1, kind, settings)
    if not is_complex:
        return Columns(_padded(data, spell, width), exponent)

    def part(x: float) -> str:
        return spell(x) if math.isfinite(x) else non_finite(x)

    reals = _widened([part(z.real + 0.0) for z in data], width - 1, 1)
    imaginaries = _widened([part(abs(z.imag)) for z in data], 0, 0)
    signs = ("-" if math.copysign(1, z.imag) < 0 else "+" for z in data)
    return Columns(list(map("{} {} {}i".format, reals, signs, imaginaries)), exponent)


def _style(
    largest: float, is_scalar: bool, kind: str, settings: Settings
) -> tuple[Callable[[float], str], int, int]:
    """How to spell a number, the width, and the exponent of the scale factor."""
    is_long = settings.precision > 5
    places = (7 if kind == SINGLE else 15) if is_long else 4
    wide = places + 11 if is_long else 13
    if settings.notation == "g":
        return f"{{:.{places if is_long else 5}g}}".format, wide, 0
    is_plain = not largest or _SMALLEST_PLAIN < largest < (100 if is_long else 1000)
    if settings.notation == "e" or (is_scalar and not is_plain):
        return f"{{:.{places}e}}".format, wide, 0
    width = places + 5 if is_long else 10
    if is_plain:
        return f"{{:.{places}f}}".format, width, 0
    power = math.log10(largest)
    exponent = math.floor(power) if largest > 1 else math.ceil(power)
    return lambda x: f"{Decimal(x).scaleb(-exponent):.{places}f}", width, exponent


def _padded(data: Sequence[float], spell: Callable[[float], str], width: int) -> list[str]:
    texts = ["0" if x == 0 else spell(x) if math.isfinite(x) else non_finite(x) for x in data]
    return _widened(texts, width, 1)


def _widened(texts: list[str], width: int, gap: int) -> list[str]:
    width = max(width, max(map(len, texts), default=0) + gap)
    return [text.rjust(width) for text in texts]


def _in_notation(data: Sequence[float], settings: Settings) -> list[str]:
    texts = [spelled(x, settings) for x in data]
    if settings.notation == "rat":
        return [on_the_bar(" " + text, 8, 6) for text in texts]
    width = _OWN_WIDTHS.get(settings.notation, 25 if settings.precision > 5 else 16)
    return _widened(texts, width, int(width > 1))
