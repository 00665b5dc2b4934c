"""Taking an argument as text, a matrix or a number. ``what`` names it in the error."""

from __future__ import annotations

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.values.containers import Struct, StructArray
from pyport.runtime.values.limits import checked_length
from pyport.runtime.values.matrices import (
    Array,
    Dense,
    Matrix,
    Sparse,
    decoded,
    form_of,
    is_text,
)
from pyport.runtime.values.objects import (
    DOUBLE,
    LOGICAL,
    Element,
    Overloading,
    Value,
    described,
)
from pyport.runtime.vpa import Vpa


def unquoted(value: Value) -> Value:
    """A string as characters, a string array as a cell of them, and anything else as it is."""
    return value.as_characters() if isinstance(value, Overloading) else value


def as_text(value: Value, what: str) -> str:
    """A row of characters as a str."""
    value = unquoted(value)
    if not is_text(value) or (value.rows > 1 and value.cols):
        raise MatlabError(f"{what} must be a string, not {described(value)}")
    return decoded(value.data)


def as_matrix(value: Value, what: str) -> Matrix:
    """Real doubles, logicals or text as a list, even if 1 × 1. Other numbers are refused."""
    kind = type(value)
    if kind is Matrix:
        return value
    if kind is float or kind is Vpa:
        return Matrix([value], 1, 1)
    if kind is bool or kind is int:
        return Matrix([float(value)], 1, 1, LOGICAL if kind is bool else DOUBLE)
    if kind is Dense or (kind is Sparse and value.shape == (1, 1)):
        array = value.to_numpy()
        if array.ndim == 2 and array.dtype.char in "d?":
            checked_length(*array.shape)
            data = array.astype(float, copy=False).ravel("F").tolist()
            return Matrix(data, len(array), array.shape[1], value.class_name, form_of(value))
    if kind is Dense or kind is Sparse:
        advice = ": use full() if it is small enough" if kind is Sparse else ""
        raise UnsupportedError(f"{what}: {described(value)} is not supported here{advice}")
    if isinstance(value, Overloading):
        return as_matrix(value.as_numbers(what), what)
    raise MatlabError(f"{what}: expected a number or a matrix, not {described(value)}")


def as_array(value: Value, what: str) -> Array:
    if isinstance(value, Array):
        return value
    if type(value) is Struct:
        return StructArray([value], 1, 1, tuple(value.fields))
    return as_matrix(value, what)


def as_scalar(value: Value, what: str) -> Element:
    if type(value) is float:
        return value
    data = as_matrix(value, what).data
    if len(data) != 1:
        raise MatlabError(f"{what} must be a scalar, not {described(value)}")
    return data[0]


def as_int(value: Value, what: str) -> int:
    """A count, a size or a position, whose own class does not matter."""
    is_other_class = (
        type(value) is Dense and value.shape == (1, 1) and value.array.dtype.kind != "c"
    )
    number = value.array.item() if is_other_class else as_scalar(value, what)
    if number - number != 0 or number != int(number):
        raise MatlabError(f"{what} must be a whole number, not {number}")
    return int(number)
