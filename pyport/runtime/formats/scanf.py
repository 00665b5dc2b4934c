"""Numbers read from text, and the templates of sscanf and fscanf."""

import math
import re
from collections.abc import Callable
from itertools import cycle
from typing import NamedTuple

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.formats.characters import BLANKS
from pyport.runtime.values import Element
from pyport.runtime.vpa import Vpa

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"

_DIRECTIVE = re.compile(
    r"%(\*?)([0-9]*)([hlL]?)([diouxXfeEgGsc]|\[\^?\]?[^\]]*\])|(%%|[^%\s]+)|(\s+)|%", re.ASCII
)
_BLANKS = re.compile(r"\s*", re.ASCII)
_WORD = re.compile(r"\S+", re.ASCII)
_ANYTHING = re.compile(".+", re.DOTALL)
_REAL = re.compile(
    r"(?:[-+]\s*)?(?:[-+]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+|(?![eE]))|(?i:inf|nan))"
)
_INTEGERS = {
    "d": (10, "[0-9]+"),
    "u": (10, "[0-9]+"),
    "o": (8, "[0-7]+"),
    "x": (16, "(?:0[xX])?[0-9a-fA-F]+"),
    "i": (0, "0[xX][0-9a-fA-F]+|0[0-7]*|[0-9]+"),
}


def number_from(numeral: str) -> Element:
    """A decimal numeral, Inf or NaN, with all its digits in a run at N digits."""
    number = float(numeral)
    context = session.current().precision
    if context is None or not number or not math.isfinite(number):
        return number
    return Vpa(context.mpf(numeral.strip()))


class _Directive(NamedTuple):
    pattern: re.Pattern[str]
    skips_blanks: bool = False
    width: int | None = None
    read: Callable[[str], list[Element]] | None = None  # None where nothing is kept
    numeric: bool = False


class Scanned(NamedTuple):
    items: list[list[Element]]  # what each conversion gave
    end: int
    is_text: bool  # whether the template has only conversions of text


def scanned(name: str, source: str, start: int, template: str, most: float) -> Scanned:
    """Apply a raw template again and again, until it fails or has made ``most`` conversions."""
    directives = [_directive(name, match) for match in _DIRECTIVE.finditer(template)]
    if "%" not in template.replace("%%", ""):
        raise UnsupportedError(f"{name}: a template with no conversion is not supported")
    items: list[list[Element]] = []
    position, round_start = start, -1
    for i, directive in cycle(enumerate(directives)):
        if i == 0:
            if position == round_start or len(items) >= most:
                break
            round_start = position
        if directive.read and len(items) >= most:
            break
        if directive.skips_blanks:
            position += len(_BLANKS.match(source, position)[0])  # type: ignore[index]
        reach = len(source) if directive.width is None else position + directive.width
        match = directive.pattern.match(source, position, reach)
        if match is None:
            break
        position = match.end()
        if directive.read:
            items.append(directive.read(match[0]))
    is_text = not any(directive.numeric for directive in directives)
    return Scanned(items, position, is_text)


def _directive(name: str, match: re.Match[str]) -> _Directive:
    dropped, digits, size, letter, literal, blanks = match.groups()
    if blanks:
        return _Directive(_BLANKS)
    if literal:
        return _Directive(re.compile(re.escape(literal.replace("%%", "%"))))
    if not letter:
        raise MatlabError(f"{name}: invalid format specified")
    width = int(digits[:9] or 0) or None
    if letter == "c":
        directive = _Directive(_ANYTHING, False, width or 1, _codes)
    elif letter == "s":
        directive = _Directive(_WORD, True, width, _codes)
    elif letter[0] == "[":
        directive = _Directive(_character_set(name, letter[1:-1]), False, width, _codes)
    elif letter in "feEgG":
        if width:
            raise UnsupportedError(f"{name}: a width on %{letter} is not supported")
        directive = _Directive(_REAL, True, None, _real, True)
    else:
        directive = _integer_directive(letter.lower(), size, width)
    return directive._replace(read=None) if dropped else directive


def _character_set(name: str, members: str) -> re.Pattern[str]:
    try:
        return re.compile("[" + re.sub(r"[][\\&~|]", r"\\\g<0>", members) + "]+")
    except re.error:
        raise UnsupportedError(f"{name}: the set %[{members}] is not supported") from None


def _codes(string: str) -> list[Element]:
    return [float(ord(character)) for character in string]


def _real(numeral: str) -> list[Element]:
    magnitude = numeral.lstrip("+-" + BLANKS)
    minuses = numeral.removesuffix(magnitude).count("-")
    return [number_from("-" * (minuses % 2) + magnitude)]


def _integer_directive(letter: str, size: str, width: int | None) -> _Directive:
    base, digits = _INTEGERS[letter]
    bits = {"h": 16, "": 32}.get(size, 64)

    def read(numeral: str) -> list[Element]:
        unsigned = numeral.lstrip("+-").lower()
        radix = base or (16 if unsigned.startswith("0x") else 8 if unsigned[0] == "0" else 10)
        number = int(numeral, radix)
        if letter in "di":
            return [float(max(-(2 ** (bits - 1)), min(number, 2 ** (bits - 1) - 1)))]
        return [float(number % 2**bits if abs(number) < 2**bits else 2**bits - 1)]

    return _Directive(re.compile(f"[-+]?(?:{digits})"), True, width, read, True)
