"""MATLAB's values.

A real scalar is a plain Python number, so that scalar code runs at Python's own speed: a float,
a bool (logical), a `Vpa`, or an int, which only arithmetic on two bools makes. A 1 × 1 numeric
`Matrix` or `StructArray` is never a value; `Array.unboxed` keeps that rule.

Values never change, with one exception that `assignment` explains; because of it, a new value
never shares its ``data`` list with another. ``==`` and truth on values are MATLAB's.
"""

from __future__ import annotations

from typing import Any, Final, TypeAlias

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.vpa import Vpa

Value: TypeAlias = Any
Element: TypeAlias = Any  # a float or a Vpa; logicals are 0.0 and 1.0, characters UTF-8 bytes

SCALARS: Final = frozenset({float, bool, int, Vpa})
MAX_ELEMENTS: Final = 25_000_000

# Kinds of matrix, compared by identity.
DOUBLE: Final = "double"
LOGICAL: Final = "logical"
CHAR: Final = "char"

# Forms that Octave remembers, because they change arithmetic or printing. A range's form is the
# tuple (start, step, limit).
DIAGONAL: Final = "diagonal"
ESCAPED: Final = "escaped"  # double-quoted text: its backslashes are read already


class Object:
    """Any value but a real scalar. A new type, such as a symbolic one, derives from this."""

    __slots__ = ()

    @property
    def class_name(self) -> str:
        """What ``class(x)`` gives."""
        raise NotImplementedError

    def get_field(self, name: str) -> Value:
        raise MatlabError(f"a value of class {self.class_name} cannot be indexed with .{name}")

    def with_field(self, name: str, value: Value) -> Value:
        """What a variable holds after ``variable.name = value``."""
        raise MatlabError(f"cannot set the field {name} in a value of class {self.class_name}")


class Array(Object):
    """Two dimensions, stored by columns."""

    __slots__ = ("cols", "data", "rows", "shared")

    def __init__(self, data: list[Any], rows: int, cols: int) -> None:
        self.data = data
        self.rows = rows
        self.cols = cols
        self.shared = True

    def like(self, data: list[Any], rows: int, cols: int) -> Any:
        """An array of the same class, with other entries."""
        raise NotImplementedError

    def filler(self) -> Any:
        """The entry that fills new room."""
        raise NotImplementedError

    def unboxed(self) -> Value:
        return self

    def column(self, j: int) -> list[Any]:
        return self.data[j * self.rows : (j + 1) * self.rows]

    def row(self, i: int) -> list[Any]:
        return self.data[i :: self.rows]


class Matrix(Array):
    __slots__ = ("form", "kind")

    def __init__(
        self, data: list[Element], rows: int, cols: int, kind: str = DOUBLE, form: Any = None
    ) -> None:
        self.data = data
        self.rows = rows
        self.cols = cols
        self.shared = True
        self.kind = kind
        self.form = form

    @property
    def class_name(self) -> str:
        return self.kind

    def like(self, data: list[Any], rows: int, cols: int) -> Matrix:
        return Matrix(data, rows, cols, self.kind)

    def filler(self) -> float:
        return 0.0

    def unboxed(self) -> Value:
        if len(self.data) != 1 or self.kind is CHAR:
            return self
        return self.data[0] if self.kind is DOUBLE else self.data[0] != 0

    def __repr__(self) -> str:
        if self.kind is CHAR and self.rows == 1:
            return repr(decoded(self.data))
        return f"matrix({', '.join(repr(self.row(i)) for i in range(self.rows))})"


class Cell(Array):
    __slots__ = ()
    class_name = "cell"

    def like(self, data: list[Any], rows: int, cols: int) -> Cell:
        return Cell(data, rows, cols)

    def filler(self) -> Value:
        return EMPTY


class Struct(Object):
    __slots__ = ("fields", "shared")
    class_name = "struct"

    def __init__(self, fields: dict[str, Value]) -> None:
        self.fields = fields
        self.shared = True

    def get_field(self, name: str) -> Value:
        try:
            return self.fields[name]
        except KeyError:
            raise MatlabError(
                f"structure has no member '{name}'", "Octave:invalid-indexing"
            ) from None


class StructArray(Array):
    """Its entries are Structs, each with exactly the fields ``names``."""

    __slots__ = ("names",)
    class_name = "struct"

    def __init__(self, data: list[Struct], rows: int, cols: int, names: tuple[str, ...]) -> None:
        super().__init__(data, rows, cols)
        self.names = names

    def like(self, data: list[Any], rows: int, cols: int) -> StructArray:
        return StructArray(data, rows, cols, self.names)

    def filler(self) -> Struct:
        return Struct(dict.fromkeys(self.names, EMPTY))

    def unboxed(self) -> Value:
        return self.data[0] if len(self.data) == 1 else self


class CaughtError(Object):
    """What ``catch`` binds."""

    __slots__ = ("identifier", "message")
    class_name = "MException"

    def __init__(self, message: str, identifier: str) -> None:
        self.message = message
        self.identifier = identifier

    def get_field(self, name: str) -> Value:
        if name == "message":
            return text(self.message)
        if name == "identifier":
            return text(self.identifier)
        raise UnsupportedError(f"the field {name} of a caught error is not supported")


EMPTY: Final = Matrix([], 0, 0)


def matrix(data: list[Element], rows: int, cols: int, kind: str = DOUBLE) -> Value:
    """The value with these entries, by columns: a scalar if there is just one."""
    return Matrix(data, rows, cols, kind).unboxed()


def row_vector(data: list[Element], kind: str = DOUBLE) -> Value:
    return matrix(data, 1, len(data), kind)


def column_vector(data: list[Element], kind: str = DOUBLE) -> Value:
    return matrix(data, len(data), 1, kind)


def text(string: str) -> Matrix:
    """A row of characters. As in Octave, a character is one byte of UTF-8."""
    data = [float(byte) for byte in string.encode("utf-8", "surrogateescape")]
    return Matrix(data, 1 if data else 0, len(data), CHAR)


def decoded(codes: list[Element]) -> str:
    try:
        return bytes(map(int, codes)).decode("utf-8", "surrogateescape")
    except (ValueError, OverflowError):
        raise UnsupportedError("character codes outside 0 to 255 are not supported") from None


def is_text(value: Value) -> bool:
    return type(value) is Matrix and value.kind is CHAR


def as_text(value: Value, what: str) -> str:
    """A row of characters as a str; ``what`` names it in the error."""
    if not is_text(value) or (value.rows > 1 and value.cols):
        raise MatlabError(f"{what} must be a string, not {described(value)}")
    return decoded(value.data)


def as_matrix(value: Value, what: str) -> Matrix:
    """A numeric, logical or character value as a Matrix, even if it is 1 × 1."""
    kind = type(value)
    if kind is Matrix:
        return value
    if kind is float or kind is Vpa:
        return Matrix([value], 1, 1)
    if kind is bool or kind is int:
        return Matrix([float(value)], 1, 1, LOGICAL if kind is bool else DOUBLE)
    raise MatlabError(f"{what}: expected a number or a matrix, not {described(value)}")


def as_array(value: Value, what: str) -> Array:
    if isinstance(value, Array):
        return value
    if type(value) is Struct:
        return StructArray([value], 1, 1, tuple(value.fields))
    return as_matrix(value, what)


def as_scalar(value: Value, what: str) -> Element:
    if type(value) is float:
        return value
    data = as_matrix(value, what).data
    if len(data) != 1:
        raise MatlabError(f"{what} must be a scalar, not {described(value)}")
    return data[0]


def as_int(value: Value, what: str) -> int:
    number = as_scalar(value, what)
    if number - number != 0 or number != int(number):
        raise MatlabError(f"{what} must be a whole number, not {number}")
    return int(number)


def shape(value: Value) -> tuple[int, int]:
    return (value.rows, value.cols) if isinstance(value, Array) else (1, 1)


def dimensions(value: Value) -> str:
    return "{}x{}".format(*shape(value))


def class_of(value: Value) -> str:
    if type(value) in SCALARS:
        return LOGICAL if type(value) is bool else DOUBLE
    return value.class_name


def described(value: Value) -> str:
    return f"a {dimensions(value)} {class_of(value)}"


def nonconformant(name: str, a: Value, b: Value) -> MatlabError:
    return MatlabError(
        f"{name}: nonconformant arguments (op1 is {dimensions(a)}, op2 is {dimensions(b)})",
        "Octave:nonconformant-args",
    )


def checked_size(rows: int, cols: int) -> int:
    """rows × cols. Call it before making an array whose size the program chose."""
    if max(rows * cols, rows, cols) > MAX_ELEMENTS:
        raise UnsupportedError(
            f"a {rows:.15g}x{cols:.15g} array is past the limit of {MAX_ELEMENTS:,} elements"
        )
    return rows * cols
