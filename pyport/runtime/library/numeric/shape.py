"""Sizes and tests of shape"""

from collections.abc import Callable
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.library.numeric.arguments import whole
from pyport.runtime.registry import builtin
from pyport.runtime.values import Array, Matrix, Value, as_matrix, row_vector, shape


@builtin()
def size(a: Value, dim: Value = None, *, nargout: int = 1) -> Any:
    rows, cols = (a.rows, a.cols) if isinstance(a, Array) else (1, 1)
    if dim is None:
        if nargout <= 1:
            return Matrix([float(rows), float(cols)], 1, 2)
        return (float(rows), float(cols)) + (1.0,) * (nargout - 2)
    if type(dim) is float and nargout <= 1 and dim in (1.0, 2.0):
        return float(rows if dim == 1 else cols)
    chosen = [whole(d, "size: the dimension") for d in as_matrix(dim, "size").data]
    if min(chosen, default=1) < 1:
        raise MatlabError(f"size: requested dimension DIM (= {min(chosen)}) out of range")
    lengths = [float((rows, cols, 1)[min(d, 3) - 1]) for d in chosen]
    if nargout > max(len(lengths), 1):
        raise MatlabError(
            f"size: nargout > {len(lengths)} while requesting {len(lengths)} dimensions"
        )
    return tuple(lengths) if nargout > 1 else row_vector(lengths)


@builtin()
def length(a: Value) -> Value:
    if isinstance(a, Array):
        return float(a.rows if a.rows > a.cols else a.cols) if a.data else 0.0
    return 1.0


@builtin()
def numel(a: Value) -> Value:
    return float(len(a.data)) if isinstance(a, Array) else 1.0


@builtin()
def isempty(a: Value) -> Value:
    return isinstance(a, Array) and not a.data


def _of_shape(name: str, answer: Callable[[int, int], Value]) -> None:
    builtin(name)(lambda a: answer(*shape(a)))


_of_shape("ndims", lambda rows, cols: 2.0)
_of_shape("rows", lambda rows, cols: float(rows))
_of_shape("columns", lambda rows, cols: float(cols))
_of_shape("isscalar", lambda rows, cols: rows == 1 == cols)
_of_shape("isvector", lambda rows, cols: rows == 1 or cols == 1)
_of_shape("isrow", lambda rows, cols: rows == 1)
_of_shape("iscolumn", lambda rows, cols: cols == 1)
_of_shape("ismatrix", lambda rows, cols: True)
_of_shape("issquare", lambda rows, cols: rows == cols)


@builtin()
def size_equal(*values: Value) -> Value:
    return len(set(map(shape, values))) <= 1
