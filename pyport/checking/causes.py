"""Why a part of pyport's run may rightly differ from Octave's or MATLAB's."""

from enum import IntEnum, auto
from typing import NamedTuple

from pyport.checking.verdicts import Verdict


class Reason(IntEnum):
    """Why two right runs may differ. A later one leaves less verified."""

    ROUNDING = auto()
    SOLVER = auto()
    RELEASE = auto()  # of Octave
    CLOCK = auto()
    TIME = auto()  # a run is out of time
    CHANCE = auto()
    DIALECT = auto()
    STOP = auto()  # Octave cannot go on


VERDICTS = {
    Reason.ROUNDING: Verdict.ROUNDING,
    Reason.SOLVER: Verdict.SOLVER_TOLERANCE,
    Reason.RELEASE: Verdict.OCTAVE_RELEASE,
    Reason.CLOCK: Verdict.SAME,  # timings are left out of the comparison
    Reason.TIME: Verdict.OUT_OF_TIME,
    Reason.CHANCE: Verdict.UNCHECKED,
    Reason.DIALECT: Verdict.DIALECT,
    Reason.STOP: Verdict.OCTAVE_CANNOT_RUN,
}


class Extent(IntEnum):
    """How much of a value may differ."""

    ANSWER = auto()  # a solver's, by its tolerance
    PATH = auto()  # an integrator's steps: all but the last row
    ALL = auto()


class Doubt(NamedTuple):
    extent: Extent
    reason: Reason
    cause: str
    tolerance: float = 0  # a solver's

    def of_solver(self, size: float) -> float:
        """How far apart two solvers' answers of this size may be."""
        return SOLVER_MARGIN * self.tolerance * max(size, 1) if size < float("inf") else 0


ROUNDING = Doubt(Extent.ALL, Reason.ROUNDING, "rounding")
SOLVER_MARGIN = 10  # the other solver has an error too
# Three runs give only the order of a number's rounding error, and by luck may give far less.
ROUNDING_MARGIN, COUNT_MARGIN = 30, 3


class Mark(NamedTuple):
    """Something that the other side need not do alike, and the main file's line that did it."""

    reason: Reason
    cause: str
    line: int
    assigned: frozenset[str] = frozenset()  # tells apart the statements on one line
    is_in_echo: bool = False  # so the variable that is shown is as it was
    tolerance: float = 0  # a solver's
    stepped: frozenset[str] = frozenset()  # global variables that changed while a solver ran
