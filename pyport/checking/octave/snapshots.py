"""The engine's values in the form that Octave's are read in."""

from typing import Any

from pyport.checking.octave.values import Value
from pyport.runtime import units, values
from pyport.runtime.calls.functions import Handle
from pyport.runtime.lazy import np
from pyport.runtime.storage import is_complex
from pyport.runtime.vpa import to_float


def snapshot(value: Any) -> Value:
    if values.class_of(value) == "string" and values.shape(value) == (1, 1):
        value = values.unquoted(value)  # the nearest that Octave has
    kind, shape = values.class_of(value), values.shape(value)
    if values.is_text(value) and value.rows == 1:  # Octave holds bytes
        data = units.for_file(units.raw(value.data))
        return Value(kind, (1, len(data)), tuple(map(float, data)))
    if isinstance(value, Handle):
        return Value(kind, shape, tuple(value.source().encode(errors="surrogateescape")))
    if type(value) is values.Sparse:
        entries = value.matrix.tocoo()
        numbers = np.stack([entries.row + 1.0, entries.col + 1.0, entries.data], 1).ravel()
        return Value(f"sparse {_complex(value)}{kind}", shape, tuple(numbers.tolist()))
    if type(value) is values.Dense:
        array = value.array * 1.0 if kind == values.LOGICAL else value.array
        return Value(_complex(value) + kind, shape, tuple(array.ravel("F").tolist()))
    if isinstance(value, values.Object) and not isinstance(value, values.Array | values.Struct):
        return Value(kind, shape)
    array = values.as_array(value, "verify")
    if isinstance(array, values.StructArray):
        members = (element.fields[name] for element in array.data for name in array.names)
        return Value(kind, shape, tuple(map(snapshot, members)), array.names)
    convert = snapshot if isinstance(array, values.Cell) else to_float
    return Value(kind, shape, tuple(map(convert, array.data)))


def _complex(value: Any) -> str:
    return "complex " if is_complex(value) else ""
