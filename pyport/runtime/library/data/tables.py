"""Tables"""

from collections.abc import Callable, Sequence
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.arrays.indexing import paren
from pyport.runtime.arrays.subscripts import COLON
from pyport.runtime.library.data.options import Options, split_at_options
from pyport.runtime.library.data.written_names import argument_names
from pyport.runtime.registry import builtin, builtins, variant
from pyport.runtime.tables.cells import grid_of, is_words, word_row, words_of
from pyport.runtime.tables.table import Table, chosen, column_of_cells, distinct
from pyport.runtime.values import (
    EMPTY,
    ESCAPED,
    Cell,
    Struct,
    StructArray,
    Value,
    as_int,
    as_matrix,
    checked_length,
    column_vector,
    described,
    form_of,
    is_text,
    shape,
    text,
)

_NAMING = "VariableNames RowNames"


def _named(options: Options, columns: Sequence[Value], names: Sequence[str]) -> Table:
    return Table(options.words("VariableNames") or names, columns, options.words("RowNames"))


def _numbered(stem: str, count: int) -> list[str]:
    return [stem] if stem and count == 1 else [f"{stem or 'Var'}{j + 1}" for j in range(count)]


def as_table(value: Value, caller: str) -> Table:
    if type(value) is not Table:
        raise MatlabError(f"{caller}: expected a table, not {described(value)}")
    return value


@builtin(takes_strings=True)
def table(*args: Value) -> Value:
    known = f"{_NAMING} Size VariableTypes"
    columns, rest = split_at_options(args, known)
    options = Options("table", rest, known)
    columns = [builtins()["string"].one(x) if form_of(x) == ESCAPED else x for x in columns]
    if "Size" in options:
        columns = _blank_columns(options)
    elif any(is_text(column) and column.rows == 1 for column in columns):
        raise MatlabError("table: a row of characters is no variable; put it in a cell, as {'abc'}")
    is_named = "Size" in options or "VariableNames" in options or not columns
    written = [""] * len(columns) if is_named else argument_names("table", len(args))
    names = [name or f"Var{j + 1}" for j, name in enumerate(written[: len(columns)])]
    return _named(options, columns, distinct(names))


def _blank_columns(options: Options) -> list[Value]:
    size = [as_int(n, "table: Size") for n in as_matrix(options["Size"], "table: Size").data]
    types = options.words("VariableTypes")
    if len(size) != 2 or size[1] != len(types) or size[0] < 0:
        raise MatlabError("table: Size is [rows, variables], with VariableTypes for each variable")
    height = checked_length(size[0])

    def blank(kind: str) -> Value:
        if kind in ("cell", "cellstr", "char"):
            return Cell([EMPTY if kind == "cell" else text("")] * height, height, 1)
        if kind == "string":
            return builtins()["strings"].one(float(height), 1.0)
        if kind == "logical":
            return builtins()["false"].one(float(height), 1.0)
        return builtins()["zeros"].one(float(height), 1.0, text(kind))

    return list(map(blank, types))


@builtin(takes_strings=True)
def array2table(array: Value, *args: Value) -> Value:
    if len(shape(array)) != 2:
        raise MatlabError(f"array2table: expected two dimensions, not {described(array)}")
    columns = [paren("", array, COLON, j + 1.0) for j in range(shape(array)[1])]
    return _from_one("array2table", columns, args)


@builtin(takes_strings=True)
def cell2table(cells: Value, *args: Value) -> Value:
    if type(cells) is not Cell:
        raise MatlabError(f"cell2table: expected a cell array, not {described(cells)}")
    columns = [
        column_of_cells(cells.column(j)) if cells.rows else column_vector([])
        for j in range(cells.cols)
    ]
    return _from_one("cell2table", columns, args)


def _from_one(caller: str, columns: Sequence[Value], args: Sequence[Value]) -> Table:
    options = Options(caller, args, _NAMING)
    stem = "" if "VariableNames" in options else argument_names(caller, len(args) + 1)[0]
    return _named(options, columns, _numbered(stem, len(columns)))


@builtin()
def struct2table(struct: Value, *args: Value) -> Value:
    options = Options("struct2table", args, "RowNames AsArray")
    if type(struct) is Struct and not options.flag("AsArray"):
        return _named(options, list(struct.fields.values()), list(struct.fields))
    if type(struct) is Struct:
        struct = StructArray([struct], 1, 1, tuple(struct.fields))
    if type(struct) is not StructArray:
        raise MatlabError(f"struct2table: expected a struct, not {described(struct)}")
    columns = [column_of_cells([s.fields[name] for s in struct.data]) for name in struct.names]
    return _named(options, columns, struct.names)


@builtin()
def table2array(value: Value) -> Value:
    return as_table(value, "table2array").joined()


def _entries(column: Value) -> list[Value]:
    if type(column) is Cell and column.cols == 1:
        return column.data
    return [paren("", column, i + 1.0, COLON) for i in range(shape(column)[0])]


@builtin()
def table2cell(value: Value) -> Value:
    source = as_table(value, "table2cell")
    entries = [entry for column in source.columns for entry in _entries(column)]
    return Cell(entries, source.height, len(source.names))


@builtin()
def table2struct(value: Value, *args: Value) -> Value:
    source = as_table(value, "table2struct")
    if Options("table2struct", args, "ToScalar").flag("ToScalar"):
        return Struct(dict(zip(source.names, source.columns, strict=True)))
    rows = zip(*map(_entries, source.columns), strict=True)
    structs = [Struct(dict(zip(source.names, row, strict=True))) for row in rows]
    return StructArray(structs, len(structs), 1, source.names).unboxed()


@builtin()
def istable(value: Value) -> Value:
    return type(value) is Table


@builtin(takes_strings=True)
def height(value: Value) -> Value:
    return float(shape(value)[0])


@builtin(takes_strings=True)
def width(value: Value) -> Value:
    return float(shape(value)[1])


def _end(value: Value, count: Value, caller: str) -> Value:
    total = shape(value)[0]
    kept = min(max(as_int(count, f"{caller}: the count"), 0), total)
    first = 0 if caller == "head" else total - kept
    return paren("", value, column_vector([first + i + 1.0 for i in range(kept)]), COLON)


@builtin(takes_strings=True)
def head(value: Value, count: Value = 8.0) -> Value:
    return _end(value, count, "head")


@builtin(takes_strings=True)
def tail(value: Value, count: Value = 8.0) -> Value:
    return _end(value, count, "tail")


def _places(source: Table, variables: Value) -> list[int]:
    return chosen(variables, source.names, len(source.names), "variable")


@builtin()
def removevars(value: Value, variables: Value) -> Value:
    return as_table(value, "removevars").assigned(value, "(", (COLON, variables), None)


@builtin()
def renamevars(value: Value, variables: Value, names: Value) -> Value:
    source = as_table(value, "renamevars")
    places, words = _places(source, variables), words_of(names, "renamevars: the new names")
    if len(places) != len(words):
        raise MatlabError("renamevars: give one new name for each variable")
    new = dict(zip(places, words, strict=True))
    renamed = [new.get(j, name) for j, name in enumerate(source.names)]
    return Table(renamed, source.columns, source.row_names, source.notes)


@builtin(takes_strings=True)
def addvars(value: Value, *args: Value) -> Value:
    source, known = as_table(value, "addvars"), "NewVariableNames Before After"
    columns, rest = split_at_options(args, known)
    options, count = Options("addvars", rest, known), len(source.names)
    names = options.words("NewVariableNames")
    if not names:
        written = argument_names("addvars", len(args) + 1)[1 : len(columns) + 1]
        names = [name or f"Var{count + j + 1}" for j, name in enumerate(written)]
    at = count
    for side in options.keys() & {"Before", "After"}:
        at = _places(source, options[side])[0] + (side == "After")
    return Table(
        [*source.names[:at], *distinct([*source.names, *names])[count:], *source.names[at:]],
        [*source.columns[:at], *columns, *source.columns[at:]],
        source.row_names,
        source.notes,
    )


@variant(Table, "sortrows")
def _sortrows(
    usual: Callable[..., Any],
    source: Table,
    variables: Value = None,
    direction: Value = None,
    *,
    nargout: int = 1,
) -> Value:
    signs: list[bool] = []
    if variables is not None and not is_words(variables):
        places = as_matrix(variables, "sortrows").data
        signs = [place < 0 for place in places]
        variables = builtins()["abs"].one(variables) if any(signs) else variables
    is_by_row = is_words(variables) and words_of(variables, "") in (["Row"], ["RowNames"])
    if is_by_row:
        keys = [word_row(source.row_names)]
    else:
        keys = [
            source.columns[j] for j in _places(source, COLON if variables is None else variables)
        ]
    if direction is not None:
        words = words_of(direction, "sortrows: the direction")
        if set(words) - {"ascend", "descend"} or len(words) not in (1, len(keys)):
            raise MatlabError("sortrows: the direction is 'ascend' or 'descend', once or for each")
        signs = [word == "descend" for word in words] * (len(keys) // len(words))
    order = list(range(source.height))
    for key, falls in reversed(list(zip(keys, signs + [False] * len(keys), strict=False))):
        order.sort(key=_sort_keys(key).__getitem__, reverse=falls)
    result = source.taken(order, range(len(source.names)))
    return (result, column_vector([i + 1.0 for i in order])) if nargout > 1 else result


def _sort_keys(column: Value) -> list[Any]:
    if is_words(column):
        return words_of(column, "sortrows")
    rows: list[list[Any]] = grid_of(as_matrix(column, "sortrows"), "sortrows")
    return [[(x != x, x if x == x else 0) for x in row] for row in rows]  # NaN is the largest


@variant(Table, "isequal isequaln")
def _isequal(usual: Callable[..., Any], *values: Value) -> Value:
    def plain(value: Table) -> Cell:
        parts = [word_row(value.names), word_row(value.row_names), *value.columns]
        return Cell(parts, 1, len(parts))

    return all(type(value) is Table for value in values) and usual(*map(plain, values))


@variant(Table, "length")
def _length(usual: Callable[..., Any], value: Table) -> Value:
    raise UnsupportedError("length of a table is an error in MATLAB too: use height or width")
