"""Hulls and polygons"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np
import scipy.spatial

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.algebra.operators import truth
from pyport.runtime.lazy import NDArray
from pyport.runtime.library.numeric.arguments import along, option, outputs
from pyport.runtime.library.solvers.arguments import results
from pyport.runtime.registry import builtin
from pyport.runtime.solvers.arrays import finite, reals, vector
from pyport.runtime.storage import stored
from pyport.runtime.values import Value, is_text


def _points(name: str, args: Sequence[Value]) -> NDArray:
    """A row each, from a matrix or from a vector for each coordinate."""
    if len(args) == 1:
        points = reals(args[0], f"{name}: the points")
    else:
        columns = [vector(each, f"{name}: a coordinate") for each in args]
        if len({len(each) for each in columns}) != 1:
            raise MatlabError(f"{name}: the coordinates must have the same length")
        points = np.column_stack(columns)
    most = np.inf if name.endswith("n") else 3
    if points.ndim != 2 or not 2 <= points.shape[1] <= most or not len(points):
        raise MatlabError(f"{name}: the points must be the rows of a matrix with 2 or 3 columns")
    return finite(points, f"{name}: the points")


@contextmanager
def _qhull(name: str) -> Iterator[None]:
    session.current().unlike_octave.add(f"the order of what {name} gives")
    try:
        yield
    except scipy.spatial.QhullError:
        raise MatlabError(f"{name}: the points are too few, or all on one line or plane") from None


def _outline(points: NDArray, hull: Any, is_simplified: bool) -> NDArray:
    """Anticlockwise, from the first point on it and back to that."""
    kept = hull.vertices if is_simplified else np.union1d(hull.vertices, hull.coplanar[:, 0])
    kept = np.sort(kept[np.unique(points[kept], axis=0, return_index=True)[1]])
    x, y = (points[kept] - points[kept].mean(axis=0)).T
    angles = np.arctan2(y, x)
    return np.append(kept[np.argsort((angles - angles[0]) % (2 * np.pi))], kept[0])


@builtin()
def convhull(*args: Value, nargout: int = 1) -> Any:
    is_simplified = False
    if len(args) > 2 and is_text(args[-2]) and option(args[-2], "convhull", "simplify"):
        args, is_simplified = args[:-2], truth(args[-1])
    points = _points("convhull", args)
    with _qhull("convhull"):
        hull = scipy.spatial.ConvexHull(points, qhull_options="Qc")
    is_flat = points.shape[1] == 2
    found = _outline(points, hull, is_simplified) if is_flat else hull.simplices
    return results(nargout, found + 1, hull.volume)


@builtin()
def convhulln(points: Value, *, nargout: int = 1) -> Any:
    with _qhull("convhulln"):
        hull = scipy.spatial.ConvexHull(_points("convhulln", [points]))
    return results(nargout, hull.simplices + 1, hull.volume)


def _declare(name: str) -> None:
    @builtin(name)
    def triangulate(*args: Value) -> Value:
        with _qhull(name):
            return results(1, scipy.spatial.Delaunay(_points(name, args)).simplices + 1)


_declare("delaunay")
_declare("delaunayn")


@builtin()
def inpolygon(xq: Value, yq: Value, xv: Value, yv: Value, *, nargout: int = 1) -> Any:
    """By the winding number. NaN parts the loops, so that one drawn backwards is a hole."""
    x, y = reals(xq, "inpolygon: XQ"), reals(yq, "inpolygon: YQ")
    corners = [vector(each, "inpolygon: the polygon") for each in (xv, yv)]
    if x.shape != y.shape or len(corners[0]) != len(corners[1]):
        raise MatlabError("inpolygon: XQ and YQ must be of one size, and so must XV and YV")
    winding, is_on = np.zeros(x.shape, int), np.zeros(x.shape, bool)
    path = np.column_stack(corners)
    for part in np.split(path, np.flatnonzero(np.isnan(path).any(axis=1))):
        loop = part[~np.isnan(part).any(axis=1)].tolist()
        for (x0, y0), (x1, y1) in pairwise(loop + loop[:1]):
            terms = (x1 - x0) * (y - y0), (y1 - y0) * (x - x0)
            side = terms[0] - terms[1]
            winding += (y0 <= y) & (y < y1) & (side > 0)
            winding -= (y1 <= y) & (y < y0) & (side < 0)
            rounding = 3 * np.finfo(float).eps * max(map(abs, (x0, y0, x1, y1))) ** 2
            is_between = (x - x0) * (x - x1) + (y - y0) * (y - y1) <= 0
            is_on |= is_between & (abs(side) <= rounding)
    return outputs(nargout, stored(is_on | (winding != 0)), stored(is_on))


@builtin()
def polyarea(x: Value, y: Value, dim: Value = None) -> Value:
    (xs, axis), ys = along(reals(x, "polyarea: X"), dim, "polyarea"), reals(y, "polyarea: Y")
    if xs.shape != ys.shape:
        raise MatlabError("polyarea: X and Y must have the same size")
    session.current().inexact.add("polyarea")
    terms = xs * (np.roll(ys, -1, axis) - np.roll(ys, 1, axis))
    return stored(abs(terms.sum(axis, keepdims=True)) / 2)
