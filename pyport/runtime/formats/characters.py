"""Raw strings, which `units` explains, as values and back."""

import re
from collections.abc import Sequence

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.units import raw
from pyport.runtime.values import CHAR, Matrix, Value, checked_length, described, is_text

BLANKS = " \t\n\v\f\r"

_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]{0,2})|(.))", re.DOTALL)
_CONTROLS = dict(zip("abfnrtv\\'\"$", "\a\b\f\n\r\t\v\\'\"$", strict=True))


def raw_text(value: Value, what: str) -> str:
    """A row of characters; ``what`` names it in the error."""
    if not is_text(value):
        raise MatlabError(f"{what} must be a string, not {described(value)}")
    if value.rows > 1 and value.cols:
        raise UnsupportedError(f"{what} has several rows, and that is not supported")
    return raw(value.data)


def raw_rows(value: Matrix) -> list[str]:
    whole = raw(value.data)
    return [whole[i :: value.rows] for i in range(value.rows)]


def char_row(string: str) -> Matrix:
    """A raw string as a value, which is 1 × 0 if it is empty."""
    return Matrix(list(map(float, map(ord, string))), 1, checked_length(1, len(string)), CHAR)


def char_text(string: str) -> Matrix:
    """A raw string as a value, which is 0 × 0 if it is empty."""
    return char_row(string) if string else Matrix([], 0, 0, CHAR)


def char_matrix(rows: Sequence[str]) -> Matrix:
    """Raw strings one above another, padded with blanks."""
    width = max(map(len, rows), default=0)
    checked_length(len(rows), width)
    whole = "".join([row.ljust(width) for row in rows])
    data = [float(ord(unit)) for j in range(width) for unit in whole[j::width]]
    return Matrix(data, len(rows), width, CHAR)


def trimmed_block(rows: Sequence[str]) -> Matrix:
    """Like `char_matrix`, less the columns at each side that are blank in every row."""
    inked = [row for row in rows if row.strip(BLANKS)]
    if not inked:
        return char_text("")
    left = min(len(row) - len(row.lstrip(BLANKS)) for row in inked)
    right = max(len(row.rstrip(BLANKS)) for row in inked)
    return char_matrix([row[left:right] for row in rows])


def unescaped(string: str) -> str:
    r"""A raw string with ``\n`` and the like read."""
    return _ESCAPE.sub(_escaped_character, string)


def _escaped_character(match: re.Match[str]) -> str:
    octal, hexadecimal, other = match.groups()
    if octal:
        return chr(int(octal, 8) % 256)
    if other is None:
        return chr(int(hexadecimal or "0", 16))
    if other not in _CONTROLS:
        session.current().notice(f"warning: the unknown escape \\{other} is read as {other}")
    return _CONTROLS.get(other, other)
