"""Python written by hand into a translation, where MATLAB's meaning would mislead its author.

``print("-" * 10)`` would multiply a character's code, and ``v[np.argmin(v)]`` would take a
position counted from 0 as one counted from 1. Both are refused before the function runs.
"""

import ast
from collections.abc import Iterator

from pyport.errors import UnsupportedError
from pyport.runtime.calls.origin import ORIGIN
from pyport.runtime.dialect.symbols import Symbols

TO_MIGRATE = "for ordinary Python, use  pyport migrate"

_POSITIONS = {
    *("argmin", "argmax", "nanargmin", "nanargmax", "argsort", "argpartition", "argwhere"),
    *("nonzero", "flatnonzero", "searchsorted", "lexsort"),
}


def refuse_misleading(symbols: Symbols, body: list[ast.stmt]) -> None:
    origin = symbols.scope.module[ORIGIN]
    if origin.is_edited:
        for statement in body:
            for node, problem in _problems(symbols, statement, statement):
                raise UnsupportedError(f"{problem}; {TO_MIGRATE}").at(*origin.place(node.lineno))


def _problems(symbols: Symbols, node: ast.AST, parent: ast.AST) -> Iterator[tuple[ast.expr, str]]:
    def is_python(part: ast.AST) -> bool:
        if isinstance(part, ast.Call):
            return symbols.python_object(part.func) is not None
        return isinstance(part, ast.JoinedStr | ast.FormattedValue)

    match node:
        case ast.BinOp(left, ast.Add() | ast.Mult() as operator, right):
            texts = [side for side in (left, right) if _is_text(side)]
            repeats = isinstance(operator, ast.Mult) and not any(map(_is_one, (left, right)))
            if texts and (repeats or len(texts) == 2 or any(map(is_python, (parent, left, right)))):
                yield node, "here + and * work on the codes of a string's characters, as in MATLAB"
        case ast.Call(ast.Attribute(attr=name) | ast.Name(name), args) if is_python(node):
            is_shifted = isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Add)
            gives_positions = name in _POSITIONS or (name == "where" and len(args) == 1)
            if gives_positions and not (is_shifted or is_python(parent)):
                yield node, f"{name} counts from 0, and subscripts here count from 1: add 1 to it"
    is_chain = isinstance(node, ast.BinOp) and is_python(parent)
    for child in ast.iter_child_nodes(node):
        yield from _problems(symbols, child, parent if is_chain else node)


def _is_text(node: ast.expr) -> bool:
    return isinstance(node, ast.JoinedStr) or isinstance(getattr(node, "value", None), str)


def _is_one(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value == 1
