"""Finding entries"""

import math
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.algebra.operators import times
from pyport.runtime.arrays.subscripts import folded, positions
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import option, outputs, wholes
from pyport.runtime.registry import builtin
from pyport.runtime.storage import as_doubles, numeric, rebuilt, stored
from pyport.runtime.values import Shape, Value, as_int, is_text, shape


def found_outputs(
    size: Shape, places: NDArray, entries: NDArray, limit: Value, direction: Value, nargout: int
) -> Any:
    """What ``find`` gives, from the places of the entries that are not zero, and those."""
    if limit is not None:
        most = as_int(limit, "find: N")
        if most < 1:
            raise MatlabError("find: N must be an integer")
        last = direction is not None and option(direction, "find", "first", "last") == "last"
        kept = slice(-most, None) if last else slice(most)
        places, entries = places[kept], entries[kept]
    if len(size) == 2 and size[0] == 1 != size[1]:
        laid = 1, len(places)
    else:
        laid = (0, 0) if not len(places) and size in ((1, 1), (0, 0)) else (len(places), 1)
    if nargout <= 1:
        return stored((places + 1.0).reshape(laid))
    across, down = np.divmod(places.reshape(laid), max(size[0], 1))
    return stored(down + 1.0), stored(across + 1.0), stored(entries.reshape(laid))


@builtin()
def find(x: Value, limit: Value = None, direction: Value = None, *, nargout: int = 1) -> Any:
    flat = numeric(x, "find").ravel("F")
    places = flat.nonzero()[0]
    entries = flat[places] if nargout > 1 else places
    result = found_outputs(shape(x), places, entries, limit, direction, nargout)
    if nargout > 1 and is_text(x):
        return *result[:2], rebuilt(x, numeric(result[2], "find"))
    return result


@builtin()
def nnz(x: Value) -> Value:
    return float(np.count_nonzero(numeric(x, "nnz")))


@builtin()
def nonzeros(x: Value) -> Value:
    flat = numeric(x, "nonzeros").ravel("F")
    return rebuilt(x, flat[flat != 0][:, None])


def _places(value: Value, count: int, name: str) -> NDArray:
    """Counted from zero."""
    found = np.asarray(positions(as_doubles(times(value, 1.0)), count), np.intp)
    if np.any(found >= count):
        raise MatlabError(f"{name}: index out of range")
    return found.reshape(shape(value), order="F")


@builtin()
def sub2ind(size: Value, first: Value, *rest: Value) -> Value:
    extents = folded(tuple(wholes(size, "sub2ind: a size")), 1 + len(rest))
    found = [_places(x, n, "sub2ind") for x, n in zip((first, *rest), extents, strict=True)]
    if len({each.shape for each in found}) > 1:
        raise MatlabError("sub2ind: all subscripts must be of the same size")
    return stored(sum(each * math.prod(extents[:k]) for k, each in enumerate(found)) + 1.0)


@builtin()
def ind2sub(size: Value, index: Value, *, nargout: int = 1) -> Any:
    extents = folded(tuple(wholes(size, "ind2sub: a size")), max(nargout, 1))
    found = _places(index, math.prod(extents), "ind2sub")
    subscripts = [found // math.prod(extents[:k]) % n + 1.0 for k, n in enumerate(extents)]
    return outputs(nargout, *map(stored, subscripts))
