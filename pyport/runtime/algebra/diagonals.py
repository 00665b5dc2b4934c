"""Diagonal matrices. Octave remembers that one is, and never computes with its zeros."""

import operator
from collections.abc import Callable
from typing import Any

from pyport.runtime import session
from pyport.runtime.algebra import classes, complexes
from pyport.runtime.algebra.entrywise import Rule
from pyport.runtime.lazy import np
from pyport.runtime.storage import numeric, stored
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    LIST_LIMIT,
    Dense,
    Element,
    Matrix,
    Value,
    as_matrix,
    checked_length,
    checked_size,
    column_vector,
    count_of,
    form_of,
    matrix,
    shape,
)
from pyport.runtime.vpa import Vpa


def diagonal_matrix(entries: Any, rows: int, cols: int) -> Value:
    """From a list or a 1-D array."""
    size = checked_size(rows, cols)
    if type(entries) is list and (size <= LIST_LIMIT or Vpa in map(type, entries)):
        data = [0.0] * checked_length(rows, cols)
        data[: len(entries) * (rows + 1) : rows + 1] = entries
        return Matrix(data, rows, cols, DOUBLE, DIAGONAL if data else None).unboxed()
    entries = np.asarray(entries, float if type(entries) is list else None)
    array = np.zeros((rows, cols), entries.dtype, "F")
    array.ravel("F")[: len(entries) * (rows + 1) : rows + 1] = entries
    return marked_diagonal(stored(array))


def marked_diagonal(new: Value) -> Value:
    """For a value that has just been made, and is zero off its diagonal."""
    if type(new) in (Matrix, Dense) and count_of(new) > 1:
        new.form = DIAGONAL
        if type(new) is Dense:
            new.is_plain = False
    return new


def diagonal_of(a: Value) -> list[Element]:
    if type(a) is Dense:
        return a.array.diagonal().tolist()
    return a.data[: min(a.rows, a.cols) * (a.rows + 1) : a.rows + 1]


def on_diagonal(apply: Callable[[Value], Value], a: Value) -> Value:
    """``apply`` to the diagonal as a column. The rest stays +0."""
    if type(a) is Matrix:
        result = apply(column_vector(diagonal_of(a)))
    else:
        result = apply(stored(a.array.diagonal()[:, None]))
    if type(result) is Dense:
        return diagonal_matrix(result.array[:, 0], *a.shape)
    return diagonal_matrix(as_matrix(result, "a diagonal").data, *a.shape)


def sum_with_diagonal(rule: Rule, a: Value, b: Value) -> Value:
    """``a + b`` or ``a - b``, where one is diagonal."""
    if (
        type(a) is Dense is type(b)
        and a.is_plain
        and b.array.dtype.char == "d"
        and a.array.shape == b.array.shape
    ):  # the quick way, for A + lambda * eye(n)
        array, n = a.array.copy("F"), len(a.array)
        corners = rule.of_numbers(array.diagonal(), b.array.diagonal())
        array.ravel("F")[: len(corners) * (n + 1) : n + 1] = corners
        return Dense(array)
    if type(a) is Matrix is type(b) and a.form is None and a.rows == a.cols == b.rows == b.cols:
        data, step = a.data[:], a.rows + 1
        data[::step] = map(rule.of_numbers, data[::step], b.data[::step])
        return Matrix(data, a.rows, a.cols)
    result = rule(a, b)
    if shape(a) != shape(b):
        if count_of(a) != 1 != count_of(b):
            session.current().unlike_octave.add("stretching a vector against a diagonal matrix")
        return result
    if form_of(a) is form_of(b):
        return marked_diagonal(result)
    # Off the diagonal nothing is added, so the full matrix keeps its negative zeros.
    if type(result) is Matrix:
        a, b = as_matrix(a, rule.name), as_matrix(b, rule.name)
        full = a.data[:] if b.form is DIAGONAL else [rule.of_numbers(-0.0, y) for y in b.data]
        full[: min(a.shape) * (a.rows + 1) : a.rows + 1] = diagonal_of(result)
        return Matrix(full, a.rows, a.cols)
    if type(result) is not Dense:
        return result
    x, y = numeric(a, rule.name), numeric(b, rule.name)
    array = (x if form_of(b) is DIAGONAL else rule.of_numbers(-0.0, y)).astype(result.array.dtype)
    np.fill_diagonal(array, result.array.diagonal())
    return stored(array)


def product_with_diagonal(a: Value, b: Value) -> Value:
    """Rows or columns are scaled. The zeros are never multiplied, so Inf makes no NaN."""
    (rows, inner), cols = shape(a), shape(b)[1]
    checked_size(rows, cols)
    if type(a) is Matrix is type(b) and a.form is not b.form:  # as a first step from eye(n) has it
        if a.form is DIAGONAL and rows == inner:
            return matrix(list(map(operator.mul, diagonal_of(a) * cols, b.data)), rows, cols)
        if b.form is DIAGONAL and inner == cols:
            return matrix(
                [x * d for j, d in enumerate(diagonal_of(b)) for x in a.column(j)], rows, cols
            )
    x, y = numeric(a, "operator *"), numeric(b, "operator *")
    if "O" not in (x.dtype.kind, y.dtype.kind):
        x, y = classes.in_one_class(x, y)
    if form_of(a) is form_of(b):
        n = min(rows, inner, cols)
        return diagonal_matrix(complexes.multiply(x.diagonal()[:n], y.diagonal()[:n]), rows, cols)
    if form_of(a) is DIAGONAL:
        part = complexes.multiply(x.diagonal()[:, None], y[: min(rows, inner)])
    else:
        part = complexes.multiply(x[:, : min(inner, cols)], y.diagonal())
    if part.shape == (rows, cols):
        return stored(part)
    result = np.zeros((rows, cols), part.dtype, "F")
    result[: part.shape[0], : part.shape[1]] = part
    return stored(result)
