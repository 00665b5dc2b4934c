"""``x(i) = []``"""

from collections.abc import Sequence

from pyport.errors import MatlabError
from pyport.runtime.arrays.subscripts import is_colon, planar, positions, reach
from pyport.runtime.values import EMPTY, LOGICAL, Array, Matrix, Value, as_array


def without(x: Value, subscripts: Sequence[Value]) -> Value:
    array = as_array(EMPTY if x is None else x, "deletion")
    if len(subscripts) == 1:
        result = _without_listed(array, subscripts[0])
    else:
        result = _without_lines(array, *planar(subscripts))
    result.shared = array.shared  # its entries are the old array's
    return result.unboxed()


def _survivors(subscript: Value, extent: int) -> list[int]:
    doomed = positions(subscript, extent)
    if reach(doomed) > extent:
        raise MatlabError(
            f"A(I) = []: index out of bounds: value {reach(doomed)} out of bound {extent}",
            "Octave:index-out-of-bounds",
        )
    gone = set(doomed)
    return [i for i in range(extent) if i not in gone]


def _without_listed(x: Array, subscript: Value) -> Array:
    if is_colon(subscript):
        return x.like([], 0, 0)
    data = [x.data[i] for i in _survivors(subscript, len(x.data))]
    if len(data) == len(x.data):
        return x.like(data, x.rows, x.cols)
    upright = x.rows != 1 and (x.cols == 1 or not _is_stretch(subscript))
    return x.like(data, *((len(data), 1) if upright else (1, len(data))))


def _is_stretch(subscript: Value) -> bool:
    """From a matrix, Octave leaves a row after deleting one of these, and a column otherwise."""
    if type(subscript) is not Matrix:
        return True
    if subscript.kind is LOGICAL:
        chosen = positions(subscript, 0)
        return reach(chosen) == len(chosen)
    return type(subscript.form) is tuple and abs(subscript.form[1]) == 1


def _without_lines(x: Array, down: Value, across: Value) -> Array:
    if is_colon(across):
        rows, cols = _survivors(down, x.rows), list(range(x.cols))
    elif is_colon(down):
        rows, cols = list(range(x.rows)), _survivors(across, x.cols)
    elif all([positions(down, x.rows), positions(across, x.cols)]):
        raise MatlabError("a null assignment can only have one non-colon index")
    else:
        rows, cols = list(range(x.rows)), list(range(x.cols))
    return x.like([x.data[j * x.rows + i] for j in cols for i in rows], len(rows), len(cols))
