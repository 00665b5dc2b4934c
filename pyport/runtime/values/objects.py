"""What every value has: a shape and a class."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Final, TypeAlias

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.vpa import Vpa

Value: TypeAlias = Any
Shape: TypeAlias = tuple[int, ...]
Element: TypeAlias = Any  # a float or a Vpa; logicals are 0.0 and 1.0, characters UTF-8 bytes

SCALARS: Final = frozenset({float, bool, int, Vpa})

# Kinds of matrix, compared by identity.
DOUBLE: Final = "double"
LOGICAL: Final = "logical"
CHAR: Final = "char"
SINGLE: Final = "single"

# Forms that Octave remembers, because they change arithmetic or printing. A range's form is the
# tuple (start, step, limit).
DIAGONAL: Final = "diagonal"
ESCAPED: Final = "escaped"  # double-quoted text: its backslashes are read already


class Object:
    """Any value but a real scalar."""

    __slots__ = ()

    @property
    def shape(self) -> Shape:
        return 1, 1

    @property
    def class_name(self) -> str:
        """What ``class(x)`` gives."""
        raise NotImplementedError

    def qualities(self) -> list[str]:
        """The words before its class in a message."""
        return []

    def get_field(self, name: str) -> Value:
        raise MatlabError(f"a value of class {self.class_name} cannot be indexed with .{name}")

    def with_field(self, name: str, value: Value) -> Value:
        """What a variable holds after ``variable.name = value``."""
        raise MatlabError(f"cannot set the field {name} in a value of class {self.class_name}")

    def with_changed_field(self, name: str, change: Callable[[Value], Value]) -> Value:
        """After ``variable.name(...) = value``; ``change`` makes the new field from the old."""
        return self.with_field(name, change(self.get_field(name)))


class Overloading(Object):
    """A value whose class has its own operators, subscripts and printing, as a ``sym`` has.

    It never changes. What a built-in does with one is declared with `registry.variant`.
    """

    __slots__ = ()
    rank = 0  # where two such classes meet, the higher decides

    def operate(self, name: str, *args: Value) -> Value:
        """``x + 1`` arrives as ``("plus", x, 1.0)``, and ``[x; y]`` as ``("vertcat", x, y)``."""
        raise self.refusal(name)

    def subscripted(self, mark: str, subscripts: Sequence[Value]) -> Value:
        """``x(subscripts)`` or ``x{subscripts}``; ``mark`` is the opening bracket."""
        raise self.refusal("a subscript")

    def assigned(self, old: Value, mark: str, subscripts: Sequence[Value], new: Value) -> Value:
        """``old(subscripts) = new``, where this is either. None is no variable, or a deletion."""
        raise self.refusal("assigning a part")

    def as_numbers(self, what: str) -> Value:
        """The plain array that this stands for, where a built-in wants one."""
        raise self.refusal(what)

    def as_characters(self) -> Value:
        """What stands for this where text is wanted. Only strings have anything to give."""
        return self

    def echo_lines(self) -> list[str]:
        """What is printed after ``name =``."""
        return self.lines()

    def lines(self) -> list[str]:
        """What ``disp`` prints."""
        raise self.refusal("printing")

    def refusal(self, what: str) -> UnsupportedError:
        return UnsupportedError(f"{what}: {described(self)} is not supported here")


def overloader(*values: Value) -> Overloading | None:
    """The one of these whose class decides what is done with them."""
    found = None
    for value in values:
        if isinstance(value, Overloading) and (found is None or value.rank > found.rank):
            found = value
    return found


def shape(value: Value) -> Shape:
    return value.shape if isinstance(value, Object) else (1, 1)


def trimmed(extents: Sequence[int]) -> Shape:
    """As MATLAB counts a shape: two dimensions at least, and no later one of 1 at the end."""
    kept = [*extents, 1, 1]
    while len(kept) > 2 and kept[-1] == 1:
        kept.pop()
    return tuple(kept)


def dimensions(value: Value) -> str:
    return "x".join(map(str, shape(value)))


def class_of(value: Value) -> str:
    if type(value) in SCALARS:
        return LOGICAL if type(value) is bool else DOUBLE
    return value.class_name


def described(value: Value) -> str:
    qualities = value.qualities() if isinstance(value, Object) else []
    return " ".join(["a", dimensions(value), *qualities, class_of(value)])


def nonconformant(name: str, a: Value, b: Value) -> MatlabError:
    return MatlabError(
        f"{name}: nonconformant arguments (op1 is {dimensions(a)}, op2 is {dimensions(b)})",
        "Octave:nonconformant-args",
    )
