"""`arrays.parts` for sparse matrices, and joining them."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

import scipy.sparse

from pyport.runtime.algebra import classes
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.sparse.storage import (
    as_sparse,
    at_places,
    checked_shape,
    column,
    compressed,
    csc,
    entries_at,
    full_scalar,
    places_of_entries,
    scalar,
)
from pyport.runtime.storage import is_complex
from pyport.runtime.values import Shape, Sparse, Value, checked_size, count_of


def taken(x: Sparse, found: Sequence[Any], size: Shape) -> Value:
    checked_shape(size)
    if size == (1, 1) and x.holds_reals():
        return scalar(_entry(x, *_place(x, found)))
    if len(found) == 1:
        (places,) = found
        if type(places) is range and places == range(count_of(x)):
            return at_places(places_of_entries(x.matrix), x.matrix.data, size)
        checked_size(len(places))
        return compressed(entries_at(x.matrix, _listed(places)).reshape(size, order="F"))
    if 0 in size:
        return Sparse(csc(size, dtype=x.matrix.dtype))
    if size[1] == 1 and type(found[0]) is range and found[0] == range(x.shape[0]):
        return column(x.matrix, int(found[1][0]))
    down, across = (
        slice(each.start, each.stop) if type(each) is range and each.step == 1 else _listed(each)
        for each in found[:2]
    )
    if type(down) is slice is type(across):
        return compressed(x.matrix[down, across])
    return compressed(x.matrix[:, across][down, :])


def _listed(found: Any) -> NDArray:
    if type(found) is range:
        return np.arange(found.start, found.stop, found.step)
    return np.asarray(found, np.intp)


def _place(x: Sparse, found: Sequence[Any]) -> tuple[int, int]:
    if len(found) > 1:
        return int(found[0][0]), int(found[1][0])
    col, row = divmod(int(found[0][0]), x.shape[0])
    return row, col


def _entry(x: Sparse, row: int, col: int) -> float:
    if (row, col) in x.pending:
        return x.pending[row, col]
    base = x.base
    start, stop = base.indptr[col : col + 2].tolist()
    k = bisect_left(memoryview(base.indices), row, start, stop)
    return base.data.item(k) if k < stop and base.indices.item(k) == row else 0.0


def as_target(x: Value, source: Value) -> Sparse:
    """For a variable that is sparse already, or new."""
    return Sparse(csc((0, 0), dtype=source.matrix.dtype)) if x is None else x


def put(x: Sparse, found: Sequence[Any], source: Value) -> None:
    source = full_scalar(source)
    counts = tuple(map(len, found))
    if type(source) is float and math.prod(counts) == 1 and x.holds_reals():
        x.pending[_place(x, found)] = source
        return
    old, rows = x.matrix, x.shape[0]
    own, lists = places_of_entries(old), list(map(_listed, found[:2]))
    if len(lists) == 1:
        is_replaced = np.isin(own, lists[0])
    else:
        is_replaced = np.isin(old.indices, lists[0]) & np.isin(own // rows, lists[1])
    given = as_sparse(source, "=").matrix
    if given.shape == (1, 1) and given.nnz:
        order = np.arange(checked_size(*counts))
        entries = np.repeat(given.data, len(order))
    else:
        order, entries = places_of_entries(given), given.data
    # Where a position is named twice, its last entry counts.
    places, counted = 0, np.ones(len(order), bool)
    for stride, each in zip((1, rows), lists, strict=False):
        order, k = np.divmod(order, len(each))
        is_last = np.zeros(len(each), bool)
        is_last[len(each) - 1 - np.unique(each[::-1], return_index=True)[1]] = True
        places, counted = places + stride * each[k], counted & is_last[k]
    entries = (
        classes.truths(entries) if old.dtype.kind == "b" and not is_complex(source) else entries
    )
    x.base = at_places(
        np.concatenate([own[~is_replaced], np.asarray(places)[counted]]),
        np.concatenate([old.data[~is_replaced], entries[counted]]),
        x.shape,
    ).matrix


def grow(x: Sparse, size: Shape) -> None:
    checked_shape(size)
    old = x.base
    if 0 in old.shape:
        x.base = csc(size, dtype=old.dtype)
    else:
        starts = np.pad(old.indptr, (0, size[1] - old.shape[1]), "edge")
        x.base = csc((old.data, old.indices, starts), size)


def joined(pieces: Sequence[Value], size: Shape, axis: int) -> Sparse:
    checked_shape(size)
    blocks = [as_sparse(piece, "concatenation").matrix for piece in pieces]
    if 0 in size or len(blocks) == 1:
        return Sparse(csc(size, dtype=blocks[0].dtype) if 0 in size else blocks[0])
    return compressed((scipy.sparse.hstack if axis else scipy.sparse.vstack)(blocks, "csc"))
