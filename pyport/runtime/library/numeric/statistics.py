"""Statistics"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import classes, complexes, lapack, sums
from pyport.runtime.algebra.operators import minus, mtimes, rdivide
from pyport.runtime.algebra.transposes import ctranspose, transpose
from pyport.runtime.arrays.concatenation import horzcat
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
from pyport.runtime.library.numeric.spans import NAN_FLAGS, by_numbers, span
from pyport.runtime.precise import at_one_precision, computable
from pyport.runtime.registry import builtin
from pyport.runtime.storage import as_doubles, floating, is_real_double, numeric, stored
from pyport.runtime.values import (
    EMPTY,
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


def _averaged(name: str, total: Callable[..., Value], x: Value, args: Sequence[Value]) -> Value:
    def fold(a: NDArray, axis: int) -> NDArray:
        return numeric(rdivide(total(stored(a), axis + 1.0), float(a.shape[axis])), name)

    found = span(name, _sample(x, name), args, "all", *NAN_FLAGS, usual=along_longest)
    return stored(by_numbers(found, fold))


@builtin()
def mean(x: Value, *args: Value) -> Value:
    if not args and is_real_double(x) and is_vector(x) and count_of(x):
        return sum_(x) / count_of(x)
    return _averaged("mean", sum_, x, args)


@builtin()
def meansq(x: Value, *args: Value) -> Value:
    return _averaged("meansq", sumsq, x, args)


@builtin()
def rms(x: Value, *args: Value) -> Value:
    return sqrt(_averaged("rms", sumsq, x, args))


def _ranked_sample(x: Value, name: str) -> NDArray:
    if class_of(x) == LOGICAL:
        raise UnsupportedError(f"{name} of logical values is not supported: use double(x)")
    return _sample(x, name)


@builtin()
def median(x: Value, *args: Value) -> Value:
    found = span("median", _ranked_sample(x, "median"), args, "all", *NAN_FLAGS)
    return stored(by_numbers(found, _middle))


def _middle(a: NDArray, axis: int) -> NDArray:
    if not a.size:
        raise MatlabError("median: X cannot be an empty matrix")
    n = a.shape[axis]
    ranked = np.take_along_axis(a, ordering(a).argsort(axis, "stable"), axis)
    middle = ranked.take([n // 2], axis)
    if n % 2 == 0:
        pair = floating(ranked.take([n // 2 - 1, n // 2], axis))
        middle = classes.converted(sums.total(pair, axis) / 2, a.dtype)
    last = ranked.take([-1], axis)  # where a NaN goes
    return np.where(last != last, last, middle)


def _commonest(entries: list[Element]) -> tuple[Element, float]:
    counts = Counter(x for x in entries if x == x) or {math.nan: 1}
    value = min(counts, key=lambda x: (-counts[x], x))
    return value, float(counts[value])


@builtin()
@in_own_class
def mode(x: Value, *args: Value, nargout: int = 1) -> Any:
    a, axis, _ = span("mode", _ranked_sample(x, "mode"), args, "all")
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
def var(x: Value, *args: Value) -> Value:
    weight, args = (None, args) if not args or is_text(args[0]) else (args[0], args[1:])
    lost = _degrees_lost(weight, "var")

    def fold(a: NDArray, axis: int) -> NDArray:
        n = a.shape[axis]
        if not a.size:
            raise UnsupportedError("the variance of an empty matrix is not supported")
        centre = complexes.divide(sums.total(a, axis), np.array(n, a.real.dtype))
        return total_of_squares(a - centre, axis) / max(n - lost, 1)

    found = span("var", floating(_sample(x, "var")), args, "all", *NAN_FLAGS)
    return stored(by_numbers(found, fold))


@builtin()
def std(x: Value, *args: Value) -> Value:
    return sqrt(var(x, *args))


@builtin()
def bounds(x: Value, *args: Value, nargout: int = 1) -> Any:
    rest = (EMPTY, *args) if args else ()
    return outputs(nargout, min_(x, *rest), max_(x, *rest))


@builtin("range")
def range_(x: Value, *args: Value) -> Value:
    low, high = bounds(x, *args, nargout=2)
    return minus(high, low)


def _covariances(x: Value, y: Value, name: str, lost: int = 1) -> Value:
    """Of each column of x with each of y. A vector is one column."""
    given = at_one_precision(name, x, y)
    a, b = (floating(lapack.planar(vec(a) if is_vector(a) else a, name)) for a in given)
    if len(a) < 2 or len(b) < 2 or not a.size:
        raise UnsupportedError(f"{name} is supported for samples of two or more observations")
    if len(a) != len(b):
        raise MatlabError(f"{name}: X and Y must have the same number of observations")
    left, right = (minus(m, mean(m, 1.0)) for m in map(stored, (a, b)))
    return rdivide(mtimes(ctranspose(left), right), float(len(a) - lost))


def _side_by_side(x: Value, y: Value, name: str) -> Value:
    if count_of(x) != count_of(y):
        raise MatlabError(f"{name}: X and Y must have the same number of observations")
    return horzcat(vec(x), vec(y))


@builtin()
def cov(x: Value, y: Value = None, weight: Value = None) -> Value:
    if weight is None and y is not None and count_of(y) <= 1:
        y, weight = None, y
    if y is not None:
        session.current().unlike_octave.add("cov of two samples, which is a 2x2 matrix")
        x = _side_by_side(x, y, "cov")
    return _covariances(x, x, "cov", _degrees_lost(weight, "cov"))


@builtin()
def corr(x: Value, y: Value = None) -> Value:
    y = x if y is None else y
    return rdivide(_covariances(x, y, "corr"), mtimes(transpose(std(x)), std(y)))


@builtin()
def corrcoef(x: Value, y: Value = None) -> Value:
    session.current().inexact.add("corrcoef")
    r = numeric(corr(x if y is None else _side_by_side(x, y, "corrcoef")), "corrcoef")
    return stored(np.where(np.eye(len(r), dtype=bool) & (r == r), 1, r))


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
