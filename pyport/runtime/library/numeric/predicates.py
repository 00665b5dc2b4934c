"""Tests of class and value, and conversions"""

import math
from collections.abc import Callable

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.algebra import classes
from pyport.runtime.algebra.operators import gt, logical_and, logical_not, ne
from pyport.runtime.calls.functions import Handle
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import FLOAT_CLASSES, INTEGER_CLASSES, mapped
from pyport.runtime.registry import builtin
from pyport.runtime.storage import is_complex, stored
from pyport.runtime.values import (
    DOUBLE,
    LOGICAL,
    Cell,
    Dense,
    Element,
    Sparse,
    Struct,
    StructArray,
    Value,
    as_matrix,
    class_of,
    is_numbers,
    is_text,
    shape,
)
from pyport.runtime.vpa import Vpa, to_float


def _of_class(names: str, *classes: str) -> None:
    builtin(*names.split())(lambda a: class_of(a) in classes)


_of_class("isnumeric", *FLOAT_CLASSES, *INTEGER_CLASSES)
_of_class("isfloat", *FLOAT_CLASSES)
_of_class("isinteger", *INTEGER_CLASSES)
_of_class("islogical isbool", LOGICAL)
builtin("isreal")(lambda a: is_numbers(a) and not is_complex(a))
builtin("iscomplex")(lambda a: is_complex(a))
builtin("issparse")(lambda a: type(a) is Sparse)


def _of_entries(name: str, test: Callable[[Element], bool]) -> None:
    @builtin(name)
    def apply(a: Value) -> Value:
        if type(a) is float:
            return test(a)
        if type(a) is Dense:
            return stored(getattr(np, name)(a.array))
        return mapped(lambda x: float(test(x)), as_matrix(a, name), LOGICAL)


_of_entries("isnan", lambda x: x != x)
_of_entries("isinf", lambda x: abs(x) == math.inf)
_of_entries("isfinite", lambda x: x - x == 0)


@builtin()
def double(a: Value) -> Value:
    """A run at N digits has no doubles, so there it keeps every digit."""
    if type(a) is float:
        return a
    if type(a) is Dense:
        return a if a.array.dtype.char == "d" else stored(classes.converted(a.array, np.dtype("d")))
    m = as_matrix(a, "double")
    if m.kind is DOUBLE and (session.current().precision or Vpa not in map(type, m.data)):
        return m.unboxed()
    return mapped(to_float, m)


@builtin()
def logical(a: Value) -> Value:
    if is_text(a):
        raise MatlabError("logical: wrong type argument 'string'")
    return logical_not(logical_not(a))


def _has_any(flags: Value) -> bool:
    return bool(flags.array.any() if type(flags) is Dense else any(as_matrix(flags, "").data))


def _equal(a: Value, b: Value, unequal: Callable[[Value, Value], Value]) -> bool:
    if shape(a) != shape(b):
        return False
    if is_numbers(a) and is_numbers(b):
        differs = unequal(a, b)
        return not (differs.matrix.nnz if type(differs) is Sparse else _has_any(differs))
    if type(a) is not type(b):
        return False
    if type(a) is Struct:
        return a.fields.keys() == b.fields.keys() and all(
            _equal(value, b.fields[name], unequal) for name, value in a.fields.items()
        )
    if type(a) is StructArray and set(a.names) != set(b.names):
        return False
    if type(a) in (Cell, StructArray):
        return all(_equal(x, y, unequal) for x, y in zip(a.data, b.data, strict=True))
    return a is b or (isinstance(a, Handle) and a.source() == b.source())


@builtin()
def isequal(a: Value, b: Value, *more: Value) -> Value:
    return all(_equal(a, other, ne) for other in (b, *more))


def _unequal_unless_nan(a: Value, b: Value) -> Value:
    return gt(ne(a, b), logical_and(ne(a, a), ne(b, b)))


@builtin()
def isequaln(a: Value, b: Value, *more: Value) -> Value:
    return all(_equal(a, other, _unequal_unless_nan) for other in (b, *more))
