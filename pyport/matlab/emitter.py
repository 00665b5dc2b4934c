"""A parsed MATLAB file as a Python module."""

from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from pyport.matlab import nodes
from pyport.matlab.expression_emitter import ExpressionEmitter, parameter_list, quoted
from pyport.matlab.imports import Imports
from pyport.matlab.layout import Layout, plain
from pyport.matlab.scopes import KNOWN_SHAPES, Flow, called_name
from pyport.matlab.statement_emitter import StatementEmitter
from pyport.runtime.calling import deep_recursion
from pyport.runtime.names import is_identifier, python_name
from pyport.runtime.origin import footer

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
        self._shown_handles = shown_handles
        self._shares_workspace = shares_workspace
        functions = list(file.functions)
        self._is_script = _is_script(file, stem)
        names = [function.name for function in functions[0 if self._is_script else 1 :]]
        # As in MATLAB, a file's function goes by the file's name, whatever its first line says.
        is_named = is_identifier(stem) and stem not in names
        self.entry = python_name(stem) if is_named else _UNNAMED
        self.imports = Imports({*names, *([stem] if is_named else [])}, has_file)
        self._layouts: list[Layout] = []
        self._runs_alone = self._is_script or not functions[0].parameters
        with deep_recursion():
            self._emit(functions)

    def _emit(self, functions: list[nodes.Function]) -> None:
        file = self._file
        last = len(file.source.lines)
        done = 0
        if self._is_script:
            done = file.statements[-1].end_line if file.statements and functions else last
            script = nodes.Function("", [], [], file.statements, 0, done)
            inside = [function for function in functions if function.line <= done]
            self._definition("script", self.entry, script, self._layout(1, done, inside))
        elif file.statements:
            self.imports.report(file.statements[0].line, "code after a function's end is left out")
        for i, function in enumerate(functions):
            end = last if function is functions[-1] and function.line > done else function.end_line
            start = done + 1 if function.line > done else function.line
            name = self.entry if i == 0 and not self._is_script else python_name(function.name)
            self._definition("function", name, function, self._layout(start, end, []))
            self._layouts[-1].comments_before(last + 1)
            done = max(done, end)

    def _layout(self, first: int, last: int, apart: list[nodes.Function]) -> Layout:
        comments = [
            comment
            for comment in self._file.comments
            if first <= comment.line <= last
            and not any(each.line <= comment.line <= each.end_line for each in apart)
        ]
        self._layouts.append(Layout(self._file.source.lines, comments))
        return self._layouts[-1]

    def _definition(self, kind: str, name: str, function: nodes.Function, layout: Layout) -> None:
        imports = self.imports
        imports.syntax.add(kind)
        flow = Flow(function.body, function.parameters)
        flow.is_open |= (kind == "script" and self._shares_workspace) or any(
            isinstance(node, nodes.Evaluate) and self._may_run_script(node.value)
            for node in nodes.walk(function.body)
        )
        flow.infer_scalars(set(filter(imports.is_builtin, KNOWN_SHAPES)))
        expressions = ExpressionEmitter(self._file.source, imports, flow)
        statements = StatementEmitter(expressions, layout, function.outputs, self._shown_handles)
        layout.comments_before(function.line)
        layout.aside(f"@{kind}")
        layout.header(f"def {name}({parameter_list(function.parameters)}):", function.line)
        with layout.block(function.end_line + 1):
            statements.body(function.body)
            has_returned = any(isinstance(last, nodes.Jump) for last in function.body[-1:])
            if function.outputs and not has_returned:
                layout.comments_before(function.end_line)
                layout.header(statements.return_statement, function.end_line)

    def _may_run_script(self, node: nodes.Expression) -> bool:
        name = called_name(node)
        return name is not None and not getattr(node, "args", None) and self.imports.is_users(name)

    def python(self, imported: Collection[str] = (), *, standalone: bool = False) -> str:
        """Functions in other files are looked for when reached, unless they are ``imported``."""
        name = plain(Path(self._file.source.file).name)
        if standalone and self._runs_alone:
            self.imports.syntax.add("run_as_main")
        about = quoted(f"{name}, translated by pyport. Subscripts start at 1, and * is MATLAB's.")
        lines = [f'""{about}""', *self.imports.lines(imported)]
        origins = [0] * len(lines)
        for layout in self._layouts:
            lines += ["", "", *layout.lines]
            origins += [0, 0, *layout.origins]
        if standalone and self._runs_alone:
            lines += ["", "", 'if __name__ == "__main__":', f"    run_as_main({self.entry})"]
        python = "\n".join([*lines, "", ""])
        return python + footer(python, name, origins)


def _is_script(file: nodes.File, stem: str) -> bool:
    if not file.functions or not file.statements:
        return not file.functions
    first = file.functions[0]
    return file.statements[0].line <= first.line or first.name != stem


def handles_shown_in(files: Iterable[nodes.File]) -> set[str] | None:
    """Names whose functions these files may print; None if that could be any."""
    shown: set[str] = set()
    called: set[str] = set()
    for file in files:
        for function in file.functions:
            called |= set(function.parameters) & _called_in(function.body)
        for node in nodes.walk([file.statements, file.functions]):
            match node:
                case nodes.Name("func2str" | "eval") | nodes.HandleTo("func2str"):
                    return None
                case nodes.Evaluate(
                    _, nodes.Name() | nodes.Field() | nodes.Index(braces=True), True
                ):
                    shown.add(nodes.root_name(node.value) or "")
                case nodes.Assign(_, _, nodes.Name() | nodes.Brackets(braces=True), True):
                    shown |= {
                        each.name for each in nodes.walk(node) if isinstance(each, nodes.Name)
                    }
                case nodes.Assign(_, targets, _, True):
                    shown |= {nodes.root_name(target) or "" for target in targets}
                case nodes.Index(nodes.Name("disp" | "display" | "char"), [argument]):
                    if not isinstance(argument, nodes.Index) or argument.braces:
                        shown.add(nodes.root_name(argument) or "")
    return None if shown & called else shown


def _called_in(body: list[nodes.Statement]) -> set[str]:
    """Names that are given to feval, or applied to something that is no plain subscript."""
    flow = Flow(body, [])
    names = set()
    for node in nodes.walk(body):
        match node:
            case nodes.Index(nodes.Name("feval"), [nodes.Name(name), *_]):
                names.add(name)
            case nodes.Index(nodes.Name(name) as owner, args, False):
                names |= set() if flow.reads_as_subscript(owner, args) else {name}
    return names
