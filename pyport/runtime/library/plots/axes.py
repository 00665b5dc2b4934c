"""Plots: axes, limits and layout."""

import math
from collections.abc import Sequence
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.graphics import limits
from pyport.runtime.graphics.arguments import (
    VIEW_3D,
    asks_for_reset,
    leading,
    leave_out,
    target,
    words,
)
from pyport.runtime.graphics.data import numbers
from pyport.runtime.graphics.model import Node, is_3d
from pyport.runtime.graphics.properties import assign, get, handles
from pyport.runtime.graphics.scene import scene
from pyport.runtime.graphics.settings import read_limits, read_options
from pyport.runtime.registry import builtin
from pyport.runtime.values import Value, as_int, is_text, row_vector, text

_EQUAL = {"dataaspectratio": (1.0, 1.0, 1.0)}
_AXIS_WORDS: dict[str, dict[str, Any]] = {
    "on": {"visible": "on"},
    "off": {"visible": "off"},
    "ij": {"ydir": "reverse"},
    "xy": {"ydir": "normal"},
    "square": {"is square": True},
    "normal": {"is square": False, "dataaspectratio": None},
    "auto": {axis + "limmode": "auto" for axis in "xyz"},
    "manual": {axis + "limmode": "manual" for axis in "xyz"},
    "vis3d": {},
}
_MOST_CELLS = 10_000


@builtin("axes", quiet=True)
def axes_(*args: Value) -> Value:
    node, args = leading(args, "axes")
    props = read_options("axes", args)
    if node is None:
        parent = props.pop("parent", None)
        figure = None if parent is None else scene().find(parent, "axes").ancestor("figure")
        node = scene().new_axes(figure or scene().figure(), {})
    scene().select(node)
    assign(node, props)
    return handles(node)


def _select_cell(rows: int, cols: int, indices: Sequence[float], *, replace: bool = False) -> Node:
    """The axes that cover these cells of a grid; any others that they overlap are deleted."""
    if rows < 1 or cols < 1:
        raise MatlabError("subplot: ROWS and COLS must be positive")
    if not indices or not all(1 <= index <= rows * cols for index in indices):
        raise MatlabError("subplot: INDEX value must be >= 1 and <= ROWS*COLS")
    if rows * cols > _MOST_CELLS:
        raise UnsupportedError(f"a grid of more than {_MOST_CELLS:,} plots is not supported")
    down, across = zip(*(divmod(int(index) - 1, cols) for index in indices), strict=True)
    cell = (rows, cols, min(down), min(across), max(down) + 1, max(across) + 1)
    figure = scene().figure()
    wanted = _extent(cell)
    for axes in figure.children[:]:
        extent = _extent(axes["grid cell"] or (1, 1, 0, 0, 1, 1))
        if extent == wanted and not replace and not axes["position"]:
            scene().select(axes)
            return axes
        overlaps = all(extent[k] < wanted[k + 2] and wanted[k] < extent[k + 2] for k in (0, 1))
        if overlaps and not axes["position"]:
            axes.remove()
    return scene().new_axes(figure, {"grid cell": cell})


def _extent(cell: Sequence[int]) -> tuple[float, ...]:
    rows, cols, top, left, bottom, right = cell
    return top / rows, left / cols, bottom / rows, right / cols


@builtin(quiet=True)
def subplot(*args: Value) -> Value:
    if not args:
        args = (111.0,)
    if leading(args, "axes")[0] or (
        is_text(args[0]) and words("subplot", args[:1]) == ["position"]
    ):
        return axes_(*args)
    if len(args) == 1 or (is_text(args[1]) and not is_text(args[0])):
        code = words("subplot", args[:1])[0] if is_text(args[0]) else as_int(args[0], "subplot")
        if len(str(code)) != 3 or not str(code).isdecimal():
            raise MatlabError("subplot: a single argument must have three digits, as in 221")
        args = (*map(float, str(code)), *args[1:])
    if len(args) < 3:
        raise MatlabError("Invalid call to subplot", "Octave:invalid-fun-call")
    rows, cols = (as_int(arg, "subplot: ROWS and COLS") for arg in args[:2])
    flags = words("subplot", args[3:4]) if len(args) % 2 == 0 else []
    leave_out("subplot", set(flags) - {"replace"})
    node = _select_cell(rows, cols, numbers(args[2], "subplot"), replace=flags == ["replace"])
    assign(node, read_options("subplot", args[3 + len(flags) :]))
    return handles(node)


@builtin(quiet=True)
def tiledlayout(*args: Value) -> Value:
    figure = scene().figure()
    is_flowing = not args or is_text(args[0])
    if is_flowing and words("tiledlayout", args[:1]) not in ([], ["flow"]):
        raise UnsupportedError("tiledlayout is supported with rows and columns, or as 'flow'")
    read_options("tiledlayout", args[1 if is_flowing else 2 :])
    figure.clear(reset=False)
    counts = [as_int(n, "tiledlayout") for n in (() if is_flowing else args[:2])]
    figure.props["tile grid"] = tuple(counts) if len(counts) == 2 else None
    return handles(figure)


@builtin(quiet=True)
def nexttile(index: Value = None) -> Value:
    figure = scene().figure()
    tiles = [axes for axes in figure.children if axes["grid cell"] and not axes["twin of"]]
    place = len(tiles) + 1 if index is None else as_int(index, "nexttile")
    rows, cols = figure["tile grid"] or _reflowed(figure, max(place, len(tiles), 1))
    return handles(_select_cell(rows, cols, [place]))


def _reflowed(figure: Node, count: int) -> tuple[int, int]:
    """The squarest grid for that many tiles. Those that there are move into it."""
    rows = math.isqrt(count - 1) + 1
    cols = -(-count // rows)
    for axes in figure.children:
        if axes["grid cell"]:
            _, width, top, left, _, _ = axes["grid cell"]
            down, across = divmod(top * width + left, cols)
            axes.update({"grid cell": (rows, cols, down, across, down + 1, across + 1)})
    return rows, cols


@builtin(outputs=0)
def yyaxis(*args: Value) -> None:
    axes, args = target(args)
    side = words("yyaxis", args)
    if side not in (["left"], ["right"]):
        raise MatlabError("yyaxis: the side must be left or right")
    left = axes["twin of"] or axes
    figure = left.parent or scene().figure()
    right = next((other for other in figure.children if other["twin of"] is left), None)
    if right is None:
        shared = {name: left[name] for name in ("grid cell", "nextplot")}
        right = scene().new_axes(figure, {**shared, "twin of": left})
    scene().select(left if side == ["left"] else right)


@builtin(outputs=0)
def cla(*args: Value) -> None:
    axes, args = target(args)
    axes.clear(reset=asks_for_reset("cla", args))


def _switched(who: str, args: Sequence[Value], *, was_on: bool) -> str:
    """``on``, ``off``, or with no argument the opposite of before."""
    given = words(who, args) or ["off" if was_on else "on"]
    if given not in (["on"], ["off"]):
        raise MatlabError(f"{who}: the state must be on or off")
    return given[0]


@builtin(outputs=0)
def hold(*args: Value) -> None:
    axes, args = target(args)
    is_all = words("hold", args) == ["all"]
    state = "on" if is_all else _switched("hold", args, was_on=axes["nextplot"] == "add")
    axes.props["nextplot"] = "add" if state == "on" else "replace"


@builtin()
def ishold(*args: Value) -> Value:
    return target(args)[0]["nextplot"] == "add"


@builtin(outputs=0)
def grid(*args: Value) -> None:
    axes, args = target(args)
    name = "grid"
    if words("grid", args[:1]) == ["minor"]:
        name, args = "minorgrid", args[1:]
    state = _switched("grid", args, was_on=axes["x" + name] == "on")
    for changed in {name, "minorgrid" if state == "off" else name}:
        axes.update({axis + changed: state for axis in "xyz"})


@builtin(outputs=0)
def box(*args: Value) -> None:
    axes, args = target(args)
    axes.update({"box": _switched("box", args, was_on=axes["box"] == "on")})


@builtin()
def axis(*args: Value, nargout: int = 1) -> Value:
    axes, args = target(args)
    names = "xyz" if is_3d(axes) else "xy"
    if not args:
        spans = (get(handles(axes), name + "lim") for name in names)
        return row_vector([end for span in spans for end in span.data])
    if nargout:
        raise UnsupportedError("axis with both an input and an output is not supported")
    for arg in args:
        if is_text(arg):
            _apply_axis_word(axes, words("axis", [arg])[0], names)
            continue
        ends = numbers(arg, "axis")
        if len(ends) not in (2, 4, 6, 8):
            raise MatlabError("axis: LIMITS vector must have 2, 4, 6, or 8 elements")
        spans = (
            read_limits(row_vector([*ends[k : k + 2]]), "axis") for k in range(0, len(ends), 2)
        )
        assign(axes, dict(zip(("xlim", "ylim", "zlim", "clim"), spans, strict=False)))
    return None


def _apply_axis_word(axes: Node, word: str, names: str) -> None:
    if word in ("tight", "image"):
        limits.tighten(axes, names)
    if word in _AXIS_WORDS:
        assign(axes, _AXIS_WORDS[word])
    elif word != "tight":
        # Octave's limits now depend on the shape of its window, or on a word that we do not know.
        for name in names:
            if not axes[name + "lim"] or axes[name + "lim grows"]:
                axes.props[name + "lim unsure"] = True
        if word in ("equal", "image"):
            axes.update(_EQUAL)
        else:
            scene().output.ignored.add(f"axis {word}")


def _declare_setting(command: str, name: str) -> None:
    """A command such as xlim or xticks, which reads or sets one property of axes."""

    @builtin(command, module=__name__)
    def setting(*args: Value, nargout: int = 1) -> Value:
        axes, args = target(args)
        word = words(command, args)[0] if len(args) == 1 and _is_word(args[0]) else None
        if not args or word == "mode":
            return get(handles(axes), name + (word or ""))
        if nargout or len(args) > 1:
            raise MatlabError(f"Invalid call to {command}", "Octave:invalid-fun-call")
        if word in ("auto", "manual") and name[1:] == "lim":
            assign(axes, {name + "mode": word} if name != "clim" else {name: None})
        elif word == "tight" and name in ("xlim", "ylim", "zlim"):
            limits.tighten(axes, name[0])
        elif word in ("padded", "tickaligned"):
            leave_out(command, [word])
        elif word == "auto":
            axes.update({name: None})
        elif word != "manual":
            assign(axes, read_options(command, [text(name), args[0]]))
        return None


def _is_word(value: Value) -> bool:
    return is_text(value) and value.rows == 1


for _axis in "xyz":
    _declare_setting(f"{_axis}lim", f"{_axis}lim")
    _declare_setting(f"{_axis}ticks", f"{_axis}tick")
    _declare_setting(f"{_axis}ticklabels", f"{_axis}ticklabel")
    _declare_setting(f"{_axis}tickangle", f"{_axis}ticklabelrotation")
_declare_setting("caxis", "clim")
_declare_setting("clim", "clim")
_declare_setting("daspect", "dataaspectratio")


@builtin()
def view(*args: Value, nargout: int = 1) -> Any:
    axes, args = target(args)
    given = tuple(x for arg in args for x in numbers(arg, "view"))
    if not args:
        if nargout == 2:
            return axes["view"]
        raise UnsupportedError("reading the view is supported only as [azimuth, elevation] = view")
    if given in ((2.0,), (3.0,)):
        given = (0.0, 90.0) if given[0] == 2 else VIEW_3D["view"]
    elif len(given) == 3:
        x, y, z = given
        given = (math.degrees(math.atan2(x, -y)), math.degrees(math.atan2(z, math.hypot(x, y))))
    if len(given) != 2 or nargout:
        raise MatlabError("Invalid call to view", "Octave:invalid-fun-call")
    axes.update({"view": given})
    return None
