"""Matrices, cells and tables, written as text or to a spreadsheet."""

from typing import Any

from pyport.migration.emit.code import Code, call, listed, quoted, text
from pyport.migration.emit.conversions import as_2d, as_count
from pyport.migration.emit.library.locations import name_to_write, suffix_of
from pyport.migration.emit.library.options import Pairs
from pyport.migration.emit.library.table_parts import TABLE, columns_of, rows_of_cells
from pyport.migration.emit.rules import Call, rule
from pyport.migration.forms import CELL, MATRIX, TEXT, Form
from pyport.migration.infer.types import BOOL, Type
from pyport.migration.uses import ROW_NAMES, uses_in, uses_of
from pyport.runtime.library.data.delimited import delimiter_named
from pyport.runtime.library.data.sheets import SUFFIXES, area_named

_OPTIONS = "delimiter sheet range writemode filetype useexcel writevariablenames writerownames"
_DIGITS = '"%.15g"'


def _delimiter(options: Pairs) -> str:
    return delimiter_named(str(options.constant("delimiter", ",")))


def _savetxt(c: Call, name: Code, x: Code, form: str, mark: str, appends: bool) -> Code:
    how = {"fmt": form} | ({"delimiter": quoted(mark)} if mark != " " else {})
    if not appends:
        return call(Type(), "np.savetxt", name, as_2d(x), **how)
    file = c.cx.fresh("file", "stream")
    written = call(Type(), "np.savetxt", file, as_2d(x), **how)
    return c.statement(f'with open({name}, "a", encoding="utf-8") as {file}:', f"    {written}")


@rule("csvwrite dlmwrite", outputs=0)
def dlmwrite(c: Call, name: Code, x: Code, *args: Code) -> Code:
    rest = [each for each in args if each.word != "-append"]
    options = Pairs(c, [text("delimiter")] * (len(rest) % 2) + rest, "delimiter precision")
    precision = options.constant("precision", 16)
    form = quoted(precision if isinstance(precision, str) else f"%.{precision}g")
    return _savetxt(c, name_to_write(c, name), x, form, _delimiter(options), len(rest) < len(args))


def _frame(c: Call, x: Code) -> Code:
    if x.form is Form.TABLE:
        is_wide = any(each.form & MATRIX for each in columns_of(x.type).values())
        return call(x.type, "spread_columns", x) if is_wide else x
    if x.form is TEXT:
        return call(TABLE, "pd.DataFrame", f"[[{x}]]")
    is_cell = x.form in CELL | Form.CELL_GRID | Form.STRINGS
    return call(TABLE, "pd.DataFrame", rows_of_cells(x) if is_cell else as_2d(x))


def _labels(x: Code, options: Pairs, appends: bool) -> dict[str, Any]:
    has_names = x.form is Form.TABLE and options.constant("writevariablenames", not appends)
    has_rows = x.type.field(ROW_NAMES) and options.constant("writerownames")
    labels: dict[str, Any] = {"index_label": '"Row"'} if has_rows else {"index": False}
    return labels if has_names else {"header": False, **labels}


def _to_sheet(c: Call, name: Code, x: Code, options: Pairs) -> Code:
    if options.constant("writemode", "inplace") != "inplace":
        raise c.unclear("with that mode")
    area = area_named(str(options.constant("range", "")), c.name)
    frame, sheet = _frame(c, x), options.get("sheet")
    if area.bottom or area.right:
        rows = area.bottom and area.bottom - area.top - (x.form is Form.TABLE)
        cols = area.right and area.right - area.left
        frame = frame.then(f".iloc[:{rows or ''}, :{cols or ''}]", TABLE)
    corner = {"startrow": area.top, "startcol": area.left}
    how = _labels(x, options, False) | {key: at for key, at in corner.items() if at}
    if sheet is not None and sheet.constant != 1:
        how = {"sheet_name": sheet if sheet.form is TEXT else as_count(sheet).shifted(-1), **how}
    # to_excel starts the file anew, and takes text that starts with = for a formula.
    mine = uses_of(c.node)
    names = {use.wanted for use in mine}
    everywhere = uses_in([each.body for each in c.cx.program.routines()])
    is_only = mine and not any(x.is_added for x in everywhere if x.wanted in names)
    if is_only and not any(use.has_formula for use in mine) and _is_by_name(sheet):
        return call(Type(), f"{frame.atom}.to_excel", name, **how)
    return call(Type(), "write_sheet", frame, name, **how)


def _is_by_name(sheet: Code | None) -> bool:
    return sheet is None or sheet.form is TEXT or sheet.constant == 1


@rule("writematrix writecell writetable", outputs=0)
def write(c: Call, x: Code, name: Code, *args: Code) -> Code:
    options = Pairs(c, args, _OPTIONS)
    name = name_to_write(c, name, ".txt")
    suffix = suffix_of(c, name)
    if suffix in SUFFIXES:
        return _to_sheet(c, name, x, options)
    mark, appends = _delimiter(options), options.constant("writemode") == "append"
    if c.name == "writematrix" and not x.form & (TEXT | Form.STRINGS):
        return _savetxt(c, name, x, _DIGITS, mark, appends)
    frame = _frame(c, x)
    flags = [f"{quoted(key)}: int" for key, y in columns_of(x.type).items() if y.element is BOOL]
    if flags:
        frame = frame.then(f".astype({{{listed(flags)}}})", TABLE)
    if suffix in (".csv", ".tsv") and any(use.has_formula for use in uses_of(c.node)):
        frame = frame.then(r""".replace(r"^([=@].|[-+][^-+\d.])", r"'\1", regex=True)""", TABLE)
    how = ({"sep": quoted(mark)} if mark != "," else {}) | _labels(x, options, appends)
    if appends:
        how["mode"] = '"a"'
        if x.form is Form.TABLE and "writevariablenames" not in options:
            how["header"] = f"not os.path.exists({name})"
    blank = {} if c.name == "writecell" else {"na_rep": '"NaN"'}
    return call(Type(), f"{frame.atom}.to_csv", name, **how, float_format=_DIGITS, **blank)


@rule("xlswrite", outputs=0)
def xlswrite(c: Call, name: Code, x: Code, *place: Code) -> Code:
    is_range = len(place) == 1 and ":" in str(place[0].literal)
    keys = ["range"] if is_range else ["sheet", "range"]
    pairs = [each for key, value in zip(keys, place, strict=False) for each in (text(key), value)]
    return _to_sheet(c, name_to_write(c, name, ".xlsx"), x, Pairs(c, pairs, _OPTIONS))
