"""Reading a subscript: from a MATLAB value to positions counted from zero."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Final

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.values import (
    CHAR,
    LOGICAL,
    SCALARS,
    Array,
    Matrix,
    Value,
    as_matrix,
    described,
    dimensions,
    text,
)
from pyport.runtime.vpa import to_float

# A bare colon. A function that is given one sees the character, as in MATLAB.
COLON: Final = text(":")


def is_colon(subscript: Value) -> bool:
    return type(subscript) is Matrix and subscript.kind is CHAR and subscript.data == COLON.data


def is_within(subscript: Value, extent: float) -> bool:
    """Whether this is one plain position from 1 to the extent."""
    return type(subscript) is float and 1.0 <= subscript <= extent and subscript.is_integer()


def positions(subscript: Value, extent: int, place: str = "{}") -> Sequence[int]:
    """``place`` shows in an error which subscript this is, such as ``"_,{}"``."""
    if type(subscript) is float and subscript >= 1 and subscript.is_integer():
        return (int(subscript) - 1,)
    if is_colon(subscript):
        return range(extent)
    if type(subscript) is not Matrix and type(subscript) not in SCALARS:
        raise MatlabError(f"{described(subscript)} cannot be a subscript")
    subscript = as_matrix(subscript, "subscript")
    if subscript.kind is LOGICAL:
        return [i for i, chosen in enumerate(subscript.data) if chosen]
    with suppress(TypeError):  # numbers of N digits take the long way
        if all(map(float.is_integer, subscript.data)) and min(subscript.data, default=1) >= 1:
            return [int(number) - 1 for number in subscript.data]
    for number in subscript.data:
        if not number >= 1 or number - number != 0 or number != int(number):
            raise SubscriptError(
                place.format(f"{to_float(number):g}"),
                "subscripts must be either integers 1 to (2^63)-1 or logicals",
                "Octave:invalid-index",
            )
    return [int(number) - 1 for number in subscript.data]


def existing(subscript: Value, extent: int, array: Array, place: str = "{}") -> Sequence[int]:
    """Like `positions`, where each must lie within the extent."""
    found = positions(subscript, extent, place)
    if reach(found) > extent:
        raise SubscriptError(
            place.format(reach(found)),
            f"out of bound {extent} (dimensions are {dimensions(array)})",
            "Octave:index-out-of-bounds",
        )
    return found


def reach(found: Sequence[int]) -> int:
    """The extent that these positions need."""
    if type(found) is range:
        return len(found)
    return max(found) + 1 if found else 0


def planar(subscripts: Sequence[Value], pages: int = 1) -> Sequence[Value]:
    """The first two subscripts, where any others pick the one page that there is."""
    if any(list(positions(extra, pages)) != [0] for extra in subscripts[2:]):
        raise UnsupportedError("arrays of more than two dimensions are not supported")
    return subscripts[:2]


class SubscriptError(MatlabError):
    """Its message starts with the variable's name, once the subscripting code has added that."""

    def __init__(self, subscripts: str, problem: str, identifier: str = "") -> None:
        super().__init__(f"index ({subscripts}): {problem}", identifier)

    def naming(self, variable: str) -> "SubscriptError":
        if variable and self.message.startswith("index ("):
            self.message = variable + self.message.removeprefix("index ")
        return self
