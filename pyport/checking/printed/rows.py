"""Printed text as rows of numbers, however wide the window was.

       1.0e+03 *
      Columns 1 through 2
        1.0000    0.0025
      Column 3
        0.0010

is one row, of 1000.0, 2.5 and 1.0, each good to a tenth.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from pyport.checking.causes import Doubt
from pyport.checking.numerals import NUMBER, Numeral, numerals_in
from pyport.checking.recording import Piece

_COLUMNS = re.compile(r"\s*Columns? (\d+)(?: (?:through|and) \d+)?:?\s*")
_SCALE = re.compile(r"\s*1\.0+e([-+]\d{1,3}) \*\s*")


@dataclass(eq=False)
class Row:
    text: str
    number: int = 0  # of its line in the text
    pieces: list[Piece] = field(default_factory=list)  # that printed it
    heading: str = ""  # the line of words before it
    scale: int = 0  # a power of ten
    follows_cut: bool = False  # rows before it may have been left out
    is_partial: bool = False  # and so may its own end
    doubt: Doubt | None = None
    is_optional: bool = False  # rounding decides how many such rows there are
    is_conditional: bool = False  # a solver's flag or counts decide whether it is printed
    counts: set[int] = field(default_factory=set)  # the places of a solver's counts and flags
    reach: list[float] | None = None  # how far rounding moves each number
    timings: set[int] = field(default_factory=set)  # the places of those that the clock moves

    @cached_property
    def numerals(self) -> list[Numeral]:
        return numerals_in(self.text, self.scale)

    @cached_property
    def frame(self) -> str:
        """What is left without its numbers and spaces."""
        return "".join(NUMBER.sub("#", self.text).split())

    @cached_property
    def words(self) -> str:
        own, above = (re.findall(r"[^\W\d]\w*", each) for each in (self.frame, self.heading))
        return " ".join(each for each in own or above if each not in "ij")


def rows_in(pieces: Iterable[Piece]) -> list[Row]:
    """The lines that are not blank. An empty piece, which marks a place, gets an empty row."""
    rows = _joined(list(_scaled(_lines(pieces))))
    return [row for row in rows if row.text.strip() or not row.number]


def _lines(pieces: Iterable[Piece]) -> Iterator[Row]:
    row, parts = Row("", 1), []
    for piece in pieces:
        if not piece.text:
            yield Row("", 0, [piece])
        for part in re.findall(r"[^\n]*\n|[^\n]+", piece.text):
            parts.append(part)
            row.pieces.append(piece)
            if part.endswith("\n"):
                row.text = "".join(parts)[:-1]
                yield row
                row, parts = Row("", row.number + 1), []
    row.text = "".join(parts)
    yield row


def _scaled(rows: Iterable[Row]) -> Iterator[Row]:
    """A common factor holds to the first blank line, unless more columns follow that."""
    scale, width, has_ended = 0, 0, False
    for row in rows:
        if found := _SCALE.fullmatch(row.text):
            scale, width, has_ended = int(found[1]), 0, False
            continue
        if not scale or not row.text.strip():
            has_ended = width > 0
        elif columns := _COLUMNS.fullmatch(row.text):
            scale *= not (width and columns[1] == "1")
            width, has_ended = 0, False
        else:
            count = len(NUMBER.findall(row.text))
            is_inside = not has_ended and width in (0, count) and not row.frame.strip("#+i")
            row.scale, width = (scale := scale * is_inside), count
        yield row


def _joined(rows: list[Row]) -> list[Row]:
    """Each later block of columns goes beside the first."""
    joined: list[Row] = []
    first: list[Row] = []
    waiting: list[Row] = []
    is_in_first = False
    for row in rows:
        if found := _COLUMNS.fullmatch(row.text):
            is_in_first = found[1] == "1"
            first, waiting = ([], []) if is_in_first else (first, first[::-1])
        elif waiting and row.text.strip():
            waiting.pop().text += f" {row.text}"
        else:
            joined.append(row)
            first += [row] * (is_in_first and bool(row.text.strip()))
    return joined
