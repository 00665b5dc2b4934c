"""Between values and NumPy's arrays. A built-in is written on the arrays:

    def cumsum(x): return stored(np.add.accumulate(numeric(x, "cumsum")))

An array here has MATLAB's shape, so two dimensions at least, and the dtype of its class. Text is
its codes as doubles, and numbers of N digits are objects. Never write into one: it may be a
variable's own.
"""

from itertools import zip_longest
from typing import Any

from pyport.errors import UnsupportedError
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.values import (
    CHAR,
    DOUBLE,
    LIST_LIMIT,
    LOGICAL,
    Array,
    Dense,
    Matrix,
    Overloading,
    Shape,
    Sparse,
    Struct,
    Value,
    as_array,
    as_matrix,
    is_text,
    nonconformant,
    shape,
    trimmed,
)
from pyport.runtime.vpa import Vpa


def numeric(value: Value, what: str) -> NDArray:
    """A numeric, logical or character value; ``what`` names it in an error."""
    if type(value) is Dense:
        return value.array
    if type(value) is float:
        return np.array(value, ndmin=2)
    if type(value) is Matrix:
        return value.to_numpy()
    if type(value) is Sparse and value.shape == (1, 1):
        return value.matrix.toarray()
    if isinstance(value, Overloading):
        return numeric(value.as_numbers(what), what)
    return as_matrix(value, what).to_numpy()


def arrayed(value: Value, what: str) -> NDArray:
    """Like `numeric`, but a cell or a struct array gives its entries as objects."""
    if type(value) is Matrix or not isinstance(value, Array | Struct):
        return numeric(value, what)
    items = as_array(value, what)
    return np.fromiter(items.data, object, len(items.data)).reshape(items.shape, order="F")


def floating(array: NDArray) -> NDArray:
    """Logicals and integers become doubles."""
    return array.astype(float) if array.dtype.kind in "biu" else array


def stored(array: NDArray) -> Value:
    """The value with these entries. As in MATLAB, it is real if no imaginary part is left."""
    code = array.dtype.char
    if array.ndim != 2:
        array = array.reshape(trimmed(array.shape))
    elif code == "d" and array.size > LIST_LIMIT:
        return Dense(array)
    if code in "DF" and not np.count_nonzero(array.imag):
        return stored(array.real.copy("F"))
    if code == "O":
        entries = [x if type(x) is Vpa else float(x) for x in _flat(array, "N digits")]
        return Matrix(entries, *array.shape).unboxed()
    if array.size > LIST_LIMIT or array.ndim > 2 or code not in "d?":
        return boxed(array)
    if code == "d":
        entries = array.ravel("F").tolist()
        return entries[0] if len(entries) == 1 else Matrix(entries, *array.shape)
    rows, cols = array.shape
    return Matrix(array.astype(float).ravel("F").tolist(), rows, cols, LOGICAL).unboxed()


def boxed(array: NDArray) -> Dense:
    """A `Dense`, whatever the entries."""
    value = Dense(array)
    if array.dtype.char != "d" or array.ndim != 2:
        value.is_plain = False
    return value


def rebuilt(model: Value, array: NDArray) -> Value:
    """The inverse of `arrayed`, after the model's entries have been rearranged."""
    if is_text(model):
        return Matrix(_flat(array, "text"), len(array), array.shape[1], CHAR)
    if type(model) is Matrix or not isinstance(model, Array | Struct):
        return stored(array)
    return as_array(model, "").like(_flat(array, "cells or structs"), *array.shape[:2]).unboxed()


def _flat(array: NDArray, what: str) -> list[Any]:
    if len(trimmed(array.shape)) > 2:
        raise UnsupportedError(f"more than two dimensions are not supported for {what}")
    return array.ravel("F").tolist()


def padded(array: NDArray, ndim: int) -> NDArray:
    """With trailing dimensions of 1, so that it has at least this many."""
    return array if array.ndim >= ndim else array.reshape(array.shape + (1,) * (ndim - array.ndim))


def stretched_shape(a: Value, b: Value, name: str) -> Shape:
    extents = []
    for m, n in zip_longest(shape(a), shape(b), fillvalue=1):
        if m != n and m != 1 != n:
            raise nonconformant(name, a, b)
        extents.append(n if m == 1 else m)
    return tuple(extents)


def is_complex(value: Value) -> bool:
    if type(value) is Dense:
        return value.array.dtype.kind == "c"
    return type(value) is Sparse and value.base.dtype.kind == "c"


def is_real_double(value: Value) -> bool:
    """Whether this is a full matrix of real doubles, or of N-digit numbers."""
    if type(value) is Dense:
        return value.array.dtype.char == "d" and value.array.ndim == 2
    return type(value) is Matrix and value.kind is DOUBLE


def real_doubles(value: Value) -> Value:
    """Numbers of any class as full, real doubles: for printing and plotting. Others pass."""
    if type(value) is Sparse:
        value = boxed(value.to_numpy())
    if type(value) is Dense and value.array.dtype.char not in "d?":
        return stored(value.array.real.astype(float))
    return value


def as_doubles(value: Value) -> Value:
    """Integers and singles as the doubles that equal them, where their class does not matter."""
    if type(value) is not Dense or value.array.dtype.char in "d?DF":
        return value
    if value.array.dtype.itemsize == 8 and np.any(np.abs(value.array * 1.0) >= 2**53):
        raise UnsupportedError("64-bit integers past flintmax are not supported here")
    return stored(value.array.astype(float))
