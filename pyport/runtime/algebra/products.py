"""The matrix product, with its terms added in the order of the reference BLAS.

Entry (i, j) is 0 + a(i,1) b(1,j) + a(i,2) b(2,j) + …, each step rounded. ``einsum`` does just that
when its innermost loop runs down a column, as it does on arrays laid out by columns.
"""

import struct
from collections.abc import Callable
from functools import cache
from typing import Any

from pyport.arithmetic import ordered
from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.algebra import classes, complexes, sums
from pyport.runtime.algebra.diagonals import product_with_diagonal
from pyport.runtime.algebra.transposes import transpose
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.precise import has_digits
from pyport.runtime.storage import numeric, stored
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    LIST_LIMIT,
    MAX_ELEMENTS,
    Dense,
    Element,
    Matrix,
    Value,
    as_matrix,
    checked_length,
    checked_size,
    form_of,
    matrix,
    nonconformant,
    shape,
)

MAX_ORDERED_PRODUCT = 500**3  # multiplications, where both sides are matrices
_MAX_TERMS = 2**22  # held at once
_OFTEN = 4  # products with one matrix, after which it is worth a multiplier of its own
_NARROW = 8  # einsum is slow on columns shorter than this
_PACK = [struct.Struct(f"{n}d").pack for n in range(LIST_LIMIT + 1)]  # quicker than np.array


def product(a: Value, b: Value) -> Value:
    """For full matrices. Neither is taken as a scalar."""
    if len(shape(a)) > 2 or len(shape(b)) > 2:
        raise MatlabError("operator *: not defined for N-D arrays")
    (rows, inner), (height, cols) = shape(a), shape(b)
    if inner != height:
        raise nonconformant("operator *", a, b)
    if form_of(a) is DIAGONAL or form_of(b) is DIAGONAL:
        return product_with_diagonal(a, b)
    checked_size(rows, cols)
    if has_digits(a) or has_digits(b):
        checked_length(rows, cols)
        a, b = as_matrix(a, "operator *"), as_matrix(b, "operator *")
        left = [a.row(i) for i in range(rows)]
        data = [ordered.dot(row, b.column(j)) for j in range(cols) for row in left]
        return matrix(data, rows, cols)
    if rows == 1 and type(b) is Dense and cols >= _NARROW:
        return stored(array_product(transpose(b).array, numeric(a, "operator *").T).T)
    return stored(array_product(numeric(a, "operator *"), numeric(b, "operator *")))


def array_product(x: NDArray, y: NDArray) -> NDArray:
    if x.dtype.char != "d" or y.dtype.char != "d":
        if classes.is_integer(x) or classes.is_integer(y):
            raise MatlabError("operator *: a matrix of integers can be multiplied only by a scalar")
        x, y = classes.in_one_class(x, y)
        if x.dtype.kind == "c" or y.dtype.kind == "c":
            return _complex_product(x, y)
    (rows, inner), cols = x.shape, y.shape[1]
    if rows * inner * cols > MAX_ORDERED_PRODUCT and rows > 1 < cols and inner > 1:
        return _by_blas(x, y)
    if rows < _NARROW <= cols:
        return np.asfortranarray(array_product(y.T, x.T).T)
    if rows < _NARROW and inner > 50:
        return _by_terms(x, y)
    if not x.flags.f_contiguous and x.size > _MAX_TERMS and rows > 128:
        bands = [array_product(x[i : i + 128], y) for i in range(0, rows, 128)]
        return np.asfortranarray(np.concatenate(bands))
    return _by_columns(x, y)


def _complex_product(x: NDArray, y: NDArray) -> NDArray:
    if x.dtype.kind != "c":
        return complexes.from_parts(array_product(x, y.real), array_product(x, y.imag))
    if y.dtype.kind != "c":
        return complexes.from_parts(array_product(x.real, y), array_product(x.imag, y))
    return _by_terms(x, y) if x.size * y.shape[1] <= 4 * _MAX_TERMS else _by_blas(x, y)


def _by_blas(x: NDArray, y: NDArray) -> NDArray:
    session.current().inexact.add("a large matrix product")
    return (y.T @ x.T).T


def _by_terms(x: NDArray, y: NDArray) -> NDArray:
    result = np.empty((x.shape[0], y.shape[1]), x.dtype, "F")
    step = max(_MAX_TERMS // max(x.size, 1), 1)
    for j in range(0, y.shape[1], step):
        terms = complexes.multiply(x[:, :, None], y[:, j : j + step])
        result[:, j : j + step] = sums.total(terms, 1)[:, 0]
    return result


def of_plain(x: NDArray, y: NDArray) -> Value:
    """The quick way for two arrays of doubles, in the usual shapes; None for others."""
    (rows, inner), (height, cols) = x.shape, y.shape
    if inner != height:
        return None
    if rows == 1 == cols:
        return sums.vector_total((x.T * y).ravel())
    if inner == 1:  # each entry is one product, added to +0
        is_kept = LIST_LIMIT < rows * cols <= MAX_ELEMENTS
        return Dense(_einsum()("j,i->ji", y[0], x[:, 0]).T) if is_kept else None
    is_small = rows >= _NARROW and rows * inner * cols <= 20**3
    is_usual = is_small or (cols == 1 and x.strides[0] == 8)
    if is_usual and rows * cols > LIST_LIMIT and (einsum := _faithful_einsum()):
        return Dense(einsum("ik,kj->ij", x, y, order="F"))
    return None


def with_list(a: Dense, entries: list[Element], is_row: bool) -> Matrix | None:
    """The quick way for ``a * column`` or ``row * a``, where both are small; None otherwise."""
    x = a.array.T if is_row else a.array
    rows, inner = x.shape
    if not (1 < rows <= LIST_LIMIT >= inner == len(entries) > 1 and (einsum := _faithful_einsum())):
        return None
    try:
        data = einsum("ik,k->i", x, np.frombuffer(_PACK[inner](*entries)), order="F").tolist()
    except struct.error:  # N digits
        return None
    a.uses += 1
    if a.uses > _OFTEN and _is_dot_faithful():
        a.shared = True  # so that the copy below stays true
        setattr(a, "row_times" if is_row else "times_column", _multiplier(x, is_row))
    return Matrix(data, 1, rows) if is_row else Matrix(data, rows, 1)


def _multiplier(x: NDArray, is_row: bool) -> Callable[[list[Element]], Matrix | None]:
    """`with_list` for one matrix that a loop uses again and again, in two thirds of the time."""
    dot, fill = _backwards(x).dot, struct.Struct(f"{x.shape[1]}d").pack_into
    rows, cols = (1, len(x)) if is_row else (len(x), 1)
    new, result = object.__new__, np.zeros((1, len(x)))
    free = [(np.zeros(x.shape[1]), result, result[0].tolist)]  # empty while a thread has them

    def multiply(entries: list[Element]) -> Matrix | None:
        try:
            vector, out, listed = buffers = free.pop()
            fill(vector, 0, *entries)
        except (IndexError, struct.error):  # taken, another length, or N digits
            return None
        dot(vector, out)
        product = new(Matrix)  # a third quicker than calling the class
        product.data = listed()
        free.append(buffers)
        product.rows = rows
        product.cols = cols
        product.kind = DOUBLE
        product.form = None
        product.shared = True
        return product

    return multiply


def _backwards(x: NDArray) -> NDArray:
    """The same matrix with its rows running down through memory, and a third axis.

    BLAS takes neither, so ``dot`` is then a plain loop, and cheaper to call than einsum.
    """
    return x[None, :, ::-1].copy()[:, :, ::-1]


def outer(column: list[Element], row: list[Element]) -> Dense | None:
    """The quick way for two short vectors; None at N digits."""
    try:
        down = np.frombuffer(_PACK[len(column)](*column))
        across = np.frombuffer(_PACK[len(row)](*row))
    except struct.error:
        return None
    # Each entry is one product, so there is no order to keep; and einsum too adds it to +0.
    return Dense(_einsum()("j,i->ji", across, down).T)


def _by_columns(x: NDArray, y: NDArray) -> NDArray:
    if len(x) == 1 or not (einsum := _faithful_einsum()):  # one row has no column to run down
        return _by_terms(x, y)
    result = np.empty((len(x), y.shape[1]), x.dtype, "F")
    return einsum("ik,kj->ij", np.asfortranarray(x), np.asfortranarray(y), out=result)


@cache
def _einsum() -> Any:
    from pyport.arithmetic.linear_large import einsum  # it brings in NumPy

    return einsum


def _trial_matrix(dtype: str) -> NDArray:
    return np.asfortranarray(1 / np.arange(1, 362, dtype=dtype).reshape(19, 19))


@cache
def _is_dot_faithful() -> bool:
    x = _trial_matrix("d")
    return np.array_equal(_backwards(x).dot(x[:, 0]).T, _by_terms(x, x[:, :1]))


@cache
def _faithful_einsum() -> Any:
    """None where it fails a trial: some processors fuse each product with its addition."""
    einsum = _einsum()
    for dtype in "df":
        x = _trial_matrix(dtype)
        trials = [
            (einsum("ik,kj->ij", x, x, out=np.empty_like(x)), x, x),
            (einsum("ik,kj->ij", x, x[:, :1], order="F"), x, x[:, :1]),
            (einsum("ik,kj->ij", x.T, x, order="F"), x.T, x),
        ]
        if not all(np.array_equal(result, _by_terms(a, b)) for result, a, b in trials):
            return None
    return einsum
