"""``a:b`` and ``a:step:b``, which include their end."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pyport.checking.comparable.values import entries
from pyport.migration.emit.code import Code, call, infix, integer, listed
from pyport.migration.emit.conversions import (
    as_1d,
    as_count,
    as_float,
    as_number,
    as_position,
    as_scalar,
)
from pyport.migration.emit.operators import binary
from pyport.migration.forms import MATRIX, ROW, SCALAR, VECTOR
from pyport.migration.infer.types import COUNT, FLOAT, INT, NUMBER, REAL, Type
from pyport.migration.sightings import Fact
from pyport.runtime.registry import builtins

_MOST_TRIED = 1_000_000


class Span(NamedTuple):
    """A range of ints, as MATLAB counts them."""

    first: Code
    step: Code
    last: Code

    @property
    def is_rising(self) -> bool:
        return (self.step.constant or 0) > 0

    def arguments(self, shift: int = 0) -> str:
        """For ``range`` or ``np.arange``."""
        if self.step.constant is None:
            stop = binary("+", self.last, call(COUNT, "np.sign", self.step)).shifted(shift)
        else:
            stop = self.last.shifted(shift + (1 if self.is_rising else -1))
        start = self.first.shifted(shift)
        if self.step.constant != 1:
            return listed([start, stop, self.step])
        return listed([stop] if start.constant == 0 else [start, stop])


def _bound(code: Code) -> Code:
    """Of an array MATLAB takes the first entry, as in ``1:size(A)``."""
    if code.form not in VECTOR | MATRIX or code.seen.always(SCALAR):
        return as_scalar(code)
    return code.items[0] if code.items else as_1d(code).then("[0]", code.type.of(SCALAR))


def bounds_of(bounds: list[Code]) -> tuple[Code, Code, Code]:
    first, *step, last = (as_number(_bound(each)) for each in bounds)
    return first, step[0] if step else integer(1), last


def span(bounds: list[Code], *, is_subscript: bool = False) -> Span | None:
    """None unless its values are surely whole, as a subscript's must be."""
    first, step, last = bounds_of(bounds)
    if is_subscript:
        first, step = as_position(first), as_count(step)
    first, step = (first.ints or first, step.ints or step)
    if first.element is not INT or step.element is not INT or Fact.NOT_FINITE in last.seen:
        return None
    if last.element is INT:
        return Span(first, step, last)
    if last.literal == float("inf") or (not is_subscript and (step.constant or 0) <= 0):
        return None
    if last.floor or last.ints or last.element is REAL or is_subscript:
        return Span(first, step, as_count(last))
    # MATLAB lets 0.3 / 0.1, which is just short of 3, count as 3.
    return Span(first, step, call(COUNT, "int", infix(last, "+", Code("1e-9"), NUMBER)))


def range_value(bounds: list[Code]) -> Code:
    if (whole := span(bounds)) is not None:
        arguments = whole.arguments()
        floats = call(Type(ROW, FLOAT), "np.arange", arguments, dtype="float")
        code = call(Type(ROW, INT), "np.arange", arguments)
        return replace(code, floats=floats)
    first, step, last = bounds_of(bounds)
    return _written_out(first, step, last) or call(Type(ROW, FLOAT), "colon", first, step, last)


def _written_out(first: Code, step: Code, last: Code) -> Code | None:
    """NumPy's own words, where constants let us see that they give the same numbers."""
    numbers = [each.literal for each in (first, step, last)]
    if (
        None in numbers
        or not numbers[1]
        or not 0 < (numbers[2] - numbers[0]) / numbers[1] < _MOST_TRIED
    ):
        return None
    start, stride, limit = map(float, numbers)
    wanted = entries(builtins()["colon"].one(start, stride, limit)).ravel()
    count = len(wanted)
    engines = entries(builtins()["linspace"].one(start, limit, float(count))).ravel()
    if np.array_equal(wanted, np.linspace(start, limit, count)) and np.array_equal(wanted, engines):
        return call(Type(ROW, FLOAT), "np.linspace", first, last, count)
    if not np.array_equal(wanted, start + stride * np.arange(count)):
        return None
    steps = infix(as_float(step), "*", Code(f"np.arange({count})"), Type(ROW, FLOAT))
    return infix(first, "+", steps, steps.type) if start else steps
