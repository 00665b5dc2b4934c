"""MATLAB's meaning for single expressions, where SymPy's differs or would not finish."""

from collections.abc import Callable
from itertools import islice
from typing import Any

import sympy as sp
from sympy.logic.boolalg import BooleanAtom, BooleanFunction

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.symbolic.enclosures import held, nearest_doubles, released, sign_of
from pyport.runtime.symbolic.exact import Expr
from pyport.runtime.symbolic.printing import brief

GUARD_DIGITS = 8  # what vpa keeps beyond the digits that it shows
_MOST_BITS = 3_400_000  # a million digits, where one gcd takes seconds and cannot be interrupted
_MOST_NODES = 60  # in a number that SymPy still sees whole
_FACTORED_BITS = 400  # SymPy looks for factors in whatever it takes a root of
_SWOLLEN = (
    "an exact number has grown past a million digits; in a loop, "
    "round the iterate with double() or vpa()"
)


def is_condition(x: Expr) -> bool:
    return x.is_Relational or isinstance(x, BooleanFunction | BooleanAtom)


def _bits(number: Expr) -> int:
    return max(number.p.bit_length(), number.q.bit_length())


def tamed(x: Expr) -> Expr:
    """A result, kept from swelling."""
    if x.is_Rational:
        if _bits(x) > _MOST_BITS:
            raise UnsupportedError(_SWOLLEN)
    elif x.is_number and any(True for _ in islice(sp.preorder_traversal(x), _MOST_NODES, None)):
        return held(x)
    return x


def power(base: Expr, exponent: Expr) -> Expr:
    if base is sp.S.Zero and exponent.is_negative:
        return sp.oo
    factor = base.as_coeff_Mul()[0]
    if factor.is_Rational and exponent.is_Rational and abs(factor) not in (0, 1):
        if _bits(factor) * abs(exponent.p) > 2 * _MOST_BITS * exponent.q:
            raise UnsupportedError(_SWOLLEN)
        is_costly = exponent.q > 1000 or (exponent.q > 1 and _bits(factor) > _FACTORED_BITS)
        if is_costly and base.is_number and base.is_positive:
            return _root(base, exponent)
    return base**exponent


def _root(base: Expr, exponent: Expr) -> Expr:
    if base.is_Rational and exponent.q <= 1000:
        (p, is_whole), (q, is_also) = (sp.integer_nthroot(n, exponent.q) for n in (base.p, base.q))
        if is_whole and is_also:
            return sp.Rational(p, q) ** exponent.p
    return held(sp.Pow(base, exponent, evaluate=False))


def divide(a: Expr, b: Expr) -> Expr:
    return a * sp.oo if b.is_Number and b.is_zero else a / b


def applied(function: Callable[..., Expr], *args: Expr) -> Expr:
    """MATLAB has no complex infinity: log(0) is -Inf, and tan(pi/2) is Inf."""
    if function is sp.Abs and args[0].is_number and (sign := sign_of(args[0])) is not None:
        return sign * args[0]
    result = function(*args)
    if result is sp.zoo:
        return -sp.oo if function is sp.log else sp.oo
    return sp.nan if isinstance(result, sp.AccumBounds) else result


def substituted(x: Expr, done: dict[Expr, Expr]) -> Expr:
    """With the keys of ``done`` replaced, all at once. It gains each part that is rebuilt."""
    if x in done:
        return done[x]
    if not x.args or isinstance(x, sp.CRootOf):
        return x
    if isinstance(x, sp.Derivative | sp.Integral | sp.Sum | sp.Product | sp.Limit | sp.Subs):
        pairs = {old: new for old, new in done.items() if old.is_Symbol}
        inner = {
            old: new for old, new in done.items() if isinstance(old, sp.core.function.AppliedUndef)
        }
        return (x.subs(inner).doit() if inner else x).subs(pairs, simultaneous=True)
    if isinstance(x, sp.Piecewise):
        return _chosen(x, done)
    args = [substituted(arg, done) for arg in x.args]
    if all(new is old for new, old in zip(args, x.args, strict=True)):
        result = x
    elif x.is_Pow:
        if args[0].is_Number and args[0].is_zero and args[1].is_negative:
            raise MatlabError("Division by zero.", "symbolic:kernel:DivisionByZero")
        result = power(*args)
    elif is_condition(x):
        result = x.func(*args, evaluate=False)
    else:
        result = applied(x.func, *args)
    done[x] = result
    return result


def _chosen(x: Expr, done: dict[Expr, Expr]) -> Expr:
    """A branch that does not apply is not evaluated, since it may divide by zero."""
    kept = []
    for value, written in x.args:
        condition = substituted(written, done)
        if condition.free_symbols:
            kept.append((substituted(value, done), condition))
        elif holds(condition):
            return sp.Piecewise(*kept, (substituted(value, done), True))
    return sp.Piecewise(*kept) if kept else sp.nan


def holds(x: Expr) -> bool:
    """``logical(x)``. Between expressions in symbols, == asks if they are written alike."""
    if isinstance(x, BooleanAtom):
        return bool(x)
    if isinstance(x, sp.And | sp.Or):
        return (all if isinstance(x, sp.And) else any)(map(holds, x.args))
    if isinstance(x, sp.Not):
        return not holds(x.args[0])
    if not x.is_Relational:
        if x.free_symbols or x is sp.nan:
            raise _undecided(x)
        return not are_equal(x, sp.S.Zero)
    if isinstance(x, sp.Eq | sp.Ne):
        return are_equal(*x.args) == isinstance(x, sp.Eq)
    if sp.nan in x.args:
        return False
    return compared(x.lts, x.gts, x) < (0 if isinstance(x, sp.Lt | sp.Gt) else 1)


def are_equal(a: Expr, b: Expr) -> bool:
    if a == b:
        return a is not sp.nan
    if not (a.is_number and b.is_number) or not (gap := a - b).is_finite:
        return False
    sign = sign_of(gap)
    return approximated(gap, 20) == 0 if sign is None else sign == 0


def compared(a: Expr, b: Expr, whole: Expr = None) -> int:
    """The sign of a - b."""
    if a.is_Rational and b.is_Rational:
        left, right = a.p * b.q, b.p * a.q
        return (left > right) - (left < right)
    gap = sp.S.Zero if a == b else a - b
    if gap.is_number and (sign := sign_of(gap)) is not None:
        return sign
    if gap.is_number and (value := approximated(gap, 20)).is_extended_real:
        return int(sp.sign(value))
    raise _undecided(sp.Lt(a, b, evaluate=False) if whole is None else whole)


def _undecided(x: Expr) -> MatlabError:
    advice = "give its symbols values with subs, or use isAlways"
    return MatlabError(
        f"cannot tell whether {brief(x)} is true: {advice if x.free_symbols else 'it is not real'}",
        "symbolic:sym:logical:LogicalUndefined",
    )


def approximated(x: Expr, digits: int) -> Expr:
    """``evalf``, but a part that has no correct digit even at a thousand more is zero."""
    # A complex root's evalf bisects, which takes seconds.
    x = x.xreplace({root: root.eval_approx(digits + 20) for root in x.atoms(sp.CRootOf)})
    value = x.evalf(digits, maxn=digits + 1000)
    if value.is_Add or value.is_Mul or value.is_Float:
        noise = {part: sp.S.Zero for part in value.atoms(sp.Float) if part._prec <= 1}
        return value.xreplace(noise)
    return value


def to_number(x: Expr, what: str) -> Any:
    """The nearest float or complex number."""
    if x.is_Rational and _bits(x) < 1000:
        return x.p / x.q
    if is_condition(x):
        return float(holds(x))
    if (found := nearest_doubles((x,), {})) is not None:
        return found[0]
    parts = evaluated(x, 40, what).as_real_imag()
    real, imaginary = (float(part) + 0.0 for part in parts)
    return complex(real, imaginary) if imaginary and real == real else real


def evaluated(x: Expr, digits: int, what: str) -> Expr:
    """As a real or complex Float, or an error that says why not."""
    if x.free_symbols:
        names = ", ".join(sorted(symbol.name for symbol in x.free_symbols))
        raise MatlabError(
            f"{what}: {brief(x)} is not a number; give {names} a value with subs first",
            "symbolic:double:cantconvert",
        )
    value = approximated(x, digits)
    if value is sp.zoo:
        return sp.oo
    if not all(part.is_Number for part in value.as_real_imag()):
        raise UnsupportedError(f"{what}: SymPy finds no numerical value for {brief(released(x))}")
    return value


def rounded(x: Expr, digits: int) -> Expr:
    """``vpa``. Whole exponents stay exact, so that a polynomial remains one."""
    if is_condition(x):
        return x.func(*(rounded(arg, digits) for arg in x.args), evaluate=False) if x.args else x
    if x.is_number:
        return approximated(x, digits + GUARD_DIGITS)
    if x.is_Pow and x.exp.is_Rational:
        return rounded(x.base, digits) ** x.exp
    if x.is_Mul and x.args[0] == -1:
        return -rounded(-x, digits)
    if x.is_Add or x.is_Mul or (x.is_Function and not isinstance(x, sp.Piecewise)) or x.is_Pow:
        return x.func(*(rounded(arg, digits) for arg in x.args))
    return x.evalf(digits + GUARD_DIGITS)
