"""Updates, weighted least squares and other tools for matrices"""

import math
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack
from pyport.runtime.algebra.infix import mldivide
from pyport.runtime.algebra.operators import mtimes, plus, times
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import is_vector, option, outputs, tabulated, whole
from pyport.runtime.library.numeric.samples import reals
from pyport.runtime.library.numeric.solving import chol, square_matrix
from pyport.runtime.registry import builtin
from pyport.runtime.storage import stored
from pyport.runtime.values import Value, checked_size


def _finite(name: str, *args: Value) -> list[NDArray]:
    """For what runs on LAPACK."""
    session.current().inexact.add(name)
    arrays = [reals(arg, name) for arg in args]
    for a in arrays:
        lapack.require_finite(a, name)
    return arrays


@builtin()
def cholupdate(factor: Value, x: Value, sign: Value = None) -> Value:
    """It factors afresh, so it has the result of an update and not its speed."""
    r, v = _finite("cholupdate", factor, x)
    if v.shape != (len(r), 1) or r.shape[0] != r.shape[1]:
        raise MatlabError("cholupdate: dimension mismatch between R and X")
    if sign is not None and option(sign, "cholupdate", "+", "-") == "-":
        return chol(stored(np.triu(r).T @ np.triu(r) - v @ v.T))
    r = np.linalg.qr(np.vstack([np.triu(r), v.T]), "r")
    return stored(np.triu(r * np.copysign(1, r.diagonal())[:, None]))


@builtin()
def lscov(a: Value, b: Value, weights: Value = None) -> Value:
    x, y = _finite("lscov", a, b)
    if weights is not None:
        (w,) = _finite("lscov", weights)
        if w.shape not in ((len(x), 1), (1, len(x))) or np.any(w < 0) or len(y) != len(x):
            raise UnsupportedError("lscov is supported with a weight from 0 up for each row")
        x, y = (each * np.sqrt(w).reshape(-1, 1) for each in (x, y))
    return mldivide(stored(x), stored(y))


@builtin()
def sylvester(a: Value, b: Value, c: Value) -> Value:
    x, y, z = _finite("sylvester", a, b, c)
    if x.shape != (len(z),) * 2 or y.shape != (z.shape[1],) * 2 or not z.size:
        raise MatlabError("sylvester: A and B must be square, and fit the rows and columns of C")
    return stored(lapack.from_scipy("linalg", "sylvester").solve_sylvester(x, y, z))


@builtin()
def conv2(a: Value, b: Value, part: Value = None) -> Value:
    wanted = "full" if part is None else option(part, "conv2", "full", "same", "valid")
    x, y = reals(a, "conv2"), reals(b, "conv2")
    if not (x.size and y.size):
        raise UnsupportedError("conv2 of an empty matrix is not supported")
    checked_size(*(m + n - 1 for m, n in zip(x.shape, y.shape, strict=True)))
    session.current().inexact.add("conv2")
    full = lapack.from_scipy("signal", "conv2").convolve2d(x, y)
    kept = (
        {"full": slice(None), "same": slice(n // 2, n // 2 + m), "valid": slice(n - 1, m)}[wanted]
        for m, n in zip(x.shape, y.shape, strict=True)
    )
    return stored(full[tuple(kept)].copy("F"))


@builtin()
def bandwidth(x: Value, side: Value = None, *, nargout: int = 1) -> Any:
    rows, cols = np.nonzero(x.matrix if hasattr(x, "matrix") else lapack.planar(x, "bandwidth"))
    lower, upper = (float(gaps.max(initial=0)) for gaps in (rows - cols, cols - rows))
    if side is not None:
        return lower if option(side, "bandwidth", "lower", "upper") == "lower" else upper
    return outputs(nargout, lower, upper)


def _coefficients(p: Value, name: str) -> NDArray:
    if not is_vector(c := reals(p, name)) or not c.size:
        raise MatlabError(f"{name}: the coefficients must be a vector")
    return c.ravel()


@builtin()
def compan(p: Value) -> Value:
    c = _coefficients(p, "compan")
    checked_size(len(c), len(c))
    result = np.eye(len(c) - 1, k=-1)
    result[:1] = -c[1:] / c[0]
    return stored(result)


@builtin()
def polyvalm(p: Value, x: Value) -> Value:
    first, *rest = _coefficients(p, "polyvalm").tolist()
    identity = stored(np.eye(len(square_matrix(x, "polyvalm"))))
    session.current().inexact.add("polyvalm")
    result = times(first, identity)
    for coefficient in rest:
        result = plus(mtimes(result, x), times(coefficient, identity))
    return result


@builtin()
def invhilb(order: Value) -> Value:
    n = max(whole(order, "invhilb: N"), 0)
    if n > 200:
        raise UnsupportedError("invhilb above order 200 is not supported")
    if n > 12:
        session.current().inexact.add("invhilb beyond flintmax")

    def entry(i: int, j: int) -> float:
        outer = math.comb(n + i - 1, n - j) * math.comb(n + j - 1, n - i)
        return float((-1) ** (i + j) * (i + j - 1) * outer * math.comb(i + j - 2, i - 1) ** 2)

    return tabulated(n, n, entry)


@builtin()
def hadamard(order: Value) -> Value:
    n = whole(order, "hadamard: N")
    if n < 1 or n & (n - 1):
        raise UnsupportedError("hadamard is supported for a power of 2")
    return tabulated(n, n, lambda i, j: (-1.0) ** ((i - 1) & (j - 1)).bit_count())
