"""What a program did, in terms that MATLAB and Python share.

A value here is a NumPy array, a str, a list, a dict, or None for what cannot be compared.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Place(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class Event(NamedTuple):
    value: Any
    place: Place
    order: int = 0


class Mark(NamedTuple):
    """One curve, surface or the like."""

    kind: str
    position: int  # how many were in its axes before it
    data: list[Any]


@dataclass
class Recording:
    printed: list[Event] = field(default_factory=list)
    plotted: list[Event] = field(default_factory=list)
    variables: dict[str, Any] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)  # the text files that it wrote
    error: Event | None = None
    timed_out: bool = False
    has_quadprog: bool = False
    leeway: float = 0.0  # how far SciPy's plain calls may end from its solvers' answers
    question: str | None = None  # it asked this, and no answer was left
    borrowed: set[str] = field(default_factory=set)  # what stood in for chance and the clock
    # For each variable, by file and name: its first values, and the lines that assigned them.
    assigned: dict[tuple[str, str], list[Event]] = field(default_factory=dict)

    @property
    def is_cut(self) -> bool:
        return self.error is not None or self.timed_out or self.question is not None


MOST_ASSIGNED = 40
MOST_TRACED_ENTRIES = 10_000
