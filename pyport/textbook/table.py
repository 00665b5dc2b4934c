"""A table of results, before it has a format."""

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

from mpmath import nstr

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


def cell(value: Any) -> Cell:
    """A count, a double, an N-digit number or a vector of them, as a cell."""
    if hasattr(value, "__len__"):
        return [cell(item) for item in value]
    if isinstance(value, int):
        return value
    if isinstance(value, float):
        return float(value)
    # Zeros are dropped only from a number that ends there, such as 0.25.
    ends = nstr(value, value.digits) == nstr(value, 2 * value.digits)
    return nstr(value, value.digits, strip_zeros=ends, min_fixed=-5)


def verdicts(tables: Iterable[Table], key: str = "match") -> list[bool]:
    """Whether each printed figure in the tables is reproduced, or each other check passed."""
    matches = (row.get(key) for table in tables for row in table.rows)
    return [match for match in matches if isinstance(match, bool)]
