"""The body of a function or script as Python text."""

from collections.abc import Callable, Collection, Sequence

from pyport.matlab.exact.expression_emitter import ExpressionEmitter
from pyport.matlab.exact.layout import Layout
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.scopes import called_name, clears
from pyport.runtime.calls.names import python_name
from pyport.runtime.registry import builtins


class StatementEmitter:
    def __init__(
        self,
        expressions: ExpressionEmitter,
        layout: Layout,
        outputs: Sequence[str],
        shown_handles: Collection[str] | None,
    ) -> None:
        """``shown_handles`` are the variables whose lambdas keep their text; None is all."""
        self.expressions = expressions
        self.flow = expressions.flow
        self.layout = layout
        self._shown_handles = shown_handles
        spelled = ["*varargout" if name == "varargout" else python_name(name) for name in outputs]
        listed = "(*varargout,)" if spelled == ["*varargout"] else ", ".join(spelled)
        self.return_statement = f"return {listed}".rstrip()

    def body(self, statements: Sequence[nodes.Statement]) -> None:
        if self.flow.global_names:
            self.layout.aside(
                f"global {', '.join(map(python_name, sorted(self.flow.global_names)))}"
            )
        for statement in statements:
            self._introduce_arrays(statement)
            self._statement(statement)

    def _introduce_arrays(self, statement: nodes.Statement) -> None:
        """``G = None`` before the first ``G(k, :) = ...``, for the reader and for linters."""
        whole: set[str | None] = set()
        parts: set[str | None] = set()
        for node in nodes.walk(statement):
            for target in node.targets if isinstance(node, nodes.Assign) else ():
                (whole if isinstance(target, nodes.Name) else parts).add(nodes.root_name(target))
        unseen = parts - whole - self.flow.touched - {None, *self.flow.global_names}
        for name in sorted(map(str, unseen)):
            self.layout.comments_before(statement.line)
            self.layout.aside(f"{python_name(name)} = None  # made by its first assignment")

    def _statement(self, node: nodes.Statement) -> None:
        self._at(node.line)
        match node:
            case nodes.Assign():
                self._assignment(node)
            case nodes.Evaluate():
                self._evaluation(node)
            case nodes.If(_, clauses):
                self._branches(clauses, self.expressions.condition)
            case nodes.Switch():
                self._switch(node)
            case nodes.While() | nodes.For() | nodes.DoUntil():
                self._loop(node)
            case nodes.Try():
                self._try(node)
            case nodes.Jump(line, keyword):
                self.layout.code(self.return_statement if keyword == "return" else keyword, line)
            case nodes.Declare(line, keyword, names):
                for name in names:
                    self.flow.assign(name)
                    if keyword == "persistent":
                        made = self.expressions.syntax("persistent")
                        self.layout.code(f"{python_name(name)} = {made}", line)

    def _at(self, line: int) -> None:
        self.expressions.line = line
        self.expressions.keeps_handle_text = self._shown_handles is None

    def _assignment(self, node: nodes.Assign) -> None:
        expressions = self.expressions
        roots = [root for target in node.targets if (root := nodes.root_name(target))]
        if node.shown or any(root in (self._shown_handles or ()) for root in roots):
            expressions.keeps_handle_text = True
        targets = ", ".join(
            "_" if isinstance(target, nodes.Ignored) else expressions.part(target, assigned=True)
            for target in node.targets
        )
        match node.targets, node.value:
            case [nodes.Index(braces=False)], nodes.Brackets([], False) | nodes.String(
                "", is_string=False
            ):
                text = f"del {targets}"
            case _:
                text = f"{targets} = {expressions.text(node.value)}"
        self.layout.code(text, node.line, node.end_line)
        for root in roots:
            self.flow.assign(root)
            if node.shown:
                self.layout.code(expressions.syntax("echo", python_name(root)), node.line)

    def _evaluation(self, node: nodes.Evaluate) -> None:
        expressions = self.expressions
        value, shown = node.value, node.shown
        expressions.keeps_handle_text = True
        name = called_name(value)
        if (
            name
            and expressions.is_function(nodes.Name(name))
            and expressions.imports.is_builtin(name)
        ):
            match value:
                case nodes.Index(_, [nodes.Name() as variable]) if name == "display":
                    value, shown = variable, True
                case _:
                    shown &= not builtins()[name].quiet
                    expressions.keeps_handle_text = shown or self._shown_handles is None
        text = expressions.text(value)
        if expressions.is_function(value) and expressions.imports.could_be_function(str(name)):
            text += "" if text in ("True", "False") or value is not node.value else "()"
        if shown and not isinstance(value, nodes.Unsupported):
            text = expressions.syntax("echo", text)
        elif isinstance(nodes.ungrouped(value), nodes.String):
            text = expressions.syntax("horzcat", text)  # a bare string would be a docstring
        self.layout.code(text, node.line, node.end_line)
        if clears(node):
            self.flow.certain.clear()

    def _suite(self, header: str, clause: nodes.Clause) -> set[str]:
        """Emit a block that may not run; gives what is certain at its end."""
        before = set(self.flow.certain)
        self.layout.code(f"{header}:", clause.line)
        with self.layout.block(clause.end_line):
            for statement in clause.body:
                self._statement(statement)
        after, self.flow.certain = self.flow.certain, before & self.flow.certain
        return after

    def _branches(
        self, clauses: Sequence[nodes.Clause], test: Callable[[nodes.Expression], str]
    ) -> None:
        outcomes = []
        for i, clause in enumerate(clauses):
            self._at(clause.line)
            if clause.test is None:
                header = "else" if i else "if True"
            else:
                header = f"{'elif' if i else 'if'} {test(clause.test)}"
            outcomes.append(self._suite(header, clause))
        if clauses and clauses[-1].test is None:
            self.flow.certain = set.intersection(*outcomes)

    def _switch(self, node: nodes.Switch) -> None:
        expressions = self.expressions
        subject = expressions.text(node.subject)
        if subject not in self.flow.certain:
            self.layout.code(f"_subject = {subject}", node.line)
            subject = "_subject"
        self._branches(
            node.clauses,
            lambda case: expressions.syntax("matches", subject, expressions.text(case)),
        )

    def _loop(self, node: nodes.While | nodes.For | nodes.DoUntil) -> None:
        clause, expressions = node.clause, self.expressions
        assert clause.test is not None
        if clears(clause):
            self.flow.certain.clear()
        if isinstance(node, nodes.For):
            header = f"for {python_name(node.variable)} in {expressions.text(clause.test)}"
            self.flow.assign(node.variable)
        elif isinstance(node, nodes.While):
            header = f"while {expressions.condition(clause.test)}"
        else:
            line, header = clause.end_line, "while True"
            leave = nodes.Clause(line, clause.test, [nodes.Jump(line, "break")], line)
            clause = nodes.Clause(clause.line, None, [*clause.body, nodes.If(line, [leave])], line)
        self._suite(header, clause)

    def _try(self, node: nodes.Try) -> None:
        self._suite("try", node.attempt)
        header = "finally"
        if not node.always:
            self.expressions.imports.syntax.add("MatlabError")
            header = "except MatlabError"
        if node.variable:
            header += f" as {python_name(node.variable)}"
            self.flow.touched.add(node.variable)
        self._suite(header, node.recovery)
