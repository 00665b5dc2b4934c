"""Writing parts of a value. Each function returns the variable's new value.

A target of None is a variable that does not exist yet. A target that is not ``shared`` is changed
in place, so that filling or growing an array in a loop takes linear time; see `sharing`.
"""

from collections.abc import Callable, Sequence
from typing import Any, Final

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import scalars
from pyport.runtime.algebra.operators import transpose
from pyport.runtime.arrays.concatenation import in_field_order
from pyport.runtime.arrays.deletion import without
from pyport.runtime.arrays.indexing import owner_of_field
from pyport.runtime.arrays.subscripts import (
    COLON,
    SubscriptError,
    is_colon,
    is_within,
    planar,
    positions,
    reach,
)
from pyport.runtime.calls.functions import Function
from pyport.runtime.sharing import ByRows, settled
from pyport.runtime.values import (
    CHAR,
    DIAGONAL,
    DOUBLE,
    LOGICAL,
    SCALARS,
    Array,
    Cell,
    Matrix,
    Struct,
    StructArray,
    Value,
    as_array,
    checked_size,
    described,
    dimensions,
    shape,
)

DELETE: Final = object()  # stands for the [] in x(i) = []
_WORTH_FLIPPING = 40  # elements

# A step is ("(", subscripts), ("{", subscripts) or (".", name).
Step = tuple[str, Any]


def assign1(name: str, x: Value, i: Value, value: Value) -> Value:
    """``x(i) = value``"""
    if (
        type(x) is Matrix
        and not x.shared
        and type(i) is type(value) is float
        and x.kind is DOUBLE
        and x.form is None
        and i.is_integer()
    ):
        size = len(x.data)
        if 1 <= i <= size:
            x.data[int(i) - 1] = value
            return x
        if i == size + 1 and x.rows == 1 and size:
            x.cols = checked_size(1, size + 1)
            x.data.append(value)
            return x
    return assign(name, x, [("(", (i,))], value)


def assign2(name: str, x: Value, i: Value, j: Value, value: Value) -> Value:
    """``x(i, j) = value``"""
    if (
        type(x) is Matrix
        and not x.shared
        and type(i) is type(j) is type(value) is float
        and x.kind is DOUBLE
        and x.form is None
        and 1.0 <= i <= x.rows
        and 1.0 <= j <= x.cols
        and i.is_integer()
        and j.is_integer()
    ):
        x.data[int(j - 1.0) * x.rows + int(i) - 1] = value
        return x
    if type(value) is Matrix and value.kind is DOUBLE and 1 in (value.rows, value.cols):
        if type(x) is ByRows:
            if j is COLON and _sets_column(x.flipped, i, value.data):
                x.upright = None
                return x
        elif type(x) is Matrix and (
            _sets_column(x, j, value.data)
            if i is COLON
            else j is COLON and _sets_row(x, i, value.data)
        ):
            return x
    return assign(name, x, [("(", (i, j))], value)


def _is_plain(x: Matrix) -> bool:
    return not x.shared and x.kind is DOUBLE and x.form is None


def _sets_column(x: Matrix, j: Value, entries: list[Any]) -> bool:
    """The quick way to replace or append a column, if it applies."""
    if not (_is_plain(x) and len(entries) == x.rows > 1 and is_within(j, x.cols + 1)):
        return False
    if j > x.cols:
        checked_size(x.rows, x.cols + 1)
        x.cols += 1
    start = (int(j) - 1) * x.rows
    x.data[start : start + x.rows] = entries
    return True


def _sets_row(x: Matrix, i: Value, entries: list[Any]) -> bool:
    if not (_is_plain(x) and len(entries) == x.cols > 1 and is_within(i, x.rows)):
        return False
    x.data[int(i) - 1 :: x.rows] = entries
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
    if mark == "{":
        if _is_blank(x):
            x = Cell([], 0, 0)
        if type(x) is not Cell:
            raise MatlabError(f"{described(settled(x))} cannot be indexed with {{")
        x = _owned(x)
        return _with_part(x, key, Cell([_assigned(_entry(x, key), rest, value)], 1, 1))
    if not rest:
        return without(settled(x), key) if value is DELETE else _with_part(x, key, value)
    if rest[0][0] != "." or type(x) in (Cell, ByRows):
        raise MatlabError("() must be followed by . or end an assignment's subscripts")
    entry = None if _is_blank(x) else _entry(x := _owned(as_array(x, "=")), key)
    return _with_part(x, key, _assigned(entry, rest, value))


def _is_blank(x: Value) -> bool:
    return x is None or (type(x) is Matrix and not x.data)


def _with_field(x: Value, name: str, rest: Sequence[Step], value: Value) -> Value:
    if _is_blank(x):
        x = Struct({})
    if type(x) is StructArray:
        raise UnsupportedError("setting a field in all of a struct array is not supported")
    if type(x) is not Struct:
        if (owner := owner_of_field(x, name)) is None:
            raise MatlabError(f"cannot set the field {name} in {described(settled(x))}")
        return owner.with_field(
            name, _assigned(owner.get_field(name), rest, value) if rest else value
        )
    inner = _assigned(x.fields.get(name), rest, value)
    if x.shared:
        x = Struct(dict(x.fields))
        x.shared = False
    x.fields[name] = inner
    return x


def _entry(x: Array, subscripts: Sequence[Value]) -> Value:
    """The one entry that more subscripts follow; None if it is beyond the array."""
    extents = [len(x.data)] if len(subscripts) == 1 else [x.rows, x.cols]
    found = list(map(positions, planar(subscripts), extents))
    if not found or any(len(each) != 1 for each in found):
        raise UnsupportedError("assigning to several cells or struct entries is not supported")
    if any(each[0] >= extent for each, extent in zip(found, extents, strict=True)):
        return None
    return x.data[found[0][0] + (found[1][0] * x.rows if len(found) == 2 else 0)]


def _owned(x: Array) -> Any:
    if not x.shared:
        return x
    copy = x.like(x.data[:], x.rows, x.cols)
    copy.shared = False
    return copy


def _with_part(x: Value, subscripts: Sequence[Value], value: Value) -> Value:
    if not subscripts:
        raise MatlabError("invalid empty index in indexed assignment")
    if len(subscripts) > 2:
        # In a new array, a third colon takes its extent from the value.
        subscripts = planar(subscripts, pages=int(x is not None and shape(x) != (0, 0)))
    if type(x) is ByRows:
        if len(subscripts) == 2:
            return _with_rows(x, subscripts[0], subscripts[1], value)
        x = settled(x)
    target, source = _of_one_class(x, value)
    diagonal = type(x) is Matrix and x.form is DIAGONAL and _stays_diagonal(x, subscripts)
    target = _owned(target)
    if len(subscripts) == 1:
        _set_listed(target, subscripts[0], source)
    else:
        down, across = subscripts
        if _is_growing_downwards(target, down):
            return _with_rows(ByRows(transpose(target)), down, across, value)
        _set_block(target, down, across, source)
    if type(target) is Matrix:
        target.form = DIAGONAL if diagonal else None
    return target.unboxed()


def _stays_diagonal(x: Matrix, subscripts: Sequence[Value]) -> bool:
    if any(type(subscript) is not float for subscript in subscripts):
        return False
    if len(subscripts) == 1:
        return (subscripts[0] - 1) % (x.rows + 1) == 0
    return subscripts[0] == subscripts[1] <= min(x.rows, x.cols)


def _is_growing_downwards(x: Array, down: Value) -> bool:
    return (
        len(x.data) > _WORTH_FLIPPING
        and x.cols > 1
        and type(x) is Matrix
        and x.kind is DOUBLE
        and type(down) in SCALARS
        and down > x.rows > 1
    )


def _with_rows(x: ByRows, down: Value, across: Value, value: Value) -> Value:
    flipped, source = _of_one_class(x.flipped, value)
    x.flipped, x.upright = _owned(flipped), None
    try:
        _set_block(x.flipped, across, down, transpose(source))
    except MatlabError:
        _set_block(transpose(x.flipped), down, across, source)  # says it the right way round
        raise
    return x


def _of_one_class(x: Value, value: Value) -> tuple[Array, Array]:
    """Target and source as arrays whose entries fit together. The target's class wins."""
    if type(x) is Cell:
        return x, value if type(value) is Cell else Cell([value], 1, 1)
    source = as_array(value, "=")
    if x is None or (_is_blank(x) and type(source) is StructArray):
        return source.like([], 0, 0), source
    target = as_array(x, "=")
    if type(target) is StructArray and type(source) is StructArray:
        names = tuple(dict.fromkeys(target.names + source.names))
        return in_field_order(target, names), in_field_order(source, names)
    if type(target) is not Matrix or type(source) is not Matrix:
        raise MatlabError(f"operator =: cannot put {described(value)} into {described(x)}")
    convert = _CONVERSIONS.get(target.kind)
    if convert and source.kind is not target.kind:
        source = Matrix(list(map(convert, source.data)), source.rows, source.cols)
    return target, source


def _character(code: Any) -> float:
    return float(int(code + 0.5)) if scalars.is_true(code) and 0 < code < 255.5 else 0.0


_CONVERSIONS: dict[str, Callable[[Any], float]] = {
    LOGICAL: lambda x: float(scalars.is_true(x)),
    CHAR: _character,
}


def _mismatch(rows: int, cols: int, source: Array) -> MatlabError:
    return MatlabError(
        f"=: nonconformant arguments (op1 is {rows}x{cols}, op2 is {dimensions(source)})",
        "Octave:nonconformant-args",
    )


def _set_listed(x: Array, subscript: Value, source: Array) -> None:
    found = positions(subscript, len(x.data))
    if len(source.data) not in (1, len(found)):
        raise _mismatch(len(found), 1, source)
    if (needed := reach(found)) > len(x.data):
        if x.rows > 1 and x.cols != 1:
            raise MatlabError(
                "A(I) = X: a matrix cannot grow by a single subscript", "Octave:invalid-resize"
            )
        _grow(x, *((1, needed) if x.rows <= 1 else (needed, 1)))
    entries = source.data * len(found) if len(source.data) == 1 else source.data
    for i, entry in zip(found, entries, strict=True):
        x.data[i] = entry


def _set_block(x: Array, down: Value, across: Value, source: Array) -> None:
    height, width = _colon_extents(down, across, source) if shape(x) == (0, 0) else shape(x)
    rows, cols = positions(down, height, "{},_"), positions(across, width, "_,{}")
    count = checked_size(len(rows), len(cols))
    wanted = [n for n in (len(rows), len(cols)) if n != 1]
    if len(source.data) != 1 and wanted != [n for n in shape(source) if n != 1]:
        if count or source.data:
            raise _mismatch(len(rows), len(cols), source)
        return
    _grow(x, max(x.rows, reach(rows)), max(x.cols, reach(cols)))
    entries = source.data * count if len(source.data) == 1 else source.data
    data, height = x.data, x.rows
    if type(rows) is range and len(cols) == 1:
        data[cols[0] * height : (cols[0] + 1) * height] = entries
    elif type(cols) is range and len(rows) == 1:
        data[rows[0] :: height] = entries
    else:
        for k, entry in zip((j * height + i for j in cols for i in rows), entries, strict=True):
            data[k] = entry


def _colon_extents(down: Value, across: Value, source: Array) -> tuple[int, int]:
    """In a 0 × 0 target, a colon takes its length from the source."""
    if is_colon(down) and is_colon(across):
        return shape(source)
    other = across if is_colon(down) else down
    if shape(other) != (1, 1) or len(positions(other, 0)) != 1:
        return shape(source)
    length = next((n for n in shape(source) if n != 1), 1)
    return length, length


def _grow(x: Array, rows: int, cols: int) -> None:
    size = checked_size(rows, cols)
    filler = x.filler()
    if rows != x.rows and x.cols > 1 and x.data:
        padding = [filler] * (rows - x.rows)
        x.data = [entry for j in range(x.cols) for entry in x.column(j) + padding]
    x.data += [filler] * (size - len(x.data))
    x.rows, x.cols = rows, cols
