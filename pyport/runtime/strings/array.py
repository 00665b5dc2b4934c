"""The string array, which borrows its subscripts and its joining from the cell array."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.arrays.concatenation import joined
from pyport.runtime.arrays.deletion import without
from pyport.runtime.arrays.filling import is_blank, with_part
from pyport.runtime.arrays.indexing import paren, single
from pyport.runtime.arrays.subscripts import COLON
from pyport.runtime.formats.characters import raw_rows
from pyport.runtime.registry import builtins
from pyport.runtime.units import readable
from pyport.runtime.values import (
    LOGICAL,
    MAX_LISTED,
    Cell,
    Overloading,
    Value,
    as_text,
    checked_length,
    class_of,
    count_of,
    described,
    is_numbers,
    is_text,
    matrix,
    shape,
    text,
)

Entry = str | None  # None is MATLAB's <missing>

_COMPARISONS = {name: getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")}


class Strings(Overloading):
    """Two dimensions, in a list by columns."""

    __slots__ = ("cols", "data", "rows")
    class_name = "string"
    rank = 1  # "f = " + x is a string, even if x is symbolic

    def __init__(self, data: Sequence[Entry], rows: int, cols: int) -> None:
        self.data = list(data)
        self.rows = rows
        self.cols = cols

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.cols

    def __repr__(self) -> str:
        return f"Strings({self.data!r}, {self.rows}, {self.cols})"

    def mapped(self, change: Callable[[str], Entry]) -> Strings:
        return Strings([None if s is None else change(s) for s in self.data], *self.shape)

    def as_cell(self) -> Cell:
        """As ``cellstr`` gives it."""
        return Cell([text(each or "") for each in self.data], *self.shape)

    def as_characters(self) -> Value:
        return text(self.data[0] or "") if len(self.data) == 1 else self.as_cell()

    def as_numbers(self, what: str) -> Value:
        raise MatlabError(f"{what}: expected a number or a matrix, not {described(self)}")

    def entries(self) -> Cell:
        """A cell of the bare entries, for code that only moves them about."""
        return Cell(self.data[:], *self.shape)

    @staticmethod
    def of_entries(cell: Cell) -> Strings:
        """The reverse. New room in a cell holds [], and here is missing."""
        return Strings([each if type(each) is str else None for each in cell.data], *cell.shape)

    def operate(self, name: str, *args: Value) -> Value:
        session.current().unlike_octave.add("strings")
        if name in ("horzcat", "vertcat"):
            parts = [as_strings(arg).entries() for arg in args]
            return Strings.of_entries(joined(parts, int(name == "horzcat")))
        if name in ("transpose", "ctranspose"):
            rows = (self.data[i :: self.rows] for i in range(self.rows))
            return Strings([each for row in rows for each in row], self.cols, self.rows)
        if name == "plus":
            return Strings(*paired(_appended, *map(as_strings, args)))
        if name in _COMPARISONS and not any(is_numbers(a) and not is_text(a) for a in args):
            compare = _COMPARISONS[name]

            def holds(a: Entry, b: Entry) -> float:
                return float(name == "ne" if a is None or b is None else compare(a, b))

            return matrix(*paired(holds, *map(as_strings, args)), LOGICAL)
        operands = " and ".join(map(described, args))
        raise MatlabError(f"{name} is not defined for {operands}", "MATLAB:UndefinedFunction")

    def subscripted(self, mark: str, subscripts: Sequence[Value]) -> Value:
        session.current().unlike_octave.add("strings")
        numbered = Cell([float(k) for k in range(len(self.data))], *self.shape)
        picked = paren("", numbered, *subscripts)
        part = Strings([self.data[int(k)] for k in picked.data], *picked.shape)
        if mark == "(":
            return part
        if len(part.data) > 1:
            raise UnsupportedError("braces round several strings at once are not supported")
        return single(part.as_cell().data)

    def assigned(self, old: Value, mark: str, subscripts: Sequence[Value], new: Value) -> Value:
        if type(old) is not Strings and not is_blank(old):
            # The array keeps its class.
            if is_text(old):
                return with_part(old, subscripts, self.as_characters())
            return with_part(old, subscripts, builtins()["double"].one(new))
        target = old.entries() if type(old) is Strings else Cell([], 0, 0)
        if new is None:
            return Strings.of_entries(without(target, subscripts))
        return Strings.of_entries(with_part(target, subscripts, as_strings(new).entries()))

    def lines(self) -> list[str]:
        if len(self.data) == 1 and self.data[0] is not None:
            return self.data[0].split("\n")
        shown = [_quoted(each) for each in self.data]
        columns = [shown[j * self.rows : (j + 1) * self.rows] for j in range(self.cols)]
        widths = [max(map(len, column), default=0) for column in columns]
        return [
            "".join(f"    {c[i]:{width}}" for c, width in zip(columns, widths, strict=True))
            for i in range(self.rows if self.cols else 0)
        ]

    def echo_lines(self) -> list[str]:
        session.current().unlike_octave.add("strings")
        if len(self.data) == 1:
            return [_quoted(self.data[0])]
        if not self.data:
            return [f"  {self.rows}×{self.cols} empty string array"]
        return [f"  {self.rows}×{self.cols} string array", "", *self.lines()]


def _quoted(entry: Entry) -> str:
    return "<missing>" if entry is None else '"{}"'.format(entry.replace("\n", "↵"))


def _appended(a: Entry, b: Entry) -> Entry:
    if a is None or b is None:
        return None
    if len(a) + len(b) > MAX_LISTED:
        raise UnsupportedError(f"a string is past the limit of {MAX_LISTED:,} characters")
    return a + b


def paired(combine: Callable[[Any, Any], Any], a: Strings, b: Strings) -> tuple[Any, int, int]:
    """The results by columns and their shape; an extent of 1 is stretched."""
    if any(m != n and 1 not in (m, n) for m, n in zip(a.shape, b.shape, strict=True)):
        raise MatlabError(f"the sizes of {described(a)} and {described(b)} do not agree")
    rows, cols = (n if m == 1 else m for m, n in zip(a.shape, b.shape, strict=True))
    checked_length(rows, cols)
    data = [
        combine(a.data[j % a.cols * a.rows + i % a.rows], b.data[j % b.cols * b.rows + i % b.rows])
        for j in range(cols)
        for i in range(rows)
    ]
    return data, rows, cols


def string(entry: Entry) -> Strings:
    return Strings([entry], 1, 1)


def as_strings(value: Value) -> Strings:
    """As ``string(value)`` gives it."""
    if type(value) is Strings:
        return value
    if is_text(value):
        rows = [readable(row) for row in raw_rows(value)] or [""]
        return Strings(rows, len(rows), 1)
    if type(value) is Cell:
        parts = [as_strings(item).data or [""] for item in value.data]
        if any(len(part) > 1 for part in parts):
            raise MatlabError("string: each cell must hold one text or one number")
        return Strings([part[0] for part in parts], *value.shape)
    if not is_numbers(value) and class_of(value) not in ("sym", "symfun"):
        raise MatlabError(f"{described(value)} cannot be made a string")
    if len(shape(value)) > 2:
        raise UnsupportedError("more than two dimensions are not supported for class string")
    column = paren("", value, COLON) if count_of(value) > 1 else value
    count = checked_length(*shape(value))
    items = [value] if count == 1 else [paren("", column, k + 1.0) for k in range(count)]
    return Strings(list(map(_spelled, items)), *shape(value))


def _spelled(item: Value) -> Entry:
    if type(item) is bool:
        return "true" if item else "false"
    spelled = as_text(builtins()["num2str" if is_numbers(item) else "char"].one(item), "string")
    return None if spelled == "NaN" else spelled
