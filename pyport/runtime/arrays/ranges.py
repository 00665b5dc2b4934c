"""The colon operator, with Octave's count of elements and its rounding."""

import math
import sys
from collections.abc import Iterable
from itertools import count, islice
from math import floor
from typing import Any

from pyport.errors import UnsupportedError
from pyport.runtime.algebra import classes
from pyport.runtime.lazy import np
from pyport.runtime.storage import numeric, real_doubles, stored
from pyport.runtime.values import (
    CHAR,
    DOUBLE,
    LIST_LIMIT,
    Dense,
    Element,
    Matrix,
    Value,
    as_matrix,
    checked_length,
    checked_size,
    is_text,
)
from pyport.runtime.vpa import Vpa

_SLACK = 3 * sys.float_info.epsilon  # 0:0.1:0.3 reaches 0.3, though 3 * 0.1 is above it


def colon(*bounds: Value) -> Value:
    """``start:limit`` or ``start:step:limit``."""
    start, limit = bounds[0], bounds[-1]
    is_plain = len(bounds) == 2 and type(start) is type(limit) is float and start.is_integer()
    if is_plain and 0 < start < limit < start + LIST_LIMIT < 1e15 and limit.is_integer():
        data = list(map(float, range(floor(start), floor(limit) + 1)))
        return Matrix(data, 1, len(data), DOUBLE, (start, 1.0, limit))
    if Dense in map(type, bounds) and (dtype := _other_class(bounds)):
        return _of_class(bounds, dtype)
    parts = _parts(bounds)
    if parts is None:
        return Matrix([], 1, 0)
    length = checked_size(1, min(_length(*parts), 10**300))  # type: ignore[arg-type]
    if is_text(bounds[0]) and is_text(bounds[-1]):
        return Matrix(list(_elements(*parts, length)), 1, length, CHAR)
    if length <= LIST_LIMIT or Vpa in map(type, parts):
        data = list(_elements(*parts, checked_length(1, length)))
        return Matrix(data, 1, len(data), DOUBLE, parts).unboxed()
    start, step, limit = parts
    entries = np.arange(float(length))
    entries *= step
    entries += start
    entries[0], entries[-1] = start, (min if step > 0 else max)(entries[-1], limit)
    result = Dense(entries[None])
    result.form = parts
    return result


def _other_class(bounds: tuple[Value, ...]) -> Any:
    dtype = classes.joint_dtype([bound.array.real for bound in bounds if type(bound) is Dense])
    return None if dtype.char in "d?" else dtype


def _of_class(bounds: tuple[Value, ...], dtype: Any) -> Value:
    numbers = _parts(bounds)
    if numbers and any(x % 1 or abs(x) > 2 ** (24 if dtype.kind == "f" else 53) for x in numbers):
        raise UnsupportedError(f"a range of class {dtype.name} needs modest whole numbers")
    entries = numeric(colon(*map(real_doubles, bounds)), "a range")
    return stored(classes.converted(entries, dtype))


def stretch(first: Value, last: Value) -> Value:
    """``first:last`` as a subscript: a range of positions, if it is a plain one."""
    is_rising = type(first) is type(last) is float and 1.0 <= first <= last < 1e15
    if is_rising and first.is_integer() and last.is_integer():
        return range(floor(first) - 1, floor(last))
    return colon(first, last)


def stride(first: Value, step: Value, last: Value) -> Value:
    """The same for ``first:step:last``."""
    is_plain = type(first) is type(step) is type(last) is float and first.is_integer()
    if is_plain and step.is_integer() and last.is_integer() and 1.0 <= first < 1e15 > last >= 1.0:
        stop = floor(last) if step > 0 else floor(last) - 2
        if 0 < abs(step) < 1e15 and (found := range(floor(first) - 1, stop, floor(step))):
            return found
    return colon(first, step, last)


def as_argument(subscript: Value) -> Value:
    """Undoes `stretch`, where what was subscripted turns out to be a function."""
    if type(subscript) is not range:
        return subscript
    return colon(subscript.start + 1.0, float(subscript.step), subscript[-1] + 1.0)


def counting(*bounds: Value) -> Iterable[Value] | None:
    """What ``for`` takes from a range, one at a time; None unless it is of doubles, not empty."""
    parts = _parts(bounds)
    if parts is None or is_text(bounds[0]) or Dense in map(type, bounds):
        return None
    length = _length(*parts)
    return _elements(*parts, length) if length else None


def _parts(bounds: tuple[Value, ...]) -> tuple[Element, Element, Element] | None:
    numbers = []
    for bound in bounds:
        if type(bound) is not float:
            data = as_matrix(real_doubles(bound), "a range").data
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
