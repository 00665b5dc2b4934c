"""Constants and filled matrices"""

import math
import sys

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.algebra.linear import diagonal_matrix
from pyport.runtime.library.numeric.arguments import mapped, requested_size
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    DOUBLE,
    LOGICAL,
    Element,
    Matrix,
    Value,
    as_matrix,
    is_text,
)
from pyport.runtime.vpa import Vpa, to_float


def _filled(name: str, entry: Element, args: tuple[Value, ...], kind: str = DOUBLE) -> Value:
    rows, cols = requested_size(name, args)
    return Matrix([entry] * (rows * cols), rows, cols, kind).unboxed()


def _constant(names: str, value: float | bool) -> None:
    kind = LOGICAL if type(value) is bool else DOUBLE
    name, entry = names.split()[0], float(value)

    @builtin(*names.split())
    def constant(*size: Value) -> Value:
        return _filled(name, entry, size, kind) if size else value


def _irrational(name: str, value: float) -> None:
    @builtin(name)
    def constant(*size: Value) -> Value:
        context = session.current().precision
        entry = value if context is None else Vpa(+getattr(context, name))
        return _filled(name, entry, size) if size else entry


_constant("zeros", 0.0)
_constant("ones", 1.0)
_constant("Inf inf", math.inf)
_constant("NaN nan", math.nan)
_constant("true", True)
_constant("false", False)
_constant("realmax", sys.float_info.max)
_constant("realmin", sys.float_info.min)
_constant("flintmax", 2.0**53)
_irrational("pi", math.pi)
_irrational("e", math.e)


@builtin()
def eps(*args: Value) -> Value:
    """At N digits, the spacing of numbers with that many digits."""
    if len(args) != 1 or is_text(args[0]):
        return _filled("eps", _spacing(1.0), args) if args else _spacing(1.0)
    a = as_matrix(args[0], "eps")
    if a.kind is not DOUBLE:
        raise MatlabError("eps: X must be of a floating point type")
    return mapped(_spacing, a)


def _spacing(x: Element) -> Element:
    context = session.current().precision
    if x - x != 0:
        return math.nan
    if context is None:
        return math.ulp(x if type(x) is float else to_float(x))
    if not x:
        return math.ulp(0.0)
    bits = math.ceil(context.shown_digits * math.log2(10))
    return Vpa(context.ldexp(1, context.frexp(Vpa.of(x, context).value)[1] - 1 - bits))


@builtin()
def eye(*size: Value) -> Value:
    rows, cols = requested_size("eye", size)
    return diagonal_matrix([1.0] * min(rows, cols), rows, cols)
