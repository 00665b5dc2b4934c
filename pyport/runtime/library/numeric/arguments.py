"""Reading the sizes, dimensions and options that numeric built-ins share."""

from collections.abc import Callable, Sequence
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.values import (
    DOUBLE,
    Array,
    Element,
    Matrix,
    Value,
    as_int,
    as_matrix,
    as_text,
    checked_size,
    is_text,
    matrix,
)

_SMALL_SIZES = {float(n): n for n in range(1001)}


def beyond_two_dimensions(name: str) -> UnsupportedError:
    return UnsupportedError(f"{name}: arrays of more than two dimensions are not supported")


def requested_size(name: str, args: Sequence[Value]) -> tuple[int, int]:
    """The size meant by ``()``, ``(n)``, ``(m, n)`` or ``([m n])``, with an optional 'double'."""
    if 0 < len(args) < 3 and type(args[0]) is type(args[-1]) is float:
        try:
            return _SMALL_SIZES[args[0]], _SMALL_SIZES[args[-1]]
        except KeyError:
            pass
    if args and is_text(args[-1]):
        option(args[-1], name, "double")
        args = args[:-1]
    if any(map(is_text, args)):
        raise UnsupportedError(f"{name}: text among the sizes is not supported")
    given = [as_matrix(arg, name) for arg in args]
    if len(given) == 1:
        if not is_vector(given[0]) or not given[0].data:
            raise MatlabError(f"{name} (A): use {name} (size (A)) instead")
        lengths = given[0].data * (2 if len(given[0].data) == 1 else 1)
    elif any(len(a.data) > 1 for a in given):
        raise MatlabError(f"{name}: dimensions must be scalar integers")
    else:
        lengths = [a.data[0] if a.data else 0.0 for a in given] or [1.0, 1.0]
    rows, cols, *more = (max(as_int(length, f"{name}: a size"), 0) for length in lengths)
    if any(length != 1 for length in more):
        raise beyond_two_dimensions(name)
    checked_size(rows, cols)
    return rows, cols


def option(value: Value, name: str, *known: str) -> str:
    word = as_text(value, f"{name}: an option")
    if word.lower() not in known:
        raise UnsupportedError(f"{name}: the option '{word}' is not supported")
    return word.lower()


def whole(value: Value, what: str) -> int:
    """A count that Octave would round or truncate if it were not whole."""
    try:
        return as_int(value, what)
    except MatlabError as error:
        raise UnsupportedError(error.message) from None


def is_vector(a: Array) -> bool:
    return a.rows == 1 or a.cols == 1


def is_omitted(value: Value) -> bool:
    """Whether an optional argument is absent or ``[]``."""
    return value is None or (type(value) is Matrix and not value.data)


def dimension(a: Array, dim: Value, name: str) -> int:
    """The dimension to work along: 1, 2, or 3 for any later one."""
    if dim is None:
        return 2 if a.rows == 1 and a.cols != 1 else 1
    if is_text(dim):
        option(dim, name)
    chosen = whole(dim, f"{name}: the dimension")
    if chosen < 1:
        raise MatlabError(f"{name}: DIM must be a valid dimension")
    return min(chosen, 3)


def long_dimension(a: Array, dim: Value, name: str) -> int:
    """Like `dimension`, for the built-ins that pass over a side of 0 as they do a side of 1."""
    return (
        2
        if dim is None and a.rows < 2 <= a.cols
        else dimension(a, 1.0 if dim is None else dim, name)
    )


def existing_dimension(a: Array, dim: Value, name: str) -> int:
    along = dimension(a, dim, name)
    if along > 2:
        raise MatlabError(f"{name}: invalid dimension")
    return along


def extent(a: Array, dim: int) -> int:
    return (a.rows, a.cols, 1)[dim - 1]


def lanes(a: Array, dim: int) -> list[list[Any]]:
    """The runs of entries along a dimension: columns for 1, rows for 2, single entries for 3."""
    if dim == 1:
        return [a.column(j) for j in range(a.cols)]
    return [a.row(i) for i in range(a.rows)] if dim == 2 else [[x] for x in a.data]


def from_lanes(model: Array, dim: int, runs: list[list[Any]], length: int) -> Value:
    """The inverse of `lanes`, for runs of a new length. The class is the model's."""
    if dim == 2:
        data = [x for column in zip(*runs, strict=True) for x in column]
        return model.like(data, model.rows, length).unboxed()
    data = [x for run in runs for x in run]
    return model.like(data, length if dim == 1 else model.rows, model.cols).unboxed()


def of_kind(a: Array, kind: str = DOUBLE) -> Matrix:
    """A model for `from_lanes` with the size of ``a``."""
    return Matrix([], a.rows, a.cols, kind)


def reduced(a: Matrix, dim: int, fold: Callable[[list[Any]], Element], kind: str = DOUBLE) -> Value:
    data = list(map(fold, lanes(a, dim)))
    return matrix(data, 1 if dim == 1 else a.rows, 1 if dim == 2 else a.cols, kind)


def mapped(apply: Callable[[Element], Element], a: Matrix, kind: str = DOUBLE) -> Value:
    return matrix(list(map(apply, a.data)), a.rows, a.cols, kind)


def tabulated(rows: int, cols: int, entry: Callable[[int, int], Element]) -> Value:
    """The matrix of ``entry(i, j)``, counting from 1."""
    checked_size(rows, cols)
    data = [entry(i, j) for j in range(1, cols + 1) for i in range(1, rows + 1)]
    return matrix(data, rows, cols)


def outputs(nargout: int, *values: Value) -> Any:
    return values if nargout > 1 else values[0]
