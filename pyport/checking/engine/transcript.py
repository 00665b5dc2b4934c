"""Recording what the engine prints, with the MATLAB statement that printed each piece."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from traceback import walk_stack, walk_tb
from types import FrameType
from typing import Any

from pyport.checking.causes import Mark, Reason
from pyport.checking.recording import NOWHERE, Piece, Place, Recording
from pyport.runtime import session
from pyport.runtime.calls.names import matlab_name
from pyport.runtime.calls.origin import ORIGIN, Origin
from pyport.runtime.calls.scope import SCOPE
from pyport.runtime.solvers.usage import Usage


class Transcript:
    """It stands in for a session's output."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.solver_depth = 0  # how many solvers are running
        self._keeps_marks = False

    def keep_marks(self, run: session.Session) -> None:
        """Also record each statement that Octave or MATLAB need not run alike."""
        self._keeps_marks = True
        run.unlike_octave = _Marking(self, Reason.DIALECT)
        run.unrepeatable = _Marking(self, Reason.CHANCE)

    def write(self, value: Any) -> None:
        places = _places()
        usage = session.current().state(Usage)
        is_report = usage.has_listed_report and "message" in str(value)
        usage.has_listed_report = False
        line, place = (places[-1].line, places[0]) if places else (0, NOWHERE)
        self.recording.printed.append(Piece(value, line, place, is_report or self.solver_depth > 0))

    def flush(self) -> None:
        pass

    def isatty(self) -> bool:
        return False

    def mark(
        self, reason: Reason, cause: str, tolerance: float = 0, stepped: Iterable[str] = ()
    ) -> None:
        frames = list(_in_matlab(walk_stack(sys._getframe()))) if self._keeps_marks else []
        if not frames:
            return
        line = _place(*frames[-1]).line
        mark = Mark(reason, cause, line, *_effect(*frames[-1]), tolerance, frozenset(stepped))
        self.recording.marks.setdefault(mark, len(self.recording.printed))
        if reason is Reason.SOLVER:  # the other side's solver may print something here
            self.recording.printed.append(Piece("", line, is_from_solver=True))


class _Marking(set[str]):
    def __init__(self, transcript: Transcript, reason: Reason) -> None:
        self._transcript, self._reason = transcript, reason

    def add(self, cause: str) -> None:
        super().add(cause)
        self._transcript.mark(self._reason, cause)


def current_place() -> Place:
    """The MATLAB statement that is running."""
    return next(iter(_places()), NOWHERE)


def line_of(error: BaseException | None) -> int:
    """The line of the main file that was running when this was raised."""
    while error is not None:
        for frame in _in_matlab(walk_tb(error.__traceback__)):
            return _place(*frame).line
        error = error.__context__
    return 0


def _places() -> list[Place]:
    """The innermost is first. Text that ``eval`` runs has no place."""
    places = (_place(*frame) for frame in _in_matlab(walk_stack(sys._getframe())))
    return [place for place in places if place.file]


def _in_matlab(frames: Iterable[tuple[FrameType, int]]) -> Iterator[tuple[Origin, int]]:
    for frame, line in frames:
        if (scope := frame.f_builtins.get(SCOPE)) is not None:
            yield scope.module[ORIGIN], line


@cache
def _place(origin: Origin, python_line: int) -> Place:
    """The file's name, which is the same in each copy, and the line there."""
    file, line, _ = origin.place(python_line)
    return Place(os.path.basename(file), line)


@cache
def _effect(origin: Origin, python_line: int) -> tuple[frozenset[str], bool]:
    """The names on the left of this line's assignment, and whether it only shows a variable."""
    code = origin.lines[python_line - 1]
    left = re.match(r"""([^'"]*?) = """, code)
    names = re.findall(r"\b[A-Za-z]\w*", left[1]) if left else []
    return frozenset(map(matlab_name, names)), bool(re.match(r"\s*echo\(\w+\)", code))
