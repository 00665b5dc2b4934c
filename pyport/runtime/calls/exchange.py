"""Values crossing between Python and MATLAB code."""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from numbers import Integral, Rational, Real
from typing import Any

from pyport.arithmetic.base import describe
from pyport.errors import ArgumentError, MatlabError
from pyport.runtime import session
from pyport.runtime.calls.functions import Function, Handle, handle_to
from pyport.runtime.lazy import np
from pyport.runtime.precise import has_digits
from pyport.runtime.storage import arrayed, stored
from pyport.runtime.values import (
    CHAR,
    DOUBLE,
    LIST_LIMIT,
    LOGICAL,
    Array,
    CaughtError,
    Cell,
    Dense,
    Element,
    Matrix,
    Object,
    Sparse,
    Struct,
    Value,
    decoded,
    matrix,
    text,
    unquoted,
)
from pyport.runtime.vpa import Vpa, precision


class CallerError(Exception):
    """Carries what a user's Python function raised out through MATLAB code, unchanged."""


def precision_of(args: Sequence[Any]) -> Any:
    """The context for a call with these arguments: None, unless an mpf is among them."""
    if "mpmath" not in sys.modules:
        return None
    for arg in args:
        if hasattr(arg, "_mpf_"):
            ambient = arg.context
            own = precision(arg.digits) if hasattr(arg, "digits") else None
            return own if own and own.prec >= ambient.prec else precision(ambient.dps, ambient.prec)
        if getattr(arg, "dtype", None) == "O":
            arg = list(arg.flat)
        if isinstance(arg, list | tuple) and (context := precision_of(arg)):
            return context
    return None


def from_python(item: Any, context: Any) -> Value:
    """A list or a 1-D array becomes a column."""
    if isinstance(item, Object | bool | Vpa):
        return item
    if isinstance(item, str):
        return text(item)
    if isinstance(item, dict):
        return Struct({str(name): from_python(entry, context) for name, entry in item.items()})
    if isinstance(item, Function):
        return handle_to(item.at(context))
    if callable(item):
        return _handle_for(item, context)
    if hasattr(item, "tocsc"):
        from pyport.runtime.sparse.storage import compressed

        return compressed(item.copy())
    if isinstance(item, list | tuple | range | complex) or hasattr(item, "tolist"):
        return _from_array(item, context)
    return _number(item, context)


def _number(item: Any, context: Any) -> Element:
    if hasattr(item, "_mpf_"):
        return Vpa((context or precision_of([item])).make_mpf(item._mpf_))
    if not isinstance(item, Real):
        raise ArgumentError(f"MATLAB code cannot take {describe(item)}: it needs real numbers")
    if context is None:
        return float(item)
    if isinstance(item, Rational):
        return Vpa.of(int(item.numerator), context) / int(item.denominator)
    return Vpa.of(int(item) if isinstance(item, Integral) else float(item), context)


def _from_array(item: Any, context: Any) -> Value:
    """NumPy's integers and singles become doubles, as Python's own numbers do."""
    if type(item) is np.ndarray and item.ndim == 1 and item.dtype == float and context is None:
        if len(item) <= LIST_LIMIT:
            return matrix(item.tolist(), len(item), 1)
        return Dense(item.astype(float)[:, None])  # a memoryview cannot read loadmat's "<f8"
    with suppress(ValueError):  # a ragged list
        array = np.asarray(item)
        if array.dtype.kind in "biufc" and array.size and context is None:
            return stored(array.astype({"b": bool, "c": complex}.get(array.dtype.kind, float), "F"))
    array = np.array(item.tolist() if hasattr(item, "tolist") else item, dtype=object)
    if array.ndim > 2:
        raise ArgumentError("more than two dimensions are supported for numbers in doubles only")
    rows, cols = (*array.shape, 1, 1)[:2] if array.shape != (0,) else (0, 0)
    entries = array.ravel(order="F").tolist()
    if entries and all(isinstance(entry, bool) for entry in entries):
        return matrix(list(map(float, entries)), rows, cols, LOGICAL)
    if any(isinstance(entry, str | dict) or callable(entry) for entry in entries):
        return Cell([from_python(entry, context) for entry in entries], rows, cols)
    return matrix([_number(entry, context) for entry in entries], rows, cols)


def to_python(value: Value) -> Any:
    """A vector becomes a 1-D array, a cell or struct array a list, and a struct a dict."""
    value = unquoted(value)
    if type(value) is Vpa:
        from pyport.arithmetic.digits import showing

        return showing(value.value._mpf_, value.context.shown_digits)
    if type(value) is Matrix:
        return _to_array(value)
    if type(value) is Dense:
        array = value.array
        if array.size == 1:
            return array.item()
        return array.flatten() if array.ndim == 2 and 1 in array.shape else array.copy("C")
    if type(value) is Sparse:
        return value.matrix.copy()
    if isinstance(value, Array):
        if 1 in (value.rows, value.cols):
            return [to_python(entry) for entry in value.data]
        return [[to_python(entry) for entry in value.row(i)] for i in range(value.rows)]
    if type(value) is Struct:
        return {name: to_python(entry) for name, entry in value.fields.items()}
    if type(value) is CaughtError:
        return MatlabError(value.message, value.identifier)
    if isinstance(value, Handle):
        return lambda *args: to_python(
            value.one(*(from_python(arg, precision_of(args)) for arg in args))
        )
    return value


def _to_array(value: Matrix) -> Any:
    if value.kind is CHAR:
        lines = [decoded(value.row(i)) for i in range(value.rows)]
        return lines if value.rows > 1 else "".join(lines)
    precise = next((x for x in value.data if type(x) is Vpa), None)
    if precise is None:
        array = np.array(value.data, dtype=float if value.kind is DOUBLE else bool)
    else:
        array = np.array([to_python(Vpa.of(x, precise.context)) for x in value.data], dtype=object)
    if 1 in (value.rows, value.cols):
        return array
    return np.ascontiguousarray(array.reshape(value.cols, value.rows).T)


def as_ndarray(value: Value) -> Any:
    """With MATLAB's own shape. The entries of a cell or struct array stay MATLAB values."""
    if type(value) is Sparse:
        return value.to_numpy()
    array = arrayed(value, "an array")
    return array.copy("F") if type(value) is Dense else array


def call_python(function: Callable[..., Any], context: Any, *args: Any, **options: Any) -> Any:
    """Call a user's Python function from MATLAB code, at that code's precision."""
    args = tuple(map(to_python, args))
    options = {name: to_python(value) for name, value in options.items()}
    if getattr(function, "__module__", "") == "matplotlib.pyplot":
        for hand_over in session.current().on_pyplot:
            hand_over()
    try:
        if context is None:
            return function(*args, **options)
        from mpmath import mp

        with mp.workprec(context.prec):
            return function(*args, **options)
    except Exception as error:
        raise CallerError from error


def _handle_for(function: Callable[..., Any], context: Any) -> Handle:
    def call(nargout: int, *args: Value) -> Any:
        working = context or precision_of([to_python(arg) for arg in args if has_digits(arg)])
        result = call_python(function, working, *args)
        if nargout <= 1:
            return None if result is None and not nargout else from_python(result, working)
        if not isinstance(result, tuple) or len(result) < nargout:
            raise MatlabError(f"the Python function must return a tuple of {nargout} values")
        return tuple(from_python(item, working) for item in result[:nargout])

    return Handle(call, getattr(function, "__name__", "function"))
