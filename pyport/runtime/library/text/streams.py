"""Open files"""

import math
import re
import sys
from dataclasses import dataclass
from itertools import count
from typing import IO

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import files, session
from pyport.runtime.formats.characters import char_row, char_text
from pyport.runtime.library.text.parsing import scan_results
from pyport.runtime.registry import builtin
from pyport.runtime.units import for_file, from_file, raw, readable
from pyport.runtime.values import (
    CHAR,
    DOUBLE,
    Matrix,
    Value,
    as_int,
    as_matrix,
    as_scalar,
    as_text,
    is_text,
    text,
)

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n)?")


@dataclass
class _File:
    """A file open for reading is held whole, as a raw string."""

    writer: IO[bytes] | None = None
    content: str = ""
    position: int = 0
    ended: bool = False
    is_bytes: bool = True  # whether each character is one byte of the file


class _OpenFiles(dict[int, _File]):
    def __init__(self) -> None:
        session.current().at_end.callback(self.close_all)

    def close(self, number: int) -> None:
        writer = self.pop(number).writer
        if writer:
            writer.close()

    def close_all(self) -> None:
        for number in list(self):
            self.close(number)


def _open_files() -> _OpenFiles:
    return session.current().state(_OpenFiles)


def _number(name: str, file: Value) -> int:
    number = as_int(file, f"{name}: the file id")
    if number not in _open_files():
        raise MatlabError(f"{name}: invalid stream number = {number}")
    return number


def reader(name: str, file: Value) -> _File:
    if as_int(file, f"{name}: the file id") not in (0, 1, 2):
        opened = _open_files()[_number(name, file)]
        if opened.writer is None:
            return opened
    raise UnsupportedError(f"{name} is supported only on a file opened with 'r'")


def write_to(name: str, file: Value, string: str, *, is_bytes: bool = False) -> float:
    """Write a raw string, and give the number of bytes written."""
    run = session.current()
    number = file if type(file) is float else as_int(file, f"{name}: the file id")
    data = string.encode("latin-1") if is_bytes else for_file(string)
    if number == 1:
        run.write(readable(string))
    elif number == 2:
        (run.output or sys.stdout).flush()
        sys.stderr.write(readable(string))
    else:
        writer = _open_files()[_number(name, file)].writer
        if writer is None:
            return 0.0
        writer.write(data)
        writer.flush()  # the program may read the file by name before it closes it
    return float(len(data))


@builtin()
def stdout() -> Value:
    return 1.0


@builtin()
def stderr() -> Value:
    return 2.0


@builtin()
def fopen(name: Value, mode: Value = None, *, nargout: int = 1) -> Value:
    if not is_text(name):
        raise UnsupportedError("fopen of a file id is not supported")
    how = "r" if mode is None else as_text(mode, "fopen: the mode")
    try:
        opened = _opened(as_text(name, "fopen: the file name"), how)
    except OSError as error:
        result = -1.0, text(error.strerror or str(error))
    else:
        number = next(n for n in count(3) if n not in _open_files())
        _open_files()[number] = opened
        result = float(number), text("")
    return result if nargout > 1 else result[0]


def _opened(name: str, mode: str) -> _File:
    letters = re.sub("[bt]", "", mode).lower()
    if letters == "r":
        content = from_file(data := files.contents(name))
        return _File(content=content, is_bytes=len(content) == len(data))
    if letters in ("w", "w+"):
        return _File(files.writable_path(name).open("wb"))
    if letters in ("a", "a+"):
        return _File(files.appendable_path(name).open("ab"))
    if letters == "r+" or "z" in letters[1:]:
        raise UnsupportedError(f"fopen with the mode '{mode}' is not supported")
    raise MatlabError("invalid mode specified")


@builtin()
def fclose(file: Value) -> Value:
    if is_text(file) and as_text(file, "fclose: the file id") == "all":
        _open_files().close_all()
    else:
        _open_files().close(_number("fclose", file))
    return 0.0


@builtin()
def fflush(file: Value) -> Value:
    if as_int(file, "fflush: the file id") in (1, 2):
        (session.current().output or sys.stdout).flush()
    else:
        _number("fflush", file)
    return 0.0


def _next_line(name: str, file: Value) -> re.Match[str] | None:
    opened = reader(name, file)
    line = _LINE.match(opened.content, opened.position)
    if line:
        opened.position = line.end()
    opened.ended = opened.position == len(opened.content)
    return line if line and line[0] else None


@builtin()
def fgetl(file: Value) -> Value:
    line = _next_line("fgetl", file)
    return char_text(line[1]) if line else -1.0


@builtin()
def fgets(file: Value) -> Value:
    line = _next_line("fgets", file)
    return char_row(line[0]) if line else -1.0


@builtin()
def fscanf(file: Value, template: Value, size: Value = None, *, nargout: int = 1) -> Value:
    opened = reader("fscanf", file)
    value, total, opened.position = scan_results(
        "fscanf", opened.content, opened.position, template, size
    )
    opened.ended = opened.position == len(opened.content)
    return (value, total) if nargout > 1 else value


@builtin()
def feof(file: Value) -> Value:
    return float(reader("feof", file).ended)


@builtin()
def ftell(file: Value) -> Value:
    opened = reader("ftell", file)
    passed = opened.content[: opened.position]
    return float(len(passed if opened.is_bytes else for_file(passed)))


@builtin(quiet=True)
def frewind(file: Value) -> Value:
    opened = reader("frewind", file)
    opened.position, opened.ended = 0, False
    return 0.0


def _is_text_precision(name: str, precision: Value) -> bool:
    """Only single bytes are read and written. This tells whether they are read as characters."""
    word = "uint8" if precision is None else as_text(precision, f"{name}: the precision")
    if not re.fullmatch(r"\*?u?char|uint8|(u?char|uint8)=>char", word):
        raise UnsupportedError(f"{name} with the precision '{word}' is not supported")
    return word[0] == "*" or "=>" in word


@builtin()
def fread(file: Value, size: Value = math.inf, precision: Value = None) -> Value:
    if is_text(size):
        size, precision = math.inf, size
    opened, most = reader("fread", file), as_scalar(size, "fread: the size")
    end = opened.position + max(int(min(most, len(opened.content) + 1)), 0)
    codes = char_row(opened.content[opened.position : end]).data
    opened.position, opened.ended = opened.position + len(codes), end > len(opened.content)
    kind = CHAR if _is_text_precision("fread", precision) else DOUBLE
    if kind is DOUBLE and not opened.is_bytes:
        raise UnsupportedError("fread of text beyond ASCII is supported only as '*char'")
    return Matrix(codes, len(codes), min(len(codes), 1), kind).unboxed()


@builtin(quiet=True)
def fwrite(file: Value, data: Value, precision: Value = None) -> Value:
    _is_text_precision("fwrite", precision)
    string = raw(as_matrix(data, "fwrite").data)
    if not is_text(data) and max(string, default="") > "\xff":
        raise UnsupportedError("fwrite of a number past 255 is not supported")
    return write_to("fwrite", file, string, is_bytes=not is_text(data))
