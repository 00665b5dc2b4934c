"""Where a reader's result lies in its file, so that NumPy or pandas can be told just that.

The engine detects a layout and they do not. So the result is looked for among the file's cells:

    Run 3          readmatrix gives [1 0.5; 2 0.25], which is found
    k;f            with two rows above it, so pandas gets
    1;0,5          sep=";", decimal=",", skiprows=2
    2;0,25
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pyport.migration.uses import Layout
from pyport.runtime.library.data import readers, sheets
from pyport.runtime.library.data.delimited import Numeral, TextGrid, read_grid, text_of
from pyport.runtime.library.data.headers import is_comment, is_missing
from pyport.runtime.library.data.options import Options
from pyport.runtime.tables.cells import Entry, Grid, grid_of, is_number
from pyport.runtime.tables.table import Table
from pyport.runtime.values import Struct, Value, as_text, is_text, text, unquoted

_MOST_WORDS = 4


def layout_of(reader: str, file: str, args: Sequence[Value], result: Value) -> Layout | None:
    """``args`` follow the file's name. None if the result is no block of the file's cells."""
    grid = _cells(reader, file, list(map(unquoted, args)))
    names, block = _block(result.fields["data"] if type(result) is Struct else result)
    if not block or not block[0]:
        return None
    filled = [i for i, row in enumerate(grid) if _is_filled(row)]
    plain = [i for i in filled if not is_comment(grid[i])]
    widest = max(map(len, grid))
    for rows in (plain, filled, range(len(grid))):
        for start in range(len(rows) - len(block) + 1):
            for left in range(widest - len(block[0]) + 1):
                chosen = rows[start : start + len(block)]
                if all(_fits(grid[i][left:], row) for i, row in zip(chosen, block, strict=True)):
                    found = _layout(grid, chosen, range(left, left + len(block[0])), names, block)
                    return _spelling(found, grid, file) if isinstance(grid, TextGrid) else found
    return None


def _cells(reader: str, file: str, args: list[Value]) -> Grid:
    options = Options(reader, (), "")
    if reader.startswith("read"):
        options = Options(reader, args, f"{readers.OPTIONS} {readers.TABLE_OPTIONS} OutputType")
    elif reader == "xlsread" and args:
        if not is_text(args[0]) or re.fullmatch("[^:]+", as_text(args[0], reader)):
            options["Sheet"] = args[0]
    elif reader == "csvread":
        options["Delimiter"] = text(",")
    elif reader != "load" and args and is_text(args[0]) and args[0].data:
        options["Delimiter"] = args[0]
    options.pop("TreatAsMissing", None)  # pandas must be told of those words too
    if sheets.is_workbook(reader, file):
        return sheets.read_sheet(reader, file, options.get("Sheet", 1.0))
    return read_grid(file, options, options.count("NumHeaderLines") + options.count("HeaderLines"))


def _block(result: Value) -> tuple[list[str], Grid]:
    if type(result) is not Table:
        return [], grid_of(result, "")
    columns: list[Any] = [[row[0] for row in grid_of(column, "")] for column in result.columns]
    names = list(result.names)
    if result.row_names:
        names, columns = ["", *names], [result.row_names, *columns]
    return names, list(map(list, zip(*columns, strict=True)))


def _is_filled(row: Sequence[Entry]) -> bool:
    return any(cell is not None for cell in row)


def _fits(cells: list[Entry], entries: list[Entry]) -> bool:
    """A cell with no number is NaN to most readers, and 0 to the older ones."""
    padded = [*cells, *[None] * len(entries)]
    return all(
        readers.spelled(cell) == entry
        if isinstance(entry, str)
        else cell == entry or ((entry in (0, None) or entry != entry) and not _is_real(cell))
        for cell, entry in zip(padded, entries, strict=False)
    )


def _is_real(cell: Entry) -> bool:
    return is_number(cell) and cell == cell


def _layout(
    grid: Grid, rows: Sequence[int], columns: range, names: list[str], block: Grid
) -> Layout:
    top, bottom = rows[0], rows[-1] + 1
    cells = [[*grid[i], *[None] * columns.stop][columns.start : columns.stop] for i in rows]
    is_text = [any(isinstance(row[j], str) for row in block) for j in range(len(columns))]
    among = [cell for row in cells for cell, flag in zip(row, is_text, strict=True) if not flag]
    above = next((i for i in reversed(range(top)) if _is_filled(grid[i])), 0)
    heading = list(map(readers.spelled, grid[above][columns.start : columns.stop]))
    is_named = len(heading) == len(names) and all(
        name in ("", cell) for name, cell in zip(names, heading, strict=True)
    )
    kept = set(rows)
    skipped = [grid[i] for i in range(top, len(grid)) if i not in kept and _is_filled(grid[i])]
    comments = [str(row[0])[0] for row in skipped if is_comment(row)]
    return Layout(
        top,
        columns,
        is_narrower=any(len(grid[i]) > len(columns) for i in rows),
        height=len(rows) if len(comments) < len(skipped) else None,
        header=above if is_named and top else None,
        words=tuple(sorted({cell for cell in among if isinstance(cell, str)})[:_MOST_WORDS]),
        vague=tuple(
            name
            for j, name in enumerate(names)
            if is_text[j] and any(is_number(row[j]) or is_missing(row[j]) for row in cells)
        ),
        has_blanks=None in among,
        has_blank_rows=any(
            i not in kept and not _is_filled(grid[i]) and (grid[i] or i < bottom)
            for i in range(top, len(grid))
        ),
        is_ragged=any(len(grid[i]) < columns.stop for i in rows),
        comment=min(comments, default=""),
    )


def _spelling(layout: Layout, grid: TextGrid, file: str) -> Layout:
    numerals = (cell for row in grid[layout.top :] for cell in row if isinstance(cell, Numeral))
    marks = {mark for each in numerals for mark in re.findall("[.,' ]", each.spelling)}
    content = text_of("", file) if grid.encoding.startswith("utf") else ""
    return replace(
        layout,
        delimiter=grid.delimiter,
        decimal=grid.decimal,
        thousands=min(marks - {grid.decimal}, default=""),
        encoding=grid.encoding,
        is_quoted='"' in content,
        is_spaced=grid.delimiter != " " and f"{grid.delimiter} " in content,
        has_blank_rows=layout.has_blank_rows and any(row and not _is_filled(row) for row in grid),
    )
