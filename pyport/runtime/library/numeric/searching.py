"""Finding entries"""

from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.operators import broadcast
from pyport.runtime.library.numeric.arguments import mapped, option
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    Matrix,
    Value,
    as_int,
    as_matrix,
    column_vector,
    matrix,
    shape,
)


@builtin()
def find(x: Value, limit: Value = None, direction: Value = None, *, nargout: int = 1) -> Any:
    a = as_matrix(x, "find")
    places = [i for i, entry in enumerate(a.data) if entry]
    if limit is not None:
        most = as_int(limit, "find: N")
        if most < 1:
            raise MatlabError("find: N must be an integer")
        last = direction is not None and option(direction, "find", "first", "last") == "last"
        places = places[-most:] if last else places[:most]
    if a.rows == 1 != a.cols:
        size = 1, len(places)
    elif not places and (len(a.data) == 1 or a.rows == 0 == a.cols):
        size = 0, 0
    else:
        size = len(places), 1
    if nargout <= 1:
        return matrix([i + 1.0 for i in places], *size)
    return (
        matrix([i % a.rows + 1.0 for i in places], *size),
        matrix([i // a.rows + 1.0 for i in places], *size),
        matrix([a.data[i] for i in places], *size, a.kind),
    )


@builtin()
def nnz(x: Value) -> Value:
    return float(sum(map(bool, as_matrix(x, "nnz").data)))


@builtin()
def nonzeros(x: Value) -> Value:
    a = as_matrix(x, "nonzeros")
    return column_vector(list(filter(None, a.data)), a.kind)


def _places(value: Value, count: int, name: str) -> Matrix:
    a = as_matrix(value, name)
    if not all(1 <= as_int(x, f"{name}: an index") <= count for x in a.data):
        raise MatlabError(f"{name}: index out of range")
    return a


@builtin()
def sub2ind(size: Value, row: Value, col: Value) -> Value:
    rows, cols = _extents(size, "sub2ind")
    down, across = _places(row, rows, "sub2ind"), _places(col, cols, "sub2ind")
    if shape(down) != shape(across):
        raise MatlabError("sub2ind: all subscripts must be of the same size")
    return broadcast(lambda i, j: i + (j - 1) * rows, down, across, "sub2ind")


@builtin()
def ind2sub(size: Value, index: Value, *, nargout: int = 1) -> Any:
    rows, cols = _extents(size, "ind2sub")
    a = _places(index, rows * cols, "ind2sub")
    if nargout <= 1:
        return mapped(lambda k: k, a)
    return (
        mapped(lambda k: (int(k) - 1) % rows + 1.0, a),
        mapped(lambda k: (int(k) - 1) // rows + 1.0, a),
    )


def _extents(size: Value, name: str) -> tuple[int, int]:
    lengths = [as_int(x, f"{name}: a size") for x in as_matrix(size, name).data]
    if len(lengths) != 2:
        raise UnsupportedError(f"{name} is supported for a size of two dimensions only")
    return lengths[0], lengths[1]
