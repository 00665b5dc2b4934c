"""A SymPy expression as the function that a search calls, in doubles or at N digits."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from pyport.errors import ArgumentError
from pyport.runtime.symbolic.derivatives import derivative
from pyport.runtime.symbolic.exact import Expr, exact


class Objective:
    """It takes one number, or a vector with an entry for each variable.

    The variables are a Lambda's own, or else the symbols by name, with x2 before x10.
    """

    def __init__(self, formula: Any, name: str, variables: Sequence[Expr] | None = None) -> None:
        if isinstance(formula, sp.Lambda):
            formula, variables = formula.expr, formula.variables
        self._name = name
        self._is_vector = isinstance(
            formula, sp.MatrixBase | sp.NDimArray | list | tuple | sp.Tuple
        )
        entries = sp.flatten([formula])
        if not all(isinstance(x, sp.Expr | int | float) for x in entries):
            raise ArgumentError(f"{name} must be an expression, not {formula}")
        self._entries = [exact(x) if isinstance(x, int | float) else x for x in entries]
        symbols = frozenset().union(*(x.free_symbols for x in self._entries))
        self.variables = sorted(symbols, key=_by_name) if variables is None else list(variables)
        unknown = symbols - {*self.variables} | sp.Tuple(*self._entries).atoms(AppliedUndef)
        if unknown:
            raise ArgumentError(f"{name} holds {min(map(str, unknown))}, which has no value")

    def __call__(self, x: Any) -> Any:
        point = list(np.ravel(x))
        if self.variables and len(point) != len(self.variables):
            names = ", ".join(map(str, self.variables))
            raise ArgumentError(
                f"{self._name} has the variables ({names}), and is given {len(point)} value(s): "
                "substitute its parameters, or name its variables with sympy.Lambda"
            )
        point = point[: len(self.variables)]
        if hasattr(np.ravel(x)[0], "_mpf_"):
            values = self._at_digits(*point)
        else:
            with np.errstate(all="ignore"):
                values = self._in_doubles(*map(np.float64, point))
        return values if self._is_vector else values[0]

    def gradient(self, name: str, *, of_one: bool = False) -> "Objective":
        """``of_one`` gives the derivative of a function of one number, which is no vector."""
        if len(self._entries) != 1 or not self.variables:
            raise ArgumentError(f"{self._name} must be one expression, with a variable in it")
        slopes = [derivative(self._entries[0], x) for x in self.variables]
        return Objective(slopes[0] if of_one else slopes, name, self.variables)

    @cached_property
    def _in_doubles(self) -> Any:
        return self._compiled(self._entries, None)

    @cached_property
    def _at_digits(self) -> Any:
        # As everywhere in pyport, a 0.1 that was typed is 1/10.
        doubles = [x for x in sp.Tuple(*self._entries).atoms(sp.Float) if x._prec <= 53]
        meant = {x: exact(float(x)) for x in doubles}
        return self._compiled([x.xreplace(meant) for x in self._entries], "mpmath")

    def _compiled(self, entries: list[Expr], library: str | None) -> Any:
        # With dummies no symbol's name reaches the code that SymPy writes.
        return sp.lambdify(self.variables, entries, library, dummify=True)


def _by_name(symbol: Expr) -> list[Any]:
    return [int(part) if k % 2 else part for k, part in enumerate(re.split(r"(\d+)", symbol.name))]
