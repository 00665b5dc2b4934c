"""``x(subscripts) = value`` in general: its class, its growth, and whether the value fits."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.algebra import classes, scalars
from pyport.runtime.algebra.diagonals import marked_diagonal
from pyport.runtime.arrays import parts
from pyport.runtime.arrays.concatenation import in_field_order
from pyport.runtime.arrays.parts import sparse_parts
from pyport.runtime.arrays.subscripts import Positions, folded, is_colon, positions, reach
from pyport.runtime.calls.differences import counted, is_beyond_ascii
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.precise import has_digits
from pyport.runtime.storage import boxed, numeric, real_doubles, stored
from pyport.runtime.values import (
    CHAR,
    DIAGONAL,
    LIST_LIMIT,
    LOGICAL,
    Cell,
    Dense,
    Matrix,
    Shape,
    Sparse,
    StructArray,
    Value,
    as_array,
    described,
    form_of,
    is_numbers,
    is_text,
    shape,
    trimmed,
)


def is_blank(x: Value) -> bool:
    return x is None or (type(x) is Matrix and not x.data)


def owned(x: Value) -> Any:
    """The array itself if no one else has it, or else a copy to change."""
    if not x.shared:
        return x
    copy: Value
    if type(x) is Sparse:
        copy = Sparse(x.matrix)
    else:
        copy = boxed(x.array.copy("F")) if type(x) is Dense else x.like(x.data[:], x.rows, x.cols)
    copy.shared = False
    return copy


def with_part(x: Value, subscripts: Sequence[Value], value: Value) -> Value:
    if not subscripts:
        raise MatlabError("invalid empty index in indexed assignment")
    if type(x) is Cell and type(value) is not Cell:
        value = Cell([value], 1, 1)
    if type(x) is Matrix and (is_beyond_ascii(x) or is_beyond_ascii(value)):
        counted()
    place = _listed_place if len(subscripts) == 1 else _block_place
    found, size = place((0, 0) if x is None else shape(x), subscripts, shape(value))
    is_diagonal = form_of(x) is DIAGONAL and size == x.shape and _is_on_diagonal(size, subscripts)
    target, source = _of_one_class(x, value, size)
    target = owned(target)
    if size != target.shape:
        parts.grow(target, size)
    if all(map(len, found)):
        parts.put(target, found, source)
    if type(target) is Dense:
        return _finished(target, source, is_diagonal)
    if type(target) is Matrix:
        target.form = DIAGONAL if is_diagonal else None
    return target if type(target) is Sparse else target.unboxed()


def _finished(x: Dense, source: Dense, is_diagonal: bool) -> Value:
    array = x.array
    is_real_again = array.dtype.kind == "c" and not source.array.imag.any() and _is_real(array)
    if is_real_again or (array.size <= LIST_LIMIT and array.ndim == 2 and array.dtype.char in "d?"):
        return stored(array)
    x.form, x.is_plain = None, array.dtype.char == "d" and array.ndim == 2
    if is_diagonal:
        x.line = x.grid = None
        return marked_diagonal(x)
    return x


def _is_real(array: NDArray) -> bool:
    return not array.flat[-1].imag and not array.imag.any() if array.size else True


def _is_on_diagonal(size: Shape, subscripts: Sequence[Value]) -> bool:
    if len(subscripts) > 2 or any(type(subscript) is not float for subscript in subscripts):
        return False
    if len(subscripts) == 1:
        return (subscripts[0] - 1) % (size[0] + 1) == 0
    return subscripts[0] == subscripts[1]


def _listed_place(
    own: Shape, subscripts: Sequence[Value], given: Shape
) -> tuple[list[Positions], Shape]:
    """Where the entries go, and the shape that the array then has."""
    found = positions(subscripts[0], math.prod(own))
    if math.prod(given) not in (1, len(found)):
        raise _mismatch((len(found), 1), given)
    if (needed := reach(found)) <= math.prod(own):
        return [found], own
    if len(own) > 2 or (own[0] > 1 and own[1] != 1):
        raise MatlabError(
            "A(I) = X: a matrix cannot grow by a single subscript", "Octave:invalid-resize"
        )
    return [found], (1, needed) if own[0] <= 1 else (needed, 1)


def _block_place(
    own: Shape, subscripts: Sequence[Value], given: Shape
) -> tuple[list[Positions], Shape]:
    count = len(subscripts)
    is_new = not any(own)
    extents = _colon_extents(subscripts, given) if is_new else folded(own, count)
    found = [positions(subscripts[k], extents[k], k, count) for k in range(count)]
    wanted = tuple(map(len, found))
    if math.prod(given) != 1 and _squeezed(wanted) != _squeezed(given):
        if math.prod(wanted) or math.prod(given):
            raise _mismatch(wanted, given)
        return found, own
    size = tuple(map(max, (0,) * count if is_new else extents, map(reach, found)))
    if count < len(own):
        if size != extents:
            raise MatlabError(
                "A(I, J) = X: an array cannot grow by fewer subscripts than it has dimensions",
                "Octave:invalid-resize",
            )
        return found, own
    return found, trimmed(size)


def _squeezed(size: Shape) -> list[int]:
    return [n for n in size if n != 1]


def _mismatch(wanted: Shape, given: Shape) -> MatlabError:
    first, second = ("x".join(map(str, size)) for size in (wanted, given))
    return MatlabError(
        f"=: nonconformant arguments (op1 is {first}, op2 is {second})", "Octave:nonconformant-args"
    )


def _colon_extents(subscripts: Sequence[Value], given: Shape) -> Shape:
    """In a 0 × 0 target, each colon takes its length from the source."""
    is_wide = [is_colon(each) or len(positions(each, 0)) != 1 for each in subscripts]
    is_matched = all(is_wide) or sum(is_wide) == len(given)
    lengths = iter(given if is_matched else _squeezed(given))
    return tuple(next(lengths, 1) if wide else 1 for wide in is_wide)


def _of_one_class(x: Value, value: Value, size: Shape) -> tuple[Value, Value]:
    """Target and source in the storage that suits this size. The target's class wins."""
    if type(x) is Cell:
        return x, value
    if is_numbers(value) and (x is None or is_numbers(x)):
        if type(x) is Sparse or (type(value) is Sparse and x is None):
            return sparse_parts().as_target(x, value), value
        if type(value) is Sparse:
            value = (
                stored(value.to_numpy())
                if value.shape != (1, 1)
                else sparse_parts().full_scalar(value)
            )
        if is_text(value if x is None else x):
            value = real_doubles(value)
        elif not (has_digits(value) or has_digits(x)) and (
            Dense in (type(x), type(value)) or len(size) > 2 or size[0] * size[1] > LIST_LIMIT
        ):
            return _as_dense(x, numeric(value, "="))
    source = as_array(value, "=")
    if x is None or (is_blank(x) and type(source) is StructArray):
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


def _as_dense(x: Value, source: NDArray) -> tuple[Dense, Dense]:
    array = np.empty((0, 0), source.dtype) if x is None else numeric(x, "=")
    if source.dtype != array.dtype:
        if source.dtype.kind == "c" and array.dtype.kind in "fb":
            array = array.astype("F" if classes.is_single(array) else "D")
        source = classes.converted(source, array.dtype)
    return x if type(x) is Dense and x.array is array else boxed(array), Dense(source)


def _character(code: Any) -> float:
    return float(int(code + 0.5)) if scalars.is_true(code) and 0 < code < 255.5 else 0.0


_CONVERSIONS: dict[str, Callable[[Any], float]] = {
    LOGICAL: lambda x: float(scalars.is_true(x)),
    CHAR: _character,
}
