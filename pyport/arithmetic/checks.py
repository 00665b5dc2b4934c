"""Checks on the options of ports and methods, and numbers as their messages show them."""

from numbers import Integral
from typing import Any

from pyport.arithmetic.base import Arithmetic, Real, describe
from pyport.errors import ArgumentError

_ENTRIES_SHOWN = 6


def whole_number(value: Any, name: str, least: int = 0) -> int:
    """MATLAB users write counts as floats, so 1e6 is one."""
    whole = isinstance(value, (int, Integral)) or (isinstance(value, float) and value.is_integer())
    if not whole or isinstance(value, bool) or value < least:
        raise ArgumentError(
            f"{name} must be a whole number, {least} or more, not {describe(value)}"
        )
    return int(value)


def between(ar: Arithmetic, value: Any, name: str, low: float, high: float) -> Real:
    number = ar.number(value, name)
    if not low < number < high:
        raise ArgumentError(
            f"{name} must lie strictly between {low} and {high}, not {brief(number)}"
        )
    return number


def positive(ar: Arithmetic, value: Any, name: str) -> Real:
    number = ar.number(value, name)
    if number <= 0:
        raise ArgumentError(f"{name} must be positive, not {value}")
    return number


def choice(value: Any, name: str, options: Any) -> str:
    """One of the options, given in any case."""
    if not isinstance(value, str) or value.lower() not in options:
        listed = ", ".join(map(repr, options))
        raise ArgumentError(f"{name} must be one of {listed}, not {describe(value)}")
    return value.lower()


def brief(value: Any) -> str:
    """A number or a vector, short enough for a message."""
    if hasattr(value, "__len__"):
        rest = ", ..." if len(value) > _ENTRIES_SHOWN else ""
        return f"[{', '.join(brief(item) for item in value[:_ENTRIES_SHOWN])}{rest}]"
    if hasattr(value, "_mpf_"):
        from mpmath import nstr

        return nstr(value, 8)
    return f"{value:.8g}"
