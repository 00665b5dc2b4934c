"""SymPy with the engine's conventions, so that a right migration gives the original's very bits.

To SymPy 0.1 is a Float of 53 bits, and to MATLAB it is 1/10. With the engine's reading in its
place, any difference that is left is a fault. A formula that becomes text is spelled as MATLAB
spells it in both runs, since ``x**2`` for ``x^2`` is no difference.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest.mock import patch

import numpy as np
import sympy as sp
from mpmath.libmp import prec_to_dps
from sympy.core.cache import clear_cache
from sympy.core.sympify import converter

from pyport.checking.answers.bounds import gaps, is_within_ulps, sizes
from pyport.checking.python.swapping import Swaps
from pyport.checking.verdicts import Verdict
from pyport.matlab.callables import inline
from pyport.runtime.symbolic.enclosures import nearest_doubles
from pyport.runtime.symbolic.exact import Expr, exact
from pyport.runtime.symbolic.formulas import code_for
from pyport.runtime.symbolic.operators import Grid, from_matrix
from pyport.runtime.symbolic.printing import written
from pyport.runtime.symbolic.scalars import GUARD_DIGITS, rounded
from pyport.runtime.symbolic.value import Sym

_DIGITS = 120  # stand for an irrational number, whose exact form would swell in a loop
_CANCELLED = 1e-100
_EPS = float(np.finfo(float).eps)


@contextmanager
def as_the_engine(swaps: Swaps | None) -> Iterator[None]:
    """Without ``swaps``, only the spelling of formulas changes."""
    patches: list[tuple[Any, str, Any]] = [
        (sp.Expr, "__str__", _text),
        (sp.core.relational.Relational, "__str__", _text),
        (sp.MutableDenseMatrix, "__str__", lambda m: Sym(from_matrix(m)).text()),
    ]
    if swaps is not None:
        patches += [
            (sp.Basic, "subs", _tamed(sp.Basic.subs)),
            (sp.Lambda, "__call__", _tamed(sp.Lambda.__call__)),
            (sp.Expr, "__float__", _nearest(sp.Expr.__float__)),
            (sp, "N", _to_digits(sp.N, swaps)),
            (sp, "lambdify", _lambdify(sp.lambdify, swaps)),
        ]
    clear_cache()  # it may hold what another run made of the same floats
    with ExitStack() as stack:
        for owner, name, new in patches:
            stack.enter_context(patch.object(owner, name, new))
        if swaps is not None:
            readers = {float: lambda x: exact(float(x)), complex: lambda x: exact(complex(x))}
            stack.enter_context(patch.dict(converter, readers))
        yield


def _text(x: Expr) -> str:
    if x.is_Symbol:
        return sp.sstr(x)
    digits = [prec_to_dps(number._prec) - GUARD_DIGITS for number in x.atoms(sp.Float)]
    return written(x, max(1, min([32, *digits])))


def _entrywise(change: Callable[[Expr], Expr], x: Any) -> Any:
    return (
        x.applyfunc(change) if isinstance(x, sp.MatrixBase) else change(sp.sympify(x, strict=True))
    )


def _tamed(substitute: Callable[..., Any]) -> Callable[..., Any]:
    def tamed(x: Expr) -> Expr:
        return x.evalf(_DIGITS) if x.is_number and x.args and sp.count_ops(x) > 30 else x

    def substituted(*args: Any, **options: Any) -> Any:
        result = substitute(*args, **options)
        return tamed(result) if isinstance(result, sp.Expr) and not result.is_Matrix else result

    return substituted


def _nearest(real: Callable[[Expr], float]) -> Callable[[Expr], float]:
    def nearest(x: Expr) -> float:
        sympys = real(x)
        engines = (nearest_doubles((x,), {}) or [sympys])[0]
        # SymPy gives up on a sum that cancels, and its answer is then noise around zero.
        is_near = is_within_ulps(sympys, engines) or max(abs(sympys), abs(engines)) < _CANCELLED
        return engines if is_near else sympys

    return nearest


def _to_digits(real: Callable[..., Any], swaps: Swaps) -> Callable[..., Any]:
    def judged(entry: Expr, digits: int) -> Expr:
        sympys, engines = real(entry, digits), rounded(entry, digits)
        if not (sympys.is_number and sympys.is_finite and engines.is_finite):
            return engines  # a formula, in which the same numbers were rounded
        allowed = abs(engines) / sp.Integer(10) ** (digits - 1) + _CANCELLED
        if abs(sympys - engines) <= allowed:
            return engines
        swaps.review(Verdict.DIFFERENT, "sp.N")
        return sympys

    def to_digits(x: Any, n: int = 15, **options: Any) -> Any:
        return real(x, n, **options) if options else _entrywise(lambda entry: judged(entry, n), x)

    return to_digits


def _is_noise(function: Callable[..., Any], values: list[Any], sympys: Any, engines: Any) -> bool:
    """Whether two orders of one formula differ no more than a few ulps in its arguments make."""
    if is_within_ulps(sympys, engines):
        return True
    allowed = 8 * _EPS * sizes(engines)
    for place in range(len(values)):
        for share in (-64 * _EPS, -4 * _EPS, 4 * _EPS, 64 * _EPS):
            moved = [x * (1 + share) if k == place else x for k, x in enumerate(values)]
            allowed = allowed + gaps(np.reshape(function(*moved), engines.shape), engines)
    return bool((gaps(sympys, engines) <= allowed).all())


def _lambdify(real: Callable[..., Any], swaps: Swaps) -> Callable[..., Any]:
    def lambdify(inputs: Any, f: Any, *modules: Any) -> Callable[..., Any]:
        theirs = real(inputs, f, *modules)
        groups = inputs.replace(",", " ").split() if isinstance(inputs, str) else inputs
        symbols = sp.flatten([groups])
        if isinstance(f, tuple) or not symbols:
            return theirs
        entries = sp.flatten([f])
        places = {str(symbol): f"a{k}" for k, symbol in enumerate(symbols)}
        parts = {x: places[x.name] for entry in entries for x in entry.free_symbols}
        code = code_for(Grid(entries, len(entries), 1), parts)
        engines = inline(f"@({','.join(places.values())}){code}")
        is_grouped = [np.iterable(each) and not isinstance(each, str) for each in _listed(groups)]

        def call(*args: Any) -> Any:
            result = theirs(*args)  # its shapes and its errors stay as they are
            values = [
                x
                for arg, flag in zip(args, is_grouped, strict=True)
                for x in (arg if flag else [arg])
            ]
            if np.asarray(result).dtype.kind not in "fi":
                return result
            if any(map(np.ndim, values)):
                values = [np.ravel(x) for x in np.broadcast_arrays(*values)]
            ours = np.asarray(engines(*values))
            if ours.size != np.size(result) or ours.dtype.kind != "f":
                return result
            ours = ours.reshape(np.shape(result))
            if _is_noise(engines, values, np.asarray(result, dtype=float), ours):
                return ours[()]
            swaps.review(Verdict.DIFFERENT, "the function from sp.lambdify")
            return result

        return call

    return lambdify


def _listed(inputs: Any) -> list[Any]:
    return list(inputs) if np.iterable(inputs) else [inputs]
