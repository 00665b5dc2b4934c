"""Telling whether a computation is in doubles or at N digits."""

import sys
from typing import Any

from pyport.errors import UnsupportedError
from pyport.runtime import session
from pyport.runtime.values import DOUBLE, Element, Matrix, Value, as_matrix
from pyport.runtime.vpa import Vpa


def context_of(*lists: list[Element]) -> Any:
    """The finest mpmath context among these entries, or None if all are doubles."""
    finest = None
    for entries in lists:
        if Vpa in map(type, entries):
            for context in {x.context for x in entries if type(x) is Vpa}:
                if finest is None or context.prec > finest.prec:
                    finest = context
    return finest


def numbers(value: Value, what: str) -> Matrix:
    """A value as a matrix to compute with: its entries are all doubles, or all of one precision.

    Without this, the square root of a double or a logical that stands among N-digit numbers
    would have 16 digits.
    """
    a = as_matrix(value, what)
    context = context_of(a.data) or session.current().precision
    if context is not None:
        return Matrix([Vpa.of(x, context) for x in a.data], a.rows, a.cols, DOUBLE, a.form)
    return a if a.kind is DOUBLE else Matrix(a.data[:], a.rows, a.cols)


def alike(what: str, *values: Value) -> list[Matrix]:
    """`numbers` for several values, all brought to the finest precision among them."""
    matrices = [numbers(value, what) for value in values]
    context = context_of(*(a.data for a in matrices))
    if context is None:
        return matrices
    return [
        Matrix([Vpa.of(x, context) for x in a.data], a.rows, a.cols, DOUBLE, a.form)
        for a in matrices
    ]


def doubles(value: Value, what: str) -> Matrix:
    """The argument of a built-in that has no N-digit form."""
    a = numbers(value, what)
    if a.data and type(a.data[0]) is Vpa:
        raise UnsupportedError(f"{what} is not supported at N digits: it works in doubles only")
    return a


def epsilon(sample: Element) -> Element:
    """The relative spacing of numbers of the sample's precision."""
    return Vpa(+sample.context.eps) if type(sample) is Vpa else sys.float_info.epsilon
