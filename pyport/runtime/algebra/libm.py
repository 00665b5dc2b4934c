"""The C library's functions on whole arrays, since those are Octave's.

On some processors NumPy has vector code of its own for ``exp`` and the like, which rounds
otherwise. So each quick way is tried on a sample at first use, and the first that gives the C
library's bits throughout is kept. The last resort calls the library once for each entry.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

from pyport.runtime import session
from pyport.runtime.lazy import NDArray, np

_Function = Callable[..., NDArray]

_SAMPLE = 4096  # NumPy's closest imitation, log, differs on one number in 500


def apply(name: str, *arrays: NDArray) -> NDArray:
    """For a function with this name in C. Outside its domain, the result is NaN."""
    if arrays[0].dtype.char == "f":
        return _of_singles(name, *arrays)
    if len(arrays) > 1:  # given one exponent, NumPy would make a product or a root of some powers
        arrays = tuple(np.array(each, order="F") for each in np.broadcast_arrays(*arrays))
    return _quickest(name)(*arrays)


def to_power(x: NDArray, exponent: float) -> NDArray:
    """Of doubles."""
    return _quickest("pow")(x, np.full_like(x, exponent))


def power(x: NDArray, y: NDArray) -> NDArray:
    is_extended = x.dtype.char == "g"  # for 64-bit integers
    return np.power(x, y) if is_extended else apply("pow", x, y)


@cache
def c_function(name: str, inputs: int = 1, single: bool = False) -> Callable[..., float] | None:
    import ctypes

    number = ctypes.c_float if single else ctypes.c_double
    try:
        return ctypes.CFUNCTYPE(number, *[number] * inputs)(
            (name + "f" * single, ctypes.CDLL(None))
        )
    except (OSError, TypeError, AttributeError):
        return None


def each(function: Callable[..., float], *arrays: NDArray) -> NDArray:
    """A function of Python floats, entry by entry. The result has the first array's class."""
    arrays = np.broadcast_arrays(*arrays)
    entries = map(function, *(memoryview(array.ravel("F").astype(float)) for array in arrays))
    result = np.fromiter(entries, arrays[0].dtype, arrays[0].size)
    return result.reshape(arrays[0].shape, order="F")


def _of_singles(name: str, *arrays: NDArray) -> NDArray:
    if function := c_function(name, len(arrays), single=True):
        return each(function, *arrays)
    session.current().inexact.add(f"{name} in single precision")
    return _quickest(name)(*(array.astype(float) for array in arrays)).astype("f")


def numpy_form(name: str) -> _Function:
    return getattr(np, {"pow": "power"}.get(name) or name.replace("a", "arc", name[0] == "a"))


def _exp_by_complex(x: NDArray) -> NDArray:
    """NumPy leaves complex numbers to the C library, which scales only the largest."""
    result = np.exp(x.astype(complex)).real.copy("K")
    result[x > 700] = _one_by_one("exp", x[x > 700])
    return result


def _log_by_scipy(x: NDArray) -> NDArray:
    from scipy.special import xlogy

    return xlogy(1.0, x)


def _one_by_one(name: str, *arrays: NDArray) -> NDArray:
    function = getattr(math, name)

    def total(*numbers: float) -> float:
        try:
            return function(*numbers)
        except (ValueError, OverflowError):  # Inf or NaN, which NumPy has right
            return numpy_form(name)(*numbers)

    try:
        return each(function, *arrays)
    except (ValueError, OverflowError):
        return each(total, *arrays)


def ways(name: str) -> list[_Function]:
    """Quickest first. The last is the measure of the others."""
    others = {"exp": [_exp_by_complex], "log": [_log_by_scipy]}.get(name, [])
    return [numpy_form(name), *others, partial(_one_by_one, name)]


@cache
def _quickest(name: str) -> _Function:
    *quick, sure = ways(name)
    sample = np.arange(1, _SAMPLE + 1) * (math.e / _SAMPLE / 3)
    if name not in ("asin", "acos", "atanh"):
        sample = sample * sample * 7 + (name == "acosh")
    arguments = [sample, sample[::-1].copy()] if name in ("pow", "atan2") else [sample]
    expected = sure(*arguments)
    for way in quick:
        with suppress(ImportError):
            if np.array_equal(way(*arguments), expected):
                return way
    return sure
