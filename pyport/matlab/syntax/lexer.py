"""MATLAB text as tokens. Comments are set aside, with their lines."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NoReturn

from pyport.errors import MatlabError, MatlabSyntaxError
from pyport.runtime.dialects import Dialect

KEYWORDS = frozenset(
    "if elseif else end for parfor while switch case otherwise try catch function return break "  # noqa: SIM905
    "continue global persistent classdef do until unwind_protect unwind_protect_cleanup endif "
    "endfor endwhile endswitch endfunction end_try_catch end_unwind_protect".split()
)
_BEFORE_STATEMENT = {"else", "try", "otherwise", "do", "unwind_protect", "unwind_protect_cleanup"}
_NEVER_COMMANDS = {"e", "pi", "i", "j", "I", "J", "Inf", "inf", "NaN", "nan"}

_OPERATOR = r"\.\*\*|\.[*/\\^']|[=~!<>+\-*/^]=|&&|\|\||\*\*|[-+*/\\^<>=&|~!:,;()\[\]{}@.']"
_TOKEN = re.compile(
    r"(?P<space>[ \t\f\v]+)|(?P<comment>[%#].*)|(?P<continuation>\.\.\..*\n?)|(?P<newline>\n)"
    r"|(?P<pattern>0(?:[bB][01]+|[xX][0-9a-fA-F]+)(?:[su](?:8|16|32|64))?\b)"
    r"|(?P<number>"
    r"(?:[0-9]+(?:\.(?![*/\\^']|\.\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?(?:[ijIJ]\b)?)"
    rf"|(?P<name>[A-Za-z][A-Za-z0-9_]*)|(?P<quote>\")|(?P<operator>{_OPERATOR})"
)
_STRINGS = {
    "'": re.compile(r"'((?:[^'\n]|'')*+)'"),
    '"': re.compile(r'"((?:[^"\\\n]|\\.|"")*+)"'),
}
_MATLAB_STRING = re.compile(r'"((?:[^"\n]|"")*+)"')
# After a name, a command's words follow unless this looks like an expression or an assignment.
_EXPRESSION_FOLLOWS = re.compile(
    rf"[^ \t]|[ \t]*(?:$|[\n,;%#(]|=(?!=)|\.\.\.|[-+*/^]=|(?!')(?:{_OPERATOR})[ \t\n])"
)
_FORMAT_PLUS = re.compile(r"format +\+[ \t]*(?:$|[\n,;%])")
_COMMAND_WORD = re.compile(r"""(?:'(?:[^'\n]|'')*'|"[^"\n]*"|\([^()\n]*\)|[^\s,;%#'"])+""")
_DECLARATIONS_FOLLOW = re.compile(r"[ \t]*(?:\([\w, ]+\))?[ \t]*[\n%;,]")
_BLOCK_MARK = re.compile(r"^[ \t]*[%#]([{}])[ \t]*$", re.MULTILINE)
_LOOKALIKES = dict(
    zip("‘’′“”。、【】−–—×∗÷≤≥≠·ˆ", [*"'''\"\".,[]---**/", "<=", ">=", "~=", "*", "^"], strict=True)
)


@dataclass(frozen=True, slots=True)
class Token:
    """``kind`` is name, number, string, escaped, quoted, word, shell, arguments, newline or eof;
    or else the keyword or operator itself."""

    kind: str
    text: str
    line: int
    column: int
    spaced: bool  # in brackets, a space before it can start a new element


@dataclass(frozen=True, slots=True)
class Comment:
    line: int
    text: str


class Source:
    def __init__(self, text: str, file: str, dialect: Dialect = Dialect.UNDECIDED) -> None:
        self.dialect = dialect
        self.text = text
        self.file = file
        self.lines = text.split("\n")

    def error(
        self,
        message: str,
        line: int,
        column: int | None,
        kind: type[MatlabError] = MatlabSyntaxError,
    ) -> MatlabError:
        return kind(message).at(self.file, line, self.lines[line - 1], column)


class Lexer:
    def __init__(self, source: Source) -> None:
        self.tokens: list[Token] = []
        self.comments: list[Comment] = []
        self._source = source
        self._text = source.text
        self._at = 0
        self._line = 1
        self._line_start = 0
        self._spaced = False
        self._open: list[str] = []  # brackets; "@" stands for the ( of an anonymous function
        self._after_value = False
        self._may_declare = False  # no statement has come since the function's first line
        self._declaring = False  # inside an arguments block
        self._variables: set[str] = set()
        while self._at < len(self._text):
            self._step()
        self._add("eof", "", self._at)

    def _step(self) -> None:
        found = _TOKEN.match(self._text, self._at)
        if found is None:
            self._reject_character()
        kind, text, end = found.lastgroup, found[0], found.end()
        if kind == "space":
            self._at, self._spaced = end, True
        elif kind == "comment":
            self._comment(text, end)
        elif kind == "continuation":
            if remark := text[3:].strip().lstrip("%"):
                self.comments.append(Comment(self._line, remark))
            self._skip_to(end)
        elif kind == "newline":
            # Octave lets a line break stand inside parentheses.
            if not self._open or self._open[-1] in "[{":
                self._add("newline", text, end)
            self._skip_to(end)
        elif kind in ("number", "pattern"):
            self._add("number", text, end, is_value=True)
        elif kind == "name":
            self._name(text, end)
        elif kind == "quote" or (text == "'" and not self._is_transpose()):
            self._string(text)
        elif text == "!" and self._starts_statement():
            self._add("shell", text, self._end_of_line())
        else:
            self._operator(text, end)

    def _add(self, kind: str, text: str, end: int, *, is_value: bool = False) -> None:
        column = self._at - self._line_start + 1
        self.tokens.append(Token(kind, text, self._line, column, self._spaced))
        self._at, self._spaced, self._after_value = end, False, is_value

    def _skip_to(self, end: int) -> None:
        start = self._text.rfind("\n", self._line_start, end) + 1
        if start:
            self._line += self._text.count("\n", self._line_start, end)
            self._line_start = start
        self._at, self._spaced = end, True

    def _end_of_line(self) -> int:
        return self._line_start + len(self._source.lines[self._line - 1])

    def _fail(self, message: str) -> NoReturn:
        raise self._source.error(message, self._line, self._at - self._line_start + 1)

    def _previous(self) -> str:
        return self.tokens[-1].kind if self.tokens else "newline"

    def _starts_statement(self) -> bool:
        return not self._open and self._previous() in {"newline", ",", ";", *_BEFORE_STATEMENT}

    def _is_transpose(self) -> bool:
        return self._after_value and not (self._spaced and self._open and self._open[-1] in "[{")

    def _comment(self, text: str, end: int) -> None:
        opening = _BLOCK_MARK.match(self._text, self._line_start)
        if opening is None or opening[1] != "{":
            self.comments.append(Comment(self._line, text[1:]))
            # A line of nothing but a comment does not end a statement that ... continued.
            is_alone = not self._text[self._line_start : self._at].strip()
            self._skip_to(min(end + is_alone, len(self._text)))
            return
        depth, end = 0, len(self._text)
        for mark in _BLOCK_MARK.finditer(self._text, self._line_start):
            depth += 1 if mark[1] == "{" else -1
            if depth == 0:
                end = mark.end()
                break
        for offset, line in enumerate(self._text[self._line_start : end].split("\n")):
            if not _BLOCK_MARK.match(line):
                self.comments.append(Comment(self._line + offset, f" {line.strip()}"))
        self._skip_to(min(end + 1, len(self._text)))

    def _name(self, text: str, end: int) -> None:
        if text in KEYWORDS and self._previous() != "." and not self._open:
            self._add(text, text, end)
            self._may_declare = text == "function" or (self._declaring and text == "end")
            self._declaring = False
            return
        if self._starts_statement() and not self._declaring:
            follows = _DECLARATIONS_FOLLOW.match(self._text, end)
            if text == "arguments" and self._may_declare and follows:
                self._add(text, text, end)
                self._declaring = True
                return
            self._may_declare = False
        is_command = (
            self._starts_statement()
            and not self._declaring
            and text not in self._variables
            and text not in _NEVER_COMMANDS
            and end < len(self._text)
            and (
                not _EXPRESSION_FOLLOWS.match(self._text, end)
                or _FORMAT_PLUS.match(self._text, self._at)
            )
        )
        self._add("name", text, end, is_value=True)
        if is_command:
            self._command_words()

    def _command_words(self) -> None:
        while True:
            while self._text[self._at : self._at + 1] in (" ", "\t"):
                self._at += 1
            found = _COMMAND_WORD.match(self._text, self._at)
            if self._text.startswith("...", self._at):
                self._step()
            elif found is None:
                return
            else:
                word = re.sub(r"""'((?:[^']|'')*)'|"([^"]*)\"""", _unquoted, found[0])
                self._check_command_word(found[0])
                self._add("word", word, found.end())

    def _check_command_word(self, word: str) -> None:
        """``x ＝ 1`` and ``hold on；`` would pass for commands, and fail obscurely."""
        if "'" not in word and '"' not in word and (stray := re.search("[＝；，（）]", word)):
            self._at += stray.start()
            self._reject_character()

    def _string(self, quote: str) -> None:
        is_string = quote == '"' and self._source.dialect.has_strings
        found = (_MATLAB_STRING if is_string else _STRINGS[quote]).match(self._text, self._at)
        if found is None:
            rest = self._text[self._at : self._end_of_line()]
            if curly := re.search("[‘’“”]", rest):
                self._at += curly.start()
                self._reject_character()
            self._fail("this string has no closing quote")
        if quote == "'":
            self._add("string", found[1].replace("''", "'"), found.end(), is_value=True)
        elif is_string:
            self._add("quoted", found[1].replace('""', '"'), found.end(), is_value=True)
        else:
            body = re.sub(r'(\\.)|""', lambda each: each[1] or '"', found[1])
            self._add("escaped", body, found.end(), is_value=True)

    def _operator(self, text: str, end: int) -> None:
        is_value = text in ("'", ".'")
        if text in "([{":
            self._open.append("@" if self._previous() == "@" else text)
        elif text in ")]}":
            is_value = not self._open or self._open.pop() != "@"
        elif text == "=" and self._previous() == "name":
            self._variables.add(self.tokens[-1].text)
        spelling = {"!": "~", "!=": "~=", "**": "^", ".**": ".^"}
        self._add(spelling.get(text, text), text, end, is_value=is_value)

    def _reject_character(self) -> NoReturn:
        character = self._text[self._at]
        name = unicodedata.name(character, "a control character").lower()
        shown = f"{character} " if character.isprintable() else ""
        plain = _LOOKALIKES.get(character) or unicodedata.normalize("NFKC", character)
        advice = ""
        if plain.isascii() and plain != character:
            advice = f": type {plain.strip() or 'a plain space'} in its place"
        self._fail(f"the character {shown}(U+{ord(character):04X}, {name}) is not MATLAB{advice}")


def _unquoted(found: re.Match[str]) -> str:
    return found[2] if found[1] is None else found[1].replace("''", "'")
