"""What the ports share: checks on their options, and the wording of their errors."""

from __future__ import annotations

from numbers import Integral
from typing import Any

from pyport.arithmetic import Arithmetic, Real
from pyport.arithmetic.base import describe
from pyport.errors import ArgumentError, LineSearchError

_ENTRIES_SHOWN = 6


def between_0_and_1(ar: Arithmetic, value: Any, name: str) -> Real:
    number = ar.number(value, name)
    if not 0 < number < 1:
        raise ArgumentError(f"{name} must lie strictly between 0 and 1, not {brief(number)}")
    return number


def whole_number(value: Any, name: str) -> int:
    """A count of 0 or more. MATLAB users write counts as floats, so 1e6 is one."""
    whole = isinstance(value, (int, Integral)) or (isinstance(value, float) and value.is_integer())
    if not whole or isinstance(value, bool) or value < 0:
        raise ArgumentError(f"{name} must be a whole number, 0 or more, not {describe(value)}")
    return int(value)


def brief(value: Any) -> str:
    """A number or a vector, short enough for a message."""
    if hasattr(value, "__len__"):
        rest = ", ..." if len(value) > _ENTRIES_SHOWN else ""
        return f"[{', '.join(brief(item) for item in value[:_ENTRIES_SHOWN])}{rest}]"
    if hasattr(value, "_mpf_"):
        from mpmath import nstr

        return nstr(value, 8)
    return f"{value:.8g}"


def failure(ar: Arithmetic, cause: str, **state: Any) -> LineSearchError:
    """The error for a search that cannot finish: its cause, then its last variables."""
    summary = ", ".join(f"{name} = {brief(value)}" for name, value in state.items())
    for name, value in state.items():
        if not isinstance(value, int):
            state[name] = ar.results(value) if hasattr(value, "__len__") else ar.result(value)
    return LineSearchError(f"{cause}. Last state: {summary}", **state)


def as_in_matlab(ar: Arithmetic) -> Any:
    """A context where NumPy's arithmetic goes on to Inf and NaN without a word."""
    return ar.numpy.errstate(all="ignore")
