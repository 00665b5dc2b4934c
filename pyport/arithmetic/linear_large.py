"""The functions of `linear` that NumPy can do a whole step at a time, in the same order.

A matrix is an array whose first index is the column. Finite results have the same bits as
`linear` gives, but for the sign of a zero.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from pyport.arithmetic.linear import SMALLEST_INVERTIBLE, SquareRoot

Columns: TypeAlias = Any


def _quiet(function: Any) -> Any:
    return np.errstate(all="ignore")(function)


def columns(data: list[float], rows: int) -> Columns:
    return np.array(data).reshape(-1, rows)


def entries(a: Columns) -> list[float]:
    return a.ravel().tolist()


def _eliminate(block: Columns, factors: Columns, multipliers: Columns) -> None:
    """Subtract an outer product, as far as it is not zero: banded matrices are common."""
    if len(factors) > 1 and len(multipliers) and not (factors[-1] and multipliers[-1]):
        factors, multipliers = (
            v[: 1 + np.flatnonzero(v).max(initial=-1)] for v in (factors, multipliers)
        )
    block[: len(factors), : len(multipliers)] -= factors[:, None] * multipliers


@_quiet
def lu(a: Columns) -> list[int]:
    exchanges = []
    for k in range(min(a.shape)):
        best = k + int(np.abs(a[k, k:]).argmax())
        exchanges.append(best)
        if best != k:
            a[:, [k, best]] = a[:, [best, k]]
        pivot, multipliers = a[k, k], a[k, k + 1 :]
        if abs(pivot) >= SMALLEST_INVERTIBLE:
            multipliers *= 1 / pivot
        elif pivot:
            multipliers /= pivot
        _eliminate(a[k + 1 :, k + 1 :], a[k + 1 :, k], multipliers)
    return exchanges


def exchange(b: Columns, exchanges: Sequence[int]) -> None:
    order = list(range(b.shape[1]))
    for k, other in enumerate(exchanges):
        order[k], order[other] = order[other], order[k]
    b[:] = b[:, order]


@_quiet
def cholesky_lower(a: Columns, sqrt: SquareRoot) -> int:
    for k, column in enumerate(a):
        if not column[k] > 0:
            return k
        column[k] = sqrt(column[k])
        below = column[k + 1 :]
        below *= 1 / column[k]
        _eliminate(a[k + 1 :, k + 1 :], below, below)
    return len(a)


@_quiet
def solve_lower(lower: Columns, b: Columns, unit: bool = False) -> None:
    for k, column in enumerate(lower):
        if not unit:
            b[:, k] /= column[k]
        b[:, k + 1 :] -= b[:, k, None] * column[k + 1 :]


def solve_upper(upper: Columns, b: Columns) -> None:
    solve_lower(upper[::-1, ::-1], b[:, ::-1])


@_quiet
def solve_lower_transposed(lower: Columns, b: Columns, unit: bool = False) -> None:
    for i in reversed(range(len(lower))):
        terms = b[:, i:] * lower[i, i:]
        terms[:, 0] = b[:, i]
        rest = np.subtract.reduce(terms, axis=1)  # unlike a sum, this is never regrouped
        b[:, i] = rest if unit else rest / lower[i, i]


def solve_upper_transposed(upper: Columns, b: Columns) -> None:
    solve_lower(upper.T, b)
