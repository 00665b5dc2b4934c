"""Eigenvalues, singular values and rank"""

import math
from collections.abc import Callable
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack, scalars
from pyport.runtime.algebra.linear import diagonal_matrix, diagonal_of, is_symmetric, of_symmetric
from pyport.runtime.library.numeric.arguments import option, outputs
from pyport.runtime.library.numeric.elementary import exp
from pyport.runtime.library.numeric.norms import norm
from pyport.runtime.library.numeric.solving import inv, square_matrix
from pyport.runtime.precise import doubles, epsilon, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    DIAGONAL,
    Element,
    Matrix,
    Value,
    as_scalar,
    checked_size,
    column_vector,
    is_text,
    matrix,
)
from pyport.runtime.vpa import complex_result


@builtin()
def eig(x: Value, form: Value = None, *, nargout: int = 1) -> Any:
    if form is not None and not is_text(form):
        raise UnsupportedError("the generalised eigenvalue problem is not supported")
    usual = "vector" if nargout <= 1 else "matrix"
    layout = usual if form is None else option(form, "eig", "vector", "matrix")
    a = square_matrix(x, "eig")
    if not a.data:
        return outputs(nargout, a, a)
    if is_symmetric(a) or not lapack.is_finite(a):
        values, vectors = lapack.symmetric_eigen(a, "eig")
    else:
        with lapack.numpy_for("eig") as np:
            found, directions = np.linalg.eig(lapack.to_array(doubles(a, "an unsymmetric eig")))
            if found.imag.any():
                raise complex_result("finding these eigenvalues or roots")
        values, vectors = found.real.tolist(), lapack.from_array(directions.real)
    laid = column_vector(values) if layout == "vector" else diagonal_matrix(values, a.rows, a.rows)
    return laid if nargout <= 1 else (vectors.unboxed(), laid)


def _is_economical(flag: Value, name: str) -> bool:
    if is_text(flag):
        option(flag, name, "econ", "0")
    elif flag is not None and as_scalar(flag, name) != 0:
        raise UnsupportedError(f"{name}: the second argument must be 0 or 'econ'")
    return flag is not None


def _not_empty(a: Matrix, name: str) -> Matrix:
    if not a.data:
        raise UnsupportedError(f"{name} of an empty matrix is not supported")
    return a


def _notice_other_basis(what: str) -> None:
    session.current().notice(f"note: {what} may give other signs, or another basis, than Octave's")


@builtin()
def svd(x: Value, economy: Value = None, *, nargout: int = 1) -> Any:
    a, full = numbers(x, "svd"), not _is_economical(economy, "svd")
    if nargout <= 1:
        return column_vector(lapack.singular_values(a, "svd"))
    if a.rows < a.cols:
        full = full or not is_text(economy)  # 0, unlike 'econ', trims only a tall matrix
    _notice_other_basis("svd")
    u, values, v = lapack.singular_triple(_not_empty(a, "svd"), "svd", full=full)
    return u.unboxed(), diagonal_matrix(values, u.cols, v.cols), v.unboxed()


@builtin()
def qr(x: Value, economy: Value = None, *, nargout: int = 1) -> Any:
    if nargout < 2:
        raise UnsupportedError("qr is supported with two outputs: [Q, R] = qr(A)")
    a, full = _not_empty(doubles(x, "qr"), "qr"), not _is_economical(economy, "qr")
    checked_size(a.rows, a.rows if full else 1)
    with lapack.numpy_for("qr") as np:
        factors = np.linalg.qr(lapack.to_array(a), "complete" if full else "reduced")
    q, r = (lapack.from_array(factor).unboxed() for factor in factors)
    return q, r


def _rank(a: Matrix, values: list[Element], tolerance: Value) -> int:
    least = lapack.rank_tolerance(a, values) if tolerance is None else as_scalar(tolerance, "TOL")
    return sum(value > least for value in values)


@builtin()
def rank(x: Value, tolerance: Value = None) -> Value:
    a = numbers(x, "rank")
    return float(_rank(a, lapack.singular_values(a, "rank"), tolerance))


@builtin()
def pinv(x: Value, tolerance: Value = 0.0) -> Value:
    a, least = numbers(x, "pinv"), as_scalar(tolerance, "pinv: TOL")
    if least < 0:
        raise MatlabError("pinv: tolerance must be greater than zero")
    if not a.data:
        return Matrix([], a.cols, a.rows)
    if a.form is not DIAGONAL:
        if not lapack.is_finite(a):
            return matrix([math.nan] * len(a.data), a.cols, a.rows)
        return lapack.pseudoinverse(a, "pinv", least).unboxed()
    diagonal = diagonal_of(a)
    least = least or lapack.rank_tolerance(a, [max(map(abs, diagonal))])
    return diagonal_matrix(
        [1 / d if d and abs(d) >= least else 0.0 for d in diagonal], a.cols, a.rows
    )


@builtin()
def cond(x: Value, p: Value = 2.0) -> Value:
    a = numbers(x, "cond")
    if not a.data:
        return 0.0
    if is_text(p) or as_scalar(p, "cond: P") != 2:
        inverted, reciprocal = inv(a, nargout=2)
        return norm(a.unboxed(), p) * norm(inverted, p) if reciprocal else math.inf
    values = lapack.singular_values(a, "cond")
    return values[0] / values[-1] if values[-1] else math.inf


@builtin()
def null(x: Value, tolerance: Value = None) -> Value:
    a = _not_empty(numbers(x, "null"), "null")
    if is_text(tolerance):
        option(tolerance, "null")
    _, values, v = lapack.singular_triple(a, "null", full=True)
    kept, noise = _rank(a, values, tolerance), epsilon(values[0])
    if kept < v.cols:
        _notice_other_basis("null")
    basis = [0.0 if abs(entry) < noise else entry for entry in v.data[kept * v.rows :]]
    return matrix(basis, v.rows, v.cols - kept)


def _matrix_function(name: str, function: Callable[[Element], Element]) -> None:
    @builtin(name)
    def apply(x: Value) -> Value:
        a = square_matrix(x, name)
        if a.form is DIAGONAL or len(a.data) <= 1:
            return diagonal_matrix(list(map(function, diagonal_of(a))), a.rows, a.rows)
        return of_symmetric(a, function, name)


_matrix_function("expm", exp)
_matrix_function("sqrtm", scalars.sqrt)
