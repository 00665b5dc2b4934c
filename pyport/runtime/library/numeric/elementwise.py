"""Making a built-in from a function of one number."""

import math
from collections.abc import Callable
from typing import Any

from pyport.errors import UnsupportedError
from pyport.runtime.precise import numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import DIAGONAL, DOUBLE, Element, Matrix, Value
from pyport.runtime.vpa import Vpa, complex_result, to_float

_MAX_MAGNITUDE = 2**17  # in bits; mpmath needs that many digits of pi to take a sine


def not_a_number(x: float) -> float:
    return math.nan


def elementwise(
    names: str,
    module: str,
    double: Callable[[float], float],
    precise: str | Callable[[Any, Any], Any] | None = None,
    edge: Callable[[float], float | None] = not_a_number,
    overflows: bool = False,
    keeps_diagonal: bool = False,
) -> Callable[[Value], Value]:
    """Declare a built-in, and return it.

    ``precise`` is mpmath's name for the function, if that differs, or a function of a context
    and an mpf. ``edge`` gives the value where ``double`` raises, or None if that is complex.
    ``overflows`` marks a function that grows exponentially, as mpmath would follow it for ever.
    """
    name = names.split()[0]

    def of_double(x: float) -> float:
        try:
            return double(x)
        except (ValueError, ArithmeticError):
            result = edge(x)
        if result is None:
            raise complex_result(f"{name}({x:g})")
        return result

    def of_digits(x: Vpa) -> Vpa:
        context, value = x.context, x.value
        if not context.isfinite(value) or (overflows and abs(value) > 2**30):
            return Vpa.of(of_double(to_float(x)), context)
        if context.mag(value) > _MAX_MAGNITUDE and edge is not_a_number:
            raise UnsupportedError(f"{name} of a number as large as {x} is not supported")
        try:
            if callable(precise):
                result = precise(context, value)
            else:
                result = getattr(context, precise or name)(value)
        except (ValueError, ZeroDivisionError):  # a pole
            return Vpa.of(of_double(to_float(x)), context)
        if isinstance(result, context.mpc):
            raise complex_result(f"{name}({to_float(x):g})")
        return Vpa(context.mpf(result))

    def of_entry(x: Element) -> Element:
        return of_digits(x) if type(x) is Vpa else of_double(x)

    @builtin(*names.split(), module=module)
    def apply(x: Value) -> Value:
        try:
            if type(x) is float:
                return double(x)
            if type(x) is Matrix and x.kind is DOUBLE and x.form is not DIAGONAL:
                return Matrix(list(map(double, x.data)), x.rows, x.cols)
        except (ValueError, ArithmeticError, TypeError):  # a Vpa is no float to `math`
            pass
        a = numbers(x, name)
        form = DIAGONAL if keeps_diagonal and a.form is DIAGONAL else None
        return Matrix(list(map(of_entry, a.data)), a.rows, a.cols, DOUBLE, form).unboxed()

    return apply
