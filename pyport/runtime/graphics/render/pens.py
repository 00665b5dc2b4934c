"""A node's colours, strokes and coordinates in matplotlib's terms."""

from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, ListedColormap, Normalize

from pyport.runtime.graphics.data import entries, finite
from pyport.runtime.graphics.model import Node
from pyport.runtime.graphics.render.labels import Notice
from pyport.runtime.values import Matrix

_MARKERS = {
    "square": "s",
    "d": "D",
    "diamond": "D",
    "p": "*",
    "pentagram": "*",
    "h": (6, 1, 0),
    "hexagram": (6, 1, 0),
    "*": (8, 2, 0),
}
# Our own sketch of MATLAB's blue-to-yellow map, whose table is not free.
_LIKE_PARULA = ("#3d28a8", "#3f6ffa", "#15aee0", "#4bcb88", "#d5bd2a", "#f9f915")


@dataclass
class Canvas:
    """One set of matplotlib axes, and what all that is drawn in them shares."""

    ax: Any
    axes: Node
    is_3d: bool
    shades: ScalarMappable
    notice: Notice

    @property
    def mapping(self) -> dict[str, Any]:
        return {"cmap": self.shades.cmap, "norm": self.shades.norm}

    def points(self, node: Node) -> list[Any]:
        """x and y, and z as well in three dimensions."""
        x, y, z = (array(node[axis + "data"]) for axis in "xyz")
        return [x, y, z if z.size else np.zeros_like(x)] if self.is_3d else [x, y]


def array(prop: Any) -> Any:
    """Infinite values become gaps, as NaN does."""
    values = np.array(entries(prop), dtype=float)
    values[np.isinf(values)] = np.nan
    return values.reshape(prop.cols, prop.rows).T if type(prop) is Matrix else values


def shades_of(axes: Node) -> ScalarMappable:
    values: list[float] = []
    for node in axes.children:
        if node.kind == "contour":
            values += node["levellist"]
        elif not node["true color"]:
            values += finite(entries(node["cdata"]))
    low, high = (min(values), max(values)) if values else (0.0, 1.0)
    if len(finite(axes["clim"] or ())) == 2:
        low, high = axes["clim"]
    elif low == high:
        low, high = low - 1, high + 1
    chosen = next((n["colormap"] for n in axes.lineage() if n["colormap"] is not None), "viridis")
    return ScalarMappable(Normalize(low, high), _colormap(chosen))


def _colormap(chosen: Any) -> Any:
    if type(chosen) is not str:
        return ListedColormap(np.clip(array(chosen).reshape(-1, 3), 0, 1))
    if chosen == "parula":
        return LinearSegmentedColormap.from_list(chosen, _LIKE_PARULA)
    return matplotlib.colormaps[chosen if chosen in matplotlib.colormaps else "viridis"]


def paint(color: Any, automatic: Any) -> Any:
    """A colour property's value; ``automatic`` stands for auto, flat and their like."""
    return color if type(color) is tuple or color == "none" else automatic


def opacity(node: Node, name: str) -> float | None:
    return min(max(node[name], 0.0), 1.0) if type(node[name]) is float else None


def stroke(node: Node) -> dict[str, Any]:
    # MATLAB's half point fills a whole pixel on screen.
    return {"linestyle": node["linestyle"], "linewidth": max(node["linewidth"], 0.8)}


def marker(node: Node) -> Any:
    return _MARKERS.get(node["marker"], node["marker"])


def pen(node: Node) -> dict[str, Any]:
    """The keywords of a line with markers."""
    color = paint(node["color"], "k")
    is_dot = node["marker"] == "."
    return {
        **stroke(node),
        "color": color,
        "marker": marker(node),
        "markersize": node["markersize"] * (0.6 if is_dot else 1),
        "markeredgewidth": stroke(node)["linewidth"],
        "markeredgecolor": paint(node["markeredgecolor"], color),
        "markerfacecolor": color if is_dot else paint(node["markerfacecolor"], color),
    }


def facing(node: Node, automatic: Any) -> dict[str, Any]:
    """The keywords of a filled shape."""
    face, alpha = paint(node["facecolor"], automatic), opacity(node, "facealpha")
    return {
        **stroke(node),
        "facecolor": face if alpha is None or face == "none" else (*face[:3], alpha),
        "edgecolor": paint(node["edgecolor"], automatic),
    }
