"""Inverses, determinants and triangular factors"""

import math
import operator
from collections.abc import Callable
from typing import Any

from pyport.arithmetic import linear, ordered
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack, scalars
from pyport.runtime.algebra.factors import LU, attempts, kernels_for, one_norm, triangle
from pyport.runtime.algebra.infix import mldivide
from pyport.runtime.algebra.linear import (
    MAX_EXACT_INVERSE,
    MAX_EXACT_SOLVE,
    diagonal_of,
    inverse,
    is_beyond,
    is_negligible,
    is_symmetric,
    warn_singular,
)
from pyport.runtime.algebra.operators import transpose
from pyport.runtime.library.numeric.arguments import from_lanes, lanes, option, outputs, tabulated
from pyport.runtime.precise import epsilon, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    EMPTY,
    LOGICAL,
    Matrix,
    Value,
    as_matrix,
    as_scalar,
    class_of,
    is_text,
    matrix,
    row_vector,
)


def square_matrix(x: Value, name: str) -> Matrix:
    """Any empty matrix counts as 0 × 0."""
    if is_text(x):
        raise MatlabError(f"{name}: A must be a numeric matrix")
    a = numbers(x, name)
    if not a.data:
        return Matrix([], 0, 0)
    if a.rows != a.cols:
        raise MatlabError(f"{name}: A must be a square matrix")
    return a


@builtin("inv", "inverse")
def inv(x: Value, *, nargout: int = 1) -> Any:
    a = square_matrix(x, "inverse")
    if len(a.data) <= 1:
        if nargout > 1:
            return matrix([scalars.divide(1.0, v) for v in a.data], a.rows, a.cols), rcond(a)
        return scalars.divide(1.0, a.data[0]) if a.data else a
    result, reciprocal = inverse(a, estimate=nargout > 1)
    if nargout > 1:
        session.current().inexact.add("rcond")
        return result, reciprocal
    if is_negligible(reciprocal) and (lapack.is_finite(a) or not triangle(a)):
        warn_singular(reciprocal)
    return result


@builtin()
def rcond(x: Value) -> Value:
    a = square_matrix(x, "rcond")
    if not a.data:
        return math.inf
    session.current().inexact.add("rcond")
    return next(attempts(a, kernels_for(a))).reciprocal_condition()


@builtin()
def det(x: Value) -> Value:
    a = square_matrix(x, "det")
    if len(a.data) <= 1:
        return a.data[0] if a.data else 1.0
    if a.form is DIAGONAL:
        return math.prod(diagonal_of(a))
    if is_beyond(a, MAX_EXACT_SOLVE):
        with lapack.numpy_for("det") as np:
            return float(np.linalg.det(lapack.to_array(a)))
    return next(attempts(a, kernels_for(a))).determinant()


@builtin()
def trace(x: Value) -> Value:
    a = numbers(x, "trace")
    return a.data[0] if len(a.data) == 1 else ordered.total(diagonal_of(a))


@builtin()
def linsolve(a: Value, b: Value) -> Value:
    return mldivide(a, b)


@builtin()
def chol(x: Value, side: Value = None, *, nargout: int = 1) -> Any:
    a = square_matrix(x, "chol")
    lower = side is not None and option(side, "chol", "lower", "upper") == "lower"
    if not a.data:
        return outputs(nargout, a, 0.0)
    is_large = is_beyond(a, MAX_EXACT_INVERSE)
    if is_large:  # only the lower factorisation has a quick form
        session.current().inexact.add("chol of a large matrix")
    if lower or is_large:
        kernels = kernels_for(a)
        factor = kernels.columns((a if lower else transpose(a)).data, a.rows)
        done = kernels.cholesky_lower(factor, scalars.sqrt)
        columns = lanes(Matrix(kernels.entries(factor), a.rows, a.rows), 2)
    else:
        columns = lanes(a, 1)
        done = linear.cholesky_upper(columns, scalars.sqrt)
    if done < a.rows and nargout <= 1:
        raise MatlabError("chol: input matrix must be positive definite")
    upper = tabulated(done, done, lambda i, j: columns[j - 1][i - 1] if i <= j else 0.0)
    failed_at = done + 1.0 if done < a.rows else 0.0
    return outputs(nargout, transpose(upper) if lower else upper, failed_at)


@builtin()
def lu(x: Value, form: Value = None, *, nargout: int = 1) -> Any:
    a = numbers(x, "lu")
    if form is not None:
        option(form, "lu", "vector")
    if not a.data:
        return outputs(nargout, *[Matrix([], 0, 0)] * 3)
    factors = LU(a, kernels_for(a))
    both, m, n = factors.kernels.entries(factors.columns), a.rows, a.cols
    if nargout <= 1:
        return matrix(both, m, n)
    order = list(range(1, m + 1))
    linear.exchange([order], factors.exchanges)

    def lower(i: int, j: int) -> Value:
        return both[(j - 1) * m + i - 1] if i > j else float(i == j)

    upper = tabulated(min(m, n), n, lambda i, j: both[(j - 1) * m + i - 1] if i <= j else 0.0)
    if nargout == 2:
        place = {row: i for i, row in enumerate(order, 1)}
        return tabulated(m, min(m, n), lambda i, j: lower(place[i], j)), upper
    if form is None:
        permutation = tabulated(m, m, lambda i, j: float(order[i - 1] == j))
    else:
        permutation = row_vector(list(map(float, order)))
    return tabulated(m, min(m, n), lower), upper, permutation


@builtin()
def rref(x: Value, tolerance: Value = None, *, nargout: int = 1) -> Any:
    a = numbers(x, "rref")
    if not a.data:
        raise UnsupportedError("rref of an empty matrix is not supported")
    least = epsilon(a.data[0]) * max(a.rows, a.cols) * one_norm(transpose(a))
    if tolerance is not None:
        least = as_scalar(tolerance, "rref: TOL")
    rows = lanes(a, 2)
    pivots: list[float] = []
    for j in range(a.cols):
        top = len(pivots)
        if top == a.rows:
            break
        sizes = [abs(row[j]) for row in rows[top:]]
        if max(sizes) <= least:
            for row in rows[top:]:
                row[j] = 0.0
            continue
        best = top + sizes.index(max(sizes))
        rows[top][j:], rows[best][j:] = rows[best][j:], rows[top][j:]
        leading = [scalars.divide(entry, rows[top][j]) for entry in rows[top][j:]]
        start = 0.0 if a.rows > 2 and len(leading) > 1 else -0.0  # a matrix product starts at +0
        for row in rows:
            row[j:] = [p - (start + row[j] * q) for p, q in zip(row[j:], leading, strict=True)]
        rows[top][j:] = leading
        pivots.append(j + 1.0)
    return outputs(nargout, from_lanes(a, 2, rows, a.cols), row_vector(pivots) if pivots else EMPTY)


def _structure_test(name: str, may_be_filled: Callable[[int, int], bool]) -> None:
    @builtin(name)
    def test(x: Value) -> Value:
        if class_of(x) not in (DOUBLE, LOGICAL):
            return False
        a = as_matrix(x, name)
        return all(may_be_filled(k % a.rows, k // a.rows) for k, v in enumerate(a.data) if v)


_structure_test("isdiag", operator.eq)
_structure_test("istriu", operator.le)
_structure_test("istril", operator.ge)


@builtin("issymmetric", "ishermitian")
def issymmetric(x: Value) -> Value:
    return class_of(x) in (DOUBLE, LOGICAL) and is_symmetric(as_matrix(x, "issymmetric"))
