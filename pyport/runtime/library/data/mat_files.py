"""Saved variables"""

import io
import re
import warnings
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from pathlib import Path, PureWindowsPath
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import files, session
from pyport.runtime.calls.scope import caller_variables
from pyport.runtime.library.data.mat_objects import Objects
from pyport.runtime.library.data.mat_values import from_scipy, to_scipy
from pyport.runtime.library.data.packages import package
from pyport.runtime.library.text.tables import loaded_numbers, write_rows
from pyport.runtime.registry import builtin
from pyport.runtime.values import Struct, Value, as_text

_HEADER = 128
_BINARY = {"-mat", "-v4", "-v6", "-v7", "-v7.3", "-nocompression", "-mat-binary", "-mat7-binary"}
_OF_SAVE = _BINARY | {"-ascii", "-double", "-tabs", "-append", "-struct", "-regexp"}
_OTHER_FORMATS = {
    rb"MATLAB 7\.3|MATLAB.{0,110}HDF5|\x89HDF": "a version 7.3 file, which is HDF5",
    rb"[#%] (Created by Octave|name: )": "in Octave's own text format",
    rb"Octave-1-|\x1f\x8b": "in Octave's own binary format",
}


def _arguments(caller: str, args: Sequence[Value], known: set[str]) -> tuple[list[str], set[str]]:
    words = [as_text(arg, f"{caller}: each argument") for arg in args]
    options = {word.lower() for word in words if word.startswith("-")}
    if unknown := options - known:
        raise UnsupportedError(f"{caller}'s option {min(unknown)} is not supported")
    return [word for word in words if not word.startswith("-")] or ["matlab.mat"], options


def _matching(names: Iterable[str], pattern: str, options: set[str]) -> list[str]:
    if "-regexp" not in options:
        return [name for name in names if fnmatchcase(name, pattern)]
    try:
        return [name for name in names if re.search(pattern, name)]
    except re.error as error:
        raise MatlabError(f"{pattern!r} is not a regular expression: {error}") from None


@builtin(quiet=True)
def load(*args: Value, nargout: int = 1) -> Value:
    (file, *patterns), options = _arguments("load", args, {"-ascii", "-mat", "-regexp"})
    if not PureWindowsPath(file).suffix.isalpha() and files.found_path(f"{file}.mat").is_file():
        file += ".mat" * (not file.lower().endswith(".mat") and "-ascii" not in options)
    data = files.read("load", file)
    for start, what in _OTHER_FORMATS.items():
        if re.match(start, data):
            raise UnsupportedError(f"load: {file} is {what}; save it again with save(..., '-v7')")
    is_binary = data.startswith(b"MATLAB") or (b"\0" in data[:4] and file.lower().endswith(".mat"))
    if not is_binary and "-mat" not in options:
        value = loaded_numbers(file)
        name = re.sub(r"\W", "_", PureWindowsPath(file).stem, flags=re.ASCII)
        found = {name if re.match("[A-Za-z_]", name) else "X" + name: value}
    else:
        found = variables_in(file, data, patterns, options)
        value = Struct(found)
    if not nargout:
        caller_variables().update(found)
    return value


def variables_in(
    file: str, data: bytes, patterns: Sequence[str] = (), options: set[str] | None = None
) -> dict[str, Value]:
    package("scipy.io", "a .mat file")
    try:
        with warnings.catch_warnings(action="ignore"):
            items = _items(data)
            workspace = items.pop("__function_workspace__", None)
            has_objects = workspace is not None and b"MCOS" in workspace[0].tobytes()  # not Java's
            objects = Objects(data[:_HEADER], workspace[0]) if workspace and has_objects else None
            wanted = set() if patterns else set(items)
            for pattern in patterns:
                wanted.update(matches := _matching(items, pattern, options or set()))
                if not matches:
                    session.current().warn(f"warning: load: {file} has no variable '{pattern}'")
            return {
                name: from_scipy(item, objects, typed)
                for name, (item, typed) in items.items()
                if name in wanted
            }
    except (MatlabError, MemoryError):
        raise
    except Exception as error:  # SciPy's reader has no error of its own for a damaged file
        raise MatlabError(f"load: {file} is damaged, or is no .mat file ({error})") from None


def _items(data: bytes) -> dict[str, tuple[Any, Any]]:
    """Each variable as it is stored, and in its own class."""
    from scipy.io import loadmat, matlab

    # Read one by one, since SciPy gives every object at the top level the same name.
    is_version_4 = b"\0" in data[:4]
    parts = [("", io.BytesIO(data))] if is_version_4 else matlab.varmats_from_mat(io.BytesIO(data))
    items = {}
    for _, part in parts:
        plain, typed = (loadmat(part, chars_as_strings=False, mat_dtype=t) for t in (False, True))
        for name in plain.keys() - {"__header__", "__version__", "__globals__"}:
            item = plain[name]
            is_object = name == "None" and isinstance(item, matlab.MatlabOpaque)
            items[item.item()[0].decode() if is_object else name] = item, typed[name]
    return items


def chosen_by(args: Sequence[Value], variables: dict[str, Value]) -> dict[str, Value]:
    """Those that ``save`` with these arguments writes."""
    (_, *patterns), options = _arguments("save", args, _OF_SAVE)
    if "-struct" in options:
        struct = variables.get(patterns.pop(0)) if patterns else None
        if type(struct) is not Struct:
            raise MatlabError("save: -struct must be followed by the name of a scalar struct")
        variables = struct.fields
    names = [] if patterns else sorted(variables.keys() - {"nargin", "nargout"})
    for pattern in patterns:
        if not (matches := _matching(sorted(variables), pattern, options)):
            raise MatlabError(f"save: no such variable '{pattern}'")
        names += matches
    return {name: variables[name] for name in names}


@builtin(outputs=0)
def save(*args: Value) -> None:
    (file, *patterns), options = _arguments("save", args, _OF_SAVE)
    chosen = chosen_by(args, dict(caller_variables()))
    if "-ascii" in options:
        template = "%.16e" if "-double" in options else "%.8e"
        form = (template, "\t") if "-tabs" in options else (f" {template}", "")
        write_rows("save", file, list(chosen.values()), *form, "-append" in options)
        return
    file += "" if Path(file.replace("\\", "/")).suffix else ".mat"
    must_save = set(chosen) if patterns else set()
    if "-append" in options and files.located(file).is_file():
        older = variables_in(file, files.read("save", file))
        chosen, must_save = older | chosen, must_save | older.keys()
    _write(file, chosen, must_save)


def _write(file: str, variables: dict[str, Value], must_save: set[str]) -> None:
    savemat = package("scipy.io", "a .mat file").savemat
    items = {}
    for name, value in variables.items():
        try:
            items[name] = to_scipy(value)
        except UnsupportedError as error:
            if name in must_save:
                raise
            session.current().notice(f"note: {file} leaves out {name}: {error.message}")
    buffer = io.BytesIO()  # so that a failure leaves no half of a file
    try:
        savemat(buffer, items, long_field_names=True, do_compression=True)
    except (ValueError, TypeError) as error:
        raise UnsupportedError(f"save: cannot write {file}: {error}") from None
    files.write("save", file, buffer.getvalue())
