"""Tests of class and value, and conversions"""

import math
from collections.abc import Callable

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.algebra.operators import logical_not
from pyport.runtime.calls.functions import Handle
from pyport.runtime.library.numeric.arguments import mapped
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    CHAR,
    DOUBLE,
    LOGICAL,
    SCALARS,
    Cell,
    Element,
    Matrix,
    Struct,
    StructArray,
    Value,
    as_matrix,
    class_of,
    is_text,
    shape,
)
from pyport.runtime.vpa import Vpa, to_float


def _of_class(names: str, *classes: str) -> None:
    builtin(*names.split())(lambda a: class_of(a) in classes)


_of_class("isnumeric isfloat", DOUBLE)
_of_class("islogical isbool", LOGICAL)
_of_class("isreal", DOUBLE, LOGICAL, CHAR)
_of_class("isinteger iscomplex issparse")  # no value here is of these types


def _of_entries(name: str, test: Callable[[Element], bool]) -> None:
    @builtin(name)
    def apply(a: Value) -> Value:
        if type(a) is float:
            return test(a)
        return mapped(lambda x: float(test(x)), as_matrix(a, name), LOGICAL)


_of_entries("isnan", lambda x: x != x)
_of_entries("isinf", lambda x: abs(x) == math.inf)
_of_entries("isfinite", lambda x: x - x == 0)


@builtin()
def double(a: Value) -> Value:
    """A run at N digits has no doubles, so there it keeps every digit."""
    if type(a) is float:
        return a
    m = as_matrix(a, "double")
    if m.kind is DOUBLE and (session.current().precision or Vpa not in map(type, m.data)):
        return m.unboxed()
    return mapped(to_float, m)


@builtin()
def logical(a: Value) -> Value:
    if is_text(a):
        raise MatlabError("logical: wrong type argument 'string'")
    return logical_not(logical_not(a))


def _equal(a: Value, b: Value, same: Callable[[Element, Element], bool]) -> bool:
    if shape(a) != shape(b):
        return False
    if all(type(x) is Matrix or type(x) in SCALARS for x in (a, b)):
        return all(map(same, as_matrix(a, "isequal").data, as_matrix(b, "isequal").data))
    if type(a) is not type(b):
        return False
    if type(a) is Struct:
        return a.fields.keys() == b.fields.keys() and all(
            _equal(value, b.fields[name], same) for name, value in a.fields.items()
        )
    if type(a) is StructArray and set(a.names) != set(b.names):
        return False
    if type(a) in (Cell, StructArray):
        return all(_equal(x, y, same) for x, y in zip(a.data, b.data, strict=True))
    return a is b or (isinstance(a, Handle) and a.source() == b.source())


@builtin()
def isequal(a: Value, b: Value, *more: Value) -> Value:
    return all(_equal(a, other, lambda x, y: x == y) for other in (b, *more))


@builtin()
def isequaln(a: Value, b: Value, *more: Value) -> Value:
    return all(_equal(a, other, lambda x, y: x == y or (x != x and y != y)) for other in (b, *more))
