"""Evenly spaced points and grids"""

import math
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.algebra.operators import power, transpose
from pyport.runtime.library.numeric.arguments import (
    beyond_two_dimensions,
    is_vector,
    outputs,
)
from pyport.runtime.library.numeric.rearranging import vec
from pyport.runtime.precise import alike
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    Element,
    Value,
    as_matrix,
    as_scalar,
    checked_size,
    row_vector,
)


@builtin()
def linspace(start: Value, end: Value, count: Value = 100.0) -> Value:
    n = as_scalar(count, "linspace: N")
    if n != n:
        raise MatlabError("linspace: N must not be NaN")
    n = checked_size(1, int(max(min(n, 1e300), 0)))
    first, last = (as_scalar(bound, "linspace: a bound") for bound in alike("linspace", start, end))
    return row_vector(_spaced(first, last, n))


def _spaced(first: Element, last: Element, n: int) -> list[Element]:
    """Filled from both ends towards the middle, so that it is symmetric."""
    if n < 2:
        return [last] * n
    step = 0.0 if first == last else (last - first) / (n - 1)
    steps = [i * step for i in range(1, n // 2)]
    middle = [0.0 if first == -last else (first + last) / 2] * (n % 2)
    return [first, *(first + s for s in steps), *middle, *(last - s for s in steps[::-1]), last]


def _grid(name: str, x: Value, y: Value, nargout: int) -> tuple[Value, Value]:
    if nargout > 2:
        raise beyond_two_dimensions(name)
    across, down = as_matrix(x, name), as_matrix(x if y is None else y, name)
    if not (is_vector(across) and is_vector(down)):
        raise MatlabError(f"{name}: the arguments must be vectors")
    rows, cols = len(down.data), len(across.data)
    checked_size(rows, cols)
    return (
        across.like([v for v in across.data for _ in range(rows)], rows, cols).unboxed(),
        down.like(down.data * cols, rows, cols).unboxed(),
    )


@builtin()
def meshgrid(x: Value, y: Value = None, *, nargout: int = 1) -> Any:
    return outputs(nargout, *_grid("meshgrid", x, y, nargout))


@builtin()
def ndgrid(x: Value, y: Value = None, *, nargout: int = 1) -> Any:
    if y is None and nargout <= 1:
        return vec(x)
    return outputs(nargout, *map(transpose, _grid("ndgrid", x, y, nargout)))


@builtin()
def logspace(start: Value, end: Value, count: Value = 50.0) -> Value:
    if as_scalar(end, "logspace: B") == math.pi:  # MATLAB's oddity: this ends at pi, not 10^pi
        end = math.log10(math.pi)
    return power(10.0, linspace(start, end, count))
