"""Estimate how fast a sequence converges."""

import math
from itertools import pairwise
from statistics import linear_regression
from typing import Any, NamedTuple

from pyport.arithmetic import DOUBLES, Arithmetic, Real, arithmetic
from pyport.arithmetic.base import describe
from pyport.errors import ArgumentError

_LINEAR = 1.1  # an order below this is 1 with noise on it
_UNSTEADY = "trace does not converge steadily, so it has no order"


class Convergence(NamedTuple):
    """The p and C in ‖xₖ₊₁ − x*‖ ≈ C·‖xₖ − x*‖ᵖ."""

    order: float
    rate: float


def convergence_order(trace: Any, limit: Any = None) -> Convergence:
    """Estimate the order and rate of convergence from a trace.

    Parameters
    ----------
    trace
        A result of any port or method here, its ``trace``, or a sequence of numbers or vectors.
    limit : optional
        The true limit. Without it the lengths of the steps stand in for the errors.

    The estimate is asymptotic, so it sharpens with ``digits``: doubles leave a fast method only
    four or five steps to measure.

    >>> order, rate = convergence_order([1 + 0.5**k for k in range(30)], limit=1)
    >>> round(order, 6), round(rate, 6)
    (1.0, 0.5)
    """
    logs = log_errors(trace, limit)
    if limit is None:  # a point that repeats is no step
        logs = [log for log in logs if log > -math.inf]
    logs = _clear_of_the_floor(logs)
    if len(logs) < 3:
        raise ArgumentError(
            f"trace has {len(logs)} usable errors, and an order needs 3: "
            "run with a smaller tol or more digits"
        )
    # Under the model, the fall in log error over a span of steps grows by p**span each span.
    # Long spans average out zigzags; the first third is left out as not yet asymptotic.
    span = max(1, len(logs) // 3)
    first, middle, last = logs[-1 - 2 * span], logs[-1 - span], logs[-1]
    if not first > middle > last:
        raise ArgumentError(_UNSTEADY)
    order = ((last - middle) / (middle - first)) ** (1 / span)
    tail = logs[-1 - 2 * span :]
    if order < _LINEAR:
        return Convergence(order, math.exp(linear_regression(range(len(tail)), tail).slope))
    log_rate = (sum(tail[1:]) - order * sum(tail[:-1])) / (2 * span)
    return Convergence(order, math.exp(log_rate) if log_rate < 709 else math.inf)


def log_errors(trace: Any, limit: Any = None) -> list[float]:
    """The natural logs of a trace's errors, or of its steps; -inf where one is only rounding."""
    if hasattr(trace, "G"):
        return _log_bounds(trace.G, limit)
    points = points_of(trace)
    with arithmetic(_digits_of(points)) as ar:
        rows = [ar.vector(point, f"trace[{k}]") for k, point in enumerate(points)]
        if limit is None:
            rows, targets = rows[:-1], rows[1:]
        else:
            targets = [ar.vector(limit, "limit")] * len(rows)
        return [_log_distance(ar, *pair) for pair in zip(rows, targets, strict=True)]


def _log_bounds(G: Any, limit: Any) -> list[float]:
    """golds closes in by intervals: their lengths, or how far they reach from the limit."""
    a, _, _, b = G.T
    if limit is not None:
        return list(map(max, log_errors(a, limit), log_errors(b, limit)))
    with arithmetic(_digits_of(list(G))) as ar:
        ends = zip(a, b, strict=True)
        return [_log_distance(ar, [ar.convert(low)], [ar.convert(high)]) for low, high in ends]


def points_of(trace: Any) -> list[Any]:
    """The points that a run went through."""
    if hasattr(trace, "G"):  # of each row's two probes, the one that the next row keeps
        kept = [row[1] if row[0] == after[0] else row[2] for row, after in pairwise(trace.G)]
        return [*kept, trace.s]
    if hasattr(trace, "S"):
        return list(trace.S)
    if hasattr(trace, "xProcess"):
        return list(trace.xProcess.T)
    if hasattr(trace, "newxk") and trace._history:
        return [trace._history["xk"], trace.newxk]
    if not hasattr(trace, "dtype"):  # an array has a method called trace
        trace = getattr(trace, "trace", trace)
    if trace is None:
        raise ArgumentError("there is no trace to measure: run minimize with trace=True")
    try:
        return list(getattr(trace, "x", trace))
    except TypeError:
        raise ArgumentError(f"trace must be a sequence of points, not {describe(trace)}") from None


def _digits_of(points: list[Any]) -> int | None:
    """Enough digits to hold the points in full; None if they are doubles."""
    bits = 0
    for point in points:
        for number in point if hasattr(point, "__iter__") else [point]:
            bits = max(bits, number._mpf_[3] if hasattr(number, "_mpf_") else 0)
    return bits // 6 + 1 if bits else None  # the working precision is twice the digits


def _log_distance(ar: Arithmetic, x: list[Real], y: list[Real]) -> float:
    if len(x) != len(y):
        raise ArgumentError(f"the points must have one length, not {len(x)} and {len(y)}")
    gaps = [abs(a - b) for a, b in zip(x, y, strict=True)]
    widest = max(gaps)
    if widest <= 4 * ar.eps * max(map(abs, y)):
        return -math.inf
    return DOUBLES.convert(ar.log(widest) + ar.log(sum((gap / widest) ** 2 for gap in gaps)) / 2)


def _clear_of_the_floor(logs: list[float]) -> list[float]:
    """Drop the least error, those near it and those after it.

    A tolerance, rounding or an inexact limit shapes those, and not the method's order.
    """
    if not logs:
        return logs
    least = logs.index(min(logs))
    if any(log > logs[least // 2] for log in logs[least:]):
        raise ArgumentError(_UNSTEADY)
    logs = [log for log in logs[: least + 1] if log > -math.inf]
    end = len(logs)
    while end and logs[end - 1] < logs[-1] + math.log(10):
        end -= 1
    return logs[:end] if end >= 3 else logs
