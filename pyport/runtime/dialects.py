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


_IDENTIFIERS = {
    "Octave:bad-index": "MATLAB:badsubscript",
    "Octave:index-out-of-bounds": "MATLAB:badsubscript",
    "Octave:invalid-indexing": "MATLAB:nonExistentField",
    "Octave:nearly-singular-matrix": "MATLAB:nearlySingularMatrix",
    "Octave:nonconformant-args": "MATLAB:sizeDimensionsMustMatch",
    "Octave:recursion-depth": "MATLAB:recursionLimit",
    "Octave:singular-matrix": "MATLAB:singularMatrix",
    "Octave:undefined-function": "MATLAB:UndefinedFunction",
}


def matlab_identifier(identifier: str, message: str) -> str:
    """What a program written for MATLAB tests for, where the runtime's errors have Octave's."""
    if identifier == "Octave:nonconformant-args" and message.startswith("operator *"):
        return "MATLAB:innerdim"
    return _IDENTIFIERS.get(identifier, identifier)
