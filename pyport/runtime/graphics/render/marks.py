"""Drawing lines, points, shapes and text. Each function returns what a legend shows for it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.patches import Ellipse, Rectangle
from mpl_toolkits.mplot3d.art3d import Poly3DCollection  # type: ignore[import-untyped]

from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.render import pens
from pyport.runtime.graphics.render.labels import caption, families, typeset
from pyport.runtime.graphics.render.pens import Canvas, array, paint

_VERTICAL = {"top": "top", "cap": "top", "bottom": "bottom", "baseline": "baseline"}


def line(canvas: Canvas, node: Node) -> Any:
    steps = {"drawstyle": "steps-post"} if node.kind == "stair" else {}
    return canvas.ax.plot(*canvas.points(node), **pens.pen(node), **steps)[0]


def lines(canvas: Canvas, nodes: Sequence[Node]) -> Any:
    """Lines of one style as a single artist, which is far quicker than thousands."""
    sides = zip(*map(canvas.points, nodes), strict=True)
    joined = (np.concatenate([p for part in side for p in (part, [np.nan])]) for side in sides)
    return canvas.ax.plot(*joined, **pens.pen(nodes[0]))[0]


def stem(canvas: Canvas, node: Node) -> Any:
    tips, pen = canvas.points(node), pens.pen(node)
    feet = [*tips[:-1], np.zeros_like(tips[0])]
    stalks = (
        np.column_stack([foot, tip, np.full_like(tip, np.nan)]).ravel()
        for foot, tip in zip(feet, tips, strict=True)
    )
    canvas.ax.plot(*stalks, **{**pen, "marker": "none"})
    if not canvas.is_3d:
        canvas.ax.axhline(0, color="k", linewidth=0.8)
    return canvas.ax.plot(*tips, **{**pen, "linestyle": "none"})[0]


def errorbar(canvas: Canvas, node: Node) -> Any:
    x, y = canvas.points(node)[:2]
    spans = {key: np.abs(node[key + " spans"]) for key in ("xerr", "yerr") if node[key + " spans"]}
    return canvas.ax.errorbar(x, y, capsize=3, **spans, **pens.pen(node))


def constantline(canvas: Canvas, node: Node) -> Any:
    ax, value, color = canvas.ax, node["value"], paint(node["color"], "k")
    draw = ax.axvline if node["is upright"] else ax.axhline
    if node["label"]:
        label = typeset(node["label"], node["interpreter"])
        place = {"x": value, "y": 0.99, "rotation": 90, "va": "top", "ha": "left"}
        transform = ax.get_xaxis_transform()
        if not node["is upright"]:
            place = {"x": 0.99, "y": value, "va": "bottom", "ha": "right"}
            transform = ax.get_yaxis_transform()
        font = families(label, canvas.notice)
        ax.text(s=label, color=color, transform=transform, fontfamily=font, **place)
    return draw(value, color=color, **pens.stroke(node))


def scatter(canvas: Canvas, node: Node) -> Any:
    points, colors = canvas.points(node), array(node["cdata"])
    if not node["true color"]:
        colors = canvas.shades.to_rgba(colors)
    is_solid = node["marker"] == "." or (node["marker"] in "+x*_|")
    face = colors if is_solid else paint(node["markerfacecolor"], colors)
    edge = {} if is_solid else {"edgecolors": paint(node["markeredgecolor"], colors)}
    return canvas.ax.scatter(
        *points,
        s=array(node["sizedata"]),
        marker=pens.marker(node),
        facecolors=[face] if type(face) is tuple else face,
        linewidths=max(node["linewidth"], 0.8),
        alpha=pens.opacity(node, "markerfacealpha"),
        **edge,
        **({"depthshade": False} if canvas.is_3d else {}),
    )


def bar(canvas: Canvas, node: Node) -> Any:
    x, y = canvas.points(node)[:2]
    draw = canvas.ax.barh if node["is horizontal"] else canvas.ax.bar
    start = array(node["stacked on"]) if node["stacked on"] else 0
    width = array(node["slot width"]) * node["barwidth"]
    return draw(x, y, width, start, **pens.facing(node, node["own color"]))


def area(canvas: Canvas, node: Node) -> Any:
    x, y = canvas.points(node)[:2]
    floor = array(node["stacked on"]) if node["stacked on"] else 0
    bottom = floor if node["stacked on"] else node["basevalue"] or 0
    return canvas.ax.fill_between(x, bottom, floor + y, **pens.facing(node, node["own color"]))


def patch(canvas: Canvas, node: Node) -> Any:
    shade = canvas.shades.to_rgba(array(node["cdata"]).mean()) if node["cdata"] else (0, 0, 0)
    points, style = canvas.points(node), pens.facing(node, shade)
    if not canvas.is_3d:
        return canvas.ax.fill(*points, **style)[0]
    polygon = Poly3DCollection([np.column_stack(points)], **style)
    canvas.ax.add_collection3d(polygon)
    return polygon


def rectangle(canvas: Canvas, node: Node) -> Any:
    x, y, width, height = node["position"] or (0, 0, 1, 1)
    style = pens.facing(node, (0, 0, 0))
    shape: Any = Rectangle((x, y), width, height, **style)
    if node["curvature"] in (1.0, (1.0, 1.0)):
        shape = Ellipse((x + width / 2, y + height / 2), width, height, **style)
    canvas.ax.add_patch(shape)
    canvas.ax.autoscale_view()


def quiver(canvas: Canvas, node: Node) -> Any:
    points = canvas.points(node)
    arrows = [array(node[name] or (0.0,) * points[0].size) for name in ("udata", "vdata", "wdata")]
    arrows = arrows[: len(points)]
    longest = np.nanmax(np.sqrt(sum(part**2 for part in arrows)), initial=0)
    if node["autoscale"] != "off" and node["autoscalefactor"] and longest:
        spacing = np.sqrt(sum(np.ptp(p) ** 2 for p in points) / points[0].size) or longest
        arrows = [part * node["autoscalefactor"] * spacing / longest for part in arrows]
    color, width = paint(node["color"], "k"), pens.stroke(node)["linewidth"]
    if canvas.is_3d:
        return canvas.ax.quiver(*points, *arrows, color=color, linewidth=width)
    tips = np.column_stack(points) + np.column_stack(arrows)
    canvas.ax.update_datalim(tips[np.isfinite(tips).all(axis=1)])
    true_length = {"angles": "xy", "scale_units": "xy", "scale": 1}
    canvas.ax.quiver(*points, *arrows, color=color, width=0.003 * width, **true_length)
    return canvas.ax.plot([], [], color=color, linewidth=width)[0]


def text(canvas: Canvas, node: Node) -> None:
    string, style = caption(node, 10.0, canvas.notice)
    side = node["horizontalalignment"]
    style["ha"] = side if side in ("center", "right") else "left"
    style["va"] = _VERTICAL.get(node["verticalalignment"], "center")
    if type(node["backgroundcolor"]) is tuple:
        style["backgroundcolor"] = node["backgroundcolor"]
    x, y, z = (*node["position"], 0.0)[:3]
    if node["units"] == "normalized":
        write = canvas.ax.text2D if canvas.is_3d else canvas.ax.text
        drawn = write(x, y, string, transform=canvas.ax.transAxes, **style)
    else:
        drawn = canvas.ax.text(*((x, y, z) if canvas.is_3d else (x, y)), string, **style)
    drawn.set_in_layout(False)
