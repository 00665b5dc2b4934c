"""Iterative solvers"""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.algebra.infix import mldivide
from pyport.runtime.algebra.operators import mtimes, rdivide, transposed_mtimes
from pyport.runtime.calls.scope import as_handle
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import is_omitted, outputs
from pyport.runtime.library.numeric.complex_numbers import real
from pyport.runtime.library.numeric.norms import norm
from pyport.runtime.library.numeric.rearranging import full
from pyport.runtime.registry import builtin
from pyport.runtime.storage import numeric, stored
from pyport.runtime.values import (
    Value,
    as_int,
    as_scalar,
    checked_size,
    column_vector,
    count_of,
    is_numbers,
    is_text,
    row_vector,
    shape,
)

_EPSILON = sys.float_info.epsilon
_CONVERGED, _OUT_OF_STEPS, _STAGNANT, _INDEFINITE = 0, 1, 3, 4
_Operator = Callable[[Value], Value]


class _System(NamedTuple):
    times: _Operator
    precondition: _Operator
    b: Value
    start: Value
    tolerance: float


def _system(name: str, a: Value, b: Value, tolerance: Value, rest: Sequence[Value]) -> _System:
    """``rest`` is M1, M2, x0, and what more the functions among them take."""
    first, second, start = (*rest, None, None, None)[:3]
    b = full(b)
    if shape(b) != (count_of(b), 1) or (
        is_numbers(a) and not is_text(a) and shape(a)[1] != count_of(b)
    ):
        raise MatlabError(f"{name}: A must be square, and b a column of its order")

    def acting(given: Value, apply: Callable[[Value, Value], Value]) -> _Operator:
        if is_omitted(given):
            return lambda x: x
        if is_numbers(given) and not is_text(given):
            return partial(apply, given)
        function = as_handle(given, name)
        return lambda x: function.one(x, *rest[3:])

    inner, outer = acting(first, mldivide), acting(second, mldivide)
    return _System(
        acting(a, mtimes),
        lambda x: outer(inner(x)),
        b,
        stored(np.zeros(shape(b))) if is_omitted(start) else full(start),
        1e-6 if is_omitted(tolerance) else as_scalar(tolerance, f"{name}: TOL"),
    )


@builtin()
def pcg(
    a: Value, b: Value, tolerance: Value = None, most: Value = None, *rest: Value, nargout: int = 1
) -> Any:
    """As in MATLAB, the result is the iterate with the smallest residual."""
    system = _system("pcg", a, b, tolerance, rest)
    steps = min(count_of(b), 20) if is_omitted(most) else as_int(most, "pcg: MAXIT")
    if not (scale := norm(system.b)):
        return outputs(nargout, stored(np.zeros(shape(b))), 0.0, 0.0, 0.0, 0.0)
    best = x = system.start
    r = system.b - system.times(x)
    sizes, direction, previous, at, flag = [norm(r)], 0.0, 1.0, 0, _OUT_OF_STEPS
    while sizes[-1] > system.tolerance * scale and len(sizes) <= steps:
        z = system.precondition(r)
        weight = transposed_mtimes(z, r)
        direction = z + rdivide(weight, previous) * direction
        image, previous = system.times(direction), weight
        curvature = transposed_mtimes(direction, image)
        if not (real(weight) > 0 and real(curvature) > 0):
            flag = _INDEFINITE
            break
        length = rdivide(weight, curvature)
        old, x, r = x, x + length * direction, r - length * image
        sizes.append(norm(r))
        if sizes[-1] <= sizes[at]:
            best, at = x, len(sizes) - 1
        if norm(x - old) <= _EPSILON * norm(x):
            flag = _STAGNANT
            break
    residual = sizes[at] / scale
    flag = _CONVERGED if residual <= system.tolerance else flag
    if nargout < 2:
        _report("pcg", flag, len(sizes), at, residual, system.tolerance)
    return outputs(nargout, best, float(flag), residual, float(at), column_vector(sizes))


@builtin()
def gmres(
    a: Value,
    b: Value,
    restart: Value = None,
    tolerance: Value = None,
    most: Value = None,
    *rest: Value,
    nargout: int = 1,
) -> Any:
    system, n = _system("gmres", a, b, tolerance, rest), count_of(b)
    session.current().inexact.add("gmres")
    cycle = n if is_omitted(restart) else min(max(as_int(restart, "gmres: RESTART"), 1), n)
    if cycle == n:  # then MAXIT counts single steps
        steps = min(n, 10 if is_omitted(most) else as_int(most, "gmres: MAXIT"))
    else:
        steps = min(n, 10 * cycle) if is_omitted(most) else cycle * as_int(most, "gmres: MAXIT")
    if not (scale := norm(system.precondition(system.b))):
        return outputs(nargout, stored(np.zeros(shape(b))), 0.0, 0.0, row_vector([0.0, 0.0]), 0.0)
    x, goal, flag = system.start, system.tolerance * scale, _OUT_OF_STEPS
    sizes = [norm(system.precondition(system.b - system.times(x)))]
    while sizes[-1] > goal and len(sizes) <= steps and flag != _STAGNANT:
        change = _cycle(system, x, min(cycle, steps + 1 - len(sizes)), goal, sizes)
        x = x + change
        flag = _STAGNANT if norm(change) <= _EPSILON * norm(x) else flag
    flag, taken = _CONVERGED if sizes[-1] <= goal else flag, len(sizes) - 1
    counts = [float((taken - 1) // cycle + 1), float((taken - 1) % cycle + 1 if taken else 0)]
    if nargout < 2:
        _report("gmres", flag, taken, taken, sizes[-1] / scale, system.tolerance)
    results = float(flag), sizes[-1] / scale, row_vector(counts), column_vector(sizes)
    return outputs(nargout, x, *results)


def _cycle(system: _System, x: Value, steps: int, goal: float, sizes: list[float]) -> Value:
    """The best change within this many Arnoldi steps. Each residual's norm goes into ``sizes``."""
    r = numeric(system.precondition(system.b - system.times(x)), "gmres")
    checked_size(len(r), steps)
    side = [np.linalg.norm(r)]
    basis = [r / side[0]]
    columns: list[list[Any]] = []
    rotations: list[tuple[Any, Any]] = []
    while len(columns) < steps and sizes[-1] > goal:
        w = numeric(system.precondition(system.times(stored(basis[-1]))), "gmres")
        column = []
        for v in basis:
            column.append(np.vdot(v, w))
            w = w - column[-1] * v
        basis.append(w / (below := np.linalg.norm(w)))
        # Givens rotations keep the small least-squares problem triangular.
        for k, (c, s) in enumerate(rotations):
            p, q = column[k : k + 2]
            column[k : k + 2] = np.conj(c) * p + s * q, c * q - s * p
        if not (length := np.hypot(abs(column[-1]), below)):
            sizes.append(sizes[-1])
            break
        c, s, column[-1] = column[-1] / length, below / length, length
        rotations.append((c, s))
        columns.append(column)
        side[-1:] = np.conj(c) * side[-1], -s * side[-1]
        sizes.append(float(abs(side[-1])))
    change = np.zeros(r.shape)
    for k, column in reversed(list(enumerate(columns))):
        weight = side[k] / column[k]
        side[:k] = [each - weight * above for each, above in zip(side[:k], column, strict=False)]
        change = change + weight * basis[k]
    return stored(change)


def _report(name: str, flag: int, steps: int, at: int, residual: float, tolerance: float) -> None:
    """In Octave's words, so that the printed text can be verified."""
    if flag == _CONVERGED:
        message = f"{name} converged at iteration {at} with relative residual {residual:g}\n"
    else:
        ending = "iteration was reached, " if name == "pcg" else "iterations was reached "
        cause, iterate = {
            _OUT_OF_STEPS: (f"the maximum number of {ending}", "iterated"),
            _STAGNANT: ("the method stagnated. ", "iterate"),
            _INDEFINITE: ("the (preconditioned) matrix is not positive definite. ", "iterate"),
        }[flag]
        message = (
            f"{name} stopped at iteration {steps} without converging to the desired tolerance "
            f"{tolerance:g} because {cause}\n"
            f"The {iterate} returned (number {at}) has relative residual {residual:g} \n"
        )
    session.current().write(message)
