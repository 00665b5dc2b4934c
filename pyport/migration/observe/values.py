"""The engine's values, as a migration sees them. Only this file knows how they are stored."""

from typing import Any

import numpy as np

from pyport.errors import PyportError
from pyport.migration.comparable import converter
from pyport.migration.forms import (
    CELL,
    EMPTY,
    FUNCTION,
    MATRIX,
    STRUCT,
    TEXT,
    Form,
    form_of_shape,
)
from pyport.runtime import values
from pyport.runtime.calls.exchange import as_ndarray, from_python, to_python
from pyport.runtime.calls.functions import Handle
from pyport.runtime.precise import has_digits
from pyport.runtime.solvers.usage import is_solvers_own
from pyport.runtime.values import Value

_FORMS = {"function_handle": FUNCTION, "inline": FUNCTION, "MException": Form.ERROR}
_FORMS |= {"inputParser": Form.ERROR}  # like an error, it has no value to compare
_FORMS |= {"table": Form.TABLE, "symfun": Form.SYMBOL_FUNCTION}


def outline(value: Value) -> tuple[Form, tuple[int, ...], str]:
    """Its form, its shape and its class."""
    kind, shape = values.class_of(value), values.shape(value)
    match kind:
        case "char":
            return TEXT if shape[0] <= 1 else Form.LINES, shape, kind
        case "string":
            return TEXT if shape == (1, 1) else Form.STRINGS, shape, kind
        case "cell":
            return Form.CELL_GRID if min(shape) > 1 else CELL, shape, kind
        case "struct":
            return STRUCT if shape == (1, 1) else Form.STRUCTS, shape, kind
    if kind == "sym" or (kind == "double" and has_digits(value)):  # vpa's numbers are SymPy's too
        return (form_of_shape(shape) & ~EMPTY or MATRIX).symbolic(), shape, kind
    if type(value) is values.Sparse and 1 not in shape:
        return Form.SPARSE, shape, kind
    return _FORMS.get(kind) or form_of_shape(shape), shape, kind


def entries(value: Value) -> Any:
    """A numeric value as an array of its own."""
    if type(value) is values.Sparse:
        return value.matrix.toarray()
    array = np.array(as_ndarray(value))
    return array.astype(float) if array.dtype == object else array


def plain(value: Value) -> Any:
    """As a `Recording` holds it."""
    try:
        form, _, kind = outline(value)
    except PyportError:
        return None  # a result that the engine withholds
    if isinstance(value, Handle) or form is Form.ERROR or is_solvers_own(value):
        return None
    if (convert := converter(kind, "engine")) is not None:
        return convert(value)
    if form is Form.SPARSE:
        return value.matrix
    if form in TEXT | Form.LINES | Form.STRINGS:
        return to_python(value)
    if form is STRUCT:
        return {name: plain(item) for name, item in value.fields.items()}
    if form is Form.CELL_GRID:
        return [[plain(item) for item in row] for row in as_ndarray(value)]
    if form in CELL | Form.STRUCTS:
        return [plain(item) for item in as_ndarray(value).ravel(order="F")]
    return entries(value)


def to_engine(array: Any) -> Value:
    """A 1-D array becomes a column."""
    if hasattr(array, "toarray"):
        return from_python(array * 1.0, None)
    array = np.asarray(array)
    array = array if array.dtype.kind in "fc" else array.astype(float)
    is_double = array.dtype in (float, complex)
    return from_python(array.item() if is_double and not array.ndim else np.atleast_1d(array), None)
