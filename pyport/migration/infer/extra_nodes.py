"""Nodes that the parser never makes, and ways to rebuild a tree."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass
from typing import Any

from pyport.matlab.syntax import nodes


@dataclass
class Inlined(nodes.Statement):
    """A script's statements, in the place that ran it."""

    file: nodes.File
    clause: nodes.Clause


@dataclass
class Added(nodes.Assign):
    """An assignment that Python may need and MATLAB does not, such as ``h = []``."""


@dataclass
class Missing(nodes.Expression):
    """Whether an argument was left out, or a variable never set."""

    operand: nodes.Name


@dataclass
class Unset(nodes.Expression):
    pass


@dataclass
class Truth(nodes.Expression):
    value: bool


@dataclass
class Formula(nodes.Anonymous):
    """A function that MATLAB shows as this text: ``inline('x^2')`` or ``@sin``."""

    text: str


def rebuilt(root: Any, change: Callable[[Any], Any] = lambda node: node) -> Any:
    """A copy, with ``change`` applied from the leaves up. In a list it may give a tuple."""
    if isinstance(root, list):
        parts = [rebuilt(item, change) for item in root]
        return [each for part in parts for each in (part if isinstance(part, tuple) else [part])]
    if not isinstance(root, nodes.Node):
        return root
    new = copy(root)
    vars(new).update({name: rebuilt(value, change) for name, value in vars(root).items()})
    return change(new)


def clauses_of(node: nodes.Node) -> list[nodes.Clause]:
    match node:
        case nodes.If() | nodes.Switch():
            return node.clauses
        case nodes.Try():
            return [node.attempt, node.recovery]
    return [node.clause] if hasattr(node, "clause") else []


def in_order(body: list[nodes.Statement]) -> Iterator[nodes.Statement]:
    for statement in body:
        yield statement
        for clause in clauses_of(statement):
            yield from in_order(clause.body)


def assigned_names(code: Any) -> set[str]:
    names: set[str | None] = set()
    for node in nodes.walk(code):
        match node:
            case nodes.Assign(_, targets):
                names.update(map(nodes.root_name, targets))
            case nodes.For() | nodes.Try():
                names.add(node.variable)
            case nodes.Declare():
                names.update(node.names)
    return {name for name in names if name}


def mentions(code: Any, name: str) -> bool:
    return any(isinstance(node, nodes.Name) and node.name == name for node in nodes.walk(code))


def whole_number(node: nodes.Node) -> int | None:
    match node:
        case nodes.Group(inner):
            return whole_number(inner)
        case nodes.Number(text) if text.isdigit() and len(text) < 16:
            return int(text)
        case nodes.Unary("-", operand) if (number := whole_number(operand)) is not None:
            return -number
    return None
