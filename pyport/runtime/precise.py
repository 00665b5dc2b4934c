"""Telling whether a computation is in doubles or at N digits."""

import sys
from collections.abc import Sequence
from typing import Any

from pyport.runtime import session
from pyport.runtime.lazy import NDArray
from pyport.runtime.storage import numeric
from pyport.runtime.values import DIAGONAL, DOUBLE, Element, Matrix, Value, as_matrix
from pyport.runtime.vpa import Vpa


class DigitsSetting:
    """What ``digits`` sets."""

    def __init__(self) -> None:
        run = session.current().precision
        self.digits: int = 32 if run is None else run.shown_digits


def digits_setting() -> DigitsSetting:
    return session.current().state(DigitsSetting)


def context_of(entries: list[Element]) -> Any:
    """The finest mpmath context among these entries, or None if all are doubles."""
    contexts = (x.context for x in entries if type(x) is Vpa)
    return max(contexts, key=lambda context: context.prec, default=None)


def numbers(value: Value, what: str) -> Matrix:
    """A value as a matrix to compute with: its entries are all doubles, or all of one precision.

    Without this, the square root of a double or a logical that stands among N-digit numbers
    would have 16 digits.
    """
    a = value if type(value) is Matrix else as_matrix(value, what)
    context = context_of(a.data) if Vpa in map(type, a.data) else session.current().precision
    if context is not None:
        return _raised(a, context)
    return a if a.kind is DOUBLE else Matrix(a.data[:], a.rows, a.cols)


def _raised(a: Matrix, context: Any) -> Matrix:
    data = [Vpa.of(x, context) for x in a.data]
    return Matrix(data, a.rows, a.cols, DOUBLE, DIAGONAL if a.form is DIAGONAL else None)


def is_precise(a: Matrix) -> bool:
    """Whether a result of `numbers` has N digits."""
    return bool(a.data) and type(a.data[0]) is Vpa


def alike(what: str, *values: Value) -> list[Matrix]:
    """`numbers` for several values, all brought to the finest precision among them."""
    matrices = [numbers(value, what) for value in values]
    if not any(map(is_precise, matrices)):
        return matrices
    context = context_of([x for a in matrices for x in a.data[:1]])
    return [_raised(a, context) for a in matrices]


def epsilon(sample: Element) -> Element:
    """The relative spacing of numbers of the sample's precision."""
    return Vpa(+sample.context.eps) if type(sample) is Vpa else sys.float_info.epsilon


def has_digits(value: Value) -> bool:
    return type(value) is Vpa or (type(value) is Matrix and Vpa in map(type, value.data))


def computable(value: Value, what: str) -> NDArray:
    """Like `numbers`, as an array of any class but logical."""
    if has_digits(value) or session.current().precision is not None:
        return numbers(value, what).to_numpy()
    array = numeric(value, what)
    return array.astype(float) if array.dtype.kind == "b" else array


def at_one_precision(what: str, *values: Value) -> Sequence[Value]:
    """The values as they are in doubles, and otherwise `alike`."""
    if session.current().precision is None and not any(map(has_digits, values)):
        return values
    return [a.unboxed() for a in alike(what, *values)]
