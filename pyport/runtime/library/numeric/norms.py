"""Norms and products of vectors"""

import math
import operator

from pyport.arithmetic import ordered
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import lapack, scalars
from pyport.runtime.algebra.factors import one_norm
from pyport.runtime.algebra.operators import power, transpose
from pyport.runtime.library.numeric.arguments import (
    dimension,
    from_lanes,
    is_vector,
    lanes,
    long_dimension,
    option,
    reduced,
)
from pyport.runtime.library.numeric.elementary import sqrt
from pyport.runtime.library.numeric.reductions import max_, sum_, sumsq
from pyport.runtime.library.numeric.rounding import abs_
from pyport.runtime.precise import alike, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    DOUBLE,
    Element,
    Matrix,
    Value,
    as_matrix,
    as_scalar,
    dimensions,
    is_text,
    shape,
)


def _scaled_norm(sizes: list[Element], p: Element) -> Element:
    """The p-th root of a sum of powers, kept from overflow by a running scale."""
    scale, powers = 0.0, 1.0
    for size in sizes:
        if size == scale:
            powers += 1
        elif scale < size:
            powers = powers * scalars.power(scale / size, p) + 1
            scale = size
        elif size != 0:
            powers += scalars.power(scalars.divide(size, scale), p)
    return scale * scalars.power(powers, 1 / p)


def _vector_norm(entries: list[Element], p: Element) -> Element:
    if p == 2:
        one = p / 2  # in the entries' precision, for a sum of squares that never left doubles
        return ordered.norm(entries, lambda squares: scalars.sqrt(squares * one))
    sizes = list(map(abs, entries))
    if p == 1:
        return ordered.total(sizes)
    if p == 0:
        return float(sum(map(bool, sizes)))
    if abs(p) == math.inf:
        extreme = max(sizes, default=0.0) if p > 0 else min(sizes, default=math.inf)
        return math.nan if any(map(operator.ne, sizes, sizes)) else extreme
    if not p > 0:
        raise UnsupportedError(f"norm with p = {p} is not supported")
    return _scaled_norm(sizes, p)


def matrix_norm(a: Matrix, p: Element, name: str) -> Element:
    if p == 1 or p == math.inf:
        return one_norm(a if p == 1 else transpose(a))
    if p != 2:
        raise UnsupportedError(f"{name} of a matrix is supported for p = 1, 2, Inf and 'fro'")
    return lapack.singular_values(a, name)[0] if lapack.is_finite(a) else math.nan


@builtin()
def norm(x: Value, p: Value = None, along: Value = None) -> Value:
    if type(x) is Matrix and (x.cols == 1 or x.rows == 1) and x.kind is DOUBLE and x.data:
        if type(sum(x.data)) is float and along is None:
            if p is None:
                return ordered.norm(x.data)
            if type(p) is float:
                return _vector_norm(x.data, p)
    elif type(x) is float and p is None:
        return abs(x)
    if as_matrix(x, "norm").kind is not DOUBLE:
        raise MatlabError("norm: X must be a numeric matrix or vector")
    words = {"fro": 2.0, "inf": math.inf, "-inf": -math.inf, "rows": 2.0, "columns": 2.0}
    word = option(p, "norm", *words) if is_text(p) else ""
    a, order = alike("norm", x, words.get(word, 2.0 if p is None else p))
    order = as_scalar(order, "norm: P")
    if along is not None:
        word = option(along, "norm", "rows", "columns")
    if word in ("rows", "columns"):
        return reduced(a, 2 if word == "rows" else 1, lambda lane: _vector_norm(lane, order))
    if not a.data:
        return 0.0
    if is_vector(a) or word == "fro":
        return _vector_norm(a.data, order)
    return matrix_norm(a, order, "norm")


@builtin()
def vecnorm(x: Value, p: Value = 2.0, dim: Value = None) -> Value:
    a, order = numbers(x, "vecnorm").unboxed(), as_scalar(p, "vecnorm: P")
    if not order > 0:
        raise MatlabError("vecnorm: P must be positive real scalar or Inf")
    dim = float(long_dimension(as_matrix(a, "vecnorm"), dim, "vecnorm"))
    if order == math.inf:
        return max_(abs_(a), None, dim)
    if order == 1:
        return sum_(abs_(a), dim)
    if order == 2:
        return sqrt(sumsq(a, dim))
    return power(sum_(power(abs_(a), order), dim), 1 / order)


@builtin()
def dot(x: Value, y: Value, dim: Value = None) -> Value:
    a, b = as_matrix(x, "dot"), as_matrix(y, "dot")
    if a.kind is not DOUBLE or b.kind is not DOUBLE:
        raise MatlabError("dot: X and Y must be numeric")
    if dim is None and len(a.data) == len(b.data) and is_vector(a) and is_vector(b):
        return ordered.dot(a.data, b.data)
    if shape(a) != shape(b):
        raise MatlabError("dot: sizes of X and Y must match")
    along = dimension(a, dim, "dot")
    others = iter(lanes(b, along))
    return reduced(a, along, lambda lane: ordered.dot(lane, next(others)))


@builtin()
def cross(x: Value, y: Value, dim: Value = None) -> Value:
    a, b = as_matrix(x, "cross"), as_matrix(y, "cross")
    along = dimension(a, dim, "cross") if dim is not None else 1 if a.rows == 3 else 2
    if shape(a) != shape(b) or along > 2 or shape(a)[along - 1] != 3:
        raise UnsupportedError(
            f"cross needs two arrays of one size with a side of 3, not {dimensions(a)} and "
            f"{dimensions(b)}"
        )
    runs = [
        [u[i] * v[j] - u[j] * v[i] for i, j in ((1, 2), (2, 0), (0, 1))]
        for u, v in zip(lanes(a, along), lanes(b, along), strict=True)
    ]
    return from_lanes(Matrix([], a.rows, a.cols), along, runs, 3)
