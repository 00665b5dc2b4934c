"""Products, quotients and powers of real or complex arrays, rounded as Octave's C++ rounds them.

NumPy's own complex product may fuse its operations, and its quotient multiplies by a reciprocal;
so both are written out here on the real and imaginary parts.
"""

import math

from pyport.runtime.algebra import libm
from pyport.runtime.lazy import NDArray, np


def from_parts(real: NDArray, imaginary: NDArray) -> NDArray:
    real, imaginary = np.broadcast_arrays(real, imaginary)
    result = np.empty(real.shape, "F" if real.dtype.char == "f" else "D", "F")
    result.real, result.imag = real, imaginary
    return result


def magnitude(z: NDArray) -> NDArray:
    return np.hypot(z.real, z.imag) if z.dtype.kind == "c" else np.abs(z)


def add(x: NDArray, y: NDArray) -> NDArray:
    if x.dtype.kind == y.dtype.kind:
        return x + y
    return from_parts(x.real + y.real, x.imag if x.dtype.kind == "c" else y.imag)


def subtract(x: NDArray, y: NDArray) -> NDArray:
    return x - y if x.dtype.kind == y.dtype.kind else add(x, -y)


def multiply(x: NDArray, y: NDArray) -> NDArray:
    if x.dtype.kind != "c":
        return x * y if y.dtype.kind != "c" else from_parts(x * y.real, x * y.imag)
    if y.dtype.kind != "c":
        return from_parts(x.real * y, x.imag * y)
    result = _product(x, y)
    if np.count_nonzero(lost := _is_lost(result)):
        # As in C, a product with an infinite factor is infinite.
        infinite = lost & (np.isinf(x) | np.isinf(y))
        result = np.where(infinite, multiply(_product(_unit(x), _unit(y)), _inf(x)), result)
    return result


def _product(x: NDArray, y: NDArray) -> NDArray:
    return from_parts(x.real * y.real - x.imag * y.imag, x.real * y.imag + x.imag * y.real)


def _is_lost(z: NDArray) -> NDArray:
    return np.isnan(z.real) & np.isnan(z.imag)


def _inf(model: NDArray) -> NDArray:
    return np.array(math.inf, model.real.dtype)


def _unit(z: NDArray) -> NDArray:
    """An infinite number as its direction, and NaN parts as zeros."""
    real, imaginary = (
        np.copysign(np.where(np.isinf(z), np.isinf(part), np.where(part == part, part, 0)), part)
        for part in (z.real, z.imag)
    )
    return from_parts(real, imaginary)


def divide(x: NDArray, y: NDArray) -> NDArray:
    if y.dtype.kind != "c":
        return x / y if x.dtype.kind != "c" else from_parts(x.real / y, x.imag / y)
    if y.dtype.char == "F":  # C works these out in doubles
        return divide(x.astype("D"), y.astype("D")).astype("F")
    a, b, c, d = x.real, x.imag, y.real, y.imag
    is_steep = np.abs(c) < np.abs(d)  # Smith's method divides by the larger part
    ratio = np.where(is_steep, c / d, d / c)
    divisor = np.where(is_steep, c * ratio + d, d * ratio + c)
    result = from_parts(
        np.where(is_steep, a * ratio + b, b * ratio + a) / divisor,
        np.where(is_steep, b * ratio - a, b - a * ratio) / divisor,
    )
    if np.count_nonzero(lost := _is_lost(result)):
        x = x.astype("D")
        direction = _product(_unit(x), _unit(y).conj())
        for case, value in (
            (np.isinf(y) & np.isfinite(x), multiply(direction, np.array(0.0))),
            (np.isinf(x) & np.isfinite(y), multiply(direction, _inf(x))),
            (y == 0, multiply(x, np.copysign(math.inf, c))),
        ):
            result = np.where(lost & case, value, result)
    return result


def power(x: NDArray, y: NDArray) -> NDArray:
    is_whole = y.dtype.kind != "c" and (y == np.rint(y)) & (np.abs(y) < 2**31)
    if x.dtype.kind != "c" and y.dtype.kind != "c":
        if y.size == 1 != x.size and (exponent := y.item()) in (2, 3, -1):
            # Octave multiplies these out, which rounds differently from pow.
            return x * x if exponent == 2 else x * x * x if exponent == 3 else 1 / x
        if np.all(is_whole) or not np.count_nonzero(x < 0):
            return libm.power(x, y)
        if x.size != 1 != y.size and not np.count_nonzero((x < 0) & ~is_whole):
            return libm.power(x, y)
        return _to_real_power(from_parts(x, np.zeros_like(x)), y)
    if y.dtype.kind == "c":
        return _to_complex_power(x, y)
    if np.all(is_whole):
        return _to_whole_power(x, y.astype(np.int64))
    result = _to_real_power(x, y)
    if np.count_nonzero(is_whole):
        exponents = np.where(is_whole, y, 0).astype(np.int64)
        result = np.where(is_whole, _to_whole_power(x, exponents), result)
    return result


def _polar(size: NDArray, angle: NDArray) -> NDArray:
    return from_parts(size * libm.apply("cos", angle), size * libm.apply("sin", angle))


def _to_real_power(z: NDArray, y: NDArray) -> NDArray:
    logarithm = np.log(z)
    result = _polar(libm.apply("exp", y * logarithm.real), y * logarithm.imag)
    if np.count_nonzero(positive := (z.imag == 0) & (z.real > 0)):
        result = np.where(positive, libm.power(np.abs(z.real), y), result)
    return result


def _to_complex_power(x: NDArray, y: NDArray) -> NDArray:
    result = np.exp(multiply(y, np.log(x.astype(y.dtype))))
    if x.dtype.kind != "c":
        size = np.abs(x)
        turned = _polar(libm.power(size, y.real), y.imag * libm.apply("log", size))
        result = np.where(x > 0, turned, result)
    return result


def _to_whole_power(z: NDArray, exponents: NDArray) -> NDArray:
    """By repeated squaring."""
    remaining, one = np.abs(exponents), np.ones((1,) * z.ndim, z.dtype)
    result = np.where(remaining & 1, z, one)
    while np.count_nonzero(remaining := remaining >> 1):
        z = multiply(z, z)
        result = np.where(remaining & 1, multiply(result, z), result)
    if np.count_nonzero(exponents < 0):
        result = np.where(exponents < 0, divide(one, result), result)
    return result
