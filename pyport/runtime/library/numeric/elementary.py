"""Powers, logarithms and trigonometry"""

import math
from collections.abc import Callable
from typing import Any

from pyport.runtime.library.numeric.elementwise import elementwise
from pyport.runtime.operators import broadcast, rdivide
from pyport.runtime.precise import alike
from pyport.runtime.registry import builtin
from pyport.runtime.values import Element, Value
from pyport.runtime.vpa import Vpa


def _complex(x: float) -> None:
    return None


def _infinite(x: float) -> float:
    return math.inf


def _signed_infinite(x: float) -> float:
    return math.copysign(math.inf, x)


def _logarithm_edge(x: float) -> float | None:
    return None if x else -math.inf


def _declare(names: str, precise: Any = None, **behaviour: Any) -> Callable[[Value], Value]:
    return elementwise(names, __name__, getattr(math, names.split()[0]), precise, **behaviour)


def _real_root(context: Any, x: Any, n: int = 3) -> Any:
    return context.sign(x) * context.root(abs(x), n)


sqrt = _declare("sqrt", edge=_complex)
cbrt = _declare("cbrt", _real_root)
exp = _declare("exp", edge=_infinite, overflows=True)
_declare("expm1", edge=_infinite, overflows=True)
log = _declare("log", "ln", edge=_logarithm_edge)
_declare("log10", edge=_logarithm_edge)
log2 = _declare("log2", lambda context, x: context.log(x, 2), edge=_logarithm_edge)
_declare("log1p", edge=lambda x: _logarithm_edge(x + 1))
sin, cos, tan, atan = map(_declare, ("sin", "cos", "tan", "atan"))
asin, acos, acosh = (_declare(name, edge=_complex) for name in ("asin", "acos", "acosh"))
sinh = _declare("sinh", edge=_signed_infinite, overflows=True)
cosh = _declare("cosh", edge=_infinite, overflows=True)
tanh = _declare("tanh", overflows=True)
asinh = _declare("asinh")
atanh = _declare("atanh", edge=lambda x: _signed_infinite(x) if abs(x) == 1 else None)


def _reciprocals(name: str, function: Callable[..., Value], inverse: Callable[..., Value]) -> None:
    builtin(name)(lambda x: rdivide(1.0, function(x)))
    builtin(f"a{name}")(lambda x: inverse(rdivide(1.0, x)))


_reciprocals("sec", cos, acos)
_reciprocals("csc", sin, asin)
_reciprocals("cot", tan, atan)
_reciprocals("sech", cosh, acosh)
_reciprocals("csch", sinh, asinh)
_reciprocals("coth", tanh, atanh)


def _pairwise(name: str, double: Callable[[float, float], float], a: Value, b: Value) -> Value:
    def entry(x: Element, y: Element) -> Element:
        if type(x) is Vpa:
            return Vpa(getattr(x.context, name)(x.value, y.value))
        return double(x, y)

    a, b = alike(name, a, b)
    return broadcast(entry, a, b, name)


@builtin()
def atan2(y: Value, x: Value) -> Value:
    return _pairwise("atan2", math.atan2, y, x)


def _hypot(x: float, y: float) -> float:
    try:
        return abs(complex(x, y))  # the C library's hypot; math.hypot is Python's own
    except OverflowError:
        return math.inf


@builtin()
def hypot(x: Value, y: Value, *more: Value) -> Value:
    for other in (y, *more):
        x = _pairwise("hypot", _hypot, x, other)
    return x
