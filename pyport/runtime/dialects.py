"""Whose meaning a program has, where MATLAB and Octave each give it one."""

from enum import StrEnum

from pyport.errors import ArgumentError


class Dialect(StrEnum):
    OCTAVE = "octave"  # double quotes make characters
    UNDECIDED = "undecided"  # the same, with a note where MATLAB would give another value
    STRINGS = "strings"  # MATLAB's values, since the program shows that it means them
    MATLAB = "matlab"  # MATLAB's values, printed in its layout

    @property
    def has_strings(self) -> bool:
        return self is Dialect.STRINGS or self is Dialect.MATLAB


def asked_for(name: str | None) -> Dialect:
    """What ``--dialect`` says; None leaves it open."""
    if name is None:
        return Dialect.UNDECIDED
    if name not in ("matlab", "octave") and not isinstance(name, Dialect):
        raise ArgumentError(f"dialect must be 'matlab' or 'octave', not {name!r}")
    return Dialect(name)
