"""Value semantics without a copy at every assignment.

    y = x; x(1) = 5; x(2) = 6;    % the first write copies x, and the second is in place

``x(i) = v`` changes an array in place only if its ``shared`` flag is off, and only the result of
such an assignment has it off. Compiled code passes a variable that it assigns into through `share`
wherever the value could gain a second owner. A shared array never changes again, so its parts may
be views of it.
"""

from pyport.runtime.values import Array, Dense, Matrix, Sparse, Struct, Value


def share(value: Value) -> Value:
    kind = type(value)
    if kind is float:
        return value
    if kind is Matrix or kind is Dense or kind is Sparse:
        value.shared = True
    elif kind is Struct:
        if not value.shared:
            value.shared = True
            value.fields = {name: share(item) for name, item in value.fields.items()}
    elif isinstance(value, Array) and not value.shared:
        value.shared = True
        value.data = [share(item) for item in value.data]
    return value
