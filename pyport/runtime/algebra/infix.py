"""The operators that may solve a system. Importing this gives arrays all their infix forms."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NoReturn

from pyport.errors import MatlabError
from pyport.runtime.algebra import operators
from pyport.runtime.algebra.operators import is_scalar, quotient
from pyport.runtime.algebra.transposes import ctranspose
from pyport.runtime.values import Object, Value, described, overloader


@cache
def _linear() -> Any:
    from pyport.runtime.algebra import linear  # most programs never need it

    return linear


def mrdivide(a: Value, b: Value) -> Value:
    if type(b) is float or is_scalar(b):
        return quotient(a, b)
    owner = overloader(a, b)
    return _linear().solve_right(a, b) if owner is None else owner.operate("mrdivide", a, b)


def mldivide(a: Value, b: Value) -> Value:
    if is_scalar(a):
        return quotient(b, a)
    owner = overloader(a, b)
    return _linear().solve_left(a, b) if owner is None else owner.operate("mldivide", a, b)


def transposed_mldivide(a: Value, b: Value) -> Value:
    if is_scalar(a) or overloader(a, b) is not None:
        return mldivide(ctranspose(a), b)
    return _linear().solve_transposed(a, b)


def mpower(a: Value, b: Value) -> Value:
    if type(a) is float and type(b) is float and (a > 0.0 or b == 2.0):
        try:
            return a**b
        except OverflowError:
            return math.inf
    if is_scalar(a) and is_scalar(b):
        return operators.power(a, b)
    owner = overloader(a, b)
    return _linear().matrix_power(a, b) if owner is None else owner.operate("mpower", a, b)


def _no_iteration(a: Value) -> NoReturn:
    raise MatlabError(f"{described(a)} is not a list of values")


def _install() -> None:
    """They are set from here so that `values` need not import the arithmetic built on it."""

    def swapped(apply: Callable[[Value, Value], Value]) -> Callable[[Value, Value], Value]:
        return lambda a, b: apply(b, a)

    infix: dict[str, Any] = {
        name: getattr(operators, name) for name in ("lt", "le", "gt", "ge", "eq", "ne")
    }
    arithmetic = {"add": operators.plus, "sub": operators.minus, "mul": operators.mtimes}
    for name, apply in (arithmetic | {"truediv": mrdivide, "pow": mpower}).items():
        infix |= {name: apply, f"r{name}": swapped(apply)}
    infix |= {"rmul": operators.scaled, "neg": operators.uminus, "bool": operators.truth}
    infix["iter"] = _no_iteration
    for name, method in infix.items():
        setattr(Object, f"__{name}__", method)


_install()
