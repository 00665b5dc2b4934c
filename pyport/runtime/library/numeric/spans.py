"""What a reduction runs over: the arguments after the array in ``sum(A, [1 2], 'omitnan')``."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import along, option, wholes
from pyport.runtime.storage import padded
from pyport.runtime.values import Value, count_of, is_text

NAN_FLAGS = ("omitnan", "includenan", "omitmissing", "includemissing")


class Span(NamedTuple):
    array: NDArray  # with the chosen dimensions made into one
    axis: int
    flags: set[str]


def span(
    name: str,
    a: NDArray,
    args: Sequence[Value],
    *known: str,
    usual: Callable[[NDArray, Value, str], tuple[NDArray, int]] = along,
) -> Span:
    """``args`` is a dimension, if any, and then words. ``usual`` reads a single dimension."""
    if not args or (len(args) == 1 and type(args[0]) is float):
        return Span(*usual(a, args[0] if args else None, name), set())
    dim, words = (None, args) if is_text(args[0]) else (args[0], args[1:])
    if not all(map(is_text, words)):
        raise MatlabError(f"{name}: the dimension must come once, before any option")
    flags = {option(word, name, *known).replace("missing", "nan") for word in words}
    if {"omitnan", "includenan"} <= flags or ("all" in flags and dim is not None):
        raise MatlabError(f"{name}: these options contradict each other")
    is_several = dim is not None and count_of(dim) > 1
    if flags or is_several:
        session.current().unlike_octave.add(f"MATLAB's options of {name}")
    if "all" in flags:
        return Span(a.reshape(a.size, 1, order="F"), 0, flags)
    if not is_several:
        return Span(*usual(a, dim, name), flags)
    if "all" not in known:
        raise UnsupportedError(f"{name} is supported along one dimension only")
    return Span(*_merged(a, wholes(dim, f"{name}: a dimension"), name), flags)


def _merged(a: NDArray, dims: list[int], name: str) -> tuple[NDArray, int]:
    if min(dims) < 1 or len(set(dims)) < len(dims):
        raise MatlabError(f"{name}: the dimensions must be positive, and each named once")
    axes = sorted({min(dim - 1, a.ndim) for dim in dims})
    front = range(len(axes))
    moved = np.moveaxis(padded(a, axes[-1] + 1), axes, front)
    size = (math.prod(moved.shape[: len(axes)]), *[1] * (len(axes) - 1), *moved.shape[len(axes) :])
    return np.moveaxis(moved.reshape(size, order="F"), front, axes), axes[0]


def filled(found: Span, neutral: int) -> NDArray:
    """The array, with a number that changes nothing in place of each NaN that is omitted."""
    a = found.array
    return np.where(a != a, neutral, a) if "omitnan" in found.flags and a.dtype.kind in "fcO" else a


def by_numbers(found: Span, fold: Callable[[NDArray, int], NDArray]) -> NDArray:
    """For a fold that counts its entries. It never gets an empty run: that gives NaN."""
    a, axis, flags = found
    if "omitnan" not in flags or not np.count_nonzero(a != a):
        return fold(a, axis)
    runs = np.moveaxis(a, axis, -1)
    results = np.full((*runs.shape[:-1], 1), math.nan, a.dtype)
    for index in np.ndindex(runs.shape[:-1]):
        if (kept := runs[index][runs[index] == runs[index]]).size:
            results[index] = fold(kept[:, None], 0)[0]
    return np.moveaxis(results, -1, axis)
