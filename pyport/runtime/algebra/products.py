"""The matrix product, with its terms added in the order of the reference BLAS."""

from pyport.arithmetic.ordered import dot
from pyport.runtime import session
from pyport.runtime.algebra.unrolled import MAX_UNROLLED, PRODUCTS
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    Element,
    Matrix,
    Value,
    checked_size,
    matrix,
    nonconformant,
)
from pyport.runtime.vpa import Vpa

_WORTH_NUMPY = 200_000  # multiplications; fewer take less time than importing it
MAX_ORDERED_PRODUCT = 500**3


def product(a: Matrix, b: Matrix) -> Value:
    rows, inner, cols = a.rows, a.cols, b.cols
    if inner != b.rows:
        raise nonconformant("operator *", a, b)
    if a.form is DIAGONAL or b.form is DIAGONAL:
        return _with_diagonal(a, b)
    if rows == 1 == cols:
        return dot(a.data, b.data)
    size = checked_size(rows, cols)
    if 0 < rows * inner <= MAX_UNROLLED and size * inner <= _WORTH_NUMPY:
        return PRODUCTS[rows, inner, cols](a, b)
    if size * inner > _WORTH_NUMPY and size > 50 and Vpa not in map(type, a.data + b.data):
        return Matrix(_large(a, b), rows, cols)
    if inner == 1:
        return Matrix([0.0 + x * y for y in b.data for x in a.data], rows, cols)
    left = [a.data[i::rows] for i in range(rows)]
    right = [b.data] if cols == 1 else [b.column(j) for j in range(cols)]
    return Matrix([dot(row, column) for column in right for row in left], rows, cols)


def _with_diagonal(a: Matrix, b: Matrix) -> Value:
    """Rows or columns are scaled; the zeros are never multiplied, so Inf makes no NaN."""
    rows, inner, cols = a.rows, a.cols, b.cols
    data: list[Element] = [0.0] * checked_size(rows, cols)
    if a.form is b.form:
        for k in range(min(rows, inner, cols)):
            data[k * rows + k] = a.data[k * rows + k] * b.data[k * inner + k]
        return Matrix(data, rows, cols, DOUBLE, DIAGONAL).unboxed()
    if a.form is DIAGONAL:
        for k in range(min(rows, inner)):
            data[k::rows] = [a.data[k * rows + k] * y for y in b.row(k)]
    else:
        for k in range(min(inner, cols)):
            data[k * rows : (k + 1) * rows] = [x * b.data[k * inner + k] for x in a.column(k)]
    return matrix(data, rows, cols)


def _large(a: Matrix, b: Matrix) -> list[Element]:
    import numpy as np

    # Stored by columns, these are the transposes.
    left = np.array(a.data).reshape(a.cols, a.rows)
    right = np.array(b.data).reshape(b.cols, b.rows)
    with np.errstate(all="ignore"):
        if a.rows * a.cols * b.cols > MAX_ORDERED_PRODUCT:
            session.current().inexact.add("a large matrix product")
            return (right @ left).ravel().tolist()
        result = np.zeros((b.cols, a.rows))
        for k in range(a.cols):
            result += right[:, k, None] * left[k]
    return result.ravel().tolist()
