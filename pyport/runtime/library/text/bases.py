"""Numbers in other bases"""

import math
import string

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.formats.characters import char_matrix, raw_rows
from pyport.runtime.library.text.strings import char, iscellstr
from pyport.runtime.registry import builtin
from pyport.runtime.storage import as_doubles
from pyport.runtime.values import (
    DOUBLE,
    Element,
    Value,
    as_int,
    as_matrix,
    checked_length,
    class_of,
    column_vector,
    is_text,
)

_SYMBOLS = string.digits + string.ascii_uppercase
_EXACT = 2**53


def _radix(name: str, base: Value) -> int:
    if is_text(base):
        raise UnsupportedError(f"{name} with symbols of its own is not supported")
    radix = as_int(base, f"{name}: BASE")
    if not 2 <= radix <= len(_SYMBOLS):
        raise MatlabError(f"{name}: BASE must be an integer between 2 and 36")
    return radix


def _numerals(name: str, value: Value, radix: int, length: Value) -> Value:
    data = as_matrix(as_doubles(value), name).data
    if class_of(value) != DOUBLE or not all(x - x == 0 and x == int(x) for x in data):
        raise MatlabError(f"{name}: input must be integers")
    if not data or not all(0 <= x <= _EXACT for x in data):
        raise UnsupportedError(f"{name} supports only whole numbers from 0 to 2^53")
    numerals = [_numeral(int(x), radix) for x in data]
    width = max(*map(len, numerals), 0 if length is None else as_int(length, f"{name}: LEN"))
    checked_length(len(data), width)
    return char_matrix([numeral.zfill(width) for numeral in numerals])


def _numeral(number: int, radix: int) -> str:
    rest, last = divmod(number, radix)
    return (_numeral(rest, radix) if rest else "") + _SYMBOLS[last]


def _numbers(name: str, value: Value, radix: int) -> Value:
    if not (is_text(value) or iscellstr(value)):
        raise MatlabError(f"{name}: S must be a string or cellstring")
    rows = raw_rows(char(value))
    return column_vector([_number(name, row, radix) for row in rows])


def _number(name: str, row: str, radix: int) -> Element:
    numeral = "".join(row.split()).upper()
    if not set(numeral) <= set(_SYMBOLS[:radix]):
        return math.nan
    significant = numeral.lstrip("0") or "0"
    if len(significant) > _EXACT.bit_length() or int(significant, radix) > _EXACT:
        raise UnsupportedError(f"{name} supports only numbers up to 2^53")
    return float(int(significant, radix))


@builtin()
def dec2bin(value: Value, length: Value = None) -> Value:
    return _numerals("dec2bin", value, 2, length)


@builtin()
def dec2hex(value: Value, length: Value = None) -> Value:
    return _numerals("dec2hex", value, 16, length)


@builtin()
def dec2base(value: Value, base: Value, length: Value = None) -> Value:
    return _numerals("dec2base", value, _radix("dec2base", base), length)


@builtin()
def bin2dec(value: Value) -> Value:
    return _numbers("bin2dec", value, 2)


@builtin()
def hex2dec(value: Value) -> Value:
    return _numbers("hex2dec", value, 16)


@builtin()
def base2dec(value: Value, base: Value) -> Value:
    return _numbers("base2dec", value, _radix("base2dec", base))
