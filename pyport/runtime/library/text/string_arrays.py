"""Strings and string arrays

Each also takes characters or a cell of them, and answers in the class that it was given.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.operators import truth
from pyport.runtime.algebra.transposes import transpose
from pyport.runtime.arrays.indexing import paren
from pyport.runtime.arrays.subscripts import COLON
from pyport.runtime.formats.printf import conversion_count, formatted
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.strings import Strings, as_strings, string
from pyport.runtime.strings.array import paired
from pyport.runtime.values import (
    LOGICAL,
    Cell,
    Value,
    as_int,
    as_matrix,
    as_text,
    checked_length,
    described,
    is_numbers,
    is_text,
    matrix,
    shape,
)


def _texts(value: Value, name: str) -> Strings:
    items = value.data if type(value) is Cell else [value]
    if not all(is_text(item) or type(item) is Strings for item in items):
        raise MatlabError(f"{name}: expected text, not {described(value)}")
    return as_strings(value)


def _patterns(value: Value, name: str) -> list[str]:
    return [each for each in _texts(value, name).data if each is not None]


def _like(model: Value, result: Strings, *, may_be_row: bool = True) -> Value:
    if type(model) is Strings:
        return result
    return result.as_characters() if is_text(model) and may_be_row else result.as_cell()


def _declare(*names: str) -> Callable[[Any], Any]:
    return builtin(*names, takes_strings=True)


@_declare("string")
def make_string(value: Value = None) -> Value:
    return string("") if value is None else as_strings(value)


@_declare()
def strings(*sizes: Value) -> Value:
    rows, cols = shape(builtins()["cell"].one(*sizes)) if sizes else (1, 1)
    return Strings([""] * (rows * cols), rows, cols)


@_declare("convertCharsToStrings")
def chars_to_strings(value: Value) -> Value:
    return as_strings(value) if is_text(value) or builtins()["iscellstr"].one(value) else value


@_declare("convertStringsToChars")
def strings_to_chars(value: Value) -> Value:
    return value.as_characters() if type(value) is Strings else value


@_declare()
def strlength(value: Value) -> Value:
    given = _texts(value, "strlength")
    return matrix([float("nan" if s is None else len(s)) for s in given.data], *given.shape)


@_declare()
def ismissing(value: Value) -> Value:
    if type(value) is not Strings:
        if is_text(value) or not is_numbers(value):
            raise UnsupportedError(f"ismissing: {described(value)} is not supported here")
        return builtins()["isnan"].one(value)
    return matrix([float(each is None) for each in value.data], *value.shape, LOGICAL)


def _declare_search(name: str, find: Callable[[str, str], int], kind: str = LOGICAL) -> None:
    @_declare(name)
    def search(value: Value, pattern: Value, *options: Value) -> Value:
        if options and (len(options) != 2 or as_text(options[0], name).lower() != "ignorecase"):
            raise UnsupportedError(f"{name} supports only the option 'IgnoreCase'")
        fold = str.lower if options and truth(options[1]) else str
        given, patterns = _texts(value, name), list(map(fold, _patterns(pattern, name)))
        total: Any = any if kind is LOGICAL else sum
        found = [s is not None and total(find(fold(s), p) for p in patterns) for s in given.data]
        return matrix(list(map(float, found)), *given.shape, kind)


_declare_search("contains", str.__contains__)
_declare_search("startsWith", str.startswith)
_declare_search("endsWith", str.endswith)
_declare_search("matches", str.__eq__)
_declare_search("count", str.count, "double")


def _either(patterns: Sequence[str]) -> re.Pattern[str]:
    return re.compile("|".join(map(re.escape, patterns)))


@_declare()
def replace(value: Value, old: Value, new: Value) -> Value:
    olds, news = _patterns(old, "replace"), _patterns(new, "replace")
    if len(news) not in (1, len(olds)):
        raise MatlabError("replace: give one new text, or one for each old one")
    table, pattern = dict(zip(olds, news * len(olds), strict=False)), _either(olds)

    def replaced(entry: str) -> str:
        checked_length(len(pattern.findall(entry)), max(map(len, news)))
        return pattern.sub(lambda found: table[found[0]], entry)

    return _like(value, _texts(value, "replace").mapped(replaced)) if olds else value


@_declare()
def erase(value: Value, old: Value) -> Value:
    return replace(value, old, string(""))


@_declare()
def append(first: Value, *others: Value) -> Value:
    result = _texts(first, "append")
    for other in others:
        result = result + _texts(other, "append")  # type: ignore[operator]
    parts = first, *others
    model = next((part for kind in (Strings, Cell) for part in parts if type(part) is kind), first)
    return _like(model, result)


@_declare()
def reverse(value: Value) -> Value:
    return _like(value, _texts(value, "reverse").mapped(lambda entry: entry[::-1]))


def _side_and_filler(name: str, options: Sequence[Value], side: str) -> tuple[str, str | None]:
    words = [as_text(option, f"{name}: an option") for option in options]
    if words and words[0] in ("left", "right", "both"):
        side = words.pop(0)
    if len(words) > 1 or any(len(word) != 1 for word in words):
        raise MatlabError(f"{name}: expected 'left', 'right' or 'both', then one character")
    return side, words[0] if words else None


@_declare()
def strip(value: Value, *options: Value) -> Value:
    side, mark = _side_and_filler("strip", options, "both")
    trim = {"left": str.lstrip, "right": str.rstrip, "both": str.strip}[side]
    return _like(value, _texts(value, "strip").mapped(lambda entry: trim(entry, mark)))


@_declare()
def pad(value: Value, *options: Value) -> Value:
    given = _texts(value, "pad")
    width = max((len(entry or "") for entry in given.data), default=0)
    if options and is_numbers(options[0]) and not is_text(options[0]):
        width, options = as_int(options[0], "pad: the width"), options[1:]
    checked_length(len(given.data), width)
    side, mark = _side_and_filler("pad", options, "right")
    alignment = {"left": ">", "right": "<", "both": "^"}[side]
    spec = f"{mark or ' '}{alignment}{max(width, 0)}"
    return _like(value, given.mapped(lambda entry: format(entry, spec)))


def _bounds(entry: str, mark: Value, name: str, start: int = 0) -> tuple[int, int] | None:
    """Where a position or a piece of text lies in the entry."""
    if is_numbers(mark) and not is_text(mark):
        position = as_int(mark, f"{name}: the position")
        if not 0 <= position <= len(entry) + 1:
            raise MatlabError(f"{name}: position {position} is outside the text")
        return max(position - 1, 0), position
    piece = as_text(mark, f"{name}: the boundary")
    found = entry.find(piece, start)
    return None if found < 0 else (found, found + len(piece))


def _declare_cut(name: str, cut: Callable[..., str], *, keeps_unmatched: bool) -> None:
    @_declare(name)
    def cutting(value: Value, mark: Value, *new: Value) -> Value:
        def changed(entry: str) -> str | None:
            if (bounds := _bounds(entry, mark, name)) is None:
                return entry if keeps_unmatched else None
            if keeps_unmatched and (is_text(mark) or type(mark) is Strings):
                piece = entry[slice(*bounds)]
                return entry.replace(piece, cut(piece, 0, len(piece), *inserted))
            return cut(entry, *bounds, *inserted)

        if len(new) != keeps_unmatched:
            raise MatlabError(f"Invalid call to {name}")
        inserted = [as_text(each, f"{name}: the new text") for each in new]
        return _like(value, _texts(value, name).mapped(changed))


_declare_cut("extractBefore", lambda s, start, end: s[:start], keeps_unmatched=False)
_declare_cut("extractAfter", lambda s, start, end: s[end:], keeps_unmatched=False)
_declare_cut("insertBefore", lambda s, at, _, new: s[:at] + new + s[at:], keeps_unmatched=True)
_declare_cut("insertAfter", lambda s, _, at, new: s[:at] + new + s[at:], keeps_unmatched=True)


@_declare("extractBetween")
def extract_between(value: Value, first: Value, last: Value) -> Value:
    name = "extractBetween"

    def pieces(entry: str) -> list[str]:
        if is_numbers(first) and not is_text(first):
            start, end = as_int(first, name), as_int(last, name)
            if not 1 <= start <= end + 1 <= len(entry) + 1:
                raise MatlabError(f"{name}: the positions are outside the text")
            return [entry[start - 1 : end]]
        left, right = (re.escape(as_text(mark, f"{name}: a boundary")) for mark in (first, last))
        return re.findall(f"{left}(.*?){right}", entry, re.DOTALL)

    return _like(value, _spread(name, _texts(value, name), pieces), may_be_row=False)


def _spread(name: str, given: Strings, pieces: Callable[[str], list[str]]) -> Strings:
    """One string's pieces make a column, and those of a column of strings make its rows."""
    lists = [pieces(entry or "") for entry in given.data]
    if len(lists) == 1:
        return Strings(lists[0], len(lists[0]), 1)
    if len(set(map(len, lists))) > 1:
        raise MatlabError(f"{name}: every string must give the same number of pieces")
    if given.cols != 1 and any(len(each) != 1 for each in lists):
        raise UnsupportedError(f"{name} of a row of strings has three dimensions: transpose it")
    data = [piece for column in zip(*lists, strict=True) for piece in column]
    return Strings(data, given.rows, len(data) // max(given.rows, 1))


@_declare()
def split(value: Value, delimiter: Value = None) -> Value:
    marks = re.compile(r"\s") if delimiter is None else _either(_patterns(delimiter, "split"))
    pieces = str.split if delimiter is None else marks.split
    return _like(value, _spread("split", _texts(value, "split"), pieces), may_be_row=False)


@_declare()
def splitlines(value: Value) -> Value:
    return split(value, Strings(["\r\n", "\n", "\r"], 1, 3))


@_declare()
def join(value: Value, *options: Value) -> Value:
    given = _texts(value, "join")
    across = given.cols != 1
    if options and is_numbers(options[-1]) and not is_text(options[-1]):
        across, options = as_int(options[-1], "join: the dimension") == 2, options[:-1]
    if len(options) > 1:
        raise MatlabError("Invalid call to join")
    joints = _texts(options[0], "join") if options else string(" ")
    if not across:
        given, joints = transpose(given), transpose(joints)
    gaps = Strings([""] * (given.rows * max(given.cols - 1, 0)), given.rows, max(given.cols - 1, 0))
    between = paired(lambda _, joint: joint, gaps, joints)[0] + [""] * given.rows
    checked_length(len(between), max((len(joint or "") for joint in between), default=0))
    rows = [
        [p for k in range(i, len(given.data), given.rows) for p in (given.data[k], between[k])]
        for i in range(given.rows)
    ]
    result = Strings(
        [None if None in row else "".join(map(str, row)) for row in rows], given.rows, 1
    )
    return _like(value, result if across else transpose(result))


@_declare()
def compose(template: Value, *arrays: Value) -> Value:
    """Each row of the arrays fills the template, as many times as its entries allow."""
    form = _texts(template, "compose")
    if len(form.data) != 1:
        raise UnsupportedError("compose with several templates is not supported")
    characters = form.as_characters()
    if not arrays:
        escapes_only = form.mapped(lambda entry: entry.replace("%", "%%")).as_characters()
        return _like(template, string(formatted("compose", [escapes_only])), may_be_row=False)
    arrays = tuple(as_strings(each) if is_text(each) else each for each in arrays)
    heights = {shape(each)[0] for each in arrays} - {1}
    if len(heights) > 1:
        raise MatlabError("compose: the arrays must have the same number of rows")
    height, count = heights.pop() if heights else 1, max(conversion_count(characters), 1)
    rows = [[item for each in arrays for item in _row(each, i)] for i in range(height)]
    width = len(rows[0]) if rows else 0
    if width % count:
        raise UnsupportedError("compose with values that do not fill the template is not supported")
    data = [
        formatted("compose", [characters, *row[k : k + count]])
        for k in range(0, width, count)
        for row in rows
    ]
    return _like(template, Strings(data, height, width // count), may_be_row=False)


def _row(array: Value, i: int) -> list[Value]:
    row = paren("", array, float(i % shape(array)[0] + 1), COLON)
    if type(row) is Strings or type(row) is Cell:
        return _texts(row, "compose").as_cell().data
    return as_matrix(builtins()["double"].one(row), "compose").data
