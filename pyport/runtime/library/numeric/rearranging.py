"""Reshaping and rearranging"""

from collections.abc import Callable
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.linear import diagonal_matrix, diagonal_of
from pyport.runtime.algebra.operators import transpose
from pyport.runtime.library.numeric.arguments import (
    beyond_two_dimensions,
    dimension,
    existing_dimension,
    extent,
    from_lanes,
    is_omitted,
    is_vector,
    lanes,
    requested_size,
    whole,
)
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    Array,
    Matrix,
    Value,
    as_array,
    as_int,
    as_matrix,
    checked_size,
    dimensions,
    matrix,
)


@builtin()
def reshape(x: Value, first: Value, *rest: Value) -> Value:
    a, sizes = as_array(x, "reshape"), [first, *rest]
    if not rest:
        sizes = as_matrix(first, "reshape").data
    known = [as_int(size, "reshape: SIZE") for size in sizes if not is_omitted(size)]
    if len(sizes) < 2 or len(known) < len(sizes) - 1 or min(known) < 0:
        raise MatlabError("reshape: SIZE must have 2 or more dimensions, none negative")
    if len(sizes) > 2 and (len(known) < len(sizes) or set(known[2:]) != {1}):
        raise beyond_two_dimensions("reshape")
    if len(known) == 1:
        if known[0] and len(a.data) % known[0]:
            raise MatlabError(
                f"reshape: SIZE is not divisible by the product of known dimensions (= {known[0]})"
            )
        known.insert(0 if is_omitted(first) else 1, known[0] and len(a.data) // known[0])
    rows, cols = known[:2]
    if rows * cols != len(a.data):
        raise MatlabError(f"reshape: can't reshape {dimensions(a)} array to {rows}x{cols} array")
    checked_size(rows, cols)
    return a.like(a.data[:], rows, cols).unboxed()


@builtin()
def vec(x: Value) -> Value:
    a = as_array(x, "vec")
    return a.like(a.data[:], len(a.data), 1).unboxed()


@builtin()
def squeeze(x: Value) -> Value:
    return x


@builtin()
def full(x: Value) -> Value:
    return x.like(x.data[:], x.rows, x.cols) if type(x) is Matrix and x.form is DIAGONAL else x


@builtin()
def permute(x: Value, order: Value) -> Value:
    wanted = as_matrix(order, "permute").data
    if len(wanted) > 2:
        raise beyond_two_dimensions("permute")
    if sorted(wanted) != [1, 2]:
        raise MatlabError("permute: PERM is not a valid permutation vector")
    return full(x if wanted[0] == 1 else transpose(x))


@builtin()
def repmat(x: Value, first: Value, *rest: Value) -> Value:
    a = as_array(x, "repmat")
    try:
        down, across = requested_size("repmat", (first, *rest))
    except MatlabError as error:
        raise UnsupportedError(error.message) from None
    checked_size(a.rows * down, a.cols * across)
    data = [entry for column in lanes(a, 1) for entry in column * down] * across
    return a.like(data, a.rows * down, a.cols * across).unboxed()


def _along(a: Array, dim: int, change: Callable[[list[Any]], list[Any]]) -> Value:
    return from_lanes(a, dim, list(map(change, lanes(a, dim))), extent(a, dim))


@builtin()
def repelem(x: Value, first: Value, second: Value = None) -> Value:
    a = as_array(x, "repelem")
    if second is None and not is_vector(a):
        raise MatlabError("repelem: a matrix needs a count for its rows and one for its columns")
    steps = [(2 if a.rows == 1 else 1, first)] if second is None else [(1, first), (2, second)]
    for dim, times in steps:
        counts = [max(whole(n, "repelem: a count"), 0) for n in as_matrix(times, "repelem").data]
        counts *= extent(a, dim) if len(counts) == 1 else 1
        if len(counts) != extent(a, dim):
            raise MatlabError("repelem: the counts must be one number, or one for each element")
        checked_size(sum(counts), extent(a, 3 - dim))
        picks = [i for i, count in enumerate(counts) for _ in range(count)]
        runs = [[lane[i] for i in picks] for lane in lanes(a, dim)]
        a = as_array(from_lanes(a, dim, runs, len(picks)), "repelem")
    return a.unboxed()


@builtin()
def flip(x: Value, dim: Value = None) -> Value:
    a = as_array(x, "flip")
    return _along(a, dimension(a, dim, "flip"), lambda lane: lane[::-1])


builtin("flipud")(lambda x: flip(x, 1.0))
builtin("fliplr")(lambda x: flip(x, 2.0))


@builtin()
def rot90(x: Value, turns: Value = 1.0) -> Value:
    for _ in range(as_int(turns, "rot90: K") % 4):
        x = flip(transpose(x), 1.0)
    return x


@builtin()
def circshift(x: Value, shifts: Value, dim: Value = None) -> Value:
    a = as_array(x, "circshift")
    amounts = [as_int(n, "circshift: N") for n in as_matrix(shifts, "circshift").data]
    if not a.data:
        return x
    if not 1 <= len(amounts) <= (2 if dim is None else 1):
        raise MatlabError("circshift: N must be a vector, no longer than the number of dimensions")
    dims = [existing_dimension(a, dim, "circshift")] if len(amounts) == 1 else [1, 2]
    for along, amount in zip(dims, amounts, strict=True):
        cut = -amount % extent(a, along)
        runs = [lane[cut:] + lane[:cut] for lane in lanes(a, along)]
        a = as_array(from_lanes(a, along, runs, extent(a, along)), "circshift")
    return a.unboxed()


@builtin()
def diag(x: Value, offset: Value = 0.0) -> Value:
    a, k = as_matrix(x, "diag"), as_int(offset, "diag: K")
    top, left = max(-k, 0), max(k, 0)
    if a.rows == 0 == a.cols:
        return a
    if not is_vector(a):
        count = max(min(a.rows - top, a.cols - left), 0)
        data = [a.data[(left + i) * a.rows + top + i] for i in range(count)]
        return a.like(data, count, 1).unboxed()
    n = len(a.data) + abs(k)
    if k == 0 and a.kind is DOUBLE:
        return diagonal_matrix(a.data, n, n)
    data = [0.0] * checked_size(n, n)
    for i, entry in enumerate(a.data):
        data[(left + i) * n + top + i] = entry
    return a.like(data, n, n).unboxed()


def _triangle(name: str, sign: int) -> None:
    @builtin(name)
    def keep(x: Value, offset: Value = 0.0) -> Value:
        a, k = as_matrix(x, name), as_int(offset, f"{name}: K")
        data = [
            entry if sign * (j - i - k) >= 0 else 0.0
            for j in range(a.cols)
            for i, entry in enumerate(a.column(j))
        ]
        return a.like(data, a.rows, a.cols).unboxed()


_triangle("triu", 1)
_triangle("tril", -1)


@builtin()
def kron(x: Value, y: Value, *more: Value) -> Value:
    a, b = as_matrix(x, "kron"), as_matrix(y, "kron")
    rows, cols = a.rows * b.rows, a.cols * b.cols
    checked_size(rows, cols)
    is_diagonal = a.form is DIAGONAL
    if is_diagonal and b.form is DIAGONAL and b.rows == b.cols:
        result = diagonal_matrix(
            [p * q for p in diagonal_of(a) for q in diagonal_of(b)], rows, cols
        )
    else:
        data = [
            0.0 if is_diagonal and i != j else p * q
            for j, left in enumerate(lanes(a, 1))
            for right in lanes(b, 1)
            for i, p in enumerate(left)
            for q in right
        ]
        result = matrix(data, rows, cols)
    return kron(result, *more) if more else result


@builtin()
def blkdiag(first: Value, *rest: Value) -> Value:
    blocks = [as_matrix(block, "blkdiag") for block in (first, *rest)]
    rows, cols = sum(b.rows for b in blocks), sum(b.cols for b in blocks)
    checked_size(rows, cols)
    data, top = [], 0
    for block in blocks:
        for column in lanes(block, 1):
            data += [0.0] * top + column + [0.0] * (rows - top - block.rows)
        top += block.rows
    return matrix(data, rows, cols)
