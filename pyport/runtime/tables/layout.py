"""A table as MATLAB prints it: each column a block of one width, centred under its name.

k      f
_    _____

1      0.5
2    0.125
"""

from collections.abc import Sequence
from unicodedata import combining, east_asian_width

from pyport.runtime.arrays.indexing import paren
from pyport.runtime.arrays.subscripts import COLON
from pyport.runtime.calls.functions import Handle
from pyport.runtime.display.settings import settings
from pyport.runtime.tables.cells import Entry, grid_of, words_of
from pyport.runtime.values import (
    LOGICAL,
    Cell,
    Overloading,
    Value,
    class_of,
    dimensions,
    is_numbers,
    is_text,
    shape,
)

_GAP = "    "
_WIDEST = 5  # columns of one variable; a wider one shows only its size


def table_lines(
    names: Sequence[str], columns: Sequence[Value], row_names: Sequence[str]
) -> list[str]:
    blocks = [["", "", *row_names]] if row_names else []
    blocks = [_left(block) for block in blocks]
    for name, column in zip(names, columns, strict=True):
        body = _block(column)
        width = max(map(_width, [name, *body]))
        blocks.append([_centred(line, width) for line in [name, "_" * width, *body]])
    heading, rule, *rows = (_GAP + _GAP.join(row) for row in zip(*blocks, strict=True))
    return [heading, rule, "", *rows, ""]


def _block(column: Value) -> list[str]:
    height, *others = shape(column)
    if is_text(column):
        return _left(words_of(column, "a table's text"))
    is_listed = is_numbers(column) or type(column) is Cell or isinstance(column, Overloading)
    if len(others) > 1 or not 0 < others[0] <= _WIDEST or not is_listed:
        return [f"1×{'×'.join(map(str, others))} {class_of(column)}"] * height
    parts = [_entries(paren("", column, COLON, j + 1.0)) for j in range(others[0])]
    return [_GAP.join(row) for row in zip(*parts, strict=True)]


def _entries(column: Value) -> list[str]:
    if type(column) is Cell:
        return _cells(column.data)
    if isinstance(column, Overloading):
        entries = (paren("", column, i + 1.0, 1.0) for i in range(column.shape[0]))
        return _left([" ".join(entry.echo_lines()).strip() for entry in entries])
    numbers = [row[0] for row in grid_of(column, "printing")]
    if class_of(column) == LOGICAL:
        return _left(["true" if flag else "false" for flag in numbers])
    return _right(list(map(_number, numbers)))


def _cells(items: Sequence[Value]) -> list[str]:
    shown: list[str] = []
    for item in items:
        if is_text(item) and item.rows == 1:
            shown.append(f"'{words_of(item, '')[0]}'")
        elif is_numbers(item) and shape(item) == (1, 1):
            shown.append(f"[{_number(grid_of(item, 'printing')[0][0])}]")
        elif class_of(item) == "string" and shape(item) == (1, 1):
            shown.append(f"[{item.echo_lines()[0]}]")
        elif isinstance(item, Handle) and item.text:
            shown.append("@" + item.text.removeprefix("@"))
        else:
            shown.append(f"{dimensions(item).replace('x', '×')} {class_of(item)}")
    width = max(map(_width, shown), default=0)
    padded = [f"[{each[1:].rjust(width - 1)}" if each[0] == "[" else each for each in shown]
    return [f"{{{each}}}" for each in _left(padded)]


def _number(number: Entry) -> str:
    assert isinstance(number, float | int | complex)
    if isinstance(number, complex):
        return (
            f"{_number(number.real)}{'-' if number.imag < 0 else '+'}{_number(abs(number.imag))}i"
        )
    if isinstance(number, int):
        return str(int(number))
    digits = 5 if settings().precision <= 5 else 15
    return f"{number + 0.0:.{digits}g}".replace("inf", "Inf").replace("nan", "NaN")


def _width(line: str) -> int:
    return len(line) + sum(
        (east_asian_width(c) in "WF") - bool(combining(c)) for c in line if c > "\x7f"
    )


def _left(lines: Sequence[str]) -> list[str]:
    width = max(map(_width, lines), default=0)
    return [line + " " * (width - _width(line)) for line in lines]


def _right(lines: Sequence[str]) -> list[str]:
    width = max(map(len, lines), default=0)
    return [line.rjust(width) for line in lines]


def _centred(line: str, width: int) -> str:
    room = width - _width(line)
    return " " * (room // 2) + line + " " * (room - room // 2)
