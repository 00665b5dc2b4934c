"""A MATLAB value in the one form that is compared, whichever side made it."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass
from typing import Any

from pyport.arithmetic.base import describe
from pyport.errors import ArgumentError
from pyport.runtime.lazy import np

NUMERIC = ("double", "single", "logical", "int", "uint", "complex")  # how their classes begin
FROM_A_PLOT = -8.675309e99  # what a plotting function returns in Octave: no program computes it


@dataclass(frozen=True)
class Value:
    """Class, shape, and entries in column order.

    The entries are numbers (for text or a function, UTF-8 bytes), or values for a cell. A sparse
    matrix has the row, the column and the number of each entry that is not zero. A struct has one
    value for each field, element after element. A shape of one extent is a Python vector, which is
    neither a row nor a column.
    """

    kind: str
    shape: tuple[int, ...]
    entries: tuple[Any, ...] = ()
    fields: tuple[str, ...] = ()

    def text(self) -> str:
        return bytes(int(code) % 256 for code in self.entries).decode(errors="replace")

    def members(self) -> dict[str, Value]:
        """The fields of a 1 × 1 struct."""
        return dict(zip(self.fields, self.entries, strict=True))


def decode(line: str) -> Value:
    """The value in a line from pyport_encode.m."""
    return json.loads(line, object_hook=_decoded)


def _decoded(record: dict[str, Any]) -> Value:
    kind = record["class"]
    words = record.get("numbers", "").split()
    numbers: list[Any] = [
        int(word)
        if word.lstrip("-").isdigit() and "int" in kind
        else math.nan
        if word == "NA"
        else float(word)
        for word in words
    ]
    if "complex" in kind:
        numbers = list(map(complex, numbers[::2], numbers[1::2]))
    return Value(
        kind,
        tuple(map(int, record["size"].split())),
        tuple(record.get("items", numbers)),
        tuple(field.text() for field in record.get("fields", ())),
    )


def from_python(item: Any) -> Value:
    """Numbers become doubles, a dict a struct, and a list that is no matrix a cell."""
    if isinstance(item, str):
        codes = tuple(item.encode(errors="surrogateescape"))
        return Value("char", (min(len(codes), 1), len(codes)), codes)
    if isinstance(item, dict):
        return Value(
            "struct", (1, 1), tuple(map(from_python, item.values())), tuple(map(str, item))
        )
    if (array := _numbers(item)) is not None:
        kind = {"b": "logical", "c": "complex double"}.get(array.dtype.kind, "double")
        entries = array.astype(complex if array.dtype.kind == "c" else float).ravel(order="F")
        return Value(kind, array.shape or (1, 1), tuple(entries.tolist()))
    if isinstance(item, list | tuple):
        return Value("cell", (len(item),), tuple(map(from_python, item)))
    raise ArgumentError(
        f"{describe(item)} has no like in MATLAB: use doubles, arrays, text, lists and dicts, "
        "and Handle for a function"
    )


def _numbers(item: Any) -> Any:
    try:
        array = np.asarray(item)
    except ValueError:  # a ragged list
        return None
    return array if array.dtype.kind in "biufc" else None


def in_full(value: Value) -> Value:
    """A sparse matrix with its zeros. Any other value is as it was."""
    if not value.kind.startswith("sparse"):
        return value
    rows, cols, numbers = np.array(value.entries).reshape(-1, 3).T
    array = np.zeros(value.shape, numbers.dtype)
    array[rows.real.astype(int) - 1, cols.real.astype(int) - 1] = numbers
    return Value(value.kind.removeprefix("sparse "), value.shape, tuple(array.ravel("F").tolist()))


def to_python(value: Value) -> Any:
    """A scalar, an array, text, a list for a cell, or a dict for a struct."""
    value = in_full(value)
    if value.kind == "char":
        rows = max(value.shape[0], 1)
        lines = [Value("char", (), value.entries[row::rows]).text() for row in range(rows)]
        return lines[0] if rows == 1 else lines
    if value.kind == "cell":
        return [to_python(entry) for entry in value.entries]
    if value.kind == "struct":
        entries = map(to_python, value.entries)
        elements = [{name: next(entries) for name in value.fields} for _ in np.ndindex(value.shape)]
        return elements[0] if len(elements) == 1 else elements
    if not value.kind.startswith(NUMERIC):
        raise ArgumentError(f"a value of class {value.kind} cannot leave Octave")
    array = np.array(value.entries, dtype=bool if value.kind == "logical" else None)
    return array.item() if array.size == 1 else array.reshape(value.shape, order="F")
