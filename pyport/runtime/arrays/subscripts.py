"""Reading subscripts: from MATLAB values to positions counted from zero.

    x(2:4, [3 1])   →   range(1, 4) and [2, 0]

Positions are a range, a list, or for a long subscript a NumPy array. Compiled code may hand over a
range as the subscript itself, which spares making ``2:4``.
"""

import math
from collections.abc import Sequence
from math import floor
from typing import Any, Final, TypeAlias

from pyport.errors import MatlabError
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.values import (
    CHAR,
    LOGICAL,
    Dense,
    Matrix,
    Shape,
    Sparse,
    Value,
    as_matrix,
    class_of,
    count_of,
    described,
    dimensions,
    form_of,
    is_numbers,
    shape,
    text,
    trimmed,
)
from pyport.runtime.vpa import to_float

Positions: TypeAlias = Any

# A bare colon. A function that is given one sees the character, as in MATLAB.
COLON: Final = text(":")


def is_colon(subscript: Value) -> bool:
    return type(subscript) is Matrix and subscript.kind is CHAR and subscript.data == COLON.data


def is_mask(subscript: Value) -> bool:
    return type(subscript) is not range and class_of(subscript) == LOGICAL


def is_full_mask(subscript: Value, x: Dense) -> bool:
    """Whether this has a logical for each entry of x, in the same shape."""
    if type(subscript) is not Dense:
        return False
    return subscript.array.dtype.char == "?" and subscript.array.shape == x.array.shape


def subscript_shape(subscript: Value) -> Shape:
    return (1, len(subscript)) if type(subscript) is range else shape(subscript)


def as_range(subscript: Value) -> range | None:
    """The positions, if this was written with the colon operator."""
    if type(subscript) is range:
        return subscript
    if type(form := form_of(subscript)) is tuple and type(form[0]) is type(form[1]) is float:
        start, step, count = form[0], form[1], count_of(subscript)
        if count and start.is_integer() and step.is_integer():
            found = range(int(start) - 1, int(start) - 1 + count * int(step), int(step))
            return found if min(found[0], found[-1]) >= 0 else None
    return None


def plain_slice(subscript: Value, extent: int) -> slice | None:
    """For the quick ways: a position, a compiled range or a colon, within the extent."""
    if type(subscript) is float:
        if 1.0 <= subscript <= extent and subscript.is_integer():
            stop = floor(subscript)
            return slice(stop - 1, stop)
    elif subscript is COLON:
        return slice(0, extent)
    elif type(subscript) is range:
        if subscript.step == 1:
            return slice(subscript.start, subscript.stop) if subscript.stop <= extent else None
        return as_slice(subscript) if reach(subscript) <= extent else None
    return None


def as_slice(found: range) -> slice:
    return slice(found.start, found.stop if found.stop >= 0 else None, found.step)


def plain_block(array: NDArray, i: Value, j: Value) -> NDArray | None:
    """The view that two `plain_slice`s pick."""
    rows, cols = array.shape
    if (down := plain_slice(i, rows)) and (across := plain_slice(j, cols)):
        return array[down, across]
    return None


def row_piece(x: Value, i: Value, first: Value, last: Value) -> NDArray | None:
    """The same for ``x(i, first:last)``, which eliminations and sweeps say in their inner loops."""
    if type(x) is Dense and type(i) is type(first) is type(last) is float and x.is_plain:
        rows, cols = x.array.shape
        is_inside = 1.0 <= i <= rows and 1.0 <= first <= last + 1.0 and last <= cols
        if is_inside and i.is_integer() and first.is_integer() and last.is_integer():
            return x.array[None, floor(i) - 1, floor(first) - 1 : floor(last)]
    return None


def plain_view(array: NDArray, subscripts: Sequence[Value]) -> NDArray | None:
    """The same, with a subscript for each of any number of dimensions."""
    if len(subscripts) != array.ndim:
        return None
    key = tuple(map(plain_slice, subscripts, array.shape))
    return array[key] if all(key) else None


def positions(subscript: Value, extent: int, place: int = 0, count: int = 1) -> Positions:
    """An error shows that this is subscript number ``place``, from zero, of ``count``."""
    if type(subscript) is float and subscript >= 1 and subscript.is_integer():
        return range(int(subscript) - 1, int(subscript))
    if type(subscript) is range:
        return subscript
    if type(subscript) is Dense and subscript.places is not None:
        return subscript.places
    if is_colon(subscript):
        return range(extent)
    if found := as_range(subscript):
        return found
    if not is_numbers(subscript):
        raise MatlabError(f"{described(subscript)} cannot be a subscript")
    if type(subscript) is Sparse and is_mask(subscript):
        entries = subscript.matrix.tocoo()
        return entries.col.astype(np.intp) * entries.shape[0] + entries.row
    if type(subscript) is Dense or type(subscript) is Sparse:
        numbers = subscript.to_numpy().ravel("F")
        if numbers.dtype.kind == "b":
            return _kept_for(subscript, numbers.nonzero()[0])
        if numbers.dtype.kind == "c":
            raise MatlabError("subscripts must be real", "Octave:bad-index")
        found = numbers.astype(np.intp)
        if not np.count_nonzero((found != numbers) | (found < 1)):
            return _kept_for(subscript, found - 1)
        numbers = numbers.tolist()
    else:
        listed = as_matrix(subscript, "subscript")
        numbers = listed.data
        if listed.kind is LOGICAL:
            return [i for i, chosen in enumerate(numbers) if chosen]
        if all(type(k) is float and k >= 1.0 and k.is_integer() for k in numbers):
            return [floor(k) - 1 for k in numbers]
    for number in numbers:
        if not number >= 1 or number - number != 0 or number != int(number):
            raise SubscriptError(
                _among(f"{to_float(number):g}", place, count),
                "subscripts must be either integers 1 to (2^63)-1 or logicals",
                "Octave:invalid-index",
            )
    return [int(number) - 1 for number in numbers]


def _kept_for(subscript: Value, found: NDArray) -> NDArray:
    if type(subscript) is Dense and subscript.shared:
        subscript.places = found
    return found


def _among(shown: object, place: int, count: int) -> str:
    return ",".join(str(shown) if k == place else "_" for k in range(count))


def folded(extents: Shape, count: int) -> Shape:
    """A shape as this many subscripts see it: the last runs through all that remain."""
    if count >= len(extents):
        return extents + (1,) * (count - len(extents))
    return (*extents[: count - 1], math.prod(extents[count - 1 :]))


def lying_like(model: Shape, count: int) -> Shape | None:
    """A vector of this length, if the model is a vector and no scalar."""
    if len(model) == 2:
        return (
            None
            if (model[0] == 1) == (model[1] == 1)
            else (1, count)
            if model[0] == 1
            else (count, 1)
        )
    if sum(n != 1 for n in model) != 1:
        return None
    return trimmed([1 if n == 1 else count for n in model])


def existing(x: Value, subscripts: Sequence[Value]) -> list[Positions]:
    """The positions of each subscript, which must all lie within ``x``."""
    count, result = len(subscripts), []
    for place, extent in enumerate(folded(x.shape, count)):
        found = positions(subscripts[place], extent, place, count)
        if reach(found) > extent:
            raise SubscriptError(
                _among(reach(found), place, count),
                f"out of bound {extent} (dimensions are {dimensions(x)})",
                "Octave:index-out-of-bounds",
            )
        result.append(found)
    return result


def reach(found: Positions) -> int:
    """The extent that these positions need."""
    if not len(found):
        return 0
    if type(found) is range:
        return (found[-1] if found.step > 0 else found[0]) + 1
    return (max(found) if type(found) is list else found.item(found.argmax())) + 1


class SubscriptError(MatlabError):
    """Its message starts with the variable's name, once the subscripting code has added that."""

    def __init__(self, subscripts: str, problem: str, identifier: str = "") -> None:
        super().__init__(f"index ({subscripts}): {problem}", identifier)

    def naming(self, variable: str) -> "SubscriptError":
        if variable and self.message.startswith("index ("):
            self.message = variable + self.message.removeprefix("index ")
        return self
