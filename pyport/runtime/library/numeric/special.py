"""Special functions and whole numbers"""

import math
import operator
from collections.abc import Callable
from functools import reduce
from itertools import combinations, permutations
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack, libm
from pyport.runtime.algebra.entrywise import aligned, broadcast
from pyport.runtime.algebra.operators import gt, minus, plus, rdivide, times, truth
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import in_own_class, is_vector, mapped, whole
from pyport.runtime.library.numeric.elementary import exp
from pyport.runtime.library.numeric.elementwise import elementwise
from pyport.runtime.library.numeric.rounding import round_
from pyport.runtime.precise import alike, has_digits, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.storage import as_doubles, floating, stored
from pyport.runtime.values import (
    LOGICAL,
    Element,
    Matrix,
    Value,
    as_int,
    as_matrix,
    as_scalar,
    checked_length,
    checked_size,
    is_text,
    row_vector,
)
from pyport.runtime.vpa import Vpa

_EXACT = 2**53


def _in_c(name: str, fallback: Callable[[float], float], x: float) -> float:
    """Python has its own gamma and lgamma, whose last bits are not the C library's."""
    if function := libm.c_function(name):
        return function(x)
    session.current().inexact.add(name)
    return fallback(x)


def _gamma(x: float) -> float:
    if math.isinf(x) or (x < 0 and x.is_integer()):
        return math.inf
    return _in_c("tgamma", math.gamma, x)


def _log_gamma(x: float) -> float:
    if math.isfinite(x) and x < 0 and not x.is_integer() and math.floor(x) % 2:
        raise UnsupportedError(f"gammaln({x:g}) is complex, and that is not supported")
    return _in_c("lgamma", math.lgamma, x)


def _precise_log_gamma(context: Any, x: Any) -> Any:
    return context.ln(context.gamma(x)) if x < 0 else context.loggamma(x)


gamma = elementwise("gamma", __name__, _gamma, edge=lambda x: math.inf, overflows=True)
gammaln = elementwise(
    "gammaln lgamma", __name__, _log_gamma, _precise_log_gamma, lambda x: math.inf
)
elementwise("erf", __name__, math.erf, overflows=True)
erfc = elementwise("erfc", __name__, math.erfc, overflows=True)


def _from_scipy(name: str, function: str, count: int) -> None:
    @builtin(name)
    def apply(*args: Value) -> Value:
        if len(args) != count:
            raise UnsupportedError(f"{name} is supported with {count} arguments")
        pair = aligned(args[0], args[-1], name)[:count]
        arrays = [lapack.in_doubles(floating(a), name) for a in pair]
        if any(a.dtype.kind == "c" for a in arrays) or (count > 1 and np.any(arrays[1] < 0)):
            raise UnsupportedError(f"{name} is supported where its arguments and value are real")
        session.current().inexact.add(name)
        return stored(getattr(lapack.from_scipy("special", name), function)(*arrays))


for _name in ("erfinv", "erfcinv"):
    _from_scipy(_name, _name, 1)
for _letter in "jyik":
    _from_scipy(f"bessel{_letter}", f"{_letter}v", 2)


@builtin()
def normpdf(x: Value, mean: Value = 0.0, deviation: Value = 1.0) -> Value:
    z = _standardised(x, mean, deviation)
    return rdivide(exp(times(-0.5, times(z, z))), times(math.sqrt(2 * math.pi), deviation))


@builtin()
def normcdf(x: Value, mean: Value = 0.0, deviation: Value = 1.0) -> Value:
    return times(0.5, erfc(rdivide(_standardised(x, mean, deviation), -math.sqrt(2))))


def _standardised(x: Value, mean: Value, deviation: Value) -> Value:
    if is_text(mean) or is_text(deviation) or not truth(gt(deviation, 0.0)):
        raise UnsupportedError("the normal distribution needs a positive deviation, and no option")
    if any(map(has_digits, (x, mean, deviation))):
        raise UnsupportedError("the normal distribution is not supported at N digits")
    return rdivide(minus(x, mean), deviation)


@builtin()
def beta(x: Value, y: Value) -> Value:
    a, b = (m.unboxed() for m in alike("beta", x, y))
    if any(not entry > 0 for m in (a, b) for entry in as_matrix(m, "beta").data):
        raise UnsupportedError("beta is supported for positive arguments only")
    return exp(minus(plus(gammaln(a), gammaln(b)), gammaln(plus(a, b))))


@builtin()
@in_own_class
def factorial(n: Value) -> Value:
    a = numbers(n, "factorial")
    if any(x < 0 or x != round_(x) for x in a.data):
        raise MatlabError("factorial: all N must be real non-negative integers")
    return round_(gamma(plus(a, 1.0)))


@builtin()
@in_own_class
def nchoosek(n: Value, k: Value) -> Value:
    a, taken = as_matrix(n, "nchoosek"), as_int(k, "nchoosek: K")
    if taken < 0 or not is_vector(a):
        raise MatlabError("nchoosek: the arguments must be a number or a vector, and a count")
    if len(a.data) != 1:
        if not taken:
            raise UnsupportedError("nchoosek of a vector with K = 0 is not supported")
        count = math.comb(len(a.data), taken)
        checked_length(min(count, _EXACT), taken)
        return _from_rows(a, list(combinations(a.data, taken)), taken)
    total = as_int(n, "nchoosek: N")
    if total < taken:
        raise MatlabError("nchoosek: N must be a non-negative integer >= K")
    if min(taken, total - taken) > 10_000:
        raise UnsupportedError("nchoosek: the result is too large")
    result = math.comb(total, taken)
    if type(sample := numbers(n, "nchoosek").data[0]) is Vpa:
        return Vpa(sample.context.mpf(result))
    if result >= _EXACT:
        session.current().inexact.add("nchoosek beyond flintmax")
    return float(result) if result.bit_length() < 1024 else math.inf


def _from_rows(model: Matrix, rows: list[tuple[Element, ...]], width: int) -> Value:
    return model.like([row[j] for j in range(width) for row in rows], len(rows), width).unboxed()


@builtin()
def perms(v: Value) -> Value:
    a = as_matrix(v, "perms")
    n = len(a.data)
    checked_length(math.factorial(min(n, 20)), n)
    return _from_rows(a, list(permutations(sorted(a.data, reverse=True))), n)


def _of_integers(name: str, combine: Callable[[int, int], int]) -> None:
    def entry(x: Element, y: Element) -> float:
        pair = [whole(v, f"{name}: each value") for v in (x, y)]
        if name != "gcd" and min(pair) < 0:
            raise UnsupportedError(f"{name} of a negative number is not supported")
        result = combine(*pair)
        if max(*map(abs, pair), result) > _EXACT:
            raise UnsupportedError(f"{name} beyond flintmax is not supported")
        return float(result)

    def of_two(a: Value, b: Value) -> Value:
        kinds = {as_matrix(x, name).kind for x in (a, b)}
        if name.startswith("bit") and kinds == {LOGICAL}:
            return broadcast(entry, a, b, name, LOGICAL)
        return broadcast(entry, a, b, name)

    builtin(name)(in_own_class(lambda a, b, *more: reduce(of_two, more, of_two(a, b))))


_of_integers("gcd", math.gcd)
_of_integers("lcm", math.lcm)
_of_integers("bitand", operator.and_)
_of_integers("bitor", operator.or_)
_of_integers("bitxor", operator.xor)


def _smallest_factor(n: int, start: int = 2) -> int:
    if n > _EXACT:
        raise UnsupportedError("primes beyond flintmax are not supported")
    return next((d for d in range(start, math.isqrt(n) + 1) if n % d == 0), n)


@builtin()
def isprime(x: Value) -> Value:
    def entry(number: Element) -> float:
        n = as_int(number, "isprime: each value")
        if n < 0:
            raise UnsupportedError("isprime of a negative number is not supported")
        return float(n > 1 and _smallest_factor(n) == n)

    return mapped(entry, as_matrix(as_doubles(x), "isprime"), LOGICAL)


@builtin()
@in_own_class
def factor(x: Value) -> Value:
    n = as_int(x, "factor: Q")
    if n < 0:
        raise MatlabError("factor: Q must be a real non-negative integer")
    found = [_smallest_factor(n)]
    while n > found[-1]:
        n //= found[-1]
        found.append(_smallest_factor(n, found[-1]))
    return row_vector(list(map(float, found)))


@builtin()
def primes(limit: Value) -> Value:
    n = max(whole(as_scalar(limit, "primes: N"), "primes: N"), 1)
    composite = bytearray(checked_size(1, n + 1))
    for p in range(2, math.isqrt(n) + 1):
        if not composite[p]:
            composite[p * p :: p] = b"\1" * len(range(p * p, n + 1, p))
    return row_vector([float(p) for p in range(2, n + 1) if not composite[p]])
