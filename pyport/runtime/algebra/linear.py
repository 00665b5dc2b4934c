"""Matrix division, inverses and powers, by the method that Octave picks for each matrix."""

import math
import operator
from typing import Any

from pyport.arithmetic import linear
from pyport.arithmetic.linear_unrolled import MAX_UNROLLED_ORDER, solve_small
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack, scalars
from pyport.runtime.algebra.factors import (
    Lower,
    Upper,
    UpperCholesky,
    attempts,
    kernels_for,
    triangle,
)
from pyport.runtime.algebra.operators import diagonal_slice, transpose
from pyport.runtime.algebra.products import product
from pyport.runtime.precise import alike, is_precise
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    Element,
    Matrix,
    Value,
    checked_size,
    nonconformant,
)
from pyport.runtime.vpa import to_float

# Up to these orders the bits are Octave's. Above them, LAPACK is used for its speed.
MAX_EXACT_SOLVE = 500  # \, / and det
MAX_EXACT_INVERSE = 128  # inv, negative powers and chol


def diagonal_matrix(entries: list[Element], rows: int, cols: int) -> Value:
    data = [0.0] * checked_size(rows, cols)
    data[: len(entries) * (rows + 1) : rows + 1] = entries
    return Matrix(data, rows, cols, DOUBLE, DIAGONAL if data else None).unboxed()


def diagonal_of(a: Matrix) -> list[Element]:
    return a.data[diagonal_slice(a)]


def is_beyond(a: Matrix, order: int) -> bool:
    return a.rows > order and not is_precise(a)


def warn_singular(rcond: Element) -> None:
    detail = f", rcond = {to_float(rcond):g}" if rcond else ""
    identifier = "Octave:nearly-singular-matrix" if rcond else "Octave:singular-matrix"
    session.current().warning(f"matrix singular to machine precision{detail}", identifier)


def is_negligible(rcond: Element) -> bool:
    return rcond + 1 == 1


def solve_left(a: Matrix, b: Matrix) -> Value:
    """``a \\ b``"""
    if a.rows != b.rows:
        raise nonconformant("operator \\", a, b)
    is_small = b.cols == 1 < a.rows == a.cols <= MAX_UNROLLED_ORDER and a.kind is DOUBLE
    if is_small and not triangle(a) and (x := solve_small(a.data, b.data)):
        return Matrix(x, a.rows, 1)
    a, b = alike("operator \\", a, b)
    return _solved(a, b)


def solve_right(a: Matrix, b: Matrix) -> Value:
    """``a / b``"""
    if a.cols != b.cols:
        raise nonconformant("operator /", a, b)
    return transpose(solve_transposed(b, transpose(a)))


def solve_transposed(a: Matrix, b: Matrix) -> Value:
    """``a' \\ b`` written so. Octave does not form a triangular a', and that changes the order."""
    if a.form is not DIAGONAL and 1 < a.rows == a.cols == b.rows:
        a, b = alike("operator \\", a, b)
        if b.data and triangle(a):
            return _solved(a, b, transposed=True)
    return solve_left(transpose(a), b)


def _solved(a: Matrix, b: Matrix, transposed: bool = False) -> Value:
    if not (a.data and b.data):
        return Matrix([0.0] * checked_size(a.cols, b.cols), a.cols, b.cols).unboxed()
    if a.form is DIAGONAL:
        return _divided_by_diagonal(a, b)
    if a.rows != a.cols:
        return lapack.least_squares(a, b)
    if a.rows > MAX_EXACT_SOLVE and not transposed and (quick := _by_lapack(a, b)) is not None:
        return quick
    for factors in attempts(a, kernels_for(a)):
        if factors.is_well_conditioned():
            break
        rcond = factors.reciprocal_condition()
        if not is_negligible(rcond):
            break
        warn_singular(rcond)
        if not all(factors.diagonal()):
            return lapack.least_squares(a, b)
    return Matrix(factors.solve(b.data, transposed), b.rows, b.cols).unboxed()


def _divided_by_diagonal(a: Matrix, b: Matrix) -> Value:
    """A zero on the diagonal gives zeros, as least squares would."""
    divisors = diagonal_of(a)
    if b.form is DIAGONAL:
        pairs = zip(diagonal_of(b), divisors, strict=False)
        return diagonal_matrix([x / d if d else 0.0 for x, d in pairs], a.cols, b.cols)
    data = [0.0] * checked_size(a.cols, b.cols)
    for i, divisor in enumerate(divisors):
        if divisor:
            data[i :: a.cols] = [x / divisor for x in b.row(i)]
    return Matrix(data, a.cols, b.cols).unboxed()


def _by_lapack(a: Matrix, b: Matrix | None) -> Matrix | None:
    """A \\ B, or the inverse for no B. None leaves a doubtful matrix to the exact method."""
    if is_precise(a) or triangle(a):
        return None
    with lapack.numpy_for("a large linear system") as np:
        square = lapack.to_array(a)
        try:
            inverted = np.linalg.inv(square)
        except np.linalg.LinAlgError:
            return None
        if not np.linalg.norm(square, 1) * np.linalg.norm(inverted, 1) < 1e15:
            return None
        result = inverted if b is None else np.linalg.solve(square, lapack.to_array(b))
    return lapack.from_array(result)


def inverse(a: Matrix, *, estimate: bool = False) -> tuple[Value, Element]:
    """The inverse of a square matrix of one precision, and its reciprocal condition.

    Without ``estimate``, the second is just 1 where it is certainly too large for a warning.
    """
    n = a.rows
    if a.form is DIAGONAL:
        diagonal = diagonal_of(a)
        if not all(diagonal):
            return diagonal_matrix([math.inf] * n, n, n), 0.0
        sizes = list(map(abs, diagonal))
        rcond = min(sizes) / max(sizes) if estimate else 1.0
        return diagonal_matrix([1 / x for x in diagonal], n, n), rcond
    if n > MAX_EXACT_INVERSE and not estimate and (quick := _by_lapack(a, None)) is not None:
        return quick, 1.0
    factors = next(attempts(a, linear, UpperCholesky))
    quick_enough = not estimate and factors.is_well_conditioned()
    is_triangular = type(factors) in (Upper, Lower)
    rcond = 1.0 if quick_enough or is_triangular else factors.reciprocal_condition()
    if not rcond:
        return Matrix([math.inf] * (n * n), n, n), rcond
    factors.invert()
    result = Matrix(linear.entries(factors.columns), n, n)
    if is_triangular and not quick_enough:  # Octave estimates this one from the inverse
        rcond = type(factors)(result, linear).reciprocal_condition()
    return result, rcond


def matrix_power(a: Matrix, b: Matrix) -> Value:
    """``a ^ b``, where one of them is not a scalar."""
    if len(a.data) != 1 != len(b.data):
        raise MatlabError("can't do A ^ B for A and B both matrices")
    if not (a.data and b.data):
        return Matrix([], 0, 0)
    if a.rows != a.cols or b.rows != b.cols:
        raise MatlabError(
            "for x^y, only square matrix arguments are permitted and one argument must be scalar."
            "  Use .^ for elementwise power."
        )
    a, b = alike("operator ^", a, b)
    if len(a.data) == 1:
        return of_symmetric(b, lambda x: scalars.power(a.data[0], x), "a number to a matrix power")
    exponent, n = b.data[0], a.rows
    if a.form is DIAGONAL:
        return diagonal_matrix([scalars.power(x, exponent) for x in diagonal_of(a)], n, n)
    if not abs(exponent) < 2**31 or exponent != int(exponent):
        return of_symmetric(a, lambda x: scalars.power(x, exponent), "a fractional matrix power")
    if exponent == 0:
        return diagonal_matrix([1.0] * n, n, n)
    if exponent < 0:
        finite = lapack.is_finite(a)
        a, rcond = inverse(a)
        if finite and not rcond:
            session.current().warning(
                "inverse: matrix singular to machine precision, rcond = 0", "Octave:singular-matrix"
            )
    return _whole_power(a, abs(int(exponent)))


def _whole_power(square: Matrix, exponent: int) -> Matrix:
    result, remaining = Matrix(square.data[:], square.rows, square.cols), exponent - 1
    while remaining:
        if remaining & 1:
            result = product(square, result)
        remaining >>= 1
        if remaining:
            square = product(square, square)
    return result


def is_symmetric(a: Matrix) -> bool:
    return a.rows == a.cols and all(map(operator.eq, a.data, transpose(a).data))


def of_symmetric(a: Matrix, function: Any, what: str) -> Value:
    """A function of a matrix, through its eigenvalues."""
    if not is_symmetric(a):
        raise UnsupportedError(f"{what} is supported only for a symmetric matrix")
    values, vectors = lapack.symmetric_eigen(a, what)
    return lapack.recombined(vectors, list(map(function, values)), vectors)
