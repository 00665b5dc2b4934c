"""Drawing values on a grid: surfaces, contours and images."""

from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from mpl_toolkits.mplot3d.art3d import Poly3DCollection  # type: ignore[import-untyped]

from pyport.runtime.graphics.limits import limits
from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.render import pens
from pyport.runtime.graphics.render.pens import Canvas, array, paint

_MOST_GRID_LINES = 121  # more facets than this only cost time


def _grid(node: Node) -> tuple[Any, ...]:
    x, y, z = (array(node[axis + "data"]) for axis in "xyz")
    return np.broadcast_arrays(x, y if y.ndim == 2 else y[:, None], z)


def surface(canvas: Canvas, node: Node) -> Any:
    x, y, z = _grid(node)
    shade = array(node["cdata"])
    alpha = pens.opacity(node, "facealpha")
    if canvas.is_3d:
        _facets(canvas, node, np.stack([x, y, z, shade], axis=-1), alpha)
    else:
        is_smooth = node["facecolor"] == "interp"
        canvas.ax.pcolormesh(
            x,
            y,
            shade if is_smooth else shade[:-1, :-1],
            shading="gouraud" if is_smooth else "flat",
            edgecolors=paint(node["edgecolor"], "none"),
            linewidth=0.2,
            alpha=alpha,
            **canvas.mapping,
        )
    return Patch(**pens.facing(node, canvas.shades.cmap(0.5)))


def _facets(canvas: Canvas, node: Node, nodes: Any, alpha: float | None) -> None:
    kept = (np.linspace(0, n - 1, min(n, _MOST_GRID_LINES)).astype(int) for n in nodes.shape[:2])
    nodes = nodes[np.ix_(*kept)]
    corners = (nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1])
    facets = np.stack(corners, axis=2).reshape(-1, 4, 4)
    facets = facets[np.isfinite(facets).all(axis=(1, 2))]
    for k, axis in enumerate("xyz"):  # matplotlib does not clip in three dimensions
        low, high = canvas.axes[axis + "lim"] or (-np.inf, np.inf)
        if not canvas.axes[axis + "lim grows"]:
            middle = facets[..., k].mean(axis=1)
            facets = facets[(low <= middle) & (middle <= high)]
    if not len(facets):
        return
    colors = canvas.shades.to_rgba(facets[..., 3].mean(axis=1))
    faces = paint(node["facecolor"], colors)
    has_edges = node["edgecolor"] != "none" and node["linestyle"] != "none"
    # With no edges at all, the background shows through the seams.
    seams = faces if alpha is None else "none"
    canvas.ax.add_collection3d(
        Poly3DCollection(
            facets[..., :3],
            facecolors=(0, 0, 0, 0) if isinstance(faces, str) else faces,
            edgecolors=paint(node["edgecolor"], colors) if has_edges else seams,
            linewidths=node["linewidth"] * (0.5 if node["edgecolor"] == (0, 0, 0) else 1),
            alpha=None if isinstance(faces, str) else alpha,
            zorder=1,
        )
    )
    canvas.ax.auto_scale_xyz(*facets[..., :3].T, had_data=True)


def contour(canvas: Canvas, node: Node) -> Any:
    x, y, z = _grid(node)
    levels = sorted(set(node["levellist"]))
    color = paint(node["linecolor"] or node["color"] or node["edgecolor"], None)
    style = pens.stroke(node)
    if levels and np.isfinite(z).any():
        place: dict[str, Any] = {}
        if canvas.is_3d and node["at height"] != "level":
            floor = limits(canvas.axes, "z") if node["at height"] == "floor" else None
            place = {"offset": floor[0] if floor else 0.0, "zorder": 0.5}
        if node["fill"] == "on":
            top = max(np.nanmax(z), levels[-1])
            bottom = [np.nanmin(z)] if node["fills all"] and np.nanmin(z) < levels[0] else []
            bands = [*bottom, *levels, top + abs(top) * 1e-9 + 1e-300]
            colors = canvas.shades.to_rgba(np.array(bands[:-1]))
            canvas.ax.contourf(x, y, z, bands, colors=colors, **place)
            color = color or "k"
        if color != "none" and style["linestyle"] != "none":
            drawn = canvas.ax.contour(
                *(x, y, z, levels),
                linewidths=style["linewidth"],
                linestyles=style["linestyle"],
                **({"colors": [color]} if color else canvas.mapping),
                **place,
            )
            if node["showtext"] == "on" and not canvas.is_3d:
                chosen = [v for v in levels if v in (node["labelled levels"] or levels)]
                canvas.ax.clabel(drawn, chosen, fmt="%.4g", fontsize=node["fontsize"] or 8)
    return Line2D([], [], color=color or canvas.shades.cmap(0.5), **style)


def image(canvas: Canvas, node: Node) -> None:
    values = array(node["cdata"])
    edges = []
    for axis, count in zip("xy", values.shape[::-1], strict=True):
        first, last = node[axis + "data"][0], node[axis + "data"][-1]
        half = (last - first) / (count - 1) / 2 if count > 1 and last != first else 0.5
        edges += [first - half, last + half]
    canvas.ax.imshow(
        values,
        extent=edges,
        origin="lower",
        aspect="auto",
        interpolation="nearest",
        **canvas.mapping,
    )
