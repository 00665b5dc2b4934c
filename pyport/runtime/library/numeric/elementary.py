"""Powers, logarithms and trigonometry"""

import math
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import classes, complexes, libm
from pyport.runtime.algebra.entrywise import Rule, broadcast
from pyport.runtime.algebra.operators import plus, power, rdivide, times
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import mapped
from pyport.runtime.library.numeric.elementwise import elementwise
from pyport.runtime.library.numeric.rounding import abs_, mod, sign
from pyport.runtime.precise import alike, at_one_precision, context_of, has_digits, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import Element, Value, as_matrix, as_scalar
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
    name = names.split()[0]
    usual: dict[str, Any] = {
        "of_reals": partial(libm.apply, name),
        "of_complex": lambda z: libm.numpy_form(name)(z),
    }
    return elementwise(names, __name__, getattr(math, name), precise, **usual | behaviour)


def _logarithm(name: str, precise: Any, of_base: float, half_turn: float) -> Callable[..., Value]:
    """The last two are the natural logarithm of the base, and pi over that."""

    def of_complex(z: NDArray) -> NDArray:
        return complexes.divide(np.log(z), np.array(of_base, z.real.dtype))

    def beyond(x: NDArray) -> NDArray:
        return complexes.from_parts(libm.apply(name, -x), np.array(half_turn))

    behaviour = {"edge": _logarithm_edge, "domain": (0, math.inf), "beyond": beyond}
    return _declare(name, precise, of_complex=of_complex, **behaviour)


def _inverse_of_sine(name: str) -> Callable[[Value], Value]:
    def of_complex(z: NDArray) -> NDArray:
        """Past 1, MATLAB takes the lower side of the cut, and C the upper."""
        result = libm.numpy_form(name)(z)
        return np.where((z.imag == 0) & (z.real > 1), result.conj(), result)

    return _declare(name, edge=_complex, domain=(-1, 1), of_complex=of_complex)


sqrt = _declare(
    "sqrt", edge=_complex, keeps_diagonal=True, domain=(0, math.inf), of_reals=lambda a: np.sqrt(a)
)
cbrt = _declare("cbrt", lambda context, x: context.sign(x) * context.cbrt(abs(x)), of_complex=None)
exp = _declare("exp", edge=_infinite, overflows=True)
_declare("expm1", edge=_infinite, overflows=True, of_complex=None)
log = _logarithm("log", "ln", 1.0, math.pi)
_logarithm("log10", None, math.log(10), 1.3643763538418414)
_logarithm("log2", lambda context, x: context.log(x, 2), math.log(2), math.pi / math.log(2))
_declare(
    "log1p",
    edge=lambda x: _logarithm_edge(x + 1),
    domain=(-1, math.inf),
    of_complex=lambda z: np.log(z + 1),
    beyond=lambda x: complexes.from_parts(libm.apply("log", -(1 + x)), np.array(math.pi)),
)
sin, cos, tan, atan = map(_declare, ("sin", "cos", "tan", "atan"))
asin, acos = map(_inverse_of_sine, ("asin", "acos"))
acosh = _declare("acosh", edge=_complex, domain=(1, math.inf))
sinh = _declare("sinh", edge=_signed_infinite, overflows=True)
cosh = _declare("cosh", edge=_infinite, overflows=True)
tanh = _declare("tanh", overflows=True)
asinh = _declare("asinh")
atanh = _declare(
    "atanh", edge=lambda x: _signed_infinite(x) if abs(x) == 1 else None, domain=(-1, 1)
)


def _reciprocals(name: str, function: Callable[..., Value], inverse: Callable[..., Value]) -> None:
    builtin(name)(lambda x: rdivide(1.0, function(x)))
    builtin(f"a{name}")(lambda x: inverse(rdivide(1.0, x)))


_reciprocals("sec", cos, acos)
_reciprocals("csc", sin, asin)
_reciprocals("cot", tan, atan)
_reciprocals("sech", cosh, acosh)
_reciprocals("csch", sinh, asinh)
_reciprocals("coth", tanh, atanh)


def _pairwise(name: str, double: Callable[[float, float], float]) -> Callable[..., Value]:
    def entry(x: Element, y: Element) -> Element:
        if type(x) is Vpa:
            return Vpa(getattr(x.context, name)(x.value, y.value))
        return double(x, y)

    def of_arrays(x: NDArray, y: NDArray) -> NDArray:
        x, y = classes.in_one_class(x, y)
        if name == "hypot":
            return np.hypot(complexes.magnitude(x), complexes.magnitude(y))
        if "c" in (x.dtype.kind, y.dtype.kind):
            raise MatlabError(f"{name}: not defined for complex numbers")
        return libm.apply(name, x, y)

    rule = Rule(name, entry, of_arrays)
    return lambda a, b: rule(*at_one_precision(name, a, b))


def _hypot(x: float, y: float) -> float:
    try:
        return abs(complex(x, y))  # the C library's hypot; math.hypot is Python's own
    except OverflowError:
        return math.inf


atan2 = builtin("atan2")(_pairwise("atan2", math.atan2))
_hypot_of_two = _pairwise("hypot", _hypot)


@builtin()
def hypot(x: Value, y: Value, *more: Value) -> Value:
    return reduce(_hypot_of_two, more, _hypot_of_two(x, y))


@builtin()
def deg2rad(x: Value) -> Value:
    return times(x, _pi_like(x) / 180)


@builtin()
def rad2deg(x: Value) -> Value:
    return times(x, 180 / _pi_like(x))


def _pi_like(x: Value) -> Element:
    context = session.current().precision
    if has_digits(x):
        context = context_of(as_matrix(x, "an angle").data)
    return math.pi if context is None else Vpa(+context.pi)


def _sine_of_degrees(x: Element) -> Element:
    turned = mod(x - 180, 360.0) - 180
    return 0.0 if turned == -180 else sin(turned / 180 * _pi_like(x))


def _tangent_of_degrees(x: Element) -> Element:
    if mod(x, 180.0) == 0:
        return 0.0
    if mod(x, 180.0) == 90:
        return math.inf
    return tan(x / 180 * _pi_like(x))


def _as_degrees(angle: Value) -> Value:
    """This rounds otherwise than `rad2deg`, and Octave uses both."""
    return rdivide(times(angle, 180.0), _pi_like(angle))


def _in_degrees(
    name: str, of_degrees: Callable[..., Element], inverse: Callable[..., Value]
) -> None:
    builtin(name)(lambda x: mapped(of_degrees, numbers(x, name)))
    builtin(f"a{name}")(inverse)


_in_degrees("sind", _sine_of_degrees, lambda x: _as_degrees(asin(x)))
_in_degrees("cosd", lambda x: _sine_of_degrees(x + 90), lambda x: _as_degrees(acos(x)))
_in_degrees("tand", _tangent_of_degrees, lambda x: rad2deg(atan(x)))


@builtin()
def atan2d(y: Value, x: Value) -> Value:
    return rad2deg(atan2(y, x))


@builtin()
def cart2pol(x: Value, y: Value, *, nargout: int = 1) -> Any:
    _require_two_outputs("cart2pol", nargout)
    return atan2(y, x), sqrt(plus(power(x, 2.0), power(y, 2.0)))


@builtin()
def pol2cart(angle: Value, radius: Value, *, nargout: int = 1) -> Any:
    _require_two_outputs("pol2cart", nargout)
    return times(radius, cos(angle)), times(radius, sin(angle))


def _require_two_outputs(name: str, nargout: int) -> None:
    if nargout != 2:
        raise UnsupportedError(f"{name} is supported with two outputs")


@builtin()
def nthroot(x: Value, n: Value) -> Value:
    a, degree = alike("nthroot", x, n)
    degree = as_scalar(degree, "nthroot: N")
    if degree == 0 or degree - degree != 0:
        raise UnsupportedError(f"nthroot with N = {degree} is not supported")
    if degree < 0:
        return rdivide(1.0, nthroot(x, -degree))
    if degree == 3:
        return cbrt(a.unboxed())
    if mod(degree, 2.0) != 1 and any(entry < 0 for entry in a.data):
        raise MatlabError("nthroot: N must be an odd integer if X contains negative values")
    roots = times(sign(a.unboxed()), power(abs_(a.unboxed()), 1 / degree))
    if degree != int(degree):
        return roots
    # One Newton step mends the error of the rounded exponent.
    better = rdivide(plus(times(degree - 1, roots), rdivide(a, power(roots, degree - 1))), degree)
    return broadcast(lambda new, old: new if new - new == 0 else old, better, roots, "nthroot")


@builtin()
def pow2(x: Value) -> Value:
    return power(2.0, x)


@builtin()
def nextpow2(x: Value) -> Value:
    def exponent(entry: Element) -> Element:
        if not entry or entry - entry != 0:
            return abs(entry)
        if type(entry) is Vpa:
            fraction, above = entry.context.frexp(entry.value)
        else:
            fraction, above = math.frexp(entry)
        return float(above - (abs(fraction) == 0.5)) or (-0.0 if abs(entry) < 1 else 0.0)

    return mapped(exponent, numbers(x, "nextpow2"))
