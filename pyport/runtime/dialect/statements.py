"""Compile statements to MATLAB's meaning."""

import ast
from collections.abc import Callable, Sequence
from typing import Any

from pyport.runtime.dialect.build import (
    assign,
    helper,
    literal,
    load,
    placed,
    sequence,
    starred,
    store,
    template,
)
from pyport.runtime.dialect.expressions import Expressions, accessor, argument_nodes
from pyport.runtime.dialect.shortcuts import is_single, stretched
from pyport.runtime.dialect.symbols import label, names_in, root_of


class Statements:
    def __init__(
        self, expressions: Expressions, nested: Callable[[ast.FunctionDef], list[ast.stmt]]
    ) -> None:
        self._nested = nested
        self.expressions = expressions
        self.symbols = expressions.symbols

    def block(self, body: Sequence[ast.stmt]) -> list[ast.stmt]:
        compiled = [each for node in body for each in placed(self._statement(node), node.lineno)]
        return compiled or [ast.Pass()]

    def _statement(self, node: ast.stmt) -> list[ast.stmt]:
        expressions = self.expressions
        match node:
            case ast.Assign([_], ast.Constant(None) | ast.Call(ast.Name("persistent"))):
                return []  # declarations
            case ast.Assign([ast.Tuple(targets)], value):
                return self._multiple(targets, value)
            case ast.Assign([target], value):
                return self._store(target, expressions.value(value))
            case ast.AugAssign(target, op, value):
                return self._store(target, expressions.value(ast.BinOp(target, op, value)))
            case ast.Delete([ast.Subscript() as target]):
                return self._store(target, load("_DELETE"))
            case ast.Expr(ast.Constant(str())) | ast.Pass() | ast.Nonlocal():
                return []
            case ast.FunctionDef():
                return self._nested(node)
            case ast.Expr(ast.Call(function, [shown])) if self.symbols.syntax(function) == "echo":
                return self._expression(shown, echo=True)
            case ast.Expr(value):
                return self._expression(value, echo=False)
            case ast.If(test, body, orelse):
                return [ast.If(expressions.condition(test), self.block(body), self.block(orelse))]
            case ast.While(test, body, []):
                return [ast.While(expressions.condition(test), self.block(body), [])]
            case ast.For(ast.Name(name), source, body, []):
                return self._loop(name, source, body)
            case ast.Try(body, [handler], [], []):
                return self._try(body, handler)
            case ast.Try(body, [], [], cleanup):
                return [ast.Try(self.block(body), [], [], self.block(cleanup))]
            case ast.Return(value):
                return self._return(value)
            case ast.Global(names):
                if not self.symbols.uses_workspace:
                    return []
                return [ast.Expr(helper("declare_global", helper("globals"), *names))]
            case ast.Break() | ast.Continue():
                return [type(node)()]
        expressions.refuse(node, "this Python statement")

    def _variable(self, name: str) -> ast.expr:
        return self.symbols.reference(name, ast.Store())

    def _multiple(self, targets: Sequence[ast.expr], value: ast.expr) -> list[ast.stmt]:
        if isinstance(value, ast.Tuple):
            values: ast.expr = sequence(*map(self.expressions.value, value.elts))
        else:
            values = self.expressions.outputs(value, literal(len(targets)))
        held = [self.symbols.temporary() for _ in targets]
        unpacked = ast.Tuple(list(map(store, held)), ast.Store())
        compiled = [assign(unpacked, values)]
        for target, name in zip(targets, held, strict=True):
            compiled += self._store(target, load(name))
        return compiled

    def _store(self, target: ast.expr, value: ast.expr) -> list[ast.stmt]:
        if isinstance(target, ast.Name):
            return [assign(self._variable(target.id), value)]
        root = root_of(target)
        if not isinstance(root, ast.Name):
            self.expressions.refuse(target, "this assignment")
        held, old = self.symbols.temporary(), self.symbols.temporary()
        path, _ = self._path(target, old, needed=False)
        match path:
            case [("(", ast.Tuple([row, ast.Call(ast.Name("_colon"), [first, last])]))] if (
                is_single(row) and getattr(value, "id", "") != "_DELETE"
            ):
                new = helper(
                    "assign_row_span", label(root), load(old), row, first, last, load(held)
                )
            case [("(", ast.Tuple([_] | [_, _] as subscripts))] if not any(
                isinstance(part, ast.Starred) or getattr(part, "id", "") == "_DELETE"
                for part in (*subscripts, value)
            ):
                new = helper(
                    f"assign{len(subscripts)}",
                    label(root),
                    load(old),
                    *map(stretched, subscripts),
                    load(held),
                )
            case _:
                steps = sequence(*(sequence(*step) for step in path))
                new = helper("assign", label(root), load(old), steps, load(held))
        return [
            assign(store(held), value),
            *self._if_set(old, self.symbols.reference(root.id, ast.Load())),
            assign(self._variable(root.id), new),
        ]

    @staticmethod
    def _if_set(temporary: str, value: ast.expr) -> list[ast.stmt]:
        source = "try:\n  kept = value\nexcept _NameError:\n  kept = None"
        return template(source, kept=store(temporary), value=value)

    def _path(self, node: Any, root: str, *, needed: bool) -> tuple[list[Any], ast.expr]:
        """A target's steps, and how to read its present value, which an ``end`` after it needs."""
        if isinstance(node, ast.Name):
            return [], helper("or_empty", load(root))
        if (named := self.expressions.field_of(node)) is not None:
            steps, owner = self._path(named[0], root, needed=needed)
            key, again = self._kept(named[1], needed)
            return [*steps, (".", key)], helper("field", owner, again)
        is_brace = accessor(node) == "contents"
        nodes = argument_nodes(node)
        before = node.value.value if is_brace else node.value
        steps, owner = self._path(before, root, needed=needed or "end" in names_in(nodes))
        key, again = self._kept(sequence(*self.expressions.subscripts(owner, nodes)), needed)
        reading = helper("contents" if is_brace else "paren", "", owner, starred(again))
        return [*steps, ("{" if is_brace else "(", key)], (
            helper("single", reading) if is_brace else reading
        )

    def _kept(self, value: ast.expr, needed: bool) -> tuple[ast.expr, ast.expr]:
        """The value, and a way to have it again without evaluating it twice."""
        name = self.symbols.temporary()
        return (ast.NamedExpr(store(name), value) if needed else value), load(name)

    def _expression(self, node: ast.expr, *, echo: bool) -> list[ast.stmt]:
        symbols = self.symbols
        if not isinstance(node, ast.Name) or node.id not in symbols.variables:
            return self._answer(node, echo=echo)
        value = self.expressions.operand(node)
        plain: list[ast.stmt] = [ast.Expr(helper("echo", label(node), value) if echo else value)]
        if node.id not in symbols.environment:
            return plain
        return template(
            "if _is_function(name):\n  answer\nelse:\n  plain",
            name=symbols.reference(node.id, ast.Load()),
            answer=self._answer(node, echo=echo),
            plain=plain,
        )

    def _answer(self, node: ast.expr, *, echo: bool) -> list[ast.stmt]:
        """An expression's values become ``ans``; a call may give none."""
        if self.expressions.is_list(node):
            values = self.expressions.listed(node)
        else:
            result = self.expressions.outputs(node, literal(0))
            if self._is_quiet(node) or not (echo or "ans" in self.symbols.variables):
                return [ast.Expr(result)]
            values = helper("answers", result)
        shown = [ast.Expr(helper("echo", "ans", load("ans")))] if echo else [ast.Pass()]
        return template("for ans in values:\n  shown", values=values, shown=shown)

    def _is_quiet(self, node: ast.expr) -> bool:
        found = self.symbols.builtin(node.func) if isinstance(node, ast.Call) else None
        return found is not None and found.quiet

    def _loop(self, name: str, source: ast.expr, body: list[ast.stmt]) -> list[ast.stmt]:
        if isinstance(source, ast.Call) and self.symbols.syntax(source.func) == "colon":
            values = helper("counting", *map(self.expressions.operand, source.args))
        else:
            match self.expressions.value(source):
                # Python's own range(3) would be adopted as a column, and so make one round.
                case ast.Call(ast.Name("_adopted"), foreign):
                    values = helper("each_adopted", *foreign)
                case compiled:
                    values = helper("columns", compiled)
        return template(
            "_each, _empty = values\n"
            "if _empty is not None:\n  variable = _empty\n"
            "for variable in _each:\n  body",
            values=values,
            variable=self._variable(name),
            body=self.block(body),
        )

    def _try(self, body: list[ast.stmt], handler: ast.ExceptHandler) -> list[ast.stmt]:
        return template(
            "try:\n  body\nexcept _Exception as _error:\n  variable = _caught(_error)\n  recovery",
            body=self.block(body),
            variable=self._variable(handler.name or "_"),
            recovery=self.block(handler.body),
        )

    def _return(self, node: ast.expr | None) -> list[ast.stmt]:
        """Only the outputs that were asked for need to be set."""
        outputs = returned(node)
        if not outputs:
            return [ast.Return(literal(None))]
        compiled = template("_values = []")
        for position, output in enumerate(outputs):
            if isinstance(output, ast.Starred):
                source = "try:\n  _values += _varargout_of(value)\nexcept _NameError:\n  pass"
                output = output.value
            elif position == 0:
                source = (
                    "if _nargout == 1:\n  return value\n"
                    "try:\n  _values.append(value)\n"
                    "except _NameError:\n  if _nargout:\n    raise\n  return None"
                )
            else:
                source = "if _nargout > position:\n  _values.append(value)"
            compiled += template(source, value=self._output(output), position=position)
        return compiled + template("return _taken(_nargout, _values)")

    def _output(self, node: ast.expr) -> ast.expr:
        if isinstance(node, ast.Name) and node.id in self.symbols.environment:
            # An output that is named like a function, and was never set, must not call it.
            return helper("output", label(node), self.symbols.reference(node.id, ast.Load()))
        return self.expressions.value(node)


def returned(node: ast.expr | None) -> list[ast.expr]:
    if node is None:
        return []
    return node.elts if isinstance(node, ast.Tuple) else [node]
