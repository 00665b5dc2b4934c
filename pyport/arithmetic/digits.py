"""N significant digits, on mpmath."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import ExitStack
from decimal import Decimal
from numbers import Integral, Rational
from typing import TYPE_CHECKING, Any, Self

import mpmath
from mpmath import mp, mpf

from pyport.arithmetic import constants, leaks
from pyport.arithmetic.base import Arithmetic, Real
from pyport.arithmetic.turns import Turn

if TYPE_CHECKING:
    from numpy.typing import NDArray


def working_digits(digits: int) -> int:
    """Twice the digits and some more: a smooth function is flat to N digits over a stretch of
    N/2 digits around its minimum, so comparing values takes 2N to place the minimum to N."""
    return 2 * digits + 15


class Number(mpf):  # type: ignore[misc]
    """An mpf that prints its N digits, whatever mpmath's precision is by then."""

    __slots__ = ("digits",)
    digits: int

    def __str__(self) -> str:
        return mpmath.nstr(self, self.digits, strip_zeros=False)

    __repr__ = __str__

    def __format__(self, spec: str) -> str:
        if not spec:
            return str(self)
        return format(Decimal(str(self)), spec)

    def __reduce__(self) -> tuple[Any, ...]:
        return showing, (self._mpf_, self.digits)


def showing(raw: Any, digits: int) -> Number:
    """The Number with this ``_mpf_``, unrounded. Pickles name this function."""
    number = object.__new__(Number)
    number._mpf_, number.digits = raw, digits
    return number


class Digits(Arithmetic):
    """Sets mpmath's shared precision inside its ``with`` block: users' functions read it."""

    digits: int
    inf = mpmath.inf
    dtype = object
    kind = mpf

    def __init__(self, digits: int) -> None:
        self.digits = digits

    def __enter__(self) -> Self:
        self._restore = ExitStack()
        bits = mpmath.libmp.dps_to_prec(working_digits(self.digits))
        self._turn = Turn(bits)
        self._restore.enter_context(self._turn)
        self._restore.enter_context(leaks.watching())
        self.eps = mp.ldexp(1, 1 - bits)
        return self

    def __exit__(self, *error: object) -> None:
        self._restore.close()

    def convert(self, value: Any) -> Real:
        if type(value) is mpf:
            return value
        if isinstance(value, float) and math.isfinite(value):
            # The shortest decimal that gives this float is the one that was typed.
            return mpf(float.__repr__(value))
        if constants.is_symbolic(value):
            return mpf(constants.numeral(value, mp.dps + 5))
        if isinstance(value, Integral):
            return mpf(int(value))
        if isinstance(value, Rational):
            return mpf(int(value.numerator)) / int(value.denominator)
        if hasattr(value, "_mpf_"):
            return mpf(value)
        kind = getattr(getattr(value, "dtype", None), "kind", "")
        if isinstance(value, float | str | Decimal) or kind == "f":
            return mpf(str(value).strip().lower().replace("infinity", "inf"))
        if kind == "b":
            return mpf(int(value))
        raise TypeError

    def sqrt(self, x: Real) -> Real:
        return mp.sqrt(x)

    def log(self, x: Real) -> Real:
        return mp.log(x)

    def isfinite(self, x: Real) -> bool:
        if type(x) is mpf:  # mp.isfinite is slow; only 0, Inf and NaN have no mantissa
            _, mantissa, exponent, _ = x._mpf_
            return bool(mantissa) or not exponent
        return mp.isfinite(x)

    def watch(self, function: Callable[..., Any], name: str) -> Callable[..., Any]:
        return leaks.guarded(function, name, self.digits, self._turn)

    def call(self, function: Callable[..., Any], *args: Any) -> Any:
        return self._turn.call(function, *args)

    def array(self, items: Any) -> NDArray[Any]:
        if type(items) is list and items and type(items[0]) is mpf:
            # np.array would ask each mpf in turn whether it is a sequence, which is slow.
            return self.numpy.fromiter(items, object, len(items))
        return super().array(items)

    def result(self, x: Real) -> Real:
        return showing(self.convert(x)._mpf_, self.digits)

    def results(self, items: Any) -> NDArray[Any]:
        array = self.array(items)
        return self.numpy.fromiter(map(self.result, array.flat), object).reshape(array.shape)
