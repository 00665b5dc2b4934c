"""The engine's counterpart of each function of NumPy and SciPy that rounds in its own way."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from pyport.checking.answers.bounds import of_condition, of_function, of_sum, of_system
from pyport.checking.python import exact_factors
from pyport.checking.python.instrumenting import METHODS
from pyport.checking.python.swapping import Counterpart, Function, Swaps, in_engine

_SAME_NAMES = "exp expm1 log log2 log10 log1p cbrt sin cos tan sinh cosh tanh deg2rad rad2deg"
_SPECIAL = ("erf", "erfc", "gamma", "gammaln", "beta", "factorial")


def _entrywise(name: str) -> Counterpart:
    def apply(*args: Any) -> Any:
        shape = np.broadcast_shapes(*map(np.shape, args))
        flat = [np.broadcast_to(x, shape).ravel() if np.ndim(x) else x for x in args]
        return in_engine(name, *flat)

    return Counterpart(apply, of_function)


def _direct(name: str) -> Counterpart:
    return Counterpart(lambda *args: in_engine(name, *args), of_condition)


def _row(a: Any) -> Any:
    return a if np.ndim(a) == 2 else np.atleast_2d(a)


def _product(a: Any, b: Any) -> Any:
    if not (np.ndim(a) and np.ndim(b)):
        return np.asarray(a * b)
    return in_engine("mtimes", _row(a), b)


def _reduction(name: str, *between: Any) -> Function:
    def reduce(a: Any, axis: int | None = None, keepdims: bool = False) -> Any:
        if axis is None:
            return in_engine(name, np.ravel(a, order="F"), *between)
        return in_engine(name, a, *between, axis % max(np.ndim(a), 1) + 1)

    return reduce


def _spread(name: str) -> Function:
    return lambda a, axis=None, ddof=0, keepdims=False: _reduction(name, 1 - ddof)(a, axis)


def _norm(x: Any, ord: Any = None, axis: int | None = None) -> Any:
    if axis is not None:
        return in_engine("vecnorm", x, ord or 2, axis + 1)
    if ord is None:
        return in_engine("norm", x, "fro") if np.ndim(x) == 2 else in_engine("norm", x)
    return in_engine("norm", x, ord)


def _transform(name: str) -> Function:
    return lambda x, n=None, axis=0: in_engine(name, x, n or np.shape(x)[axis], axis + 1)


def _covariance(*x: Any, rowvar: bool = True) -> Any:
    return in_engine("cov", np.column_stack(x) if rowvar else x[0])


def _trapezoid(y: Any, x: Any = None, dx: Any = None) -> Any:
    return in_engine("trapz", y) * (dx or 1) if x is None else in_engine("trapz", x, y)


def _cholesky(a: Any, lower: bool = False) -> Any:
    return in_engine("chol", a, "lower") if lower else in_engine("chol", a)


def _lu(a: Any, permute_l: bool = False) -> Any:
    if permute_l:
        return in_engine("lu", a, nargout=2)
    lower, upper, order = in_engine("lu", a, nargout=3)
    return order.T, lower, upper


_PRODUCT = Counterpart(_product, of_sum)
_SOLUTION = Counterpart(lambda a, b, rcond=None: in_engine("mldivide", a, b), of_system)
_LINEAR_ALGEBRA = {
    **{name: _direct(name) for name in ("det", "inv", "pinv")},
    **dict.fromkeys(("solve", "lstsq"), _SOLUTION),
    "norm": Counterpart(_norm, of_condition),
    **exact_factors.COUNTERPARTS,
}
_NUMPY = {
    **{name: _entrywise(name) for name in (*_SAME_NAMES.split(), "hypot", "power")},
    **{
        f"arc{x}": _entrywise(f"a{x}")
        for x in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "tan2")
    },
    **{f"emath.{name}": _entrywise(name) for name in ("sqrt", "log", "log10", "power")},
    **{name: Counterpart(_reduction(name), of_sum) for name in ("sum", "prod", "mean")},
    **{name: Counterpart(_spread(name), of_condition) for name in ("std", "var")},
    **{name: _direct(name) for name in ("linspace", "logspace", "polyfit", "poly")},
    **{f"fft.{name}": Counterpart(_transform(name), of_condition) for name in ("fft", "ifft")},
    **{f"linalg.{name}": each for name, each in _LINEAR_ALGEBRA.items()},
    **dict.fromkeys(("dot", "matmul"), _PRODUCT),
    "trace": Counterpart(lambda a: in_engine("trace", a), of_sum),
    "convolve": Counterpart(lambda a, b: in_engine("conv", a, b), of_sum),
    "polyval": Counterpart(lambda p, x: in_engine("polyval", _row(p), np.ravel(x)), of_sum),
    "median": Counterpart(_reduction("median"), of_condition),
    "cov": Counterpart(_covariance, of_condition),
    "roots": exact_factors.ROOTS,
    "linalg.cond": _direct("cond"),
    "linalg.matrix_power": _direct("mpower"),
    "linalg.cholesky": Counterpart(lambda a: _cholesky(a, lower=True), of_condition),
}
_SCIPY = {
    **{f"special.{name}": _entrywise(name) for name in _SPECIAL},
    **{f"special.{name}g": _entrywise(name) for name in ("sind", "cosd", "tand")},
    **{f"linalg.{name}": each for name, each in _LINEAR_ALGEBRA.items()},
    **{f"linalg.{name}": _direct(name) for name in ("expm", "sqrtm")},
    "linalg.cholesky": Counterpart(_cholesky, of_condition),
    "linalg.lu": Counterpart(_lu, of_condition),
    "sparse.linalg.spsolve": _SOLUTION,
    "sparse.linalg.inv": _direct("inv"),
    "integrate.trapezoid": Counterpart(_trapezoid, of_condition),
}
COUNTERPARTS = {
    **{f"numpy.{name}": each for name, each in _NUMPY.items()},
    **{f"scipy.{name}": each for name, each in _SCIPY.items()},
}


def operators(swaps: Swaps) -> dict[str, Function]:
    """What `instrumenting` calls in the place of an operator or of an array's method."""
    swapped_power = swaps.swapped("**", operator.pow, _entrywise("power"))
    methods = {name: swaps.swapped(name, getattr(np, name), _NUMPY[name]) for name in METHODS}

    def power(a: Any, b: Any) -> Any:
        are_scalars = isinstance(a, int | float) and isinstance(b, int | float)
        return a**b if are_scalars else swapped_power(a, b)

    def method(owner: Any, name: str) -> Any:
        return partial(methods[name], owner) if type(owner) is np.ndarray else getattr(owner, name)

    def where_complex(sign: str, real: Callable[[Any, Any], Any], name: str) -> Function:
        swapped = swaps.swapped(sign, real, _entrywise(name))

        def apply(a: Any, b: Any) -> Any:
            result = real(a, b)
            is_complex = isinstance(result, complex | np.ndarray) and np.iscomplexobj(result)
            return swapped(a, b) if is_complex else result

        return apply

    return {
        "_pyport_matmul": swaps.swapped("@", operator.matmul, _PRODUCT),
        "_pyport_power": power,
        "_pyport_method": method,
        "_pyport_times": where_complex("*", operator.mul, "times"),
        "_pyport_divide": where_complex("/", operator.truediv, "rdivide"),
    }
