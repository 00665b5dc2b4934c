"""A table of results, before it has a format."""

import math
import sys
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from mpmath import libmp

# A number of more digits than a double holds is text, so that JSON loses none of them.
Cell: TypeAlias = str | int | float | bool | list[Any] | None


class Table(NamedTuple):
    """``columns`` maps a key, for JSON and CSV, to a heading, for readers.

    A row's ``match`` says whether it reproduces a printed figure. It is None or absent where
    there is nothing to compare. ``agrees`` is the same for the checks on the paper and the theory.
    """

    name: str
    title: str
    columns: dict[str, str]
    rows: list[dict[str, Cell]]
    note: str = ""


class _Rounded(float):
    """A double of few digits: a number in JSON, and elsewhere printed with just those digits."""

    text: str

    def __str__(self) -> str:
        return self.text


def cell(value: Any, show: int | None = None) -> Cell:
    """A count, a double, an N-digit number or a vector of them, to at most ``show`` digits."""
    if value is None or isinstance(value, int | str):
        return value
    if hasattr(value, "__len__"):
        return [cell(item, show) for item in value]
    if value != value or abs(value) == math.inf:  # JSON has no such numbers
        return "NaN" if value != value else "Inf" if value > 0 else "-Inf"
    if not isinstance(value, float):
        return _numeral(value._mpf_, min(value.digits, show or value.digits), value.digits)
    if show is None or show >= len(Decimal(repr(float(value))).normalize().as_tuple().digits):
        return float(value)
    text = _numeral(libmp.from_float(value), show, sys.float_info.dig)
    rounded = _Rounded(text)
    rounded.text = text
    return rounded


def _numeral(raw: Any, digits: int, computed: int) -> str:
    # Zeros are dropped only from a number that ends there, such as 0.25.
    ends = libmp.to_str(raw, digits) == libmp.to_str(raw, 2 * computed)
    return libmp.to_str(raw, digits, strip_zeros=ends, min_fixed=-5)


def verdicts(tables: Iterable[Table], key: str = "match") -> list[bool]:
    """Whether each printed figure in the tables is reproduced, or each other check passed."""
    matches = (row.get(key) for table in tables for row in table.rows)
    return [match for match in matches if isinstance(match, bool)]


def precision(digits: int | None) -> str:
    return "in doubles" if digits is None else f"at {digits} digits"
