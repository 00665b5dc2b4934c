"""Eigenvalues, singular values and rank"""

import math
from collections.abc import Callable
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack
from pyport.runtime.algebra.diagonals import diagonal_matrix, on_diagonal
from pyport.runtime.algebra.linear import of_matrix
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import option, outputs
from pyport.runtime.library.numeric.elementary import exp, sqrt
from pyport.runtime.library.numeric.norms import norm
from pyport.runtime.library.numeric.solving import inv, square_matrix
from pyport.runtime.registry import builtin
from pyport.runtime.storage import stored
from pyport.runtime.values import (
    DIAGONAL,
    EMPTY,
    Value,
    as_scalar,
    checked_size,
    form_of,
    is_text,
)


@builtin()
def eig(x: Value, form: Value = None, *, nargout: int = 1) -> Any:
    if form is not None and not is_text(form):
        raise UnsupportedError("the generalised eigenvalue problem is not supported")
    usual = "vector" if nargout <= 1 else "matrix"
    layout = usual if form is None else option(form, "eig", "vector", "matrix")
    a = square_matrix(x, "eig")
    if not a.size:
        return outputs(nargout, EMPTY, EMPTY)
    values, vectors = lapack.eigen(a, "eig", vectors=nargout > 1)
    laid = stored(values[:, None]) if layout == "vector" else diagonal_matrix(values, *a.shape)
    return laid if nargout <= 1 else (stored(vectors), laid)


def _is_economical(flag: Value, name: str) -> bool:
    if is_text(flag):
        option(flag, name, "econ", "0")
    elif flag is not None and as_scalar(flag, name) != 0:
        raise UnsupportedError(f"{name}: the second argument must be 0 or 'econ'")
    return flag is not None


def _not_empty(a: NDArray, name: str) -> NDArray:
    if not a.size:
        raise UnsupportedError(f"{name} of an empty matrix is not supported")
    return a


def _notice_other_basis(what: str) -> None:
    session.current().notice(f"note: {what} may give other signs, or another basis, than Octave's")


@builtin()
def svd(x: Value, economy: Value = None, *, nargout: int = 1) -> Any:
    a, full = lapack.planar(x, "svd"), not _is_economical(economy, "svd")
    if nargout <= 1:
        return stored(lapack.singular_values(a, "svd")[:, None])
    if len(a) < a.shape[1]:
        full = full or not is_text(economy)  # 0, unlike 'econ', trims only a tall matrix
    _notice_other_basis("svd")
    u, values, v = lapack.singular_triple(_not_empty(a, "svd"), "svd", full=full)
    return stored(u), diagonal_matrix(values, u.shape[1], v.shape[1]), stored(v)


@builtin()
def qr(x: Value, economy: Value = None, *, nargout: int = 1) -> Any:
    if nargout < 2:
        raise UnsupportedError("qr is supported with two outputs: [Q, R] = qr(A)")
    a, full = _not_empty(lapack.planar(x, "qr"), "qr"), not _is_economical(economy, "qr")
    if a.dtype.kind == "O":
        raise UnsupportedError("qr is not supported at N digits: it works in doubles only")
    checked_size(len(a), len(a) if full else 1)
    with lapack.inexactly("qr", a):
        return tuple(map(stored, np.linalg.qr(a, "complete" if full else "reduced")))


def _rank(a: NDArray, values: NDArray, tolerance: Value) -> int:
    least = lapack.rank_tolerance(a, values) if tolerance is None else as_scalar(tolerance, "TOL")
    return int(np.count_nonzero(values > least))


@builtin()
def rank(x: Value, tolerance: Value = None) -> Value:
    a = lapack.planar(x, "rank")
    return float(_rank(a, lapack.singular_values(a, "rank"), tolerance))


@builtin()
def pinv(x: Value, tolerance: Value = 0.0) -> Value:
    a, least = lapack.planar(x, "pinv"), as_scalar(tolerance, "pinv: TOL")
    if least < 0:
        raise MatlabError("pinv: tolerance must be greater than zero")
    if form_of(x) is DIAGONAL:
        sizes = np.abs(a.diagonal())
        kept = (sizes != 0) & (sizes >= (least or lapack.rank_tolerance(a, [sizes.max()])))
        return diagonal_matrix(np.where(kept, 1 / np.where(kept, a.diagonal(), 1), 0), *a.T.shape)
    if not (a.size and lapack.is_finite(a)):
        return stored(np.full(a.T.shape, math.nan))
    return lapack.pseudoinverse(a, "pinv", least)


@builtin()
def cond(x: Value, p: Value = 2.0) -> Value:
    a = lapack.planar(x, "cond")
    if not a.size:
        return 0.0
    if is_text(p) or as_scalar(p, "cond: P") != 2:
        inverted, reciprocal = inv(x, nargout=2)
        return norm(stored(a), p) * norm(inverted, p) if reciprocal else math.inf
    values = lapack.singular_values(a, "cond")[:, None]
    return stored(values[:1] / values[-1:]) if values[-1, 0] else math.inf


@builtin()
def null(x: Value, tolerance: Value = None) -> Value:
    a = _not_empty(lapack.planar(x, "null"), "null")
    if is_text(tolerance):
        option(tolerance, "null")
    _, values, v = lapack.singular_triple(a, "null", full=True)
    basis = v[:, _rank(a, values, tolerance) :]
    if basis.size:
        _notice_other_basis("null")
    return stored(np.where(np.abs(basis) < lapack.precision_of(a), 0, basis))


def _matrix_function(name: str, function: Callable[[Value], Value]) -> None:
    @builtin(name)
    def apply(x: Value) -> Value:
        a = square_matrix(x, name)
        if a.size <= 1:
            return function(stored(a))
        return on_diagonal(function, x) if form_of(x) is DIAGONAL else of_matrix(x, function, name)


_matrix_function("expm", exp)
_matrix_function("sqrtm", sqrt)
