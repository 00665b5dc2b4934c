"""Numbers, logicals and characters, in their three kinds of storage."""

from __future__ import annotations

import math
from typing import Any, Final

from pyport.runtime import units
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.values.limits import LIST_LIMIT, checked_size
from pyport.runtime.values.objects import (
    CHAR,
    DIAGONAL,
    DOUBLE,
    LOGICAL,
    SCALARS,
    SINGLE,
    Element,
    Object,
    Shape,
    Value,
    shape,
)
from pyport.runtime.vpa import Vpa

_CLASSES: Final = {"d": DOUBLE, "D": DOUBLE, "f": SINGLE, "F": SINGLE, "?": LOGICAL}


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
    factors: Any = None  # what `linear` keeps, of a shared matrix
    places: Any = None  # and `subscripts`, of a shared subscript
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

    def qualities(self) -> list[str]:
        return ["complex"] * (self.array.dtype.kind == "c")

    def to_numpy(self) -> NDArray:
        return self.array

    def __repr__(self) -> str:
        return f"{self.class_name}({self.array.tolist()})"


class Sparse(Object):
    """``matrix`` is SciPy's: compressed by columns, in order, with no stored zero, never changed.

    Setting an entry would move all the later ones, so single entries wait in ``pending``, by
    row and column, until the whole is next needed.
    """

    __slots__ = ("base", "pending", "shared", "solver", "turned")

    def __init__(self, matrix: Any) -> None:
        self.base = matrix
        self.pending: dict[tuple[int, int], float] = {}
        self.shared = True
        self.solver: Any = None  # the matrix that was last factored, and how to solve with it
        self.turned: Any = None  # likewise, and its transpose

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

    def qualities(self) -> list[str]:
        return ["sparse"] + ["complex"] * (self.base.dtype.kind == "c")

    def holds_reals(self) -> bool:
        return self.base.dtype.char == "d"

    def to_numpy(self) -> NDArray:
        checked_size(*self.shape)
        matrix = self.matrix
        if matrix.shape[1] != 1:
            return matrix.toarray("F")
        column = np.zeros(matrix.shape, matrix.dtype)  # ten times as quick
        column[matrix.indices, 0] = matrix.data
        return column


def _class_of_dtype(dtype: Any) -> str:
    return _CLASSES.get(dtype.char) or dtype.name


EMPTY: Final = Matrix([], 0, 0)


def matrix(data: list[Element], rows: int, cols: int, kind: str = DOUBLE) -> Value:
    """The value with these entries, by columns: a scalar if there is just one."""
    return Matrix(data, rows, cols, kind).unboxed()


def row_vector(data: list[Element], kind: str = DOUBLE) -> Value:
    return matrix(data, 1, len(data), kind)


def column_vector(data: list[Element], kind: str = DOUBLE) -> Value:
    return matrix(data, len(data), 1, kind)


def text(string: str) -> Matrix:
    """A row of characters, as the run's dialect counts them."""
    data = [float(ord(unit)) for unit in units.raw_of(string)]
    return Matrix(data, 1 if data else 0, len(data), CHAR)


def decoded(codes: list[Element]) -> str:
    return units.readable(units.raw(codes))


def is_text(value: Value) -> bool:
    return type(value) is Matrix and value.kind is CHAR


def is_numbers(value: Value) -> bool:
    """Whether this holds numbers, logicals or characters, in any storage."""
    return type(value) in SCALARS or type(value) in (Matrix, Dense, Sparse)


def form_of(value: Value) -> Any:
    return value.form if type(value) is Matrix or type(value) is Dense else None


def count_of(value: Value) -> int:
    return len(value.data) if isinstance(value, Array) else math.prod(shape(value))
