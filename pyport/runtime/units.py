"""What one character is: a UTF-16 unit to MATLAB, and a byte of UTF-8 to Octave.

A *raw* string has one Python character for each, so its lengths and positions are the program's:
``raw_of("é")`` is ``"é"`` where the run has MATLAB's meaning, and ``"Ã©"`` otherwise.
"""

import re
from collections.abc import Sequence
from typing import Any

from pyport.errors import UnsupportedError
from pyport.runtime import session

_PAST_ONE_UNIT = re.compile("[\U00010000-\U0010ffff]")


def is_wide() -> bool:
    return session.current().dialect.has_strings


def last_code() -> int:
    return 0xFFFF if is_wide() else 0xFF


def unfit_code() -> UnsupportedError:
    advice = "" if is_wide() else " without --dialect matlab"
    return UnsupportedError(f"character codes outside 0 to {last_code()} are not supported{advice}")


def raw(codes: Sequence[Any]) -> str:
    try:
        return bytes(map(int, codes)).decode("latin-1")
    except (ValueError, OverflowError):
        last = last_code()
        if not all(0 <= code <= last for code in codes):
            raise unfit_code() from None
        return "".join([chr(int(code)) for code in codes])


def readable(string: str) -> str:
    """A raw string as ordinary Python text."""
    if string.isascii():
        return string
    if is_wide():
        return string.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
    return string.encode("latin-1").decode("utf-8", "surrogateescape")


def raw_of(string: str) -> str:
    """Ordinary Python text as a raw string."""
    if string.isascii():
        return string
    if is_wide():
        return _PAST_ONE_UNIT.sub(_surrogates, string)
    return string.encode("utf-8", "surrogateescape").decode("latin-1")


def _surrogates(match: re.Match[str]) -> str:
    high, low = divmod(ord(match[0]) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)


def from_file(content: bytes) -> str:
    """A raw string. What is not UTF-8 stays one character a byte."""
    try:
        return raw_of(content.decode())
    except UnicodeError:
        return content.decode("latin-1")


def for_file(string: str) -> bytes:
    return readable(string).encode("utf-8", "surrogateescape")
