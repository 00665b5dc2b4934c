"""MATLAB's values.

A real scalar is a plain Python number, so that scalar code runs at Python's own speed: a float,
a bool (logical), a `Vpa`, or an int, which only arithmetic on two bools makes.

Other numbers are a `Dense`, on NumPy, or a `Sparse`, on SciPy. A `Matrix` is a list: it holds
text, numbers of N digits, and real matrices so small that NumPy would be slower. `storage` hides
the difference from built-ins. No value is a 1 × 1 `StructArray`, or a 1 × 1 full array of real
doubles or logicals; ``unboxed`` and `storage.stored` keep that rule.

Values never change, with one exception that `sharing` explains; because of it, a new value never
shares its ``data`` list with another. ``==`` and truth on values are MATLAB's.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Final, TypeAlias

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.vpa import Vpa

Value: TypeAlias = Any
Shape: TypeAlias = tuple[int, ...]
Element: TypeAlias = Any  # a float or a Vpa; logicals are 0.0 and 1.0, characters UTF-8 bytes

SCALARS: Final = frozenset({float, bool, int, Vpa})
MAX_ELEMENTS: Final = 250_000_000
MAX_LISTED: Final = 25_000_000  # for what is kept as Python objects, at 32 bytes or more each
_MAX_DIMENSIONS: Final = 16
LIST_LIMIT: Final = 32  # entries; NumPy is quicker above this

# Kinds of matrix, compared by identity.
DOUBLE: Final = "double"
LOGICAL: Final = "logical"
CHAR: Final = "char"
SINGLE: Final = "single"
_CLASSES: Final = {"d": DOUBLE, "D": DOUBLE, "f": SINGLE, "F": SINGLE, "?": LOGICAL}

# Forms that Octave remembers, because they change arithmetic or printing. A range's form is the
# tuple (start, step, limit).
DIAGONAL: Final = "diagonal"
ESCAPED: Final = "escaped"  # double-quoted text: its backslashes are read already


class Object:
    """Any value but a real scalar."""

    __slots__ = ()

    @property
    def shape(self) -> Shape:
        return 1, 1

    @property
    def class_name(self) -> str:
        """What ``class(x)`` gives."""
        raise NotImplementedError

    def get_field(self, name: str) -> Value:
        raise MatlabError(f"a value of class {self.class_name} cannot be indexed with .{name}")

    def with_field(self, name: str, value: Value) -> Value:
        """What a variable holds after ``variable.name = value``."""
        raise MatlabError(f"cannot set the field {name} in a value of class {self.class_name}")


class Overloading(Object):
    """A value whose class has its own operators, subscripts and printing, as a ``sym`` has.

    It never changes. What a built-in does with one is declared with `registry.variant`.
    """

    __slots__ = ()
    rank = 0  # where two such classes meet, the higher decides

    def operate(self, name: str, *args: Value) -> Value:
        """``x + 1`` arrives as ``("plus", x, 1.0)``, and ``[x; y]`` as ``("vertcat", x, y)``."""
        raise self.refusal(name)

    def subscripted(self, mark: str, subscripts: Sequence[Value]) -> Value:
        """``x(subscripts)`` or ``x{subscripts}``; ``mark`` is the opening bracket."""
        raise self.refusal("a subscript")

    def assigned(self, old: Value, mark: str, subscripts: Sequence[Value], new: Value) -> Value:
        """``old(subscripts) = new``, where this is either. None is no variable, or a deletion."""
        raise self.refusal("assigning a part")

    def as_numbers(self, what: str) -> Value:
        """The plain array that this stands for, where a built-in wants one."""
        raise self.refusal(what)

    def lines(self) -> list[str]:
        """What ``disp`` prints."""
        raise self.refusal("printing")

    def refusal(self, what: str) -> UnsupportedError:
        return UnsupportedError(f"{what}: {described(self)} is not supported here")


def overloader(*values: Value) -> Overloading | None:
    """The one of these whose class decides what is done with them."""
    found = None
    for value in values:
        if isinstance(value, Overloading) and (found is None or value.rank > found.rank):
            found = value
    return found


class Array(Object):
    """Two dimensions, in a list by columns."""

    __slots__ = ("cols", "data", "rows", "shared")

    def __init__(self, data: list[Any], rows: int, cols: int) -> None:
        self.data = data
        self.rows = rows
        self.cols = cols
        self.shared = True

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.cols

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
        count = len(self.data)
        if 1 != count <= LIST_LIMIT or self.kind is CHAR:
            return self
        if count == 1:
            return self.data[0] if self.kind is DOUBLE else self.data[0] != 0
        if type(self.data[0]) is Vpa or (array := self.to_numpy()).dtype.char == "O":
            return self
        value = Dense(array)
        value.form, value.is_plain = self.form, self.kind is DOUBLE and self.form is not DIAGONAL
        return value

    def to_numpy(self) -> NDArray:
        try:
            array = np.array(self.data, bool if self.kind is LOGICAL else float)
        except TypeError:  # N digits
            array = np.array(self.data, object)
        return array.reshape(self.cols, self.rows).T

    def __repr__(self) -> str:
        if self.kind is CHAR and self.rows == 1:
            return repr(decoded(self.data))
        return f"matrix({', '.join(repr(self.row(i)) for i in range(self.rows))})"


class Dense(Object):
    """Numbers or logicals of any class and shape. ``array`` is best laid out by columns.

    The defaults below stand on the class, so that making one costs a single store.
    """

    is_plain = True  # real doubles in two dimensions, and not DIAGONAL: what the quick paths take
    form: Any = None
    shared = True
    room: NDArray = None  # a larger array of which this is the corner, to grow into
    # What `products` keeps for a loop. Making one of the last three marks this as shared.
    uses = 0
    transposed: Dense | None = None
    times_column: Any = None
    row_times: Any = None
    # Views for single entries, by one subscript and by two; see `arrays.parts.expose`.
    line: Any = None
    grid: Any = None

    def __init__(self, array: NDArray) -> None:
        self.array = array

    @property
    def shape(self) -> Shape:
        return self.array.shape

    @property
    def class_name(self) -> str:
        return _class_of_dtype(self.array.dtype)

    def to_numpy(self) -> NDArray:
        return self.array

    def __repr__(self) -> str:
        return f"{self.class_name}({self.array.tolist()})"


class Sparse(Object):
    """``matrix`` is SciPy's: compressed by columns, in order, with no stored zero, never changed.

    Setting an entry would move all the later ones, so single entries wait in ``pending``, by
    row and column, until the whole is next needed.
    """

    __slots__ = ("base", "pending", "shared", "solver")

    def __init__(self, matrix: Any) -> None:
        self.base = matrix
        self.pending: dict[tuple[int, int], float] = {}
        self.shared = True
        self.solver: Any = None  # the matrix that was last factored, and how to solve with it

    @property
    def matrix(self) -> Any:
        if self.pending:
            old, places = self.base.tocoo(), np.array(list(self.pending)).T
            strides = np.array([1, old.shape[0]])
            kept = ~np.isin(strides @ [old.row, old.col], strides @ places)
            entries = np.append(old.data[kept], list(self.pending.values()))
            places = np.append([old.row[kept], old.col[kept]], places, 1)
            self.base, self.pending = type(self.base)((entries, places), old.shape), {}
            self.base.eliminate_zeros()
        return self.base

    @property
    def shape(self) -> Shape:
        return self.base.shape

    @property
    def class_name(self) -> str:
        return _class_of_dtype(self.base.dtype)

    def holds_reals(self) -> bool:
        return self.base.dtype.char == "d"

    def to_numpy(self) -> NDArray:
        checked_size(*self.shape)
        return self.matrix.toarray("F")


def _class_of_dtype(dtype: Any) -> str:
    return _CLASSES.get(dtype.char) or dtype.name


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
    """Real doubles, logicals or text as a list, even if 1 × 1. Other numbers are refused."""
    kind = type(value)
    if kind is Matrix:
        return value
    if kind is float or kind is Vpa:
        return Matrix([value], 1, 1)
    if kind is bool or kind is int:
        return Matrix([float(value)], 1, 1, LOGICAL if kind is bool else DOUBLE)
    if kind is Dense or (kind is Sparse and value.shape == (1, 1)):
        array = value.to_numpy()
        if array.ndim == 2 and array.dtype.char in "d?":
            checked_length(*array.shape)
            data = array.astype(float, copy=False).ravel("F").tolist()
            return Matrix(data, len(array), array.shape[1], value.class_name, form_of(value))
    if kind is Dense or kind is Sparse:
        advice = ": use full() if it is small enough" if kind is Sparse else ""
        raise UnsupportedError(f"{what}: {described(value)} is not supported here{advice}")
    if isinstance(value, Overloading):
        return as_matrix(value.as_numbers(what), what)
    raise MatlabError(f"{what}: expected a number or a matrix, not {described(value)}")


def is_numbers(value: Value) -> bool:
    """Whether this holds numbers, logicals or characters, in any storage."""
    return type(value) in SCALARS or type(value) in (Matrix, Dense, Sparse)


def form_of(value: Value) -> Any:
    return value.form if type(value) is Matrix or type(value) is Dense else None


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
    """A count, a size or a position, whose own class does not matter."""
    is_other_class = (
        type(value) is Dense and value.shape == (1, 1) and value.array.dtype.kind != "c"
    )
    number = value.array.item() if is_other_class else as_scalar(value, what)
    if number - number != 0 or number != int(number):
        raise MatlabError(f"{what} must be a whole number, not {number}")
    return int(number)


def shape(value: Value) -> Shape:
    return value.shape if isinstance(value, Object) else (1, 1)


def count_of(value: Value) -> int:
    return len(value.data) if isinstance(value, Array) else math.prod(shape(value))


def trimmed(extents: Sequence[int]) -> Shape:
    """As MATLAB counts a shape: two dimensions at least, and no later one of 1 at the end."""
    kept = [*extents, 1, 1]
    while len(kept) > 2 and kept[-1] == 1:
        kept.pop()
    return tuple(kept)


def dimensions(value: Value) -> str:
    return "x".join(map(str, shape(value)))


def class_of(value: Value) -> str:
    if type(value) in SCALARS:
        return LOGICAL if type(value) is bool else DOUBLE
    return value.class_name


def described(value: Value) -> str:
    words = [dimensions(value), "sparse"] if type(value) is Sparse else [dimensions(value)]
    if type(value) in (Dense, Sparse):
        entries = value.array if type(value) is Dense else value.matrix
        words += ["complex"] * (entries.dtype.kind == "c")
    return f"a {' '.join(words)} {class_of(value)}"


def nonconformant(name: str, a: Value, b: Value) -> MatlabError:
    return MatlabError(
        f"{name}: nonconformant arguments (op1 is {dimensions(a)}, op2 is {dimensions(b)})",
        "Octave:nonconformant-args",
    )


def checked_size(*extents: int, limit: int = MAX_ELEMENTS) -> int:
    """Their product. Call it before making an array whose size the program chose."""
    count = math.prod(extents)
    if count > limit or max(extents) > limit:
        size = "x".join(f"{n:.15g}" for n in extents)
        raise UnsupportedError(f"a {size} array is past the limit of {limit:,} elements")
    if len(extents) > _MAX_DIMENSIONS:
        raise UnsupportedError(f"more than {_MAX_DIMENSIONS} dimensions are not supported")
    return count


def checked_length(*extents: int) -> int:
    """The same, for entries that go in a list."""
    return checked_size(*extents, limit=MAX_LISTED)
