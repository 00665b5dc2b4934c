"""Variable precision"""

import math
import re
from fractions import Fraction
from typing import Any

from pyport.arithmetic import MAX_DIGITS
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.library.numeric.arguments import mapped
from pyport.runtime.registry import builtin
from pyport.runtime.values import Element, Value, as_int, as_matrix, as_text, is_text
from pyport.runtime.vpa import Vpa, precision

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,8})?"
_WRITTEN = re.compile(rf"([-+]?)\s*({_DECIMAL}|pi|Inf|inf|NaN|nan)(?:\s*/\s*({_DECIMAL}))?")
_TYPED_DIGITS = 12  # a double with no more digits than this was written as a decimal
_MODEST = 1000  # the largest denominator tried; a chance match is then about one in 10^9


class _Setting:
    def __init__(self) -> None:
        run = session.current().precision
        self.digits = 32 if run is None else run.shown_digits


def _digits(count: Value, name: str) -> int:
    wanted = as_int(count, f"{name}: the number of digits")
    if not 1 <= wanted <= MAX_DIGITS:
        raise MatlabError(f"{name}: the number of digits must be between 1 and {MAX_DIGITS}")
    run = session.current().precision
    if run is not None and wanted > run.shown_digits:
        raise UnsupportedError(
            f"{name} asks for {wanted} digits in a run at {run.shown_digits}: "
            f"run it with --digits {wanted}, or without --digits"
        )
    return wanted


@builtin()
def digits(count: Value = None, *, nargout: int = 1) -> Value:
    setting = session.current().state(_Setting)
    before = setting.digits
    if count is not None:
        setting.digits = _digits(count, "digits")
    return float(before) if nargout or count is None else None


@builtin()
def vpa(x: Value, count: Value = None) -> Value:
    run = session.current()
    shown = run.state(_Setting).digits if count is None else _digits(count, "vpa")
    context = precision(shown) if run.precision is None else precision(shown, run.precision.prec)
    if is_text(x):
        return Vpa(_from_text(as_text(x, "vpa: the text"), context))
    return mapped(lambda entry: _from_number(entry, context), as_matrix(x, "vpa"))


def _from_text(written: str, context: Any) -> Any:
    found = _WRITTEN.fullmatch(written.strip())
    if found is None or (found[3] and not context.mpf(found[3])):
        raise UnsupportedError(
            f"vpa('{written}') is not supported: the text must be a number, pi or a fraction"
        )
    number = +context.pi if found[2] == "pi" else context.mpf(found[2].lower())
    return (-number if found[1] == "-" else number) / context.mpf(found[3] or 1)


def _modest_fraction(x: float) -> Fraction:
    return Fraction(x).limit_denominator(_MODEST)


def _from_number(x: Element, context: Any) -> Vpa:
    """As in MATLAB, a double that is p/q, pπ/q or √(p/q) for modest p and q stands for that."""
    if (
        type(x) is Vpa
        or not 1 / _MODEST <= abs(x) <= _MODEST
        or float(f"{x:.{_TYPED_DIGITS}g}") == x
    ):
        return Vpa.of(x, context)
    size = abs(x)
    for fraction, meaning in (
        (_modest_fraction(size), lambda ratio: ratio),
        (_modest_fraction(size / math.pi), lambda ratio: ratio * context.pi),
        (_modest_fraction(size * size), context.sqrt),
    ):
        exact = meaning(context.mpf(fraction.numerator) / fraction.denominator)
        if fraction.numerator <= _MODEST**2 and abs(float(exact) - size) <= math.ulp(size):
            return Vpa(exact if x > 0 else -exact)
    return Vpa.of(x, context)
