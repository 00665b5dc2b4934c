"""Airy, Legendre, incomplete functions and quantiles of distributions"""

from collections.abc import Callable
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack
from pyport.runtime.algebra.entrywise import aligned
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import outputs, whole
from pyport.runtime.registry import builtin
from pyport.runtime.storage import stored
from pyport.runtime.values import Value, checked_size, is_text

# The counts of arguments, and the work. It takes scipy.special first.
_ENTRYWISE: dict[str, tuple[tuple[int, ...], Callable[..., Any]]] = {
    "betainc": ((3,), lambda s, x, a, b: s.betainc(a, b, x)),
    "chi2cdf": ((2,), lambda s, x, n: s.chdtr(n, np.maximum(x, 0))),
    "chi2inv": ((2,), lambda s, p, n: 2 * s.gammaincinv(n / 2, p)),
    "erfcx": ((1,), lambda s, x: s.erfcx(x)),
    "expint": ((1,), lambda s, x: s.exp1(x + 0j if np.any(x < 0) else x)),
    "gammainc": ((2,), lambda s, x, a: s.gammainc(a, x)),
    "norminv": ((1, 3), lambda s, p, mean=0, spread=1: mean + spread * s.ndtri(p)),
    "psi": ((1,), lambda s, x: s.psi(x)),
    "sinc": ((1,), lambda s, x: np.sinc(x)),
    "tcdf": ((2,), lambda s, x, n: s.stdtr(n, x)),
    "tinv": ((2,), lambda s, p, n: s.stdtrit(n, p)),
}


def _special(name: str, *args: Value) -> tuple[Any, list[NDArray]]:
    """``scipy.special``, and the arguments as real arrays that NumPy can broadcast."""
    if any(map(is_text, args)):
        raise UnsupportedError(f"{name} with an option is not supported")
    arrays = [aligned(other, args[0], name)[0] for other in args]
    if any(a.dtype.char not in "d?" for a in arrays):
        raise UnsupportedError(f"{name} is supported for real doubles only")
    checked_size(*np.broadcast_shapes(*(a.shape for a in arrays)))
    session.current().inexact.add(name)
    return lapack.from_scipy("special", name), [a.astype(float) for a in arrays]


def _declare(name: str, counts: tuple[int, ...], work: Callable[..., Any]) -> None:
    @builtin(name)
    def apply(*args: Value) -> Value:
        if len(args) not in counts:
            raise UnsupportedError(f"{name} with {len(args)} arguments is not supported")
        special, arrays = _special(name, *args)
        result = work(special, *arrays)
        is_outside = np.isnan(result).any() and not any(np.isnan(a).any() for a in arrays)
        if is_outside or (name == "norminv" and any(np.any(a <= 0) for a in arrays[2:])):
            raise UnsupportedError(f"{name} outside its usual domain is not supported")
        return stored(result)


for _name, (_counts, _work) in _ENTRYWISE.items():
    _declare(_name, _counts, _work)


@builtin()
def airy(first: Value, x: Value = None) -> Value:
    which = 0 if x is None else whole(first, "airy: K")
    if which not in range(4):
        raise MatlabError("airy: K must be 0, 1, 2, or 3")
    special, (a,) = _special("airy", first if x is None else x)
    return stored(special.airy(a)[which])


@builtin()
def ellipke(m: Value, *, nargout: int = 1) -> Any:
    special, (a,) = _special("ellipke", m)
    if np.any(a > 1):
        raise MatlabError("ellipke: M must be <= 1")
    return outputs(nargout, stored(special.ellipk(a)), stored(special.ellipe(a)))


@builtin()
def legendre(degree: Value, x: Value) -> Value:
    n, (special, (a,)) = whole(degree, "legendre: N"), _special("legendre", x)
    if n < 0 or np.any(np.abs(a) > 1):
        raise MatlabError("legendre: N must not be negative, and X must be from -1 to 1")
    if a.size != max(a.shape) or n > 100:
        raise UnsupportedError("legendre is supported for a vector, up to degree 100")
    checked_size(n + 1, a.size)
    return stored(special.lpmv(np.arange(n + 1)[:, None], n, a.ravel()))
