"""What ``pyport verify`` says."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from pyport.conformance.programs.against import Finding
from pyport.conformance.programs.outcome import Doubt, Extent, Reason, Standing
from pyport.conformance.programs.transcripts import line_count
from pyport.conformance.programs.verification import Verdict

PASSING = (Standing.AGREES, Reason.ROUNDING, Reason.SOLVER, Reason.RELEASE)

_MOST_SHOWN = 10
_VERDICTS = {
    Reason.ROUNDING: "WITHIN ROUNDING: {file} differs from {witness} by no more than it moves "
    "when it is rounded otherwise.",
    Reason.SOLVER: "WITHIN A SOLVER'S TOLERANCE: the answers of {causes} are as close as solvers "
    "promise. Their steps and counts are not compared.",
    Reason.RELEASE: "THIS OCTAVE RELEASE DIFFERS from 7.3: {causes}.\n"
    "The rest of {file} is the same.",
    Reason.CHANCE: "NOT VERIFIED: {file} differs from {witness} only where no two runs need be "
    "alike ({causes}).",
    Reason.DIALECT: "MATLAB AND OCTAVE DIFFER here, and pyport follows MATLAB: {causes}.",
    Reason.STOP: "OCTAVE CANNOT RUN THIS: {causes}.\n"
    "If you have MATLAB's output of {file}, give it with --against.",
}


def on_octave(verdict: Verdict, file: Path) -> Iterator[str]:
    yield str(verdict.rule)
    ours, theirs = verdict.ours, verdict.theirs
    yield from ours.notes
    if ours.error is not None:
        yield _stopped("pyport", ours.error)
    if theirs.error is not None:
        yield _stopped(
            "Octave", re.split(r"\s+(?:Correct usage|The '\w+' function)", theirs.error)[0]
        )
    same = "identical" if ours.printed == theirs.printed else "within the tolerance"
    same = "the same so far" if ours.printed != theirs.printed and theirs.error else same
    lines = f"{_counted(line_count(theirs.printed), 'line')}, {same}."
    yield f"Printed text: {verdict.printed or verdict.excused_text or lines}"
    if verdict.variables or (ours.error is None and theirs.error is None):
        yield from _variables(verdict)

    standing = verdict.standing
    if isinstance(standing, Reason):
        yield _with_causes(standing, verdict.excuses, file, "Octave")
    elif standing is Standing.AGREES:
        yield f"{file} agrees with Octave."
    elif ours.error is not None and theirs.error is not None:
        yield f"NOT VERIFIED: {file} stops with an error on both sides."
    elif standing is Standing.NOT_VERIFIED:
        yield f"NOT VERIFIED: {file} shows a solver's steps, and no answer that can be compared."
    elif verdict.has_unexplained_stop:
        side = "Octave" if ours.error is None else "pyport"
        yield f"MISMATCH: {file} stops with an error in {side} only."
    else:
        yield f"MISMATCH: {file} differs from Octave."


def _variables(verdict: Verdict) -> Iterator[str]:
    differences = list(verdict.differences.values())
    matching = [c for c in verdict.variables.values() if c.difference is None]
    close = sum(c.worst_ulps > 0 for c in matching)
    counts = [f"{len(matching) - close} bit-identical"]
    counts += [f"{close} within the tolerance"] * bool(close)
    counts += [f"{len(verdict.excused)} different for a known cause"] * bool(verdict.excused)
    counts += [f"{len(differences)} different"] * bool(differences)
    yield f"Variables: {', '.join(counts)}."
    lines = {name: f"  {text}" for name, text in verdict.differences.items()} | {
        name: f"  {verdict.variables[name].difference} ({doubt.cause})"
        for name, doubt in verdict.excused.items()
    }
    yield from list(lines.values())[:_MOST_SHOWN]
    if rest := list(lines)[_MOST_SHOWN:]:
        yield f"  and also {', '.join(rest)}"
    if skipped := [f"{name} ({reason})" for name, reason in verdict.skipped.items()]:
        yield f"Not compared: {', '.join(skipped)}."


def on_matlab(finding: Finding, file: Path) -> Iterator[str]:
    tally, record = finding.tally, finding.saved
    if finding.ours.error is not None:
        yield _stopped("pyport", finding.ours.error)
    if record.error_line is not None:
        place = f" at line {record.error_line}" if record.error_line else ""
        yield f"MATLAB stopped with an error{place}."
    close: Counter[str] = Counter()
    skipped: Counter[str] = Counter()
    for doubt, count in (+tally.excused).items():
        if doubt.extent >= Extent.PATH:
            skipped[doubt.cause] += count
        else:
            close["rounding" if doubt.reason is Reason.ROUNDING else "a solver's tolerance"] += (
                count
            )
    counts = [f"{tally.matching} equal to their printed digits"]
    counts += [f"{count} within {cause}" for cause, count in close.items()]
    counts += [f"{tally.different} different"] * bool(tally.different)
    compared = f"Compared {_counted(tally.compared, 'number')} with MATLAB's in {record.path}"
    yield compared + (f": {', '.join(counts)}." if tally.compared else ".")
    left = [f"{_counted(count, 'number')} decided by {cause}" for cause, count in skipped.items()]
    left += [_counted(record.formulas, "formula")] * bool(record.formulas)
    left += [f"{_counted(tally.unreached, 'number')} after the stop"] * bool(tally.unreached)
    left += [f"{_counted(tally.outdated, 'number')} of older code"] * bool(tally.outdated)
    if left:
        yield f"Not compared: {', '.join(left)}."
    yield from tally.differences[: _MOST_SHOWN // 2]

    standing = finding.standing
    if isinstance(standing, Reason):
        yield _with_causes(standing, tally.excused, file, "MATLAB")
    elif standing is Standing.AGREES:
        yield f"{file} agrees with MATLAB's saved output."
    elif standing is Standing.MISMATCH:
        yield f"MISMATCH: {file} differs from MATLAB's saved output."
        yield _advice(finding)
    elif finding.has_stopped_early:
        yield f"NOT VERIFIED: {file} stops with an error in pyport."
    else:
        yield f"NOT VERIFIED: {record.path} holds no number that can be compared."


def _advice(finding: Finding) -> str:
    if finding.is_from_other_code:
        return "The page was published from other code than this."
    if finding.tally.after_solver == len(finding.tally.differences):
        return "Each difference follows from a solver. See whether its problem has other solutions."
    return "If the code has changed since that was saved, run it in MATLAB again."


def _with_causes(reason: Reason, excuses: Iterable[Doubt], file: Path, witness: str) -> str:
    causes = sorted({doubt.cause for doubt in excuses if doubt.reason is reason})
    return _VERDICTS[reason].format(file=file, witness=witness, causes="; ".join(causes))


def _stopped(side: str, error: str) -> str:
    return f"{side} stops with an error:\n{textwrap.indent(error, '  ')}"


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
