"""NumPy with the engine's rounding, so that a right migration gives the original's very bits.

NumPy's ``@``, ``norm``, ``solve`` and ``exp`` round otherwise than Octave's, and an iteration makes
much of that. With the engine's in their place, any difference that is left is a fault.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from pyport.errors import PyportError
from pyport.migration.observe.values import plain, to_engine
from pyport.runtime.registry import builtins
from pyport.runtime.values import text

_SAME_NAMES = "exp expm1 log log2 log10 log1p cbrt sin cos tan sinh cosh tanh deg2rad rad2deg"
_ENTRYWISE = {
    **{name: name for name in _SAME_NAMES.split()},
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "arctan2": "atan2",
    "hypot": "hypot",
}
_SPECIAL = {
    **{name: name for name in ("erf", "erfc", "gamma", "gammaln", "beta", "factorial")},
    **{f"{name}g": name for name in ("sind", "cosd", "tand")},
}
_Function = Callable[..., Any]


def _is_numeric(*values: Any) -> bool:
    return all(
        isinstance(each, float | int | complex | np.number)
        or hasattr(each, "toarray")
        or (type(each) is np.ndarray and each.dtype.kind in "fiuc" and each.size > 0)
        for each in values
    )


def _run(name: str, *args: Any, nargout: int = 1) -> Any:
    given = [text(each) if isinstance(each, str) else to_engine(each) for each in args]
    result = builtins()[name].call(nargout, *given)
    return tuple(map(plain, result)) if nargout > 1 else plain(result)


def _like(theirs: Any, ours: Any) -> Any:
    """The engine's numbers, as NumPy would have given them."""
    if hasattr(theirs, "toarray"):
        return type(theirs)(ours)
    ours = ours.toarray() if hasattr(ours, "toarray") else ours
    if np.size(theirs) != np.size(ours) or np.asarray(theirs).dtype.kind not in "fc":
        return theirs
    if np.iscomplexobj(ours) and not np.iscomplexobj(theirs):
        return theirs  # NumPy's NaN is the migration's fault, and must show
    shaped = ours.reshape(np.shape(theirs)).astype(np.asarray(theirs).dtype)
    return shaped if isinstance(theirs, np.ndarray) else type(theirs)(shaped[()])


def _swapped(real: _Function, engines: _Function, like: _Function = _like) -> _Function:
    """NumPy's runs too, so that its shapes and its errors stay as they are."""

    def swapped(*args: Any, **keywords: Any) -> Any:
        theirs = real(*args, **keywords)
        arrays = [np.asarray(each) if isinstance(each, list | tuple) else each for each in args]
        if not _is_numeric(*(each for each in arrays if not isinstance(each, str))):
            return theirs
        try:
            ours = engines(*arrays, **keywords)
        except (PyportError, TypeError):
            return theirs  # a use that the engine lacks
        if isinstance(theirs, tuple):
            ours = ours if isinstance(ours, tuple) else (ours,)
            return (*map(like, theirs, ours), *theirs[len(ours) :])
        return like(theirs, ours)

    return swapped


def _entrywise(name: str) -> _Function:
    def apply(*args: Any) -> Any:
        shape = np.broadcast_shapes(*map(np.shape, args))
        return _run(name, *(np.broadcast_to(x, shape).ravel() if np.ndim(x) else x for x in args))

    return apply


def _row(a: Any) -> Any:
    return a if np.ndim(a) == 2 else np.atleast_2d(a)


def _product(a: Any, b: Any) -> Any:
    if not (np.ndim(a) and np.ndim(b)):
        return np.asarray(a * b)
    return _run("mtimes", _row(a), b)


def _reduction(name: str, *between: Any) -> _Function:
    def reduce(a: Any, axis: int | None = None, keepdims: bool = False) -> Any:
        if axis is None:
            return _run(name, np.ravel(a, order="F"), *between)
        return _run(name, a, *between, axis % np.ndim(a) + 1)

    return reduce


def _spread(name: str) -> _Function:
    return lambda a, axis=None, ddof=0, keepdims=False: _reduction(name, 1 - ddof)(a, axis)


def _norm(x: Any, ord: Any = None, axis: int | None = None) -> Any:
    if axis is not None:
        return _run("vecnorm", x, ord or 2, axis + 1)
    return _run("norm", x, *([ord] if ord is not None else ["fro"] * (np.ndim(x) == 2)))


def _solve(a: Any, b: Any) -> Any:
    """Like NumPy's, it refuses a singular matrix; but it is the engine that judges."""
    if not _is_numeric(a, b) or np.ndim(a) != 2 or a.shape[0] != a.shape[1] or len(a) != len(b):
        return np.linalg.solve(a, b)
    return _run("mldivide", a, b).reshape(np.shape(b))


def _inverse(a: Any) -> Any:
    if not _is_numeric(a) or np.ndim(a) != 2 or a.shape[0] != a.shape[1]:
        return np.linalg.inv(a)
    return _run("inv", a)


def _eigen(a: Any, *_: Any) -> Any:
    vectors, values = _run("eig", a, nargout=2)
    return np.diag(values), vectors


def _svd(a: Any, full_matrices: bool = True, compute_uv: bool = True) -> Any:
    if not compute_uv:
        return _run("svd", a)
    u, s, v = _run("svd", a, *[0] * (not full_matrices), nargout=3)
    return u, np.diag(s), v.conj().T


def _qr(a: Any, mode: str = "reduced") -> Any:
    return _run("qr", a, *[0] * (mode == "reduced"), nargout=2)


def _least_squares(a: Any, b: Any, rcond: None = None) -> Any:
    return _run("mldivide", a, b)


def _transform(name: str) -> _Function:
    return lambda x, n=None, axis=0: _run(name, x, n or np.shape(x)[axis], axis + 1)


def _direct(name: str) -> _Function:
    return lambda *args: _run(name, *args)


matmul = _swapped(operator.matmul, _product)
_power = _swapped(operator.pow, _entrywise("power"))


def power(a: Any, b: Any) -> Any:
    return a**b if isinstance(a, int | float) and isinstance(b, int | float) else _power(a, b)


def where_complex(real: _Function, name: str) -> _Function:
    swapped = _swapped(real, _entrywise(name))

    def apply(*args: Any) -> Any:
        result = real(*args)
        is_complex = isinstance(result, complex | np.ndarray) and np.iscomplexobj(result)
        return swapped(*args) if is_complex else result

    return apply


def replacements() -> dict[str, _Function]:
    """By their full names."""
    engines: dict[str, _Function] = {
        **{name: _entrywise(own) for name, own in _ENTRYWISE.items()},
        **{name: _reduction(name) for name in ("sum", "prod", "mean", "median")},
        **{
            name: _direct(name)
            for name in ("trace", "linspace", "logspace", "polyfit", "roots", "poly")
        },
        "power": _entrywise("power"),
        **{f"emath.{name}": _entrywise(name) for name in ("sqrt", "log", "log10", "power")},
        **{f"fft.{name}": _transform(name) for name in ("fft", "ifft")},
        "dot": _product,
        "std": _spread("std"),
        "var": _spread("var"),
        "convolve": _direct("conv"),
        "polyval": lambda p, x: _run("polyval", _row(p), np.ravel(x)),
        "cov": lambda *x, rowvar=True: _run("cov", np.column_stack(x) if rowvar else x[0]),
        "linalg.norm": _norm,
        **{f"linalg.{name}": _direct(name) for name in ("det", "pinv", "cond")},
        "linalg.lstsq": _least_squares,
        "linalg.matrix_power": _direct("mpower"),
        **dict.fromkeys(("linalg.eigvals", "linalg.eigvalsh"), lambda a, *_: _run("eig", a)),
        **dict.fromkeys(("linalg.eig", "linalg.eigh"), _eigen),
        "linalg.svd": _svd,
        "linalg.qr": _qr,
    }
    found = {
        f"numpy.{name}": _swapped(operator.attrgetter(name)(np), each)
        for name, each in engines.items()
    }
    return found | {"numpy.linalg.solve": _solve, "numpy.linalg.inv": _inverse}


def scipy_replacement(name: str, real: _Function) -> _Function:
    """SciPy is slow to import, so these are made when a program asks for them."""
    engines: dict[str, _Function] = {
        **{f"special.{name}": _entrywise(own) for name, own in _SPECIAL.items()},
        **{f"linalg.{name}": _direct(name) for name in ("expm", "sqrtm")},
        "linalg.null_space": _direct("null"),
        "linalg.cholesky": lambda a, lower=False: _run("chol", a, *["lower"] * lower),
        "linalg.lu": _lu,
        "sparse.linalg.spsolve": _least_squares,
        "sparse.linalg.inv": _direct("inv"),
        "integrate.trapezoid": lambda y, x=None, dx=None: (
            _run("trapz", *([] if x is None else [x]), y) * (dx or 1)
        ),
    }
    own = engines.get(name.removeprefix("scipy."))
    return real if own is None else _swapped(real, own)


def _lu(a: Any, permute_l: bool = False) -> Any:
    if permute_l:
        return _run("lu", a, nargout=2)
    lower, upper, order = _run("lu", a, nargout=3)
    return order.T, lower, upper


def helper_replacements(helpers: dict[str, Any]) -> dict[str, _Function]:
    """For those that estimate, and so take other steps than the engine's."""

    def eigs(a: Any, *args: Any, vectors: bool = False) -> Any:
        return _run("eigs", a, *args, nargout=1 + vectors)

    def gmres(a: Any, b: Any, x0: Any = (), **options: Any) -> Any:
        given = [options.get(name, np.empty((0, 0))) for name in ("restart", "tol", "maxit")]
        start = [np.empty((0, 0)), np.empty((0, 0)), x0] * (len(x0) > 0)
        return _run("gmres", a, b, *given, *start, nargout=5)

    def like(theirs: Any, ours: Any) -> Any:
        """A history of residuals may have another length."""
        return ours.ravel() if np.ndim(theirs) == 1 else _like(theirs, ours)

    engines = {name: _direct(name) for name in ("normest", "condest")}
    engines.update(eigs=eigs, gmres=gmres)
    return {name: _swapped(helpers[name], engines[name], like) for name in engines.keys() & helpers}
