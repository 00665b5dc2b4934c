"""Integers and single"""

from collections.abc import Callable

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import classes
from pyport.runtime.algebra.entrywise import aligned
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import (
    INTEGER_CLASSES,
    mapped,
    option,
    requested_class,
)
from pyport.runtime.library.numeric.predicates import double, logical
from pyport.runtime.precise import has_digits
from pyport.runtime.registry import builtin
from pyport.runtime.storage import as_doubles, numeric, stored
from pyport.runtime.values import (
    DOUBLE,
    LOGICAL,
    SINGLE,
    Value,
    as_matrix,
    as_text,
    class_of,
    is_text,
)
from pyport.runtime.vpa import to_float


def _conversion(name: str) -> Callable[[Value], Value]:
    @builtin(name)
    def convert(x: Value) -> Value:
        a = numeric(mapped(to_float, as_matrix(x, name)) if has_digits(x) else x, name)
        return stored(classes.converted(a, classes.dtype_named(name)))

    return convert


_CONVERSIONS = {name: _conversion(name) for name in (SINGLE, *INTEGER_CLASSES)}
_CONVERSIONS |= {DOUBLE: double, LOGICAL: logical}


@builtin()
def cast(x: Value, *wanted: Value) -> Value:
    rest, name = requested_class("cast", wanted, *_CONVERSIONS)
    if rest or not wanted:
        raise MatlabError("cast: TYPE must name a class")
    return _CONVERSIONS[name](x)


def _limit(end: str) -> None:
    @builtin(f"int{end}")
    def limit(model: Value = None) -> Value:
        name = (
            "int32" if model is None else as_text(model, "") if is_text(model) else class_of(model)
        )
        if name not in INTEGER_CLASSES:
            raise MatlabError(f"int{end}: not defined for class '{name}'")
        return stored(np.array([[getattr(np.iinfo(name), end)]], name))


_limit("max")
_limit("min")


@builtin()
def idivide(x: Value, y: Value, how: Value = None) -> Value:
    ways = {"fix": np.trunc, "floor": np.floor, "ceil": np.ceil, "round": classes.rounded}
    whole_part = ways["fix" if how is None else option(how, "idivide", *ways)]
    a, b = aligned(x, y, "idivide")
    if not (classes.is_integer(a) or classes.is_integer(b)):
        raise MatlabError("idivide: A or B must be of an integer class")
    return stored(classes.arithmetic(lambda p, q: whole_part(p / q), a, b, "idivide"))


@builtin()
def bitshift(x: Value, count: Value) -> Value:
    a, places = aligned(x, as_doubles(count), "bitshift")
    is_whole = a.dtype.kind in "iu" or (a.dtype.char == "d" and not np.any(a % 1))
    if not is_whole or places.dtype.char != "d" or np.any(a < 0) or np.any(places % 1):
        raise UnsupportedError("bitshift is supported for whole numbers that are not negative")
    steps = np.clip(places, -64, 64).astype(int).astype(object)
    numbers = np.vectorize(int, "O")(a) << np.maximum(steps, 0) >> np.maximum(-steps, 0)
    if a.dtype.kind == "u":
        numbers &= np.iinfo(a.dtype).max
    if np.any(numbers > (2**53 if a.dtype.kind == "f" else np.iinfo(a.dtype).max)):
        raise UnsupportedError("bitshift past the range of a signed class is not supported")
    return stored(numbers.astype(a.dtype))
