"""The lines of an echo in Octave's layout: names, blank lines, and the splitting of matrices."""

from dataclasses import replace

from pyport.errors import UnsupportedError
from pyport.runtime.algebra import classes
from pyport.runtime.algebra.operators import is_scalar
from pyport.runtime.calls.functions import Handle, Inline
from pyport.runtime.display.numbers import (
    ComplexLayout,
    Layout,
    Spelled,
    complex_layout,
    integer_layout,
    matrix_layout,
    scalar_text,
)
from pyport.runtime.display.settings import Settings, settings
from pyport.runtime.formats.characters import raw_rows
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.storage import boxed, floating, is_complex, stored
from pyport.runtime.units import readable
from pyport.runtime.values import (
    CHAR,
    DIAGONAL,
    DOUBLE,
    ESCAPED,
    LOGICAL,
    SCALARS,
    SINGLE,
    CaughtError,
    Cell,
    Dense,
    Matrix,
    Overloading,
    Sparse,
    Struct,
    StructArray,
    Value,
    as_matrix,
    checked_length,
    class_of,
    dimensions,
    form_of,
    is_numbers,
    is_text,
    text,
)

_PAGE_WIDTH = 80
_SINGLE_DIGITS = 8
_STRUCT_LEVELS = 2  # deeper structs list their fields' types, not their values
_TYPE_NAMES = {Struct: "scalar struct", Handle: "function handle", Inline: "class"}


def echo_text(name: str, value: Value) -> str:
    """What ``name = value`` prints."""
    page = _Page()
    page.named(name, value, 0, _STRUCT_LEVELS)
    if page.settings.compact and page.lines[0] == f"{name} =":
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
        value, name = _as_shown(value), name + getattr(value, "signature", "")
        short = self.one_line(value)
        if short is not None:
            self.line(indent, f"{name} = {short}")
            return
        if type(value) is Sparse and (value.shape == (1, 1) or 0 in value.shape):
            self.sparse(value, f"{' ' * indent}{name} = ")
            return
        self.line(indent, f"{name} =")
        if type(value) is not Cell:
            self.gap()
        if type(value) is Struct:
            self.line(indent + 2, "scalar structure containing the fields:")
            self.gap()
        if isinstance(value, Overloading):
            self.own_lines(value.echo_lines(), indent)
        else:
            self.bare(value, indent, levels)
        self.gap()

    def own_lines(self, lines: list[str], indent: int) -> None:
        for line in lines:
            self.line(indent if line else 0, line)

    def one_line(self, value: Value) -> str | None:
        """The text of a value that goes beside its name."""
        kind = type(value)
        if kind in SCALARS:
            if kind is bool:
                return str(int(value))
            return scalar_text(float(value) if kind is int else value, self.settings)
        if kind is Dense and value.array.size <= 1:
            if not value.array.size:
                return f"[]({dimensions(value)})"
            number, own = value.array.item(), self.settings_for(value.array)
            if type(number) is complex:
                return complex_layout([number], own).text(number)
            return scalar_text(number, own) if type(number) is float else str(number)
        if kind is Matrix and value.kind is CHAR:
            return readable("".join(raw_rows(value))) if value.rows <= 1 else None
        if kind is Matrix and not value.data:
            return f"[]({dimensions(value)})"
        if kind is Cell and not value.data:
            return f"{{}}({dimensions(value)})"
        if isinstance(value, Overloading) and len(lines := value.echo_lines()) == 1:
            return lines[0].strip()
        if kind is Handle and not value.source().startswith("@"):
            return f"@{value.source()}"
        return None

    def bare(self, value: Value, indent: int, levels: int) -> None:
        value = _as_shown(value)
        short = self.one_line(value)
        if isinstance(value, Overloading):
            self.own_lines(value.lines(), indent)
        elif short is not None:
            self.line(indent, short)
        elif type(value) is Dense and value.array.ndim > 2:
            self.pages(value.array, indent)
        elif type(value) is Matrix or type(value) is Dense:
            self.matrix(value, indent)
        elif type(value) is Sparse:
            self.sparse(value, "")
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

    def settings_for(self, array: NDArray) -> Settings:
        if not classes.is_single(array):
            return self.settings
        return replace(self.settings, precision=min(self.settings.precision, _SINGLE_DIGITS))

    def pages(self, array: NDArray, indent: int) -> None:
        checked_length(*array.shape)
        is_integer = classes.is_integer(array)
        # Pages of integers share one layout. Others each have their own.
        layout = integer_layout(array) if is_integer else None
        for k, backwards in enumerate(np.ndindex(array.shape[:1:-1])):
            name = f"ans(:,:,{','.join(str(i + 1) for i in reversed(backwards))})"
            page = stored(array[:, :, *reversed(backwards)])
            if not is_integer and (short := self.one_line(page)) is not None:
                self.line(indent, f"{name} = {short}")
                continue
            if k:
                self.gap()
            self.line(0 if is_integer else indent, f"{name} =")
            self.gap()
            self.matrix(page, indent, layout)

    def sparse(self, value: Sparse, lead: str) -> None:
        (rows, cols), entries = value.shape, value.matrix.tocoo()
        share = ""
        if rows and cols:
            percent = 100 * entries.nnz / (rows * cols)
            digits = 3 if percent == 100 else 2 + (percent > 99) + (percent > 99.9)
            share = f" [{percent if percent == 100 else min(percent, 99.99):.{digits}g}%]"
        facts = f"rows = {rows}, cols = {cols}, nnz = {entries.nnz}{share}"
        self.line(0, f"{lead}Compressed Column Sparse ({facts})")
        if share:
            self.line(0, "")
        numbers = floating(entries.data).tolist()
        for i, j, x in zip(entries.row.tolist(), entries.col.tolist(), numbers, strict=True):
            shown = self.one_line(boxed(np.array([[x]])))
            self.line(2, f"({i + 1}, {j + 1}) -> {shown}")

    def listed(self, value: Value) -> tuple[Matrix, Layout | ComplexLayout | Spelled]:
        """The entries of a matrix, whatever their class, and their layout."""
        own = self.settings
        if type(value) is Dense and value.array.dtype.char not in "d?":
            array, own = value.array, self.settings_for(value.array)
            checked_length(*array.shape)
            value = Matrix(
                array.ravel("F").tolist(), len(array), array.shape[1], DOUBLE, value.form
            )
            if classes.is_integer(array):
                return value, integer_layout(array)
            if array.dtype.kind == "c":
                return value, complex_layout(value.data, own)
        value = as_matrix(value, "printing")
        return value, Layout(1, "g") if value.kind is LOGICAL else matrix_layout(value, own)

    def matrix(self, given: Value, indent: int, common: Layout | None = None) -> None:
        if is_text(given):
            self.lines += map(readable, raw_rows(given))
            return
        value, layout = self.listed(given)
        layout = common or layout
        if self.settings.notation == "+":
            self.lines += ("".join(map(layout.text, value.row(i))) for i in range(value.rows))
            return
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
                texts = list(map(layout.text, row))
                if value.form is DIAGONAL:
                    zero = "0".rjust(layout.width)
                    texts = [each if j == i else zero for j, each in enumerate(texts, first)]
                self.line(indent + 2, "  ".join(texts))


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
    if not is_numbers(value):
        return _TYPE_NAMES.get(type(value)) or class_of(value)
    words = ["sparse"] * (type(value) is Sparse)
    words += {DOUBLE: [], SINGLE: ["float"], LOGICAL: ["bool"]}.get(name := class_of(value), [name])
    words += ["complex"] * is_complex(value) + ["diagonal"] * (form_of(value) is DIAGONAL)
    if is_text(value):
        return "string" if value.form is ESCAPED else "sq_string"
    if type(form_of(value)) is tuple:
        return "double_range"
    return " ".join([*words, "scalar" if type(value) is Dense and is_scalar(value) else "matrix"])
