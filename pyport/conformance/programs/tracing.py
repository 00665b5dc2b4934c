"""Noting which statement of the main file printed each piece, or left a mark on the session."""

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from traceback import walk_tb
from types import FrameType

from pyport.conformance.programs.outcome import Mark, Piece, Reason
from pyport.runtime.calls.names import matlab_name
from pyport.runtime.calls.origin import ORIGIN, Origin
from pyport.runtime.calls.scope import SCOPE
from pyport.runtime.session import Session
from pyport.runtime.solvers.usage import Usage


class Trace(io.StringIO):
    """A session's output."""

    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[Piece] = []
        self.marks: dict[Mark, int] = {}

    def watch(self, session: Session) -> None:
        session.unlike_octave = _Marking(self, Reason.DIALECT)
        session.unrepeatable = _Marking(self, Reason.CHANCE)
        session.state(Usage).tolerances = _MarkingSolvers(self)

    def write(self, text: str) -> int:
        stack = list(_stack())
        places = [_place(*each) for each in _in_matlab((f, f.f_lineno) for f in stack)]
        site = places[0] if places else ("", 0)
        is_solving = any(".solvers." in frame.f_globals.get("__name__", "") for frame in stack)
        outermost = places[-1][1] if places else 0
        self.pieces.append(Piece(text, outermost, site, is_solving))
        return len(text)

    def mark(self, reason: Reason, cause: str, tolerance: float = 0) -> None:
        if places := list(_in_matlab((frame, frame.f_lineno) for frame in _stack())):
            line = _place(*places[-1])[1]
            mark = Mark(reason, cause, line, *_effect(*places[-1]), tolerance)
            self.marks.setdefault(mark, len(self.pieces))
            if reason is Reason.SOLVER:
                self.pieces.append(Piece("", line, is_from_solver=True))  # its like may print


class _Marking(set[str]):
    def __init__(self, trace: Trace, reason: Reason) -> None:
        self._trace, self._reason = trace, reason

    def add(self, cause: str) -> None:
        super().add(cause)
        self._trace.mark(self._reason, cause)


class _MarkingSolvers(dict[str, float]):
    def __init__(self, trace: Trace) -> None:
        self._trace = trace

    def __setitem__(self, solver: str, tolerance: float) -> None:
        super().__setitem__(solver, tolerance)
        self._trace.mark(Reason.SOLVER, solver, tolerance)


def line_of(error: BaseException | None) -> int:
    """The line of the main file that was running when this was raised."""
    while error is not None:
        for place in _in_matlab(walk_tb(error.__traceback__)):
            return _place(*place)[1]
        error = error.__context__
    return 0


def _stack() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        yield frame
        frame = frame.f_back


def _in_matlab(frames: Iterable[tuple[FrameType, int]]) -> Iterator[tuple[Origin, int]]:
    for frame, line in frames:
        if (scope := frame.f_builtins.get(SCOPE)) is not None:
            yield scope.module[ORIGIN], line


@cache
def _place(origin: Origin, python_line: int) -> tuple[str, int]:
    """The file's name, which is the same in each copy, and the line there."""
    file, line, _ = origin.place(python_line)
    return os.path.basename(file), line


@cache
def _effect(origin: Origin, python_line: int) -> tuple[frozenset[str], bool]:
    """The names on the left of this line's assignment, and whether it only shows a variable."""
    code = origin.lines[python_line - 1]
    left = re.match(r"""([^'"]*?) = """, code)
    names = re.findall(r"\b[A-Za-z]\w*", left[1]) if left else []
    return frozenset(map(matlab_name, names)), bool(re.match(r"\s*echo\(\w+\)", code))
