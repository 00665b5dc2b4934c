"""The kinds of value that need different Python."""

from enum import Flag, auto
from functools import reduce
from operator import or_


class Form(Flag):
    """A set of them, since a variable may hold one kind or another: ``a in b`` is inclusion."""

    SCALAR = auto()  # a Python or NumPy number
    ROW = auto()  # a 1-D array, as is a column; only the types know which
    COLUMN = auto()
    MATRIX = auto()  # a 2-D array, even when it happens to have one row
    BLOCK = auto()  # an array of more dimensions
    SPARSE = auto()  # one of SciPy's sparse arrays
    EMPTY = auto()  # [], a 1-D array with no entries
    TEXT = auto()  # a str
    LINES = auto()  # a character matrix: a list of str
    FUNCTION = auto()
    STRUCT = auto()  # a SimpleNamespace
    STRUCTS = auto()  # a list of them
    CELL = auto()  # a list
    CELL_GRID = auto()  # a list of rows
    GRAPHIC = auto()  # one of matplotlib's objects
    ERROR = auto()
    FILE = auto()
    STRINGS = auto()  # a string array: a list of str
    TABLE = auto()  # a DataFrame
    SYMBOL = auto()  # a SymPy expression
    SYMBOL_ROW = auto()
    SYMBOL_COLUMN = auto()
    SYMBOL_MATRIX = auto()
    SYMBOL_FUNCTION = auto()

    def flipped(self) -> "Form":
        kept = self & ~(VECTOR | Form.SYMBOL_ROW | Form.SYMBOL_COLUMN)
        for row, column in ((ROW, COLUMN), (Form.SYMBOL_ROW, Form.SYMBOL_COLUMN)):
            kept |= (column if self & row else NOTHING) | (row if self & column else NOTHING)
        return kept

    def symbolic(self) -> "Form":
        """With each numeric form as the symbolic one of its shape."""
        return self._exchanged(_SYMBOLIC_TWINS)

    def numeric(self) -> "Form":
        return self._exchanged({twin: form for form, twin in _SYMBOLIC_TWINS.items()})

    def _exchanged(self, twins: dict["Form", "Form"]) -> "Form":
        return reduce(or_, (twins.get(form, form) for form in self), NOTHING)

    def described(self) -> str:
        return " or ".join(_WORDS.get(form, f"a {str(form.name).lower()}") for form in self)


NOTHING = Form(0)
SCALAR, ROW, COLUMN, MATRIX, EMPTY = Form.SCALAR, Form.ROW, Form.COLUMN, Form.MATRIX, Form.EMPTY
TEXT, FUNCTION, STRUCT, CELL = Form.TEXT, Form.FUNCTION, Form.STRUCT, Form.CELL
VECTOR = ROW | COLUMN
ONE_D = VECTOR | EMPTY
FLAT = SCALAR | ONE_D
ARRAY = ONE_D | MATRIX | Form.BLOCK
NUMERIC = SCALAR | ARRAY
LIST = CELL | Form.STRUCTS
CONTAINER = LIST | STRUCT | Form.CELL_GRID
SYMBOL_ARRAY = Form.SYMBOL_ROW | Form.SYMBOL_COLUMN | Form.SYMBOL_MATRIX
SYMBOLIC = Form.SYMBOL | SYMBOL_ARRAY | Form.SYMBOL_FUNCTION
_SYMBOLIC_TWINS = dict(zip(SCALAR | VECTOR | MATRIX, Form.SYMBOL | SYMBOL_ARRAY, strict=True))
# What Python changes in place, and copies with ``.copy()``.
FLAT_COPIED = ARRAY | Form.SPARSE | SYMBOL_ARRAY | Form.TABLE | Form.STRINGS

_WORDS = {
    SCALAR: "a number",
    EMPTY: "[]",
    TEXT: "text",
    Form.BLOCK: "an N-D array",
    Form.SPARSE: "a sparse matrix",
    Form.LINES: "a character matrix",
    Form.STRUCTS: "a struct array",
    Form.CELL_GRID: "a 2-D cell",
    Form.GRAPHIC: "a graphics handle",
    Form.ERROR: "an error",
    Form.STRINGS: "a string array",
    Form.SYMBOL: "a symbolic value",
    Form.SYMBOL_ROW: "a symbolic row",
    Form.SYMBOL_COLUMN: "a symbolic column",
    Form.SYMBOL_MATRIX: "a symbolic matrix",
    Form.SYMBOL_FUNCTION: "a symbolic function",
}


def form_of_shape(shape: tuple[int, ...]) -> Form:
    if len(shape) > 2:
        return Form.BLOCK
    rows, cols = shape
    if rows == 1:
        return SCALAR if cols == 1 else ROW
    return COLUMN if cols == 1 else MATRIX if rows or cols else EMPTY
