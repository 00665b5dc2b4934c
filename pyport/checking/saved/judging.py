"""Comparing what a program prints with what MATLAB printed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from pyport.checking.causes import ROUNDING, VERDICTS, Doubt, Extent, Reason
from pyport.checking.engine.subject import Reruns, Subject
from pyport.checking.numerals import Numeral
from pyport.checking.printed import doubts
from pyport.checking.printed.alignment import Pair, aligned, is_free
from pyport.checking.printed.influence import influence_of
from pyport.checking.printed.rows import Row, rows_in
from pyport.checking.recording import Piece, Recording
from pyport.checking.saved import reading as saved
from pyport.checking.saved.reading import Passage, Saved
from pyport.checking.saved.words import unlike_words
from pyport.checking.verdicts import Verdict, counted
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
    one_sided: list[str] = field(default_factory=list)  # rows and words that only one side has

    @property
    def close(self) -> int:
        """Compared, and within what a solver or rounding allows."""
        return sum(count for doubt, count in self.excused.items() if doubt.extent < Extent.PATH)

    @property
    def compared(self) -> int:
        return self.matching + self.close + self.different


@dataclass
class SavedFinding:
    ours: Recording
    saved: Saved
    tally: Tally
    is_from_other_code: bool
    excuses: list[Doubt]

    @property
    def has_stopped_early(self) -> bool:
        is_shared = self.saved.error_line in (0, self.ours.error_line)
        return self.ours.error is not None and (not is_shared or self.tally.unreached > 0)

    @property
    def verdict(self) -> Verdict:
        if self.tally.differences:
            return Verdict.DIFFERENT
        if self.has_stopped_early or not self.tally.compared:
            return Verdict.UNCHECKED
        least = Verdict.SAME_IN_PART if self.tally.one_sided else Verdict.SAME
        return max([least, *(VERDICTS[doubt.reason] for doubt in self.excuses)])


def against(subject: Subject, record: Saved) -> SavedFinding:
    ours = subject.in_pyport()
    judge = _Judge(subject, ours, record)
    if judge.is_timed:
        judge.timed = subject.again(has_other_clock=True)
    tally = judge.tally()
    if tally.differences and ours.has_solved:
        judge.reruns = Reruns(altered=subject.with_solvers_altered(ours))
        tally = judge.tally()
    if tally.differences:
        # MATLAB has a BLAS and a C library of its own, so its last bits are never promised.
        judge.reruns = judge.reruns._replace(rounded=subject.rounded_otherwise(ours))
        tally = judge.tally()
    excuses = list(tally.excused)
    if ours.timed_out:
        excuses.append(Doubt(Extent.ALL, Reason.TIME, subject.out_of_time("pyport")))
    is_other = record.source is not None and _code(record.source) != _code(subject.tree.source.text)
    return SavedFinding(ours, record, tally, is_other, excuses)


def _code(source: str) -> list[str]:
    lines = ("".join(line.partition("%")[0].split()) for line in source.split("\n"))
    return [line for line in lines if line and line.isascii()]


class _Judge:
    def __init__(self, subject: Subject, ours: Recording, record: Saved) -> None:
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
        self.timed: Recording | None = None
        self.reruns = Reruns()

    def tally(self) -> Tally:
        """A live script's outputs are sought at their lines, and any others in order."""
        passages = self._record.passages
        if not (self._is_own and passages and all(passage.lines for passage in passages)):
            return self._tally([self._record.as_one])
        return self._tally(passages)

    def _tally(self, passages: list[Passage]) -> Tally:
        total = Tally()
        for passage in passages:
            for name, count in vars(self._of_passage(passage)).items():
                vars(total)[name] += count
        return total

    def _of_passage(self, passage: Passage) -> Tally:
        every_row, ours = self._rows(passage)
        theirs, ends_in_cut = saved.rows_of(passage)
        if not ours and theirs and self._is_silenced(passage.lines, theirs[0].words):
            return Tally(outdated=sum(len(row.numerals) for row in theirs))
        is_excerpt, begins_in_cut = not passage.lines, bool(theirs and theirs[0].follows_cut)
        if is_excerpt and theirs:  # pasted text may begin and end anywhere
            theirs[0].follows_cut = True
        has_stopped = self._ours.timed_out or (
            self._ours.is_cut and (is_excerpt or not ours or self._ours.error_line in passage.lines)
        )
        where = f"line {min(passage.lines)}" if passage.lines else ""
        pairs = list(aligned(ours, theirs, _fits, ends_in_cut or is_excerpt))
        tally = _counted(list(pairs), where, has_stopped)
        if tally.differences and not self.reruns.rounded:  # perhaps only the lines break elsewhere
            singles = list(_singly(ours)), list(_singly(theirs))
            other_pairs = list(aligned(*singles, _fits, ends_in_cut or is_excerpt))
            if not (other := _counted(list(other_pairs), where, has_stopped)).differences:
                tally, pairs = other, other_pairs
        if is_excerpt:
            _add_extra_rows(tally, ours, pairs, begins_in_cut, ends_in_cut)
        if not (has_stopped or self._record.error_line is not None):
            for line, mine, other_words in unlike_words(every_row, passage.rows, pairs):
                _add_words(tally, where or f"line {line} of the output", mine, other_words)
        return tally

    def _is_silenced(self, lines: set[int], name: str) -> bool:
        return any(
            isinstance(node, nodes.Assign)
            and node.line in lines
            and not node.shown
            and name in map(nodes.root_name, node.targets)
            for node in nodes.walk(self._statements)
        )

    def _rows(self, passage: Passage) -> tuple[list[Row], list[Row]]:
        """All of ours, and those that hold numbers."""

        def within(pieces: list[Piece]) -> list[Piece]:
            return [piece for piece in pieces if not passage.lines or piece.line in passage.lines]

        def rows_from(run: Recording) -> list[Row]:
            return saved.numbered(rows_in(within(run.printed)))[0]

        every_row = doubts.doubted_rows(within(self._pieces), self._doubts)
        doubts.add_counts(every_row, (rows_in(within(run.printed)) for run in self.reruns.altered))
        rows, _ = saved.numbered(every_row)
        doubts.add_rounding(rows, (rows_from(run) for run, _ in self.reruns.rounded))
        doubts.add_counts(rows, map(rows_from, self.reruns.altered))
        others = rows_from(self.timed) if self.timed else []
        for row, other, _ in doubts.counterparts(rows, others) if self.is_timed else ():
            if any(id(piece) in self._timed_doubts for piece in row.pieces):
                row.timings = {
                    place
                    for place, numeral in enumerate(row.numerals)
                    if other is None or other.numerals[place].text != numeral.text
                }
        return every_row, rows


def _add_extra_rows(
    tally: Tally, ours: list[Row], pairs: list[Pair], begins_in_cut: bool, ends_in_cut: bool
) -> None:
    """Our rows before and after all of theirs, unless the text shows that it was cut there."""
    paired = [(pair.ours, pair.theirs) for pair in pairs if pair.ours and pair.theirs]
    if not paired:
        return
    met = [pair.ours.number for pair in pairs if pair.ours]
    firm = [row for row in ours if row.text and not (is_free(row) or row.is_conditional)]
    before = [row for row in firm if row.number < min(met) and not begins_in_cut]
    after = [row for row in firm if row.number > max(met) and not ends_in_cut]
    last, their_last = paired[-1]
    goes_on = after and after[0].pieces[0].place == last.pieces[0].place
    if goes_on and after[0].is_optional:
        tally.excused[ROUNDING] += 0
    elif goes_on and not (before or begins_in_cut or their_last.is_partial):
        tally.differences.append(
            f"after line {their_last.number} of the output: pyport prints "
            f"{counted(len(after), 'more row')}. If the text is cut short here, end it with a line "
            f"of dots.\n  pyport: {_shown(after[0])}"
        )
        return
    for rows, side in ((before, "before"), (after, "after")):
        if rows:
            count = counted(len(rows), "row")
            tally.one_sided.append(
                f"pyport prints {count} {side} all of MATLAB's: {_shown(rows[0])}"
            )


def _add_words(tally: Tally, place: str, ours: str, theirs: str) -> None:
    if ours and theirs:
        tally.differences.append(
            f"{place}: MATLAB has the words {theirs[:150]!r} where pyport has {ours[:150]!r}"
        )
    else:
        side = "pyport" if ours else "MATLAB"
        tally.one_sided.append(f"{place}: only {side} has the words {(ours or theirs)[:150]!r}")


def _singly(rows: list[Row]) -> Iterator[Row]:
    for row in rows:
        if not row.numerals:
            yield row
        for place, numeral in enumerate(row.numerals):
            single = replace(row, follows_cut=row.follows_cut and not place, is_partial=False)
            single.timings = {0} if place in row.timings else set()
            single.counts = {0} if place in row.counts else set()
            single.numerals = [numeral]
            yield single


def _is_same(ours: Numeral, theirs: Numeral) -> bool:
    """Whether one number, rounded for print, could give both."""
    if not (ours.value.is_finite() and theirs.value.is_finite()):
        return not ours.distance_to(theirs)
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
