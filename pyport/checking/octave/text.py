"""Comparing what a program printed here with what it printed in Octave."""

import re
from dataclasses import replace
from itertools import zip_longest

from pyport.checking.causes import ROUNDING, Doubt, Extent, Reason
from pyport.checking.engine.subject import Reruns
from pyport.checking.numerals import NUMBER, Numeral, numerals_in
from pyport.checking.octave import releases
from pyport.checking.octave.rules import Rule, within_tolerance
from pyport.checking.printed import doubts
from pyport.checking.printed.alignment import Pair, aligned
from pyport.checking.printed.influence import Influence
from pyport.checking.printed.rows import Row, rows_in
from pyport.checking.recording import Piece, Recording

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


def as_far_as_both_got(ours: Recording, theirs: Recording) -> tuple[Recording, Recording]:
    """Where a run is out of time, both texts end with the last line that it finished."""
    counts = [run.text.count("\n") for run in (ours, theirs) if run.timed_out]
    if not counts:
        return ours, theirs
    return _first_lines(ours, min(counts)), _first_lines(theirs, min(counts))


def _first_lines(run: Recording, count: int) -> Recording:
    kept = []
    for piece in run.printed:
        if count <= 0:
            break
        kept.append(piece._replace(value="".join(_lines(piece.text)[:count])))
        count -= piece.text.count("\n")
    return replace(run, printed=kept)


def explained(
    ours: Recording,
    theirs: Recording,
    rule: Rule,
    influence: Influence,
    reruns: Reruns,
    stop: Doubt | None,
) -> tuple[str | None, set[Doubt]]:
    """The first difference that has no excuse, and the excuses that the rest need."""
    text = theirs.text
    if stop and theirs.error is not None:  # perhaps in the middle of a line
        text = text[: text.rfind("\n") + 1]
    rows, their_rows = (
        doubts.doubted_rows(*doubts.doubts_on(ours, influence)),
        rows_in([Piece(text)]),
    )
    doubts.add_rounding(rows, (rows_in(run.printed) for run, _ in reruns.rounded))
    doubts.add_counts(rows, (rows_in(run.printed) for run in reruns.altered))
    for row in rows if releases.is_other(rule) else ():
        row.doubt = releases.LAYOUT if row.text.endswith("<class inline>") else row.doubt
    if stop and ours.is_cut:
        rows.append(Row("", doubt=stop))

    def fits(mine: Row, other: Row) -> bool:
        needed = _excuses(Pair(mine, other), rule)
        return needed is not None and all(
            each.extent < Extent.PATH or each.reason is Reason.RELEASE for each in needed
        )

    excuses: set[Doubt] = set()
    their_rows = [row for row in their_rows if row.text]
    for pair in aligned(rows, their_rows, fits, bool(stop) and theirs.is_cut):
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
                if a.distance_to(b) and (rule.exact or not _close(a, b))
            }
            if needed and None not in needed:
                return set(filter(None, needed))
            if not needed and ours.doubt:  # the same numbers, laid out otherwise
                return {ours.doubt}
            if not needed and (any(ours.reach or ()) or releases.is_other(rule)):
                return {ROUNDING if any(ours.reach or ()) else releases.LAYOUT}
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
    mine, other = numerals_in(ours), numerals_in(theirs)
    if mine == other or len(mine) != len(other):
        return False
    words = ([each.strip(" ") for each in NUMBER.split(line)] for line in (ours, theirs))
    return next(words) == next(words) and all(map(_close, mine, other))


def _close(ours: Numeral, theirs: Numeral) -> bool:
    if ours.text == theirs.text or within_tolerance(float(ours.value), float(theirs.value)):
        return True
    # A whole number has no unit, so a count must be equal.
    unit = min(ours.unit, theirs.unit)
    return bool(unit) and abs(ours.value - theirs.value) <= unit


def _shown(line: str | None, column: int) -> str:
    if line is None:
        return "(nothing more)"
    start, stop = max(0, column - _REACH), column + _REACH
    return f"{'...' * (start > 0)}{line[start:stop]!r}{'...' * (stop < len(line))}"
