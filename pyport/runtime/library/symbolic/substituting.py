"""Substitution, and handles from expressions"""

import sympy as sp
from sympy.core.function import AppliedUndef

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.calls.functions import Handle
from pyport.runtime.calls.scope import caller_variables
from pyport.runtime.library.numeric.arguments import option
from pyport.runtime.registry import builtin
from pyport.runtime.symbolic.exact import Expr
from pyport.runtime.symbolic.formulas import code_for, handle_for, read
from pyport.runtime.symbolic.operators import Grid, mapped
from pyport.runtime.symbolic.value import Sym, as_sym, scalar
from pyport.runtime.symbolic.variables import alphabetical, main_variable, variables_in
from pyport.runtime.values import Cell, Struct, Value, dimensions, is_text


@builtin()
def subs(f: Value, old: Value = None, new: Value = None) -> Sym:
    f = read(f, "subs")
    if old is None or (new is None and type(old) is Struct):
        known = caller_variables() if old is None else old.fields
        pairs = [(x, read(known[x.name], "subs").grid) for x in f.symbols if x.name in known]
    elif new is None:
        pairs = _pairs(scalar(main_variable(f)), old)
    else:
        pairs = _pairs(old, new)
    targets = [x for x, _ in pairs]
    if not all(x.is_Symbol or isinstance(x, AppliedUndef) for x in targets):
        # A part such as x*y may stand inside a longer product, where only SymPy finds it.
        marks = {x: sp.Dummy() for x in targets}
        f = Sym(mapped(lambda x: x.subs(list(marks.items())), f.grid), f.arguments)
        targets = [marks[x] for x in targets]
    result = f.at(targets, [grid for _, grid in pairs])
    result.arguments = f.arguments
    return result


def _pairs(old: Value, new: Value) -> list[tuple[Expr, Grid]]:
    """Each thing to replace, with its value or its array of values."""
    if type(new) is Cell and len(new.data) == 1:
        return _pairs(old, new.data[0])
    if type(old) is Cell and type(new) is Cell and len(old.data) == len(new.data):
        return [pair for each in zip(old.data, new.data, strict=True) for pair in _pairs(*each)]
    targets = [
        x
        for item in (old.data if type(old) is Cell else [old])
        for x in read(item, "subs").grid.data
    ]
    if type(new) is Cell:
        values = [read(item, "subs").grid for item in new.data]
    else:
        grid = read(new, "subs").grid
        values = [grid] if len(targets) == 1 else [Grid([x], 1, 1) for x in grid.data]
    if len(values) != len(targets):
        raise MatlabError(
            f"subs: {len(targets)} things to replace need as many values, not {dimensions(new)}",
            "symbolic:subs:InconsistentSizes",
        )
    return list(zip(targets, values, strict=True))


@builtin()
def matlabFunction(*args: Value) -> Handle:
    count = next((k for k, arg in enumerate(args) if is_text(arg)), len(args))
    outputs = [as_sym(arg, "matlabFunction") for arg in args[:count]]
    if not outputs or (len(args) - count) % 2:
        raise MatlabError("matlabFunction: give expressions, then options in pairs")
    symbols = frozenset().union(*(f.symbols for f in outputs))
    own = outputs[0].arguments
    inputs = [scalar(x) for x in (*own, *alphabetical(symbols - set(own)))]
    for name, value in zip(args[count::2], args[count + 1 :: 2], strict=True):
        if option(name, "matlabFunction", "vars", "optimize", "outputs") == "vars":
            is_grouped = type(value) is Cell
            inputs = value.data if is_grouped else list(map(scalar, variables_in(value, "Vars")))
    names, parts = _inputs(inputs)
    if missing := alphabetical(symbols - parts.keys()):
        raise MatlabError(f"matlabFunction: 'Vars' must include the variable {missing[0].name}")
    if any(x.has(sp.Piecewise) for f in outputs for x in f.grid.data):
        raise UnsupportedError("matlabFunction of a piecewise expression is not supported")
    codes = [code_for(f.grid, parts) for f in outputs]
    return handle_for(names, codes[0] if len(codes) == 1 else f"deal({','.join(codes)})")


def _inputs(groups: list[Value]) -> tuple[list[str], dict[Expr, str]]:
    """The handle's inputs, and the code for each symbol: a vector of them is one input."""
    names: list[str] = []
    parts: dict[Expr, str] = {}
    for place, group in enumerate(groups, 1):
        symbols = variables_in(group, "matlabFunction: 'Vars'")
        names.append(symbols[0].name if len(symbols) == 1 else f"in{place}")
        rows, cols = group.shape
        form = (
            ""
            if len(symbols) == 1
            else "({},:)"
            if cols == 1
            else "(:,{})"
            if rows == 1
            else "({})"
        )
        parts |= {x: names[-1] + form.format(k) for k, x in enumerate(symbols, 1)}
    return names, parts
