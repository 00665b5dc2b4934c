"""Checks on the methods' options."""

from numbers import Integral
from typing import Any

from pyport.arithmetic import DOUBLES, Arithmetic, Real
from pyport.arithmetic.base import describe
from pyport.errors import ArgumentError


def count(value: Any, name: str, least: int = 1) -> int:
    """A cap on work. A whole float such as 1e4 will do."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral) or value < least:
        raise ArgumentError(f"{name} must be a whole number from {least}, not {describe(value)}")
    return int(value)


def positive(ar: Arithmetic, value: Any, name: str) -> Real:
    number = ar.number(value, name)
    if number <= 0:
        raise ArgumentError(f"{name} must be positive, not {value}")
    return number


def between(value: Any, name: str, low: float, high: float) -> float:
    number: float = DOUBLES.number(value, name)
    if not low < number < high:
        raise ArgumentError(f"{name} must lie strictly between {low} and {high}, not {value}")
    return number


def choice(value: Any, name: str, options: Any) -> str:
    """One of the options, given in any case."""
    if not isinstance(value, str) or value.lower() not in options:
        listed = ", ".join(map(repr, options))
        raise ArgumentError(f"{name} must be one of {listed}, not {describe(value)}")
    return value.lower()
