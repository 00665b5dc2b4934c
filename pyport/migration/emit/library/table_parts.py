"""A table is a DataFrame: its columns and its subscripts.

Its index is its row names, or else always 0, 1, 2..., so that ``T.loc[i]`` is a place. A variable
of several columns is one column of arrays.
"""

from dataclasses import replace
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.emit.code import ELSEWHERE, Code, UnclearError, call
from pyport.migration.emit.context import Context
from pyport.migration.emit.conversions import numeric
from pyport.migration.emit.subscripts import Pick, Picks, picks_of
from pyport.migration.forms import (
    CELL,
    COLUMN,
    EMPTY,
    FLAT,
    MATRIX,
    ROW,
    SCALAR,
    TEXT,
    Form,
)
from pyport.migration.infer.extra_nodes import mentions
from pyport.migration.infer.types import (
    BOOL,
    COMPLEX,
    FLOAT,
    STRING,
    Type,
    joined,
)
from pyport.migration.uses import ROW_NAMES, place_key

TABLE = Type(Form.TABLE)
WORDS = CELL | Form.STRINGS
PROPERTIES = "#properties"


def columns_of(table: Type) -> dict[str, Type]:
    """Those whose names are known."""
    is_table = table.form is Form.TABLE
    return {name: each for name, each in table.fields if is_table and not name.startswith("#")}


def table_of(names: list[str], columns: list[Type], has_row_names: bool = False) -> Type:
    fields = dict(zip(names, columns, strict=False)) | (
        {ROW_NAMES: STRING} if has_row_names else {}
    )
    fields |= {place_key(j): each for j, each in enumerate(columns)}
    return Type(Form.TABLE, fields=tuple(sorted(fields.items())))


def literal_names(names: Code) -> list[str]:
    items = [names] if names.form is TEXT else list(names.items or ())
    return [x.literal for x in items] if all(isinstance(x.literal, str) for x in items) else []


def as_names(names: Code) -> Code:
    if names.form not in WORDS | TEXT:
        raise UnclearError(f"names are needed here, and this may be {names.form.described()}")
    return Code(f"[{names}]", Type(CELL, item=STRING)) if names.form is TEXT else names


def as_column(value: Code) -> Code:
    """With an entry for each row, and the type that it has when it is taken out again."""
    if value.form in WORDS | TEXT | Form.LINES:
        new = value.type if value.form is CELL else Type(Form.STRINGS, item=STRING)
        return replace(value, type=replace(new, is_upright=True), core=str(as_cells(value)))
    value = numeric(value)
    form = value.form if len(value.form) == 1 else value.seen.forms & ~EMPTY or value.form
    is_thin = form in SCALAR | COLUMN | EMPTY or value.seen.always(SCALAR | COLUMN)
    new = Type(COLUMN if is_thin else MATRIX, value.element)
    if form in SCALAR or (form is ROW and not is_thin):
        return Code(f"[{value}]", new)
    if form is MATRIX:
        return Code(f"{value.atom}[:, 0]" if is_thin else f"list({value})", new)
    if form not in FLAT or not is_thin:
        raise UnclearError("a table needs to know a row from a column, and is given both")
    return Code(f"np.atleast_1d({value})" if form & SCALAR else value.sequence, new)


def as_cells(value: Code) -> Code:
    return Code(f"[{value}]") if value.form is TEXT else value


def rows_of_cells(cells: Code) -> Code:
    """What ``pd.DataFrame`` takes for a cell array."""
    is_row = cells.form is not Form.CELL_GRID and not cells.type.is_upright
    return Code(f"[{cells}]") if is_row else cells


def column(series: Code, kind: Type) -> Code:
    """A column as the array or the list that the rest of the program works with."""
    shared = series.sources | ELSEWHERE  # pandas gives a view that cannot be written to
    if kind.form in WORDS and len(kind.form) == 1:
        return series.then(".tolist()", replace(kind, is_upright=True))
    if kind.form is MATRIX:
        new = Type(MATRIX, kind.element)
        return call(new, "np.vstack", series.then(".tolist()", new))
    if kind.form is not COLUMN:
        raise UnclearError("no run shows what this variable of the table holds")
    is_exact = kind.element in (FLOAT, BOOL, COMPLEX)
    new = Type(COLUMN, kind.element if is_exact else FLOAT)
    return replace(series.then(f".to_numpy({'' if is_exact else 'float'})", new), sources=shared)


def renumbered(table: Code) -> Code:
    return (
        table if table.type.field(ROW_NAMES) else table.then(".reset_index(drop=True)", table.type)
    )


def any_column(table: Type) -> Type:
    return joined(each for name, each in table.fields if name not in (ROW_NAMES, PROPERTIES))


def table_picks(cx: Context, table: Code, args: list[nodes.Expression]) -> list[Any]:
    """For the rows and the variables: a `Pick`, or the `Code` of names."""
    if len(args) != 2:
        raise UnclearError("a table takes two subscripts")
    is_plain = [isinstance(x, nodes.Colon | nodes.Range) or mentions(x, "end") for x in args]
    codes = [None if plain else cx.value(x) for x, plain in zip(args, is_plain, strict=True)]
    names = [each if each and each.form in WORDS | TEXT else None for each in codes]
    places = [nodes.Colon() if name else x for x, name in zip(args, names, strict=True)]
    return [name or pick for name, pick in zip(names, picks_of(cx, table, places), strict=True)]


def is_all(pick: Any) -> bool:
    return isinstance(pick, Pick) and pick.how is Picks.ALL


def is_one(pick: Any) -> bool:
    return pick.is_one if isinstance(pick, Pick) else pick.form is TEXT


def _many(pick: Any) -> str:
    return f"[{pick}]" if is_one(pick) else str(pick)


def labels_of(table: Code, pick: Any, axis: str) -> str:
    """For ``.loc``, which unlike ``.iloc`` can add a row."""
    if isinstance(pick, Code) or pick.how in (Picks.ALL, Picks.MASK):
        return str(pick)
    if axis == "index" and pick.is_one and not table.type.field(ROW_NAMES):
        return str(pick.code.shifted(-1))
    return f"{table.atom}.{axis}[{pick}]"


def column_type(table: Type, pick: Any) -> Type:
    """Of any of the variables that are picked."""
    if isinstance(pick, Code):
        keys = literal_names(pick)
    elif pick.span:
        first, last = pick.span[0].constant, pick.span[2].constant
        keys = [place_key(j) for j in range(first - 1, last)] if first and last else []
    else:
        places = pick.code.items or [pick.code] if pick.code else []
        keys = [place_key((each.constant or 0) - 1) for each in places]
    found = [table.field(key) for key in keys]
    return joined(found) if found and all(found) else any_column(table)


def selected(table: Code, rows: Any, variables: Any) -> Code:
    """Both as they are written: one of them picks a Series, and two an entry."""
    across, down = str(variables), str(rows)
    by_name = [isinstance(each, Code) for each in (rows, variables)]
    if across == down == ":":
        return table
    if isinstance(rows, Pick) and rows.how is Picks.MASK and (by_name[1] or across == ":"):
        return table.then(f".loc[{down}, {across}]" if by_name[1] else f"[{down}]", table.type)
    if not any(by_name):
        return table.then(f".iloc[{down}{f', {across}' * (across != ':')}]", table.type)
    if by_name[0] and (by_name[1] or across == ":"):
        return table.then(f".loc[{down}{f', {across}' * by_name[1]}]", table.type)
    if by_name[0]:
        return table.then(f".iloc[:, {across}].loc[{down}]", table.type)
    return table.then(f"[{across}]{f'.iloc[{down}]' * (down != ':')}", table.type)


def as_several(pick: Any) -> Any:
    return pick._replace(text=_many(pick)) if isinstance(pick, Pick) else Code(_many(pick))


def without_places(table: Type) -> Type:
    kept = [(name, x) for name, x in table.fields if name == ROW_NAMES or name[0] != "#"]
    return replace(table, fields=(*kept, ("#any", any_column(table))))
