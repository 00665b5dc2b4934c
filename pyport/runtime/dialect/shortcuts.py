"""The commonest cases of a few helpers, written out in the compiled code to spare a call.

    x[1] ** 2   →   (t ** 2.0 if type(t := …) is float and -1e150 < t < 1e150 else _mpower(t, 2.0))

Each takes compiled operands, evaluates them once and in order, and falls back on the helper.
"""

import ast
from typing import Any

from pyport.runtime.dialect.build import helper, load, store, template
from pyport.runtime.dialect.symbols import Symbols
from pyport.runtime.values import LIST_LIMIT

_MOST = 100  # in one function: they double its size, and a long one would be slow to compile


class Shortcuts:
    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._left = _MOST if symbols.scope.context is None else 0

    def _written(self, source: str, **parts: Any) -> ast.expr:
        self._left -= 1
        return template(source, **parts)[0].value  # type: ignore[attr-defined]

    def _held(self, value: ast.expr) -> tuple[ast.expr, ast.expr]:
        """The value, and a way to have it again."""
        name = self._symbols.temporary()
        return ast.NamedExpr(store(name), value), load(name)

    def value(self, name: ast.expr) -> ast.expr:
        """A variable that is named like a function, as a loop's ``i`` is."""
        if not self._left:
            return helper("value_of", name)
        return self._written("x if _type(x) is _float else _value_of(x)", x=name)

    def power(self, base: ast.expr, exponent: ast.expr) -> ast.expr:
        if not self._left or getattr(exponent, "value", None) not in (2.0, 3.0, 4.0):
            return helper("mpower", base, exponent)
        first, again = self._held(base)
        source = "x ** n if _type(first) is _float and low < x < high else _mpower(x, n)"
        return self._written(source, first=first, x=again, n=exponent, low=-1e75, high=1e75)

    def quotient(self, left: ast.expr, right: ast.expr) -> ast.expr:
        if not self._left:
            return helper("divide", left, right)
        divisor, y = self._held(right)
        if isinstance(left, ast.Constant):
            source = "x / y if _type(divisor) is _float and y else _divide(x, y)"
            return self._written(source, x=left, divisor=divisor, y=y)
        dividend, x = self._held(left)
        source = "x / y if _type(dividend) is _type(divisor) is _float and y else _divide(x, y)"
        return self._written(source, dividend=dividend, divisor=divisor, x=x, y=y)

    def subscript(self, label: str, owner: ast.expr, index: ast.expr) -> ast.expr:
        """``x(i)``, which is often a fixed entry of a short vector."""
        position: Any = index.value if isinstance(index, ast.Constant) else None
        is_fixed = type(position) is float and position in range(1, LIST_LIMIT + 1)
        if is_fixed and self._left and self._is_steady(owner):
            source = (
                "x.data[k] if _type(x) is _Matrix and x.kind is _DOUBLE and _len(x.data) > k "
                "else _paren1(label, x, i)"
            )
            return self._written(source, x=owner, k=int(position) - 1, label=label, i=index)
        return helper("paren1", label, owner, index)

    def step(self, start: ast.expr, operator: ast.operator, product: ast.expr) -> ast.expr:
        """``x + t * d``, where x and d are variables."""
        match product:
            case ast.BinOp(length, ast.Mult(), d) if self._left:
                if self._is_steady(start) and self._is_steady(d):
                    first, again = self._held(length)
                    name, sign = (
                        ("forward", "+") if isinstance(operator, ast.Add) else ("back", "-")
                    )
                    source = (
                        f"_step_{name}(x, t, d) if first is not None and _type(d) is _Matrix "
                        f"else x {sign} t * d"
                    )
                    return self._written(source, x=start, first=first, t=again, d=d)
        return ast.BinOp(start, operator, product)

    def comparison(self, left: ast.expr, operator: ast.cmpop, right: ast.expr) -> ast.expr:
        """``norm(g) < tol`` seldom needs the norm to its last bit."""
        match left:
            case ast.Call(ast.Attribute(ast.Name("norm") as norm, "one"), [vector]) if self._left:
                is_simple = isinstance(right, ast.Constant) or self._is_steady(right)
                if (
                    is_simple
                    and self._symbols.builtin(norm)
                    and not isinstance(vector, ast.Starred)
                ):
                    left = helper("norm_beside", norm, vector, right)
        return ast.Compare(left, [operator], [right])

    def lent(self, operand: ast.expr) -> ast.expr:
        """Arithmetic keeps nothing of an operand, so a part of a variable may be a view of it."""
        match operand:
            case ast.Call(ast.Name("_span" | "_paren2"), [_, x, *_]) if self._is_steady(x):
                operand.args.append(ast.Constant(True))
        return operand

    def _is_steady(self, node: ast.expr) -> bool:
        """Whether this is a variable that no call can change, so it may be read at any time."""
        return isinstance(node, ast.Name) and node.id not in self._symbols.volatile


def stretched(subscript: ast.expr) -> ast.expr:
    """A compiled ``a:b`` need not be made into an array just to pick entries."""
    match subscript:
        case ast.Call(ast.Name("_colon"), bounds):
            return helper("stretch" if len(bounds) == 2 else "stride", *bounds)
    return subscript


def is_single(subscript: ast.expr) -> bool:
    """Whether this compiled subscript may well be one number."""
    match subscript:
        case ast.Starred() | ast.Name("_COLON") | ast.Call(ast.Name("_colon")):
            return False
    return True
