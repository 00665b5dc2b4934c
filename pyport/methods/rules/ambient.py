"""The arithmetic for a rule whose functions return mpfs of their own accord."""

from collections.abc import Callable
from typing import Any, Self

from mpmath import mp

from pyport.arithmetic import DOUBLES, Arithmetic
from pyport.arithmetic.digits import Digits


class _AsMpmathIsSet(Digits):
    """No digits were promised, so there are no guard digits and no watch for doubles."""

    def __enter__(self) -> Self:
        self.eps = +mp.eps
        return self

    def __exit__(self, *error: object) -> None:
        return None

    def watch(self, function: Callable[..., Any], name: str) -> Callable[..., Any]:
        return function

    call = Arithmetic.call


def ambient() -> Arithmetic:
    return _AsMpmathIsSet(mp.dps) if mp.prec > 53 else DOUBLES
