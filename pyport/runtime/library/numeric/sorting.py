"""Sorting and sets"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.arrays.concatenation import vertcat
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import (
    along_existing,
    in_own_class,
    is_vector,
    option,
    ordering,
    outputs,
)
from pyport.runtime.library.numeric.rearranging import vec
from pyport.runtime.registry import builtin
from pyport.runtime.storage import arrayed, as_doubles, rebuilt, stored
from pyport.runtime.values import (
    EMPTY,
    LOGICAL,
    Array,
    Cell,
    Matrix,
    Value,
    as_array,
    as_int,
    as_matrix,
    column_vector,
    is_text,
    matrix,
    shape,
)


def _sortable(x: Value, name: str) -> Array:
    if type(x) is not Cell:
        return as_matrix(as_doubles(x), name)
    if not all(is_text(item) and item.rows <= 1 for item in x.data):
        raise MatlabError(f"{name}: only cell arrays of character strings may be sorted")
    return x


def _key(entry: Any) -> tuple[Any, ...]:
    """Orders numbers with NaN last, and strings by their codes."""
    if isinstance(entry, Array):
        return 0, tuple(entry.data)
    return (0, entry) if entry == entry else (1,)


def _counted(places: list[int]) -> list[float]:
    return [i + 1.0 for i in places]


@builtin()
def sort(x: Value, first: Value = None, second: Value = None, *, nargout: int = 1) -> Any:
    a = arrayed(_sortable(x, "sort") if type(x) is Cell else x, "sort")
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


def _picked_rows(a: Array, picks: list[int]) -> Value:
    data = [a.data[j * a.rows + i] for j in range(a.cols) for i in picks]
    return a.like(data, len(picks), a.cols).unboxed()


@builtin()
@in_own_class
def sortrows(x: Value, columns: Value = None, way: Value = None, *, nargout: int = 1) -> Any:
    a = _sortable(x, "sortrows")
    if way is None and (is_text(columns) or type(columns) is Cell):
        columns, way = None, columns
    chosen = list(range(1, a.cols + 1))
    if columns is not None:
        chosen = [as_int(j, "sortrows: C") for j in as_matrix(columns, "sortrows").data]
    if way is not None:
        session.current().unlike_octave.add("sortrows with a direction")
        ways = way.data if type(way) is Cell else [way] * len(chosen)
        if len(ways) != len(chosen):
            raise MatlabError("sortrows: give one direction, or one for each column")
        signs = (1 if option(w, "sortrows", "ascend", "descend") == "ascend" else -1 for w in ways)
        chosen = [abs(j) * sign for j, sign in zip(chosen, signs, strict=True)]
    order = list(range(a.rows))
    for column in reversed(chosen):
        if not 1 <= abs(column) <= a.cols:
            raise MatlabError("sortrows: all elements of C must be in the range [1, columns (A)]")
        keys = list(map(_key, a.column(abs(column) - 1)))
        order.sort(key=keys.__getitem__, reverse=column < 0)
    return outputs(nargout, _picked_rows(a, order), column_vector(_counted(order)))


@builtin()
def issorted(x: Value) -> Value:
    a = _sortable(x, "issorted")
    if a.data and not is_vector(a):
        raise MatlabError("issorted: needs a vector")
    return all(p <= q for p, q in pairwise(map(_key, a.data)))


def _members(a: Array, by_rows: bool) -> list[Any]:
    """Keys that sort as `_key` does, and are equal only if the members are: never with a NaN."""
    if by_rows and type(a) is Cell:
        raise UnsupportedError("the option 'rows' is not supported for cell arrays")
    items = map(a.row, range(a.rows)) if by_rows else zip(a.data)
    return [
        (*keys, i if (1,) in keys else -1)
        for i, keys in enumerate(tuple(map(_key, item)) for item in items)
    ]


def _options(name: str, given: tuple[Value, ...], *known: str) -> set[str]:
    return {option(word, name, *known) for word in given}


def _picked(a: Array, picks: list[int], by_rows: bool, as_row: bool) -> Value:
    if by_rows:
        return _picked_rows(a, picks)
    size = (1, len(picks)) if as_row else (len(picks), 1)
    return a.like([a.data[i] for i in picks], *size).unboxed()


@builtin()
@in_own_class
def unique(x: Value, *words: Value, nargout: int = 1) -> Any:
    a = _sortable(x, "unique")
    options = _options("unique", words, "rows", "first", "last", "stable", "sorted")
    if not a.data:
        size = shape(a) if "rows" in options or shape(a) == (0, 0) else (0, 1)
        return outputs(nargout, a.like([], *size), EMPTY, EMPTY)
    if "stable" in options and nargout > 2:
        raise UnsupportedError("unique with 'stable' and three outputs is not supported")
    members = _members(a, "rows" in options)
    places: dict[Any, int] = {}
    for i, member in enumerate(members):
        if "last" in options or member not in places:
            places[member] = i
    distinct = list(places) if "stable" in options else sorted(places)
    picks = [places[member] for member in distinct]
    rank = {member: k for k, member in enumerate(distinct)}
    last = {member: i for i, member in enumerate(members)}  # it settles the sign of a zero
    shown = picks if "stable" in options else [last[member] for member in distinct]
    return outputs(
        nargout,
        _picked(a, shown, "rows" in options, a.rows == 1),
        column_vector(_counted(picks)),
        column_vector(_counted([rank[member] for member in members])),
    )


def _comparable(x: Value, y: Value, name: str) -> tuple[Array, Array]:
    """Beside a cell, a string is one member, and [] none."""
    if Cell in (type(x), type(y)):
        x, y = (
            Cell([v], 1, 1) if is_text(v) else v if as_array(v, name).data else Cell([], 0, 0)
            for v in (x, y)
        )
        if type(x) is not type(y):
            raise MatlabError(f"{name}: a cell array of strings cannot be combined with numbers")
    return _sortable(x, name), _sortable(y, name)


def _has_nan(member: Any) -> bool:
    return member[-1] >= 0


@builtin()
def ismember(x: Value, y: Value, *words: Value, nargout: int = 1) -> Any:
    a, b = _comparable(x, y, "ismember")
    by_rows = bool(_options("ismember", words, "rows"))
    if by_rows and a.cols != b.cols and b.data:
        raise MatlabError("ismember: number of columns in A and B must match")
    members, wanted = list(enumerate(_members(b, by_rows), 1)), _members(a, by_rows)
    places = {member: float(i) for i, member in reversed(members)}
    found = [0.0 if _has_nan(m) else places.get(m, 0.0) for m in wanted]
    if nargout > 1 and {m for i, m in members if places[m] != i}.intersection(wanted):
        session.current().unlike_octave.add("ismember, which gives the first place of several")
    size = (a.rows, 1) if by_rows else (a.rows, a.cols)
    flags = matrix([float(bool(place)) for place in found], *size, LOGICAL)
    return outputs(nargout, flags, matrix(found, *size))


def _set_operation(name: str, keeps: Callable[[bool, bool], bool]) -> None:
    """``keeps`` is told whether a member is in the first set, and whether in the second."""

    @builtin(name)
    @in_own_class
    def operate(x: Value, y: Value, *words: Value, nargout: int = 1) -> Any:
        a, b = _comparable(x, y, name)
        options = _options(name, words, "rows", "stable", "sorted")
        by_rows = "rows" in options
        if a.data and b.data and is_text(a) != is_text(b):
            raise UnsupportedError(f"{name} of text with numbers is not supported")
        both = as_array(vertcat(a, b) if by_rows else vertcat(vec(a), vec(b)), name)
        count = a.rows if by_rows else len(a.data)
        first: dict[Any, int] = {}
        second: dict[Any, int] = {}
        for i, member in enumerate(_members(both, by_rows)):
            (first if i < count else second).setdefault(member, i)
        places = second | first
        kept = [member for member in places if keeps(member in first, member in second)]
        kept = sorted(kept, key=places.__getitem__) if "stable" in options else sorted(kept)
        picks = [places[member] for member in kept]
        if not (by_rows or picks) and _gives_blank(name, a, b, len(first), len(second)):
            return outputs(nargout, both.like([], 0, 0), EMPTY, EMPTY)
        result = _picked(both, picks, by_rows, _gives_row(name, a, b))
        from_first = [i for i in picks if i < count]
        from_second = [second[m] - count for m in kept if name == "intersect" or m not in first]
        none = EMPTY if len(picks) == 1 else Matrix([], 0, 1)
        if name == "setdiff" and len(first) == 1:
            none = Matrix([], 1, 0)
        indices = (column_vector(_counted(p)) if p else none for p in (from_first, from_second))
        return outputs(nargout, result, *indices)


def _gives_row(name: str, a: Array, b: Array) -> bool:
    deciding = [a] if name == "setdiff" else [a, b]
    if name == "setxor":
        deciding = [part for part in deciding if part.data]
    return any(part.data for part in deciding) and all(part.rows == 1 for part in deciding)


def _gives_blank(name: str, a: Array, b: Array, in_a: int, in_b: int) -> bool:
    """Whether Octave makes an empty result 0 × 0, and not an empty row or column."""
    if name == "union":
        return False
    if name == "intersect":
        return in_a * in_b <= 1
    return shape(a) == (0, 0) if name == "setdiff" else not in_a and shape(b) == (0, 0)


_set_operation("union", lambda in_first, in_second: True)
_set_operation("intersect", lambda in_first, in_second: in_first and in_second)
_set_operation("setdiff", lambda in_first, in_second: not in_second)
_set_operation("setxor", lambda in_first, in_second: in_first != in_second)
