"""Holding the numbers that a program prints against those that MATLAB printed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from pyport.conformance.programs import doubts, saved, stand_ins
from pyport.conformance.programs.alignment import Pair, aligned
from pyport.conformance.programs.copies import Subject
from pyport.conformance.programs.influence import influence_of
from pyport.conformance.programs.outcome import Doubt, Extent, Outcome, Piece, Reason, Standing
from pyport.conformance.programs.rows import Numeral, Row, rows_in
from pyport.conformance.programs.saved import Passage, Saved
from pyport.matlab.syntax import nodes

_SHORT_DIGITS = 5  # format short g drops zeros, so its 5 stands for 5.0000


@dataclass
class Tally:
    matching: int = 0
    different: int = 0
    excused: Counter[Doubt] = field(default_factory=Counter)
    unreached: int = 0  # since pyport had stopped
    outdated: int = 0  # shown by a statement that has since been given a semicolon
    after_solver: int = 0  # of the differences
    differences: list[str] = field(default_factory=list)

    @property
    def close(self) -> int:
        """Compared, and within what a solver or rounding allows."""
        return sum(count for doubt, count in self.excused.items() if doubt.extent < Extent.PATH)

    @property
    def compared(self) -> int:
        return self.matching + self.close + self.different


@dataclass
class Finding:
    ours: Outcome
    saved: Saved
    tally: Tally
    is_from_other_code: bool

    @property
    def has_stopped_early(self) -> bool:
        is_shared = self.saved.error_line in (0, self.ours.error_line)
        return self.ours.error is not None and (not is_shared or self.tally.unreached > 0)

    @property
    def standing(self) -> Standing | Reason:
        if self.tally.differences:
            return Standing.MISMATCH
        if self.has_stopped_early or not self.tally.compared:
            return Standing.NOT_VERIFIED
        reasons = {doubt.reason for doubt in self.tally.excused} - {Reason.CLOCK}
        return max(reasons, default=Standing.AGREES)


def against(subject: Subject, record: Saved) -> Finding:
    ours = subject.in_pyport()
    judge = _Judge(subject, ours, record)
    if judge.is_timed and (timed := subject.again(clock=stand_ins.OTHER)):
        judge.timed = timed
    tally = judge.tally()
    if tally.differences:
        # MATLAB has a BLAS and a C library of its own, so its last bits are never promised.
        judge.rounded = [run for run, _ in subject.rounded_otherwise(ours)]
        tally = judge.tally()
    is_other = record.source is not None and _code(record.source) != _code(subject.tree.source.text)
    return Finding(ours, record, tally, is_other)


def _code(source: str) -> list[str]:
    lines = ("".join(line.partition("%")[0].split()) for line in source.split("\n"))
    return [line for line in lines if line and line.isascii()]


class _Judge:
    def __init__(self, subject: Subject, ours: Outcome, record: Saved) -> None:
        def doubts_from(*reasons: Reason) -> tuple[list[Piece], dict[int, Doubt]]:
            marks = {mark: at for mark, at in ours.marks.items() if mark.reason in reasons}
            influence = influence_of(marks, subject.tree, subject.scripts)
            return doubts.doubts_on(replace(ours, marks=marks), influence)

        self._pieces, self._doubts = doubts_from(Reason.SOLVER, Reason.CHANCE)
        self._timed_pieces, self._timed_doubts = doubts_from(Reason.CLOCK)
        self._ours, self._record = ours, record
        self._statements = subject.tree.statements
        self._is_own = record.path == subject.main
        self.is_timed = bool(self._timed_doubts)
        self.timed: Outcome | None = None
        self.rounded: list[Outcome] = []

    def tally(self) -> Tally:
        """A live script's outputs are sought at their lines, and any others in order."""
        passages = self._record.passages
        if not (self._is_own and passages and all(passage.lines for passage in passages)):
            return self._tally([self._record.as_one])
        return self._tally(passages)

    def _tally(self, passages: list[Passage]) -> Tally:
        total = Tally()
        for passage in passages:
            ours, (theirs, ends_in_cut) = self._rows(passage), saved.rows_of(passage)
            if not ours and theirs and self._is_silenced(passage.lines, theirs[0].words):
                total.outdated += sum(len(row.numerals) for row in theirs)
                continue
            stop = self._ours.error_line if self._ours.error is not None else None
            has_stopped = stop is not None and (
                not passage.lines or not ours or stop in passage.lines
            )
            where = f"line {min(passage.lines)}" if passage.lines else ""
            tally = _counted(list(aligned(ours, theirs, _fits, ends_in_cut)), where, has_stopped)
            if tally.differences and not self.rounded:  # perhaps only the lines break elsewhere
                pairs = aligned(list(_singly(ours)), list(_singly(theirs)), _fits, ends_in_cut)
                if not (other := _counted(list(pairs), where, has_stopped)).differences:
                    tally = other
            for name, count in vars(tally).items():
                vars(total)[name] += count
        return total

    def _is_silenced(self, lines: set[int], name: str) -> bool:
        return any(
            isinstance(node, nodes.Assign)
            and node.line in lines
            and not node.shown
            and name in map(nodes.root_name, node.targets)
            for node in nodes.walk(self._statements)
        )

    def _rows(self, passage: Passage) -> list[Row]:
        def within(pieces: list[Piece]) -> list[Piece]:
            return [piece for piece in pieces if not passage.lines or piece.line in passage.lines]

        def rows_from(run: Outcome) -> list[Row]:
            return saved.numbered(rows_in(within(run.pieces)))[0]

        rows, _ = saved.numbered(doubts.doubted_rows(within(self._pieces), self._doubts))
        doubts.add_rounding(rows, map(rows_from, self.rounded))
        others = rows_from(self.timed) if self.timed else []
        for row, other, _ in doubts.counterparts(rows, others) if self.is_timed else ():
            if any(id(piece) in self._timed_doubts for piece in row.pieces):
                row.timings = {
                    place
                    for place, numeral in enumerate(row.numerals)
                    if other is None or other.numerals[place].text != numeral.text
                }
        return rows


def _singly(rows: list[Row]) -> Iterator[Row]:
    for row in rows:
        if not row.numerals:
            yield row
        for place, numeral in enumerate(row.numerals):
            single = replace(row, follows_cut=row.follows_cut and not place, is_partial=False)
            single.timings = {0} if place in row.timings else set()
            single.numerals = [numeral]
            yield single


def _is_same(ours: Numeral, theirs: Numeral) -> bool:
    """Whether one number, rounded for print, could give both."""
    if not (ours.value.is_finite() and theirs.value.is_finite()):
        return ours.text == theirs.text
    unit = theirs.unit
    if not unit and ours.unit and theirs.value:
        unit = Decimal(1).scaleb(min(theirs.value.adjusted() + 1 - _SHORT_DIGITS, 0))
    return ours.value == theirs.value or 2 * abs(ours.value - theirs.value) < ours.unit + unit


def _is_comparable(ours: Row, theirs: Row) -> bool:
    surplus = len(ours.numerals) - len(theirs.numerals)
    return surplus == 0 or (surplus > 0 and theirs.is_partial)


def _unlike(ours: Row, theirs: Row) -> Iterator[tuple[int, Doubt | None]]:
    """The place of each number that differs, with its excuse."""
    for place, numeral in enumerate(theirs.numerals):
        is_chopped = theirs.is_partial and theirs.text.endswith(numeral.text) and numeral.unit
        is_last = place == len(theirs.numerals) - 1
        if is_chopped and is_last and ours.numerals[place].text.startswith(numeral.text):
            continue
        if place in ours.timings or not _is_same(ours.numerals[place], numeral):
            yield place, doubts.excuse_for_number(ours, place, numeral)


def _fits(ours: Row, theirs: Row) -> bool:
    """Only a close number counts here: one that may be anything says nothing of where it is."""
    return _is_comparable(ours, theirs) and all(
        excuse and (excuse.extent < Extent.PATH or excuse.reason is Reason.CLOCK)
        for _, excuse in _unlike(ours, theirs)
    )


def _counted(pairs: list[Pair], where: str, has_stopped: bool) -> Tally:
    tally = Tally()
    while has_stopped and pairs and pairs[-1].ours is None:
        last = pairs.pop().theirs
        tally.unreached += len(last.numerals) if last else 0
    for pair in pairs:
        ours, theirs = pair.ours, pair.theirs
        count = len(theirs.numerals) if theirs else 0
        if ours and theirs and _is_comparable(ours, theirs):
            unlike = list(_unlike(ours, theirs))
            tally.matching += count - len(unlike)
            tally.excused.update(excuse for _, excuse in unlike if excuse)
            wrong = [place for place, excuse in unlike if not excuse]
            tally.different += len(wrong)
            if not wrong:
                continue
            mine, other = (row.numerals[wrong[0]].text for row in (ours, theirs))
            problem = f"MATLAB has {other} where pyport has {mine}"
        elif excuse := doubts.excuse_for_row(pair):
            tally.excused[excuse._replace(extent=Extent.ALL)] += count
            continue
        else:
            tally.different += count
            problem = "the numbers are not as many"
        tally.after_solver += bool(ours and ours.doubt)
        place = where or (f"line {theirs.number} of the output" if theirs else "further on")
        tally.differences.append(
            f"{place}: {problem}\n  MATLAB: {_shown(theirs)}\n  pyport: {_shown(ours)}"
        )
    return tally


def _shown(row: Row | None) -> str:
    if row is None:
        return "(nothing)"
    name = row.heading if row.heading.rstrip().endswith("=") else ""
    text = " ".join(f"{name} {row.text}".split())
    return repr(text[:150]) + "..." * (len(text) > 150)
