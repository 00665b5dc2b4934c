"""Reading tables and spreadsheets"""

import math
import re
from collections.abc import Sequence
from pathlib import PureWindowsPath

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import files, session
from pyport.runtime.lazy import np
from pyport.runtime.library.data import sheets
from pyport.runtime.library.data.delimited import Numeral, read_grid
from pyport.runtime.library.data.headers import evened, is_missing, parted, trimmed
from pyport.runtime.library.data.options import Options
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.storage import stored
from pyport.runtime.tables.cells import Entry, Grid, cells_in, is_number, numbers_in, word_column
from pyport.runtime.tables.table import Table, distinct
from pyport.runtime.values import EMPTY, Value, as_int, as_matrix, as_text, is_text, text

OPTIONS = (
    "Delimiter NumHeaderLines HeaderLines Range Sheet FileType Encoding DecimalSeparator "
    "ThousandsSeparator TreatAsMissing CommentStyle UseExcel"
)
TABLE_OPTIONS = "ReadVariableNames ReadRowNames VariableNamingRule PreserveVariableNames TextType"


def _found(file: str) -> str:
    """A name may leave out its suffix. What was written as .xls is an .xlsx."""
    endings = (
        [""] if PureWindowsPath(file).suffix else ["", ".txt", ".csv", ".dat", ".xls", ".xlsx"]
    )
    endings += ["x"] * file.lower().endswith(".xls")
    return next((file + e for e in endings if files.found_path(file + e).is_file()), file)


def _area(options: Options) -> sheets.Area:
    given = options.get("Range", text(""))
    if is_text(given):
        return sheets.area_named(options.text("Range"), options.caller)
    bounds = [as_int(x, "Range") for x in as_matrix(given, "Range").data]
    if len(bounds) not in (1, 2, 4) or min(bounds) < 1:
        raise MatlabError(f"{options.caller}: Range is text, or 1, 2 or 4 numbers from 1")
    top, left, *ends = [*bounds, 1][: max(len(bounds), 2)]
    return sheets.Area(top - 1, left - 1, *ends)


def _grid(file: str, options: Options) -> tuple[Grid, bool]:
    """The cells that are asked for, and whether the call says where they start."""
    area, skipped = _area(options), options.count("NumHeaderLines") + options.count("HeaderLines")
    if sheets.is_workbook(options.caller, file):
        grid = sheets.read_sheet(options.caller, file, options.get("Sheet", 1.0))
        grid = grid if "Range" in options else grid[:skipped] + trimmed(grid[skipped:])
    else:
        grid = read_grid(file, options, skipped + area.top)
    grid = area.of(grid[skipped:])
    if area.bottom is not None and area.right is not None:
        grid += [[]] * min(area.bottom - area.top - len(grid), 2**20)
        return evened(grid, area.right - area.left), True
    is_told = bool(options.keys() & {"NumHeaderLines", "HeaderLines"}) or area.top > 0
    return evened([row for row in grid if any(cell is not None for cell in row)]), is_told


def _numbers(file: str, grid: Grid) -> Value:
    for row in grid:
        for entry in row:
            if not is_number(entry) and not is_missing(entry):
                session.current().notice(
                    f"note: {file} has text, such as {entry!r}; it is NaN here"
                )
                return numbers_in(grid, len(row))
    return numbers_in(grid, len(grid[0])) if grid else EMPTY


@builtin()
def readmatrix(name: Value, *args: Value) -> Value:
    options = Options("readmatrix", args, f"{OPTIONS} OutputType")
    file = _found(as_text(name, "readmatrix: the name"))
    options.choice("OutputType", "double")
    grid, is_told = _grid(file, options)
    return _numbers(file, grid if is_told else parted(file, grid)[1])


@builtin()
def readcell(name: Value, *args: Value) -> Value:
    grid, _ = _grid(_found(as_text(name, "readcell: the name")), Options("readcell", args, OPTIONS))
    return cells_in(grid, len(grid[0]) if grid else 0, math.nan)


@builtin()
def readtable(name: Value, *args: Value) -> Value:
    options = Options("readtable", args, f"{OPTIONS} {TABLE_OPTIONS}")
    file = _found(as_text(name, "readtable: the name"))
    grid, is_told = _grid(file, options)
    header, body = parted(file, grid, is_told, of_table=True)
    if "ReadVariableNames" in options and options.flag("ReadVariableNames") != bool(header):
        is_first = bool(header) and (header is grid[0] or is_told)
        if not header:
            header, body = (body[0], body[1:]) if body else ([], [])
        else:
            has_numbers = any(is_number(entry) for row in body for entry in row)
            header, body = [], grid if is_first and (is_told or not has_numbers) else body
    entries = list(zip(*body, strict=True)) or [()] * len(header)
    names = [spelled(entry) for entry in header] or [""] * len(entries)
    row_names: list[str] = []
    if options.flag("ReadRowNames") and entries:
        row_names, names = list(map(spelled, entries.pop(0))), names[1:]
    rule = options.choice("VariableNamingRule", "modify preserve")
    if rule == "modify" and not options.flag("PreserveVariableNames"):
        valid = list(map(valid_name, names))
        if valid != names:
            changed = ", ".join(new for old, new in zip(names, valid, strict=True) if old != new)
            session.current().warning(
                f"readtable: headers were changed to make valid names: {changed}",
                "MATLAB:table:ModifiedAndSavedVarnames",
            )
        names = valid
    as_strings = options.choice("TextType", "char string") == "string"
    columns = [_column(file, column, as_strings) for column in entries]
    builtins()["table"]  # loads what the other built-ins do with one
    return Table(distinct([n or f"Var{j + 1}" for j, n in enumerate(names)]), columns, row_names)


def valid_name(header: str) -> str:
    """As MATLAB's makeValidName gives it: ``f (best)`` is ``f_best_``."""
    name = re.sub(r"\s+([a-z])?", lambda found: (found[1] or "").upper(), header.strip())
    name = re.sub(r"\W", "_", name, flags=re.ASCII)
    return (name if not name or name[0].isalpha() else f"x{name}")[:63]


def spelled(entry: Entry) -> str:
    if isinstance(entry, Numeral):
        return entry.spelling
    return "" if entry is None else f"{entry:.15g}" if type(entry) is float else str(entry)


def _column(file: str, entries: Sequence[Entry], as_strings: bool) -> Value:
    if entries and all(type(entry) is bool for entry in entries):
        return stored(np.array(entries).reshape(-1, 1))
    present = [entry for entry in entries if not is_missing(entry)]
    if 2 * sum(map(is_number, present)) > len(present) or not present:
        return _numbers(file, [[entry] for entry in entries]) if entries else numbers_in([], 1)
    words = word_column(list(map(spelled, entries)))
    return builtins()["string"].one(words) if as_strings else words


@builtin()
def xlsread(name: Value, sheet: Value = 1.0, area: Value = None, *, nargout: int = 1) -> Value:
    file = _found(as_text(name, "xlsread: the name"))
    if area is None and is_text(sheet) and ":" in as_text(sheet, "xlsread"):
        sheet, area = 1.0, sheet
    if is_text(sheet) and not sheet.data:
        sheet = 1.0
    if not is_text(sheet) and as_int(sheet, "xlsread: the sheet") == -1:
        raise UnsupportedError("xlsread cannot ask for a selection in Excel: give the range")
    where = "" if area is None else as_text(area, "xlsread: the range")
    if sheets.is_workbook("xlsread", file):
        grid = sheets.read_sheet("xlsread", file, sheet)
    else:
        grid = read_grid(file, Options("xlsread", (), ""))
    if where:  # one cell is that cell alone here, and not a corner
        part = sheets.area_named(where if ":" in where else f"{where}:{where}", "xlsread")
        grid = evened(part.of(grid))
    else:
        grid = trimmed(grid)
    numbers = trimmed([[entry if is_number(entry) else None for entry in row] for row in grid])
    result = numbers_in(numbers, len(numbers[0])) if numbers else EMPTY
    if nargout <= 1:
        return result
    words = trimmed([[entry if type(entry) is str else None for entry in row] for row in grid])
    return (
        result,
        cells_in(words, len(words[0]) if words else 0, text("")),
        cells_in(grid, len(grid[0]) if grid else 0, math.nan),
    )


@builtin()
def sheetnames(name: Value) -> Value:
    names = sheets.sheet_names("sheetnames", _found(as_text(name, "sheetnames: the name")))
    return builtins()["string"].one(word_column(names))
