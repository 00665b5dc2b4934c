"""``x(i) = []``"""

from collections.abc import Sequence

from pyport.errors import MatlabError
from pyport.runtime.arrays import parts
from pyport.runtime.arrays.subscripts import (
    Positions,
    as_range,
    folded,
    is_colon,
    is_mask,
    lying_like,
    positions,
    reach,
    subscript_shape,
)
from pyport.runtime.lazy import np
from pyport.runtime.values import (
    EMPTY,
    LIST_LIMIT,
    Array,
    Dense,
    Shape,
    Sparse,
    Value,
    as_array,
    count_of,
    trimmed,
)


def without(x: Value, subscripts: Sequence[Value]) -> Value:
    array = x if type(x) in (Dense, Sparse) else as_array(EMPTY if x is None else x, "deletion")
    found, size = (_left_of_list if len(subscripts) == 1 else _left_of_lines)(array, subscripts)
    result = parts.taken(array, found, size)
    if not isinstance(result, Array):
        return result
    result.shared = array.shared  # its entries are the old array's
    return result.unboxed()


def _survivors(subscript: Value, extent: int) -> Positions:
    doomed = positions(subscript, extent)
    if reach(doomed) > extent:
        raise MatlabError(
            f"A(I) = []: index out of bounds: value {reach(doomed)} out of bound {extent}",
            "Octave:index-out-of-bounds",
        )
    if extent > 10 * LIST_LIMIT:
        return np.delete(np.arange(extent), np.asarray(doomed, np.intp))
    gone = set(doomed)
    return [i for i in range(extent) if i not in gone]


def _left_of_list(x: Value, subscripts: Sequence[Value]) -> tuple[list[Positions], Shape]:
    (subscript,) = subscripts
    if is_colon(subscript):
        return [range(0)], (0, 0)
    kept = _survivors(subscript, count_of(x))
    if len(kept) == count_of(x):
        return [kept], x.shape
    is_row = count_of(x) == 1 or type(x) is Sparse or _is_stretch(subscript)
    usual = (1, len(kept)) if is_row else (len(kept), 1)
    return [kept], lying_like(x.shape, len(kept)) or usual


def _is_stretch(subscript: Value) -> bool:
    """From a matrix, Octave leaves a row after deleting one of these, and a column otherwise."""
    if subscript_shape(subscript) == (1, 1):
        return True
    if is_mask(subscript):
        chosen = positions(subscript, 0)
        return reach(chosen) == len(chosen)
    found = as_range(subscript)
    return found is not None and found.step == 1


def _left_of_lines(x: Value, subscripts: Sequence[Value]) -> tuple[list[Positions], Shape]:
    extents = folded(x.shape, max(len(subscripts), len(x.shape)))
    found: list[Positions] = [range(n) for n in extents]
    chosen = [k for k, subscript in enumerate(subscripts) if not is_colon(subscript)] or [0]
    if len(chosen) == 1:
        found[chosen[0]] = _survivors(subscripts[chosen[0]], extents[chosen[0]])
    elif all(len(positions(subscripts[k], extents[k])) for k in chosen):
        raise MatlabError("a null assignment can only have one non-colon index")
    return found, trimmed(list(map(len, found)))
