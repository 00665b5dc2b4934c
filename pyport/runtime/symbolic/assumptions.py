"""What a program has assumed about its symbols.

As in MATLAB an assumption belongs to a name, and reaches expressions made before it. So symbols
are kept plain, and SymPy's own assumptions are put on only for the length of one operation.
"""

from collections.abc import Callable
from typing import Any

import sympy as sp

from pyport.runtime import session
from pyport.runtime.symbolic.exact import Expr

SETS = ("real", "positive", "integer", "rational")


class Assumptions:
    def __init__(self) -> None:
        self.facts: dict[Expr, dict[str, bool]] = {}
        self.conditions: list[Expr] = []

    def forget(self, symbol: Expr) -> None:
        self.facts.pop(symbol, None)
        self.conditions = [known for known in self.conditions if not known.has(symbol)]

    def add_fact(self, symbol: Expr, fact: str) -> None:
        self.facts.setdefault(symbol, {})[fact] = True

    def add_condition(self, condition: Expr) -> None:
        if isinstance(condition, sp.And):
            for part in condition.args:
                self.add_condition(part)
            return
        self.conditions.append(condition)
        if isinstance(condition, sp.Lt | sp.Le):
            low, high = condition.args
            for symbol, gap, sign, other in (
                (high, low, "positive", "nonnegative"),
                (low, -high, "negative", "nonpositive"),
            ):
                if symbol.is_Symbol and gap.is_number:
                    self.add_fact(symbol, "real")
                    if gap.is_nonnegative:
                        is_strict = gap.is_positive or isinstance(condition, sp.Lt)
                        self.add_fact(symbol, sign if is_strict else other)

    def allows(self, solution: dict[Expr, Expr]) -> bool:
        """False if a value is surely not of the kind assumed for its symbol."""
        return not any(
            getattr(value, f"is_{fact}") is False
            for symbol, value in solution.items()
            for fact in self.facts.get(symbol, ())
        )


def assumptions() -> Assumptions:
    return session.current().state(Assumptions)


def assuming(operation: Callable[..., Any], *args: Expr) -> Any:
    """``operation(*args)``, with SymPy told what is assumed."""
    facts = assumptions().facts
    if not facts:
        return operation(*args)
    informed = {symbol: sp.Symbol(symbol.name, **known) for symbol, known in facts.items()}
    result = operation(*(arg.xreplace(informed) for arg in args))
    plain = {new: old for old, new in informed.items()}
    return result.xreplace(plain) if hasattr(result, "xreplace") else result
