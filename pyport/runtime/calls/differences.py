"""The one note of a run whose result depends on a dialect that nobody chose."""

import sys
from types import FrameType

from pyport.runtime import session
from pyport.runtime.calls.origin import ORIGIN
from pyport.runtime.calls.scope import SCOPE
from pyport.runtime.dialects import Dialect
from pyport.runtime.values import Cell, Value, is_text

COUNTED = "a character beyond ASCII is one character in MATLAB, and several bytes in Octave"


class _Noted:
    already = False


def note_difference(what: str) -> None:
    run = session.current()
    if run.dialect is not Dialect.UNDECIDED or (noted := run.state(_Noted)).already:
        return
    noted.already = True
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        if scope := frame.f_builtins.get(SCOPE):
            origin = scope.module[ORIGIN]
            if origin.matlab is None:  # a translation's dialect was settled when it was made
                return
            file, line, _ = origin.place(frame.f_lineno)
            if file:  # evaluated text has none
                advice = "This run follows Octave; choose with --dialect matlab or --dialect octave"
                run.warn(f"note: {file}:{line}: {what}. {advice}")
                return
        frame = frame.f_back


def is_beyond_ascii(value: Value) -> bool:
    return is_text(value) and max(value.data, default=0) > 127


def counted() -> None:
    """Characters beyond ASCII are being measured, or taken as codes."""
    if (run := session.current()).dialect.has_strings:
        run.unlike_octave.add("characters beyond ASCII")
    note_difference(COUNTED)


def doubted(value: Value, what: str, is_list: bool) -> Value:
    """A value that may be text, used where the dialects differ on it. A list comes in a cell."""
    if what == COUNTED:
        if any(map(is_beyond_ascii, value.data if is_list else [value])):
            counted()
    elif any(map(is_text, value.data if type(value) is Cell else [value])):
        note_difference(what)
    return value
