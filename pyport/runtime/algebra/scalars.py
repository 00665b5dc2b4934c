"""Arithmetic on single numbers, where Python raises and IEEE goes on."""

import math

from pyport.errors import MatlabError
from pyport.runtime.values import Element
from pyport.runtime.vpa import Vpa, complex_result


def divide(a: Element, b: Element) -> Element:
    """Also serves as the ``/`` of any two values, since matrices overload it."""
    try:
        return a / b
    except ZeroDivisionError:
        return a * math.copysign(math.inf, b)


def power(a: Element, b: Element) -> Element:
    try:
        result = a**b
    except (OverflowError, ZeroDivisionError):
        if a < 0 and b % 1:
            raise complex_result("a negative number to a fractional power") from None
        return math.copysign(math.inf, a) if b % 2 == 1 else math.inf
    if type(result) is complex or (type(a) is float and a < 0 and _is_complex_in_octave(a, b)):
        raise complex_result("a negative number to a fractional or huge power")
    return result


def _is_complex_in_octave(base: float, exponent: Element) -> bool:
    """Octave turns to complex arithmetic unless the exponent is a 32-bit integer."""
    return type(exponent) is float and not (exponent.is_integer() and abs(exponent) < 2**31)


def sqrt(x: Element) -> Element:
    if x < 0:
        raise complex_result("the square root of a negative number")
    return Vpa(x.context.sqrt(x.value)) if type(x) is Vpa else math.sqrt(x)


def is_true(x: Element) -> bool:
    if x != x:
        raise MatlabError("invalid conversion from NaN to logical")
    return x != 0
