"""Brackets and braces: joining values side by side and one above another."""

from collections.abc import Sequence
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.values import (
    CHAR,
    DOUBLE,
    EMPTY,
    ESCAPED,
    LOGICAL,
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
    is_text,
    shape,
)

_BACKSLASH = float(ord("\\"))


def horzcat(*parts: Value) -> Value:
    """``[a, b]``"""
    data = _in_line(parts, "rows")
    return Matrix(data, 1, len(data)) if len(data) > 1 else _joined(parts, beside=True)


def vertcat(*parts: Value) -> Value:
    """``[a; b]``"""
    data = _in_line(parts, "cols")
    return Matrix(data, len(data), 1) if len(data) > 1 else _joined(parts, beside=False)


def _in_line(parts: Sequence[Value], across: str) -> list[Any]:
    """The entries of numbers and of vectors that lie one way; nothing if there is another part."""
    data = []
    for part in parts:
        if type(part) is float:
            data.append(part)
        elif type(part) is Matrix and part.kind is DOUBLE and getattr(part, across) == 1:
            data += part.data
            checked_size(1, len(data))
        else:
            return []
    return data


def brackets(*rows: Sequence[Value]) -> Value:
    """``[a, b; c, d]``"""
    return stacked(*[horzcat(*row) for row in rows])


def stacked(*parts: Value) -> Value:
    """``[a; b]`` as written in source, where Octave pads rows of text with blanks."""
    if parts and type(parts[0]) is Matrix and parts[0].kind is CHAR and all(map(is_text, parts)):
        width = max(part.cols for part in parts)
        parts = tuple(
            Matrix(part.data + [32.0] * (part.rows * (width - part.cols)), part.rows, width, CHAR)
            for part in parts
        )
    return vertcat(*parts)


def braces(*rows: Sequence[Value]) -> Value:
    """``{a, b; c, d}``"""
    filled = [Cell(list(row), 1, len(row)) for row in rows if row]
    if len({row.cols for row in filled}) > 1:
        raise MatlabError("number of columns must match")
    return _joined(filled, beside=False) if filled else Cell([], 0, 0)


def _joined(parts: Sequence[Value], *, beside: bool) -> Value:
    if not parts:
        return EMPTY
    if len(parts) == 1 and not isinstance(parts[0], Array):
        return parts[0]
    arrays, model = _of_one_class(parts)
    kept: list[Array] = []
    rows = cols = 0
    for array in arrays:
        if kept and (array.rows == rows if beside else array.cols == cols):
            rows, cols = (rows, cols + array.cols) if beside else (rows + array.rows, cols)
            kept.append(array)
        elif kept and _is_ignorable(array.rows, array.cols):
            if rows + cols == 1 == array.rows + array.cols:
                rows = cols = 0
        elif not kept or _is_ignorable(rows, cols):
            kept, rows, cols = [array], array.rows, array.cols
        else:
            raise MatlabError(
                f"{'horizontal' if beside else 'vertical'} dimensions mismatch "
                f"({rows}x{cols} vs {dimensions(array)})"
            )
    checked_size(rows, cols)
    data: list[Any] = []
    if beside or cols == 1:
        for array in kept:
            data += array.data
    else:
        for j in range(cols):
            for array in kept:
                data += array.column(j)
    result = model.like(data, rows, cols)
    if is_text(result):
        forms = [part.form for part in parts if is_text(part) and _BACKSLASH in part.data]
        result.form = ESCAPED if forms and all(form is ESCAPED for form in forms) else None
    return result.unboxed()


def _is_ignorable(rows: int, cols: int) -> bool:
    return rows + cols <= 1


def _of_one_class(parts: Sequence[Value]) -> tuple[list[Array], Array]:
    """The parts as arrays, and an array of the class that their join has."""
    classes = set(map(type, parts))
    if Cell in classes:
        cells = [
            part if type(part) is Cell else Cell([part], 1, 1)
            for part in parts
            if 0 not in shape(part) or type(part) is Cell
        ]
        return list(cells), cells[0]
    arrays = [as_array(part, "concatenation") for part in parts]
    if Struct in classes or StructArray in classes:
        return _with_same_fields([a for a in arrays if a.data or type(a) is StructArray])
    kinds = {array.class_name for array in arrays}
    kind = CHAR if CHAR in kinds else LOGICAL if kinds == {LOGICAL} else DOUBLE
    if kind is CHAR and len(kinds) > 1:
        arrays = [
            a if is_text(a) else a.like(list(map(_byte, a.data)), a.rows, a.cols) for a in arrays
        ]
    return arrays, Matrix([], 0, 0, kind)


def _byte(code: Any) -> float:
    if code != code:
        raise MatlabError("invalid conversion from NaN to character")
    return float(int(code) % 256) if abs(code) < 2**31 else 0.0


def _with_same_fields(arrays: list[Array]) -> tuple[list[Array], Array]:
    structs = [array for array in arrays if isinstance(array, StructArray)]
    model = next((array for array in structs if array.data), structs[0])
    for array in arrays:
        if not isinstance(array, StructArray):
            raise MatlabError(f"cannot join a struct with {described(array)}")
        if array.data and set(array.names) != set(model.names):
            raise MatlabError("concatenation of structs requires same field names")
    return [in_field_order(array, model.names) for array in structs], model


def in_field_order(array: StructArray, names: tuple[str, ...]) -> StructArray:
    """The same entries with exactly these fields; those they lack are empty."""
    if array.names == names:
        return array
    data = [Struct({name: s.fields.get(name, EMPTY) for name in names}) for s in array.data]
    return StructArray(data, array.rows, array.cols, names)
