"""The one note of a run whose result depends on a dialect that nobody chose."""

import sys
from types import FrameType

from pyport.runtime import session
from pyport.runtime.calls.origin import ORIGIN
from pyport.runtime.calls.scope import SCOPE
from pyport.runtime.dialects import Dialect
from pyport.runtime.values import Cell, Value, is_text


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


def doubted(value: Value, what: str) -> Value:
    """A value that may be text in double quotes, used where a string would act otherwise."""
    if any(map(is_text, value.data if type(value) is Cell else [value])):
        note_difference(what)
    return value
