"""Plots: bars, histograms, filled shapes and arrows."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.graphics import arguments
from pyport.runtime.graphics.arguments import GRID_3D, VIEW_3D, Call, coordinates, curves, parse
from pyport.runtime.graphics.colors import named_color
from pyport.runtime.graphics.data import columns, finite, floats, is_vector, one_to, rows, spaced
from pyport.runtime.graphics.model import Node, Numbers
from pyport.runtime.graphics.properties import handles
from pyport.runtime.graphics.scene import scene
from pyport.runtime.graphics.settings import read_color, read_options
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.values import (
    Matrix,
    Value,
    as_matrix,
    as_text,
    checked_length,
    is_text,
    matrix,
    shape,
    text,
)
from pyport.runtime.vpa import Vpa


def _filled_series(
    axes: Node, kind: str, found: Sequence[Any], props: dict[str, Any]
) -> list[Node]:
    if "color" in props:
        props = {"facecolor": props["color"], **props}
    return [axes.add(kind, {**coordinates(c), "own color": axes.color(), **props}) for c in found]


def _stack(nodes: Sequence[Node]) -> None:
    for below, above in pairwise(nodes):
        floor = below["stacked on"] or (0.0,) * len(below["ydata"])
        above.props["stacked on"] = tuple(map(sum, zip(floor, below["ydata"], strict=True)))


def _bars(who: str, call: Call) -> Value:
    data, width = call.data, 0.8
    if len(data) == 3 or (len(data) == 2 and len(data[1].data) == 1 < len(data[0].data)):
        data, width = data[:-1], data[-1].data[0]
    found = curves(who, data)
    axes = scene().fresh(call.axes, box="on")
    props = {"barwidth": width, "is horizontal": who == "barh", **call.props}
    nodes = _filled_series(axes, "bar", found, props)
    places = sorted(set(finite(found[0][0]))) if found else []
    slot = min((b - a for a, b in pairwise(places)), default=1.0)
    if "stacked" in call.flags:
        _stack(nodes)
    elif len(nodes) > 1:
        slot *= 0.8 / len(nodes)
        for k, node in enumerate(nodes):
            node.props["xdata"] = tuple(
                x + slot * (k - (len(nodes) - 1) / 2) for x in node["xdata"]
            )
    for node in nodes:
        node.props["slot width"] = slot
    if axes["nextplot"] != "add" and len(places) <= 20 and width < 1:
        axes.props["ytick" if who == "barh" else "xtick"] = tuple(places)
    return handles(*nodes)


@builtin(quiet=True)
def bar(*args: Value) -> Value:
    return _bars("bar", parse("bar", args, range(1, 4), ("grouped", "stacked", "hist")))


@builtin(quiet=True)
def barh(*args: Value) -> Value:
    return _bars("barh", parse("barh", args, range(1, 4), ("grouped", "stacked", "hist")))


def _bin_count(who: str, wanted: float) -> int:
    if not wanted >= 1:
        raise MatlabError(f"{who}: number of bins NBINS must be positive")
    return checked_length(1, int(min(wanted, 1e300)))


def _centres(values: Sequence[float], count: int) -> list[float]:
    if not values:
        raise UnsupportedError("hist of no finite values is not supported")
    low, high = min(values), max(values)
    if low == high:
        return [low + (k - (count - 1) // 2) for k in range(count)]
    return [((high - low) * (2 * k + 1) + 2 * count * low) / (2 * count) for k in range(count)]


@builtin()
def hist(*args: Value, nargout: int = 1) -> Any:
    call = parse("hist", args, range(1, 4))
    samples, *options = call.data
    if nargout and any(Vpa in map(type, as_matrix(a, "hist").data) for a in args[: len(call.data)]):
        raise UnsupportedError("the counts of hist are not supported at N digits")
    if options and len(options[0].data) != 1:
        centres = sorted(options[0].data)
    else:
        wanted = options[0].data[0] if options else 10.0
        if wanted % 1:
            raise UnsupportedError("hist with a fractional number of bins is not supported")
        centres = _centres(finite(samples.data), _bin_count("hist", wanted))
    cuts = [(a + b) / 2 for a, b in pairwise(centres)]
    counts: list[float] = []
    for column in columns(samples):
        ordered = sorted(x for x in column if x == x)
        reached = [0, *(bisect_right(ordered, cut) for cut in cuts), len(ordered)]
        counts += [float(b - a) for a, b in pairwise(reached)]
    if len(options) == 2:
        raise UnsupportedError("hist with a total to scale to is not supported")
    size, width = len(centres), len(counts) // max(len(centres), 1)
    if not nargout:
        data = [Matrix(centres, size, 1), Matrix(counts, size, width), Matrix([1.0], 1, 1)]
        _bars("hist", call._replace(data=data))
        return None
    if is_vector(samples):
        results = matrix(counts, 1, size), matrix(centres, 1, size)
    else:
        results = matrix(counts, size, width), matrix(centres, size, 1)
    return results if nargout > 1 else results[0]


_BINNING = ("numbins", "binwidth", "binedges", "binlimits", "normalization")


@builtin(quiet=True)
def histogram(*args: Value) -> Value:
    axes, args = arguments.leading(args, "axes")
    data, rest = arguments.leading_data("histogram", args)
    if len(data) not in (1, 2) or len(rest) % 2:
        raise MatlabError("Invalid call to histogram", "Octave:invalid-fun-call")
    binning: dict[str, Value] = {}
    props: dict[str, Any] = {}
    for k, name in enumerate(arguments.words("histogram", rest[::2])):
        if name in _BINNING:
            binning[name] = rest[2 * k + 1]
        else:
            props |= read_options("histogram", rest[2 * k : 2 * k + 2])
    scaling = as_text(binning.pop("normalization", text("count")), "histogram").lower()
    values = sorted(finite(data[0].data))
    edges = _edges(values, data[1].data if len(data) == 2 else None, binning)
    reached = [*(bisect_left(values, edge) for edge in edges[:-1]), bisect_right(values, edges[-1])]
    heights = [float(b - a) for a, b in pairwise(reached)]
    widths = tuple(b - a for a, b in pairwise(edges))
    if scaling in ("probability", "pdf"):
        spans = widths if scaling == "pdf" else [1.0] * len(widths)
        heights = [h / max(len(values), 1) / w for h, w in zip(heights, spans, strict=True)]
    elif scaling != "count":
        raise UnsupportedError(f"histogram with the normalization {scaling} is not supported")
    bars = (tuple((a + b) / 2 for a, b in pairwise(edges)), tuple(heights))
    props = {"barwidth": 1.0, "slot width": widths, "facealpha": 0.6, **props}
    return handles(*_filled_series(scene().fresh(axes, box="on"), "bar", [bars], props))


def _edges(values: list[float], bins: list[float] | None, binning: dict[str, Value]) -> Numbers:
    given = {k: floats(v, "histogram").data for k, v in binning.items()}
    bins = bins or given.get("binedges") or given.get("numbins") or [math.sqrt(len(values)) + 1]
    if len(bins) > 1:
        if any(not a < b for a, b in pairwise(bins)):
            raise MatlabError("histogram: the edges of bins must be increasing")
        return tuple(bins)
    low, high = given.get("binlimits") or ((values[0], values[-1]) if values else (0.0, 1.0))
    if low == high:
        low, high = low - 0.5, high + 0.5
    if "binwidth" in given and (width := given["binwidth"][0]) > 0:
        low = width * math.floor(low / width)
        bins = [max(math.ceil((high - low) / width), 1)]
        high = low + width * bins[0]
    return spaced((low, high), _bin_count("histogram", bins[0]) + 1)


@builtin(quiet=True)
def area(*args: Value) -> Value:
    call = parse("area", args, range(1, 4))
    data, props = call.data, call.props
    if len(data) > 1 and len(data[-1].data) == 1:
        data, props = data[:-1], {"basevalue": data[-1].data[0], **props}
    found = curves("area", data)
    nodes = _filled_series(scene().fresh(call.axes, box="on"), "area", found, props)
    _stack(nodes)
    return handles(*nodes)


def _polygons(who: str, args: Sequence[Value], width: int) -> list[dict[str, Any]]:
    """Read ``x, y, color, x, y, color, ..., name, value``."""
    found = []
    while len(args) > width and not any(map(is_text, args[:width])):
        color = args[width]
        is_option = is_text(color) and named_color(as_text(color, who).lower()) is None
        outlines = curves(who, [floats(side, who) for side in args[:width]])
        for k, outline in enumerate(outlines):
            style = {} if is_option else _face(who, color, k, len(outlines))
            found.append({**coordinates(outline), **style})
        args = args[width + (not is_option) :]
    props = read_options(who, args)
    return [polygon | props for polygon in found]


def _face(who: str, color: Value, k: int, count: int) -> dict[str, Any]:
    if not is_text(color):
        shades = floats(color, who)
        if (shades.rows, shades.cols) != (1, 3) or not all(0 <= c <= 1 for c in shades.data):
            each = len(shades.data) // count
            return {"cdata": tuple(shades.data[k * each : (k + 1) * each] or shades.data)}
    return {"facecolor": read_color(color, who)}


def _fill(who: str, args: Sequence[Value], width: int, settings: dict[str, Any] | None) -> Value:
    axes, args = arguments.leading(args, "axes")
    if len(args) <= width or is_text(args[0]):
        raise UnsupportedError(f"{who} is supported only with coordinates and then a color")
    polygons = _polygons(who, args, width)
    axes = axes or scene().axes() if settings is None else scene().fresh(axes, **settings)
    return handles(*(axes.add("patch", polygon) for polygon in polygons))


@builtin(quiet=True)
def fill(*args: Value) -> Value:
    return _fill("fill", args, 2, {"box": "on"})


@builtin(quiet=True)
def fill3(*args: Value) -> Value:
    return _fill("fill3", args, 3, VIEW_3D)


@builtin(quiet=True)
def patch(*args: Value) -> Value:
    given = arguments.leading(args, "axes")[1]
    if given and is_text(given[0]):
        return _patch_of_faces(*arguments.target(args))
    data, rest = arguments.leading_data("patch", given)
    has_height = len(data) == 4 or (len(data) == 3 and len(rest) % 2 == 1)
    return _fill("patch", args, 3 if has_height else 2, None)


def _patch_of_faces(axes: Node, args: Sequence[Value]) -> Value:
    pairs = dict(zip(arguments.words("patch", args[::2]), args[1::2], strict=False))
    if not {"faces", "vertices"} <= pairs.keys():
        raise UnsupportedError("patch is supported with coordinates, or with Faces and Vertices")
    faces, vertices = (rows(floats(pairs.pop(name), "patch")) for name in ("faces", "vertices"))
    props = read_options("patch", [part for name in pairs for part in (text(name), pairs[name])])
    if any(k % 1 or not 1 <= k <= len(vertices) for face in faces for k in finite(face)):
        raise MatlabError("patch: a face names a vertex that does not exist")
    outlines = (
        [*zip(*(vertices[int(k) - 1] for k in finite(face)), strict=True)] for face in faces
    )
    return handles(*(axes.add("patch", coordinates(each) | props) for each in outlines if each))


@builtin(quiet=True)
def rectangle(*args: Value) -> Value:
    call = parse("rectangle", args, range(1))
    return handles((call.axes or scene().axes()).add("rectangle", call.props))


def _arrows(who: str, args: Sequence[Value], width: int) -> Value:
    call = parse(who, args, range(2 if width == 2 else 6, 2 * width + 2), ("filled", "off"))
    data, scale = call.data, 0.0 if "off" in call.flags else 0.9
    if len(data) % 2:
        data, scale = data[:-1], data[-1].data[0]
    parts = data[-width:]
    height, cols = parts[0].rows, parts[0].cols
    places = [tuple(side.data) for side in data[:-width]] or [one_to(cols), one_to(height)]
    if len(data) == 2 or (not is_vector(parts[0]) and [*map(len, places[:2])] == [cols, height]):
        places[:2] = tuple(x for x in places[0] for _ in range(height)), places[1] * cols
    if {*map(len, places), *(len(part.data) for part in parts)} != {height * cols}:
        raise MatlabError(f"{who}: the coordinates and components must be the same size")
    axes = scene().fresh(call.axes, **(GRID_3D if width == 3 else {"box": "on"}))
    props: dict[str, Any] = {
        name + "data": tuple(part.data) for name, part in zip("uvw", parts, strict=False)
    }
    props |= coordinates(places) | {"autoscalefactor": scale} | call.props
    if "color" not in props:
        props["color"] = axes.color()
    return handles(axes.add("quiver", props))


@builtin(quiet=True)
def quiver(*args: Value) -> Value:
    return _arrows("quiver", args, 2)


@builtin(quiet=True)
def quiver3(*args: Value) -> Value:
    flat = (builtins()["vec"].one(x) if len(shape(x)) > 2 else x for x in args)
    return _arrows("quiver3", tuple(flat), 3)
