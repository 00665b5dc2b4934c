"""Handles, and ``get`` and ``set`` on the objects that they name."""

from collections.abc import Callable, Sequence
from typing import Any

from pyport.errors import UnsupportedError
from pyport.runtime import session
from pyport.runtime.graphics import limits
from pyport.runtime.graphics.data import floats, from_rows
from pyport.runtime.graphics.defaults import COLOR_ORDER, DEFAULTS, KNOWN
from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.scene import current_axes, scene
from pyport.runtime.graphics.settings import full_name, read_options
from pyport.runtime.values import (
    EMPTY,
    Cell,
    Matrix,
    Object,
    Value,
    column_vector,
    is_text,
    matrix,
    row_vector,
    text,
)
from pyport.runtime.vpa import Vpa, to_float

_LABELS = {"axes": ("title", "xlabel", "ylabel", "zlabel"), "colorbar": ("label", "title")}
_LABELS["legend"] = ("title",)
_FIGURE_FIELDS = KNOWN | {"children", "number", "type"}
_TYPES_IN_OCTAVE = {"root", "figure", "axes", "text", "line", "surface", "patch", "image"}


class Graphic(Object):
    """What a handle stands for in MATLAB's ``h.Color`` and ``h.Color = 'r'``."""

    __slots__ = ("node",)
    class_name = "double"

    def __init__(self, node: Node) -> None:
        self.node = node

    def with_changed_field(self, name: str, change: Callable[[Value], Value]) -> Value:
        if name.lower() not in ("xaxis", "yaxis", "zaxis"):
            return super().with_changed_field(name, change)
        scene().output.ignored.add(name)  # MATLAB's rulers
        return handles(self.node)

    def get_field(self, name: str) -> Value:
        return _read(self.node, full_name(name))

    def with_field(self, name: str, value: Value) -> Value:
        # ``ax.Title.String = ...`` ends by storing the title back where it came from.
        if is_text(value) or name.lower() not in _LABELS.get(self.node.kind, ()):
            assign(self.node, read_options("set", [text(name), value]))
        return handles(self.node)


def graphic(value: Value, field: str) -> Graphic | None:
    """The object that ``value.field`` reaches, if the value is a graphics handle."""
    if type(value) is not float and type(value) is not Vpa:
        return None
    number = to_float(value)
    # Any whole number may be a figure's by chance, so there the field has to be a figure's too.
    if number >= 0 and field.lower() not in _FIGURE_FIELDS:
        return None
    node = scene().lookup(number)
    return None if node is None else Graphic(node)


def handles(*nodes: Node) -> Value:
    """A column of handles. As in Octave, they are plain numbers."""
    return column_vector(list(map(scene().number, nodes)))


def nodes_of(value: Value, who: str) -> list[Node]:
    return [scene().find(number, who) for number in floats(value, who).data]


def assign(node: Node, props: dict[str, Any]) -> None:
    for axis in "xyz" if node.kind == "axes" else "":
        mode = props.get(axis + "limmode")
        if mode is not None:
            props = {**props, axis + "lim": limits.limits(node, axis) if mode == "manual" else None}
        if axis + "lim" in props:
            unsure = mode == "manual" and not limits.is_exact(node, axis)
            node.props.update({axis + "lim grows": False, axis + "lim unsure": unsure})
    for name in props.keys() & {"currentfigure", "currentaxes"}:
        scene().select(scene().find(props[name], "set"))
    node.update(props)


def get(value: Value, name: str) -> Value:
    found = [_read(node, full_name(name)) for node in nodes_of(value, "get")]
    return Cell(found, len(found), 1) if len(found) > 1 else found[0] if found else EMPTY


def _read(node: Node, name: str) -> Value:
    related = _related(node, name)
    if related is not None:
        return handles(*related)
    found = _computed(node, name) if node.kind == "axes" else None
    if name == "type" and node.kind in _TYPES_IN_OCTAVE:
        found = node.kind
    elif name == "number" and node.kind == "figure":
        found = node.number
    elif found is None and _is_readable(node, name):
        found = node[name]
    if found is None and (found := _estimated(node, name)) is not None:
        run = session.current()
        run.unlike_octave.add(f'the automatic "{name}" of a plot')
        run.notice(f'note: the automatic "{name}" of a plot is read as an estimate of the layout')
    if found is None:
        raise UnsupportedError(
            f'reading the property "{name}" of this {node.kind} is not supported'
        )
    return _as_value(found)


def _is_readable(node: Node, name: str) -> bool:
    """False where we keep something else than Octave does, or would have to make it up."""
    if name not in node.props and _has_own_defaults(node):
        return False
    if name.endswith("data") and name != "userdata":
        return node.kind in ("line", "stem", "stair", "errorbar") and not node["own samples"]
    if name == "position" and node.kind == "figure":
        return name in node.props or node["units"] == DEFAULTS["figure"]["units"]
    return name not in ("levellist", "colormap", "xlim", "ylim", "zlim") and " " not in name


def _has_own_defaults(node: Node) -> bool:
    """As after ``set(0, 'DefaultLineLineWidth', 2)``, which pictures leave out."""
    return any(name.startswith("default") for above in node.lineage() for name in above.props)


def _related(node: Node, name: str) -> Sequence[Node] | None:
    if name in _LABELS.get(node.kind, ()):
        return [node.part(name)]
    if name == "parent":
        return [node.parent] if node.parent else []
    if name == "children" and node.kind in ("root", "figure", "axes"):
        if node.kind == "figure" and any(
            {"legend", "colorbar"} & {*a.parts} for a in node.children
        ):
            return None  # Octave counts those among a figure's axes
        return [child for child in node.children[::-1] if child["handlevisibility"] != "off"]
    if (node.kind, name) == ("root", "currentfigure"):
        return node.children[-1:]
    if (node.kind, name) == ("figure", "currentaxes"):
        axes = current_axes(node)
        return [axes] if axes else []
    return None


def _computed(axes: Node, name: str) -> Any:
    axis, what = name[:1], name[1:]
    if axis in "xyz":
        if what == "lim" and limits.is_exact(axes, axis):
            is_flat = axis == "z" and not axes[name] and not limits.data_range(axes, axis)
            return None if is_flat else limits.limits(axes, axis)
        if what == "limmode":
            return "manual" if axes[axis + "lim"] else "auto"
        if what == "tick" and axes[name] is None:
            return limits.ticks(axes, axis)
    if name == "colororder":
        return from_rows(axes[name] or COLOR_ORDER, 3)
    is_alone = not (axes["grid cell"] or {"legend", "colorbar"} & {*axes.parts})
    if name == "position" and is_alone and axes["units"] == "normalized":
        return axes[name] or (0.13, 0.11, 0.775, 0.815)
    return None


def _estimated(node: Node, name: str) -> Any:
    """What follows from the window and the fonts. Programs read it to place lines and labels."""
    if node.kind == "axes" and name in ("xlim", "ylim", "zlim"):
        return limits.estimated(node, name[0])
    if node.kind == "axes" and name in ("xtick", "ytick", "ztick"):
        is_linear = node[name[0] + "scale"] != "log"
        return limits.between(limits.estimated(node, name[0])) if is_linear else None
    if name != "position" or node["units"] not in (None, "normalized"):
        return None
    if node.kind == "axes" and node["grid cell"]:
        rows, cols, top, left, bottom, right = node["grid cell"]
        width, height = 0.775 / (cols - 0.25), 0.815 / (rows - 0.25)  # a quarter is the gap
        across, up = (right - left - 0.25) * width, (bottom - top - 0.25) * height
        return node[name] or (0.13 + left * width, 0.11 + (rows - bottom) * height, across, up)
    if node.kind == "text" and node.parent and node.parent.kind == "axes":
        x, y = (limits.estimated(node.parent, axis) for axis in "xy")
        part = next((key for key, each in node.parent.parts.items() if each is node), "")
        heights = {"title": y[1], "xlabel": y[0]}
        return x[0] if part == "ylabel" else sum(x) / 2, heights.get(part, sum(y) / 2), 0.0
    return (0.7, 0.8, 0.18, 0.1) if node.kind == "legend" else None


def _as_value(prop: Any) -> Value:
    if type(prop) is str:
        return text(prop)
    if type(prop) is list:
        return Cell(list(map(text, prop)), 1, len(prop))
    if type(prop) is tuple:
        return row_vector(list(prop)) if prop else EMPTY
    if type(prop) is Matrix:
        return matrix(prop.data[:], prop.rows, prop.cols, prop.kind)
    return prop
