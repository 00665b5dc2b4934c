"""The syntax tree of a MATLAB file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pyport.matlab.syntax.lexer import Comment, Source
from pyport.runtime.dialects import Dialect


class Node:
    pass


class Expression(Node):
    doubt = ""  # what a run should note if this turns out to be text; see `quotes`


@dataclass
class Number(Expression):
    text: str


@dataclass
class String(Expression):
    value: str
    escaped: bool = False  # characters in double quotes, whose backslashes are read already
    is_string: bool = field(default=False, kw_only=True)  # one of MATLAB's strings
    had_backslash: bool = field(default=False, kw_only=True, compare=False, repr=False)


@dataclass
class Name(Expression):
    name: str


@dataclass
class Colon(Expression):
    """A bare ``:`` as a subscript."""


@dataclass
class Ignored(Expression):
    """``~`` among outputs."""


@dataclass
class Group(Expression):
    inner: Expression


@dataclass
class Unary(Expression):
    operator: str
    operand: Expression


@dataclass
class Transpose(Expression):
    operator: str
    operand: Expression


@dataclass
class Binary(Expression):
    operator: str
    left: Expression
    right: Expression


@dataclass
class Range(Expression):
    bounds: list[Expression]


@dataclass
class Index(Expression):
    """``owner(args)``, a call or a subscript; or ``owner{args}``."""

    owner: Expression
    args: list[Expression]
    braces: bool = False


@dataclass
class Field(Expression):
    owner: Expression
    name: str | Expression


@dataclass
class Brackets(Expression):
    rows: list[list[Expression]]
    braces: bool = False


@dataclass
class Anonymous(Expression):
    parameters: list[str]
    body: Expression


@dataclass
class HandleTo(Expression):
    name: str


@dataclass
class Unsupported(Expression):
    what: str


@dataclass
class Statement(Node):
    line: int
    end_line: int = field(default=0, kw_only=True)


@dataclass
class Evaluate(Statement):
    value: Expression
    shown: bool


@dataclass
class Assign(Statement):
    targets: list[Expression]
    value: Expression
    shown: bool


@dataclass
class Clause(Node):
    """A part of a compound statement; ``end_line`` is where the next part starts."""

    line: int
    test: Expression | None
    body: list[Statement]
    end_line: int


@dataclass
class If(Statement):
    clauses: list[Clause]


@dataclass
class Switch(Statement):
    subject: Expression
    clauses: list[Clause]


@dataclass
class While(Statement):
    clause: Clause


@dataclass
class DoUntil(Statement):
    clause: Clause


@dataclass
class For(Statement):
    variable: str
    clause: Clause  # its test is what the loop runs over


@dataclass
class Try(Statement):
    attempt: Clause
    variable: str | None
    recovery: Clause
    always: bool = False  # unwind_protect


@dataclass
class Jump(Statement):
    keyword: str


@dataclass
class Declare(Statement):
    keyword: str
    names: list[str]


@dataclass
class Function(Node):
    name: str
    parameters: list[str]
    outputs: list[str]
    body: list[Statement]
    line: int
    end_line: int
    nested: list[Function] = field(default_factory=list)


@dataclass
class File:
    source: Source
    statements: list[Statement]
    functions: list[Function]
    comments: list[Comment]

    @property
    def dialect(self) -> Dialect:
        return self.source.dialect


def walk(root: Any) -> Iterator[Node]:
    """Every node in a node or a list, in no set order."""
    pending = [root]
    while pending:
        item = pending.pop()
        if isinstance(item, list):
            pending += item
        elif isinstance(item, Node):
            yield item
            pending += vars(item).values()


def ungrouped(node: Expression) -> Expression:
    while isinstance(node, Group):
        node = node.inner
    return node


def root_name(node: Expression) -> str | None:
    """The ``x`` of ``x(i).f{2}``."""
    while isinstance(node, Index | Field):
        node = node.owner
    return node.name if isinstance(node, Name) else None
