"""Polynomials"""

from itertools import dropwhile
from operator import not_

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import lapack
from pyport.runtime.algebra.infix import mldivide
from pyport.runtime.algebra.operators import mtimes, transpose
from pyport.runtime.algebra.scalars import power
from pyport.runtime.library.numeric.arguments import (
    dimension,
    extent,
    from_lanes,
    is_vector,
    lanes,
    mapped,
    option,
)
from pyport.runtime.library.numeric.decompositions import eig, qr
from pyport.runtime.precise import alike, is_precise, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    Element,
    Matrix,
    Value,
    as_int,
    as_matrix,
    as_scalar,
    checked_size,
    column_vector,
    row_vector,
)


def _coefficients(p: Value, name: str) -> list[Element]:
    a = numbers(p, name)
    if a.data and not is_vector(a):
        raise MatlabError(f"{name}: the coefficients must be a vector")
    return a.data


@builtin()
def polyval(p: Value, x: Value) -> Value:
    leading, *rest = _coefficients(p, "polyval") or [0.0]

    def horner(t: Element) -> Element:
        result = leading
        for coefficient in rest:
            result = result * t + coefficient
        return result

    return horner(x) if type(x) is float else mapped(horner, numbers(x, "polyval"))


@builtin()
def polyder(p: Value) -> Value:
    c = _coefficients(p, "polyder")
    if not c:
        raise MatlabError("polyder: the coefficients must be a vector")
    return row_vector([x * (len(c) - i) for i, x in enumerate(c[:-1], 1)] or [0.0])


@builtin()
def polyint(p: Value, constant: Value = 0.0) -> Value:
    c = _coefficients(p, "polyint")
    return row_vector([x / (len(c) - i) for i, x in enumerate(c)] + [as_scalar(constant, "K")])


def _convolved(a: list[Element], b: list[Element]) -> list[Element]:
    result = [0.0] * (len(a) + len(b) - 1)
    for i, x in enumerate(b):
        for j, y in enumerate(a):
            result[i + j] += x * y
    return result


@builtin()
def conv(x: Value, y: Value, part: Value = None) -> Value:
    a, b = alike("conv", x, y)
    if not (is_vector(a) and is_vector(b)):
        raise MatlabError("conv: both arguments A and B must be vectors")
    if not (a.data and b.data):
        raise UnsupportedError("conv of an empty vector is not supported")
    result, m, n = _convolved(a.data, b.data), len(a.data), len(b.data)
    wanted = "full" if part is None else option(part, "conv", "full", "same", "valid")
    if wanted != "full":
        result = result[n // 2 : n // 2 + m] if wanted == "same" else result[n - 1 : m]
    model = b if wanted == "full" and n >= m else a
    return (row_vector if model.rows == 1 else column_vector)(result)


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
    along = dimension(signal, None, "filter")
    runs = [_filtered(b.data, a.data, lane) for lane in lanes(signal, along)]
    return from_lanes(signal, along, runs, extent(signal, along))


@builtin()
def poly(x: Value) -> Value:
    a = numbers(x, "poly")
    zeros = a.data if is_vector(a) or not a.data else as_matrix(eig(a), "poly").data
    c: list[Element] = [1.0]
    for zero in zeros:
        c = [1.0, *(p - zero * q for p, q in zip([*c[1:], 0.0], c, strict=True))]
    return row_vector(c)


@builtin()
def roots(p: Value) -> Value:
    c = list(dropwhile(not_, _coefficients(p, "roots")))
    if not lapack.is_finite(Matrix(c, 1, len(c))):
        raise MatlabError("roots: inputs must not contain Inf or NaN")
    found: list[Element] = []
    while c and not c[-1]:
        found.append(abs(c.pop()))
    n = len(c) - 1
    if n > 0:
        companion = Matrix([0.0] * checked_size(n, n), n, n)
        companion.data[1 :: n + 1] = [1.0] * (n - 1)
        companion.data[::n] = [-x / c[0] for x in c[1:]]
        found = as_matrix(eig(companion.unboxed()), "roots").data + found
    return column_vector(found) if c else Matrix([], 0, 0)


@builtin()
def polyfit(x: Value, y: Value, degree: Value) -> Value:
    points, values = alike("polyfit", x, y)
    m, n = len(points.data), as_int(degree, "polyfit: N") + 1
    if m != len(values.data) or n < 1:
        raise MatlabError("polyfit: X and Y must have the same size, and N must not be negative")
    if m < n:
        raise UnsupportedError("polyfit with fewer points than coefficients is not supported")
    checked_size(m, n)
    powers = Matrix([power(t, float(k)) for k in reversed(range(n)) for t in points.data], m, n)
    target = column_vector(values.data[:])
    if is_precise(powers):
        return transpose(mldivide(powers.unboxed(), target))
    q, r = qr(powers, 0.0, nargout=2)
    return transpose(mldivide(r, mtimes(transpose(q), target)))
