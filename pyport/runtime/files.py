"""The files that a program names: where they are, and which of them it may write."""

import glob
import os
import re
from pathlib import Path, PureWindowsPath

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.values import MAX_LISTED

_ON_ANOTHER_MACHINE = re.compile(r"[A-Za-z]:[\\/]|\\")
_LEVELS = 2  # of folders above a script, that may be its project


class _Created(set[Path]):
    """The files that this run made."""


class _GivenUp(set[Path]):
    """Older files that the program has asked to delete."""


class Touched(dict[Path, set[str]]):
    """Each file that was opened, for a migration: "r" if its content mattered, "w" if written."""

    def note(self, path: Path, *ways: str) -> None:
        self.setdefault(path, set()).update(ways)


def located(name: str, *, is_written: bool = False) -> Path:
    return session.current().redirected(named_path(name), is_written)


def named_path(name: str) -> Path:
    """Scripts written on Windows may part folders with backslashes, and name a drive."""
    if "\0" in name:
        raise MatlabError("a file name cannot hold a null character")
    folder = session.current().folder or Path()
    path = folder / os.path.expanduser(name)
    if os.sep == "\\" or os.path.lexists(path):
        return path
    if is_foreign(name):
        return _brought_here(name, folder)
    return folder / os.path.expanduser(name.replace("\\", "/"))


def is_foreign(name: str) -> bool:
    return os.sep != "\\" and bool(_ON_ANOTHER_MACHINE.match(name))


def _brought_here(name: str, folder: Path) -> Path:
    """``D:\\hw\\data\\a.txt`` is ``data/a.txt`` if that folder is here, and else ``a.txt``."""
    parts = [part for part in PureWindowsPath(name).parts[1:] if part != ".."]
    tails = [Path(*parts[i:]) for i in range(len(parts))] or [Path()]
    tail = next((each for each in tails if os.path.isdir(folder / each.parent)), tails[-1])
    session.current().notice(f"note: {name} is a Windows path, so {tail} is used in its place")
    return folder / tail


def readable_path(name: str) -> Path:
    """As on Windows and macOS, a file is found even if its name has other capitals."""
    return _in_any_case(located(name))


def found_path(name: str) -> Path:
    """A file to read, which as in MATLAB may also lie along the path."""
    path = readable_path(name)
    if os.path.lexists(path) or is_foreign(name) or name.startswith("."):
        return path
    others = (_in_any_case(each / name.replace("\\", "/")) for each in session.current().search)
    return next((each for each in others if each.is_file()), path)


def folder_named(folder: Path, home: Path) -> Path:
    """For ``addpath``: ``C:/me/hw/lib`` is ``../lib``, if ``home`` is inside a folder ``hw``."""
    named = PureWindowsPath(folder)
    if named.anchor and not os.path.isdir(folder):
        around = Path(os.path.abspath(home))
        for outer in (around, *around.parents[:_LEVELS]):
            for i, part in reversed(list(enumerate(named.parts, 1))):
                if part == outer.name and os.path.isdir(found := outer.joinpath(*named.parts[i:])):
                    return Path(os.path.relpath(found, around))
    return folder


def _in_any_case(path: Path) -> Path:
    if os.path.lexists(path) or path.parent == path:
        return path
    parent = _in_any_case(path.parent)
    try:
        (alike,) = (name for name in os.listdir(parent) if name.lower() == path.name.lower())
    except (OSError, ValueError):
        return parent / path.name
    return parent / alike


def writable_path(name: str) -> Path:
    """The path of a file to write from its start: as a rule, a new one or this run's own."""
    path, run = located(name, is_written=True), session.current()
    created = run.state(_Created)
    real = Path(os.path.realpath(path))
    if real not in created and os.path.lexists(path) and not run.may_overwrite(real):
        raise UnsupportedError(
            f"{name} was there before this run, so it is not overwritten: "
            "move it away, write under another name, or run the program with --force"
        )
    created.add(real)
    run.state(Touched).note(path, "w")
    return path


def appendable_path(name: str) -> Path:
    """The path of a file to add to."""
    path, run = located(name, is_written=True), session.current()
    real = Path(os.path.realpath(path))
    if real in run.state(_GivenUp) - run.state(_Created):
        writable_path(name).write_bytes(b"")
    if not os.path.isfile(path):
        return writable_path(name)
    run.state(Touched).note(path, "r", "w")
    return path


def matching(name: str) -> list[Path]:
    """The files that a name means. Only ``*`` is a wildcard, as in MATLAB."""
    path = located(name)
    if "*" not in name:
        return [path] if os.path.lexists(path) else []
    pattern = glob.escape(str(path)).replace("[*]", "*")
    return sorted(map(Path, glob.glob(pattern, recursive=True)), key=lambda p: (p.parent, p.name))


def delete(name: str) -> None:
    redirected = session.current().redirected
    paths = [redirected(path, True) for path in matching(name) if not path.is_dir()]
    if not paths and "*" not in name:
        session.current().warning(f"File '{name}' not found.", "MATLAB:DELETE:FileNotFound")
    for path in paths:
        check_removable(path)
    for path in paths:
        remove(path)


def _is_own(path: Path) -> bool:
    return Path(os.path.realpath(path.parent), path.name) in session.current().state(_Created)


def check_removable(path: Path) -> None:
    if not _is_own(path) and not session.current().may_overwrite(Path(os.path.realpath(path))):
        raise UnsupportedError(
            f"{path.name} was there before this run, and deleting it is not supported: "
            "move it away, or run the program with --force, which lets it be written anew"
        )


def remove(path: Path) -> None:
    """Only a file that this run made is removed. An older one stays until it is written again:
    scripts delete a figure before they save it, and a run need not save any."""
    run = session.current()
    if not _is_own(path):
        run.state(_GivenUp).add(Path(os.path.realpath(path)))
        run.notice("note: delete leaves the files that were there before this run")
        return
    try:
        path.unlink()
    except OSError as error:
        run.warning(f"delete: cannot remove {path.name}: {error.strerror}")


def read(caller: str, name: str) -> bytes:
    try:
        return contents(name)
    except OSError as error:
        reason = error.strerror or "it is not a plain file"
        raise MatlabError(f"{caller}: unable to open file '{name}': {reason}") from None


def write(caller: str, name: str, data: bytes, append: bool = False) -> None:
    path = appendable_path(name) if append else writable_path(name)
    try:
        with path.open("ab" if append else "wb") as writer:
            writer.write(data)
    except OSError as error:
        raise MatlabError(f"{caller}: cannot write {name}: {error.strerror}") from None


def contents(name: str) -> bytes:
    """Raises OSError if there is no such file. A device or a pipe, which may never end, is none."""
    path = found_path(name)
    size = path.stat().st_size
    if not path.is_file():
        raise OSError("invalid stream object")
    if size > 4 * MAX_LISTED:
        raise UnsupportedError(f"{name} is past the limit of {4 * MAX_LISTED:,} bytes")
    session.current().state(Touched).note(path, "r")
    return path.read_bytes()
