"""Differences, integrals and interpolation"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import Any

from pyport.arithmetic import ordered
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.scalars import divide
from pyport.runtime.library.numeric.arguments import (
    dimension,
    existing_dimension,
    extent,
    from_lanes,
    is_omitted,
    is_vector,
    lanes,
    mapped,
    of_kind,
    option,
    outputs,
)
from pyport.runtime.precise import alike, numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    Element,
    Matrix,
    Value,
    as_int,
    as_matrix,
    as_scalar,
    as_text,
    is_text,
    shape,
)


def _steps(entries: list[Element]) -> list[Element]:
    return [after - before for before, after in pairwise(entries)]


@builtin()
def diff(x: Value, order: Value = None, dim: Value = None) -> Value:
    if is_text(x):
        raise MatlabError("diff: X must be a numeric or logical array")
    a = numbers(x, "diff")
    times = 1 if is_omitted(order) else as_int(order, "diff: order K")
    along = existing_dimension(a, dim, "diff")
    if times < 0:
        raise MatlabError("diff: order K must be non-negative")
    if dim is None and times >= extent(a, along):
        if shape(a) not in ((0, 0), (1, 1)):
            raise UnsupportedError("diff to an order that leaves no values needs a dimension")
        return as_matrix(x, "diff").like([], 0, 0)
    runs = lanes(a, along)
    for _ in range(min(times, extent(a, along))):
        runs = list(map(_steps, runs))
    return from_lanes(of_kind(a), along, runs, max(extent(a, along) - times, 0))


def _slopes(a: Matrix, along: int, spacing: Matrix) -> Value:
    n = extent(a, along)
    if len(spacing.data) not in (1, n):
        raise MatlabError("gradient: dimensions of the spacing and of M must match")
    h = spacing.data * (n - 1) if len(spacing.data) == 1 else _steps(spacing.data)
    runs = [
        [
            divide(y[1] - y[0], h[0]),
            *(divide(y[i + 1] - y[i - 1], h[i - 1] + h[i]) for i in range(1, n - 1)),
            divide(y[-1], h[-1]) - divide(y[-2], h[-1]),
        ]
        for y in lanes(a, along)
    ]
    return from_lanes(of_kind(a), along, runs, n)


@builtin()
def gradient(f: Value, *spacings: Value, nargout: int = 1) -> Any:
    if not isinstance(f, Matrix) or len(f.data) < 2:
        raise UnsupportedError("gradient is supported for a vector or a matrix of values only")
    a, *steps = alike("gradient", f, *(spacings or (1.0,)))
    dims = [dimension(a, None, "gradient")] if is_vector(a) else [2, 1]
    if len(steps) not in (1, len(dims)):
        raise MatlabError("gradient: give one spacing, or one for each dimension")
    wanted = dims[: max(nargout, 1)]
    return outputs(nargout, *(_slopes(a, d, h) for d, h in zip(wanted, steps * 2, strict=False)))


def _trapezoid_rule(name: str, add_up: Callable[[list[Element]], list[Element]]) -> None:
    @builtin(name)
    def integrate(x: Value, y: Value = None, dim: Value = None) -> Value:
        points, a = alike(name, *((1.0, x) if y is None else (x, y)))
        along = dimension(a, dim, name)
        if not a.data or along > 2:
            raise UnsupportedError(f"{name} needs values along a dimension of 1 or 2")
        n, runs = extent(a, along), lanes(a, along)
        factor = 0.5
        if len(points.data) == 1:
            factor, widths = 0.5 * points.data[0], [[1.0] * (n - 1)] * len(runs)
        elif is_vector(points) and len(points.data) == n:
            widths = [_steps(points.data)] * len(runs)
        elif shape(points) == shape(a):
            widths = list(map(_steps, lanes(points, along)))
        else:
            raise MatlabError(f"{name}: X and Y must have the same length along DIM")
        areas = [
            [
                factor * s
                for s in add_up([w * (p + q) for w, (p, q) in zip(h, pairwise(run), strict=True)])
            ]
            for h, run in zip(widths, runs, strict=True)
        ]
        return from_lanes(of_kind(a), along, areas, len(areas[0]))


_trapezoid_rule("trapz", lambda terms: [ordered.total(terms)])
_trapezoid_rule("cumtrapz", lambda terms: [0.0, *accumulate(terms)])


@builtin()
def interp1(x: Value, y: Value, at: Value, method: Value = None, outside: Value = None) -> Value:
    if is_text(at):
        raise UnsupportedError("interp1 is supported in the form interp1(x, y, xi, ...) only")
    known, values, wanted = alike("interp1", x, y, at)
    if not is_vector(values):
        raise UnsupportedError("interp1 is supported for a vector of values only")
    if len(known.data) != len(values.data) or len(known.data) < 2:
        raise MatlabError("interp1: X and Y must have the same length, of at least 2")
    if outside is None and method is not None and _is_outside_rule(method):
        method, outside = None, method
    how = "linear" if method is None else option(method, "interp1", "linear", "nearest")
    extend = is_text(outside) and option(outside, "interp1", "extrap")
    fill = math.nan if outside is None or extend else as_scalar(outside, "interp1: EXTRAP")
    xs, ys = zip(
        *sorted(zip(known.data, values.data, strict=True), key=lambda p: p[0]), strict=True
    )
    if not all(p < q for p, q in pairwise(xs)):
        raise UnsupportedError("interp1 with repeated or NaN points is not supported")
    falling = all(p > q for p, q in pairwise(known.data))
    midpoints = [(p + q) / 2 for p, q in pairwise(xs)]

    def value_at(t: Element) -> Element:
        if t != t or not (extend or xs[0] <= t <= xs[-1]):
            return fill
        if how == "nearest":
            return ys[bisect_right(midpoints, t)]
        i = (bisect_left if falling else bisect_right)(xs, t, 1, len(xs) - 1) - 1
        start = i + falling  # each piece is measured from the point that was given first
        return (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]) * (t - xs[start]) + ys[start]

    return mapped(value_at, wanted)


def _is_outside_rule(argument: Value) -> bool:
    return not is_text(argument) or as_text(argument, "interp1: METHOD") == "extrap"
