"""Our printed rows, each with the ways in which a witness's may rightly differ from it."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from pyport.checking.causes import COUNT_MARGIN, ROUNDING, ROUNDING_MARGIN, Doubt, Extent, Reason
from pyport.checking.numerals import Numeral
from pyport.checking.printed.alignment import Pair, is_free
from pyport.checking.printed.influence import Influence
from pyport.checking.printed.rows import Row, rows_in
from pyport.checking.recording import Piece, Place, Recording

_LAST_BITS = 8  # in units of the last place: about one in the sixteenth digit
_Key = tuple[int, Place, int]  # the statement that printed a row, and which of its rows


def doubted_rows(pieces: list[Piece], doubts: dict[int, Doubt]) -> list[Row]:
    """``doubts`` is by the identity of each piece."""
    rows = rows_in(pieces)
    for row in rows:
        row.doubt = max(filter(None, (doubts.get(id(p)) for p in row.pieces)), default=None)
    return rows


def doubts_on(run: Recording, influence: Influence) -> tuple[list[Piece], dict[int, Doubt]]:
    """The pieces, with an empty one wherever the witness alone may print, and their doubts."""
    first: dict[Reason, int] = {}
    for mark, place in run.marks.items():
        first.setdefault(mark.reason, place)
    pieces: list[Piece] = []
    doubts: dict[int, Doubt] = {}
    last_line = 0
    for place, piece in enumerate([*run.printed, Piece("", 2**31)]):
        for line, steering in influence.steered.items():
            if last_line < line <= piece.line and place >= first[steering.reason]:
                pieces.append(Piece("", line))
                doubts[id(pieces[-1])] = steering
        last_line = piece.line
        doubt = influence.on_line(piece.line)
        if doubt and (echoed := re.match(r"\s*(\w+) =", piece.text)):
            doubt = max(doubt, influence.variables.get(echoed[1]) or doubt)
        if doubt and piece.is_from_solver:
            doubts[id(piece)] = doubt._replace(extent=Extent.ALL, tolerance=0)
        elif doubt and place >= first[doubt.reason]:
            doubts[id(piece)] = doubt
        if piece.text or id(piece) in doubts:
            pieces.append(piece)
    return pieces, doubts


def counterparts(rows: list[Row], others: list[Row]) -> Iterator[tuple[Row, Row | None, bool]]:
    """Each row, what another run printed in its stead, and whether that printed as many such."""
    ours, theirs = dict(_keyed(rows)), dict(_keyed(others))
    counts, other_counts = (Counter(key[:2] for key in keys) for keys in (ours, theirs))
    for key, row in ours.items():
        other = theirs.get(key)
        same = other if other and other.frame == row.frame else None
        yield row, same, counts[key[:2]] == other_counts[key[:2]]


def add_rounding(rows: list[Row], runs: Iterable[list[Row]]) -> None:
    """Note how far the rows of runs that rounded otherwise are from these."""
    for row, other, is_as_many in (each for run in runs for each in counterparts(rows, run)):
        row.is_optional |= not is_as_many
        if other is None:
            row.doubt = row.doubt if is_free(row) else ROUNDING
            continue
        moves = map(Numeral.distance_to, row.numerals, other.numerals)
        row.reach = list(map(max, moves, row.reach or [0.0] * len(row.numerals)))
    # A matrix's error is that of its worst entry. Its rows are printed in one piece.
    for _, group in groupby(rows, lambda row: id(row.pieces[0])):
        if len(matrix := [row for row in group if row.reach and not row.frame.strip("#")]) > 1:
            worst = max(each for row in matrix for each in row.reach or ())
            for row in matrix:
                row.reach = [worst] * len(row.numerals) if math.isfinite(worst) else row.reach


def add_counts(rows: list[Row], runs: Iterable[list[Row]]) -> None:
    """Note what changed in the rows of runs whose solvers gave other counts, or other flags."""
    for row, other, _ in (each for run in runs for each in counterparts(rows, run)):
        if other is None:
            row.is_conditional = row.doubt is not None
            continue
        pairs = enumerate(zip(row.numerals, other.numerals, strict=True))
        row.counts |= {place for place, (a, b) in pairs if a.text != b.text}


def _keyed(rows: Iterable[Row]) -> Iterator[tuple[_Key, Row]]:
    seen: Counter[tuple[int, Place]] = Counter()
    for row in rows:
        if row.text:
            site = row.pieces[0].line, row.pieces[0].place
            seen[site] += 1
            yield (*site, seen[site]), row


def excuse_for_number(row: Row, place: int, theirs: Numeral) -> Doubt | None:
    """Why this number of ours may be unlike theirs."""
    ours = row.numerals[place]
    apart = max(ours.distance_to(theirs) - float(max(ours.unit, theirs.unit)), 0)
    are_whole = not (ours.unit or theirs.unit)
    if place in row.timings:
        return Doubt(Extent.ALL, Reason.CLOCK, "the clock")
    if row.doubt and row.doubt.reason is Reason.SOLVER:
        if place in row.counts:
            return row.doubt._replace(extent=Extent.ALL)
        if apart <= row.doubt.of_solver(abs(float(ours.value))):
            return row.doubt._replace(extent=Extent.ANSWER)
    if is_free(row):
        return row.doubt
    margin = COUNT_MARGIN if are_whole else ROUNDING_MARGIN
    if not (row.reach and any(row.reach)):
        return None
    if row.reach[place]:
        is_rounding = apart <= margin * row.reach[place]
    else:  # by luck the runs left this one be, where they moved its neighbours
        is_rounding = ours.distance_to(theirs) <= _LAST_BITS * math.ulp(float(ours.value))
    return ROUNDING._replace(extent=Extent.ANSWER) if is_rounding else None


def excuse_for_row(pair: Pair) -> Doubt | None:
    """Why a row may have no like on the other side."""
    row = pair.ours or pair.beside
    if row is None:
        return None
    if is_free(row):
        return row.doubt
    if row.is_conditional and row.doubt and not (pair.theirs and pair.theirs.frame == row.frame):
        return row.doubt._replace(extent=Extent.ALL)
    return ROUNDING if row.is_optional and not (pair.ours and pair.theirs) else None
