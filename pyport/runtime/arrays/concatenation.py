"""Brackets and braces: joining values side by side and one above another."""

from collections.abc import Sequence
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import classes
from pyport.runtime.arrays.parts import sparse_parts
from pyport.runtime.arrays.subscripts import folded
from pyport.runtime.lazy import np
from pyport.runtime.precise import has_digits
from pyport.runtime.storage import numeric, padded, real_doubles, stored
from pyport.runtime.values import (
    CHAR,
    DOUBLE,
    EMPTY,
    ESCAPED,
    LIST_LIMIT,
    LOGICAL,
    MAX_ELEMENTS,
    Array,
    Cell,
    Dense,
    Matrix,
    Shape,
    Sparse,
    Struct,
    StructArray,
    Value,
    as_array,
    checked_length,
    checked_size,
    described,
    dimensions,
    is_numbers,
    is_text,
    overloader,
    shape,
    trimmed,
)

_BACKSLASH = float(ord("\\"))


def horzcat(*parts: Value) -> Value:
    """``[a, b]``"""
    data = []
    rows = (parts[0].rows or 1) if parts and type(parts[0]) is Matrix else 1
    for part in parts:
        if type(part) is float and rows == 1:
            data.append(part)
        elif type(part) is Matrix and part.kind is DOUBLE and part.rows == rows:
            data += part.data
        else:
            return joined(parts, 1)
    is_short = 1 < len(data) <= LIST_LIMIT
    return Matrix(data, rows, len(data) // rows) if is_short else joined(parts, 1)


def vertcat(*parts: Value) -> Value:
    """``[a; b]``"""
    data = []
    for part in parts:
        if type(part) is float:
            data.append(part)
        elif type(part) is Matrix and part.kind is DOUBLE and part.cols == 1:
            data += part.data
        else:
            return joined(parts, 0)
    return Matrix(data, len(data), 1) if 1 < len(data) <= LIST_LIMIT else joined(parts, 0)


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
    return joined(filled, 0) if filled else Cell([], 0, 0)


def joined(parts: Sequence[Value], axis: int) -> Value:
    """Along any axis, counted from zero."""
    if not parts:
        return EMPTY
    if len(parts) == 1 and not isinstance(parts[0], Array | Dense):
        return parts[0]
    kinds = set(map(type, parts))
    if kinds == {Matrix} and axis == 0 and (result := _stacked_lists(parts)) is not None:
        return result
    owner = overloader(*parts)
    if owner is not None and (Cell not in kinds or owner.class_name == "table"):
        return owner.operate("vertcat" if axis == 0 else "horzcat" if axis == 1 else "cat", *parts)
    if Dense in kinds and axis < 2 and (result := _plainly_joined(parts, axis)) is not None:
        return result
    if all(map(is_numbers, parts)) and not any(map(is_text, parts)):
        if Sparse in kinds:
            return sparse_parts().joined(*_fitting(parts, axis), axis)
        if Dense in kinds or axis > 1:
            return _joined_arrays(parts, axis)
    arrays, model = _of_one_class(parts)
    kept, size = _fitting(arrays, axis)
    if len(size) > 2:
        raise UnsupportedError(f"more than two dimensions are not supported for {model.class_name}")
    checked_length(*size)
    data: list[Any] = []
    if axis or size[1] == 1:
        for array in kept:
            data += array.data
    else:
        for j in range(size[1]):
            for array in kept:
                data += array.column(j)
    result = model.like(data, *size)
    if is_text(result):
        forms = [part.form for part in parts if is_text(part) and _BACKSLASH in part.data]
        result.form = ESCAPED if forms and all(form is ESCAPED for form in forms) else None
    return result.unboxed()


def _stacked_lists(parts: Sequence[Matrix]) -> Value:
    """The quick way, for small real matrices of one width; None for anything else."""
    cols, data = parts[0].cols, []
    if not cols or any(part.cols != cols or part.kind is not DOUBLE for part in parts):
        return None
    for j in range(cols):
        for part in parts:
            data += part.column(j)
    return Matrix(data, len(data) // cols, cols).unboxed()


def _plainly_joined(parts: Sequence[Value], axis: int) -> Value:
    """The quick way, for real doubles that fit as they are; None for anything else."""
    arrays, count = [], 0
    for part in parts:
        if type(part) is Dense and part.is_plain:
            arrays.append(part.array)
        elif type(part) is float:
            arrays.append(np.array(part, ndmin=2))
        elif type(part) is Matrix and part.kind is DOUBLE and not has_digits(part):
            arrays.append(part.to_numpy())
        else:
            return None
        count += arrays[-1].size
    try:
        # Joining the transposes lays the result out by columns.
        fits = count <= MAX_ELEMENTS
        return Dense(np.concatenate([a.T for a in arrays], 1 - axis).T) if fits else None
    except ValueError:
        return None


def _joined_arrays(parts: Sequence[Value], axis: int) -> Value:
    arrays = {id(part): numeric(part, "concatenation") for part in parts}
    dtype = classes.joint_dtype(list(arrays.values()))
    kept, size = _fitting(parts, axis)
    checked_size(*size)
    result = np.empty(size, dtype, "F")
    if result.size:
        whole = padded(result, axis + 1)
        pieces = [padded(classes.converted(arrays[id(part)], dtype), whole.ndim) for part in kept]
        np.concatenate(pieces, axis, out=whole)
    return stored(result)


def _fitting(parts: Sequence[Value], axis: int) -> tuple[list[Value], Shape]:
    """The parts that count, and the shape of their join. An empty one need not fit."""
    kept: list[Value] = []
    size: Shape = (0, 0)
    for part in parts:
        own = shape(part)
        count = max(len(size), len(own), axis + 1)
        old, new = folded(size, count), folded(own, count)
        if kept and old[:axis] == new[:axis] and old[axis + 1 :] == new[axis + 1 :]:
            size = trimmed((*old[:axis], old[axis] + new[axis], *old[axis + 1 :]))
            kept.append(part)
        elif kept and sum(own) <= 1:
            if sum(size) == 1 == sum(own):
                size = 0, 0
        elif not kept or sum(size) <= 1:
            kept, size = [part], own
        else:
            way = ("vertical dimensions", "horizontal dimensions", "cat: dimension")[min(axis, 2)]
            raise MatlabError(f"{way} mismatch ({'x'.join(map(str, size))} vs {dimensions(part)})")
    return kept, size


def _of_one_class(parts: Sequence[Value]) -> tuple[list[Array], Array]:
    """The parts as arrays, and an array of the class that their join has."""
    types = set(map(type, parts))
    if Cell in types:
        cells = [
            part if type(part) is Cell else Cell([part], 1, 1)
            for part in parts
            if 0 not in shape(part) or type(part) is Cell
        ]
        return list(cells), cells[0]
    if any(map(is_text, parts)):
        parts = [real_doubles(part) if type(part) is Dense else part for part in parts]
    arrays = [as_array(part, "concatenation") for part in parts]
    if Struct in types or StructArray in types:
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
