"""Sums, products and extremes"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from pyport.arithmetic import ordered
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import classes, complexes, sums
from pyport.runtime.algebra.entrywise import Rule, aligned
from pyport.runtime.algebra.unrolled import entrywise
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import along, is_omitted, ordering, outputs
from pyport.runtime.library.numeric.spans import NAN_FLAGS, Span, filled, span
from pyport.runtime.registry import builtin
from pyport.runtime.storage import floating, is_complex, is_real_double, numeric, stored
from pyport.runtime.values import (
    DOUBLE,
    LIST_LIMIT,
    LOGICAL,
    SCALARS,
    Dense,
    Element,
    Matrix,
    Value,
    as_matrix,
    class_of,
    count_of,
    is_text,
    shape,
)

_Pair = Callable[[Any, Any], Any]
# From how many of a mask's entries are true, and how many it has.
_OF_COUNTS: dict[str, _Pair] = {
    "sum": lambda count, size: float(count),
    "any": lambda count, size: count > 0,
    "all": operator.eq,
}


def _reduction(
    name: str,
    fold: Callable[[NDArray, int], NDArray],
    of_list: Callable[[list[Element]], Value],
    neutral: int | None = None,
) -> Callable[..., Value]:
    """``neutral`` stands for a NaN that is omitted."""
    words = ("all",) if neutral is None else ("all", *NAN_FLAGS)

    @builtin(name)
    def apply(x: Value, *args: Value) -> Value:
        if not args:
            if type(x) is Matrix and (x.cols == 1 or x.rows == 1):
                return of_list(x.data)
            if type(x) is Dense and x.array.ndim == 2 and 1 in x.array.shape:
                if x.is_plain and name == "sum":
                    return sums.vector_total(x.array.ravel())
                if x.array.dtype.char == "?" and name in _OF_COUNTS:
                    return _OF_COUNTS[name](int(np.count_nonzero(x.array)), x.array.size)
            if type(x) in SCALARS:
                return of_list(as_matrix(x, name).data)
        a = numeric(x, name)
        if a.shape == (0, 0):
            a = a.reshape(0, 1)  # so that the sum of [] is 0
        found = span(name, a, args, *words)
        return stored(fold(filled(found, neutral or 0), found.axis))

    return apply


def _total(a: NDArray, axis: int) -> NDArray:
    if a.dtype.kind == "b":
        return np.add.reduce(a, axis, float, keepdims=True)
    return sums.total(floating(a), axis)


def total_of_squares(a: NDArray, axis: int) -> NDArray:
    a = floating(a)
    return sums.total(a.real * a.real + a.imag * a.imag if a.dtype.kind == "c" else a * a, axis)


def _products(a: NDArray, axis: int) -> NDArray:
    if a.dtype.kind != "c":
        return np.multiply.accumulate(a, axis)
    runs = np.moveaxis(a, axis, 0).copy()
    for k in range(1, len(runs)):
        runs[k] = complexes.multiply(runs[k - 1], runs[k])
    return np.moveaxis(runs, 0, axis)


def _product(a: NDArray, axis: int) -> NDArray:
    if not a.shape[axis]:
        return np.multiply.reduce(floating(a), axis, keepdims=True)
    return _products(floating(a), axis).take([-1], axis)


def _any(a: NDArray, axis: int) -> NDArray:
    flags = a if a.dtype.kind == "b" else (a != 0) & (a == a)
    return np.logical_or.reduce(flags, axis, keepdims=True)


sum_ = _reduction("sum", _total, ordered.total, 0)
sumsq = _reduction("sumsq", total_of_squares, lambda entries: ordered.dot(entries, entries))
_reduction("prod", _product, lambda entries: reduce(operator.mul, entries, 1.0), 1)
_reduction("any", _any, lambda entries: any(x and x == x for x in entries))
_reduction("all", lambda a, axis: np.logical_and.reduce(a != 0, axis, keepdims=True), all)


def _running(name: str, accumulate: Callable[[NDArray, int], NDArray], neutral: int) -> None:
    @builtin(name)
    def apply(x: Value, *args: Value) -> Value:
        found = span(name, numeric(x, name), args, "forward", "reverse", *NAN_FLAGS)
        a, axis = filled(found, neutral), found.axis
        if "reverse" in found.flags:
            result = np.flip(accumulate(np.flip(floating(a), axis), axis), axis)
        else:
            result = accumulate(floating(a), axis)
        if classes.is_integer(a):
            limits = np.iinfo(a.dtype)
            if np.any((result < max(limits.min, -(2**53))) | (result > min(limits.max, 2**53))):
                raise UnsupportedError(f"{name} past the range of {a.dtype.name} is not supported")
            session.current().unlike_octave.add(f"the class of {name} of integers")
            result = result.astype(a.dtype)
        return stored(result)


_running("cumsum", lambda a, axis: np.add.accumulate(a, axis), 0)
_running("cumprod", _products, 1)


def _keys(a: NDArray) -> NDArray:
    """What is compared. Complex numbers go by their size."""
    return complexes.magnitude(a) if a.dtype.kind == "c" else ordering(a)


def _extreme(name: str, pick: Callable[[list[Element]], Element], beats: _Pair) -> Any:
    sign, keeps = (">", operator.ge) if beats is operator.gt else ("<", operator.le)

    def of_two(x: Element, y: Element) -> Element:
        return y if beats(y, x) or x != x else x

    def of_arrays(x: NDArray, y: NDArray) -> NDArray:
        dtype = x.dtype if x.dtype == y.dtype else classes.joint_dtype([x, y])
        if dtype.kind in "iu":
            return classes.arithmetic(of_arrays, x, y, name)
        if dtype.kind == "c":
            x, y = x.astype(dtype), y.astype(dtype)
            return np.where(beats(_keys(y), _keys(x)) | (x != x), y, x)
        if x.dtype != y.dtype:
            x, y = x.astype(dtype), y.astype(dtype)
        result = getattr(np, f"f{name}")(x, y)
        np.copyto(result, x, where=x == y)  # of 0 and -0, the first
        return result

    of_pairs = Rule(name, of_two, of_arrays)

    with_number = entrywise(f"b if b {sign} x or x != x else x")

    def of_plain(x: Value, y: Value) -> Value:
        """The quick way for an array of doubles and a number or its like; None for others."""
        if type(x) is float:
            x, y = y, x
        if type(x) is Dense and x.is_plain:
            if type(y) is Dense and y.is_plain and x.array.shape == y.array.shape:
                return Dense(of_arrays(x.array, y.array))
            if type(y) is float and y == y:
                return Dense(np.where(keeps(x.array, y), x.array, y))
        is_short = type(x) is Matrix and x.kind is DOUBLE and 1 < len(x.data) <= LIST_LIMIT
        return with_number[len(x.data)](x, y) if is_short and type(y) is float else None

    def places(found: Span) -> NDArray:
        """Of the first extreme. Unless it is included, NaN counts only if there is nothing else."""
        keys, axis = _keys(found.array), found.axis
        is_best = keys == getattr(np, f"f{name}").reduce(keys, axis, keepdims=True)
        if "includenan" in found.flags:
            is_best = is_best + 2 * (keys != keys)
        return is_best.argmax(axis, keepdims=True)

    def of_both(x: Value, y: Value, words: tuple[Value, ...]) -> Value:
        if not all(map(is_text, words)):
            raise MatlabError(f"{name}: DIM must be a valid dimension")
        if words and "includenan" in span(name, numeric(x, name), words, *NAN_FLAGS).flags:
            a, b = aligned(x, y, name)
            chosen = numeric(of_both(x, y, ()), name)
            return stored(np.where(a != a, a, np.where(b != b, b, chosen)))
        rule = of_pairs._replace(kind=LOGICAL) if _are_logical(x, y) else of_pairs
        # Of 0 and -0, the array's entry wins.
        is_swapped = count_of(x) == 1 or shape(x)[0] == 1 != shape(y)[0]
        return rule(y, x) if is_swapped and not (is_complex(x) or is_complex(y)) else rule(x, y)

    @builtin(name)
    def apply(x: Value, y: Value = None, *args: Value, nargout: int = 1) -> Any:
        if not args and type(x) is type(y) is float and nargout <= 1:
            return x if beats(x, y) or y != y else y
        if not args and nargout <= 1 and y is not None and (z := of_plain(x, y)) is not None:
            return z
        if y is None and is_real_double(x) and 1 in x.shape and 0 not in x.shape:
            # Both of these stop at a NaN, or skip it as they should.
            if type(x) is Matrix:
                best = pick(x.data)
                place = x.data.index(best)
            else:
                place = int(x.array.argmax() if beats is operator.gt else x.array.argmin())
                best = x.array.item(place)
            if best == best:
                return best if nargout <= 1 else (best, place + 1.0)
        if y is not None and not (args and is_omitted(y)):
            if nargout > 1:
                raise MatlabError(f"{name}: 2 output arguments are not supported for two arrays")
            return of_both(x, y, args)
        whole, words = numeric(x, name), ("all", "linear", *NAN_FLAGS)
        a, axis, flags = found = span(name, whole, args, *words)
        if a.shape[axis] == 0:
            a = a.reshape(0, 0) if "all" in flags else a
            return outputs(nargout, stored(a), stored(np.zeros(a.shape)))
        if nargout <= 1 and a.dtype.char == "d" and "includenan" not in flags:
            best = getattr(np, f"f{name}").reduce(a, axis, keepdims=True)
            if np.count_nonzero(best) == best.size:  # or the sign of a zero may be another's
                return stored(best)
        at = places(found)
        best = stored(np.take_along_axis(a, at, axis))
        if "linear" in flags:
            counted = np.arange(whole.size).reshape(whole.shape, order="F")
            at = np.take_along_axis(span(name, counted, args, *words).array, at, axis)
        return outputs(nargout, best, stored(at + 1.0))

    @builtin(f"cum{name}")
    def running(x: Value, dim: Value = None, *, nargout: int = 1) -> Any:
        a, axis = along(numeric(x, f"cum{name}"), dim, f"cum{name}")
        best = np.moveaxis(getattr(np, f"f{name}").accumulate(_keys(a), axis), axis, -1)
        is_record = np.zeros(best.shape, bool)
        is_record[..., 1:] = (best[..., 1:] != best[..., :-1]) & (best == best)[..., 1:]
        latest = np.maximum.accumulate(is_record * np.arange(a.shape[axis]), -1)
        found = np.moveaxis(latest, -1, axis)
        return outputs(nargout, stored(np.take_along_axis(a, found, axis)), stored(found + 1.0))

    return apply


def _are_logical(x: Value, y: Value) -> bool:
    return type(y) is not float and class_of(x) == LOGICAL == class_of(y)


min_ = _extreme("min", min, operator.lt)
max_ = _extreme("max", max, operator.gt)
