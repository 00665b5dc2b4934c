"""Signs, rounding and remainders"""

import math
from collections.abc import Callable
from typing import Any

from pyport.runtime.algebra.operators import broadcast
from pyport.runtime.library.numeric.arguments import mapped
from pyport.runtime.library.numeric.elementwise import elementwise
from pyport.runtime.precise import alike, epsilon, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import DIAGONAL, DOUBLE, Element, Matrix, Value
from pyport.runtime.vpa import Vpa


@builtin()
def abs_(x: Value) -> Value:
    if type(x) is float:
        return abs(x)
    if type(x) is Matrix and x.kind is DOUBLE:
        form = DIAGONAL if x.form is DIAGONAL else None
        return Matrix(list(map(abs, x.data)), x.rows, x.cols, DOUBLE, form)
    return mapped(abs, numbers(x, "abs"))


@builtin("real", "conj")
def real(x: Value) -> Value:
    return x if type(x) is Matrix and x.kind is DOUBLE else numbers(x, "real").unboxed()


@builtin()
def imag(x: Value) -> Value:
    a = numbers(x, "imag")
    form = DIAGONAL if a.form is DIAGONAL else None
    return Matrix([0.0] * len(a.data), a.rows, a.cols, DOUBLE, form).unboxed()


def _sign(x: Element) -> Element:
    return 1.0 if x > 0 else -1.0 if x < 0 else abs(x)


@builtin()
def sign(x: Value) -> Value:
    return _sign(x) if type(x) is float else mapped(_sign, numbers(x, "sign"))


def _rounding(name: str, to_int: Callable[[float], int], precise: Any = None) -> Any:
    return elementwise(name, __name__, lambda x: math.copysign(to_int(x), x), precise, float)


def _half_away(x: float) -> int:
    toward_zero = math.trunc(x)
    return toward_zero + math.trunc(2 * (x - toward_zero))


floor = _rounding("floor", math.floor)
_rounding("ceil", math.ceil)
fix = _rounding("fix", math.trunc, lambda mp, x: mp.sign(x) * mp.floor(abs(x)))
round_ = _rounding("round", _half_away, lambda mp, x: mp.sign(x) * mp.floor(abs(x) + 0.5))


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


@builtin()
def mod(x: Value, y: Value) -> Value:
    if type(x) is type(y) is float:
        is_plain = 0 < y < 1e15 and 0 < x < 1e15 and x % 1 == 0 == y % 1
        return x % y if is_plain else _mod(x, y)
    x, y = alike("mod", x, y)
    return broadcast(_mod, x, y, "mod")


@builtin()
def rem(x: Value, y: Value) -> Value:
    if type(x) is type(y) is float:
        return _rem(x, y)
    x, y = alike("rem", x, y)
    return broadcast(_rem, x, y, "rem")
