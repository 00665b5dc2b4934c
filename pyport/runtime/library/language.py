"""Functions and the workspace"""

import os
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.calls.functions import Handle, Inline
from pyport.runtime.calls.names import is_identifier, python_name
from pyport.runtime.calls.refusals import refusal, undefined
from pyport.runtime.calls.scope import GLOBAL_NAMES, as_handle, caller_scope, caller_variables
from pyport.runtime.library.numeric.arguments import FLOAT_CLASSES, INTEGER_CLASSES
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.values import (
    EMPTY,
    Value,
    as_scalar,
    as_text,
    class_of,
    described,
    is_text,
    text,
)

_MAX_FOLDERS = 2000


@builtin()
def feval(function: Value, *args: Value, nargout: int = 1) -> Any:
    if type(function) is not Handle:
        function = as_handle(function, "feval")
    return function.one(*args) if nargout == 1 else function.call(nargout, *args)


@builtin()
def func2str(function: Value) -> Value:
    if not isinstance(function, Handle) or type(function) is Inline:
        raise MatlabError(f"func2str: expected a function handle, not {described(function)}")
    return text(function.source())


@builtin()
def is_function_handle(value: Value) -> bool:
    return type(value) is Handle


@builtin("class")
def class_(value: Value) -> Value:
    return text(class_of(value))


@builtin()
def isa(value: Value, name: Value) -> bool:
    wanted = as_text(name, "isa: CLASSNAME")
    families = {"float": FLOAT_CLASSES, "integer": INTEGER_CLASSES}
    families["numeric"] = FLOAT_CLASSES + INTEGER_CLASSES
    return class_of(value) in families.get(wanted, (wanted,))


def _declared(function: Value, what: str) -> float:
    """How many inputs or outputs a function has; negative if the last is a variable number."""
    if function is None:
        raise undefined(what)
    if isinstance(function, Handle) and function.inputs is not None:
        return float(function.inputs if what == "nargin" else -1)
    name = function.source() if isinstance(function, Handle) else as_text(function, what)
    count = getattr(
        caller_scope().find_own(name), "inputs" if what == "nargin" else "outputs", None
    )
    if count is None:
        raise UnsupportedError(f"{what} of {name} is not supported: it is not a user's function")
    return float(count)


@builtin()
def nargin(function: Value = None) -> float:
    return _declared(function, "nargin")


@builtin()
def nargout(function: Value = None) -> float:
    return _declared(function, "nargout")


@builtin()
def nargchk(least: Value, most: Value, given: Value) -> Value:
    count = as_scalar(given, "nargchk: NARGS")
    if count < as_scalar(least, "nargchk: MINARGS"):
        return text("Not enough input arguments.")
    return text("Too many input arguments.") if count > as_scalar(most, "MAXARGS") else EMPTY


@builtin(outputs=0)
def narginchk(least: Value, most: Value) -> None:
    problem = nargchk(least, most, caller_variables().get("nargin", 0.0))
    if problem.data:
        raise MatlabError(f"narginchk: {as_text(problem, 'message').lower().rstrip('.')}")


@builtin()
def exist(name: Value, kind: Value = None) -> float:
    wanted = as_text(name, "exist: NAME")
    where = "any" if kind is None else as_text(kind, "exist: OPTION")
    if where not in ("any", "var", "file", "dir", "builtin"):
        raise MatlabError(f'exist: unrecognized type argument "{where}"')
    if where in ("any", "var") and wanted in list(caller_variables()):
        return 1.0
    if where == "var" or not wanted or "\0" in wanted:
        return 0.0
    run = session.current()
    path = (run.folder or Path()) / wanted
    if where in ("any", "file") and is_identifier(wanted):
        if caller_scope().find_own(wanted) is not None:
            return 2.0
        if wanted in ("vpa", "digits"):
            return 2.0 * run.vpa
    if where != "builtin" and path.is_dir():
        return 7.0
    if where in ("any", "file") and path.is_file():
        return 2.0
    if where == "dir" or (wanted not in builtins() and not refusal(wanted)):
        return 0.0
    if wanted not in builtins():
        run.notice(f"note: exist('{wanted}') is 0 here, since {refusal(wanted)}")
        return 0.0
    return 5.0


@builtin("clear", "clearvars", outputs=0)
def clear(*words: Value) -> None:
    variables, run = caller_variables(), session.current()
    patterns = [as_text(word, "clear: a name") for word in words]
    mode = patterns[0].lstrip("-") if patterns else ""
    if mode in ("all", "global", "variables", "functions", "except") or "-" in "".join(patterns):
        if mode not in ("all", "global", "variables", "except") or "-" in "".join(patterns[1:]):
            raise UnsupportedError(f"clear {' '.join(patterns)} is not supported")
        patterns = patterns[1:]

    def chosen(name: str) -> bool:
        listed = any(fnmatchcase(name, pattern) for pattern in patterns)
        return not listed if mode == "except" else listed or not patterns

    for name in filter(chosen, list(variables)):
        if mode != "global" or python_name(name) in variables.workspace[GLOBAL_NAMES]:
            del variables[name]
    if mode in ("all", "global"):
        # A persistent variable's key has dots, and only "all" clears those.
        for key in [
            key for key in run.globals if chosen(key) and (mode == "all" or "." not in key)
        ]:
            del run.globals[key]


@builtin()
def isglobal(name: Value) -> bool:
    return (
        python_name(as_text(name, "isglobal: NAME")) in caller_variables().workspace[GLOBAL_NAMES]
    )


@builtin()
def isvarname(name: Value) -> bool:
    return is_text(name) and name.rows == 1 and is_identifier(as_text(name, "isvarname"))


@builtin(outputs=0)
def run(script: Value) -> None:
    name = as_text(script, "run: SCRIPT").removesuffix(".m")
    if not is_identifier(name):
        raise UnsupportedError("run supports only a script on the path, by its plain name")
    caller_scope().require(name).call(0)


@builtin(outputs=0)
def addpath(*folders: Value) -> None:
    for value in reversed(folders):
        for folder in reversed(as_text(value, "addpath: DIR").split(os.pathsep)):
            if folder.startswith("-"):
                raise UnsupportedError(f"addpath's option {folder} is not supported")
            caller_scope().library.add_folder(Path(folder.replace("\\", "/")))


@builtin()
def genpath(folder: Value) -> Value:
    top = (session.current().folder or Path()) / as_text(folder, "genpath: DIR")
    found = []
    for current, inner, _ in os.walk(top.absolute()):
        inner[:] = sorted(name for name in inner if name[0] not in ".@+" and name != "private")
        found.append(current)
        if len(found) > _MAX_FOLDERS:
            raise UnsupportedError(f"genpath is past the limit of {_MAX_FOLDERS:,} folders")
    return text(os.pathsep.join(found))
