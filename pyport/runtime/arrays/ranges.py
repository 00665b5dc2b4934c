"""The colon operator, with Octave's count of elements and its rounding."""

import math
import sys
from collections.abc import Iterable
from itertools import count, islice

from pyport.runtime.values import (
    DOUBLE,
    Element,
    Matrix,
    Value,
    as_matrix,
    checked_size,
    is_text,
    matrix,
)
from pyport.runtime.vpa import Vpa

_SLACK = 3 * sys.float_info.epsilon  # 0:0.1:0.3 reaches 0.3, though 3 * 0.1 is above it


def colon(*bounds: Value) -> Value:
    """``start:limit`` or ``start:step:limit``."""
    parts = _parts(bounds)
    if parts is None:
        return Matrix([], 1, 0)
    length = _length(*parts)
    checked_size(1, min(length, 10**300))  # type: ignore[arg-type]
    data = list(_elements(*parts, length))
    if is_text(bounds[0]) and is_text(bounds[-1]):
        return matrix(data, 1, len(data), bounds[0].kind)
    return Matrix(data, 1, len(data), DOUBLE, parts).unboxed()


def counting(*bounds: Value) -> Iterable[Value] | None:
    """What ``for`` takes from a range, one at a time; None unless it is numeric and not empty."""
    parts = _parts(bounds)
    if parts is None or is_text(bounds[0]):
        return None
    length = _length(*parts)
    return _elements(*parts, length) if length else None


def _parts(bounds: tuple[Value, ...]) -> tuple[Element, Element, Element] | None:
    numbers = []
    for bound in bounds:
        if type(bound) is not float:
            data = as_matrix(bound, "a range").data
            if not data:
                return None
            bound = data[0]
        numbers.append(bound)
    return numbers[0], numbers[1] if len(numbers) == 3 else 1.0, numbers[-1]


def _length(start: Element, step: Element, limit: Element) -> float:
    if start != start or step != step or limit != limit:
        return 1
    if step == 0 or (limit < start if step > 0 else limit > start):
        return 0
    if (
        step == 1
        and type(start) is type(limit) is float
        and start.is_integer()
        and limit.is_integer()
    ):
        return int(limit - start) + 1
    if start + step > limit if step > 0 else start + step < limit:
        return 1
    steps = (limit - start + step) / step
    if steps - steps != 0:
        return math.inf if steps == steps else 1
    slack = steps.context.eps * 1000 if type(steps) is Vpa else _SLACK
    if type(steps) is Vpa:
        slack = Vpa(slack)
    length = int(steps + min(0.5, slack * (1 + int(steps))))

    def ends_at_limit(elements: int) -> bool:
        last = start + (elements - 1) * step
        return abs(last - limit) < max(abs(last), abs(limit)) * slack

    return next((n for n in (length, length - 1, length + 1) if ends_at_limit(n)), length)


def _elements(start: Element, step: Element, limit: Element, length: float) -> Iterable[Element]:
    if (
        start != start
        or step != step
        or limit != limit
        or (length and limit - start != limit - start)
    ):
        return [math.nan]
    if length <= 1:
        return [start] * int(length)
    if type(start) is type(step) is float and start.is_integer() and step.is_integer():
        exact = count(start, step)  # whole numbers add up exactly
        if length > sys.maxsize:
            return exact
        if abs(limit) < 2**53 > abs(start):
            return islice(exact, int(length))
    return _multiples(start, step, limit, length)


def _multiples(start: Element, step: Element, limit: Element, length: float) -> Iterable[Element]:
    yield start
    i = 1
    while i < length - 1:
        yield start + i * step
        i += 1
    last = start + i * step
    yield min(last, limit) if step > 0 else max(last, limit)
