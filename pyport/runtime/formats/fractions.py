"""The continued fractions behind ``rat``, ``rats`` and ``format rat``."""

import math


def expansion(x: float, tolerance: float) -> tuple[list[int], int, int]:
    """The terms, and the first fraction that they give within the tolerance of a finite x.

    >>> expansion(math.pi, 1e-6)
    ([3, 7, 16], 355, 113)
    """
    terms: list[int] = []
    (top, last_top), (bottom, last_bottom), rest = (1, 0), (0, 1), x
    while True:
        term = int(math.copysign(math.floor(abs(rest) + 0.5), rest))
        terms.append(term)
        top, last_top = term * top + last_top, top
        bottom, last_bottom = term * bottom + last_bottom, bottom
        rest -= term
        is_near = abs(top / bottom - x) <= max(tolerance, math.ulp(x))
        if not rest or is_near or not math.isfinite(rest := 1 / rest):
            return terms, top if bottom > 0 else -top, abs(bottom)


def fraction_text(x: float, tolerance: float, longest: int) -> str:
    """Such as -1/3; or a star, if it would be too long."""
    if not math.isfinite(x):
        return "0/0" if x != x else "1/0" if x > 0 else "-1/0"
    _, top, bottom = expansion(x, tolerance)
    spelled = f"{top}/{bottom}".removesuffix("/1")
    return spelled if len(spelled) <= longest else "*"


def on_the_bar(fraction: str, before: int, after: int) -> str:
    """Padded so that the bars of a column stand one above another."""
    top, bar, bottom = fraction.partition("/")
    return top.rjust(before) + (bar + bottom).ljust(after + 1)
