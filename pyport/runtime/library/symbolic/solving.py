"""Equations"""

from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra.operators import truth
from pyport.runtime.library.numeric.arguments import option, outputs
from pyport.runtime.precise import digits_setting
from pyport.runtime.registry import builtin
from pyport.runtime.symbolic.assumptions import Assumptions, assumptions
from pyport.runtime.symbolic.enclosures import released
from pyport.runtime.symbolic.equations import Solution, numerical_roots, solutions
from pyport.runtime.symbolic.exact import Expr
from pyport.runtime.symbolic.formulas import read
from pyport.runtime.symbolic.operators import Grid, from_matrix
from pyport.runtime.symbolic.scalars import (
    GUARD_DIGITS,
    approximated,
    holds,
    is_condition,
    rounded,
    substituted,
)
from pyport.runtime.symbolic.value import Sym, as_sym, column_of, grid_of
from pyport.runtime.symbolic.variables import alphabetical, is_variables, nearest_x, variables_in
from pyport.runtime.values import Cell, Struct, Value, as_int, as_text, is_text

_OPTIONS: tuple[str, ...] = "real", "maxdegree", "principalvalue", "returnconditions"
_OPTIONS += "ignoreanalyticconstraints", "ignoreproperties"
_STARTS = 0, 1, -1, 0.5, 2, -2, 10, -10, 0.1, 100


class _System:
    """Expressions that are to vanish, other conditions, and the unknowns."""

    def __init__(self, name: str, args: Sequence[Value], nargout: int = 1) -> None:
        given = [
            read(item, name) for arg in args for item in (arg.data if type(arg) is Cell else [arg])
        ]
        if not given:
            raise MatlabError(f"{name}: give an equation")
        count = len(given)
        while count > 1 and is_variables(given[count - 1]):
            count -= 1
        parts = [part for f in given[:count] for x in f.grid.data for part in sp.And.make_args(x)]
        self.conditions = [x for x in parts if is_condition(x) and not isinstance(x, sp.Eq)]
        self.zeros = [_gap(x) for x in parts if x not in self.conditions]
        self.symbols = frozenset().union(*(x.free_symbols for x in parts))
        named = [x for each in given[count:] for x in variables_in(each, name)]
        self.unknowns = named or nearest_x(self.symbols, max(len(parts), nargout))
        self.unknowns = self.unknowns or [sp.Symbol("x")]
        if not self.zeros:
            raise UnsupportedError(f"{name}: inequalities without an equation are not supported")

    def admits(self, solution: Solution, known: Assumptions) -> bool:
        conditions = (substituted(x, dict(solution)) for x in self.conditions + known.conditions)
        return known.allows(solution) and all(map(_may_hold, conditions))

    def result(self, name: str, found: list[Solution], nargout: int) -> Any:
        columns = [column_of([each[x] for each in found]) for x in self.unknowns]
        if nargout > 1 and nargout != len(columns):
            raise MatlabError(f"{name}: {nargout} outputs do not fit {len(columns)} unknown(s)")
        if nargout > 1 or len(columns) == 1:
            return outputs(nargout, *columns)
        return Struct({x.name: column for x, column in zip(self.unknowns, columns, strict=True)})


def _gap(x: Expr) -> Expr:
    return x.lhs - x.rhs if isinstance(x, sp.Eq) else x


def _may_hold(condition: Expr) -> bool:
    try:
        return bool(condition.free_symbols) or holds(condition)
    except MatlabError:  # a complex number is in no interval
        return False


@builtin()
def solve(*args: Value, nargout: int = 1) -> Any:
    options = {}
    while len(args) > 2 and is_text(args[-2]) and not is_text(args[-1]):
        options[option(args[-2], "solve", *_OPTIONS)], args = args[-1], args[:-2]
    if truth(options.get("returnconditions", False)):
        raise UnsupportedError("solve: the option ReturnConditions is not supported")
    system = _System("solve", args, nargout)
    degree = as_int(options.get("maxdegree", 2.0), "solve: MaxDegree")
    is_real = truth(options.get("real", False))
    known = Assumptions() if truth(options.get("ignoreproperties", False)) else assumptions()

    def admits(each: Solution) -> bool:
        return not (is_real and any(map(_is_complex, each.values()))) and system.admits(each, known)

    try:
        found = solutions(system.zeros, system.unknowns, degree, admits)
    except NotImplementedError:
        if system.symbols - set(system.unknowns) or len(system.zeros) != len(system.unknowns):
            raise UnsupportedError("solve: SymPy finds no explicit solution") from None
        session.current().warning("Unable to solve symbolically. Returning a numeric solution.")
        found = list(filter(admits, _numerical(system, None)))
    is_one = truth(options.get("principalvalue", False))
    return system.result("solve", found[:1] if is_one else found, nargout)


@builtin(outputs=0)
def displaySymSolution(found: Value) -> None:
    """The Live Editor's task for equations writes a call of this."""
    columns = found.fields if type(found) is Struct else {"solution": found}
    texts = [as_sym(column, "displaySymSolution").texts().data for column in columns.values()]
    for values in zip(*texts, strict=True):
        pairs = (f"{name} = {value}" for name, value in zip(columns, values, strict=True))
        session.current().write(", ".join(pairs) + "\n")


def _is_complex(x: Expr) -> bool:
    if x.is_real is None and x.is_number:
        return approximated(x, 15).has(sp.I)
    return x.is_real is False


@builtin()
def vpasolve(*args: Value, nargout: int = 1) -> Any:
    if any(map(is_text, args[2:])):
        raise UnsupportedError("vpasolve: options are not supported")
    start = None
    if len(args) > 1 and type(args[-1]) is not Cell and not read(args[-1], "vpasolve").symbols:
        start, args = grid_of(args[-1], "vpasolve"), args[:-1]
    system = _System("vpasolve", args, nargout)
    if extra := alphabetical(system.symbols - set(system.unknowns)):
        raise MatlabError(f"vpasolve: {extra[0].name} is no unknown, so it needs a value")
    return system.result("vpasolve", _numerical(system, start), nargout)


def _numerical(system: _System, start: Grid | None) -> list[Solution]:
    """All solutions of polynomials, and one of anything else."""
    zeros, xs = list(map(released, system.zeros)), system.unknowns
    digits = digits_setting().digits
    given = [] if start is None else start.data
    if len(given) not in (0, len(xs), 2 * len(xs)):
        raise MatlabError("vpasolve: give a start or a range for each unknown")
    ranges = list(zip(given, given[len(xs) :], strict=False))

    def is_inside(solution: Solution) -> bool:
        return all(
            solution[x].is_real and low <= solution[x] <= high
            for x, (low, high) in zip(xs, ranges, strict=False)
        )

    if all(f.is_polynomial(*xs) for f in zeros):
        if len(zeros) == len(xs) == 1:
            roots = numerical_roots(sp.Poly(zeros[0], xs[0]), digits + GUARD_DIGITS)
            return list(filter(is_inside, ({xs[0]: root} for root in roots)))
        if found := solutions(zeros, xs, 2):
            found = [{x: rounded(each[x], digits) for x in xs} for each in found]
            return list(filter(is_inside, found))
    if len(zeros) < len(xs):
        raise UnsupportedError("vpasolve: fewer equations than unknowns are not supported")
    for point in _starts(given, ranges, len(xs)):
        try:
            root = sp.nsolve(zeros, xs, point, prec=digits + GUARD_DIGITS, maxsteps=200)
        except (ValueError, ZeroDivisionError, TypeError, OverflowError):
            continue
        if is_inside(solution := dict(zip(xs, root, strict=True))):
            return [solution]
    return []


def _starts(given: list[Expr], ranges: list[Any], count: int) -> Iterator[list[Any]]:
    if ranges and all(end.is_finite for end in given):
        for share in (0.5, 0.25, 0.75, *(k / 16 for k in range(17))):
            yield [low + share * (high - low) for low, high in ranges]
        return
    if given and not ranges:
        yield given
    for start in _STARTS:
        yield [start * (1 + k / 8) for k in range(count)]


@builtin()
def equationsToMatrix(*args: Value, nargout: int = 1) -> Any:
    system = _System("equationsToMatrix", args)
    is_named = len(args) > 1 and is_variables(args[-1])
    unknowns = system.unknowns if is_named else alphabetical(system.symbols)
    try:
        a, b = sp.linear_eq_to_matrix(list(map(sp.expand, system.zeros)), unknowns)
    except ValueError:
        raise MatlabError("equationsToMatrix: the equations are not linear") from None
    return outputs(nargout, Sym(from_matrix(a)), Sym(from_matrix(b)))


@builtin()
def dsolve(equation: Value, *conditions: Value) -> Sym:
    if any(map(is_text, (equation, *conditions))):
        example = as_text(equation, "dsolve") if is_text(equation) else "its conditions"
        raise UnsupportedError(f"dsolve: write {example} with syms y(t), not as text")
    first, *given = (x for arg in (equation, *conditions) for x in grid_of(arg, "dsolve").data)
    if len(first.atoms(AppliedUndef)) != 1 or not all(isinstance(x, sp.Eq) for x in given):
        raise UnsupportedError("dsolve is supported for one equation in one function")
    try:
        found = sp.dsolve(_gap(first), ics={x.lhs: x.rhs for x in given})
    except (NotImplementedError, ValueError) as error:
        raise UnsupportedError(f"dsolve: SymPy finds no solution ({error})") from None
    found = found if isinstance(found, list) else [found]
    if not all(isinstance(x.lhs, AppliedUndef) and not x.has(sp.Order) for x in found):
        raise UnsupportedError("dsolve: SymPy finds no explicit solution")
    return column_of([x.rhs for x in found])
