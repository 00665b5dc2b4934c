"""Reading parts of a value: ``x(i)``, ``c{i}`` and ``s.f``."""

from collections.abc import Sequence
from itertools import compress
from math import floor
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.diagonals import marked_diagonal
from pyport.runtime.arrays import parts
from pyport.runtime.arrays.ranges import as_argument, stretch
from pyport.runtime.arrays.subscripts import (
    COLON,
    SubscriptError,
    as_range,
    existing,
    folded,
    is_colon,
    is_full_mask,
    is_mask,
    lying_like,
    plain_block,
    plain_slice,
    plain_view,
    positions,
    row_piece,
    subscript_shape,
)
from pyport.runtime.calls.functions import Function, Handle
from pyport.runtime.lazy import NDArray
from pyport.runtime.sharing import share
from pyport.runtime.storage import stored
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    LIST_LIMIT,
    LOGICAL,
    SCALARS,
    Array,
    Cell,
    Dense,
    Matrix,
    Object,
    Overloading,
    Shape,
    Sparse,
    Struct,
    StructArray,
    Value,
    as_array,
    checked_size,
    count_of,
    described,
    form_of,
    shape,
    trimmed,
)

NO_END = "'end' may be used only in a subscript of a variable"
_new = object.__new__
# math.floor makes an int of a whole float in half the time that int() takes.


def paren(name: str, x: Value, *args: Value) -> Value:
    """``x(args)``, be ``x`` an array or a function. ``name`` is for errors."""
    if isinstance(x, Handle | Function):
        return x.one(*map(as_argument, args))
    if type(x) is Dense and len(args) > 2 and (view := plain_view(x.array, args)) is not None:
        return stored(view if x.shared else view.copy("F"))
    try:
        return _part(x, args)
    except SubscriptError as error:
        raise error.naming(name) from None


def paren1(name: str, x: Value, i: Value) -> Value:
    kind = type(x)
    if type(i) is float:
        if i >= 1.0 and i.is_integer():
            try:
                if kind is Matrix:
                    if x.kind is DOUBLE:
                        return x.data[floor(i) - 1]
                elif kind is Dense:
                    if x.line is None:
                        return _first_entry(name, x, i)
                    return x.line[floor(i) - 1]
            except IndexError:
                pass
    elif kind is Handle:
        return x.one(as_argument(i) if type(i) is range else i)
    elif kind is Dense and x.is_plain:
        if i is COLON:
            return _kept(x, x.array.reshape(-1, 1, order="F"))
        if is_full_mask(i, x):
            entries = x.array.ravel("F").take(positions(i, 0))
            return stored(entries[None] if len(x.array) == 1 else entries[:, None])
        if (entries := _of_vector(x.array, i)) is not None:
            return _kept(x, entries)
    elif kind is Matrix and (part := _of_list(x, i)) is not None:
        return part
    return x.one(i) if kind is Handle else paren(name, x, i)


def _of_vector(array: NDArray, i: Value) -> NDArray | None:
    """The quick way for a range, or for a vector of positions that has served before."""
    rows, cols = array.shape
    if rows != 1 != cols:
        return None
    if type(i) is Dense and i.places is not None and i.is_plain and 1 in i.array.shape:
        try:
            return array.take(i.places, int(rows == 1))
        except IndexError:
            return None
    if type(i) is range and (key := plain_slice(i, rows * cols)):
        return array[:, key] if rows == 1 else array[key]
    return None


def _of_list(x: Matrix, i: Value) -> Value:
    """The quick way for the usual subscripts of a short vector; None for others."""
    count = len(x.data)
    if not (1 < count <= LIST_LIMIT and (x.rows == 1 or x.cols == 1 or i is COLON)):
        return None
    if type(i) is Matrix and i.kind is LOGICAL and len(i.data) == count:
        data = list(compress(x.data, i.data))
    elif type(i) is Matrix and i.kind is DOUBLE and (i.rows == 1 or i.cols == 1):
        data = [
            x.data[floor(k) - 1]
            for k in i.data
            if type(k) is float and 1 <= k <= count and not k % 1
        ]
        if len(data) != len(i.data):
            return None
    elif key := plain_slice(i, count):
        data = x.data[key]
    else:
        return None
    size = (len(data), 1) if x.cols == 1 or i is COLON else (1, len(data))
    return Matrix(data, *size, x.kind).unboxed()


def _first_entry(name: str, x: Dense, i: float) -> Value:
    if not x.is_plain:
        return paren(name, x, i)
    parts.expose(x)
    j, k = divmod(floor(i) - 1, len(x.array))
    return x.grid[k, j]


def span(name: str, x: Value, first: Value, last: Value, is_lent: bool = False) -> Value:
    """``x(first:last)``. What is lent goes straight into arithmetic, so it needs no copy."""
    if type(first) is float and type(last) is float and first.is_integer() and last.is_integer():
        start, stop = floor(first) - 1, floor(last)
        count = stop - start
        if start >= 0 and count > 1:
            if type(x) is Matrix and stop <= len(x.data):
                part = _new(Matrix)  # a third quicker than calling the class
                part.data = x.data[start:stop]
                part.rows, part.cols = (count, 1) if x.cols == 1 else (1, count)
                part.kind = x.kind
                part.form = None
                part.shared = True
                return part
            if type(x) is Dense and x.is_plain:
                rows, cols = x.array.shape
                if cols == 1 and stop <= rows:
                    return _kept(x, x.array[start:stop], is_lent)
                if rows == 1 and stop <= cols:
                    return _kept(x, x.array[:, start:stop], is_lent)
        elif count == 1:
            return paren1(name, x, first)
        elif count <= 0 and type(x) is Dense and x.is_plain:  # as at the end of a sweep
            return Matrix([], 0, 1) if x.array.shape[1] == 1 else Matrix([], 1, 0)
    return paren(name, x, stretch(first, last))


def _kept(x: Dense, view: NDArray, is_lent: bool = False) -> Value:
    """A view of a plain array, as a value."""
    if view.size > LIST_LIMIT:
        return Dense(view if is_lent or x.shared else view.copy("F"))
    rows, cols = view.shape
    entries = view.tolist()[0] if rows == 1 else view.ravel("F").tolist()
    return entries[0] if len(entries) == 1 else Matrix(entries, rows, cols)


def row_span(name: str, x: Value, i: Value, first: Value, last: Value) -> Value:
    """``x(i, first:last)``. It is never lent: NumPy computes much faster on a copy."""
    if (piece := row_piece(x, i, first, last)) is None:
        return paren2(name, x, i, stretch(first, last))
    return Dense(piece.copy()) if piece.size > LIST_LIMIT else _kept(x, piece)


def paren2(name: str, x: Value, i: Value, j: Value, is_lent: bool = False) -> Value:
    if type(i) is type(j) is float and i >= 1.0 <= j and i.is_integer() and j.is_integer():
        if type(x) is Dense and x.is_plain:
            if x.grid is None:
                parts.expose(x)
            try:
                return x.grid[floor(i) - 1, floor(j) - 1]
            except IndexError:
                pass
        elif type(x) is Matrix and x.kind is DOUBLE and i <= x.rows and j <= x.cols:
            return x.data[floor(j - 1.0) * x.rows + floor(i) - 1]
    elif type(x) is Dense and x.is_plain:
        if (block := plain_block(x.array, i, j)) is not None:
            is_row = type(i) is float and block.size > LIST_LIMIT  # see `row_span`
            return Dense(block.copy()) if is_row else _kept(x, block, is_lent)
    elif type(x) is Matrix and x.form is None and len(x.data) > 1:
        down, across = plain_slice(i, x.rows), plain_slice(j, x.cols)
        if down and across and type(i) is float:
            data = x.row(down.start)[across]
            return Matrix(data, 1, len(data), x.kind).unboxed()
        if down and across and type(j) is float:
            data = x.column(across.start)[down]
            return Matrix(data, len(data), 1, x.kind).unboxed()
    return paren(name, x, i, j)


def _part(x: Value, args: Sequence[Value]) -> Value:
    if isinstance(x, Overloading):
        return x.subscripted("(", args)
    if not args:
        return share(x)
    if type(x) is Dense or type(x) is Sparse:
        return _picked(x, args)
    if isinstance(x, Object) and not isinstance(x, Array | Struct):
        if len(_picked(Cell([x], 1, 1), args).data) != 1:
            raise MatlabError(f"{described(x)} cannot be made into an array")
        return x
    part = _picked(as_array(x, "index"), args)
    if type(part) in (Cell, StructArray):
        part.data = [share(item) for item in part.data]
    return part.unboxed() if isinstance(part, Array) else part


def _picked(x: Value, args: Sequence[Value]) -> Value:
    found = existing(x, args)
    if len(args) == 1:
        return parts.taken(x, found, _listed_shape(x.shape, args[0], len(found[0])))
    size = trimmed(list(map(len, found)))
    if type(x) is not Sparse:
        checked_size(*size)
    part = parts.taken(x, found, size)
    is_diagonal = form_of(x) is DIAGONAL and all(map(_is_leading, args[:2])) and len(size) == 2
    return marked_diagonal(part) if is_diagonal else part


def _listed_shape(own: Shape, subscript: Value, count: int) -> Shape:
    """Of the result of a single subscript."""
    if is_colon(subscript):
        return count, 1
    size = subscript_shape(subscript)
    if is_mask(subscript) and size != (0, 0):
        size = (count, count) if size == (1, 1) else lying_like(size, count) or (count, 1)
    # A vector keeps its own direction, whichever way a vector subscript lies.
    if sum(n != 1 for n in size) <= 1:
        return lying_like(own, count) or size
    return size


def _is_leading(subscript: Value) -> bool:
    """``:`` or ``1:n``, which leave a diagonal matrix diagonal."""
    found = as_range(subscript)
    return is_colon(subscript) or (found is not None and (found.start, found.step) == (0, 1))


def contents(name: str, x: Value, *args: Value) -> list[Value]:
    """``x{args}``: a list of values."""
    if type(x) is Cell and len(args) == 1 and type(args[0]) is float:
        if key := plain_slice(args[0], len(x.data)):
            return x.data[key]
    elif type(x) is not Cell and not isinstance(x, Overloading):
        raise MatlabError(f"{_kind_of(x)} cannot be indexed with {{")
    try:
        if isinstance(x, Overloading):
            return [x.subscripted("{", args)]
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
    return x if isinstance(x, Object) and not isinstance(x, Array | Dense | Sparse) else None


def single(values: Sequence[Value]) -> Value:
    if len(values) != 1:
        raise MatlabError(f"indexing gives {len(values)} values where one is needed")
    return values[0]


def last(x: Value, position: int, count: int) -> float:
    """``end``, as subscript number ``position`` (from zero) of ``count``."""
    if type(x) is Dense and x.array.ndim == 2 >= count:
        return float(x.array.size if count == 1 else x.array.shape[position])
    if isinstance(x, Function):
        raise MatlabError(NO_END)
    if isinstance(x, Handle):
        raise UnsupportedError(
            "end in a call to a handle is not supported: Octave and MATLAB differ"
        )
    if count == 1:
        return float(len(x.data) if type(x) is Matrix else count_of(x))
    size = shape(x)
    return float((size if len(size) == count else folded(size, count))[position])


def _kind_of(x: Any) -> str:
    if type(x) in (Matrix, Dense, Sparse):
        return "matrix"
    return x.class_name.replace("_", " ") if isinstance(x, Object) else "scalar"
