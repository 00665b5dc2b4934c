"""Factorisations and substitution, with every operation in the order of the reference LAPACK.

A matrix is a list of columns, and is overwritten. The reference BLAS passes over some products
with a zero; that is kept, since it decides where Inf makes NaN and which zeros are negative.
"""

import sys
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeAlias

from pyport.arithmetic.base import Real
from pyport.arithmetic.ordered import dot

Columns: TypeAlias = list[list[Real]]
SquareRoot: TypeAlias = Callable[[Real], Real]

BLOCK = 64  # LAPACK works on larger matrices in blocks of this many columns
SMALLEST_INVERTIBLE = sys.float_info.min


def columns(data: list[Real], rows: int) -> Columns:
    return [data[start : start + rows] for start in range(0, len(data), rows)]


def entries(a: Columns) -> list[Real]:
    return a[0] if len(a) == 1 else [x for column in a for x in column]


@lru_cache(maxsize=16)
def _elimination_plan(rows: int, cols: int) -> list[list[tuple[int, range, range]]]:
    """For each column: every earlier pivot, the rows it updates, and those it does with a zero."""

    def first_row_for_zero(k: int, j: int) -> int:
        low, high = 0, cols  # LAPACK halves the columns until k and j part
        while True:
            middle = low + max((min(rows, high) - low) // 2, 1)
            if k < middle <= j:
                return middle
            low, high = (low, middle) if j < middle else (middle, high)

    return [
        [
            (k, range(k + 1, rows), range(first_row_for_zero(k, j), rows))
            for k in range(min(j, rows - 1))
        ]
        for j in range(cols)
    ]


def lu(a: Columns) -> list[int]:
    """Replace A by L and U, with partial pivoting. Returns the row each step exchanged with."""
    rows = len(a[0])
    exchanges = []
    for j, updates in enumerate(_elimination_plan(rows, len(a))):
        column = a[j]
        for k, below, below_for_zero in updates:
            factor, multipliers = column[k], a[k]
            for i in below if factor else below_for_zero:
                column[i] -= factor * multipliers[i]
        if j >= rows:
            continue
        below, best, largest = range(j + 1, rows), j, abs(column[j])
        for i in below:
            if abs(column[i]) > largest:
                best, largest = i, abs(column[i])
        exchanges.append(best)
        if best != j:
            for other in a:
                other[j], other[best] = other[best], other[j]
        if largest >= SMALLEST_INVERTIBLE:
            reciprocal = 1 / column[j]
            for i in below:
                column[i] *= reciprocal
        elif largest:
            for i in below:
                column[i] /= column[j]
    return exchanges


def exchange(b: Columns, exchanges: Sequence[int]) -> None:
    for x in b:
        for k, other in enumerate(exchanges):
            if other != k:
                x[k], x[other] = x[other], x[k]


def cholesky_lower(a: Columns, sqrt: SquareRoot) -> int:
    """Replace A's lower triangle by L, where A = L L'. Returns how many columns succeeded."""
    n = len(a)
    for j, column in enumerate(a):
        onward = range(j, n)
        for earlier in a[:j]:
            factor = earlier[j]
            if factor:
                for i in onward:
                    column[i] -= factor * earlier[i]
        if not column[j] > 0:
            return j
        column[j] = root = sqrt(column[j])
        reciprocal = 1 / root
        for i in range(j + 1, n):
            column[i] *= reciprocal
    return n


def cholesky_upper(a: Columns, sqrt: SquareRoot) -> int:
    """The same for R, where A = R' R. LAPACK groups these sums, so R is not L' to the last bit."""

    def subtract_products(rows: range, cols: range, terms: slice) -> None:
        for j in cols:
            column, part = a[j], a[j][terms]
            for i in range(rows.start, min(rows.stop, j + 1)):
                column[i] -= dot(a[i][terms], part)

    def divide_rows(rows: range, cols: range) -> None:
        _substitute_rows(a, a[cols.start : cols.stop], rows)

    def factor(low: int, high: int) -> int:
        if high - low == 1:
            if not a[low][low] > 0:
                return low
            a[low][low] = sqrt(a[low][low])
            return high
        middle = (low + high) // 2
        done = factor(low, middle)
        if done < middle:
            return done
        divide_rows(range(low, middle), range(middle, high))
        subtract_products(range(middle, high), range(middle, high), slice(low, middle))
        return factor(middle, high)

    n = len(a)
    for low in range(0, n, BLOCK):
        high = min(low + BLOCK, n)
        if low:
            subtract_products(range(low, high), range(low, n), slice(low))
        done = factor(low, high)
        if done < high:
            return done
        divide_rows(range(low, high), range(high, n))
    return n


def solve_lower(lower: Columns, b: Columns, unit: bool = False) -> None:
    """Replace B by the X of L X = B. With ``unit``, L's diagonal is taken to be ones."""
    n = len(lower)
    for x in b:
        for k, column in enumerate(lower):
            known = x[k]
            if known:
                if not unit:
                    x[k] = known = known / column[k]
                for i in range(k + 1, n):
                    x[i] -= known * column[i]


def solve_upper(upper: Columns, b: Columns) -> None:
    for x in b:
        for k in range(len(upper) - 1, -1, -1):
            if x[k]:
                column = upper[k]
                x[k] = known = x[k] / column[k]
                for i in range(k):
                    x[i] -= known * column[i]


def solve_lower_transposed(lower: Columns, b: Columns, unit: bool = False) -> None:
    n = len(lower)
    for x in b:
        for i in range(n - 1, -1, -1):
            column, rest = lower[i], x[i]
            for k in range(i + 1, n):
                rest -= column[k] * x[k]
            x[i] = rest if unit else rest / column[i]


def solve_upper_transposed(upper: Columns, b: Columns) -> None:
    _substitute_rows(upper, b, range(len(upper)))


def _substitute_rows(upper: Columns, b: Columns, rows: range) -> None:
    for x in b:
        for i in rows:
            column, rest = upper[i], x[i]
            for k in range(rows.start, i):
                rest -= column[k] * x[k]
            x[i] = rest / column[i]
