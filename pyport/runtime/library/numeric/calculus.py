"""Differences and the trapezoid rule"""

from collections.abc import Callable
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import classes, complexes, sums
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import (
    along,
    along_existing,
    is_omitted,
    is_vector,
    outputs,
)
from pyport.runtime.precise import at_one_precision, computable
from pyport.runtime.registry import builtin
from pyport.runtime.storage import numeric, stored
from pyport.runtime.values import (
    Value,
    as_int,
    count_of,
    is_numbers,
    is_text,
)


def _steps(a: NDArray, axis: int) -> NDArray:
    runs = a.swapaxes(0, axis)
    if classes.is_integer(a):
        return classes.arithmetic(np.subtract, runs[1:], runs[:-1], "diff").swapaxes(0, axis)
    return (runs[1:] - runs[:-1]).swapaxes(0, axis)


@builtin()
def diff(x: Value, order: Value = None, dim: Value = None) -> Value:
    if is_text(x):
        raise MatlabError("diff: X must be a numeric or logical array")
    a, axis = along_existing(computable(x, "diff"), dim, "diff")
    times = 1 if is_omitted(order) else as_int(order, "diff: order K")
    if times < 0:
        raise MatlabError("diff: order K must be non-negative")
    if dim is None and times >= a.shape[axis]:
        if a.shape not in ((0, 0), (1, 1)):
            raise UnsupportedError("diff to an order that leaves no values needs a dimension")
        return stored(numeric(x, "diff")[:0, :0])
    for _ in range(min(times, a.shape[axis])):
        a = _steps(a, axis)
    return stored(a)


def _samples(name: str, *values: Value) -> list[NDArray]:
    """Of one precision, to compute with in floating point."""
    arrays = [computable(value, name) for value in at_one_precision(name, *values)]
    if any(map(classes.is_integer, arrays)):
        raise UnsupportedError(f"{name} of integers is not supported: use double(x)")
    if any(map(classes.is_single, arrays)):
        return [classes.converted(array, np.dtype("f")) for array in arrays]
    return arrays


def _slopes(a: NDArray, axis: int, spacing: NDArray) -> Value:
    y, n = np.moveaxis(a, axis, -1), a.shape[axis]
    if spacing.size not in (1, n):
        raise MatlabError("gradient: dimensions of the spacing and of M must match")
    if n == 1:
        return stored(np.zeros_like(a))
    h = spacing.ravel().repeat(n - 1) if spacing.size == 1 else _steps(spacing.ravel(), 0)
    slopes = [
        complexes.divide(y[..., 1:2] - y[..., :1], h[:1]),
        complexes.divide(y[..., 2:] - y[..., :-2], h[:-1] + h[1:]),
        complexes.divide(y[..., -1:], h[-1:]) - complexes.divide(y[..., -2:-1], h[-1:]),
    ]
    return stored(np.moveaxis(np.concatenate(slopes, -1), -1, axis))


@builtin()
def gradient(f: Value, *spacings: Value, nargout: int = 1) -> Any:
    if not is_numbers(f) or count_of(f) < 2:
        raise UnsupportedError("gradient is supported for a vector or a matrix of values only")
    a, *steps = _samples("gradient", f, *(spacings or (1.0,)))
    axes = [along(a, None, "gradient")[1]] if is_vector(a) else [1, 0, *range(2, a.ndim)]
    if len(steps) not in (1, len(axes)):
        raise MatlabError("gradient: give one spacing, or one for each dimension")
    wanted = zip(axes[: max(nargout, 1)], steps * len(axes), strict=False)
    return outputs(nargout, *(_slopes(a, axis, h) for axis, h in wanted))


def _trapezoid_rule(name: str, add_up: Callable[[NDArray], NDArray]) -> None:
    @builtin(name)
    def integrate(x: Value, y: Value = None, dim: Value = None) -> Value:
        if dim is None and y is not None and count_of(y) == 1 != count_of(x):
            y, dim = None, y
        points, given = _samples(name, *((1.0, x) if y is None else (x, y)))
        a, axis = along(given, dim, name)
        if not a.size or a.ndim > given.ndim:
            raise UnsupportedError(f"{name} needs values along one of their dimensions")
        runs = np.moveaxis(a, axis, -1)
        terms, factor = runs[..., :-1] + runs[..., 1:], np.array(0.5, a.real.dtype)
        if points.size == 1:
            factor = 0.5 * points.ravel()
        elif is_vector(points) and points.size == a.shape[axis]:
            terms = complexes.multiply(_steps(points.ravel(), 0), terms)
        elif points.shape == a.shape:
            terms = complexes.multiply(np.moveaxis(_steps(points, axis), axis, -1), terms)
        else:
            raise MatlabError(f"{name}: X and Y must have the same length along DIM")
        return stored(np.moveaxis(complexes.multiply(factor, add_up(terms)), -1, axis))


_trapezoid_rule("trapz", lambda terms: sums.total(terms, -1))
_trapezoid_rule("cumtrapz", lambda terms: np.insert(np.add.accumulate(terms, -1), 0, 0, -1))
