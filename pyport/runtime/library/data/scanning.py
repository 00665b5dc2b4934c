"""Reading text by a format"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.arrays.concatenation import joined
from pyport.runtime.formats.characters import char_matrix, char_text, raw_text, unescaped
from pyport.runtime.library.data.delimited import text_of
from pyport.runtime.library.data.options import Options
from pyport.runtime.library.text.streams import reader
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.units import raw_of
from pyport.runtime.values import (
    Cell,
    Value,
    as_scalar,
    as_text,
    class_of,
    column_vector,
    is_text,
    matrix,
)

_OPTIONS = (
    "Delimiter HeaderLines CommentStyle EmptyValue TreatAsEmpty MultipleDelimsAsOne "
    "CollectOutput Whitespace EndOfLine ReturnOnError"
)
_PIECE = re.compile(
    r"%(\*?)(\d*)(\.\d+)?(f32|f64|[du](?:8|16|32|64)?|[fnsqc]|\[\^?\]?[^]]*\])|(?:[^%\s]|%%)+|\s+"
)
_NUMBER = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?|(?i:inf|nan))", re.ASCII)
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_COMMENTS = {"matlab": "%", "shell": "#", "c++": "//"}


@dataclass
class _Field:
    kind: str  # a conversion, or "" for literal text
    pattern: re.Pattern[str]
    is_kept: bool
    width: int = 0


class _Scanner:
    """Works on a raw string, so that its position is a file's."""

    def __init__(self, content: str, position: int, options: Options) -> None:
        self.content, self.at, self.options = content, position, options
        marks = [unescaped(raw_of(mark)) for mark in options.words("Delimiter") if mark]
        if type(options.get("Delimiter")) is not Cell:
            marks = list("".join(marks))
        blanks = set(unescaped(options.text("Whitespace", " \b\t"))) - {*marks, "\n", "\r"}
        self.blank = "|".join(map(re.escape, blanks)) or "(?!)"
        self.mark = "|".join(map(re.escape, marks)) or "(?!)"
        self.stop = self.mark if marks else self.blank
        comments = [_COMMENTS.get(word, word) for word in options.words("CommentStyle")]
        if len(comments) > 1 or unescaped(options.text("EndOfLine")).strip("\r\n"):
            raise UnsupportedError(
                f"{options.caller}: paired comments and EndOfLine are not supported"
            )
        comment = f"{re.escape(comments[0])}[^\r\n]*" if comments else "(?!)"
        self._blanks = re.compile(f"(?:{self.blank}|{comment})*")
        self._between = re.compile(f"(?:{self.blank}|{comment}|[\r\n])*")
        many = "+" if options.flag("MultipleDelimsAsOne") else ""
        self._end = re.compile(f"(?:(?:{self.mark})(?:{self.blank})*){many}|\r\n?|\n")
        self._has_marks = bool(marks)
        empties = [re.escape(raw_of(word)) for word in options.words("TreatAsEmpty")]
        self._empty = re.compile("|".join([*empties, f"(?={self.mark}|[\r\n]|\\Z)"]))
        for _ in range(min(options.count("HeaderLines"), len(content))):
            self._take(re.compile(r"[^\r\n]*(?:\r\n?|\n)?"))

    def _take(self, pattern: re.Pattern[str], width: int = 0) -> re.Match[str] | None:
        found = pattern.match(
            self.content, self.at, self.at + width if width else len(self.content)
        )
        self.at = found.end() if found else self.at
        return found

    def fields(self, template: str) -> list[_Field]:
        pieces = list(_PIECE.finditer(template))
        if sum(len(piece[0]) for piece in pieces) != len(template) or any(p[3] for p in pieces):
            raise UnsupportedError(
                f"{self.options.caller}: the format '{template}' is not supported"
            )
        fields = []
        for piece, following in zip(pieces, [*pieces[1:], None], strict=True):
            kind, width = piece[4] or "", int(piece[2] or 0)
            if kind in ("s", "q"):
                is_bounded = following and not following[4] and following[0].strip()
                stop = (
                    f"{self.stop}|{re.escape(following[0])}"
                    if following and is_bounded
                    else self.stop
                )
                pattern = f"(?:(?!{stop})[^\r\n])*"
            elif kind.startswith("["):
                members = re.escape(kind[1:-1].removeprefix("^")).replace(r"\-", "-")
                pattern = f"[{'^' * (kind[1] == '^')}{members}]*"
            elif kind:
                pattern = f"(?s:.{{{width or 1}}})" if kind == "c" else _NUMBER.pattern
            elif not (pattern := re.escape(piece[0].strip().replace("%%", "%"))):
                continue
            fields.append(_Field(kind, re.compile(pattern), bool(kind) and not piece[1], width))
        if not any(field.kind for field in fields):
            raise MatlabError(f"{self.options.caller}: the format has no conversion")
        return fields

    def first_width(self) -> int:
        self._take(self._between)
        line = re.split("[\r\n]", self.content[self.at : self.at + 1_000_000])[0].strip()
        cells = re.split(self.mark if self._has_marks else f"(?:{self.blank})+", line)
        return max(len(cells) - (not cells[-1]), 1)

    def columns(self, fields: Sequence[_Field], count: float) -> tuple[list[list[Value]], bool]:
        """The entries of each field, and whether all of the text fitted."""
        columns: list[list[Value]] = [[] for _ in fields]
        while len(columns[0]) < count:
            self._take(self._between)
            start = self.at
            if start == len(self.content):
                break
            for i, field in enumerate(fields):
                if not self._has_marks and field.kind[:1] != "[":
                    self._take(self._between)
                self._take(self._blanks)
                if (entry := self._entry(field)) is None:
                    return columns, False
                columns[i].append(entry)
                self._take(self._blanks)
                if i + 1 == len(fields) or fields[i + 1].kind:
                    self._take(self._end)
            if self.at == start:
                return [column[:-1] for column in columns], False
        return columns, True

    def _entry(self, field: _Field) -> Value:
        if field.kind == "q" and (quoted := self._take(_QUOTED)):
            return quoted[1].replace('""', '"')
        found = self._take(field.pattern, field.width)
        if field.kind[:1] not in ("f", "n", "d", "u"):
            return found and found[0]
        if found:
            return float(found[0].lower().replace("d", "e"))
        blank = math.nan if self.options.caller == "textscan" else 0.0
        return (
            as_scalar(self.options.get("EmptyValue", blank), "")
            if self._take(self._empty)
            else None
        )


def _column(kind: str, entries: list[Value], keeps_class: bool) -> Value:
    if kind == "c":
        return char_matrix(entries)
    if kind[0] in "sq[":
        return Cell([char_text(entry) for entry in entries], len(entries), 1)
    numbers = column_vector(entries)
    if not keeps_class or kind in ("f", "n", "f64"):
        return numbers
    name = "single" if kind == "f32" else f"{'u' * (kind[0] == 'u')}int{kind[1:] or 32}"
    return builtins()[name].one(numbers)


def _scan(caller: str, content: str, at: int, args: Sequence[Value]) -> tuple[list[Value], int]:
    template = unescaped(raw_text(args[0], f"{caller}: the format")) if args else ""
    rest, count = args[1:], math.inf
    if rest and not is_text(rest[0]):
        rest, count = rest[1:], as_scalar(rest[0], f"{caller}: the count")
    options = Options(caller, rest, _OPTIONS)
    scanner = _Scanner(content, at, options)
    fields = scanner.fields(template or "%f" * scanner.first_width())
    entries, fitted = scanner.columns(fields, count if count >= 0 else math.inf)
    if not fitted and not options.flag("ReturnOnError", caller == "textscan"):
        line, rest_of_it = content.count("\n", 0, scanner.at) + 1, content[scanner.at :][:20]
        raise MatlabError(f"{caller}: line {line} does not fit the format, at {rest_of_it!r}")
    kept = [(f.kind, column) for f, column in zip(fields, entries, strict=True) if f.is_kept]
    if not template and caller != "textscan":
        data = [entry for _, column in kept for entry in column]
        return [matrix(data, len(entries[0]), len(kept))], scanner.at
    if not options.flag("CollectOutput"):
        return [_column(*each, caller == "textscan") for each in kept], scanner.at
    groups: list[list[Value]] = []
    for kind, column in kept:
        filler = [math.nan if kind[0] in "fndu" else ""] * (len(entries[0]) - len(column))
        value = _column(kind, column + filler, True)
        if not groups or class_of(groups[-1][0]) != class_of(value):
            groups.append([])
        groups[-1].append(value)
    return [joined(group, 1) for group in groups], scanner.at


@builtin()
def textscan(source: Value, *args: Value, nargout: int = 1) -> Value:
    if is_text(source):
        columns, position = _scan("textscan", raw_text(source, "textscan: the text"), 0, args)
    else:
        file = reader("textscan", source)
        start = file.position or 3 * file.content.startswith("\xef\xbb\xbf")
        columns, position = _scan("textscan", file.content, start, args)
        file.position, file.ended = position, position == len(file.content)
    result = Cell(columns, 1, len(columns))
    return (result, float(position)) if nargout > 1 else result


def _spread(caller: str, content: str, args: Sequence[Value], nargout: int) -> Value:
    columns, _ = _scan(caller, content, 0, args)
    if len(columns) != max(nargout, 1):
        raise MatlabError(f"{caller}: the format gives {len(columns)} outputs, not {nargout}")
    return tuple(columns) if nargout > 1 else columns[0]


@builtin()
def textread(name: Value, *args: Value, nargout: int = 1) -> Value:
    content = raw_of(text_of("textread", as_text(name, "textread: the name")))
    return _spread("textread", content, args, nargout)


@builtin()
def strread(source: Value, *args: Value, nargout: int = 1) -> Value:
    return _spread("strread", raw_text(source, "strread: the text"), args, nargout)
