"""Automatic axis limits and ticks, chosen as Octave chooses them."""

import math
import sys
from collections.abc import Iterable, Sequence

from pyport.runtime.graphics.data import entries, finite
from pyport.runtime.graphics.model import Node, Numbers

_CLOSE = math.sqrt(sys.float_info.epsilon)
_WITHOUT_EXTENT = {"text", "constantline", "ignored"}
# These reach past their data, by widths and lengths that only the renderer works out.
_OVERHANGING = {"bar", "area", "errorbar", "quiver", "rectangle"}
# With these alone, Octave's automatic limits are known to follow from the data.
_MEASURED = {"line", "stem", "patch", "surface"}


def data_range(axes: Node, axis: str) -> Numbers | None:
    """The least and greatest coordinate drawn: empty if there is none, None if it is unknown."""
    values: list[float] = []
    for node in _plotted(axes):
        if node.kind in _OVERHANGING:
            return None
        values += _coordinates(node, axis)
    if axes[axis + "scale"] == "log":
        values = [x for x in values if x > 0] or [x for x in values if x < 0]
    return (min(values), max(values)) if values else ()


def _plotted(axes: Node) -> Iterable[Node]:
    return (n for n in axes.children if n.kind not in _WITHOUT_EXTENT and n["visible"] == "on")


def _coordinates(node: Node, axis: str) -> list[float]:
    if axis == "z" and node.kind == "contour" and node["at height"] != "level":
        return []
    values = finite(entries(node[axis + "data"]))
    if node.kind == "stem" and axis == ("z" if node["zdata"] else "y"):
        values.append(0.0)
    if node.kind == "image" and values:
        low, high = min(values), max(values)
        pixels = node["cdata"].cols if axis == "x" else node["cdata"].rows
        half = (high - low) / (pixels - 1) / 2 if pixels > 1 and high > low else 0.5
        return [low - half, high + half]
    return values


def limits(axes: Node, axis: str) -> Numbers | None:
    """The limits in force, or None if they are automatic and cannot be worked out here."""
    chosen = axes[axis + "lim"] or (-math.inf, math.inf)
    if len(finite(chosen)) == 2:
        return chosen
    span = data_range(axes, axis)
    if span is None:
        return None
    if axes[axis + "scale"] == "log":
        automatic = _whole_decades(*span) if span else (0.1, 1.0)
    else:
        automatic = _whole_ticks(*span) if span else (0.0, 1.0)
    return tuple(x if math.isfinite(x) else y for x, y in zip(chosen, automatic, strict=True))


def estimated(axes: Node, axis: str) -> Numbers:
    """As `limits`, going by the data alone where a mark overhangs them."""
    values = [x for node in _plotted(axes) for x in _coordinates(node, axis)]
    if axis == "y" and any(node.kind in ("bar", "area") for node in _plotted(axes)):
        values.append(0.0)
    return limits(axes, axis) or (_whole_ticks(min(values), max(values)) if values else (0.0, 1.0))


def is_exact(axes: Node, axis: str) -> bool:
    """Whether `limits` is what Octave would answer, so that a program may read it."""
    if axes[axis + "lim unsure"]:
        return False
    if len(finite(axes[axis + "lim"] or ())) == 2:
        return axes[axis + "scale"] != "log" or axes[axis + "lim"][0] > 0
    if axes[axis + "lim"] or not _has_plain_data(axes, _MEASURED):
        return False
    span = data_range(axes, axis)
    if not span:
        return not axes.children
    if axes[axis + "scale"] == "log":
        return True
    # Each time Octave rounds its limits outwards again, a rounding error may widen them.
    found = _whole_ticks(*span)
    return not _is_narrow(span) and not _is_narrow(found) and _rounded_out(*found) == found


def _has_plain_data(axes: Node, kinds: set[str]) -> bool:
    nodes = list(_plotted(axes))
    return len({not entries(node["zdata"]) for node in nodes}) <= 1 and all(
        node.kind in kinds and not node["own samples"] for node in nodes
    )


def _is_lone_map(axes: Node) -> bool:
    node, *others = axes.children
    return not others and node.kind in ("contour", "image") and not node["own samples"]


def _is_narrow(span: Numbers) -> bool:
    """Octave widens such a range, by rules of its own."""
    return 0 < span[1] - span[0] < 10 * _CLOSE * max(1, abs(span[1]))


def tighten(axes: Node, names: str = "xy") -> None:
    """Fix the limits at the data, as ``axis tight`` does. The picture still grows to fit more."""
    for axis in names:
        span = data_range(axes, axis)
        plain = span is not None and len(set(span)) == 2
        is_sure = plain and (_has_plain_data(axes, _MEASURED - {"stem"}) or _is_lone_map(axes))
        axes.update(
            {
                axis + "lim": span if plain else None,
                axis + "lim grows": True,
                axis + "lim unsure": not is_sure,
            }
        )


def _tick_step(low: float, high: float) -> float:
    """1, 2 or 5 times a power of ten, for about five intervals (Lewart, CACM Algorithm 463)."""
    interval = (high - low) / 5
    if not 1e-300 < interval < math.inf:
        return math.nan
    power = math.floor(math.log10(interval))
    mantissa = interval * 10.0**-power
    step = next((s for s, bound in ((1, 2), (2, 10), (5, 50)) if mantissa < math.sqrt(bound)), 10)
    return step * 10.0**power


def _whole_ticks(low: float, high: float) -> Numbers:
    if low == high == 0:
        low, high = -1.0, 1.0
    elif high - low < _CLOSE * abs(high):
        low, high = low - 0.1 * abs(low), high + 0.1 * abs(high)
    first, last = _rounded_out(low, high)
    return _rounded_out(min(first, low), max(last, high))  # the wider range may need a wider step


def _rounded_out(low: float, high: float) -> Numbers:
    step = _tick_step(low, high)
    if step != step:
        return low, high
    return step * math.floor(low / step), step * math.copysign(math.ceil(high / step), high)


def _whole_decades(low: float, high: float) -> Numbers:
    if high < 0:
        return tuple(-x for x in reversed(_whole_decades(-high, -low)))
    if high - low < _CLOSE:
        low, high = low * 0.9, min(high * 1.1, sys.float_info.max)
    top = min(math.ceil(math.log10(high)), sys.float_info.max_10_exp)
    return 10.0 ** math.floor(math.log10(low)), 10.0**top


def ticks(axes: Node, axis: str) -> Numbers | None:
    """The automatic ticks between limits that were set, or None for any other axis."""
    span = finite(axes[axis + "lim"] or ())
    if len(span) < 2 or axes[axis + "scale"] == "log" or not is_exact(axes, axis):
        return None
    return between(span)


def between(span: Sequence[float]) -> Numbers | None:
    """The ticks of a linear axis with these limits."""
    step = _tick_step(*span)
    if step != step:
        return None
    return tuple(step * i for i in range(math.ceil(span[0] / step), math.floor(span[1] / step) + 1))
