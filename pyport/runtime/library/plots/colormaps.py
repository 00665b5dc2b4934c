"""Plots: colour maps."""

from collections.abc import Callable

from pyport.errors import MatlabError
from pyport.runtime.graphics.arguments import leading, words
from pyport.runtime.graphics.data import Withheld, floats, from_rows
from pyport.runtime.graphics.defaults import COLOR_ORDER
from pyport.runtime.graphics.model import Numbers
from pyport.runtime.graphics.scene import scene
from pyport.runtime.registry import builtin
from pyport.runtime.values import Value, as_int, checked_length, is_text

_USUAL_SIZE = 64


def _ramp(color: Callable[[float], Numbers]) -> Callable[[int, int], Numbers]:
    return lambda k, n: color(k / (n - 1) if n > 1 else 0.0)


def _jet(k: int, n: int) -> Numbers:
    """Three trapezoids, whose slopes each take a quarter of the map."""
    quarter = -(-n // 4)
    start = -(-quarter // 2) - (n % 4 == 1)

    def trapezoid(shift: int) -> float:
        place = k + 1 - start - shift * quarter
        return max(0, min(place, quarter, 3 * quarter - place)) / quarter

    return trapezoid(1), trapezoid(0), trapezoid(-1)


def _hot(k: int, n: int) -> Numbers:
    if n <= 2:
        return 1.0, 1.0, (k + 1) / n
    third = 3 * n // 8
    spans = ((0, third), (third, third), (2 * third, n - 2 * third))
    return tuple(max(0, min(k + 1 - start, length)) / length for start, length in spans)


def _hsv(k: int, n: int) -> Numbers:
    def channel(hue: float) -> float:
        hue %= 1
        return (
            6 * hue if hue < 1 / 6 else 1.0 if hue < 1 / 2 else 4 - 6 * hue if hue < 2 / 3 else 0.0
        )

    return channel(k / n - 2 / 3), channel(k / n), channel(k / n - 1 / 3)


# The colour in row k of n. None stands for a table that pictures can use, but programs not read.
_MAPS: dict[str, Callable[[int, int], Numbers] | None] = {
    "jet": _jet,
    "hot": _hot,
    "hsv": _hsv,
    "lines": lambda k, n: COLOR_ORDER[k % len(COLOR_ORDER)] if n > 1 else (0.0, 0.0, 1.0),
    "gray": _ramp(lambda t: (t, t, t)),
    "cool": _ramp(lambda t: (t, 1 - t, 1.0)),
    "spring": _ramp(lambda t: (1.0, t, 1 - t)),
    "summer": _ramp(lambda t: (t, 0.5 + t / 2, 0.4)),
    "autumn": _ramp(lambda t: (1.0, t, 0.0)),
    "winter": _ramp(lambda t: (0.0, t, 1 - t / 2)),
    **dict.fromkeys(("bone", "copper", "parula", "pink", "turbo", "viridis")),
}


def _declare(name: str, color: Callable[[int, int], Numbers] | None) -> None:
    @builtin(name, module=__name__)
    def table(size: Value = None) -> Value:
        if color is None:
            return Withheld(f"the color map {name}", name)
        n = _size_in_use() if size is None else max(as_int(size, f"{name}: N"), 0)
        checked_length(n, 3)
        return from_rows([color(k, n) for k in range(n)], 3)


def _size_in_use() -> int:
    chosen = scene().figures[-1]["colormap"] if scene().figures else None
    return _USUAL_SIZE if chosen is None or type(chosen) is str else chosen.rows


for _name, _color in _MAPS.items():
    _declare(_name, _color)


@builtin(quiet=True)
def colormap(*args: Value) -> Value:
    node, rest = leading(args, "figure", "axes")
    if len(rest) > 1:
        raise MatlabError("Invalid call to colormap", "Octave:invalid-fun-call")
    if rest:
        (node or scene().figure()).update({"colormap": _chosen(rest[0])})
    return Withheld("the color map in use")


def _chosen(value: Value) -> Value:
    if type(value) is Withheld:
        return value.name
    if is_text(value):
        return words("colormap", [value])[0]
    table = floats(value, "colormap")
    if table.cols != 3 or not all(0 <= c <= 1 for c in table.data):
        raise MatlabError("colormap: MAP must have three columns, with values from 0 to 1")
    return table
