"""The operators that may solve a system. Importing this gives arrays all their infix forms."""

from collections.abc import Callable
from functools import cache
from typing import Any, NoReturn

from pyport.errors import MatlabError
from pyport.runtime.algebra import operators, scalars
from pyport.runtime.algebra.operators import broadcast, is_scalar, quotient, transpose
from pyport.runtime.values import Object, Value, as_matrix, described


@cache
def _linear() -> Any:
    from pyport.runtime.algebra import linear  # most programs never need it

    return linear


def mrdivide(a: Value, b: Value) -> Value:
    if type(b) is float or is_scalar(b):
        return quotient(a, b)
    return _linear().solve_right(as_matrix(a, "operator /"), as_matrix(b, "operator /"))


def mldivide(a: Value, b: Value) -> Value:
    if is_scalar(a):
        return quotient(b, a)
    return _linear().solve_left(as_matrix(a, "operator \\"), as_matrix(b, "operator \\"))


def transposed_mldivide(a: Value, b: Value) -> Value:
    if is_scalar(a):
        return quotient(b, transpose(a))
    return _linear().solve_transposed(as_matrix(a, "operator \\"), as_matrix(b, "operator \\"))


def mpower(a: Value, b: Value) -> Value:
    if is_scalar(a) and is_scalar(b):
        return broadcast(scalars.power, a, b, "operator ^")
    return _linear().matrix_power(as_matrix(a, "operator ^"), as_matrix(b, "operator ^"))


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
