"""Numbers of N digits, for ``vpa`` and for programs run with ``--digits``."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from pyport.arithmetic import arithmetic
from pyport.errors import UnsupportedError

_TYPED_DIGITS = 12  # a double with no more digits than this was written as a decimal
_MODEST = 1000  # the largest denominator tried; a chance match is then about one in 10^9


@lru_cache(maxsize=64)
def precision(digits: int, bits: int | None = None) -> Any:
    """A private mpmath context that shows ``digits`` digits; the shared one is never touched."""
    from mpmath.ctx_mp import MPContext

    from pyport.arithmetic.digits import working_digits

    context = MPContext()
    if bits is None:
        context.dps = working_digits(digits)
    else:
        context.prec = bits
    context.shown_digits = digits
    return context


def precision_for(digits: int | None) -> Any:
    """The context for a user's ``digits`` argument; None for doubles."""
    checked = arithmetic(digits).digits
    return None if checked is None else precision(checked)


class ComplexResult(UnsupportedError):
    """Real arithmetic cannot give this. In doubles, the caller goes on in complex numbers."""


def complex_result(what: str) -> ComplexResult:
    return ComplexResult(f"{what} gives a complex number, which is not supported here")


def _read(number: Any, context: Any) -> Any:
    """A scalar as an mpf. As MATLAB's vpa does, this reads the double 0.1 as 1/10."""
    if type(number) is Vpa:
        return context.make_mpf(number.value._mpf_)
    if type(number) is float and not number.is_integer():
        return _intended(number, context)
    return context.mpf(repr(number) if abs(number) > 2**53 else int(number))


@lru_cache(maxsize=1024)
def _intended(x: float, context: Any) -> Any:
    """As in MATLAB, a double that is p/q, pπ/q or √(p/q) for modest p and q stands for that."""
    from fractions import Fraction

    size = abs(x)
    if 1 / _MODEST <= size <= _MODEST and float(f"{x:.{_TYPED_DIGITS}g}") != x:
        for ratio, meaning in (
            (size, operator.pos),
            (size / math.pi, lambda fraction: fraction * context.pi),
            (size * size, context.sqrt),
        ):
            near = Fraction(ratio).limit_denominator(_MODEST)
            exact = meaning(context.mpf(near.numerator) / near.denominator)
            if near.numerator <= _MODEST**2 and abs(float(exact) - size) <= math.ulp(size):
                return exact if x > 0 else -exact
    return context.mpf(repr(x))


def _binary(apply: Callable[[Any, Any], Any], *, wrap: bool = True, swap: bool = False) -> Any:
    def method(self: Vpa, other: Any) -> Any:
        a = self.value
        if type(other) is Vpa:
            b = other.value
            if type(a) is not type(b):
                finer = max(a.context, b.context, key=lambda context: context.prec)
                a, b = _read(self, finer), _read(other, finer)
        elif isinstance(other, float | int):
            b = _read(other, a.context)
        else:
            return NotImplemented
        result = apply(b, a) if swap else apply(a, b)
        return Vpa(result) if wrap else result

    return method


def _divide(a: Any, b: Any) -> Any:
    return a / b if b else a * a.context.inf


def _power(a: Any, b: Any) -> Any:
    context = a.context
    if not (a and context.isfinite(a) and context.isfinite(b)):
        return context.mpf(math.inf if not a and b < 0 else float(a) ** float(b))
    if a < 0 and not context.isint(b):
        raise complex_result("a negative number to a fractional power")
    if context.mag(b) > 30 and abs(a) != 1:
        return _within_range(context.exp(_within_range(b * context.log(abs(a)), 30))) * (
            -1 if a < 0 and not context.isint(b / 2) else 1
        )
    return _within_range(a**b)


def _within_range(x: Any, most: int = 2**31) -> Any:
    """mpmath never overflows, so a diverging loop would grow its exponents until it stalls."""
    return x * x.context.inf if x and x.context.mag(x) > most else x


class Vpa:
    """It has no ``__float__``, so that no code can drop its digits unawares; see `to_float`."""

    __slots__ = ("value",)

    def __init__(self, value: Any) -> None:
        self.value = value

    @classmethod
    def of(cls, number: Any, context: Any) -> Vpa:
        return cls(_read(number, context))

    @property
    def context(self) -> Any:
        return self.value.context

    __add__ = __radd__ = _binary(operator.add)
    __mul__ = __rmul__ = _binary(operator.mul)
    __sub__, __rsub__ = _binary(operator.sub), _binary(operator.sub, swap=True)
    __truediv__, __rtruediv__ = _binary(_divide), _binary(_divide, swap=True)
    __pow__, __rpow__ = _binary(_power), _binary(_power, swap=True)
    __eq__, __ne__ = _binary(operator.eq, wrap=False), _binary(operator.ne, wrap=False)
    __lt__, __le__ = _binary(operator.lt, wrap=False), _binary(operator.le, wrap=False)
    __gt__, __ge__ = _binary(operator.gt, wrap=False), _binary(operator.ge, wrap=False)

    def __neg__(self) -> Vpa:
        return Vpa(-self.value)

    def __abs__(self) -> Vpa:
        return Vpa(abs(self.value))

    def __bool__(self) -> bool:
        return bool(self.value)

    def __int__(self) -> int:
        return int(self.value) if self.context.mag(self.value) <= 4096 else int(float(self.value))

    def __hash__(self) -> int:
        return hash(self.value)

    def __repr__(self) -> str:
        context = self.context
        if not context.isfinite(self.value):
            return {"+inf": "Inf", "inf": "Inf", "-inf": "-Inf"}.get(str(self.value), "NaN")
        return context.nstr(self.value, context.shown_digits).removesuffix(".0")


def to_float(number: Any) -> float:
    """The nearest double, for uses that need no more: sizes, plots, ``double``."""
    return float(number.value if type(number) is Vpa else number)
