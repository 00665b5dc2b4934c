"""The integer classes and single: which class a result has, and how numbers are brought into it."""

from collections.abc import Callable, Sequence
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.values import DOUBLE, LOGICAL, SINGLE

_FLINTMAX = 2**53


def dtype_named(name: str) -> Any:
    return np.dtype({DOUBLE: "d", SINGLE: "f", LOGICAL: "?"}.get(name, name))


def is_integer(array: NDArray) -> bool:
    return array.dtype.kind in "iu"


def is_single(array: NDArray) -> bool:
    return array.dtype.char in "fF"


def truths(array: NDArray) -> NDArray:
    if array.dtype.kind == "b":
        return array
    if np.count_nonzero(array != array):
        raise MatlabError("invalid conversion from NaN to logical")
    return array != 0


def converted(array: NDArray, dtype: Any) -> NDArray:
    """Into another class. Integers saturate, round halves away from zero, and make 0 of NaN."""
    if array.dtype == dtype:
        return array
    if dtype.kind == "b":
        return truths(array)
    if array.dtype.kind == "O":
        raise UnsupportedError("numbers of N digits cannot be mixed with another class or complex")
    if dtype.kind in "fc":
        return array.astype(dtype.char.upper() if array.dtype.kind == "c" else dtype)
    if array.dtype.kind == "c":
        raise UnsupportedError("complex integers are not supported")
    limits = np.iinfo(dtype)
    if is_integer(array):
        own = np.iinfo(array.dtype)
        low, high = map(array.dtype.type, (max(limits.min, own.min), min(limits.max, own.max)))
        return np.clip(array, low, high).astype(dtype)
    whole = rounded(array if array.dtype.char == "g" else array.astype(float))
    # The largest 64-bit integer is no double, so it is put in afterwards.
    above = whole >= float(limits.max + 1)
    result = np.where(above | (whole != whole), 0, np.maximum(whole, limits.min)).astype(dtype)
    result[above] = limits.max
    return result


def rounded(array: NDArray) -> NDArray:
    """Halves go away from zero."""
    whole = np.trunc(array)
    return np.where(np.abs(array - whole) >= 0.5, whole + np.sign(array), whole)


def joint_dtype(arrays: Sequence[NDArray]) -> Any:
    """The class of a concatenation: its first integer class, or else single, double or logical."""
    for array in arrays:
        if is_integer(array):
            return array.dtype
    codes = {array.dtype.char for array in arrays}
    code = "f" if codes & {"f", "F"} else "?" if codes == {"?"} else "O" if "O" in codes else "d"
    if codes & {"D", "F"}:
        code = "F" if code == "f" else "D"
    return np.dtype(code)


def in_one_class(x: NDArray, y: NDArray) -> tuple[NDArray, NDArray]:
    """Both in single if either is, and otherwise in double. A real one stays real."""
    dtype = np.dtype("f" if is_single(x) or is_single(y) else "d")
    x, y = (a if a.dtype.char == dtype.char.upper() else converted(a, dtype) for a in (x, y))
    return x, y


def arithmetic(
    apply: Callable[[NDArray, NDArray], NDArray], x: NDArray, y: NDArray, name: str
) -> NDArray:
    """``apply`` works in floating point. With an integer, its result is rounded to that class."""
    if x.dtype.char + y.dtype.char in ("dd", "d?", "?d"):
        return apply(x.astype(float, copy=False), y.astype(float, copy=False))
    if not (is_integer(x) or is_integer(y)):
        return apply(*in_one_class(x, y))
    dtype = x.dtype if is_integer(x) else y.dtype
    if (is_integer(y) and y.dtype != dtype) or "c" in (x.dtype.kind, y.dtype.kind):
        raise MatlabError(
            f"{name}: integers combine only with their own class or with real doubles",
            "Octave:undefined-function",
        )
    if dtype.itemsize < 8:
        return converted(apply(x.astype(float), y.astype(float)), dtype)
    result = apply(x.astype(np.longdouble), y.astype(np.longdouble))
    is_narrow = np.finfo(np.longdouble).nmant < 63
    if is_narrow and any(np.count_nonzero(np.abs(a * 1.0) >= _FLINTMAX) for a in (x, y, result)):
        raise UnsupportedError("64-bit integers past flintmax are not supported on this processor")
    return converted(result, dtype)
