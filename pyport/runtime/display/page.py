"""The lines of an echo: names, blank lines, indentation and the splitting of wide matrices."""

from pyport.errors import UnsupportedError
from pyport.runtime.calls.functions import Handle, Inline
from pyport.runtime.display.numbers import Layout, matrix_layout, scalar_text
from pyport.runtime.display.settings import settings
from pyport.runtime.formats.characters import raw_rows, readable
from pyport.runtime.values import (
    CHAR,
    DIAGONAL,
    ESCAPED,
    LOGICAL,
    SCALARS,
    CaughtError,
    Cell,
    Matrix,
    Struct,
    StructArray,
    Value,
    class_of,
    dimensions,
    text,
)

_PAGE_WIDTH = 80
_STRUCT_LEVELS = 2  # deeper structs list their fields' types, not their values
_TYPE_NAMES = {Struct: "scalar struct", Handle: "function handle", Inline: "class"}


def echo_text(name: str, value: Value) -> str:
    """What ``name = value`` prints."""
    page = _Page()
    page.named(name, value, 0, _STRUCT_LEVELS)
    if page.settings.compact and len(page.lines) > 1:
        page.line(0, "")
    return page.text()


def disp_text(value: Value) -> str:
    page = _Page()
    page.bare(value, 0, _STRUCT_LEVELS)
    return page.text()


class _Page:
    def __init__(self) -> None:
        self.settings = settings()
        self.lines: list[str] = []

    def text(self) -> str:
        return "\n".join([*self.lines, ""])

    def line(self, indent: int, line: str) -> None:
        self.lines.append(" " * indent + line)

    def gap(self) -> None:
        if not self.settings.compact:
            self.lines.append("")

    def named(self, name: str, value: Value, indent: int, levels: int) -> None:
        value = _as_shown(value)
        short = self.one_line(value)
        if short is not None:
            self.line(indent, f"{name} = {short}")
            return
        self.line(indent, f"{name} =")
        if type(value) is not Cell:
            self.gap()
        if type(value) is Struct:
            self.line(indent + 2, "scalar structure containing the fields:")
            self.gap()
        self.bare(value, indent, levels)
        self.gap()

    def one_line(self, value: Value) -> str | None:
        """The text of a value that goes beside its name."""
        kind = type(value)
        if kind in SCALARS:
            if kind is bool:
                return str(int(value))
            return scalar_text(float(value) if kind is int else value, self.settings)
        if kind is Matrix and value.kind is CHAR:
            return readable("".join(raw_rows(value))) if value.rows <= 1 else None
        if kind is Matrix and not value.data:
            return f"[]({dimensions(value)})"
        if kind is Cell and not value.data:
            return f"{{}}({dimensions(value)})"
        if kind is Handle and not value.source().startswith("@"):
            return f"@{value.source()}"
        return None

    def bare(self, value: Value, indent: int, levels: int) -> None:
        value = _as_shown(value)
        short = self.one_line(value)
        if short is not None:
            self.line(indent, short)
        elif type(value) is Matrix:
            self.matrix(value, indent)
        elif type(value) is Cell:
            self.cell(value, indent, levels)
        elif type(value) is Struct:
            self.fields(value, indent + 4, levels)
        elif type(value) is StructArray:
            self.line(indent + 2, f"{dimensions(value)} struct array containing the fields:")
            self.gap()
            for name in value.names:
                self.line(indent + 4, name)
        elif isinstance(value, Inline):
            self.line(indent + 2, "<class inline>")
        elif isinstance(value, Handle):
            self.line(0, value.source())
        else:
            raise UnsupportedError(f"printing a {class_of(value)} value is not supported")

    def cell(self, value: Cell, indent: int, levels: int) -> None:
        self.line(indent, "{")
        for k, item in enumerate(value.data):
            j, i = divmod(k, value.rows)
            self.named(f"[{i + 1},{j + 1}]", item, indent + 2, levels)
        self.line(indent, "}")

    def fields(self, value: Struct, indent: int, levels: int) -> None:
        for name, item in value.fields.items():
            if levels:
                self.named(name, item, indent, levels - 1)
            else:
                self.line(indent, f"{name}: {dimensions(item)} {_type_name(item)}")

    def matrix(self, value: Matrix, indent: int) -> None:
        if value.kind is CHAR:
            self.lines += map(readable, raw_rows(value))
            return
        layout = Layout(1, "g") if value.kind is LOGICAL else matrix_layout(value, self.settings)
        if value.form is DIAGONAL:
            self.line(0, "Diagonal Matrix")
            self.gap()
        width, room = layout.width + 2, _PAGE_WIDTH - indent
        # Octave splits a range as if it had no indent, yet heads it by the room that is left.
        count = max((_PAGE_WIDTH if type(value.form) is tuple else room) // width, 1)
        for first in range(0, value.cols, count):
            last = min(first + count, value.cols)
            if value.cols * width > room:
                if first:
                    self.gap()
                self.line(indent, _columns_heading(first + 1, last))
                self.gap()
            for i in range(value.rows):
                row = value.data[first * value.rows + i : last * value.rows : value.rows]
                self.line(indent + 2, "  ".join(map(layout.text, row)))


def _as_shown(value: Value) -> Value:
    if type(value) is CaughtError:
        return Struct({"message": text(value.message), "identifier": text(value.identifier)})
    return value


def _columns_heading(first: int, last: int) -> str:
    if first == last:
        return f" Column {first}:"
    return f" Columns {first} {'and' if last == first + 1 else 'through'} {last}:"


def _type_name(value: Value) -> str:
    if type(value) in SCALARS:
        return "bool" if type(value) is bool else "scalar"
    if type(value) is not Matrix:
        return _TYPE_NAMES.get(type(value)) or class_of(value)
    if value.kind is CHAR:
        return "string" if value.form is ESCAPED else "sq_string"
    if value.kind is LOGICAL:
        return "bool matrix"
    if type(value.form) is tuple:
        return "double_range"
    return "diagonal matrix" if value.form is DIAGONAL else "matrix"
