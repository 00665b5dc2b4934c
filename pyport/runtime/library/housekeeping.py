"""Listing variables, timing, and the system"""

import statistics
import sys

from pyport.errors import UnsupportedError
from pyport.runtime import session
from pyport.runtime.calls.scope import as_handle, caller_variables
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.values import Value, as_text, class_of, shape


def _declare_listing(name: str) -> None:
    @builtin(name)
    def listing(*wanted: Value, nargout: int = 1) -> None:
        names = [as_text(each, f"{name}: a name") for each in wanted]
        if nargout or not all(each.isidentifier() for each in names):
            raise UnsupportedError(f"{name} is supported as a statement, with plain names")
        run, variables = session.current(), caller_variables()
        run.unlike_octave.add(f"the layout of {name}")
        for each in sorted({*variables} & {*(names or variables)} - {"nargin", "nargout"}):
            size = "x".join(map(str, shape(variables[each])))
            details = f" {size:<12} {class_of(variables[each])}" * (name == "whos")
            run.write(f"  {each:<12}{details}".rstrip() + "\n")


_declare_listing("who")
_declare_listing("whos")


@builtin()
def timeit(function: Value) -> Value:
    """The median of three calls."""
    call, tic, toc = as_handle(function, "timeit").call, builtins()["tic"], builtins()["toc"]

    def seconds() -> float:
        start = tic.call(1)
        call(0)
        return toc.call(1, start)

    return statistics.median(seconds() for _ in range(3))


@builtin("help", "doc", outputs=0)
def help_(*topic: Value) -> None:
    session.current().notice("note: pyport has no help texts, so help and doc show nothing")
    session.current().unlike_octave.add("help")
    session.current().write("")  # so that verify knows where Octave's text goes


builtin("ispc")(lambda: sys.platform == "win32")
builtin("ismac")(lambda: sys.platform == "darwin")
builtin("isunix")(lambda: sys.platform != "win32")


def _declare_idle(name: str) -> None:
    builtin(name, outputs=0)(lambda *args: None)


for _name in ("commandwindow", "echo"):
    _declare_idle(_name)
