"""What ``pyport verify`` says of a program and MATLAB's saved output."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from pyport.checking.causes import Extent, Reason
from pyport.checking.saved.judging import SavedFinding, Tally
from pyport.checking.verdicts import Report, Verdict, counted
from pyport.checking.wording import MOST_SHOWN, explained, stopped


def report(finding: SavedFinding, file: Path) -> Report:
    tally, record, lines = finding.tally, finding.saved, []
    if finding.ours.error is not None:
        lines.append(stopped("pyport", finding.ours.error))
    if record.error_line is not None:
        place = f" at line {record.error_line}" if record.error_line else ""
        lines.append(f"MATLAB stopped with an error{place}.")
    compared = f"Compared {counted(tally.compared, 'number')} with MATLAB's in {record.path}"
    lines.append(f"{compared}: {', '.join(_counts(tally))}." if tally.compared else f"{compared}.")
    if left := list(_not_compared(finding)):
        lines.append(f"Not compared: {', '.join(left)}.")
    lines += [*tally.differences, *tally.one_sided][: MOST_SHOWN // 2]
    lines += _conclusion(finding, file)
    gaps = [f"{each} not compared" for each in left if not each.endswith("by the clock")]
    return Report(finding.verdict, lines, gaps + tally.one_sided[:1])


def _counts(tally: Tally) -> Iterator[str]:
    yield f"{tally.matching} equal to their printed digits"
    close: Counter[str] = Counter()
    for doubt, count in (+tally.excused).items():
        if doubt.extent < Extent.PATH:
            is_rounding = doubt.reason is Reason.ROUNDING
            close["rounding" if is_rounding else "a solver's tolerance"] += count
    yield from (f"{count} within {cause}" for cause, count in close.items())
    if tally.different:
        yield f"{tally.different} different"


def _not_compared(finding: SavedFinding) -> Iterator[str]:
    tally = finding.tally
    skipped: Counter[str] = Counter()
    for doubt, count in (+tally.excused).items():
        if doubt.extent >= Extent.PATH:
            skipped[doubt.cause] += count
    for cause, count in skipped.items():
        yield f"{counted(count, 'number')} decided by {cause}"
    if finding.saved.formulas:
        yield counted(finding.saved.formulas, "formula")
    if tally.unreached:
        yield f"{counted(tally.unreached, 'number')} after the stop"
    if tally.outdated:
        yield f"{counted(tally.outdated, 'number')} of older code"


def _conclusion(finding: SavedFinding, file: Path) -> Iterator[str]:
    verdict = finding.verdict
    if verdict is Verdict.SAME:
        yield f"{file} agrees with MATLAB's saved output."
    elif verdict is Verdict.DIFFERENT:
        yield f"MISMATCH: {file} differs from MATLAB's saved output."
        yield _advice(finding)
    elif verdict is Verdict.SAME_IN_PART:
        yield "THE SAME IN PART: one side prints more, as shown above. The rest is the same."
    elif finding.has_stopped_early:
        yield f"NOT VERIFIED: {file} stops with an error in pyport."
    elif not finding.tally.compared:
        yield f"NOT VERIFIED: {finding.saved.path} holds no number that can be compared."
    else:
        yield explained(verdict, finding.excuses, (), file, "MATLAB")


def _advice(finding: SavedFinding) -> str:
    if finding.is_from_other_code:
        return "The page was published from other code than this."
    if finding.tally.after_solver == len(finding.tally.differences):
        return "Each difference follows from a solver. See whether its problem has other solutions."
    return "If the code has changed since that was saved, run it in MATLAB again."
