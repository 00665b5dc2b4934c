"""Between MATLAB's values and the plain cells of a file: numbers, logicals, text and blanks."""

import math
from collections.abc import Sequence
from typing import TypeAlias

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.formats.characters import raw_rows
from pyport.runtime.lazy import np
from pyport.runtime.storage import numeric, stored
from pyport.runtime.units import readable
from pyport.runtime.values import (
    Cell,
    Sparse,
    Value,
    as_text,
    checked_length,
    described,
    is_numbers,
    is_text,
    shape,
    text,
    unquoted,
)

Entry: TypeAlias = float | int | complex | bool | str | None
Grid: TypeAlias = list[list[Entry]]  # by rows


def is_words(value: Value) -> bool:
    """Whether this is text, a cell array of texts, or strings."""
    value = unquoted(value)
    return all(map(is_text, map(unquoted, value.data if type(value) is Cell else [value])))


def words_of(value: Value, what: str) -> list[str]:
    if type(value := unquoted(value)) is Cell:
        return [as_text(item, what) for item in value.data]
    if is_text(value):
        return [readable(row) for row in raw_rows(value)]
    raise MatlabError(f"{what} must be text, not {described(value)}")


def word_row(words: Sequence[str]) -> Cell:
    return Cell(list(map(text, words)), min(len(words), 1), len(words))


def word_column(words: Sequence[str]) -> Cell:
    return Cell(list(map(text, words)), len(words), min(len(words), 1))


def is_number(entry: Entry) -> bool:
    return entry is not None and type(entry) is not str


def grid_of(value: Value, what: str) -> Grid:
    if is_text(value := unquoted(value)):
        return [[row] for row in words_of(value, what) or [""]]
    if type(value) is Cell:
        return [
            [entry for item in value.row(i) for entry in _spread(item, what)]
            for i in range(value.rows)
        ]
    if not is_numbers(value):
        raise UnsupportedError(f"{what} of {described(value)} is not supported")
    checked_length(*shape(value))
    array = value.to_numpy() if type(value) is Sparse else numeric(value, what)
    array = array.astype(float) if array.dtype == object else array
    if array.dtype.char == "f":  # its shortest decimal, not that of the equal double
        array = array.astype(str).astype(float)
    return array.reshape((len(array), math.prod(array.shape[1:])), order="F").tolist()


def _spread(item: Value, what: str) -> list[Entry]:
    """A vector in one cell takes as many columns as it has entries."""
    columns = zip(*grid_of(item, what), strict=False)
    return [entry for column in columns for entry in column] or [None]


def numbers_in(grid: Grid, width: int) -> Value:
    """Whatever is not a number becomes NaN."""
    rows = [[entry if is_number(entry) else math.nan for entry in row] for row in grid]
    array = np.array(rows).reshape(len(grid), width)
    return stored(np.asfortranarray(array if array.dtype.kind == "c" else array.astype(float)))


def cells_in(grid: Grid, width: int, blank: Value) -> Cell:
    def value(entry: Entry) -> Value:
        if entry is None or isinstance(entry, str):
            return blank if entry is None else text(entry)
        if type(entry) is complex:
            return stored(np.array([[entry]]))
        return float(entry) if isinstance(entry, float) else entry

    return Cell([value(row[j]) for j in range(width) for row in grid], len(grid), width)
