"""What ``pyport verify`` says of a program and Octave."""

import re
from collections.abc import Iterator
from pathlib import Path

from pyport.checking.causes import Reason
from pyport.checking.octave.judging import OctaveFinding
from pyport.checking.octave.text import line_count
from pyport.checking.verdicts import Report, Verdict, counted
from pyport.checking.wording import MOST_SHOWN, explained, stopped


def report(finding: OctaveFinding, file: Path) -> Report:
    lines = [*_comparison(finding), _conclusion(finding, file)]
    # The other variables that are skipped hold no result.
    errors = [name for name, what in finding.skipped.items() if what == "a caught error"]
    return Report(finding.verdict, lines, [f"{name} is not compared" for name in errors])


def _comparison(finding: OctaveFinding) -> Iterator[str]:
    yield str(finding.rule)
    ours, theirs = finding.ours, finding.theirs
    yield from (note for note in ours.notes if "--dialect" in note)
    if ours.error is not None:
        yield stopped("pyport", ours.error)
    if theirs.error is not None:
        message = re.split(r"\s+(?:Correct usage|The '\w+' function)", theirs.error)[0]
        yield stopped("Octave", message)
    if ours.text == theirs.text:
        same = "identical"
    else:
        same = "the same so far" if theirs.is_cut else "within the tolerance"
    lines = f"{counted(line_count(theirs.text), 'line')}, {same}."
    yield f"Printed text: {finding.printed or finding.excused_text or lines}"
    if finding.variables or not (ours.is_cut or theirs.is_cut):
        yield from _variables(finding)


def _variables(finding: OctaveFinding) -> Iterator[str]:
    matching = [each for each in finding.variables.values() if each.difference is None]
    close = sum(each.worst_ulps > 0 for each in matching)
    others = {
        "within the tolerance": close,
        "different for a known cause": len(finding.excused),
        "different": len(finding.differences),
    }
    counts = [f"{count} {words}" for words, count in others.items() if count]
    yield f"Variables: {', '.join([f'{len(matching) - close} bit-identical', *counts])}."
    lines = {name: f"  {text}" for name, text in finding.differences.items()}
    for name, doubt in finding.excused.items():
        lines[name] = f"  {finding.variables[name].difference} ({doubt.cause})"
    yield from list(lines.values())[:MOST_SHOWN]
    if rest := list(lines)[MOST_SHOWN:]:
        yield f"  and also {', '.join(rest)}"
    if skipped := [f"{name} ({reason})" for name, reason in finding.skipped.items()]:
        yield f"Not compared: {', '.join(skipped)}."


def _conclusion(finding: OctaveFinding, file: Path) -> str:
    verdict, ours, theirs = finding.verdict, finding.ours, finding.theirs
    if verdict is Verdict.SAME:
        return f"{file} agrees with Octave."
    if ours.error is not None and theirs.error is not None:
        return f"NOT VERIFIED: {file} stops with an error on both sides."
    if finding.has_unexplained_stop:
        side = "Octave" if ours.error is None else "pyport"
        return f"MISMATCH: {file} stops with an error in {side} only."
    if verdict is Verdict.DIFFERENT:
        return f"MISMATCH: {file} differs from Octave."
    if verdict is Verdict.UNCHECKED and all(x.reason is not Reason.CHANCE for x in finding.excuses):
        return f"NOT VERIFIED: {file} shows a solver's steps, and no answer that can be compared."
    return explained(verdict, finding.excuses, ours.reviews, file, "Octave")
