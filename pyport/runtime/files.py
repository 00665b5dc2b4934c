"""The files that a program names: where they are, and which of them it may write."""

import os
from pathlib import Path

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.values import MAX_LISTED


class _Created(set[Path]):
    """The files that this run made."""


def located(name: str) -> Path:
    if "\0" in name:
        raise MatlabError("a file name cannot hold a null character")
    return (session.current().folder or Path()) / os.path.expanduser(name)


def writable_path(name: str) -> Path:
    """The path of a file to write from its start: as a rule, a new one or this run's own."""
    path, run = located(name), session.current()
    created = run.state(_Created)
    real = Path(os.path.realpath(path))
    if real not in created and os.path.lexists(path) and not run.may_overwrite(real):
        raise UnsupportedError(
            f"{name} was there before this run, so it is not overwritten: "
            "move it away, write under another name, or run the program with --force"
        )
    created.add(real)
    return path


def appendable_path(name: str) -> Path:
    """The path of a file to add to."""
    path = located(name)
    return path if os.path.isfile(path) else writable_path(name)


def contents(name: str) -> bytes:
    """Raises OSError if there is no such file. A device or a pipe, which may never end, is none."""
    path = located(name)
    size = path.stat().st_size
    if not path.is_file():
        raise OSError("invalid stream object")
    if size > 4 * MAX_LISTED:
        raise UnsupportedError(f"{name} is past the limit of {4 * MAX_LISTED:,} bytes")
    return path.read_bytes()
