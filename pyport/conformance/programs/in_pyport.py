"""pyport's side of ``verify``. It runs in a worker, on copies of the user's folders."""

import io
import os
import re
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any, NamedTuple

from pyport.conformance.programs import stand_ins
from pyport.conformance.programs.directions import round_toward
from pyport.conformance.programs.outcome import Outcome
from pyport.conformance.programs.tracing import Trace, line_of
from pyport.conformance.values import Value
from pyport.errors import MatlabError, PyportError, UnsupportedError
from pyport.matlab.exact.program import Program
from pyport.runtime import session, units, values
from pyport.runtime.calls.functions import Handle
from pyport.runtime.lazy import np
from pyport.runtime.registry import builtins
from pyport.runtime.storage import is_complex
from pyport.runtime.vpa import to_float


class Conditions(NamedTuple):
    dialect: str | None = None
    is_for_matlab: bool = False  # to be held against MATLAB's output, and not against Octave
    clock: stand_ins.Clock = stand_ins.STILL
    direction: int = 0  # of rounding; 0 is to the nearest
    digits: int | None = None


def run(conditions: Conditions, copies: Path, main: Path, search: list[Path]) -> Outcome:
    """Raises where pyport refuses a program that is for Octave, which is then not given it."""
    os.chdir(main.parent)
    trace = Trace()
    stand_ins.use_clock(conditions.clock, trace)
    program = Program(
        main,
        search=search,
        encoding="utf-8",
        digits=conditions.digits,
        dialect=conditions.dialect,
        plots=False,
        vpa=conditions.is_for_matlab,
        output=trace,
        may_overwrite=lambda path: path.is_relative_to(copies.resolve()),
    )
    trace.watch(program.session)
    with session.running(program.session):
        builtins()["rng"].call(0, 1.0)
        if conditions.is_for_matlab:
            stand_ins.mark_chance(trace)
            # All the digits are shown, whichever format MATLAB was in.
            builtins()["format"].call(0, values.text("longe"))
            stand_ins.replace_builtin("format", lambda *words: None)
    if conditions.direction:
        round_toward(conditions.direction)
    variables, failure = {}, None
    try:
        with redirect_stderr(io.StringIO()) as warnings:
            variables = program.run()
    except MatlabError as error:
        if isinstance(error, UnsupportedError) and not conditions.is_for_matlab:
            raise PyportError(str(error)) from None
        failure = error
    with session.running(program.session):  # whose dialect says what a character is
        kept = {} if conditions.is_for_matlab else {k: _snapshot(v) for k, v in variables.items()}
    return Outcome(
        trace.pieces,
        kept,
        None if failure is None else str(failure),
        line_of(failure),
        tuple(sorted(program.session.inexact)),
        trace.marks,
        tuple(re.findall(r"(?m)^note: .*--dialect.*", warnings.getvalue())),
    )


def _snapshot(value: Any) -> Value:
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
        return Value(kind, shape, tuple(map(_snapshot, members)), array.names)
    convert = _snapshot if isinstance(array, values.Cell) else to_float
    return Value(kind, shape, tuple(map(convert, array.data)))


def _complex(value: Any) -> str:
    return "complex " if is_complex(value) else ""
