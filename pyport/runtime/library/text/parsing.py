"""Text as numbers"""

import math
import re

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.formats.characters import raw_rows, raw_text, unescaped
from pyport.runtime.formats.scanf import UNSIGNED, number_from, scanned
from pyport.runtime.registry import builtin
from pyport.runtime.units import raw
from pyport.runtime.values import (
    CHAR,
    DOUBLE,
    EMPTY,
    ESCAPED,
    Cell,
    Element,
    Matrix,
    Value,
    as_matrix,
    checked_length,
    column_vector,
    is_text,
    matrix,
)
from pyport.runtime.vpa import complex_result, to_float

_SIGNS = r"\s*(?:[-+]\s*){0,2}"
_MAGNITUDE = rf"{UNSIGNED}|(?i:inf)|NaN"
_REAL = re.compile(rf"({_SIGNS})({_MAGNITUDE})\s*", re.ASCII)
_IMAGINARY = rf"(?:(?:{_MAGNITUDE})\s*(?:\*\s*)?)?[ij](?:\s*\*{_SIGNS}(?:{_MAGNITUDE}))?"
_COMPLEX = re.compile(rf"(?:{_SIGNS}(?:{_IMAGINARY}|{_MAGNITUDE})){{1,2}}\s*", re.ASCII)


@builtin()
def str2double(value: Value) -> Value:
    if type(value) is Cell:
        numbers = [
            _number(raw(item.data)) if is_text(item) and item.rows == 1 else math.nan
            for item in value.data
        ]
        return matrix(numbers, value.rows, value.cols)
    if is_text(value) and value.data:
        return column_vector([_number(row) for row in raw_rows(value)])
    return math.nan


def _number(string: str) -> Element:
    string = string.replace(",", "")
    match = _REAL.fullmatch(string)
    if match is None:
        if re.search("[ij](?![nN])", string) and _COMPLEX.fullmatch(string):
            raise complex_result(f"str2double of '{string}'")
        return math.nan
    number = number_from(match[2])
    if number == math.inf and match[2].lower() != "inf":
        return math.nan
    return -number if match[1].count("-") % 2 else number


@builtin()
def sscanf(string: Value, template: Value, size: Value = None, *, nargout: int = 1) -> Value:
    if not is_text(string):
        raise MatlabError("sscanf: argument STRING must be a string")
    value, total, _ = scan_results("sscanf", raw(string.data), 0, template, size)
    return (value, total) if nargout > 1 else value


def scan_results(
    name: str, source: str, start: int, template: Value, size: Value
) -> tuple[Value, float, int]:
    """The array read from a raw string, the count of conversions, and where reading stopped."""
    directives = raw_text(template, f"{name}: the template")
    if template.form is not ESCAPED:
        directives = unescaped(directives)
    rows, most = _limits(name, size)
    if not (most and directives):
        return EMPTY, 0.0, start
    found = scanned(name, source, start, directives, most)
    data = [x for item in found.items for x in item]
    kind = CHAR if found.is_text else DOUBLE
    if rows is None and most < len(data) and not found.is_text:
        rows = int(most)
    if rows is None or len(data) <= rows:
        shape = (1, len(data)) if found.is_text and rows is None else (len(data), 1)
    else:
        shape = rows, -(-len(data) // rows)
    data += [0.0] * (checked_length(*shape) - len(data))
    return Matrix(data, *shape, kind).unboxed(), float(len(found.items)), found.end


def _limits(name: str, size: Value) -> tuple[int | None, float]:
    """The number of rows asked for, if any, and the most conversions to make."""
    if size is None:
        return None, math.inf
    if is_text(size):
        raise UnsupportedError(f"{name} with the option 'C' is not supported")
    counts = [to_float(count) for count in as_matrix(size, f"{name}: the size").data]
    if len(counts) not in (1, 2) or not all(n >= 0 for n in counts) or math.inf in counts[:-1]:
        raise MatlabError(f"{name}: invalid size specification")
    return (int(counts[0]) if len(counts) == 2 else None), math.prod(counts) if all(counts) else 0
