"""Named matrices and surfaces"""

import math
from collections.abc import Callable
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import classes, complexes
from pyport.runtime.algebra.entrywise import broadcast
from pyport.runtime.algebra.operators import plus, times
from pyport.runtime.algebra.scalars import power
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import is_vector, option, tabulated, whole
from pyport.runtime.library.numeric.elementary import exp
from pyport.runtime.library.numeric.grids import linspace, meshgrid
from pyport.runtime.precise import alike, computable, numbers
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.storage import floating, is_complex, stored
from pyport.runtime.values import (
    CHAR,
    LOGICAL,
    Element,
    Matrix,
    Value,
    as_matrix,
    checked_size,
    class_of,
    shape,
)


def _order(n: Value, name: str) -> int:
    return max(whole(n, f"{name}: N"), 0)


def _one_like(n: Value) -> Element:
    """1 in the arithmetic of an argument, so that quotients of indices have its digits."""
    return numbers(n, "N").data[0] * 0 + 1


@builtin()
def hilb(n: Value) -> Value:
    size, one = _order(n, "hilb"), _one_like(n)
    return tabulated(size, size, lambda i, j: one / (i + j - 1))


@builtin()
def pascal(n: Value) -> Value:
    size = _order(n, "pascal")
    if size > 29:
        raise UnsupportedError("pascal above order 29 passes flintmax, and is not supported")
    return tabulated(size, size, lambda i, j: float(math.comb(i + j - 2, i - 1)))


@builtin()
def wilkinson(n: Value) -> Value:
    size = _order(n, "wilkinson")
    return tabulated(
        size, size, lambda i, j: abs((size + 1) / 2 - i) if i == j else float(abs(i - j) == 1)
    )


def _magic_entry(n: int, i: int, j: int) -> int:
    if n % 2:
        return n * ((i + j - (n + 3) // 2) % n) + (i + 2 * j - 2) % n + 1
    if n % 4 == 0:
        in_turn = (i - 1) * n + j
        return n * n + 1 - in_turn if i % 4 // 2 == j % 4 // 2 else in_turn
    # Strachey's method: four odd squares, with some cells exchanged between top and bottom.
    half, k = n // 2, (n - 2) // 4
    (low, row), (right, col) = divmod(i - 1, half), divmod(j - 1, half)
    exchanged = 2 <= j <= k + 1 if row == k else j <= k
    quarter = ((0, 2), (3, 1))[low ^ (exchanged or j > n - k + 1)][right]
    return _magic_entry(half, row + 1, col + 1) + quarter * half * half


@builtin()
def magic(n: Value) -> Value:
    size = whole(n, "magic: N")
    if size < 0:
        raise MatlabError("magic: N must be non-negative")
    if size == 2:
        return Matrix([4.0, 1.0, 3.0, 2.0], 2, 2)
    return tabulated(size, size, lambda i, j: float(_magic_entry(size, i, j)))


def _vector(x: Value, name: str) -> NDArray:
    a = computable(x, name)
    if class_of(x) in (CHAR, LOGICAL) or not a.size:
        raise UnsupportedError(f"{name} is supported for vectors of numbers only")
    if not is_vector(a):
        raise MatlabError(f"{name}: the arguments must be vectors")
    return a.ravel()


def _sliding(first: NDArray, second: NDArray, rows: int) -> NDArray:
    """Column j has the joined entries from j on."""
    dtype = classes.joint_dtype([first, second])
    edge = np.concatenate([classes.converted(part, dtype) for part in (first, second)])
    checked_size(rows, len(edge) - rows + 1)
    return np.lib.stride_tricks.sliding_window_view(edge, rows).T


@builtin()
def toeplitz(column: Value, row: Value = None) -> Value:
    c, r = _vector(column, "toeplitz"), _vector(column if row is None else row, "toeplitz")
    if row is None and is_complex(column):
        c = np.concatenate([c[:1], c[1:].conj()])
    elif row is not None and c[0] != r[0]:
        session.current().warning("toeplitz: column wins diagonal conflict")
    return stored(_sliding(r[:0:-1], c, len(c))[:, ::-1].copy("F"))


@builtin()
def hankel(column: Value, row: Value = None) -> Value:
    c = _vector(column, "hankel")
    r = np.zeros_like(c) if row is None else _vector(row, "hankel")
    if row is not None and c[-1] != r[0]:
        session.current().warning("hankel: column wins anti-diagonal conflict")
    return stored(_sliding(c, r[1:], len(c)).copy("F"))


@builtin()
def vander(x: Value, width: Value = None) -> Value:
    c = floating(_vector(x, "vander"))
    n = len(c) if width is None else _order(width, "vander")
    checked_size(len(c), n)
    result = np.ones((len(c), n), c.dtype, "F")
    for j in range(n - 2, -1, -1):
        result[:, j] = complexes.multiply(result[:, j + 1], c)
    return stored(result)


# Each gives entry (i, j) of order n. The last argument is the matrix's parameter, or else 1.
_GALLERY: dict[str, tuple[float | None, Callable[[int, int, int, Element], Element]]] = {
    "fiedler": (None, lambda n, i, j, one: one * abs(i - j)),
    "frank": (None, lambda n, i, j, one: one * (n + 1 - max(i, j)) * (j >= i - 1)),
    "gcdmat": (None, lambda n, i, j, one: one * math.gcd(i, j)),
    "kms": (0.5, lambda n, i, j, rho: power(rho, float(abs(i - j)))),
    "lehmer": (None, lambda n, i, j, one: one * min(i, j) / max(i, j)),
    "lotkin": (None, lambda n, i, j, one: one if i == 1 else one / (i + j - 1)),
    "minij": (None, lambda n, i, j, one: one * min(i, j)),
    "moler": (None, lambda n, i, j, one: one * (i if i == j else min(i, j) - 2)),
    "parter": (None, lambda n, i, j, one: one / (i - j + 0.5)),
    "pei": (1.0, lambda n, i, j, alpha: alpha + 1 if i == j else 1.0),
    "ris": (None, lambda n, i, j, one: one / 2 / (n - i - j + 1.5)),
}


@builtin()
def gallery(name: Value, n: Value, *parameters: Value) -> Value:
    which = option(name, "gallery", *_GALLERY, "tridiag", "poisson")
    if which not in _GALLERY:
        builtins()["sparse"].one(0.0)  # which says so if SciPy is missing
        from pyport.runtime.library.sparse import making

        return getattr(making, which)(n, *parameters)
    if len(parameters) > 1:
        raise UnsupportedError(f"gallery: '{which}' with these parameters is not supported")
    parameter = parameters[0] if parameters else None
    default, entry = _GALLERY[which]
    if parameter is not None and (default is None or shape(parameter) != (1, 1)):
        raise UnsupportedError(f"gallery: '{which}' with this parameter is not supported")
    size = _order(n, "gallery")
    last = alike("gallery", (default or 1.0) if parameter is None else parameter, n)[0].data[0]
    return tabulated(size, size, lambda i, j: entry(size, i, j, last))


@builtin()
def ellipsoid(*args: Value, nargout: int = 1) -> Any:
    if nargout != 3 or len(args) not in (6, 7):
        raise UnsupportedError(
            "ellipsoid is supported as [x, y, z] = ellipsoid(xc, yc, zc, a, b, c, n)"
        )
    parts = zip(args[:3], args[3:6], sphere(*args[6:], nargout=3), strict=True)
    return tuple(plus(centre, times(radius, unit)) for centre, radius, unit in parts)


@builtin()
def sphere(n: Value = 20.0, *, nargout: int = 1) -> Any:
    if nargout != 3:
        raise UnsupportedError("sphere is supported as [x, y, z] = sphere(n)")
    session.current().unlike_octave.add("where the grid of a sphere starts")
    steps = linspace(-180.0, 180.0, _order(n, "sphere") + 1.0)
    around, up = meshgrid(steps, times(steps, 0.5), nargout=2)
    sine, cosine = (builtins()[name].one for name in ("sind", "cosd"))
    return times(cosine(up), cosine(around)), times(cosine(up), sine(around)), sine(up)


def _peak_height(x: Element, y: Element) -> Element:
    def squared(t: Element) -> Element:
        return t * t

    return (
        3 * squared(1 - x) * exp(-squared(x) - squared(y + 1))
        - 10 * (x / 5 - x * x * x - power(y, 5.0)) * exp(-squared(x) - squared(y))
        - (x * 0 + 1) / 3 * exp(-squared(x + 1) - squared(y))
    )


@builtin()
def peaks(x: Value = 49.0, y: Value = None, *, nargout: int = 1) -> Any:
    if not nargout:
        raise UnsupportedError("peaks with no output is not supported: write surf(peaks)")
    if y is None and shape(x) == (1, 1):
        x = linspace(-3.0, 3.0, x)
    a, b = alike("peaks", x, x if y is None else y)
    if is_vector(a) and is_vector(b):
        a, b = (as_matrix(grid, "peaks") for grid in meshgrid(a, b, nargout=2))
    z = broadcast(_peak_height, a, b, "peaks")
    return (a.unboxed(), b.unboxed(), z) if nargout > 1 else z
