"""One function or script as a Python definition, with the functions nested in it."""

from collections.abc import Collection

from pyport.matlab.exact.expression_emitter import ExpressionEmitter, parameter_list
from pyport.matlab.exact.imports import Imports
from pyport.matlab.exact.layout import Layout
from pyport.matlab.exact.statement_emitter import StatementEmitter
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.scopes import KNOWN_SHAPES, Flow, called_name
from pyport.runtime.calls.names import python_name


class FunctionEmitter:
    def __init__(
        self, file: nodes.File, imports: Imports, shown_handles: Collection[str] | None
    ) -> None:
        self._file = file
        self._imports = imports
        self._shown_handles = shown_handles

    def layout(self, first: int, last: int, apart: list[nodes.Function]) -> Layout:
        """For these lines, less the comments of the functions that are laid out apart."""
        comments = [
            comment
            for comment in self._file.comments
            if first <= comment.line <= last
            and not any(each.line <= comment.line <= each.end_line for each in apart)
        ]
        return Layout(self._file.source.lines, comments)

    def definition(
        self,
        name: str,
        function: nodes.Function,
        layout: Layout,
        *,
        is_open: bool = False,
        inherited: Collection[str] = (),
    ) -> None:
        """``inherited`` are the variables that a nested function shares with its parent."""
        flow = Flow(function.body, function.parameters)
        shares = [_shared(function, inner) for inner in function.nested]
        unassigned = set().union(*shares) - flow.variables
        flow.include({*inherited, *unassigned})
        flow.is_open |= is_open or bool(inherited or shares) or self._may_run_script(function)
        flow.infer_scalars(set(filter(self._imports.is_builtin, KNOWN_SHAPES)))
        expressions = ExpressionEmitter(self._file.source, self._imports, flow)
        statements = StatementEmitter(expressions, layout, function.outputs, self._shown_handles)
        layout.header(f"def {name}({parameter_list(function.parameters)}):", function.line)
        siblings = [inner.name for inner in function.nested]
        with layout.block(function.end_line + 1), self._imports.within(siblings):
            if inherited:
                layout.aside(f"nonlocal {', '.join(map(python_name, sorted(inherited)))}")
            for variable in sorted(unassigned):
                layout.aside(f"{python_name(variable)} = None  # set by a nested function")
            for inner, shared in zip(function.nested, shares, strict=True):
                part = self.layout(inner.line, inner.end_line, [])
                self.definition(python_name(inner.name), inner, part, inherited=shared)
                layout.include(part)
            statements.body(function.body)
            has_returned = any(isinstance(last, nodes.Jump) for last in function.body[-1:])
            if function.outputs and not has_returned:
                layout.comments_before(function.end_line)
                layout.header(statements.return_statement, function.end_line)

    def _may_run_script(self, function: nodes.Function) -> bool:
        return any(
            self._imports.is_users(called_name(node.value) or "")
            for node in nodes.walk(function.body)
            if isinstance(node, nodes.Evaluate) and not getattr(node.value, "args", None)
        )


def _shared(parent: nodes.Function, inner: nodes.Function) -> set[str]:
    """Variables that both mention, other than the nested function's own inputs and outputs."""
    family = [Flow(each.body, each.parameters) for each in (parent, *parent.nested)]
    variables = {name for flow in family for name in flow.variables}
    in_parent = _mentioned(parent) | family[0].variables | set(parent.outputs)
    shared = variables & in_parent & (_mentioned(inner) | Flow(inner.body, ()).variables)
    declared = {name for flow in family for name in flow.global_names}
    return shared - {*inner.parameters, *inner.outputs} - declared


def _mentioned(function: nodes.Function) -> set[str]:
    return {node.name for node in nodes.walk(function.body) if isinstance(node, nodes.Name)}
