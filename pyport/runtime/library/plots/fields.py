"""Plots: contours, surfaces and images."""

from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.graphics import arguments, limits
from pyport.runtime.graphics.arguments import GRID_3D, Call, grid, parse
from pyport.runtime.graphics.data import Withheld, numbers
from pyport.runtime.graphics.defaults import BLACK, WHITE
from pyport.runtime.graphics.levels import contour_matrix, levels_for
from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.properties import handles
from pyport.runtime.graphics.scene import scene
from pyport.runtime.graphics.settings import read_options
from pyport.runtime.registry import builtin
from pyport.runtime.values import Matrix, Value, as_scalar, is_text, row_vector
from pyport.runtime.vpa import to_float

_STYLES: dict[str, dict[str, Any]] = {
    "contourf": {"fill": "on"},
    "contour3": {"at height": "level"},
    "mesh": {"facecolor": WHITE, "edgecolor": "flat"},
}
_SHADINGS = {"flat": ("flat", "none"), "interp": ("interp", "none"), "faceted": ("flat", BLACK)}


def _contour_props(who: str, call: Call) -> dict[str, Any]:
    data, wanted = call.data, (10.0,)
    if len(data) % 2 == 0:
        data, wanted = data[:-1], tuple(data[-1].data)
    props = grid(who, data)
    props |= {"levellist": levels_for(props["zdata"], wanted), "fills all": len(wanted) == 1}
    return props | _STYLES.get(who, {}) | call.props


def add_contour(who: str, call: Call) -> Node:
    props = _contour_props(who, call)
    axes = scene().fresh(call.axes, **(GRID_3D if who == "contour3" else {"box": "on"}))
    node = axes.add("contour", props)
    if axes["nextplot"] != "add":
        limits.tighten(axes)
    return node


def _matrix_of(who: str, call: Call, props: dict[str, Any]) -> Value:
    if session.current().precision is not None:
        return Withheld("a contour matrix at N digits")
    if any(name.startswith("level") for name in call.props):
        return Withheld("a contour matrix whose levels are given as an option")
    return Withheld("the matrix of contourf") if who == "contourf" else contour_matrix(props)


def _declare_contour(who: str) -> None:
    @builtin(who, module=__name__)
    def contour(*args: Value, nargout: int = 1) -> Any:
        call = parse(who, args, range(1, 5))
        node = add_contour(who, call)
        if not nargout:
            return None
        lines = _matrix_of(who, call, node.props)
        return lines if nargout == 1 else (lines, handles(node))


for _name in ("contour", "contourf", "contour3"):
    _declare_contour(_name)


@builtin()
def contourc(*args: Value, nargout: int = 1) -> Any:
    call = parse("contourc", args, range(1, 5))
    props = _contour_props("contourc", call)
    lines = _matrix_of("contourc", call, props)
    return lines if nargout <= 1 else (lines, row_vector(list(props["levellist"])))


@builtin()
def clabel(lines: Value, *args: Value, nargout: int = 1) -> Value:
    node, args = arguments.leading(args, "contour")
    if node is None:
        node = next((n for n in scene().axes().children[::-1] if n.kind == "contour"), None)
    props: dict[str, Any] = {"showtext": "on"}
    if args and not is_text(args[0]):
        props["labelled levels"], args = numbers(args[0], "clabel"), args[1:]
    arguments.leave_out("clabel", arguments.words("clabel", args[: len(args) % 2]))
    size = read_options("clabel", args[len(args) % 2 :]).get("fontsize")
    if node is not None:
        node.update({**props, "fontsize": size})
    return Withheld("the handles of contour labels") if nargout else None


def add_surface(who: str, call: Call) -> list[Node]:
    """``who`` is surf or mesh, with a c at the end for contours underneath; or pcolor."""
    data = call.data
    shades = data[-1]
    props = grid(who, data[:-1] if len(data) % 2 == 0 else data)
    z = props["zdata"]
    if (shades.rows, shades.cols) != (z.rows, z.cols):
        raise MatlabError(f"{who}: Z and C must have the same size")
    if who == "pcolor":
        props["zdata"] = Matrix([0.0] * len(z.data), z.rows, z.cols)
    if who == "surface":
        axes = call.axes or scene().axes()
    else:
        axes = scene().fresh(call.axes, **({"box": "on"} if who == "pcolor" else GRID_3D))
    nodes = [
        axes.add("surface", {**props, "cdata": shades, **_STYLES.get(who[:4], {}), **call.props})
    ]
    if who in ("surfc", "meshc"):
        under = {"levellist": levels_for(z, (10.0,)), "at height": "floor"}
        nodes.append(axes.add("contour", props | under))
    return nodes


def _declare_surface(who: str) -> None:
    @builtin(who, quiet=True, module=__name__)
    def surface(*args: Value) -> Value:
        return handles(*add_surface(who, parse(who, args, range(1, 5))))


for _name in ("surf", "surfc", "surface", "mesh", "meshc", "pcolor"):
    _declare_surface(_name)


def _declare_plainer(who: str, drawn_as: str, lost: str) -> None:
    @builtin(who, quiet=True, module=__name__)
    def surface(*args: Value) -> Value:
        arguments.leave_out(f"the {lost} of", [who])
        return handles(*add_surface(drawn_as, parse(who, args, range(1, 4, 2))))


_declare_plainer("surfl", "surf", "lighting")
_declare_plainer("meshz", "mesh", "curtain")
_declare_plainer("waterfall", "mesh", "curtains")


@builtin(quiet=True)
def imagesc(*args: Value) -> Value:
    call = parse("imagesc", args, range(1, 5))
    data, settings = call.data, {}
    if len(data) % 2 == 0:
        data, settings = data[:-1], {"clim": tuple(data[-1].data)}
    values = data[-1]
    if not all(side.data for side in data):
        raise UnsupportedError("imagesc of an empty array is not supported")
    ends = [(side.data[0], side.data[-1]) for side in data[:-1]]
    ends = ends or [(1.0, float(values.cols)), (1.0, float(values.rows))]
    axes = scene().fresh(call.axes, box="on", ydir="reverse")
    axes.update(settings)
    node = axes.add("image", {**arguments.coordinates(ends), "cdata": values, **call.props})
    if axes["nextplot"] != "add":
        limits.tighten(axes)
    return handles(node)


@builtin(outputs=0)
def shading(*args: Value) -> None:
    axes, args = arguments.target(args)
    mode = " ".join(arguments.words("shading", args))
    if mode not in _SHADINGS:
        raise MatlabError('shading: the mode must be "flat", "interp" or "faceted"')
    face, edge = _SHADINGS[mode]
    for node in axes.children:
        if node.kind == "surface" and node["facecolor"] in ("flat", "interp"):
            node.update({"facecolor": face, "edgecolor": edge})


@builtin()
def alpha(*args: Value, nargout: int = 1) -> None:
    # Far more often than a call, this is a step length that was never assigned.
    if nargout or not args:
        raise MatlabError("'alpha' undefined", "Octave:undefined-function")
    node, rest = arguments.leading(args, "axes", "surface", "patch", "bar", "area")
    node = node or scene().axes()
    if rest and is_text(rest[0]):
        arguments.leave_out("alpha", arguments.words("alpha", rest))
    elif rest:
        opacity = to_float(as_scalar(rest[0], "alpha: the opacity"))
        for shape in node.children or [node]:
            shape.update({"facealpha": opacity})
