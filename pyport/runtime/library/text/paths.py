"""File names and folders"""

import os
import re

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.calls.origin import ORIGIN
from pyport.runtime.calls.scope import caller_scope
from pyport.runtime.files import located, readable_path
from pyport.runtime.library.text.strings import each_cell
from pyport.runtime.registry import builtin
from pyport.runtime.values import Cell, Value, as_text, text


@builtin()
def filesep() -> Value:
    return text("/")


@builtin()
def pwd() -> Value:
    return text(str(located("").resolve()))


@builtin()
def mfilename(option: Value = None) -> Value:
    file = caller_scope().module[ORIGIN].file
    part = "" if option is None else as_text(option, "mfilename: OPTION")
    if file is None:
        return text("")
    forms = {"fullpath": file.with_suffix(""), "fullpathext": file}
    return text(str(forms.get(part, file.stem)))


@builtin()
def fullfile(*parts: Value) -> Value:
    if parts and type(parts[-1]) is Cell:
        return each_cell(lambda last: fullfile(*parts[:-1], last), parts[-1])
    names = [as_text(part, "fullfile: each part") for part in parts]
    return text(re.sub("/+", "/", "/".join(filter(None, names))))


@builtin()
def fileparts(name: Value, *, nargout: int = 1) -> Value:
    whole = as_text(name, "fileparts: FILENAME")
    if "\\" in whole:
        session.current().unlike_octave.add("backslashes in a path")
    cut = max(whole.rfind("/"), whole.rfind("\\")) + 1
    folder, file = whole[:cut], whole[cut:]
    if not re.fullmatch(r"([A-Za-z]:)?[\\/]", folder):  # a root keeps its separator
        folder = folder[:-1]
    stem, dot, extension = file.rpartition(".") if "." in file else (file, "", "")
    parts = text(folder), text(stem), text(dot + extension)
    return parts if nargout > 1 else parts[0]


@builtin()
def isfile(name: Value) -> Value:
    return os.path.isfile(readable_path(as_text(name, "isfile: the name")))


@builtin("isfolder", "isdir")
def isfolder(name: Value) -> Value:
    folder = as_text(name, "isfolder: the name")
    return bool(folder) and os.path.isdir(readable_path(folder))


@builtin(quiet=True)
def mkdir(first: Value, inner: Value = None, *, nargout: int = 1) -> Value:
    name = as_text(first if inner is None else fullfile(first, inner), "mkdir: the name")
    path = located(name, is_written=True)
    made, message = True, "directory exists" if os.path.isdir(path) else ""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        made, message = False, error.strerror or str(error)
        if not nargout:
            raise MatlabError(f"mkdir: cannot make {name}: {message}") from None
    return (made, text(message), text("mkdir" if message else "")) if nargout > 1 else made
