"""Polynomials"""

from functools import partial
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import classes, complexes, lapack, scalars
from pyport.runtime.algebra.infix import mldivide
from pyport.runtime.algebra.operators import minus, mtimes, plus, power, rdivide, times
from pyport.runtime.algebra.transposes import transpose
from pyport.runtime.arrays.concatenation import horzcat, vertcat
from pyport.runtime.arrays.ranges import colon
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import (
    along,
    by_lanes,
    is_vector,
    option,
    outputs,
)
from pyport.runtime.library.numeric.decompositions import eig, qr
from pyport.runtime.library.numeric.norms import norm
from pyport.runtime.library.numeric.rearranging import vec
from pyport.runtime.library.numeric.statistics import mean, std
from pyport.runtime.precise import alike, at_one_precision, computable, is_precise, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.storage import floating, numeric, stored
from pyport.runtime.values import (
    Element,
    Matrix,
    Struct,
    Value,
    as_int,
    checked_length,
    checked_size,
    column_vector,
    count_of,
    matrix,
)


def _coefficients(p: Value, name: str) -> NDArray:
    a = lapack.planar(p, name)
    if a.size and not is_vector(a):
        raise MatlabError(f"{name}: the coefficients must be a vector")
    return a.ravel()


@builtin()
def polyval(p: Value, x: Value, fit: Value = None, scaling: Value = None) -> Value:
    """``fit`` serves only for error estimates, which are a second output."""
    if scaling is not None:
        if count_of(scaling) != 2:
            raise MatlabError("polyval: MU must hold a mean and a deviation")
        centre, spread = numbers(scaling, "polyval").data
        x = rdivide(minus(x, centre), spread)
    if type(p) is Matrix and is_vector(p):
        coefficients = numbers(p, "polyval").data
    else:
        coefficients = [stored(c) for c in _coefficients(p, "polyval")[:, None, None]]
    result, *rest = coefficients or [0.0]
    if not rest:
        return times(result, power(x, 0.0))
    for coefficient in rest:
        result = plus(times(result, x), coefficient)
    return result


@builtin()
def polyder(p: Value, factor: Value = None) -> Value:
    c = _coefficients(p if factor is None else conv(p, factor), "polyder")
    if not len(c):
        raise MatlabError("polyder: the coefficients must be a vector")
    return times(stored(c[None, :-1]), colon(len(c) - 1.0, -1.0, 1.0)) if len(c) > 1 else 0.0


@builtin()
def polyint(p: Value, constant: Value = 0.0) -> Value:
    c = _coefficients(p, "polyint")
    if count_of(constant) != 1:
        raise MatlabError("polyint: K must be a scalar")
    return horzcat(rdivide(stored(c[None]), colon(float(len(c)), -1.0, 1.0)), constant)


@builtin()
def conv(x: Value, y: Value, part: Value = None) -> Value:
    a, b = (floating(computable(v, "conv")) for v in at_one_precision("conv", x, y))
    if not (is_vector(a) and is_vector(b)):
        raise MatlabError("conv: both arguments A and B must be vectors")
    if not (a.size and b.size):
        raise UnsupportedError("conv of an empty vector is not supported")
    m, n = a.size, b.size
    result = np.zeros(m + n - 1, classes.joint_dtype([a, b]))
    first, second = (v.ravel().astype(result.dtype) for v in (a, b))
    for i in range(n):
        result[i : i + m] += complexes.multiply(second[i : i + 1], first)
    wanted = "full" if part is None else option(part, "conv", "full", "same", "valid")
    if wanted != "full":
        result = result[n // 2 : n // 2 + m] if wanted == "same" else result[n - 1 : m]
    model = b if wanted == "full" and n >= m else a
    return stored(result[None] if len(model) == 1 else result[:, None])


@builtin()
def deconv(x: Value, y: Value, *, nargout: int = 1) -> Any:
    dividend, divisor = alike("deconv", x, y)
    if not (is_vector(dividend) and is_vector(divisor) and divisor.data):
        raise MatlabError("deconv: both arguments must be vectors")
    count = len(dividend.data) - len(divisor.data) + 1
    if count < 1:
        return outputs(nargout, 0.0, x)
    entries = _filtered(dividend.data, divisor.data, [1.0] + [0.0] * (count - 1))
    quotient = matrix(entries, *((1, count) if dividend.rows == 1 else (count, 1)))
    product = numeric(conv(y, quotient), "deconv").reshape(dividend.shape)
    return outputs(nargout, quotient, minus(x, stored(product)))


def _filtered(b: list[Element], a: list[Element], signal: list[Element]) -> list[Element]:
    """The transposed direct form, whose state holds what each later output is owed."""
    if not (a and b and a[0]):
        raise MatlabError("filter: the first element of A must be nonzero")
    order = max(len(a), len(b))
    is_recursive = len(a) > 1
    b, a = ([x / a[0] for x in c] + [0.0] * (order - len(c)) for c in (b, a))
    state, result = [0.0] * order, []
    for x in signal:
        y = state[0] + b[0] * x
        for k in range(1, order):
            state[k - 1] = (state[k] - a[k] * y if is_recursive else state[k]) + b[k] * x
        result.append(y)
    return result


@builtin()
def filter_(numerator: Value, denominator: Value, x: Value) -> Value:
    b, a, signal = alike("filter", numerator, denominator, x)
    runs, axis = along(signal.to_numpy(), None, "filter")
    return stored(by_lanes(runs, axis, runs.shape[axis], partial(_filtered, b.data, a.data)))


@builtin()
def poly(x: Value) -> Value:
    zeros = lapack.planar(x if is_vector(x) or not count_of(x) else eig(x), "poly").ravel()
    c = np.zeros(len(zeros) + 1, zeros.dtype)
    c[0] = 1
    for k in range(len(zeros)):
        c[1 : k + 2] -= complexes.multiply(zeros[k : k + 1], c[: k + 1])
    if c.dtype.kind == "c" and np.array_equal(np.sort(zeros), np.sort(zeros.conj())):
        c = c.real  # the zeros come in conjugate pairs
    return stored(c[None])


@builtin()
def roots(p: Value) -> Value:
    c = _coefficients(p, "roots")
    if not lapack.is_finite(c):
        raise MatlabError("roots: inputs must not contain Inf or NaN")
    used = np.flatnonzero(c)
    if not len(used):
        return Matrix([], 0, 0)
    n, zeros = used[-1] - used[0], stored(np.abs(c[used[-1] + 1 :, None]))
    if not n:
        return zeros
    checked_size(n, n)
    companion = np.eye(n, k=-1, dtype=c.dtype)
    companion[0] = complexes.divide(-c[used[0] + 1 : used[-1] + 1], c[used[0], None])
    return vertcat(eig(stored(companion)), zeros)


@builtin()
def polyfit(x: Value, y: Value, degree: Value, *, nargout: int = 1) -> Any:
    scaling = [mean(vec(x)), std(vec(x))] if nargout > 2 else []
    x = rdivide(minus(x, scaling[0]), scaling[1]) if scaling else x
    points, values = alike("polyfit", x, y)
    m, n = len(points.data), as_int(degree, "polyfit: N") + 1
    if m != len(values.data) or n < 1:
        raise MatlabError("polyfit: X and Y must have the same size, and N must not be negative")
    if m < n:
        raise UnsupportedError("polyfit with fewer points than coefficients is not supported")
    checked_length(m, n)
    entries = [scalars.power(t, float(k)) for k in reversed(range(n)) for t in points.data]
    powers, target = matrix(entries, m, n), column_vector(values.data[:])
    if is_precise(points) and nargout <= 1:
        return transpose(mldivide(powers, target))
    q, r = qr(powers, 0.0, nargout=2)
    p = mldivide(r, mtimes(transpose(q), target))
    if nargout <= 1:
        return transpose(p)
    fit = {"R": r, "df": float(m - n), "normr": norm(minus(mtimes(powers, p), target))}
    return transpose(p), Struct(fit), horzcat(*scaling)
