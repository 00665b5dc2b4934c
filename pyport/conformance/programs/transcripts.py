"""Comparing what a program printed here with what it printed in Octave."""

import re
from decimal import Decimal
from itertools import zip_longest

from pyport.conformance.programs import doubts, leeway, releases
from pyport.conformance.programs.alignment import Pair, aligned
from pyport.conformance.programs.influence import Influence
from pyport.conformance.programs.outcome import Doubt, Extent, Outcome, Piece, Reason
from pyport.conformance.programs.rows import Row, rows_in
from pyport.conformance.rules import Rule, within_tolerance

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
        return _difference(number, mine, other)
    return None


def explained(
    ours: Outcome,
    theirs: Outcome,
    rule: Rule,
    influence: Influence,
    others: list[tuple[Outcome, bool]],
    stop: Doubt | None,
) -> tuple[str | None, set[Doubt]]:
    """The first difference that has no excuse, and the excuses that the rest need."""
    text = theirs.printed
    if stop and theirs.error is not None:  # perhaps in the middle of a line
        text = text[: text.rfind("\n") + 1]
    rows, their_rows = (
        doubts.doubted_rows(*doubts.doubts_on(ours, influence)),
        rows_in([Piece(text)]),
    )
    doubts.add_rounding(rows, (rows_in(run.pieces) for run, _ in others))
    for row in rows if releases.is_other(rule) else ():
        row.doubt = releases.LAYOUT if row.text.endswith("<class inline>") else row.doubt
    if stop and ours.error is not None:
        rows.append(Row("", doubt=stop))

    def fits(mine: Row, other: Row) -> bool:
        needed = _excuses(Pair(mine, other), rule)
        return needed is not None and all(
            each.extent < Extent.PATH or each.reason is Reason.RELEASE for each in needed
        )

    excuses: set[Doubt] = set()
    their_rows = [row for row in their_rows if row.text]
    for pair in aligned(rows, their_rows, fits, bool(stop) and theirs.error is not None):
        if (needed := _excuses(pair, rule)) is None:
            number = next(row.number for row in pair if row)
            mine, other = (f"{row.text}\n" if row else None for row in (pair.ours, pair.theirs))
            return _difference(number, mine, other), excuses
        excuses |= needed
    if not (excuses or stop) and releases.is_other(rule):  # blank lines, or where columns break
        excuses.add(releases.LAYOUT)
    return None, excuses


def _excuses(pair: Pair, rule: Rule) -> set[Doubt] | None:
    """None if the two rows differ for no good reason."""
    ours, theirs = pair.ours, pair.theirs
    if ours and theirs:
        if ours.text == theirs.text or (not rule.exact and _alike(ours.text, theirs.text)):
            return set()
        if ours.frame == theirs.frame and len(ours.numerals) == len(theirs.numerals):
            needed = {
                doubts.excuse_for_number(ours, place, b)
                for place, (a, b) in enumerate(zip(ours.numerals, theirs.numerals, strict=True))
                if doubts.distance(a, b) and (rule.exact or not _alike(a.text, b.text))
            }
            if needed and None not in needed:
                return set(filter(None, needed))
            if not needed and ours.doubt:  # the same numbers, laid out otherwise
                return {ours.doubt}
            if not needed and (any(ours.reach or ()) or releases.is_other(rule)):
                return {leeway.ROUNDING if any(ours.reach or ()) else releases.LAYOUT}
        plain = {releases.without_parentheses(row.text) for row in (ours, theirs)}
        if releases.is_other(rule) and "@(" in ours.text and len(plain) == 1:
            return {releases.LAYOUT}
    excuse = doubts.excuse_for_row(pair)
    return excuse and {excuse}


def _difference(number: int, ours: str | None, theirs: str | None) -> str:
    same = zip(ours or "", theirs or "", strict=False)
    column = next((i for i, (a, b) in enumerate(same) if a != b), None)
    if column is None:
        column = min(len(ours or ""), len(theirs or ""))
    shown = (_shown(line, column) for line in (ours, theirs))
    return "line {} differs\n  pyport: {}\n  Octave: {}".format(number, *shown)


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
