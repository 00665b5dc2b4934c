"""Plots: polar curves, graphs and twin axes."""

from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.operators import times
from pyport.runtime.graphics.arguments import leave_out, target
from pyport.runtime.graphics.properties import assign
from pyport.runtime.graphics.settings import read_options
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import outputs
from pyport.runtime.library.numeric.samples import reals
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.storage import stored
from pyport.runtime.values import Value, is_text, text


def _call(name: str, *args: Value) -> Value:
    return builtins()[name].call(builtins()[name].outputs, *args)


@builtin("polarplot", "polar", quiet=True)
def polarplot(angle: Value, radius: Value, *style: Value) -> Value:
    if is_text(radius) or (style and not is_text(style[0])) or not all(map(is_text, style[1::2])):
        raise UnsupportedError("a polar plot is supported as one pair of angles and radii")
    leave_out("the round grid of", ["polarplot"])
    lines = _call("plot", *(times(radius, _call(f, angle)) for f in ("cos", "sin")), *style)
    builtins()["axis"].call(0, text("equal"))
    return lines


@builtin(outputs=0)
def gplot(links: Value, places: Value, *style: Value) -> None:
    a, xy = reals(_call("full", links), "gplot"), reals(places, "gplot")
    if xy.shape[1] < 2 or len(xy) < max(a.shape):
        raise MatlabError("gplot: XY must have a row of two coordinates for each node")
    ends = np.argwhere(a.T)[:, ::-1]
    path = np.pad(xy[ends, :2], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2)
    _call("plot", stored(path[:, :1].copy()), stored(path[:, 1:].copy()), *style)


@builtin(quiet=True)
def plotyy(x1: Value, y1: Value, x2: Value, y2: Value, *, nargout: int = 1) -> Any:
    axes, lines = [], []
    for side, x, y, color in (("left", x1, y1, "b"), ("right", x2, y2, "r")):
        _call("yyaxis", text(side))
        lines.append(_call("plot", x, y, text(color)))
        axes.append(_call("gca"))
    _call("yyaxis", text("left"))
    return outputs(nargout, _call("horzcat", *axes), *lines)


def _declare_scale(name: str) -> None:
    @builtin(name, outputs=0, module=__name__)
    def scale(first: Value, *more: Value) -> None:
        axes, args = target((first, *more))
        assign(axes, read_options(name, [text(name), *args]))


for _axis in "xyz":
    _declare_scale(f"{_axis}scale")
