"""Small systems solved by straight-line code, which Python runs several times faster than loops.

The code is generated from the order alone, and does the operations of `linear` in their order.
Unlike `linear` it passes over no zero, which can change only a zero's sign or make a NaN; so it
declines a result with either, as it does any matrix that might deserve a warning.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

from pyport.arithmetic.base import Real

MAX_UNROLLED_ORDER = 12
SAFE_CONDITION = 1e14  # a hundredth of where the warnings of singularity start

# Each takes A by columns and b, and gives x and a bound on the 2-norm of A's inverse.
_Solver = Callable[[list[float], list[float]], tuple[list[float], float] | None]


def solve_small(a: list[Real], b: list[Real]) -> list[Real] | None:
    """A \\ b for a matrix that is not triangular, or None where `linear` must be used."""
    by_cholesky, by_lu = _solvers(len(b))
    try:
        size = math.hypot(*a)
        if type(sum(b)) is not float or not 1e-100 < size < 1e100:
            return None
        x, inverse_size = by_cholesky(a, b) or by_lu(a, b)
    except (TypeError, ZeroDivisionError):  # N digits, or singular
        return None
    is_plain = len(b) * size * inverse_size < SAFE_CONDITION and all(x) and math.isfinite(sum(x))
    return x if is_plain else None


@cache
def _solvers(n: int) -> tuple[_Solver, Any]:
    return _compiled(n, _cholesky_steps(n)), _compiled(n, _lu_steps(n))


def _compiled(n: int, steps: Iterable[str]) -> _Solver:
    """In the code, a{i}_{j} is an entry of A, and b{i} one of b."""
    lines = [
        "def solve(a, b):",
        _listed(f"a{i}_{j}" for j in range(n) for i in range(n)) + " = a",
        _listed(f"b{i}" for i in range(n)) + " = b",
        *steps,
    ]
    names: dict[str, Any] = {"sqrt": math.sqrt}
    exec("\n    ".join(lines), names)
    return names["solve"]


def _listed(items: Iterable[str]) -> str:
    return "".join(f"{item}, " for item in items)


def _less(start: str, products: Iterable[str]) -> str:
    return "(" + " - ".join([start, *products]) + ")"


def _growth(i: int, letter: str, others: range) -> str:
    """y{i} bounds the sum of magnitudes along row i of a triangle's inverse."""
    terms = "".join(f" + abs({letter}{i}_{k}) * y{k}" for k in others)
    return f"y{i} = (1.0{terms}) / abs({letter}{i}_{i})"


def _result(n: int, factor: float, triangles: int) -> str:
    total = "(" + " + ".join(f"y{i}" for i in range(n)) + ")"
    return f"return [{_listed(f'x{i}' for i in range(n))}], {factor}" + f" * {total}" * triangles


def _cholesky_steps(n: int) -> Iterator[str]:
    """They give None if A is not symmetric and positive definite."""
    unequal = (f"a{i}_{j} != a{j}_{i}" for i in range(n) for j in range(i))
    yield f"if {' or '.join(unequal)}: return None"
    for j in range(n):
        yield "pivot = " + _less(f"a{j}_{j}", (f"l{j}_{k} * l{j}_{k}" for k in range(j)))
        yield "if not pivot > 0.0: return None"
        yield f"l{j}_{j} = sqrt(pivot); reciprocal = 1.0 / l{j}_{j}"
        for i in range(j + 1, n):
            reduced = _less(f"a{i}_{j}", (f"l{j}_{k} * l{i}_{k}" for k in range(j)))
            yield f"l{i}_{j} = {reduced} * reciprocal"
        yield f"b{j} = {_less(f'b{j}', (f'b{k} * l{j}_{k}' for k in range(j)))} / l{j}_{j}"
        yield _growth(j, "l", range(j))
    for i in reversed(range(n)):
        yield f"x{i} = {_less(f'b{i}', (f'l{k}_{i} * x{k}' for k in range(i + 1, n)))} / l{i}_{i}"
    yield _result(n, 1.0, triangles=2)


def _lu_steps(n: int) -> Iterator[str]:
    """row{i} is what remains of a row, with b's entry as column n."""
    for i in range(n):
        yield f"row{i} = {_listed(f'a{i}_{j}' for j in range(n))}b{i}"
    for k in range(n):
        below, columns = range(k + 1, n), range(k, n + 1)
        yield f"best = {k}; largest = abs(row{k}[0])"
        for i in below:
            yield f"if abs(row{i}[0]) > largest: best = {i}; largest = abs(row{i}[0])"
        yield f"if best == {k}: pass"
        for i in below:
            yield f"elif best == {i}: row{k}, row{i} = row{i}, row{k}"
        yield f"{_listed(f'u{k}_{j}' for j in columns)} = row{k}; reciprocal = 1.0 / u{k}_{k}"
        for i in below:
            yield f"{_listed(f't{j}' for j in columns)} = row{i}; factor = t{k} * reciprocal"
            yield f"row{i} = {_listed(f't{j} - u{k}_{j} * factor' for j in columns[1:])}"
    for i in reversed(range(n)):
        known = range(n - 1, i, -1)
        yield f"x{i} = {_less(f'u{i}_{n}', (f'x{k} * u{i}_{k}' for k in known))} / u{i}_{i}"
        yield _growth(i, "u", known)
    yield _result(n, 2.0**n, triangles=1)  # pivoting keeps the inverse of L below 2^n
