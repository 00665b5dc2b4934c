"""Statistics"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from pyport.arithmetic import ordered
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.operators import minus, mtimes, rdivide, transpose
from pyport.runtime.library.numeric.arguments import (
    dimension,
    extent,
    from_lanes,
    is_omitted,
    is_vector,
    lanes,
    long_dimension,
    outputs,
    reduced,
)
from pyport.runtime.library.numeric.elementary import sqrt
from pyport.runtime.library.numeric.rearranging import vec
from pyport.runtime.library.numeric.reductions import max_, min_, sum_, sumsq
from pyport.runtime.precise import alike, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    DOUBLE,
    LOGICAL,
    Element,
    Matrix,
    Value,
    as_matrix,
    as_scalar,
    class_of,
    is_text,
)


def _sample(x: Value, name: str) -> Matrix:
    if is_text(x):
        raise MatlabError(f"{name}: X must be a numeric vector or matrix")
    return numbers(x, name)


def _averaged(name: str, total: Callable[..., Value], x: Value, dim: Value) -> Value:
    a = _sample(x, name)
    along = long_dimension(a, dim, name)
    return rdivide(total(a, float(along)), float(extent(a, along)))


@builtin()
def mean(x: Value, dim: Value = None) -> Value:
    if dim is None and type(x) is Matrix and x.kind is DOUBLE and x.data and is_vector(x):
        return ordered.total(x.data) / len(x.data)
    return _averaged("mean", sum_, x, dim)


@builtin()
def meansq(x: Value, dim: Value = None) -> Value:
    return _averaged("meansq", sumsq, x, dim)


def _ranked_sample(x: Value, name: str) -> Matrix:
    if class_of(x) == LOGICAL:
        raise UnsupportedError(f"{name} of logical values is not supported: use double(x)")
    return _sample(x, name)


def _middle(entries: list[Element]) -> Element:
    if any(x != x for x in entries):
        return math.nan
    ranked, half = sorted(entries), len(entries) // 2
    return ranked[half] if len(entries) % 2 else ordered.total(ranked[half - 1 : half + 1]) / 2


@builtin()
def median(x: Value, dim: Value = None) -> Value:
    a = _ranked_sample(x, "median")
    if not a.data:
        raise MatlabError("median: X cannot be an empty matrix")
    return reduced(a, dimension(a, dim, "median"), _middle)


def _commonest(entries: list[Element]) -> tuple[Element, float]:
    counts = Counter(x for x in entries if x == x) or {math.nan: 1}
    value = min(counts, key=lambda x: (-counts[x], x))
    return value, float(counts[value])


@builtin()
def mode(x: Value, dim: Value = None, *, nargout: int = 1) -> Any:
    a = _ranked_sample(x, "mode")
    if not a.data:
        raise UnsupportedError("mode of an empty matrix is not supported")
    along = dimension(a, dim, "mode")
    values = reduced(a, along, lambda lane: _commonest(lane)[0])
    return outputs(nargout, values, reduced(a, along, lambda lane: _commonest(lane)[1]))


def _degrees_lost(weight: Value, name: str) -> int:
    if is_omitted(weight):
        return 1
    if as_matrix(weight, name).data not in ([0], [1]):
        raise UnsupportedError(f"{name} is supported with a normalisation of 0 or 1 only")
    return 1 - int(as_scalar(weight, name))


@builtin()
def var(x: Value, weight: Value = None, dim: Value = None) -> Value:
    a, lost = _sample(x, "var"), _degrees_lost(weight, "var")
    if not a.data:
        raise UnsupportedError("the variance of an empty matrix is not supported")

    def variance(entries: list[Element]) -> Element:
        centre = ordered.total(entries) / len(entries)
        deviations = [entry - centre for entry in entries]
        return ordered.dot(deviations, deviations) / max(len(entries) - lost, 1)

    return reduced(a, dimension(a, dim, "var"), variance)


@builtin()
def std(x: Value, weight: Value = None, dim: Value = None) -> Value:
    return sqrt(var(x, weight, dim))


@builtin("range")
def range_(x: Value, dim: Value = None) -> Value:
    return minus(max_(x, None, dim), min_(x, None, dim))


@builtin()
def cov(x: Value, y: Value = None) -> Value:
    """With two samples Octave gives their covariance alone, where MATLAB gives a 2 × 2 matrix."""
    samples = [vec(a) if is_vector(a) else a for a in alike("cov", x, x if y is None else y)]
    a, b = (as_matrix(sample, "cov") for sample in samples)
    if a.rows < 2 or b.rows < 2 or not a.data:
        raise UnsupportedError("cov is supported for samples of two or more observations")
    if a.rows != b.rows:
        raise MatlabError("cov: X and Y must have the same number of observations")
    a, b = (minus(m.like(m.data[:], m.rows, m.cols), mean(m, 1.0)) for m in (a, b))
    return rdivide(mtimes(transpose(a), b), a.rows - 1.0)


@builtin()
def corr(x: Value, y: Value = None) -> Value:
    return rdivide(cov(x, y), mtimes(transpose(std(x)), std(x if y is None else y)))


@builtin()
def histc(x: Value, edges: Value) -> Value:
    a, limits = _sample(x, "histc"), _sample(edges, "histc").data
    if not (limits and a.data and all(p <= q for p, q in pairwise(limits))):
        raise UnsupportedError("histc is supported for some values and rising edges")

    def counts(entries: list[Element]) -> list[Element]:
        bins = Counter(bisect_right(limits, v) - 1 for v in entries if limits[0] <= v <= limits[-1])
        return [float(bins[k]) for k in range(len(limits))]

    along = dimension(a, None, "histc")
    return from_lanes(a, along, list(map(counts, lanes(a, along))), len(limits))
