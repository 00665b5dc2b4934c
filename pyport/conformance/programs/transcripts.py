"""Comparing what a program printed here with what it printed in Octave."""

import re
from decimal import Decimal
from itertools import zip_longest

from pyport.conformance.rules import within_tolerance

_NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d{1,3})?)")
_REACH = 60  # characters shown on each side of a difference


def first_difference(ours: str, theirs: str, exact: bool) -> str | None:
    """The first line that differs, shown from both sides.

    Under the tolerance a number may differ by that and by its rounding for print, and the
    spaces that align it may differ too.
    """
    pairs = zip_longest(_lines(ours), _lines(theirs))
    for number, (mine, other) in enumerate(pairs, 1):
        if mine == other or (not exact and mine and other and _alike(mine, other)):
            continue
        same = zip(mine or "", other or "", strict=False)
        column = next((i for i, (a, b) in enumerate(same) if a != b), None)
        if column is None:
            column = min(len(mine or ""), len(other or ""))
        return (
            f"line {number} differs\n"
            f"  pyport: {_shown(mine, column)}\n  Octave: {_shown(other, column)}"
        )
    return None


def line_count(text: str) -> int:
    return len(_lines(text))


def _lines(text: str) -> list[str]:
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def _alike(ours: str, theirs: str) -> bool:
    mine, other = _NUMBER.split(ours), _NUMBER.split(theirs)
    if mine[1::2] == other[1::2] or len(mine) != len(other):
        return False
    words = all(a.strip(" ") == b.strip(" ") for a, b in zip(mine[::2], other[::2], strict=True))
    return words and all(map(_close, mine[1::2], other[1::2]))


def _close(ours: str, theirs: str) -> bool:
    if ours == theirs or within_tolerance(float(ours), float(theirs)):
        return True
    if "." not in ours or "." not in theirs:  # a count
        return False
    a, b = Decimal(ours), Decimal(theirs)
    last_place = min(int(a.as_tuple().exponent), int(b.as_tuple().exponent))
    return abs(a - b) <= Decimal(1).scaleb(last_place)


def _shown(line: str | None, column: int) -> str:
    if line is None:
        return "(nothing more)"
    start, stop = max(0, column - _REACH), column + _REACH
    return f"{'...' * (start > 0)}{line[start:stop]!r}{'...' * (stop < len(line))}"
