"""A piece of Python, with its type.

Whole numbers keep their constant part aside, so that it cancels. Where ``i`` counts from 0,
MATLAB's ``i`` is ``Code("i", plus=1)``: it prints as ``i + 1``, and as a subscript as ``i``.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from typing import Any, NamedTuple

from pyport.migration.forms import SCALAR, TEXT, Form
from pyport.migration.infer.types import COUNT, NUMBER, UNKNOWN, Element, Type
from pyport.migration.sightings import UNSEEN, Seen


class PendingError(Exception):
    """A type that this needs is not known yet."""


class UnclearError(Exception):
    """No Python is known to be right here. The message says why."""


class DirectionError(UnclearError):
    """A 1-D array may be a row or a column here, and that matters."""

    def __init__(self) -> None:
        super().__init__("this needs to know a row from a column, and is given both")


@contextmanager
def marking_faults() -> Iterator[None]:
    """A rule that trips over a use it did not foresee costs that line, and not the migration.

    pyport's own tests set PYPORT_RAISE_FAULTS, so that they see each such fault.
    """
    try:
        yield
    except (
        AssertionError,
        AttributeError,
        LookupError,
        SyntaxError,
        TypeError,
        ValueError,
    ) as fault:
        if os.environ.get("PYPORT_RAISE_FAULTS"):
            raise
        raise UnclearError(f"pyport failed to write this line ({fault!r})") from fault


class Binding(IntEnum):
    """How tightly an expression holds together."""

    LAMBDA = auto()
    OR = auto()
    AND = auto()
    NOT = auto()
    COMPARISON = auto()
    EITHER = auto()
    BOTH = auto()
    SUM = auto()
    PRODUCT = auto()
    SIGN = auto()
    POWER = auto()
    NUMBER = auto()
    ATOM = auto()


BINDINGS = {
    "or": Binding.OR,
    "and": Binding.AND,
    **dict.fromkeys(("<", "<=", "==", "!=", ">=", ">", "in", "is", "is not"), Binding.COMPARISON),
    "|": Binding.EITHER,
    "&": Binding.BOTH,
    **dict.fromkeys("+-", Binding.SUM),
    **dict.fromkeys(("*", "/", "//", "%", "@"), Binding.PRODUCT),
    "**": Binding.POWER,
}
A_STRING = Seen(TEXT, classes={"string"})  # what a run would show of one
ELSEWHERE = frozenset({None})  # among sources: memory that none of this function's variables owns


class Slot(NamedTuple):
    """A value in an f-string."""

    code: Code
    spec: str = ""


@dataclass(frozen=True)
class Code:
    core: str
    type: Type = UNKNOWN
    tight: Binding = Binding.ATOM
    plus: int = 0
    seen: Seen = UNSEEN

    # Sharing memory
    sources: frozenset[Any] = frozenset()  # the variables that it may share with
    is_inner: bool = False  # it shares only what is inside them, or only what is inside itself

    # Other spellings
    literal: Any = None
    items: tuple[Code, ...] | None = None  # of a vector or a cell that is written out
    as_list: str | None = None  # the Python list that it is made from
    floats: Code | None = None  # the same, in floats
    ints: Code | None = None  # the same, in ints
    floor: Code | None = None  # its whole part
    truth: Code | None = None  # whether it is not zero
    squeezed: Code | None = None  # the same, without its dimensions of length 1
    width_of: str = ""  # it is the 1 that is the width, or the height, of this vector
    parts: tuple[str | Slot, ...] | None = None  # of text

    outputs: tuple[Code, ...] = ()  # it is a tuple of these
    is_separate: bool = False  # and each has its own text
    is_spread: bool = False  # it is a list of values, each of this type
    is_product: bool = False  # of ints, so it can grow fast

    def __str__(self) -> str:
        if not self.core:
            return str(self.plus)
        if not self.plus:
            return self.core
        if self.plus > 0 and self.tight is Binding.SIGN and self.core.startswith("-"):
            return f"{self.plus} - {self.core[1:]}"
        core = self.core if self.tight >= Binding.SUM else f"({self.core})"
        return f"{core} {'+' if self.plus > 0 else '-'} {abs(self.plus)}"

    @property
    def binding(self) -> Binding:
        if not self.core:
            return Binding.NUMBER if self.plus >= 0 else Binding.SIGN
        return Binding.SUM if self.plus else self.tight

    def within(self, binding: int) -> str:
        return str(self) if self.binding >= binding else f"({self})"

    @property
    def atom(self) -> str:
        """Ready for ``.name`` or ``[i]``."""
        return self.within(Binding.ATOM)

    @property
    def form(self) -> Form:
        return self.type.form

    @property
    def element(self) -> Element:
        return self.type.element

    @property
    def is_scalar(self) -> bool:
        return self.form is SCALAR

    @property
    def is_string(self) -> bool:
        """One of MATLAB's strings, and not a row of characters."""
        return self.form is TEXT and "string" in self.seen.classes

    @property
    def constant(self) -> int | None:
        return self.plus if not self.core else None

    @property
    def is_one(self) -> bool:
        return self.constant == 1 or self.type.is_one

    @property
    def word(self) -> str | None:
        """Quoted text, as an option: in lower case."""
        return self.literal.lower() if isinstance(self.literal, str) else None

    @property
    def sequence(self) -> str:
        """Where a list serves as well as an array."""
        return self.as_list or str(self)

    def typed(self, form: Form, element: Element | None = None) -> Code:
        """The same Python, standing for another form."""
        new = replace(self.type.of(form, element), maybe_empty=self.type.maybe_empty)
        floats = self.floats and self.floats.typed(form)
        return replace(self, type=new, floats=floats, ints=self.ints and self.ints.typed(form))

    def shifted(self, by: int) -> Code:
        """Only for ints, where the order of additions changes nothing."""
        return Code(self.core, self.type.of(self.form), self.tight, self.plus + by)

    def view(self, text: str, new: Type) -> Code:
        """A part or a rearrangement of it, which may share its memory."""
        sources = frozenset() if new.form is SCALAR else self.sources
        return Code(text, new, sources=sources, is_inner=self.is_inner)

    def then(self, suffix: str, new: Type) -> Code:
        return Code(f"{self.atom}{suffix}", new)


def integer(number: int) -> Code:
    floats = Code(f"{number}.0", NUMBER, Binding.NUMBER if number >= 0 else Binding.SIGN)
    return Code("", COUNT, plus=number, literal=number, floats=floats)


def infix(left: Code, symbol: str, right: Code, new: Type) -> Code:
    binding = BINDINGS[symbol]
    # Python chains comparisons, and groups ** from the right.
    first = left.within(binding + (binding in (Binding.COMPARISON, Binding.POWER)))
    if binding is Binding.POWER:
        second = right.within(Binding.SIGN if right.binding is not binding else binding + 1)
    else:
        second = right.within(binding + (symbol not in ("and", "or")))
    return Code(f"{first} {symbol} {second}", new, binding)


def listed(items: Iterable[Any]) -> str:
    return ", ".join(
        f"*{each.atom}" if isinstance(each, Code) and each.is_spread else str(each)
        for each in items
    )


def call(new: Type, function: str, *args: Any, **keywords: Any) -> Code:
    named = (f"{name}={value}" for name, value in keywords.items())
    return Code(f"{function}({listed([*args, *named])})", new)


def several(*outputs: Code) -> Code:
    """Outputs that are computed one by one."""
    return Code(listed(outputs), outputs[0].type, Binding.LAMBDA, outputs=outputs, is_separate=True)


def packed(code: Code, *types: Type) -> Code:
    """A call that gives a tuple."""
    return replace(
        code, type=types[0], outputs=tuple(Code("", each, sources=code.sources) for each in types)
    )


def escaped(string: str) -> str:
    characters = (
        c if c.isprintable() and c != "\\" else c.encode("unicode_escape").decode() for c in string
    )
    return "".join(characters).replace('"', '\\"')


def quoted(string: str, prefix: str = "") -> str:
    """A Python literal for any text. TeX keeps its single backslashes."""
    if "\\" in string and string.isprintable() and '"' not in string and string[-1] != "\\":
        return f'r{prefix}"{string}"'
    return f'{prefix}"{escaped(string)}"'


def text(*parts: str | Slot) -> Code:
    """A string, or an f-string."""
    merged: list[str | Slot] = []
    for part in parts:
        for each in (part.code.parts if _is_plain_text(part) else None) or [part]:  # type: ignore[union-attr]
            if isinstance(each, str) and merged and isinstance(merged[-1], str):
                merged[-1] += each
            else:
                merged.append(each)
    if all(isinstance(each, str) for each in merged):
        string = "".join(map(str, merged))
        known = Type(TEXT, strings=frozenset({None}))
        return Code(quoted(string), known, literal=string, parts=(string,))
    merged = [each for each in merged if each != ""]
    source, binding = _interpolated(merged)
    return Code(source, Type(TEXT, strings=frozenset({None})), binding, parts=tuple(merged))


def _is_plain_text(part: str | Slot) -> bool:
    return isinstance(part, Slot) and not part.spec and part.code.form is TEXT


def _interpolated(parts: list[str | Slot]) -> tuple[str, Binding]:
    if len(parts) == 1 and isinstance(parts[0], Slot) and _is_plain_text(parts[0]):
        return str(parts[0].code), parts[0].code.binding
    slots = [str(each.code) for each in parts if isinstance(each, Slot)]
    # Before 3.12, Python allows few characters inside an f-string's braces.
    if any(c in source for source in slots for c in "\\'#\n"):
        pieces = (
            quoted(each) if isinstance(each, str) else f'format({each.code}, "{each.spec}")'
            for each in parts
        )
        return " + ".join(pieces), Binding.SUM
    template = "".join(
        each.replace("{", "{{").replace("}", "}}") if isinstance(each, str) else "\ue000"
        for each in parts
    )
    source = quoted(template.replace("\ue000", "\u2400"), "f")
    if source.count("\u2400") != len(slots):
        raise UnclearError("this text holds a character that cannot go into an f-string")
    for each in parts:
        if isinstance(each, Slot):
            inside = each.code.within(Binding.OR).replace('"', "'")
            source = source.replace("\u2400", f"{{{inside}{':' * bool(each.spec)}{each.spec}}}", 1)
    return source, Binding.ATOM
