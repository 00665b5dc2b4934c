"""What a whole program did, on either side."""

from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from pyport.conformance.values import Value


class Reason(IntEnum):
    """Why two right runs may differ. A later one leaves less verified."""

    ROUNDING = auto()
    SOLVER = auto()
    RELEASE = auto()  # of Octave
    CLOCK = auto()
    CHANCE = auto()
    DIALECT = auto()
    STOP = auto()  # Octave cannot go on


class Extent(IntEnum):
    """How much of a value may differ."""

    ANSWER = auto()  # a solver's, by its tolerance
    ANSWER_AND_COUNTS = auto()  # from a function that called a solver, so counts may be among it
    PATH = auto()  # an integrator's steps: all but the last row
    ALL = auto()


class Doubt(NamedTuple):
    extent: Extent
    reason: Reason
    cause: str
    tolerance: float = 0  # a solver's


class Standing(Enum):
    """The verdicts that are no `Reason`."""

    AGREES = auto()
    NOT_VERIFIED = auto()
    MISMATCH = auto()


class Mark(NamedTuple):
    """Something that the witness need not do alike, and the main file's statement that did it."""

    reason: Reason
    cause: str
    line: int
    assigned: frozenset[str] = frozenset()  # tells apart the statements on one line
    is_in_echo: bool = False  # so the variable that is shown is as it was
    tolerance: float = 0  # a solver's


class Piece(NamedTuple):
    """What one call printed."""

    text: str
    line: int = 0  # in the main file
    site: tuple[str, int] = ("", 0)  # the statement that printed, in whichever file
    is_from_solver: bool = False  # or from a function that one called


@dataclass(frozen=True)
class Outcome:
    pieces: list[Piece]
    variables: dict[str, Value] = field(default_factory=dict)
    error: str | None = None
    error_line: int = 0  # in the main file
    inexact: tuple[str, ...] = ()  # what pyport computed otherwise than Octave does
    marks: dict[Mark, int] = field(default_factory=dict)  # with how many pieces came before each
    notes: tuple[str, ...] = ()  # where the dialects differ, and none was chosen

    @property
    def printed(self) -> str:
        return "".join(piece.text for piece in self.pieces)
