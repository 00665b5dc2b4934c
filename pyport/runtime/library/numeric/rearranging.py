"""Reshaping and rearranging"""

import math
import operator

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import classes, complexes
from pyport.runtime.algebra.diagonals import diagonal_matrix
from pyport.runtime.arrays.indexing import paren
from pyport.runtime.arrays.subscripts import COLON, folded
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import (
    along,
    along_existing,
    is_omitted,
    is_vector,
    requested_size,
    whole,
    wholes,
)
from pyport.runtime.registry import builtin
from pyport.runtime.storage import arrayed, as_doubles, floating, numeric, padded, rebuilt, stored
from pyport.runtime.values import (
    CHAR,
    DIAGONAL,
    EMPTY,
    Matrix,
    Shape,
    Sparse,
    Value,
    as_int,
    as_matrix,
    checked_length,
    checked_size,
    count_of,
    dimensions,
    form_of,
    is_numbers,
    is_text,
    shape,
    trimmed,
)


def reshaped_size(x: Value, first: Value, *rest: Value) -> Shape:
    sizes = [first, *rest] if rest else as_matrix(as_doubles(first), "reshape").data
    known = [as_int(size, "reshape: SIZE") for size in sizes if not is_omitted(size)]
    if len(sizes) < 2 or len(known) < len(sizes) - 1 or min(known) < 0:
        raise MatlabError("reshape: SIZE must have 2 or more dimensions, none negative")
    count, given = count_of(x), math.prod(known)
    if len(known) < len(sizes):
        if given and count % given:
            raise MatlabError(
                f"reshape: SIZE is not divisible by the product of known dimensions (= {given})"
            )
        known.insert(list(map(is_omitted, sizes)).index(True), given and count // given)
    if math.prod(known) != count:
        wanted = "x".join(map(str, known))
        raise MatlabError(f"reshape: can't reshape {dimensions(x)} array to {wanted} array")
    return trimmed(known)


@builtin()
def reshape(x: Value, first: Value, *rest: Value) -> Value:
    size = reshaped_size(x, first, *rest)
    checked_size(*size)
    return rebuilt(x, arrayed(x, "reshape").reshape(size, order="F"))


@builtin()
def vec(x: Value) -> Value:
    return paren("", x, COLON) if is_numbers(x) else reshape(x, EMPTY, 1.0)


@builtin()
def squeeze(x: Value) -> Value:
    return stored(x.array.squeeze()) if len(shape(x)) > 2 else x


@builtin()
def full(x: Value) -> Value:
    if type(x) is Sparse:
        return stored(x.to_numpy())
    return stored(numeric(x, "full")) if form_of(x) is DIAGONAL else x


def _permutation(name: str, inverted: bool) -> None:
    @builtin(name)
    def rearrange(x: Value, order: Value) -> Value:
        a, axes = arrayed(x, name), [k - 1 for k in wholes(order, f"{name}: PERM")]
        if sorted(axes) != list(range(max(len(axes), a.ndim))):
            raise MatlabError(f"{name}: PERM is not a valid permutation vector")
        checked_size(*[1] * len(axes))
        moved = padded(a, len(axes)).transpose(np.argsort(axes) if inverted else axes)
        return rebuilt(x, np.asfortranarray(moved))


_permutation("permute", inverted=False)
_permutation("ipermute", inverted=True)


@builtin()
def repmat(x: Value, first: Value, *rest: Value) -> Value:
    try:
        counts = requested_size("repmat", (first, *rest))
    except MatlabError as error:
        raise UnsupportedError(error.message) from None
    if is_text(x) and x.rows == 1 == counts[0] and len(counts) == 2:  # a rule across a table
        return Matrix(x.data * counts[1], 1, checked_length(x.cols * counts[1]), CHAR)
    a = padded(arrayed(x, "repmat"), len(counts))
    counts = folded(counts, a.ndim)
    size = list(map(operator.mul, a.shape, counts))
    (checked_length if a.dtype.kind == "O" or is_text(x) else checked_size)(*size)
    return rebuilt(x, np.tile(a.T, counts[::-1]).T)


@builtin()
def repelem(x: Value, first: Value, *rest: Value) -> Value:
    a = padded(arrayed(x, "repelem"), 1 + len(rest))
    if not rest and not is_vector(a):
        raise MatlabError("repelem: a matrix needs a count for its rows and one for its columns")
    for axis, times in enumerate((first, *rest), int(not rest and len(a) == 1)):
        counts = [max(whole(n, "repelem: a count"), 0) for n in as_matrix(times, "repelem").data]
        counts *= a.shape[axis] if len(counts) == 1 else 1
        if len(counts) != a.shape[axis]:
            raise MatlabError("repelem: the counts must be one number, or one for each element")
        checked_size(*a.shape[:axis], sum(counts), *a.shape[axis + 1 :])
        a = np.repeat(a, np.array(counts, np.intp), axis)
    return rebuilt(x, a)


@builtin()
def flip(x: Value, dim: Value = None) -> Value:
    return rebuilt(x, np.flip(*along(arrayed(x, "flip"), dim, "flip")).copy("F"))


builtin("flipud")(lambda x: flip(x, 1.0))
builtin("fliplr")(lambda x: flip(x, 2.0))


@builtin()
def rot90(x: Value, turns: Value = 1.0) -> Value:
    return rebuilt(x, np.rot90(arrayed(x, "rot90"), as_int(turns, "rot90: K")).copy("F"))


@builtin()
def circshift(x: Value, shifts: Value, dim: Value = None) -> Value:
    a, amounts = arrayed(x, "circshift"), wholes(shifts, "circshift: N")
    if not a.size:
        return x
    if not 1 <= len(amounts) <= (a.ndim if dim is None else 1):
        raise MatlabError("circshift: N must be a vector, no longer than the number of dimensions")
    first = along_existing(a, dim, "circshift")[1] if len(amounts) == 1 else 0
    for axis, amount in enumerate(amounts, first):
        a = np.roll(a, amount % a.shape[axis], axis)
    return rebuilt(x, a)


def _matrix(x: Value, name: str) -> NDArray:
    a = numeric(x, name)
    if a.ndim > 2:
        raise MatlabError(f"{name}: the matrix must be 2-D")
    return a


@builtin()
def diag(x: Value, offset: Value = 0.0) -> Value:
    a, k = _matrix(x, "diag"), as_int(offset, "diag: K")
    if a.shape == (0, 0):
        return x
    if not is_vector(a):
        return rebuilt(x, a.diagonal(max(min(k, a.shape[1]), -len(a)))[:, None].copy())
    n = a.size + abs(k)
    checked_size(n, n)
    if k == 0 and a.dtype.kind in "fcO" and not is_text(x):
        return diagonal_matrix(a.ravel(), n, n)
    return rebuilt(x, np.diag(a.ravel(), -k).T)


def _triangle(name: str, other: str) -> None:
    @builtin(name)
    def keep(x: Value, offset: Value = 0.0) -> Value:
        a, k = _matrix(x, name), as_int(offset, f"{name}: K")
        # On the transpose, so that the result is laid out by columns.
        return rebuilt(x, getattr(np, other)(a.T, -max(min(k, a.shape[1]), -len(a))).T)


_triangle("triu", "tril")
_triangle("tril", "triu")


@builtin()
def kron(x: Value, y: Value, *more: Value) -> Value:
    a, b = floating(_matrix(x, "kron")), floating(_matrix(y, "kron"))
    if "O" not in (a.dtype.kind, b.dtype.kind):
        a, b = classes.in_one_class(a, b)
    size = len(a) * len(b), a.shape[1] * b.shape[1]
    checked_size(*size)
    blocks = complexes.multiply(a[None, :, None, :], b[:, None, :, None])
    is_diagonal = form_of(x) is DIAGONAL
    if is_diagonal:
        blocks = np.where(np.eye(*a.shape, dtype=bool)[None, :, None, :], blocks, 0)
    array = blocks.reshape(size, order="F")
    if is_diagonal and form_of(y) is DIAGONAL and len(b) == b.shape[1]:
        result = diagonal_matrix(array.diagonal(), *size)
    else:
        result = stored(array)
    return kron(result, *more) if more else result


@builtin()
def blkdiag(first: Value, *rest: Value) -> Value:
    blocks = [_matrix(block, "blkdiag") for block in (first, *rest)]
    size = sum(len(b) for b in blocks), sum(b.shape[1] for b in blocks)
    checked_size(*size)
    result = np.zeros(size, classes.joint_dtype([np.zeros(0), *blocks]), "F")
    top = left = 0
    for block in blocks:
        rows, cols = block.shape
        result[top : top + rows, left : left + cols] = classes.converted(block, result.dtype)
        top, left = top + rows, left + cols
    return stored(result)
