"""Which variables an operation is about, and in what order."""

from collections.abc import Iterable

import sympy as sp

from pyport.errors import MatlabError
from pyport.runtime.calls.names import is_identifier
from pyport.runtime.symbolic.exact import Expr
from pyport.runtime.symbolic.value import Sym
from pyport.runtime.values import Cell, Value, as_text, described, is_text


def symbol_named(name: str, what: str) -> Expr:
    if not is_identifier(name):
        raise MatlabError(f"{what}: {name!r} cannot be a variable's name")
    return sp.Symbol(name)


def alphabetical(symbols: Iterable[Expr]) -> list[Expr]:
    return sorted(symbols, key=lambda symbol: symbol.name)


def nearest_x(symbols: Iterable[Expr], count: int) -> list[Expr]:
    """MATLAB prefers x, y, w, z, v and so on, and small letters to capitals."""

    def distance(symbol: Expr) -> tuple[bool, int, bool, str]:
        offset = ord(symbol.name[0].lower()) - ord("x")
        return symbol.name[0].isupper(), abs(offset), offset < 0, symbol.name

    return alphabetical(sorted(symbols, key=distance)[:count])


def all_variables(f: Sym) -> list[Expr]:
    return list(f.arguments) or alphabetical(f.symbols)


def main_variable(f: Sym) -> Expr:
    return (f.arguments or nearest_x(f.symbols, 1) or [sp.Symbol("x")])[0]


def is_variables(value: Value) -> bool:
    return type(value) is Sym and all(x.is_Symbol for x in value.grid.data)


def variables_in(value: Value, what: str) -> list[Expr]:
    """From symbols, a name, or a cell of those."""
    if type(value) is Cell:
        return [symbol for item in value.data for symbol in variables_in(item, what)]
    if is_text(value):
        return [symbol_named(as_text(value, what), what)]
    if not is_variables(value):
        given = value.text()[:60] if type(value) is Sym else described(value)
        raise MatlabError(f"{what}: expected symbolic variables, not {given}")
    return list(value.grid.data)


def one_variable(value: Value, what: str) -> Expr:
    found = variables_in(value, what)
    if len(found) != 1:
        raise MatlabError(f"{what}: expected one symbolic variable, not {len(found)}")
    return found[0]


def chosen_variables(f: Sym, given: Value, what: str) -> list[Expr]:
    return all_variables(f) if given is None else variables_in(given, what)
