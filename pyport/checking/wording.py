"""The sentences that the reports on Octave and on saved output share."""

import textwrap
from collections.abc import Iterable
from pathlib import Path

from pyport.checking.causes import VERDICTS, Doubt
from pyport.checking.recording import Review
from pyport.checking.verdicts import FOR_OCTAVE_AND_MATLAB, Verdict

MOST_SHOWN = 10
_EXPLANATIONS = {
    Verdict.ROUNDING: ": {file} differs from {other} by no more than it moves when it is rounded "
    "otherwise.",
    Verdict.SOLVER_TOLERANCE: ": the answers of {causes} are as close as solvers promise. Their "
    "steps and counts are not compared.",
    Verdict.OCTAVE_RELEASE: " from 7.3: {causes}.\nThe rest of {file} is the same.",
    Verdict.OTHER_ANSWER: ": {other} has another answer from {calls}, and pyport has confirmed "
    "it.\nFrom that answer on, {file} gives the same results.",
    Verdict.OUT_OF_TIME: ": {causes}.\nAs far as it got, it prints the same.",
    Verdict.UNCHECKED: ": {file} differs from {other} only where no two runs need be alike "
    "({causes}).",
    Verdict.DIALECT: " here, and pyport follows MATLAB: {causes}.",
    Verdict.OCTAVE_CANNOT_RUN: ": {causes}.\n"
    "If you have MATLAB's output of {file}, give it with --against.",
}


def explained(
    verdict: Verdict, excuses: Iterable[Doubt], reviews: Iterable[Review], file: Path, other: str
) -> str:
    """A report's last lines, where each difference has a known cause."""
    calls = [each for each in reviews if each.verdict is verdict]
    causes = {doubt.cause for doubt in excuses if VERDICTS[doubt.reason] is verdict}
    causes |= {each.name for each in calls}
    return FOR_OCTAVE_AND_MATLAB[verdict] + _EXPLANATIONS[verdict].format(
        file=file, other=other, causes="; ".join(sorted(causes)), calls=", ".join(map(str, calls))
    )


def stopped(side: str, error: str) -> str:
    return f"{side} stops with an error:\n{textwrap.indent(error, '  ')}"
