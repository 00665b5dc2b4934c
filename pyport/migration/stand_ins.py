"""Chance, the clock and the keyboard, made to act alike in the original and in its migration."""

import _thread
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pyport.migration.comparable.files import contents, forget_places
from pyport.migration.recording import Recording
from pyport.runtime.registry import builtins

_SEED = 1.0
_TICK = 1 / 64  # seconds a reading; sums of these are exact
_MOST_FILE_BYTES = 5_000_000


class Unanswered(BaseException):
    """No ``try`` in a user's program may catch this."""


class StandIns:
    """Make it while the engine's session is current."""

    def __init__(self, recording: Recording, answers: Sequence[str]) -> None:
        self._recording = recording
        self._answers = list(answers)
        self._readings = 0
        self.seed()

    def seed(self, number: Any = None) -> None:
        builtins()["rng"].call(0, _SEED if number is None else float(number))

    def draw(self, name: str, *args: Any) -> Any:
        self._recording.borrowed.add("random numbers")
        return builtins()[name].one(*args)

    def seconds(self) -> float:
        self._recording.borrowed.add("clock")
        self._readings += 1
        return self._readings * _TICK

    def readline(self) -> str:
        """It stands in for standard input."""
        if not self._answers:
            raise Unanswered
        return self._answers.pop(0) + "\n"

    def isatty(self) -> bool:
        return False


@contextmanager
def limited(recording: Recording, seconds: float) -> Iterator[None]:
    """Stop the body in time, and keep what it has done so far."""
    timer = threading.Timer(seconds, _thread.interrupt_main)
    timer.start()
    try:
        try:
            yield
        finally:
            timer.cancel()
    except KeyboardInterrupt:
        recording.timed_out = True
    except Unanswered:
        recording.question = str(recording.printed[-1].value) if recording.printed else ""


@contextmanager
def noting_files(recording: Recording, folder: Path) -> Iterator[None]:
    """Record the files that the body writes."""

    def stamps() -> dict[Path, int]:
        return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}

    before = stamps()
    yield
    for path, stamp in stamps().items():
        is_picture = path.suffix.lower() in (".svg", ".eps", ".ps", ".pdf")
        is_kept = not is_picture and path.stat().st_size < _MOST_FILE_BYTES
        if before.get(path) != stamp and is_kept:
            recording.files |= contents(path, path.relative_to(folder).as_posix())
    forget_places(recording, folder)
