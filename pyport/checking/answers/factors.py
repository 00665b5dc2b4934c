"""Judging a factorisation that is not unique, by multiplying it out.

Each function takes a matrix, the other side's factors and the engine's, as MATLAB gives them.
The other side's must be right to 100 n eps of the matrix's norm. They are then the same but for
rounding if they are within 1e-8 of the engine's, and otherwise another valid answer.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from pyport.checking.answers.bounds import dense, epsilon, gaps, sizes
from pyport.checking.verdicts import Verdict

_NEAR = 1e-8
Factors = Sequence[Any]


def judge_factors(name: str, matrices: Sequence[Any], theirs: Factors, ours: Factors) -> Verdict:
    """``matrices`` has A, and for a generalised eigenproblem also B."""
    theirs, ours = ([dense(each) for each in side] for side in (theirs, ours))
    if [each.shape for each in theirs] != [each.shape for each in ours]:
        return Verdict.DIFFERENT
    if not all(each.dtype.kind in "fc" and np.isfinite(each).all() for each in theirs):
        return Verdict.DIFFERENT
    if all(map(np.array_equal, theirs, ours)):
        return Verdict.SAME
    if not FACTORISATIONS[name](*(np.atleast_2d(dense(each)) for each in matrices))(theirs, ours):
        return Verdict.DIFFERENT
    is_near = all(
        gaps(a, b).max(initial=0) <= _NEAR * sizes(b).max(initial=0)
        for a, b in zip(theirs, ours, strict=True)
    )
    return Verdict.ROUNDING if is_near else Verdict.OTHER_ANSWER


class _Matrix:
    def __init__(self, a: Any, b: Any = None) -> None:
        self._a, self._b = a, b
        self._unit = 100 * max(a.shape) * epsilon(a)
        self._noise = self._unit * np.linalg.norm(a)

    def _is_zero(self, difference: Any) -> bool:
        return bool(np.abs(difference).max(initial=0) <= self._noise)

    def _is_orthonormal(self, columns: Any) -> bool:
        products = columns.conj().T @ columns - np.eye(columns.shape[1])
        return bool(np.abs(products).max(initial=0) <= self._unit)


class _Eigen(_Matrix):
    """A symmetric matrix's eigenvalues must rise. Those of any other may come in any order."""

    def __call__(self, theirs: Factors, ours: Factors) -> bool:
        a, b = self._a, self._b
        values, known = (_diagonal(side[-1]) for side in (theirs, ours))
        is_symmetric = all(np.array_equal(m, m.conj().T) for m in (a, b) if m is not None)
        in_order = known if is_symmetric else known[order_of_nearest(values, known)]
        allowed = self._noise if is_symmetric and b is None else 1e-9 * np.abs(known).max()
        if np.abs(values - in_order).max() > allowed:
            return False
        if len(theirs) == 1:
            return True
        vectors = theirs[0]
        lengths = np.linalg.norm(vectors, axis=0)
        if np.linalg.matrix_rank(vectors) < np.linalg.matrix_rank(ours[0]) or not lengths.all():
            return False
        if b is not None:
            residual = np.abs(a @ vectors - b @ vectors * values) / lengths
            scale = np.linalg.norm(a) + np.abs(values) * np.linalg.norm(b)
            return bool((residual <= self._unit * scale).all())
        if is_symmetric and not self._is_orthonormal(vectors):
            return False
        has_unit_columns = np.abs(lengths - 1).max() <= self._unit
        return has_unit_columns and self._is_zero(a @ vectors - vectors * values)


class _Singular(_Matrix):
    def __call__(self, theirs: Factors, ours: Factors) -> bool:
        if len(theirs) < 3:
            return self._is_zero(theirs[0] - ours[0])
        u, s, v = theirs
        are_bases = self._is_orthonormal(u) and self._is_orthonormal(v)
        is_product = self._is_zero(u @ s @ v.conj().T - self._a)
        return are_bases and is_product and self._is_zero(s - ours[1])


class _Orthogonal(_Matrix):
    def __call__(self, theirs: Factors, ours: Factors) -> bool:
        if len(theirs) != 2:
            return False
        q, r = theirs
        is_triangular = not np.tril(r, -1).any()
        return is_triangular and self._is_orthonormal(q) and self._is_zero(q @ r - self._a)


class _Subspace(_Matrix):
    """A null space or a range: an orthonormal basis of the space that the engine's spans."""

    def __call__(self, theirs: Factors, ours: Factors) -> bool:
        basis, known = theirs[0], ours[0]
        outside = basis - known @ (known.conj().T @ basis)
        return self._is_orthonormal(basis) and np.abs(outside).max(initial=0) <= _NEAR


FACTORISATIONS: dict[str, Callable[..., Callable[[Factors, Factors], bool]]] = {
    "eig": _Eigen,
    "svd": _Singular,
    "qr": _Orthogonal,
    "null": _Subspace,
    "orth": _Subspace,
}


def _diagonal(values: Any) -> Any:
    """Eigenvalues come as a vector, or on a matrix's diagonal."""
    return np.diag(values) if values.ndim == 2 and min(values.shape) > 1 else values.ravel()


def order_of_nearest(values: Any, known: Any) -> list[int]:
    """For each of the values, the place of the nearest known one that is not yet taken."""
    left, order = np.arange(len(known)), []
    for value in values:
        nearest = int(np.argmin(gaps(known[left], value)))
        order.append(int(left[nearest]))
        left = np.delete(left, nearest)
    return order
