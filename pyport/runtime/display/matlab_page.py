"""The lines of an echo and of ``disp``, in MATLAB's layout."""

from collections.abc import Sequence
from typing import Any

from pyport.errors import UnsupportedError
from pyport.runtime.calls.functions import Handle, Inline
from pyport.runtime.display.matlab_numbers import Columns, columns
from pyport.runtime.display.settings import settings
from pyport.runtime.formats.characters import raw_rows
from pyport.runtime.lazy import np
from pyport.runtime.storage import stored
from pyport.runtime.units import readable
from pyport.runtime.values import (
    DOUBLE,
    LOGICAL,
    CaughtError,
    Cell,
    Dense,
    Overloading,
    Sparse,
    Struct,
    StructArray,
    Value,
    as_matrix,
    checked_length,
    class_of,
    count_of,
    is_numbers,
    is_text,
    shape,
    text,
)

_PAGE_WIDTH = 79
_MOST_INLINE = 10  # entries of a row that a struct or a cell spells out
_GAP = None  # a blank line that format compact leaves out

_Lines = list[str | None]


def echo_text(name: str, value: Value) -> str:
    name += getattr(value, "signature", "")
    if type(value) is Dense and value.array.ndim > 2 and value.array.size:
        return _text(_pages(name, value))
    return _text([_GAP, f"{name} =", _GAP, *_headed(value), _GAP])


def disp_text(value: Value) -> str:
    if is_text(value):
        return _text([readable(row) for row in raw_rows(value) if row])
    if not count_of(value):
        return ""
    if isinstance(value, Overloading) and len(lines := value.lines()) == 1 == count_of(value):
        return _text([*lines])
    if type(value) is Dense and value.array.ndim > 2:
        return _text(_pages("", value))
    return _text([*_body(value), _GAP])


def _text(lines: _Lines) -> str:
    is_compact = settings().compact
    return "".join(f"{line or ''}\n" for line in lines if not (is_compact and line is _GAP))


def _size(value: Value) -> str:
    return "×".join(map(str, shape(value)))


def _headed(value: Value) -> _Lines:
    if isinstance(value, Overloading):
        lines = value.echo_lines()
        is_string = class_of(value) == "string" and count_of(value) == 1
        return [f"    {lines[0]}"] if is_string else [line or _GAP for line in lines]
    if not count_of(value) and type(value) is not StructArray:
        return [_empty(value)]
    heading = _heading(value)
    return [f"  {heading}", _GAP, *_body(value)] if heading else _body(value)


def _array_word(value: Value) -> str:
    size = shape(value)
    if not is_numbers(value) or class_of(value) in (LOGICAL, "char") or len(size) > 2:
        return "array"
    return "row vector" if size[0] == 1 else "column vector" if size[1] == 1 else "matrix"


def _empty(value: Value) -> str:
    if shape(value) == (0, 0) and class_of(value) == DOUBLE:
        return "     []"
    return f"  {_size(value)} empty {class_of(value)} {_array_word(value)}"


def _heading(value: Value) -> str:
    kind = class_of(value)
    if kind == DOUBLE or (is_text(value) and value.rows == 1):
        return ""
    if type(value) is Struct:
        return "struct with fields:" if value.fields else "struct with no fields."
    if type(value) is StructArray:
        return f"{_size(value)} {'' if value.data else 'empty '}struct array with fields:"
    if isinstance(value, Handle):
        return "   Inline function:" if type(value) is Inline else "function_handle with value:"
    if not is_numbers(value) and type(value) is not Cell:
        return f"{kind} with properties:"
    is_single = shape(value) == (1, 1) and type(value) is not Cell
    return kind if is_single else f"{_size(value)} {kind} {_array_word(value)}"


def _body(value: Value) -> _Lines:
    if is_text(value):
        return [f"    '{readable(row)}'" for row in raw_rows(value)]
    if type(value) is Sparse:
        return _sparse(value)
    if is_numbers(value):
        return _matrix(value)
    if type(value) is Cell:
        return _cell(value)
    if type(value) is Struct:
        return _fields(value.fields)
    if type(value) is CaughtError:
        return _fields({"identifier": text(value.identifier), "message": text(value.message)})
    if type(value) is StructArray:
        return [f"    {name}" for name in value.names]
    if isinstance(value, Handle):
        return [f"    {_brief(value)}"]
    if isinstance(value, Overloading):
        return [*value.lines()]
    raise UnsupportedError(f"printing a {class_of(value)} value is not supported")


def _entries(value: Value) -> list[Any]:
    checked_length(*shape(value))
    if type(value) is Dense:
        return value.array.ravel("F").tolist()
    return as_matrix(value, "printing").data


def _columns(value: Value) -> Columns:
    return columns(_entries(value), class_of(value), settings())


def _factor(exponent: int) -> _Lines:
    return [f"   1.0e{exponent:+03d} *", _GAP] if exponent else []


def _matrix(value: Value) -> _Lines:
    texts, exponent = _columns(value)
    return _factor(exponent) + _split(texts, shape(value)[0])


def _split(texts: Sequence[str], rows: int) -> _Lines:
    """Entries by columns, in as many blocks as the width of the page needs."""
    blocks, room = [[0, 0]], _PAGE_WIDTH
    for j in range(len(texts) // rows):
        width = len(texts[j * rows])
        if width > room and j > blocks[-1][0]:
            blocks.append([j, j])
            room = _PAGE_WIDTH
        blocks[-1][1], room = j + 1, room - width
    lines: _Lines = []
    for first, last in blocks:
        if len(blocks) > 1:
            span = f"Column {last}" if last == first + 1 else f"Columns {first + 1} through {last}"
            lines += [*([_GAP] if first else []), f"  {span}", _GAP]
        lines += ("".join(texts[first * rows + i : last * rows : rows]) for i in range(rows))
    return lines


def _pages(name: str, value: Dense) -> _Lines:
    """They share one layout."""
    (texts, exponent), (rows, cols, *more) = _columns(value), value.shape
    lines: _Lines = []
    for k, backwards in enumerate(np.ndindex(*more[::-1])):
        place = ",".join(str(i + 1) for i in reversed(backwards))
        page = _split(texts[k * rows * cols : (k + 1) * rows * cols], rows)
        lines += [_GAP, f"{name}(:,:,{place}) =", _GAP, *_factor(exponent), *page, _GAP]
    return lines


def _sparse(value: Sparse) -> _Lines:
    entries = value.matrix.tocoo()
    if not entries.nnz:
        return [f"   All zero sparse: {_size(value)}"]
    texts, exponent = _columns(stored(entries.data[:, None]))
    places = [f"({i + 1},{j + 1})" for i, j in zip(entries.row, entries.col, strict=True)]
    width = max(map(len, places))
    return [
        *_factor(exponent),
        *(f"   {place:>{width}}   {number}" for place, number in zip(places, texts, strict=True)),
    ]


def _fields(fields: dict[str, Value]) -> _Lines:
    width = max(map(len, fields), default=0) + 4
    return [f"{name:>{width}}: {_brief(value)}" for name, value in fields.items()]


def _cell(value: Cell) -> _Lines:
    texts = []
    for j in range(value.cols):
        items = [_in_braces(item) for item in value.column(j)]
        width = max(map(len, items))
        for item in items:
            is_number = item.startswith("[") and not item.startswith('["')
            padded = "[" + item[1:].rjust(width - 1) if is_number else item.ljust(width)
            texts.append(f"    {{{padded}}}")
    return _split(texts, value.rows)


def _in_braces(item: Value) -> str:
    brief = _brief(item)
    if brief == "[]" or "×" in brief[:12] or type(item) is Cell:
        return f"{_size(item)} {class_of(item)}"
    return brief if brief[0] in "'[@" else f"[{brief}]"


def _brief(value: Value) -> str:
    """One line, for a field or a cell."""
    size, kind = shape(value), class_of(value)
    if is_text(value) and (value.rows == 1 or size == (0, 0)):
        return "'{}'".format(readable("".join(raw_rows(value))).replace("\n", "↵"))
    if type(value) is Handle:
        return "@" + value.source().removeprefix("@")
    if type(value) is Inline:
        return value.source()
    if kind in ("string", "sym") and size == (1, 1):
        return value.echo_lines()[0].strip()
    is_short_row = len(size) == 2 and size[0] == 1 and 0 < size[1] <= _MOST_INLINE
    if is_numbers(value) and type(value) is not Sparse and is_short_row:
        each = [columns([x], kind, settings()).texts[0].strip() for x in _entries(value)]
        return each[0] if len(each) == 1 else f"[{' '.join(each)}]"
    if type(value) is Cell:
        if is_short_row and all(is_text(item) and item.rows == 1 for item in value.data):
            return f"{{{'  '.join(map(_brief, value.data))}}}"
        return f"{{{_size(value)} cell}}"
    return "[]" if size == (0, 0) and kind == DOUBLE else f"[{_size(value)} {kind}]"
