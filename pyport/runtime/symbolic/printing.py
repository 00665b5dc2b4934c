"""Expressions in MATLAB's syntax: ``(3*x^2)/2 - 2^(1/2)``. Terms keep SymPy's order."""

import re
from collections.abc import Mapping
from typing import Any

import sympy as sp
from mpmath import libmp
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from pyport.runtime.symbolic.enclosures import Held
from pyport.runtime.symbolic.exact import Expr

_NAMES = {
    **{"Abs": "abs", "conjugate": "conj", "re": "real", "im": "imag", "arg": "angle"},
    **{"ceiling": "ceil", "Mod": "mod", "LambertW": "lambertw", "binomial": "nchoosek"},
    **{"loggamma": "gammaln", "polygamma": "psi", "Si": "sinint", "Ci": "cosint", "Ei": "ei"},
}
_CONSTANTS = {
    **{sp.E: "exp(1)", sp.I: "1i", sp.oo: "Inf", -sp.oo: "-Inf", sp.zoo: "Inf", sp.nan: "NaN"},
    **{sp.true: "symtrue", sp.false: "symfalse", sp.EulerGamma: "eulergamma"},
}
_RELATIONS = {"==": "==", "!=": "~=", "<": "<", "<=": "<=", ">": "<", ">=": "<="}


def written(x: Expr, digits: int = 32) -> str:
    return _Printer(digits).doprint(x)


def vectorized(x: Expr, parts: Mapping[Expr, str]) -> str:
    """As code for doubles, which works entry by entry. ``parts`` has the code for some symbols."""
    unwritable = {n for n in x.atoms(sp.Rational) if max(abs(n.p), n.q) > 10**300}
    numbers = {n: n.evalf(20) for n in unwritable | x.atoms(Held, sp.CRootOf)}
    code = _Printer(17, parts).doprint(x.xreplace(numbers))
    # No blanks, since the code may stand between brackets.
    return re.sub(r"([*/^])", r".\1", code).replace(" ", "")


def brief(x: Expr) -> str:
    """For a message."""
    whole = written(x.xreplace({number: number.evalf(8) for number in x.atoms(Held)}), 8)
    return whole if len(whole) <= 60 else f"{whole[:57]}..."


class _Printer(StrPrinter):  # type: ignore[misc]
    printmethod = "_pyport"

    def __init__(self, digits: int, parts: Mapping[Expr, str] = {}) -> None:
        super().__init__()
        self._digits = digits
        self._parts = parts

    def _print(self, x: Any, **options: Any) -> str:
        if isinstance(x, sp.Basic) and not x.args and x in _CONSTANTS:
            return _CONSTANTS[x]
        if isinstance(x, sp.Function) and type(x).__name__ in _NAMES:
            return self._call(_NAMES[type(x).__name__], *x.args)
        return super()._print(x, **options)

    def _call(self, name: str, *args: Expr) -> str:
        return f"{name}({', '.join(map(self._print, args))})"

    def _operand(self, x: Expr, level: str) -> str:
        """In parentheses, unless it binds more tightly than an "Add", a "Mul" or a "Pow"."""
        x = x.expression if type(x) is Held else x
        if x is sp.I or (x.is_Pow and level == "Mul" and not x.exp.is_negative):
            return self._print(x)
        return self.parenthesize(x, PRECEDENCE[level])

    def _print_Held(self, x: Held) -> str:
        return self._print(x.expression)

    def _print_Symbol(self, x: Expr) -> str:
        return self._parts.get(x, x.name)

    _print_Dummy = _print_Symbol

    def _print_Rational(self, x: Expr) -> str:
        # Python's own str refuses long integers.
        above, below = (libmp.numeral(n, size=n.bit_length() // 3) for n in (x.p, x.q))
        return above if x.q == 1 else f"{above}/{below}"

    _print_Integer = _print_Rational

    def _print_Float(self, x: Expr) -> str:
        text = libmp.to_str(
            x._mpf_, self._digits, min_fixed=-self._digits - 10, max_fixed=self._digits + 1
        )
        return text if x else "0"

    def _print_Add(self, x: Expr, order: object = None) -> str:
        terms = [
            self._operand(term, "Add") if type(term) is Held else self._print(term)
            for term in x.as_ordered_terms()
        ]
        if len(terms) == 2 and terms[0][0] == "-" != terms[1][0] and not x.has(sp.I):
            terms.reverse()
        text = " ".join(f"- {term[1:]}" if term[0] == "-" else f"+ {term}" for term in terms)
        return text.removeprefix("+ ")

    def _print_Mul(self, x: Expr) -> str:
        number, rest = x.as_coeff_Mul()
        sign, number = ("-", -number) if number.is_extended_negative else ("", number)
        factors = [factor for factor in rest.as_ordered_factors() if factor is not sp.I]
        top, bottom = (number.p, number.q) if number.is_Rational else (number, 1)
        above = [self._print(sp.S(top))] * (top != 1)
        below = [self._print(sp.S(bottom))] * (bottom != 1)
        for factor in factors:
            if factor.is_Pow and factor.exp.is_Number and factor.exp.is_negative:
                flipped = sp.Pow(factor.base, -factor.exp, evaluate=False)
                below.append(self._operand(factor.base if factor.exp == -1 else flipped, "Mul"))
            else:
                above.append(self._operand(factor, "Mul"))
        if sp.I in x.args:
            unit = above.pop(0) if top != 1 else "1"
            above.append(f"{unit}i" if unit[0].isdigit() else f"{unit}*1i")
        if not below:
            return sign + "*".join(above)
        return f"{sign}{_grouped(above or ['1'])}/{_grouped(below)}"

    def _print_Pow(self, x: Expr, rational: bool = False) -> str:
        if x.exp.is_Number and x.exp.is_negative:
            return self._print_Mul(x)
        return f"{self._operand(x.base, 'Pow')}^{self._operand(x.exp, 'Pow')}"

    def _print_Relational(self, x: Expr) -> str:
        left, right = x.args[::-1] if ">" in x.rel_op else x.args
        return f"{self._print(left)} {_RELATIONS[x.rel_op]} {self._print(right)}"

    def _print_And(self, x: Expr) -> str:
        parts = sorted((self._print(part), isinstance(part, sp.Or)) for part in x.args)
        return " & ".join(f"({text})" if is_loose else text for text, is_loose in parts)

    def _print_Or(self, x: Expr) -> str:
        return " | ".join(sorted(map(self._print, x.args)))

    def _print_Not(self, x: Expr) -> str:
        return self._call("~", *x.args)

    def _print_Max(self, x: Expr) -> str:
        first, *rest = sp.ordered(x.args)
        return self._call(type(x).__name__.lower(), first, x.func(*rest))

    _print_Min = _print_Max

    def _print_Heaviside(self, x: Expr) -> str:
        return self._call("heaviside", x.args[0])

    def _print_DiracDelta(self, x: Expr) -> str:
        return self._call("dirac", *x.args[::-1])

    def _print_Derivative(self, x: Expr) -> str:
        return self._call("diff", x.expr, *x.variables)

    def _print_Subs(self, x: Expr) -> str:
        return self._call("subs", x.expr, *x.variables, *x.point)

    def _print_Limit(self, x: Expr) -> str:
        return self._call("limit", *x.args[:3])

    def _print_Integral(self, x: Expr) -> str:
        name = {sp.Integral: "int", sp.Sum: "symsum", sp.Product: "symprod"}[type(x)]
        inner = x.func(x.function, *x.limits[:-1]) if len(x.limits) > 1 else x.function
        return self._call(name, inner, *x.limits[-1])

    _print_Sum = _print_Product = _print_Integral

    def _print_Piecewise(self, x: Expr) -> str:
        return self._call("piecewise", *(part for pair in x.args for part in pair.args[::-1]))

    def _print_ComplexRootOf(self, x: Expr) -> str:
        z = sp.Symbol("z")
        return self._call("root", x.poly.as_expr(z), z, sp.Integer(x.index + 1))


def _grouped(factors: list[str]) -> str:
    return factors[0] if len(factors) == 1 else f"({'*'.join(factors)})"
