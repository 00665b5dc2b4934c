"""Finding entries"""

from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.library.numeric.arguments import option
from pyport.runtime.registry import builtin
from pyport.runtime.values import DOUBLE, LOGICAL, Value, as_int, as_matrix, matrix


@builtin()
def find(x: Value, limit: Value = None, direction: Value = None, *, nargout: int = 1) -> Any:
    a = as_matrix(x, "find")
    places = [i for i, entry in enumerate(a.data) if entry]
    if limit is not None:
        most = as_int(limit, "find: N")
        if most < 1:
            raise MatlabError("find: N must be an integer")
        last = direction is not None and option(direction, "find", "first", "last") == "last"
        places = places[-most:] if last else places[:most]
    if a.rows == 1 != a.cols:
        size = 1, len(places)
    elif not places and (len(a.data) == 1 or a.rows == 0 == a.cols):
        size = 0, 0
    else:
        size = len(places), 1
    if nargout <= 1:
        return matrix([i + 1.0 for i in places], *size)
    return (
        matrix([i % a.rows + 1.0 for i in places], *size),
        matrix([i // a.rows + 1.0 for i in places], *size),
        matrix([a.data[i] for i in places], *size, LOGICAL if a.kind is LOGICAL else DOUBLE),
    )


@builtin()
def nnz(x: Value) -> Value:
    return float(sum(map(bool, as_matrix(x, "nnz").data)))
