"""Writing parts of a value. Each function returns the variable's new value.

A target of None is a variable that does not exist yet. A target that is not ``shared`` is changed
in place, so that filling or growing an array in a loop takes linear time; see `sharing`.
"""

from collections.abc import Sequence
from math import floor
from typing import Any, Final

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.arrays import parts
from pyport.runtime.arrays.deletion import without
from pyport.runtime.arrays.filling import is_blank, owned, with_part
from pyport.runtime.arrays.indexing import owner_of_field
from pyport.runtime.arrays.ranges import stretch
from pyport.runtime.arrays.subscripts import (
    COLON,
    SubscriptError,
    folded,
    is_full_mask,
    plain_block,
    plain_slice,
    plain_view,
    positions,
    row_piece,
)
from pyport.runtime.calls.functions import Function
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.values import (
    DOUBLE,
    LIST_LIMIT,
    LOGICAL,
    Array,
    Cell,
    Dense,
    Matrix,
    Overloading,
    Sparse,
    Struct,
    StructArray,
    Value,
    as_array,
    described,
    unquoted,
)

DELETE: Final = object()  # stands for the [] in x(i) = []

# A step is ("(", subscripts), ("{", subscripts) or (".", name).
Step = tuple[str, Any]


def assign1(name: str, x: Value, i: Value, value: Value) -> Value:
    """``x(i) = value``"""
    if type(i) is type(value) is float and i >= 1.0 and i.is_integer():
        if type(x) is Dense:
            if x.line is not None and not x.shared and i <= len(x.line):
                x.line[floor(i) - 1] = value
                return x
            if x.is_plain and _sets_entry(x := owned(x) if x.shared else x, floor(i) - 1, value):
                return x
        elif type(x) is Matrix and x.kind is DOUBLE and x.form is None:
            x, size = owned(x) if x.shared else x, len(x.data)
            if i <= size:
                x.data[floor(i) - 1] = value
                return x
            if i == size + 1 and x.rows == 1 and 0 < size < LIST_LIMIT:
                x.cols += 1
                x.data.append(value)
                return x
            if i == 1.0 and x.rows <= 1:  # it is empty
                return value
        elif i == 1.0 and (x is None or type(x) is float):
            return value
        elif i == 2.0 and type(x) is float:
            return Matrix([x, value], 1, 2)
    elif type(x) is Dense and x.is_plain:
        if is_full_mask(i, x):
            if type(value) is float:
                x = owned(x)
                np.putmask(x.array.T, i.array.T, value)
                return x
            if (
                type(value) is Dense
                and value.is_plain
                and value.array.size == np.count_nonzero(i.array)
            ):
                x = owned(x)
                x.array.T[i.array.T] = value.array.ravel("F")
                return x
        rows, cols = x.array.shape
        if type(i) is range and 1 in (rows, cols) and not x.shared:
            down, across = (i, 1.0) if cols == 1 else (1.0, i)
            if _sets_block(x, down, across, value):
                return x
    elif type(x) is Matrix is type(i) and type(value) is float and i.kind is LOGICAL:
        is_plain = x.kind is DOUBLE and x.form is None
        if is_plain and len(i.data) == len(x.data) > 1:
            data = [value if chosen else old for old, chosen in zip(x.data, i.data, strict=True)]
            return Matrix(data, x.rows, x.cols)
    return assign(name, x, [("(", (i,))], value)


def _sets_entry(x: Dense, k: int, value: float) -> bool:
    """The quick way to set or append one entry, if it applies."""
    rows, cols = x.array.shape
    if k < rows * cols:
        parts.expose(x)
        x.grid[k % rows, k // rows] = value
        return True
    room = x.room
    if room is None or k >= room.size or room.ndim > 2 or 1 not in room.shape:
        return False
    x.array = array = room[:, : k + 1] if rows == 1 else room[: k + 1]
    x.line = x.grid = None
    array[-1, -1] = value
    return True


def assign2(name: str, x: Value, i: Value, j: Value, value: Value) -> Value:
    """``x(i, j) = value``"""
    is_entry = (
        type(i) is type(j) is type(value) is float
        and i >= 1.0 <= j
        and i.is_integer()
        and j.is_integer()
    )
    if type(x) is Dense and x.is_plain and not x.shared:
        if is_entry:
            if x.grid is None:
                parts.expose(x)
            try:
                x.grid[floor(i) - 1, floor(j) - 1] = value
                return x
            except IndexError:
                pass
        if _sets_block(x, i, j, value):
            return x
    elif type(x) is Matrix and not x.shared and x.kind is DOUBLE and x.form is None:
        if is_entry and i <= x.rows and j <= x.cols:
            x.data[floor(j - 1.0) * x.rows + floor(i) - 1] = value
            return x
        if type(value) is Matrix and value.kind is DOUBLE and _sets_line(x, i, j, value):
            return x
    return assign(name, x, [("(", (i, j))], value)


def assign_row_span(
    name: str, x: Value, i: Value, first: Value, last: Value, value: Value
) -> Value:
    """``x(i, first:last) = value``"""
    piece = row_piece(x, i, first, last)
    if piece is not None and not x.shared and _fills(piece, value):
        return x
    return assign2(name, x, i, stretch(first, last), value)


def _sets_block(x: Dense, i: Value, j: Value, value: Value) -> bool:
    """The quick way to fill a block of a plain array, or to add a row or column to it."""
    room, (rows, cols) = x.room, x.array.shape
    if room is not None and room.ndim == 2:
        if j is COLON and type(i) is float and i == rows + 1 <= len(room):
            return _adds_line(x, room[rows, :cols], room[: rows + 1, :cols], value)
        if i is COLON and type(j) is float and j == cols + 1 <= room.shape[1]:
            return _adds_line(x, room[:rows, cols], room[:rows, : cols + 1], value)
    return (block := plain_block(x.array, i, j)) is not None and _fills(block, value)


def _adds_line(x: Dense, line: NDArray, grown: NDArray, value: Value) -> bool:
    if type(value) is Matrix and value.kind is DOUBLE and (value.rows == 1 or value.cols == 1):
        if len(value.data) != len(line):
            return False
        try:
            line[:] = value.data
        except (TypeError, ValueError):  # N digits
            return False
    elif not _fills(line, value):
        return False
    x.array, x.line, x.grid = grown, None, None
    return True


def _fills(block: NDArray, value: Value) -> bool:
    """The quick way to put real doubles into a view of some, if they plainly fit."""
    if type(value) is Dense and value.is_plain:
        entries = value.array
        if entries.shape != block.shape:
            block, entries = block.squeeze(), entries.squeeze()
            if entries.shape != block.shape:
                return False
        block[...] = entries
    elif type(value) is float:
        block.fill(value)
    elif type(value) is Matrix and value.kind is DOUBLE and len(value.data) == block.size:
        if value.rows != 1 != value.cols:
            if block.squeeze().shape != value.shape:
                return False
        elif block.size not in block.shape:
            return False
        try:
            block.T.flat = value.data
        except (TypeError, ValueError):  # N digits
            return False
    else:
        return False
    return True


def _sets_line(x: Matrix, i: Value, j: Value, value: Matrix) -> bool:
    """The quick way to replace a row or a column of a list."""
    count = len(value.data)
    if count < 2 or count not in (value.rows, value.cols):
        return False
    if i is COLON and count == x.rows and type(j) is float and (at := plain_slice(j, x.cols)):
        x.data[at.start * count : at.stop * count] = value.data
    elif j is COLON and count == x.cols and type(i) is float and (at := plain_slice(i, x.rows)):
        x.data[at.start :: x.rows] = value.data
    else:
        return False
    return True


def assign(name: str, x: Value, path: Sequence[Step], value: Value) -> Value:
    try:
        # A name that meant a function until now becomes a new variable.
        return _assigned(None if isinstance(x, Function) else x, path, value)
    except SubscriptError as error:
        raise error.naming(name) from None


def _assigned(x: Value, path: Sequence[Step], value: Value) -> Value:
    if not path:
        return value
    (mark, key), rest = path[0], path[1:]
    if mark == ".":
        return _with_field(x, key, rest, value)
    if isinstance(x, Overloading):
        if rest:
            return x.assigned(x, mark, key, _assigned(x.subscripted(mark, key), rest, value))
        return x.assigned(x, mark, key, None if value is DELETE else value)
    if isinstance(value, Overloading) and mark == "(" and not rest and type(x) is not Cell:
        return value.assigned(x, mark, key, value)
    if mark == "{":
        if is_blank(x):
            x = Cell([], 0, 0)
        if type(x) is not Cell:
            raise MatlabError(f"{described(x)} cannot be indexed with {{")
        x = owned(x)
        return with_part(x, key, Cell([_assigned(_entry(x, key), rest, value)], 1, 1))
    if not rest:
        is_own = type(x) is Dense and not x.shared and x.array.dtype.char == "d"
        if (
            is_own
            and len(key) > 2
            and (view := plain_view(x.array, key)) is not None
            and _fills(view, value)
        ):
            return x
        return without(x, key) if value is DELETE else with_part(x, key, value)
    if rest[0][0] != "." or type(x) in (Cell, Dense, Sparse):
        raise MatlabError("() must be followed by . or end an assignment's subscripts")
    entry = None if is_blank(x) else _entry(x := owned(as_array(x, "=")), key)
    return with_part(x, key, _assigned(entry, rest, value))


def _with_field(x: Value, name: str, rest: Sequence[Step], value: Value) -> Value:
    if is_blank(x):
        x = Struct({})
    if type(x) is StructArray:
        raise UnsupportedError("setting a field in all of a struct array is not supported")
    if type(x) is not Struct:
        if (owner := owner_of_field(x, name)) is None:
            raise MatlabError(f"cannot set the field {name} in {described(x)}")
        if rest:
            return owner.with_changed_field(name, lambda old: _assigned(old, rest, value))
        is_graphic = type(x) is float  # h.Color = "red"
        return owner.with_field(name, unquoted(value) if is_graphic else value)
    inner = _assigned(x.fields.get(name), rest, value)
    if x.shared:
        x = Struct(dict(x.fields))
        x.shared = False
    x.fields[name] = inner
    return x


def _entry(x: Array, subscripts: Sequence[Value]) -> Value:
    """The one entry that more subscripts follow; None if it is beyond the array."""
    extents = folded(x.shape, len(subscripts)) if subscripts else ()
    found = list(map(positions, subscripts, extents))
    if not found or any(len(each) != 1 for each in found):
        raise UnsupportedError("assigning to several cells or struct entries is not supported")
    if any(each[0] >= extent for each, extent in zip(found, extents, strict=True)):
        return None
    return x.data[found[0][0] + (found[1][0] * x.rows if len(found) > 1 else 0)]
