"""Sizes and tests of shape"""

from collections.abc import Callable
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.arrays.concatenation import horzcat
from pyport.runtime.arrays.subscripts import folded
from pyport.runtime.library.numeric.arguments import whole
from pyport.runtime.registry import builtin
from pyport.runtime.storage import as_doubles
from pyport.runtime.values import Matrix, Shape, Value, as_matrix, count_of, row_vector, shape


@builtin()
def size(a: Value, dim: Value = None, *more: Value, nargout: int = 1) -> Any:
    extents = shape(a)
    if more:
        dim = horzcat(dim, *more)
    if dim is None:
        if nargout <= 1:
            return Matrix(list(map(float, extents)), 1, len(extents))
        return tuple(map(float, folded(extents, nargout)))
    if type(dim) is float and nargout <= 1 and dim in (1.0, 2.0):
        return float(extents[dim == 2])
    chosen = [whole(d, "size: the dimension") for d in as_matrix(as_doubles(dim), "size").data]
    if min(chosen, default=1) < 1:
        raise MatlabError(f"size: requested dimension DIM (= {min(chosen)}) out of range")
    lengths = [float(extents[d - 1]) if d <= len(extents) else 1.0 for d in chosen]
    if nargout > max(len(lengths), 1):
        raise MatlabError(
            f"size: nargout > {len(lengths)} while requesting {len(lengths)} dimensions"
        )
    return tuple(lengths) if nargout > 1 else row_vector(lengths)


@builtin()
def length(a: Value) -> Value:
    if type(a) is Matrix:
        return float(a.rows if a.rows > a.cols else a.cols) if a.data else 0.0
    extents = shape(a)
    return 0.0 if 0 in extents else float(max(extents))


@builtin()
def numel(a: Value) -> Value:
    return float(count_of(a))


@builtin()
def isempty(a: Value) -> Value:
    return 0 in shape(a)


def _of_shape(name: str, answer: Callable[[Shape], Value]) -> None:
    builtin(name)(lambda a: answer(shape(a)))


_of_shape("ndims", lambda extents: float(len(extents)))
_of_shape("rows", lambda extents: float(extents[0]))
_of_shape("columns", lambda extents: float(extents[1]))
_of_shape("isscalar", lambda extents: extents == (1, 1))
_of_shape("isvector", lambda extents: len(extents) == 2 and 1 in extents)
_of_shape("isrow", lambda extents: extents == (1, extents[1]))
_of_shape("iscolumn", lambda extents: extents == (extents[0], 1))
_of_shape("ismatrix", lambda extents: len(extents) == 2)
_of_shape("issquare", lambda extents: extents == (extents[0], extents[0]))


@builtin()
def size_equal(*values: Value) -> Value:
    return len(set(map(shape, values))) <= 1
