"""Signs, rounding and remainders"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.algebra import classes, complexes, libm
from pyport.runtime.algebra.diagonals import marked_diagonal
from pyport.runtime.algebra.entrywise import Rule
from pyport.runtime.algebra.operators import uminus
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import mapped, option
from pyport.runtime.library.numeric.elementwise import elementwise
from pyport.runtime.precise import at_one_precision, computable, epsilon, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.storage import floating, numeric, stored
from pyport.runtime.values import DIAGONAL, DOUBLE, LOGICAL, Dense, Element, Matrix, Value, as_int
from pyport.runtime.vpa import Vpa

_OfArray = Callable[[NDArray], NDArray]


@builtin()
def abs_(x: Value) -> Value:
    if type(x) is float:
        return abs(x)
    if type(x) is Matrix and x.kind is DOUBLE:
        form = DIAGONAL if x.form is DIAGONAL else None
        return Matrix(list(map(abs, x.data)), x.rows, x.cols, DOUBLE, form)
    if type(x) is not Dense:
        return mapped(abs, numbers(x, "abs"))
    if x.is_plain:
        return Dense(np.abs(x.array))
    if classes.is_integer(x.array):  # the most negative one saturates
        return stored(np.maximum(x.array, numeric(uminus(x), "abs")))
    result = stored(complexes.magnitude(floating(x.array)))
    return marked_diagonal(result) if x.form is DIAGONAL else result


def _sign(x: Element) -> Element:
    return 1.0 if x > 0 else -1.0 if x < 0 else abs(x)


@builtin()
def sign(x: Value) -> Value:
    if type(x) is Dense and x.is_plain and session.current().precision is None:
        return Dense(np.sign(x.array))
    if type(x) is not Dense:
        return _sign(x) if type(x) is float else mapped(_sign, numbers(x, "sign"))
    a = computable(x, "sign")
    if a.dtype.kind == "c":
        return stored(np.where(a == 0, 0, complexes.divide(a, complexes.magnitude(a))))
    return mapped(_sign, numbers(x, "sign")) if a.dtype.kind == "O" else stored(np.sign(a))


def _rounding(
    name: str, to_int: Callable[[float], int], of_reals: _OfArray, precise: Any = None
) -> Any:
    return elementwise(
        name,
        __name__,
        lambda x: math.copysign(to_int(x), x),
        precise,
        float,
        of_reals=of_reals,
        of_complex=lambda z: complexes.from_parts(of_reals(z.real), of_reals(z.imag)),
        keeps_integers=True,
        is_declared=name != "round",
    )


def _half_away(x: float) -> int:
    toward_zero = math.trunc(x)
    return toward_zero + math.trunc(2 * (x - toward_zero))


floor = _rounding("floor", math.floor, lambda a: np.floor(a))
_rounding("ceil", math.ceil, lambda a: np.ceil(a))
fix = _rounding(
    "fix", math.trunc, lambda a: np.trunc(a), lambda mp, x: mp.sign(x) * mp.floor(abs(x))
)
round_ = _rounding(
    "round", _half_away, classes.rounded, lambda mp, x: mp.sign(x) * mp.floor(abs(x) + 0.5)
)


@builtin("round")
def round_to_digits(x: Value, count: Value = None, kind: Value = None) -> Value:
    if count is None:
        return round_(x)
    n = as_int(count, "round: N")
    is_significant = kind is not None and option(kind, "round", "decimals", "significant")[0] == "s"
    if is_significant and n < 1:
        raise MatlabError("round: the number of significant digits must be positive")
    session.current().unlike_octave.add("round with a number of digits")
    entry = partial(_to_digits, count=n, is_significant=is_significant)
    if type(x) is not Dense:
        return mapped(entry, numbers(x, "round"))
    a = given = x.array * 1.0 if x.class_name == LOGICAL else x.array
    if a.dtype.char not in "dD":
        # The shortest decimal of a single is what its user sees, and so what has the tie.
        a = a.astype(str).astype("D" if a.dtype.kind == "c" else "d")
    result = libm.each(entry, a.real)
    if a.dtype.kind == "c":
        result = complexes.from_parts(result, libm.each(entry, a.imag))
    return stored(classes.converted(result, given.dtype))


def _to_digits(x: Element, count: int, is_significant: bool) -> Element:
    """A number within its rounding error of a tie, as 1.015 is, goes away from zero."""
    from decimal import ROUND_HALF_UP, Decimal  # it would slow every start

    if not x or x - x != 0:
        return x
    shown = Decimal(str(x.value if type(x) is Vpa else x))
    if is_significant:
        count -= 1 + shown.adjusted()
    if type(x) is Vpa:
        scale = Vpa(x.context.mpf(10) ** count)
        return round_(x * scale * (1 + 4 * epsilon(x))) / scale
    if count >= -int(shown.as_tuple().exponent):
        return x
    if count + shown.adjusted() < 13:
        shown = Decimal(f"{x:.15g}")
    return float(shown.quantize(Decimal(1).scaleb(min(-count, 400)), ROUND_HALF_UP))


def _remainder(x: Element, y: Element, whole_part: Callable[[Value], Value]) -> Element:
    quotient = x / y
    if y != round_(y):
        # A divisor such as 0.1 is not exact, so a quotient this close to whole counts as whole.
        nearest = round_(quotient)
        if nearest and abs((quotient - nearest) / nearest) < epsilon(x):
            return 0.0
    return x - y * whole_part(quotient)


def _signed_like(result: Element, model: Element) -> Element:
    if type(model) is Vpa:
        return -abs(result) if model < 0 else abs(result)
    return math.copysign(result, model)


def _mod(x: Element, y: Element) -> Element:
    if y == 0:
        return x
    result = _remainder(x, y, floor)
    return result if x == y else _signed_like(result, y)


def _rem(x: Element, y: Element) -> Element:
    if y == 0:
        return math.nan
    result = _remainder(x, y, fix)
    return result if x == y else _signed_like(result, x)


def _remainders(name: str, x: NDArray, y: NDArray) -> NDArray:
    """`_mod` or `_rem` on arrays."""
    if "c" in (x.dtype.kind, y.dtype.kind):
        raise MatlabError(f"{name}: not defined for complex numbers")
    if classes.is_integer(x) or classes.is_integer(y):
        dtype = classes.arithmetic(np.add, x.ravel()[:0], y.ravel()[:0], name).dtype
        x, y = classes.converted(x, dtype), classes.converted(y, dtype)
        return np.where(y == 0, x, np.mod(x, y)) if name == "mod" else np.fmod(x, y)
    x, y = classes.in_one_class(x, y)
    quotient = x / y
    result = x - y * (np.floor if name == "mod" else np.trunc)(quotient)
    if np.count_nonzero(is_inexact := y != np.rint(y)):
        nearest = classes.rounded(quotient)
        result[is_inexact & (np.abs((quotient - nearest) / nearest) < np.finfo(x.dtype).eps)] = 0
    result = np.where(x == y, result, np.copysign(result, y if name == "mod" else x))
    return np.where(y == 0, x if name == "mod" else math.nan, result)


_MOD = Rule("mod", _mod, partial(_remainders, "mod"))
_REM = Rule("rem", _rem, partial(_remainders, "rem"))


@builtin()
def mod(x: Value, y: Value) -> Value:
    if type(x) is type(y) is float:
        is_plain = 0 < y < 1e15 and 0 < x < 1e15 and x % 1 == 0 == y % 1
        return x % y if is_plain else _mod(x, y)
    return _MOD(*at_one_precision("mod", x, y))


@builtin()
def rem(x: Value, y: Value) -> Value:
    return _rem(x, y) if type(x) is type(y) is float else _REM(*at_one_precision("rem", x, y))
