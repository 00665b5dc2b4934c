"""A table: named columns of one height. Each is an ordinary value, and is subscripted as one.

T = table([1; 2], {'a'; 'b'})    % Table(("Var1", "Var2"), (a 2x1 matrix, a 2x1 cell))
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.arrays.assignment import assign
from pyport.runtime.arrays.concatenation import joined
from pyport.runtime.arrays.indexing import paren
from pyport.runtime.arrays.subscripts import COLON, is_colon, positions, reach
from pyport.runtime.sharing import share
from pyport.runtime.tables.cells import is_words, word_column, word_row, words_of
from pyport.runtime.tables.layout import table_lines
from pyport.runtime.values import (
    EMPTY,
    Cell,
    Overloading,
    Shape,
    Struct,
    Value,
    checked_length,
    described,
    is_numbers,
    is_text,
    row_vector,
    shape,
    text,
)

# Properties that are kept for the program to read back, and bear on nothing.
_NOTES = {
    "Description": text(""),
    "UserData": EMPTY,
    "VariableDescriptions": Cell([], 0, 0),
    "VariableUnits": Cell([], 0, 0),
}


class Table(Overloading):
    __slots__ = ("columns", "height", "names", "notes", "row_names")
    class_name = "table"
    rank = 100

    def __init__(
        self,
        names: Sequence[str],
        columns: Sequence[Value],
        row_names: Sequence[str] = (),
        notes: Mapping[str, Value] = _NOTES,
    ) -> None:
        self.names, self.row_names, self.notes = tuple(names), tuple(row_names), notes
        self.columns = tuple(map(share, columns))
        heights = [shape(column)[0] for column in columns]
        self.height = heights[0] if heights else len(row_names)
        if len(set(heights)) > 1:
            listed = ", ".join(map(str, heights))
            raise MatlabError(
                f"all table variables must have the same number of rows, not {listed}"
            )
        _check_names(self.names, len(columns), "variable")
        _check_names(self.row_names, self.height if row_names else 0, "row")

    @property
    def shape(self) -> Shape:
        return self.height, len(self.names)

    def heading(self) -> str:
        return f"{self.height}×{len(self.names)} {'empty ' * (0 in self.shape)}table"

    def lines(self) -> list[str]:
        if 0 in self.shape:
            return [self.heading()]
        return table_lines(self.names, self.columns, self.row_names)

    def echo_lines(self) -> list[str]:
        return self.lines() if 0 in self.shape else [f"  {self.heading()}", "", *self.lines()[:-1]]

    def as_numbers(self, what: str) -> Value:
        raise UnsupportedError(f"{what} of a table is not supported: use T.name or T{{:, :}}")

    def get_field(self, name: str) -> Value:
        if name == "Properties":
            listed = {
                "VariableNames": word_row(self.names),
                "RowNames": word_column(self.row_names),
            }
            return Struct({**listed, **self.notes})
        if name not in self.names and name in ("Variables", "Row"):
            return self.joined() if name == "Variables" else word_column(self.row_names)
        return self.columns[_place(self.names, name, "variable")]

    def with_field(self, name: str, value: Value) -> Value:
        if name == "Properties":
            return self._with_properties(value)
        if name == "Variables" and name not in self.names:
            return self.assigned(self, "{", (COLON, COLON), value)
        held = dict(zip(self.names, self.columns, strict=True)) | {name: value}
        if is_numbers(value) and shape(value) == (0, 0) and name in self.names:
            del held[name]
        elif self.names and shape(value)[0] != self.height:
            raise MatlabError(f"the table has {self.height} rows, but {name} is {described(value)}")
        return Table(list(held), list(held.values()), self.row_names, self.notes)

    def with_changed_field(self, name: str, change: Callable[[Value], Value]) -> Value:
        if name in ("Properties", "Variables"):
            return self.with_field(name, change(self.get_field(name)))
        held = dict(zip(self.names, self.columns, strict=True))
        column = change(held.get(name))
        if name not in held or self.height <= 1:
            # One subscript grows a scalar or an empty array into a row, but here it counts rows.
            was_narrow = name not in held or shape(held[name])[1] <= 1
            if was_narrow and shape(column)[0] == 1 and not is_text(column):
                column = paren("", column, COLON)
        held[name] = column
        return self._evened(list(held), list(held.values()), self.row_names)

    def _with_properties(self, value: Value) -> Table:
        given = dict(value.fields) if type(value) is Struct else {}
        if unknown := given.keys() ^ {"VariableNames", "RowNames", *_NOTES}:
            raise UnsupportedError(f"the table property {min(unknown)} is not supported")
        names = words_of(given.pop("VariableNames"), "VariableNames")
        rows = given.pop("RowNames")
        row_names = [] if 0 in shape(rows) else words_of(rows, "RowNames")
        return Table(names, self.columns, row_names, {k: share(v) for k, v in given.items()})

    def joined(self) -> Value:
        """The columns side by side, as ``T{:, :}`` gives them."""
        if len({type(column) is Cell for column in self.columns}) > 1:
            raise MatlabError("table variables of cells and of numbers cannot be put side by side")
        return joined(self.columns, 1)

    def taken(self, rows: Sequence[int], places: Sequence[int]) -> Table:
        index = _index(rows)
        return Table(
            [self.names[j] for j in places],
            [paren("", self.columns[j], *_of_rows(self.columns[j], index)) for j in places],
            distinct([self.row_names[i] for i in rows]) if self.row_names else (),
            self.notes,
        )

    def subscripted(self, mark: str, subscripts: Sequence[Value]) -> Value:
        down, across = _pair(subscripts)
        rows = chosen(down, self.row_names, self.height, "row")
        part = self.taken(rows, chosen(across, self.names, len(self.names), "variable"))
        return part if mark == "(" else part.joined()

    def assigned(self, old: Value, mark: str, subscripts: Sequence[Value], new: Value) -> Value:
        if old is not self:
            if old is not None and shape(old) != (0, 0):
                raise MatlabError(f"a table cannot be a part of {described(old)}")
            return Table((), ())._with_part(mark, subscripts, new)
        if new is None:
            return self._without(*_pair(subscripts))
        return self._with_part(mark, subscripts, new)

    def _with_part(self, mark: str, subscripts: Sequence[Value], new: Value) -> Table:
        down, across = _pair(subscripts)
        names, row_names = list(self.names), list(self.row_names)
        if is_words(down) and not is_colon(down):
            row_names = row_names or [f"Row{i + 1}" for i in range(self.height)]
        size = self.shape if self.names else shape(new)
        rows = _reached(down, row_names, size[0])
        places = _reached(across, names, size[1])
        names += [f"Var{j + 1}" for j in range(len(names), reach(places))]
        if not self.names and type(new) is Table and is_colon(across):
            names = list(new.names)
        columns: list[Value] = [*self.columns, *[None] * (len(names) - len(self.names))]
        widths = [1 if columns[j] is None else shape(columns[j])[1] for j in places]
        parts = _split(new, widths) if mark == "{" else _columns(new, [columns[j] for j in places])
        for j, part in zip(places, parts, strict=True):
            columns[j] = assign("", columns[j], [("(", (_index(rows), COLON))], part)
        if any(column is None for column in columns):
            raise MatlabError("a table's new variables must follow its last one")
        return self._evened(names, columns, row_names)

    def _evened(self, names: list[str], columns: list[Value], row_names: Sequence[str]) -> Table:
        """With new rows filled in, where an assignment has made one column longer."""
        height = max((shape(column)[0] for column in columns), default=0)
        more = [f"Row{i + 1}" for i in range(len(row_names), height)] if row_names else []
        columns = [_lengthened(column, height) for column in columns]
        return Table(names, columns, [*row_names, *more], self.notes)

    def _without(self, down: Value, across: Value) -> Table:
        rows, places = set(range(self.height)), set(range(len(self.names)))
        if is_colon(across):
            rows -= set(chosen(down, self.row_names, self.height, "row"))
        elif is_colon(down):
            places -= set(chosen(across, self.names, len(self.names), "variable"))
        else:
            raise MatlabError("to delete from a table, one subscript must be ':'")
        return self.taken(sorted(rows), sorted(places))

    def operate(self, name: str, *args: Value) -> Value:
        if name not in ("vertcat", "horzcat"):
            return self.as_numbers(name)
        parts = [part for part in args if shape(part) != (0, 0)] or [self]
        if any(type(part) not in (Table, Cell) for part in parts):
            raise MatlabError(f"{name}: a table can be joined only to tables and cell arrays")
        return _stacked(parts) if name == "vertcat" else _side_by_side(parts)


def _check_names(names: Sequence[str], count: int, what: str) -> None:
    if len(names) != count:
        raise MatlabError(f"the table has {count} {what}s, but {len(names)} {what} names")
    if "" in names:
        raise MatlabError(f"a table's {what} name cannot be empty")
    if len(set(names)) != count:
        raise MatlabError(f"duplicate table {what} name: '{Counter(names).most_common(1)[0][0]}'")


def distinct(names: Sequence[str]) -> list[str]:
    found: dict[str, None] = {}
    counts: Counter[str] = Counter()
    for name in names:
        free = name
        while free in found:
            counts[name] += 1
            free = f"{name}_{counts[name]}"
        found[free] = None
    return list(found)


def _place(names: Sequence[str], name: str, what: str) -> int:
    if name not in names:
        listed = f": it has {', '.join(names[:12])}" if names else ""
        raise MatlabError(f"the table has no {what} named '{name}'{listed}")
    return names.index(name)


def chosen(subscript: Value, names: Sequence[str], extent: int, what: str) -> list[int]:
    """The rows or the variables that a subscript picks, by name or by place."""
    if is_words(subscript) and not is_colon(subscript):
        return [_place(names, name, what) for name in words_of(subscript, "a name")]
    found = positions(subscript, extent)
    if reach(found) > extent:
        raise MatlabError(f"{what} {reach(found)} is out of bound: the table has {extent}")
    return list(map(int, found))


def _reached(subscript: Value, names: list[str], extent: int) -> list[int]:
    """Like `chosen`, for an assignment: names that are new are added to the list."""
    if is_words(subscript) and not is_colon(subscript):
        wanted = words_of(subscript, "a name")
        names += [name for name in wanted if name not in names]
        return [names.index(name) for name in wanted]
    found = positions(subscript, extent)
    checked_length(reach(found))
    return list(map(int, found))


def _pair(subscripts: Sequence[Value]) -> tuple[Value, Value]:
    if len(subscripts) != 2:
        raise MatlabError("a table takes two subscripts, as in T(rows, variables)")
    return subscripts[0], subscripts[1]


def _index(places: Sequence[int]) -> Value:
    return row_vector([place + 1.0 for place in places])


def _of_rows(column: Value, rows: Value) -> list[Value]:
    return [rows, *[COLON] * (len(shape(column)) - 1)]


def _lengthened(column: Value, height: int) -> Value:
    if shape(column)[0] == height:
        return column
    # Assigning one row past the end fills the gap as the column's own class does.
    first = paren("", column, 1.0, COLON) if shape(column)[0] else None
    if first is None:
        first = Cell([EMPTY], 1, 1) if type(column) is Cell else 0.0
    longer = assign("", column, [("(", (height + 1.0, COLON))], first)
    return paren("", longer, _index(range(height)), COLON)


def _split(new: Value, widths: Sequence[int]) -> list[Value]:
    """An array's columns, in groups of these widths."""
    if shape(new) == (1, 1) or len(widths) == 1:
        return [new] * len(widths)
    if shape(new)[1] != sum(widths):
        raise MatlabError(f"{described(new)} does not fit {sum(widths)} columns of a table")
    starts = [sum(widths[:j]) for j in range(len(widths))]
    spans = (range(start, start + width) for start, width in zip(starts, widths, strict=True))
    return [paren("", new, COLON, _index(span)) for span in spans]


def _columns(new: Value, models: Sequence[Value]) -> list[Value]:
    """A table's or a cell array's columns, to go into columns like these."""
    if type(new) not in (Table, Cell):
        raise MatlabError(
            f"T(rows, variables) takes a table or a cell array, not {described(new)}: use T{{...}}"
        )
    if new.shape[1] != len(models) and new.shape != (1, 1):
        raise MatlabError(f"{described(new)} does not fit {len(models)} variables of a table")
    if type(new) is Table:
        return [new.columns[j % new.shape[1]] for j in range(len(models))]
    return [column_of_cells(new.column(j % new.cols), model) for j, model in enumerate(models)]


def column_of_cells(items: Sequence[Value], model: Value = None) -> Value:
    """One array where the cells stack into one, and else a column of cells."""
    kinds = {(is_numbers(item), shape(item)) for item in items}
    stacks = len(kinds) == 1 and shape(items[0])[0] == 1
    if model is not None and type(model) is not Cell and not is_numbers(model):
        none = paren("", model, _index([]), COLON)  # strings turn text into their own class
        return joined([assign("", none, [("(", (1.0, COLON))], item) for item in items], 0)
    if any(map(is_text, items)) and model is not None and type(model) is not Cell:
        raise MatlabError("text cannot go into a table variable of numbers")
    if type(model) is Cell and all(type(item) is Cell for item in items):
        return joined(items, 0)
    if stacks and type(model) is not Cell and all(map(_stacks, items)):
        return joined(items, 0)
    return Cell(list(items), len(items), 1)


def _stacks(item: Value) -> bool:
    return isinstance(item, Overloading | Cell) or (is_numbers(item) and not is_text(item))


def _stacked(parts: Sequence[Value]) -> Table:
    first = next(part for part in [*parts, Table((), ())] if type(part) is Table)
    if not first.names:
        return _side_by_side(parts[:1])
    pieces: list[list[Value]] = []
    row_names: list[str] = []
    for part in parts:
        if type(part) is Table and set(part.names) != set(first.names):
            odd = min(set(part.names) ^ set(first.names))
            raise MatlabError(f"vertcat: the tables must have the same variables; one lacks {odd}")
        is_table = type(part) is Table
        own = part.row_names if is_table else ()
        row_names += own or [f"Row{len(row_names) + i + 1}" for i in range(part.shape[0])]
        if part.shape[0]:
            columns = (
                map(part.get_field, first.names) if is_table else _columns(part, first.columns)
            )
            pieces.append(list(columns))
    has_row_names = any(type(part) is Table and part.row_names for part in parts)
    stacked = [_one_column(each) for each in zip(*pieces, strict=True)] or first.columns
    return Table(first.names, stacked, row_names if has_row_names else (), first.notes)


def _one_column(pieces: Sequence[Value]) -> Value:
    if len({type(piece) is Cell for piece in pieces}) > 1 and any(map(is_numbers, pieces)):
        raise MatlabError("vertcat: a variable holds cells in one table, and not in another")
    return joined(pieces, 0)


def _side_by_side(parts: Sequence[Value]) -> Table:
    names: list[str] = []
    columns: list[Value] = []
    row_names = next((p.row_names for p in parts if type(p) is Table and p.row_names), ())
    for part in parts:
        if type(part) is Cell:
            names += [f"Var{len(names) + j + 1}" for j in range(part.cols)]
            columns += _columns(part, [None] * part.cols)
            continue
        if part.row_names and part.row_names != row_names:
            if set(part.row_names) != set(row_names):
                raise MatlabError("horzcat: the tables must have the same row names")
            part = part.subscripted("(", (word_row(row_names), COLON))
        names += part.names
        columns += part.columns
    return Table(names, columns, row_names)
