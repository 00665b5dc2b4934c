"""Matrix division, inverses and powers, by the method that Octave picks for each matrix."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from pyport.arithmetic.linear_unrolled import MAX_UNROLLED_ORDER, SAFE_CONDITION, solve_small
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import classes, lapack
from pyport.runtime.algebra.diagonals import diagonal_matrix, diagonal_of, on_diagonal
from pyport.runtime.algebra.factors import (
    MAX_EXACT_SOLVE,
    Lower,
    Real,
    Upper,
    UpperCholesky,
    as_value,
    attempts,
    factorable,
    from_columns,
    triangle,
)
from pyport.runtime.algebra.operators import mtimes, power, rdivide, times
from pyport.runtime.algebra.transposes import ctranspose
from pyport.runtime.lazy import np
from pyport.runtime.precise import alike
from pyport.runtime.storage import numeric, stored
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    Dense,
    Element,
    Matrix,
    Sparse,
    Value,
    as_matrix,
    checked_size,
    column_vector,
    count_of,
    form_of,
    is_numbers,
    nonconformant,
    shape,
)

MAX_EXACT_INVERSE = 128  # up to this order inv, negative powers and chol have Octave's bits


@cache
def sparse_solving() -> Any:
    from pyport.runtime.sparse import solving  # it brings in SciPy

    return solving


def needs_lapack(*values: Value) -> bool:
    """Whether one is complex or single. Octave's order is kept for real doubles only."""
    return any(type(x) is Dense and x.array.dtype.char not in "d?" for x in values)


def is_negligible(rcond: Element) -> bool:
    return rcond + 1 == 1


def _require_matrices(name: str, *values: Value) -> None:
    for value in values:
        if type(value) is Dense and not value.is_plain:
            lapack.planar(value, name)
        elif not is_numbers(value):
            as_matrix(value, name)


def solve_left(a: Value, b: Value) -> Value:
    """``a \\ b``"""
    n = b.rows if type(b) is Matrix and b.cols == 1 else 0
    if 1 < n <= MAX_UNROLLED_ORDER:
        is_plain = type(a) is Dense and a.is_plain and a.array.shape == (n, n)
        small = Matrix(a.array.ravel("F").tolist(), n, n) if is_plain else a
        is_square = type(small) is Matrix and small.kind is DOUBLE and small.rows == n == small.cols
        if is_square and not triangle(small) and (x := solve_small(small.data, b.data)):
            return Matrix(x, n, 1)
    _require_matrices("operator \\", a, b)
    if shape(a)[0] != shape(b)[0]:
        raise nonconformant("operator \\", a, b)
    if type(a) is Sparse or type(b) is Sparse:
        return sparse_solving().solved(a, b)
    (rows, cols), width = shape(a), shape(b)[1]
    checked_size(cols, width)
    if not (rows and cols and width):
        return stored(np.zeros((cols, width)))
    if form_of(a) is DIAGONAL:
        return _divided_by_diagonal(a, b)
    if needs_lapack(a, b):
        return _solved_inexactly(a, b)
    a, b = factorable("operator \\", a, b)
    return _solved(a, b) if rows == cols else lapack.least_squares(a, b)


def solve_right(a: Value, b: Value) -> Value:
    """``a / b``"""
    _require_matrices("operator /", a, b)
    if shape(a)[1] != shape(b)[1]:
        raise nonconformant("operator /", a, b)
    return ctranspose(solve_transposed(b, ctranspose(a)))


def solve_transposed(a: Value, b: Value) -> Value:
    """``a' \\ b`` written so. Octave does not form a triangular a', and that changes the order."""
    _require_matrices("operator \\", a, b)
    is_plain = not needs_lapack(a, b) and Sparse not in (type(a), type(b))
    if is_plain and form_of(a) is not DIAGONAL and 1 < shape(a)[0] == shape(a)[1] == shape(b)[0]:
        square, sides = factorable("operator \\", a, b)
        if count_of(b) and triangle(square):
            return _solved(square, sides, transposed=True)
    return solve_left(ctranspose(a), b)


def _solved(a: Real, b: Real, transposed: bool = False) -> Value:
    if a.shape[0] > MAX_EXACT_SOLVE and not transposed and (quick := _by_lapack(a, b)) is not None:
        return quick
    if type(a) is Dense and a.factors:
        return a.factors.solve(b, transposed)
    for factors in attempts(a):
        if factors.is_well_conditioned():
            if type(a) is Dense and a.shared:  # a loop that solves with it factors it once
                a.factors, factors.matrix = factors, None
            break
        rcond = factors.reciprocal_condition()
        if not is_negligible(rcond):
            break
        lapack.warn_singular(rcond)
        # Octave remembers this of the matrix, and factors it otherwise the next time.
        session.current().inexact.add("a nearly singular system")
        if not all(factors.diagonal()):
            return lapack.least_squares(a, b)
    return factors.solve(b, transposed)


def _solved_inexactly(a: Value, b: Value) -> Value:
    x, y = classes.in_one_class(lapack.planar(a, "operator \\"), lapack.planar(b, "operator \\"))
    if x.shape[0] != x.shape[1]:
        return lapack.least_squares(a, b)
    with lapack.inexactly("a complex or single linear system", x):
        rcond = 1 / lapack.condition(x)
        if rcond < lapack.precision_of(x) / 2:
            lapack.warn_singular(rcond)
        return stored(np.linalg.solve(x, y)) if rcond else lapack.least_squares(a, b)


def _divided_by_diagonal(a: Value, b: Value) -> Value:
    """A zero on the diagonal gives zeros, as least squares would."""
    if type(a) is Matrix is type(b) and a.rows == a.cols and b.cols == 1:
        pairs = zip(
            *(m.data for m in alike("operator \\", b, column_vector(diagonal_of(a)))), strict=True
        )
        return column_vector([x / d if d else 0.0 for x, d in pairs])
    divisors = lapack.planar(a, "operator \\").diagonal()[:, None]
    y = lapack.planar(b, "operator \\")
    if form_of(b) is DIAGONAL:
        y = y.diagonal()[:, None]
    count, size = min(len(divisors), len(y)), (shape(a)[1], shape(b)[1])
    divisors = divisors[:count]
    safe = np.where(divisors == 0, np.ones_like(divisors), divisors)
    quotients = numeric(rdivide(stored(y[:count]), stored(safe)), "operator \\")
    quotients = np.where(divisors == 0, np.zeros_like(quotients), quotients)
    if form_of(b) is DIAGONAL:
        return diagonal_matrix(quotients[:, 0], *size)
    result = np.zeros(size, quotients.dtype, "F")
    result[:count] = quotients
    return stored(result)


def _by_lapack(a: Real, b: Real | None) -> Value:
    """A \\ B, or the inverse for no B. None leaves a doubtful matrix to the exact method."""
    if type(a) is not Dense or triangle(a):
        return None
    square, n = a.array, len(a.array)
    with lapack.inexactly("a large linear system"), suppress(np.linalg.LinAlgError):
        if b is None:
            inverted = np.linalg.inv(square)
            is_safe = np.linalg.norm(square, 1) * np.linalg.norm(inverted, 1) < 1e15
            return stored(inverted) if is_safe else None
        # How far a few arbitrary vectors grow shows the inverse's size, without forming it.
        probes = np.random.default_rng(0).standard_normal((n, 3))
        solutions = np.linalg.solve(square, np.hstack([probes, b.array]))
        growth = np.linalg.norm(square, 1) * np.abs(solutions[:, :3]).sum()
        if growth < SAFE_CONDITION or lapack.condition(square) < 1e15:
            return stored(solutions[:, 3:].copy("F"))
    return None


def inverse(value: Value, *, estimate: bool = False) -> tuple[Value, Element]:
    """The inverse of a full square matrix, and its reciprocal condition.

    Without ``estimate``, the second is just 1 where it is certainly too large for a warning.
    """
    n = shape(value)[0]
    if form_of(value) is DIAGONAL:
        sizes = list(map(abs, diagonal_of(value)))
        if not all(sizes):
            return diagonal_matrix([math.inf] * n, n, n), 0.0
        rcond = min(sizes) / max(sizes) if estimate else 1.0
        return on_diagonal(lambda entries: rdivide(1.0, entries), value), rcond
    if needs_lapack(value):
        x = lapack.planar(value, "inverse")
        with lapack.inexactly("a complex or single inverse", x):
            rcond = 1 / lapack.condition(x)
            return stored(np.linalg.inv(x) if rcond else np.full_like(x, math.inf)), rcond
    (a,) = factorable("inverse", value)
    if n > MAX_EXACT_INVERSE and not estimate and (quick := _by_lapack(a, None)) is not None:
        return quick, 1.0
    factors = next(attempts(a, UpperCholesky))
    quick_enough = not estimate and factors.is_well_conditioned()
    is_triangular = type(factors) in (Upper, Lower)
    rcond = 1.0 if quick_enough or is_triangular else factors.reciprocal_condition()
    if not rcond:
        return stored(np.full((n, n), math.inf)), rcond
    factors.invert()
    result = from_columns(factors.columns)
    if is_triangular and not quick_enough:  # Octave estimates this one from the inverse
        rcond = type(factors)(result).reciprocal_condition()
    return as_value(result), rcond


def matrix_power(a: Value, b: Value) -> Value:
    """``a ^ b``, where one of them is not a scalar."""
    _require_matrices("operator ^", a, b)
    if count_of(a) != 1 != count_of(b):
        raise MatlabError("can't do A ^ B for A and B both matrices")
    if not (count_of(a) and count_of(b)):
        return Matrix([], 0, 0)
    n = shape(a)[0]
    if shape(a) != (n, n) or shape(b)[0] != shape(b)[1]:
        raise MatlabError(
            "for x^y, only square matrix arguments are permitted and one argument must be scalar."
            "  Use .^ for elementwise power."
        )
    if n == 1:
        return of_matrix(b, lambda values: power(a, values), "a number to a matrix power")
    if form_of(a) is DIAGONAL:
        # With an exponent for each entry, a square is not multiplied out.
        exponents = stored(np.repeat(numeric(b, "operator ^"), n, 0))
        return on_diagonal(lambda entries: power(entries, exponents), a)
    exponent = numeric(b, "operator ^").item()
    if type(exponent) is complex or not abs(exponent) < 2**31 or exponent != int(exponent):
        return of_matrix(a, lambda values: power(values, b), "a fractional matrix power")
    if type(a) is Sparse:
        unit = sparse_solving().identity(n, n)
        base = solve_left(a, unit) if exponent < 0 else times(a, 1.0)
        return whole_power(base, abs(int(exponent))) if exponent else unit
    if exponent == 0:
        return diagonal_matrix([1.0] * n, n, n)
    a = times(a, power(b, 0.0))  # a new array, of the class and precision of the two
    if exponent < 0:
        finite = lapack.is_finite(numeric(a, "operator ^"))
        a, rcond = inverse(a)
        if finite and not rcond:
            session.current().warning(
                "inverse: matrix singular to machine precision, rcond = 0", "Octave:singular-matrix"
            )
    return whole_power(a, abs(int(exponent)))


def whole_power(square: Value, exponent: int) -> Value:
    result, remaining = square, exponent - 1
    while remaining:
        if remaining & 1:
            result = mtimes(square, result)
        remaining >>= 1
        if remaining:
            square = mtimes(square, square)
    return result


def of_matrix(value: Value, function: Callable[[Value], Value], what: str) -> Value:
    """A function of a symmetric matrix, through a column of its eigenvalues."""
    a = lapack.planar(value, what)
    if not lapack.is_hermitian(a):
        raise UnsupportedError(f"{what} is supported only for a symmetric matrix")
    values, vectors = lapack.eigen(a, what)
    weights = numeric(function(stored(values[:, None])), what)[:, 0]
    return lapack.recombined(vectors, weights, vectors)
