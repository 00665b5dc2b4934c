"""Evenly spaced points and grids"""

import math
from collections.abc import Sequence
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.algebra import classes, complexes
from pyport.runtime.algebra.operators import power
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import (
    is_vector,
    outputs,
)
from pyport.runtime.precise import at_one_precision, computable
from pyport.runtime.registry import builtin
from pyport.runtime.storage import as_doubles, floating, numeric, rebuilt, stored
from pyport.runtime.values import (
    Value,
    as_scalar,
    checked_size,
    count_of,
)


@builtin()
def linspace(start: Value, end: Value, count: Value = 100.0) -> Value:
    n = as_scalar(as_doubles(count), "linspace: N")
    if n != n:
        raise MatlabError("linspace: N must not be NaN")
    n = checked_size(1, int(max(min(n, 1e300), 0)))
    bounds = [floating(computable(x, "linspace")) for x in at_one_precision("linspace", start, end)]
    if any(bound.size != 1 for bound in bounds):
        raise MatlabError("linspace: a bound must be a scalar")
    first, last = (bound.astype(classes.joint_dtype(bounds))[0] for bound in bounds)
    if n < 2:
        return stored(last[None, :n])
    # Filled from both ends towards the middle, so that it is symmetric.
    counts = np.arange(1, n // 2).astype(first.real.dtype)
    step = complexes.divide(last - first, np.array(n - 1, counts.dtype))
    steps = complexes.multiply(counts, np.where(first == last, 0, step))
    middle = np.where(first == -last, 0, (first + last) / 2)[: n % 2]
    return stored(np.concatenate([first, first + steps, middle, last - steps[::-1], last])[None])


def _grids(name: str, vectors: Sequence[Value], axes: Sequence[int]) -> list[Value]:
    """Each vector runs along its own axis, and is repeated along the others."""
    if not all(map(is_vector, vectors)):
        raise MatlabError(f"{name}: the arguments must be vectors")
    size = [count_of(vectors[k]) for k in axes]
    checked_size(*size)
    lines = [
        numeric(v, name).reshape(-1, *[1] * axis) for v, axis in zip(vectors, axes, strict=True)
    ]
    grids = [np.broadcast_to(line, size[::-1]).copy().T for line in lines]
    return list(map(rebuilt, vectors, grids))


@builtin()
def meshgrid(x: Value, y: Value = None, z: Value = None, *, nargout: int = 1) -> Any:
    vectors = [x] * max(min(nargout, 3), 2) if y is None else [x, y] if z is None else [x, y, z]
    return outputs(nargout, *_grids("meshgrid", vectors, (1, 0, 2)[: len(vectors)]))


@builtin()
def ndgrid(x: Value, *more: Value, nargout: int = 1) -> Any:
    vectors = [x, *more] if more else [x] * max(nargout, 1)
    return outputs(nargout, *_grids("ndgrid", vectors, range(len(vectors))))


@builtin()
def logspace(start: Value, end: Value, count: Value = 50.0) -> Value:
    if as_scalar(end, "logspace: B") == math.pi:  # MATLAB's oddity: this ends at pi, not 10^pi
        end = math.log10(math.pi)
    return power(10.0, linspace(start, end, count))
