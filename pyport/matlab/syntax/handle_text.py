"""An anonymous function as Octave or MATLAB prints it, and which ones a program may print."""

import re
from collections.abc import Iterable
from copy import copy, deepcopy
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.scopes import Flow
from pyport.runtime.dialects import Dialect

_SPELLING = {"~": "!", "~=": "!="}
_QUOTED_OR_NOT = re.compile(r"""((?<![\w)\]}.'])'[^']*'|"[^"]*")|[ !]""")
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})


def handle_text(node: nodes.Anonymous, dialect: Dialect = Dialect.OCTAVE) -> str:
    body = node.body if dialect is Dialect.MATLAB else _as_octave_keeps(node.body)
    spaced = f"@({', '.join(node.parameters)}) {_text(body, False)}"
    if dialect is not Dialect.MATLAB:
        return spaced
    return _QUOTED_OR_NOT.sub(lambda found: found[1] or {" ": "", "!": "~"}[found[0]], spaced)


def expression_text(node: nodes.Expression) -> str:
    """Text that parses to this expression again."""
    node = deepcopy(node)
    for each in nodes.walk(node):
        if isinstance(each, nodes.String) and not (each.is_string or each.escaped):
            each.value = each.value.replace("'", "''")
    return _text(node, True).replace("{}(0x0)", "{}")


def _as_octave_keeps(node: Any) -> Any:
    """Octave 7 forgets the parentheses round brackets, unless it can make those a constant."""
    if isinstance(node, list):
        return list(map(_as_octave_keeps, node))
    if not isinstance(node, nodes.Expression):
        return node
    inner = nodes.ungrouped(node)
    new = copy(inner if isinstance(inner, nodes.Brackets) and not _is_constant(inner) else node)
    vars(new).update({name: _as_octave_keeps(part) for name, part in vars(new).items()})
    return new


def _is_constant(node: nodes.Expression) -> bool:
    kinds = nodes.Number | nodes.String | nodes.Range | nodes.Brackets | nodes.Group
    return all(isinstance(each, kinds) for each in nodes.walk(node))


def _list(items: list[nodes.Expression], tight: bool) -> str:
    return ", ".join(_text(item, tight) for item in items)


def _text(node: nodes.Expression, tight: bool) -> str:
    """``tight`` is inside brackets, where a space before ``(`` would split an element."""
    match node:
        case nodes.Number(text) | nodes.Name(text) | nodes.Unsupported(text):
            return text
        case nodes.String(value, is_string=True):
            return '"{}"'.format(value.replace('"', '""'))
        case nodes.String(value, escaped):
            return f'"{value.translate(_ESCAPES)}"' if escaped else f"'{value}'"
        case nodes.Group(inner):
            is_subscript = isinstance(nodes.ungrouped(inner), nodes.Index | nodes.Field)
            return f"({_text(inner, tight and not is_subscript)})"
        case nodes.Unary(operator, operand):
            return _SPELLING.get(operator, operator) + _text(operand, tight)
        case nodes.Transpose(operator, operand):
            return _text(operand, tight) + operator
        case nodes.Binary(operator, left, right):
            return f"{_text(left, tight)} {_SPELLING.get(operator, operator)} {_text(right, tight)}"
        case nodes.Range(bounds):
            return ":".join(_text(bound, tight) for bound in bounds)
        case nodes.Index(owner, args, braces):
            listed = f"{{{_list(args, False)}}}" if braces else f"({_list(args, False)})"
            return _text(owner, tight) + ("" if tight else " ") + listed
        case nodes.Field(owner, name):
            return f"{_text(owner, tight)}.{name if isinstance(name, str) else _text(name, False)}"
        case nodes.Brackets(rows, braces):
            listed = "; ".join(_list(row, True) for row in rows)
            return f"[{listed}]" if not braces else f"{{{listed}}}" if rows else "{}(0x0)"
        case nodes.Anonymous(parameters, body):
            return f"@({', '.join(parameters)}){_text(body, tight)}"
        case nodes.HandleTo(name):
            return f"@{name}"
    return ":"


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
