"""Making tables, and the built-ins that take one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.emit.code import Code, call, listed, quoted, text
from pyport.migration.emit.conversions import as_2d, as_count, extent
from pyport.migration.emit.library.options import Pairs
from pyport.migration.emit.library.table_kind import Tables
from pyport.migration.emit.library.table_parts import (
    TABLE,
    WORDS,
    as_column,
    as_names,
    literal_names,
    renumbered,
    rows_of_cells,
    table_of,
)
from pyport.migration.emit.rules import Call, rule
from pyport.migration.emit.subscripts import Pick, Picks
from pyport.migration.forms import CELL, COLUMN, MATRIX, NUMERIC, STRUCT, TEXT, Form
from pyport.migration.infer.types import BOOL, FLOAT, STRING, TRUTH, Type, joined
from pyport.migration.infer.variables import variable
from pyport.migration.uses import ROW_NAMES, place_key, uses_of
from pyport.runtime.tables.table import distinct

_NAMING = "variablenames rownames"
_BLANKS = {"double": "0.0", "logical": "False", "string": '""', "cellstr": '""', "cell": "None"}


def _at_options(args: Sequence[Code], known: str) -> int:
    names = known.split()
    places = (i for i, each in enumerate(args) if len(each.word or "") > 2)
    return next(
        (i for i in places if any(x.startswith(str(args[i].word)) for x in names)), len(args)
    )


def _written(c: Call, place: int) -> str:
    found = variable(c.args[place])
    return found.name if found else ""


def _type(c: Call, options: Pairs, names: list[str], columns: list[Type]) -> Type:
    """A run may know names that are worked out, but not which numbers Python holds as floats."""
    observed = [use for use in uses_of(c.node) if use.result]
    if not columns:
        return joined([TABLE, *(use.result or TABLE for use in observed)])
    kinds = [table_of(list(use.names), columns, "rownames" in options) for use in observed]
    return joined([table_of(names, columns, "rownames" in options), *kinds])


def _index(options: Pairs) -> dict[str, Any]:
    return {"index": as_names(options["rownames"])} if "rownames" in options else {}


@rule("table")
def table(c: Call, *args: Code) -> Code:
    known = f"{_NAMING} size variabletypes"
    at = _at_options(args, known)
    options = Pairs(c, args[at:], known)
    if any(each.is_spread for each in args):
        raise c.unclear("of a list")
    columns = _blank(c, options) if "size" in options else list(map(as_column, args[:at]))
    written = [_written(c, j) if j < at else "" for j in range(len(columns))]
    names = distinct([name or f"Var{j + 1}" for j, name in enumerate(written)])
    if "variablenames" in options:
        names = literal_names(options["variablenames"])
    new = _type(c, options, names, [each.type for each in columns])
    if len(names) == len(columns):
        pairs = listed(f"{quoted(name)}: {x}" for name, x in zip(names, columns, strict=True))
        data = [f"{{{pairs}}}"] * bool(pairs)
    elif all(each.form in Form.SCALAR | TEXT for each in args[:at]) and at:
        labels = as_names(options["variablenames"])
        return call(
            new, "pd.DataFrame", f"[[{listed(args[:at])}]]", columns=labels, **_index(options)
        )
    else:
        data = [
            f"dict(zip({as_names(options['variablenames'])}, [{listed(columns)}], strict=True))"
        ]
    return call(new, "pd.DataFrame", *data, **_index(options))


def _blank(c: Call, options: Pairs) -> list[Code]:
    size, kinds = options["size"].items, literal_names(options.get("variabletypes", text("")))
    if size is None or not kinds or set(kinds) - _BLANKS.keys():
        raise c.unclear("of this size and these types")
    types = {"double": Type(COLUMN, FLOAT), "logical": Type(COLUMN, BOOL)}
    types["string"] = Type(Form.STRINGS, item=STRING, is_upright=True)
    cells = Type(CELL, item=STRING, is_upright=True)
    height = as_count(size[0])
    return [
        call(types[kind], "np.zeros", height)
        if kind == "double"
        else Code(f"[{_BLANKS[kind]}] * {height.within(height.tight.SIGN)}", types.get(kind, cells))
        for kind in kinds
    ]


@rule("array2table cell2table")
def from_array(c: Call, x: Code, *args: Code) -> Code:
    options = Pairs(c, args, _NAMING)
    is_cell = x.form in WORDS | Form.CELL_GRID
    if is_cell and x.type.item and x.type.item.form & NUMERIC & ~Form.SCALAR:
        raise c.unclear("of cells that hold arrays")
    if "variablenames" in options:
        names = as_names(options["variablenames"])
    elif x.form in COLUMN | Form.SCALAR:
        names = Code(f"[{quoted(_written(c, 0) or 'Var1')}]")
    elif isinstance(c.args[0], nodes.Brackets) and is_cell:
        names = Code(f"[{listed(quoted(f'Var{j + 1}') for j in range(len(c.args[0].rows[0])))}]")
    else:
        x, j = c.cx.named(x, "array"), c.cx.fresh("j", "column")
        names = Code(f'[f"{_written(c, 0) or "Var"}{{{j} + 1}}" for {j} in range({extent(x, 1)})]')
    new = _type(c, options, [], [])
    if not is_cell:
        kind = Type(COLUMN, x.element)
        fields = [(key, each if key == ROW_NAMES else kind) for key, each in new.fields]
        new = replace(new, fields=tuple(fields) or ((place_key(0), kind),))
    new = new.with_field(ROW_NAMES, STRING) if "rownames" in options else new
    data = rows_of_cells(x) if is_cell else x if x.form is COLUMN else as_2d(x)
    made = call(new, "pd.DataFrame", data, columns=names, **_index(options))
    return made if is_cell else replace(made, sources=x.sources)  # older pandas does not copy


@rule("struct2table")
def struct2table(c: Call, s: Code, *args: Code) -> Code:
    options = Pairs(c, args, "rownames asarray")
    new = _type(c, options, [], [])
    if s.form is Form.STRUCTS:
        each = c.cx.fresh("each", "item")
        return call(new, "pd.DataFrame", f"[vars({each}) for {each} in {s}]", **_index(options))
    kinds = [kind.form for _, kind in s.type.fields]
    if s.form is not STRUCT or any(form & (MATRIX | Form.ROW) for form in kinds):
        raise c.unclear()
    is_row = options.constant("asarray") or all(form in Form.SCALAR | TEXT for form in kinds)
    return call(new, "pd.DataFrame", f"[vars({s})]" if is_row else f"vars({s})", **_index(options))


def _table(c: Call, x: Code) -> Code:
    if x.form is not Form.TABLE:
        raise c.unclear(f"of {x.form.described()}")
    return x


@rule("table2array")
def table2array(c: Call, x: Code) -> Code:
    everything = Pick(Picks.ALL, ":")
    return Tables().contents(_table(c, x), everything, everything, c.seen)


@rule("table2cell")
def table2cell(c: Call, x: Code) -> Code:
    kinds = [kind for name, kind in x.type.fields if name != ROW_NAMES]
    item = joined(
        kind.item or kind.of(Form.ROW if kind.form is MATRIX else Form.SCALAR) for kind in kinds
    )
    return _table(c, x).then(".to_numpy(object).tolist()", Type(Form.CELL_GRID, item=item))


@rule("height width")
def height(c: Call, x: Code) -> Code:
    return extent(x, int(c.name == "width"))


@rule("istable")
def istable(c: Call, x: Code) -> Code:
    return call(TRUTH, "isinstance", x, "pd.DataFrame")


@rule("isempty", of=Form.TABLE)
def isempty(c: Call, x: Code) -> Code:
    return x.then(".empty", TRUTH)


@rule("isequal", of=Form.TABLE)
def isequal(c: Call, a: Code, b: Code) -> Code:
    return a.then(f".astype(object).equals({_table(c, b).atom}.astype(object))", TRUTH)


@rule("head tail")
def head(c: Call, x: Code, count: Code | None = None) -> Code:
    part = _table(c, x).then(f".{c.name}({8 if count is None else as_count(count)})", x.type)
    return part if c.name == "head" else renumbered(part)


def _variables(c: Call, x: Code, which: Code) -> str:
    """Their names. As a key of sortrows, a place may have a sign."""
    if which.form in WORDS | TEXT:
        return str(which)
    places = [each.constant for each in which.items or [which]]
    if not all(places):
        raise c.unclear("of variables that are worked out as it runs")
    names = [f"{x.atom}.columns[{abs(place or 0) - 1}]" for place in places]
    return names[0] if len(names) == 1 else f"[{listed(names)}]"


@rule("sortrows", of=Form.TABLE)
def sortrows(c: Call, x: Code, keys: Code | None = None, order: Code | None = None) -> Code:
    if keys is None:
        names, rising = f"list({x.atom}.columns)", [True]
    else:
        names, rising = (
            _variables(c, x, keys),
            [(y.constant or 1) > 0 for y in keys.items or [keys]],
        )
    if order is not None:
        rising = [word == "ascend" for word in literal_names(order)]
    if not rising:
        raise c.unclear()
    how: dict[str, Any] = {}
    if not all(rising):  # MATLAB takes NaN for the largest
        how = (
            {"ascending": rising} if any(rising) else {"ascending": False, "na_position": '"first"'}
        )
    numbering = {} if x.type.field(ROW_NAMES) else {"ignore_index": True}
    return call(x.type, f"{x.atom}.sort_values", names, **how, kind='"stable"', **numbering)


@rule("removevars")
def removevars(c: Call, x: Code, which: Code) -> Code:
    return _table(c, x).then(f".drop(columns={_variables(c, x, which)})", x.type)


@rule("renamevars")
def renamevars(c: Call, x: Code, old: Code, new: Code) -> Code:
    pairs = list(zip(literal_names(old), literal_names(new), strict=True))
    if not pairs:
        raise c.unclear()
    kind = _table(c, x).type
    for before, after in pairs:
        kind = kind.with_field(after, x.type.field(before))
    changes = listed(f"{quoted(before)}: {quoted(after)}" for before, after in pairs)
    return x.then(f".rename(columns={{{changes}}})", kind)


@rule("addvars")
def addvars(c: Call, x: Code, *args: Code) -> Code:
    at = _at_options(args, "newvariablenames before after")
    given = Pairs(c, args[at:], "newvariablenames").get("newvariablenames")
    names = literal_names(given) if given else [_written(c, j + 1) for j in range(at)]
    if len(names) != at or not all(name.isidentifier() for name in names):
        raise c.unclear()
    columns = dict(zip(names, map(as_column, args[:at]), strict=True))
    new = _table(c, x).type
    for name, each in columns.items():
        new = new.with_field(name, each.type)
    pairs = listed(f"{quoted(name)}: {each}" for name, each in columns.items())
    return x.then(f".assign(**{{{pairs}}})", new)
