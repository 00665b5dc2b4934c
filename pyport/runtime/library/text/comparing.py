"""Comparing strings"""

from collections.abc import Callable

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.formats.characters import char_row, raw_rows, raw_text
from pyport.runtime.library.text.strings import iscellstr
from pyport.runtime.registry import builtin
from pyport.runtime.units import is_wide, raw, readable
from pyport.runtime.values import (
    LOGICAL,
    Cell,
    Matrix,
    Value,
    as_scalar,
    as_text,
    is_text,
    matrix,
)

_Test = Callable[[Matrix, Matrix], bool]


def _compared(name: str, test: _Test, a: Value, b: Value) -> Value:
    if type(a) is not Cell and type(b) is not Cell:
        return is_text(a) and is_text(b) and test(a, b)
    cell, other = (a, b) if type(a) is Cell else (b, a)
    if is_text(other):
        lines = list(map(char_row, raw_rows(other) or [""]))
        if len(lines) > 1 and len(cell.data) > 1:
            if len(lines) != len(cell.data):
                raise UnsupportedError(f"{name}: the rows of text and the cells differ in number")
            other = Cell(lines, cell.rows, cell.cols)
        else:
            other = Cell(lines, len(lines), 1)
        cell = Cell([_as_row(item) for item in cell.data], cell.rows, cell.cols)
    elif type(other) is not Cell:
        return False
    if len(cell.data) == 1:
        cell, other = other, cell
    if len(other.data) != 1 and (cell.rows, cell.cols) != (other.rows, other.cols):
        raise MatlabError(f"{name}: nonconformant cell arrays")
    partners = other.data * len(cell.data) if len(other.data) == 1 else other.data
    pairs = zip(cell.data, partners, strict=True)
    flags = [float(is_text(x) and is_text(y) and test(x, y)) for x, y in pairs]
    return matrix(flags, cell.rows, cell.cols, LOGICAL)


def _as_row(item: Value) -> Value:
    """Beside plain text, all of a cell's empty strings are alike."""
    return char_row("") if is_text(item) and not item.data else item


def _folded(value: Matrix) -> str | bytes:
    string = raw(value.data)
    return string.lower() if is_wide() else string.encode("latin-1").lower()


def _same(a: Matrix, b: Matrix) -> bool:
    return a.data == b.data and a.rows == b.rows and a.cols == b.cols


def _same_but_for_case(a: Matrix, b: Matrix) -> bool:
    return a.rows == b.rows and a.cols == b.cols and _folded(a) == _folded(b)


def _length(name: str, count: Value) -> int:
    length = as_scalar(count, f"{name}: N")
    if not length >= 1:
        raise MatlabError(f"{name}: N must be greater than 0")
    return int(min(length, 2**31))


@builtin()
def strcmp(a: Value, b: Value) -> Value:
    return _compared("strcmp", _same, a, b)


@builtin()
def strcmpi(a: Value, b: Value) -> Value:
    return _compared("strcmpi", _same_but_for_case, a, b)


@builtin()
def strncmp(a: Value, b: Value, count: Value) -> Value:
    n = _length("strncmp", count)
    return _compared("strncmp", lambda x, y: x.data[:n] == y.data[:n], a, b)


@builtin()
def strncmpi(a: Value, b: Value, count: Value) -> Value:
    n = _length("strncmpi", count)
    return _compared("strncmpi", lambda x, y: _folded(x)[:n] == _folded(y)[:n], a, b)


def texts(value: Value, what: str) -> list[str]:
    """The raw strings of a cell, or the one string that the value is."""
    return [raw_text(item, what) for item in (value.data if type(value) is Cell else [value])]


@builtin()
def validatestring(value: Value, choices: Value, *context: Value) -> Value:
    given = raw_text(value, "validatestring: STR")
    if not iscellstr(choices):
        raise MatlabError("validatestring: STRARRAY must be a cellstr")
    options = texts(choices, "validatestring: each choice")
    matches = [option for option in options if option.lower().startswith(given.lower())]
    shortest = min(matches, key=len, default="")
    if matches and all(match.lower().startswith(shortest.lower()) for match in matches):
        return char_row(shortest)
    caller = as_text(context[0], "FUNCNAME") if context and is_text(context[0]) else ""
    fault = "matches multiple possible values:" if matches else "does not match any of"
    listed = ", ".join(matches or options)
    raise MatlabError(f"{caller or 'validatestring'}: " + readable(f"'{given}' {fault} {listed}"))
