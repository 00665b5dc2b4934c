"""Sorting and sets"""

import math
import operator
from collections.abc import Callable
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.arrays.concatenation import vertcat
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import (
    along_existing,
    is_vector,
    option,
    ordering,
    outputs,
    wholes,
)
from pyport.runtime.library.numeric.rearranging import vec
from pyport.runtime.registry import builtin
from pyport.runtime.storage import arrayed, as_doubles, numeric, rebuilt, stored
from pyport.runtime.values import (
    EMPTY,
    Cell,
    Matrix,
    Value,
    count_of,
    described,
    is_text,
    matrix,
    shape,
)


def _sortable(x: Value, name: str) -> NDArray:
    if type(x) is not Cell:
        return numeric(x, name)
    if not all(is_text(item) and item.rows <= 1 for item in x.data):
        raise MatlabError(f"{name}: only cell arrays of character strings may be sorted")
    return arrayed(x, name)


def _counted(places: NDArray) -> Value:
    return stored(places[:, None] + 1.0)


@builtin()
def sort(x: Value, first: Value = None, second: Value = None, *, nargout: int = 1) -> Any:
    is_short = type(x) is Matrix and first is None and x.data and (x.rows == 1 or x.cols == 1)
    if is_short and all(entry == entry for entry in x.data):
        places = sorted(range(len(x.data)), key=x.data.__getitem__)
        result = x.like([x.data[k] for k in places], x.rows, x.cols).unboxed()
        return outputs(nargout, result, matrix([k + 1.0 for k in places], x.rows, x.cols))
    a = _sortable(x, "sort")
    dim, mode = (second, first) if is_text(first) else (first, second)
    descending = mode is not None and option(mode, "sort", "ascend", "descend") == "descend"
    axis = along_existing(a, dim if a.size != 1 else None, "sort")[1]
    if nargout <= 1 and a.dtype.kind == "f" and not np.signbit(a[a == 0]).any():
        ranked = np.sort(a, axis)  # much quicker, and equal numbers cannot be told apart
        return rebuilt(x, np.flip(ranked, axis).copy("F") if descending else ranked)
    if descending:  # equal entries keep their order all the same
        order = (
            a.shape[axis] - 1 - np.flip(np.flip(ordering(a), axis).argsort(axis, "stable"), axis)
        )
    else:
        order = ordering(a).argsort(axis, "stable")
    return outputs(nargout, rebuilt(x, np.take_along_axis(a, order, axis)), stored(order + 1.0))


def _members(x: Value, by_rows: bool, name: str) -> NDArray:
    """A row for each."""
    a = _sortable(x, name)
    if by_rows and (a.ndim > 2 or (type(x) is Cell and name != "sortrows")):
        raise UnsupportedError(f"{name} by rows is not supported for {described(x)}")
    return a if by_rows else a.reshape(-1, 1, order="F")


def _ranks(members: NDArray) -> NDArray:
    """Whole numbers that sort as the rows do, and are equal only if those are: never with a NaN."""
    keys, ranks = ordering(members), np.zeros(len(members), np.intp)
    if keys.size:
        order = np.lexsort(keys.T[::-1])
        ranks[order[1:]] = (keys[order[1:]] != keys[order[:-1]]).any(1).cumsum()
    return ranks


def _first_places(ranks: NDArray, count: int) -> NDArray:
    """Where each of that many ranks first stands, or -1."""
    places, (present, firsts) = np.full(count, -1), np.unique(ranks, return_index=True)
    places[present] = firsts
    return places


def _last_places(ranks: NDArray, count: int) -> NDArray:
    """Or the length, for a rank that is absent."""
    return len(ranks) - 1 - _first_places(ranks[::-1], count)


@builtin()
def sortrows(x: Value, columns: Value = None, way: Value = None, *, nargout: int = 1) -> Any:
    a = _members(x, True, "sortrows")
    if way is None and (is_text(columns) or type(columns) is Cell):
        columns, way = None, columns
    chosen = list(range(1, a.shape[1] + 1)) if columns is None else wholes(columns, "sortrows: C")
    if way is not None:
        session.current().unlike_octave.add("sortrows with a direction")
        ways = way.data if type(way) is Cell else [way] * len(chosen)
        if len(ways) != len(chosen):
            raise MatlabError("sortrows: give one direction, or one for each column")
        signs = (1 if option(w, "sortrows", "ascend", "descend") == "ascend" else -1 for w in ways)
        chosen = [abs(j) * sign for j, sign in zip(chosen, signs, strict=True)]
    if not all(1 <= abs(j) <= a.shape[1] for j in chosen):
        raise MatlabError("sortrows: all elements of C must be in the range [1, columns (A)]")
    keys = [np.unique(ordering(a[:, abs(j) - 1]), return_inverse=True)[1] * j for j in chosen]
    order = np.lexsort([np.arange(len(a)), *keys[::-1]])
    return outputs(nargout, rebuilt(x, a[order]), _counted(order))


@builtin()
def issorted(x: Value) -> Value:
    if count_of(x) and not is_vector(x):
        raise MatlabError("issorted: needs a vector")
    return bool((np.diff(_ranks(_members(x, False, "issorted"))) >= 0).all())


def _options(name: str, given: tuple[Value, ...], *known: str) -> set[str]:
    return {option(word, name, *known) for word in given}


@builtin()
def unique(x: Value, *words: Value, nargout: int = 1) -> Any:
    options = _options("unique", words, "rows", "first", "last", "stable", "sorted")
    members = _members(x, "rows" in options, "unique")
    if not members.size:
        size = shape(x) if "rows" in options or shape(x) == (0, 0) else (0, 1)
        return outputs(nargout, rebuilt(x, members.reshape(size)), EMPTY, EMPTY)
    ranks = _ranks(members)
    shown = last = _last_places(ranks, ranks.max() + 1)  # it settles the sign of a zero
    picks = last if "last" in options else _first_places(ranks, len(last))
    if "stable" in options:
        ranks, shown = picks.argsort().argsort()[ranks], np.sort(picks)
        picks = shown
    as_row = "rows" not in options and shape(x) == (1, len(members))
    result = rebuilt(x, members[shown].T if as_row else members[shown])
    if nargout > 2 and "stable" in options:
        session.current().unlike_octave.add("the third output of a stable unique")
    return outputs(nargout, result, _counted(picks), _counted(ranks))


def _both(x: Value, y: Value, by_rows: bool, name: str) -> tuple[Value, Value, Value]:
    """The two sets, and all their members. Beside a cell, a string is one member, and [] none."""
    if Cell in (type(x), type(y)):
        x, y = (
            Cell([v], 1, 1) if is_text(v) else v if count_of(v) else Cell([], 0, 0) for v in (x, y)
        )
        if type(x) is not type(y):
            raise MatlabError(f"{name}: a cell array of strings cannot be combined with numbers")
    if name == "ismember":  # where the class decides nothing
        x, y = (v if type(v) is Cell else stored(numeric(as_doubles(v), name)) for v in (x, y))
    elif count_of(x) and count_of(y) and is_text(x) != is_text(y):
        raise UnsupportedError(f"{name} of text with numbers is not supported")
    if by_rows and shape(x)[1] != shape(y)[1] and count_of(x) and count_of(y):
        raise MatlabError(f"{name}: number of columns in A and B must match")
    return x, y, vertcat(x, y) if by_rows else vertcat(vec(x), vec(y))


@builtin()
def ismember(x: Value, y: Value, *words: Value, nargout: int = 1) -> Any:
    if type(x) is float and type(y) is Matrix and not words and nargout <= 1:
        return x == x and x in y.data
    by_rows = bool(_options("ismember", words, "rows"))
    x, y, both = _both(x, y, by_rows, "ismember")
    size = (shape(x)[0], 1) if by_rows else shape(x)
    ranks = _ranks(_members(both, by_rows, "ismember"))
    wanted, offered = np.split(ranks, [math.prod(size)])
    places = _first_places(offered, len(ranks))[wanted]
    if nargout > 1 and np.any(
        (places >= 0) & (places != _last_places(offered, len(ranks))[wanted])
    ):
        session.current().unlike_octave.add("ismember, which gives the first place of several")
    places = places.reshape(size, order="F")
    return outputs(nargout, stored(places >= 0), stored(places + 1.0))


def _set_operation(name: str, keeps: Callable[[NDArray, NDArray], NDArray]) -> None:
    """``keeps`` is told whether each member is in the first set, and whether in the second."""

    @builtin(name)
    def operate(x: Value, y: Value, *words: Value, nargout: int = 1) -> Any:
        options = _options(name, words, "rows", "stable", "sorted")
        by_rows = "rows" in options
        x, y, both = _both(x, y, by_rows, name)
        members = _members(both, by_rows, name)
        count = shape(x)[0] if by_rows else count_of(x)
        first, second = (_first_places(r, len(members)) for r in np.split(_ranks(members), [count]))
        in_first, in_second = first >= 0, second >= 0
        places = np.where(in_first, first, second + count)
        kept = np.flatnonzero(keeps(in_first, in_second))
        kept = kept[places[kept].argsort()] if "stable" in options else kept
        if not (by_rows or kept.size) and _gives_blank(name, x, y, in_first.sum(), in_second.sum()):
            return outputs(nargout, rebuilt(both, members[:0, :0]), EMPTY, EMPTY)
        chosen = members[places[kept]]
        result = rebuilt(both, chosen.T if not by_rows and _gives_row(name, x, y) else chosen)
        from_first = first[kept][in_first[kept]]
        from_second = second[kept if name == "intersect" else kept[~in_first[kept]]]
        none = EMPTY if len(kept) == 1 else Matrix([], 0, 1)
        if name == "setdiff" and in_first.sum() == 1:
            none = Matrix([], 1, 0)
        indices = (_counted(p) if p.size else none for p in (from_first, from_second))
        return outputs(nargout, result, *indices)


def _gives_row(name: str, a: Value, b: Value) -> bool:
    deciding = [a] if name == "setdiff" else [a, b]
    if name == "setxor":
        deciding = list(filter(count_of, deciding))
    return any(map(count_of, deciding)) and all(shape(part)[0] == 1 for part in deciding)


def _gives_blank(name: str, a: Value, b: Value, in_a: int, in_b: int) -> bool:
    """Whether Octave makes an empty result 0 × 0, and not an empty row or column."""
    if name == "union":
        return False
    if name == "intersect":
        return in_a * in_b <= 1
    return shape(a) == (0, 0) if name == "setdiff" else not in_a and shape(b) == (0, 0)


_set_operation("union", operator.or_)
_set_operation("intersect", operator.and_)
_set_operation("setdiff", operator.gt)
_set_operation("setxor", operator.ne)
