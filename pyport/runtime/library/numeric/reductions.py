"""Sums, products and extremes"""

import operator
from collections.abc import Callable
from functools import reduce
from itertools import accumulate
from typing import Any

from pyport.arithmetic import ordered
from pyport.errors import MatlabError
from pyport.runtime.algebra.operators import broadcast
from pyport.runtime.library.numeric.arguments import (
    dimension,
    extent,
    from_lanes,
    is_omitted,
    is_vector,
    lanes,
    of_kind,
    outputs,
    reduced,
)
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    DOUBLE,
    LOGICAL,
    Element,
    Matrix,
    Value,
    as_matrix,
    matrix,
)

_Fold = Callable[[list[Element]], Element]
_Pair = Callable[[Element, Element], Any]


def _reduction(name: str, fold: _Fold, kind: str = DOUBLE) -> Callable[..., Value]:
    @builtin(name)
    def apply(x: Value, dim: Value = None) -> Value:
        if dim is None and type(x) is Matrix and (x.cols == 1 or x.rows == 1):
            return fold(x.data) if kind is DOUBLE else fold(x.data) != 0
        a = as_matrix(x, name)
        along = dimension(a, dim, name)
        if a.rows == 0 == a.cols:
            a = Matrix([], 0, 1)  # so that the sum of [] is 0
        return reduced(a, along, fold, kind)

    return apply


def _product(entries: list[Element]) -> Element:
    return reduce(operator.mul, entries, 1.0)


sum_ = _reduction("sum", ordered.total)
_reduction("prod", _product)
sumsq = _reduction("sumsq", lambda entries: ordered.dot(entries, entries))
_reduction("any", lambda entries: float(any(x and x == x for x in entries)), LOGICAL)
_reduction("all", lambda entries: float(all(entries)), LOGICAL)


def _running(name: str, step: _Pair) -> None:
    @builtin(name)
    def apply(x: Value, dim: Value = None) -> Value:
        a = as_matrix(x, name)
        along = dimension(a, dim, name)
        runs = [list(accumulate(lane, step)) for lane in lanes(a, along)]
        return from_lanes(of_kind(a), along, runs, extent(a, along))


_running("cumsum", operator.add)
_running("cumprod", operator.mul)


def _records(entries: list[Element], beats: _Pair) -> list[int]:
    """For each entry, where the extreme so far is. NaN counts only if there is nothing else."""
    best, places = 0, []
    for i, x in enumerate(entries):
        if beats(x, entries[best]) or (entries[best] != entries[best] and x == x):
            best = i
        places.append(best)
    return places


def _extreme(name: str, pick: _Fold, beats: _Pair) -> Callable[..., Any]:
    def of_two(x: Element, y: Element) -> Element:
        return y if beats(y, x) or x != x else x

    def best_of(entries: list[Element]) -> Element:
        best = pick(entries)  # Python's own skips every NaN but a leading one
        return best if best == best else reduce(of_two, entries)

    def place_of(entries: list[Element]) -> float:
        best = best_of(entries)
        return entries.index(best) + 1.0 if best == best else 1.0

    @builtin(name)
    def apply(x: Value, y: Value = None, dim: Value = None, *, nargout: int = 1) -> Any:
        if nargout <= 1 and dim is None:
            if type(x) is type(y) is float:
                return x if beats(x, y) or y != y else y
            if y is None and type(x) is Matrix and x.kind is DOUBLE and x.data and is_vector(x):
                return best_of(x.data)
        a = as_matrix(x, name)
        kind = LOGICAL if a.kind is LOGICAL else DOUBLE
        if y is not None and dim is None:
            if nargout > 1:
                raise MatlabError(f"{name}: 2 output arguments are not supported for two arrays")
            b = as_matrix(y, name)
            kind = kind if b.kind is kind else DOUBLE
            if len(a.data) == 1 or a.rows == 1 != b.rows:  # of 0 and -0, the array's entry wins
                return broadcast(lambda p, q: of_two(q, p), a, b, name, kind)
            return broadcast(of_two, a, b, name, kind)
        if not is_omitted(y):
            raise MatlabError(f"{name}: DIM must be a valid dimension")
        along = dimension(a, dim, name)
        if extent(a, along) == 0:
            return outputs(nargout, matrix([], a.rows, a.cols, kind), matrix([], a.rows, a.cols))
        values = reduced(a, along, best_of, kind)
        return (values, reduced(a, along, place_of)) if nargout > 1 else values

    @builtin(f"cum{name}")
    def running(x: Value, dim: Value = None, *, nargout: int = 1) -> Any:
        a = as_matrix(x, f"cum{name}")
        along = dimension(a, dim, f"cum{name}")
        runs = lanes(a, along)
        places = [_records(run, beats) for run in runs]
        values = [[run[i] for i in found] for run, found in zip(runs, places, strict=True)]
        counted = [[i + 1.0 for i in found] for found in places]
        model, n = a if a.kind is LOGICAL else of_kind(a), extent(a, along)
        return outputs(
            nargout, from_lanes(model, along, values, n), from_lanes(of_kind(a), along, counted, n)
        )

    return apply


min_ = _extreme("min", min, operator.lt)
max_ = _extreme("max", max, operator.gt)
