"""What a double means as an exact number. By MATLAB's rule 0.1 is 1/10, and pi/2 is π/2."""

import math
from functools import lru_cache
from typing import Any, TypeAlias

import sympy as sp

from pyport.runtime import session
from pyport.runtime.vpa import Vpa

Expr: TypeAlias = Any  # a SymPy expression, equation or condition

# The largest numerator and denominator that count as modest: in p/q, and in pπ/q and √(p/q).
_FRACTION = 10**6, 10**5
_IRRATIONAL = 10**5, 10**3


def exact(number: Any) -> Expr:
    """A float, a bool, a complex number or a `Vpa`."""
    if type(number) is Vpa:
        return _of_digits(number)
    if type(number) is complex:
        return _intended(number.real) + sp.I * _intended(number.imag)
    return sp.Integer(int(number)) if isinstance(number, int) else _intended(number)


def _of_digits(number: Vpa) -> Expr:
    bits = number.context.prec
    rounded = sp.Float(number.value, precision=bits)
    if session.current().precision is None or not rounded.is_finite:
        return rounded
    # In a run at N digits every literal is a Vpa, and x^2 must still be a polynomial.
    meant = _intended(float(number.value))
    return meant if abs(meant - rounded) <= abs(rounded) / 2 ** (bits - 2) else rounded


@lru_cache(maxsize=4096)
def _intended(x: float) -> Expr:
    if x < 0:
        return -_intended(-x)
    if not math.isfinite(x):
        return sp.oo if x > 0 else sp.nan
    if x and x == float(f"1e{(tens := round(math.log10(x)))}"):
        return sp.Integer(10) ** tens
    if x.is_integer():
        return sp.Integer(int(x))
    if 1e-6 < x < 1e6:
        slack = math.ulp(x)  # 3 * 0.1 is 3/10, but 1 + eps is not 1
        p, q = _modest(x, *_FRACTION)
        if q > 1 and abs(p / q - x) <= slack:
            return sp.Rational(p, q)
        p, q = _modest(x / math.pi, *_IRRATIONAL)
        if abs(p * math.pi / q - x) <= slack:
            return sp.Rational(p, q) * sp.pi
        p, q = _modest(x * x, *_IRRATIONAL)
        if (
            abs(math.sqrt(p / q) - x) <= slack
            and not (root := sp.sqrt(sp.Rational(p, q))).is_Rational
        ):
            return root
    return sp.Rational(*x.as_integer_ratio())


def _modest(x: float, most_above: int, most_below: int) -> tuple[int, int]:
    """The last convergent of x's continued fraction that keeps within the bounds."""
    above, below = x.as_integer_ratio()
    p, q, earlier_p, earlier_q = 1, 0, 0, 1
    while below:
        whole, rest = divmod(above, below)
        next_p, next_q = whole * p + earlier_p, whole * q + earlier_q
        if next_p > most_above or next_q > most_below:
            break
        p, q, earlier_p, earlier_q, above, below = next_p, next_q, p, q, below, rest
    return (p, q) if q else (0, 1)
