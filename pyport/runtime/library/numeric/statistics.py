"""Statistics"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import classes, complexes, lapack, sums
from pyport.runtime.algebra.operators import minus, mtimes, rdivide
from pyport.runtime.algebra.transposes import ctranspose, transpose
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import (
    along,
    along_longest,
    by_lanes,
    in_own_class,
    is_omitted,
    is_vector,
    ordering,
    outputs,
)
from pyport.runtime.library.numeric.elementary import sqrt
from pyport.runtime.library.numeric.rearranging import vec
from pyport.runtime.library.numeric.reductions import max_, min_, sum_, sumsq, total_of_squares
from pyport.runtime.precise import at_one_precision, computable
from pyport.runtime.registry import builtin
from pyport.runtime.storage import as_doubles, floating, is_real_double, stored
from pyport.runtime.values import (
    LOGICAL,
    Element,
    Value,
    as_matrix,
    as_scalar,
    class_of,
    count_of,
    is_text,
)


def _sample(x: Value, name: str) -> NDArray:
    if is_text(x):
        raise MatlabError(f"{name}: X must be a numeric vector or matrix")
    return computable(x, name)


def _averaged(name: str, total: Callable[..., Value], x: Value, dim: Value) -> Value:
    a, axis = along_longest(_sample(x, name), dim, name)
    return rdivide(total(stored(a), axis + 1.0), float(a.shape[axis]))


@builtin()
def mean(x: Value, dim: Value = None) -> Value:
    if dim is None and is_real_double(x) and is_vector(x) and count_of(x):
        return sum_(x) / count_of(x)
    return _averaged("mean", sum_, x, dim)


@builtin()
def meansq(x: Value, dim: Value = None) -> Value:
    return _averaged("meansq", sumsq, x, dim)


def _ranked_sample(x: Value, name: str) -> NDArray:
    if class_of(x) == LOGICAL:
        raise UnsupportedError(f"{name} of logical values is not supported: use double(x)")
    return _sample(x, name)


@builtin()
def median(x: Value, dim: Value = None) -> Value:
    a, axis = along(_ranked_sample(x, "median"), dim, "median")
    if not a.size:
        raise MatlabError("median: X cannot be an empty matrix")
    n = a.shape[axis]
    ranked = np.take_along_axis(a, ordering(a).argsort(axis, "stable"), axis)
    middle = ranked.take([n // 2], axis)
    if n % 2 == 0:
        pair = floating(ranked.take([n // 2 - 1, n // 2], axis))
        middle = classes.converted(sums.total(pair, axis) / 2, a.dtype)
    last = ranked.take([-1], axis)  # where a NaN goes
    return stored(np.where(last != last, last, middle))


def _commonest(entries: list[Element]) -> tuple[Element, float]:
    counts = Counter(x for x in entries if x == x) or {math.nan: 1}
    value = min(counts, key=lambda x: (-counts[x], x))
    return value, float(counts[value])


@builtin()
@in_own_class
def mode(x: Value, dim: Value = None, *, nargout: int = 1) -> Any:
    a, axis = along(_ranked_sample(x, "mode"), dim, "mode")
    if not a.size:
        raise UnsupportedError("mode of an empty matrix is not supported")
    return outputs(nargout, *map(stored, np.split(by_lanes(a, axis, 2, _commonest), 2, axis)))


def _degrees_lost(weight: Value, name: str) -> int:
    if is_omitted(weight):
        return 1
    if as_matrix(weight, name).data not in ([0], [1]):
        raise UnsupportedError(f"{name} is supported with a normalisation of 0 or 1 only")
    return 1 - int(as_scalar(weight, name))


@builtin()
def var(x: Value, weight: Value = None, dim: Value = None) -> Value:
    a, axis = along(floating(_sample(x, "var")), dim, "var")
    lost, n = _degrees_lost(weight, "var"), a.shape[axis]
    if not a.size:
        raise UnsupportedError("the variance of an empty matrix is not supported")
    centre = complexes.divide(sums.total(a, axis), np.array(n, a.real.dtype))
    return stored(total_of_squares(a - centre, axis) / max(n - lost, 1))


@builtin()
def std(x: Value, weight: Value = None, dim: Value = None) -> Value:
    return sqrt(var(x, weight, dim))


@builtin("range")
def range_(x: Value, dim: Value = None) -> Value:
    return minus(max_(x, None, dim), min_(x, None, dim))


@builtin()
def cov(x: Value, y: Value = None) -> Value:
    """With two samples Octave gives their covariance alone, where MATLAB gives a 2 × 2 matrix."""
    given = at_one_precision("cov", x, x if y is None else y)
    a, b = (floating(lapack.planar(vec(a) if is_vector(a) else a, "cov")) for a in given)
    if len(a) < 2 or len(b) < 2 or not a.size:
        raise UnsupportedError("cov is supported for samples of two or more observations")
    if len(a) != len(b):
        raise MatlabError("cov: X and Y must have the same number of observations")
    left, right = (minus(m, mean(m, 1.0)) for m in map(stored, (a, b)))
    return rdivide(mtimes(ctranspose(left), right), len(a) - 1.0)


@builtin()
def corr(x: Value, y: Value = None) -> Value:
    return rdivide(cov(x, y), mtimes(transpose(std(x)), std(x if y is None else y)))


@builtin()
def histc(x: Value, edges: Value) -> Value:
    a, axis = along(_sample(as_doubles(x), "histc"), None, "histc")
    limits = _sample(edges, "histc").ravel("F").tolist()
    if not (limits and a.size and all(p <= q for p, q in pairwise(limits))):
        raise UnsupportedError("histc is supported for some values and rising edges")

    def counts(entries: list[Element]) -> list[Element]:
        bins = Counter(bisect_right(limits, v) - 1 for v in entries if limits[0] <= v <= limits[-1])
        return [float(bins[k]) for k in range(len(limits))]

    return stored(by_lanes(a, axis, len(limits), counts))
