"""What names mean where MATLAB code is running: its functions, and its variables."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterator, MutableMapping
from pathlib import Path
from traceback import walk_stack
from types import FrameType
from typing import Any, Final, Protocol

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.calls.functions import Function, Handle, handle_to
from pyport.runtime.calls.names import is_function_name, is_identifier, matlab_name, python_name
from pyport.runtime.calls.refusals import missing_function
from pyport.runtime.registry import Builtin, builtins
from pyport.runtime.sharing import share
from pyport.runtime.values import EMPTY, Value, as_text, described, is_text, unquoted

# Keys that no MATLAB name can have. Compiled code keeps its Scope among its Python built-ins, and
# a workspace keeps the names that were declared global in it.
SCOPE: Final = "_scope"
GLOBAL_NAMES: Final = "_global_names"
PERSISTENT_NAMES: Final = "_persistent_names"  # beside the Scope


class Globals(dict[str, Value]):
    def __missing__(self, name: str) -> Value:
        return EMPTY


class Library(Protocol):
    """Where a program's own functions come from."""

    def find(self, name: str) -> Function | None: ...

    def add_folder(self, folder: Path) -> None: ...


class Scope:
    """The functions that one file's code can name, at one precision."""

    def __init__(self, module: dict[str, Any], library: Library, context: Any) -> None:
        self.module = module
        self.library = library
        self.context = context
        self._found: dict[str, Function] = {}
        self._handles: dict[str, Handle] = {}

    def find_own(self, name: str) -> Function | None:
        """One of the program's own functions, from this file or another."""
        if not is_function_name(name):
            return None
        local = self.module.get(python_name(name))
        is_own = isinstance(local, Function) and not isinstance(local, Builtin)
        return local if is_own else self.library.find(name)

    def require(self, name: str) -> Function:
        if name not in self._found:
            found = self.find_own(name) or builtins().get(name)
            if found is None:
                raise missing_function(name)
            self._found[name] = found.at(self.context)
        return self._found[name]

    def persistent_key(self, function: str, variable: str) -> str:
        """Its key among the session's globals. ``clear`` finds it by the file's first function."""
        own = (
            each for each in self.module.values() if getattr(each, "_module", None) is self.module
        )
        return f"{next(own).name}.{id(self.module)}.{function}.{variable}"

    def handle(self, name: str) -> Handle:
        if name not in self._handles:
            self._handles[name] = handle_to(self.require(name))
        return self._handles[name]


class Variables(MutableMapping[str, Value]):
    """A workspace, by MATLAB's names."""

    def __init__(self, workspace: dict[str, Any]) -> None:
        self.workspace = workspace

    def _home(self, key: str) -> dict[str, Any]:
        if key in self.workspace.get(GLOBAL_NAMES, ()):
            return session.current().state(Globals)
        return self.workspace

    def __getitem__(self, name: str) -> Value:
        if not is_identifier(name):
            raise KeyError(name)
        key = python_name(name)
        return share(self._home(key)[key])

    def __setitem__(self, name: str, value: Value) -> None:
        if not is_identifier(name):
            raise MatlabError(f"{name!r} cannot be a variable's name")
        key = python_name(name)
        self._home(key)[key] = value

    def __delitem__(self, name: str) -> None:
        key = python_name(name)
        if key in self.workspace.get(GLOBAL_NAMES, ()):
            self.workspace[GLOBAL_NAMES] -= {key}
        else:
            del self.workspace[key]

    def __iter__(self) -> Iterator[str]:
        keys = dict.fromkeys([*self.workspace, *self.workspace.get(GLOBAL_NAMES, ())])
        return (matlab_name(key) for key in keys if not key.startswith("_"))

    def __len__(self) -> int:
        return sum(1 for _ in self)


def _caller() -> FrameType:
    frame: FrameType | None = sys._getframe(2)
    while frame is not None and SCOPE not in frame.f_builtins:
        frame = frame.f_back
    if frame is None:
        raise UnsupportedError("this function works only when MATLAB code calls it")
    return frame


def callers() -> Iterator[Scope]:
    """Those of all the MATLAB code that is running."""
    for frame, _ in walk_stack(sys._getframe()):
        if SCOPE in frame.f_builtins:
            yield frame.f_builtins[SCOPE]


def caller_scope() -> Scope:
    return _caller().f_builtins[SCOPE]


def caller_persistents() -> Collection[str]:
    """These are kept in the session, and not in the workspace."""
    return _caller().f_builtins.get(PERSISTENT_NAMES, ())


def caller_variables() -> Variables:
    """For the built-ins that the compiler knows to need them; other code has fast locals."""
    workspace = _caller().f_globals
    if GLOBAL_NAMES not in workspace:
        raise UnsupportedError("scripts, eval, exist, clear and load cannot be called indirectly")
    return Variables(workspace)


def as_handle(value: Value, what: str) -> Handle:
    """A handle, or a function's name as the calling MATLAB code would resolve it."""
    if isinstance(value, Handle):
        return value
    if not is_text(unquoted(value)):
        raise MatlabError(f"{what}: expected a function or its name, not {described(value)}")
    return caller_scope().handle(as_text(value, what))
