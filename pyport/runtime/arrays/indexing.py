"""Reading parts of a value: ``x(i)``, ``c{i}`` and ``s.f``."""

from collections.abc import Sequence
from math import inf
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.operators import transpose
from pyport.runtime.arrays.ranges import colon
from pyport.runtime.arrays.subscripts import (
    COLON,
    SubscriptError,
    existing,
    is_colon,
    is_within,
    planar,
)
from pyport.runtime.calls.functions import Function, Handle
from pyport.runtime.sharing import ByRows, outline, settled, share
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    LOGICAL,
    SCALARS,
    Array,
    Cell,
    Matrix,
    Object,
    Struct,
    StructArray,
    Value,
    as_array,
    checked_size,
    described,
    shape,
)


def paren(name: str, x: Value, *args: Value) -> Value:
    """``x(args)``, be ``x`` an array or a function. ``name`` is for errors."""
    if isinstance(x, Handle | Function):
        return x.one(*args)
    try:
        return _part(x, args)
    except SubscriptError as error:
        raise error.naming(name) from None


def paren1(name: str, x: Value, i: Value) -> Value:
    if type(x) is Matrix:
        if type(i) is float and x.kind is DOUBLE and i >= 1.0 and i.is_integer():
            try:
                return x.data[int(i) - 1]
            except IndexError:
                pass
    elif type(x) is Handle:
        return x.one(i)
    return paren(name, x, i)


def paren2(name: str, x: Value, i: Value, j: Value) -> Value:
    if (
        type(x) is Matrix
        and type(i) is type(j) is float
        and x.kind is DOUBLE
        and 1.0 <= i <= x.rows
        and 1.0 <= j <= x.cols
        and i.is_integer()
        and j.is_integer()
    ):
        return x.data[int(j - 1.0) * x.rows + int(i) - 1]
    if type(x) is Matrix and x.rows > 1 < x.cols:
        if j is COLON and is_within(i, x.rows):
            return Matrix(x.data[int(i) - 1 :: x.rows], 1, x.cols, x.kind)
        if i is COLON and is_within(j, x.cols):
            return Matrix(x.column(int(j) - 1), x.rows, 1, x.kind)
    return paren(name, x, i, j)


def span(name: str, x: Value, first: Value, last: Value) -> Value:
    """``x(first:last)``"""
    if type(x) is Matrix and type(first) is type(last) is float and 1.0 <= first <= last < inf:
        start, stop = int(first), int(last)
        if start == first and stop == last and stop <= len(x.data):
            data = x.data[start - 1 : stop]
            if start == stop:
                return Matrix(data, 1, 1, x.kind).unboxed()
            if x.cols == 1:
                return Matrix(data, stop - start + 1, 1, x.kind)
            return Matrix(data, 1, stop - start + 1, x.kind)
    return paren(name, x, colon(first, last))


def _part(x: Value, args: Sequence[Value]) -> Value:
    if type(x) is ByRows:
        if len(args) == 2:
            try:
                return transpose(_block(x.flipped, args[1], args[0]).unboxed())
            except SubscriptError:
                pass  # raised again below, with the subscripts the right way round
        x = settled(x)
    if not args:
        return share(x)
    if isinstance(x, Object) and not isinstance(x, Array | Struct):
        picked = _picked(Cell([x], 1, 1), args).data
        if len(picked) != 1:
            raise MatlabError(f"{described(x)} cannot be made into an array")
        return x
    part = _picked(as_array(x, "index"), args)
    if type(part) is not Matrix:
        part.data = [share(item) for item in part.data]
    return part.unboxed()


def _picked(x: Array, args: Sequence[Value]) -> Array:
    return _listed(x, args[0]) if len(args) == 1 else _block(x, *planar(args))


def _listed(x: Array, subscript: Value) -> Array:
    data = x.data
    if is_colon(subscript):
        return x.like(data[:], len(data), 1)
    picked = [data[i] for i in existing(subscript, len(data), x)]
    count = len(picked)
    rows, cols = shape(subscript)
    if type(subscript) is bool:
        rows = cols = count
    elif type(subscript) is Matrix and subscript.kind is LOGICAL and (rows, cols) != (0, 0):
        rows, cols = (1, count) if rows == 1 else (count, 1)
    # A vector keeps its own direction, whichever way a vector subscript lies.
    if len(data) != 1 and 1 in (rows, cols):
        if x.cols == 1:
            rows, cols = count, 1
        elif x.rows == 1:
            rows, cols = 1, count
    return x.like(picked, rows, cols)


def _block(x: Array, down: Value, across: Value) -> Array:
    rows = existing(down, x.rows, x, "{},_")
    cols = existing(across, x.cols, x, "_,{}")
    checked_size(len(rows), len(cols))
    data, height = x.data, x.rows
    if type(rows) is range and len(cols) == 1:
        picked = x.column(cols[0])
    elif type(cols) is range and len(rows) == 1:
        picked = x.row(rows[0])
    else:
        picked = [data[j * height + i] for j in cols for i in rows]
    part = x.like(picked, len(rows), len(cols))
    if type(x) is Matrix and x.form is DIAGONAL and _is_leading(down) and _is_leading(across):
        part.form = DIAGONAL
    return part


def _is_leading(subscript: Value) -> bool:
    """``:`` or ``1:n``, which leave a diagonal matrix diagonal."""
    form = subscript.form if type(subscript) is Matrix else None
    return is_colon(subscript) or (type(form) is tuple and form[:2] == (1, 1))


def contents(name: str, x: Value, *args: Value) -> list[Value]:
    """``x{args}``: a list of values."""
    if type(x) is not Cell:
        raise MatlabError(f"{_kind_of(x)} cannot be indexed with {{")
    try:
        return _picked(x, args).data if args else x.data[:]
    except SubscriptError as error:
        raise error.naming(name) from None


def fields(x: Value, name: str) -> list[Value]:
    """``x.name``: a list of values, one for each entry of a struct array."""
    if type(x) is StructArray:
        return [entry.get_field(name) for entry in x.data]
    return [field(x, name)]


def field(x: Value, name: str) -> Value:
    if type(x) is StructArray:
        return single(fields(x, name))
    owner = x if type(x) is Struct else owner_of_field(x, name)
    if owner is None:
        raise MatlabError(f"{_kind_of(x)} cannot be indexed with .")
    return owner.get_field(name)


def owner_of_field(x: Value, name: str) -> Object | None:
    """What ``x.name`` reaches into. A number can be a graphics handle."""
    if type(x) in SCALARS:
        from pyport.runtime.graphics.properties import graphic

        return graphic(x, name)
    return x if isinstance(x, Object) and not isinstance(x, Array) else None


def single(values: Sequence[Value]) -> Value:
    if len(values) != 1:
        raise MatlabError(f"indexing gives {len(values)} values where one is needed")
    return values[0]


def last(x: Value, position: int, count: int) -> float:
    """``end``, as subscript number ``position`` (from zero) of ``count``."""
    if isinstance(x, Handle):
        raise UnsupportedError(
            "end in a call to a handle is not supported: Octave and MATLAB differ"
        )
    rows, cols = (x.rows, x.cols) if type(x) is Matrix else shape(outline(x))
    if count == 1:
        return float(rows * cols)
    return float((rows, cols)[position]) if position < 2 else 1.0


def _kind_of(x: Any) -> str:
    x = settled(x)
    if type(x) is Matrix:
        return "matrix"
    return x.class_name.replace("_", " ") if isinstance(x, Object) else "scalar"
