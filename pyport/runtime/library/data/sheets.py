"""Spreadsheets as grids of cells, on openpyxl and, for the old ``.xls``, xlrd."""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import files, session
from pyport.runtime.library.data.packages import package
from pyport.runtime.tables.cells import Entry, Grid
from pyport.runtime.values import MAX_LISTED, Value, as_int, as_text, checked_length, is_text

SUFFIXES = (".xlsx", ".xls", ".xlsm", ".xltx", ".xltm", ".xlsb", ".ods")

_CORNER = r"\$?([A-Z]{0,3})\$?([1-9][0-9]{0,6})?"
_RANGE = re.compile(f"{_CORNER}(:{_CORNER})?")
_OLD_FORMAT = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Area:
    """Counted from zero, and up to but not including its ends, which may be open."""

    top: int = 0
    left: int = 0
    bottom: int | None = None
    right: int | None = None

    def of(self, grid: Grid) -> Grid:
        return [row[self.left : self.right] for row in grid[self.top : self.bottom]]


def area_named(name: str, caller: str) -> Area:
    """``B2:D9``, ``B:D``, ``2:9``, or the first cell alone."""
    found = _RANGE.fullmatch(name.upper().replace(" ", ""))
    if not found:
        raise UnsupportedError(f"{caller}: the range '{name}' is not of the form B2:D9")
    left, right = (
        sum((ord(c) - 64) * 26**i for i, c in enumerate(reversed(letters or "")))
        for letters in (found[1], found[4])
    )
    top, bottom = int(found[2] or 1), int(found[5] or 0)
    if 0 < bottom < top or 0 < right < left:
        raise MatlabError(f"{caller}: the range '{name}' ends before it starts")
    return Area(top - 1, max(left - 1, 0), bottom or None, right or None)


def is_workbook(caller: str, file: str) -> bool:
    return files.read(caller, file).startswith((b"PK\3\4", _OLD_FORMAT))


@contextmanager
def _reading(caller: str, file: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (MatlabError, MemoryError):
        raise
    except Exception as error:  # each library has many errors for a file that is not its kind
        raise MatlabError(
            f"{caller}: {file} is damaged, locked, or not an .xlsx or .xls workbook ({error})"
        ) from None


def _workbook(caller: str, file: str, **how: bool) -> Any:
    data = files.read(caller, file)
    if data.startswith(_OLD_FORMAT):
        xlrd = package("xlrd", "an .xls file")
        return xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
    if (
        sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        > 8 * MAX_LISTED
    ):
        raise UnsupportedError(f"{file} unpacks to more than {8 * MAX_LISTED:,} bytes")
    return package("openpyxl", "a spreadsheet").load_workbook(io.BytesIO(data), **how)


def _names(book: Any) -> list[str]:
    return book.sheet_names() if hasattr(book, "nsheets") else [s.title for s in book.worksheets]


def sheet_names(caller: str, file: str) -> list[str]:
    with _reading(caller, file):
        return _names(_workbook(caller, file, read_only=True))


def _place(names: list[str], sheet: Value, caller: str) -> int | None:
    if not is_text(sheet):
        place = as_int(sheet, f"{caller}: the sheet") - 1
        return place if 0 <= place < len(names) else None
    lowered, name = [name.lower() for name in names], as_text(sheet, caller).lower()
    return lowered.index(name) if name in lowered else None


def read_sheet(caller: str, file: str, sheet: Value) -> Grid:
    with _reading(caller, file):
        book = _workbook(caller, file, read_only=True, data_only=True)
        place = _place(_names(book), sheet, caller)
        if place is None:
            raise MatlabError(f"{caller}: {file} has no such sheet, only {', '.join(_names(book))}")
        if hasattr(book, "nsheets"):
            rows = book.sheet_by_index(place).get_rows()
            return [[_old_entry(cell, book.datemode) for cell in row] for row in rows]
        grid = _rows(book.worksheets[place])
        if any(None in row for row in grid):
            written = _rows(_workbook(caller, file, read_only=True).worksheets[place])
            pairs = (
                p for a, b in zip(grid, written, strict=False) for p in zip(a, b, strict=False)
            )
            if any(value is None and formula is not None for value, formula in pairs):
                session.current().notice(f"note: {file} has formulas with no value; they are blank")
        return grid


def _rows(sheet: Any) -> Grid:
    sheet.reset_dimensions()  # some programs write a wrong size
    grid, count = [], 0
    for row in sheet.iter_rows(values_only=True):
        count = checked_length(count + len(row))
        grid.append(list(map(_entry, row)))
    return grid


def _entry(value: Any) -> Entry:
    if isinstance(value, datetime.datetime | datetime.date | datetime.time | datetime.timedelta):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, str):
        return {"Inf": math.inf, "-Inf": -math.inf, "": None}.get(value, value)
    return float(value) if type(value) is int else value


def _old_entry(cell: Any, datemode: int) -> Entry:
    xlrd = package("xlrd", "an .xls file")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return _entry(xlrd.xldate_as_datetime(cell.value, datemode))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    return None if cell.ctype == xlrd.XL_CELL_ERROR else _entry(cell.value)


def write_sheet(caller: str, file: str, grid: Grid, sheet: Value, area: Area, mode: str) -> None:
    """``mode`` is MATLAB's WriteMode. The other sheets of the file are kept."""
    openpyxl = package("openpyxl", "a spreadsheet")
    if file.lower().endswith(".xls"):
        session.current().notice(f"note: the old .xls cannot be written, so {file} is {file}x")
        file += "x"
    elif not file.lower().endswith(".xlsx"):
        raise UnsupportedError(f"{caller}: of spreadsheets, only .xlsx can be written")
    is_new = not files.writable_path(file).is_file() or mode == "replacefile"
    with _reading(caller, file):
        book = openpyxl.Workbook() if is_new else _workbook(caller, file)
    if is_new:
        book.active.title = as_text(sheet, caller) if _is_title(sheet, caller) else "Sheet1"
    page = _page(book, sheet, caller)
    if mode == "overwritesheet":
        page.delete_rows(1, page.max_row)
    is_used = page.max_row > 1 or any(cell.value is not None for cell in page[1])
    top = page.max_row if mode == "append" and is_used else area.top
    rows = grid[: None if area.bottom is None else area.bottom - area.top]
    if top + len(rows) > 2**20 or area.left + max(map(len, rows), default=0) > 2**14:
        raise MatlabError(f"{caller}: a sheet has only 1,048,576 rows and 16,384 columns")
    for i, row in enumerate(rows, top + 1):
        kept = row[: None if area.right is None else area.right - area.left]
        for j, entry in enumerate(kept, area.left + 1):
            _fill(page.cell(i, j), entry)
    for cell in (cell for each in book.worksheets for row in each.iter_rows() for cell in row):
        if isinstance(cell.value, float):
            cell.value, cell.data_type = repr(cell.value), "n"  # openpyxl keeps only 16 digits
    buffer = io.BytesIO()
    book.save(buffer)
    files.write(caller, file, buffer.getvalue())


def _is_title(sheet: Value, caller: str) -> bool:
    if is_text(sheet) and not re.fullmatch(r"[^][:\\/?*]{1,31}", as_text(sheet, caller)):
        raise MatlabError(f"{caller}: a sheet's name has 1 to 31 characters, and none of :\\/?*[]")
    return is_text(sheet)


def _page(book: Any, sheet: Value, caller: str) -> Any:
    place = _place(_names(book), sheet, caller)
    if place is not None:
        return book.worksheets[place]
    if _is_title(sheet, caller):
        return book.create_sheet(as_text(sheet, caller))
    if not 1 <= (number := as_int(sheet, caller)) <= 1000:
        raise MatlabError(f"{caller}: a sheet's number must be from 1 to 1000")
    while len(book.worksheets) < number:
        book.create_sheet(f"Sheet{len(book.worksheets) + 1}")
    return book.worksheets[-1]


def _fill(cell: Any, entry: Entry) -> None:
    if isinstance(entry, complex):
        entry = f"{entry.real:.15g}{entry.imag:+.15g}i" if entry.imag else entry.real
    if isinstance(entry, float) and not math.isfinite(entry):
        entry = None if math.isnan(entry) else "Inf" if entry > 0 else "-Inf"
    if isinstance(entry, str):
        cell.value = re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\udc80-\udcff]", "\ufffd", entry)
        cell.data_type = "s"  # or "=..." would be a formula
    else:
        cell.value = entry
