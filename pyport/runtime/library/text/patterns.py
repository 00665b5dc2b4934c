"""Regular expressions"""

import re
import string
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.library.text.strings import each_cell
from pyport.runtime.registry import builtin
from pyport.runtime.units import raw_of
from pyport.runtime.values import (
    EMPTY,
    ESCAPED,
    Cell,
    Struct,
    StructArray,
    Value,
    as_text,
    checked_length,
    matrix,
    row_vector,
    text,
)

_OUTPUTS = ("start", "end", "tokenextents", "match", "tokens", "names", "split")
_SWITCHES = {
    *("once", "ignorecase", "lineanchors", "dotexceptnewline"),
    *("matchcase", "stringanchors", "dotall", "literalspacing", "noemptymatch"),  # the defaults
}
_PIECE = re.compile(r"\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^]\\])*\]|\(\?(?:<[=!]|.)|\{,|.", re.DOTALL)
_MEMBER = re.compile(r"\[:\w+:\]|\\.|[\[&~|]", re.DOTALL)
_SHARED_ESCAPES = "dDwWsSBnrtf" + string.punctuation + " "
_SHARED_GROUPS = ("(?:", "(?=", "(?!", "(?<=", "(?<!")
_REWRITTEN = {"(?<": "(?P<", r"\<": r"(?<!\w)", r"\>": r"(?!\w)", "{,": r"\{,"}
_NAMED_SETS = {
    "[:alpha:]": "a-zA-Z",
    "[:alnum:]": "a-zA-Z0-9",
    "[:digit:]": "0-9",
    "[:lower:]": "a-z",
    "[:upper:]": "A-Z",
    "[:space:]": r"\s",
}
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))


def _compiled(name: str, pattern: Value, options: Sequence[str]) -> re.Pattern[str]:
    source = as_text(pattern, f"{name}: the pattern")
    flags = re.ASCII | (0 if "dotexceptnewline" in options else re.DOTALL)
    flags |= re.MULTILINE if "lineanchors" in options else 0
    flags |= re.IGNORECASE if "ignorecase" in options else 0
    try:
        if flags & re.IGNORECASE and any(c.lower() != c.upper() for c in source if c > "\x7f"):
            raise re.error("case is ignored only in ASCII")
        pieces = [_piece(piece, pattern.form is ESCAPED) for piece in _PIECE.findall(source)]
        return re.compile("".join(pieces), flags)
    except re.error as error:
        raise UnsupportedError(
            f"{name}: the pattern '{source}' is not supported: {error.msg}"
        ) from None


def _piece(piece: str, double_quoted: bool) -> str:
    """A piece of a pattern in Python's syntax. Only what is known to mean the same is let by."""
    if piece in _REWRITTEN:
        return _REWRITTEN[piece]
    if piece == r"\b":
        return piece if double_quoted else "\b"
    if piece.startswith("[") and len(piece) > 1:
        return "[" + _MEMBER.sub(lambda member: _member(member[0]), piece[1:])
    if piece.startswith("(?") and piece not in _SHARED_GROUPS:
        raise re.error(f"it has {piece}")
    return _member(piece) if piece[0] == "\\" and piece[1:] not in "123456789" else piece


def _member(member: str) -> str:
    if len(member) == 1:
        return "\\" + member
    if member in _NAMED_SETS:
        return _NAMED_SETS[member]
    if member[0] == "\\" and member[1] in _SHARED_ESCAPES:
        return member
    raise re.error(f"it has {member}")


def _options(name: str, options: Sequence[Value], known: set[str]) -> list[str]:
    words = [as_text(option, f"{name}: an option").lower() for option in options]
    for word in words:
        if word not in known:
            raise UnsupportedError(f"{name} with the option '{word}' is not supported")
    return words


def _matches(pattern: re.Pattern[str], subject: str, once: bool) -> list[re.Match[str]]:
    def nonempty() -> Iterator[re.Match[str]]:
        position = 0
        while position < len(subject) and (match := pattern.search(subject, position)):
            position = match.end() + (not match[0])
            if match[0]:
                yield match

    return list(islice(nonempty(), 1 if once else None))


def _token_spans(name: str, match: re.Match[str], groups: int) -> list[tuple[int, int]]:
    """Octave drops or renumbers the tokens that are empty, unmatched or alike."""
    spans = [match.span(group + 1) for group in range(groups)]
    if len(set(spans)) < groups or any(start == end for start, end in spans):
        raise UnsupportedError(f"{name}: tokens that match nothing, or coincide, are not supported")
    return spans


def _between(subject: str, matches: Sequence[re.Match[str]]) -> list[str]:
    starts, ends = [0, *(m.end() for m in matches)], [*(m.start() for m in matches), None]
    return [subject[start:end] for start, end in zip(starts, ends, strict=True)]


def _cells(values: list[Value]) -> Cell:
    return Cell(values, 1, len(values))


class _Search:
    """The outputs of regexp, each made only if it is asked for."""

    def __init__(self, name: str, subject: str, pattern: re.Pattern[str], once: bool) -> None:
        self.name, self.subject, self.pattern, self.once = name, subject, pattern, once
        self.matches = _matches(pattern, subject, once)
        sizes = (float(len(raw_of(c))) for c in subject)
        self.units_before = list(accumulate(sizes, initial=0.0))

    def output(self, kind: str) -> Value:
        if kind == "names":
            return self.names()
        if kind == "split":
            if self.once and not self.matches:
                return text(self.subject)
            return _cells(list(map(text, _between(self.subject, self.matches))))
        parts = [self.part(kind, match) for match in self.matches]
        if not self.once:
            return row_vector(parts) if kind in ("start", "end") else _cells(parts)
        return parts[0] if parts else {"match": text(""), "tokens": Cell([], 0, 0)}.get(kind, EMPTY)

    def part(self, kind: str, match: re.Match[str]) -> Value:
        if kind == "start":
            return self.units_before[match.start()] + 1
        if kind == "end":
            return self.units_before[match.end()]
        if kind == "match":
            return text(match[0])
        spans = _token_spans(self.name, match, self.pattern.groups)
        if kind == "tokenextents":
            firsts = [self.units_before[start] + 1 for start, _ in spans]
            lasts = [self.units_before[end] for _, end in spans]
            return matrix(firsts + lasts, len(spans), 2)
        tokens = [text(self.subject[start:end]) for start, end in spans]
        return Cell(tokens, len(tokens), min(len(tokens), 1)) if self.once else _cells(tokens)

    def names(self) -> Value:
        groups = self.pattern.groupindex
        structs = []
        for match in self.matches:
            tokens = self.part("tokens", match).data if groups else []
            structs.append(Struct({field: tokens[group - 1] for field, group in groups.items()}))
        return StructArray(structs, min(len(structs), 1), len(structs), tuple(groups)).unboxed()


def _search(name: str, value: Value, pattern: Value, words: list[str], count: int) -> list[Value]:
    if type(value) is Cell:
        each = [_search(name, item, pattern, words, count) for item in value.data]
        return [value.like([one[k] for one in each], value.rows, value.cols) for k in range(count)]
    if type(pattern) is Cell:
        raise UnsupportedError(f"{name} with a cell of patterns is not supported")
    subject = as_text(value, f"{name}: the text")
    search = _Search(name, subject, _compiled(name, pattern, words), "once" in words)
    order = [word for word in words if word in _OUTPUTS]
    order += [kind for kind in _OUTPUTS if kind not in order]
    return [search.output(kind) for kind in order[:count]]


@builtin()
def regexp(value: Value, pattern: Value, *options: Value, nargout: int = 1) -> Value:
    words = _options("regexp", options, _SWITCHES.union(_OUTPUTS))
    results = _search("regexp", value, pattern, words, max(nargout, 1))
    return tuple(results) if nargout > 1 else results[0]


@builtin()
def regexpi(value: Value, pattern: Value, *options: Value, nargout: int = 1) -> Value:
    if "matchcase" not in _options("regexpi", options, _SWITCHES.union(_OUTPUTS)):
        options = (*options, text("ignorecase"))
    return regexp(value, pattern, *options, nargout=nargout)


@builtin()
def regexprep(value: Value, pattern: Value, replacement: Value, *options: Value) -> Value:
    if type(value) is Cell:
        return each_cell(lambda item: regexprep(item, pattern, replacement, *options), value)
    words = _options("regexprep", options, _SWITCHES)
    patterns = pattern.data if type(pattern) is Cell else [pattern]
    replacements = replacement.data if type(replacement) is Cell else [replacement]
    if len(replacements) not in (1, len(patterns)):
        raise MatlabError("regexprep: inconsistent number of patterns and replacements")
    for k, one in enumerate(patterns):
        subject = as_text(value, "regexprep: the text")
        matches = _matches(_compiled("regexprep", one, words), subject, "once" in words)
        if matches:
            new = replacements[k % len(replacements)]
            checked_length(len(matches), len(as_text(new, "regexprep: the replacement")))
            fillings = [*(_expanded(new, match) for match in matches), ""]
            value = text("".join(map(str.__add__, _between(subject, matches), fillings)))
    return value


def _expanded(replacement: Value, match: re.Match[str]) -> str:
    def filling(piece: re.Match[str]) -> str:
        escape, digit = piece.groups()
        if digit:
            group = int(digit)
            if group and not any(match.groups()[group - 1 :]):
                return ""
            _token_spans("regexprep", match, group)
            return match[group]
        if escape in "\\$":
            return escape
        if replacement.form is ESCAPED:
            return piece[0]
        if escape in "01234567ox":
            raise UnsupportedError(f"regexprep: the escape {piece[0]} is not supported")
        return _CONTROLS.get(escape, escape)

    return re.sub(r"\\(.)|\$([0-9])", filling, as_text(replacement, "regexprep"), flags=re.DOTALL)
