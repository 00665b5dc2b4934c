"""Ranks, groups and clusters of a sample"""

from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack
from pyport.runtime.calls.functions import Handle
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import (
    along,
    is_omitted,
    is_vector,
    option,
    outputs,
    wholes,
)
from pyport.runtime.library.numeric.chance import rand
from pyport.runtime.registry import builtin
from pyport.runtime.storage import stored
from pyport.runtime.values import Value, as_int, as_scalar, checked_size


def reals(x: Value, name: str) -> NDArray:
    a = lapack.in_doubles(lapack.planar(x, name), name)
    if a.dtype.char != "d":
        raise UnsupportedError(f"{name} is supported for real doubles only")
    return a


def _leading(name: str, sign: float) -> None:
    @builtin(name)
    def pick(x: Value, count: Value, dim: Value = None, *, nargout: int = 1) -> Any:
        (a, axis), k = along(reals(x, name), dim, name), as_int(count, f"{name}: K")
        if k < 0:
            raise MatlabError(f"{name}: K must not be negative")
        order = (sign * a).argsort(axis, "stable").take(range(min(k, a.shape[axis])), axis)
        return outputs(nargout, stored(np.take_along_axis(a, order, axis)), stored(order + 1.0))


_leading("mink", 1.0)
_leading("maxk", -1.0)


def _quantiles(name: str, whole: float) -> None:
    @builtin(name)
    def apply(x: Value, levels: Value, dim: Value = None) -> Value:
        (a, axis), p = along(reals(x, name), dim, name), reals(levels, name) / whole
        if not (a.size and is_vector(p) and np.all((p >= 0) & (p <= 1))):
            raise UnsupportedError(f"{name} needs some values, and levels from 0 to {whole:g}")
        session.current().inexact.add(name)
        result = np.moveaxis(np.nanquantile(a, p.ravel(), axis, method="hazen"), 0, axis)
        return stored(result.reshape(p.shape) if dim is None and is_vector(a) else result)


_quantiles("quantile", 1.0)
_quantiles("prctile", 100.0)


@builtin()
def accumarray(
    subscripts: Value, x: Value, size: Value = None, function: Value = None, fill: Value = 0.0
) -> Value:
    given, values = reals(subscripts, "accumarray"), reals(x, "accumarray").ravel("F")
    if (
        np.any((given < 1) | (given % 1 != 0))
        or values.size not in (1, len(given))
        or not given.size
    ):
        raise MatlabError("accumarray: give a row of positive whole subscripts for each value")
    reached = [int(n) for n in given.max(0)] + [1] * (given.shape[1] == 1)
    extents = reached if is_omitted(size) else wholes(size, "accumarray: a size")
    count = checked_size(*extents)
    limits = [count] if given.shape[1] == 1 else extents
    if len(limits) != given.shape[1] or np.any(given > limits):
        raise MatlabError("accumarray: a subscript is beyond the size")
    places = np.ravel_multi_index(given.T.astype(np.intp) - 1, limits, order="F")
    values = np.broadcast_to(values, len(places))
    result = np.full(count, 0.0 if is_omitted(fill) else as_scalar(fill, "accumarray: FILLVAL"))
    if is_omitted(function):
        result[places] = np.bincount(places, values)[places]
    elif isinstance(function, Handle):
        order = places.argsort(kind="stable")
        filled, starts = np.unique(places[order], return_index=True)
        for k, group in zip(filled, np.split(values[order], starts[1:]), strict=True):
            found = function.one(stored(group[:, None]))
            if type(found) not in (float, bool):
                raise UnsupportedError("accumarray is supported for a function that gives a number")
            result[k] = found
    else:
        raise MatlabError("accumarray: FUNC must be a function handle")
    return stored(result.reshape(extents, order="F"))


@builtin()
def kmeans(x: Value, count: Value, *options: Value, nargout: int = 1) -> Any:
    """Lloyd's rounds. An empty cluster takes the point that is farthest from its own centre."""
    points, k = reals(x, "kmeans"), as_int(count, "kmeans: K")
    lapack.require_finite(points, "kmeans")
    if not 1 <= k <= len(points) or len(options) % 2:
        raise MatlabError(
            "kmeans: K must be from 1 to the number of rows, and options come in pairs"
        )
    names = [option(name, "kmeans", "start", "maxiter") for name in options[::2]]
    given = dict(zip(names, options[1::2], strict=True))
    checked_size(*points.shape, k)
    session.current().inexact.add("kmeans")

    def distances(centres: NDArray) -> NDArray:
        return np.square(points[:, None] - centres).sum(2)

    if "start" in given:
        centres = reals(given["start"], "kmeans")
        if centres.shape != (k, points.shape[1]):
            raise UnsupportedError(
                "kmeans: 'Start' is supported as a matrix with a row for each centre"
            )
    else:
        centres = points[:0]
        while len(centres) < k:  # k-means++
            weights = np.cumsum(distances(centres).min(1) if len(centres) else np.ones(len(points)))
            centres = np.vstack([centres, points[weights.searchsorted(rand() * weights[-1])]])
    owners = np.full(len(points), -1)
    for _ in range(max(as_int(given.get("maxiter", 100.0), "kmeans: MaxIter"), 1)):
        table = distances(centres)
        nearest = table.argmin(1)
        for empty in np.setdiff1d(np.arange(k), nearest):
            is_spare = np.bincount(nearest)[nearest] > 1
            nearest[np.where(is_spare, table.min(1), -1).argmax()] = empty
        if np.array_equal(nearest, owners):
            break
        owners, centres = nearest, np.array([points[nearest == j].mean(0) for j in range(k)])
    else:
        session.current().warning("kmeans: it did not converge", "stats:kmeans:FailedToConverge")
    table = distances(centres)
    totals = np.bincount(owners, table[np.arange(len(points)), owners])
    return outputs(nargout, *map(stored, (owners[:, None] + 1.0, centres, totals[:, None], table)))
