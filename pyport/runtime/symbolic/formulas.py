"""From text to expressions, and from expressions to handles, both by the engine's own parser."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

import sympy as sp

from pyport.errors import UnsupportedError
from pyport.runtime.calls.functions import Handle
from pyport.runtime.registry import builtins
from pyport.runtime.symbolic.exact import Expr
from pyport.runtime.symbolic.operators import Grid
from pyport.runtime.symbolic.printing import vectorized
from pyport.runtime.symbolic.value import Sym, as_sym, scalar
from pyport.runtime.values import Shape, Value, as_text, is_text, text

_NUMERAL = r"(?:\d+(?:\.(?![*/^\\])\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_CONSTANT = re.compile(rf"(?<![\w.])({_NUMERAL}(?!\w|\.\d)|pi\b)")
_FRACTION = re.compile(r"([-+]?\d+)/(0*[1-9]\d*)")
_NAMED = {"pi": sp.pi, "Inf": sp.oo, "inf": sp.oo, "NaN": sp.nan, "nan": sp.nan}
_MOST_DIGITS = 4000


def number_in(written: str) -> Expr | None:
    """A numeral or a fraction, exactly."""
    if len(written) > _MOST_DIGITS:
        return None
    if found := _FRACTION.fullmatch(written):
        return sp.Rational(int(found[1]), int(found[2]))
    if not re.fullmatch(rf"[-+]?{_NUMERAL}", written):
        return _NAMED.get(written)
    digits, _, tens = written.lower().partition("e")
    whole, _, decimals = digits.partition(".")
    if abs(scale := int(tens or 0) - len(decimals)) > _MOST_DIGITS:
        raise UnsupportedError(f"the exponent of {written} is too large for an exact number")
    return int(whole + decimals) * sp.Integer(10) ** scale


def from_text(formula: str) -> Sym:
    """Its names become symbols, and its numerals exact."""
    if (number := number_in(formula.strip())) is not None:
        return scalar(number)
    code = _CONSTANT.sub(r"sym('\1')", re.sub(r"(?<![<>~=!])=(?!=)", "==", formula))
    function = builtins()["inline"].one(text(code))
    symbols = (scalar(sp.Symbol(name)) for name in function.arguments)
    return as_sym(function.one(*symbols), "str2sym")


def read(value: Value, what: str) -> Sym:
    """A sym, numbers, or a formula in text, as older courses write it."""
    return from_text(as_text(value, what)) if is_text(value) else as_sym(value, what)


def as_function(grid: Grid, inputs: Sequence[str], parts: Mapping[Expr, str] = {}) -> Handle:
    """A handle that works in doubles. ``parts`` has the code for a symbol that is no input."""
    return handle_for(inputs, code_for(grid, parts))


def handle_for(inputs: Sequence[str], code: str) -> Handle:
    return derived(builtins()["str2func"].one(text(f"@({','.join(inputs)}){code}")))


class _Derived(str):
    is_derived = True


def derived(handle: Handle) -> Handle:
    """Marks its text as one that no source file holds."""
    handle.text = _Derived(handle.source())
    return handle


def code_for(grid: Grid, parts: Mapping[Expr, str] = {}) -> str:
    return _code(tuple(grid.data), grid.shape, tuple(parts.items()))


@lru_cache(maxsize=256)
def _code(entries: tuple[Expr, ...], shape: Shape, parts: tuple[tuple[Expr, str], ...]) -> str:
    codes = [vectorized(x, dict(parts)) for x in entries]
    if len(codes) == 1:
        return codes[0]
    if 1 in shape:
        return f"[{(';' if shape[1] == 1 else ',').join(codes)}]"
    return f"reshape([{','.join(codes)}],{shape[0]},{shape[1]})"
