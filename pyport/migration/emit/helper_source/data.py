"""Data files."""

import csv
import os
import re
import sys
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd


def from_mat(value: Any) -> Any:
    """What loadmat gives, with each struct as a SimpleNamespace and each cell as a list."""
    if isinstance(value, dict):
        return SimpleNamespace(**{k: from_mat(v) for k, v in value.items() if k[0] != "_"})
    if not isinstance(value, np.ndarray | np.void):
        return value
    if value.dtype.kind == "U":
        return "" if value.size == 0 else value.tolist()
    if isinstance(value, np.ndarray) and value.ndim > 0:
        return [from_mat(item) for item in value] if value.dtype.kind in "OV" else value
    if value.dtype.names:
        return from_mat(dict(zip(value.dtype.names, value.item(), strict=True)))
    return from_mat(value.item())


def to_mat(value: Any, has_rows: bool = False) -> Any:
    """A SimpleNamespace or a list, as savemat takes a struct or a cell."""
    if has_rows:
        items = (to_mat(item) for row in value for item in row)
        return np.fromiter(items, object).reshape(len(value), -1)
    if isinstance(value, SimpleNamespace):
        return {name: to_mat(item) for name, item in vars(value).items()}
    if not isinstance(value, list):
        return float(value) if type(value) is int else np.empty((0, 0)) if value is None else value
    if value and all(isinstance(item, SimpleNamespace) for item in value):
        fields = [(name, object) for name in vars(value[0])]
        return np.array([tuple(to_mat(item).values()) for item in value], fields)
    return np.fromiter(map(to_mat, value), object, len(value))


def spread_columns(table: Any) -> Any:
    """The table, with a column x of arrays as the columns x_1, x_2 and so on."""
    columns = {}
    for name, column in table.items():
        if len(column) > 0 and np.ndim(column.iloc[0]) > 0:
            parts = np.vstack(column.tolist()).T
            columns.update({f"{name}_{j + 1}": part for j, part in enumerate(parts)})
        else:
            columns[name] = column
    return pd.DataFrame(columns, index=table.index)


def write_sheet(table: Any, path: str, sheet_name: Any = 0, **options: Any) -> None:
    """Like table.to_excel, but the rest of the workbook stays, and text is never a formula."""
    how = {"mode": "a", "if_sheet_exists": "overlay"} if os.path.exists(path) else {}
    with pd.ExcelWriter(path, engine="openpyxl", **how) as writer:
        while isinstance(sheet_name, int) and len(writer.sheets) <= sheet_name:
            writer.book.create_sheet(f"Sheet{len(writer.sheets) + 1}")
        name = list(writer.sheets)[sheet_name] if isinstance(sheet_name, int) else sheet_name
        table.to_excel(writer, sheet_name=name, **options)
        texts = {
            x for x in [*table.columns, *table.index, *table.to_numpy().flat] if type(x) is str
        }
        for row in writer.sheets[name].iter_rows():
            for cell in row:
                if cell.value in texts:
                    cell.data_type = "s"


def sheet_cells(path: str, sheet_name: Any = 0, only_text: bool = False) -> Any:
    """A sheet as a list of rows, less the blank ones around it. With only_text, numbers too
    count as blank."""
    cells = pd.read_excel(path, sheet_name, header=None, dtype=object)
    is_used = cells.map(lambda cell: isinstance(cell, str)) if only_text else cells.notna()
    rows, cols = np.nonzero(is_used.to_numpy())
    if len(rows) == 0:
        return []
    cells = cells.where(is_used, "") if only_text else cells
    return cells.iloc[min(rows) : max(rows) + 1, min(cols) : max(cols) + 1].to_numpy().tolist()


def text_cells(path: str, delimiter: str, encoding: str) -> Any:
    """A delimited file as a list of rows of numbers and text. A blank is NaN."""

    def cell(text: str) -> Any:
        try:
            return float(text or "nan")
        except ValueError:
            return text

    with open(path, encoding=encoding, newline="") as file:
        rows = [
            row for row in csv.reader(file, delimiter=delimiter, skipinitialspace=True) if any(row)
        ]
    width = max(map(len, rows))
    return [[cell(text.strip()) for text in row + [""] * (width - len(row))] for row in rows]


def listing(folder: str) -> Any:
    """What is in the folder, with . and .. as MATLAB's dir has them."""
    entries = []
    for name in sorted([".", "..", *os.listdir(folder)]):
        path = os.path.join(folder, name)
        size = 0 if os.path.isdir(path) else os.path.getsize(path)
        place = os.path.abspath(folder)
        entries.append(
            SimpleNamespace(name=name, folder=place, bytes=size, isdir=os.path.isdir(path))
        )
    return entries


def fgetl(file: Any) -> Any:
    """The next line without its line break, or -1 at the end of the file."""
    line = file.readline()
    return line.removesuffix("\n") if line else -1


def at_end(file: Any) -> bool:
    """Whether nothing is left to read."""
    place = file.tell()
    is_empty = not file.read(1)
    file.seek(place)
    return is_empty


def scan_numbers(file: Any, count: float = np.inf) -> Any:
    """The next numbers in the file, up to count of them or to the first other text."""
    start, text = file.tell(), file.read()
    number = re.compile(r"(?i)[\s,;]*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf|nan))")
    numbers: list[float] = []
    at = 0
    while len(numbers) < count and (found := number.match(text, at)):
        numbers.append(float(found[1]))
        at = found.end()
    file.seek(start)
    file.read(at)
    return np.array(numbers)


class Diary:
    """Standard output, which also adds all that is printed to a file."""

    def __init__(self, screen: Any, path: str) -> None:
        self.screen, self.path = screen, path
        self.write("")

    def write(self, text: str) -> int:
        with open(self.path, "a", encoding="utf-8") as file:
            file.write(text)
        return self.screen.write(text)

    def flush(self) -> None:
        self.screen.flush()


def diary(word: str) -> None:
    """Copy what is printed to the file of this name, until diary("off"). "on" goes on with it."""
    if isinstance(sys.stdout, Diary):
        sys.stdout = sys.stdout.screen
    if word != "off":
        path = vars(diary).get("path", "diary") if word == "on" else os.path.abspath(word)
        vars(diary)["path"] = path
        sys.stdout = Diary(sys.stdout, path)
