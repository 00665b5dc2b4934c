"""Sparse systems: LAPACK's banded solvers where Octave uses them, and otherwise SuperLU.

These agree with Octave to rounding error, not to the last bit, and the run is marked so.
"""

import math
from collections.abc import Callable
from typing import Any

import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

from pyport.errors import UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import complexes, lapack
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.sparse.storage import (
    SciPyMatrix,
    checked_shape,
    columns_of_entries,
    compressed,
    csc,
    from_entries,
    full_entries,
    of_numbers,
)
from pyport.runtime.storage import floating, stored
from pyport.runtime.values import DIAGONAL, Sparse, Value, checked_size, form_of, shape

Solver = Callable[[NDArray], NDArray]

_BAND_DENSITY = 0.5  # Octave's: a band that is fuller than this is solved as a band
_BLOCK = 2**22  # entries of a sparse right side that are made full at a time


class Singular(Exception):
    """A pivot is exactly zero."""


def solved(a: Value, b: Value) -> Value:
    """``a \\ b``, whose shapes fit. It is sparse if b is, unless a is full."""
    session.current().inexact.add("a sparse linear system")
    matrix = of_numbers(a, "operator \\")
    size = matrix.shape[1], shape(b)[1]
    stays_sparse = type(b) is Sparse and (type(a) is Sparse or form_of(a) is DIAGONAL)
    if not stays_sparse:
        checked_size(*size)
    if 0 in (*size, *matrix.shape):
        return Sparse(csc(size)) if stays_sparse else stored(np.zeros(size))

    def with_solver(solve: Solver) -> Value:
        if not stays_sparse:
            return stored(solve(floating(full_entries(b, "operator \\"))))
        sides, step = of_numbers(b, "operator \\"), max(_BLOCK // max(matrix.shape), 1)
        blocks, count = [], 0
        for j in range(0, size[1], step):
            blocks.append(csc(solve(sides[:, j : j + step].toarray())))
            count = checked_size(count + blocks[-1].nnz)
        return compressed(scipy.sparse.hstack(blocks, "csc"))

    is_square = matrix.shape[0] == matrix.shape[1]
    try:
        return with_solver(_kept_solver(a, matrix) if is_square else _least_squares(matrix))
    except Singular:
        if is_square:
            lapack.warn_singular(0.0)
    if math.prod(matrix.shape) > _BLOCK:
        raise UnsupportedError("a large sparse system of deficient rank is not supported")
    session.current().unlike_octave.add("which solution a sparse system of deficient rank gets")
    lapack.require_finite(matrix.data, "operator \\")
    return with_solver(lambda sides: np.linalg.lstsq(matrix.toarray(), sides, rcond=None)[0])


def is_self_adjoint(matrix: SciPyMatrix) -> bool:
    return matrix.shape[0] == matrix.shape[1] and not (matrix != matrix.T.conj()).nnz


def _kept_solver(a: Value, matrix: SciPyMatrix) -> Solver:
    """A loop that solves with one matrix each round factors it once."""
    if type(a) is not Sparse:
        return solver(matrix)
    if a.solver is None or a.solver[0] is not a.matrix:
        a.solver = a.matrix, solver(matrix)
    return a.solver[1]


def solver(matrix: SciPyMatrix) -> Solver:
    """For a square matrix. It or the solver raises `Singular`."""
    n, entries = matrix.shape[0], matrix.data
    if not matrix.nnz:
        raise Singular
    if _is_tridiagonal(matrix):
        return _banded({-1: entries[1::3], 0: entries[::3], 1: entries[2::3]})
    offsets = columns_of_entries(matrix) - matrix.indices
    below, above = max(-int(offsets.min()), 0), max(int(offsets.max()), 0)
    if matrix.nnz < _BAND_DENSITY * n * (below + above + 1):
        return _by_superlu(matrix, is_triangular=not (below and above))
    table = np.zeros((below + above + 1, n), entries.dtype)
    table[below + offsets, columns_of_entries(matrix)] = entries
    return _banded({k: row[max(k, 0) : n + min(k, 0)] for k, row in enumerate(table, -below)})


def _is_tridiagonal(matrix: SciPyMatrix) -> bool:
    """With no zero in its three bands, which are then every third entry."""
    n, rows, starts = matrix.shape[0], matrix.indices, matrix.indptr
    if n < 3 or len(rows) != 3 * n - 2:
        return False
    count = np.arange(1, n, dtype=rows.dtype)
    return (
        np.array_equal(starts[1:-1], 3 * count - 1)
        and np.array_equal(rows[2::3], count - 1)
        and np.array_equal(rows[1::3], count)
        and rows[-1] == n - 1
    )


def _banded(bands: dict[int, NDArray]) -> Solver:
    n, below, above = len(bands[0]), -min(bands), max(bands)
    if len(bands) == 1:
        if not bands[0].all():
            raise Singular
        return lambda sides: sides / bands[0][:, None]
    is_symmetric = below == above and all(
        np.array_equal(bands[k], bands[-k].conj()) for k in range(1, above + 1)
    )
    if is_symmetric and above == 1 and bands[0].dtype.kind == "f":
        pivots, multipliers, failed = scipy.linalg.lapack.dpttrf(bands[0], bands[1])
        if not failed:
            return _by_parts(lambda b: scipy.linalg.lapack.dpttrs(pivots, multipliers, b)[0])
    elif is_symmetric and bands[0].dtype.kind == "f":
        lower, failed = scipy.linalg.lapack.dpbtrf(packed(bands, range(0, -below - 1, -1), n), 1)
        if not failed:
            return _by_parts(lambda b: scipy.linalg.lapack.dpbtrs(lower, b, 1)[0])
    table = packed(bands, range(above, -below - 1, -1), n)

    def solve(sides: NDArray) -> NDArray:
        try:
            return scipy.linalg.solve_banded((below, above), table, sides, check_finite=False)
        except np.linalg.LinAlgError:
            raise Singular from None

    return solve


def _by_parts(solve: Solver) -> Solver:
    """A real matrix's solver, for sides that may be complex."""
    return lambda b: (
        complexes.from_parts(solve(b.real.copy()), solve(b.imag.copy()))
        if b.dtype.kind == "c"
        else solve(b)
    )


def packed(bands: dict[int, NDArray], offsets: range, n: int) -> NDArray:
    """LAPACK's band storage: a row for each diagonal, with each entry in its own column."""
    result = np.zeros((len(offsets), n), bands[0].dtype)
    for row, k in zip(result, offsets, strict=True):
        row[max(k, 0) : n + min(k, 0)] = bands[k]
    return result


def factored(matrix: SciPyMatrix, **options: Any) -> Any:
    """SuperLU's factors."""
    lapack.require_finite(matrix.data, "a sparse factorisation")
    places = (each.astype(np.intc) for each in (matrix.indices, matrix.indptr))
    try:
        return scipy.sparse.linalg.splu(csc((matrix.data, *places), matrix.shape), **options)
    except RuntimeError:
        raise Singular from None


def unpivoted(matrix: SciPyMatrix) -> Any:
    """The factors in the order given, as long as no pivot is zero."""
    options = {"SymmetricMode": True}
    return factored(matrix, permc_spec="NATURAL", diag_pivot_thresh=0.0, options=options)


def _by_superlu(matrix: SciPyMatrix, is_triangular: bool = False) -> Solver:
    if is_triangular:
        factors = unpivoted(matrix)
    else:
        is_symmetric = is_self_adjoint(matrix)
        factors = factored(matrix, permc_spec="MMD_AT_PLUS_A" if is_symmetric else "COLAMD")
        pivots = np.abs(factors.U.diagonal())
        if 1 + (rcond := pivots.min() / pivots.max()) == 1:
            lapack.warn_singular(rcond)
    if matrix.dtype.kind == "c":
        return lambda sides: factors.solve(sides.astype(complex))
    return _by_parts(factors.solve)


def _least_squares(matrix: SciPyMatrix) -> Solver:
    """Through [sI A; A' 0], which unlike A'A does not square the condition."""
    (rows, cols), adjoint = matrix.shape, matrix.T.conj()
    tall = matrix if rows > cols else adjoint
    weight = 1e-3 * np.abs(matrix.data).max(initial=0.0) * scipy.sparse.identity(max(rows, cols))
    whole = csc(scipy.sparse.bmat([[weight, tall], [tall.T.conj(), None]], "csc"))
    pivots = np.abs(factored(whole).U.diagonal())
    if pivots.min() < 1e-14 * pivots.max():
        raise Singular
    solve = _by_superlu(whole)

    def with_zeros(sides: NDArray) -> NDArray:
        zeros = np.zeros((cols, sides.shape[1]))
        if rows > cols:
            return solve(np.vstack([sides, zeros]))[rows:]
        return solve(np.vstack([zeros, sides]))[:cols]

    return with_zeros


def identity(rows: int, cols: int) -> Sparse:
    checked_shape((rows, cols))
    places = np.arange(min(rows, cols))
    return from_entries(places, places, np.ones(len(places)), (rows, cols))
