"""Everything that translated code imports: MATLAB's built-ins by name, and its syntax.

Generated modules depend on these names, so none may be removed or change its meaning.
"""

import sys
from pathlib import Path
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.calls.names import matlab_name
from pyport.runtime.console import command_line
from pyport.runtime.dialect.definitions import Definition, function, run_program, script
from pyport.runtime.dialect.symbols import ByName as by_name
from pyport.runtime.dialect.symbols import Syntax
from pyport.runtime.registry import builtins
from pyport.runtime.session import Session
from pyport.runtime.vpa import precision_for

__all__ = ["MatlabError", "by_name", "function", "run_as_main", "script"]

_SYNTAX = {
    *("cells", "colon", "echo", "end", "escaped", "handle", "horzcat", "matches", "matrix"),
    *("dot_transpose", "persistent", "unsupported", "vertcat", "_string", "_doubted"),
}


def __getattr__(name: str) -> Any:
    if name in _SYNTAX:
        return Syntax(name)
    if matlab_name(name) not in builtins() and not name.startswith("_"):
        import pyport.matlab.exact.evaluation  # noqa: F401 - eval and inline, which need the translator
    try:
        return builtins()[matlab_name(name)]
    except KeyError:
        raise AttributeError(f"pyport has no built-in {name}") from None


def run_as_main(main: Definition) -> None:
    """Run a translated program from the command line, with the options of ``pyport run``."""
    digits = plot_folder = None
    force = False
    if sys.argv[1:]:
        import argparse

        parser = argparse.ArgumentParser()
        parser.add_argument("--digits", type=int, metavar="N", help="compute with N digits")
        parser.add_argument("--plot", type=Path, metavar="DIR", help="save figures in DIR")
        parser.add_argument("--force", action="store_true", help="let it overwrite files")
        options = parser.parse_args()
        digits, plot_folder, force = options.digits, options.plot, options.force
    with command_line():
        folder = Path(sys.argv[0]).resolve().parent
        run = Session(folder=folder, plot_folder=plot_folder, may_overwrite=lambda path: force)
        run.precision = precision_for(digits)
        run_program(main, run)
