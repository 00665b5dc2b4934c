"""pyport's side of ``verify``. It runs in a worker, on copies of the user's folders."""

import io
import os
from pathlib import Path
from typing import Any

from pyport.conformance.programs.outcome import Outcome
from pyport.conformance.values import Value
from pyport.errors import MatlabError, PyportError, UnsupportedError
from pyport.matlab.exact.program import Program
from pyport.runtime import values
from pyport.runtime.calls.functions import Handle
from pyport.runtime.lazy import np
from pyport.runtime.storage import is_complex
from pyport.runtime.vpa import to_float


def run(copies: Path, main: Path, search: list[Path]) -> Outcome:
    """Raises where pyport refuses the program, which Octave is then not given either."""
    os.chdir(main.parent)
    output = io.StringIO(newline="")
    program = Program(
        main,
        search=search,
        encoding="utf-8",
        plots=False,
        vpa=False,
        output=output,
        may_overwrite=lambda path: path.is_relative_to(copies.resolve()),
    )
    variables, error = {}, None
    try:
        variables = {name: _snapshot(value) for name, value in program.run().items()}
    except UnsupportedError as refusal:
        raise PyportError(str(refusal)) from None
    except MatlabError as failure:
        error = str(failure)
    marks = program.session.inexact, program.session.unrepeatable, program.session.unlike_octave
    return Outcome(output.getvalue(), variables, error, *(tuple(sorted(each)) for each in marks))


def _snapshot(value: Any) -> Value:
    kind, shape = values.class_of(value), values.shape(value)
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
        return Value(kind, shape, tuple(map(_snapshot, members)), array.names)
    convert = _snapshot if isinstance(array, values.Cell) else to_float
    return Value(kind, shape, tuple(map(convert, array.data)))


def _complex(value: Any) -> str:
    return "complex " if is_complex(value) else ""
