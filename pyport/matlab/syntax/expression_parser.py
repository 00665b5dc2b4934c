"""Tokens to expressions, with MATLAB's precedence and its rules for spaces in brackets."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from pyport.errors import UnsupportedError
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.lexer import Source, Token
from pyport.runtime.formats.characters import unescaped
from pyport.runtime.units import raw_of, readable

MAX_NESTING = 60
MAX_CHAIN = 600  # operators in a row

_PRECEDENCE = {
    operator: level
    for level, operators in enumerate(
        ("||", "&&", "|", "&", "< <= == ~= >= >", ":", "+ -", "* / \\ .* ./ .\\"), 1
    )
    for operator in operators.split()
}
_PREFIXES = ("+", "-", "~")
_DESCRIPTIONS = {"eof": "the end of the file", "newline": "the end of the line"}


class ExpressionParser:
    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self.source = source
        self.tokens = tokens
        self.at = 0
        self._depth = 0
        self._chain = 0
        self._in_brackets = False

    @property
    def token(self) -> Token:
        return self.tokens[self.at]

    def peek(self, ahead: int = 1) -> Token:
        return self.tokens[min(self.at + ahead, len(self.tokens) - 1)]

    def advance(self) -> Token:
        token = self.token
        self.at += token.kind != "eof"
        return token

    def accept(self, *kinds: str) -> Token | None:
        return self.advance() if self.token.kind in kinds else None

    def expect(self, kind: str) -> Token:
        return self.accept(kind) or self.unexpected("a name" if kind == "name" else f"'{kind}'")

    def fail(self, message: str, token: Token | None = None) -> NoReturn:
        token = token or self.token
        raise self.source.error(message, token.line, token.column)

    def refuse(self, message: str) -> NoReturn:
        raise self.source.error(message, self.token.line, None, UnsupportedError)

    def unexpected(self, wanted: str) -> NoReturn:
        found = _DESCRIPTIONS.get(self.token.kind, repr(self.token.text[:40]))
        self.fail(f"expected {wanted}, but found {found}")

    @contextmanager
    def nested(self, *, in_brackets: bool = False) -> Iterator[None]:
        if self._depth >= MAX_NESTING:
            self.refuse(f"nesting is past the limit of {MAX_NESTING} levels")
        outer = self._in_brackets, self._chain
        self._depth, self._in_brackets = self._depth + 1, in_brackets
        yield
        self._depth -= 1
        self._in_brackets, self._chain = outer

    def _link(self) -> Token:
        """Take an operator that deepens the tree."""
        self._chain += 1
        if self._chain > MAX_CHAIN:
            self.refuse(f"an expression is past the limit of {MAX_CHAIN} operators in a row")
        return self.advance()

    def expression(self, lowest: int = 1) -> nodes.Expression:
        outer = self._chain
        left = self._unary()
        self._chain = outer
        while _PRECEDENCE.get(self.token.kind, 0) >= lowest and not self._starts_element():
            if self._is_increment():
                break
            operator = self._link().kind
            right = self.expression(_PRECEDENCE[operator] + 1)
            if operator != ":":
                left = nodes.Binary(operator, left, right)
            elif isinstance(left, nodes.Range) and len(left.bounds) == 2:
                left.bounds.append(right)
            else:
                left = nodes.Range([left, right])
        self._chain = outer
        return left

    def _starts_element(self) -> bool:
        """``[a -b]`` has two elements, where ``[a - b]`` and ``[a-b]`` have one."""
        if not (self._in_brackets and self.token.spaced):
            return False
        kind = self.token.kind
        return kind in ("(", "{") or (kind in ("+", "-") and not self.peek().spaced)

    def _is_increment(self) -> bool:
        """Octave's ``k++``, as a whole statement."""
        kind, second = self.token.kind, self.peek()
        ends = self.peek(2).kind in (";", ",", "newline", "eof")
        return kind in ("+", "-") and second.kind == kind and not second.spaced and ends

    def _unary(self) -> nodes.Expression:
        if self.token.kind in _PREFIXES:
            self._reject_prefix_increment()
            return nodes.Unary(self._link().kind, self._unary())
        node = self._primary()
        while True:
            node = self._subscripted(node)
            if self.token.kind in ("'", ".'"):
                node = nodes.Transpose(self._link().kind, node)
            elif self.token.kind in ("^", ".^"):
                node = nodes.Binary(self._link().kind, node, self._exponent())
            else:
                return node

    def _reject_prefix_increment(self) -> None:
        second = self.peek()
        if (
            self.token.kind == second.kind != "~"
            and not second.spaced
            and self.peek(2).kind == "name"
        ):
            self.refuse(f"{second.kind * 2}x changes x in Octave but not in MATLAB; spell it out")

    def _exponent(self) -> nodes.Expression:
        """A sign after ``^`` binds tighter than the next ``^``."""
        if self.token.kind in _PREFIXES:
            return nodes.Unary(self._link().kind, self._exponent())
        return self._subscripted(self._primary())

    def _subscripted(self, node: nodes.Expression) -> nodes.Expression:
        while not self._starts_element():
            if self.token.kind in ("(", "{"):
                braces = self._link().kind == "{"
                node = nodes.Index(node, self._arguments("}" if braces else ")"), braces)
            elif self.token.kind == ".":
                self._link()
                is_dynamic = self.token.kind == "("
                node = nodes.Field(
                    node, self._primary() if is_dynamic else self.expect("name").text
                )
            else:
                break
        return node

    def _arguments(self, closer: str) -> list[nodes.Expression]:
        args: list[nodes.Expression] = []
        with self.nested():
            while not self.accept(closer):
                if args and not self.accept(","):
                    self.unexpected(f"',' or '{closer}'")
                if self.token.kind == ":" and self.peek().kind in (",", closer):
                    self.advance()
                    args.append(nodes.Colon())
                elif self.token.kind == "name" and self.peek().kind == "=":
                    # Name=value, which MATLAB passes as 'Name', value.
                    args.append(nodes.String(self.advance().text))
                    self.advance()
                    args.append(self.expression())
                else:
                    args.append(self.expression())
        return args

    def _primary(self) -> nodes.Expression:
        if token := self.accept("number"):
            if token.text[:2].lower() in ("0x", "0b"):
                return _bit_pattern(token.text)
            return nodes.Number(token.text)
        if token := self.accept("string", "quoted"):
            return nodes.String(token.text, is_string=token.kind == "quoted")
        if token := self.accept("escaped"):
            value = readable(unescaped(raw_of(token.text)))
            return nodes.String(value, True, had_backslash="\\" in token.text)
        if token := self.accept("name"):
            return nodes.Name(token.text)
        if self.accept("("):
            with self.nested():
                inner = self.expression()
            self.expect(")")
            return nodes.Group(inner)
        if token := self.accept("[", "{"):
            return self._brackets(token)
        if self.accept("@"):
            if self.token.kind != "(":
                name = self.expect("name").text
                while self.accept("."):
                    name += "." + self.expect("name").text
                return nodes.HandleTo(name)
            parameters = self.parameters()
            with self.nested(in_brackets=self._in_brackets):
                return nodes.Anonymous(parameters, self.expression())
        self.unexpected("a value")

    def parameters(self) -> list[str]:
        self.expect("(")
        names: list[str] = []
        while not self.accept(")"):
            if names and not self.accept(","):
                self.unexpected("',' or ')'")
            token = self.accept("~") or self.expect("name")
            if token.kind == "name" and token.text in names:
                self.fail(f"the parameter {token.text} is named twice", token)
            names.append(token.text if token.kind == "name" else "~")
        return names

    def _brackets(self, opener: Token) -> nodes.Expression:
        closer = "]" if opener.kind == "[" else "}"
        rows: list[list[nodes.Expression]] = [[]]
        with self.nested(in_brackets=True):
            separated = True
            while not self.accept(closer):
                if self.token.kind == "eof":
                    self.fail(f"this {opener.kind} is never closed", opener)
                if token := self.accept(";", "newline", ","):
                    rows += [] if token.kind == "," else [[]]
                    separated = True
                    continue
                if not (separated or self.token.spaced):
                    self.unexpected(f"',' or '{closer}'")
                if self.token.kind == "~" and self.peek().kind in (",", "]"):
                    self.advance()
                    rows[-1].append(nodes.Ignored())
                else:
                    rows[-1].append(self.expression())
                separated = False
        return nodes.Brackets([row for row in rows if row], closer == "}")


def _bit_pattern(text: str) -> nodes.Expression:
    """``0xFF``, ``0b101`` or ``0xFFs8``. Without a suffix its digits decide its class."""
    digits, sign, size = [*re.split("([su])", text[2:]), "u", ""][:3]
    width = 1 if text[1] in "bB" else 4
    value = int(digits, 2**width)
    bits = int(size or next((n for n in (8, 16, 32) if len(digits) * width <= n), 64))
    if value > min(2**53, 2**bits - 1):
        return nodes.Unsupported(f"{text}: a number past its class or flintmax is not supported")
    number: nodes.Expression = nodes.Number(str(value))
    if sign == "s" and value >= 2 ** (bits - 1):
        number = nodes.Unary("-", nodes.Number(str(2**bits - value)))
    return nodes.Index(nodes.Name(f"{'u' * (sign == 'u')}int{bits}"), [number])
