"""Inverses from the factors that `linear` makes, in the order of the reference LAPACK."""

from collections.abc import Sequence
from itertools import pairwise

from pyport.arithmetic.base import Real
from pyport.arithmetic.linear import BLOCK, Columns


def _multiply_by_upper(a: Columns, x: list[Real], low: int, high: int) -> None:
    for k in range(low, high):
        factor, column = x[k], a[k]
        if factor:
            for i in range(low, k):
                x[i] += factor * column[i]
            x[k] = factor * column[k]


def invert_upper(a: Columns, mirrored: bool = False) -> None:
    """Replace the upper triangle, whose diagonal has no zero, by its inverse.

    ``mirrored`` is for a lower triangle turned half round: LAPACK cuts that into blocks from the
    other end, and goes through each block the other way.
    """
    edges = [*range(0, len(a), BLOCK), len(a)]
    for low, high in pairwise([len(a) - e for e in reversed(edges)] if mirrored else edges):
        for j in range(low, high) if low else ():
            column = a[j]
            _multiply_by_upper(a, column, 0, low)
            above = [-x for x in column[:low]]
            for k in range(low, j)[:: -1 if mirrored else 1]:
                if factor := column[k]:
                    above = [x - factor * y for x, y in zip(above, a[k], strict=False)]
            reciprocal = 1 / column[j]
            column[:low] = [reciprocal * x for x in above]
        for j in range(low, high):
            column = a[j]
            column[j] = 1 / column[j]
            _multiply_by_upper(a, column, low, j)
            factor = -column[j]
            for i in range(low, j):
                column[i] *= factor


def invert_lower(a: Columns) -> None:
    mirrored = [column[::-1] for column in reversed(a)]
    invert_upper(mirrored, mirrored=True)
    a[:] = [column[::-1] for column in reversed(mirrored)]


def invert_lu(a: Columns, exchanges: Sequence[int]) -> None:
    n = len(a)
    every = range(n)
    invert_upper(a)
    for j in range(n - 2, -1, -1):
        column = a[j]
        multipliers = column[:]
        column[j + 1 :] = [0.0] * (n - 1 - j)
        block_end = min((j // BLOCK + 1) * BLOCK, n)
        for k in (*range(block_end, n), *range(j + 1, block_end)):
            factor, later = multipliers[k], a[k]
            for i in every:
                column[i] -= factor * later[i]
    for j in range(n - 2, -1, -1):
        other = exchanges[j]
        a[j], a[other] = a[other], a[j]


def invert_cholesky(a: Columns) -> None:
    """Replace R, in the upper triangle, by the whole inverse of R' R."""
    invert_upper(a)
    for j, column in enumerate(a):
        upto, factor = range(j + 1), column[j]
        for i in upto:
            column[i] *= factor
        for later in a[j + 1 :]:
            factor = later[j]
            for i in upto:
                column[i] += factor * later[i]
        for i in range(j):
            a[i][j] = column[i]
