"""Norms and products of vectors"""

import math
import operator

from pyport.arithmetic import ordered
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import classes, complexes, lapack, scalars, sums
from pyport.runtime.algebra.operators import minus, power, times
from pyport.runtime.algebra.transposes import conjugate
from pyport.runtime.algebra.unrolled import NORMS
from pyport.runtime.arrays.indexing import paren
from pyport.runtime.arrays.subscripts import COLON
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import (
    FLOAT_CLASSES,
    along,
    along_longest,
    is_vector,
    option,
)
from pyport.runtime.library.numeric.elementary import sqrt
from pyport.runtime.library.numeric.reductions import max_, sum_, sumsq
from pyport.runtime.library.numeric.rounding import abs_
from pyport.runtime.precise import at_one_precision, computable
from pyport.runtime.registry import builtin
from pyport.runtime.storage import floating, numeric, stored
from pyport.runtime.values import (
    CHAR,
    DOUBLE,
    EMPTY,
    LOGICAL,
    Dense,
    Element,
    Matrix,
    Value,
    as_scalar,
    class_of,
    count_of,
    dimensions,
    is_numbers,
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


def _array_norm(a: NDArray, p: Element) -> Element:
    """Of a 1-D array."""
    if a.dtype.kind == "O":
        return _vector_norm(a.tolist(), p)
    if p == 2 and a.dtype.kind == "c":
        a = np.stack([a.real, a.imag], 1).ravel()
    if classes.is_single(a) and p != 1 and abs(p) != math.inf:
        session.current().inexact.add("a norm in single precision")
        a = a.astype("D" if a.dtype.kind == "c" else "d")
    if p == 2:
        return sums.norm(a)
    sizes = complexes.magnitude(a)
    if p == 1:
        return sums.total(sizes, 0).item()
    return sizes.max(initial=0).item() if p == math.inf else _vector_norm(sizes.tolist(), p)


def _matrix_norm(a: NDArray, p: Element) -> Element:
    if p == 1 or p == math.inf:
        totals = sums.total(complexes.magnitude(a), int(p != 1))
        return _array_norm(totals.ravel(), math.inf)
    if p != 2:
        raise UnsupportedError("norm of a matrix is supported for p = 1, 2, Inf and 'fro'")
    return lapack.singular_values(a, "norm")[0] if lapack.is_finite(a) else math.nan


def norm_order(p: Value) -> tuple[Value, str]:
    """The number that ``norm``'s second argument stands for, and its word if it is one."""
    words = {"fro": 2.0, "inf": math.inf, "-inf": -math.inf, "rows": 2.0, "columns": 2.0}
    word = option(p, "norm", *words) if is_text(p) else ""
    return words.get(word, 2.0 if p is None else p), word


@builtin()
def norm(x: Value, p: Value = None, each: Value = None) -> Value:
    if type(x) is Matrix and (x.cols == 1 or x.rows == 1) and x.kind is DOUBLE and x.data:
        if p is None:
            try:
                size = NORMS[len(x.data)](x)
                if type(size) is float and size == size:
                    return size
            except (IndexError, TypeError, ZeroDivisionError):  # long, N digits, or a NaN
                pass
        elif type(p) is float and each is None and type(sum(x.data)) is float:
            return _vector_norm(x.data, p)
    elif type(x) is float and p is None:
        return abs(x)
    elif type(x) is Dense and x.is_plain and 1 in x.array.shape and each is None:
        if p is None:
            return sums.norm(x.array.ravel())
        if type(p) is float:
            return _array_norm(x.array.ravel(), p)
    if class_of(x) not in FLOAT_CLASSES:
        raise MatlabError("norm: X must be a numeric matrix or vector")
    order, word = norm_order(p)
    x, order = at_one_precision("norm", x, order)
    a, order = lapack.planar(x, "norm"), as_scalar(order, "norm: P")
    if each is not None:
        word = option(each, "norm", "rows", "columns")
    if word == "rows":
        norms = [[_array_norm(row, order)] for row in a]
    elif word == "columns":
        norms = [[_array_norm(column, order) for column in a.T]]
    elif not a.size:
        norms = [[0.0]]
    elif is_vector(a) or word == "fro":
        norms = [[_array_norm(a.ravel("F"), order)]]
    else:
        norms = [[_matrix_norm(a, order)]]
    return stored(np.array(norms, a.real.dtype).reshape(len(norms), -1 if norms else 1))


@builtin()
def vecnorm(x: Value, p: Value = 2.0, dim: Value = None) -> Value:
    a, order = computable(x, "vecnorm"), as_scalar(p, "vecnorm: P")
    if not order > 0:
        raise MatlabError("vecnorm: P must be positive real scalar or Inf")
    x, dim = stored(a), along_longest(a, dim, "vecnorm")[1] + 1.0
    if order == math.inf:
        return max_(abs_(x), EMPTY, dim)
    if order == 1:
        return sum_(abs_(x), dim)
    if order == 2:
        return sqrt(sumsq(x, dim))
    return power(sum_(power(abs_(x), order), dim), 1 / order)


@builtin()
def dot(x: Value, y: Value, dim: Value = None) -> Value:
    is_plain = dim is None and type(x) is Dense is type(y) and x.is_plain and y.is_plain
    if is_plain and x.array.size == y.array.size and 1 in x.array.shape and 1 in y.array.shape:
        return sums.vector_total(x.array.ravel() * y.array.ravel())
    if not all(is_numbers(a) and class_of(a) not in (CHAR, LOGICAL) for a in (x, y)):
        raise MatlabError("dot: X and Y must be numeric")
    if dim is None and count_of(x) == count_of(y) and is_vector(x) and is_vector(y):
        if type(x) is Matrix is type(y):
            return ordered.dot(x.data, y.data)
        x, y, dim = paren("", x, COLON), paren("", y, COLON), 1.0
    if shape(x) != shape(y):
        raise MatlabError("dot: sizes of X and Y must match")
    if class_of(x) != class_of(y):
        x, y = (stored(floating(numeric(a, "dot"))) for a in (x, y))
    terms, axis = along(numeric(times(conjugate(x), y), "dot"), dim, "dot")
    return stored(classes.converted(sums.total(floating(terms), axis), terms.dtype))


@builtin()
def cross(x: Value, y: Value, dim: Value = None) -> Value:
    a, b = numeric(x, "cross"), numeric(y, "cross")
    if dim is None and a.shape == b.shape[::-1] != b.shape and is_vector(a):
        session.current().unlike_octave.add("cross of a row and a column, which is a row")
        a, b = a.reshape(1, -1), b.reshape(1, -1)
    axis = along(a, dim, "cross")[1] if dim is not None else (*a.shape, 3).index(3)
    if a.shape != b.shape or axis >= a.ndim or a.shape[axis] != 3:
        raise UnsupportedError(
            f"cross needs two arrays of one size with a side of 3, not {dimensions(x)} and "
            f"{dimensions(y)}"
        )

    def products(i: list[int], j: list[int]) -> Value:
        return times(stored(a.take(i, axis)), stored(b.take(j, axis)))

    return minus(products([1, 2, 0], [2, 0, 1]), products([2, 0, 1], [1, 2, 0]))
