"""Eigenvalues and singular values of sparse matrices, and their Cholesky factors."""

import math
from functools import partial

import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

from pyport.errors import UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.sparse.solving import Singular, is_self_adjoint, packed, unpivoted
from pyport.runtime.sparse.storage import SciPyMatrix, columns_of_entries, csc
from pyport.runtime.values import checked_size

_SMALL = 500  # up to this order LAPACK is quicker than ARPACK, and cannot fail to converge


def leading_cholesky(matrix: SciPyMatrix) -> SciPyMatrix:
    """The upper factor of the largest leading block of a Hermitian matrix that has one."""
    factor, order, bad = csc((0, 0)), matrix.shape[0], matrix.shape[0] + 1
    while order > factor.shape[0]:
        attempt = _cholesky(matrix[:order, :order])
        factor, bad = (factor, order) if attempt is None else (attempt, bad)
        order = (factor.shape[0] + bad) // 2
    return factor


def _cholesky(matrix: SciPyMatrix) -> SciPyMatrix:
    """Without pivoting U is D L', so its rows need only be divided by the roots of D."""
    try:
        factors = unpivoted(matrix)
    except Singular:
        return None
    upper, in_order = csc(factors.U), np.arange(matrix.shape[0])
    pivots = upper.diagonal().real
    if not ((pivots > 0).all() and np.array_equal(factors.perm_r, in_order)):
        return None
    upper.data /= np.sqrt(pivots)[upper.indices]
    upper.setdiag(np.sqrt(pivots))
    return upper


def banded_eigenvalues(matrix: SciPyMatrix) -> NDArray:
    """All of a Hermitian matrix's, ascending."""
    lapack.require_finite(matrix.data, "eig")
    width, n = int((matrix.indices - columns_of_entries(matrix)).max(initial=0)), matrix.shape[0]
    checked_size(width + 1, n)
    offsets = range(0, -width - 1, -1)
    return scipy.linalg.eigvals_banded(
        packed({k: matrix.diagonal(k) for k in offsets}, offsets, n), True
    )


def largest_singular_value(matrix: SciPyMatrix) -> float:
    if not lapack.is_finite(matrix.data):
        return math.nan
    scale = np.abs(matrix.data).max(initial=0.0)
    if not scale:
        return 0.0
    thin = (matrix if matrix.shape[0] >= matrix.shape[1] else matrix.T) / scale
    return float(scale * math.sqrt(some_eigen(csc(thin.T.conj() @ thin), None, 1, "la")[0][0]))


def some_eigen(
    matrix: SciPyMatrix, mass: SciPyMatrix, count: int, which: str | complex
) -> tuple[NDArray, NDArray]:
    """Those that ``which`` ranks first, in that order: a code of ARPACK's, or the nearest to it."""
    session.current().inexact.add("eigs")
    lapack.require_finite(matrix.data, "eigs")
    n, is_symmetric = (
        matrix.shape[0],
        is_self_adjoint(matrix) and (mass is None or is_self_adjoint(mass)),
    )
    try:
        if n <= _SMALL or count >= n - 2:
            checked_size(n, n)
            whole = scipy.linalg.eigh if is_symmetric else scipy.linalg.eig
            values, vectors = whole(matrix.toarray(), None if mass is None else mass.toarray())
        else:
            checked_size(n, 2 * count + 20)
            values, vectors = _by_arpack(matrix, mass, count, which, is_symmetric)
    except (scipy.sparse.linalg.ArpackError, np.linalg.LinAlgError) as error:
        raise UnsupportedError(f"eigs: no result was found ({error})") from None
    if which == "be":
        order = np.argsort(values)
        order = np.concatenate([order[: count // 2], order[len(order) - (count + 1) // 2 :]])
    else:
        order = np.lexsort([-values.imag, _rank(values, which)])[:count]
    return values[order], vectors[:, order]


def _rank(values: NDArray, which: str | complex) -> NDArray:
    if not isinstance(which, str):
        return np.abs(values - which)
    return (np.abs(values) if which[1] == "m" else values.real) * (-1 if which[0] == "l" else 1)


def _by_arpack(
    matrix: SciPyMatrix, mass: SciPyMatrix, count: int, which: str | complex, is_symmetric: bool
) -> tuple[NDArray, NDArray]:
    is_real_symmetric = is_symmetric and matrix.dtype.kind != "c" and type(which) is not complex
    search = scipy.sparse.linalg.eigsh if is_real_symmetric else scipy.sparse.linalg.eigs
    start = np.random.default_rng(0).standard_normal(matrix.shape[0])
    find = partial(
        search, matrix.astype(complex) if type(which) is complex else matrix, count, mass
    )
    if isinstance(which, str) and which != "sm":
        code = which.upper() if is_real_symmetric else which.upper().replace("A", "R")
        try:
            return find(which=code, v0=start, ncv=max(2 * count + 1, 40), maxiter=100)
        except scipy.sparse.linalg.ArpackNoConvergence:
            if not is_real_symmetric or mass is not None or which == "be":
                raise
        # Close eigenvalues, as of a fine grid, part once inverted about a point just beyond them.
        radii = abs(matrix) @ np.ones(len(start)) - np.abs(matrix.diagonal())
        low, high = (matrix.diagonal() - radii).min(), (matrix.diagonal() + radii).max()
        shifts = [low - 1e-12 * (high - low), high + 1e-12 * (high - low)]
        if which == "lm" and low < 0 < high:
            ends = [find(sigma=shift, v0=start, maxiter=300) for shift in shifts]
            return np.hstack([end[0] for end in ends]), np.hstack([end[1] for end in ends])
        is_high = which == "la" or (which == "lm" and low >= 0)
        return find(sigma=shifts[1 if is_high else 0], v0=start, maxiter=300)
    try:
        return find(sigma=0.0 if which == "sm" else which, v0=start, maxiter=300)
    except RuntimeError as error:
        if isinstance(error, scipy.sparse.linalg.ArpackError):
            raise
    # The shift is itself an eigenvalue.
    nudge = 1e-10 * np.abs(matrix.data).max(initial=1.0)
    return find(sigma=(0.0 if isinstance(which, str) else which) - nudge, v0=start, maxiter=300)
