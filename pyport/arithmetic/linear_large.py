"""The functions of `linear` and `linear_inverse`, a whole step at a time, in the same order.

A matrix is an array whose first index is the column. Finite results have the same bits as
`linear` gives, but for the sign of a zero in a solution.
"""

from collections.abc import Sequence
from functools import cache, partial
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from pyport.arithmetic.linear import BLOCK, SMALLEST_INVERTIBLE, SquareRoot

Columns: TypeAlias = Any


def _quiet(function: Any) -> Any:
    return np.errstate(all="ignore")(function)


# np.einsum only reads its options and calls this, at the cost of a small product.
einsum = getattr(getattr(getattr(np, "_core", None), "multiarray", None), "c_einsum", np.einsum)


def _by_terms(factors: Columns, columns: Columns) -> Columns:
    """0 + factors[0] * columns[0] + factors[1] * columns[1] + …"""
    return 0.0 - np.subtract.reduce(factors[:, None] * columns, initial=0.0)


@cache
def _combiner() -> Any:
    """einsum is quicker than `_by_terms`, but on some processors it fuses its operations."""
    quick, x = partial(einsum, "k,ki->i"), 1 / np.arange(1.0, 362).reshape(19, 19)
    trials = [(x[:, 3], x[:, k:]) for k in (0, 16, 18)]
    return quick if all(np.array_equal(quick(*t), _by_terms(*t)) for t in trials) else _by_terms


@_quiet
def lu(a: Columns) -> list[int]:
    """Crout's order: a column of L and then a row of U take all their updates at once.

    Each is minus a combination whose first term, held in row 0, is minus its old self.
    """
    cols, count, combine = len(a), min(a.shape), _combiner()
    work, upper, exchanges = np.vstack([a[:1], a]), np.zeros((count + 1, cols)), []
    for k in range(count):
        column = work[k + 1, k:]
        work[0, k:], upper[0, k] = column, -1.0
        np.subtract(0.0, combine(upper[: k + 1, k], work[: k + 1, k:]), column)
        best = k + int(np.abs(column).argmax())
        exchanges.append(best)
        if best != k:
            work[:, k], work[:, best] = work[:, best], work[:, k].copy()
        if abs(pivot := column.item(0)) >= SMALLEST_INVERTIBLE:
            column *= 1 / pivot
        elif pivot:
            column /= pivot
        column[0] = pivot
        upper[0, k + 1 :], work[0, k] = work[k + 2 :, k], -1.0
        np.subtract(0.0, combine(work[: k + 1, k], upper[: k + 1, k + 1 :]), upper[k + 1, k + 1 :])
    a[:] = work[1:]
    np.copyto(a[:, :count], upper[1:].T, where=np.tri(cols, count, -1, bool))
    return exchanges


def exchange(b: Columns, exchanges: Sequence[int]) -> None:
    order = list(range(b.shape[1]))
    for k, other in enumerate(exchanges):
        order[k], order[other] = order[other], order[k]
    b[:] = b[:, order]


@_quiet
def cholesky_lower(a: Columns, sqrt: SquareRoot) -> int:
    work, combine, done = np.vstack([a[:1], a]), _combiner(), 0
    for k in range(len(a)):
        column, factors = work[k + 1, k:], -work[: k + 1, k]
        work[0, k:], factors[0] = column, 1.0
        reduced = combine(factors, work[: k + 1, k:])
        if not (pivot := reduced.item(0)) > 0:
            break
        np.multiply(reduced, 1 / (root := sqrt(pivot)), column)
        column[0], done = root, k + 1
    a[:] = work[1:]
    return done


@_quiet
def solve_lower(lower: Columns, b: Columns, unit: bool = False) -> None:
    x = b[0] if len(b) == 1 else b.T  # one dimension is much quicker to subscript
    for k, column in enumerate(lower if len(b) == 1 else lower[:, :, None]):
        if not unit:
            x[k] /= column[k]
        x[k + 1 :] -= x[k] * column[k + 1 :]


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


def _less(start: Columns, factors: Columns, columns: Columns) -> Columns:
    """start - factors[0] * columns[0] - factors[1] * columns[1] - …"""
    terms = np.empty((len(factors) + 1, len(start)))
    terms[0] = start
    np.multiply(factors[:, None], columns, out=terms[1:])
    return np.subtract.reduce(terms)


@_quiet
def cholesky_upper(a: Columns, sqrt: SquareRoot) -> int:
    def subtract_products(rows: slice, cols: slice, terms: slice) -> None:
        products = a[cols, None, terms] * a[rows, terms]
        a[cols, rows] -= 0.0 - np.subtract.reduce(products, 2, initial=0.0)

    def factor(low: int, high: int) -> int:
        if high - low == 1:
            if not a[low, low] > 0:
                return low
            a[low, low] = sqrt(a[low, low])
            return high
        middle = (low + high) // 2
        first, second = slice(low, middle), slice(middle, high)
        if (done := factor(low, middle)) < middle:
            return done
        solve_upper_transposed(a[first, first], a[second, first])
        subtract_products(second, second, first)
        return factor(middle, high)

    for low in range(0, len(a), BLOCK):
        block = slice(low, min(low + BLOCK, len(a)))
        subtract_products(block, slice(low, None), slice(low))
        if (done := factor(low, block.stop)) < block.stop:
            return done
        solve_upper_transposed(a[block, block], a[block.stop :, block])
    return len(a)


def _multiply_by_column(a: Columns, later: Columns, low: int, k: int) -> None:
    """Column k's share in multiplying these later columns by the upper triangle."""
    factors, part = later[:, k, None], later[:, low:k]
    used = factors != 0
    np.add(part, factors * a[k, low:k], out=part, where=used)
    np.multiply(factors, a[k, k], out=factors, where=used)


@_quiet
def invert_upper(a: Columns, mirrored: bool = False) -> None:
    edges = [*range(0, len(a), BLOCK), len(a)]
    for low, high in pairwise([len(a) - e for e in reversed(edges)] if mirrored else edges):
        for k in range(low):
            _multiply_by_column(a, a[low:high], 0, k)
        for j in range(low, high) if low else ():
            used = (low + np.flatnonzero(a[j, low:j]))[:: -1 if mirrored else 1]
            a[j, :low] = 1 / a[j, j] * _less(-a[j, :low], a[j, used], a[used, :low])
        for j in range(low, high):
            a[j, j] = 1 / a[j, j]
            a[j, low:j] *= -a[j, j]
            _multiply_by_column(a, a[j + 1 : high], low, j)


def invert_lower(a: Columns) -> None:
    invert_upper(a[::-1, ::-1], mirrored=True)


@_quiet
def invert_lu(a: Columns, exchanges: Sequence[int]) -> None:
    n = len(a)
    invert_upper(a)
    for j in range(n - 2, -1, -1):
        multipliers = a[j].copy()
        a[j, j + 1 :] = 0.0
        block_end = min((j // BLOCK + 1) * BLOCK, n)
        for later in (slice(block_end, n), slice(j + 1, block_end)):
            a[j] = _less(a[j], multipliers[later], a[later])
    order = list(range(n))
    for j in range(n - 2, -1, -1):
        order[j], order[exchanges[j]] = order[exchanges[j]], order[j]
    a[:] = a[order]


@_quiet
def invert_cholesky(a: Columns) -> None:
    invert_upper(a)
    for j in range(len(a)):
        a[j, : j + 1] = _less(a[j, : j + 1] * a[j, j], -a[j + 1 :, j], a[j + 1 :, : j + 1])
        a[:j, j] = a[j, :j]
