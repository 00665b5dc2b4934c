"""Arithmetic on small arrays, written out term by term for each size.

On a vector of ten, a loop and a constructor call cost several times what the arithmetic does. The
source that is generated here depends on sizes alone, never on a user's text.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from pyport.runtime.values import DOUBLE, LIST_LIMIT, Matrix, Value

Kernel = Callable[..., Value]

_RESULT = """
    result = new(Matrix)
    result.data = data
    result.rows = {rows}
    result.cols = {cols}
    result.kind = KIND
    result.form = None
    result.shared = True
    return result
"""


def _compiled(body: str, parameters: str = "a, b", kind: str = DOUBLE) -> Kernel:
    namespace: dict[str, Any] = {"new": object.__new__, "Matrix": Matrix, "KIND": kind}
    namespace["sqrt"] = math.sqrt
    exec(f"def kernel({parameters}):{body}", namespace)
    return namespace["kernel"]


def _names(letter: str, count: int) -> str:
    return "".join(f"{letter}{k}, " for k in range(count))


def _by_count(make: Callable[[int], Kernel]) -> list[Kernel]:
    """A kernel for each length of a short list, made at its first use."""

    def first_use(a: Matrix, *others: Value) -> Value:
        kernel = kernels[len(a.data)] = make(len(a.data))
        return kernel(a, *others)

    kernels: list[Kernel] = [first_use] * (LIST_LIMIT + 1)
    return kernels


def entrywise(formula: str, parameters: str = "a, b", kind: str = DOUBLE) -> list[Kernel]:
    """``kernels[len(a.data)](a, b)`` is a formula in x, an entry of the Matrix a.

    y is the matching entry of b. A formula with no y may use the number b itself.
    """

    def make(count: int) -> Kernel:
        terms = [formula.replace("x", f"x{k}").replace("y", f"y{k}") for k in range(count)]
        body = f"\n    [{_names('x', count)}] = a.data"
        body += f"\n    [{_names('y', count)}] = b.data" if "y" in formula else ""
        return _compiled(body + _returned(terms, "a.rows", "a.cols"), parameters, kind)

    return _by_count(make)


def _returned(terms: list[str], rows: object, cols: object) -> str:
    if len(terms) == 1:
        return f"\n    return {terms[0]}"
    return f"\n    data = [{', '.join(terms)}]" + _RESULT.format(rows=rows, cols=cols)


@cache
def product_kernel(rows: int, inner: int, cols: int) -> Kernel:
    """For a's entries read as rows × inner."""
    sums = [
        " + ".join(["0.0", *(f"x{k * rows + i} * y{j * inner + k}" for k in range(inner))])
        for j in range(cols)
        for i in range(rows)
    ]
    body = f"\n    {_names('x', rows * inner)}= a.data\n    {_names('y', inner * cols)}= b.data"
    return _compiled(body + _returned(sums, rows, cols))


def _norm_kernel(count: int) -> Kernel:
    """`ordered.norm` of a Matrix of finite doubles. Others give NaN, or raise."""
    body = (
        f"\n    [{_names('x', count)}] = a.data\n    scale = abs(x0); low = -scale; squares = 1.0"
    )
    for k in range(1, count):
        body += f"""
    if low < x{k} and x{k} < scale:
        ratio = x{k} / scale
        squares += ratio * ratio
    elif x{k}:
        ratio = scale / x{k}
        squares = squares * (ratio * ratio) + 1.0
        scale = abs(x{k}); low = -scale"""
    return _compiled(body + "\n    return scale * sqrt(squares)", "a")


NORMS = _by_count(_norm_kernel)
DOTS = _by_count(lambda count: product_kernel(1, count, 1))
