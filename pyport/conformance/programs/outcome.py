"""What a whole program did, on either side."""

from dataclasses import dataclass, field

from pyport.conformance.values import Value


@dataclass(frozen=True)
class Outcome:
    printed: str
    variables: dict[str, Value] = field(default_factory=dict)
    error: str | None = None
    inexact: tuple[str, ...] = ()  # what pyport computed otherwise than Octave does
    unrepeatable: tuple[str, ...] = ()  # built-ins that read the clock or chance
    unlike_octave: tuple[str, ...] = ()  # where pyport took MATLAB's meaning, and Octave differs
