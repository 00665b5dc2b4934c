"""Doubles and N digits behind one interface, so that each algorithm is written once.

with arithmetic(digits) as ar:
    phi = ar.scalar_function(phi, "phi")
    a = ar.number(a, "a")
    return ar.result(phi(a))
"""

from numbers import Integral

from pyport.arithmetic.base import Arithmetic, Real
from pyport.arithmetic.doubles import DOUBLES
from pyport.errors import ArgumentError

__all__ = ["DOUBLES", "MAX_DIGITS", "Arithmetic", "Real", "arithmetic"]

MAX_DIGITS = 100_000


def arithmetic(digits: int | None) -> Arithmetic:
    """The arithmetic for a ``digits`` argument. Use it in a ``with`` block."""
    if digits is None:
        return DOUBLES
    if isinstance(digits, bool) or not isinstance(digits, Integral):
        raise ArgumentError(f"digits must be a whole number, or None for doubles, not {digits!r}")
    if not 1 <= digits <= MAX_DIGITS:
        raise ArgumentError(f"digits must be between 1 and {MAX_DIGITS}, not {digits}")
    from pyport.arithmetic.digits import Digits  # mpmath is slow to import

    return Digits(int(digits))
