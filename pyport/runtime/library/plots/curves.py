"""Plots: lines and points."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.graphics import arguments
from pyport.runtime.graphics.arguments import GRID_3D, VIEW_3D, coordinates, curves, leading, parse
from pyport.runtime.graphics.colors import line_spec
from pyport.runtime.graphics.data import floats, is_vector, numbers, one_to
from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.properties import handles, nodes_of
from pyport.runtime.graphics.scene import scene
from pyport.runtime.graphics.settings import read_options, read_string
from pyport.runtime.registry import builtin
from pyport.runtime.storage import is_complex, numeric, stored
from pyport.runtime.values import Cell, Matrix, Struct, Value, as_text, is_numbers, is_text

_Styled = tuple[Sequence[Any], dict[str, Any]]


def add_series(axes: Node, kind: str, styled: Sequence[_Styled]) -> Value:
    """Add curves, each in the axes' next colour unless it has its own."""
    nodes = []
    for curve, style in styled:
        props = {"zdata": (), **coordinates(curve), **style}
        if "color" not in props:
            props["color"] = axes.color()
        nodes.append(axes.add(kind, props))
    return handles(*nodes)


def _paired(who: str, data: list[Matrix]) -> list[Any]:
    """Against a single number, each entry of a vector is a series of its own."""
    sizes = [len(side.data) for side in data]
    if len(data) == 2 and sizes.count(1) == 1 and all(map(is_vector, data)):
        x, y = (side.data * max(sizes) if len(side.data) == 1 else side.data for side in data)
        return [((a,), (b,)) for a, b in zip(x, y, strict=False)]
    return curves(who, data)


def _in_the_plane(args: Sequence[Value]) -> Iterator[Value]:
    """A complex array that stands alone is drawn as its real part against its imaginary."""
    for is_data, run in groupby(args, lambda arg: is_numbers(arg) and not is_text(arg)):
        given = list(run)
        if is_data and len(given) == 1 and is_complex(given[0]):
            given.append(stored(numeric(given[0], "plot").imag))
        yield from given


def _groups(who: str, args: Sequence[Value], width: int) -> tuple[list[_Styled], dict[str, Any]]:
    """Read ``x, y, spec, x, y, spec, ..., name, value``. The options go with every curve."""
    groups: list[tuple[list[Matrix], dict[str, Any]]] = []
    options: list[Value] = []
    is_open = False
    remaining = iter(_in_the_plane(args) if width == 2 else args)
    for arg in remaining:
        if type(arg) is Struct:
            options.append(arg)
        elif not is_text(arg):
            if not is_open or len(groups[-1][0]) == width:
                groups.append(([], {}))
            groups[-1][0].append(floats(arg, who))
        elif not groups:
            raise MatlabError(f"{who}: no data to plot")
        elif (spec := line_spec(as_text(arg, who))) is not None:
            groups[-1][1].update(spec)
        else:
            options += [arg, next(remaining, None)]
        is_open = not is_text(arg)
    if not groups or (width == 3 and any(len(data) < 3 for data, _ in groups)):
        raise MatlabError(f"Invalid call to {who}", "Octave:invalid-fun-call")
    props = read_options(who, options)
    return [(curve, spec) for data, spec in groups for curve in _paired(who, data)], props


def _declare_plot(who: str, width: int, scales: str = "") -> None:
    logarithmic = {axis + "scale": "log" for axis in scales}
    settings = VIEW_3D if width == 3 else {"box": "on"}

    @builtin(who, quiet=True, module=__name__)
    def plot(*args: Value) -> Value:
        axes, args = leading(args, "axes")
        styled, props = _groups(who, args, width)
        axes = scene().fresh(arguments.parent_of(who, props) or axes, **settings)
        axes.props.update(logarithmic)
        return add_series(axes, "line", [(curve, spec | props) for curve, spec in styled])


_declare_plot("plot", 2)
_declare_plot("comet", 2)
_declare_plot("semilogx", 2, "x")
_declare_plot("semilogy", 2, "y")
_declare_plot("loglog", 2, "xy")
_declare_plot("plot3", 3)
_declare_plot("comet3", 3)


@builtin(quiet=True)
def line(*args: Value) -> Value:
    call = parse("line", args, range(4))
    axes = call.axes or scene().axes()
    if not call.data:
        return handles(axes.add("line", {**coordinates([(0.0, 1.0)] * 2 + [()]), **call.props}))
    found = enumerate(curves("line", call.data))
    styled = [(curve, {"color": axes.color(skip=k), **call.props}) for k, curve in found]
    return add_series(axes, "line", styled)


@builtin(quiet=True)
def animatedline(*args: Value) -> Value:
    call = parse("animatedline", args, range(4))
    points = coordinates([(), (), ()]) | coordinates([tuple(side.data) for side in call.data])
    return handles((call.axes or scene().axes()).add("line", points | call.props))


@builtin(outputs=0)
def addpoints(handle: Value, x: Value, y: Value, *z: Value) -> None:
    (curve,) = curves("addpoints", [floats(side, "addpoints") for side in (x, y, *z)]) or [()]
    for node in nodes_of(handle, "addpoints"):
        node.update({name: node[name] + more for name, more in coordinates(curve).items()})


@builtin(outputs=0)
def clearpoints(handle: Value) -> None:
    for node in nodes_of(handle, "clearpoints"):
        node.update(coordinates([(), (), ()]))


def _stem(who: str, args: Sequence[Value], counts: range, settings: dict[str, Any]) -> Value:
    call = parse(who, args, counts, ("fill", "filled"))
    found = curves(who, call.data)
    if call.props.get("linestyle") == "none":  # a marker alone keeps the stalks
        del call.props["linestyle"]
    axes = scene().fresh(call.axes, **settings)
    styled = []
    for curve in found:
        color = call.props.get("color") or axes.color()
        colored = ("color", "markeredgecolor", *(["markerfacecolor"] if call.flags else []))
        styled.append((curve, dict.fromkeys(colored, color) | call.props))
    return add_series(axes, "stem", styled)


@builtin(quiet=True)
def stem(*args: Value) -> Value:
    return _stem("stem", args, range(1, 3), {"box": "on"})


@builtin(quiet=True)
def stem3(x: Value, y: Value, z: Value, *args: Value) -> Value:
    return _stem("stem3", (x, y, z, *args), range(3, 4), GRID_3D)


@builtin(quiet=True)
def stairs(*args: Value) -> Value:
    call = parse("stairs", args, range(1, 3))
    styled = [(curve, call.props) for curve in curves("stairs", call.data)]
    return add_series(scene().fresh(call.axes, box="on"), "stair", styled)


@builtin(quiet=True)
def errorbar(*args: Value) -> Value:
    call = parse("errorbar", args, range(2, 7), ("horizontal", "vertical", "both", "~", ">"))
    data = call.data
    if len(data) == 2:
        length = len(data[0].data) if is_vector(data[0]) else data[0].rows
        data = [Matrix(list(one_to(length)), length, 1), *data]
    styled = []
    for x, y, *errors in curves("errorbar", data):
        spans = (errors * 2)[:2]
        style = {"xerr spans": errors[2:]} if len(errors) == 4 else {}
        if call.flags & {"horizontal", "both", ">"}:
            style["xerr spans"] = spans
        if not call.flags & {"horizontal", ">"}:
            style["yerr spans"] = spans
        styled.append(((x, y), style | call.props))
    return add_series(scene().fresh(call.axes, box="on"), "errorbar", styled)


def _scatter(who: str, args: Sequence[Value], width: int) -> Value:
    call = parse(who, args, range(width, width + 3), ("filled", "fill"))
    points = [tuple(side.data) for side in call.data[:width]]
    sizes, colors = (*call.data[width:], None, None)[:2]
    count = len(points[0])
    if {len(side) for side in points} != {count}:
        raise MatlabError(f"{who}: the coordinates must have the same length")
    if sizes is not None and len(sizes.data) not in (0, 1, count):
        raise MatlabError(f"{who}: give one size, or one for each point")
    call.props.pop("linestyle", None)
    style = {"sizedata": tuple(sizes.data) if sizes is not None and sizes.data else (36.0,)}
    shading: dict[str, Any] = {"true color": True}
    if colors is None or not colors.data:
        color = call.props.pop("color", None)
    elif colors.cols == 3 and colors.rows in (1, count) and all(0 <= c <= 1 for c in colors.data):
        color = colors
    elif len(colors.data) in (1, count):
        color, shading = tuple(colors.data) * (count if len(colors.data) == 1 else 1), {}
    else:
        raise MatlabError(f"{who}: give one color, or one for each point")
    axes = scene().fresh(call.axes, **(GRID_3D if width == 3 else {}))
    color = axes.color() if color is None else color
    if shading and type(color) is tuple:
        color = Matrix(list(color[:3]), 1, 3)
    faces = ("flat", "none") if call.flags else ("none", "flat")
    shading |= dict(zip(("markerfacecolor", "markeredgecolor"), faces, strict=True))
    props = {**coordinates(points), "cdata": color, **style, **shading, **call.props}
    return handles(axes.add("scatter", props))


@builtin(quiet=True)
def scatter(*args: Value) -> Value:
    return _scatter("scatter", args, 2)


@builtin(quiet=True)
def scatter3(*args: Value) -> Value:
    return _scatter("scatter3", args, 3)


def _ruler(who: str, args: Sequence[Value]) -> Value:
    axes, args = arguments.target(args)
    if not args:
        raise MatlabError(f"Invalid call to {who}", "Octave:invalid-fun-call")
    values, rest = numbers(args[0], who), args[1:]
    style: dict[str, Any] = {"is upright": who == "xline"}
    if rest and is_text(rest[0]) and (spec := line_spec(as_text(rest[0], who))) is not None:
        style, rest = style | spec, rest[1:]
    labels: list[Any] = [None] * len(values)
    if len(rest) % 2:
        label = read_string(rest[0], who)
        has_each = type(rest[0]) is Cell and len(label) == len(values)
        labels, rest = list(label) if has_each else [label] * len(values), rest[1:]
    style |= read_options(who, rest)
    pairs = zip(values, labels, strict=True)
    return handles(*(axes.add("constantline", {"value": v, "label": s, **style}) for v, s in pairs))


@builtin(quiet=True)
def xline(*args: Value) -> Value:
    return _ruler("xline", args)


@builtin(quiet=True)
def yline(*args: Value) -> Value:
    return _ruler("yline", args)
