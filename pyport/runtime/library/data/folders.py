"""Folders, and whole files"""

import datetime
import io
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import TextIO, cast
from uuid import uuid4

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import files, session
from pyport.runtime.calls.origin import ORIGIN
from pyport.runtime.calls.scope import caller_scope
from pyport.runtime.library.data.delimited import text_of
from pyport.runtime.registry import builtin
from pyport.runtime.values import Struct, StructArray, Value, as_text, text

_FIELDS = ("name", "folder", "date", "bytes", "isdir", "datenum")


def _described(folder: Path, name: str) -> Struct:
    path = folder / name
    status, is_folder = path.stat() if path.exists() else path.lstat(), path.is_dir()
    when = datetime.datetime.fromtimestamp(int(status.st_mtime))
    day = (when - datetime.datetime.min) / datetime.timedelta(days=1) + 367
    words = map(text, (name, str(folder.resolve()), when.strftime("%d-%b-%Y %H:%M:%S")))
    size = 0.0 if is_folder else float(status.st_size)
    return Struct(dict(zip(_FIELDS, (*words, size, is_folder, day), strict=True)))


@builtin("dir", quiet=True)
def dir_(pattern: Value = None, *, nargout: int = 1) -> Value:
    name = "." if pattern is None else as_text(pattern, "dir: the name")
    try:
        if (folder := files.readable_path(name)).is_dir():
            found = [(folder, entry) for entry in sorted([".", "..", *os.listdir(folder)])]
        else:
            found = [(path.parent, path.name) for path in files.matching(name)]
        entries = [_described(*each) for each in found]
    except OSError as error:
        raise MatlabError(f"dir: cannot list {name}: {error.strerror}") from None
    if not nargout:
        session.current().write("".join(f"{n}\n" for _, n in found) or f"'{name}' not found.\n")
    return StructArray(entries, len(entries), 1, _FIELDS).unboxed()


@builtin()
def tempdir() -> Value:
    return text(tempfile.gettempdir() + "/")


@builtin()
def tempname(folder: Value = None) -> Value:
    session.current().unrepeatable.add("tempname")
    home = tempfile.gettempdir() if folder is None else as_text(folder, "tempname: the folder")
    return text(f"{home.rstrip('/')}/tp{uuid4().hex}")


@builtin("type", outputs=0)
def type_(name: Value) -> None:
    file = as_text(name, "type: the name")
    if not files.found_path(file).is_file() and files.found_path(f"{file}.m").is_file():
        file += ".m"
    session.current().unlike_octave.add("the layout of type")
    session.current().write("\n" + text_of("type", file).removesuffix("\n") + "\n")


@builtin(quiet=True)
def cd(folder: Value = None, *, nargout: int = 1) -> Value:
    """Only this run moves: the process stays where it is."""
    run, old = session.current(), files.located("").resolve()
    if folder is None:
        if not nargout:
            run.write(f"{old}\n")
        return text(str(old))
    name = as_text(folder, "cd: the folder")
    new = files.readable_path(name).resolve()
    if not new.is_dir() and files.is_foreign(name):
        run.notice(f"note: {name} is not on this machine, so the program stays in its folder")
    elif not new.is_dir():
        raise MatlabError(f"cd: {name} is not a folder")
    elif new != old:
        _add_functions(new)
        run.folder = new
    return text(str(old))


def _add_functions(folder: Path) -> None:
    """Names are bound before a program runs, so one that would now change its meaning stops it."""
    scope = caller_scope()
    origin = scope.module[ORIGIN]
    used = set(re.findall(r"\w+", origin.python))
    homes = session.current().state(_Visited) + ([origin.file.parent] if origin.file else [])
    for file in folder.glob("*.m"):
        code = file.read_bytes()
        is_function = re.match(rb"(\s|\xef\xbb\xbf|%.*)*+function\b", code)
        if (file.stem in used or is_function) and file.stem != Path(origin.path).stem:
            for other in (home / file.name for home in homes):
                if other.is_file() and other.read_bytes() != code:
                    raise UnsupportedError(
                        f"cd is not supported where both folders have their own {file.name}"
                    )
    session.current().state(_Visited).append(folder)
    scope.library.add_folder(folder)


class _Visited(list[Path]):
    """The folders that ``cd`` has gone to."""


class _Diary(io.TextIOBase):
    """While it is on, it stands in for the run's output."""

    def __init__(self) -> None:
        self.name = "diary"
        self._file: TextIO | None = None
        self._run = session.current()
        self._output = self._run.output
        self._run.at_end.callback(self.stop)

    def switch(self, word: str) -> None:
        word = word or ("off" if self._file else "on")
        self.stop()
        if word == "off":
            return
        self.name = self.name if word == "on" else word
        try:
            path = files.appendable_path(self.name)
            self._file = path.open("a", encoding="utf-8", errors="surrogateescape", buffering=1)
        except OSError as error:
            raise MatlabError(f"diary: cannot write {self.name}: {error.strerror}") from None
        self._output, self._run.output = self._run.output, cast(TextIO, self)

    def stop(self) -> None:
        if self._file:
            self._file.close()
            self._file, self._run.output = None, self._output

    def write(self, string: str) -> int:
        if self._file:
            self._file.write(string)
        return (self._output or sys.stdout).write(string)

    def flush(self) -> None:
        if self._file:
            (self._output or sys.stdout).flush()


@builtin(outputs=0)
def diary(word: Value = None) -> None:
    session.current().state(_Diary).switch("" if word is None else as_text(word, "diary: the name"))
