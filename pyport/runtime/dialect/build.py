"""Short ways to write the syntax trees of compiled code."""

import ast
from functools import cache
from typing import Any


def load(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


def store(name: str) -> ast.Name:
    return ast.Name(name, ast.Store())


def literal(value: Any) -> ast.expr:
    return value if isinstance(value, ast.expr) else ast.Constant(value)


def call(function: ast.expr, *args: Any) -> ast.Call:
    return ast.Call(function, list(map(literal, args)), [])


def helper(name: str, *args: Any) -> ast.Call:
    """A call to an entry of `support.HELPERS`."""
    return call(load(f"_{name}"), *args)


def method(owner: ast.expr, name: str, *args: Any) -> ast.Call:
    return call(ast.Attribute(owner, name, ast.Load()), *args)


def sequence(*items: Any) -> ast.Tuple:
    return ast.Tuple(list(map(literal, items)), ast.Load())


def starred(items: ast.expr) -> ast.Starred:
    return ast.Starred(items, ast.Load())


def assign(target: ast.expr, value: ast.expr) -> ast.stmt:
    return ast.Assign([target], value, lineno=0)


def template(source: str, **parts: Any) -> list[ast.stmt]:
    """Statements from Python text in which each name among ``parts`` stands for that tree.

    A part that is a list of statements takes the place of a whole statement.
    """
    return _filled(_parsed(source), parts)


@cache
def _parsed(source: str) -> list[ast.stmt]:
    return ast.parse(source).body


def _filled(node: Any, parts: dict[str, Any]) -> Any:
    if isinstance(node, list):
        filled = []
        for item in node:
            name = getattr(getattr(item, "value", None), "id", "")
            if isinstance(item, ast.Expr) and isinstance(parts.get(name), list):
                filled += parts[name]
            else:
                filled.append(_filled(item, parts))
        return filled
    if isinstance(node, ast.Name) and node.id in parts:
        return literal(parts[node.id])
    if not isinstance(node, ast.AST):
        return node
    return type(node)(**{field: _filled(value, parts) for field, value in ast.iter_fields(node)})


def placed(statements: list[ast.stmt], line: int) -> list[ast.stmt]:
    """Give this line to every node that has none yet, for error messages."""
    pending: list[ast.AST] = list(statements)
    while pending:
        node = pending.pop()
        if not getattr(node, "end_lineno", None):
            if "lineno" in node._attributes:
                vars(node).update(lineno=line, end_lineno=line, col_offset=0, end_col_offset=0)
            pending += ast.iter_child_nodes(node)
    return statements
