"""Finding, replacing, splitting and joining strings"""

import re
from collections.abc import Sequence

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.formats.characters import BLANKS, char_row, char_text, raw_text, unescaped
from pyport.runtime.library.text.comparing import texts
from pyport.runtime.library.text.strings import each_cell, iscellstr
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    EMPTY,
    Cell,
    Value,
    as_scalar,
    as_text,
    checked_length,
    is_text,
    row_vector,
)


def cell_row(strings: Sequence[str]) -> Cell:
    return Cell(list(map(char_text, strings)), 1, len(strings))


def _switch(name: str, option: str, options: Sequence[Value]) -> bool:
    """The one name-and-value option that a function has, which is on by default."""
    if not options:
        return True
    if len(options) != 2 or as_text(options[0], f"{name}: the option").lower() != option:
        raise UnsupportedError(f"{name} supports only the option '{option}'")
    return as_scalar(options[1], f"{name}: the value of '{option}'") != 0


def _occurrences(string: str, pattern: str, overlaps: bool) -> list[int]:
    found = []
    position = string.find(pattern) if pattern else -1
    while position >= 0:
        found.append(position)
        position = string.find(pattern, position + (1 if overlaps else len(pattern)))
    return found


@builtin()
def strfind(value: Value, pattern: Value, *options: Value) -> Value:
    if type(value) is Cell:
        return each_cell(lambda item: strfind(item, pattern, *options), value)
    if type(pattern) is Cell:
        raise UnsupportedError("strfind with a cell of patterns is not supported")
    found = _occurrences(
        raw_text(value, "strfind: STR"),
        raw_text(pattern, "strfind: PATTERN"),
        _switch("strfind", "overlaps", options),
    )
    return row_vector([position + 1.0 for position in found]) if found else EMPTY


@builtin()
def strrep(value: Value, old: Value, new: Value, *options: Value) -> Value:
    if type(value) is Cell:
        return each_cell(lambda item: strrep(item, old, new, *options), value)
    string, pattern = raw_text(value, "strrep: S"), raw_text(old, "strrep: PTN")
    replacement = raw_text(new, "strrep: REP")
    found = _occurrences(string, pattern, _switch("strrep", "overlaps", options))
    if not found:
        return value
    checked_length(len(found), len(replacement))
    starts = [0, *(position + len(pattern) for position in found)]
    kept = [string[start:end] for start, end in zip(starts, [*found, None], strict=True)]
    return char_text(replacement.join(kept))


@builtin()
def strsplit(value: Value, delimiter: Value = None, *options: Value) -> Value:
    string = raw_text(value, "strsplit: S")
    if len(options) == 1:
        options = (char_row("collapsedelimiters"), *options)
    collapse = _switch("strsplit", "collapsedelimiters", options)
    delimiters = list(BLANKS)
    if delimiter is not None:
        delimiters = [unescaped(one) for one in texts(delimiter, "strsplit: DEL") if one]
    if not delimiters:
        return cell_row([string])
    either = "|".join(map(re.escape, delimiters))
    return cell_row(re.split(f"(?:{either}){'+' if collapse else ''}", string))


@builtin()
def strjoin(cell: Value, delimiter: Value = None) -> Value:
    if not iscellstr(cell):
        raise MatlabError("strjoin: CSTR must be a cell array of strings")
    strings = texts(cell, "strjoin: each string")
    gaps = max(len(strings) - 1, 0)
    joints = [" "] if delimiter is None else texts(delimiter, "strjoin: DELIMITER")
    if is_text(delimiter):
        joints = [unescaped(joints[0])]
    if len(joints) == 1:
        checked_length(gaps, len(joints[0]))
        joints *= gaps
    if len(joints) != gaps:
        raise MatlabError("strjoin: the number of delimiters does not match the number of strings")
    return char_text("".join(map(str.__add__, strings, [*joints, ""])))


@builtin()
def strtok(value: Value, delimiter: Value = None, *, nargout: int = 1) -> Value:
    if type(value) is Cell:
        pairs = each_cell(lambda item: strtok(item, delimiter, nargout=2), value)
        tokens = each_cell(lambda pair: pair[0] if pair[0].data else char_text(""), pairs)
        both = tokens, each_cell(lambda pair: pair[1], pairs)
        return both if nargout > 1 else both[0]
    string = raw_text(value, "strtok: STR")
    marks = (delimiter is not None and raw_text(delimiter, "strtok: DELIM")) or BLANKS
    rest = string.lstrip(marks)
    end = next((i for i, character in enumerate(rest) if character in marks), len(rest))
    token = char_row(rest[:end]) if string else char_text("")
    return (token, char_text(rest[end:])) if nargout > 1 else token
