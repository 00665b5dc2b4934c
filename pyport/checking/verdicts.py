"""The verdicts that a check can end in. The table in docs/checking.md explains each."""

from dataclasses import dataclass, field
from enum import IntEnum, auto


class Verdict(IntEnum):
    """From the best to the worst. Where several apply, a check gives the worst."""

    SAME = auto()
    ROUNDING = auto()
    SOLVER_TOLERANCE = auto()
    OCTAVE_RELEASE = auto()
    OTHER_ANSWER = auto()
    SAME_IN_PART = auto()
    OUT_OF_TIME = auto()
    UNCHECKED = auto()
    DIALECT = auto()
    OCTAVE_CANNOT_RUN = auto()
    DIFFERENT = auto()

    @property
    def passes(self) -> bool:
        return self <= Verdict.SAME_IN_PART


# Programs read these words, so they stay as they are.
FOR_PYTHON = {
    Verdict.SAME: "the same",
    Verdict.ROUNDING: "the same but for rounding",
    Verdict.SOLVER_TOLERANCE: "the same within a solver's tolerance",
    Verdict.OTHER_ANSWER: "another valid answer",
    Verdict.OUT_OF_TIME: "not checked to the end",
    Verdict.UNCHECKED: "not checked",
    Verdict.DIFFERENT: "DIFFERENT",
}
FOR_OCTAVE_AND_MATLAB = {
    Verdict.SAME: "agrees",
    Verdict.ROUNDING: "WITHIN ROUNDING",
    Verdict.SOLVER_TOLERANCE: "WITHIN A SOLVER'S TOLERANCE",
    Verdict.OCTAVE_RELEASE: "THIS OCTAVE RELEASE DIFFERS",
    Verdict.OTHER_ANSWER: "ANOTHER VALID ANSWER",
    Verdict.SAME_IN_PART: "THE SAME IN PART",
    Verdict.OUT_OF_TIME: "NOT VERIFIED TO THE END",
    Verdict.UNCHECKED: "NOT VERIFIED",
    Verdict.DIALECT: "MATLAB AND OCTAVE DIFFER",
    Verdict.OCTAVE_CANNOT_RUN: "OCTAVE CANNOT RUN THIS",
    Verdict.DIFFERENT: "MISMATCH",
}


@dataclass
class Report:
    """A verdict, and what the user is told about it."""

    verdict: Verdict
    lines: list[str]
    gaps: list[str] = field(default_factory=list)  # what was not checked, for --strict

    def __str__(self) -> str:
        return "\n".join(self.lines)


def counted(count: int, noun: str) -> str:
    if count == 1 or noun.endswith("s"):
        return f"{count:,} {noun}"
    return f"{count:,} {noun}s"
