"""Tokens to statements, functions and files."""

from pyport.matlab.syntax import argument_blocks, nodes
from pyport.matlab.syntax.expression_parser import ExpressionParser
from pyport.matlab.syntax.lexer import KEYWORDS, Lexer, Source, Token
from pyport.runtime.calls.calling import deep_recursion
from pyport.runtime.dialects import Dialect

MAX_LOOP_NESTING = 16  # Python compiles 20, and the translation needs a few of its own

_SEPARATORS = ("newline", ";", ",")
_CLOSERS = {keyword for keyword in KEYWORDS if keyword.startswith("end")}
_OPENERS = {"function", "if", "for", "parfor", "while", "switch", "try", "unwind_protect"}
_ENDS_BLOCK = _CLOSERS | {
    *("elseif", "else", "case", "otherwise", "catch", "until", "unwind_protect_cleanup"),
    *("function", "eof"),
}


def parse(text: str, file: str, dialect: Dialect = Dialect.UNDECIDED) -> nodes.File:
    source = Source(text, file, dialect)
    lexer = Lexer(source)
    with deep_recursion():
        statements, functions = _Parser(source, lexer.tokens).file()
    return nodes.File(source, statements, functions, lexer.comments)


def _is_several_cells(node: nodes.Node) -> bool:
    if not isinstance(node, nodes.Index) or not node.braces:
        return False
    return any(isinstance(arg, nodes.Range | nodes.Colon | nodes.Brackets) for arg in node.args)


class _Parser(ExpressionParser):
    _loops = 0
    _blocks = 0

    def file(self) -> tuple[list[nodes.Statement], list[nodes.Function]]:
        statements, functions = self._block(), []
        # Functions can nest only in a file that gives each of them an end.
        openers = {*_OPENERS, "arguments"}
        balance = sum((t.kind in openers) - (t.kind in _CLOSERS) for t in self.tokens)
        while self.token.kind == "function":
            functions.append(self._function(may_nest=balance == 0))
            statements += self._block()
        if self.token.kind != "eof":
            self.fail(f"this {self.token.text} has no opening")
        return statements, functions

    def _function(self, *, may_nest: bool) -> nodes.Function:
        line = self.expect("function").line
        outputs: list[str] = []
        if self.accept("["):
            while not self.accept("]"):
                outputs.append(self.expect("name").text)
                self.accept(",")
            self.expect("=")
        elif self.peek().kind == "=":
            outputs.append(self.expect("name").text)
            self.advance()
        name = self.expect("name").text
        parameters = self.parameters() if self.token.kind == "(" else []
        self._skip_separators()
        parameters = argument_blocks.lower(self, parameters)
        body = self._block()
        nested = []
        while may_nest and self.token.kind == "function":
            nested.append(self._function(may_nest=False))
            if self.tokens[self.at - 1].kind not in _CLOSERS:
                self.refuse("functions nested more than one deep are not supported")
            body += self._block()
        closer = self.accept("end", "endfunction")
        end_line = closer.line if closer else self._last_line()
        return nodes.Function(name, parameters, outputs, body, line, end_line, nested)

    def _last_line(self) -> int:
        """The line of the last token that is not a line break."""
        at = self.at - 1
        while self.tokens[at].kind == "newline":
            at -= 1
        return self.tokens[at].line

    def _skip_separators(self) -> None:
        while self.accept(*_SEPARATORS):
            pass

    def _block(self) -> list[nodes.Statement]:
        statements = []
        self._skip_separators()
        while self.token.kind not in _ENDS_BLOCK:
            statement = self._statement()
            statement.end_line = self._last_line()
            statements.append(statement)
            self._skip_separators()
        return statements

    def _clause(self, line: int, test: nodes.Expression | None) -> nodes.Clause:
        with self.nested():
            return nodes.Clause(line, test, self._block(), self.token.line)

    def _guarded_clause(self, opener: Token, test: nodes.Expression | None) -> nodes.Clause:
        """The body of a loop or a try, of which Python nests only so many."""
        is_loop = opener.kind in ("for", "parfor", "while", "do")
        weight = 2 if opener.kind == "catch" else 1
        self._loops, self._blocks = self._loops + is_loop, self._blocks + weight
        if self._blocks > MAX_LOOP_NESTING:
            self.refuse(f"loops and try blocks nest past the limit of {MAX_LOOP_NESTING}")
        clause = self._clause(opener.line, test)
        self._loops, self._blocks = self._loops - is_loop, self._blocks - weight
        return clause

    def _close(self, opener: Token) -> None:
        if self.token.kind in ("eof", "function"):
            self.fail(f"this {opener.text} has no end", opener)
        if not self.accept(*_CLOSERS):
            self.unexpected(f"the end of the {opener.text} on line {opener.line}")

    def _statement(self) -> nodes.Statement:
        if self.token.kind not in KEYWORDS:
            return self._simple()
        if self.token.kind == "classdef":
            self.refuse("classes are not supported")
        opener = self.advance()
        if opener.kind in ("global", "persistent"):
            return self._declaration(opener)
        if opener.kind in ("break", "continue", "return"):
            if opener.kind != "return" and not self._loops:
                self.fail(f"{opener.kind} must be inside a loop", opener)
            return nodes.Jump(opener.line, opener.kind)
        if opener.kind == "do":
            return self._do_until(opener)
        statement = self._compound(opener)
        self._close(opener)
        return statement

    def _compound(self, opener: Token) -> nodes.Statement:
        match opener.kind:
            case "if":
                clauses = [self._clause(opener.line, self.expression())]
                return nodes.If(opener.line, clauses + self._alternatives("elseif", "else"))
            case "switch":
                subject = self.expression()
                self._skip_separators()
                return nodes.Switch(opener.line, subject, self._alternatives("case", "otherwise"))
            case "while":
                return nodes.While(opener.line, self._guarded_clause(opener, self.expression()))
            case "for" | "parfor":
                enclosed = self.accept("(")
                variable = self.expect("name").text
                self.expect("=")
                values = self.expression()
                if enclosed:
                    if opener.kind == "parfor" and self.accept(","):
                        self.expression()  # how many workers, which changes no result
                    self.expect(")")
                return nodes.For(opener.line, variable, self._guarded_clause(opener, values))
        return self._try(opener)

    def _alternatives(self, tested: str, default: str) -> list[nodes.Clause]:
        clauses = []
        while token := self.accept(tested):
            clauses.append(self._clause(token.line, self.expression()))
        if token := self.accept(default):
            clauses.append(self._clause(token.line, None))
        return clauses

    def _try(self, opener: Token) -> nodes.Try:
        always = opener.kind == "unwind_protect"
        attempt = self._guarded_clause(opener, None)
        second = self.accept("unwind_protect_cleanup" if always else "catch")
        variable = None
        if second and self.token.kind == "name" and self.peek().kind in _SEPARATORS:
            variable = self.advance().text
        recovery = self._guarded_clause(second or self.token, None)
        return nodes.Try(opener.line, attempt, variable, recovery, always)

    def _do_until(self, opener: Token) -> nodes.Statement:
        clause = self._guarded_clause(opener, None)
        if any(getattr(node, "keyword", "") == "continue" for node in nodes.walk(clause.body)):
            self.refuse("continue inside do ... until is not supported")
        self.expect("until")
        clause.test = self.expression()
        return nodes.DoUntil(opener.line, clause)

    def _declaration(self, opener: Token) -> nodes.Statement:
        names = [self.expect("name").text]
        while token := self.accept("name"):
            names.append(token.text)
        if self.token.kind == "=":
            self.refuse(f"a first value in a {opener.kind} declaration is not supported")
        return nodes.Declare(opener.line, opener.kind, names)

    def _simple(self) -> nodes.Statement:
        first = self.token
        if self.accept("shell"):
            return nodes.Evaluate(
                first.line, nodes.Unsupported("shell calls are not supported"), False
            )
        if self.peek().kind == "word":
            name = nodes.Name(self.advance().text)
            words: list[nodes.Expression] = []
            while token := self.accept("word"):
                words.append(nodes.String(token.text))
            return nodes.Evaluate(first.line, nodes.Index(name, words), self._is_shown())
        left = self.expression()
        value: nodes.Expression
        if self.accept("="):
            value = self.expression()
            if isinstance(left, nodes.Brackets) and any(map(_is_several_cells, nodes.walk(left))):
                value = nodes.Unsupported("assigning to several cells at once is not supported")
        elif token := self.accept("+=", "-=", "*=", "/=", "^="):
            value = nodes.Binary(token.kind[0], left, self.expression())
        elif token := self.accept("+", "-"):  # an expression stops at one only for k++
            self.advance()
            self._is_shown()
            value = nodes.Binary(token.kind, left, nodes.Number("1"))
            return nodes.Assign(first.line, self._targets(left, first), value, False)
        else:
            return nodes.Evaluate(first.line, left, self._is_shown())
        return nodes.Assign(first.line, self._targets(left, first), value, self._is_shown())

    def _is_shown(self) -> bool:
        if self.token.kind not in _SEPARATORS and self.token.kind not in _ENDS_BLOCK:
            self.unexpected("the end of the statement")
        return self.token.kind != ";"

    def _targets(self, left: nodes.Expression, first: Token) -> list[nodes.Expression]:
        targets = [left]
        if isinstance(left, nodes.Brackets) and len(left.rows) == 1 and not left.braces:
            targets = left.rows[0]
        for target in targets:
            if not isinstance(target, nodes.Ignored) and nodes.root_name(target) in (None, "end"):
                self.fail("the left side of = must be a variable, or a part of one", first)
        return targets
