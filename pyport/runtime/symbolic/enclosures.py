"""The numerical value of an expression, correctly rounded.

    nearest_doubles((x**2 - sp.exp(x),), {x: sp.Rational(1, 10)})   →   [-1.0951709180756477]

The expressions are flattened once into steps of mpmath's interval arithmetic. If both ends of a
result round to one double, that is the answer; if not, the steps run again with more bits. What
intervals cannot settle, such as a complex number or an exact zero, is left to SymPy.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import sympy as sp
from mpmath import libmp
from mpmath.libmp import libmpi

from pyport.runtime.symbolic.exact import Expr

Interval: TypeAlias = tuple[Any, Any]
_Step: TypeAlias = Callable[..., Interval]  # takes its operands, then the number of bits

_BITS = 96, 320, 2400
_LARGEST_ARGUMENT = 2**14  # in bits; exp or sin of anything larger would not finish


class _Unsettled(Exception):
    pass


class Held(sp.AtomicExpr):  # type: ignore[misc]
    """An exact number that SymPy is not to look into.

    Newton's method on exact numbers nests each iterate in the next several times over. SymPy
    would walk that as a tree, in exponential time, whenever it asked for a sign.
    """

    __slots__ = ("enclosures", "expression")
    is_number = is_commutative = is_real = True

    def __new__(cls, expression: Expr) -> "Held":
        self = super().__new__(cls)
        self.expression, self.enclosures = expression, {}
        return self

    def __getnewargs__(self) -> tuple[Expr]:
        return (self.expression,)

    def _hashable_content(self) -> tuple[Expr]:
        return (self.expression,)

    def sort_key(self, order: object = None) -> Any:
        return sp.Symbol(repr(nearest_doubles((self,), {}))).sort_key()

    def _sympystr(self, printer: Any) -> str:
        return f"({printer.doprint(self.expression)})"

    def _eval_evalf(self, bits: int) -> Expr:
        for low, high in _narrowing(self, bits):
            width = libmp.mpf_shift(libmp.mpf_sub(high, low, 20), bits)
            if libmp.mpf_le(width, libmp.mpf_abs(low)):
                return sp.Float(low, precision=max(bits, 4))
        return self.expression._eval_evalf(bits)

    def enclosure(self, bits: int) -> Interval:
        if bits not in self.enclosures:
            self.enclosures[bits] = _program((self.expression,)).run({}, bits)[0]
        return self.enclosures[bits]


def held(number: Expr) -> Expr:
    """As a `Held`, if it is surely real."""
    wrapped = Held(number)
    return wrapped if any(_narrowing(wrapped, 0)) else number


def released(expression: Expr) -> Expr:
    """Without any `Held`, for algebra that must see inside."""
    inner = {number: released(number.expression) for number in expression.atoms(Held)}
    return expression.xreplace(inner) if inner else expression


def nearest_doubles(
    expressions: tuple[Expr, ...], point: Mapping[Expr, Expr]
) -> list[float] | None:
    """None where intervals cannot tell."""
    for bits in _BITS:
        try:
            intervals = _program(expressions).run(point, bits)
        except _Unsettled:
            continue
        lows = [libmp.to_float(low, rnd="n") + 0.0 for low, _ in intervals]
        if lows == [libmp.to_float(high, rnd="n") for _, high in intervals]:
            return lows
    return None


def sign_of(number: Expr) -> int | None:
    """None where intervals cannot tell."""
    for low, high in _narrowing(number, 0):
        if libmp.mpf_sign(low) == libmp.mpf_sign(high):
            return libmp.mpf_sign(low)
    return None


def _narrowing(number: Expr, extra_bits: int) -> Iterator[Interval]:
    for bits in _BITS:
        try:
            yield _program((number,)).run({}, bits + extra_bits // 64 * 64)[0]
        except _Unsettled:
            continue


class _Program:
    """Each distinct subexpression has one slot, filled after those of its operands."""

    def __init__(self, expressions: tuple[Expr, ...]) -> None:
        self._slots: dict[Expr, int] = {}
        self._constants: list[tuple[int, Expr]] = []
        self._symbols: list[tuple[int, Expr]] = []
        self._steps: list[tuple[int, _Step, list[int]]] = []
        self._starts: dict[int, list[Any]] = {}
        self._results = list(map(self._slot, expressions))

    def _slot(self, node: Expr) -> int:
        if node not in self._slots:
            step, operands = _step_for(node)
            inputs = list(map(self._slot, operands))
            slot = self._slots[node] = len(self._slots)
            if step is not None:
                self._steps.append((slot, step, inputs))
            else:
                (self._symbols if node.is_Symbol else self._constants).append((slot, node))
        return self._slots[node]

    def run(self, point: Mapping[Expr, Expr], bits: int) -> list[Interval]:
        if bits not in self._starts:
            start: list[Any] = [None] * len(self._slots)
            for slot, constant in self._constants:
                start[slot] = _leaf(constant, bits)
            self._starts[bits] = start
        values = self._starts[bits][:]
        for slot, symbol in self._symbols:
            if (number := point.get(symbol)) is None:
                raise _Unsettled
            is_plain = number.is_Rational
            values[slot] = _leaf(number, bits) if is_plain else _program((number,)).run({}, bits)[0]
        for slot, step, inputs in self._steps:
            values[slot] = step(*[values[at] for at in inputs], bits)
        return [values[slot] for slot in self._results]


_program = lru_cache(maxsize=512)(_Program)


def _leaf(number: Expr, bits: int) -> Interval:
    if number.is_Rational:
        p, q = number.p, number.q
        if q & (q - 1) == 0 and p.bit_length() <= bits:
            point = libmp.from_man_exp(p, 1 - q.bit_length())
            return point, point
        return libmp.from_rational(p, q, bits, "f"), libmp.from_rational(p, q, bits, "c")
    if number.is_Float:
        return number._mpf_, number._mpf_
    if number is sp.pi:
        return libmpi.mpi_pi(bits)
    if number is sp.E:
        return libmpi.mpi_exp((libmp.fone, libmp.fone), bits)
    if type(number) is Held:
        return number.enclosure(bits)
    raise _Unsettled


def _step_for(node: Expr) -> tuple[_Step | None, tuple[Expr, ...]]:
    if node.is_Pow and node.exp.is_Integer:
        n = int(node.exp)
        return lambda x, bits: libmpi.mpi_pow_int(x if n > 0 else _nonzero(x), n, bits), (
            node.base,
        )
    if node.is_Pow and node.exp is sp.S.Half:
        return lambda x, bits: libmpi.mpi_sqrt(_positive(x), bits), (node.base,)
    step = _STEPS.get(type(node))
    return step, node.args if step else ()


def _nonzero(x: Interval) -> Interval:
    if libmp.mpf_sign(x[0]) * libmp.mpf_sign(x[1]) <= 0:
        raise _Unsettled
    return x


def _positive(x: Interval) -> Interval:
    if libmp.mpf_sign(x[0]) <= 0:
        raise _Unsettled
    return x


def _moderate(x: Interval) -> Interval:
    if any(exponent + length > _LARGEST_ARGUMENT for _, _, exponent, length in x):
        raise _Unsettled
    return x


def _folded(combine: _Step) -> _Step:
    def step(*args: Any) -> Interval:
        if len(args) == 3:
            return combine(*args)
        return reduce(lambda x, y: combine(x, y, args[-1]), args[:-1])

    return step


def _exp(x: Interval, bits: int) -> Interval:
    return libmpi.mpi_exp(_moderate(x), bits)


def _log(x: Interval, bits: int) -> Interval:
    return libmpi.mpi_log(_positive(x), bits)


def _tan(x: Interval, bits: int) -> Interval:
    cosine, sine = libmpi.mpi_cos_sin(_moderate(x), bits)
    return libmpi.mpi_div(sine, _nonzero(cosine), bits)


_STEPS: dict[type, _Step] = {
    sp.Add: _folded(libmpi.mpi_add),
    sp.Mul: _folded(libmpi.mpi_mul),
    sp.Pow: lambda x, y, bits: _exp(libmpi.mpi_mul(y, _log(x, bits), bits), bits),
    sp.exp: _exp,
    sp.log: _log,
    sp.sin: lambda x, bits: libmpi.mpi_sin(_moderate(x), bits),
    sp.cos: lambda x, bits: libmpi.mpi_cos(_moderate(x), bits),
    sp.tan: _tan,
    sp.atan: libmpi.mpi_atan,
    sp.Abs: libmpi.mpi_abs,
    sp.sign: lambda x, bits: (libmp.from_int(libmp.mpf_sign(_nonzero(x)[0])),) * 2,
    sp.conjugate: lambda x, bits: x,
    sp.re: lambda x, bits: x,
}
