"""Derivatives, taken along the real axis: that of abs(x) is sign(x)."""

from collections.abc import Sequence
from functools import lru_cache

import sympy as sp

from pyport.runtime.symbolic.exact import Expr
from pyport.runtime.symbolic.operators import Grid


@lru_cache(maxsize=1024)  # courses often differentiate again in every iteration
def derivative(f: Expr, x: Expr) -> Expr:
    if f.is_Relational:
        return f.func(*(derivative(side, x) for side in f.args), evaluate=False)
    if not f.has(sp.Abs, sp.conjugate, sp.re, sp.im, sp.sign):
        return f.diff(x)
    real = {symbol: sp.Symbol(symbol.name, real=True) for symbol in f.free_symbols}
    # SymPy cannot tell that log(x) or 1/x is real, so abs is hidden from it.
    hidden = f.replace(sp.Abs, _RealAbs).xreplace(real)
    found = hidden.diff(real.get(x, x)).xreplace({new: old for old, new in real.items()})
    return found.replace(_RealAbs, sp.Abs)


class _RealAbs(sp.Function):  # type: ignore[misc]
    is_extended_real = True

    def _eval_derivative(self, x: Expr) -> Expr:
        inner = self.args[0]
        if inner.has(sp.I):
            return sp.Abs(inner).diff(x)
        return sp.sign(inner) * inner.diff(x)

    def _eval_power(self, exponent: Expr) -> Expr:
        is_plain = exponent.is_even and not self.has(sp.I)
        return self.args[0] ** exponent if is_plain else None


def jacobian_of(entries: Sequence[Expr], variables: Sequence[Expr]) -> Grid:
    data = [derivative(f, x) for x in variables for f in entries]
    return Grid(data, len(entries), len(variables))
