"""MATLAB expressions as Python text."""

import re
from collections.abc import Sequence
from enum import IntEnum, auto
from pathlib import Path

from pyport.matlab.exact.imports import Imports
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.handle_text import handle_text
from pyport.matlab.syntax.lexer import Source
from pyport.matlab.syntax.scopes import Flow
from pyport.runtime.calls.names import python_field, python_name
from pyport.runtime.calls.refusals import refusal


class Binding(IntEnum):
    """How tightly a Python expression holds together."""

    LAMBDA = auto()
    OR = auto()
    AND = auto()
    NOT = auto()
    COMPARISON = auto()
    EITHER = auto()
    BOTH = auto()
    SUM = auto()
    PRODUCT = auto()
    SIGN = auto()
    POWER = auto()
    NUMBER = auto()
    ATOM = auto()


_INFIX = {
    "||": ("or", Binding.OR),
    "&&": ("and", Binding.AND),
    "|": ("|", Binding.EITHER),
    "&": ("&", Binding.BOTH),
    "^": ("**", Binding.POWER),
    "~=": ("!=", Binding.COMPARISON),
    **{operator: (operator, Binding.COMPARISON) for operator in ("<", "<=", "==", ">=", ">")},
    **{operator: (operator, Binding.SUM) for operator in "+-"},
    **{operator: (operator, Binding.PRODUCT) for operator in "*/"},
}
_SPELLED_OUT = {".*": "times", "./": "rdivide", ".\\": "ldivide", ".^": "power", "\\": "mldivide"}
_LONG_MATRIX = 70  # characters; a longer one gets a line a row

Text = tuple[str, Binding]


def quoted(string: str) -> str:
    """A Python literal for any text."""
    escaped = (
        c if c.isprintable() and c != "\\" else c.encode("unicode_escape").decode() for c in string
    )
    return '"{}"'.format("".join(escaped).replace('"', '\\"'))


def _readable(string: str) -> str:
    """Like `quoted`, but TeX and templates keep their single backslashes."""
    if "\\" in string and string.isprintable() and '"' not in string and string[-1] != "\\":
        return f'r"{string}"'
    return quoted(string)


def parameter_list(names: Sequence[str]) -> str:
    spelled = [f"_{i}" if name == "~" else python_name(name) for i, name in enumerate(names, 1)]
    if names and names[-1] == "varargin":
        spelled[-1] = "*varargin"
    return ", ".join(spelled)


class ExpressionEmitter:
    def __init__(self, source: Source, imports: Imports, flow: Flow) -> None:
        self.source = source
        self.imports = imports
        self.flow = flow
        self.line = 1
        self.keeps_handle_text = False

    def text(self, node: nodes.Expression) -> str:
        """Where no outer operator binds: a whole statement, or an argument."""
        return self._emit(nodes.ungrouped(node))[0]

    def condition(self, node: nodes.Expression) -> str:
        return self.text(self._short_circuited(node))

    def _short_circuited(self, node: nodes.Expression) -> nodes.Expression:
        """In a condition ``&`` is ``and``; ``|`` is ``or`` only beside a scalar."""
        match nodes.ungrouped(node):
            case nodes.Binary("&" | "&&", left, right):
                operator = "&&"
            case nodes.Binary("|", left, right) if self.flow.is_scalar(left):
                operator = "||"
            case nodes.Binary("||", left, right):
                operator = "||"
            case other:
                return other
        return nodes.Binary(operator, self._short_circuited(left), self._short_circuited(right))

    def syntax(self, name: str, *args: str) -> str:
        self.imports.syntax.add(name)
        return f"{name}({', '.join(args)})"

    def _within(self, node: nodes.Expression, binding: int) -> str:
        text, own = self._emit(node)
        return text if own >= binding else f"({text})"

    def _emit(self, node: nodes.Expression) -> Text:
        if not node.doubt:
            return self._plain(node)
        text, what = self._plain(node)[0], quoted(node.doubt)
        if isinstance(node, nodes.Field) or getattr(node, "braces", False):  # any number of values
            held = self.syntax("_doubted", self.syntax("cells", f"[{text}]"), what, "True")
            return f"{held}.contents[:]", Binding.ATOM
        return self.syntax("_doubted", text, what), Binding.ATOM

    def _plain(self, node: nodes.Expression) -> Text:
        match node:
            case nodes.Number(text):
                return _number(text), Binding.NUMBER
            case nodes.Group(inner):
                text, own = self._emit(inner)
                return (text, own) if own >= Binding.NUMBER else (f"({text})", Binding.ATOM)
            case nodes.Unary("~", operand):
                return f"not {self._within(operand, Binding.SIGN)}", Binding.NOT
            case nodes.Unary(sign, operand):
                return sign + self._within(operand, Binding.POWER), Binding.SIGN
            case nodes.Binary(operator, left, right) if operator in _INFIX:
                return self._infix(operator, left, right)
            case nodes.Anonymous():
                return self._anonymous(node)
        return self._atom(node), Binding.ATOM

    def _atom(self, node: nodes.Expression) -> str:
        match node:
            case nodes.String(value, is_string=True):
                return self.syntax("_string", _readable(value))
            case nodes.String(value, escaped):
                return (
                    self.syntax("escaped", quoted(value))
                    if escaped and "\\" in value
                    else _readable(value)
                )
            case nodes.Name(name):
                return self.name(name)
            case nodes.Transpose(".'", operand):
                return self.syntax("dot_transpose", self.text(operand))
            case nodes.Transpose(_, operand):
                return f"{self._within(operand, Binding.ATOM)}.T"
            case nodes.Binary(operator, left, right):
                return self.syntax(_SPELLED_OUT[operator], self.text(left), self.text(right))
            case nodes.Range(bounds):
                return self.syntax("colon", *map(self.text, bounds))
            case nodes.Index() | nodes.Field():
                return self.part(node)
            case nodes.Brackets(rows, braces):
                return self._brackets(rows, braces)
            case nodes.HandleTo(name):
                self._need_function(name)
                return self.syntax("handle", python_name(name))
            case nodes.Unsupported(what):
                self.imports.report(self.line, what)
                place = quoted(Path(self.source.file).name), str(self.line)
                shown = quoted(self.source.lines[self.line - 1].strip())
                return self.syntax("unsupported", quoted(what), *place, shown)
        raise self.source.error("~ and : cannot stand alone here", self.line, None)

    def _infix(self, operator: str, left: nodes.Expression, right: nodes.Expression) -> Text:
        symbol, binding = _INFIX[operator]
        # Python chains comparisons and groups ** from the right; MATLAB goes left to right.
        strict = binding in (Binding.COMPARISON, Binding.POWER)
        first = self._within(left, binding + strict)
        second = self._within(right, binding + 1)
        if binding is Binding.POWER and isinstance(right, nodes.Unary) and right.operator != "~":
            second = second[1:-1]
        return f"{first} {symbol} {second}", binding

    def name(self, name: str) -> str:
        flow = self.flow
        if name == "end":
            self.imports.syntax.add(name)
        elif (
            name in ("true", "false")
            and self.imports.is_builtin(name)
            and name not in flow.variables
        ):
            return name.title()
        elif name not in flow.variables:
            self._need_function(name)
        elif name not in flow.certain and self.imports.could_be_function(name):
            self.imports.need(name)
        return python_name(name)

    def _need_function(self, name: str) -> None:
        self.imports.need(name)
        if name in self.imports.unknown and name != "ans":
            if reason := refusal(name):
                self.imports.report(self.line, reason)
            elif not self.flow.is_open:
                self.imports.report(self.line, f"{name} is not defined here; it fails if reached")

    def is_function(self, node: nodes.Expression) -> bool:
        """Whether this name reads best as a function at this statement."""
        if not isinstance(node, nodes.Name) or node.name == "end":
            return False
        if node.name not in self.flow.variables:
            return True
        return node.name not in self.flow.touched and self.imports.could_be_function(node.name)

    def part(self, node: nodes.Expression, *, assigned: bool = False) -> str:
        """A call, a subscript or a field; ``assigned`` is for the left side of ``=``."""
        if not isinstance(node, nodes.Index | nodes.Field):
            if isinstance(node, nodes.Name) and assigned:
                return python_name(node.name)
            return self._within(node, Binding.ATOM)
        if isinstance(node.owner, nodes.Name) and node.owner.name in ("true", "false"):
            self._need_function(node.owner.name)
            owner = node.owner.name
        else:
            owner = self.part(node.owner, assigned=assigned)
        if isinstance(node, nodes.Field):
            if isinstance(node.name, str):
                return f"{owner}.{python_field(node.name)}"
            return f"{owner}.field[{self.text(node.name)}]"
        args = self._with_plain_template(node)
        match node:
            # The built-in is there for graphics handles.
            case nodes.Index(nodes.Name("delete"), [nodes.String(), *_]) if self.imports.is_builtin(
                "delete"
            ):
                self.imports.report(self.line, str(refusal("delete")))
        if not (assigned or node.braces or any(isinstance(arg, nodes.Colon) for arg in args)):
            is_call = not args or self.is_function(node.owner)
            if is_call or not self.flow.reads_as_subscript(node.owner, args):
                return f"{owner}({', '.join(map(self.text, args))})"
        subscripts = ", ".join(map(self._subscript, args)) or "()"
        return f"{owner}{'.contents' if node.braces else ''}[{subscripts}]"

    def _with_plain_template(self, node: nodes.Index) -> list[nodes.Expression]:
        r"""``fprintf('done\n')`` means the same with Python's own ``\n``."""
        match node:
            case nodes.Index(
                nodes.Name("fprintf" | "sprintf" as name),
                [nodes.String(text, False) as template, *rest],
            ):
                plain = text.replace("\\n", "\n").replace("\\t", "\t")
                if (
                    "\\" not in plain
                    and self.imports.is_builtin(name)
                    and name not in self.flow.variables
                ):
                    return [nodes.String(plain, is_string=template.is_string), *rest]
        return node.args

    def _subscript(self, node: nodes.Expression) -> str:
        match node:
            case nodes.Colon():
                return ":"
            case nodes.Range([start, limit]):
                parts = self._within(start, Binding.OR), self._within(limit, Binding.OR)
                return (" : " if " " in "".join(parts) else ":").join(parts)
        return self.text(node)

    def _brackets(self, rows: list[list[nodes.Expression]], braces: bool) -> str:
        entries = [[self.text(entry) for entry in row] for row in rows]
        if not braces and len(rows) == 1:
            return self.syntax("horzcat", *entries[0])
        if not braces and rows and all(len(row) == 1 for row in rows):
            name, parts = "vertcat", [row[0] for row in entries]
        else:
            name, parts = "cells" if braces else "matrix", [f"[{', '.join(r)}]" for r in entries]
        if len(parts) > 1 and sum(map(len, parts)) > _LONG_MATRIX:
            lines = "".join("\n    " + part.replace("\n", "\n    ") + "," for part in parts)
            return self.syntax(name, lines + "\n")
        return self.syntax(name, *parts)

    def _anonymous(self, node: nodes.Anonymous) -> Text:
        flow = self.flow
        outer = flow.variables, flow.certain, flow.touched
        flow.variables, flow.certain, flow.touched = (s | set(node.parameters) for s in outer)
        text = f"lambda {parameter_list(node.parameters)}".rstrip() + f": {self.text(node.body)}"
        flow.variables, flow.certain, flow.touched = outer
        if self.keeps_handle_text:
            return self.syntax(
                "handle", text, quoted(handle_text(node, self.source.dialect))
            ), Binding.ATOM
        return text, Binding.LAMBDA


def _number(text: str) -> str:
    if text[-1] in "ijIJ":
        return f"{_number(text[:-1])}j"
    text = re.sub(r"^0+(?=\d)", "", text.lower().replace("d", "e"))
    if text.isdigit() and len(text) > 300:
        return f"{text}.0"  # Python refuses very long integers
    return re.sub(r"\.(?!\d)", ".0", f"0{text}" if text[0] == "." else text)
