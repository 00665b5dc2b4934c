"""A parsed MATLAB file as a Python module."""

from collections.abc import Callable, Collection
from pathlib import Path

from pyport.matlab.exact.expression_emitter import quoted
from pyport.matlab.exact.function_emitter import FunctionEmitter
from pyport.matlab.exact.imports import Imports
from pyport.matlab.exact.layout import Layout, plain
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.packages import resolve_packages
from pyport.matlab.syntax.scopes import is_script
from pyport.runtime.calls.calling import deep_recursion
from pyport.runtime.calls.names import is_identifier, python_name
from pyport.runtime.calls.origin import footer
from pyport.runtime.dialect.definitions import DIALECT
from pyport.runtime.dialects import Dialect

_UNNAMED = "_main"


class Module:
    """
    Attributes
    ----------
    entry
        The Python name of the file's script or main function.
    imports
        What it calls, and what it could not translate.
    """

    def __init__(
        self,
        file: nodes.File,
        has_file: Callable[[str], bool],
        *,
        stem: str = "",
        shown_handles: Collection[str] | None = None,
        shares_workspace: bool = False,
    ) -> None:
        """``shares_workspace`` is for a script that other code may run among its variables."""
        self._file = file
        self._shares_workspace = shares_workspace
        functions = list(file.functions)
        self._is_script = is_script(file, stem)
        names = [function.name for function in functions[0 if self._is_script else 1 :]]
        # As in MATLAB, a file's function goes by the file's name, whatever its first line says.
        is_named = is_identifier(stem) and stem not in names
        self.entry = python_name(stem) if is_named else _UNNAMED
        self.imports = Imports({*names, *([stem] if is_named else [])}, has_file)
        self._emitter = FunctionEmitter(file, self.imports, shown_handles)
        self._layouts: list[Layout] = []
        self._runs_alone = self._is_script or not functions[0].parameters
        with deep_recursion():
            resolve_packages(file, has_file)
            self._emit(functions)

    def _emit(self, functions: list[nodes.Function]) -> None:
        file = self._file
        last = len(file.source.lines)
        done = 0
        if self._is_script:
            done = file.statements[-1].end_line if file.statements and functions else last
            script = nodes.Function("", [], [], file.statements, 0, done)
            self._add("script", self.entry, script, self._emitter.layout(1, done, functions))
        elif file.statements:
            self.imports.report(file.statements[0].line, "code after a function's end is left out")
        for i, function in enumerate(functions):
            end = last if function is functions[-1] and function.line > done else function.end_line
            start = done + 1 if function.line > done else function.line
            name = self.entry if i == 0 and not self._is_script else python_name(function.name)
            self._add("function", name, function, self._emitter.layout(start, end, function.nested))
            done = max(done, end)

    def _add(self, kind: str, name: str, function: nodes.Function, layout: Layout) -> None:
        self.imports.syntax.add(kind)
        layout.comments_before(function.line)
        layout.aside(f"@{kind}")
        is_open = kind == "script" and self._shares_workspace
        self._emitter.definition(name, function, layout, is_open=is_open)
        layout.comments_before(len(self._file.source.lines) + 1)
        self._layouts.append(layout)

    def python(self, imported: Collection[str] = (), *, standalone: bool = False) -> str:
        """Functions in other files are looked for when reached, unless they are ``imported``."""
        name = plain(Path(self._file.source.file).name)
        if standalone and self._runs_alone:
            self.imports.syntax.add("run_as_main")
        about = quoted(f"{name}, translated by pyport. Subscripts start at 1, and * is MATLAB's.")
        lines = [f'""{about}""', *self.imports.lines(imported)]
        if self._file.dialect is not Dialect.UNDECIDED:
            lines += ["", f'{DIALECT} = "{self._file.dialect}"']
        origins = [0] * len(lines)
        for layout in self._layouts:
            lines += ["", "", *layout.lines]
            origins += [0, 0, *layout.origins]
        if standalone and self._runs_alone:
            lines += ["", "", 'if __name__ == "__main__":', f"    run_as_main({self.entry})"]
        python = "\n".join([*lines, "", ""])
        return python + footer(python, name, origins)
