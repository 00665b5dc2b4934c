"""Taking, putting and making room, in each kind of storage. MATLAB's rules are elsewhere.

``found`` has the positions of each subscript, all checked. ``x`` is an Array, a Dense or a Sparse.
"""

import math
import operator
from collections.abc import Sequence
from functools import cache
from typing import Any

from pyport.errors import UnsupportedError
from pyport.runtime.arrays.subscripts import Positions, as_slice, folded
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.precise import has_digits
from pyport.runtime.storage import numeric, padded, rebuilt, stored
from pyport.runtime.values import (
    CHAR,
    LIST_LIMIT,
    MAX_ELEMENTS,
    Array,
    Dense,
    Matrix,
    Shape,
    Sparse,
    Value,
    checked_length,
    checked_size,
    class_of,
)

_Found = Sequence[Positions]


@cache
def sparse_parts() -> Any:
    from pyport.runtime.sparse import parts  # it brings in SciPy

    return parts


def taken(x: Value, found: _Found, size: Shape) -> Value:
    """Those entries, in this shape. From an Array it is an Array, not yet unboxed."""
    if type(x) is Sparse:
        return sparse_parts().taken(x, found, size)
    if type(x) is Dense or (type(x) is Matrix and not _suits_list(x, size)):
        array = _seen_by(numeric(x, "index"), len(found))
        part, is_view = array, True
        for axis, each in enumerate(found):  # an axis at a time is quicker than all at once
            if type(each) is range:
                part = part[(slice(None),) * axis + (as_slice(each),)]
        for axis, each in reversed(list(enumerate(found))):
            if type(each) is not range:
                part, is_view = part.T.take(each, len(found) - 1 - axis).T, False
        if part.shape != size:
            part = part.reshape(size, order="F")
        part = part.copy("F") if is_view and not x.shared else part
        return stored(part) if type(x) is Dense else rebuilt(x, part)
    if len(size) > 2:
        raise _too_many_dimensions(x)
    checked_length(*size)
    data, flat = x.data, _flat(x, found)
    return x.like(data[as_slice(flat)] if type(flat) is range else [data[k] for k in flat], *size)


def _suits_list(x: Matrix, size: Shape) -> bool:
    return len(size) == 2 and (size[0] * size[1] <= LIST_LIMIT or x.kind is CHAR or has_digits(x))


def _too_many_dimensions(x: Value) -> UnsupportedError:
    what = "N digits" if has_digits(x) else f"class {class_of(x)}"
    return UnsupportedError(f"more than two dimensions are not supported for {what}")


def _flat(x: Array, found: _Found) -> Sequence[int]:
    """As places in the list. Subscripts past the second can pick only the one page."""
    if len(found) == 1:
        return found[0]
    down, across, height = found[0], found[1], x.rows
    pages = math.prod(map(len, found[2:]))
    if pages == 1 == len(across) and type(down) is range and down:
        start = int(across[0]) * height
        return range(start + down.start, start + down.stop, down.step)
    return [j * height + i for j in across for i in down] * pages


def _seen_by(array: NDArray, count: int) -> NDArray:
    """With one axis for each subscript. It is a copy only if the layout allows no view."""
    return array if array.ndim == count else array.reshape(folded(array.shape, count), order="F")


def _key(found: _Found) -> tuple[Any, ...]:
    key = [as_slice(each) if type(each) is range else np.asarray(each, np.intp) for each in found]
    if sum(type(each) is not slice for each in key) < 2:
        return tuple(key)
    return np.ix_(*(np.asarray(each, np.intp) for each in found))


def put(x: Value, found: _Found, source: Value) -> None:
    """In place. The source is of x's storage and class, and has one entry or just enough."""
    if type(x) is Sparse:
        sparse_parts().put(x, found, source)
    elif type(x) is Dense:
        if len(found) < x.array.ndim and not x.array.flags.f_contiguous:
            _replace(x, x.array.copy("F"))
        entries = source.array
        size = () if entries.size == 1 else tuple(map(len, found))
        _seen_by(x.array, len(found))[_key(found)] = entries.reshape(size, order="F")
    else:
        flat = _flat(x, found)
        items = source.data * len(flat) if len(source.data) == 1 else source.data
        for k, item in zip(flat, items, strict=True):
            x.data[k] = item


def _replace(x: Dense, array: NDArray, room: NDArray = None) -> None:
    x.array, x.room, x.line, x.grid = array, room, None, None
    x.is_plain = array.dtype.char == "d" and array.ndim == 2


def expose(x: Dense) -> None:
    """Give a plain array its memoryviews, which reach one entry in a third of NumPy's time."""
    x.grid = memoryview(x.array)
    if x.array.flags.f_contiguous or 1 in x.array.shape:
        x.line = memoryview(x.array.reshape(-1, order="F"))


def grow(x: Value, size: Shape) -> None:
    """In place, filling the new part. Growing a step at a time takes linear time in all."""
    if type(x) is Dense:
        _grow_dense(x, size)
    elif type(x) is Sparse:
        sparse_parts().grow(x, size)
    elif len(size) > 2:
        raise _too_many_dimensions(x)
    else:
        count, filler = checked_length(*size), x.filler()
        if size[0] != x.rows and x.cols > 1 and x.data:
            padding = [filler] * (size[0] - x.rows)
            x.data = [entry for j in range(x.cols) for entry in x.column(j) + padding]
        x.data += [filler] * (count - len(x.data))
        x.rows, x.cols = size


def _grow_dense(x: Dense, size: Shape) -> None:
    room = x.room
    if room is None or room.ndim != len(size) or any(map(operator.gt, size, room.shape)):
        checked_size(*size)
        old = padded(x.array, len(size))
        had = old.shape if room is None else folded(room.shape, len(size))
        ample = [m if n <= m else max(n, m + m // 2) for m, n in zip(had, size, strict=False)]
        fits = old.size and math.prod(ample) <= MAX_ELEMENTS
        room = np.zeros(ample if fits else size, old.dtype, "F")
        if old.size:
            room[tuple(map(slice, old.shape))] = old
    _replace(x, room[tuple(map(slice, size))], room)
