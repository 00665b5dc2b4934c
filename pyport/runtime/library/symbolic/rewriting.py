"""Simplifying, polynomials and typesetting"""

from collections.abc import Callable
from typing import Any

import sympy as sp

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.library.numeric.arguments import option, outputs
from pyport.runtime.registry import builtin
from pyport.runtime.symbolic.assumptions import assuming
from pyport.runtime.symbolic.enclosures import released
from pyport.runtime.symbolic.exact import Expr
from pyport.runtime.symbolic.formulas import read
from pyport.runtime.symbolic.operators import on_sides, square
from pyport.runtime.symbolic.scalars import holds, is_condition
from pyport.runtime.symbolic.value import Sym, as_sym, grid_of, row_of, scalar
from pyport.runtime.symbolic.variables import (
    chosen_variables,
    main_variable,
    one_variable,
    variables_in,
)
from pyport.runtime.values import LOGICAL, Value, is_text, matrix, text


def _rewritten(f: Sym, rewrite: Callable[[Expr], Expr]) -> Sym:
    def entry(x: Expr) -> Expr:
        return on_sides(rewrite, x) if isinstance(x, sp.Eq) and x.free_symbols else rewrite(x)

    return f.each(lambda x: assuming(entry, released(x)))


@builtin("simplify", "simple")
def simplify(f: Value, *effort: Value) -> Sym:
    for name in effort[::2]:
        option(name, "simplify", "steps", "seconds")
    return read(f, "simplify").each(lambda x: assuming(sp.simplify, released(x)))


@builtin()
def expand(f: Value) -> Sym:
    return _rewritten(read(f, "expand"), lambda x: sp.expand(x, trig=True))


@builtin()
def simplifyFraction(f: Value) -> Sym:
    return _rewritten(read(f, "simplifyFraction"), sp.cancel)


@builtin()
def collect(f: Value, variables: Value = None) -> Sym:
    f = read(f, "collect")
    parts = [main_variable(f)] if variables is None else read(variables, "collect").grid.data
    return _rewritten(f, lambda x: sp.collect(sp.expand(x), parts))


def _in_one_variable(name: str, rewrite: Callable[[Expr, Expr], Expr]) -> None:
    @builtin(name, module=__name__)
    def rewritten(f: Value, variable: Value = None) -> Sym:
        f = read(f, name)
        x = main_variable(f) if variable is None else one_variable(variable, name)
        return _rewritten(f, lambda entry: rewrite(entry, x))


_in_one_variable("partfrac", sp.apart)
_in_one_variable("horner", lambda f, x: sp.horner(f, wrt=x) if f.has(x) else f)


@builtin()
def numden(f: Value, *, nargout: int = 1) -> Any:
    f = read(f, "numden")
    return outputs(
        nargout, *(f.each(lambda x, k=k: sp.fraction(sp.together(x))[k]) for k in (0, 1))
    )


def _polynomial(f: Sym, variables: list[Expr], name: str) -> Any:
    try:
        return sp.Poly(released(f.single(name)), *variables or [sp.Symbol("x")])
    except sp.PolynomialError:
        raise MatlabError(f"{name}: the expression is not a polynomial") from None


@builtin()
def coeffs(f: Value, *args: Value, nargout: int = 1) -> Any:
    f = as_sym(f, "coeffs")
    is_all = bool(args) and is_text(args[-1]) and option(args[-1], "coeffs", "all")
    if len(args := args[:-1] if is_all else args) > 1:
        raise MatlabError("coeffs: expected the variables, then 'All'")
    p = _polynomial(f, chosen_variables(f, args[0] if args else None, "coeffs"), "coeffs")
    terms = p.all_terms() if is_all else p.terms()
    numbers = [number for _, number in terms]
    if nargout < 2:  # alone, they start from the constant
        return row_of(numbers if is_all else numbers[::-1])
    return row_of(numbers), row_of([sp.Monomial(n).as_expr(*p.gens) for n, _ in terms])


@builtin()
def sym2poly(f: Value) -> Value:
    f = as_sym(f, "sym2poly")
    return row_of(_polynomial(f, [main_variable(f)], "sym2poly").all_coeffs()).as_numbers(
        "sym2poly"
    )


@builtin()
def poly2sym(numbers: Value, variable: Value = None) -> Sym:
    x = sp.Symbol("x") if variable is None else read(variable, "poly2sym").single("poly2sym")
    ascending = grid_of(numbers, "poly2sym").data[::-1]
    return scalar(sp.Add(*(number * x**k for k, number in enumerate(ascending))))


@builtin()
def charpoly(a: Value, variable: Value = None) -> Value:
    numbers = row_of(square(grid_of(a, "charpoly"), "charpoly").charpoly(sp.Dummy()).all_coeffs())
    if variable is not None:
        return poly2sym(numbers, variable)
    return numbers if type(a) is Sym else numbers.as_numbers("charpoly")


@builtin()
def has(f: Value, part: Value) -> Value:
    grid, parts = grid_of(f, "has"), read(part, "has").grid.data
    return matrix([float(x.has(*parts)) for x in grid.data], grid.rows, grid.cols, LOGICAL)


@builtin()
def polynomialDegree(f: Value, variables: Value = None) -> float:
    f = as_sym(f, "polynomialDegree")
    xs = list(f.symbols) if variables is None else variables_in(variables, "polynomialDegree")
    return float(_polynomial(f, xs, "polynomialDegree").total_degree())


def _side(name: str, place: int) -> None:
    @builtin(name, module=__name__)
    def side(equation: Value) -> Sym:
        if not all(x.is_Relational for x in grid_of(equation, name).data):
            raise MatlabError(f"{name}: expected an equation or an inequality")
        return equation.each(lambda x: x.args[place])


_side("lhs", 0)
_side("rhs", 1)


@builtin()
def isAlways(condition: Value) -> Value:
    def proved(x: Expr) -> float:
        if not x.free_symbols:
            return float(holds(x))
        if not is_condition(x):
            x = sp.Ne(x, 0)
        if x.is_Relational:
            x = assuming(lambda gap: x.func(sp.simplify(gap), 0), x.lhs - x.rhs)
        if (verdict := assuming(sp.simplify, x)) not in (sp.true, sp.false):
            session.current().warning(f"Unable to prove '{scalar(x).text()}'.")
        return float(verdict is sp.true)

    grid = grid_of(condition, "isAlways")
    return matrix(list(map(proved, grid.data)), grid.rows, grid.cols, LOGICAL)


@builtin()
def latex(f: Value) -> Value:
    return text(sp.latex(as_sym(f, "latex").to_sympy(), mat_delim="(", mat_str="array"))


@builtin(outputs=0)
def pretty(f: Value) -> None:
    drawing = sp.pretty(as_sym(f, "pretty").to_sympy(), use_unicode=False, wrap_line=False)
    session.current().write("".join(f"{line.rstrip()}\n" for line in drawing.splitlines()))
