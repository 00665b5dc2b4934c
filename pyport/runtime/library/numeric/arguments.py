"""Reading the sizes, dimensions and options that numeric built-ins share."""

import math
from collections.abc import Callable, Sequence
from functools import wraps
from itertools import compress
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import classes, complexes
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.storage import as_doubles, boxed, is_complex, numeric, padded, stored
from pyport.runtime.values import (
    DOUBLE,
    MAX_ELEMENTS,
    SINGLE,
    Array,
    Dense,
    Element,
    Matrix,
    Shape,
    Sparse,
    Value,
    as_int,
    as_matrix,
    as_text,
    checked_length,
    checked_size,
    class_of,
    described,
    is_text,
    matrix,
    text,
    trimmed,
)

INTEGER_CLASSES = tuple(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64))
FLOAT_CLASSES = (DOUBLE, SINGLE)
_SMALL_SIZES = {float(n): n for n in range(1001)}


def requested_size(name: str, args: Sequence[Value], limit: int = MAX_ELEMENTS) -> Shape:
    """The size meant by ``()``, ``(n)``, ``(m, n, …)`` or ``([m n …])``."""
    if len(args) == 1 and type(args[0]) is Matrix and args[0].kind is DOUBLE and args[0].rows == 1:
        args = args[0].data if args[0].cols == 2 else args  # as size(x) gives it
    if 0 < len(args) < 3 and type(args[0]) is type(args[-1]) is float:
        try:
            return _SMALL_SIZES[args[0]], _SMALL_SIZES[args[-1]]
        except KeyError:
            pass
    if any(map(is_text, args)):
        raise UnsupportedError(f"{name}: text among the sizes is not supported")
    given = [as_matrix(as_doubles(arg), name) for arg in args]
    if len(given) == 1:
        if not given[0].data:
            return 0, 0
        if not is_vector(given[0]):
            raise MatlabError(f"{name} (A): use {name} (size (A)) instead")
        lengths = given[0].data * (2 if len(given[0].data) == 1 else 1)
    elif any(len(a.data) > 1 for a in given):
        raise MatlabError(f"{name}: dimensions must be scalar integers")
    else:
        lengths = [a.data[0] if a.data else 0.0 for a in given]
    size = trimmed([max(as_int(length, f"{name}: a size"), 0) for length in lengths])
    checked_size(*size, limit=limit)
    return size


def requested_class(name: str, args: Sequence[Value], *known: str) -> tuple[Sequence[Value], str]:
    """Takes a class's name, or ``'like', x``, off the end of the arguments."""
    if len(args) > 1 and is_text(args[-2]) and as_text(args[-2], name) == "like":
        if type(args[-1]) is Sparse or is_complex(args[-1]):
            raise UnsupportedError(f"{name}: 'like' {described(args[-1])} is not supported")
        return args[:-2], option(text(class_of(args[-1])), name, *known)
    if args and is_text(args[-1]):
        return args[:-1], option(args[-1], name, *known)
    return args, known[0]


def option(value: Value, name: str, *known: str) -> str:
    word = as_text(value, f"{name}: an option")
    if word.lower() not in known:
        raise UnsupportedError(f"{name}: the option '{word}' is not supported")
    return word.lower()


def whole(value: Value, what: str) -> int:
    """A count that Octave would round or truncate if it were not whole."""
    try:
        return as_int(value, what)
    except MatlabError as error:
        raise UnsupportedError(error.message) from None


def wholes(value: Value, what: str) -> list[int]:
    return [as_int(x, what) for x in as_matrix(as_doubles(value), what).data]


def is_vector(a: Any) -> bool:
    """For a value or a NumPy array."""
    size = getattr(a, "shape", (1, 1))
    return len(size) == 2 and 1 in size


def is_omitted(value: Value) -> bool:
    """Whether an optional argument is absent or ``[]``."""
    return value is None or (type(value) is Matrix and not value.data)


def along(a: NDArray, dim: Value, name: str) -> tuple[NDArray, int]:
    """The axis to work along, by default the first not of length 1, and an array that has it."""
    if dim is None:
        return a, 0 if len(a) != 1 else next((k for k, n in enumerate(a.shape) if n != 1), 0)
    if type(dim) is float and dim in (1.0, 2.0):
        return a, int(dim) - 1
    if is_text(dim):
        option(dim, name)
    chosen = whole(dim, f"{name}: the dimension")
    if chosen < 1:
        raise MatlabError(f"{name}: DIM must be a valid dimension")
    axis = min(chosen - 1, a.ndim)
    return padded(a, axis + 1), axis


def along_longest(a: NDArray, dim: Value, name: str) -> tuple[NDArray, int]:
    """Like `along`, for the built-ins that pass over a side of 0 as they do a side of 1."""
    if dim is None:
        return a, next((k for k, n in enumerate(a.shape) if n > 1), 0)
    return along(a, dim, name)


def along_existing(a: NDArray, dim: Value, name: str) -> tuple[NDArray, int]:
    wider, axis = along(a, dim, name)
    if wider.ndim > a.ndim:
        raise MatlabError(f"{name}: invalid dimension")
    return a, axis


def by_lanes(a: NDArray, axis: int, length: int, apply: Callable[[list[Any]], Any]) -> NDArray:
    """For work that NumPy cannot order: ``apply`` makes ``length`` numbers of each run's list."""
    if a.dtype.char not in "dO":
        raise UnsupportedError(f"this function is not supported for {described(boxed(a))}")
    runs = np.moveaxis(a, axis, -1)
    results = np.empty((*runs.shape[:-1], length), a.dtype)
    for index in np.ndindex(runs.shape[:-1]):
        results[index] = apply(runs[index].tolist())
    return np.moveaxis(results, -1, axis)


def ordering(a: NDArray) -> NDArray:
    """Real numbers in the order that MATLAB sorts these in, with NaN kept."""
    if a.dtype.kind not in "cO":
        return a
    flat = a.ravel()
    if a.dtype.kind == "c":
        keys = list(zip(complexes.magnitude(flat).tolist(), np.angle(flat).tolist(), strict=True))
    else:
        keys = [tuple(x.data) if isinstance(x, Array) else x for x in flat]
    is_number = [isinstance(x, Array) or x == x for x in flat]
    ranks = {key: k for k, key in enumerate(sorted(set(compress(keys, is_number))))}
    places = [ranks[key] if ok else math.nan for key, ok in zip(keys, is_number, strict=True)]
    return np.array(places, float).reshape(a.shape)


def in_own_class(function: Callable[..., Any]) -> Callable[..., Any]:
    """For a function that only picks among its numbers, or is exact on them, and knows doubles.

    Integers and singles pass through as doubles, and the first output gets their class back.
    """

    @wraps(function)
    def apply(*args: Value, **options: int) -> Any:
        arrays = [x.array for x in args if type(x) is Dense and x.array.dtype.char not in "d?"]
        result = function(*map(as_doubles, args), **options)
        if not arrays:
            return result
        first, *rest = result if type(result) is tuple else (result,)
        first = stored(classes.converted(numeric(first, "a result"), classes.joint_dtype(arrays)))
        return (first, *rest) if rest else first

    apply.__kwdefaults__ = function.__kwdefaults__  # type: ignore[attr-defined]
    return apply


def mapped(apply: Callable[[Element], Element], a: Matrix, kind: str = DOUBLE) -> Value:
    return matrix(list(map(apply, a.data)), a.rows, a.cols, kind)


def tabulated(rows: int, cols: int, entry: Callable[[int, int], Element]) -> Value:
    """The matrix of ``entry(i, j)``, counting from 1."""
    checked_length(rows, cols)
    data = [entry(i, j) for j in range(1, cols + 1) for i in range(1, rows + 1)]
    return matrix(data, rows, cols)


def outputs(nargout: int, *values: Value) -> Any:
    return values if nargout > 1 else values[0]
