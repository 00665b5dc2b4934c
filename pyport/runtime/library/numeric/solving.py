"""Inverses, determinants and triangular factors"""

import math
import operator
from collections.abc import Callable
from typing import Any

from pyport.arithmetic import linear
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack, scalars, sums
from pyport.runtime.algebra.diagonals import diagonal_of
from pyport.runtime.algebra.factors import (
    LU,
    MAX_EXACT_SOLVE,
    attempts,
    columns_of,
    factorable,
    from_columns,
    kernels_for,
    one_norm,
    triangle,
)
from pyport.runtime.algebra.infix import mldivide
from pyport.runtime.algebra.linear import MAX_EXACT_INVERSE, inverse, is_negligible, needs_lapack
from pyport.runtime.algebra.operators import rdivide, truth
from pyport.runtime.algebra.transposes import ctranspose, transpose
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import option, outputs, tabulated
from pyport.runtime.library.numeric.predicates import isequal
from pyport.runtime.precise import at_one_precision, computable, epsilon, has_digits, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.storage import floating, numeric, stored
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    EMPTY,
    Matrix,
    Sparse,
    Struct,
    Value,
    as_scalar,
    checked_size,
    count_of,
    is_numbers,
    is_text,
    row_vector,
    shape,
    text,
)


def square_matrix(x: Value, name: str) -> NDArray:
    """Any empty matrix counts as 0 × 0."""
    if is_text(x):
        raise MatlabError(f"{name}: A must be a numeric matrix")
    a = lapack.planar(x, name)
    if not a.size:
        return a.reshape(0, 0)
    if len(a) != a.shape[1]:
        raise MatlabError(f"{name}: A must be a square matrix")
    return a


def _order(x: Value, name: str) -> int:
    """Of a square matrix, without making an array of a small one."""
    if type(x) is Matrix and x.kind is DOUBLE and x.rows == x.cols:
        return x.rows
    return len(square_matrix(x, name))


@builtin("inv", "inverse")
def inv(x: Value, *, nargout: int = 1) -> Any:
    if (n := _order(x, "inverse")) <= 1:
        result = rdivide(*at_one_precision("inverse", 1.0, x)) if n else EMPTY
        return (result, rcond(x)) if nargout > 1 else result
    result, reciprocal = inverse(x, estimate=nargout > 1)
    if nargout > 1:
        session.current().inexact.add("rcond")
        return result, reciprocal
    if is_negligible(reciprocal):
        is_finite = lapack.is_finite(numeric(x, "inverse"))
        if is_finite or needs_lapack(x) or not triangle(*factorable("inverse", x)):
            lapack.warn_singular(reciprocal)
    return result


@builtin()
def rcond(x: Value) -> Value:
    if not _order(x, "rcond"):
        return math.inf
    session.current().inexact.add("rcond")
    return next(attempts(*factorable("rcond", x))).reciprocal_condition()


@builtin()
def det(x: Value) -> Value:
    if (n := _order(x, "det")) <= 1:
        return stored(computable(x, "det")) if n else 1.0
    if needs_lapack(x) or (n > MAX_EXACT_SOLVE and x.form is None and not has_digits(x)):
        with lapack.inexactly("det", a := computable(x, "det")):
            return stored(np.linalg.det(a).reshape(1, 1))
    (real,) = factorable("det", x)
    if real.form is DIAGONAL:
        return math.prod(diagonal_of(real))
    return next(attempts(real)).determinant()


@builtin()
def trace(x: Value) -> Value:
    a = floating(computable(x, "trace"))
    if a.ndim > 2 or len(a) != a.shape[1]:
        raise MatlabError("trace: only valid on square matrix")
    return stored(a if a.size == 1 else sums.total(a.diagonal()[:, None], 0))


@builtin()
def linsolve(a: Value, b: Value, options: Value = None) -> Value:
    if options is None:
        return mldivide(a, b)
    if type(options) is not Struct:
        raise MatlabError("linsolve: OPTS must be a struct")
    known = "ut", "lt", "transa", "sym", "posdef", "rect"
    chosen = {
        option(text(name), "linsolve", *known) for name, x in options.fields.items() if truth(x)
    }
    session.current().inexact.add("linsolve with options")
    square = lapack.planar(a, "linsolve")
    if chosen & {"sym", "posdef"} and not lapack.is_hermitian(square):
        raise UnsupportedError("linsolve: SYM and POSDEF are supported for a symmetric matrix")
    if chosen & {"ut", "lt"}:  # the other triangle is never read
        a = stored(np.triu(square) if "ut" in chosen else np.tril(square))
    return mldivide(ctranspose(a) if "transa" in chosen else a, b)


@builtin()
def chol(x: Value, side: Value = None, *, nargout: int = 1) -> Any:
    a = square_matrix(x, "chol")
    lower = side is not None and option(side, "chol", "lower", "upper") == "lower"
    if not a.size:
        return outputs(nargout, EMPTY, 0.0)
    if needs_lapack(x) or (len(a) > MAX_EXACT_INVERSE and a.dtype.kind != "O"):
        with lapack.inexactly("chol of a large, complex or single matrix", a):
            factor = _leading_cholesky(a if lower else lapack.adjoint(a))
        factor = factor if lower else lapack.adjoint(factor)
    else:
        (real,) = factorable("chol", x)
        columns, kernels = columns_of(real), kernels_for(real)
        done = (kernels.cholesky_lower if lower else kernels.cholesky_upper)(columns, scalars.sqrt)
        factor = numeric(from_columns(columns), "chol")[:done, :done]
        factor = np.tril(factor) if lower else np.triu(factor)
    if len(factor) < len(a) and nargout <= 1:
        raise MatlabError("chol: input matrix must be positive definite")
    return outputs(nargout, stored(factor), len(factor) + 1.0 if len(factor) < len(a) else 0.0)


def _leading_cholesky(a: NDArray) -> NDArray:
    """The lower factor of the largest leading block that has one, found by bisection."""
    factor, bad, order = a[:0, :0], len(a) + 1, len(a)
    while order > len(factor):
        try:
            attempt = np.linalg.cholesky(a[:order, :order])
        except np.linalg.LinAlgError:
            attempt = None
        if attempt is None or np.isnan(attempt[-1, -1]):
            bad = order
        else:
            factor = attempt
        order = (len(factor) + bad) // 2
    return factor


@builtin()
def lu(x: Value, form: Value = None, *, nargout: int = 1) -> Any:
    (a,) = factorable("lu", x)
    if form is not None:
        option(form, "lu", "vector")
    if not count_of(a):
        return outputs(nargout, EMPTY, EMPTY, EMPTY)
    factors = LU(a)
    both = numeric(from_columns(factors.columns), "lu")
    if nargout <= 1:
        return stored(both)
    order, count = list(range(len(both))), min(both.shape)
    linear.exchange([order], factors.exchanges)
    lower, upper = np.tril(both[:, :count]), stored(np.triu(both[:count]))
    np.fill_diagonal(lower, 1.0)
    if nargout == 2:
        return stored(lower[np.argsort(order)]), upper
    checked_size(len(order), len(order) if form is None else 1)
    permutation = np.eye(len(order))[order] if form is None else np.array([order]) + 1.0
    return stored(lower), upper, stored(permutation)


@builtin()
def rref(x: Value, tolerance: Value = None, *, nargout: int = 1) -> Any:
    a = numbers(x, "rref")
    if not a.data:
        raise UnsupportedError("rref of an empty matrix is not supported")
    least = epsilon(a.data[0]) * max(a.rows, a.cols) * one_norm(transpose(a))
    if tolerance is not None:
        least = as_scalar(tolerance, "rref: TOL")
    rows = [a.row(i) for i in range(a.rows)]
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
    reduced = tabulated(a.rows, a.cols, lambda i, j: rows[i - 1][j - 1])
    return outputs(nargout, reduced, row_vector(pivots) if pivots else EMPTY)


def _structure_test(name: str, may_be_filled: Callable[[NDArray, NDArray], NDArray]) -> None:
    @builtin(name)
    def test(x: Value) -> Value:
        if not _is_matrix(x):
            return False
        places = (x.matrix if type(x) is Sparse else numeric(x, name)).nonzero()
        return bool(may_be_filled(*places).all())


def _is_matrix(x: Value) -> bool:
    return is_numbers(x) and not is_text(x) and len(shape(x)) == 2


_structure_test("isdiag", operator.eq)
_structure_test("istriu", operator.le)
_structure_test("istril", operator.ge)


builtin("issymmetric")(lambda x: _is_matrix(x) and isequal(x, transpose(x)))
builtin("ishermitian")(lambda x: _is_matrix(x) and isequal(x, ctranspose(x)))
