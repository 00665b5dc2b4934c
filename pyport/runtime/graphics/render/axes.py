"""Drawing one set of axes: its contents, scales, labels, legend and colour bar."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.ticker import MaxNLocator

from pyport.runtime.graphics import limits
from pyport.runtime.graphics.data import entries, finite
from pyport.runtime.graphics.legends import legend_entries
from pyport.runtime.graphics.model import Node, Numbers, is_3d
from pyport.runtime.graphics.render import fields, marks, pens
from pyport.runtime.graphics.render.labels import Notice, caption, families, typeset
from pyport.runtime.graphics.render.pens import Canvas

_PAINTERS: dict[str, Callable[[Canvas, Node], Any]] = {
    "line": marks.line,
    "stair": marks.line,
    "stem": marks.stem,
    "errorbar": marks.errorbar,
    "constantline": marks.constantline,
    "scatter": marks.scatter,
    "bar": marks.bar,
    "area": marks.area,
    "patch": marks.patch,
    "rectangle": marks.rectangle,
    "quiver": marks.quiver,
    "text": marks.text,
    "surface": fields.surface,
    "contour": fields.contour,
    "image": fields.image,
}
_MANY_LINES = 200
_MOST_TICK_LABELS = 20
_CORNERS = {
    "north": "upper center",
    "south": "lower center",
    "east": "center right",
    "west": "center left",
    "northeast": "upper right",
    "northwest": "upper left",
    "southeast": "lower right",
    "southwest": "lower left",
}


@contextmanager
def sparing_the_program(what: str, notice: Notice) -> Iterator[None]:
    """Whatever matplotlib makes of a picture, the program's numbers must still come."""
    try:
        yield
    except Exception as error:
        reason = (str(error).strip() or type(error).__name__).splitlines()[0]
        notice(f"note: could not draw {what}: {reason}")


def draw_axes(ax: Any, axes: Node, notice: Notice) -> None:
    canvas = Canvas(ax, axes, is_3d(axes), pens.shades_of(axes), notice)
    artists = _draw_contents(canvas)
    for axis in "xyz" if canvas.is_3d else "xy":
        if not (axis == "x" and axes["twin of"]):
            with sparing_the_program(f"the {axis} axis", notice):
                _draw_axis(canvas, axis)
    with sparing_the_program("the axes' labels", notice):
        _draw_frame(canvas)
        if "legend" in axes.parts and axes.parts["legend"]["visible"] == "on":
            _draw_legend(canvas, axes.parts["legend"], artists)
        if "colorbar" in axes.parts and axes.parts["colorbar"]["visible"] == "on":
            _draw_colorbar(canvas, axes.parts["colorbar"])


def _draw_contents(canvas: Canvas) -> dict[Node, Any]:
    shown = [node for node in canvas.axes.children if node["visible"] == "on"]
    artists: dict[Node, Any] = {}
    alike: dict[Any, list[Node]] = {}
    for node in shown:
        if node.kind == "line" and len(shown) > _MANY_LINES:
            alike.setdefault(tuple(pens.pen(node).values()), []).append(node)
        else:
            with sparing_the_program(f"a plot of the kind {node.kind}", canvas.notice):
                artists[node] = _PAINTERS[node.kind](canvas, node)
    for nodes in alike.values():
        with sparing_the_program("a plot of the kind line", canvas.notice):
            artists |= dict.fromkeys(nodes, marks.lines(canvas, nodes))
    return artists


def _shown_limits(axes: Node, axis: str) -> Numbers | None:
    if axes[axis + "lim grows"]:
        span = limits.data_range(axes, axis)
        return span if span and span[0] < span[1] else None
    span = limits.limits(axes, axis)
    if span and not axes[axis + "lim"]:
        rulers = [n for n in axes.children if n["is upright"] is (axis == "x") and axis != "z"]
        if any(not span[0] < ruler["value"] < span[1] for ruler in rulers):
            return None
    return span


def _draw_axis(canvas: Canvas, axis: str) -> None:
    ax, axes = canvas.ax, canvas.axes
    ruler = getattr(ax, axis + "axis")
    if axes[axis + "scale"] == "log":
        getattr(ax, f"set_{axis}scale")("log", nonpositive="mask")
    else:
        ruler.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
    span = _shown_limits(axes, axis) or getattr(ax, f"get_{axis}lim")()
    span = sorted(span, reverse=axes[axis + "dir"] == "reverse")
    getattr(ax, f"set_{axis}lim")(*span)
    _draw_ticks(canvas, axis, ruler)
    getattr(ax, f"set_{axis}lim")(*span)  # ticks outside the limits have widened them
    ruler.set_tick_params(labelsize=axes["fontsize"])
    if not canvas.is_3d:
        ruler.set_tick_params(which="both", direction="in")
        if type(axes[axis + "ticklabelrotation"]) is float:
            ruler.set_tick_params(labelrotation=axes[axis + "ticklabelrotation"])
        if axes[axis + "grid"] == "on":
            ruler.grid(True, color="0.85", linestyle=axes["gridlinestyle"] or "-")
        if axes[axis + "minorgrid"] == "on":
            ax.minorticks_on()
            ruler.grid(True, which="minor", color="0.85", linestyle=":")
    if type(axes[axis + "color"]) is tuple:
        ruler.set_tick_params(colors=axes[axis + "color"])
    if axis + "label" in axes.parts:
        string, style = caption(axes.parts[axis + "label"], 1.1 * axes["fontsize"], canvas.notice)
        ruler.set_label_text(string, **style)


def _draw_ticks(canvas: Canvas, axis: str, ruler: Any) -> None:
    axes = canvas.axes
    places, names = axes[axis + "tick"], axes[axis + "ticklabel"]
    if type(places) in (tuple, float):
        places = finite(entries(places))
        if names is None and len(places) > _MOST_TICK_LABELS:
            places = places[:: len(places) // 10]
        ruler.set_ticks(places)
    if names is not None and names != ["auto"]:
        places = list(ruler.get_majorticklocs())
        interpreter = axes["ticklabelinterpreter"]
        labels = [
            typeset(name, interpreter) for name in (names + [""] * len(places))[: len(places)]
        ]
        ruler.set_ticks(places, labels, fontfamily=families("".join(labels), canvas.notice))


def _draw_frame(canvas: Canvas) -> None:
    ax, axes = canvas.ax, canvas.axes
    is_equal = axes["dataaspectratio"] == (1.0, 1.0, 1.0)
    if canvas.is_3d:
        azimuth, elevation = axes["view"]
        ax.view_init(elevation, azimuth - 90)
        ax.grid(axes["xgrid"] == "on")
        if is_equal:
            ax.set_aspect("equal")
    else:
        ax.set_axisbelow(True)
        ax.spines[["top", "right"]].set_visible(axes["box"] == "on" or bool(axes["twin of"]))
        if axes["is square"]:
            ax.set_box_aspect(1)
        elif is_equal and not axes["twin of"]:
            ax.set_aspect("equal")
    if type(axes["color"]) is tuple:
        ax.set_facecolor(axes["color"])
    if axes["visible"] == "off":
        ax.set_axis_off()
    if "title" in axes.parts:
        string, style = caption(axes.parts["title"], 1.1 * axes["fontsize"], canvas.notice)
        ax.set_title(string, **style)


def _draw_legend(canvas: Canvas, legend: Node, artists: dict[Node, Any]) -> None:
    keys, labels = [], []
    for node, name in legend_entries(legend):
        if node.kind == "line" and node not in artists:  # on the other side of a yyaxis
            artists[node] = canvas.ax.plot([], [], **pens.pen(node))[0]
        if artists.get(node) is not None:
            keys.append(artists[node])
            # matplotlib hides a label that starts with an underscore.
            labels.append("\u200b" * name.startswith("_") + typeset(name, legend["interpreter"]))
    if not keys:
        return
    place: dict[str, Any] = {"loc": _CORNERS.get(legend["location"], "best")}
    if legend["location"] in ("northoutside", "southoutside"):
        is_above = legend["location"] == "northoutside"
        place = {"loc": "lower center" if is_above else "upper center"}
        place["bbox_to_anchor"] = (0.5, 1.08 if is_above else -0.12)
    elif str(legend["location"]).endswith("outside"):
        place = {"loc": "upper left", "bbox_to_anchor": (1.02, 1)}
    across = len(keys) if legend["orientation"] == "horizontal" else int(legend["numcolumns"] or 1)
    size = legend["fontsize"] or 0.9 * canvas.axes["fontsize"]
    drawn = canvas.ax.legend(
        keys,
        labels,
        prop={"size": size, "family": families("".join(labels), canvas.notice)},
        frameon=legend["box"] == "on",
        ncols=across,
        fancybox=False,
        edgecolor="0.15",
        **place,
    )
    drawn.set_in_layout("bbox_to_anchor" in place)
    if "title" in legend.parts:
        string, style = caption(legend.parts["title"], size, canvas.notice)
        drawn.set_title(string, {"family": style["fontfamily"], "size": style["fontsize"]})


def _draw_colorbar(canvas: Canvas, colorbar: Node) -> None:
    sides = {"north": "top", "south": "bottom", "west": "left"}
    side = sides.get(str(colorbar["location"]).removesuffix("outside"), "right")
    drawn = canvas.ax.figure.colorbar(canvas.shades, ax=canvas.ax, location=side)
    for name, node in colorbar.parts.items():
        string, style = caption(node, canvas.axes["fontsize"], canvas.notice)
        (drawn.ax.set_title if name == "title" else drawn.set_label)(string, **style)
