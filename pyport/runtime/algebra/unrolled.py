"""Arithmetic on small arrays, written out term by term for each size.

On a vector of ten, a loop and a constructor call cost several times what the arithmetic does. The
source that is generated here depends on sizes alone, never on a user's text.
"""

from collections.abc import Callable
from typing import Any

from pyport.runtime.values import DOUBLE, Matrix, Value

MAX_UNROLLED = 128  # entries; the code for that many compiles in about a millisecond

Kernel = Callable[..., Value]

_RESULT = """
    result = new(Matrix)
    result.data = data
    result.rows = {rows}
    result.cols = {cols}
    result.kind = DOUBLE
    result.form = None
    result.shared = True
    return result
"""


def _compiled(body: str) -> Kernel:
    namespace: dict[str, Any] = {"new": object.__new__, "Matrix": Matrix, "DOUBLE": DOUBLE}
    exec(f"def kernel(a, b):{body}", namespace)
    return namespace["kernel"]


def _names(letter: str, count: int) -> str:
    return "".join(f"{letter}{k}, " for k in range(count))


class Entrywise(dict[int, Kernel]):
    """``kernels[len(a.data)](a, b)`` is a formula in x, an entry of the Matrix a, and y.

    y is the matching entry of b if ``paired``; otherwise the formula uses the number b itself.
    """

    def __init__(self, formula: str, *, paired: bool) -> None:
        self._formula = formula
        self._paired = paired

    def __missing__(self, count: int) -> Kernel:
        if count > MAX_UNROLLED:
            return self[0]
        if count == 0:  # the loop, which serves any size
            source = "x, y in zip(a.data, b.data)" if self._paired else "x in a.data"
            body = f"\n    data = [{self._formula} for {source}]"
        else:
            terms = (
                self._formula.replace("x", f"x{k}").replace("y", f"y{k}") for k in range(count)
            )
            body = f"\n    {_names('x', count)}= a.data"
            body += f"\n    {_names('y', count)}= b.data" if self._paired else ""
            body += f"\n    data = [{', '.join(terms)}]"
        ending = (
            "\n    return data[0]" if count == 1 else _RESULT.format(rows="a.rows", cols="a.cols")
        )
        kernel = self[count] = _compiled(body + ending)
        return kernel


class _Products(dict[tuple[int, int, int], Kernel]):
    """``PRODUCTS[rows, inner, cols](a, b)``, where a's entries are read as rows × inner."""

    def __missing__(self, key: tuple[int, int, int]) -> Kernel:
        rows, inner, cols = key
        if rows * inner * cols > MAX_UNROLLED:
            return self[rows, inner, 0]
        sums = ", ".join(
            " + ".join(["0.0", *(f"x{k * rows + i} * y{j * inner + k}" for k in range(inner))])
            for j in range(cols or 1)
            for i in range(rows)
        )
        body = f"\n    {_names('x', rows * inner)}= a.data"
        if cols == 0:  # a loop over the columns, which serves any number of them
            columns = f"zip(*[iter(b.data)] * {inner})"
            body += f"\n    data = []\n    for {_names('y', inner)}in {columns}:"
            body += f"\n        data += [{sums}]"
        else:
            body += f"\n    {_names('y', inner * cols)}= b.data"
            body += f"\n    return {sums}" if rows == 1 == cols else f"\n    data = [{sums}]"
        kernel = self[key] = _compiled(body + _RESULT.format(rows=rows, cols="b.cols"))
        return kernel


PRODUCTS = _Products()
