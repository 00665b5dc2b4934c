"""Value semantics without a copy at every assignment.

``x(i) = v`` changes an array in place only if its ``shared`` flag is off, and only the result of
such an assignment has it off. Compiled code passes a variable that it assigns into through `share`
wherever the value could gain a second owner, and through `settled` wherever it is merely read.
"""

from pyport.runtime.algebra.operators import transpose
from pyport.runtime.values import Array, Matrix, Struct, Value


class ByRows:
    """A matrix that is growing downwards, kept transposed so that a new row is an append.

    Only subscripts and `outline` see this form.
    """

    __slots__ = ("flipped", "upright")

    def __init__(self, flipped: Matrix) -> None:
        self.flipped = flipped
        self.upright: Matrix | None = None


def settled(value: Value) -> Value:
    if type(value) is not ByRows:
        return value
    if value.upright is None:
        value.upright = transpose(value.flipped)
    return value.upright


def outline(value: Value) -> Value:
    """A stand-in with the value's shape, for ``size`` and its like."""
    if type(value) is not ByRows:
        return value
    return Matrix(value.flipped.data, value.flipped.cols, value.flipped.rows)


def share(value: Value) -> Value:
    kind = type(value)
    if kind is float:
        return value
    if kind is Matrix:
        value.shared = True
    elif kind is Struct:
        if not value.shared:
            value.shared = True
            value.fields = {name: share(item) for name, item in value.fields.items()}
    elif isinstance(value, Array) and not value.shared:
        value.shared = True
        value.data = [share(item) for item in value.data]
    return settled(value)
