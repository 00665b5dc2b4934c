"""Writing tables and spreadsheets"""

import re
from collections.abc import Sequence
from pathlib import PureWindowsPath

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import files, session
from pyport.runtime.library.data import sheets
from pyport.runtime.library.data.delimited import FORMULA, delimiter_named
from pyport.runtime.library.data.options import Options
from pyport.runtime.library.data.tables import as_table
from pyport.runtime.library.data.written_names import argument_names
from pyport.runtime.registry import builtin
from pyport.runtime.tables.cells import Entry, Grid, grid_of
from pyport.runtime.values import Cell, Value, as_text, described, is_text

_COMMON = (
    "Delimiter Sheet Range WriteMode FileType Encoding QuoteStrings UseExcel AutoFitWidth "
    "PreserveFormat"
)


def _call(caller: str, args: Sequence[Value], known: str = _COMMON) -> tuple[str, Options]:
    if len(args) % 2 == 0:
        stem = argument_names(caller, len(args) + 1)[0] or caller.removeprefix("write")
        return f"{stem}.txt", Options(caller, args, known)
    file, options = as_text(args[0], f"{caller}: the name"), Options(caller, args[1:], known)
    is_sheet = options.choice("FileType", "text spreadsheet") == "spreadsheet"
    return file + ("" if PureWindowsPath(file).suffix else ".xlsx" if is_sheet else ".txt"), options


@builtin(outputs=0)
def writematrix(value: Value, *args: Value) -> None:
    _write(*_call("writematrix", args), grid_of(value, "writematrix"))


@builtin(outputs=0)
def writecell(value: Value, *args: Value) -> None:
    if type(value) is not Cell:
        raise MatlabError(f"writecell: expected a cell array, not {described(value)}")
    blocks = [_block(Cell(value.column(j), value.rows, 1)) for j in range(value.cols)]
    _write(*_call("writecell", args), _side_by_side(blocks))


@builtin(outputs=0)
def writetable(value: Value, *args: Value) -> None:
    table = as_table(value, "writetable")
    file, options = _call("writetable", args, f"{_COMMON} WriteVariableNames WriteRowNames")
    names, blocks = list(table.names), list(map(_block, table.columns))
    if options.flag("WriteRowNames") and table.row_names:
        names, blocks = ["Row", *names], [[[name] for name in table.row_names], *blocks]
    header: list[Entry] = []
    for name, block in zip(names, blocks, strict=True):
        width = len(block[0]) if block else 1
        header += [name] if width == 1 else [f"{name}_{j + 1}" for j in range(width)]
    is_added = options.text("WriteMode").lower() == "append" and files.located(file).is_file()
    has_header = options.flag("WriteVariableNames", not is_added)
    _write(file, options, [header] * has_header + _side_by_side(blocks))


def _block(column: Value) -> Grid:
    grid = grid_of(column, "writing")
    width = max(map(len, grid), default=0)
    return [row + [None] * (width - len(row)) for row in grid]


def _side_by_side(blocks: Sequence[Grid]) -> Grid:
    return [[entry for part in row for entry in part] for row in zip(*blocks, strict=True)]


def _write(file: str, options: Options, grid: Grid) -> None:
    caller = options.caller
    if file.lower().endswith(sheets.SUFFIXES):
        mode = options.choice("WriteMode", "inplace overwritesheet append replacefile")
        area = sheets.area_named(options.text("Range"), caller)
        sheets.write_sheet(caller, file, grid, options.get("Sheet", 1.0), area, mode)
        return
    if misplaced := options.keys() & {"Sheet", "Range"}:
        raise MatlabError(f"{caller}: {min(misplaced)} is for spreadsheets, and {file} is text")
    mark = delimiter_named(options.text("Delimiter", ","))
    if mark not in tuple(",;| \t"):
        raise MatlabError(f"{caller}: the delimiter must be a comma, semi, bar, space or tab")
    quoting = options.get("QuoteStrings", False)
    quotes_all = options.text("QuoteStrings") == "all" if is_text(quoting) else bool(quoting)
    if file.lower().endswith((".csv", ".tsv")):
        grid = [[_kept_as_text(file, entry) for entry in row] for row in grid]
    lines = (mark.join(_field(entry, mark, quotes_all) for entry in row) + "\n" for row in grid)
    encoding = options.text("Encoding", "utf-8")
    try:
        data = "".join(lines).encode(encoding, "surrogateescape")
    except (LookupError, UnicodeError):
        raise MatlabError(f"{caller}: this text cannot be written as {encoding}") from None
    files.write(caller, file, data, options.choice("WriteMode", "overwrite append") == "append")


def _kept_as_text(file: str, entry: Entry) -> Entry:
    if type(entry) is not str or not FORMULA.match(entry) or re.fullmatch(r"[-+][-+\d.e]*", entry):
        return entry
    session.current().notice(f"note: in {file}, a ' is put before text that looks like a formula")
    return f"'{entry}"


def _field(entry: Entry, mark: str, quotes_all: bool) -> str:
    if entry is None:
        return ""
    if isinstance(entry, str):
        needs_quotes = quotes_all or any(c in entry for c in f'{mark}"\r\n')
        return '"{}"'.format(entry.replace('"', '""')) if needs_quotes else entry
    if isinstance(entry, int):
        return str(int(entry))
    spelled = f"{entry.real:.15g}" + (f"{entry.imag:+.15g}i" if type(entry) is complex else "")
    return spelled.replace("inf", "Inf").replace("nan", "NaN")


@builtin(quiet=True)
def xlswrite(name: Value, value: Value, sheet: Value = 1.0, area: Value = None) -> Value:
    file = as_text(name, "xlswrite: the name")
    if area is None and is_text(sheet) and ":" in as_text(sheet, "xlswrite"):
        sheet, area = 1.0, sheet
    if not file.lower().endswith(sheets.SUFFIXES) and PureWindowsPath(file).suffix:
        raise UnsupportedError(f"xlswrite of {file} is not supported: use writematrix or writecell")
    where = sheets.area_named("" if area is None else as_text(area, "xlswrite"), "xlswrite")
    file += "" if PureWindowsPath(file).suffix else ".xls"
    sheets.write_sheet("xlswrite", file, grid_of(value, "xlswrite"), sheet, where, "inplace")
    return True
